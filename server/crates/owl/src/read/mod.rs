//! W3C's mapping from an RDF graph to axioms, with OWL 1's spellings.
//!
//! It asks less than the specification does: a name need not be declared, nor an expression typed. Where a graph
//! relies on that, its profile says so.

mod annotations;
mod axioms;
mod expressions;
mod rules;
#[cfg(test)]
mod tests;

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Constructor, Expression, Kinds, Sort};

/// What the triples of one document say in OWL.
pub struct Ontology {
    /// The subject of the header, if there is one.
    pub node: Option<Term>,
    pub version: Option<Term>,
    /// With the imports and the ontology's annotations, in the order of their main triples.
    pub axioms: Vec<Axiom>,
    /// The triples that have no meaning in OWL 2's structure.
    pub unmapped: Vec<Triple>,
    /// The triples of well-formed expressions that no axiom uses.
    pub unused: Vec<Triple>,
}

pub struct Axiom {
    pub expression: Expression,
    /// The main triple, then those of its expressions and annotations.
    pub triples: Vec<Triple>,
    /// How the triples fall short of the specification's patterns, if they do.
    pub(crate) laxity: Option<&'static str>,
}

impl Ontology {
    /// Reads `triples`, each of which is given once. `graph` holds them, and may hold those of other documents too.
    pub fn read(terms: &Terms, triples: &[Triple], graph: &Graph, kinds: &Kinds<'_>) -> Ontology {
        let node = header(triples, graph);
        let version = node.filter(|node| node.is_iri()).and_then(|node| {
            let is_version = |it: &&Triple| {
                it.subject == node && it.predicate == owl::VERSION_IRI && it.object.is_iri()
            };
            triples.iter().find(is_version).map(|triple| triple.object)
        });
        let mut reader = Reader::new(terms, graph, kinds, node, triples);
        let mut axioms = Vec::new();
        for &triple in triples {
            reader.read_axioms(triple, &mut axioms);
        }
        rules::drop_assertions_on_named_rules(&mut axioms);
        let mut mapped: FxHashSet<Triple> = axioms
            .iter()
            .flat_map(|axiom| &axiom.triples)
            .copied()
            .collect();
        mapped.extend(
            node.zip(version)
                .map(|(node, version)| Triple::new(node, owl::VERSION_IRI, version)),
        );
        let mut rest: Vec<Triple> = triples
            .iter()
            .copied()
            .filter(|it| !mapped.contains(it) && !reader.is_redundant(*it))
            .collect();

        let mut idle = FxHashSet::default();
        for &triple in &rest {
            if (triple.predicate, triple.object) == (rdf::TYPE, swrl::VARIABLE) {
                idle.insert(triple);
            } else if triple.subject.is_blank() && !idle.contains(&triple) {
                idle.extend(reader.triples_of_expression(triple.subject));
            }
        }
        let unused = rest
            .extract_if(.., |triple| idle.contains(triple))
            .collect();
        Ontology {
            node,
            version,
            axioms,
            unmapped: rest,
            unused,
        }
    }
}

/// Of several ontologies, the first that no other refers to.
fn header(triples: &[Triple], graph: &Graph) -> Option<Term> {
    let is_header =
        |triple: &&Triple| (triple.predicate, triple.object) == (rdf::TYPE, owl::ONTOLOGY);
    let nodes: Vec<Term> = triples
        .iter()
        .filter(is_header)
        .map(|triple| triple.subject)
        .collect();
    let all: FxHashSet<Term> = nodes.iter().copied().collect();
    let is_referred_to = |node| {
        graph
            .with_object(node)
            .any(|it| it.subject != node && all.contains(&it.subject))
    };
    nodes
        .iter()
        .copied()
        .find(|&node| !is_referred_to(node))
        .or(nodes.first().copied())
}

/// Deeper expressions could not be read back.
const MOST_LEVELS: usize = 1900;
/// Blank nodes may be shared, so that few triples spell a huge expression. This many parts for each triple are read.
const PARTS_PER_TRIPLE: usize = 64;
const PARTS_OF_ANY_GRAPH: usize = 1 << 16;

struct Reader<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    kinds: &'a Kinds<'a>,
    ontology: Option<Term>,
    /// The `owl:Axiom` and `owl:Annotation` nodes of each triple.
    reifications: FxHashMap<Triple, Vec<Term>>,
    /// The `owl:Axiom` nodes that hold a copy of their axiom's blank nodes, each with the triples of the copy.
    copies: FxHashMap<Expression, Vec<(Term, Vec<Triple>)>>,
    /// The triples of the axiom being read.
    used: Vec<Triple>,
    laxity: Option<&'static str>,
    open: FxHashSet<Term>,
    parts_left: usize,
}

impl<'a> Reader<'a> {
    fn new(
        terms: &'a Terms,
        graph: &'a Graph,
        kinds: &'a Kinds<'a>,
        ontology: Option<Term>,
        triples: &[Triple],
    ) -> Self {
        let mut reader = Self {
            terms,
            graph,
            kinds,
            ontology,
            reifications: FxHashMap::default(),
            copies: FxHashMap::default(),
            used: Vec::new(),
            laxity: None,
            open: FxHashSet::default(),
            parts_left: PARTS_OF_ANY_GRAPH + PARTS_PER_TRIPLE * triples.len(),
        };
        reader.index_reifications(triples);
        reader
    }

    /// Whether OWL 1 asked for the triple and OWL 2 drops it: table 5 of the mapping, and the types of ontologies.
    fn is_redundant(
        &self,
        Triple {
            subject,
            predicate,
            object,
        }: Triple,
    ) -> bool {
        let has_type = |classes: &[Term]| {
            classes
                .iter()
                .any(|&class| self.graph.has(subject, rdf::TYPE, class))
        };
        let is_declared = |sort| self.kinds.is_declared(subject, sort);
        predicate == rdf::TYPE
            && match object {
                owl::ONTOLOGY => self.ontology.is_some_and(|ontology| {
                    subject == ontology
                        || self
                            .graph
                            .matching(Some(ontology), None, Some(subject))
                            .next()
                            .is_some()
                }),
                rdfs::CLASS => has_type(&[
                    owl::CLASS,
                    owl::RESTRICTION,
                    rdfs::DATATYPE,
                    owl::DATA_RANGE,
                ]),
                owl::CLASS => has_type(&[owl::RESTRICTION]),
                rdf::PROPERTY => [
                    Sort::ObjectProperty,
                    Sort::DataProperty,
                    Sort::AnnotationProperty,
                ]
                .into_iter()
                .any(is_declared),
                rdf::LIST => self.graph.object(subject, rdf::FIRST).is_some(),
                _ => false,
            }
    }

    fn triples_of_expression(&mut self, node: Term) -> Vec<Triple> {
        self.used.clear();
        let sorts = [
            Sort::ClassExpression,
            Sort::DataRange,
            Sort::ObjectPropertyExpression,
        ];
        sorts
            .into_iter()
            .find_map(|sort| self.attempt(|reader| reader.read(sort, node)));
        std::mem::take(&mut self.used)
    }

    /// Reads each term as the constructor's argument at its place.
    fn call(&mut self, constructor: Constructor, terms: &[Term]) -> Option<Expression> {
        if terms.len() < constructor.least_arguments() {
            return None;
        }
        let read = |(index, &term)| self.read(constructor.sort_at(index, terms.len())?, term);
        let arguments = terms.iter().enumerate().map(read).collect::<Option<_>>()?;
        Some(Expression::Call(constructor, arguments))
    }

    /// The first of the constructors that the terms fit.
    fn any_call(&mut self, constructors: &[Constructor], terms: &[Term]) -> Option<Expression> {
        constructors
            .iter()
            .find_map(|&constructor| self.attempt(|reader| reader.call(constructor, terms)))
    }

    /// Runs `read`, and forgets the triples that it took if it fails.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (used, laxity) = (self.used.len(), self.laxity);
        let result = read(self);
        if result.is_none() {
            self.used.truncate(used);
            self.laxity = laxity;
        }
        result
    }

    /// Takes the one value of `predicate`.
    fn take(&mut self, node: Term, predicate: Term) -> Option<Term> {
        let mut values = self.graph.objects(node, predicate);
        let value = values.next().filter(|_| values.next().is_none())?;
        self.used.push(Triple::new(node, predicate, value));
        Some(value)
    }

    fn take_type(&mut self, node: Term, class: Term) -> bool {
        let triple = Triple::new(node, rdf::TYPE, class);
        let is_stated = self.graph.contains(triple);
        self.used.extend(is_stated.then_some(triple));
        is_stated
    }

    /// Takes the list that is the one value of `predicate`.
    fn take_list(&mut self, node: Term, predicate: Term) -> Option<Vec<Term>> {
        let head = self.take(node, predicate)?;
        self.list(head)
    }

    fn list(&mut self, mut cell: Term) -> Option<Vec<Term>> {
        let (mut items, mut landmark) = (Vec::new(), cell);
        while cell != rdf::NIL {
            self.parts_left = self.parts_left.checked_sub(1)?;
            if !cell.is_blank() {
                self.laxity = Some("the cells of a list must be blank nodes");
            }
            items.push(self.take(cell, rdf::FIRST)?);
            cell = self
                .take(cell, rdf::REST)
                .filter(|&rest| rest != landmark)?;
            // Brent's way to find a circle.
            if items.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Some(items)
    }
}
