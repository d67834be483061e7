//! Proofs. One is found by tracing the rules back, and then cut down by reasoning on its causes alone.
//! If there are too many ways to trace, the graph is first narrowed to the statements that matter.

mod contradictions;
mod merges;
mod narrow;
mod reasons;
mod search;
mod steps;

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Cancel, Change, Graph, Term, Triple};

pub use contradictions::contradictions;

use self::narrow::Narrowing;
use self::reasons::Reasons;
use crate::concept::Concept;
use crate::fact::{Context, Fact};
use crate::level::Level;
use crate::proof::{Claim, Proof, Step};
use crate::query::Queries;
use crate::read::spelling_of;
use crate::rule::Rule;
use crate::store::State;
use crate::update::Update;

/// Cutting a proof down takes time that is quadratic in its triples, so a larger one stays as it is found.
const MOST_TRIPLES_TIMES_CAUSES: usize = 40_000;
/// How many inferences are traced for one proof before the graph is narrowed: in any graph, and for each triple.
const INFERENCES_TO_TRACE: (usize, usize) = (200_000, 50);
/// Tracing one inference takes as long as so many steps of work.
const STEPS_PER_INFERENCE: u64 = 20;
/// The steps that the proofs of one closure may take, a second or two, and those that each triple adds.
const STEPS_OF_PROOFS: (u64, u64) = (100_000_000, 1_000);
/// A proof that must be found is narrowed so many times longer, as tracing what is left would be slower still.
const NEEDED_PROOF_FACTOR: u64 = 5;

#[derive(Clone, Copy)]
enum Goal {
    Triple(Triple),
    EmptyClass(Term),
    /// The individual cannot exist.
    Clash(Term),
}

pub fn explain(state: &State, triple: Triple) -> Option<Proof> {
    if state.input().asserted().contains(triple) {
        return Some(Proof {
            steps: vec![Step {
                claim: Claim::Triple(triple),
                rule: None,
                premises: Vec::new(),
            }],
        });
    }
    if state.input().level() == Level::None {
        return None;
    }
    let mut prover = Prover::new(state);
    prover
        .minimal_proof(Goal::Triple(triple))
        .or_else(|| refute_opposite(state, triple))
}

/// Proves what no rule concludes, by showing that its opposite leads to a contradiction.
fn refute_opposite(state: &State, triple: Triple) -> Option<Proof> {
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    // One name serves every proof, so that asking does not grow the table of terms.
    let [x, y] = ["urn:rdf-lsp:x", "urn:rdf-lsp:y"].map(|name| state.input().terms().iri(name));
    let (supposed, witness) = match predicate {
        _ if !state.input().is_owl() => return None,
        owl::DIFFERENT_FROM => (vec![Triple::new(subject, owl::SAME_AS, object)], subject),
        owl::DISJOINT_WITH => (
            vec![
                Triple::new(x, rdf::TYPE, subject),
                Triple::new(x, rdf::TYPE, object),
            ],
            x,
        ),
        owl::PROPERTY_DISJOINT_WITH => (
            vec![Triple::new(x, subject, y), Triple::new(x, object, y)],
            x,
        ),

        _ => return None,
    };
    let mut trial = state.clone();
    trial.set_steps(0);
    Update::new(&mut trial).apply(&Change {
        added: supposed.clone(),
        removed: Vec::new(),
    });
    Update::new(&mut trial).complete(&Cancel::default()).ok()?;
    let clashing = contradictions::clashing_individuals(&trial);
    let mut fresh = clashing
        .into_iter()
        .filter(|&term| !state.labels_of(term).has(Concept::NOTHING));
    let clashing = if trial.labels_of(witness).has(Concept::NOTHING) {
        witness
    } else {
        fresh.next()?
    };
    let mut proof = Prover::new(&trial).minimal_proof(Goal::Clash(clashing))?;
    let mut is_supposed = false;
    for step in &mut proof.steps {
        if matches!(step.claim, Claim::Triple(triple) if supposed.contains(&triple))
            && step.rule.is_none()
        {
            step.rule = Some(Rule::Assumption);
            is_supposed = true;
        }
    }
    let premises = vec![proof.steps.len() - 1];
    proof.steps.push(Step {
        claim: Claim::Triple(triple),
        rule: Some(Rule::Refutation),
        premises,
    });
    is_supposed.then_some(proof)
}

struct Prover<'a> {
    state: &'a State,
    reasons: Reasons,
    /// The closure of the empty graph.
    base: Option<State>,
    /// The work that its proofs have taken.
    steps: u64,
    /// Whether tracing in the whole graph was given up once, and would be again.
    is_dense: bool,
    /// Whether a proof is given up once the work is spent, because another can stand for it.
    may_give_up: bool,
}

impl<'a> Prover<'a> {
    fn new(state: &'a State) -> Self {
        Self {
            state,
            reasons: Reasons::new(state.clone()),
            base: None,
            steps: 0,
            is_dense: false,
            may_give_up: false,
        }
    }

    fn minimal_proof(&mut self, goal: Goal) -> Option<Proof> {
        self.proof(goal).map(|proof| self.cut_down(goal, proof))
    }

    fn proof(&mut self, goal: Goal) -> Option<Proof> {
        if !self.is_dense {
            let before = self.reasons.traced;
            let allowed = before
                + INFERENCES_TO_TRACE.0
                + INFERENCES_TO_TRACE.1 * self.state.input().asserted().len();
            let proof = prove(&mut self.reasons, goal, allowed);
            self.steps += STEPS_PER_INFERENCE * (self.reasons.traced - before) as u64;
            if proof.is_some() || self.reasons.traced <= allowed {
                return proof;
            }
            self.is_dense = true;
        }
        let allowance = match self.may_give_up {
            true => self.allowance().saturating_sub(self.steps),
            false => NEEDED_PROOF_FACTOR * self.allowance(),
        };
        let mut narrowing = Narrowing::new(self.state, goal, allowance);
        let narrow = narrowing.closure(&self.base());
        self.steps += narrowing.steps;
        if self.has_given_up() {
            return None;
        }
        let mut reasons = Reasons::new(narrow.unwrap_or_else(|| self.state.clone()));
        let proof = prove(&mut reasons, goal, usize::MAX);
        self.steps += STEPS_PER_INFERENCE * reasons.traced as u64;
        proof
    }

    fn allowance(&self) -> u64 {
        STEPS_OF_PROOFS.0 + STEPS_OF_PROOFS.1 * self.state.input().asserted().len() as u64
    }

    fn has_given_up(&self) -> bool {
        self.may_give_up && self.steps > self.allowance()
    }

    fn cut_down(&mut self, goal: Goal, proof: Proof) -> Proof {
        let graph = self.state.input().asserted();
        let with_spelling = |cause: Triple| [vec![cause], spelling_of(graph, cause)].concat();
        let mut causes: Vec<Vec<Triple>> = proof.causes().map(with_spelling).collect();
        let count = causes.len();
        if count < 2
            || count * causes.iter().map(Vec::len).sum::<usize>() > MOST_TRIPLES_TIMES_CAUSES
        {
            return proof;
        }
        let given = if let Goal::Triple(triple) = goal {
            spelling_of(graph, triple)
        } else {
            Vec::new()
        };
        let mut smallest = None;
        for index in (0..count).rev() {
            let dropped = causes.remove(index);
            let trial = self.closure_of(causes.iter().flatten().chain(&given).copied().collect());
            match goal.is_met(&trial) {
                true => smallest = Some(trial),
                false => causes.insert(index, dropped),
            }
        }
        smallest
            .and_then(|state| prove(&mut Reasons::new(state), goal, usize::MAX))
            .unwrap_or(proof)
    }

    fn closure_of(&mut self, triples: Vec<Triple>) -> State {
        let mut state = self.base();
        let before = state.steps();
        Update::new(&mut state).apply(&Change {
            added: crate::table::sorted(triples),
            removed: Vec::new(),
        });
        let state = completed(state);
        self.steps += state.steps() - before;
        state
    }

    fn base(&mut self) -> State {
        self.base
            .get_or_insert_with(|| {
                let mut state = self.state.for_graph(Graph::default());
                Update::new(&mut state).read_all();
                completed(state)
            })
            .clone()
    }
}

fn completed(mut state: State) -> State {
    // Nobody holds this flag, so the work is never cancelled.
    let _ = Update::new(&mut state).complete(&Cancel::default());
    state
}

/// Gives up once `reasons` has traced more inferences than are `allowed`.
fn prove(reasons: &mut Reasons, goal: Goal, allowed: usize) -> Option<Proof> {
    let fact = match goal {
        Goal::Triple(triple) => Fact::Holds(triple),
        Goal::EmptyClass(class) => {
            Fact::Has(Context::Concept(Concept::named(class)), Concept::NOTHING)
        }
        Goal::Clash(term) => Fact::member(term, Concept::NOTHING),
    };
    let derivation = search::derive(reasons, fact, allowed)?;
    Some(steps::proof_of(&reasons.state, &derivation))
}

impl Goal {
    fn subject(self) -> Term {
        match self {
            Self::Triple(triple) => triple.subject,
            Self::EmptyClass(term) | Self::Clash(term) => term,
        }
    }

    fn is_met(self, state: &State) -> bool {
        match self {
            Self::Triple(triple) => Queries::new(state).holds(triple),
            Self::EmptyClass(class) => state.classes().is_empty_class(Concept::named(class)),
            Self::Clash(term) => state.labels_of(term).has(Concept::NOTHING),
        }
    }
}
