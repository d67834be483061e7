//! Our store as the dataset that spareval queries.

use std::cell::RefCell;
use std::convert::Infallible;

use oxrdf::{BaseDirection, BlankNode, NamedNode};
use rdf_lsp_model::{Direction, Graph, Term, TermData, Terms, Triple};
use rdf_lsp_reason::Inferred;
use rdf_lsp_syntax::Document;
use rustc_hash::FxHashMap;
use spareval::{InternalQuad, QueryableDataset};

/// The default graph is all that is asserted or inferred. A named graph holds what is asserted in it.
pub struct Queried<'a> {
    terms: &'a Terms,
    default_graph: &'a Inferred<'a>,
    named_graphs: FxHashMap<Term, Graph>,
    blanks: RefCell<FxHashMap<BlankNode, Term>>,
}

impl<'a> Queried<'a> {
    pub fn new(terms: &'a Terms, default_graph: &'a Inferred<'a>, documents: &[Document]) -> Self {
        let mut named_graphs: FxHashMap<Term, Graph> = FxHashMap::default();
        for statement in documents
            .iter()
            .flat_map(Document::statements)
            .filter(|it| !it.is_quoted)
        {
            if let Some(name) = statement.graph {
                named_graphs
                    .entry(name)
                    .or_default()
                    .insert(statement.triple());
            }
        }
        Self {
            terms,
            default_graph,
            named_graphs,
            blanks: RefCell::default(),
        }
    }

    pub fn intern_triple(&self, triple: &oxrdf::Triple) -> Triple {
        let predicate = self.terms.iri(triple.predicate.as_str());
        Triple::new(
            self.intern(&triple.subject.clone().into()),
            predicate,
            self.intern(&triple.object),
        )
    }

    fn intern(&self, term: &oxrdf::Term) -> Term {
        match term {
            oxrdf::Term::NamedNode(node) => self.terms.iri(node.as_str()),
            oxrdf::Term::BlankNode(node) => *self
                .blanks
                .borrow_mut()
                .entry(node.clone())
                .or_insert_with(|| self.terms.fresh_blank()),
            oxrdf::Term::Triple(triple) => self.terms.triple(self.intern_triple(triple)),
            oxrdf::Term::Literal(literal) => match literal.language() {
                Some(language) => {
                    let direction = literal
                        .direction()
                        .and_then(|it| Direction::from_name(&it.to_string()));
                    self.terms.tagged(literal.value(), language, direction)
                }
                None => self
                    .terms
                    .typed(literal.value(), self.terms.iri(literal.datatype().as_str())),
            },
        }
    }

    fn export(&self, term: Term) -> oxrdf::Term {
        let iri =
            |term: Term| NamedNode::new_unchecked(self.terms.as_iri(term).unwrap_or_default());
        match self.terms.get(term) {
            TermData::Iri(_) => iri(term).into(),
            TermData::Literal(it) => match (it.language, it.direction) {
                (Some(tag), Some(direction)) => {
                    let direction = if direction == Direction::Ltr {
                        BaseDirection::Ltr
                    } else {
                        BaseDirection::Rtl
                    };
                    oxrdf::Literal::new_directional_language_tagged_literal_unchecked(
                        it.lexical, tag, direction,
                    )
                    .into()
                }
                (Some(tag), None) => {
                    oxrdf::Literal::new_language_tagged_literal_unchecked(it.lexical, tag).into()
                }
                (None, _) => oxrdf::Literal::new_typed_literal(it.lexical, iri(it.datatype)).into(),
            },
            TermData::Triple(triple) => match self.export(triple.subject) {
                oxrdf::Term::BlankNode(it) => {
                    oxrdf::Triple::new(it, iri(triple.predicate), self.export(triple.object))
                }
                _ => oxrdf::Triple::new(
                    iri(triple.subject),
                    iri(triple.predicate),
                    self.export(triple.object),
                ),
            }
            .into(),
            // Named after its place, so that it has the same label on every run.
            TermData::Blank(it) => self.blank(
                term,
                format!("{}b{}_{}_{}", it.label, it.file.0, it.block, it.ordinal),
            ),
            TermData::Variable(_) | TermData::Formula(_) => {
                self.blank(term, format!("n3_{}", term.id()))
            }
        }
    }

    fn blank(&self, term: Term, label: String) -> oxrdf::Term {
        let node = BlankNode::new_unchecked(label);
        self.blanks.borrow_mut().insert(node.clone(), term);
        node.into()
    }
}

impl<'a> QueryableDataset<'a> for &'a Queried<'a> {
    type InternalTerm = Term;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Term>,
        predicate: Option<&Term>,
        object: Option<&Term>,
        graph_name: Option<Option<&Term>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Term>, Infallible>> + use<'a> {
        let this = *self;
        let pattern = [subject, predicate, object].map(Option::<&Term>::copied);
        let in_graph = move |(&name, graph): (&'a Term, &'a Graph)| {
            graph
                .matching(pattern[0], pattern[1], pattern[2])
                .map(move |triple| (triple, Some(name)))
        };
        let found: Box<dyn Iterator<Item = (Triple, Option<Term>)>> = match graph_name {
            Some(None) => Box::new(
                this.default_graph
                    .matching(pattern)
                    .map(|triple| (triple, None)),
            ),
            Some(Some(name)) => Box::new(
                this.named_graphs
                    .get_key_value(name)
                    .into_iter()
                    .flat_map(in_graph),
            ),
            None => Box::new(this.named_graphs.iter().flat_map(in_graph)),
        };
        found.map(
            |(
                Triple {
                    subject,
                    predicate,
                    object,
                },
                graph_name,
            )| {
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name,
                })
            },
        )
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<Term, Infallible> {
        Ok(self.intern(&term))
    }

    fn externalize_term(&self, term: Term) -> Result<oxrdf::Term, Infallible> {
        Ok(self.export(term))
    }
}
