//! The hierarchy of classes: the stated links, and those that the rules add.
//!
//! A class keeps only the *active* classes above it, those that some rule looks for. The others are found by
//! following links, so a hierarchy that triggers no rule costs no more than its statements.

mod agenda;
mod data;
mod intern;

use std::sync::Arc;

use rdf_lsp_model::vocab::is_built_in;
use rdf_lsp_model::{Term, Terms, Triple};
use smallvec::SmallVec;

pub use agenda::Status;
pub use intern::MOST_CASES;

use crate::concept::{Concept, Constructor, Labels, Role};
use crate::fact::Inference;
use crate::level::Level;
use crate::store::Roles;
use crate::table::{Pairs, Table, reach, short_list};
use crate::work::{self, Work};

#[derive(Clone)]
pub struct Classes {
    terms: Arc<Terms>,
    level: Level,
    nodes: Table<Concept, Node>,
    constructors: Table<Concept, Option<Constructor>>,
    by_hash: Pairs<u32, Concept>,
    expression_count: u32,
    label_count: usize,
    children: Pairs<Concept, Concept>,
    users: Pairs<Concept, Concept>,
    reasons: Table<Concept, Option<Arc<Reasons>>>,
    spellings: Table<Term, Option<Spelling>>,
    blank_nodes: Pairs<Concept, Term>,
    tested_ranges: Arc<Vec<Concept>>,
    role_uses: Table<Term, RoleUse>,
    /// The concepts to evaluate, the last first.
    agenda: Vec<Concept>,
    /// The work of interning and of walking the hierarchy.
    work: Work,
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

/// A rule that looks for one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trigger {
    /// A conjunction of this class and others. Only one of them has the trigger.
    IntersectionOf(Concept),
    /// An existential restriction with this filler.
    SomeValuesFrom(Role, Concept),
    AllValuesFrom(Role, Concept),
    DisjointWith(Concept, Triple),
    /// The position among the classes that one triple makes disjoint.
    Among(Triple, u32),
    /// A conjunction with an existential restriction for each property of the key.
    Key(Concept, Triple),
}

#[derive(Clone, Copy, Default)]
struct RoleUse {
    /// Whether any expression is on the property.
    is_restricted: bool,
    /// How many axioms have a universal restriction or an upper bound on it.
    bounds: u32,
}

/// What a blank node stands for.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub concept: Concept,
    /// How deep its expression nests.
    pub height: u8,
}

impl Classes {
    pub(super) fn new(terms: Arc<Terms>, level: Level) -> Self {
        Self {
            terms,
            level,
            nodes: Table::default(),
            constructors: Table::default(),
            by_hash: Pairs::default(),
            expression_count: 0,
            label_count: 0,
            children: Pairs::default(),
            users: Pairs::default(),
            reasons: Table::default(),
            spellings: Table::default(),
            blank_nodes: Pairs::default(),
            tested_ranges: Arc::default(),
            role_uses: Table::default(),
            agenda: Vec::new(),
            work: Work::default(),
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.work.steps()
    }

    pub(super) fn reset_steps(&mut self) {
        self.work = Work::default();
    }

    /// The labels that are stored. Shared ones count once.
    pub(super) fn label_count(&self) -> usize {
        self.label_count
    }

    pub fn labels(&self, concept: Concept) -> &Labels {
        const NONE: &Labels = &Labels::NONE;
        self.nodes.get(concept).map_or(NONE, |node| &node.labels)
    }

    pub fn parents(&self, concept: Concept) -> &[Concept] {
        self.nodes.get(concept).map_or(&[], |node| &node.parents)
    }

    pub fn stated_parents(&self, concept: Concept) -> &[Concept] {
        self.nodes
            .get(concept)
            .map_or(&[], |node| &node.parents[..node.stated_count as usize])
    }

    pub fn children(&self, concept: Concept) -> impl Iterator<Item = Concept> + use<'_> {
        self.children.of(concept)
    }

    /// The expressions that draw conclusions from what the concept is under.
    pub fn users(&self, concept: Concept) -> impl Iterator<Item = Concept> + use<'_> {
        self.users.of(concept)
    }

    /// The reasons for those inferred parents that running the rules again would not tell.
    pub fn recorded_reasons(&self, concept: Concept) -> &[(Concept, Inference)] {
        match self.reasons.get(concept) {
            Some(Some(reasons)) => reasons,
            _ => &[],
        }
    }

    pub fn triggers(&self, concept: Concept) -> &[Trigger] {
        self.nodes
            .get(concept)
            .and_then(|node| node.triggers.as_deref())
            .map_or(&[], |triggers| triggers)
    }

    pub fn is_recognised(&self, concept: Concept) -> bool {
        self.nodes
            .get(concept)
            .is_some_and(|node| node.recognitions > 0)
    }

    pub fn is_active(&self, concept: Concept) -> bool {
        self.nodes.get(concept).is_some_and(|node| node.is_active)
    }

    pub fn is_empty_class(&self, concept: Concept) -> bool {
        self.labels(concept).has(Concept::NOTHING)
    }

    pub fn concepts(&self) -> impl Iterator<Item = Concept> + use<'_> {
        self.nodes
            .iter()
            .filter(|(_, node)| node.status != Status::Absent)
            .map(|(concept, _)| concept)
    }

    /// The parent that goes without saying. `owl:Thing` is not above literals, nor above the language's own classes.
    pub fn top_of(&self, concept: Concept) -> Option<Concept> {
        let is_thing = self.level == Level::Owl
            && match (concept.term(), self.constructor(concept)) {
                (Some(term), _) => term.is_iri() && !is_built_in(term) && !self.is_data(concept),
                (
                    _,
                    Some(
                        Constructor::IntersectionOf(_)
                        | Constructor::TypeSet(_)
                        | Constructor::Case(..),
                    ),
                ) => false,
                _ => !self.is_data(concept),
            };
        (concept != Concept::RESOURCE).then_some(if is_thing {
            Concept::THING
        } else {
            Concept::RESOURCE
        })
    }

    pub fn above(&self, concept: Concept) -> Vec<Concept> {
        self.parents(concept)
            .iter()
            .copied()
            .chain(self.top_of(concept))
            .collect()
    }

    pub fn is_under(&self, narrow: Concept, wide: Concept) -> bool {
        if narrow == wide || wide == Concept::RESOURCE || self.labels(narrow).has(wide) {
            return true;
        }
        !(self.is_active(wide) && self.is_classified(narrow))
            && self.ancestors([narrow]).contains(&wide)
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
        let mut found = reach(concepts, |concept| self.children.of(concept));
        if let Some(top) = [Concept::RESOURCE, Concept::THING]
            .into_iter()
            .find(|top| found.contains(top))
        {
            let under = self
                .concepts()
                .filter(|&concept| top == Concept::RESOURCE || self.top_of(concept) == Some(top));
            found = reach(found.into_iter().chain(under), |concept| {
                self.children.of(concept)
            });
        }
        self.work.add(work::LOOKUP * found.len());
        found
    }

    pub fn add_stated_parent(&mut self, child: Concept, parent: Concept) {
        self.mention(parent);
        self.enqueue(child);
        let node = self.nodes.entry(child);
        node.parents.insert(node.stated_count as usize, parent);
        node.stated_count += 1;
        self.children.set(parent, child, true);
    }

    /// The child must be over-deleted after this.
    pub fn remove_stated_parent(&mut self, child: Concept, parent: Concept) {
        let node = self.nodes.entry(child);
        let stated = &node.parents[..node.stated_count as usize];
        let Some(index) = stated.iter().position(|&stated| stated == parent) else {
            return;
        };
        node.parents.remove(index);
        node.stated_count -= 1;
        let is_still_linked = node.parents.contains(&parent);
        self.children.set(parent, child, is_still_linked);
    }

    pub fn add_inferred_parent(
        &mut self,
        child: Concept,
        parent: Concept,
        reason: Option<Inference>,
    ) {
        self.activate(parent);
        if let Some(reason) = reason {
            let reasons = self.reasons.entry(child).get_or_insert_default();
            Arc::make_mut(reasons).push((parent, reason));
        }
        self.nodes.entry(child).parents.push(parent);
        self.children.set(parent, child, true);
    }

    pub fn set_trigger(&mut self, concept: Concept, trigger: Trigger, is_present: bool) {
        self.mention(concept);
        let triggers = Arc::make_mut(
            self.nodes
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

    /// Counts an axiom that needs the members found, or one less. Whether it was the first or the last.
    pub fn count_recognition(&mut self, concept: Concept, is_added: bool) -> bool {
        self.activate(concept);
        let count = &mut self.nodes.entry(concept).recognitions;
        *count = if is_added { *count + 1 } else { *count - 1 };
        *count == u32::from(is_added)
    }

    /// Whether any expression is on the property.
    pub fn is_restricted(&self, property: Term) -> bool {
        self.role_uses.value(property).is_restricted
    }

    /// Whether an axiom has a universal restriction or an upper bound on the property.
    pub fn is_bounded(&self, property: Term) -> bool {
        self.role_uses.value(property).bounds > 0
    }

    /// Counts such an axiom, or one less. Whether it was the first or the last.
    pub fn count_bound(&mut self, property: Term, is_added: bool) -> bool {
        let count = &mut self.role_uses.entry(property).bounds;
        *count = if is_added { *count + 1 } else { *count - 1 };
        *count == u32::from(is_added)
    }

    /// Whether any rule looks at what is at the other end of such an edge.
    pub fn is_relevant(&self, roles: &Roles, role: Role) -> bool {
        let inherited = roles.inherited(role);
        inherited.is_chained
            || inherited.is_constrained
            || roles
                .supers(role)
                .any(|wide| self.is_restricted(wide.property))
    }

    /// Forgets what was inferred for the concept.
    pub fn over_delete(&mut self, concept: Concept) {
        self.invalidate(concept);
        if self.reasons.get(concept).is_some() {
            *self.reasons.entry(concept) = None;
        }
        let node = self.nodes.entry(concept);
        let inferred: Vec<Concept> = node.parents.drain(node.stated_count as usize..).collect();
        for parent in inferred {
            let is_stated = self.parents(concept).contains(&parent);
            self.children.set(parent, concept, is_stated);
        }
        self.replace_labels(concept, Labels::NONE, false);
    }

    pub fn replace_labels(&mut self, concept: Concept, labels: Labels, is_owner: bool) {
        let node = self.nodes.entry(concept);
        self.label_count += if is_owner { labels.len() } else { 0 };
        self.label_count -= if node.owns_labels {
            node.labels.len()
        } else {
            0
        };
        node.owns_labels = is_owner;
        node.labels = labels;
    }
}
