//! Reads each kind of axiom as statements. `None` stands for one that the calculus lacks.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_owl::{Constructor as C, Expression};

use super::{Assertion, Concept, Form, Key, Leaf, Role, Statement, Theory};

/// Up to this many disjoint classes take a clause for each pair.
const MOST_PAIRED_CLASSES: usize = 64;
/// Disjoint properties are always taken in pairs.
const MOST_DISJOINT_PROPERTIES: usize = 500;

impl Theory<'_> {
    pub(super) fn statements(&mut self, axiom: &Expression) -> Option<Vec<Statement>> {
        let constructor = axiom.constructor()?;
        let arguments = axiom.arguments();
        Some(match (constructor, arguments) {
            (C::Declaration, [Expression::Call(entity, name)]) => {
                self.declare(*entity, name.first()?);
                Vec::new()
            }
            (
                C::Import
                | C::Annotation
                | C::AnnotationAssertion
                | C::SubAnnotationPropertyOf
                | C::AnnotationPropertyDomain
                | C::AnnotationPropertyRange,
                _,
            ) => Vec::new(),
            (C::DatatypeDefinition, _) => vec![Statement::DatatypeDefinition],
            (C::SubClassOf | C::EquivalentClasses | C::DisjointClasses | C::DisjointUnion, _) => {
                let classes = self.concepts_of(arguments)?;
                self.class_axiom(constructor, &classes)?
            }
            (C::HasKey, [class, lists @ ..]) => {
                let class = self.concept(class)?;
                let properties = lists.iter().flat_map(Expression::arguments);
                let roles = properties.map(|it| self.role(it)).collect::<Option<_>>()?;
                vec![Statement::Key(Key { class, roles })]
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
            ) => vec![Statement::Assertion(
                self.assertion(constructor, arguments)?,
            )],
            (C::SubObjectPropertyOf | C::SubDataPropertyOf, [_, wide]) if is_top(wide) => {
                Vec::new()
            }
            (
                C::ObjectPropertyDomain
                | C::DataPropertyDomain
                | C::ObjectPropertyRange
                | C::DataPropertyRange
                | C::FunctionalObjectProperty
                | C::FunctionalDataProperty
                | C::InverseFunctionalObjectProperty
                | C::ReflexiveObjectProperty
                | C::IrreflexiveObjectProperty,
                [property, rest @ ..],
            ) => {
                let concept = self.restriction_on_all(constructor, property, rest)?;
                vec![Statement::Universal(concept)]
            }
            (C::DLSafeRule, _) => return None,
            _ => self.role_axiom(constructor, arguments)?,
        })
    }

    /// A name that no other axiom has is classified too.
    fn declare(&mut self, entity: C, name: &Expression) {
        match entity {
            C::Class | C::NamedIndividual => _ = self.concept(name),
            C::ObjectProperty | C::DataProperty if !is_top(name) => _ = self.role(name),
            _ => {}
        }
    }

    fn class_axiom(&mut self, constructor: C, classes: &[Concept]) -> Option<Vec<Statement>> {
        let mut statements = Vec::new();
        match (constructor, classes) {
            (C::SubClassOf, &[narrow, wide]) => self.include(narrow, wide, &mut statements),
            (C::EquivalentClasses, &[first, ref others @ ..]) => {
                for &other in others {
                    self.equate(first, other, &mut statements);
                }
            }
            (C::DisjointClasses, _) if classes.len() <= MOST_PAIRED_CLASSES => {
                for (index, &left) in classes.iter().enumerate() {
                    let outside = self.concepts.not(left);
                    for &right in &classes[..index] {
                        self.include(right, outside, &mut statements);
                    }
                }
            }
            (C::DisjointClasses, _) => self.number_classes(classes, &mut statements),
            (C::DisjointUnion, &[whole, ref parts @ ..]) => {
                statements = self.class_axiom(C::DisjointClasses, parts)?;
                let union = self.concepts.or(parts.iter().copied());
                self.equate(whole, union, &mut statements);
            }
            _ => return None,
        }
        Some(statements)
    }

    fn include(&mut self, narrow: Concept, wide: Concept, statements: &mut Vec<Statement>) {
        let inclusions = self.concepts.inclusions(narrow, wide);
        statements.extend(inclusions.into_iter().map(Statement::Universal));
    }

    fn equate(&mut self, left: Concept, right: Concept, statements: &mut Vec<Statement>) {
        match (self.class_name(left), self.class_name(right)) {
            (Some(_), None) => statements.push(Statement::Definition(left, right)),
            (None, Some(_)) => statements.push(Statement::Definition(right, left)),
            _ => {
                self.include(left, right, statements);
                self.include(right, left, statements);
            }
        }
    }

    fn class_name(&self, concept: Concept) -> Option<Term> {
        match *self.concepts.form(concept) {
            Form::Is(Leaf::Class(name)) => Some(name),
            _ => None,
        }
    }

    /// Gives the members of each class its place as binary digits, so that any two classes clash in one digit.
    fn number_classes(&mut self, classes: &[Concept], statements: &mut Vec<Statement>) {
        for digit in 0..=classes.len().ilog2() {
            let zero = self.concepts.fresh();
            let one = self.concepts.fresh();
            let not_one = self.concepts.not(one);
            self.include(zero, not_one, statements);
            for (place, &class) in classes.iter().enumerate() {
                let value = if place >> digit & 1 == 0 { zero } else { one };
                self.include(class, value, statements);
            }
        }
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

    fn role_axiom(&mut self, constructor: C, arguments: &[Expression]) -> Option<Vec<Statement>> {
        if let [Expression::Call(C::ObjectPropertyChain, steps), implied] = arguments {
            let chain = self.roles_of(steps)?;
            return Some(vec![Statement::RoleInclusion(chain, self.role(implied)?)]);
        }
        let include = |narrow: Role, wide: Role| Statement::RoleInclusion(vec![narrow], wide);
        let equate = |left: Role, right: Role| [include(left, right), include(right, left)];
        let roles = self.roles_of(arguments)?;
        Some(match (constructor, &roles[..]) {
            (C::SubObjectPropertyOf | C::SubDataPropertyOf, &[narrow, wide]) => {
                vec![include(narrow, wide)]
            }
            (
                C::EquivalentObjectProperties | C::EquivalentDataProperties,
                &[first, ref others @ ..],
            ) => others.iter().flat_map(|&it| equate(first, it)).collect(),
            (C::InverseObjectProperties, &[left, right]) => equate(left, right.inverse()).into(),
            (C::SymmetricObjectProperty, &[role]) => vec![include(role, role.inverse())],
            (C::AsymmetricObjectProperty, &[role]) => {
                vec![Statement::DisjointRoles(role, role.inverse())]
            }
            (C::TransitiveObjectProperty, &[role]) => {
                vec![Statement::RoleInclusion(vec![role, role], role)]
            }
            (C::DisjointObjectProperties | C::DisjointDataProperties, _)
                if roles.len() <= MOST_DISJOINT_PROPERTIES =>
            {
                let mut pairs = Vec::new();
                for (index, &left) in roles.iter().enumerate() {
                    for &right in &roles[..index] {
                        pairs.push(Statement::DisjointRoles(left, right));
                    }
                }
                pairs
            }
            _ => return None,
        })
    }

    fn roles_of(&mut self, expressions: &[Expression]) -> Option<Vec<Role>> {
        expressions.iter().map(|it| self.role(it)).collect()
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
}

fn is_top(property: &Expression) -> bool {
    matches!(
        property.term(),
        Some(owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY)
    )
}
