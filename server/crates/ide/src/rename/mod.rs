//! Rename. Each changed file is read again before the edits are given out, and must say what it said with the new name.

mod declared;
mod ownership;
mod term;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{FileId, Span, Term, TermData, TextEdit};
use rdf_lsp_syntax::{Document, Mention, Spelling};

use crate::Names;
use crate::focus::{Focus, occurrences};

/// The part of a name that a rename replaces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renamable {
    pub span: Span,
    pub placeholder: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdits {
    pub file: FileId,
    pub edits: Vec<TextEdit>,
}

/// Why a rename is refused, in words for the author.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RenameError(String);

pub fn prepare_rename(snapshot: &Snapshot, offset: u32) -> Result<Renamable, RenameError> {
    let document = snapshot.document();
    match focus(snapshot, offset)? {
        Focus::Name(name) => {
            declared::check(document, &name)?;
            Ok(Renamable {
                span: name.span,
                placeholder: name.name,
            })
        }
        Focus::Term(mention) => {
            let placeholder = match snapshot.terms().get(mention.term) {
                TermData::Iri(iri) => {
                    ownership::check(snapshot, mention.term)?;
                    term::parts(document, &mention, iri)?.1
                }
                _ => label(document, &mention)?,
            };
            let span = tail(document, &mention, placeholder).unwrap_or(mention.span);
            Ok(Renamable {
                span,
                placeholder: placeholder.into(),
            })
        }
    }
}

/// For a term, `new_name` is a local name, a prefixed name or an IRI in angle brackets.
pub fn rename(
    snapshot: &Snapshot,
    offset: u32,
    new_name: &str,
) -> Result<Vec<FileEdits>, RenameError> {
    let document = snapshot.document();
    let new_name = new_name.trim();
    let edits = match focus(snapshot, offset)? {
        Focus::Term(mention) if mention.term.is_iri() => {
            return term::rename(snapshot, &mention, new_name);
        }
        Focus::Term(mention) => relabel(document, &mention, new_name)?,
        Focus::Name(name) => declared::rename(document, &name, new_name)?,
    };
    verify(snapshot, document, &edits, |term| term)?;
    Ok(vec![FileEdits {
        file: document.file(),
        edits,
    }])
}

/// The IRI that a rename at `offset` changes in every file. Any other name belongs to its own file.
pub fn renamed_iri(snapshot: &Snapshot, offset: u32) -> Option<&str> {
    match Focus::at(snapshot.document(), offset)? {
        Focus::Term(mention) => snapshot.terms().as_iri(mention.term),
        Focus::Name(_) => None,
    }
}

fn focus(snapshot: &Snapshot, offset: u32) -> Result<Focus, RenameError> {
    if snapshot.is_read_only() {
        return Err(RenameError(
            "this document is read-only; rename in the file itself".into(),
        ));
    }
    if snapshot.is_download(snapshot.file()) {
        return Err(RenameError(
            "this file is in the cache, outside the workspace, and is not to be changed".into(),
        ));
    }
    Focus::at(snapshot.document(), offset).ok_or_else(nothing_here)
}

fn nothing_here() -> RenameError {
    RenameError("there is no term, prefix or blank node label here".into())
}

/// A blank node's label or a variable's name.
fn label<'a>(document: &'a Document, mention: &Mention) -> Result<&'a str, RenameError> {
    match document.terms().get(mention.term) {
        TermData::Blank(blank) if !blank.label.is_empty() => Ok(blank.label),
        TermData::Variable(name) if mention.spelling == Spelling::Variable => Ok(name),
        _ => Err(nothing_here()),
    }
}

fn relabel(
    document: &Document,
    mention: &Mention,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let terms = document.terms();
    let old = label(document, mention)?;
    let new = new_name
        .strip_prefix("_:")
        .or(new_name.strip_prefix('?'))
        .unwrap_or(new_name);
    let is_legal = is_plain_name(new)
        || mention.spelling == Spelling::BlankLabel && is_plain_name(&format!("_{new}"));
    if !is_legal || new.is_empty() || new.starts_with(['-', '.']) {
        return Err(illegal(new_name));
    }
    let other = match terms.get(mention.term) {
        TermData::Blank(blank) => terms.blank(rdf_lsp_model::Blank {
            label: new,
            ..blank
        }),
        _ => terms.variable(new),
    };
    if new != old && !occurrences(document, other, mention.span.start).is_empty() {
        return Err(RenameError(format!(
            "`{new_name}` is in use already; renaming would merge the two"
        )));
    }
    let edit = |it: Mention| match tail(document, &it, old) {
        Some(span) => TextEdit::replace(span, new),
        None if it.spelling == Spelling::BlankLabel => {
            TextEdit::replace(it.span, it.spelling.enclose(new))
        }
        None => TextEdit::replace(it.span, new),
    };
    Ok(occurrences(document, mention.term, mention.span.start)
        .into_iter()
        .map(edit)
        .collect())
}

/// The span of `local`, if the mention's text ends with just that.
fn tail(document: &Document, mention: &Mention, local: &str) -> Option<Span> {
    let end = mention.span.end - mention.spelling.delimiters().1.len() as u32;
    let span = Span::new(end.checked_sub(local.len() as u32)?, end);
    (mention.span.contains(span) && document.slice(span) == local).then_some(span)
}

/// Whether every syntax can write `name` as it stands, as a prefix, a label or a local name.
fn is_plain_name(name: &str) -> bool {
    let is_inner = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-' | '.');
    name.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && name.chars().all(is_inner)
        && !name.ends_with('.')
}

fn illegal(name: &str) -> RenameError {
    RenameError(format!("`{name}` is not a legal name here"))
}

/// Refuses `edits` unless the new text has the old one's IRIs, as `renamed` maps them, and no new error.
fn verify(
    snapshot: &Snapshot,
    document: &Document,
    edits: &[TextEdit],
    renamed: impl Fn(Term) -> Term,
) -> Result<(), RenameError> {
    let mut before = document.clone();
    before.settle();
    let text = TextEdit::apply_all(&document.rope().to_string(), edits);
    let after = Document::new(document.terms().clone(), document.options().clone(), &text);
    let errors = |document: &Document| {
        document
            .findings()
            .iter()
            .filter(|finding| finding.is_error())
            .count()
    };
    let iris = |document: &Document| {
        let terms = document.terms();
        let iri = |term| {
            terms
                .as_literal(term)
                .map(|it| it.datatype)
                .or(term.is_iri().then_some(term))
        };
        document
            .mentions()
            .filter_map(|mention| iri(mention.term))
            .collect::<Vec<_>>()
    };
    if errors(&after) <= errors(&before) && iris(&before).into_iter().map(renamed).eq(iris(&after))
    {
        return Ok(());
    }
    let file = Names::new(snapshot).file(document.file());
    Err(RenameError(format!(
        "the new name cannot be written in {file} without changing what it says"
    )))
}
