//! The hierarchy of object properties, as section 11 of the structural specification restricts it.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Constructor as C, Expression};

type Edges = FxHashMap<Term, Vec<Term>>;

/// A property and its inverse are one node: what is asked here holds of both or of neither.
#[derive(Default)]
pub(super) struct Hierarchy {
    /// To the properties that include each, or its inverse.
    above: Edges,
    /// To the superproperties of each, inverses aside.
    direct: Edges,
    /// From each link of a chain to the property that must come after it in the order.
    chained: Edges,
    ranges: FxHashMap<Term, Vec<Expression>>,
    /// Each property that is not simple, with a transitive or chained one that it includes.
    composite: FxHashMap<Term, Term>,
}

impl Hierarchy {
    pub fn new<'a>(axioms: impl Iterator<Item = &'a Expression>) -> Self {
        let mut hierarchy = Self::default();
        let mut composite = vec![owl::TOP_OBJECT_PROPERTY, owl::BOTTOM_OBJECT_PROPERTY];
        for axiom in axioms {
            match (axiom.constructor(), axiom.arguments()) {
                (
                    Some(C::SubObjectPropertyOf),
                    [Expression::Call(C::ObjectPropertyChain, chain), property],
                ) => {
                    composite.extend(name_of(property));
                    for link in ordered_links(chain, property).iter().filter_map(name_of) {
                        hierarchy
                            .chained
                            .entry(link)
                            .or_default()
                            .extend(name_of(property));
                    }
                }
                (Some(C::SubObjectPropertyOf), [sub, property]) => {
                    hierarchy.include(sub, property, true)
                }
                (
                    Some(
                        constructor @ (C::EquivalentObjectProperties | C::InverseObjectProperties),
                    ),
                    [one, other],
                ) => {
                    hierarchy.include(one, other, constructor == C::EquivalentObjectProperties);
                    hierarchy.include(other, one, constructor == C::EquivalentObjectProperties);
                }
                (Some(C::TransitiveObjectProperty), [property]) => {
                    composite.extend(name_of(property))
                }
                (Some(C::ObjectPropertyRange), [Expression::Term(_, property), range]) => {
                    hierarchy
                        .ranges
                        .entry(*property)
                        .or_default()
                        .push(range.clone());
                }
                _ => {}
            }
        }
        hierarchy
            .composite
            .extend(composite.iter().map(|&property| (property, property)));
        while let Some(property) = composite.pop() {
            let cause = hierarchy.composite[&property];
            for &above in hierarchy.above.get(&property).into_iter().flatten() {
                hierarchy.composite.entry(above).or_insert_with(|| {
                    composite.push(above);
                    cause
                });
            }
        }
        hierarchy
    }

    /// The transitive or chained property that keeps this one from being simple.
    pub fn composite_part(&self, property: Term) -> Option<Term> {
        self.composite.get(&property).copied()
    }

    /// A link of the chain that is itself defined through `property`, so that the chains have no order.
    pub fn circular_link(&self, chain: &[Expression], property: &Expression) -> Option<Term> {
        let links = ordered_links(chain, property);
        let name = name_of(property)?;
        let later = reachable(&self.chained, [name]);
        // The order must not run against the hierarchy either.
        let above = reachable(&self.above, later);
        links
            .iter()
            .filter_map(name_of)
            .find(|link| above.contains(link))
    }

    /// The ranges of a property, inherited ones too.
    pub fn ranges(&self, property: Term) -> FxHashSet<&Expression> {
        let stated = reachable(&self.direct, [property])
            .into_iter()
            .filter_map(|it| self.ranges.get(&it))
            .flatten();
        stated
            .filter(|range| range.term() != Some(owl::THING))
            .collect()
    }

    fn include(&mut self, sub: &Expression, property: &Expression, keeps_direction: bool) {
        if let Some(name) = name_of(sub) {
            self.above
                .entry(name)
                .or_default()
                .extend(name_of(property));
        }
        if let Some(name) = sub.term().filter(|_| keeps_direction) {
            self.direct.entry(name).or_default().extend(property.term());
        }
    }
}

/// The name of a property, or of the one that it is the inverse of.
pub(super) fn name_of(property: &Expression) -> Option<Term> {
    property
        .term()
        .or_else(|| property.arguments().first()?.term())
}

/// The links that must come before the property. It may start or end its own chain.
fn ordered_links<'a>(chain: &'a [Expression], property: &Expression) -> &'a [Expression] {
    match chain {
        _ if property.term() == Some(owl::TOP_OBJECT_PROPERTY) => &[],
        [first, second] if first == property && second == property => &[],
        [first, rest @ ..] if first == property => rest,
        [rest @ .., last] if last == property => rest,
        _ => chain,
    }
}

/// `starts` and all that they lead to.
pub(super) fn reachable(edges: &Edges, starts: impl IntoIterator<Item = Term>) -> FxHashSet<Term> {
    let mut found = FxHashSet::from_iter(starts);
    let mut pending = Vec::from_iter(found.iter().copied());
    while let Some(next) = pending.pop() {
        pending.extend(
            edges
                .get(&next)
                .into_iter()
                .flatten()
                .filter(|&&it| found.insert(it)),
        );
    }
    found
}
