use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_owl::Expression;
use rdf_lsp_test_support::random_owl::restriction as on;

use super::{STEPS, entailments, read, request, run};
use crate::{Classification, Entailment, Property, Request, justify};

struct Fixture {
    terms: Terms,
    axioms: Vec<Expression>,
}

impl Fixture {
    fn new(turtle: &str) -> Self {
        let terms = Terms::new();
        let axioms = read(&terms, turtle);
        Self { terms, axioms }
    }

    fn term(&self, local: &str) -> Term {
        self.terms.iri(&format!("http://e.test/{local}"))
    }

    fn property(&self, local: &str) -> Property {
        Property {
            name: self.term(local),
            is_data: false,
        }
    }

    fn classify(&self, steps: u64) -> Classification {
        let axioms: Vec<_> = self.axioms.iter().collect();
        run(Request {
            steps,
            ..request(&self.terms, &axioms)
        })
    }

    fn concludes(&self, entailment: Entailment) -> bool {
        let found = self.classify(STEPS);
        assert_eq!(found.undecided, 0);
        entailments(&found, &Vec::from_iter(&self.axioms)).contains(&entailment)
    }

    /// `claim` is one axiom in Turtle.
    fn proves(&self, claim: &str) -> bool {
        let claim = read(&self.terms, claim).pop().unwrap();
        let axioms: Vec<_> = self.axioms.iter().collect();
        let all: Vec<_> = (0..axioms.len()).collect();
        justify(&self.terms, &axioms, &all, &claim, STEPS).is_some()
    }
}

#[test]
fn a_class_is_under_what_holds_in_every_case() {
    let fixture = Fixture::new(
        ":A rdfs:subClassOf [ owl:unionOf ( :B :C ) ] . :B rdfs:subClassOf :D . :C rdfs:subClassOf :D .",
    );
    let [a, b, d] = ["A", "B", "D"].map(|it| fixture.term(it));
    assert!(fixture.concludes(Entailment::Subclass(a, d)));
    assert!(!fixture.concludes(Entailment::Subclass(a, b)));
}

#[test]
fn an_endless_line_of_values_is_blocked() {
    let fixture = Fixture::new(&format!(
        ":A rdfs:subClassOf {} . :p a owl:InverseFunctionalProperty . :a a :A .",
        on(":p", "someValuesFrom :A")
    ));
    let found = fixture.classify(STEPS);
    assert_eq!((found.has_model, found.undecided), (true, 0));
}

#[test]
fn a_data_range_has_only_so_many_values() {
    let needing = |count| {
        let values = on(
            ":v",
            &format!("minQualifiedCardinality {count} ; owl:onDataRange xsd:boolean"),
        );
        Fixture::new(&format!(":a a {values} .")).concludes(Entailment::Inconsistent)
    };
    assert_eq!([2, 3].map(needing), [false, true]);
}

#[test]
fn a_spent_budget_leaves_questions_undecided() {
    let values = on(":p", "minCardinality 900");
    let found = Fixture::new(&format!(":a a {values} .")).classify(1000);
    assert!(!found.has_model && found.undecided > 0 && found.conclusions.is_empty());
}

#[test]
fn floats_are_counted() {
    let needing = |count| {
        let range = r#"[ a rdfs:Datatype ; owl:onDatatype xsd:float ; owl:withRestrictions (
            [ xsd:minInclusive "0"^^xsd:float ] [ xsd:maxInclusive "1.4e-45"^^xsd:float ] ) ]"#;
        let values = on(
            ":v",
            &format!("minQualifiedCardinality {count} ; owl:onDataRange {range}"),
        );
        Fixture::new(&format!(":a a {values} .")).concludes(Entailment::Inconsistent)
    };
    // The two zeros and the least positive float.
    assert_eq!([3, 4].map(needing), [false, true]);
}

#[test]
fn a_huge_upper_bound_costs_nothing_and_a_huge_lower_one_is_undecided() {
    let undecided = |bound| {
        let values = on(":p", &format!("{bound}Cardinality 1000000000"));
        Fixture::new(&format!(":a a {values} ."))
            .classify(STEPS)
            .undecided
            > 0
    };
    assert_eq!(["max", "min"].map(undecided), [false, true]);
}

#[test]
fn values_in_disjoint_classes_are_counted_together() {
    let with_at_most = |count| {
        let bounds = [
            on(":p", "minQualifiedCardinality 200 ; owl:onClass :A"),
            on(":p", "minQualifiedCardinality 300 ; owl:onClass :B"),
            on(":p", &format!("maxCardinality {count}")),
        ];
        let text = format!(":A owl:disjointWith :B . :a a {} .", bounds.join(" , "));
        Fixture::new(&text).concludes(Entailment::Inconsistent)
    };
    assert_eq!([499, 500].map(with_at_most), [true, false]);
}

#[test]
fn any_two_of_very_many_disjoint_classes_clash() {
    let classes: String = (0..1024).map(|it| format!(":C{it} ")).collect();
    let with = |types: &str| {
        let text =
            format!("[] a owl:AllDisjointClasses ; owl:members ( {classes} ) . :a a {types} .");
        Fixture::new(&text).concludes(Entailment::Inconsistent)
    };
    let types = [":C0 , :C512", ":C1022 , :C1023", ":C7"];
    assert_eq!(types.map(with), [true, true, false]);
}

#[test]
fn the_top_property_reaches_everything() {
    let all = on("owl:topObjectProperty", "allValuesFrom :A");
    let fixture = Fixture::new(&format!(":a a {all} . :B a owl:Class ."));
    let [a, b] = ["A", "B"].map(|it| fixture.term(it));
    assert!(fixture.concludes(Entailment::Subclass(b, a)));
    assert!(!fixture.concludes(Entailment::Subclass(a, b)));
}

#[test]
fn a_property_is_under_another_by_way_of_a_value_that_must_exist() {
    let fixture = Fixture::new(&format!(
        ":r a owl:ObjectProperty . :p rdfs:range {} .
         :q owl:propertyChainAxiom ( :p :r [ owl:inverseOf :r ] ) .",
        on(":r", "someValuesFrom owl:Thing")
    ));
    let [p, q, r] = ["p", "q", "r"].map(|it| fixture.property(it));
    assert!(fixture.concludes(Entailment::Subproperty(p, q)));
    assert!(!fixture.concludes(Entailment::Subproperty(r, q)));
}

#[test]
fn a_property_with_an_empty_range_can_have_no_values() {
    let fixture = Fixture::new(":p rdfs:range :A , [ a owl:Class ; owl:complementOf :A ] .");
    let is_empty = |local| {
        fixture.concludes(Entailment::Subproperty(
            fixture.property(local),
            Property::bottom(false),
        ))
    };
    assert_eq!(["p", "q"].map(is_empty), [true, false]);
}

#[test]
fn a_class_with_a_lazy_definition_has_its_members_and_passes_on_its_superclasses() {
    let only = on(":p", "allValuesFrom :B");
    let none = on(":p", "maxCardinality 0");
    let fixture = Fixture::new(&format!(
        ":A owl:equivalentClass {only} ; rdfs:subClassOf owl:Nothing . :C rdfs:subClassOf {} .",
        on(":q", &format!("someValuesFrom {none}"))
    ));
    assert!(fixture.concludes(Entailment::Subclass(fixture.term("C"), owl::NOTHING)));
}

#[test]
fn counting_over_a_transitive_property_is_named_as_outside_dl() {
    let fixture = Fixture::new(":p a owl:TransitiveProperty , owl:FunctionalProperty .");
    let [index] = fixture.classify(STEPS).partly_used[..] else {
        panic!("not one axiom");
    };
    let constructor = fixture.axioms[index].constructor();
    assert_eq!(
        constructor,
        Some(rdf_lsp_owl::Constructor::FunctionalObjectProperty)
    );
}

#[test]
fn claims_about_properties_and_their_values_are_proved() {
    let fixture = Fixture::new(
        ":p rdfs:domain [ a owl:Class ; owl:oneOf ( :a ) ] ; rdfs:range [ a owl:Class ; owl:oneOf ( :a ) ] .
         :a a [ a owl:Restriction ; owl:onProperty :p ; owl:minCardinality 1 ] .",
    );
    for claim in [
        "a owl:SymmetricProperty",
        "a owl:TransitiveProperty",
        "a owl:FunctionalProperty",
    ] {
        assert!(fixture.proves(&format!(":p {claim} .")), "{claim}");
        assert!(!fixture.proves(&format!(":q {claim} .")), "{claim}");
    }
    assert!(fixture.proves(":a :p :a ."));
    assert!(!fixture.proves(":a :q :a ."));
}

#[test]
fn a_value_of_an_individual_is_not_blocked_where_an_edge_back_to_it_would_clash() {
    let of_a = on(":p", "hasValue :a");
    let few = on(
        "[ owl:inverseOf :q ]",
        &format!("maxQualifiedCardinality 2 ; owl:onClass {of_a}"),
    );
    let fixture = Fixture::new(&format!(
        ":a a owl:Thing . :b a owl:Thing . :c a owl:Thing . {few} rdfs:subClassOf :H . :p owl:propertyDisjointWith :q ."
    ));
    let is_member = |it| fixture.concludes(Entailment::Member(fixture.term(it), fixture.term("H")));
    assert_eq!(["a", "b"].map(is_member), [true, false]);
}

#[test]
fn a_pattern_has_the_values_that_it_matches() {
    let needing = |(count, pattern)| {
        let facet = format!("owl:withRestrictions ( [ xsd:pattern \"{pattern}\" ] )");
        let range = format!("[ a rdfs:Datatype ; owl:onDatatype xsd:string ; {facet} ]");
        let values = on(
            ":v",
            &format!("minQualifiedCardinality {count} ; owl:onDataRange {range}"),
        );
        let found = Fixture::new(&format!(":a a {values} .")).classify(STEPS);
        (found.has_model, found.has_guessed)
    };
    let cases = [(2, "a(b|c)"), (3, "a(b|c)"), (3, "[A-Z]+")];
    assert_eq!(
        cases.map(needing),
        [(true, false), (false, false), (true, false)]
    );
}
