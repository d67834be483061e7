use crate::fixture::Fixture;
use crate::{Expression, Kinds, Ontology};

/// The axioms in a short functional syntax, and the number of triples that belong to none.
fn read(turtle: &str) -> (String, usize) {
    fn show(fixture: &Fixture, expression: &Expression) -> String {
        match expression {
            Expression::Term(_, term) => fixture.name(*term),
            Expression::Call(constructor, parts) => {
                let parts: Vec<String> = parts.iter().map(|part| show(fixture, part)).collect();
                format!("{}({})", constructor.name(), parts.join(" "))
            }
        }
    }
    let fixture = Fixture::new(turtle);
    let kinds = Kinds::of(&fixture.terms, &fixture.graph);
    let ontology = Ontology::read(&fixture.terms, &fixture.triples, &fixture.graph, &kinds);
    let axioms: Vec<String> = ontology
        .axioms
        .iter()
        .map(|axiom| show(&fixture, &axiom.expression))
        .collect();
    (
        axioms.join(" "),
        ontology.unmapped.len() + ontology.unused.len(),
    )
}

#[test]
fn the_spellings_of_owl_1_are_read() {
    for (turtle, expected) in [
        (
            "[] a owl:AllDifferent ; owl:distinctMembers (:a :b) .",
            "DifferentIndividuals(a b)",
        ),
        (
            ":p rdfs:range [ a owl:DataRange ; owl:oneOf (1) ] .",
            "DataPropertyRange(p DataOneOf(1))",
        ),
        (
            ":A a owl:DeprecatedClass .",
            "AnnotationAssertion(deprecated A true)",
        ),
        (
            ":A owl:unionOf (:B :C) .",
            "EquivalentClasses(A ObjectUnionOf(B C))",
        ),
        (":A owl:intersectionOf (:B) .", "EquivalentClasses(A B)"),
        (":A a owl:Class, rdfs:Class .", "Declaration(Class(A))"),
    ] {
        assert_eq!(read(turtle), (expected.into(), 0));
    }
}

#[test]
fn the_use_of_an_undeclared_property_shows_its_kind() {
    for (turtle, expected) in [
        (":a :p :b .", "ObjectPropertyAssertion(p a b)"),
        (
            ":a :p 1 . :q rdfs:subPropertyOf :p .",
            "DataPropertyAssertion(p a 1) SubDataPropertyOf(q p)",
        ),
        (
            ":A a owl:Class ; :p 1 .",
            "Declaration(Class(A)) AnnotationAssertion(p A 1)",
        ),
        (
            ":q a owl:DatatypeProperty ; rdfs:subPropertyOf :p . :p rdfs:range :T .",
            "Declaration(DataProperty(q)) SubDataPropertyOf(q p) DataPropertyRange(p T)",
        ),
        (
            ":p rdfs:subPropertyOf rdfs:label .",
            "SubAnnotationPropertyOf(p label)",
        ),
    ] {
        assert_eq!(read(turtle), (expected.into(), 0));
    }
}

#[test]
fn an_annotation_finds_its_axiom_through_a_copy_of_the_expression() {
    let turtle = ":A rdfs:subClassOf [ owl:complementOf :B ] .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
           owl:annotatedTarget [ owl:complementOf :B ] ; rdfs:comment 'why' .";
    assert_eq!(
        read(turtle),
        (
            "SubClassOf(Annotation(comment why) A ObjectComplementOf(B))".into(),
            0
        )
    );
}

#[test]
fn a_plain_cardinality_with_a_qualifier_is_qualified() {
    assert_eq!(
        read(":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ; owl:onClass :B ] ."),
        ("SubClassOf(A ObjectMaxCardinality(0 p B))".into(), 0)
    );
}

#[test]
fn what_is_broken_or_endless_is_left_over() {
    assert_eq!(
        read(":A rdfs:subClassOf [ owl:minCardinality 1 ], :B ."),
        ("SubClassOf(A B)".into(), 2)
    );
    assert_eq!(
        read(":A rdfs:subClassOf _:x . _:x owl:complementOf _:x ."),
        (String::new(), 2)
    );
    assert_eq!(
        read(":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:x ] .")
            .1,
        5
    );
    let doubling: String = (0..60)
        .map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) . ", n + 1))
        .collect();
    assert_eq!(
        read(&format!(
            ":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:complementOf :B ."
        ))
        .0,
        ""
    );
}
