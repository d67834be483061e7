//! The axioms about properties.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term, Triple};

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
pub fn role_of(graph: &Graph, term: Term) -> Option<Role> {
    if !term.is_blank() {
        return term.is_iri().then_some(Role::of(term));
    }
    let mut inverses = graph.objects(term, owl::INVERSE_OF);
    match (inverses.next(), inverses.next()) {
        (Some(property), None) if property.is_iri() => Some(Role::of(property).inverse()),
        (None, _) => Some(Role::of(term)),
        _ => None,
    }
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
        read_relation(&mut roles, state, triple);
    }
    for &kind in kinds.iter().chain(characteristics) {
        for triple in graph.matching(None, Some(rdf::TYPE), Some(kind)) {
            read_kind(&mut roles, state, triple);
        }
    }
    roles
}

fn read_relation(roles: &mut Roles, state: &State, triple: Triple) -> Option<()> {
    let role_of = |term: Term| {
        if state.input().is_owl() {
            role_of(state.input().told(), term)
        } else {
            Some(Role::of(term))
        }
    };
    let role = role_of(triple.subject)?;
    match triple.predicate {
        rdfs::DOMAIN => roles.add_domain(role, state.classes().concept_of(triple.object), triple),
        rdfs::RANGE => roles.add_domain(
            role.inverse(),
            state.classes().concept_of(triple.object),
            triple,
        ),
        rdfs::SUB_PROPERTY_OF => roles.include(role, role_of(triple.object)?, triple),
        owl::EQUIVALENT_PROPERTY => roles.equate(role, role_of(triple.object)?, triple),
        owl::INVERSE_OF if triple.subject.is_blank() => {}
        owl::INVERSE_OF => roles.equate(role, role_of(triple.object)?.inverse(), triple),
        owl::PROPERTY_DISJOINT_WITH => roles.separate([role, role_of(triple.object)?], triple),
        _ => {
            let cells = state.input().told().list_cells(triple.object)?;
            let steps: Vec<Role> = cells
                .iter()
                .map(|cell| role_of(cell.object))
                .collect::<Option<_>>()?;
            if let [only] = steps[..] {
                roles.include(only, role, triple);
            }
            for index in 1..steps.len() {
                let second = if index + 1 == steps.len() {
                    steps[index]
                } else {
                    Role::of(cells[index].subject)
                };
                let result = if index == 1 {
                    role
                } else {
                    Role::of(cells[index - 1].subject)
                };
                roles.chain(Chain {
                    first: steps[index - 1],
                    second,
                    result,
                    source: triple,
                });
            }
        }
    }
    Some(())
}

fn read_kind(roles: &mut Roles, state: &State, source: Triple) -> Option<()> {
    let graph = state.input().told();
    let role = role_of(graph, source.subject)?;
    match source.object {
        rdfs::CONTAINER_MEMBERSHIP_PROPERTY => roles.include(role, Role::of(rdfs::MEMBER), source),
        owl::DATATYPE_PROPERTY => roles.add_domain(role, Concept::THING, source),
        owl::OBJECT_PROPERTY => {
            roles.add_domain(role, Concept::THING, source);
            roles.add_domain(role.inverse(), Concept::THING, source);
        }
        owl::FUNCTIONAL_PROPERTY => roles.add_constraint(role, RoleConstraint::Functional, source),
        owl::INVERSE_FUNCTIONAL_PROPERTY => {
            roles.add_constraint(role.inverse(), RoleConstraint::Functional, source)
        }
        owl::IRREFLEXIVE_PROPERTY => {
            roles.add_constraint(role, RoleConstraint::Irreflexive, source)
        }
        owl::ASYMMETRIC_PROPERTY => roles.separate([role, role.inverse()], source),
        owl::SYMMETRIC_PROPERTY => roles.include(role, role.inverse(), source),
        owl::TRANSITIVE_PROPERTY => roles.chain(Chain {
            first: role,
            second: role,
            result: role,
            source,
        }),
        owl::ALL_DISJOINT_PROPERTIES => {
            for members in graph.matching(Some(source.subject), Some(owl::MEMBERS), None) {
                let items = graph.list(members.object).unwrap_or_default();
                roles.separate(
                    items.into_iter().filter_map(|item| role_of(graph, item)),
                    members,
                );
            }
        }
        _ => {}
    }
    Some(())
}
