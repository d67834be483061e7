use rdf_lsp_model::vocab::rdfs;
use rdf_lsp_model::{Quad, Triple};

use crate::xml::fixture::{self, assert_mistakes, formatted, triples};
use crate::{Document, Slot, Spelling, Syntax, TermSort, TokenKind};

fn file(axiom: &str) -> String {
    let declaration =
        |name| format!("  <Declaration>\n    <Class IRI=\"#{name}\"/>\n  </Declaration>");
    format!(
        "<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\" ontologyIRI=\"http://e.test/doc\">\n  \
         <Prefix name=\"\" IRI=\"http://e.test/doc#\"/>\n{}\n  {axiom}\n{}\n</Ontology>\n",
        declaration("Before"),
        declaration("After")
    )
}

fn read(axiom: &str) -> Document {
    fixture::read(Syntax::OwlXml, &file(axiom))
}

fn functional(axioms: &str) -> Document {
    let before = "Declaration(Class(:Before))";
    let after = "Declaration(Class(:After))";
    fixture::read(
        Syntax::Functional,
        &format!(
            "Prefix(:=<http://e.test/doc#>) Ontology(<http://e.test/doc> {before} {axioms} {after})"
        ),
    )
}

/// The forms in which OWL/XML differs from functional syntax.
const PAIRS: [(&str, &str); 7] = [
    ("<Import> other </Import>", "Import(<http://e.test/other>)"),
    (
        "<AnnotationAssertion><Annotation><AnnotationProperty abbreviatedIRI='rdfs:seeAlso'/><IRI>#B</IRI></Annotation>\
         <AnnotationProperty abbreviatedIRI='rdfs:label'/><AbbreviatedIRI>:A</AbbreviatedIRI><Literal xml:lang='en' \
         datatypeIRI='http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral'>a@b &lt;</Literal></AnnotationAssertion>",
        "AnnotationAssertion(Annotation(rdfs:seeAlso :B) rdfs:label :A \"a@b <\"@en)",
    ),
    (
        "<SubClassOf><Class IRI='#A'/><ObjectMinCardinality cardinality='02'><ObjectInverseOf><ObjectProperty IRI='#p'/>\
         </ObjectInverseOf><Class abbreviatedIRI='B'/></ObjectMinCardinality></SubClassOf>",
        "SubClassOf(:A ObjectMinCardinality(2 ObjectInverseOf(:p) :B))",
    ),
    (
        "<DataPropertyRange><DataProperty IRI='#d'/><DatatypeRestriction><Datatype abbreviatedIRI='xsd:string'/>\
         <FacetRestriction facet='http://www.w3.org/2001/XMLSchema#pattern'><Literal>a*</Literal></FacetRestriction>\
         </DatatypeRestriction></DataPropertyRange>",
        "DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:pattern \"a*\"))",
    ),
    (
        "<HasKey><Class IRI='#A'/><ObjectProperty IRI='#p'/><DataProperty IRI='#d'/></HasKey>",
        "HasKey(:A (:p) (:d))",
    ),
    (
        "<SameIndividual><NamedIndividual IRI='#a'/><AnonymousIndividual nodeID='x'/></SameIndividual>",
        "SameIndividual(:a _:x)",
    ),
    (
        "<DLSafeRule><Body><BuiltInAtom IRI='#f'><Variable IRI='#x'/><Literal datatypeIRI='#t'>1</Literal></BuiltInAtom>\
         </Body><Head/></DLSafeRule>",
        "DLSafeRule(Body(BuiltInAtom(:f Variable(:x) \"1\"^^:t)) Head())",
    ),
];

#[test]
fn elements_say_what_functional_syntax_says() {
    for (elements, calls) in PAIRS {
        let document = read(elements);
        assert_eq!(
            (document.findings(), triples(&document)),
            (vec![], triples(&functional(calls))),
            "{calls}"
        );
    }
}

#[test]
fn what_is_written_is_formatted_and_reads_back() {
    let original = functional(&PAIRS.map(|pair| pair.1).join("\n"));
    let written = original.write(Syntax::OwlXml).unwrap();
    let document = fixture::read(Syntax::OwlXml, &written);
    assert_eq!(document.findings(), [], "{written}");
    assert_eq!(
        document.write(Syntax::Functional).unwrap(),
        original.write(Syntax::Functional).unwrap()
    );
    assert_eq!(formatted(&document), written);
}

#[test]
fn a_mistake_has_one_message() {
    let with_fixes = [
        (
            "<«SubclassOf»><Class IRI='#A'/><Class IRI='#B'/></SubclassOf>",
            "did you mean `SubClassOf`",
        ),
        (
            "<SubClassOf><Class «iri»='#A'/><Class IRI='#B'/></SubClassOf>",
            "did you mean `IRI`",
        ),
        (
            "<SubClassOf>\n    <«Class» IRI='#A'>\n    <Class IRI='#B'/>\n  </SubClassOf>",
            "end the tag with `/>`",
        ),
        ("<«Declaration»>\n    <Class IRI='#A'/>", "has no end tag"),
        (
            "<Declaration><Class IRI=«'#A»/></Declaration>",
            "not closed",
        ),
        (
            "<Declaration>«:A»<Class IRI='#A'/></Declaration>",
            "holds only elements",
        ),
        (
            "<«Prefx» name='a' IRI='a:'/><Declaration><Class abbreviatedIRI='a:A'/></Declaration>",
            "`Prefix`",
        ),
    ];
    assert_mistakes(Syntax::OwlXml, file, true, &with_fixes);
    let others = [
        (
            "<«SubClassOf»><Class IRI='#A'/></SubClassOf>",
            "lacks a class",
        ),
        (
            "<SubClassOf><Class IRI='#A'/><«ObjectProperty» IRI='#p'/></SubClassOf>",
            "expected a class",
        ),
        (
            "<SubClassOf><Class IRI='#A'/><«IRI»>#B</IRI></SubClassOf>",
            "with its kind",
        ),
        ("<«Class» IRI='#A'/>", "put it in `Declaration`"),
        ("<Declaration><«Class»/></Declaration>", "lacks `IRI"),
        (
            "<SubClassOf><Class abbreviatedIRI='«x»:A'/><Class abbreviatedIRI='x:B'/></SubClassOf>",
            "`x:` is not declared",
        ),
        (
            "<«Prefix» name='a'/><Declaration><Class abbreviatedIRI='a:A'/></Declaration>",
            "lacks `IRI",
        ),
    ];
    assert_mistakes(Syntax::OwlXml, file, false, &others);
}

#[test]
fn completion_offers_what_fits_the_argument() {
    let labels = |axiom| {
        let proposals = fixture::cursor(Syntax::OwlXml, &file(axiom))
            .0
            .unwrap()
            .proposals;
        proposals
            .into_iter()
            .map(|proposal| proposal.label)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        labels("<SubClassOf><ObjectMinCardinality cardinality='1'><Ob|"),
        ["ObjectProperty", "ObjectInverseOf"]
    );
    assert_eq!(labels("<Declaration><Class |"), ["IRI", "abbreviatedIRI"]);
    let proposals = fixture::cursor(Syntax::OwlXml, &file("<Sub|"))
        .0
        .unwrap()
        .proposals;
    assert_eq!(
        proposals
            .iter()
            .find(|proposal| proposal.label == "ClassAssertion")
            .unwrap()
            .text,
        "ClassAssertion>\n\t<Class IRI=\"$1\"/>\n\t<NamedIndividual IRI=\"$2\"/>\n</ClassAssertion>"
    );
    let names = [
        (
            "<Declaration><DataProperty IRI='#a|",
            Slot::Sorted(TermSort::DataProperty),
            Spelling::XmlIri,
        ),
        (
            "<SubClassOf><Class abbreviatedIRI=':|'/>",
            Slot::Sorted(TermSort::Class),
            Spelling::Prefixed,
        ),
        (
            "<AnnotationAssertion><AnnotationProperty IRI='#p'/><IRI>#|",
            Slot::Subject,
            Spelling::XmlIri,
        ),
    ];
    for (axiom, slot, spelling) in names {
        let cursor = fixture::cursor(Syntax::OwlXml, &file(axiom)).0.unwrap();
        assert_eq!((cursor.slot, cursor.spelling), (slot, spelling), "{axiom}");
    }
}

#[test]
fn added_prefixes_and_axioms_read_back() {
    let mut document = read("");
    let edit = document.declare_prefix("e", "http://e.test/", 0).unwrap();
    document.edit(edit.span, &edit.text);
    let [a, b] = ["http://e.test/A", "http://e.test/B"].map(|iri| document.terms().iri(iri));
    let edit = document
        .add_statement(
            Quad {
                triple: Triple::new(a, rdfs::SUB_CLASS_OF, b),
                graph: None,
            },
            0,
        )
        .unwrap();
    document.edit(edit.span, &edit.text);
    assert_eq!(
        (document.findings(), &*triples(&document)[1]),
        (vec![], "A subClassOf B")
    );
    let prefixes = document
        .tokens(document.whole())
        .into_iter()
        .filter(|token| token.kind == TokenKind::Prefix);
    assert_eq!(
        prefixes
            .filter(|token| document.slice(token.span) == "e")
            .count(),
        3
    );
}
