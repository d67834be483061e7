//! How much is inferred.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    None,
    Rdfs,
    #[default]
    Owl,
}

impl Level {
    pub const ALL: [Level; 3] = [Self::None, Self::Rdfs, Self::Owl];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Rdfs => "rdfs",
            Self::Owl => "owl",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name() == name)
    }
}
