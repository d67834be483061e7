//! Where results and constraints stand in the text.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{rdf, sh};
use rdf_lsp_model::{FileSpan, Span, Term, Triple};
use rdf_lsp_shapes::{Check, Validation, Violation};
use rdf_lsp_syntax::{Mention, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

/// For more nodes than this, one pass over the file is faster than a search for each.
const FEW: usize = 16;

pub(super) struct Places<'a> {
    snapshot: &'a Snapshot,
    validation: &'a Validation,
    /// The first statement of each triple that gives an offending value.
    statements: FxHashMap<Triple, Statement>,
    /// Each focus node where it is best shown, with the rank of that place.
    nodes: FxHashMap<Term, (u8, Mention)>,
    definitions: FxHashMap<Triple, Option<FileSpan>>,
}

impl<'a> Places<'a> {
    pub fn new(snapshot: &'a Snapshot, validation: &'a Validation) -> Self {
        let (statements, nodes, definitions) = Default::default();
        let mut places = Self {
            snapshot,
            validation,
            statements,
            nodes,
            definitions,
        };
        let focuses: FxHashSet<Term> = validation
            .violations()
            .map(|violation| violation.focus)
            .collect();
        let triples: FxHashSet<Triple> = validation
            .violations()
            .flat_map(|it| places.offending(it))
            .collect();
        let searched: FxHashSet<Term> = triples
            .iter()
            .map(|it| it.subject)
            .chain(focuses.iter().copied())
            .collect();
        let document = snapshot.document();
        let candidates: Box<dyn Iterator<Item = Statement>> = match searched.len() {
            0..=FEW => Box::new(
                searched
                    .iter()
                    .flat_map(|&node| document.statements_with(node)),
            ),
            _ => Box::new(document.statements()),
        };
        for statement in candidates.filter(|statement| !statement.is_quoted) {
            let as_subject = u8::from(statement.predicate.term != rdf::TYPE);
            for (rank, mention) in [(as_subject, statement.subject), (2, statement.object)] {
                if focuses.contains(&mention.term) {
                    let best = places.nodes.entry(mention.term).or_insert((rank, mention));
                    if (rank, mention.span) < (best.0, best.1.span) {
                        *best = (rank, mention);
                    }
                }
            }
            if triples.contains(&statement.triple()) {
                places
                    .statements
                    .entry(statement.triple())
                    .or_insert(statement);
            }
        }
        places
    }

    /// The offending value; of too many the last; and the focus node if a value is missing.
    pub fn of_violation(&self, violation: &Violation) -> Span {
        let span = |statement: &Statement| match violation.constraint().check {
            Check::Closed(_) => statement.predicate.span,
            _ if offenders(violation).contains(&statement.object.term) => statement.object.span,
            _ => statement.subject.span,
        };
        let of_values = self
            .offending(violation)
            .into_iter()
            .filter_map(|it| self.statements.get(&it))
            .map(span)
            .max();
        of_values
            .or_else(|| Some(self.of_node(violation.focus)?.span))
            .unwrap_or(Span::empty(0))
    }

    pub fn of_node(&self, focus: Term) -> Option<Mention> {
        self.nodes.get(&focus).map(|best| best.1)
    }

    /// The object of a triple of a shape, in whatever file.
    pub fn of_definition(&mut self, triple: Triple) -> Option<FileSpan> {
        *self.definitions.entry(triple).or_insert_with(|| {
            let scope = self.snapshot.analysis()?.scope();
            let file = scope
                .files()
                .iter()
                .chain(scope.shape_files())
                .find(|file| file.graph().contains(triple))?;
            let statement = self
                .snapshot
                .document_of(file.id())?
                .statements_of(triple)
                .next()?;
            Some(FileSpan {
                file: file.id(),
                span: statement.object.span,
            })
        })
    }

    fn offending(&self, violation: &Violation) -> Vec<Triple> {
        offenders(violation)
            .iter()
            .flat_map(|&value| self.validation.statements(violation, value))
            .collect()
    }
}

fn offenders(violation: &Violation) -> &[Term] {
    // One of them is underlined, and each costs a search. The message is about them all.
    const MOST: usize = 64;
    match violation.constraint().source.predicate {
        sh::MAX_COUNT | sh::QUALIFIED_MAX_COUNT | sh::UNIQUE_LANG => {
            &violation.counted[violation.counted.len().saturating_sub(MOST)..]
        }
        _ => violation.value.as_slice(),
    }
}
