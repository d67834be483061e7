//! Reads the whole graph of a new state, in batches between which the work can be left and resumed.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Term, Triple};

use super::axioms::Indexer;
use super::over_deletion::Impact;
use super::queue_triple;
use crate::level::Level;
use crate::read::{self, Reader, is_class_axiom, is_spelling};
use crate::store::State;
use crate::table::sorted;

/// Few enough that a cancellation is soon seen, and that their axioms take little room.
const SUBJECTS_AT_ONCE: usize = 256;

#[derive(Clone, Default)]
pub struct FirstReading {
    /// All the terms of the graph.
    terms: Vec<Term>,
    /// The batches that are left, the next last.
    batches: Vec<Batch>,
}

#[derive(Clone)]
enum Batch {
    /// Subjects that may be blank nodes which stand for expressions.
    Expressions(Vec<Term>),
    /// Subjects that may state axioms.
    Axioms(Vec<Term>),
}

impl FirstReading {
    /// Adds the axiomatic triples, and plans the batches.
    pub fn begin(state: &mut State) -> Self {
        let input = state.input_mut();
        if input.level() == Level::None {
            return Self::default();
        }
        input.extend_told(read::axiomatic_triples(input.level()).iter().copied());
        let told = input.told().clone();
        let terms = sorted(
            told.all_subjects()
                .chain(told.all_objects())
                .chain(told.all_predicates()),
        );
        let members: Vec<Triple> = terms
            .iter()
            .filter(|&&term| read::is_membership_property(input.terms(), term))
            .map(|&property| read::membership_triple(property))
            .collect();
        input.extend_told(members);

        let is_read = |it: &Triple| {
            is_class_axiom(*it)
                || is_spelling(*it) && !matches!(it.predicate, rdf::FIRST | rdf::REST)
        };
        let subjects = sorted(told.iter().filter(is_read).map(|triple| triple.subject));
        let mut batches: Vec<Batch> = subjects
            .chunks(SUBJECTS_AT_ONCE)
            .map(|chunk| Batch::Expressions(chunk.to_vec()))
            .collect();
        // Datatypes go first, as they do within a change.
        let (datatypes, others): (Vec<Term>, Vec<Term>) = subjects
            .into_iter()
            .partition(|&it| told.has(it, rdf::TYPE, rdfs::DATATYPE));
        batches.push(Batch::Axioms(datatypes));
        batches.extend(
            others
                .chunks(SUBJECTS_AT_ONCE)
                .map(|chunk| Batch::Axioms(chunk.to_vec())),
        );
        batches.reverse();
        Self { terms, batches }
    }

    /// Reads at least one batch. After the last, all that is to be inferred is queued.
    pub fn finish(&mut self, state: &mut State, cancel: &Cancel) -> Result<(), Cancelled> {
        // Reading is linear in the graph, so it does not count towards the budget.
        let steps = state.steps();
        while let Some(batch) = self.batches.pop() {
            batch.read(state);
            state.set_steps(steps);
            cancel.check()?;
        }
        if state.input().level() == Level::None {
            return Ok(());
        }
        let roles = read::read_roles(state);
        state.replace_roles(roles);
        for term in std::mem::take(&mut self.terms) {
            state.individuals_mut().enqueue(term);
        }
        let told = state.input().told().clone();
        for predicate in told.all_predicates() {
            if predicate == owl::SAME_AS || state.roles().is_joined(predicate) {
                for triple in told.with_predicate(predicate) {
                    queue_triple(state, triple);
                }
            }
        }
        state.set_steps(steps);
        Ok(())
    }
}

impl Batch {
    fn read(self, state: &mut State) {
        let mut reader = Reader::new(state);
        match self {
            Self::Expressions(subjects) => {
                for subject in subjects {
                    reader.spell(subject, 0);
                }
            }
            Self::Axioms(subjects) => {
                let axioms = subjects
                    .into_iter()
                    .flat_map(|subject| reader.axioms_of(subject))
                    .map(|(axiom, _)| (axiom, true))
                    .collect();
                Indexer::new(state).change_axioms(axioms, &mut Impact::default());
            }
        }
    }
}
