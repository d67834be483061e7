use rdf_lsp_model::vocab::sh;
use rdf_lsp_model::xsd::{Pattern, Value};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use crate::Route;

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub node: Term,
    /// `None` for a node shape.
    pub route: Option<Route>,
    pub constraints: Vec<Constraint>,
    pub severity: Term,
    pub messages: Vec<Term>,
    /// The predicate and object of each target.
    pub(crate) targets: Vec<(Term, Term)>,
    /// Whether a part is not run, so that no node is known to conform.
    pub(crate) is_partial: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    /// The triple that states it. Its predicate is the parameter, and its object the limit, class or shape.
    pub source: Triple,
    pub check: Check,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Check {
    Class,
    Datatype,
    NodeKind,
    MinCount(u64),
    MaxCount(u64),
    /// One of the four value ranges.
    Range(Value),
    MinLength(u64),
    MaxLength(u64),
    Pattern(Pattern),
    LanguageIn(Vec<String>),
    UniqueLang,
    Equals,
    Disjoint,
    LessThan,
    LessThanOrEquals,
    Not,
    And(Vec<Term>),
    Or(Vec<Term>),
    Xone(Vec<Term>),
    Node,
    Property,
    /// A qualified minimum or maximum. A value that fits one of `siblings` does not count.
    Qualified {
        shape: Term,
        siblings: Vec<Term>,
        count: u64,
    },
    /// The predicates that are allowed.
    Closed(FxHashSet<Term>),
    HasValue,
    /// The members in their written order, and as a set.
    In(Vec<Term>, FxHashSet<Term>),
}

/// A part of a shape that is not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub kind: NoteKind,
    pub triple: Triple,
    /// Reads after the name of the triple's predicate.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Malformed,
    Skipped,
}

impl Shape {
    /// The predicate of a property shape whose path is no more than that.
    pub fn predicate(&self) -> Option<Term> {
        self.route.as_ref()?.predicate()
    }

    /// The shapes that this one names.
    pub(crate) fn references(&self) -> impl Iterator<Item = Term> {
        self.constraints.iter().flat_map(Constraint::shapes)
    }

    /// Whether a node's conformance shows in the node and its types alone.
    pub(crate) fn is_about_the_node_alone(&self) -> bool {
        let looks_further = |it: &Constraint| {
            matches!(it.check, Check::Closed(_) | Check::Equals | Check::Disjoint)
        };
        self.route.is_none() && !self.constraints.iter().any(looks_further)
    }
}

impl Constraint {
    /// The shapes that the constraint names.
    pub fn shapes(&self) -> impl Iterator<Item = Term> {
        let (one, more) = match &self.check {
            Check::Not | Check::Node | Check::Property => (Some(self.source.object), &[][..]),
            Check::And(shapes) | Check::Or(shapes) | Check::Xone(shapes) => (None, &shapes[..]),
            Check::Qualified {
                shape, siblings, ..
            } => (Some(*shape), &siblings[..]),
            _ => (None, &[][..]),
        };
        one.into_iter().chain(more.iter().copied())
    }

    /// The IRI of the constraint component: SHACL names each after its parameter.
    pub fn component(&self) -> String {
        let iri = rdf_lsp_model::vocab::iri_of(self.source.predicate).unwrap_or_default();
        let (initial, rest) = iri[sh::NAMESPACE.len()..].split_at(1);
        format!(
            "{}{}{rest}ConstraintComponent",
            sh::NAMESPACE,
            initial.to_ascii_uppercase()
        )
    }
}
