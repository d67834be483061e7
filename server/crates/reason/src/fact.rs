//! What a rule concludes, and from what. Each rule is written once: it names its premises only when asked for a proof.

use rdf_lsp_model::{Term, Triple};

use crate::concept::{Concept, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// A triple of the graph that the rules read, with those that spell out the expressions and lists in it.
    Stated(Triple),
    /// Any triple of the closure.
    Holds(Triple),
    /// A triple that follows from the rules for properties.
    Edge(Triple),
    Has(Holder, Concept),
    /// Membership by one axiom or rule, where `Has` goes on up the hierarchy.
    Link(Holder, Concept),
    SubRole(Role, Role),
    Same(Term, Term),
}

/// Something that is in classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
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
        Self::Has(Holder::Individual(individual), concept)
    }
}

/// The rule of a conclusion that says what its one premise says.
pub const RESTATED: &str = "restated";
/// The rule of what is true whatever the graph says.
pub const EVIDENT: &str = "evident";

#[derive(Clone, Debug)]
pub struct Inference {
    /// The name that W3C gives the rule, if it has one.
    pub rule: &'static str,
    pub premises: Vec<Fact>,
}

impl Inference {
    pub fn new(rule: &'static str, premises: impl IntoIterator<Item = Fact>) -> Self {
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
    pub inferences: Option<Vec<Inference>>,
    pub kept: Vec<(Concept, Inference)>,
}

impl Conclusions {
    pub fn traced() -> Self {
        Self {
            inferences: Some(Vec::new()),
            ..Self::default()
        }
    }

    #[inline]
    pub fn add(
        &mut self,
        concept: Concept,
        rule: &'static str,
        premises: impl FnOnce() -> Vec<Fact>,
    ) {
        self.concepts.push(concept);
        if let Some(inferences) = &mut self.inferences {
            inferences.push(Inference {
                rule,
                premises: premises(),
            });
        }
    }

    /// For a rule that concludes something else once more is known, so that running it again would not tell why.
    pub fn keep(&mut self, concept: Concept, rule: &'static str, premises: Vec<Fact>) {
        if !self.is_traced() {
            self.concepts.push(concept);
            self.kept.push((concept, Inference { rule, premises }));
        }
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
