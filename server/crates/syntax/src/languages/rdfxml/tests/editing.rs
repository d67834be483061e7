use rdf_lsp_model::vocab::{rdf, rdfs};
use rdf_lsp_model::{Quad, Span, TextEdit, Triple};

use super::{file, node, read};
use crate::xml::fixture::{self, triples};
use crate::{Slot, Syntax, TermSort};

#[test]
fn the_cursor_knows_its_slot_in_a_half_typed_tag() {
    let cases = [
        ("<e:ti|", Slot::Predicate, "e:ti"),
        ("<e:p><e:B|</e:p>", Slot::Object, "e:B"),
        ("<e:p rdf:resource=\"#b|", Slot::Object, "#b"),
        (
            "<e:p rdf:datatype=\"|\"/>",
            Slot::Sorted(TermSort::Datatype),
            "",
        ),
        ("<e:p xml:lang=\"e|\">x</e:p>", Slot::LanguageTag, "e"),
        ("<e:p rdf:resource=\"&x|\"/>", Slot::Entity, "&x"),
        (
            "<e:p xmlns:f=\"ht|\"/>",
            Slot::Namespace { prefix: "f".into() },
            "ht",
        ),
        ("<e:p rdf:res|", Slot::Syntax, "rdf:res"),
    ];
    for (property, slot, word) in cases {
        let (cursor, document) = fixture::cursor(Syntax::RdfXml, &node(property));
        let cursor = cursor.expect(property);
        assert_eq!(
            (cursor.slot, &*document.slice(cursor.span)),
            (slot, word),
            "{property}"
        );
    }
    for property in ["<e:p>some te|xt</e:p>", "<!-- e:| -->"] {
        assert_eq!(fixture::cursor(Syntax::RdfXml, &node(property)).0, None);
    }
}

#[test]
fn the_cursor_knows_the_statement_around_it() {
    let (cursor, document) = fixture::cursor(Syntax::RdfXml, &node("<e:p rdf:resource=\"|"));
    let cursor = cursor.unwrap();
    let iri = |path| document.terms().iri(&format!("http://e.test/{path}"));
    assert_eq!(
        (cursor.subject, cursor.predicate),
        (Some(iri("doc#a")), Some(iri("p")))
    );
    assert_eq!(cursor.subject_types, [iri("A")]);
}

#[test]
fn added_prefixes_and_statements_read_back() {
    let mut document = read(&file(""));
    let mut apply = |edit: &dyn Fn(&crate::Document) -> Option<TextEdit>| {
        let edit = edit(&document).unwrap();
        document.edit(edit.span, &edit.text);
    };
    apply(&|document| document.declare_prefix("rdfs", rdfs::NAMESPACE, 0));
    for (predicate, offset) in [(rdf::TYPE, 0), (rdfs::SUB_CLASS_OF, 10_000)] {
        apply(&|document| {
            let triple = Triple::new(
                document.terms().iri("http://e.test/a?b&c"),
                predicate,
                rdfs::CLASS,
            );
            document.add_statement(
                Quad {
                    triple,
                    graph: None,
                },
                offset,
            )
        });
    }
    document.settle();
    let found = triples(&document);
    assert_eq!(
        (document.findings(), &*found[0], &*found[5]),
        (vec![], "a?b&c type Class", "a?b&c subClassOf Class")
    );
}

#[test]
fn an_opened_quote_or_tag_is_read_without_the_rest_of_the_file() {
    let statement = "<e:A rdf:about=\"#a\">\n    <e:p>text</e:p>\n  </e:A>\n  ";
    let text = file(&statement.repeat(4000));
    let original = read(&text);
    let at = text.find("<e:p>").unwrap() as u32;
    for typed in [
        "<",
        "<e:q",
        "<e:q>",
        "<e:q e:r=\"",
        "<e:q rdf:parseType=\"Literal\">",
        "<e:q><e:B>",
        "</",
        "&",
    ] {
        let mut document = original.clone();
        document.edit(Span::empty(at), typed);
        assert!(
            document.is_settled() && document.changes_since(&original).added.len() < 1000,
            "{typed}"
        );
        assert_eq!(document.findings().len(), 1, "{typed}");
    }
}
