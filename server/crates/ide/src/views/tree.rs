//! One level of a tree at a time, so that a large ontology costs only what is unfolded.

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Graph, Term};
use rdf_lsp_workspace::Snapshot;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::hierarchy::{Hierarchy, Link, links};
use super::{Locate, Shown, ShownKind, sort_by_name};
use crate::Names;
use crate::facts::DECLARING;

pub(super) const PAGE: usize = 200;
const MOST_EQUIVALENTS: usize = 5;

#[derive(Debug, Deserialize)]
pub struct TreeQuery {
    pub(super) view: View,
    /// An IRI; the top of the tree if there is none.
    pub(super) parent: Option<String>,
    #[serde(default)]
    pub(super) skip: usize,
}

#[derive(Debug, Serialize)]
pub struct Tree<Place> {
    pub(super) items: Vec<Item<Place>>,
    /// How many items follow this page.
    pub(super) remaining: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum View {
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

pub fn tree<Place>(snapshot: &Snapshot, query: &TreeQuery, locate: Locate<'_, Place>) -> Tree<Place> {
    let names = Names::new(snapshot);
    let predicate = if query.view == View::Properties { rdfs::SUB_PROPERTY_OF } else { rdfs::SUB_CLASS_OF };
    let level = Level { names: &names, hierarchy: Hierarchy::new(&names, predicate), view: query.view };
    let rows = match query.parent.as_deref().map(|iri| snapshot.terms().find_iri(iri)) {
        None => level.top(),
        Some(None) => Vec::new(),
        Some(Some(parent)) => level.sorted(level.below(parent).collect(), level.kind_of_children()),
    };
    let page = rows.iter().skip(query.skip).take(PAGE);
    let items: Vec<_> = page.map(|&(link, kind)| level.item(link, kind, locate)).collect();
    Tree { remaining: rows.len().saturating_sub(query.skip) - items.len(), items }
}

struct Level<'a> {
    names: &'a Names<'a>,
    hierarchy: Hierarchy<'a>,
    view: View,
}

impl Level<'_> {
    fn top(&self) -> Vec<(Link, ShownKind)> {
        let rows = |kind, is_at_top: &dyn Fn(Term) -> bool| {
            let terms = self.all(kind).into_iter().filter(|&term| is_at_top(term)).collect();
            self.sorted(links(terms, Vec::new()), kind)
        };
        if self.view != View::Individuals {
            return rows(self.kind_of_children(), &|term| self.hierarchy.parents(term).is_empty());
        }
        let groups = rows(ShownKind::Class, &|class| self.below(class).next().is_some());
        [groups, rows(ShownKind::Individual, &|individual| self.hierarchy.types(individual).is_empty())].concat()
    }

    fn below(&self, parent: Term) -> Box<dyn Iterator<Item = Link> + '_> {
        match self.view {
            View::Individuals => Box::new(self.hierarchy.members(parent)),
            _ => Box::new(self.hierarchy.children(parent)),
        }
    }

    fn item<Place>(&self, link: Link, kind: ShownKind, locate: Locate<'_, Place>) -> Item<Place> {
        let is_individual = kind == ShownKind::Individual;
        let mut equivalents: Vec<Term> = match is_individual {
            true => self.names.snapshot().closure().same_as(link.term),
            false => self.hierarchy.equivalents(link.term).iter().map(|link| link.term).collect(),
        };
        equivalents.retain(|&other| other.is_iri() && other != link.term);
        Item {
            term: Shown::new(self.names, link.term, kind, locate),
            inferred: link.inferred,
            has_children: !is_individual && self.below(link.term).next().is_some(),
            equivalents: (self.names.sorted(equivalents).into_iter().take(MOST_EQUIVALENTS))
                .map(|other| self.names.term(other))
                .collect(),
        }
    }

    /// The terms that the files declare or use as classes or as properties, or declare to be individuals.
    fn all(&self, kind: ShownKind) -> FxHashSet<Term> {
        let mut terms = FxHashSet::default();
        for graph in &self.hierarchy.graphs {
            let declaring = DECLARING.iter().filter(|pair| ShownKind::from(pair.1) == kind).map(|pair| pair.0);
            match kind {
                ShownKind::Individual => terms.extend(instances(graph, [owl::NAMED_INDIVIDUAL, owl::THING])),
                ShownKind::Property => {
                    terms.extend(instances(graph, declaring).chain(graph.all_predicates()));
                    terms.extend(ends(graph, &[rdfs::SUB_PROPERTY_OF, owl::EQUIVALENT_PROPERTY, owl::INVERSE_OF]));
                    let constrained = [rdfs::DOMAIN, rdfs::RANGE].map(|predicate| graph.with_predicate(predicate));
                    terms.extend(constrained.into_iter().flatten().map(|triple| triple.subject));
                }
                _ => {
                    terms.extend(instances(graph, declaring));
                    terms.extend(ends(graph, &[rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS, owl::DISJOINT_WITH]));
                    let typing =
                        [rdf::TYPE, rdfs::DOMAIN, rdfs::RANGE].map(|predicate| graph.with_predicate(predicate));
                    terms.extend(typing.into_iter().flatten().map(|triple| triple.object));
                }
            }
        }
        let is_datatype = |term| self.names.snapshot().closure().asserted().has(term, rdf::TYPE, rdfs::DATATYPE);
        terms.retain(|&term| term.is_iri() && !self.names.is_reserved(term) && !is_datatype(term));
        terms
    }

    fn sorted(&self, mut links: Vec<Link>, kind: ShownKind) -> Vec<(Link, ShownKind)> {
        sort_by_name(self.names, &mut links, |link| link.term);
        links.into_iter().map(|link| (link, kind)).collect()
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
    classes.into_iter().flat_map(|class| graph.subjects(rdf::TYPE, class))
}

fn ends(graph: &Graph, predicates: &[Term]) -> impl Iterator<Item = Term> {
    let triples = predicates.iter().flat_map(|&predicate| graph.with_predicate(predicate));
    triples.flat_map(|triple| [triple.subject, triple.object])
}
