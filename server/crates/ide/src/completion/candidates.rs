//! The terms that match what is typed. No source is read further than a fixed count, whatever the graph's size: the
//! search by text finds in a large graph what the lists by kind are cut short of.

use rdf_lsp_model::vocab::{rdf, rdfs, skos};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::Depth;
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::FxHashMap;

use super::Place;
use super::fit::{Expectation, Wanted};
use super::matching::Quality;
use super::query::Query;
use crate::Kind;
use crate::meaning::DECLARING;

const MOST_READ: usize = 4000;
/// Beyond this many, the typed letters say too little for more to be worth ranking.
const MOST_CANDIDATES: usize = 2500;

pub(super) fn candidates(
    place: &Place<'_>,
    query: &Query<'_>,
    expected: &Expectation<'_>,
) -> FxHashMap<Term, Quality> {
    let names = &place.names;
    let graph = place.names.meaning.graph();
    let terms = place.names.terms();
    let mut found = Found {
        query,
        terms,
        qualities: FxHashMap::default(),
    };
    found.add_all(
        expected
            .from_shapes
            .keys()
            .chain(expected.habits.keys())
            .copied(),
    );
    let mut classes: Vec<(usize, Term)> = expected
        .classes
        .iter()
        .map(|(&class, &distance)| (distance, class))
        .collect();
    classes.sort_unstable();
    for (_, class) in classes {
        if expected.wanted == Wanted::Class {
            found.add_all([class]);
        } else if expected.wanted != Wanted::Individual {
            found.add_all(names.meaning.properties_of(class));
        } else if graph.len() < 100 * MOST_READ {
            found.add_all(names.snapshot().closure().instances(class, Depth::All));
        } else {
            found.add_all(graph.subjects(rdf::TYPE, class));
        }
    }

    let mut label_properties = vec![skos::ALT_LABEL];
    label_properties.extend(names.meaning.label_properties());
    let hits = if query.needle.text().is_empty() {
        Vec::new()
    } else {
        terms.search(query.needle.text(), 5 * MOST_READ)
    };
    for hit in hits {
        let Some(label) = terms.as_literal(hit) else {
            found.add_if(hit, || is_in_use(graph, hit));
            continue;
        };
        // A name that matches comes before a label that matches as well.
        let Some(quality) = query
            .needle
            .quality(label.lexical)
            .map(|it| it.max(Quality::StartInOtherCase))
        else {
            continue;
        };
        let labelled = graph
            .with_object(hit)
            .take(50)
            .filter(|it| label_properties.contains(&it.predicate));
        labelled.for_each(|Triple { subject, .. }| found.add_labelled(subject, quality));
    }

    let is_wanted = |kind: Kind| match expected.wanted {
        Wanted::Property(_) => kind.is_property(),
        Wanted::Class => kind == Kind::Class,
        Wanted::ClassOrDatatype => kind == Kind::Class || kind == Kind::Datatype,
        Wanted::Datatype => kind == Kind::Datatype,
        Wanted::Individual | Wanted::Anything => true,
    };
    // Built-in terms come before the long lists, which could crowd them out.
    let environment = names.snapshot().document().environment_at(place.offset);
    for vocabulary in vocabulary::all() {
        let is_declared = || {
            environment
                .prefixes()
                .any(|pair| pair.1 == vocabulary.namespace)
        };
        let is_asked_for = match query.namespace() {
            Some(namespace) => namespace == vocabulary.namespace,
            None => vocabulary.is_core() || !query.needle.text().is_empty() && is_declared(),
        };
        for entry in if is_asked_for {
            vocabulary.entries()
        } else {
            &[]
        } {
            let is_property = entry.local.starts_with(char::is_lowercase);
            let may_fit = vocabulary.is_core()
                || is_wanted(if is_property {
                    Kind::Property
                } else {
                    Kind::Class
                });
            if let Some(quality) = query.needle.quality(entry.local).filter(|_| may_fit) {
                found.qualities.insert(terms.iri(&entry.iri()), quality);
            }
        }
    }
    if names
        .snapshot()
        .document()
        .syntax()
        .is_some_and(|it| it.has_rules())
        && is_wanted(Kind::Property)
    {
        let offered = rdf_lsp_rules::builtins().filter(|builtin| !builtin.is_refused());
        found.add_all(offered.map(|builtin| terms.iri(&builtin.iri())));
    }
    for (class, _) in DECLARING.into_iter().filter(|pair| is_wanted(pair.1)) {
        found.add_all(graph.subjects(rdf::TYPE, class));
    }
    match expected.wanted {
        Wanted::Property(_) => {
            found.add_all(graph.all_predicates());
            found.add_all(
                [rdfs::DOMAIN, rdfs::RANGE]
                    .into_iter()
                    .flat_map(|it| graph.with_predicate(it))
                    .map(|it| it.subject),
            );
        }
        Wanted::Class | Wanted::ClassOrDatatype => {
            found.add_all(
                graph
                    .with_predicate(rdfs::SUB_CLASS_OF)
                    .flat_map(|it| [it.subject, it.object]),
            );
        }
        Wanted::Datatype => {}
        Wanted::Individual | Wanted::Anything => {
            found.add_all(graph.all_subjects().take_while(|term| term.is_iri()));
            found.add_all(graph.all_predicates());
            found.add_all(graph.all_objects().take_while(|term| term.is_iri()));
        }
    }
    if let Some(unfinished) = unfinished_term(place) {
        found.qualities.remove(&unfinished);
    }
    found.qualities
}

struct Found<'a> {
    query: &'a Query<'a>,
    terms: &'a rdf_lsp_model::Terms,
    qualities: FxHashMap<Term, Quality>,
}

impl Found<'_> {
    fn add_all(&mut self, terms: impl IntoIterator<Item = Term>) {
        for term in terms.into_iter().take(MOST_READ) {
            if self.qualities.len() >= MOST_CANDIDATES {
                break;
            }
            self.add_if(term, || true);
        }
    }

    fn add_if(&mut self, term: Term, is_wanted: impl FnOnce() -> bool) {
        if let Some(quality) = self
            .terms
            .as_iri(term)
            .and_then(|iri| self.query.quality(iri))
            && is_wanted()
        {
            self.note(term, quality);
        }
    }

    fn add_labelled(&mut self, term: Term, quality: Quality) {
        if self
            .terms
            .as_iri(term)
            .and_then(|iri| self.query.local(iri))
            .is_some()
        {
            self.note(term, quality);
        }
    }

    fn note(&mut self, term: Term, quality: Quality) {
        if let Some(known) = self.qualities.get_mut(&term) {
            *known = quality.min(*known);
        } else if self.qualities.len() < MOST_CANDIDATES || quality == Quality::Whole {
            self.qualities.insert(term, quality);
        }
    }
}

fn is_in_use(graph: &rdf_lsp_model::Graph, term: Term) -> bool {
    graph
        .with_subject(term)
        .chain(graph.with_predicate(term))
        .chain(graph.with_object(term))
        .next()
        .is_some()
}

/// The term that the half-typed word itself makes, if nothing else speaks of it.
fn unfinished_term(place: &Place<'_>) -> Option<Term> {
    let document = place.names.snapshot().document();
    let here = crate::focus::written_at(document, place.offset)?;
    let is_elsewhere = document
        .mentions_of(here.term)
        .any(|it| it.span != here.span && !it.spelling.is_repetition());
    let is_described = || {
        !here.is(rdf_lsp_syntax::Role::Subject)
            && place
                .names
                .meaning
                .graph()
                .with_subject(here.term)
                .next()
                .is_some()
    };
    (!is_elsewhere && !is_described() && place.names.meaning.built_in(here.term).is_none())
        .then_some(here.term)
}
