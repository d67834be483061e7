//! Internal to rdf-lsp, with no stable interface: readers, writers and formatters.
//!
//! A [`Document`] is text cut into blocks, each with its triples, spans and errors. What differs between syntaxes
//! stands behind the traits in `document::language`, so that nothing above this crate sees a tree.
//!
//! Imports run one way: `detect`, then the table in `languages`, each language's folder, what languages share (`xml`,
//! `mapping`, `names`), and last the engine (`document` and the types that it is made of).

mod block;
mod cursor;
pub mod detect;
mod document;
pub mod encoding;
mod environment;
mod languages;
mod mapping;
mod names;
mod packed;
mod parse;
mod quoted;
mod skim;
mod standard_prefixes;
mod xml;

use document::{builder, language, syntax};

pub use block::{Declaration, DeclarationKind, Mention, Role, Spelling, Statement};
pub use cursor::{Cursor, Proposal, Slot, TermSort};
pub use document::{Document, Limits, Options, StatementChanges};
pub use environment::Environment;
pub use language::{Dataset, FormatOptions, NewValue, Notation, Token, TokenKind, WriteError};
pub use skim::{Skim, SkimKey};
pub use syntax::Syntax;
