//! Inlay hints: the label of an opaque name, and a subject's inferred type.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Span, Term};
use rdf_lsp_syntax::{Mention, Role, Spelling};
use rustc_hash::FxHashMap;

use crate::cuts::AtMost;
use crate::focus::is_written;
use crate::markdown::shorten;
use crate::meaning::Meaning;
use crate::{Kind, Names};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct InlayHint {
    pub offset: u32,
    pub is_type: bool,
    pub text: String,
}

/// Some editors ask for the whole file, however large.
const MOST_MENTIONS: usize = 100_000;
const MOST_TYPES: usize = 2;
const LONGEST_HINT: usize = 50;

pub fn inlay_hints(snapshot: &Snapshot, span: Span) -> Vec<InlayHint> {
    let document = snapshot.document();
    let names = Names::of(Meaning::at(snapshot, span.start));
    let mut labels: FxHashMap<Term, Option<String>> = FxHashMap::default();
    let mut types: FxHashMap<Term, Option<String>> = FxHashMap::default();
    let mut hints = Vec::new();
    let mut last_subject = None;
    let is_name = |it: &Mention| {
        is_written(it) && !it.spelling.is_repetition() && it.spelling != Spelling::Keyword
    };
    for mention in document
        .mentions_in(span)
        .at_most(MOST_MENTIONS, "names in a request for hints")
        .filter(is_name)
        .filter(|it| it.term.is_resource())
    {
        let term = mention.term;
        let mut add = |is_type, text: &Option<String>| {
            let hint = |text| InlayHint {
                offset: document.end_of(mention),
                is_type,
                text,
            };
            hints.extend(
                text.as_deref()
                    .map(|text| hint(shorten(text, LONGEST_HINT))),
            );
        };
        add(
            false,
            labels
                .entry(term)
                .or_insert_with(|| names.meaning.opaque_label(term)),
        );
        // A subject that is repeated line after line gets its type once.
        if mention.is(Role::Subject) && last_subject.replace(term) != Some(term) {
            add(
                true,
                types
                    .entry(term)
                    .or_insert_with(|| inferred_type(&names, term)),
            );
        }
    }
    hints.sort();
    hints.dedup();
    hints
}

fn inferred_type(names: &Names<'_>, subject: Term) -> Option<String> {
    if !matches!(names.meaning.kind(subject), None | Some(Kind::Individual)) {
        return None;
    }
    let types = names.meaning.inferred_types(subject);
    let mut words: Vec<String> = types
        .iter()
        .take(MOST_TYPES)
        .map(|&class| names.term(class))
        .collect();
    words.extend((types.len() > MOST_TYPES).then(|| "…".into()));
    (!types.is_empty()).then(|| format!("a {}", words.join(", ")))
}
