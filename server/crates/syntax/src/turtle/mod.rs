//! Turtle and its relatives: TriG, N3, N-Triples and N-Quads.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {}

pub(crate) fn language(_syntax: crate::Syntax) -> &'static dyn crate::language::Language {
    unimplemented!()
}
