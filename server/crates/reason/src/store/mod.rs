//! All that the reasoner knows, in parts that each guard their own data. No part applies a rule.
//!
//! Hierarchies are links, never their closures. `CALCULUS.md` states what each part must keep true.

mod classes;
mod edges;
mod equality;
mod individuals;
mod input;
mod roles;

use std::sync::Arc;

use rdf_lsp_model::{Graph, Term, Terms};

pub use classes::{Classes, MOST_CASES, Spelling, Status, Trigger};
pub use edges::{Edge, Edges, InferredEdges, Origin};
pub use individuals::{Assertion, Individuals};
pub use input::Input;
pub use roles::{Chain, RoleConstraint, Roles};

use crate::concept::Labels;
use crate::level::Level;
use crate::work::Limit;
use crate::work::Work;

/// How many labels take the room of one stored triple.
const LABELS_PER_TRIPLE: usize = 4;

const TRIPLES_PER_EXPRESSION: usize = 4;

/// The steps of work that each fact of the budget allows. The default budget is then spent in some seconds.
const STEPS_PER_FACT: u64 = 10;

/// The steps that each triple of the graph allows beyond that, so that no graph is stopped for its size alone.
const STEPS_PER_TRIPLE: u64 = 1_000;

#[derive(Clone)]
pub struct State {
    input: Input,
    roles: Arc<Roles>,
    classes: Classes,
    individuals: Individuals,
    inferred: InferredEdges,
    /// The number of facts that may be stored, which also sets the work that may be done.
    budget: usize,
    work: Work,
    /// The limit at which inference stopped.
    exceeded: Option<Limit>,
}

/// The parts as inference borrows them: it cannot change the graph or the axioms about properties.
pub struct Parts<'a> {
    pub input: &'a Input,
    pub roles: &'a Roles,
    pub classes: &'a mut Classes,
    pub individuals: &'a mut Individuals,
    pub inferred: &'a mut InferredEdges,
    pub work: &'a Work,
}

impl State {
    /// A state that has read nothing of the graph yet.
    pub fn new(terms: Arc<Terms>, level: Level, budget: usize, asserted: Graph) -> Self {
        Self {
            roles: Arc::default(),
            classes: Classes::new(terms.clone(), level),
            individuals: Individuals::new(terms.clone()),
            input: Input::new(terms, level, asserted),
            inferred: InferredEdges::default(),
            budget,
            work: Work::default(),
            exceeded: None,
        }
    }

    /// A new state with the settings of this one.
    pub fn for_graph(&self, asserted: Graph) -> Self {
        Self::new(
            self.input.terms().clone(),
            self.input.level(),
            self.budget,
            asserted,
        )
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    pub fn input_mut(&mut self) -> &mut Input {
        &mut self.input
    }

    pub fn classes(&self) -> &Classes {
        &self.classes
    }

    pub fn individuals(&self) -> &Individuals {
        &self.individuals
    }

    pub fn individuals_mut(&mut self) -> &mut Individuals {
        &mut self.individuals
    }

    pub fn roles(&self) -> &Roles {
        &self.roles
    }

    pub fn work(&self) -> &Work {
        &self.work
    }

    /// Returns the old ones.
    pub fn replace_roles(&mut self, roles: Roles) -> Arc<Roles> {
        std::mem::replace(&mut self.roles, Arc::new(roles))
    }

    pub fn edges(&self) -> Edges<'_> {
        Edges::new(
            &self.input,
            &self.inferred,
            &self.roles,
            &self.individuals,
            &self.work,
        )
    }

    #[inline]
    pub fn parts(&mut self) -> Parts<'_> {
        Parts {
            input: &self.input,
            roles: &self.roles,
            classes: &mut self.classes,
            individuals: &mut self.individuals,
            inferred: &mut self.inferred,
            work: &self.work,
        }
    }

    pub fn labels_of(&self, individual: Term) -> &Labels {
        self.individuals.labels(&self.classes, individual)
    }

    pub fn budget(&self) -> usize {
        self.budget
    }

    /// The steps of work that count towards the budget.
    pub fn steps(&self) -> u64 {
        self.work.steps() + self.classes.steps()
    }

    pub fn set_steps(&mut self, steps: u64) {
        self.work = Work::starting_at(steps);
        self.classes.reset_steps();
    }

    pub fn has_work_left(&self) -> bool {
        let told = self.input.told().len();
        let triples = told.saturating_sub(self.input.inferred_axiom_count()) as u64;
        let allowed = STEPS_PER_FACT
            .saturating_mul(self.budget as u64)
            .saturating_add(STEPS_PER_TRIPLE * triples);
        self.steps() <= allowed
    }

    /// Records which limit is exceeded now. Whether inference may go on.
    pub fn check_budget(&mut self) -> bool {
        self.exceeded = if self.size() > self.budget {
            Some(Limit::Facts)
        } else if self.has_work_left() {
            None
        } else {
            Some(Limit::Work)
        };
        self.exceeded.is_none()
    }

    pub fn stop_at(&mut self, limit: Limit) {
        self.exceeded = Some(limit);
    }

    pub fn exceeded_limit(&self) -> Option<Limit> {
        self.exceeded
    }

    pub fn is_truncated(&self) -> bool {
        self.exceeded.is_some()
    }

    /// The room that inferences take, in triples.
    fn size(&self) -> usize {
        let labels = self.classes.label_count() + self.roles.cached_count();
        self.inferred.count()
            + self.input.inferred_axiom_count()
            + labels / LABELS_PER_TRIPLE
            + self.classes.expression_count() * TRIPLES_PER_EXPRESSION
    }
}
