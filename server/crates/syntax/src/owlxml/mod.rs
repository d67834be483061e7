//! OWL/XML.

pub(crate) fn language() -> &'static dyn crate::language::Language {
    unimplemented!()
}
