//! A document as lines of text that do not depend on its blocks or on the order of interning.

use rdf_lsp_model::{Term, Terms};
use rdf_lsp_syntax::{Document, Mention, Spelling};
use rustc_hash::FxHashMap;

/// Numbers blank nodes as they come.
pub struct BlankNames<'a> {
    terms: &'a Terms,
    numbers: FxHashMap<Term, usize>,
}

impl<'a> BlankNames<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            terms,
            numbers: FxHashMap::default(),
        }
    }

    pub fn show(&mut self, term: Term) -> String {
        let mut text = String::new();
        self.terms.write(term, &mut text, &mut |blank, out| {
            let next = self.numbers.len();
            *out += &format!("_:b{}", self.numbers.entry(blank).or_insert(next));
        });
        text
    }

    /// A term that another block names has no place in this one.
    fn place(&mut self, mention: Mention) -> String {
        let place = if mention.span.is_empty() {
            String::new()
        } else {
            format!("@{:?}", mention.span.range())
        };
        self.show(mention.term) + &place
    }
}

/// Its statements with their spans, its mentions, declarations and findings.
pub fn describe(document: &Document) -> Vec<String> {
    let mut names = BlankNames::new(document.terms());
    let mut lines = Vec::new();
    for statement in document.statements() {
        let places = [statement.subject, statement.predicate, statement.object]
            .map(|mention| names.place(mention));
        let graph = statement.graph.map(|graph| names.show(graph));
        lines.push(format!(
            "{} in {graph:?}, quoted: {}",
            places.join(" "),
            statement.is_quoted
        ));
    }
    let written = document
        .mentions()
        .filter(|mention| mention.spelling != Spelling::Implicit);
    lines.extend(written.map(|mention| format!("{:?} {}", mention.spelling, names.place(mention))));
    lines.extend(
        document
            .declarations()
            .map(|declaration| format!("{declaration:?}")),
    );
    lines.extend(
        document
            .findings()
            .iter()
            .map(|finding| format!("{finding:?}")),
    );
    lines
}

/// Panics with the first line that differs.
pub fn assert_same_lines(found: &[String], expected: &[String], text: &str) {
    if let Some(index) =
        (0..found.len().max(expected.len())).find(|&index| found.get(index) != expected.get(index))
    {
        panic!(
            "found    {:?}\nexpected {:?}\nin\n{text}",
            found.get(index),
            expected.get(index)
        );
    }
}
