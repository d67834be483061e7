//! The profiles of OWL 2, and OWL 1 Lite: which axioms of an ontology are outside each, and why.

mod grammars;
mod lite;
mod properties;
mod restrictions;
#[cfg(test)]
mod tests;
mod wording;

use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::FxHashSet;

use self::grammars::Grammar;
use self::properties::Hierarchy;
use self::restrictions::Restrictions;
use crate::{Constructor, Expression, Kinds, Ontology};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    El,
    Ql,
    Rl,
    Dl,
    Lite,
}

impl Profile {
    pub const ALL: [Profile; 5] = [Self::El, Self::Ql, Self::Rl, Self::Dl, Self::Lite];

    /// By its name on the command line.
    pub fn from_name(name: &str) -> Option<Profile> {
        Self::ALL.into_iter().find(|profile| {
            profile
                .title()
                .rsplit(' ')
                .next()
                .is_some_and(|it| it.eq_ignore_ascii_case(name))
        })
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::El => "OWL 2 EL",
            Self::Ql => "OWL 2 QL",
            Self::Rl => "OWL 2 RL",
            Self::Dl => "OWL 2 DL",
            Self::Lite => "OWL 1 Lite",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The index of the document.
    pub document: usize,
    /// The axiom's main triple. `None` for a fault of the whole document.
    pub triple: Option<Triple>,
    /// A sentence without its capital and stop.
    pub reason: String,
}

/// An ontology with its imports, read once to be judged by any profile.
pub struct Profiles<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    kinds: Kinds<'a>,
    documents: Vec<Ontology>,
    hierarchy: Hierarchy,
    /// Whether no import is missing, so that a name without a declaration really has none.
    is_complete: bool,
    name: &'a dyn Fn(Term) -> String,
}

/// Why an axiom is outside, if it is.
type Verdict = Result<(), String>;

impl<'a> Profiles<'a> {
    /// `documents` are the triples of each file, each triple once, and `graph` is their union. `name` words a term that
    /// is no blank node, without backticks.
    pub fn new(
        terms: &'a Terms,
        graph: &'a Graph,
        documents: &[Vec<Triple>],
        is_complete: bool,
        name: &'a dyn Fn(Term) -> String,
    ) -> Self {
        let kinds = Kinds::of(terms, graph);
        let documents: Vec<_> = documents
            .iter()
            .map(|triples| Ontology::read(terms, triples, graph, &kinds))
            .collect();
        let hierarchy = Hierarchy::new(
            documents
                .iter()
                .flat_map(|it| &it.axioms)
                .map(|axiom| &axiom.expression),
        );
        Self {
            terms,
            graph,
            kinds,
            documents,
            hierarchy,
            is_complete,
            name,
        }
    }

    /// One for each axiom outside `profile`, in the order of the documents. A fault of a name is told at its first use.
    pub fn violations(&self, profile: Profile) -> impl Iterator<Item = Violation> {
        let mut restrictions = Restrictions::new(self, profile);
        let axioms = self
            .documents
            .iter()
            .enumerate()
            .flat_map(|(index, it)| it.axioms.iter().map(move |axiom| (index, axiom)));
        let of_axioms = axioms.filter_map(move |(document, axiom)| {
            let written = axiom
                .deviation
                .map_or(Ok(()), |deviation| Err(deviation.into()));
            let verdict = written.and_then(|()| match profile {
                Profile::Dl => Ok(()),
                Profile::Lite => lite::check(self, &axiom.expression),
                _ => Grammar {
                    profiles: self,
                    profile,
                }
                .axiom(&axiom.expression),
            });
            let reason = verdict
                .and_then(|()| restrictions.check(&axiom.expression))
                .err()?;
            Some(Violation {
                document,
                triple: axiom.triples.first().copied(),
                reason,
            })
        });
        (0..self.documents.len())
            .flat_map(|document| self.of_document(document))
            .chain(of_axioms)
    }

    /// What is wrong with a document apart from its axioms.
    fn of_document(&self, document: usize) -> impl Iterator<Item = Violation> {
        let ontology = &self.documents[document];
        let is_reserved = |term: &Term| self.is_reserved(*term);
        let header = match (
            ontology.node,
            ontology
                .node
                .into_iter()
                .chain(ontology.version)
                .find(is_reserved),
        ) {
            (None, _) if document == 0 => {
                Some("the file has no header, a node of type `owl:Ontology`".into())
            }
            (_, Some(name)) => Some(format!(
                "{} is reserved, and cannot name an ontology",
                self.quoted(name)
            )),
            _ => None,
        };
        // The triples of one blank node, and of those that it holds, are one mistake.
        let held: FxHashSet<Term> = ontology
            .unmapped
            .iter()
            .map(|it| it.object)
            .filter(|it| it.is_blank())
            .collect();
        let has_outermost = ontology
            .unmapped
            .iter()
            .any(|triple| !held.contains(&triple.subject));
        let mut told = FxHashSet::default();
        let unmapped = ontology.unmapped.iter().filter(move |triple| {
            !triple.subject.is_blank()
                || (!(has_outermost && held.contains(&triple.subject))
                    && told.insert(triple.subject))
        });
        let unmapped = unmapped.filter_map(move |&triple| {
            Some(Violation {
                document,
                triple: Some(triple),
                reason: self.why_unmapped(triple)?,
            })
        });
        header
            .map(|reason| Violation {
                document,
                triple: None,
                reason,
            })
            .into_iter()
            .chain(unmapped)
    }

    fn axioms_of(&self, constructor: Constructor) -> impl Iterator<Item = &[Expression]> {
        let all = self
            .documents
            .iter()
            .flat_map(|document| &document.axioms)
            .map(|axiom| &axiom.expression);
        all.filter(move |axiom| axiom.constructor() == Some(constructor))
            .map(Expression::arguments)
    }

    fn is_reserved(&self, term: Term) -> bool {
        self.terms
            .as_iri(term)
            .is_some_and(rdf_lsp_model::vocab::is_reserved)
    }

    fn quoted(&self, term: Term) -> String {
        format!(
            "`{}`",
            crate::words(self.graph, self.terms, term, self.name)
        )
    }
}
