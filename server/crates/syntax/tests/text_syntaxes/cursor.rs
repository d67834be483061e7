//! What can be typed at `$` in an unfinished statement.

use rdf_lsp_syntax::{Cursor, Slot, Syntax, TermSort};

use crate::read;

/// The cursor with the text that it replaces, and its subject and predicate.
fn at(syntax: Syntax, marked: &str) -> Option<(Cursor, String)> {
    let document = read(syntax, &marked.replace('$', ""));
    let cursor = document.cursor(marked.find('$').unwrap() as u32)?;
    let terms = [cursor.subject, cursor.predicate]
        .into_iter()
        .flatten()
        .filter(|term| term.is_iri());
    let context: String = terms
        .map(|term| format!(" {}", document.terms().show(term)))
        .collect();
    let summary = format!("{}{context}", document.slice(cursor.span));
    Some((cursor, summary))
}

#[test]
fn in_turtle() {
    for (marked, expected) in [
        (":a$", Some((Slot::Subject, ":a"))),
        (":a :$\n:b :p :c .", Some((Slot::Predicate, ": <e:a>"))),
        (
            ":a :p :b ;\n  :q :C$\n\n:b :p :c .",
            Some((Slot::Object, ":C <e:a> <e:q>")),
        ),
        (":a :p [ :q $ ] .", Some((Slot::Object, " <e:q>"))),
        (
            ":a :p [ :q 1 ] ; :r ( :b :$ ) .",
            Some((Slot::Object, ": <e:a> <e:r>")),
        ),
        (
            ":a :p \"1\"^^:$",
            Some((Slot::Sorted(TermSort::Datatype), ": <e:a> <e:p>")),
        ),
        (":a :p \"x\"@e$ .", Some((Slot::LanguageTag, "e"))),
        (
            "@prefix foaf: <ht$> .",
            Some((
                Slot::Namespace {
                    prefix: "foaf".into(),
                },
                "ht",
            )),
        ),
        (":a :p \"x :$\" .", None),
        ("# :$", None),
    ] {
        let found = at(Syntax::Turtle, &format!("@prefix : <e:> .\n{marked}"));
        assert_eq!(
            found
                .as_ref()
                .map(|(cursor, summary)| (cursor.slot.clone(), &**summary)),
            expected,
            "{marked}"
        );
    }
}

#[test]
fn in_functional_syntax() {
    for (marked, slot, offered) in [
        ("Sub$", Slot::Syntax, "SubClassOf"),
        (
            "SubClassOf(:A $)",
            Slot::Sorted(TermSort::Class),
            "ObjectUnionOf",
        ),
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:$",
            Slot::Sorted(TermSort::ObjectProperty),
            "ObjectInverseOf",
        ),
        (
            "DataPropertyRange(Annotation(rdfs:label \"x\") :p $",
            Slot::Sorted(TermSort::Datatype),
            "DataOneOf",
        ),
        ("Declaration($)", Slot::Syntax, "NamedIndividual"),
    ] {
        let text = format!("Prefix(:=<e:>)\nOntology(\n{marked}\nSubClassOf(:B :C)\n)");
        let (cursor, _) = at(Syntax::Functional, &text).unwrap();
        assert_eq!(cursor.slot, slot, "{marked}");
        assert!(
            cursor
                .proposals
                .iter()
                .any(|proposal| proposal.label == offered),
            "{marked}"
        );
    }
}
