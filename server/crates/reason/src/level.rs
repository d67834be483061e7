//! How much is inferred.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    None,
    Rdfs,
    #[default]
    Owl,
}
