//! Reads each kind of axiom. `None` stands for one that the calculus lacks.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::xsd::Value;
use rdf_lsp_owl::{Constructor as C, Expression};
use rustc_hash::FxHashMap;

use super::{Assertion, Concept, DataLeaf, Form, Key, Leaf, Role, Source, Theory};

/// Each pair of disjoint classes or properties takes a clause.
const MOST_DISJOINT: usize = 500;

impl Theory<'_> {
    pub(super) fn add_axiom(&mut self, source: Source, axiom: &Expression) -> Option<()> {
        let arguments = axiom.arguments();
        match (axiom.constructor()?, arguments) {
            (C::Declaration, [Expression::Call(C::Class | C::NamedIndividual, name)]) => {
                self.concepts_of(name)?;
            }
            (
                C::Import
                | C::Declaration
                | C::Annotation
                | C::AnnotationAssertion
                | C::SubAnnotationPropertyOf
                | C::AnnotationPropertyDomain
                | C::AnnotationPropertyRange
                | C::DatatypeDefinition,
                _,
            ) => {}
            (C::SubClassOf | C::EquivalentClasses | C::DisjointClasses | C::DisjointUnion, _) => {
                let classes = self.concepts_of(arguments)?;
                self.add_class_axiom(source, axiom.constructor()?, &classes)?;
            }
            (C::HasKey, [class, lists @ ..]) => {
                let class = self.concept(class)?;
                let properties = lists.iter().flat_map(Expression::arguments);
                let roles = properties.map(|it| self.role(it)).collect::<Option<_>>()?;
                self.keys.push((Key { class, roles }, source));
            }
            (
                C::ClassAssertion
                | C::SameIndividual
                | C::DifferentIndividuals
                | C::ObjectPropertyAssertion
                | C::DataPropertyAssertion
                | C::NegativeObjectPropertyAssertion
                | C::NegativeDataPropertyAssertion,
                _,
            ) => {
                let assertion = self.assertion(axiom.constructor()?, arguments)?;
                self.assertions.push((assertion, source));
            }
            (C::SubObjectPropertyOf | C::SubDataPropertyOf, [_, wide])
                if matches!(
                    wide.term(),
                    Some(owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY)
                ) => {}
            (constructor, [property, rest @ ..]) => {
                match self.restriction_on_all(constructor, property, rest) {
                    Some(concept) => self.universal.push((concept, source)),
                    None => {
                        self.add_role_axiom(constructor, arguments)?;
                        self.background.push(source);
                    }
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn add_class_axiom(
        &mut self,
        source: Source,
        constructor: C,
        classes: &[Concept],
    ) -> Option<()> {
        match (constructor, classes) {
            (C::SubClassOf, &[narrow, wide]) => self.include(source, narrow, wide),
            (C::EquivalentClasses, &[first, ref others @ ..]) => {
                for &other in others {
                    self.include(source, first, other);
                    self.include(source, other, first);
                }
            }
            (C::DisjointClasses, _) if classes.len() <= MOST_DISJOINT => {
                for (index, &left) in classes.iter().enumerate() {
                    let outside = self.concepts.not(left);
                    for &right in &classes[..index] {
                        self.include(source, right, outside);
                    }
                }
            }
            (C::DisjointUnion, &[whole, ref parts @ ..]) => {
                let union = self.concepts.or(parts.iter().copied());
                self.add_class_axiom(source, C::EquivalentClasses, &[whole, union])?;
                self.add_class_axiom(source, C::DisjointClasses, parts)?;
            }
            _ => return None,
        }
        Some(())
    }

    fn include(&mut self, source: Source, narrow: Concept, wide: Concept) {
        // Split, each part is a clause with fewer choices.
        if let Form::Or(cases) = self.concepts.form(narrow).clone() {
            return cases
                .into_iter()
                .for_each(|case| self.include(source, case, wide));
        }
        if let Form::And(parts) = self.concepts.form(wide).clone() {
            return parts
                .into_iter()
                .for_each(|part| self.include(source, narrow, part));
        }
        let outside = self.concepts.not(narrow);
        let concept = self.concepts.or([outside, wide]);
        self.universal.push((concept, source));
    }

    /// What an axiom about one property says of everything.
    fn restriction_on_all(
        &mut self,
        constructor: C,
        property: &Expression,
        rest: &[Expression],
    ) -> Option<Concept> {
        let role = self.role(property)?;
        Some(match (constructor, rest) {
            (C::ObjectPropertyDomain | C::DataPropertyDomain, [domain]) => {
                let has_none = self.concepts.all(role, Concept::BOTTOM);
                let domain = self.concept(domain)?;
                self.concepts.or([has_none, domain])
            }
            (C::ObjectPropertyRange, [range]) => {
                let is_no_value = self.concepts.all(role.inverse(), Concept::BOTTOM);
                let range = self.concept(range)?;
                self.concepts.or([is_no_value, range])
            }
            (C::DataPropertyRange, [range]) => {
                let range = self.concept(range)?;
                self.concepts.all(role, range)
            }
            (C::FunctionalObjectProperty | C::FunctionalDataProperty, []) => {
                self.concepts.max(1, role, Concept::TOP)
            }
            (C::InverseFunctionalObjectProperty, []) => {
                self.concepts.max(1, role.inverse(), Concept::TOP)
            }
            (C::ReflexiveObjectProperty, []) => self.concepts.leaf(Leaf::HasSelf(role)),
            (C::IrreflexiveObjectProperty, []) => {
                let has_self = self.concepts.leaf(Leaf::HasSelf(role));
                self.concepts.not(has_self)
            }
            _ => return None,
        })
    }

    fn add_role_axiom(&mut self, constructor: C, arguments: &[Expression]) -> Option<()> {
        if let [Expression::Call(C::ObjectPropertyChain, steps), implied] = arguments {
            let chain = self.roles_of(steps)?;
            let implied = self.role(implied)?;
            self.roles.add_chain(chain, implied);
            return Some(());
        }
        if matches!(
            constructor,
            C::ObjectPropertyDomain
                | C::DataPropertyDomain
                | C::ObjectPropertyRange
                | C::DataPropertyRange
                | C::DLSafeRule
        ) {
            return None;
        }
        let roles = self.roles_of(arguments)?;
        match (constructor, &roles[..]) {
            (C::SubObjectPropertyOf | C::SubDataPropertyOf, &[narrow, wide]) => {
                self.roles.include(narrow, wide)
            }
            (
                C::EquivalentObjectProperties | C::EquivalentDataProperties,
                &[first, ref others @ ..],
            ) => {
                others.iter().for_each(|&other| self.equate(first, other));
            }
            (C::InverseObjectProperties, &[left, right]) => self.equate(left, right.inverse()),
            (C::SymmetricObjectProperty, &[role]) => self.roles.include(role, role.inverse()),
            (C::AsymmetricObjectProperty, &[role]) => self.roles.separate(role, role.inverse()),
            (C::TransitiveObjectProperty, &[role]) => self.roles.add_chain(vec![role, role], role),
            (C::DisjointObjectProperties | C::DisjointDataProperties, _)
                if roles.len() <= MOST_DISJOINT =>
            {
                for (index, &left) in roles.iter().enumerate() {
                    roles[..index]
                        .iter()
                        .for_each(|&right| self.roles.separate(left, right));
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn roles_of(&mut self, expressions: &[Expression]) -> Option<Vec<Role>> {
        expressions.iter().map(|it| self.role(it)).collect()
    }

    fn equate(&mut self, left: Role, right: Role) {
        self.roles.include(left, right);
        self.roles.include(right, left);
    }

    fn assertion(&mut self, constructor: C, arguments: &[Expression]) -> Option<Assertion> {
        Some(match (constructor, arguments) {
            (C::ClassAssertion, [class, individual]) => {
                Assertion::Member(self.individual(individual)?, self.concept(class)?)
            }
            (C::SameIndividual, [first, others @ ..]) => {
                let others = self.concepts_of(others)?;
                Assertion::Member(self.individual(first)?, self.concepts.and(others))
            }
            (C::DifferentIndividuals, _) => Assertion::Different(
                arguments
                    .iter()
                    .map(|it| self.individual(it))
                    .collect::<Option<_>>()?,
            ),
            (C::ObjectPropertyAssertion, [property, source, target]) => Assertion::Related(
                self.role(property)?,
                self.individual(source)?,
                self.individual(target)?,
            ),
            (_, [property, source, target]) => {
                let role = self.role(property)?;
                let value = self.concept(target)?;
                let mut concept = self.concepts.min(1, role, value);
                if constructor != C::DataPropertyAssertion {
                    concept = self.concepts.not(concept);
                }
                Assertion::Member(self.individual(source)?, concept)
            }
            _ => return None,
        })
    }

    /// What OWL itself says of its bottom properties.
    pub(super) fn add_empty_roles(&mut self) {
        for (property, is_data) in [
            (owl::BOTTOM_OBJECT_PROPERTY, false),
            (owl::BOTTOM_DATA_PROPERTY, true),
        ] {
            if let Some(role) = self.roles.find(property, is_data) {
                let has_none = self.concepts.all(role, Concept::BOTTOM);
                self.universal.push((has_none, Source::MAX));
            }
        }
    }

    /// A value outside the range of its property has a warning of its own, and would leave nothing else to find.
    pub(super) fn drop_mismatched_values(&mut self) {
        let mut ranges = FxHashMap::<Role, Vec<Concept>>::default();
        for &(concept, _) in &self.universal {
            if let Form::All(role, range) = *self.concepts.form(concept) {
                ranges.entry(role).or_default().push(range);
            }
        }
        let mut assertions = std::mem::take(&mut self.assertions);
        let is_mismatch = |(assertion, _): &mut (Assertion, Source)| {
            let Assertion::Member(_, concept) = assertion else {
                return false;
            };
            let Form::Min(1, role, filler) = *self.concepts.form(*concept) else {
                return false;
            };
            let Form::Is(Leaf::Data(DataLeaf::Value(value))) = self.concepts.form(filler) else {
                return false;
            };
            let mut applying = self
                .roles
                .ancestors(role)
                .iter()
                .filter_map(|it| ranges.get(it))
                .flatten();
            applying.any(|&range| self.admits(range, value) == Some(false))
        };
        let dropped: Vec<_> = assertions.extract_if(.., is_mismatch).collect();
        self.unused
            .extend(dropped.into_iter().map(|(_, source)| source));
        self.assertions = assertions;
    }

    fn admits(&self, range: Concept, value: &Value) -> Option<bool> {
        let has_answer = |operands: &[Concept], answer| {
            operands
                .iter()
                .any(|&it| self.admits(it, value) == Some(answer))
        };
        match self.concepts.form(range) {
            Form::Is(Leaf::Data(leaf)) => leaf.contains(value),
            Form::IsNot(Leaf::Data(leaf)) => leaf.contains(value).map(|it| !it),
            Form::And(operands) => has_answer(operands, false).then_some(false),
            Form::Or(operands) => operands
                .iter()
                .all(|&it| self.admits(it, value) == Some(false))
                .then_some(false),
            _ => None,
        }
    }
}
