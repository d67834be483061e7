//! Writes a graph as RDF/XML: typed nodes, nested blank nodes and collections.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Quad, Term, TermData, Terms, Triple};
use rustc_hash::FxHashMap;

use super::ITS_NAMESPACE;
use super::attributes::Word;
use super::plan::{Plan, with_quoted};
use crate::xml::XML_NAMESPACE;
use crate::xml::names::{is_local_name, split_iri};
use crate::xml::printer::{Printer, escaped, refuse, refuse_forbidden_characters};
use crate::{Dataset, WriteError};

/// Deeper blank nodes get a label, which keeps the file within what other readers accept.
const MOST_LEVELS: usize = 60;

const USUAL_PREFIXES: [(&str, &str); 8] = [
    ("rdfs", rdfs::NAMESPACE),
    ("owl", owl::NAMESPACE),
    ("xsd", xsd::NAMESPACE),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("its", ITS_NAMESPACE),
];

pub(super) fn write(dataset: &Dataset<'_>) -> Result<String, WriteError> {
    check(dataset)?;
    let terms = dataset.terms;
    let mut writer = Writer {
        terms,
        plan: Plan::new(terms, dataset.quads.iter().map(|quad| quad.triple)),
        printer: Printer::new(dataset.layout, "\n", 1),
        prefixes: Prefixes::new(dataset.prefixes),
        labels: FxHashMap::default(),
        too_deep: VecDeque::new(),
        is_rdf_12: false,
    };
    let subjects = std::mem::take(&mut writer.plan.subjects);
    // What is left after the first round are blank nodes that only point to each other.
    for is_first_round in [true, false] {
        for &subject in &subjects {
            writer
                .too_deep
                .extend((!is_first_round || !writer.plan.can_nest(subject)).then_some(subject));
            while let Some(subject) = writer.too_deep.pop_front() {
                if !writer.plan.is_written(subject) {
                    writer.printer.blank_line();
                    writer.node(subject, false);
                }
            }
        }
    }
    let names: Vec<String> = writer
        .prefixes
        .namespaces
        .keys()
        .map(|prefix| qualified("xmlns", prefix))
        .collect();
    let namespaces = writer
        .prefixes
        .namespaces
        .values()
        .map(|namespace| escaped(namespace, true));
    let mut attributes: Vec<_> = names.iter().map(String::as_str).zip(namespaces).collect();
    attributes.extend(writer.is_rdf_12.then_some(("rdf:version", "1.2".into())));
    Ok(writer.printer.into_file("rdf:RDF", &attributes))
}

fn check(dataset: &Dataset<'_>) -> Result<(), WriteError> {
    let terms = dataset.terms;
    let any = |quad: &Quad, is_at_fault: &dyn Fn(Triple) -> bool| {
        with_quoted(terms, quad.triple).any(is_at_fault)
    };
    refuse(dataset, "RDF/XML has no named graphs", |quad| {
        quad.graph.is_some()
    })?;
    let is_n3 = |term| {
        matches!(
            terms.get(term),
            TermData::Formula(_) | TermData::Variable(_)
        )
    };
    refuse(dataset, "RDF/XML has no formulae or variables", |quad| {
        any(quad, &|it| it.terms().into_iter().any(is_n3))
    })?;
    let message = "in RDF/XML, a subject is an IRI or a blank node, and a predicate is an IRI";
    refuse(dataset, message, |quad| {
        any(quad, &|it| {
            !it.subject.is_resource() || !it.predicate.is_iri()
        })
    })?;
    let message =
        "RDF/XML cannot write a predicate that ends in no XML name, or is a word of its syntax";
    refuse(dataset, message, |quad| {
        any(quad, &|it| {
            terms.as_iri(it.predicate).and_then(element_parts).is_none()
        })
    })?;
    refuse_forbidden_characters(dataset, |triple| {
        with_quoted(terms, triple).last().unwrap_or(triple).object
    })
}

/// The namespace and local name of the element for `iri`.
fn element_parts(iri: &str) -> Option<(&str, &str)> {
    let is_reserved =
        |namespace| [XML_NAMESPACE, "http://www.w3.org/2000/xmlns/"].contains(&namespace);
    let is_word = iri
        .strip_prefix(rdf::NAMESPACE)
        .and_then(Word::named)
        .is_some();
    split_iri(iri).filter(|(namespace, _)| !is_word && !is_reserved(namespace))
}

fn qualified(prefix: &str, local: &str) -> String {
    [prefix, ":", local].concat().trim_matches(':').into()
}

struct Writer<'a> {
    terms: &'a Terms,
    plan: Plan,
    printer: Printer<'a>,
    prefixes: Prefixes,
    labels: FxHashMap<Term, usize>,
    /// Nodes that wait for a place of their own.
    too_deep: VecDeque<Term>,
    is_rdf_12: bool,
}

impl<'a> Writer<'a> {
    fn node(&mut self, subject: Term, is_nested: bool) {
        let mut statements = self.plan.take(subject);
        let is_class = |term| {
            self.terms
                .as_iri(term)
                .and_then(element_parts)
                .is_some_and(|it| self.prefixes.knows(it.0))
        };
        let class = statements
            .iter()
            .position(|triple| triple.predicate == rdf::TYPE && is_class(triple.object));
        let name = class.map_or("rdf:Description".into(), |index| {
            self.name(statements.remove(index).object)
        });
        let needs_name = subject.is_iri() || (!is_nested && self.plan.uses(subject) > 0);
        let attributes = Vec::from_iter(needs_name.then(|| self.reference("rdf:about", subject)));
        if statements.is_empty() {
            return self.printer.empty(&name, &attributes);
        }
        self.printer.start(&name, &attributes);
        statements
            .into_iter()
            .for_each(|triple| self.property(triple));
        self.printer.end(&name);
    }

    fn property(
        &mut self,
        Triple {
            predicate, object, ..
        }: Triple,
    ) {
        let name = self.name(predicate);
        match self.terms.get(object) {
            TermData::Literal(literal) => {
                let mut attributes =
                    Vec::from_iter(literal.language.map(|tag| ("xml:lang", tag.into())));
                let direction = literal.direction.map(|it| {
                    (
                        qualified(&self.prefixes.of(ITS_NAMESPACE), "dir"),
                        it.name(),
                    )
                });
                attributes.extend(
                    direction
                        .as_ref()
                        .map(|(name, value)| (name.as_str(), Cow::from(*value))),
                );
                if literal.language.is_none() && literal.datatype != xsd::STRING {
                    attributes.push(self.reference("rdf:datatype", literal.datatype));
                }
                self.is_rdf_12 |= direction.is_some();
                return self.printer.leaf(&name, &attributes, literal.lexical);
            }
            TermData::Triple(triple) => {
                self.is_rdf_12 = true;
                self.printer
                    .start(&name, &[("rdf:parseType", "Triple".into())]);
                let subject = self.reference("rdf:about", triple.subject);
                self.printer.start("rdf:Description", &[subject]);
                self.property(triple);
                self.printer.end("rdf:Description");
            }
            _ if !self.nests(object) => {
                let reference = self.reference("rdf:resource", object);
                return self.printer.empty(&name, &[reference]);
            }
            _ => match self.plan.take_collection(object) {
                Some(items) => {
                    self.printer
                        .start(&name, &[("rdf:parseType", "Collection".into())]);
                    items.into_iter().for_each(|item| self.item(item));
                }
                None => {
                    self.printer.start(&name, &[]);
                    self.node(object, true);
                }
            },
        }
        self.printer.end(&name);
    }

    fn item(&mut self, item: Term) {
        if self.nests(item) {
            return self.node(item, true);
        }
        let reference = self.reference("rdf:about", item);
        self.printer.empty("rdf:Description", &[reference]);
    }

    /// Whether to write `term` in place. A node that is too deep for that is put in line.
    fn nests(&mut self, term: Term) -> bool {
        let can_nest = self.plan.can_nest(term);
        let is_too_deep = self.printer.depth() > MOST_LEVELS;
        self.too_deep
            .extend((can_nest && is_too_deep).then_some(term));
        can_nest && !is_too_deep
    }

    fn reference(&mut self, attribute: &'static str, term: Term) -> (&'static str, Cow<'a, str>) {
        let Some(iri) = self.terms.as_iri(term) else {
            let next = self.labels.len() + 1;
            return (
                "rdf:nodeID",
                format!("b{}", self.labels.entry(term).or_insert(next)).into(),
            );
        };
        (attribute, escaped(iri, true))
    }

    fn name(&mut self, term: Term) -> String {
        let parts = self.terms.as_iri(term).and_then(element_parts);
        let (namespace, local) = parts.expect("predicates and classes are checked");
        qualified(&self.prefixes.of(namespace), local)
    }
}

/// The source's prefixes, and those made up for the namespaces that had none.
struct Prefixes {
    namespaces: BTreeMap<String, String>,
    names: FxHashMap<String, String>,
    made_up: usize,
}

impl Prefixes {
    fn new(given: &[(String, String)]) -> Self {
        let mut prefixes = Self {
            namespaces: BTreeMap::new(),
            names: FxHashMap::default(),
            made_up: 0,
        };
        prefixes.add("rdf", rdf::NAMESPACE);
        for (name, namespace) in given {
            let is_allowed =
                name.is_empty() || (is_local_name(name) && !name.to_lowercase().starts_with("xml"));
            let is_reserved =
                [XML_NAMESPACE, "http://www.w3.org/2000/xmlns/", ""].contains(&namespace.as_str());
            // The direction is an attribute, which the default namespace does not reach.
            if is_allowed
                && !is_reserved
                && name != "rdf"
                && !(name.is_empty() && namespace == ITS_NAMESPACE)
            {
                prefixes.add(name, namespace);
            }
        }
        prefixes
    }

    fn add(&mut self, name: &str, namespace: &str) {
        self.namespaces.insert(name.into(), namespace.into());
        self.names
            .entry(namespace.into())
            .or_insert_with(|| name.into());
    }

    fn knows(&self, namespace: &str) -> bool {
        self.names.contains_key(namespace)
            || USUAL_PREFIXES.iter().any(|usual| usual.1 == namespace)
    }

    fn of(&mut self, namespace: &str) -> String {
        if let Some(name) = self.names.get(namespace) {
            return name.clone();
        }
        let mut name = USUAL_PREFIXES
            .iter()
            .find(|usual| usual.1 == namespace)
            .map(|usual| usual.0.to_owned());
        while name
            .as_ref()
            .is_none_or(|name| self.namespaces.contains_key(name))
        {
            self.made_up += 1;
            name = Some(format!("ns{}", self.made_up));
        }
        let name = name.unwrap_or_default();
        self.add(&name, namespace);
        name
    }
}
