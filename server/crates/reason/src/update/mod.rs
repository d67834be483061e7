//! Takes a change of the graph in: reads again the axioms that it touches, and forgets what rested on the old ones.

mod axioms;
mod lift;
mod wipe;

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Cancel, Cancelled, Change, Graph, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

pub use lift::Lifted;
use wipe::Impact;

use crate::Level;
use crate::concept::{Concept, Role};
use crate::individuals::Origin;
use crate::read::{self, Axiom, Roles, is_class_axiom, is_role_axiom, is_spelling};
use crate::state::State;
use crate::table::{reach, sorted};
use crate::work;

const SUBJECTS_AT_ONCE: usize = 256;

impl State {
    /// A state with these settings for another graph, with all inference still to do.
    pub fn for_graph(&self, graph: Graph) -> Self {
        let mut state = Self {
            asserted: graph,
            ..Self::blank(self.terms.clone(), self.level, self.budget)
        };
        if state.level != Level::None {
            state.read_all();
        }
        state
    }

    fn read_all(&mut self) {
        self.told = self.asserted.clone();
        self.told
            .extend(read::axiomatic_triples(self.level).iter().copied());
        let told = self.told.clone();
        let terms = sorted(
            told.all_subjects()
                .chain(told.all_objects())
                .chain(told.all_predicates()),
        );
        let members = terms
            .iter()
            .filter(|&&term| read::is_membership_property(&self.terms, term));
        let members: Vec<Triple> = members
            .map(|&property| read::membership_triple(property))
            .collect();
        self.told.extend(members);

        let is_read = |it: &Triple| {
            is_class_axiom(*it)
                || is_spelling(*it) && !matches!(it.predicate, rdf::FIRST | rdf::REST)
        };
        let subjects = sorted(told.iter().filter(is_read).map(|triple| triple.subject));
        for &subject in &subjects {
            self.spell(subject, 0);
        }
        // Datatypes go first, as they do within a change.
        let (datatypes, others): (Vec<Term>, _) = subjects
            .into_iter()
            .partition(|&it| told.has(it, rdf::TYPE, rdfs::DATATYPE));
        for batch in [&datatypes[..]]
            .into_iter()
            .chain(others.chunks(SUBJECTS_AT_ONCE))
        {
            let axioms = batch
                .iter()
                .flat_map(|&subject| self.axioms_of(subject))
                .map(|(axiom, _)| (axiom, true))
                .collect();
            self.change_axioms(axioms, &mut Impact::default());
        }
        self.roles = Arc::new(Roles::read(self));
        terms
            .into_iter()
            .for_each(|term| self.wake_individual(term));
        for predicate in told.all_predicates() {
            if predicate == owl::SAME_AS || self.is_joined(predicate) {
                told.with_predicate(predicate)
                    .for_each(|triple| self.queue_triple(triple));
            }
        }
    }

    /// Leaves what is to be inferred queued.
    pub fn update(&mut self, change: &Change) {
        let removed: Vec<Triple> = change
            .removed
            .iter()
            .copied()
            .filter(|&it| self.asserted.contains(it))
            .collect();
        self.asserted.apply(change);
        if self.level == Level::None {
            return;
        }
        let mut told = Change {
            added: change.added.clone(),
            removed,
        };
        if !told.removed.is_empty() {
            told.removed.extend(std::mem::take(&mut self.lifted).keys());
        }
        for term in sorted(
            change
                .added
                .iter()
                .chain(&change.removed)
                .flat_map(|triple| triple.terms()),
        ) {
            if read::is_membership_property(&self.terms, term) {
                let list = if mentions(&self.asserted, term) {
                    &mut told.added
                } else {
                    &mut told.removed
                };
                list.push(read::membership_triple(term));
            }
        }
        told.removed = sorted(told.removed);
        told.removed.retain(|&it| {
            self.told.contains(it) && !self.asserted.contains(it) && !self.is_axiomatic(it)
        });
        told.added.retain(|&triple| !self.told.contains(triple));
        self.tell(&told);
    }

    /// Infers all that follows, also from the axioms that are themselves inferred.
    pub fn complete(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while self.level != Level::None {
            self.saturate(cancel)?;
            if self.is_truncated() {
                break;
            }
            let added = self.lift(cancel)?;
            if added.is_empty() {
                break;
            }
            self.tell(&Change {
                added,
                removed: Vec::new(),
            });
        }
        cancel.check()
    }

    pub fn is_axiomatic(&self, triple: Triple) -> bool {
        let is_membership = triple == read::membership_triple(triple.subject)
            && read::is_membership_property(&self.terms, triple.subject)
            && mentions(&self.asserted, triple.subject);
        is_membership
            || read::axiomatic_triples(self.level)
                .binary_search(&triple)
                .is_ok()
    }

    /// Changes the graph that the rules read.
    fn tell(&mut self, change: &Change) {
        let changed = || change.added.iter().chain(&change.removed).copied();
        let old = self.told.clone();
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

        self.work
            .add(work::AXIOM * subjects.len() + work::LOOKUP * touched().count());

        let mut impact = Impact::default();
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
            if triple.predicate == owl::SAME_AS || self.is_live(Role::of(triple.predicate)) {
                impact.individuals.extend([triple.subject, triple.object]);
            }
        }

        let mut counts: FxHashMap<Axiom, i32> = FxHashMap::default();
        self.count_axioms(&subjects, -1, &mut counts);
        let are_roles_touched =
            |graph: &Graph| touched().any(|triple| is_role_axiom(graph, triple));
        self.told.apply(change);
        respelled.iter().for_each(|&term| self.unspell(term));
        for &subject in &subjects {
            self.spell(subject, 0);
        }
        self.count_axioms(&subjects, 1, &mut counts);
        if are_roles_touched(&old) || are_roles_touched(&self.told) {
            self.reread_roles(&mut impact);
        }
        let repeat = |(axiom, count): (Axiom, i32)| {
            std::iter::repeat_n((axiom, count > 0), count.unsigned_abs() as usize)
        };
        self.change_axioms(counts.into_iter().flat_map(repeat).collect(), &mut impact);

        for (term, before) in losers.into_iter().zip(before) {
            let now: Option<FxHashSet<Concept>> =
                self.stated_classes(term).map(FxHashSet::from_iter);
            match now.is_some_and(|now| before.iter().flatten().all(|class| now.contains(class))) {
                true => self.wake_individual(term),
                false => impact.individuals.push(term),
            }
        }
        self.absorb(impact);
        for &triple in &change.added {
            triple
                .terms()
                .into_iter()
                .for_each(|term| self.wake_individual(term));
            self.queue_triple(triple);
        }
    }

    fn count_axioms(&mut self, subjects: &[Term], sign: i32, counts: &mut FxHashMap<Axiom, i32>) {
        for (axiom, _) in subjects.iter().flat_map(|&subject| self.axioms_of(subject)) {
            *counts.entry(axiom).or_default() += sign;
        }
    }

    fn reread_roles(&mut self, impact: &mut Impact) {
        let new = Arc::new(Roles::read(self));
        self.work
            .add(work::AXIOM / 4 * new.count() + work::EDGE * self.roles.cached_count());
        let changed = new.differences(&self.roles);
        if !changed.is_empty() {
            let old = std::mem::replace(&mut self.roles, new);
            impact
                .roles
                .extend(reach(changed, |role| old.downs(role).iter().copied()));
        }
    }

    fn queue_triple(&mut self, triple: Triple) {
        if triple.predicate == owl::SAME_AS && self.is_owl() {
            self.equality.pending.push(triple);
        }
        if self
            .roles
            .is_under(Role::of(triple.predicate), Role::of(owl::DIFFERENT_FROM))
        {
            self.refresh_individual(triple.subject);
        }
        self.queue_join(triple, Origin::Told);
    }
}

fn mentions(graph: &Graph, term: Term) -> bool {
    graph
        .with_predicate(term)
        .chain(graph.with_subject(term))
        .chain(graph.with_object(term))
        .next()
        .is_some()
}
