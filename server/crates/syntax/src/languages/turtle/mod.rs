//! Turtle and its relatives: TriG, N3, N-Triples and N-Quads.
//!
//! There is one lowering, [`lower`]. It takes a statement's lexemes, each with the part that it plays. A tree-sitter
//! [`tree`] gives the parts by its fields. The token [`reader`] gives them by its automaton, for a statement that is
//! broken or read in bulk. The reader also cuts text into units, and serves what needs the layout or an unfinished
//! statement.

mod cursor;
mod editing;
mod format;
mod lexeme;
mod lexer;
mod lower;
mod outline;
mod proposals;
mod reader;
pub(super) mod recognise;
mod statements;
mod tree;
mod write;

use std::sync::LazyLock;
use std::sync::atomic::AtomicU64;

use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::{Code, Finding, Fix, Quad, Span, Term, Terms, TextEdit};
use tree_sitter::Node;

use self::lexeme::{Bracket, Kind, Lexeme, Role, TokenError};
use self::lower::Lowering;
use self::lower::State;
use self::reader::Reader;
use crate::builder::BlockBuilder;
use crate::environment::LanguageState;
use crate::language::{Editing, Reading, Source, Unit, Writing};
use crate::{
    Cursor, Dataset, Document, Environment, FormatOptions, Mention, NewValue, Notation, Spelling,
    Statement, Syntax, Token, WriteError, quoted,
};

pub(super) struct Family(pub Syntax);

impl LanguageState for State {
    fn initial() -> &'static Self {
        static INITIAL: LazyLock<State> = LazyLock::new(State::default);
        &INITIAL
    }
}

impl Environment {
    fn turtle(&self) -> &State {
        self.state()
    }

    fn turtle_mut(&mut self) -> &mut State {
        self.state_mut()
    }
}

impl Reading for Family {
    fn scan(&self, text: &str, source: Source<'_>) -> Unit {
        let mut reader = Reader::new(text, self.0, source);
        reader.read_unit();
        let len = reader.end as usize;
        let is_graph_brace = |lexeme: &Lexeme| {
            lexeme.role == Role::Graph
                && matches!(
                    lexeme.kind,
                    Kind::Open(Bracket::Curly) | Kind::Close(Bracket::Curly)
                )
        };
        let mut is_well_formed = !reader.is_repaired() && !reader.has_keywords();
        let mut may_change_environment = reader.is_repaired();
        for lexeme in &reader.lexemes {
            // A graph's brace has its partner in another unit.
            is_well_formed &= lexeme.token_error == TokenError::None && !is_graph_brace(lexeme);
            may_change_environment |=
                matches!(lexeme.kind, Kind::Directive(..)) || is_graph_brace(lexeme);
        }
        // The unit is read again by itself, as it will be lowered, so that the two cannot disagree.
        let environment = may_change_environment.then(|| {
            with_scratch(&text[..len], self.0, source, |lowering| {
                self.lower_tokens(&text[..len], 0, lowering);
                lowering.changed.take()
            })
        });
        Unit {
            len,
            looked_at: reader.looked_at(),
            is_well_formed,
            environment: environment.flatten(),
        }
    }

    fn grammar(&self) -> &'static tree_sitter::Language {
        tree::grammar()
    }

    fn lower(&self, text: &str, _: Span, nodes: &[Node<'_>], out: &mut BlockBuilder<'_>) -> bool {
        let Some(lexemes) = tree::lexemes(text, nodes) else {
            return false;
        };
        let mut lowering = Lowering::new(text, self.0, out);
        lowering.lower(&lexemes);
        !lowering.has_error
    }

    fn recover(&self, text: &str, unit: Span, out: &mut BlockBuilder<'_>) {
        let mut lowering = Lowering::new(text, self.0, out);
        self.lower_tokens(&text[unit.range()], unit.start, &mut lowering);
    }

    fn lower_in_bulk(&self, text: &str, unit_ends: &[u32], out: &mut BlockBuilder<'_>) {
        // A graph's brace has its partner in another block, so its unit is not valid by itself.
        let has_brace = self.0 == Syntax::TriG && text.ends_with(['{', '}']);
        let whole = &unit_ends[..unit_ends.len() - usize::from(has_brace)];
        let valid_end = whole
            .last()
            .copied()
            .filter(|&end| self.lower_valid(&text[..end as usize], out))
            .unwrap_or(0);
        let mut lowering = Lowering::new(text, self.0, out);
        let mut start = valid_end;
        for &end in unit_ends.iter().filter(|&&end| end > valid_end) {
            self.lower_tokens(&text[start as usize..end as usize], start, &mut lowering);
            start = end;
        }
    }

    fn finish(&self, document: &Document) -> Vec<Finding> {
        lower::unclosed_graphs(document)
    }

    fn tokens(&self, unit: &str, source: Source<'_>) -> Vec<Token> {
        outline::tokens(unit, &Reader::all(unit, self.0, source).lexemes)
    }

    fn regions(&self, text: &str, nodes: &[Node<'_>]) -> Option<Vec<Span>> {
        Some(outline::regions(&tree::lexemes(text, nodes)?))
    }

    fn recover_regions(&self, unit: &str, source: Source<'_>) -> Vec<Span> {
        outline::regions(&Reader::all(unit, self.0, source).lexemes)
    }
}

impl Editing for Family {
    fn notation(&self) -> &'static Notation {
        &const { Notation::plain(".") }
    }

    fn cursor(&self, document: &Document, offset: u32) -> Option<Cursor> {
        cursor::cursor(document, self.0, offset)
    }

    fn spell(&self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        editing::spell(self.0, iri, spelling, environment)
    }

    fn literal(&self, term: Term, terms: &Terms, environment: &Environment) -> Option<String> {
        let literal = terms.as_literal(term)?;
        if literal.language.is_some() || literal.datatype == xsd::STRING || !self.0.has_prefixes() {
            return Some(terms.show(term));
        }
        if write::is_bare(literal) {
            return Some(literal.lexical.into());
        }
        let datatype = self.name(terms.as_iri(literal.datatype)?, environment)?;
        Some(quoted::typed(literal.lexical, &datatype))
    }

    fn retype(
        &self,
        document: &Document,
        literal: Mention,
        datatype: &str,
        _: &dyn Fn() -> bool,
    ) -> Option<TextEdit> {
        let datatype = self.name(datatype, document.environment_at(literal.span.start))?;
        quoted::retype(document, literal, &datatype)
    }

    fn literal_to_iri(&self, document: &Document, literal: Mention, iri: &str) -> Option<TextEdit> {
        let name = self.name(iri, document.environment_at(literal.span.start))?;
        Some(TextEdit::replace(literal.span, name))
    }

    fn unite(&self, document: &Document, objects: &[Span]) -> Option<TextEdit> {
        statements::unite(self, document, objects)
    }

    fn add_value(
        &self,
        document: &Document,
        statements: &[Statement],
        predicate: Term,
        value: NewValue,
    ) -> Option<TextEdit> {
        statements::add_value(self, document, statements, predicate, value)
    }

    fn remove_statement(&self, document: &Document, statement: Statement) -> Option<TextEdit> {
        statements::remove(document, statement)
    }

    /// A dot that touches a term may be the start of more of it, as in `1.5`.
    fn is_sure_end(&self, before: &str) -> bool {
        before.ends_with([' ', '\t', '\n'])
    }

    /// After the line of a subject that has more predicates.
    fn indents_after(&self, line: &str) -> bool {
        self.0.has_prefixes()
            && line.trim_end().ends_with(';')
            && !line.starts_with([' ', '\t'])
            && !line.contains('#')
    }

    fn declare_prefix(
        &self,
        document: &Document,
        name: &str,
        namespace: &str,
        offset: u32,
    ) -> Option<TextEdit> {
        editing::declare_prefix(document, name, namespace, offset)
    }

    fn add_statement(&self, document: &Document, quad: Quad, offset: u32) -> Option<TextEdit> {
        editing::add_statement(document, quad, offset)
    }

    fn format(&self, document: &Document, range: Span, options: &FormatOptions) -> Vec<TextEdit> {
        format::format(document, self.0, range, options)
    }
}

impl Writing for Family {
    fn write(&self, dataset: &Dataset<'_>) -> Result<String, WriteError> {
        write::write(dataset, self.0)
    }
}

impl Family {
    /// Lowers valid text in one go. If it has any error, nothing is kept: that is worded unit by unit.
    fn lower_valid(&self, text: &str, out: &mut BlockBuilder<'_>) -> bool {
        let Some(lexemes) = Reader::valid(text, self.0, out.source()) else {
            return false;
        };
        let checkpoint = out.checkpoint();
        let mut lowering = Lowering::new(text, self.0, out);
        lowering.lower(&lexemes);
        let is_clean = lowering.is_clean;
        if !is_clean {
            out.roll_back(checkpoint);
        }
        is_clean
    }

    /// Lowers the unit at `start` of its block from its tokens, with repairs.
    fn lower_tokens(&self, unit: &str, start: u32, lowering: &mut Lowering<'_, '_, '_>) {
        let mut reader = Reader::all(unit, self.0, lowering.out.source());
        let shifted = |mut finding: Finding| {
            let edits = finding
                .fixes
                .iter_mut()
                .flat_map(|fix| &mut fix.edits)
                .map(|edit| &mut edit.span);
            edits
                .chain([&mut finding.span])
                .for_each(|span| *span = span.shifted(start));
            finding
        };
        lowering.has_error = false;
        reader
            .take_findings()
            .into_iter()
            .for_each(|finding| lowering.report(shifted(finding)));
        reader
            .lexemes
            .iter_mut()
            .for_each(|lexeme| lexeme.span = lexeme.span.shifted(start));
        lowering.lower(&reader.lexemes);
        if let Some(finding) = reader.take_excused().filter(|_| !lowering.has_error) {
            lowering.report(shifted(finding));
        }
    }
}

/// Lowers for the sake of something other than a block's triples, which are dropped.
fn with_scratch<T>(
    text: &str,
    syntax: Syntax,
    source: Source<'_>,
    work: impl FnOnce(&mut Lowering<'_, '_, '_>) -> T,
) -> T {
    let no_entities = AtomicU64::new(0);
    work(&mut Lowering::new(
        text,
        syntax,
        &mut BlockBuilder::new(source, 0, &no_entities),
    ))
}

fn error(span: Span, message: impl Into<String>) -> Finding {
    Finding::new(Code::SyntaxError, span, message)
}

/// A safe fix of one edit.
fn fix(title: impl Into<String>, span: Span, text: impl Into<String>) -> Fix {
    Fix::safe(title, [TextEdit::replace(span, text)])
}
