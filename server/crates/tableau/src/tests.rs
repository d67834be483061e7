use fastrand::Rng;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Graph, Term, Terms};
use rdf_lsp_owl::{Expression, Kinds, Ontology};
use rdf_lsp_test_support::oracle;

use crate::{Classification, Depth, Entailment, classify, justify};

const STEPS: u64 = 10_000_000;
const DECLARATIONS: &str =
    ":p a owl:ObjectProperty . :q a owl:ObjectProperty . :v a owl:DatatypeProperty .";

struct Fixture {
    terms: Terms,
    axioms: Vec<Expression>,
}

impl Fixture {
    fn new(turtle: &str) -> Self {
        let terms = Terms::new();
        let triples = oracle::turtle(&terms, &format!("{DECLARATIONS}\n{turtle}"));
        let graph: Graph = triples.iter().copied().collect();
        let triples: Vec<_> = graph.iter().collect();
        let ontology = Ontology::read(&terms, &triples, &graph, &Kinds::of(&terms, &graph));
        let axioms = ontology
            .axioms
            .into_iter()
            .map(|it| it.expression)
            .collect();
        Self { terms, axioms }
    }

    fn term(&self, local: &str) -> Term {
        self.terms.iri(&format!("http://e.test/{local}"))
    }

    fn classify(&self, steps: u64) -> Classification {
        let axioms: Vec<_> = self.axioms.iter().collect();
        classify(&self.terms, &axioms, Depth::Everything, steps, &|_| false)
    }

    fn concludes(&self, entailment: Entailment) -> bool {
        self.classify(STEPS)
            .conclusions
            .iter()
            .any(|it| it.entailment == entailment)
    }

    /// Classifies these axioms with the declarations, which is another way than `justify` takes.
    fn follows_from(&self, indexes: &[usize], entailment: Entailment) -> bool {
        let is_wanted = |&(index, axiom): &(usize, &Expression)| {
            indexes.contains(&index)
                || axiom.constructor() == Some(rdf_lsp_owl::Constructor::Declaration)
        };
        let axioms: Vec<_> = self
            .axioms
            .iter()
            .enumerate()
            .filter(is_wanted)
            .map(|it| it.1)
            .collect();
        let found = classify(&self.terms, &axioms, Depth::Everything, STEPS, &|_| false);
        assert_eq!(found.undecided, 0);
        found
            .conclusions
            .iter()
            .any(|it| match (it.entailment, entailment) {
                (Entailment::Inconsistent, _) => true,
                (Entailment::Subclass(empty, owl::NOTHING), Entailment::Subclass(narrow, _)) => {
                    empty == narrow
                }
                (found, wanted) => found == wanted,
            })
    }
}

fn on(property: &str, rest: &str) -> String {
    format!("[ a owl:Restriction ; owl:onProperty {property} ; owl:{rest} ]")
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
    assert_eq!(
        (found.has_model, found.undecided, found.conclusions.len()),
        (false, 1, 0)
    );
}

#[test]
fn a_huge_cardinality_is_left_out() {
    let values = on(":p", "minCardinality 1000000000");
    assert_eq!(
        Fixture::new(&format!(":a a {values} ."))
            .classify(STEPS)
            .unused
            .len(),
        1
    );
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

fn random_class(rng: &mut Rng, depth: usize) -> String {
    let property = rng.choice([":p", ":q", "[ owl:inverseOf :p ]"]).unwrap();
    let kind = if depth == 0 { 0 } else { rng.usize(..9) };
    let mut inner = || random_class(rng, depth - 1);
    match kind {
        0 | 1 => format!(":{}", rng.char('A'..='D')),
        2 => format!("[ a owl:Class ; owl:unionOf ( {} {} ) ]", inner(), inner()),
        3 => format!(
            "[ a owl:Class ; owl:intersectionOf ( {} {} ) ]",
            inner(),
            inner()
        ),
        4 => format!("[ a owl:Class ; owl:complementOf {} ]", inner()),
        5 => on(property, &format!("someValuesFrom {}", inner())),
        6 => on(property, &format!("allValuesFrom {}", inner())),
        7 => on(
            property,
            &format!("maxQualifiedCardinality 1 ; owl:onClass {}", inner()),
        ),
        _ => "[ a owl:Class ; owl:oneOf ( :a :b ) ]".into(),
    }
}

fn random_axiom(rng: &mut Rng) -> String {
    let name = random_class(rng, 0);
    let class = random_class(rng, 2);
    let individual = rng.char('a'..='c');
    match rng.usize(..8) {
        0..3 => format!("{name} rdfs:subClassOf {class} ."),
        3 | 4 => format!("{name} owl:equivalentClass {class} ."),
        5 => format!(":{individual} a {class} ."),
        6 => format!(":{individual} :p :b ."),
        _ => ":p rdfs:subPropertyOf :q .".into(),
    }
}

#[test]
fn each_justification_is_enough_and_minimal() {
    let mut checked = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut text = String::new();
        text.extend(('A'..='D').map(|it| format!(":{it} a owl:Class .\n")));
        text.extend(('a'..='c').map(|it| format!(":{it} a owl:NamedIndividual .\n")));
        text.extend((0..6).map(|_| random_axiom(&mut rng) + "\n"));
        let fixture = Fixture::new(&text);
        let axioms: Vec<_> = fixture.axioms.iter().collect();
        for conclusion in fixture.classify(STEPS).conclusions {
            let entailment = conclusion.entailment;
            let found = justify(
                &fixture.terms,
                &axioms,
                &conclusion.premises,
                entailment,
                STEPS,
            );
            assert!(
                fixture.follows_from(&found, entailment),
                "not enough for {entailment:?}:\n{text}"
            );
            for index in 0..found.len() {
                let fewer = [&found[..index], &found[index + 1..]].concat();
                assert!(
                    !fixture.follows_from(&fewer, entailment),
                    "not minimal for {entailment:?}:\n{text}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 500, "only {checked} conclusions");
}
