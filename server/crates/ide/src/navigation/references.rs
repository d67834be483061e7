use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{FileSpan, Span};
use rdf_lsp_syntax::{Document, Mention, Spelling};

use super::definition::is_definition;
use super::everywhere;
use crate::focus::{Focus, is_written, occurrences};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    pub is_definition: bool,
}

/// Editors ask for highlights whenever the cursor rests, and show only those on the screen.
const HIGHLIGHT_REACH_BYTES: u32 = 256 << 10;
/// The same for a prefix, whose uses are found by reading the text again.
const PREFIX_REACH_BYTES: u32 = 32 << 10;

/// Every use of the name at `offset`: of an IRI in all the workspace, of anything else in its file.
pub fn references(snapshot: &Snapshot, offset: u32, include_declaration: bool) -> Vec<FileSpan> {
    let document = snapshot.document();
    let placed = |document: &Document, found: Vec<Highlight>| {
        let file = document.file();
        let wanted = found
            .into_iter()
            .filter(move |it| include_declaration || !it.is_definition);
        wanted.map(move |it| FileSpan {
            file,
            span: it.span,
        })
    };
    match Focus::at(document, offset) {
        Some(Focus::Term(Mention { term, .. })) => {
            let documents = everywhere(snapshot).take(if term.is_iri() { usize::MAX } else { 1 });
            let in_one = |document| {
                let mut mentions = occurrences(document, term, offset);
                mentions.retain(|mention| !mention.spelling.is_repetition());
                placed(document, marked(document, &mentions))
            };
            documents.flat_map(in_one).collect()
        }
        Some(Focus::Name(name)) => {
            placed(document, of_name(document, &name, document.whole())).collect()
        }
        None => Vec::new(),
    }
}

/// The uses of the name at `offset` in the text around it.
pub fn highlights(snapshot: &Snapshot, offset: u32) -> Vec<Highlight> {
    let document = snapshot.document();
    let around = |reach: u32| Span::new(offset.saturating_sub(reach), offset.saturating_add(reach));
    match Focus::at(document, offset) {
        Some(Focus::Term(Mention {
            spelling: Spelling::Literal,
            ..
        }))
        | None => Vec::new(),
        Some(Focus::Term(Mention { term, spelling, .. })) => {
            let span = if spelling == Spelling::Variable {
                document.unit_at(offset)
            } else {
                around(HIGHLIGHT_REACH_BYTES)
            };
            let mut mentions: Vec<_> = document
                .mentions_in(span)
                .filter(|it| it.term == term && is_written(it))
                .collect();
            mentions.sort_by_key(|mention| mention.span);
            mentions.dedup_by_key(|mention| mention.span);
            marked(document, &mentions)
        }
        Some(Focus::Name(name)) => of_name(document, &name, around(PREFIX_REACH_BYTES)),
    }
}

fn marked(document: &Document, mentions: &[Mention]) -> Vec<Highlight> {
    let subject = mentions
        .iter()
        .find(|mention| mention.is(rdf_lsp_syntax::Role::Subject));
    let defines = subject.map(|mention| is_definition(document, mention.term));
    let mark = |it: &Mention| Highlight {
        span: it.span,
        is_definition: defines.as_ref().is_some_and(|is| is(it.span)),
    };
    mentions.iter().map(mark).collect()
}

fn of_name(document: &Document, name: &crate::focus::DeclaredName, within: Span) -> Vec<Highlight> {
    let declared = document
        .declaration_of(name.kind, &name.name, name.span.end)
        .map(|it| it.name_span);
    let mark = |span: Span| Highlight {
        span,
        is_definition: declared.is_some_and(|it| it.contains(span)),
    };
    name.occurrences(document, within)
        .into_iter()
        .map(mark)
        .collect()
}
