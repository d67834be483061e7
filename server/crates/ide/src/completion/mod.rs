//! Completion. The syntax says what the cursor's place expects; the scope says what fits there best.
//!
//! The caps in these modules keep a key fast. They hide nothing for good: the list is sent as incomplete, so the next
//! letter asks again.

mod candidates;
mod fit;
mod languages;
mod locals;
pub(crate) mod matching;
mod not_imported;
mod prefixes;
mod query;
mod terms;
mod values;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::{Cursor, Proposal, Slot};
use rdf_lsp_vocabulary as vocabulary;

use crate::meaning::Meaning;
use crate::{Kind, Names};

/// The best first. More typing can bring items that are not here, so an editor must ask again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions {
    /// What each item's text replaces.
    pub span: Span,
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    /// In Markdown.
    pub documentation: Option<String>,
    pub text: String,
    pub is_snippet: bool,
    /// It starts with what was typed, so that an editor's own filter keeps an item that matched by its label.
    pub filter_text: String,
    /// The declarations and the import that the text needs.
    pub extra_edits: Vec<TextEdit>,
    pub is_deprecated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Term(Kind),
    Prefix,
    Keyword,
    Snippet,
    Value,
}

/// One request.
struct Place<'a> {
    names: Names<'a>,
    cursor: Cursor,
    offset: u32,
    /// The word up to the cursor.
    typed: String,
}

/// No name is this long; what is typed then is a stray bracket before other text.
const LONGEST_WORD: u32 = 2000;

pub fn complete(snapshot: &Snapshot, offset: u32) -> Option<Completions> {
    let document = snapshot.document();
    let cursor = document.cursor(offset)?;
    let word = Span::new(
        cursor.span.start,
        offset.clamp(cursor.span.start, cursor.span.end),
    );
    let typed = (word.len() <= LONGEST_WORD).then(|| document.slice(word).into_owned())?;
    let place = Place {
        names: Names::of(Meaning::at(snapshot, offset)),
        cursor,
        offset,
        typed,
    };
    if let Some(completions) = locals::locals(&place) {
        return Some(completions);
    }
    let proposals = proposals(&place);
    let mut items = match &place.cursor.slot {
        Slot::Syntax => proposals,
        Slot::LanguageTag => [languages::tags(&place), proposals].concat(),
        Slot::Entity => [prefixes::entities(&place), proposals].concat(),
        Slot::PrefixName { .. } => [proposals, prefixes::declarations(&place)].concat(),
        Slot::Namespace { prefix } => prefixes::namespaces(&place, prefix),
        _ => {
            let (fitting, others) = terms::terms(&place);
            let (near, far) = prefixes::prefixes(&place);
            let (words, snippets) = proposals.into_iter().partition(|item| !item.is_snippet);
            // A keyword or prefix is a few letters that lead on, so it comes first once it is begun.
            let groups: [Vec<Completion>; 6] = match place.typed.is_empty() {
                true => [fitting, words, near, snippets, others, far],
                false => [words, near, fitting, snippets, others, far],
            };
            groups.into_iter().flatten().collect()
        }
    };
    for item in &mut items {
        let starts_alike = [&item.label, &item.text]
            .into_iter()
            .find(|text| text.starts_with(&place.typed));
        item.filter_text =
            match starts_alike.filter(|text| !item.is_snippet || **text == item.label) {
                Some(text) => text.clone(),
                None => format!("{} {}", place.typed, item.label),
            };
    }
    Some(Completions {
        span: place.cursor.span,
        items,
    })
}

impl Completion {
    fn new(kind: CompletionKind, text: impl Into<String>, detail: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            label: text.clone(),
            kind,
            detail: detail.into(),
            documentation: None,
            text,
            is_snippet: false,
            filter_text: String::new(),
            extra_edits: Vec::new(),
            is_deprecated: false,
        }
    }
}

impl Place<'_> {
    /// The namespace of a prefix that holds at the cursor.
    fn declared(&self, prefix: &str) -> Option<String> {
        let document = self.names.snapshot().document();
        let in_statement = || {
            document
                .syntax()
                .filter(|syntax| syntax.notation().declares_in_statements)?;
            document
                .declaration_of(rdf_lsp_syntax::DeclarationKind::Prefix, prefix, self.offset)
                .map(|it| it.value)
        };
        in_statement().or_else(|| {
            document
                .environment_at(self.offset)
                .prefix(prefix)
                .map(String::from)
        })
    }

    /// The edit that declares a prefix, unless it would run into the word being completed.
    fn declare(&self, prefix: &str, namespace: &str) -> Option<TextEdit> {
        let edit =
            self.names
                .snapshot()
                .document()
                .declare_prefix(prefix, namespace, self.offset)?;
        let word = self.cursor.span;
        (edit.span.end <= word.start || edit.span.start >= word.end).then_some(edit)
    }
}

fn proposals(place: &Place<'_>) -> Vec<Completion> {
    let typed = place.typed.to_lowercase();
    let fits = |proposal: &&Proposal| {
        let label = proposal.label.to_lowercase();
        let is_begun =
            label.starts_with(&typed) || proposal.text.to_lowercase().starts_with(&typed);
        is_begun || typed.len() > 2 && label.contains(&typed)
    };
    let item = |proposal: &Proposal| {
        let missing = proposal
            .prefixes
            .iter()
            .filter(|prefix| place.declared(prefix).is_none());
        let kind = if proposal.is_snippet {
            CompletionKind::Snippet
        } else {
            CompletionKind::Keyword
        };
        Completion {
            label: proposal.label.clone(),
            is_snippet: proposal.is_snippet,
            extra_edits: joined(
                missing
                    .filter_map(|prefix| place.declare(prefix, vocabulary::namespace_of(prefix)?)),
            ),
            ..Completion::new(kind, &proposal.text, &proposal.detail)
        }
    };
    place
        .cursor
        .proposals
        .iter()
        .filter(fits)
        .map(item)
        .collect()
}

/// Insertions at one place as one edit, since editors differ in how they order them.
fn joined(edits: impl Iterator<Item = TextEdit>) -> Vec<TextEdit> {
    let mut all: Vec<TextEdit> = Vec::new();
    for edit in edits {
        match all.iter_mut().find(|earlier| earlier.span == edit.span) {
            Some(earlier) => earlier.text += &edit.text,
            None => all.push(edit),
        }
    }
    all
}
