//! What lies above and below a class or property.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{FileSpan, Term};
use rdf_lsp_reason::Depth;

use super::definition::{locate, term_at};
use super::{Symbol, everywhere};
use crate::meaning::{Meaning, is_top};
use crate::{Kind, Names};

/// The subclasses and instances of a class, or the subproperties of a property, at any depth.
pub fn implementations(snapshot: &Snapshot, offset: u32) -> Vec<FileSpan> {
    let Some(term) = term_at(snapshot, offset) else {
        return Vec::new();
    };
    let names = Names::of(Meaning::at(snapshot, offset));
    let mut found = below(&names, term, Depth::All);
    let mut instances = snapshot.closure().instances(term, Depth::All);
    instances.extend(stated_below(snapshot, term, rdf::TYPE));
    found.extend(named(&names, term, instances));
    let mut places = locate(snapshot, &found);
    found
        .iter()
        .filter_map(|term| places.remove(term))
        .collect()
}

pub fn prepare_hierarchy(snapshot: &Snapshot, offset: u32) -> Option<Symbol> {
    let term = term_at(snapshot, offset).filter(|term| term.is_iri())?;
    symbols(&Names::of(Meaning::at(snapshot, offset)), &[term]).pop()
}

/// The nearest superclasses or superproperties, or an individual's types.
pub fn supertypes(snapshot: &Snapshot, iri: &str) -> Vec<Symbol> {
    let Some(term) = snapshot.terms().find_iri(iri) else {
        return Vec::new();
    };
    let names = Names::new(snapshot);
    let closure = snapshot.closure();
    let (predicate, inferred) = match names.meaning.kind(term) {
        Some(kind) if kind.is_property() => (
            rdfs::SUB_PROPERTY_OF,
            closure.superproperties(term, Depth::Direct),
        ),
        Some(Kind::Individual) => (rdf::TYPE, closure.types(term, Depth::Direct)),
        _ if closure.is_unsatisfiable(term) => (rdfs::SUB_CLASS_OF, Vec::new()),
        _ => (
            rdfs::SUB_CLASS_OF,
            closure.superclasses(term, Depth::Direct),
        ),
    };
    let mut above = [names.meaning.values(term, predicate), inferred].concat();
    above.retain(|&it| !is_top(it) && it != owl::NAMED_INDIVIDUAL);
    symbols(&names, &named(&names, term, above))
}

/// The nearest subclasses or subproperties.
pub fn subtypes(snapshot: &Snapshot, iri: &str) -> Vec<Symbol> {
    let names = Names::new(snapshot);
    snapshot
        .terms()
        .find_iri(iri)
        .map_or_else(Vec::new, |term| {
            symbols(&names, &below(&names, term, Depth::Direct))
        })
}

fn below(names: &Names<'_>, term: Term, depth: Depth) -> Vec<Term> {
    let snapshot = names.snapshot();
    let closure = names.snapshot().closure();
    let (predicate, mut found) = match names.meaning.kind(term) {
        Some(kind) if kind.is_property() => {
            (rdfs::SUB_PROPERTY_OF, closure.subproperties(term, depth))
        }
        _ => (rdfs::SUB_CLASS_OF, closure.subclasses(term, depth)),
    };
    // An empty class is below every class, which says nothing.
    found.retain(|&it| it != owl::NOTHING && !closure.is_unsatisfiable(it));
    found.extend(
        names
            .meaning
            .holders(predicate, term)
            .chain(stated_below(snapshot, term, predicate)),
    );
    named(names, term, found)
}

/// Files that build on this one are outside its scope, but what they put below a term is what its author looks for.
fn stated_below(snapshot: &Snapshot, term: Term, predicate: Term) -> impl Iterator<Item = Term> {
    let statements = everywhere(snapshot).flat_map(move |document| document.statements_with(term));
    let links = statements.filter(move |it| {
        !it.is_quoted && it.predicate.term == predicate && it.object.term == term
    });
    links.map(|statement| statement.subject.term)
}

fn named(names: &Names<'_>, origin: Term, mut terms: Vec<Term>) -> Vec<Term> {
    terms.retain(|&term| term.is_iri() && term != origin);
    names.meaning.sorted(terms)
}

fn symbols(names: &Names<'_>, terms: &[Term]) -> Vec<Symbol> {
    let places = locate(names.snapshot(), terms);
    terms
        .iter()
        .filter_map(|term| Symbol::new(names, *term, *places.get(term)?))
        .collect()
}
