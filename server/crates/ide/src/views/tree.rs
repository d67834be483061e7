//! One level of a tree at a time, so that a large ontology costs only what is unfolded.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::hierarchy::{Hierarchy, Link, Shared};
use super::{Locate, Shown, ShownKind, first_by_key, name_order};
use crate::Names;
use crate::meaning::DECLARING;

pub(super) const PAGE: usize = 200;
const MOST_EQUIVALENTS: usize = 5;

#[derive(Debug, Deserialize)]
pub struct TreeQuery {
    pub(crate) view: View,
    /// An IRI; the top of the tree if there is none.
    pub(crate) parent: Option<String>,
    #[serde(default)]
    pub(crate) skip: usize,
}

#[derive(Debug, Serialize)]
pub struct Tree<Place> {
    pub(super) items: Vec<Item<Place>>,
    /// How many items follow this page.
    pub(super) remaining: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum View {
    Classes,
    Properties,
    /// Classes that have members, each with those members; then individuals of no class.
    Individuals,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Item<Place> {
    #[serde(flatten)]
    pub term: Shown<Place>,
    /// Whether no statement puts the term under this parent.
    pub inferred: bool,
    pub has_children: bool,
    pub equivalents: Vec<String>,
}

pub fn tree<Place>(
    snapshot: &Snapshot,
    query: &TreeQuery,
    locate: Locate<'_, Place>,
) -> Tree<Place> {
    let names = Names::new(snapshot);
    let predicate = if query.view == View::Properties {
        rdfs::SUB_PROPERTY_OF
    } else {
        rdfs::SUB_CLASS_OF
    };
    let level = Level {
        names: &names,
        hierarchy: Hierarchy::new(&names, predicate),
        view: query.view,
        first_equivalents: Default::default(),
    };
    let rows = match query
        .parent
        .as_deref()
        .map(|iri| snapshot.terms().find_iri(iri))
    {
        None => level.top(),
        Some(None) => Vec::new(),
        Some(Some(parent)) => level
            .below(parent)
            .map(|link| (link, level.kind_of_children()))
            .collect(),
    };
    let count = rows.len();
    let order = |&(link, kind): &(Link, ShownKind)| {
        (kind == ShownKind::Individual, name_order(&names, link.term))
    };
    let rows = first_by_key(rows, query.skip.saturating_add(PAGE), order);
    let page = rows.iter().skip(query.skip);
    let items: Vec<_> = page
        .map(|&(link, kind)| level.item(link, kind, locate))
        .collect();
    Tree {
        remaining: count.saturating_sub(query.skip) - items.len(),
        items,
    }
}

struct Level<'a> {
    names: &'a Names<'a>,
    hierarchy: Hierarchy<'a>,
    view: View,
    /// Of individuals, and of classes or properties.
    first_equivalents: [Shared; 2],
}

impl Level<'_> {
    fn top(&self) -> Vec<(Link, ShownKind)> {
        let rows = |kind, is_at_top: &dyn Fn(Term) -> bool| -> Vec<(Link, ShownKind)> {
            let terms = self.all(kind).into_iter().filter(|&term| is_at_top(term));
            terms
                .map(|term| {
                    (
                        Link {
                            term,
                            inferred: false,
                        },
                        kind,
                    )
                })
                .collect()
        };
        if self.view != View::Individuals {
            return rows(self.kind_of_children(), &|term| {
                !self.hierarchy.has_parent(term)
            });
        }
        let groups = rows(ShownKind::Class, &|class| {
            self.below(class).next().is_some()
        });
        [
            groups,
            rows(ShownKind::Individual, &|individual| {
                self.hierarchy.types(individual).is_empty()
            }),
        ]
        .concat()
    }

    fn below(&self, parent: Term) -> Box<dyn Iterator<Item = Link> + '_> {
        match self.view {
            View::Individuals => Box::new(self.hierarchy.members(parent)),
            _ => Box::new(self.hierarchy.children(parent)),
        }
    }

    fn item<Place>(&self, link: Link, kind: ShownKind, locate: Locate<'_, Place>) -> Item<Place> {
        let is_individual = kind == ShownKind::Individual;
        Item {
            term: Shown::new(self.names, link.term, kind, locate),
            inferred: link.inferred,
            has_children: !is_individual && self.below(link.term).next().is_some(),
            equivalents: self
                .equivalents(link.term, is_individual)
                .into_iter()
                .map(|it| self.names.term(it))
                .collect(),
        }
    }

    fn equivalents(&self, term: Term, is_individual: bool) -> Vec<Term> {
        let closure = self.names.snapshot().closure();
        let representative = match is_individual {
            // Only OWL gives all of a cycle the same equivalents.
            _ if closure.level() != rdf_lsp_reason::Level::Owl => term,
            true => closure.representative_individual(term),
            false => self.hierarchy.representative(term),
        };
        let first_of_all =
            self.first_equivalents[usize::from(is_individual)].get(representative, || {
                let mut all = if is_individual {
                    closure.same_as(term)
                } else {
                    self.hierarchy.inferred_equivalents(term)
                };
                all.retain(|other| other.is_iri());
                if !all.is_empty() {
                    all.push(term);
                }
                self.names.meaning.first_sorted(all, MOST_EQUIVALENTS + 1)
            });
        let mut equivalents = first_of_all.to_vec();
        if !is_individual {
            equivalents.extend(self.hierarchy.stated_equivalents(term));
        }
        equivalents.retain(|&other| other.is_iri() && other != term);
        self.names
            .meaning
            .first_sorted(equivalents, MOST_EQUIVALENTS)
    }

    /// The terms that the files declare or use as classes or as properties, or declare to be individuals.
    fn all(&self, kind: ShownKind) -> FxHashSet<Term> {
        let mut terms = FxHashSet::default();
        for graph in &self.hierarchy.graphs {
            let declaring = DECLARING
                .iter()
                .filter(|pair| ShownKind::from(pair.1) == kind)
                .map(|pair| pair.0);
            match kind {
                ShownKind::Individual => {
                    terms.extend(instances(graph, [owl::NAMED_INDIVIDUAL, owl::THING]))
                }
                ShownKind::Property => {
                    terms.extend(instances(graph, declaring).chain(graph.all_predicates()));
                    terms.extend(ends(
                        graph,
                        &[
                            rdfs::SUB_PROPERTY_OF,
                            owl::EQUIVALENT_PROPERTY,
                            owl::INVERSE_OF,
                        ],
                    ));
                    let constrained = [rdfs::DOMAIN, rdfs::RANGE]
                        .map(|predicate| graph.with_predicate(predicate));
                    terms.extend(
                        constrained
                            .into_iter()
                            .flatten()
                            .map(|triple| triple.subject),
                    );
                }
                _ => {
                    terms.extend(instances(graph, declaring));
                    terms.extend(ends(
                        graph,
                        &[
                            rdfs::SUB_CLASS_OF,
                            owl::EQUIVALENT_CLASS,
                            owl::DISJOINT_WITH,
                        ],
                    ));
                    let typing = [rdf::TYPE, rdfs::DOMAIN, rdfs::RANGE]
                        .map(|predicate| graph.with_predicate(predicate));
                    terms.extend(typing.into_iter().flatten().map(|triple| triple.object));
                }
            }
        }
        let is_datatype = |term| {
            self.names
                .snapshot()
                .closure()
                .asserted()
                .has(term, rdf::TYPE, rdfs::DATATYPE)
        };
        terms.retain(|&term| {
            term.is_iri() && !self.names.meaning.is_reserved(term) && !is_datatype(term)
        });
        terms
    }

    fn kind_of_children(&self) -> ShownKind {
        match self.view {
            View::Classes => ShownKind::Class,
            View::Properties => ShownKind::Property,
            View::Individuals => ShownKind::Individual,
        }
    }
}

fn instances(graph: &Graph, classes: impl IntoIterator<Item = Term>) -> impl Iterator<Item = Term> {
    classes
        .into_iter()
        .flat_map(|class| graph.subjects(rdf::TYPE, class))
}

fn ends(graph: &Graph, predicates: &[Term]) -> impl Iterator<Item = Term> {
    let triples = predicates
        .iter()
        .flat_map(|&predicate| graph.with_predicate(predicate));
    triples.flat_map(|triple| [triple.subject, triple.object])
}
