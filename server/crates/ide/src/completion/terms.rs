//! Ranks the candidates and writes the best.

use std::cmp::Reverse;
use std::iter::repeat;

use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{FileId, Span, Term, TextEdit, Triple, split_iri};
use rdf_lsp_syntax::Slot;
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::candidates;
use super::fit::{Expectation, Fit, Wanted};
use super::matching::{Quality, stems};
use super::query::Query;
use super::{Completion, CompletionKind, Place, joined, not_imported, values};
use crate::Kind;
use crate::markdown::{escape, shorten};
use crate::meaning::Meaning;

const MOST_ITEMS: usize = 100;
const MOST_COUNTED_USES: usize = 500;
const LONGEST_DOCUMENTATION: usize = 400;
const USUAL_DATATYPES: [Term; 8] = [
    xsd::STRING,
    xsd::INTEGER,
    xsd::DECIMAL,
    xsd::DATE,
    xsd::DATE_TIME,
    xsd::BOOLEAN,
    xsd::DOUBLE,
    xsd::ANY_URI,
];

/// Smaller is better, field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    is_other_kind: bool,
    closeness: u8,
    fit: Fit,
    /// Whether a word of the name stands in the statement, as in `:Assignment … owl:onProperty :isAssignmentOf`.
    is_echoed: Reverse<bool>,
    habit: Reverse<usize>,
    /// One of the many classes of RDF and OWL, which would hide the author's own.
    is_reserved: bool,
    quality: Quality,
    distance: usize,
    uses: Reverse<usize>,
    length: usize,
    iri: &'a str,
}

/// The terms that the schema speaks for, and the others.
pub(super) fn terms(place: &Place<'_>) -> (Vec<Completion>, Vec<Completion>) {
    let Some(query) = Query::new(place) else {
        return Default::default();
    };
    let names = &place.names;
    let expected = Expectation::at(place);
    let mut fitting = values::literals(place, &expected);
    let mut others = Vec::new();
    if expected.wants_literal() && place.typed.is_empty() {
        return (fitting, others);
    }
    let topics = topics(place, &expected);
    let rank = |(term, quality): (Term, Quality)| {
        let kind = names.meaning.kind(term);
        let (fit, distance) = expected.fit(term, kind)?;
        let iri = names.terms().as_iri(term)?;
        let rank = Rank {
            is_other_kind: fit == Fit::OtherKind,
            closeness: closeness(quality),
            fit,
            is_echoed: Reverse(
                !topics.is_empty() && stems(split_iri(iri).1).any(|stem| topics.contains(&stem)),
            ),
            habit: Reverse(expected.habits.get(&term).copied().unwrap_or(0)),
            is_reserved: expected.wanted == Wanted::Class
                && query.namespace().is_none()
                && names.meaning.is_reserved(term),
            quality,
            distance,
            uses: Reverse(uses(place, &expected, term)),
            length: if query.needle.text().is_empty() {
                0
            } else {
                split_iri(iri).1.len()
            },
            iri,
        };
        Some((rank, term, kind))
    };
    let outside = not_imported::candidates(place, &query);
    let mut candidates = Vec::from_iter(candidates(place, &query, &expected));
    candidates.retain(|&(term, _)| !outside.iter().any(|it| it.0 == term));
    candidates.sort_unstable_by_key(|&(_, quality)| quality);
    let mut ranked: Vec<(Rank<'_>, Term, Option<Kind>)> = Vec::new();
    for alike in candidates.chunk_by(|a, b| closeness(a.1) == closeness(b.1)) {
        // Looser matches would come after these, even if half of them are deprecated.
        if ranked.iter().filter(|it| !it.0.is_other_kind).count() < 2 * MOST_ITEMS {
            ranked.extend(alike.iter().copied().filter_map(rank));
        }
    }
    ranked.sort_unstable_by(|a, b| a.0.cmp(&b.0));

    let is_ontology = names
        .snapshot()
        .analysis()
        .is_some_and(|it| it.scope().own().is_ontology());
    let mut writer = Writer {
        place,
        query: &query,
        imports: FxHashMap::default(),
    };
    // Only the terms that are reached are asked whether they are deprecated.
    let whether = |wanted: bool| {
        ranked
            .iter()
            .filter(move |it| names.meaning.is_deprecated(it.1) == wanted)
            .zip(repeat(wanted))
    };
    for (&(ref rank, term, kind), is_deprecated) in whether(false).chain(whether(true)) {
        // Data needs no import for what it borrows.
        let lender = names.meaning.lender_of(term).filter(|_| is_ontology);
        let offer = Offer {
            term,
            kind,
            is_required: rank.fit == Fit::Required,
            is_deprecated,
            source: lender,
        };
        let Some(item) = writer.item(&names.meaning, &offer) else {
            continue;
        };
        let is_fitting =
            others.is_empty() && !is_deprecated && (rank.fit <= Fit::Schema || rank.habit.0 > 0);
        if is_fitting {
            &mut fitting
        } else {
            &mut others
        }
        .push(item);
        if fitting.len() + others.len() >= MOST_ITEMS {
            break;
        }
    }
    for (term, file) in outside {
        let meaning = names.meaning.in_file(file, term);
        let kind = meaning.kind(term);
        let offer = Offer {
            term,
            kind,
            is_required: false,
            is_deprecated: meaning.is_deprecated(term),
            source: Some(file),
        };
        if expected
            .fit(term, kind)
            .is_some_and(|(fit, _)| fit != Fit::OtherKind)
        {
            others.extend(writer.item(&meaning, &offer));
        }
    }
    (fitting, others)
}

struct Offer {
    term: Term,
    kind: Option<Kind>,
    is_required: bool,
    is_deprecated: bool,
    /// The file that defines it, if that is not imported.
    source: Option<FileId>,
}

struct Writer<'a> {
    place: &'a Place<'a>,
    query: &'a Query<'a>,
    imports: FxHashMap<FileId, Option<TextEdit>>,
}

impl Writer<'_> {
    fn item(&mut self, meaning: &Meaning<'_>, offer: &Offer) -> Option<Completion> {
        let place = self.place;
        let term = offer.term;
        let (text, declaration) = self.query.write(meaning.terms().as_iri(term)?)?;
        let label = meaning.telling_label(term);
        let source = offer
            .source
            .map(|file| format!("{}, not imported", place.names.file(file)));
        let detail = [
            label.as_deref(),
            offer.kind.map(Kind::title),
            offer.is_required.then_some("required"),
            source.as_deref(),
        ];
        let detail: Vec<&str> = detail.into_iter().flatten().collect();
        let import = offer.source.and_then(|file| {
            self.imports
                .entry(file)
                .or_insert_with(|| not_imported::import(place, file))
                .clone()
        });
        let is_full = place.cursor.spelling.is_iri() && self.query.namespace().is_none();
        Some(Completion {
            label: if is_full {
                place.names.name(term)
            } else {
                text.clone()
            },
            documentation: meaning
                .description(term)
                .map(|text| escape(&shorten(text, LONGEST_DOCUMENTATION))),
            extra_edits: joined(declaration.into_iter().chain(import)),
            is_deprecated: offer.is_deprecated,
            ..Completion::new(
                CompletionKind::Term(offer.kind.unwrap_or(Kind::Individual)),
                text,
                detail.join(" · "),
            )
        })
    }
}

/// Whole, begun, or matched in some other way.
fn closeness(quality: Quality) -> u8 {
    u8::from(quality > Quality::Whole) + u8::from(quality > Quality::StartInOtherCase)
}

/// Where an axiom names a property, no domain narrows the choice. What the statement speaks of then has to.
fn topics(place: &Place<'_>, expected: &Expectation<'_>) -> FxHashSet<String> {
    const REACH_BYTES: u32 = 2000;
    if !matches!(expected.wanted, Wanted::Property(_)) || place.cursor.slot == Slot::Predicate {
        return FxHashSet::default();
    }
    let document = place.names.snapshot().document();
    let word = place.cursor.span;
    let unit = document.unit_at(word.start);
    let before = Span::new(
        unit.start.max(word.start.saturating_sub(REACH_BYTES)),
        word.start,
    );
    let after = Span::new(word.end, unit.end.min(word.end + REACH_BYTES));
    stems(&document.slice(before))
        .chain(stems(&document.slice(after)))
        .collect()
}

/// How common the term is in such a place.
fn uses(place: &Place<'_>, expected: &Expectation<'_>, term: Term) -> usize {
    let graph = place.names.meaning.graph();
    match expected.wanted {
        // What an ontology says of its classes tells nothing of data; the properties that its axioms name do.
        Wanted::Property(_) if !expected.classes.is_empty() && !expected.is_about_schema => {
            let is_of_data = |it: Triple| {
                matches!(
                    place.names.meaning.kind(it.subject),
                    None | Some(Kind::Individual)
                )
            };
            let counted = graph
                .with_predicate(term)
                .next()
                .is_some_and(is_of_data)
                .then(|| graph.with_predicate(term));
            counted
                .into_iter()
                .flatten()
                .chain(graph.with_object(term))
                .take(MOST_COUNTED_USES)
                .count()
        }
        Wanted::Property(_) => graph.with_predicate(term).take(MOST_COUNTED_USES).count(),
        Wanted::Class if place.cursor.predicate == Some(rdf::TYPE) => graph
            .subjects(rdf::TYPE, term)
            .take(MOST_COUNTED_USES)
            .count(),
        Wanted::Datatype => {
            let is_range = |property| {
                place
                    .names
                    .meaning
                    .values(property, rdf_lsp_model::vocab::rdfs::RANGE)
                    .contains(&term)
            };
            let usual = USUAL_DATATYPES
                .iter()
                .rev()
                .position(|&usual| usual == term)
                .map_or(0, |at| at + 1);
            if place.cursor.predicate.is_some_and(is_range) {
                MOST_COUNTED_USES
            } else {
                usual
            }
        }
        _ => 0,
    }
}
