//! Functional syntax and OWL/XML through the binary.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;
use rdf_lsp_owl::Constructor;
use rdf_lsp_test_support::oracle::PREFIXES;
use rdf_lsp_test_support::{Client, Folder, files_under, run_in, shared, uri_of};
use serde_json::json;

const CONSTRUCTORS: &str = include_str!("samples/constructors.ofn");

fn convert(path: &Path, syntax: &str) -> String {
    let output = run_in(
        Path::new("."),
        &["convert", path.to_str().unwrap(), "--to", syntax],
    );
    assert_eq!(
        output.code,
        0,
        "{} to {syntax}: {}",
        path.display(),
        output.stderr
    );
    output.stdout
}

/// The lines of functional syntax that hold axioms and annotations.
fn axioms(text: &str) -> BTreeSet<String> {
    let is_frame = |line: &&str| {
        line.is_empty()
            || ["Prefix(", "Ontology(", "<", "#"]
                .iter()
                .any(|it| line.starts_with(it))
    };
    text.lines()
        .filter(|line| !is_frame(line))
        .map(|line| line.replace("_:someone", "_:genid1"))
        .collect()
}

fn assert_same_axioms(found: &str, expected: &str) {
    let found = axioms(found);
    let expected = axioms(expected);
    assert_eq!(
        found
            .symmetric_difference(&expected)
            .take(6)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn every_constructor_comes_back_from_every_syntax() {
    for constructor in Constructor::ALL {
        assert!(
            CONSTRUCTORS.contains(&format!("{}(", constructor.name())),
            "{constructor:?}"
        );
    }
    let folder = Folder::with(&[("source.ofn", CONSTRUCTORS)]);
    for syntax in ["ofn", "owx", "turtle", "rdfxml"] {
        folder.write("written.owl", convert(&folder.path("source.ofn"), syntax));
        assert_same_axioms(&convert(&folder.path("written.owl"), "ofn"), CONSTRUCTORS);
    }
}

#[test]
fn undeclared_names_keep_the_kinds_that_their_use_gives_them() {
    let undeclared: String = CONSTRUCTORS
        .split_inclusive('\n')
        .filter(|it| !it.starts_with("Declaration"))
        .collect();
    let folder = Folder::with(&[("source.ofn", &undeclared)]);
    folder.write("written.owx", convert(&folder.path("source.ofn"), "owx"));
    assert_same_axioms(&convert(&folder.path("written.owx"), "ofn"), &undeclared);
}

#[test]
fn imported_names_keep_the_kinds_that_the_import_declares() {
    let importer =
        format!("{PREFIXES}<e:a> a owl:Ontology ; owl:imports <e:b> . :p rdfs:domain :A .");
    let imported = format!("{PREFIXES}<e:b> a owl:Ontology . :p a owl:DatatypeProperty .");
    let folder = Folder::with(&[
        ("a.ttl", &importer),
        ("b.ttl", &imported),
        ("rdf-lsp.toml", ""),
    ]);
    let written = convert(&folder.path("a.ttl"), "ofn");
    assert!(
        written.contains("DataPropertyDomain(:p :A)") && !written.contains("Declaration"),
        "{written}"
    );
}

#[test]
fn published_ontologies_keep_their_axioms() {
    let Some(corpus) = shared("corpus") else {
        return;
    };
    [
        "pizza/pizza.owl",
        "gist/gistCore.ttl",
        "ro/ro.owl",
        "ro/edit/ro-edit.owl",
    ]
    .par_iter()
    .for_each(|name| {
        let source = corpus.join(name);
        let folder = Folder::with(&[]);
        let expected = convert(&source, "ofn");
        assert!(axioms(&expected).len() > 900, "{name}");
        folder.write("a.ofn", &expected);
        folder.write("a.owx", convert(&source, "owx"));
        for written in ["a.ofn", "a.owx"] {
            assert_same_axioms(&convert(&folder.path(written), "ofn"), &expected);
        }
    });
}

#[test]
fn each_premise_gets_the_verdict_of_its_rdf() {
    let Some(suite) = shared("suites/owl2") else {
        return;
    };
    let mut premises = files_under(&suite, &["ofn"]);
    premises.retain(|path| path.ends_with("premise.ofn"));
    let errors = |path: &Path| -> BTreeSet<String> {
        let name = path.file_name().unwrap().to_str().unwrap();
        let alone = Folder::with(&[(name, &std::fs::read_to_string(path).unwrap())]);
        let findings = alone.run(&["check", name, "--format", "json"]).findings();
        findings
            .iter()
            .filter(|it| it["severity"] == "error")
            .map(|it| it["code"].as_str().unwrap().into())
            .collect()
    };
    let failure = |path: &std::path::PathBuf| {
        let found = errors(path);
        let twin = path.with_extension("rdf");
        let is_read = found
            .iter()
            .all(|code| matches!(&**code, "inconsistency" | "unsatisfiable-class"));
        // Its RDF has a list that does not end in `rdf:nil`.
        let has_twin = twin.exists() && !twin.ends_with("New-Feature-Rational-002/premise.rdf");
        (!is_read || has_twin && found != errors(&twin))
            .then(|| format!("{}: {found:?}", path.display()))
    };
    assert!(!premises.is_empty());
    assert_eq!(
        premises.par_iter().filter_map(failure).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn the_source_of_ro_opens_clean_and_is_renamed_throughout() {
    let Some(source) = shared("corpus/ro/edit") else {
        return;
    };
    // A file that cannot be written is not renamed in.
    let folder = Folder::with(&[]);
    for file in files_under(&source, &["owl", "xml"]) {
        folder.write(
            file.strip_prefix(&source).unwrap().to_str().unwrap(),
            std::fs::read(&file).unwrap(),
        );
    }
    let root = folder.root().to_owned();
    let path = root.join("ro-edit.owl");
    let mut client = Client::start(&root);
    let text = std::fs::read_to_string(&path).unwrap();
    let uri = client.open_text(&uri_of(&path), &text);
    let found = client.settle(&uri);
    let faults: Vec<_> = found
        .iter()
        .filter(|it| it["severity"] == 1 || it["code"] == "unresolved-import")
        .collect();
    assert!(faults.is_empty(), "{faults:?}");

    let offset = text.find("obo:BFO_0000050 obo:").unwrap() + 6;
    let hover = client.ask("hover", &uri, offset).to_string();
    assert!(
        hover.contains("part of") && hover.contains("holds between a part and its whole"),
        "{hover}"
    );

    let mut params = client.at(&uri, offset);
    params["newName"] = json!("BFO_9999999");
    let edits = client.request("textDocument/rename", params).to_string();
    for file in files_under(&root, &["owl"]) {
        let uses_it = std::fs::read_to_string(&file)
            .unwrap()
            .contains("BFO_0000050");
        assert_eq!(
            edits.contains(&uri_of(&file)),
            uses_it,
            "{}",
            file.display()
        );
    }
}

#[test]
fn triples_of_no_axiom_are_listed() {
    let turtle = "<e:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> [ <http://www.w3.org/2002/07/owl#onProperty> <e:lonely> ] .";
    for syntax in ["ofn", "owx"] {
        let output = Folder::with(&[("a.ttl", turtle)]).run(&["convert", "a.ttl", "--to", syntax]);
        assert!(
            output.code == 1 && output.stdout.is_empty() && output.stderr.contains("e:lonely"),
            "{output:?}"
        );
    }
}

#[test]
fn the_abstract_syntax_of_owl_1_is_named_with_its_successor() {
    let text = "Namespace(ex = <http://e.test/>)\nOntology(\n  Class(ex:A partial ex:B)\n  Class(ex:C complete ex:A)\n)\n";
    for (name, text) in [
        ("a.owl", text),
        ("a.ofn", text),
        ("b.ofn", text.split_once('\n').unwrap().1),
    ] {
        let findings = Folder::with(&[(name, text)])
            .run(&["check", name, "--format", "json"])
            .findings();
        let [finding] = &findings[..] else {
            panic!("{findings:?}")
        };
        let message = finding["message"].as_str().unwrap();
        assert_eq!(finding["code"], "unsupported-syntax");
        assert!(
            message.contains("abstract syntax") && message.contains("functional"),
            "{message}"
        );
    }
}

#[test]
fn a_rule_with_a_name_converts_with_its_annotations() {
    let turtle = "@prefix : <http://e.test/> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .
        :x a swrl:Variable .
        :Rule a swrl:Imp ; <http://www.w3.org/2000/01/rdf-schema#comment> 'old' ; :isEnabled true ;
            swrl:body ( :atom ) ; swrl:head ( [ a swrl:ClassAtom ; swrl:classPredicate :Q ; swrl:argument1 :x ] ) .
        :atom a swrl:ClassAtom ; swrl:classPredicate :P ; swrl:argument1 :x .";
    let folder = rdf_lsp_test_support::Folder::with(&[("a.ttl", turtle)]);
    let as_xml = folder.run(&["convert", "a.ttl", "--to", "owx"]);
    assert!(
        as_xml.code == 0
            && as_xml
                .stderr
                .contains("<http://e.test/Rule> is written without"),
        "{as_xml:?}"
    );
    folder.write("b.owx", as_xml.stdout);
    for source in ["a.ttl", "b.owx"] {
        let output = folder.run(&["convert", source, "--to", "ofn"]);
        let words: String = output.stdout.split_whitespace().collect();
        let rule = "DLSafeRule(Annotation(:isEnabled\"true\"^^xsd:boolean)Annotation(rdfs:comment\"old\")\
                    Body(ClassAtom(:PVariable(:x)))Head(ClassAtom(:QVariable(:x))))";
        assert!(
            words.contains(rule) && !words.contains(":Rule"),
            "{output:?}"
        );
    }
}
