//! The axioms about classes and individuals that the triples of one subject state.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use super::expression::only_value;
use super::{Reader, is_class_axiom, role_of};
use crate::concept::{Concept, Constructor};
use crate::store::{Assertion, Trigger};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    Subclass(Concept, Concept),
    /// Something follows from being in this class, so the rules must find its members.
    Recognise(Concept),
    Trigger(Concept, Trigger),
    Assertion(Term, Assertion),
    /// A blank node that stands for the concept.
    Written(Concept, Term),
    Datatype(Concept),
    /// A universal restriction or an upper bound is on the property.
    Bound(Term),
}

/// Gathers the axioms of one subject.
struct Collector<'a, 'b> {
    reader: &'a mut Reader<'b>,
    axioms: Vec<(Axiom, Triple)>,
    /// Each concept that was looked into, and whether as a condition.
    seen: FxHashSet<(Concept, bool)>,
    source: Triple,
}

impl Reader<'_> {
    /// Each axiom with its main triple. Blank nodes must have been spelled.
    pub fn axioms_of(&mut self, subject: Term) -> Vec<(Axiom, Triple)> {
        let is_read =
            |triple: &Triple| is_class_axiom(*triple) || super::is_structural(triple.predicate);
        let triples: Vec<Triple> = self
            .input
            .told()
            .with_subject(subject)
            .filter(is_read)
            .collect();
        let Some(&source) = triples.first() else {
            return Vec::new();
        };
        let mut collector = Collector {
            reader: self,
            axioms: Vec::new(),
            seen: FxHashSet::default(),
            source,
        };
        for &triple in &triples {
            collector.source = triple;
            collector.read_rdfs(triple);
            if collector.reader.input.is_owl() {
                collector.read_owl(triple, &triples);
            }
        }
        if collector.reader.input.is_owl() {
            collector.read_definitions(subject);
        }
        collector.axioms
    }
}

impl Collector<'_, '_> {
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
        let class = self.reader.classes.concept_of(subject);
        match (predicate, object) {
            (rdfs::SUB_CLASS_OF, _) => self.subclass(class, self.reader.classes.concept_of(object)),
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
            self.reader.classes.concept_of(subject),
            self.reader.classes.concept_of(object),
        );
        let is = |kind| self.reader.input.told().has(subject, rdf::TYPE, kind);
        match (predicate, object) {
            (owl::EQUIVALENT_CLASS, _) if object.is_resource() => self.equivalent(class, other),
            (owl::DISJOINT_WITH, _) if object.is_resource() => {
                self.look_into(other, true);
                self.trigger(class, Trigger::DisjointWith(other, triple));
            }
            (owl::DISJOINT_UNION_OF, _) => {
                let parts = self.reader.class_list(object)?;
                self.disjoint(&parts);
                let union = self.reader.classes.or(parts);
                self.equivalent(class, union);
            }
            (owl::MEMBERS, _) if is(owl::ALL_DISJOINT_CLASSES) => {
                self.disjoint(&self.reader.class_list(object)?)
            }
            (owl::MEMBERS | owl::DISTINCT_MEMBERS, _) if is(owl::ALL_DIFFERENT) => {
                for (index, member) in self
                    .reader
                    .input
                    .told()
                    .list(object)?
                    .into_iter()
                    .enumerate()
                {
                    self.add(Axiom::Assertion(
                        member,
                        Assertion::Different(triple, index as u32),
                    ));
                }
            }
            (owl::HAS_KEY, _) => {
                let properties = self
                    .reader
                    .input
                    .told()
                    .list(object)
                    .filter(|properties| !properties.is_empty())?;
                // The key's own properties are part of the axiom, so that a change of them is a change of it.
                let roles = properties
                    .into_iter()
                    .map(|property| role_of(self.reader.input.told(), property));
                let roles: Vec<_> = roles.collect::<Option<_>>()?;
                let parts = roles.into_iter().map(|role| {
                    self.reader
                        .classes
                        .intern(Constructor::SomeValuesFrom(role, Concept::RESOURCE))
                });
                let parts: Vec<Concept> = crate::table::sorted(parts);
                let key = self
                    .reader
                    .classes
                    .intern(Constructor::IntersectionOf(parts.into()));
                self.trigger(class, Trigger::Key(key, triple));
            }
            (rdf::TYPE, owl::REFLEXIVE_PROPERTY) => {
                let own = self.reader.classes.intern(Constructor::HasSelf(role_of(
                    self.reader.input.told(),
                    subject,
                )?));
                self.add(Axiom::Subclass(Concept::THING, own));
            }
            (owl::SOURCE_INDIVIDUAL, _) if only_value(siblings, &[predicate]).is_some() => {
                let role = role_of(
                    self.reader.input.told(),
                    only_value(siblings, &[owl::ASSERTION_PROPERTY])?,
                )?;
                let target = only_value(siblings, &[owl::TARGET_INDIVIDUAL, owl::TARGET_VALUE])?;
                let denied = self.reader.has_value(role, target);
                let denial = self
                    .reader
                    .classes
                    .intern(Constructor::ComplementOf(denied));
                self.look_into(denial, false);
                self.add(Axiom::Assertion(object, Assertion::Member(denial, triple)));
            }
            _ => {}
        }
        Some(())
    }

    fn read_definitions(&mut self, subject: Term) {
        let class = self.reader.classes.concept_of(subject);
        if class != Concept::named(subject) {
            self.add(Axiom::Written(class, subject));
            self.look_into(class, false);
            return;
        }
        let expressions = self.reader.expressions_at(subject);
        // A restriction with two constraints is meant as their conjunction, though it formally equals each.
        let is_one_way = expressions.len() > 1
            && self
                .reader
                .input
                .told()
                .object(subject, owl::ON_PROPERTY)
                .is_some();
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
            self.assert_class(narrow);
        }
        self.add(Axiom::Subclass(narrow, wide));
    }

    fn assert_class(&mut self, concept: Concept) {
        if let Some(term) = concept
            .term()
            .filter(|_| self.reader.input.is_owl() && self.source.predicate != rdf::TYPE)
        {
            self.add(Axiom::Assertion(term, Assertion::Class));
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
            self.assert_class(concept);
        }
        if let Some(
            &(Constructor::AllValuesFrom(role, _) | Constructor::MaxCardinality(_, role, _)),
        ) = self.reader.classes.constructor(concept)
        {
            self.add(Axiom::Bound(role.property));
        }
        match self.reader.classes.constructor(concept).cloned() {
            Some(Constructor::IntersectionOf(parts) | Constructor::UnionOf(parts)) => {
                parts
                    .iter()
                    .for_each(|&part| self.look_into(part, is_condition));
            }
            Some(Constructor::Nominal(individual)) => {
                self.add(Axiom::Assertion(individual, Assertion::Nominal(concept)))
            }
            Some(Constructor::SomeValuesFrom(_, filler)) if filler.is_top() => {}
            Some(
                Constructor::SomeValuesFrom(_, filler)
                | Constructor::AllValuesFrom(_, filler)
                | Constructor::MinCardinality(_, _, filler),
            ) => {
                self.look_into(filler, is_condition);
            }
            Some(Constructor::ComplementOf(inner) | Constructor::MaxCardinality(_, _, inner))
                if !inner.is_top() =>
            {
                self.look_into(inner, true)
            }
            _ => {}
        }
    }
}
