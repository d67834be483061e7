//! OWL 2 functional syntax.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {}

pub(crate) fn language() -> &'static dyn crate::language::Language {
    unimplemented!()
}
