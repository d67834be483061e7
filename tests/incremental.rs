//! After any edits, an open file's triples, spans, diagnostics and closure are those of a fresh open.

use std::cell::RefCell;

use fastrand::Rng;
use rayon::prelude::*;
use rdf_lsp_fuzz::{BlankNames, assert_same_lines, describe, random_edit, sample};
use rdf_lsp_ide::diagnostics;
use rdf_lsp_model::{FileId, Span, TextEdit};
use rdf_lsp_project::{Location, Settings, Workspace};
use rdf_lsp_syntax::Syntax;
use serde_json::json;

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
    Syntax::ALL.into_par_iter().for_each(|syntax| {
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
    (0..20)
        .into_par_iter()
        .for_each(|seed| edit_and_compare(Syntax::Turtle, "owl", text.clone(), seed));
}

#[test]
fn with_shapes() {
    let text = include_str!("../docs/examples/shapes.ttl");
    (0..20)
        .into_par_iter()
        .for_each(|seed| edit_and_compare(Syntax::Turtle, "rdfs", text.into(), seed));
}

#[test]
fn with_rules() {
    let text = include_str!("../docs/examples/rules.n3");
    (0..20)
        .into_par_iter()
        .for_each(|seed| edit_and_compare(Syntax::N3, "owl", text.into(), seed));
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
