//! Which kind of entity each name is. The same triples spell different axioms for different kinds.

use rdf_lsp_model::vocab::{self, owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::FxHashMap;

use crate::{Constructor, Sort};

/// The kinds that some triples declare, and for undeclared properties the kinds that their use shows.
pub struct Kinds<'a> {
    terms: &'a Terms,
    declared: FxHashMap<Term, u8>,
    guessed: FxHashMap<Term, u8>,
}

const CLASS: u8 = 1;
const DATATYPE: u8 = 2;
const OBJECT: u8 = 4;
const DATA: u8 = 8;
const ANNOTATION: u8 = 16;
const INDIVIDUAL: u8 = 32;
const PROPERTY: u8 = OBJECT | DATA | ANNOTATION;

/// Vocabularies whose properties are annotations in nearly every ontology that leaves them undeclared.
const ANNOTATION_NAMESPACES: [&str; 4] = [
    "http://purl.org/dc/",
    "http://www.w3.org/2004/02/skos/core#",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.obolibrary.org/obo/IAO_",
];

impl<'a> Kinds<'a> {
    /// `graph` is an ontology with all that it imports.
    pub fn of(terms: &'a Terms, graph: &Graph) -> Self {
        let mut kinds = Self {
            terms,
            declared: FxHashMap::default(),
            guessed: FxHashMap::default(),
        };
        let explicit = Constructor::ENTITIES
            .map(|(entity, class)| (class, entity.sort_at(0, 1).map_or(0, bit)));
        // OWL 1 let these types stand for a declaration.
        let implied = [
            owl::INVERSE_FUNCTIONAL_PROPERTY,
            owl::TRANSITIVE_PROPERTY,
            owl::SYMMETRIC_PROPERTY,
        ];
        for (class, kind) in explicit
            .into_iter()
            .chain([(owl::ONTOLOGY_PROPERTY, ANNOTATION)])
        {
            graph
                .subjects(rdf::TYPE, class)
                .for_each(|name| *kinds.declared.entry(name).or_default() |= kind);
        }
        for name in implied
            .into_iter()
            .flat_map(|class| graph.subjects(rdf::TYPE, class))
        {
            *kinds.declared.entry(name).or_default() |= OBJECT;
        }
        kinds.spread(graph);
        kinds.guess_from_axioms(graph);
        kinds.spread(graph);
        kinds.guess_from_assertions(graph);
        kinds.spread(graph);
        kinds
    }

    /// Whether a declaration, or OWL itself, makes `name` an entity of this sort.
    pub fn is_declared(&self, name: Term, sort: Sort) -> bool {
        self.declared(name) & bit(sort) != 0
    }

    /// The undeclared properties that have a kind. The number tells only whether two kinds are the same.
    pub fn guesses(&self) -> impl Iterator<Item = (Term, u8)> {
        self.guessed.iter().map(|(&name, &kind)| (name, kind))
    }

    /// Whether `name` can be read as an entity of this sort.
    pub(crate) fn may_be(&self, name: Term, sort: Sort) -> bool {
        let declared = self.declared(name);
        let wanted = bit(sort);
        match sort {
            Sort::Class | Sort::Datatype => {
                declared & wanted != 0 || declared & (CLASS | DATATYPE) == 0
            }
            _ if wanted & PROPERTY == 0 => true,
            _ if declared & PROPERTY != 0 => declared & wanted != 0,
            _ => (self.guessed.get(&name).copied().unwrap_or(OBJECT) | ANNOTATION) & wanted != 0,
        }
    }

    /// Whether `term` can only be a data range.
    pub(crate) fn is_data_range(&self, graph: &Graph, term: Term) -> bool {
        let is_datatype = |term| self.declared(term) & (CLASS | DATATYPE) == DATATYPE;
        let first_of = |predicate| {
            graph
                .object(term, predicate)
                .and_then(|list| graph.object(list, rdf::FIRST))
        };
        is_datatype(term)
            || term.is_blank()
                && (graph.has(term, rdf::TYPE, owl::DATA_RANGE)
                    || [owl::ON_DATATYPE, owl::DATATYPE_COMPLEMENT_OF]
                        .iter()
                        .any(|&it| graph.object(term, it).is_some())
                    || first_of(owl::ONE_OF).is_some_and(Term::is_literal)
                    || [owl::UNION_OF, owl::INTERSECTION_OF]
                        .into_iter()
                        .filter_map(first_of)
                        .any(is_datatype))
    }

    fn declared(&self, name: Term) -> u8 {
        self.declared.get(&name).copied().unwrap_or(0) | built_in(self.terms, name)
    }

    fn property_kind(&self, name: Term) -> u8 {
        self.declared(name) & PROPERTY | self.guessed.get(&name).copied().unwrap_or(0)
    }

    fn guess(&mut self, name: Term, kind: u8) {
        if name.is_iri() && self.declared(name) & PROPERTY == 0 {
            *self.guessed.entry(name).or_default() |= kind;
        }
    }

    fn guess_from_axioms(&mut self, graph: &Graph) {
        for Triple {
            subject: node,
            object: property,
            ..
        } in graph.with_predicate(owl::ON_PROPERTY)
        {
            if self.declared(property) & PROPERTY != 0 {
                continue;
            }
            for Triple {
                predicate, object, ..
            } in graph.with_subject(node)
            {
                match predicate {
                    owl::ON_CLASS | owl::HAS_SELF => self.guess(property, OBJECT),
                    owl::ON_DATA_RANGE => self.guess(property, DATA),
                    owl::SOME_VALUES_FROM | owl::ALL_VALUES_FROM => {
                        self.guess_from_range(graph, property, object)
                    }
                    owl::HAS_VALUE => {
                        self.guess(property, if object.is_literal() { DATA } else { OBJECT })
                    }
                    _ => {}
                }
            }
        }
        for Triple {
            subject, object, ..
        } in graph.with_predicate(rdfs::RANGE)
        {
            self.guess_from_range(graph, subject, object);
        }
        for Triple {
            subject, object, ..
        } in graph.with_predicate(owl::INVERSE_OF)
        {
            [subject, object]
                .into_iter()
                .for_each(|name| self.guess(name, OBJECT));
        }
        for Triple {
            subject, object, ..
        } in graph.with_predicate(owl::PROPERTY_CHAIN_AXIOM)
        {
            graph
                .list(object)
                .into_iter()
                .flatten()
                .chain([subject])
                .for_each(|name| self.guess(name, OBJECT));
        }
        for (_, class) in &Constructor::CHARACTERISTICS[1..] {
            graph
                .subjects(rdf::TYPE, *class)
                .for_each(|name| self.guess(name, OBJECT));
        }
        for triple in [owl::ASSERTION_PROPERTY, swrl::PROPERTY_PREDICATE]
            .into_iter()
            .flat_map(|it| graph.with_predicate(it))
        {
            let is_data = graph.object(triple.subject, owl::TARGET_VALUE).is_some()
                || graph.has(triple.subject, rdf::TYPE, swrl::DATAVALUED_PROPERTY_ATOM);
            self.guess(triple.object, if is_data { DATA } else { OBJECT });
        }
    }

    /// An undeclared name is taken for a class only where nothing else tells.
    fn guess_from_range(&mut self, graph: &Graph, property: Term, range: Term) {
        if range.is_literal() || self.is_data_range(graph, range) {
            self.guess(property, DATA);
        } else if !range.is_iri()
            || self.declared(range) & CLASS != 0
            || self.property_kind(property) == 0
        {
            self.guess(property, OBJECT);
        }
    }

    /// A property of individuals alone is an object or a data property; any other is an annotation.
    fn guess_from_assertions(&mut self, graph: &Graph) {
        let is_individual = |term| {
            let is_own_class = |class| {
                class == owl::THING || class == owl::NAMED_INDIVIDUAL || !is_constant(class)
            };
            graph.objects(term, rdf::TYPE).all(is_own_class)
                && [rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF]
                    .iter()
                    .all(|&it| graph.object(term, it).is_none())
        };
        for predicate in graph.all_predicates() {
            let iri = self.terms.as_iri(predicate).unwrap_or_default();
            let is_of_mapping = iri.starts_with(owl::NAMESPACE)
                || matches!(
                    predicate,
                    rdf::TYPE | rdf::FIRST | rdf::REST | rdfs::SUB_CLASS_OF
                );
            if is_of_mapping || self.property_kind(predicate) != 0 {
                continue;
            }
            let uses = graph.with_predicate(predicate);
            let is_annotating = ANNOTATION_NAMESPACES.iter().any(|it| iri.starts_with(it))
                || !uses.clone().all(|triple| is_individual(triple.subject));
            let kind = if is_annotating {
                ANNOTATION
            } else if !uses.clone().any(|triple| triple.object.is_literal()) {
                OBJECT
            } else if uses.clone().all(|triple| triple.object.is_literal()) {
                DATA
            } else {
                ANNOTATION
            };
            self.guess(predicate, kind);
        }
    }

    /// Properties that an axiom relates are of one kind.
    fn spread(&mut self, graph: &Graph) {
        const LINKS: [Term; 3] = [
            rdfs::SUB_PROPERTY_OF,
            owl::EQUIVALENT_PROPERTY,
            owl::PROPERTY_DISJOINT_WITH,
        ];
        let ends = || {
            LINKS
                .into_iter()
                .flat_map(|link| graph.with_predicate(link))
                .flat_map(|it| [it.subject, it.object])
        };
        let sources = [OBJECT, DATA, ANNOTATION].map(|kind| {
            (
                kind,
                ends()
                    .filter(|&name| self.property_kind(name) & kind != 0)
                    .collect::<Vec<Term>>(),
            )
        });
        for (kind, mut pending) in sources {
            pending.sort_unstable();
            pending.dedup();
            while let Some(name) = pending.pop() {
                for link in LINKS {
                    for other in graph.objects(name, link).chain(graph.subjects(link, name)) {
                        if other.is_iri() && self.property_kind(other) == 0 {
                            self.guess(other, kind);
                            pending.push(other);
                        }
                    }
                }
            }
        }
    }
}

/// Whether OWL itself makes `name` an entity of this sort. Any datatype of RDF or XSD counts.
pub(crate) fn is_built_in(terms: &Terms, name: Term, sort: Sort) -> bool {
    built_in(terms, name) & bit(sort) != 0
}

fn is_constant(term: Term) -> bool {
    vocab::iri_of(term)
        .is_some_and(|iri| vocab::is_reserved(iri) || iri.starts_with(swrl::NAMESPACE))
}

fn built_in(terms: &Terms, name: Term) -> u8 {
    match name {
        owl::THING | owl::NOTHING => CLASS,
        owl::TOP_OBJECT_PROPERTY | owl::BOTTOM_OBJECT_PROPERTY => OBJECT,
        owl::TOP_DATA_PROPERTY | owl::BOTTOM_DATA_PROPERTY => DATA,
        rdfs::LABEL
        | rdfs::COMMENT
        | rdfs::SEE_ALSO
        | rdfs::IS_DEFINED_BY
        | owl::DEPRECATED
        | owl::VERSION_INFO => ANNOTATION,
        owl::PRIOR_VERSION | owl::BACKWARD_COMPATIBLE_WITH | owl::INCOMPATIBLE_WITH => ANNOTATION,
        rdfs::LITERAL | owl::REAL | owl::RATIONAL | rdf::PLAIN_LITERAL | rdf::XML_LITERAL => {
            DATATYPE
        }
        rdf::LANG_STRING | rdf::DIR_LANG_STRING | rdf::HTML | rdf::JSON => DATATYPE,
        _ if terms
            .as_iri(name)
            .is_some_and(|iri| iri.starts_with(xsd::NAMESPACE)) =>
        {
            DATATYPE
        }
        _ => 0,
    }
}

fn bit(sort: Sort) -> u8 {
    match sort {
        Sort::Class => CLASS,
        Sort::Datatype => DATATYPE,
        Sort::ObjectProperty => OBJECT,
        Sort::DataProperty => DATA,
        Sort::AnnotationProperty => ANNOTATION,
        Sort::NamedIndividual => INDIVIDUAL,
        _ => 0,
    }
}
