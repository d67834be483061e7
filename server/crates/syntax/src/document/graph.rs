//! What a document says, and where.

use rdf_lsp_model::{Quad, Span, Term, Triple};
use rustc_hash::FxHashSet;

use super::Document;
use super::blocks::Placed;
use crate::{Dataset, Syntax, WriteError};
use crate::{Declaration, DeclarationKind, Environment, Mention, Spelling, Statement};

/// The asserted triples of the blocks in which two versions differ. A triple may repeat, and stand on both sides.
#[derive(Default)]
pub struct StatementChanges {
    pub added: Vec<Triple>,
    pub removed: Vec<Triple>,
}

impl Document {
    /// Every statement, asserted or quoted, in the order of reading.
    pub fn statements(&self) -> impl Iterator<Item = Statement> {
        self.blocks
            .iter()
            .flat_map(|placed| placed.block().statements(placed.start))
    }

    /// The asserted triples of all graphs, as often as they are stated.
    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.blocks
            .iter()
            .flat_map(|placed| placed.block().triples())
    }

    /// The asserted quads, each once, in the order of reading.
    pub fn quads(&self) -> Vec<Quad> {
        let mut seen = FxHashSet::default();
        let asserted = self.statements().filter(|statement| !statement.is_quoted);
        asserted
            .map(|statement| statement.quad())
            .filter(|quad| seen.insert(*quad))
            .collect()
    }

    /// The asserted quads as a text in `syntax`, with the document's prefixes and the default layout.
    pub fn write(&self, syntax: Syntax) -> Result<String, WriteError> {
        let dataset = Dataset {
            terms: self.terms(),
            quads: &self.quads(),
            prefixes: &self.prefixes(),
            declarations: &[],
            layout: &Default::default(),
        };
        dataset.write(syntax)
    }

    /// The statements with `term` as subject, predicate or object.
    pub fn statements_with(&self, term: Term) -> impl Iterator<Item = Statement> {
        (self
            .blocks_with([term])
            .flat_map(|placed| placed.block().statements(placed.start)))
        .filter(move |statement| statement.triple().terms().contains(&term))
    }

    /// The places that assert `triple`.
    pub fn statements_of(&self, triple: Triple) -> impl Iterator<Item = Statement> {
        (self
            .blocks_with(triple.terms())
            .flat_map(|placed| placed.block().statements(placed.start)))
        .filter(move |statement| !statement.is_quoted && statement.triple() == triple)
    }

    /// The statements whose object meets `span`, or lies in a unit that does.
    pub fn statements_near(&self, span: Span) -> impl Iterator<Item = Statement> {
        let units = self.unit_at(span.start).cover(self.unit_at(span.end));
        (self
            .blocks_meeting(units)
            .flat_map(|placed| placed.block().statements(placed.start)))
        .filter(move |statement| units.contains(statement.object.span))
    }

    pub fn mentions(&self) -> impl Iterator<Item = Mention> {
        self.blocks
            .iter()
            .flat_map(|placed| placed.block().mentions(placed.start))
    }

    pub fn mentions_of(&self, term: Term) -> impl Iterator<Item = Mention> {
        (self
            .blocks_with([term])
            .flat_map(|placed| placed.block().mentions(placed.start)))
        .filter(move |mention| mention.term == term)
    }

    pub fn mentions_in(&self, span: Span) -> impl Iterator<Item = Mention> {
        (self
            .blocks_meeting(span)
            .flat_map(|placed| placed.block().mentions(placed.start)))
        .filter(move |mention| mention.span.meets(span))
    }

    /// The mention under a cursor: a written one before an implicit one, and then the narrowest.
    pub fn mention_at(&self, offset: u32) -> Option<Mention> {
        self.mentions_in(Span::empty(offset))
            .filter(|mention| !mention.span.is_empty())
            .min_by_key(|it| {
                (
                    it.spelling == Spelling::Implicit,
                    it.span.end == offset,
                    it.span.len(),
                )
            })
    }

    pub fn declarations(&self) -> impl Iterator<Item = Declaration> {
        self.blocks
            .in_chunks(|chunk, _| chunk.has_declarations)
            .flat_map(|placed| {
                placed
                    .block()
                    .declarations
                    .iter()
                    .map(move |declaration| Declaration {
                        span: declaration.span.shifted(placed.start),
                        name_span: declaration.name_span.shifted(placed.start),
                        value_span: declaration.value_span.shifted(placed.start),
                        scope: declaration.scope.map(|scope| scope.shifted(placed.start)),
                        ..declaration.clone()
                    })
            })
    }

    /// The declaration of a prefix or entity that holds at `offset`.
    pub fn declaration_of(
        &self,
        kind: DeclarationKind,
        name: &str,
        offset: u32,
    ) -> Option<Declaration> {
        // An XML element uses the prefixes that its own attributes declare.
        let reach = if self
            .syntax()
            .is_some_and(|it| it.notation().declares_in_statements)
        {
            self.unit_at(offset).end
        } else {
            offset
        };
        self.declarations()
            .filter(|declaration| declaration.kind == kind && declaration.name == name)
            .filter(|it| {
                it.span.start <= reach && it.scope.is_none_or(|scope| scope.touches(offset))
            })
            .max_by_key(|declaration| declaration.scope.map_or(0, |scope| scope.start))
    }

    /// Each declared prefix once, with its first namespace, in the order of the text.
    pub fn prefixes(&self) -> Vec<(String, String)> {
        let mut seen = FxHashSet::default();
        (self
            .declarations()
            .filter(|it| it.kind == DeclarationKind::Prefix && seen.insert(it.name.clone())))
        .map(|declaration| (declaration.name, declaration.value))
        .collect()
    }

    /// The prefixes or entities that the text looks up.
    pub fn used_names(&self, kind: DeclarationKind) -> FxHashSet<&str> {
        self.blocks
            .used_names()
            .filter(|(used_kind, _)| *used_kind == kind)
            .map(|(_, name)| &**name)
            .collect()
    }

    /// What holds for the unit at `offset`.
    pub fn environment_at(&self, offset: u32) -> &Environment {
        match self.blocks.ending_from(offset.saturating_add(1)).next() {
            Some(placed) => &placed.entry.environment,
            None => self.last_environment(),
        }
    }

    pub fn last_environment(&self) -> &Environment {
        self.blocks
            .last()
            .map_or(&self.first_environment, |entry| entry.environment_after())
    }

    /// It costs what the edits between the two cost, not the size of the file.
    pub fn changes_since(&self, old: &Document) -> StatementChanges {
        StatementChanges {
            added: self
                .blocks
                .not_in(&old.blocks)
                .flat_map(|block| block.triples())
                .collect(),
            removed: old
                .blocks
                .not_in(&self.blocks)
                .flat_map(|block| block.triples())
                .collect(),
        }
    }

    pub(super) fn blocks_meeting(&self, span: Span) -> impl Iterator<Item = Placed<'_>> {
        self.blocks
            .ending_from(span.start)
            .take_while(move |placed| placed.start <= span.end)
    }

    fn blocks_with<const N: usize>(&self, terms: [Term; N]) -> impl Iterator<Item = Placed<'_>> {
        self.blocks.iter().filter(move |placed| {
            terms
                .iter()
                .all(|&term| placed.block().terms.may_hold(term))
        })
    }
}
