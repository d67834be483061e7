use rdf_lsp_model::Term;
use rdf_lsp_syntax::Document;

use super::*;
use crate::{prepare_rename, rename};

/// The new text of each changed file, or the refusal.
fn renamed(text: &str, name: &str) -> Result<Vec<String>, String> {
    let Fixture {
        snapshot, offset, ..
    } = Fixture::with_prefixes(text);
    let files = rename(&snapshot, offset, name).map_err(|error| error.to_string())?;
    Ok(files
        .iter()
        .map(|it| edited(&snapshot.for_file(it.file).unwrap(), &it.edits))
        .collect())
}

#[test]
fn a_term_keeps_each_spelling_and_strings_are_left_alone() {
    let text = "@base <http://e.test/uni> . :O$0ld :p <#Old>, <http://e.test/uni#Old>, ':Old', :Older, 'x'^^:Old . # :Old";
    let xml = "<Old rdf:about='&uni;Old'><p rdf:resource='#Old'/></Old><A rdf:ID='Old' rdfs:label='#Old'/>";
    let files = renamed(&format!("{text}\n{}", rdf_xml(xml)), "New").unwrap();
    assert_eq!(
        files[0],
        "@base <http://e.test/uni> . :New :p <#New>, <http://e.test/uni#New>, ':Old', :Older, 'x'^^:New . # :Old"
    );
    let xml = "<New rdf:about='&uni;New'><p rdf:resource='#New'/></New><A rdf:ID='New' rdfs:label='#Old'/>";
    assert_eq!(files[1].lines().nth(1), Some(xml));
}

#[test]
fn prefixes_entities_labels_and_variables_are_renamed_in_their_file() {
    let check =
        |text: &str, expected: &str| assert_eq!(renamed(text, "y"), Ok(vec![expected.to_owned()]));
    check(
        "PREFIX x: <urn:x:> $0x:a x:b 'x:c' .\n//- b.ttl\nPREFIX x: <urn:x:>",
        "PREFIX y: <urn:x:> y:a y:b 'x:c' .",
    );
    check("_:$0x :p _:x .\n//- b.ttl\n_:x :p 1 .", "_:y :p _:y .");
    check(
        "//- a.n3\n{ ?$0x :p 1 } => { ?x :q 1 } .\n{ ?x :r 1 } => {} .",
        "{ ?y :p 1 } => { ?y :q 1 } .\n{ ?x :r 1 } => {} .",
    );
    let xml = renamed(&rdf_xml("<A rdf:about='&u$0ni;a'/>"), "y")
        .unwrap()
        .remove(0);
    assert!(
        xml.contains("<!ENTITY y ") && xml.contains("'&y;a'"),
        "{xml}"
    );
    let xml = renamed(&rdf_xml("<o$0wl:Class></owl:Class>"), "y")
        .unwrap()
        .remove(0);
    assert!(
        xml.contains("xmlns:y=") && xml.contains("<y:Class></y:Class>"),
        "{xml}"
    );
}

#[test]
fn illegal_names_collisions_and_foreign_terms_are_refused() {
    let check =
        |text: &str, name: &str, reason: &str| assert_eq!(renamed(text, name), Err(reason.into()));
    check(
        ":$0a :p 1 .",
        "two words",
        "`two words` is not a legal name here",
    );
    check(
        ":$0a :p 1 .\n//- b.ttl\n:b :p 1 .",
        "b",
        "`:b` is in use already, in b.ttl:2; renaming would merge the two",
    );
    check(
        "_:$0a :p _:b .",
        "b",
        "`b` is in use already; renaming would merge the two",
    );
    check(
        ":a $0rdfs:label 'a' .",
        "owl",
        "prefix `owl:` is in use already in this file",
    );
    check(
        ":a rdfs:la$0bel 'a' .",
        "name",
        "`rdfs:label` is defined outside the workspace, by RDFS",
    );
    assert!(
        renamed(&rdf_xml("<A$0b/>"), "1st")
            .unwrap_err()
            .contains("cannot be written")
    );
}

#[test]
fn the_placeholder_is_the_local_name() {
    let Fixture {
        snapshot, offset, ..
    } = Fixture::with_prefixes("<http://e.te$0st/uni#Old> :p 1 .");
    let renamable = prepare_rename(&snapshot, offset).unwrap();
    assert_eq!(
        (
            &*snapshot.document().slice(renamable.span),
            &*renamable.placeholder
        ),
        ("Old", "Old")
    );
}

const NEW_NAMES: [(&str, &str); 3] = [
    ("Né_w", "http://e.test/uni#Né_w"),
    ("n.1", "http://e.test/uni#n.1"),
    ("<http://other.test/v/new>", "http://other.test/v/new"),
];

/// Blank nodes are numbered in the order of reading.
fn graph_of(document: &Document, map: impl Fn(Term) -> Term) -> Vec<String> {
    let mut blanks = Vec::new();
    let mut show = |term: Term| {
        if term.is_blank() && !blanks.contains(&term) {
            blanks.push(term);
        }
        blanks
            .iter()
            .position(|&it| it == term)
            .map_or_else(|| document.terms().show(map(term)), |it| it.to_string())
    };
    document
        .triples()
        .map(|triple| triple.terms().map(&mut show).join(" "))
        .collect()
}

#[test]
fn after_a_rename_the_graph_is_the_old_one_with_that_term_replaced() {
    let mut random = fastrand::Rng::with_seed(8);
    let classes = ["A", "AA", "Ä"];
    let properties = ["p", "pA"];
    let individuals = ["a", "a.b", "p-a"];
    for syntax in Syntax::ALL.repeat(25) {
        let mut turtle = String::from(":p a owl:ObjectProperty . :pA a owl:ObjectProperty .\n");
        for _ in 0..random.usize(3..9) {
            let mut pick = |names: &[&'static str]| names[random.usize(..names.len())];
            let class = pick(&classes);
            let other = pick(&classes);
            let property = pick(&properties);
            let individual = pick(&individuals);
            turtle += &match random.u8(..4) {
                0 => {
                    format!(":{individual} a :{class} ; :{property} :a . :{class} a owl:Class .\n")
                }
                1 => format!(
                    ":{class} a owl:Class ; rdfs:label ':{class}', 'http://e.test/uni#{individual}' .\n"
                ),
                2 => format!(":{property} rdfs:domain :{class} . :{class} a owl:Class .\n"),
                _ => format!(
                    ":{class} a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :{property} ; \
                     owl:someValuesFrom :{other} ] . :{other} a owl:Class .\n"
                ),
            };
        }
        let snapshot = written_in(syntax, &turtle).snapshot;
        let document = snapshot.document();
        let terms = snapshot.terms();
        let locals = classes.iter().chain(&properties).chain(&individuals);
        let places: Vec<_> = locals
            .flat_map(|it| {
                offsets_of(&snapshot, it)
                    .into_iter()
                    .map(move |at| (it, at + 1))
            })
            .collect();
        let (local, offset) = places[random.usize(..places.len())];
        let (name, iri) = NEW_NAMES[random.usize(..NEW_NAMES.len())];
        let files = rename(&snapshot, offset, name)
            .unwrap_or_else(|it| panic!("{it}: {local} in {}", text_of(&snapshot)));
        let text = TextEdit::apply_all(&text_of(&snapshot), &files[0].edits);
        let after = Document::new(terms.clone(), document.options().clone(), &text);
        let old = terms.iri(&format!("http://e.test/uni#{local}"));
        assert_eq!(
            graph_of(&after, |it| it),
            graph_of(document, |it| if it == old { terms.iri(iri) } else { it }),
            "{text}"
        );
        assert!(!after.has_errors(), "{text}");
    }
}
