//! The built-ins, as tables of names, descriptions and functions.

mod crypto;
mod list;
mod log;
mod math;
mod number;
mod string;
mod time;

use std::sync::LazyLock;

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

use crate::values::Values;

/// What the namespaces of built-ins begin with.
pub const SWAP: &str = "http://www.w3.org/2000/10/swap/";
const EYE: &str = "http://eulersharp.sourceforge.net/2003/03swap/log-rules#";

pub struct Builtin {
    /// Its namespace's last word, and its local name: `math#sum`.
    name: &'static str,
    pub description: &'static str,
    pub(crate) how: How,
}

type Function = fn(&Values<'_>, Term) -> Option<Term>;
type Choices = fn(&Values<'_>, Term) -> Option<Vec<Term>>;

/// Each gives `None` for arguments of the wrong kind, and the premise then does not hold.
pub(crate) enum How {
    Test(fn(&Values<'_>, Term, Term) -> Option<bool>),
    /// From the subject to the object.
    Function(Function),
    /// From the subject to the object, and back.
    Invertible(Function, Function),
    /// From the subject to its objects, and from the object to its subjects.
    Relation(Option<Choices>, Option<Choices>),
    MemberAt,
    Conclusion,
    Query(Query),
    /// It reads files, the network or the environment.
    Refused,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Query {
    Includes,
    NotIncludes,
    Supports,
    CollectAllIn,
    ForAllIn,
}

macro_rules! table {
    ($($name:literal, $description:literal, $how:expr;)*) => {
        pub(super) static TABLE: &[super::Builtin] =
            &[$(super::Builtin { name: $name, description: $description, how: $how },)*];
    };
}
use table;

impl Builtin {
    pub fn iri(&self) -> String {
        [SWAP, self.name].concat()
    }

    /// Whether it would read files, the network or the environment.
    pub fn is_refused(&self) -> bool {
        matches!(self.how, How::Refused)
    }

    /// Whether its result is a list that it makes, which is equal to any other with the same items.
    pub(crate) fn makes_list(&self) -> bool {
        let local = self.name.strip_prefix("list#");
        matches!(
            local,
            Some(
                "append"
                    | "rest"
                    | "firstRest"
                    | "remove"
                    | "removeDuplicates"
                    | "reverse"
                    | "sort"
            )
        )
    }

    pub(crate) fn is_numeric(&self) -> bool {
        self.name.starts_with("math#") || self.name.starts_with("time#")
    }
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    [
        math::TABLE,
        string::TABLE,
        list::TABLE,
        time::TABLE,
        crypto::TABLE,
        log::TABLE,
    ]
    .into_iter()
    .flatten()
}

pub fn builtin(iri: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| builtins().map(|it| (it.name, it)).collect());
    BY_NAME.get(iri.strip_prefix(SWAP)?).copied()
}

/// Whether a premise with this predicate is meant to be computed, and cannot be.
pub(crate) fn is_refused(iri: &str) -> bool {
    let is_unknown = |name: &str| match name.split_once('#') {
        Some(("log", local)) => !matches!(
            local,
            "implies" | "isImpliedBy" | "impliedBy" | "outputString"
        ),
        Some((module, _)) => [
            "math", "string", "list", "time", "crypto", "os", "graph", "set",
        ]
        .contains(&module),
        None => false,
    };
    builtin(iri).map_or_else(
        || iri.strip_prefix(SWAP).is_some_and(is_unknown) || iri.starts_with(EYE),
        Builtin::is_refused,
    )
}
