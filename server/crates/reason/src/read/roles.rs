//! The axioms about properties.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_owl::{Axiom, Entity, PropertyExpression, Reader};

use crate::concept::{Concept, Role};
use crate::store::{Chain, RoleConstraint, Roles, State};

pub const CHARACTERISTICS: [Term; 7] = [
    owl::FUNCTIONAL_PROPERTY,
    owl::INVERSE_FUNCTIONAL_PROPERTY,
    owl::TRANSITIVE_PROPERTY,
    owl::SYMMETRIC_PROPERTY,
    owl::ASYMMETRIC_PROPERTY,
    owl::REFLEXIVE_PROPERTY,
    owl::IRREFLEXIVE_PROPERTY,
];

/// The predicates of the axioms, those of RDFS first.
const PREDICATES: [Term; 7] = [
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::EQUIVALENT_PROPERTY,
    owl::INVERSE_OF,
    owl::PROPERTY_DISJOINT_WITH,
    owl::PROPERTY_CHAIN_AXIOM,
];

/// The types that matter beside the characteristics, that of RDFS first.
const KINDS: [Term; 4] = [
    rdfs::CONTAINER_MEMBERSHIP_PROPERTY,
    owl::OBJECT_PROPERTY,
    owl::DATATYPE_PROPERTY,
    owl::ALL_DISJOINT_PROPERTIES,
];

pub fn is_role_axiom(graph: &Graph, triple: Triple) -> bool {
    match triple.predicate {
        rdf::TYPE => KINDS.contains(&triple.object) || CHARACTERISTICS.contains(&triple.object),
        owl::MEMBERS => graph.has(triple.subject, rdf::TYPE, owl::ALL_DISJOINT_PROPERTIES),
        owl::INVERSE_OF => !triple.subject.is_blank(),
        predicate => PREDICATES.contains(&predicate),
    }
}

/// The role that a property or an inverse expression stands for.
pub(super) fn role_of(reader: Reader<'_>, term: Term) -> Option<Role> {
    Some(match *reader.property_expression(term).complete()? {
        PropertyExpression::Property(property) => Role::of(property),
        PropertyExpression::ObjectInverseOf(property) => Role::of(property).inverse(),
    })
}

pub fn read_roles(state: &State) -> Roles {
    let graph = state.input().told();
    let mut roles = Roles::default();
    let (predicates, kinds, characteristics) = match state.input().is_owl() {
        true => (&PREDICATES[..], &KINDS[..], &CHARACTERISTICS[..]),
        false => (&PREDICATES[..3], &KINDS[..1], &[][..]),
    };
    for triple in predicates
        .iter()
        .flat_map(|&predicate| graph.with_predicate(predicate))
    {
        read_axiom(&mut roles, state, triple);
    }
    for &kind in kinds.iter().chain(characteristics) {
        for triple in graph.matching(None, Some(rdf::TYPE), Some(kind)) {
            if kind != owl::ALL_DISJOINT_PROPERTIES {
                read_axiom(&mut roles, state, triple);
                continue;
            }
            for members in graph.matching(Some(triple.subject), Some(owl::MEMBERS), None) {
                read_axiom(&mut roles, state, members);
            }
        }
    }
    roles
}

fn read_axiom(roles: &mut Roles, state: &State, source: Triple) -> Option<()> {
    let input = state.input();
    let reader = Reader::new(input.told(), input.terms());
    let role = |term: Term| {
        if input.is_owl() {
            role_of(reader, term)
        } else {
            Some(Role::of(term))
        }
    };
    let concept = |term: Term| state.classes().concept_of(term);
    let axiom = reader.axiom(source)?;
    match *axiom.complete()? {
        Axiom::PropertyDomain { property, domain } => {
            roles.add_domain(role(property)?, concept(domain), source)
        }
        Axiom::PropertyRange { property, range } => {
            roles.add_domain(role(property)?.inverse(), concept(range), source)
        }
        Axiom::SubPropertyOf {
            subproperty,
            superproperty,
        } => roles.include(role(subproperty)?, role(superproperty)?, source),
        Axiom::EquivalentProperties(left, right) => roles.equate(role(left)?, role(right)?, source),
        Axiom::InverseObjectProperties(left, right) if !left.is_blank() => {
            roles.equate(role(left)?, role(right)?.inverse(), source);
        }
        Axiom::DisjointProperties(ref pair) if source.predicate == owl::PROPERTY_DISJOINT_WITH => {
            roles.separate([role(pair[0])?, role(pair[1])?], source);
        }
        Axiom::DisjointProperties(ref properties) => {
            roles.separate(properties.iter().filter_map(|&it| role(it)), source)
        }
        Axiom::SubPropertyChainOf {
            ref chain,
            superproperty,
        } => {
            let steps: Vec<Role> = chain.iter().map(|&it| role(it)).collect::<Option<_>>()?;
            add_chain(roles, &steps, role(superproperty)?, axiom.triples());
        }
        Axiom::ClassAssertion {
            class: rdfs::CONTAINER_MEMBERSHIP_PROPERTY,
            individual,
        } => {
            roles.include(role(individual)?, Role::of(rdfs::MEMBER), source);
        }
        Axiom::Declaration(Entity::DataProperty, property) => {
            roles.add_domain(role(property)?, Concept::THING, source)
        }
        Axiom::Declaration(Entity::ObjectProperty, property) => {
            let role = role(property)?;
            roles.add_domain(role, Concept::THING, source);
            roles.add_domain(role.inverse(), Concept::THING, source);
        }
        Axiom::FunctionalProperty(property) => {
            roles.add_constraint(role(property)?, RoleConstraint::Functional, source)
        }
        Axiom::InverseFunctionalObjectProperty(property) => {
            roles.add_constraint(
                role(property)?.inverse(),
                RoleConstraint::Functional,
                source,
            );
        }
        Axiom::IrreflexiveObjectProperty(property) => {
            roles.add_constraint(role(property)?, RoleConstraint::Irreflexive, source)
        }
        Axiom::AsymmetricObjectProperty(property) => {
            let role = role(property)?;
            roles.separate([role, role.inverse()], source);
        }
        Axiom::SymmetricObjectProperty(property) => {
            let role = role(property)?;
            roles.include(role, role.inverse(), source);
        }
        Axiom::TransitiveObjectProperty(property) => {
            let role = role(property)?;
            roles.chain(Chain {
                first: role,
                second: role,
                result: role,
                source,
            });
        }
        _ => {}
    }
    Some(())
}

/// A long chain nests in pairs. Each cell of its list stands for the role that the steps from there on compose.
fn add_chain(roles: &mut Roles, steps: &[Role], superproperty: Role, triples: &[Triple]) {
    let source = triples[0];
    if let [only] = *steps {
        roles.include(only, superproperty, source);
    }
    let cells = triples.iter().filter(|it| it.predicate == rdf::FIRST);
    let mut result = superproperty;
    for (index, cell) in cells.enumerate().skip(1) {
        let is_last = index + 1 == steps.len();
        let second = if is_last {
            steps[index]
        } else {
            Role::of(cell.subject)
        };
        roles.chain(Chain {
            first: steps[index - 1],
            second,
            result,
            source,
        });
        result = second;
    }
}
