use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Triple, xsd};

use crate::fixture::Fixture;
use crate::{Axiom, ClassExpression, Qualifier, Reader, UnfoldedRange};

#[test]
fn an_axiom_knows_its_triples_and_needs_no_declarations() {
    let fixture = Fixture::new(":C owl:hasKey (:p :q) ; :other 1 .");
    let reader = Reader::new(&fixture.graph, &fixture.terms);
    let main = fixture.graph.with_predicate(owl::HAS_KEY).next().unwrap();
    let axiom = reader.axiom(main).unwrap();
    let properties = ["p", "q"].into_iter().map(|it| fixture.term(it)).collect();
    assert_eq!(
        axiom.complete(),
        Some(&Axiom::HasKey {
            class: fixture.term("C"),
            properties
        })
    );
    let predicates: Vec<_> = axiom.triples().iter().map(|it| it.predicate).collect();
    assert_eq!(
        predicates,
        [owl::HAS_KEY, rdf::FIRST, rdf::REST, rdf::FIRST, rdf::REST]
    );
}

#[test]
fn an_assertion_takes_no_memory_of_the_heap() {
    let fixture = Fixture::new("");
    let reader = Reader::new(&fixture.graph, &fixture.terms);
    let axiom = reader
        .axiom(Triple::new(
            fixture.term("a"),
            fixture.term("p"),
            fixture.term("b"),
        ))
        .unwrap();
    assert!(matches!(axiom.value, Axiom::PropertyAssertion(_)));
    assert!(!axiom.source.triples.spilled());
}

#[test]
fn a_plain_cardinality_with_a_qualifier_is_qualified() {
    let fixture = Fixture::new(":R owl:onProperty :p ; owl:maxCardinality 0 ; owl:onClass :A .");
    let reader = Reader::new(&fixture.graph, &fixture.terms);
    let read = reader.class_expressions(fixture.term("R")).next().unwrap();
    let Some(ClassExpression::MaxCardinality(cardinality)) = read.complete() else {
        panic!("{read:?}");
    };
    assert_eq!(
        cardinality.qualifier,
        Some(Qualifier::Class(fixture.term("A")))
    );
    assert_eq!(read.triples().len(), 3);
}

#[test]
fn what_is_half_written_is_not_complete() {
    for turtle in [
        ":R owl:someValuesFrom :A .",
        ":R owl:onProperty :p, :q ; owl:someValuesFrom :A .",
        ":R owl:onProperty :p ; owl:qualifiedCardinality 1 .",
        ":R owl:onProperty :p ; owl:cardinality -1 .",
        ":R owl:onProperty :p ; owl:hasSelf false .",
        ":R owl:unionOf _:x . _:x rdf:first :A ; rdf:rest _:x .",
        ":R owl:unionOf [ rdf:first :A, :B ; rdf:rest () ] .",
        ":R owl:onDatatype xsd:int .",
        ":R owl:onDatatype xsd:int ; owl:withRestrictions ([]) .",
    ] {
        let fixture = Fixture::new(turtle);
        let reader = Reader::new(&fixture.graph, &fixture.terms);
        let read: Vec<_> = reader.definitions(fixture.term("R")).collect();
        assert!(
            matches!(&read[..], [only] if only.complete().is_none()),
            "{turtle}"
        );
    }
}

#[test]
fn a_data_range_holds_a_value_or_not_or_cannot_tell() {
    const SMALL: &str = "owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 1 ; xsd:maxInclusive 5 ])";
    for (definition, literal, expected) in [
        (SMALL, "3", Some(true)),
        (SMALL, "0", Some(false)),
        (SMALL, "6", Some(false)),
        ("owl:oneOf (1 2)", "2.0", Some(true)),
        ("owl:oneOf (1 2)", "3", Some(false)),
        ("owl:unionOf (xsd:string :Unknown)", "'a'", Some(true)),
        ("owl:unionOf (xsd:string :Unknown)", "1", None),
        (
            "owl:equivalentClass [ owl:datatypeComplementOf xsd:integer ]",
            "1",
            Some(false),
        ),
        ("owl:onDatatype xsd:integer", "'a'", Some(false)),
        ("owl:unionOf (:T :T)", "1", None),
    ] {
        let fixture = Fixture::new(&format!(":T {definition} . :it :is {literal} ."));
        let range = UnfoldedRange::read(
            Reader::new(&fixture.graph, &fixture.terms),
            fixture.term("T"),
        );
        let term = fixture
            .graph
            .object(fixture.term("it"), fixture.term("is"))
            .unwrap();
        let value = xsd::value(&fixture.terms, term).unwrap();
        assert_eq!(
            range.contains(&fixture.terms, term, &value),
            expected,
            "{literal} in {definition}"
        );
        assert_eq!(range.is_cut(), definition.contains(":T"));
    }
}
