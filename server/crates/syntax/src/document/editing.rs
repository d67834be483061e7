//! Edits in the file's own syntax. The `Editing` trait says what each is.

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Quad, Span, Term, TextEdit, Triple};

use super::Document;
use crate::language::Editing;
use crate::{Declaration, Mention, NewValue, Statement, Syntax};

/// How much white space is looked through. One very long line must not cost its length for each finding.
const REACH: u32 = 256;

impl Document {
    /// The text of a literal at `offset`.
    pub fn literal(&self, literal: Term, offset: u32) -> Option<String> {
        self.editing()?
            .literal(literal, self.terms(), self.environment_at(offset))
    }

    /// Whether a prefix is declared for the names of markup, which may be apart from the prefixes of terms.
    pub fn is_for_markup(&self, declaration: &Declaration) -> bool {
        self.editing()
            .is_some_and(|editing| editing.is_for_markup(self, declaration))
    }

    /// Makes a mention name `iri`, in another spelling if need be.
    pub fn respell(&self, mention: Mention, iri: &str) -> Option<TextEdit> {
        self.editing()?.respell(self, mention, iri)
    }

    /// The mention that repeats this one and must change with it.
    pub fn repetition(&self, mention: Mention) -> Option<Mention> {
        self.editing()?.repetition(self, mention)
    }

    /// The offset after a mention and whatever closes it.
    pub fn end_of(&self, mention: Mention) -> u32 {
        self.editing()
            .map_or(mention.span.end, |editing| editing.end_of(self, mention))
    }

    /// Gives a literal another datatype. `may_search` is asked before work that grows with the statement.
    pub fn retype(
        &self,
        literal: Mention,
        datatype: &str,
        may_search: &dyn Fn() -> bool,
    ) -> Option<TextEdit> {
        self.editing()?.retype(self, literal, datatype, may_search)
    }

    pub fn literal_to_iri(&self, literal: Mention, iri: &str) -> Option<TextEdit> {
        self.editing()?.literal_to_iri(self, literal, iri)
    }

    /// Puts their union in the place of these objects of one subject and predicate.
    pub fn unite(&self, objects: &[Span]) -> Option<TextEdit> {
        self.editing()?.unite(self, objects)
    }

    /// Gives one more value to the subject of `statements`, in the place where it has them.
    pub fn add_value(
        &self,
        statements: &[Statement],
        predicate: Term,
        value: NewValue,
    ) -> Option<TextEdit> {
        self.editing()?
            .add_value(self, statements, predicate, value)
    }

    /// The statement that makes the file an ontology.
    pub fn header(&self) -> Option<Statement> {
        self.statements_with(owl::ONTOLOGY).find(|it| {
            !it.is_quoted && it.predicate.term == rdf::TYPE && it.object.term == owl::ONTOLOGY
        })
    }

    /// Makes the file's ontology import `iri`. `None` if it has no header.
    pub fn add_import(&self, iri: Term) -> Option<TextEdit> {
        let header = self.header()?;
        let offset = header.object.span.start;
        if self.is_damaged(offset) {
            return None;
        }
        let ontology = header.subject.term;
        let statements: Vec<Statement> = self
            .statements_near(self.unit_at(offset))
            .filter(|it| it.subject.term == ontology && it.subject.span == header.subject.span)
            .collect();
        let quad = Quad {
            triple: Triple::new(ontology, owl::IMPORTS, iri),
            graph: header.graph,
        };
        self.add_value(&statements, owl::IMPORTS, NewValue::Term(iri))
            .or_else(|| self.add_statement(quad, offset))
    }

    /// Removes one triple, and never a comment or an annotation with it.
    pub fn remove_statement(&self, statement: Statement) -> Option<TextEdit> {
        self.editing()?.remove_statement(self, statement)
    }

    /// Whether `typed`, which starts at `offset`, is the sign that ends a statement.
    pub fn ends_statement(&self, offset: u32, typed: &str) -> bool {
        let start = self.unit_at(offset).start.max(offset.saturating_sub(REACH));
        self.editing().is_some_and(|editing| {
            typed == editing.notation().statement_end
                && editing.is_sure_end(&self.slice(Span::new(start, offset)))
        })
    }

    /// Whether the line after this one is to be indented by one level.
    pub fn indents_after(&self, line: u32) -> bool {
        self.editing()
            .is_some_and(|editing| editing.indents_after(&self.slice(self.line_span(line))))
    }

    /// Deletes `span`, with its line if nothing else is on it, or else with the spaces before it.
    pub fn deletion(&self, span: Span) -> TextEdit {
        let before = self.text_before(span.start);
        let after = self.text_after(span.end);
        let kept_before = before.trim_end_matches([' ', '\t']);
        let kept_after = after.trim_start_matches([' ', '\t']);
        let start = span.start - (before.len() - kept_before.len()) as u32;
        let spaces_end = span.end + (after.len() - kept_after.len()) as u32;
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| kept_after.starts_with(end));
        let starts_line = start == 0 || kept_before.ends_with(['\n', '\r']);
        TextEdit::delete(match line_end {
            Some(line_end) if starts_line => Span::new(start, spaces_end + line_end.len() as u32),
            None if starts_line => Span::new(span.start, spaces_end),
            _ => Span::new(start, span.end),
        })
    }

    pub(crate) fn text_before(&self, offset: u32) -> String {
        self.slice(Span::new(offset.saturating_sub(REACH), offset))
            .into()
    }

    pub(crate) fn text_after(&self, offset: u32) -> String {
        self.slice(Span::new(offset, offset.saturating_add(REACH)))
            .into()
    }

    fn editing(&self) -> Option<&'static dyn Editing> {
        self.syntax().map(Syntax::editing)
    }
}
