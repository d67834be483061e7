//! After any edits, an open file's triples, spans, diagnostics and closure are those of a fresh open.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Mutex, mpsc};

use fastrand::Rng;
use rdf_lsp_fuzz::{BlankNames, assert_same_lines, describe, random_edit, sample};
use rdf_lsp_ide::VerdictKind::{Classified, Inconsistent, Working};
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{FileId, Span, TextEdit};
use rdf_lsp_project::{Event, Location, Settings, Workspace};
use rdf_lsp_syntax::Syntax;
use rdf_lsp_test_support::random_owl::RandomOwl;
use serde_json::json;

const PREFIXES: &str = "@prefix : <http://e.test/> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .";

struct Editor {
    workspace: Workspace,
    file: FileId,
    memory: RefCell<diagnostics::Memory>,
}

impl Editor {
    fn open(syntax: Syntax, reasoning: &str, text: &str) -> Self {
        let settings = Settings {
            overrides: json!({ "reasoning": reasoning }),
            ..Settings::default()
        };
        let workspace = Workspace::new(settings, |_| {});
        let file = workspace.open(Location::Buffer, Some(syntax.extension()), 1, text);
        Self {
            workspace,
            file,
            memory: RefCell::default(),
        }
    }

    fn apply(&self, edit: &TextEdit) {
        self.workspace.edit(self.file, 2, |document| {
            document.edit(edit.span, &edit.text)
        });
    }

    fn state(&self) -> Vec<String> {
        self.workspace.wait();
        let snapshot = self.workspace.snapshot(self.file).unwrap();
        assert!(snapshot.is_current());
        let mut names = BlankNames::new(snapshot.terms());
        // Blank nodes are numbered in the order of the text, not in that of the closure.
        snapshot
            .document()
            .mentions()
            .for_each(|mention| _ = names.show(mention.term));
        let triples = snapshot.closure().matching(None, None, None);
        let mut closure: Vec<String> = triples
            .map(|it| it.terms().map(|term| names.show(term)).join(" "))
            .collect();
        closure.sort();
        let findings = diagnostics::all_with(&snapshot, &mut self.memory.borrow_mut())
            .into_iter()
            .map(|finding| format!("{finding:?}"));
        describe(snapshot.document())
            .into_iter()
            .chain(closure)
            .chain(findings)
            .collect()
    }
}

impl Editor {
    /// The verdict, and unless that is "inconsistent", the hierarchies and types of the names. Which of several
    /// explanations a finding has may depend on the edits, since it keeps the one that it had.
    fn classification(&self) -> BTreeSet<String> {
        self.workspace.wait();
        let snapshot = self.workspace.snapshot(self.file).unwrap();
        let verdict = rdf_lsp_ide::verdict(&snapshot);
        let mut lines = BTreeSet::from([format!("{:?}", verdict.kind)]);
        if verdict.kind == Inconsistent {
            return lines;
        }
        for predicate in [
            rdfs::SUB_CLASS_OF,
            rdfs::SUB_PROPERTY_OF,
            rdf::TYPE,
            owl::SAME_AS,
        ] {
            for triple in snapshot.closure().matching(None, Some(predicate), None) {
                let names = triple.terms().map(|term| snapshot.terms().as_iri(term));
                // An empty class is under every other, and which of those are listed is left open.
                let is_vacuous = triple.object != owl::NOTHING
                    && snapshot.closure().is_unsatisfiable(triple.subject);
                if !names.contains(&None) && !is_vacuous {
                    lines.insert(format!("{names:?}"));
                }
            }
        }
        lines
    }
}

/// Not on rayon's threads, which the worker needs while a test waits for it.
fn on_threads<T: Send>(
    cases: impl IntoIterator<Item = T, IntoIter: Send>,
    test: impl Fn(T) + Sync,
) {
    let cases = Mutex::new(cases.into_iter());
    let next = || cases.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(&test));
        }
    });
}

fn edit_and_compare(syntax: Syntax, reasoning: &str, mut text: String, seed: u64) {
    let editor = Editor::open(syntax, reasoning, &text);
    let mut rng = Rng::with_seed(seed);
    let mut undo = Vec::new();
    for _ in 0..6 {
        // A burst meets the worker at work.
        for _ in 0..rng.usize(1..4) {
            let edit = undo.pop_if(|_| rng.u8(..3) == 0).unwrap_or_else(|| {
                let edit = random_edit(&mut rng, &text);
                let typed = Span::new(edit.span.start, edit.span.start + edit.text.len() as u32);
                undo.push(TextEdit::replace(typed, &text[edit.span.range()]));
                edit
            });
            editor.apply(&edit);
            text.replace_range(edit.span.range(), &edit.text);
        }
        assert_same_lines(
            &editor.state(),
            &Editor::open(syntax, reasoning, &text).state(),
            &text,
        );
    }
}

#[test]
fn in_each_syntax() {
    on_threads(Syntax::ALL, |syntax| {
        (0..6).for_each(|seed| {
            edit_and_compare(
                syntax,
                ["owl", "rdfs"][seed % 2],
                sample(syntax),
                seed as u64,
            )
        });
    });
}

#[test]
fn with_a_contradiction_that_comes_and_goes() {
    let text = [
        include_str!("../docs/examples/university.ttl"),
        ":bob a :Person .\n:ann :teaches :bob .\n",
    ]
    .concat();
    on_threads(0..20, |seed| {
        edit_and_compare(Syntax::Turtle, "owl", text.clone(), seed)
    });
}

#[test]
fn with_shapes() {
    let text = include_str!("../docs/examples/shapes.ttl");
    on_threads(0..20, |seed| {
        edit_and_compare(Syntax::Turtle, "rdfs", text.into(), seed)
    });
}

#[test]
fn with_rules() {
    let text = include_str!("../docs/examples/rules.n3");
    on_threads(0..20, |seed| {
        edit_and_compare(Syntax::N3, "owl", text.into(), seed)
    });
}

#[test]
fn with_axioms_of_owl_dl_that_come_and_go() {
    let seeds = std::env::var("RDF_LSP_SEEDS").map_or(20, |it| it.parse().unwrap());
    on_threads(0..seeds, |seed| {
        let mut random = RandomOwl::new(seed, 12);
        let mut lines = vec![format!("{PREFIXES}\n")];
        let declarations = random.declarations();
        lines.extend(
            declarations
                .split_inclusive(" .")
                .map(|it| format!("{it}\n")),
        );
        lines.extend((0..10).map(|_| random.axiom() + "\n"));
        if seed % 4 == 0 {
            lines.push(random.facts(150) + "\n");
        }
        let editor = Editor::open(Syntax::Turtle, "owl", &lines.concat());
        for _ in 0..8 {
            for _ in 0..random.rng.usize(1..3) {
                let place = random.rng.usize(1..lines.len());
                let start = lines[..place].concat().len() as u32;
                let edit = if random.rng.bool() {
                    let length = lines.remove(place).len() as u32;
                    TextEdit::replace(Span::new(start, start + length), "")
                } else {
                    lines.insert(place, random.axiom() + "\n");
                    TextEdit::replace(Span::new(start, start), &lines[place])
                };
                editor.apply(&edit);
            }
            let text = lines.concat();
            let fresh = Editor::open(Syntax::Turtle, "owl", &text);
            let [edited, fresh] = [&editor, &fresh].map(Editor::classification);
            let differences: Vec<_> = edited.symmetric_difference(&fresh).collect();
            assert!(
                differences.is_empty(),
                "seed {seed}: {differences:#?} in\n{text}"
            );
        }
    });
}

#[test]
fn leaving_plain_facts_to_saturation_loses_nothing() {
    // It may hold of any individual, so that the tableau is given all facts.
    let on_all = ":Z owl:equivalentClass [ a owl:Restriction ; owl:onProperty :z ; owl:allValuesFrom :Z2 ] .";
    let idle =
        ":Z rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :z ; owl:allValuesFrom :Z2 ] .";
    let seeds = std::env::var("RDF_LSP_SEEDS").map_or(60, |it| it.parse().unwrap());
    on_threads(0..seeds, |seed| {
        let mut random = RandomOwl::new(seed, 12);
        let axioms: Vec<String> = (0..6).map(|_| random.axiom()).collect();
        let text = [
            PREFIXES,
            &random.declarations(),
            &axioms.join("\n"),
            &random.facts(120),
        ]
        .join("\n");
        let [all, some] = [on_all, idle].map(|more| {
            let mut lines =
                Editor::open(Syntax::Turtle, "owl", &format!("{text}\n{more}")).classification();
            lines.retain(|it| !it.contains("e.test/Z"));
            lines
        });
        let differences: Vec<_> = all.symmetric_difference(&some).collect();
        assert!(
            differences.is_empty(),
            "seed {seed}: {differences:#?} in\n{text}"
        );
    });
}

#[test]
fn the_conclusions_of_the_tableau_come_and_go_with_their_premises() {
    let text = "@prefix : <http://e.test/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :Ink owl:equivalentClass [ a owl:Class ; owl:oneOf ( :black :white ) ] . :ink a owl:ObjectProperty .
        :Flag owl:equivalentClass [ a owl:Restriction ; owl:onProperty :ink ; owl:onClass :Ink ;
            owl:minQualifiedCardinality 3 ] .";
    let place = text.rfind('3').unwrap() as u32;
    let editor = Editor::open(Syntax::Turtle, "owl", text);
    editor.state();
    for (count, is_empty) in [("2", false), ("4", true), ("1", false), ("3", true)] {
        editor.apply(&TextEdit {
            span: Span::new(place, place + 1),
            text: count.into(),
        });
        let state = editor.state();
        assert_eq!(
            state.iter().any(|it| it.contains("can have no members")),
            is_empty
        );
        let fresh = Editor::open(
            Syntax::Turtle,
            "owl",
            &text.replace(" 3 ", &format!(" {count} ")),
        );
        assert_eq!(state, fresh.state());
    }
}

#[test]
fn a_new_contradiction_is_never_called_one_of_the_rdf_based_rules_alone() {
    let text = format!(
        "{PREFIXES} :o a owl:Ontology . :A a owl:Class ; owl:disjointWith :B . :B a owl:Class . :x a :A .
        :C a owl:Class ; rdfs:subClassOf [ a owl:Class ; owl:unionOf ( :A :B ) ] ."
    );
    let editor = Editor::open(Syntax::Turtle, "owl", &text);
    editor.workspace.wait();
    let before = editor.workspace.snapshot(editor.file).unwrap();
    let end = text.len() as u32;
    editor.apply(&TextEdit::replace(Span::new(end, end), " :x a :B ."));
    editor.workspace.wait();
    let after = editor.workspace.snapshot(editor.file).unwrap();
    // The earlier verdict is all that is known while the tableau works.
    let earlier = before.analysis().unwrap().completeness();
    assert!(!earlier.denies(&after.closure().contradictions()[0]));
}

#[test]
fn the_conclusions_of_the_tableau_stay_while_it_works() {
    let text = format!(
        "{PREFIXES} :A rdfs:subClassOf [ owl:complementOf [ owl:complementOf :B ] ] .\n:C rdfs:subClassOf :D ."
    );
    let (analysed, analyses) = mpsc::channel();
    let (resume, resumptions) = mpsc::channel();
    let resumptions = Mutex::new(resumptions);
    // The worker stands still after each analysis until it has been looked at.
    let workspace = Workspace::new(Settings::default(), move |event| {
        if matches!(event, Event::Analysed(_)) && analysed.send(()).is_ok() {
            _ = resumptions.lock().unwrap().recv();
        }
    });
    let file = workspace.open(Location::Buffer, Some("ttl"), 1, &text);
    let next = || {
        analyses.recv().unwrap();
        let snapshot = workspace.snapshot(file).unwrap();
        resume.send(()).unwrap();
        let [a, b] = ["A", "B"].map(|it| snapshot.terms().iri(&format!("http://e.test/{it}")));
        (
            rdf_lsp_ide::verdict(&snapshot).kind,
            snapshot.closure().is_subclass(a, b),
        )
    };
    assert_eq!([next(), next()], [(Working, false), (Classified, true)]);

    let replace = |old: &str, new: &str| {
        let start = text.find(old).unwrap() as u32;
        let span = Span::new(start, start + old.len() as u32);
        workspace.edit(file, 2, |document| document.edit(span, new));
    };
    replace(":D", ":E");
    assert_eq!([next(), next()], [(Working, true), (Classified, true)]);
    replace(":B", ":F");
    assert_eq!([next(), next()], [(Working, false), (Classified, false)]);
}
