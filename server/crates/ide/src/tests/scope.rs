//! What a file is reasoned with, and how features tell that from what it only knows of.

use std::collections::BTreeSet;

use rdf_lsp_model::Severity;
use rdf_lsp_model::vocab::owl;

use super::hover::hover;
use super::lints::{check, findings, reported};
use super::*;

/// The other files in scope, by their paths.
fn scope(text: &str) -> Vec<String> {
    let snapshot = Fixture::with_prefixes(text).snapshot;
    let names = Names::new(&snapshot);
    snapshot
        .scope()
        .skip(1)
        .map(|it| names.relative_path(it.file()))
        .collect()
}

fn edition(path: &str, header: &str, body: &str) -> String {
    format!(
        "\n//- {path}\n<http://e.test/uni> a owl:Ontology {header} . :Person a owl:Class . {body}"
    )
}

const IMPORTER: &str = "<urn:main> a owl:Ontology ; owl:imports <http://e.test/uni> .";
const DATA: &str = ":ann a :Person .";

#[test]
fn an_import_means_the_current_version() {
    let version = |path, number| {
        edition(
            path,
            &format!("; owl:versionIRI <http://e.test/uni/{number}>"),
            "",
        )
    };
    let versions = version("z.ttl", "1.9") + &version("far/a.ttl", "1.10");
    assert_eq!(scope(&format!("{IMPORTER}{versions}")), ["far/a.ttl"]);
    let unversioned = edition("src/uni.ttl", "", "");
    assert_eq!(
        scope(&format!("{IMPORTER}{versions}{unversioned}")),
        ["src/uni.ttl"]
    );
    let pinned = IMPORTER.replace("/uni", "/uni/1.9");
    assert_eq!(
        scope(&format!("{pinned}{versions}{unversioned}")),
        ["z.ttl"]
    );
}

#[test]
fn a_choice_that_is_not_evident_is_said() {
    let whole = edition("a.ttl", "", ":Course a owl:Class .");
    check(
        &format!("{IMPORTER}{whole}{}", edition("part.ttl", "", "")),
        &[],
    );
    check(
        &format!(
            "{IMPORTER}{whole}{}",
            edition("b.ttl", "", ":Room a owl:Class .")
        ),
        &[
            "ambiguous-import [<http://e.test/uni>] `http://e.test/uni` is taken from b.ttl, and could also be a.ttl",
        ],
    );
}

#[test]
fn an_import_that_leads_back_is_the_file_itself() {
    let site = "\n//- site.ttl\n<urn:site> a owl:Ontology ; owl:imports <http://e.test/uni> .";
    let patched = "<http://e.test/uni> a owl:Ontology ; owl:imports <urn:site> .";
    assert_eq!(
        scope(&format!(
            "{patched}{site}{}",
            edition("uni.ttl", "", ":A a :B .")
        )),
        ["site.ttl"]
    );
    let as_in_owl_1 = format!("{IMPORTER} <http://e.test/uni> a owl:Ontology .");
    assert_eq!(
        scope(&(as_in_owl_1 + &edition("uni.ttl", "", ""))),
        ["uni.ttl"]
    );
}

#[test]
fn the_file_beside_the_importer_is_used_or_named() {
    let importer =
        "<urn:main> a owl:Ontology ; owl:imports <http://e.test/o/part.ttl> .\n//- part.ttl\n";
    assert_eq!(scope(&format!("{importer}:A a owl:Class .")), ["part.ttl"]);
    let found = reported(&format!("{importer}<urn:other> a owl:Ontology ."));
    assert!(
        found[0].contains("beside this file is `part.ttl`, which calls itself `urn:other`"),
        "{found:?}"
    );
}

#[test]
fn a_vocabulary_is_borrowed_only_where_the_closure_defines_nothing_and_lacks_nothing() {
    let vocabulary = edition("uni.ttl", "", "");
    assert_eq!(scope(&format!("{DATA}{vocabulary}")), ["uni.ttl"]);
    assert_eq!(
        scope(&format!("{DATA} :Dean a owl:Class .{vocabulary}")),
        [""; 0]
    );
    assert_eq!(
        scope(&format!(
            "{DATA} <urn:a> owl:imports <urn:absent> .{vocabulary}"
        )),
        [""; 0]
    );
    let user = "\n//- user.ttl\n<urn:u> a owl:Ontology . :Person a owl:Class . <urn:x:A> a owl:Class . <urn:x:B> a owl:Class .";
    assert_eq!(scope(&format!("{DATA}{user}")), [""; 0]);
}

#[test]
fn among_rivals_nothing_is_borrowed_until_one_is_chosen() {
    let rivals = edition("a/uni.ttl", "", ":Person rdfs:subClassOf :A .")
        + &edition("b/uni.ttl", "", ":Person rdfs:subClassOf :B .");
    assert_eq!(scope(&format!("{DATA}{rivals}")), [""; 0]);
    let found = reported(&format!("{DATA}{rivals}"));
    assert!(
        matches!(&found[..], [only] if only.starts_with("ambiguous-vocabulary [:Person]") && only.contains("b/uni.ttl or a/uni.ttl")),
        "{found:?}"
    );
    let choice = "\n//- rdf-lsp.toml\nimports.'http://e.test/uni#' = 'a/uni.ttl'";
    assert_eq!(scope(&format!("{DATA}{rivals}{choice}")), ["a/uni.ttl"]);
    assert_eq!(
        scope(&format!("//- b/data.ttl\n{DATA}{rivals}")),
        ["uni.ttl"]
    );
}

#[test]
fn a_real_copy_wins_over_the_table_and_a_few_declarations_are_no_copy() {
    let data = "@prefix foaf: <http://xmlns.com/foaf/0.1/> . :ann a foaf:Person .\n//- other.ttl
        <http://xmlns.com/foaf/0.1/Person> a owl:Class .";
    assert_eq!(scope(data), [""; 0]);
    assert_eq!(
        scope(&format!(
            "{data} <http://xmlns.com/foaf/0.1/> a owl:Ontology ."
        )),
        ["other.ttl"]
    );
}

#[test]
fn a_file_of_shapes_alone_is_not_its_own_data() {
    let shapes = ":S sh:targetNode :Lion ; sh:property [ sh:path [ sh:inversePath rdf:type ] ; sh:minCount 1 ] .";
    check(shapes, &[]);
    assert_eq!(reported(&format!("{shapes} :ann a :Person .")).len(), 1);
}

const DISJOINT: &str = "\n//- uni.ttl\n<http://e.test/uni> a owl:Ontology . :Person a owl:Class ; owl:disjointWith :Course .";

#[test]
fn a_contradiction_that_needs_a_borrowed_file_fails_data_and_warns_an_ontology() {
    let verdict = |header: &str| {
        let snapshot =
            Fixture::with_prefixes(&format!("{header} <urn:x> a :Person, :Course .{DISJOINT}"))
                .snapshot;
        let [finding] = &findings(&snapshot)[..] else {
            panic!("{header}")
        };
        (
            finding.severity,
            finding.message.rsplit("; ").next().unwrap().to_owned(),
        )
    };
    assert_eq!(
        verdict(""),
        (Severity::Error, "this follows from uni.ttl".into())
    );
    assert_eq!(
        verdict("<urn:main> a owl:Ontology ."),
        (
            Severity::Warning,
            "this needs uni.ttl, which is not imported".into()
        )
    );
    assert_eq!(verdict(IMPORTER).0, Severity::Error);
}

#[test]
fn the_fix_adds_the_import_in_every_syntax() {
    let source = Fixture::with_prefixes(
        "<urn:main> a owl:Ontology ; rdfs:label 'main' . <urn:x> a :Person, :Course .",
    )
    .snapshot;
    for syntax in Syntax::ALL {
        let project = |text: &str| {
            let vocabulary = DISJOINT.replacen("uni.ttl\n", &format!("uni.ttl\n{PREFIXES}"), 1);
            Fixture::new(&format!(
                "//- main.{}\n{text}{vocabulary}",
                syntax.extension()
            ))
            .snapshot
        };
        // The OWL syntaxes declare all that they use, and so would borrow nothing.
        let snapshot = project(&source.document().write(syntax).unwrap());
        let edit = snapshot
            .document()
            .add_import(snapshot.terms().iri("http://e.test/uni"))
            .unwrap();
        if !syntax.has_axioms() {
            let offered = findings(&snapshot)
                .into_iter()
                .find(|it| it.severity == Severity::Warning)
                .unwrap();
            assert_eq!(
                offered.fixes[0].edits,
                std::slice::from_ref(&edit),
                "{syntax}"
            );
        }
        let text = TextEdit::apply_all(&text_of(&snapshot), &[edit]);
        let fixed = project(&text);
        assert_eq!(fixed.document().findings(), [], "{text}");
        assert_eq!(
            fixed.document().statements_with(owl::IMPORTS).count(),
            1,
            "{text}"
        );
        assert!(findings(&fixed).iter().any(|it| it.is_error()), "{text}");
    }
}

#[test]
fn files_that_an_ontology_does_not_import_never_give_it_an_error() {
    const LINES: [&str; 16] = [
        ":A a owl:Class .",
        ":A rdfs:subClassOf x:B .",
        ":A rdfs:subClassOf x:C .",
        ":A rdfs:subClassOf y:D .",
        ":A owl:disjointWith x:C .",
        ":i a :A .",
        ":i a x:B, y:D .",
        ":i x:p 1, 2 .",
        ":S sh:targetClass y:D ; sh:property [ sh:path x:p ; sh:minCount 3 ] .",
        ":T sh:targetClass :A ; sh:class y:D .",
        "x:B a owl:Class ; owl:disjointWith x:C, y:D .",
        "x:B rdfs:subClassOf y:D .",
        "x:C a owl:Class ; rdfs:subClassOf owl:Nothing .",
        "x:p a owl:FunctionalProperty .",
        "x:B a rdfs:Class, sh:NodeShape ; sh:property [ sh:path x:p ; sh:maxCount 1 ] .",
        "y:D a owl:Class ; owl:disjointWith :A .",
    ];
    const HEADERS: [&str; 5] = [
        "",
        "x: a owl:Ontology .",
        "y: a owl:Ontology .",
        "<urn:main> a owl:Ontology .",
        "<urn:z> a owl:Ontology ; owl:imports <urn:main> .",
    ];
    let prefixes = "@prefix x: <http://e.test/x#> . @prefix y: <http://e.test/y#> .";
    let errors = |text: &str| -> (BTreeSet<_>, bool) {
        let found = findings(&Fixture::with_prefixes(text).snapshot);
        let is_softened = found.iter().any(|it| it.message.contains("not imported"));
        (
            found
                .iter()
                .filter(|it| it.is_error())
                .map(|it| (it.code, it.span))
                .collect(),
            is_softened,
        )
    };
    let mut random = fastrand::Rng::with_seed(15);
    let mut softened = 0;
    for _ in 0..150 {
        let body = random
            .choose_multiple(LINES[..10].iter().copied(), 4)
            .join("\n");
        let alone = format!("{prefixes} <urn:main> a owl:Ontology .\n{body}\n");
        let mut project = alone.clone();
        for index in 0..random.usize(1..4) {
            let header = HEADERS[random.usize(..HEADERS.len())];
            let body = random
                .choose_multiple(LINES[8..].iter().copied(), 3)
                .join("\n");
            project += &format!("//- other{index}.ttl\n{prefixes} {header}\n{body}\n");
        }
        let (with_others, is_softened) = errors(&project);
        assert!(with_others.is_subset(&errors(&alone).0), "{project}");
        softened += usize::from(is_softened);
    }
    assert!(
        softened >= 20,
        "only {softened} projects had a finding that needs a borrowed file"
    );
}

const DESCRIBED: &str = "\n//- lib/uni.ttl
    <http://e.test/uni> a owl:Ontology . :C_00001 a owl:Class ; rdfs:label 'lecturer' ; rdfs:comment 'Teaches.' .";
const OWN: &str = "<urn:main> a owl:Ontology . :Dean a owl:Class .";

#[test]
fn hover_describes_a_name_that_is_not_imported_and_says_so() {
    for own in [OWN, ""] {
        let text = hover(&format!("{own} :ann a :C_000$001 .{DESCRIBED}"));
        assert!(text.starts_with("**lecturer** · class"), "{text}");
        assert!(
            text.contains("Teaches.\n\nFrom lib/uni.ttl, which is not imported."),
            "{text}"
        );
    }
    assert!(!hover(&format!("{IMPORTER} :ann a :C_000$001 .{DESCRIBED}")).contains("not imported"));
}

#[test]
fn hover_on_the_ontology_shows_its_scope() {
    let text = hover(&format!(
        "<urn:ma$0in> a owl:Ontology ; owl:imports <urn:a> ; <http://purl.org/dc/terms/creator> :ann . :ann a :C_00001 .
         //- a.ttl\n<urn:a> a owl:Ontology ; owl:imports <urn:b>, <urn:absent> .
         //- b.ttl\n<urn:b> a owl:Ontology .{DESCRIBED}"
    ));
    for line in [
        "- In scope, imported: a.ttl, b.ttl (through a.ttl)",
        "- In scope, borrowed: lib/uni.ttl (for `http://e.test/uni#`), Dublin Core Terms (built in)",
        "- Missing: `<urn:absent>`",
    ] {
        assert!(text.lines().any(|it| it == line), "{text}");
    }
}

#[test]
fn completion_offers_a_name_that_is_not_imported_with_its_import() {
    for typed in [":C_0", ":lect"] {
        let Fixture {
            snapshot, offset, ..
        } = Fixture::with_prefixes(&format!("{OWN}\n:ann a {typed}$0 .{DESCRIBED}"));
        let completions = crate::complete(&snapshot, offset).unwrap();
        let item = completions
            .items
            .iter()
            .find(|it| it.text == ":C_00001")
            .unwrap();
        assert_eq!(item.detail, "lecturer · class · uni.ttl, not imported");
        assert_eq!(item.documentation.as_deref(), Some("Teaches."));
        let text = edited(&snapshot, &item.extra_edits);
        assert!(
            text.contains("owl:imports <http://e.test/uni> . :Dean"),
            "{text}"
        );
    }
}
