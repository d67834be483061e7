//! One term with its nearest neighbours. Every edge touches that term, so the picture is a star and stays readable.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{owl, rdf, rdfs, schema};
use rdf_lsp_model::{Graph, Term, Triple};
use rdf_lsp_owl::{ClassExpression, Reader};
use rdf_lsp_reason::Closure;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::hierarchy::{Hierarchy, Link, either_way, links};
use super::{Locate, Shown, ShownKind, first_by_key, name_order};
use crate::Names;
use crate::meaning::is_top;

/// How many edges of one kind and direction are drawn.
pub(super) const MOST_EDGES: usize = 12;

#[derive(Clone, Copy, Debug)]
pub enum Focus<'a> {
    Offset(u32),
    Iri(&'a str),
}

#[derive(Debug, Serialize)]
pub struct Diagram<Place> {
    /// The term that was asked for comes first.
    pub(super) nodes: Vec<Shown<Place>>,
    pub(super) edges: Vec<Edge<Place>>,
    /// How many edges were left out.
    pub(super) omitted: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Edge<Place> {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub inferred: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property: Option<Shown<Place>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantifier: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum EdgeKind {
    SubClassOf,
    SubPropertyOf,
    Type,
    Equivalent,
    InverseOf,
    Domain,
    Range,
    Property,
    Restriction,
}

/// `None` if there is no named term at the focus.
pub fn diagram<Place>(
    snapshot: &Snapshot,
    focus: Focus<'_>,
    locate: Locate<'_, Place>,
) -> Option<Diagram<Place>> {
    let term = match focus {
        Focus::Offset(offset) => crate::focus::written_at(snapshot.document(), offset)?.term,
        Focus::Iri(iri) => snapshot.terms().find_iri(iri)?,
    };
    let names = Names::new(snapshot);
    let kind = term.is_iri().then(|| {
        names
            .meaning
            .kind(term)
            .map_or(ShownKind::Individual, ShownKind::from)
    })?;
    let closure = snapshot.closure();
    let mut star = Star {
        names: &names,
        closure,
        graph: closure.asserted(),
        locate,
        term,
        indexes: FxHashMap::default(),
        diagram: Diagram {
            nodes: vec![Shown::new(&names, term, kind, locate)],
            edges: Vec::new(),
            omitted: 0,
        },
    };
    match kind {
        ShownKind::Property => star.around_property(),
        ShownKind::Individual => star.around_individual(),
        _ => star.around_class(),
    }
    Some(star.diagram)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Out,
    In,
}

/// An edge before it is chosen.
struct Spoke {
    link: Link,
    property: Option<Term>,
    quantifier: Option<&'static str>,
}

impl From<Link> for Spoke {
    fn from(link: Link) -> Self {
        Self {
            link,
            property: None,
            quantifier: None,
        }
    }
}

struct Star<'a, Place> {
    names: &'a Names<'a>,
    closure: &'a Closure,
    graph: &'a Graph,
    locate: Locate<'a, Place>,
    term: Term,
    /// A neighbour has a node for each part that it plays, so that no edges cross.
    indexes: FxHashMap<(Term, EdgeKind, Way), usize>,
    diagram: Diagram<Place>,
}

impl<Place> Star<'_, Place> {
    fn around_class(&mut self) {
        let hierarchy = Hierarchy::new(self.names, rdfs::SUB_CLASS_OF);
        let class = self.term;
        let mut parents = hierarchy.parents(class);
        let mut restrictions = Vec::new();
        let mut equivalents = hierarchy.equivalents(class);
        // The parts of an intersection are drawn one by one.
        equivalents.retain(|it| {
            it.term.is_iri() || self.graph.object(it.term, owl::INTERSECTION_OF).is_none()
        });
        for parent in hierarchy
            .stated_parents(class)
            .into_iter()
            .filter(|&it| !hierarchy.shows(it) && !is_top(it))
        {
            match self.restriction(parent) {
                Some(spoke) => restrictions.push(spoke),
                None => parents.push(Link {
                    term: parent,
                    inferred: false,
                }),
            }
        }
        self.add(EdgeKind::SubClassOf, Way::Out, parents);
        self.add(EdgeKind::SubClassOf, Way::In, hierarchy.children(class));
        self.add(EdgeKind::Type, Way::In, hierarchy.members(class));
        self.add(EdgeKind::Equivalent, Way::Out, equivalents);
        self.add(EdgeKind::Restriction, Way::Out, restrictions);
        self.add(
            EdgeKind::Property,
            Way::Out,
            self.properties_with(End::Domain),
        );
        let mut incoming = self.properties_with(End::Range);
        incoming.retain(|spoke| spoke.link.term != class);
        self.add(EdgeKind::Property, Way::In, incoming);
    }

    fn around_property(&mut self) {
        let hierarchy = Hierarchy::new(self.names, rdfs::SUB_PROPERTY_OF);
        let property = self.term;
        self.add(
            EdgeKind::SubPropertyOf,
            Way::Out,
            hierarchy.parents(property),
        );
        self.add(
            EdgeKind::Domain,
            Way::Out,
            self.classes_at(End::Domain, property),
        );
        self.add(
            EdgeKind::Range,
            Way::Out,
            self.classes_at(End::Range, property),
        );
        self.add(
            EdgeKind::Equivalent,
            Way::Out,
            hierarchy.equivalents(property),
        );
        let inverses = links(
            either_way(self.graph, property, owl::INVERSE_OF),
            self.closure.inverses(property),
        );
        self.add(EdgeKind::InverseOf, Way::Out, inverses);
        self.add(
            EdgeKind::SubPropertyOf,
            Way::In,
            hierarchy.children(property),
        );
    }

    fn around_individual(&mut self) {
        let individual = self.term;
        self.add(
            EdgeKind::Type,
            Way::Out,
            Hierarchy::new(self.names, rdfs::SUB_CLASS_OF).types(individual),
        );
        let same = links(
            either_way(self.graph, individual, owl::SAME_AS),
            self.closure.same_as(individual),
        );
        self.add(EdgeKind::Equivalent, Way::Out, same);
        for (way, subject, object) in [
            (Way::Out, Some(individual), None),
            (Way::In, None, Some(individual)),
        ] {
            let spoke = |triple: Triple| {
                let other = if way == Way::Out {
                    triple.object
                } else {
                    triple.subject
                };
                let link = Link {
                    term: other,
                    inferred: !self.graph.contains(triple),
                };
                let is_relation =
                    other.is_iri() && !self.names.meaning.is_reserved(triple.predicate);
                is_relation.then(|| Spoke {
                    property: Some(triple.predicate),
                    ..link.into()
                })
            };
            let spokes: Vec<_> = self
                .closure
                .matching(subject, None, object)
                .filter_map(spoke)
                .collect();
            self.add(EdgeKind::Property, way, spokes);
        }
    }

    /// A restriction that an arrow can stand for: one property, and one named class or individual.
    fn restriction(&self, expression: Term) -> Option<Spoke> {
        let mut expressions =
            Reader::new(self.graph, self.names.terms()).class_expressions(expression);
        expressions.find_map(|expression| {
            let (property, quantifier, term) = match *expression.complete()? {
                ClassExpression::SomeValuesFrom { property, filler } => (property, "some", filler),
                ClassExpression::AllValuesFrom { property, filler } => (property, "only", filler),
                ClassExpression::HasValue { property, value } => (property, "value", value),
                _ => return None,
            };
            property.is_iri().then_some(Spoke {
                link: Link {
                    term,
                    inferred: false,
                },
                property: Some(property),
                quantifier: Some(quantifier),
            })
        })
    }

    /// The properties that have this class at `end`, each leading to the class at its other end.
    fn properties_with(&self, end: End) -> Vec<Spoke> {
        let stated = |end: End| {
            end.predicates()
                .into_iter()
                .flat_map(|it| self.names.meaning.holders(it, self.term))
        };
        let inverses = stated(end.other()).flat_map(|property| self.closure.inverses(property));
        let mut properties: FxHashSet<Term> = stated(end).chain(inverses).collect();
        properties.extend(self.closure.properties_under(properties.clone()));
        let mut spokes = Vec::new();
        for property in properties.into_iter().filter(|it| it.is_iri()) {
            let Some(near) = self
                .classes_at(end, property)
                .into_iter()
                .find(|it| it.term == self.term)
            else {
                continue;
            };
            let mut far = self.classes_at(end.other(), property);
            if far.is_empty() {
                let has_values = end == End::Domain
                    && self.graph.has(property, rdf::TYPE, owl::DATATYPE_PROPERTY);
                far.push(Link {
                    term: if has_values {
                        rdfs::LITERAL
                    } else {
                        owl::THING
                    },
                    inferred: false,
                });
            }
            let links = far.into_iter().map(|link| Link {
                inferred: link.inferred || near.inferred,
                ..link
            });
            spokes.extend(links.map(|link| Spoke {
                property: Some(property),
                ..link.into()
            }));
        }
        spokes
    }

    /// The stated domains or ranges, and the inherited ones that say more.
    fn classes_at(&self, end: End, property: Term) -> Vec<Link> {
        let stated: Vec<Term> = end
            .predicates()
            .into_iter()
            .flat_map(|it| self.names.meaning.values(property, it))
            .collect();
        let mut nearest = match end {
            End::Domain => self.closure.nearest_domains(property),
            End::Range => self.closure.nearest_ranges(property),
        };
        nearest.retain(|&class| !is_top(class));
        links(stated, nearest)
    }

    fn add(
        &mut self,
        kind: EdgeKind,
        way: Way,
        spokes: impl IntoIterator<Item = impl Into<Spoke>>,
    ) {
        let (inferred, stated): (Vec<Spoke>, Vec<Spoke>) = spokes
            .into_iter()
            .map(Into::into)
            .partition(|spoke| spoke.link.inferred);
        let count = stated.len() + inferred.len();
        let names = self.names;
        let order = |spoke: &Spoke| {
            (
                name_order(names, spoke.link.term),
                spoke.property.map(|it| name_order(names, it)),
                spoke.quantifier,
            )
        };
        // When there is no room for all, stated and inferred edges share it.
        let mut drawn = first_by_key(
            stated,
            MOST_EDGES - inferred.len().min(MOST_EDGES / 2),
            order,
        );
        drawn.extend(first_by_key(inferred, MOST_EDGES - drawn.len(), order));
        drawn.sort_by_cached_key(order);
        self.diagram.omitted += count - drawn.len();
        for spoke in &drawn {
            self.add_edge(kind, way, spoke);
        }
    }

    fn add_edge(&mut self, kind: EdgeKind, way: Way, spoke: &Spoke) {
        let Link { term, inferred } = spoke.link;
        let own_kind = self.diagram.nodes[0].kind;
        let by_use = match (kind, way) {
            _ if !term.is_iri() => ShownKind::Expression,
            _ if spoke.quantifier == Some("value") => ShownKind::Individual,
            (EdgeKind::Type, Way::In) => ShownKind::Individual,
            (EdgeKind::Type | EdgeKind::Domain | EdgeKind::Range, _) => ShownKind::Class,
            _ => own_kind,
        };
        let is_datatype =
            term == rdfs::LITERAL || self.names.meaning.kind(term) == Some(crate::Kind::Datatype);
        let nodes = &mut self.diagram.nodes;
        let index = *self.indexes.entry((term, kind, way)).or_insert_with(|| {
            nodes.push(Shown::new(
                self.names,
                term,
                if is_datatype {
                    ShownKind::Datatype
                } else {
                    by_use
                },
                self.locate,
            ));
            nodes.len() - 1
        });
        let (from, to) = if way == Way::Out {
            (0, index)
        } else {
            (index, 0)
        };
        let property = spoke
            .property
            .map(|it| Shown::new(self.names, it, ShownKind::Property, self.locate));
        self.diagram.edges.push(Edge {
            from,
            to,
            kind,
            inferred,
            property,
            quantifier: spoke.quantifier,
        });
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Domain,
    Range,
}

impl End {
    fn other(self) -> Self {
        if self == Self::Domain {
            Self::Range
        } else {
            Self::Domain
        }
    }

    fn predicates(self) -> [Term; 2] {
        match self {
            Self::Domain => [rdfs::DOMAIN, schema::DOMAIN_INCLUDES],
            Self::Range => [rdfs::RANGE, schema::RANGE_INCLUDES],
        }
    }
}
