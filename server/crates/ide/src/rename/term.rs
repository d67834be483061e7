//! Renaming an IRI in every file of the workspace, each mention in its own spelling.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{FileSpan, TextEdit, split_iri};
use rdf_lsp_syntax::{DeclarationKind, Document, Environment, Mention, Spelling};
use rdf_lsp_vocabulary as vocabulary;

use super::{FileEdits, RenameError, illegal, is_plain_name, ownership, tail, verify};
use crate::Names;
use crate::focus::occurrences;
use crate::navigation::everywhere;
use crate::prefixes::new_prefix;

pub(super) fn rename(
    snapshot: &Snapshot,
    mention: &Mention,
    new_name: &str,
) -> Result<Vec<FileEdits>, RenameError> {
    let terms = snapshot.terms();
    let names = Names::new(snapshot);
    let old = mention.term;
    ownership::check(snapshot, old)?;
    let old_iri = terms.as_iri(old).unwrap_or_default();
    let (namespace, local) = parts(snapshot.document(), mention, old_iri)?;
    let iri = new_iri(snapshot.document(), mention.span.start, namespace, new_name)?;
    let new = terms.iri(&iri);
    if new == old {
        return Ok(Vec::new());
    }
    let used = everywhere(snapshot).find_map(|it| {
        Some(FileSpan {
            file: it.file(),
            span: it.mentions_of(new).next()?.span,
        })
    });
    let is_slip =
        vocabulary::for_namespace(namespace).is_some() && names.meaning.built_in(old).is_none();
    let owner = || {
        names
            .meaning
            .built_in(new)
            .and(vocabulary::for_iri(&iri))
            .map(|found| found.0.title.to_owned())
    };
    if let Some(place) = used
        .map(|place| names.place(place))
        .or_else(owner)
        .filter(|_| !is_slip || owner().is_none())
    {
        return Err(RenameError(format!(
            "`{}` is in use already, in {place}; renaming would merge the two",
            names.name(new)
        )));
    }

    let renaming = Renaming {
        snapshot,
        iri: &iri,
        old_local: local,
        new_local: iri.strip_prefix(namespace),
    };
    let mut all = Vec::new();
    for document in everywhere(snapshot).filter(|document| snapshot.is_editable(document.file())) {
        let mut document = document.clone();
        document.settle();
        let edits = renaming.edits(&document, occurrences(&document, old, 0))?;
        if !edits.is_empty() {
            verify(snapshot, &document, &edits, |term| {
                if term == old { new } else { term }
            })?;
            all.push(FileEdits {
                file: document.file(),
                edits,
            });
        }
    }
    for (file, edits) in snapshot.edits_of_mappings(old_iri, &iri) {
        all.push(FileEdits { file, edits });
    }
    Ok(all)
}

/// The namespace and the local name, as this mention divides them.
pub(super) fn parts<'a>(
    document: &Document,
    mention: &Mention,
    iri: &'a str,
) -> Result<(&'a str, &'a str), RenameError> {
    let text = document.slice(mention.span);
    let is_prefixed = mention.spelling.takes_prefix();
    let written = text
        .split_once(':')
        .map(|pair| pair.1)
        .filter(|local| is_prefixed && iri.ends_with(local));
    let (namespace, local) = written.map_or_else(
        || split_iri(iri),
        |local| iri.split_at(iri.len() - local.len()),
    );
    match local {
        "" => Err(RenameError(format!(
            "<{iri}> is a namespace, and has no local name to change"
        ))),
        _ => Ok((namespace, local)),
    }
}

fn new_iri(
    document: &Document,
    offset: u32,
    namespace: &str,
    name: &str,
) -> Result<String, RenameError> {
    let is_local = |local: &str| {
        !local.is_empty() && !local.starts_with(['-', '.']) && is_plain_name(&format!("_{local}"))
    };
    let bracketed = name
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    let iri = match (bracketed, name.split_once(':')) {
        (Some(iri), _) => {
            let base = document
                .environment_at(offset)
                .base
                .as_ref()
                .filter(|_| !iri.contains(':'));
            base.and_then(|base| base.resolve(iri).ok())
                .map_or(iri.into(), |iri| iri.into_inner())
        }
        (None, Some((_, rest))) if rest.starts_with("//") => name.into(),
        (None, Some((prefix, local))) if is_local(local) => {
            let declared = document
                .declaration_of(DeclarationKind::Prefix, prefix, offset)
                .map(|it| it.value);
            declared.ok_or_else(|| RenameError(format!("prefix `{prefix}:` is not declared")))?
                + local
        }
        (None, None) if is_local(name) => [namespace, name].concat(),
        _ => return Err(illegal(name)),
    };
    oxiri::Iri::parse(iri)
        .map(oxiri::Iri::into_inner)
        .map_err(|_| illegal(name))
}

struct Renaming<'a> {
    snapshot: &'a Snapshot,
    iri: &'a str,
    old_local: &'a str,
    /// If the namespace stays.
    new_local: Option<&'a str>,
}

impl Renaming<'_> {
    fn edits(
        &self,
        document: &Document,
        mentions: Vec<Mention>,
    ) -> Result<Vec<TextEdit>, RenameError> {
        // The prefix that is added if a name can only be written with one.
        let mut added: Option<Environment> = None;
        let mut edits = Vec::new();
        for mention in mentions {
            let edit = self
                .in_place(document, &mention)
                .or_else(|| document.respell(mention, self.iri))
                .or_else(|| {
                    let syntax = document.syntax()?;
                    if added.is_none() {
                        let namespace = split_iri(self.iri).0;
                        let is_free =
                            |name: &str| document.declarations().all(|it| it.name != name);
                        let prefix = new_prefix(self.snapshot, namespace, is_free);
                        edits.push(document.declare_prefix(
                            &prefix,
                            namespace,
                            mention.span.start,
                        )?);
                        added
                            .insert(Environment::new(None))
                            .set_prefix(&prefix, namespace);
                    }
                    Some(TextEdit::replace(
                        mention.span,
                        syntax.spell(self.iri, mention.spelling, added.as_ref()?)?,
                    ))
                });
            edits.push(edit.ok_or_else(|| {
                let place = Names::new(self.snapshot).place(FileSpan {
                    file: document.file(),
                    span: mention.span,
                });
                RenameError(format!(
                    "<{}> cannot be written as the name at {place}",
                    self.iri
                ))
            })?);
        }
        edits.sort();
        Ok(edits)
    }

    /// Changes only the local name, and so keeps the prefix, entity or relative form that the author chose.
    fn in_place(&self, document: &Document, mention: &Mention) -> Option<TextEdit> {
        let is_plain = |local: &&str| {
            is_plain_name(local)
                || mention.spelling.allows_leading_digit() && is_plain_name(&format!("_{local}"))
        };
        let local = self
            .new_local
            .filter(is_plain)
            .filter(|_| mention.spelling != Spelling::Keyword)?;
        Some(TextEdit::replace(
            tail(document, mention, self.old_local)?,
            local,
        ))
    }
}
