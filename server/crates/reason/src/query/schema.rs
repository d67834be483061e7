//! The triples that stand for types, hierarchies and equality.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::xsd;
use rdf_lsp_model::{Term, Triple};

use super::Queries;
use crate::concept::{Concept, Role};
use crate::fact::{Context, Fact, Inference};
use crate::read::CHARACTERISTICS;
use crate::rule::Rule;
use crate::store::RoleConstraint;
use crate::table::reach;

pub const SCHEMA_PREDICATES: [Term; 9] = [
    rdf::TYPE,
    rdfs::SUB_CLASS_OF,
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::SAME_AS,
    owl::EQUIVALENT_CLASS,
    owl::EQUIVALENT_PROPERTY,
    owl::INVERSE_OF,
];

impl Queries<'_> {
    pub fn is_class(&self, term: Term) -> bool {
        self.labels_of(term).has(Concept::CLASS)
    }

    pub fn is_property(&self, term: Term) -> bool {
        self.labels_of(term).has(Concept::PROPERTY)
    }

    pub(super) fn schema_objects(&self, subject: Term, predicate: Term) -> Vec<Term> {
        let class = self.classes.concept_of(subject);
        let role = Role::of(subject);
        match predicate {
            rdf::TYPE => {
                let mut types = self.terms_above(self.individuals.type_set(subject));
                let has = |&kind: &Term| self.characteristic(subject, kind).is_some();
                types.extend(
                    CHARACTERISTICS
                        .into_iter()
                        .filter(|_| self.is_property(subject))
                        .filter(has),
                );
                types
            }
            rdfs::SUB_CLASS_OF if self.is_class(subject) => {
                [self.terms_above([class]), vec![subject]].concat()
            }
            rdfs::SUB_PROPERTY_OF if self.is_property(subject) => {
                properties(self.roles.supers(role))
            }
            _ if !self.input.is_owl() => Vec::new(),
            owl::SAME_AS => self
                .individuals
                .names(subject)
                .filter(|&name| name != subject)
                .collect(),
            owl::EQUIVALENT_CLASS if self.is_class(subject) => {
                let terms = self.terms_for(&self.equivalent_classes(class));
                terms
                    .into_iter()
                    .filter(|&term| term != subject && self.is_class(term))
                    .collect()
            }
            _ if !self.is_property(subject) => Vec::new(),
            owl::EQUIVALENT_PROPERTY => {
                properties(self.equivalent_roles(role).filter(|&other| other != role))
            }
            owl::INVERSE_OF => properties(self.equivalent_roles(role.inverse())),
            rdfs::DOMAIN => self.terms_above(self.domain_classes(role)),
            rdfs::RANGE => {
                let mut ranges = self.terms_above(self.domain_classes(role.inverse()));
                ranges.extend(
                    xsd::known_datatypes()
                        .filter(|&datatype| self.shared_range(role.inverse(), datatype).is_some()),
                );
                ranges
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn schema_subjects(&self, predicate: Term, object: Term) -> Vec<Term> {
        let class = self.classes.concept_of(object);
        let among = |kind: Concept| -> Vec<Term> {
            let has = |&subject: &Term| {
                !self
                    .schema_reasons(Triple::new(subject, predicate, object))
                    .is_empty()
            };
            self.members_of(kind).into_iter().filter(has).collect()
        };
        match predicate {
            rdf::TYPE if CHARACTERISTICS.contains(&object) => among(Concept::PROPERTY),
            rdf::TYPE => self.members_of(class),
            rdfs::SUB_CLASS_OF if class.is_top() => among(Concept::CLASS),
            rdfs::SUB_CLASS_OF => {
                let mut below = self.all_terms_for(&self.classes.descendants([class]));
                below.retain(|&term| self.is_class(term));
                below
            }
            rdfs::SUB_PROPERTY_OF if self.is_property(object) => {
                properties(self.roles.subs(Role::of(object)))
            }
            rdfs::DOMAIN | rdfs::RANGE => among(Concept::PROPERTY),
            rdfs::SUB_PROPERTY_OF => Vec::new(),
            owl::EQUIVALENT_CLASS if self.input.is_owl() && self.is_class(object) => {
                let mut equivalents = self.all_terms_for(&self.equivalent_classes(class));
                equivalents.retain(|&term| term != object && self.is_class(term));
                equivalents
            }
            _ => self.schema_objects(object, predicate),
        }
    }

    /// The ways in which the triple follows, other than as an edge.
    pub fn schema_reasons(
        &self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) -> Vec<Inference> {
        let class = self.classes.concept_of(subject);
        let other = self.classes.concept_of(object);
        let role = Role::of(subject);
        let other_role = Role::of(object);
        let under = |narrow, wide| Fact::Has(Context::Concept(narrow), wide);
        let when = |holds: bool, rule, facts: &[Fact]| {
            Vec::from_iter(holds.then(|| Inference::new(rule, facts.to_vec())))
        };
        let equal_roles = |rule, other: Role| {
            let holds = self.is_property(subject)
                && self.roles.is_under(role, other)
                && self.roles.is_under(other, role);
            when(
                holds,
                rule,
                &[Fact::SubRole(role, other), Fact::SubRole(other, role)],
            )
        };
        match predicate {
            rdf::TYPE if subject.is_literal() && xsd::is_known(object) => {
                let is_in = self
                    .individuals
                    .value(subject)
                    .is_some_and(|value| xsd::contains(object, &value) == Some(true));
                when(is_in, Rule::DtType2, &[])
            }
            rdf::TYPE if other == Concept::RESOURCE => when(
                self.individuals.type_set(subject).is_some(),
                Rule::Rdfs4,
                &[],
            ),
            rdf::TYPE => {
                let is_member = self
                    .individuals
                    .type_set(subject)
                    .is_some_and(|type_set| self.classes.is_under(type_set, other));
                let mut reasons = when(
                    is_member,
                    Rule::Restatement,
                    &[Fact::member(subject, other)],
                );
                reasons.extend(self.characteristic(subject, object));
                reasons
            }
            rdfs::SUB_CLASS_OF
                if subject == object || other.is_top() && self.classes.is_under(class, other) =>
            {
                let rule = if subject == object {
                    Rule::Rdfs10
                } else {
                    Rule::Rdfs8
                };
                when(
                    self.is_class(subject),
                    rule,
                    &[Fact::member(subject, Concept::CLASS)],
                )
            }
            rdfs::SUB_CLASS_OF if self.input.is_owl() && subject == owl::NOTHING => {
                when(self.is_class(object), Rule::ScmCls, &[])
            }
            rdfs::SUB_CLASS_OF => {
                let mut reasons = when(
                    self.classes.is_under(class, other),
                    Rule::Restatement,
                    &[under(class, other)],
                );
                let is_empty = self.input.is_owl()
                    && self.classes.is_empty_class(class)
                    && object.is_resource();
                reasons.extend(when(
                    is_empty,
                    Rule::ScmCls,
                    &[under(class, Concept::NOTHING)],
                ));
                reasons
            }
            rdfs::SUB_PROPERTY_OF if subject == object => when(
                self.is_property(subject),
                Rule::Rdfs6,
                &[Fact::member(subject, Concept::PROPERTY)],
            ),
            rdfs::SUB_PROPERTY_OF => when(
                self.roles.is_under(role, other_role),
                Rule::Rdfs5,
                &[Fact::SubRole(role, other_role)],
            ),
            _ if !self.input.is_owl() => Vec::new(),
            owl::SAME_AS if subject == object => when(
                self.individuals.type_set(subject).is_some(),
                Rule::EqRef,
                &[],
            ),
            owl::SAME_AS => when(
                self.individuals.is_same(subject, object),
                Rule::Restatement,
                &[Fact::Same(subject, object)],
            ),
            owl::EQUIVALENT_CLASS => {
                let holds = (subject != object || self.is_class(subject))
                    && self.classes.is_under(class, other)
                    && self.classes.is_under(other, class);
                when(
                    holds,
                    Rule::ScmEqc2,
                    &[under(class, other), under(other, class)],
                )
            }
            owl::EQUIVALENT_PROPERTY => equal_roles(Rule::ScmEqp2, other_role),
            owl::INVERSE_OF => equal_roles(Rule::InverseRoles, other_role.inverse()),
            rdfs::DOMAIN | rdfs::RANGE if self.is_property(subject) => {
                let (role, rule) = if predicate == rdfs::DOMAIN {
                    (role, Rule::ScmDom)
                } else {
                    (role.inverse(), Rule::ScmRng)
                };
                let domains = self
                    .roles
                    .inherited(role)
                    .domains
                    .iter()
                    .filter(|it| self.classes.is_under(it.0, other));
                let reason = |&(domain, wide, source)| {
                    Inference::new(
                        rule,
                        [
                            Fact::SubRole(role, wide),
                            Fact::Stated(source),
                            under(domain, other),
                        ],
                    )
                };
                domains
                    .map(reason)
                    .chain(self.shared_range(role, object).filter(|_| role.is_inverse))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn domain_classes(&self, role: Role) -> impl Iterator<Item = Concept> + use<'_> {
        self.roles
            .inherited(role)
            .domains
            .iter()
            .map(|&(class, ..)| class)
    }

    /// Why the values of a property, given as its inverse, are in a datatype that none of its ranges is under alone.
    fn shared_range(&self, inverse: Role, datatype: Term) -> Option<Inference> {
        let stated = self
            .domain_classes(inverse)
            .filter_map(Concept::term)
            .filter(|&range| xsd::is_known(range));
        let stated: Vec<Term> = stated.collect();
        let is_covered = stated.len() > 1 && xsd::covers(datatype, &stated);
        is_covered.then(|| {
            Inference::new(
                Rule::RangeIntersection,
                self.roles.range_premises(inverse.inverse()),
            )
        })
    }

    /// The role and those that are equivalent to it.
    pub(super) fn equivalent_roles(&self, role: Role) -> impl Iterator<Item = Role> + use<'_> {
        let above = move |&narrow: &Role| self.roles.is_under(role, narrow);
        reach([role], |wide| {
            self.roles.downs(wide).iter().copied().filter(above)
        })
        .into_iter()
    }

    /// Why a property has a characteristic that it takes from another.
    fn characteristic(&self, property: Term, kind: Term) -> Option<Inference> {
        let role = Role::of(property);
        let inherited = |side: Role, is_wanted: &dyn Fn(RoleConstraint, Triple) -> bool| {
            let &(_, wide, source) = self
                .roles
                .inherited(side)
                .constraints
                .iter()
                .find(|it| is_wanted(it.0, it.2))?;
            Some(vec![Fact::SubRole(side, wide), Fact::Stated(source)])
        };
        let premises = match kind {
            _ if !self.input.is_owl() => None,
            owl::FUNCTIONAL_PROPERTY => {
                inherited(role, &|kind, _| kind == RoleConstraint::Functional)
            }
            owl::INVERSE_FUNCTIONAL_PROPERTY => inherited(role.inverse(), &|kind, _| {
                kind == RoleConstraint::Functional
            }),
            owl::ASYMMETRIC_PROPERTY => {
                inherited(role, &|_, source| source.object == owl::ASYMMETRIC_PROPERTY)
            }
            owl::IRREFLEXIVE_PROPERTY => [role, role.inverse()].into_iter().find_map(|side| {
                inherited(side, &|_, it| {
                    matches!(
                        it.object,
                        owl::IRREFLEXIVE_PROPERTY | owl::ASYMMETRIC_PROPERTY
                    )
                })
            }),
            owl::SYMMETRIC_PROPERTY => self
                .roles
                .is_under(role, role.inverse())
                .then(|| vec![Fact::SubRole(role, role.inverse())]),
            owl::TRANSITIVE_PROPERTY => self.equivalent_roles(role).find_map(|same| {
                let chain = self
                    .roles
                    .chains_to(same)
                    .iter()
                    .find(|chain| chain.is_transitivity())?;
                Some(vec![
                    Fact::SubRole(role, same),
                    Fact::SubRole(same, role),
                    Fact::Stated(chain.source),
                ])
            }),
            _ => None,
        };
        premises.map(|premises| Inference::new(Rule::InheritedCharacteristic, premises))
    }
}

pub fn properties(roles: impl Iterator<Item = Role>) -> Vec<Term> {
    roles
        .filter(|role| !role.is_inverse)
        .map(|role| role.property)
        .collect()
}
