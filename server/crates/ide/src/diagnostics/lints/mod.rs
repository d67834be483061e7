//! The registry of lints. Each is one file, with its entry in the reference.

mod deprecated_term;
mod duplicate_prefix;
mod duplicate_triple;
mod invalid_literal;
mod malformed_owl;
mod multiple_domains;
pub(super) mod range_mismatch;
mod subclass_cycle;
mod suspicious_namespace;
mod unknown_term;
mod unresolved_import;
mod unused_prefix;

use rdf_lsp_model::Finding;

use super::context::{Context, Memory};
use super::reference::Entry;

pub(super) struct Lint {
    /// One for each code that it reports.
    pub entries: &'static [Entry],
    pub run: fn(&Context<'_>, &mut Memory) -> Vec<Finding>,
}

/// The lints with safe fixes. What they find depends on the file's own text alone.
pub(super) const LINTS_OF_TEXT: [Lint; 4] = [
    invalid_literal::LINT,
    unused_prefix::LINT,
    duplicate_prefix::LINT,
    duplicate_triple::LINT,
];

pub(super) const LINTS: [Lint; 12] = [
    invalid_literal::LINT,
    range_mismatch::LINT,
    unknown_term::LINT,
    deprecated_term::LINT,
    suspicious_namespace::LINT,
    unresolved_import::LINT,
    malformed_owl::LINT,
    subclass_cycle::LINT,
    unused_prefix::LINT,
    duplicate_prefix::LINT,
    duplicate_triple::LINT,
    multiple_domains::LINT,
];
