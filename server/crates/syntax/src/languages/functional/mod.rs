//! OWL 2 functional syntax.
//!
//! A unit is a prefix declaration, the ontology's opening, one of its children, or its closing bracket.

mod assemble;
mod cursor;
mod edits;
mod format;
mod frame;
mod lexer;
mod names;
pub(super) mod recognise;
mod recover;
mod scan;
mod tokens;
mod tree;
mod write;

use std::sync::LazyLock;

use rdf_lsp_model::{Code, Finding, Quad, Span, Term, Terms, TextEdit};
use tree_sitter::Node;

use crate::builder::BlockBuilder;
use crate::environment::LanguageState;
use crate::language::{Editing, Reading, Source, Unit, Writing};
use crate::standard_prefixes;
use crate::{
    Cursor, Dataset, Document, Environment, FormatOptions, Mention, Notation, Spelling, Token,
    WriteError, quoted,
};

#[derive(Clone, Debug, Default, PartialEq)]
struct State {
    phase: Phase,
    /// Its IRI, if it has one.
    ontology: Option<Term>,
}

/// Where a unit stands in relation to `Ontology(…)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Before,
    Inside,
    After,
    /// After an axiom that stood outside. That was reported, and the rest is read as if it were inside.
    Astray,
}

impl LanguageState for State {
    fn initial() -> &'static Self {
        static INITIAL: LazyLock<State> = LazyLock::new(State::default);
        &INITIAL
    }
}

impl Environment {
    fn functional(&self) -> &State {
        self.state()
    }

    fn functional_mut(&mut self) -> &mut State {
        self.state_mut()
    }
}

pub(super) struct Functional;

impl Reading for Functional {
    fn scan(&self, text: &str, source: Source<'_>) -> Unit {
        scan::scan(text, source)
    }

    fn grammar(&self) -> &'static tree_sitter::Language {
        tree::grammar()
    }

    fn lower(&self, text: &str, _: Span, nodes: &[Node<'_>], out: &mut BlockBuilder<'_>) -> bool {
        tree::lower(text, nodes, out)
    }

    fn recover(&self, text: &str, unit: Span, out: &mut BlockBuilder<'_>) {
        frame::lower_unit(text, unit, out);
    }

    fn finish(&self, document: &Document) -> Vec<Finding> {
        frame::finish(document).into_iter().collect()
    }

    fn tokens(&self, unit: &str, _: Source<'_>) -> Vec<Token> {
        tokens::tokens(unit)
    }

    fn regions(&self, _: &str, nodes: &[Node<'_>]) -> Option<Vec<Span>> {
        tree::regions(nodes)
    }

    fn recover_regions(&self, unit: &str, _: Source<'_>) -> Vec<Span> {
        tokens::regions(unit)
    }
}

impl Editing for Functional {
    fn notation(&self) -> &'static Notation {
        &const { Notation::plain(")") }
    }

    fn cursor(&self, document: &Document, offset: u32) -> Option<Cursor> {
        cursor::cursor(document, offset)
    }

    fn spell(&self, iri: &str, spelling: Spelling, environment: &Environment) -> Option<String> {
        match spelling {
            Spelling::Prefixed => standard_prefixes::abbreviate_in(iri, environment),
            Spelling::Iri => Some(format!("<{iri}>")),
            _ => None,
        }
    }

    fn literal(&self, literal: Term, terms: &Terms, environment: &Environment) -> Option<String> {
        terms.as_literal(literal)?;
        let prefixes = standard_prefixes::prefixes(environment).collect();
        let mut printer = write::Printer::new(terms, prefixes, &|_| String::new());
        printer.term(literal);
        Some(printer.text)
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

    fn declare_prefix(
        &self,
        document: &Document,
        name: &str,
        namespace: &str,
        _: u32,
    ) -> Option<TextEdit> {
        Some(edits::declare_prefix(document, name, namespace))
    }

    fn add_statement(&self, document: &Document, quad: Quad, offset: u32) -> Option<TextEdit> {
        edits::add_statement(document, quad, offset)
    }

    fn format(&self, document: &Document, range: Span, options: &FormatOptions) -> Vec<TextEdit> {
        format::format(document, range, options)
    }
}

impl Writing for Functional {
    fn write(&self, dataset: &Dataset<'_>) -> Result<String, WriteError> {
        write::write(dataset)
    }
}

fn error(span: Span, message: impl Into<String>) -> Finding {
    Finding::new(Code::SyntaxError, span, message)
}
