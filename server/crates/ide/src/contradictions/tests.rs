use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::Cancel;
use rdf_lsp_reason::{Contradiction, ContradictionKind};
use rdf_lsp_test_support::random_owl::RandomOwl;

use crate::Names;

/// Each finding as its line, counted without the prefixes, and its message.
fn found(text: &str) -> Vec<String> {
    let snapshot = Fixture::with_prefixes(text).snapshot;
    let findings = super::findings(&snapshot, &Cancel::default());
    findings
        .iter()
        .map(|it| {
            format!(
                "{} {}",
                snapshot.document().line_of(it.span.start),
                it.message
            )
        })
        .collect()
}

const DISJOINT: &str = ":Course owl:disjointWith :Person .\n";

#[test]
fn each_kind_of_clash_has_its_words() {
    let cases = [
        ":A owl:disjointWith :B . :x a :A, :B .",
        "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :A rdfs:subClassOf :C .",
        ":x a :A, [ owl:complementOf :A ] .",
        ":x a owl:Nothing .",
        ":p a owl:FunctionalProperty . :x :p :a, :b . :a owl:differentFrom :b .",
        "[] a owl:AllDifferent ; owl:distinctMembers (:a :b) . :a owl:sameAs :b .",
        ":p a owl:FunctionalProperty . :x :p 1, 2 .",
        ":p a owl:IrreflexiveProperty . :x :p :x .",
        ":p a owl:AsymmetricProperty . :x :p :y . :y :p :x .",
        ":p owl:propertyDisjointWith :q . :x :p :y ; :q :y .",
        "[] owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:targetIndividual :y . :x :p :y .",
        ":x a [ owl:onProperty :p ; owl:maxCardinality 2 ] ; :p 1, 2, 3 .",
        ":x a [ owl:onProperty :p ; owl:allValuesFrom xsd:byte ] ; :p 300 .",
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ], [ owl:onProperty :p ; owl:minCardinality 2 ] .",
        ":p rdfs:range xsd:integer . :A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom xsd:string ] .",
        ":B owl:disjointWith :C . :p rdfs:range :B . :A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :C ] .",
        "owl:Thing rdfs:subClassOf owl:Nothing . :x a :A .",
    ];
    insta::assert_snapshot!(
        cases
            .map(|case| format!("{case}\n  {}\n", found(case).join("\n  ")))
            .concat()
    );
}

#[test]
fn the_causes_are_related_across_files() {
    let text = format!(
        "<> owl:imports <uni.ttl> .\n:ann :teaches :bob .\n:ann a :Person .\n\
         //- uni.ttl\n{DISJOINT}:teaches rdfs:range :Course .\n:bob a :Person ."
    );
    let snapshot = Fixture::with_prefixes(&text).snapshot;
    let names = Names::new(&snapshot);
    let [finding] = &super::findings(&snapshot, &Cancel::default())[..] else {
        panic!()
    };
    let related: Vec<_> = finding
        .related
        .iter()
        .map(|it| format!("{} {}", names.place(it.place), it.message))
        .collect();
    let expected = [
        "main.ttl:3 `:ann :teaches :bob`",
        "uni.ttl:2 `:Course owl:disjointWith :Person`",
        "uni.ttl:3 the range of `:teaches` is `:Course`",
        "uni.ttl:4 `:bob a :Person`",
    ];
    assert_eq!(related, expected);
    assert!(
        crate::explain_at(&snapshot, finding.span.start)
            .unwrap()
            .contains("`:bob` cannot exist")
    );
}

#[test]
fn only_the_root_of_several_empty_classes_is_reported() {
    let text = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .\n:B rdfs:subClassOf :Seminar .\n\
        :Seminar rdfs:subClassOf :Course, :Person, [ owl:onProperty :p ; owl:someValuesFrom :A ] .";
    let expected = "4 `:Seminar` can have no members: a member would be both a `:Course` and a `:Person`, which are \
        disjoint; 2 more classes are empty because of it (`:A`, `:B`)";
    assert_eq!(found(&format!("{DISJOINT}{text}")), [expected]);
}

#[test]
fn one_wrong_axiom_does_not_bury_the_file() {
    let with = |count| {
        let data: String = (0..count)
            .map(|number| format!(":p{number} a :Person ; :likes :x .\n"))
            .collect();
        found(&format!("{DISJOINT}:likes rdfs:domain :Course .\n{data}"))
    };
    assert_eq!(with(3).len(), 3);
    let [only] = &with(500)[..] else { panic!() };
    assert!(
        only.ends_with("499 more individuals are in contradiction too"),
        "{only}"
    );
}

#[test]
fn a_contradiction_within_the_imports_is_shown_on_the_import() {
    let text = format!(
        "<> owl:imports <a.ttl>,\n<b.ttl> .\n//- a.ttl\n:a a :A .\n//- b.ttl\n{DISJOINT}:x a :Course, :Person ."
    );
    assert_eq!(
        found(&text),
        ["2 in the imported files, `:x` is both a `:Course` and a `:Person`, which are disjoint"]
    );
}

#[test]
fn a_half_typed_union_proves_nothing() {
    let with = |rest| {
        found(&format!(
            "{DISJOINT}:p rdfs:domain [ owl:unionOf ( :Course {rest} ) ] .\n:x a :Person ; :p 1 ."
        ))
    };
    assert_eq!(with("").len(), 1);
    assert_eq!(with("no:Person"), [""; 0]);
    assert_eq!(with("<http://e.test/uni#Per son"), [""; 0]);
}

const THREE_OF_TWO: &str = ":Ink owl:equivalentClass [ owl:oneOf ( :black :white ) ] .
:ink a owl:ObjectProperty ; rdfs:range :Ink .
:Tricolour rdfs:subClassOf [ owl:onProperty :ink ; owl:minCardinality 3 ] .
";

#[test]
fn a_class_that_only_the_tableau_finds_empty_stands_for_its_dependents() {
    let more = ":Banner rdfs:subClassOf [ owl:onProperty :shows ; owl:someValuesFrom :Tricolour ] .
        :Flag rdfs:subClassOf :Tricolour .";
    let [finding] = &found(&format!("{more}\n{THREE_OF_TWO}"))[..] else {
        panic!("not one finding");
    };
    assert!(
        finding.contains("`:Tricolour` can have no members"),
        "{finding}"
    );
    assert!(
        finding.contains("the range of `:ink` is `:Ink`"),
        "{finding}"
    );
    assert!(
        finding.contains("2 more classes are empty because of it"),
        "{finding}"
    );
}

#[test]
fn an_inconsistency_that_only_the_tableau_finds_is_one_finding() {
    let findings = found(&format!(
        "{THREE_OF_TWO}:flag a :Tricolour . :other a :Ink ."
    ));
    assert_eq!(findings.len(), 1, "{findings:?}");
    assert!(
        findings[0].contains("these cannot all hold"),
        "{findings:?}"
    );
}

#[test]
fn the_level_owl_fast_has_no_tableau() {
    let text = format!("//- main.ttl\n{THREE_OF_TWO}\n//- rdf-lsp.toml\nreasoning = \"owl-fast\"");
    assert_eq!(found(&text), [""; 0]);
}

#[test]
fn what_only_the_rdf_based_rules_contradict_is_a_warning_in_a_dl_ontology() {
    let axioms = ":A a owl:Class ; owl:disjointWith :B . :B a owl:Class . :note rdfs:domain :A . :x a :B ; :note 1 .";
    let severities = |more: &str| {
        let snapshot = Fixture::with_prefixes(&format!("{more} {axioms}")).snapshot;
        let findings = super::findings(&snapshot, &Cancel::default());
        Vec::from_iter(findings.iter().map(|it| it.severity.name()))
    };
    assert_eq!(
        severities(":o a owl:Ontology . :note a owl:AnnotationProperty ."),
        ["warning"]
    );
    assert_eq!(
        severities(":o a owl:Ontology . :note a owl:DatatypeProperty ."),
        ["error"]
    );
    assert_eq!(severities(":note a owl:AnnotationProperty ."), ["error"]);
}

/// For each finding, whether it is an inconsistency, its subject's name, and the lines of its causes.
fn causes_in(lines: &[String]) -> Vec<(bool, String, Vec<usize>)> {
    let snapshot = Fixture::with_prefixes(&lines.join("\n")).snapshot;
    let line_of = |cause| {
        let place = *snapshot.places_of(cause).first().unwrap();
        snapshot.document().line_of(place.span.start) as usize - 1
    };
    let describe = |it: &Contradiction| {
        let is_inconsistency = it.kind == ContradictionKind::Inconsistency;
        let name = Names::new(&snapshot).term(it.subject);
        (
            is_inconsistency,
            name,
            it.proof.causes().map(line_of).collect(),
        )
    };
    snapshot
        .closure()
        .contradictions()
        .iter()
        .map(describe)
        .collect()
}

#[test]
fn the_causes_of_a_contradiction_are_enough_and_minimal() {
    let mut checked = 0;
    for seed in 0..std::env::var("RDF_LSP_SEEDS").map_or(150, |it| it.parse().unwrap()) {
        let mut random = RandomOwl::new(seed, 4);
        let mut lines = vec![random.declarations()];
        lines.extend((0..12).map(|_| random.axiom()));
        for (is_inconsistency, name, mut causes) in causes_in(&lines) {
            causes.retain(|&line| line > 0);
            let is_enough = |causes: &[usize]| {
                let mut some = vec![lines[0].clone()];
                some.extend(causes.iter().map(|&it| lines[it].clone()));
                if !is_inconsistency {
                    some.push(format!(":witness a {name} ."));
                }
                let snapshot = Fixture::with_prefixes(&some.join("\n")).snapshot;
                crate::verdict(&snapshot).kind == crate::VerdictKind::Inconsistent
            };
            let text = lines.join("\n");
            assert!(
                is_enough(&causes),
                "{name}: {causes:?} are too few of\n{text}"
            );
            for index in 0..causes.len() {
                let fewer = [&causes[..index], &causes[index + 1..]].concat();
                assert!(
                    !is_enough(&fewer),
                    "{name}: {fewer:?} of {causes:?} are enough of\n{text}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 50, "only {checked} findings");
}

#[test]
fn an_axiom_that_is_a_node_is_a_cause_in_words() {
    let text = "[] a owl:AllDifferent ; owl:distinctMembers ( :a :b :c ) .
        :Two owl:oneOf ( :x :y ) . :a a :Two . :b a :Two . :c a :Two .";
    let findings = super::findings(&Fixture::with_prefixes(text).snapshot, &Cancel::default());
    let findings = format!("{findings:?}");
    assert!(
        findings.contains("`DifferentIndividuals(:a, :b, :c)`"),
        "{findings}"
    );
}

#[test]
fn a_property_that_is_empty_is_not_given_as_the_cause() {
    let findings = found(
        ":p a owl:ObjectProperty ; rdfs:domain :A , :B . :A owl:disjointWith :B . :U owl:unionOf ( :A :B ) .
        :C rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom owl:Thing ] .",
    );
    assert!(
        findings[0].ends_with("both a `:A` and a `:B`, which are disjoint"),
        "{findings:?}"
    );
}
