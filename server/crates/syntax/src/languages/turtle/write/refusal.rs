//! What a syntax cannot hold.

use rdf_lsp_model::{Quad, Term, TermData, Terms, Triple};

use crate::names::{describe, is_barred_from_iri, quote};
use crate::{Dataset, Syntax, WriteError};

/// Names the first thing that cannot be written, with all the statements that have a fault.
pub(super) fn check(dataset: &Dataset<'_>, syntax: Syntax) -> Result<(), WriteError> {
    let fault = |quad: &Quad| {
        Target {
            terms: dataset.terms,
            syntax,
        }
        .quad(*quad)
    };
    let quads: Vec<Quad> = dataset
        .quads
        .iter()
        .filter(|quad| fault(quad).is_some())
        .copied()
        .collect();
    quads.first().and_then(fault).map_or(Ok(()), |what| {
        Err(WriteError {
            message: format!("{syntax} cannot hold {what}"),
            quads,
        })
    })
}

struct Target<'a> {
    terms: &'a Terms,
    syntax: Syntax,
}

impl Target<'_> {
    fn quad(&self, quad: Quad) -> Option<String> {
        match quad.graph {
            Some(graph) if !self.syntax.has_graphs() => Some(format!(
                "the named graph {}; TriG and N-Quads can",
                self.show(graph)
            )),
            graph => graph
                .and_then(|graph| self.term(graph))
                .or_else(|| self.triple(quad.triple)),
        }
    }

    fn triple(&self, triple: Triple) -> Option<String> {
        triple
            .terms()
            .into_iter()
            .find_map(|term| self.term(term))
            .or_else(|| match () {
                () if self.syntax == Syntax::N3 => None,
                () if !triple.subject.is_resource() => Some(format!(
                    "{} as a subject; N3 can",
                    self.show(triple.subject)
                )),
                () if !triple.predicate.is_iri() => Some(format!(
                    "{} as a predicate; N3 can",
                    self.show(triple.predicate)
                )),
                () => None,
            })
    }

    fn term(&self, term: Term) -> Option<String> {
        match self.terms.get(term) {
            TermData::Iri(iri) => {
                let barred = iri
                    .bytes()
                    .map(char::from)
                    .find(|&byte| is_barred_from_iri(byte))?;
                Some(format!(
                    "the IRI {}, which has {} in it",
                    quote(iri),
                    describe(barred)
                ))
            }
            TermData::Literal(literal) => self.term(literal.datatype),
            TermData::Triple(triple) => self.triple(triple),
            TermData::Formula(triples) if self.syntax == Syntax::N3 => {
                triples.iter().find_map(|&it| self.triple(it))
            }
            TermData::Formula(_) => Some("a formula; only N3 can".into()),
            TermData::Variable(name) if self.syntax != Syntax::N3 => {
                Some(format!("the variable `?{name}`; only N3 can"))
            }
            TermData::Variable(_) | TermData::Blank(_) => None,
        }
    }

    fn show(&self, term: Term) -> String {
        if term.is_iri() {
            format!("`{}`", self.terms.show(term))
        } else {
            quote(&self.terms.show(term))
        }
    }
}
