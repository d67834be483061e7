//! The registry of lints. Each is one file, which holds its code, its entry in the reference and its check.

pub(crate) mod ambiguous_file;
mod deprecated_term;
mod duplicate_prefix;
mod duplicate_triple;
pub(crate) mod invalid_literal;
mod malformed_owl;
mod multiple_domains;
pub(crate) mod range_mismatch;
mod subclass_cycle;
mod suspicious_namespace;
mod unknown_term;
pub(super) mod unresolved_import;
mod unused_prefix;

use super::context::{Context, Memory};
use super::lint::{Entry, Lint, Reads, Tag};

/// Within one severity, the reference lists them in this order.
pub(super) const LINTS: &[Lint] = &[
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
    ambiguous_file::LINT,
];
