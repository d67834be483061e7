//! One mistake gives one error with a fix, and costs no other axiom.

use insta::assert_snapshot;
use rdf_lsp_syntax::Syntax;

use crate::check_mistakes;

#[test]
fn in_axioms() {
    let head = "Prefix(:=<http://e.test/>)\nOntology(\nDeclaration(Class(:before))\n";
    assert_snapshot!(check_mistakes(
        Syntax::Functional,
        (head, "\nAnnotationAssertion(rdfs:label :after \"z\")\n)\n"),
        &[
            "SubClassOf(:A :B⟦¦)⟧",
            "SubClassOf(:A ObjectComplementOf(:B)⟦¦)⟧",
            "SubClassOf(ObjectComplementOf(:B⟦¦)⟧ :A)",
            "SubClassOf(:A :B)⟦)¦⟧",
            "SubClassOf(:A) :B)",
            "SubClassOf⟦¦(⟧:A :B)",
            "Declaration⟦¦(⟧Class(:A))",
            "Sub⟦c¦C⟧lassOf(:A :B)",
            "SubClassOf(:A ObjectSomeValue⟦¦s⟧From(:p :B))",
            "SubClassOf(:A⟦,¦⟧ :B)",
            "SubClassOf(:A)",
            "SubClassOf(:A :B :C)",
            "SubClassOf(:A \"B\")",
            "SubClassOf(:A DataOneOf(\"1\"))",
            "SubClassOf(:A :B Annotation(rdfs:comment \"x\"))",
            "SubClassOf(:A ObjectMinCardinality(:p :B))",
            "SubClassOf(:A B)",
            "SubClassOf(:A nowhere:B)",
            "SubClassOf(:A <http://e.test/B⟦¦>⟧)",
            "SubClassOf(:A ⟦¦<⟧http://e.test/a#B>)",
            "SubClassOf(:A <http://e.test/a⟦ ¦%20⟧b>)",
            "Class(:A)",
            "Declaration(:A)",
            "AnnotationAssertion(rdfs:label :A \"x y⟦¦\"⟧)",
            "AnnotationAssertion(rdfs:label :A \"x y⟦¦\"⟧@en)",
            "AnnotationAssertion(rdfs:label :A ⟦¦\"⟧x y\")",
            "AnnotationAssertion(rdfs:label :A \"say ⟦¦\\⟧\"hi⟦¦\\⟧\" now\")",
            "AnnotationAssertion(rdfs:label :A ⟦“¦\"⟧x y⟦”¦\"⟧)",
            "AnnotationAssertion(rdfs:label :A \"x\\⟦¦\\⟧d\")",
            "AnnotationAssertion(rdfs:label :A \"x\"@en⟦_¦-⟧GB)",
            "DataPropertyAssertion(:p :a \"1\"^⟦¦^⟧xsd:integer)",
            "DataPropertyAssertion(:p :a 1)",
            "<<<<<<< HEAD\nSubClassOf(:A :B)\n=======\nSubClassOf(:A :C)\n>>>>>>> other",
        ]
    ));
}

#[test]
fn around_axioms() {
    let cases = [
        ("Prefix(:=<http://e.test/>⟦¦)⟧\nOntology(", ")"),
        ("Prefix(:⟦¦=⟧<http://e.test/>)\nOntology(", ")"),
        ("Prefix(:=<http://e.test/⟦¦>⟧)\nOntology(", ")"),
        ("Prefix⟦¦(⟧:=<http://e.test/>)\nOntology(", ")"),
        ("⟦prefix¦Prefix⟧(:=<http://e.test/>)\nOntology(", ")"),
        (
            "Prefix(:=<http://e.test/>)\nOntol⟦¦o⟧gy(<http://e.test/o>",
            ")",
        ),
        (
            "Prefix(:=<http://e.test/>)\nOntology⟦¦(⟧<http://e.test/o>",
            ")",
        ),
        ("Prefix(:=<http://e.test/>)\nOntology(", "⟦¦)\n⟧"),
        ("Prefix(:=<http://e.test/>)", ""),
    ];
    let cases = cases.map(|(head, tail)| format!("{head}\nSubClassOf(:before :after)\n{tail}"));
    assert_snapshot!(check_mistakes(
        Syntax::Functional,
        ("", ""),
        &cases.each_ref().map(String::as_str)
    ));
}
