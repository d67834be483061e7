//! A graph as the ontology document that a writer prints.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Graph, Quad, Term, TermData, Terms, Triple};
use rdf_lsp_owl::{Constructor, Expression, Kinds, Ontology, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use super::KINDS;
use crate::{Dataset, Document, WriteError};

pub(crate) struct Outline {
    pub iri: Option<Term>,
    pub version: Option<Term>,
    /// The imports, then the annotations of the ontology.
    pub header: Vec<Expression>,
    /// The declarations, then the axioms about each entity, then the rest.
    pub sections: Vec<Vec<Expression>>,
    /// The dataset's prefixes, with those of OWL, RDF, RDFS and XSD, sorted.
    pub prefixes: Vec<(String, String)>,
    labels: FxHashMap<Term, usize>,
}

impl Outline {
    /// The error lists the statements that belong to no axiom.
    pub fn of(dataset: &Dataset<'_>) -> Result<Outline, WriteError> {
        refuse(dataset, "OWL has no named graphs", |quad| {
            quad.graph.is_some()
        })?;
        refuse(
            dataset,
            "OWL has no triple terms, formulae, variables or text directions",
            |quad| {
                quad.triple
                    .terms()
                    .into_iter()
                    .any(|term| is_foreign(dataset.terms, term))
            },
        )?;
        let triples: Vec<Triple> = dataset.quads.iter().map(|quad| quad.triple).collect();
        let is_declaration =
            |it: &&Triple| it.predicate == rdf::TYPE && KINDS.iter().any(|row| row.1 == it.object);
        let mut declared: FxHashSet<Term> = triples
            .iter()
            .filter(is_declaration)
            .map(|it| it.subject)
            .collect();
        let unwritten = dataset
            .declarations
            .iter()
            .filter(is_declaration)
            .filter(|it| declared.insert(it.subject));
        let graph: Graph = triples.iter().chain(unwritten).copied().collect();
        let ontology = Ontology::read(
            dataset.terms,
            &triples,
            &graph,
            &Kinds::of(dataset.terms, &graph),
        );
        let unmapped: FxHashSet<Triple> = ontology
            .unmapped
            .iter()
            .chain(&ontology.unused)
            .copied()
            .collect();
        refuse(dataset, "some triples map to no OWL axiom", |quad| {
            unmapped.contains(&quad.triple)
        })?;

        let (mut header, axioms): (Vec<_>, Vec<_>) =
            (ontology.axioms.into_iter().map(|axiom| axiom.expression)).partition(|it| {
                matches!(
                    it.constructor(),
                    Some(Constructor::Import | Constructor::Annotation)
                )
            });
        header.sort_by_key(Expression::constructor);
        let sections = sections(axioms);
        let mut labels = FxHashMap::default();
        let all = header.iter().chain(sections.iter().flatten());
        for part in all.flat_map(Expression::descendants) {
            if let Expression::Term(Sort::AnonymousIndividual, term) = part {
                let next = labels.len() + 1;
                labels.entry(*term).or_insert(next);
            }
        }
        let iri = ontology.node.filter(|node| node.is_iri());
        Ok(Outline {
            iri,
            version: ontology.version,
            header,
            sections,
            prefixes: prefixes(dataset),
            labels,
        })
    }

    /// The label of an anonymous individual, without `_:`.
    pub fn label(&self, individual: Term) -> String {
        format!(
            "genid{}",
            self.labels.get(&individual).copied().unwrap_or(0)
        )
    }
}

/// The axiom or import that one triple stands for, given the kinds that `document` declares for its terms.
pub(crate) fn axiom_of(document: &Document, triple: Triple) -> Option<Expression> {
    if triple.predicate == owl::IMPORTS {
        let iri = Expression::Term(Sort::Iri, triple.object);
        return Some(Expression::Call(Constructor::Import, vec![iri]));
    }
    let terms = document.terms();
    let named = triple.terms().into_iter().filter(|&term| term != rdf::TYPE);
    let about_terms = named
        .flat_map(|term| document.statements_with(term))
        .map(|statement| statement.triple());
    let graph: Graph = about_terms
        .filter(|it| it.predicate == rdf::TYPE)
        .chain([triple])
        .collect();
    Some(
        Ontology::read(terms, &[triple], &graph, &Kinds::of(terms, &graph))
            .axioms
            .pop()?
            .expression,
    )
}

fn refuse(
    dataset: &Dataset<'_>,
    message: &str,
    is_at_fault: impl Fn(&Quad) -> bool,
) -> Result<(), WriteError> {
    let quads: Vec<Quad> = dataset.quads.iter().copied().filter(is_at_fault).collect();
    if quads.is_empty() {
        Ok(())
    } else {
        Err(WriteError {
            message: message.into(),
            quads,
        })
    }
}

fn is_foreign(terms: &Terms, term: Term) -> bool {
    !term.is_resource()
        && !matches!(terms.get(term), TermData::Literal(literal) if literal.direction.is_none())
}

/// Entities keep the order in which the source first speaks of them.
fn sections(axioms: Vec<Expression>) -> Vec<Vec<Expression>> {
    let mut declarations = Vec::new();
    let mut rest = Vec::new();
    let mut sections = Vec::new();
    let mut places = FxHashMap::default();
    for axiom in axioms {
        match subject_of(&axiom) {
            _ if axiom.constructor() == Some(Constructor::Declaration) => declarations.push(axiom),
            None => rest.push(axiom),
            Some(subject) => {
                let place = *places.entry(subject).or_insert(sections.len());
                if place == sections.len() {
                    sections.push(Vec::new());
                }
                sections[place].push(axiom);
            }
        }
    }
    declarations.sort_by_key(|declaration| declaration.arguments()[0].constructor());
    sections.push(rest);
    sections
        .iter_mut()
        .for_each(|section| section.sort_by_key(Expression::constructor));
    sections.insert(0, declarations);
    sections.retain(|section| !section.is_empty());
    sections
}

fn subject_of(axiom: &Expression) -> Option<Term> {
    use Constructor as C;
    let subject = match (axiom.constructor()?, axiom.arguments()) {
        (C::SubObjectPropertyOf, [Expression::Call(C::ObjectPropertyChain, _), subject])
        | (C::ClassAssertion, [_, subject])
        | (
            C::AnnotationAssertion | C::ObjectPropertyAssertion | C::DataPropertyAssertion,
            [_, subject, _],
        )
        | (
            C::NegativeObjectPropertyAssertion | C::NegativeDataPropertyAssertion,
            [_, subject, _],
        )
        | (_, [subject, ..]) => subject,
        _ => return None,
    };
    subject.term().filter(|term| term.is_iri())
}

fn prefixes(dataset: &Dataset<'_>) -> Vec<(String, String)> {
    let mut prefixes = dataset.prefixes.to_vec();
    let standard = [
        ("owl", owl::NAMESPACE),
        ("rdf", rdf::NAMESPACE),
        ("rdfs", rdfs::NAMESPACE),
        ("xsd", xsd::NAMESPACE),
    ];
    for (name, namespace) in standard {
        // OWL fixes what these four names mean.
        prefixes.retain(|prefix| prefix.0 != name);
        prefixes.push((name.into(), namespace.into()));
    }
    prefixes.sort();
    prefixes
}
