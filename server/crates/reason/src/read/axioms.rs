//! The axioms about classes and individuals that the triples of one subject state.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use super::expression::only_value;
use super::{is_class_axiom, role_of};
use crate::classes::Trigger;
use crate::concept::{Concept, Shape};
use crate::individuals::Note;
use crate::state::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    Subclass(Concept, Concept),
    /// Something follows from being in this class, so the rules must find its members.
    Recognise(Concept),
    Trigger(Concept, Trigger),
    Note(Term, Note),
    /// A blank node that stands for the concept.
    Written(Concept, Term),
    Datatype(Concept),
    /// A universal restriction or an upper bound is on the property.
    Bound(Term),
}

struct Reader<'a> {
    state: &'a mut State,
    axioms: Vec<(Axiom, Triple)>,
    /// Each concept that was looked into, and whether as a condition.
    seen: FxHashSet<(Concept, bool)>,
    source: Triple,
}

impl State {
    /// Each axiom with its main triple. Blank nodes must have been spelled.
    pub fn axioms_of(&mut self, subject: Term) -> Vec<(Axiom, Triple)> {
        let is_read =
            |triple: &Triple| is_class_axiom(*triple) || super::is_structural(triple.predicate);
        let triples: Vec<Triple> = self.told.with_subject(subject).filter(is_read).collect();
        let Some(&source) = triples.first() else {
            return Vec::new();
        };
        let mut reader = Reader {
            state: self,
            axioms: Vec::new(),
            seen: FxHashSet::default(),
            source,
        };
        for &triple in &triples {
            reader.source = triple;
            reader.read_rdfs(triple);
            if reader.state.is_owl() {
                reader.read_owl(triple, &triples);
            }
        }
        if reader.state.is_owl() {
            reader.read_definitions(subject);
        }
        reader.axioms
    }
}

impl Reader<'_> {
    fn add(&mut self, axiom: Axiom) {
        self.axioms.push((axiom, self.source));
    }

    fn read_rdfs(
        &mut self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) {
        let class = self.state.concept_of(subject);
        match (predicate, object) {
            (rdfs::SUB_CLASS_OF, _) => self.subclass(class, self.state.concept_of(object)),
            (rdf::TYPE, rdfs::DATATYPE) if class.term().is_some() => {
                self.add(Axiom::Datatype(class));
                self.subclass(class, Concept::named(rdfs::LITERAL));
            }
            _ => {}
        }
    }

    fn read_owl(&mut self, triple: Triple, siblings: &[Triple]) -> Option<()> {
        let Triple {
            subject,
            predicate,
            object,
        } = triple;
        let (class, other) = (
            self.state.concept_of(subject),
            self.state.concept_of(object),
        );
        let is = |kind| self.state.told.has(subject, rdf::TYPE, kind);
        match (predicate, object) {
            (owl::EQUIVALENT_CLASS, _) if object.is_resource() => self.equivalent(class, other),
            (owl::DISJOINT_WITH, _) if object.is_resource() => {
                self.look_into(other, true);
                self.trigger(class, Trigger::DisjointWith(other, triple));
            }
            (owl::DISJOINT_UNION_OF, _) => {
                let parts = self.state.class_list(object)?;
                self.disjoint(&parts);
                let union = self.state.or(parts);
                self.equivalent(class, union);
            }
            (owl::MEMBERS, _) if is(owl::ALL_DISJOINT_CLASSES) => {
                self.disjoint(&self.state.class_list(object)?)
            }
            (owl::MEMBERS | owl::DISTINCT_MEMBERS, _) if is(owl::ALL_DIFFERENT) => {
                for (index, member) in self.state.told.list(object)?.into_iter().enumerate() {
                    self.add(Axiom::Note(member, Note::Different(triple, index as u32)));
                }
            }
            (owl::HAS_KEY, _) => {
                let properties = self
                    .state
                    .told
                    .list(object)
                    .filter(|properties| !properties.is_empty())?;
                // The key's own properties are part of the axiom, so that a change of them is a change of it.
                let roles = properties
                    .into_iter()
                    .map(|property| role_of(&self.state.told, property));
                let roles: Vec<_> = roles.collect::<Option<_>>()?;
                let parts = roles
                    .into_iter()
                    .map(|role| self.state.intern(Shape::Some(role, Concept::RESOURCE)));
                let parts: Vec<Concept> = crate::table::sorted(parts);
                let key = self.state.intern(Shape::And(parts.into()));
                self.trigger(class, Trigger::Key(key, triple));
            }
            (rdf::TYPE, owl::REFLEXIVE_PROPERTY) => {
                let own = self
                    .state
                    .intern(Shape::Loop(role_of(&self.state.told, subject)?));
                self.add(Axiom::Subclass(Concept::THING, own));
            }
            (owl::SOURCE_INDIVIDUAL, _) if only_value(siblings, &[predicate]).is_some() => {
                let role = role_of(
                    &self.state.told,
                    only_value(siblings, &[owl::ASSERTION_PROPERTY])?,
                )?;
                let target = only_value(siblings, &[owl::TARGET_INDIVIDUAL, owl::TARGET_VALUE])?;
                let denied = self.state.has_value(role, target);
                let denial = self.state.intern(Shape::Not(denied));
                self.look_into(denial, false);
                self.add(Axiom::Note(object, Note::Member(denial, triple)));
            }
            _ => {}
        }
        Some(())
    }

    fn read_definitions(&mut self, subject: Term) {
        let class = self.state.concept_of(subject);
        if class != Concept::named(subject) {
            self.add(Axiom::Written(class, subject));
            self.look_into(class, false);
            return;
        }
        let expressions = self.state.expressions_at(subject);
        // A restriction with two constraints is meant as their conjunction, though it formally equals each.
        let is_one_way =
            expressions.len() > 1 && self.state.told.object(subject, owl::ON_PROPERTY).is_some();
        for (expression, triple) in expressions {
            self.source = triple;
            if is_one_way {
                self.subclass(class, expression)
            } else {
                self.equivalent(class, expression)
            }
        }
    }

    fn equivalent(&mut self, left: Concept, right: Concept) {
        self.subclass(left, right);
        self.subclass(right, left);
    }

    fn subclass(&mut self, narrow: Concept, wide: Concept) {
        if narrow.term().is_none() {
            self.look_into(narrow, true);
        }
        // A blank node looks into its own expression. A definition has none.
        if self.source.predicate != rdfs::SUB_CLASS_OF {
            self.look_into(wide, false);
            self.note_class(narrow);
        }
        self.add(Axiom::Subclass(narrow, wide));
    }

    fn note_class(&mut self, concept: Concept) {
        if let Some(term) = concept
            .term()
            .filter(|_| self.state.is_owl() && self.source.predicate != rdf::TYPE)
        {
            self.add(Axiom::Note(term, Note::Class));
        }
    }

    fn disjoint(&mut self, classes: &[Concept]) {
        for (index, &class) in classes.iter().enumerate() {
            self.trigger(class, Trigger::Among(self.source, index as u32));
        }
    }

    fn trigger(&mut self, class: Concept, trigger: Trigger) {
        self.look_into(class, true);
        self.add(Axiom::Trigger(class, trigger));
    }

    /// Finds the conditions in a concept: the parts whose members the rules must recognise.
    fn look_into(&mut self, concept: Concept, is_condition: bool) {
        if (concept.term().is_some() && !is_condition) || !self.seen.insert((concept, is_condition))
        {
            return;
        }
        if is_condition {
            self.add(Axiom::Recognise(concept));
            self.note_class(concept);
        }
        if let Some(&(Shape::All(role, _) | Shape::Max(_, role, _))) = self.state.shape(concept) {
            self.add(Axiom::Bound(role.property));
        }
        match self.state.shape(concept).cloned() {
            Some(Shape::And(parts) | Shape::Or(parts)) => {
                parts
                    .iter()
                    .for_each(|&part| self.look_into(part, is_condition));
            }
            Some(Shape::One(individual)) => {
                self.add(Axiom::Note(individual, Note::Nominal(concept)))
            }
            Some(Shape::Some(_, filler)) if filler.is_top() => {}
            Some(Shape::Some(_, filler) | Shape::All(_, filler) | Shape::Min(_, _, filler)) => {
                self.look_into(filler, is_condition);
            }
            Some(Shape::Not(inner) | Shape::Max(_, _, inner)) if !inner.is_top() => {
                self.look_into(inner, true)
            }
            _ => {}
        }
    }
}
