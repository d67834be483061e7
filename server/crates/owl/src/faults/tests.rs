use crate::fixture::Fixture;

fn messages(turtle: &str) -> Vec<String> {
    let fixture = Fixture::new(turtle);
    let faults = super::faults(
        &fixture.graph,
        &fixture.terms,
        fixture.triples.iter().copied(),
        &|it| fixture.name(it),
    );
    faults.into_iter().map(|fault| fault.message).collect()
}

#[test]
fn each_mistake_gives_one_message() {
    for (turtle, expected) in [
        (
            "[] a owl:Restriction ; owl:minCardinality 1 .",
            "this restriction has no `onProperty`",
        ),
        (
            "[] a owl:Restriction ; owl:onProperty :p .",
            "this restriction says nothing",
        ),
        (
            "[] owl:onProperty :p ; owl:cardinality -1 .",
            "`cardinality` takes a whole number, 0 or more, not `-1`",
        ),
        (
            "[] owl:onProperty :p ; owl:cardinality 1 ; owl:onClass :A .",
            "`onClass` does not go with `cardinality`",
        ),
        (
            "[] owl:onProperty :p ; owl:qualifiedCardinality 1 .",
            "this qualified cardinality has no `onClass` or",
        ),
        (
            "[] owl:onProperty :p ; owl:someValuesFrom :A, :B .",
            "this restriction has more than one `someValuesFrom`",
        ),
        (
            "[] owl:onProperty :p ; owl:someValuesFrom 1 .",
            "`someValuesFrom` takes a class or a datatype",
        ),
        (
            "[] owl:unionOf :A .",
            "`unionOf` takes a list, and `A` is none",
        ),
        (
            "[] owl:unionOf [ rdf:first :A ] .",
            "the list of `unionOf` does not end in `rdf:nil`",
        ),
        (
            "[] owl:oneOf _:x . _:x rdf:first :a ; rdf:rest _:x .",
            "the list of `oneOf` runs in a circle",
        ),
        (
            "[] a owl:AllDisjointClasses .",
            "this disjointness has no `members`",
        ),
        (
            ":p a owl:ObjectProperty, owl:DatatypeProperty .",
            "`p` is declared as a data property and as an object",
        ),
        (
            ":A a owl:Class, rdfs:Datatype .",
            "`A` is declared as a datatype and as a class",
        ),
    ] {
        let found = messages(turtle);
        assert!(
            found.len() == 1 && found[0].starts_with(expected),
            "{turtle}: {found:?}"
        );
    }
}

#[test]
fn what_owl_allows_is_no_fault() {
    let turtle = ":A a owl:Class, owl:NamedIndividual, owl:ObjectProperty ; owl:unionOf () .
        [] a owl:AllDifferent ; owl:distinctMembers (:a :b) .
        [] owl:onProperty :p ; owl:minCardinality '0'^^xsd:int ; owl:maxCardinality '+2' .";
    assert_eq!(messages(turtle), [""; 0]);
}
