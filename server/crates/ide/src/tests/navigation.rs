use rdf_lsp_model::Span;

use super::*;
use crate::{FoldKind, Kind, SemanticKind, Symbol};

const PROJECT: &str = "//- schema.ttl
    <http://e.test/uni> a owl:Ontology .
    :teaches rdfs:range :Course ; rdfs:label 'gives lessons in' .
    :Course a owl:Class .
    :Seminar rdfs:subClassOf :Course .
    //- other.nt
    <http://e.test/uni#Lab> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://e.test/uni#Course> .";

fn fixture(text: &str) -> Fixture {
    Fixture::with_prefixes(&format!("{text}\n{PROJECT}"))
}

#[track_caller]
fn check(feature: fn(&Snapshot, u32) -> Vec<FileSpan>, text: &str, expected: &[&str]) {
    let fixture = fixture(text);
    assert_eq!(
        shown(
            &fixture.snapshot,
            feature(&fixture.snapshot, fixture.offset)
        ),
        expected
    );
}

fn names(symbols: Vec<Symbol>) -> Vec<String> {
    symbols.into_iter().map(|symbol| symbol.name).collect()
}

#[test]
fn definition_of_each_kind_of_name() {
    check(
        crate::definition,
        ":logic a :Cou$0rse . :Course rdfs:label 'course' .",
        &["schema.ttl:4 :Course"],
    );
    check(
        crate::definition,
        ":a :p _:$0b .\n_:b :p 1 .",
        &["main.ttl:3 _:b"],
    );
    check(
        crate::definition,
        "@prefix x: <urn:a> .\n@prefix x: <urn:b> .\n$0x:a :p 1 .",
        &["main.ttl:3 x"],
    );
    check(
        crate::definition,
        "<urn:a> owl:imports <http://e.test/u$0ni> .",
        &["schema.ttl:2 <http://e.test/uni>"],
    );
    check(
        crate::definition,
        &rdf_xml("<A rdf:about='&u$0ni;a'/>"),
        &["main.rdf:1 uni"],
    );
    check(
        crate::definition,
        &rdf_xml("<Cou$0rse/>"),
        &["schema.ttl:4 :Course"],
    );
}

#[test]
fn a_built_in_term_is_defined_in_a_read_only_file() {
    let fixture = fixture(":a rdfs:lab$0el 'a' .");
    let place = crate::definition(&fixture.snapshot, fixture.offset)[0];
    let path = fixture.snapshot.path_of(place.file).unwrap();
    assert_eq!(
        &std::fs::read_to_string(path).unwrap()[place.span.range()],
        "rdfs:label"
    );
    assert!(path.metadata().unwrap().permissions().readonly());
}

#[test]
fn every_mention_in_every_syntax_leads_to_the_declaration() {
    let turtle = ":Dean rdfs:subClassOf :Person .\n:Person a owl:Class .\n:Dean a owl:Class .\n:ann a :Person .";
    for syntax in Syntax::ALL {
        let snapshot = written_in(syntax, turtle).snapshot;
        let document = snapshot.document();
        let places: Vec<_> = offsets_of(&snapshot, "Person")
            .iter()
            .map(|&at| crate::definition(&snapshot, at))
            .collect();
        assert!(
            places.len() >= 3 && places.iter().all(|it| it.len() == 1 && *it == places[0]),
            "{syntax}: {places:?}"
        );
        let line = document.slice(document.line_span(document.line_of(places[0][0].span.start)));
        assert!(
            line.contains("Class") && line.contains("Person") && !line.contains("Dean"),
            "{syntax}: {line}"
        );
    }
}

#[test]
fn type_definition_and_implementations_use_inference() {
    check(
        crate::type_definition,
        ":ann :teaches :lo$0gic .",
        &["schema.ttl:4 :Course"],
    );
    let below = [
        "other.nt:1 <http://e.test/uni#Lab>",
        "schema.ttl:5 :Seminar",
        "main.ttl:2 :logic",
    ];
    check(
        crate::implementations,
        ":ann :teaches :logic ; :likes :Cou$0rse .",
        &below,
    );
}

#[test]
fn references_cross_files_and_syntaxes_and_highlights_stay() {
    let text = ":logic a :Cou$0rse ; :note ':Course' .";
    let uses = [
        "main.ttl:2 :Course",
        "schema.ttl:3 :Course",
        "schema.ttl:5 :Course",
        "other.nt:1 <http://e.test/uni#Course>",
    ];
    check(
        |snapshot, offset| crate::references(snapshot, offset, false),
        text,
        &uses,
    );
    let Fixture {
        snapshot, offset, ..
    } = fixture(":a :p :$0b . :b a :C .");
    assert_eq!(
        Vec::from_iter(
            crate::highlights(&snapshot, offset)
                .iter()
                .map(|it| it.is_definition)
        ),
        [false, true]
    );
}

#[test]
fn symbols_are_found_by_name_and_by_label() {
    let fixture =
        fixture(":ann :teaches :logic . :C_00001 a owl:Class ; rdfs:label 'cat' . :ann :age 3 .");
    assert_eq!(
        names(crate::document_symbols(&fixture.snapshot)),
        [":ann", ":C_00001 (cat)"]
    );
    assert_eq!(
        names(crate::workspace_symbols(&fixture.snapshot, "semi")),
        [":Seminar"]
    );
    assert_eq!(
        names(crate::workspace_symbols(&fixture.snapshot, "lessons")),
        [":teaches (gives lessons in)"]
    );
}

#[test]
fn the_hierarchy_has_inferred_links() {
    let fixture = fixture(
        ":Ta$0ught owl:equivalentClass [ owl:intersectionOf ( :Course :Open ) ] . :Mooc rdfs:subClassOf :Seminar, :Open .
         <urn:main> owl:imports <http://e.test/uni> .",
    );
    let item = crate::prepare_hierarchy(&fixture.snapshot, fixture.offset).unwrap();
    assert_eq!(
        names(crate::supertypes(&fixture.snapshot, &item.iri)),
        [":Course", ":Open"]
    );
    assert_eq!(
        names(crate::subtypes(&fixture.snapshot, &item.iri)),
        [":Mooc"]
    );
}

#[test]
fn only_resolved_imports_are_links() {
    let fixture = fixture("<urn:a> owl:imports <http://e.test/uni>, <urn:missing> .");
    assert_eq!(
        Vec::from_iter(crate::links(&fixture.snapshot).iter().map(|it| it.file)),
        [fixture.file("schema.ttl")]
    );
}

#[test]
fn folds_and_selections_follow_the_nesting() {
    let Fixture {
        snapshot, offset, ..
    } = fixture("PREFIX x: <urn:x>\n\n# One\n# two\n:a\n :p [\n  :q :$0b\n ] .");
    let folds: Vec<_> = crate::folds(&snapshot)
        .iter()
        .map(|it| (it.first_line, it.last_line, it.kind))
        .collect();
    assert_eq!(
        folds,
        [
            (0, 1, FoldKind::Prefixes),
            (3, 4, FoldKind::Comment),
            (5, 8, FoldKind::Region),
            (6, 8, FoldKind::Region)
        ]
    );
    let spans = crate::selection_ranges(&snapshot, offset);
    let texts: Vec<_> = spans
        .iter()
        .map(|&span| snapshot.document().slice(span))
        .collect();
    assert!(
        texts[0] == ":b" && texts.iter().any(|text| text == "[\n  :q :b\n ]"),
        "{texts:?}"
    );
    assert!(spans.is_sorted_by(|inner, outer| outer.contains(*inner)));
}

#[test]
fn tokens_colour_a_name_by_what_it_is() {
    let Fixture {
        snapshot, offset, ..
    } = fixture("$0:ann :teaches :Course, '''a\nb''' . # c");
    let tokens = crate::semantic_tokens(&snapshot, Span::new(offset, snapshot.document().len()));
    let found: Vec<_> = tokens
        .iter()
        .map(|it| (snapshot.document().slice(it.span).into_owned(), it.kind))
        .collect();
    let term = SemanticKind::Term;
    let expected = [
        ("ann", term(Kind::Individual)),
        ("teaches", term(Kind::Property)),
        ("Course", term(Kind::Class)),
        ("'''a", SemanticKind::String),
        ("b'''", SemanticKind::String),
        ("# c", SemanticKind::Comment),
    ];
    assert_eq!(found, expected.map(|(text, kind)| (text.to_owned(), kind)));
}

#[test]
fn no_feature_fails_anywhere_in_a_file_that_is_being_typed() {
    let mut random = fastrand::Rng::with_seed(7);
    for syntax in Syntax::ALL {
        let path = format!(
            "{}/../../../tests/samples/library.{}",
            env!("CARGO_MANIFEST_DIR"),
            syntax.extension()
        );
        let sample: Vec<char> = std::fs::read_to_string(path).unwrap().chars().collect();
        for _ in 0..25 {
            let cut = random.usize(..sample.len());
            let rest = &sample[sample
                .len()
                .min(cut + [0, 1, 5, 40, 9999][random.usize(..5)])..];
            let [before, after] = [&sample[..cut], rest].map(String::from_iter);
            let fixture = Fixture::new(&format!(
                "//- main.{}\n{before}$0{after}",
                syntax.extension()
            ));
            let snapshot = &fixture.snapshot;
            let offset = fixture.offset;
            let document = fixture.snapshot.document();
            let mut spans: Vec<Span> = crate::selection_ranges(snapshot, offset);
            spans.extend(crate::hover(snapshot, offset).map(|it| it.span));
            spans.extend(crate::complete(snapshot, offset).map(|it| it.span));
            spans.extend(crate::prepare_rename(snapshot, offset).map(|it| it.span));
            spans.extend(
                crate::references(snapshot, offset, true)
                    .iter()
                    .map(|it| it.span),
            );
            spans.extend(crate::document_symbols(snapshot).iter().map(|it| it.extent));
            spans.extend(
                crate::semantic_tokens(snapshot, document.whole())
                    .iter()
                    .map(|it| it.span),
            );
            let here = Span::empty(offset);
            for action in crate::code_actions(snapshot, here, &crate::diagnostics::all(snapshot)) {
                if let crate::Effect::Edit(edits) = action.effect {
                    spans.extend(edits.iter().map(|edit| edit.span));
                }
            }
            spans.extend(
                crate::rename(snapshot, offset, "renamed")
                    .iter()
                    .flatten()
                    .flat_map(|it| &it.edits)
                    .map(|it| it.span),
            );
            assert!(
                crate::folds(snapshot)
                    .iter()
                    .all(|fold| fold.last_line <= document.line_of(document.len()))
            );
            assert!(
                spans.iter().all(|&span| document.clamp(span) == span),
                "{before}$0{after}"
            );
        }
    }
}
