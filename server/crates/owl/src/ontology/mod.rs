//! A document's axioms as constructors and arguments, which the writers print and the profiles judge.
//!
//! This is the one place that derives an [`Expression`] from what the [`Reader`] gives. It unfolds each operand, lets
//! the kinds of the names choose between the object, data and annotation forms, attaches annotations, and accounts for
//! every triple. A name need not be declared; where a graph relies on that, its profile says so.

mod annotations;
mod axioms;
mod expressions;
#[cfg(test)]
mod tests;

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl};
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Constructor, Expression, Kinds, Reader, Sort, Sourced};

/// What the triples of one document say in OWL.
pub struct Ontology {
    /// The subject of the header, if there is one.
    pub node: Option<Term>,
    pub version: Option<Term>,
    /// With the imports and the ontology's annotations, in the order of their main triples.
    pub axioms: Vec<DocumentAxiom>,
    /// The triples that have no meaning in OWL 2's structure.
    pub unmapped: Vec<Triple>,
    /// The triples of well-formed expressions that no axiom uses.
    pub unused: Vec<Triple>,
}

pub struct DocumentAxiom {
    pub expression: Expression,
    /// The main triple, then those of its expressions and annotations. One may stand twice.
    pub triples: Vec<Triple>,
    /// How the triples fall short of the specification's patterns, if they do.
    pub(crate) deviation: Option<&'static str>,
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
        let mut builder = Builder::new(terms, graph, kinds, node, triples);
        let mut axioms = Vec::new();
        for &triple in triples {
            rdf_lsp_model::checkpoint();
            builder.read_axioms(triple, &mut axioms);
        }
        drop_assertions_on_named_rules(&mut axioms);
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
            .filter(|it| !mapped.contains(it) && !builder.is_redundant(*it))
            .collect();

        let mut unused_triples = FxHashSet::default();
        for &triple in &rest {
            if (triple.predicate, triple.object) == (rdf::TYPE, swrl::VARIABLE) {
                unused_triples.insert(triple);
            } else if triple.subject.is_blank() && !unused_triples.contains(&triple) {
                unused_triples.extend(builder.triples_of_expression(triple.subject));
            }
        }
        let unused = rest
            .extract_if(.., |triple| unused_triples.contains(triple))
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

struct Builder<'a> {
    reader: Reader<'a>,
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
    deviation: Option<&'static str>,
    open: FxHashSet<Term>,
    parts_left: usize,
}

impl<'a> Builder<'a> {
    fn new(
        terms: &'a Terms,
        graph: &'a Graph,
        kinds: &'a Kinds<'a>,
        ontology: Option<Term>,
        triples: &[Triple],
    ) -> Self {
        let mut builder = Self {
            reader: Reader::new(graph, terms),
            terms,
            graph,
            kinds,
            ontology,
            reifications: FxHashMap::default(),
            copies: FxHashMap::default(),
            used: Vec::new(),
            deviation: None,
            open: FxHashSet::default(),
            parts_left: PARTS_OF_ANY_GRAPH + PARTS_PER_TRIPLE * triples.len(),
        };
        builder.index_reifications(triples);
        builder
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
            .find_map(|sort| self.attempt(|builder| builder.argument(sort, node)));
        std::mem::take(&mut self.used)
    }

    /// Reads each term as the constructor's argument at its place.
    fn call(&mut self, constructor: Constructor, terms: &[Term]) -> Option<Expression> {
        if terms.len() < constructor.least_arguments() {
            return None;
        }
        let read = |(index, &term)| self.argument(constructor.sort_at(index, terms.len())?, term);
        let arguments = terms.iter().enumerate().map(read).collect::<Option<_>>()?;
        Some(Expression::Call(constructor, arguments))
    }

    /// The first of the constructors that the terms fit.
    fn any_call(&mut self, constructors: &[Constructor], terms: &[Term]) -> Option<Expression> {
        constructors
            .iter()
            .find_map(|&constructor| self.attempt(|builder| builder.call(constructor, terms)))
    }

    /// Runs `read`, and forgets the triples that it took if it fails.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let used = self.used.len();
        let deviation = self.deviation;
        let result = read(self);
        if result.is_none() {
            self.used.truncate(used);
            self.deviation = deviation;
        }
        result
    }

    /// Takes the triples of what was read, if it is complete.
    fn take<'r, T>(&mut self, read: &'r Sourced<T>) -> Option<&'r T> {
        self.spend(read.triples().len())?;
        let value = read.complete()?;
        self.used.extend(read.triples());
        self.deviation = read.source.deviation.or(self.deviation);
        Some(value)
    }

    /// Counts the work of reading these many triples, two to a part as in a list. `None` if no more may be done.
    fn spend(&mut self, triples: usize) -> Option<()> {
        self.parts_left = self.parts_left.saturating_sub(triples / 2);
        (self.parts_left > 0).then_some(())
    }
}

/// What is said of a rule with an IRI annotates the rule, and is no assertion as well.
fn drop_assertions_on_named_rules(axioms: &mut Vec<DocumentAxiom>) {
    let is_rule =
        |axiom: &DocumentAxiom| axiom.expression.constructor() == Some(Constructor::DLSafeRule);
    let mut annotations: FxHashSet<Triple> = FxHashSet::default();
    for rule in axioms.iter().filter(|axiom| is_rule(axiom)) {
        let node = rule.triples[0].subject;
        annotations.extend(
            rule.triples
                .iter()
                .filter(|triple| node.is_iri() && triple.subject == node),
        );
    }
    if !annotations.is_empty() {
        axioms.retain(|axiom| is_rule(axiom) || !annotations.contains(&axiom.triples[0]));
    }
}
