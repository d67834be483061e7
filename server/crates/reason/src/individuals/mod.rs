//! What holds of each term as an individual. Its classes are one shared *profile*, which is classified like any class.

mod edges;
mod equality;
mod evaluate;
mod identity;
mod joins;
mod literals;

use std::collections::VecDeque;
use std::sync::Arc;

use rdf_lsp_model::{Term, Triple};
use smallvec::SmallVec;

pub use edges::{Edge, Edges, Origin};
pub use equality::Equality;
pub use joins::JoinRound;

use crate::concept::{Concept, Labels, Shape};
use crate::state::State;
use crate::table::{Pairs, Table, short_list};
use crate::work;

#[derive(Clone, Default)]
pub struct Individuals {
    /// Only the representative of several equal names has a profile.
    records: Table<Term, Record>,
    pub members: Pairs<Concept, Term>,
    notes: Table<Term, Option<Arc<Notes>>>,
    /// Literals and the holders of keys, by the hash of their values. An entry may be outdated, and is checked on use.
    by_value: Pairs<u32, Term>,
    has_literal_nominals: bool,
    /// Those with many edges wait for the others, so that they are gone over less often.
    queues: [VecDeque<Term>; 2],
}

/// Each note, and how many axioms make it.
type Notes = Vec<(Note, u32)>;

#[derive(Clone, Copy, Default)]
struct Record {
    profile: Option<Concept>,
    is_queued: bool,
    /// Whether its neighbours must look at it again.
    is_fresh: bool,
    /// Whether something known of it rests on its neighbours.
    leans: bool,
    is_hub: bool,
}

/// What an axiom with another subject says of an individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    Member(Concept, Triple),
    /// The position among the individuals that one triple makes different.
    Different(Triple, u32),
    /// The class of only this individual.
    Nominal(Concept),
    /// An expression uses it as a class.
    Class,
}

impl State {
    pub fn profile(&self, term: Term) -> Option<Concept> {
        self.individuals
            .records
            .value(self.representative(term))
            .profile
    }

    pub fn labels_of(&self, term: Term) -> &Labels {
        const NONE: &Labels = &Labels::NONE;
        self.profile(term)
            .map_or(NONE, |profile| self.labels(profile))
    }

    /// One name of each individual.
    pub fn representatives(&self) -> impl Iterator<Item = Term> + use<'_> {
        self.individuals
            .records
            .iter()
            .filter(|(_, record)| record.profile.is_some())
            .map(|(term, _)| term)
    }

    /// What axioms say of this one name.
    pub fn notes(&self, name: Term) -> impl Iterator<Item = Note> + use<'_> {
        let notes = self.individuals.notes.get(name).and_then(Option::as_deref);
        notes.into_iter().flatten().map(|&(note, _)| note)
    }

    /// Counts an axiom that makes the note, or one less. Whether it was the first or the last.
    pub fn count_note(&mut self, name: Term, note: Note, is_added: bool) -> bool {
        if name.is_literal() && matches!(note, Note::Nominal(_)) {
            self.individuals.has_literal_nominals = true;
            self.individuals
                .by_value
                .set(self.hash_of_value(name), name, true);
        }
        let notes = Arc::make_mut(
            self.individuals
                .notes
                .entry(name)
                .get_or_insert_with(short_list),
        );
        let Some(index) = notes.iter().position(|&(known, _)| known == note) else {
            notes.push((note, 1));
            return true;
        };
        notes[index].1 = if is_added {
            notes[index].1 + 1
        } else {
            notes[index].1 - 1
        };
        let is_gone = notes[index].1 == 0;
        if is_gone {
            notes.swap_remove(index);
        }
        is_gone
    }

    /// The classes that hold only this individual or value.
    pub fn nominals(&self, term: Term) -> SmallVec<[Concept; 2]> {
        let of = |name| {
            self.notes(name).filter_map(|note| {
                if let Note::Nominal(one) = note {
                    Some(one)
                } else {
                    None
                }
            })
        };
        match term.is_literal() {
            true if self.individuals.has_literal_nominals => {
                self.twins(term).flat_map(of).collect()
            }
            true => SmallVec::new(),
            false => self.names(term).flat_map(of).collect(),
        }
    }

    pub fn leans(&self, term: Term) -> bool {
        let term = self.representative(term);
        self.individuals.records.value(term).leans
    }

    pub fn wake_individual(&mut self, term: Term) {
        let term = self.representative(term);
        let record = self.individuals.records.value(term);
        if !record.is_queued {
            self.individuals.records.entry(term).is_queued = true;
            self.individuals.queues[usize::from(record.is_hub)].push_back(term);
        }
    }

    /// Has the individual evaluated again, and then its neighbours.
    pub fn refresh_individual(&mut self, term: Term) {
        self.wake_individual(term);
        let term = self.representative(term);
        self.individuals.records.entry(term).is_fresh = true;
    }

    pub fn wake_members(&mut self, profile: Concept) {
        let members: Vec<Term> = self.individuals.members.of(profile).collect();
        self.work.add(work::EDGE * members.len());
        members
            .into_iter()
            .for_each(|member| self.refresh_individual(member));
    }

    /// Forgets the classes of a name, which must by now be equal to no other.
    pub fn wipe_individual(&mut self, name: Term) {
        self.set_profile(name, None);
        self.individuals.records.entry(name).leans = false;
        self.refresh_individual(name);
    }

    /// Adds `parts` to what is known of a representative. Whether any was new.
    fn extend_profile(&mut self, term: Term, parts: &mut Vec<Concept>) -> bool {
        self.work.add(parts.len() / 4);
        self.scratch.seen.drop_repeats(parts);
        parts.retain(|&part| part != Concept::RESOURCE);
        if let Some(old) = self.profile(term)
            && let Some(Shape::Profile(known)) = self.shape(old)
        {
            let labels = self.labels(old);
            parts.retain(|part| {
                *part != old && !labels.has(*part) && known.binary_search(part).is_err()
            });
            if parts.is_empty() {
                return false;
            }
            // With the old profile as a part, no label is lost that a neighbour has drawn on.
            parts.extend(known.iter().chain([&old]));
        }
        parts.sort_unstable();
        parts.dedup();
        let profile = self
            .scratch
            .profiles
            .get(&parts[..])
            .copied()
            .unwrap_or_else(|| {
                let shared: Arc<[Concept]> = parts[..].into();
                let profile = self.intern(Shape::Profile(shared.clone()));
                self.scratch.profiles.insert(shared, profile);
                profile
            });
        self.set_profile(term, Some(profile));
        true
    }

    fn set_profile(&mut self, term: Term, profile: Option<Concept>) {
        let record = self.individuals.records.entry(term);
        record.is_fresh = true;
        if let Some(old) = std::mem::replace(&mut record.profile, profile) {
            self.individuals.members.set(old, term, false);
        }
        if let Some(profile) = profile {
            self.individuals.members.set(profile, term, true);
        }
    }

    fn set_leaning(&mut self, term: Term) {
        if !self.leans(term) {
            let term = self.representative(term);
            self.individuals.records.entry(term).leans = true;
        }
    }
}
