//! The named things that a file, or the workspace, describes.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{owl, rdf, rdfs, skos};
use rdf_lsp_model::{FileSpan, Graph, Span, Term, Triple, letters, split_iri};
use rdf_lsp_syntax::Document;
use rustc_hash::{FxHashMap, FxHashSet};

use super::everywhere;
use crate::completion::matching::{Needle, Quality};
use crate::cuts::AtMost;
use crate::focus::is_written;
use crate::meaning::Meaning;
use crate::{Kind, Names};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// With the label, where the name alone would not be recognised: editors filter by this text only.
    pub name: String,
    pub detail: String,
    pub kind: Kind,
    pub iri: String,
    /// The name, where it is defined.
    pub place: FileSpan,
    /// The statement that holds the name.
    pub extent: Span,
}

/// Editors ask for the outline after every edit, and nobody reads a longer one.
const MOST_IN_DOCUMENT: usize = 20_000;
/// The editor asks again with each letter that is typed.
const MOST_IN_WORKSPACE: usize = 256;

/// Each subject that has an IRI, once, in the order of the text.
pub fn document_symbols(snapshot: &Snapshot) -> Vec<Symbol> {
    let outline = Outline::of(snapshot, snapshot.document(), |_| true);
    let mut graph = snapshot.closure().asserted().clone();
    if !snapshot.is_current() {
        graph.extend(outline.triples);
    }
    let names = Names::of(Meaning::of_graph(snapshot, graph));
    let file = snapshot.file();
    let mut subjects: Vec<_> = outline.subjects.into_iter().collect();
    subjects.sort_by_key(|(_, (_, span))| *span);
    subjects
        .into_iter()
        .filter_map(|(term, (_, span))| Symbol::new(&names, term, FileSpan { file, span }))
        .collect()
}

/// The subjects whose name or label matches `query`, the best first.
pub fn workspace_symbols(snapshot: &Snapshot, query: &str) -> Vec<Symbol> {
    let terms = snapshot.terms();
    let needle = Needle::new(split_iri(query.trim().trim_end_matches('>')).1);
    let is_open = letters(needle.text()).is_empty();
    let text_of = |term| {
        terms
            .as_literal(term)
            .map(|it| it.lexical)
            .or(terms.as_iri(term).map(|iri| split_iri(iri).1))
    };
    let hits = if is_open {
        Vec::new()
    } else {
        terms.search(needle.text(), usize::MAX)
    };
    let grade = |hit| {
        Some((
            hit,
            needle.quality(text_of(hit)?).unwrap_or(Quality::Inside),
        ))
    };
    let hits: FxHashMap<Term, Quality> = hits.into_iter().filter_map(grade).collect();
    let label_properties = [
        Names::new(snapshot).meaning.label_properties(),
        &[skos::ALT_LABEL],
    ]
    .concat();

    let mut found = Vec::new();
    for (order, document) in everywhere(snapshot).enumerate() {
        let mut best: FxHashMap<Term, (Quality, Option<Term>)> = FxHashMap::default();
        for Triple {
            subject,
            predicate,
            object,
        } in document.triples().take_while(|_| !is_open)
        {
            let by_name = hits
                .get(&subject)
                .filter(|_| subject.is_iri())
                .map(|&quality| (quality, None));
            let by_label = label_properties
                .contains(&predicate)
                .then(|| hits.get(&object))
                .flatten();
            for matched in by_name
                .into_iter()
                .chain(by_label.map(|&quality| (quality, Some(object))))
            {
                let known = best.entry(subject).or_insert(matched);
                if (matched.0, matched.1.is_some()) < (known.0, known.1.is_some()) {
                    *known = matched;
                }
            }
        }
        let mut ranked: Vec<_> = best
            .iter()
            .filter_map(|(&term, matched)| {
                Some((
                    matched.0,
                    terms.as_iri(term)?.len(),
                    terms.as_iri(term)?,
                    term,
                ))
            })
            .collect();
        ranked.sort_unstable();
        let wanted: FxHashSet<Term> = ranked
            .iter()
            .at_most(MOST_IN_WORKSPACE, "matching symbols")
            .map(|it| it.3)
            .collect();
        if !is_open && wanted.is_empty() {
            continue;
        }
        let Some(own) = snapshot.for_file(document.file()) else {
            continue;
        };
        let outline = Outline::of(snapshot, document, |term| is_open || wanted.contains(&term));
        let names = Names::of(Meaning::of_graph(
            &own,
            outline.triples.into_iter().collect::<Graph>(),
        ));
        let mut subjects: Vec<_> = outline.subjects.into_iter().collect();
        subjects.sort_by_key(|(_, (_, span))| *span);
        for (term, (is_declared, span)) in subjects
            .into_iter()
            .at_most(MOST_IN_WORKSPACE, "matching symbols")
        {
            let Some(mut symbol) = Symbol::new(
                &names,
                term,
                FileSpan {
                    file: document.file(),
                    span,
                },
            ) else {
                continue;
            };
            let (quality, label) = best.get(&term).copied().unwrap_or((Quality::Start, None));
            if let Some(label) = label.and_then(text_of) {
                symbol.name = format!(
                    "{} ({})",
                    names.name(term),
                    crate::markdown::one_line(label)
                );
            }
            found.push((
                (
                    quality,
                    !is_declared,
                    if is_open {
                        0
                    } else {
                        split_iri(&symbol.iri).1.len()
                    },
                    order,
                ),
                symbol,
            ));
        }
        if is_open && found.len() >= MOST_IN_WORKSPACE {
            break;
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    found
        .into_iter()
        .at_most(MOST_IN_WORKSPACE, "matching symbols")
        .map(|(_, symbol)| symbol)
        .collect()
}

impl Symbol {
    pub(super) fn new(names: &Names<'_>, term: Term, place: FileSpan) -> Option<Self> {
        let iri = names.terms().as_iri(term)?;
        let kind = names.meaning.kind(term).unwrap_or(Kind::Individual);
        let label = names.meaning.telling_label(term);
        let (name, detail) = match (names.meaning.opaque_label(term), label) {
            (Some(label), _) => (
                format!("{} ({label})", names.name(term)),
                kind.title().into(),
            ),
            (None, Some(label)) => (names.name(term), format!("{label} · {}", kind.title())),
            (None, None) => (names.name(term), kind.title().into()),
        };
        let extent = extent(names.snapshot().document_of(place.file)?, place.span);
        Some(Self {
            name,
            detail,
            kind,
            iri: iri.into(),
            place,
            extent,
        })
    }
}

/// What a document says of its subjects, read from its statements so that it needs no analysis.
#[derive(Default)]
struct Outline {
    /// Whether each is given a type, and where it is, or else is first described.
    subjects: FxHashMap<Term, (bool, Span)>,
    /// The triples that tell their kinds and labels.
    triples: Vec<Triple>,
}

impl Outline {
    fn of(snapshot: &Snapshot, document: &Document, is_wanted: impl Fn(Term) -> bool) -> Self {
        let telling = [
            rdf::TYPE,
            rdfs::SUB_CLASS_OF,
            rdfs::SUB_PROPERTY_OF,
            rdfs::DOMAIN,
            rdfs::RANGE,
            owl::EQUIVALENT_CLASS,
        ];
        let telling = [Names::new(snapshot).meaning.label_properties(), &telling].concat();
        let mut outline = Self::default();
        for statement in document.statements() {
            let subject = statement.subject;
            let is_type = statement.predicate.term == rdf::TYPE;
            if statement.is_quoted
                || !subject.term.is_iri()
                || !is_written(&subject)
                || !is_wanted(subject.term)
            {
                continue;
            }
            if outline.subjects.len() == MOST_IN_DOCUMENT {
                tracing::info!("the outline ends after {MOST_IN_DOCUMENT} subjects");
                break;
            }
            let known = outline
                .subjects
                .entry(subject.term)
                .or_insert((is_type, subject.span));
            if is_type && !known.0 {
                *known = (true, subject.span);
            }
            outline.triples.extend(
                telling
                    .contains(&statement.predicate.term)
                    .then(|| statement.triple()),
            );
        }
        outline
    }
}

/// From the start of the name's line to the end of its statement, without the comments before it.
fn extent(document: &Document, name: Span) -> Span {
    let unit = document.unit_at(name.start);
    let start = document
        .line_span(document.line_of(name.start))
        .start
        .max(unit.start);
    let tail = Span::new(
        unit.end.saturating_sub(8).max(name.end),
        unit.end.max(name.end),
    );
    let space = document
        .slice(tail)
        .bytes()
        .rev()
        .take_while(u8::is_ascii_whitespace)
        .count() as u32;
    Span::new(start, unit.end - space.min(unit.end)).cover(name)
}
