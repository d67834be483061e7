use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding, Term, Triple};
use rdf_lsp_owl::Fault;
use rustc_hash::{FxHashMap, FxHashSet};

use super::unknown_term::is_not_built_in;
use super::{Context, Entry, Lint, Memory, Reads, range_mismatch};
use crate::diagnostics::context::Causes;

pub(super) const LINT: Lint = Lint {
    entries: &[
        Entry {
            text: "A restriction, list or other construct of OWL lacks a part, has one twice, or has a value of the \
                   wrong kind. OWL tools drop such a construct, often in silence.",
            example: Some((
                ":Course rdfs:subClassOf [ a owl:Restriction ; owl:minCardinality 1 ] .",
                ":Course rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :taughtBy ; owl:minCardinality 1 ] .",
            )),
            supersedes: &[range_mismatch::CODE],
            ..Entry::new(Code::MalformedOwl)
        },
        Entry {
            text: "The file and its imports declare one name as two kinds of property, or as a class and a datatype. \
                   OWL 2 DL forbids that, and its tools then have to guess what each use means.",
            example: Some((
                ":age a owl:ObjectProperty, owl:DatatypeProperty .",
                ":age a owl:DatatypeProperty .",
            )),
            ..Entry::new(Code::IllegalPunning)
        },
    ],
    reads: Reads::Scope,
    run,
};

#[derive(Default)]
struct Suspects {
    /// The subjects of the faulty triples.
    malformed: FxHashSet<Term>,
}

fn run(context: &Context<'_>, memory: &mut Memory) -> Vec<Finding> {
    let memory = memory.of_lint::<Suspects>();
    let faults_of = |stated: &mut dyn Iterator<Item = Triple>| {
        rdf_lsp_owl::faults(context.asserted(), context.terms, stated, &|term| {
            context.names.name(term)
        })
    };
    let about = |nodes: &FxHashSet<Term>| -> FxHashSet<Triple> {
        nodes
            .iter()
            .flat_map(|&node| context.graph.with_subject(node))
            .collect()
    };
    let faults = match &context.change {
        Some(change) => {
            let changed = change
                .added
                .iter()
                .chain(&change.removed)
                .map(|triple| triple.subject);
            memory.malformed.extend(with_list_owners(context, changed));
            faults_of(&mut about(&memory.malformed).into_iter())
        }
        None => faults_of(&mut context.graph.iter()),
    };
    memory.malformed = faults.iter().map(|fault| fault.triple.subject).collect();

    // Which of a node's triples is blamed depends on their order in the file.
    let statements = context.statements_of(&about(&memory.malformed));
    let spans: FxHashMap<_, _> = statements
        .iter()
        .rev()
        .map(|it| (it.triple(), it.object.span))
        .collect();
    let mut seen = FxHashSet::default();
    let mut faults = faults_of(
        &mut statements
            .iter()
            .map(|it| it.triple())
            .filter(|&it| seen.insert(it)),
    );
    faults.retain(|fault| is_sure(context, fault));
    let mut causes = Causes::default();
    let report = |fault: Fault| {
        let finding = Finding::new(fault.code, spans[&fault.triple], fault.message);
        match fault.conflict {
            Some(conflict) => causes.relate(context, finding, conflict),
            None => finding,
        }
    };
    faults.into_iter().map(report).collect()
}

/// `nodes`, and the subjects of the lists that they are cells of.
fn with_list_owners(context: &Context<'_>, nodes: impl Iterator<Item = Term>) -> FxHashSet<Term> {
    let mut cells: FxHashSet<Term> = nodes.collect();
    let mut owners: Vec<Term> = Vec::new();
    let mut pending: Vec<Term> = cells.iter().copied().collect();
    while let Some(cell) = pending.pop() {
        // What is typed as a class is no list, and may have very many instances.
        for triple in context
            .graph
            .with_object(cell)
            .filter(|triple| triple.predicate != rdf::TYPE)
        {
            if triple.predicate != rdf::REST {
                owners.push(triple.subject);
            } else if cells.insert(triple.subject) {
                pending.push(triple.subject);
            }
        }
    }
    cells.extend(owners);
    cells
}

fn is_sure(context: &Context<'_>, fault: &Fault) -> bool {
    let Triple {
        subject, object, ..
    } = fault.triple;
    match fault.conflict {
        // Declaring `foaf:name` as an annotation property is how OWL files use FOAF without importing it.
        Some(conflict) => context
            .scope
            .imports_closure()
            .iter()
            .any(|file| file.graph().contains(conflict)),
        None => {
            let is_misspelt = context
                .graph
                .with_subject(subject)
                .any(|it| is_not_built_in(context.terms, it.predicate));
            let is_named = subject.is_iri() && !object.is_literal();
            let may_be_elsewhere =
                is_named && (!context.scope.is_complete() || context.document.has_errors());
            !is_misspelt && !may_be_elsewhere
        }
    }
}
