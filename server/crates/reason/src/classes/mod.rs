//! The hierarchy of classes: the stated links, and those that the rules add.
//!
//! A class keeps only the *active* classes above it, those that some rule looks for. The others are found by
//! following links, so a hierarchy that triggers no rule costs no more than its statements.

mod cases;
mod combine;
mod data;
mod evaluate;
mod intern;
mod restrictions;

use std::sync::Arc;

use rdf_lsp_model::{Term, Triple};
use smallvec::SmallVec;

pub use restrictions::Link;

use crate::concept::{Concept, Labels, Role, Shape};
use crate::fact::Inference;
use crate::read::{Spelling, is_built_in};
use crate::state::State;
use crate::table::{Pairs, Table, reach, short_list};
use crate::work;

#[derive(Clone, Default)]
pub struct Classes {
    nodes: Table<Concept, Node>,
    shapes: Table<Concept, Option<Shape>>,
    by_hash: Pairs<u32, Concept>,
    pub shape_count: u32,
    pub label_count: usize,
    pub children: Pairs<Concept, Concept>,
    /// For a concept, the expressions that draw conclusions from what it is under.
    pub users: Pairs<Concept, Concept>,
    /// The reasons for the inferred links that cannot be worked out again.
    pub reasons: Table<Concept, Option<Arc<Reasons>>>,
    pub spellings: Table<Term, Option<Spelling>>,
    pub written: Pairs<Concept, Term>,
    /// The data ranges that each literal is tested against.
    pub data_ranges: Arc<Vec<Concept>>,
    pub role_uses: Table<Term, RoleUse>,

    stack: Vec<Concept>,
}

type Reasons = Vec<(Concept, Inference)>;

#[derive(Clone, Default)]
struct Node {
    /// The stated parents, each as often as it is stated, and then the inferred ones.
    parents: SmallVec<[Concept; 5]>,
    stated_count: u32,
    labels: Labels,
    triggers: Option<Arc<Vec<Trigger>>>,
    /// How many axioms need its members found.
    recognitions: u32,
    status: Status,
    is_active: bool,
    is_datatype: bool,
    owns_labels: bool,
    /// Whether those that depend on it must look again, even if its labels stay.
    is_fresh: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Status {
    #[default]
    Absent,
    Dirty,
    /// Waiting for what it depends on.
    Open,
    Clean,
}

/// A rule that looks for one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trigger {
    /// A conjunction of this class and others. Only one of them has the trigger.
    And(Concept),
    /// An existential restriction with this filler.
    Some(Role, Concept),
    All(Role, Concept),
    DisjointWith(Concept, Triple),
    /// The position among the classes that one triple makes disjoint.
    Among(Triple, u32),
    /// A conjunction with an existential restriction for each property of the key.
    Key(Concept, Triple),
}

#[derive(Clone, Copy, Default)]
pub struct RoleUse {
    /// Whether any expression is on the property.
    pub is_restricted: bool,
    /// How many axioms have a universal restriction or an upper bound on it.
    pub bounds: u32,
}

impl State {
    pub fn labels(&self, concept: Concept) -> &Labels {
        const NONE: &Labels = &Labels::NONE;
        self.classes
            .nodes
            .get(concept)
            .map_or(NONE, |node| &node.labels)
    }

    pub fn parents(&self, concept: Concept) -> &[Concept] {
        self.classes
            .nodes
            .get(concept)
            .map_or(&[], |node| &node.parents)
    }

    pub fn stated_parents(&self, concept: Concept) -> &[Concept] {
        self.classes
            .nodes
            .get(concept)
            .map_or(&[], |node| &node.parents[..node.stated_count as usize])
    }

    pub fn triggers(&self, concept: Concept) -> &[Trigger] {
        self.classes
            .nodes
            .get(concept)
            .and_then(|node| node.triggers.as_deref())
            .map_or(&[], |triggers| triggers)
    }

    pub fn is_recognised(&self, concept: Concept) -> bool {
        self.classes
            .nodes
            .get(concept)
            .is_some_and(|node| node.recognitions > 0)
    }

    pub fn is_active(&self, concept: Concept) -> bool {
        self.classes
            .nodes
            .get(concept)
            .is_some_and(|node| node.is_active)
    }

    pub fn is_empty_class(&self, concept: Concept) -> bool {
        self.labels(concept).has(Concept::NOTHING)
    }

    pub fn is_classified(&self, concept: Concept) -> bool {
        self.status(concept) == Status::Clean
    }

    pub fn concepts(&self) -> impl Iterator<Item = Concept> + use<'_> {
        self.classes
            .nodes
            .iter()
            .filter(|(_, node)| node.status != Status::Absent)
            .map(|(concept, _)| concept)
    }

    /// The parent that goes without saying. `owl:Thing` is not above literals, nor above the language's own classes.
    pub fn top_of(&self, concept: Concept) -> Option<Concept> {
        let is_thing = self.is_owl()
            && match (concept.term(), self.shape(concept)) {
                (Some(term), _) => term.is_iri() && !is_built_in(term) && !self.is_data(concept),
                (_, Some(Shape::And(_) | Shape::Profile(_) | Shape::Case(..))) => false,
                _ => !self.is_data(concept),
            };
        (concept != Concept::RESOURCE).then_some(if is_thing {
            Concept::THING
        } else {
            Concept::RESOURCE
        })
    }

    /// The concepts and all above them, nearest first.
    pub fn ancestors(&self, concepts: impl IntoIterator<Item = Concept>) -> Vec<Concept> {
        reach(concepts, |concept| {
            let parents = self.parents(concept);
            self.work.add(work::EDGE + parents.len());
            parents.iter().copied().chain(self.top_of(concept))
        })
    }

    /// The concepts and all below them.
    pub fn descendants(&self, concepts: impl IntoIterator<Item = Concept>) -> Vec<Concept> {
        let mut found = reach(concepts, |concept| self.classes.children.of(concept));
        if let Some(top) = [Concept::RESOURCE, Concept::THING]
            .into_iter()
            .find(|top| found.contains(top))
        {
            let under = self
                .concepts()
                .filter(|&concept| top == Concept::RESOURCE || self.top_of(concept) == Some(top));
            found = reach(found.into_iter().chain(under), |concept| {
                self.classes.children.of(concept)
            });
        }
        self.work.add(work::LOOKUP * found.len());
        found
    }

    pub fn add_stated_parent(&mut self, child: Concept, parent: Concept) {
        self.mention(parent);
        self.wake(child);
        let node = self.classes.nodes.entry(child);
        node.parents.insert(node.stated_count as usize, parent);
        node.stated_count += 1;
        self.classes.children.set(parent, child, true);
    }

    /// The child must be wiped after this.
    pub fn remove_stated_parent(&mut self, child: Concept, parent: Concept) {
        let node = self.classes.nodes.entry(child);
        let stated = &node.parents[..node.stated_count as usize];
        let Some(index) = stated.iter().position(|&stated| stated == parent) else {
            return;
        };
        node.parents.remove(index);
        node.stated_count -= 1;
        let is_still_linked = node.parents.contains(&parent);
        self.classes.children.set(parent, child, is_still_linked);
    }

    pub fn set_trigger(&mut self, concept: Concept, trigger: Trigger, is_present: bool) {
        self.mention(concept);
        let triggers = Arc::make_mut(
            self.classes
                .nodes
                .entry(concept)
                .triggers
                .get_or_insert_with(short_list),
        );
        if is_present {
            triggers.push(trigger);
        } else if let Some(index) = triggers.iter().position(|&known| known == trigger) {
            triggers.swap_remove(index);
        }
    }

    pub fn set_datatype(&mut self, concept: Concept, is_datatype: bool) {
        self.mention(concept);
        self.classes.nodes.entry(concept).is_datatype = is_datatype;
    }

    /// Counts an axiom that needs the members found, or one less. Whether it was the first or the last.
    pub fn count_recognition(&mut self, concept: Concept, is_added: bool) -> bool {
        self.activate(concept);
        let count = &mut self.classes.nodes.entry(concept).recognitions;
        *count = if is_added { *count + 1 } else { *count - 1 };
        *count == u32::from(is_added)
    }

    /// Forgets what was inferred for the concept.
    pub fn wipe_class(&mut self, concept: Concept) {
        self.refresh(concept);
        if self.classes.reasons.get(concept).is_some() {
            *self.classes.reasons.entry(concept) = None;
        }
        let node = self.classes.nodes.entry(concept);
        let inferred: Vec<Concept> = node.parents.drain(node.stated_count as usize..).collect();
        for parent in inferred {
            let is_stated = self.parents(concept).contains(&parent);
            self.classes.children.set(parent, concept, is_stated);
        }
        self.replace_labels(concept, Labels::NONE, false);
    }

    /// Has the concept evaluated again, and then those that depend on it.
    pub fn refresh(&mut self, concept: Concept) {
        self.wake(concept);
        self.classes.nodes.entry(concept).is_fresh = true;
    }

    pub fn wake(&mut self, concept: Concept) {
        let status = self.status(concept);
        if matches!(status, Status::Absent | Status::Clean) {
            let node = self.classes.nodes.entry(concept);
            node.status = Status::Dirty;
            if status == Status::Absent {
                node.is_fresh = true;
                node.is_active = [Concept::NOTHING, Concept::CLASS, Concept::PROPERTY]
                    .contains(&concept)
                    || concept.term().is_some_and(rdf_lsp_model::xsd::is_known);
            }
            self.classes.stack.push(concept);
        }
    }

    pub fn mention(&mut self, concept: Concept) {
        if self.status(concept) == Status::Absent {
            self.wake(concept);
        }
    }

    /// A concept stays active: that costs a little room, and changes no result.
    fn activate(&mut self, concept: Concept) {
        if !self.is_active(concept) {
            self.wake(concept);
            self.classes.nodes.entry(concept).is_active = true;
        }
    }

    fn status(&self, concept: Concept) -> Status {
        self.classes
            .nodes
            .get(concept)
            .map_or(Status::Absent, |node| node.status)
    }

    fn replace_labels(&mut self, concept: Concept, labels: Labels, is_owner: bool) {
        let node = self.classes.nodes.entry(concept);
        self.classes.label_count += if is_owner { labels.len() } else { 0 };
        self.classes.label_count -= if node.owns_labels {
            node.labels.len()
        } else {
            0
        };
        node.owns_labels = is_owner;
        node.labels = labels;
    }
}
