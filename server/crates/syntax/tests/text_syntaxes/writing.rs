use insta::assert_snapshot;
use rdf_lsp_syntax::Syntax;
use rdf_lsp_test_support::oracle;

use crate::{BASE, formatted, read, sample};

#[test]
fn each_sample_is_written_as_a_person_would() {
    for syntax in [
        Syntax::Turtle,
        Syntax::TriG,
        Syntax::N3,
        Syntax::NQuads,
        Syntax::Functional,
    ] {
        let text = read(syntax, &sample(syntax)).write(syntax).unwrap();
        assert_eq!(formatted(&read(syntax, &text)), text);
        assert_snapshot!(syntax.name(), text);
    }
}

#[test]
fn awkward_graphs_come_back_the_same() {
    let chain: String = (0..60)
        .map(|n| format!("_:n{n} :p _:n{} . ", n + 1))
        .collect();
    for turtle in [
        "_:a :p _:b . _:b :p _:a . _:c :p _:c .",
        ":a :p _:x . :b :p _:x . _:x :q [] .",
        "_:l rdf:first 1 ; rdf:rest _:l .",
        ":a :p [ rdf:first 1 ; rdf:rest _:t ] . :b :p _:t . _:t rdf:first 2 ; rdf:rest () .",
        ":a :p [ rdf:first 1, 2 ; rdf:rest () ], [ rdf:first 1 ; rdf:rest () ; a rdf:List ] .",
        "( 1 ( ) [ :p 2 ] ) :p () . [ rdf:first 1 ; rdf:rest () ] .",
        ":a :p <http://e.test/b.>, <http://e.test/-b>, <http://e.test/b/c>, <http://e.test/%41>, <http://e.test/> .",
        r#":a :p "a\n\"", "\"\"\"\n\\", "\r\n\u0000", "1."^^xsd:decimal, "+1"^^xsd:integer, "1"^^xsd:boolean, "x"@ar--rtl ."#,
        "_:b1 :p <<( _:b1 a [] )>>, [] .",
        &chain,
    ] {
        let text = format!("{}{turtle}", oracle::PREFIXES);
        let expected = oracle::parse(text.as_bytes(), "ttl", BASE).unwrap();
        for syntax in [
            Syntax::Turtle,
            Syntax::TriG,
            Syntax::NTriples,
            Syntax::NQuads,
        ] {
            let output = read(Syntax::Turtle, &text).write(syntax).unwrap();
            let found = oracle::parse(
                output.as_bytes(),
                syntax.extension(),
                "http://elsewhere.test/",
            )
            .unwrap();
            assert_eq!(oracle::difference(&found, &expected), None, "{output}");
        }
    }
}

#[test]
fn what_a_syntax_cannot_hold_is_named() {
    for (source, text, target, message) in [
        (
            Syntax::TriG,
            "<e:g> { <a> <p> 1 }",
            Syntax::Turtle,
            "the named graph `<e:g>`",
        ),
        (
            Syntax::N3,
            "<a> <p> { <b> <p> 1 } .",
            Syntax::TriG,
            "a formula",
        ),
        (Syntax::N3, "1 <p> <a> .", Syntax::NTriples, "as a subject"),
        (
            Syntax::N3,
            "<a> <p> ?x .",
            Syntax::NQuads,
            "the variable `?x`",
        ),
        (
            Syntax::TriG,
            "<e:g> { <a> <p> 1 }",
            Syntax::Functional,
            "named graphs",
        ),
        (
            Syntax::Turtle,
            "<a> <http://www.w3.org/2002/07/owl#onProperty> 1 .",
            Syntax::Functional,
            "no OWL axiom",
        ),
    ] {
        let error = read(source, &format!("<c> a <D> . {text}"))
            .write(target)
            .unwrap_err();
        assert!(error.message.contains(message), "{error}");
        assert_eq!(error.quads.len(), 1);
    }
}
