use rdf_lsp_model::{Term, Triple};

use crate::rule::Rule;

/// Why something holds. Each step rests on earlier ones, and the last is the conclusion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub claim: Claim,
    /// `None` for an asserted triple.
    pub rule: Option<Rule>,
    /// Indexes of earlier steps.
    pub premises: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Triple(Triple),
    /// An individual is in a class that no term of the graph stands for.
    Member(Term, Expression),
    Subclass(Expression, Expression),
}

/// A class, which the reasoner may have put together itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// A name, or a blank node of the graph that describes a class.
    Term(Term),
    Value(Term),
    And(Vec<Expression>),
    Or(Vec<Expression>),
    Not(Box<Expression>),
    /// `keyword` is that of the Manchester syntax, with its number: `some`, `only`, `min 2`, `Self`.
    Restriction {
        property: Term,
        is_inverse: bool,
        keyword: String,
        filler: Option<Box<Expression>>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contradiction {
    pub kind: ContradictionKind,
    /// The individual, literal or class that it is about.
    pub subject: Term,
    pub proof: Proof,
    /// The classes that are empty because this one is, or the other individuals that this one stands for.
    pub dependents: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ContradictionKind {
    Inconsistency,
    UnsatisfiableClass,
}

impl Proof {
    /// The asserted triples that the proof rests on: of each axiom, the main one.
    pub fn causes(&self) -> impl Iterator<Item = Triple> + use<'_> {
        self.steps.iter().filter_map(|step| match step.claim {
            Claim::Triple(triple) if step.rule.is_none() => Some(triple),
            _ => None,
        })
    }
}
