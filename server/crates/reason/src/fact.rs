//! What a rule concludes, and from what. Each rule is written once: it names its premises only when asked for a proof.

use rdf_lsp_model::{Term, Triple};

use crate::concept::{Concept, Role};
use crate::rule::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// A triple of the graph that the rules read, with those that spell out the expressions and lists in it.
    Stated(Triple),
    /// Any triple of the closure.
    Holds(Triple),
    /// A triple that follows from the rules for properties.
    Edge(Triple),
    Has(Context, Concept),
    /// Membership by one axiom or rule, where `Has` goes on up the hierarchy.
    Link(Context, Concept),
    SubRole(Role, Role),
    Same(Term, Term),
}

/// Something that is in classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Context {
    Individual(Term),
    /// Any member of a class.
    Concept(Concept),
    /// Any value of a role that is in a class.
    Successor(Role, Concept),
}

impl Fact {
    pub fn edge(from: Term, role: Role, to: Term) -> Self {
        Self::Edge(role.triple(from, to))
    }

    pub fn member(individual: Term, concept: Concept) -> Self {
        Self::Has(Context::Individual(individual), concept)
    }
}

#[derive(Clone, Debug)]
pub struct Inference {
    pub rule: Rule,
    pub premises: Vec<Fact>,
}

impl Inference {
    pub fn new(rule: Rule, premises: impl IntoIterator<Item = Fact>) -> Self {
        Self {
            rule,
            premises: premises.into_iter().collect(),
        }
    }
}

/// The classes that the rules put something in.
#[derive(Default)]
pub struct Conclusions {
    pub concepts: Vec<Concept>,
    /// One for each concept, when traced.
    inferences: Option<Vec<Inference>>,
    /// The reasons that were given to [`record`](Self::record).
    recorded: Vec<(Concept, Inference)>,
}

impl Conclusions {
    /// `buffer` must be empty.
    pub fn reusing(buffer: Vec<Concept>) -> Self {
        Self {
            concepts: buffer,
            ..Self::default()
        }
    }

    pub fn traced() -> Self {
        Self {
            inferences: Some(Vec::new()),
            ..Self::default()
        }
    }

    #[inline]
    pub fn add(&mut self, concept: Concept, rule: Rule, premises: impl FnOnce() -> Vec<Fact>) {
        self.concepts.push(concept);
        if let Some(inferences) = &mut self.inferences {
            inferences.push(Inference {
                rule,
                premises: premises(),
            });
        }
    }

    /// For a rule that concludes something else once more is known, so that running it again would not tell why.
    pub fn record(&mut self, concept: Concept, rule: Rule, premises: Vec<Fact>) {
        if !self.is_traced() {
            self.concepts.push(concept);
            self.recorded.push((concept, Inference { rule, premises }));
        }
    }

    pub fn take_reason(&mut self, concept: Concept) -> Option<Inference> {
        let index = self
            .recorded
            .iter()
            .position(|(recorded, _)| *recorded == concept)?;
        Some(self.recorded.swap_remove(index).1)
    }

    pub fn clear(&mut self) {
        self.concepts.clear();
        self.recorded.clear();
    }

    pub fn is_traced(&self) -> bool {
        self.inferences.is_some()
    }

    pub fn with_inferences(self) -> impl Iterator<Item = (Concept, Inference)> {
        self.concepts
            .into_iter()
            .zip(self.inferences.unwrap_or_default())
    }
}
