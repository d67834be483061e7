//! Takes a graph in, or a change of it.
//!
//! An edit is read as a change of axioms: the subjects that it touches are read before and after, and only the
//! difference is filed. What may rest on a removed axiom or triple is over-deleted, and all that is affected is queued
//! for the rules. Only this module changes the graph of a state, and its axioms.

mod axioms;
mod first_reading;
mod inferred_axioms;
mod over_deletion;

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Cancel, Cancelled, Change, Graph, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use self::axioms::Indexer;
use self::first_reading::FirstReading;
use self::inferred_axioms::AxiomSearch;
use self::over_deletion::{Agenda, Impact, OverDeletion};
use crate::concept::{Concept, Role};
use crate::level::Level;
use crate::read::{self, Axiom, Reader, is_class_axiom, is_role_axiom, is_spelling};
use crate::rules::{IndividualRules, Scratch, saturate};
use crate::store::{Input, Origin, State};
use crate::table::{reach, sorted};
use crate::work::{self, Limit};

/// The part of an update that can be cancelled and resumed. Until it is finished, the state may hold what no longer
/// follows, and must be neither asked nor changed.
#[derive(Clone)]
#[must_use]
pub struct Unfinished(Stage);

#[derive(Clone)]
enum Stage {
    Reading(FirstReading),
    Deleting {
        agenda: Agenda,
        /// The triples to queue once all is deleted.
        added: Vec<Triple>,
    },
}

impl Unfinished {
    /// Leaves what is to be inferred queued. Each call makes some progress, even if it is cancelled.
    pub fn finish(&mut self, state: &mut State, cancel: &Cancel) -> Result<(), Cancelled> {
        match &mut self.0 {
            Stage::Reading(reading) => reading.finish(state, cancel),
            Stage::Deleting { agenda, added } => {
                OverDeletion::new(state).run(agenda, cancel)?;
                for triple in added.drain(..) {
                    for term in triple.terms() {
                        state.individuals_mut().enqueue(term);
                    }
                    queue_triple(state, triple);
                }
                Ok(())
            }
        }
    }

    fn finish_now(mut self, state: &mut State) {
        // Nobody holds this flag, so the work is never cancelled.
        let _ = self.finish(state, &Cancel::default());
    }
}

pub struct Update<'a> {
    state: &'a mut State,
}

impl<'a> Update<'a> {
    pub fn new(state: &'a mut State) -> Self {
        Self { state }
    }

    /// Reads the whole graph of a new state, and leaves what is to be inferred queued.
    pub fn read_all(&mut self) {
        self.begin_reading().finish_now(self.state);
    }

    pub fn begin_reading(&mut self) -> Unfinished {
        Unfinished(Stage::Reading(FirstReading::begin(self.state)))
    }

    /// Takes the change in, and leaves what is to be inferred queued.
    pub fn apply(&mut self, change: &Change) {
        self.begin_change(change).finish_now(self.state);
    }

    pub fn begin_change(&mut self, change: &Change) -> Unfinished {
        let removed: Vec<Triple> = change
            .removed
            .iter()
            .copied()
            .filter(|&it| self.state.input().asserted().contains(it))
            .collect();
        self.state.input_mut().change_asserted(change);
        if self.state.input().level() == Level::None {
            return Unfinished(Stage::Deleting {
                agenda: Agenda::default(),
                added: Vec::new(),
            });
        }
        let mut told = Change {
            added: change.added.clone(),
            removed,
        };
        if !told.removed.is_empty() {
            told.removed
                .extend(self.state.input_mut().take_inferred_axioms());
        }
        for term in sorted(
            change
                .added
                .iter()
                .chain(&change.removed)
                .flat_map(|triple| triple.terms()),
        ) {
            if read::is_membership_property(self.state.input().terms(), term) {
                let list = if mentions(self.state.input().asserted(), term) {
                    &mut told.added
                } else {
                    &mut told.removed
                };
                list.push(read::membership_triple(term));
            }
        }
        told.removed = sorted(told.removed);
        told.removed.retain(|&it| {
            self.state.input().told().contains(it)
                && !self.state.input().asserted().contains(it)
                && !is_axiomatic(self.state.input(), it)
        });
        told.added
            .retain(|&triple| !self.state.input().told().contains(triple));
        self.tell(told)
    }

    /// Infers all that follows, also from the axioms that are themselves inferred.
    pub fn complete(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while self.state.input().level() != Level::None {
            saturate(self.state, cancel)?;
            if self.state.is_truncated() {
                break;
            }
            let Some(found) = AxiomSearch::new(self.state).run(cancel)? else {
                self.state.stop_at(Limit::Work);
                break;
            };
            let added: Vec<Triple> = found.keys().copied().collect();
            for (triple, reason) in found {
                self.state.input_mut().add_inferred_axiom(triple, reason);
            }
            if added.is_empty() {
                break;
            }
            self.tell(Change {
                added,
                removed: Vec::new(),
            })
            .finish_now(self.state);
        }
        cancel.check()
    }

    /// Changes the graph that the rules read.
    fn tell(&mut self, change: Change) -> Unfinished {
        let changed = || change.added.iter().chain(&change.removed).copied();
        let old = self.state.input().told().clone();
        let respelled = reach(
            changed()
                .filter(|&it| is_spelling(it))
                .map(|triple| triple.subject),
            |term| {
                old.with_object(term)
                    .filter(|&it| is_spelling(it))
                    .map(|triple| triple.subject)
            },
        );
        let uses = respelled
            .iter()
            .flat_map(|&term| old.with_object(term).chain(old.with_subject(term)));
        let uses: Vec<Triple> = uses.filter(|&triple| !is_spelling(triple)).collect();
        let touched = || changed().chain(uses.iter().copied());
        let stating = touched()
            .filter(|&it| is_class_axiom(it))
            .map(|triple| triple.subject);
        let subjects = sorted(stating.chain(respelled.iter().copied()));

        self.state
            .work()
            .add(work::AXIOM * subjects.len() + work::LOOKUP * touched().count());

        let mut impact = Impact::default();
        // An individual that lost a triple, but none of the classes that its own triples give it, is not over-deleted.
        let retyped = uses
            .iter()
            .filter(|triple| triple.predicate == rdf::TYPE)
            .map(|triple| triple.subject);
        let losers = sorted(
            change
                .removed
                .iter()
                .flat_map(|triple| triple.terms())
                .chain(retyped),
        );
        let before: Vec<Option<Vec<Concept>>> = losers
            .iter()
            .map(|&term| self.stated_classes(term))
            .collect();
        for triple in &change.removed {
            if triple.predicate == owl::SAME_AS
                || self
                    .state
                    .classes()
                    .is_relevant(self.state.roles(), Role::of(triple.predicate))
            {
                impact.individuals.extend([triple.subject, triple.object]);
            }
        }

        let mut counts: FxHashMap<Axiom, i32> = FxHashMap::default();
        self.count_axioms(&subjects, -1, &mut counts);
        let are_roles_touched =
            |graph: &Graph| touched().any(|triple| is_role_axiom(graph, triple));
        self.state.input_mut().change_told(&change);
        respelled
            .iter()
            .for_each(|&term| Reader::new(self.state).unspell(term));
        for &subject in &subjects {
            Reader::new(self.state).spell(subject, 0);
        }
        self.count_axioms(&subjects, 1, &mut counts);
        if are_roles_touched(&old) || are_roles_touched(self.state.input().told()) {
            self.reread_roles(&mut impact);
        }
        let repeat = |(axiom, count): (Axiom, i32)| {
            std::iter::repeat_n((axiom, count > 0), count.unsigned_abs() as usize)
        };
        Indexer::new(self.state)
            .change_axioms(counts.into_iter().flat_map(repeat).collect(), &mut impact);

        for (term, before) in losers.into_iter().zip(before) {
            let now: Option<FxHashSet<Concept>> =
                self.stated_classes(term).map(FxHashSet::from_iter);
            match now.is_some_and(|now| before.iter().flatten().all(|class| now.contains(class))) {
                true => self.state.individuals_mut().enqueue(term),
                false => impact.individuals.push(term),
            }
        }
        let agenda = OverDeletion::new(self.state).plan(impact);
        Unfinished(Stage::Deleting {
            agenda,
            added: change.added,
        })
    }

    fn count_axioms(&mut self, subjects: &[Term], sign: i32, counts: &mut FxHashMap<Axiom, i32>) {
        for (axiom, _) in subjects
            .iter()
            .flat_map(|&subject| Reader::new(self.state).axioms_of(subject))
        {
            *counts.entry(axiom).or_default() += sign;
        }
    }

    fn reread_roles(&mut self, impact: &mut Impact) {
        let new = read::read_roles(self.state);
        self.state
            .work()
            .add(work::AXIOM / 4 * new.count() + work::EDGE * self.state.roles().cached_count());
        let changed = new.differences(self.state.roles());
        if !changed.is_empty() {
            let old = self.state.replace_roles(new);
            impact
                .roles
                .extend(reach(changed, |role| old.downs(role).iter().copied()));
        }
    }

    fn stated_classes(&mut self, term: Term) -> Option<Vec<Concept>> {
        IndividualRules::new(self.state, &mut Scratch::default()).stated_classes(term)
    }
}

/// Has the rules merge the ends of a new triple, compare them or join it, as its predicate demands.
fn queue_triple(state: &mut State, triple: Triple) {
    let parts = state.parts();
    if triple.predicate == owl::SAME_AS && parts.input.is_owl() {
        parts.individuals.equality_mut().queue(triple);
    }
    if parts
        .roles
        .is_under(Role::of(triple.predicate), Role::of(owl::DIFFERENT_FROM))
    {
        parts.individuals.invalidate(triple.subject);
    }
    parts.inferred.queue_join(parts.roles, triple, Origin::Told);
}

pub fn is_axiomatic(input: &Input, triple: Triple) -> bool {
    let is_membership = triple == read::membership_triple(triple.subject)
        && read::is_membership_property(input.terms(), triple.subject)
        && mentions(input.asserted(), triple.subject);
    is_membership
        || read::axiomatic_triples(input.level())
            .binary_search(&triple)
            .is_ok()
}

fn mentions(graph: &Graph, term: Term) -> bool {
    graph
        .with_predicate(term)
        .chain(graph.with_subject(term))
        .chain(graph.with_object(term))
        .next()
        .is_some()
}
