//! The axioms about classes and individuals that the triples of one subject state.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_owl::{Axiom as OwlAxiom, Entity};
use rustc_hash::FxHashSet;

use super::{Reader, is_class_axiom};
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
        let input = self.input;
        let mut triples = input
            .told()
            .with_subject(subject)
            .filter(is_read)
            .peekable();
        let Some(&source) = triples.peek() else {
            return Vec::new();
        };
        let mut collector = Collector {
            reader: self,
            axioms: Vec::new(),
            seen: FxHashSet::default(),
            source,
        };
        for triple in triples {
            collector.source = triple;
            collector.read(triple);
        }
        if input.is_owl() {
            collector.read_definitions(subject);
        }
        collector.axioms
    }
}

impl Collector<'_, '_> {
    fn add(&mut self, axiom: Axiom) {
        self.axioms.push((axiom, self.source));
    }

    fn read(&mut self, triple: Triple) -> Option<()> {
        // An expression is read with the definitions, and a group from its members, not from its type.
        let is_main = match triple.predicate {
            rdf::TYPE => matches!(triple.object, rdfs::DATATYPE | owl::REFLEXIVE_PROPERTY),
            owl::SOURCE_INDIVIDUAL => true,
            _ => is_class_axiom(triple),
        };
        if !is_main {
            return None;
        }
        let axiom = self.reader.owl.axiom(triple)?;
        let classes = &self.reader.classes;
        match *axiom.complete()? {
            OwlAxiom::SubClassOf {
                subclass,
                superclass,
            } => {
                self.subclass(classes.concept_of(subclass), classes.concept_of(superclass));
            }
            OwlAxiom::Declaration(Entity::Datatype, name) => {
                let datatype = classes.concept_of(name);
                if datatype.term().is_some() {
                    self.add(Axiom::Datatype(datatype));
                    self.subclass(datatype, Concept::named(rdfs::LITERAL));
                }
            }
            ref axiom if self.reader.input.is_owl() => self.read_owl(axiom)?,
            _ => {}
        }
        Some(())
    }

    fn read_owl(&mut self, axiom: &OwlAxiom) -> Option<()> {
        let source = self.source;
        let reader = &mut *self.reader;
        match *axiom {
            OwlAxiom::EquivalentClasses(left, right) => {
                let left = reader.classes.concept_of(left);
                let right = reader.class(right)?;
                self.equivalent(left, right);
            }
            OwlAxiom::DisjointClasses(ref pair) if source.predicate == owl::DISJOINT_WITH => {
                let class = reader.classes.concept_of(pair[0]);
                let other = reader.class(pair[1])?;
                self.look_into(other, true);
                self.trigger(class, Trigger::DisjointWith(other, source));
            }
            OwlAxiom::DisjointClasses(ref classes) => {
                let classes = reader.class_list(classes)?;
                self.disjoint(&classes);
            }
            OwlAxiom::DisjointUnion { class, ref parts } => {
                let class = reader.classes.concept_of(class);
                let parts = reader.class_list(parts)?;
                self.disjoint(&parts);
                let union = self.reader.classes.or(parts);
                self.equivalent(class, union);
            }
            OwlAxiom::DifferentIndividuals(ref members) => {
                for (index, &member) in members.iter().enumerate() {
                    self.add(Axiom::Assertion(
                        member,
                        Assertion::Different(source, index as u32),
                    ));
                }
            }
            OwlAxiom::HasKey {
                class,
                ref properties,
            } if !properties.is_empty() => {
                // The key's own properties are part of the axiom, so that a change of them is a change of it.
                let roles: Vec<_> = properties
                    .iter()
                    .map(|&it| reader.role(it))
                    .collect::<Option<_>>()?;
                let parts = roles
                    .into_iter()
                    .map(|role| Constructor::SomeValuesFrom(role, Concept::RESOURCE));
                let parts = crate::table::sorted(parts.map(|part| reader.classes.intern(part)));
                let key = reader
                    .classes
                    .intern(Constructor::IntersectionOf(parts.into()));
                let class = reader.classes.concept_of(class);
                self.trigger(class, Trigger::Key(key, source));
            }
            OwlAxiom::ReflexiveObjectProperty(property) => {
                let role = reader.role(property)?;
                let has_self = reader.classes.intern(Constructor::HasSelf(role));
                self.add(Axiom::Subclass(Concept::THING, has_self));
            }
            OwlAxiom::NegativePropertyAssertion(assertion) => {
                let role = reader.role(assertion.property)?;
                let denied = reader.has_value(role, assertion.target);
                let denial = reader.classes.intern(Constructor::ComplementOf(denied));
                self.look_into(denial, false);
                self.add(Axiom::Assertion(
                    assertion.source,
                    Assertion::Member(denial, source),
                ));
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
