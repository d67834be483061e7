//! The languages, one folder each.

pub(crate) mod functional;
pub(crate) mod owlxml;
pub(crate) mod rdfxml;
pub(crate) mod turtle;
