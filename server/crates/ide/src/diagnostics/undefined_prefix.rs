//! The fixes of `undefined-prefix`, which need to know more than the file.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};
use rdf_lsp_syntax::{DeclarationKind, Document};
use rdf_lsp_vocabulary as vocabulary;

/// A file with more undefined prefixes than this is not looked up in the project for each.
const MOST_FIXED: usize = 100;
/// The likeliest namespaces of a prefix, which keeps the menu of fixes short.
const MOST_OFFERED: usize = 3;
/// How far past its first use a prefix's names are gathered. This runs at every key.
const SEARCHED_BYTES: u32 = 64 << 10;

/// The namespaces that a prefix may stand for, the likeliest first.
struct Meanings {
    namespaces: Vec<String>,
    /// Whether the first is the only one that the author can have meant.
    is_evident: bool,
}

pub(super) fn add_fixes(snapshot: &Snapshot, findings: &mut [Finding]) {
    let document = snapshot.document();
    let mut undefined = findings
        .iter_mut()
        .filter(|it| it.code == Code::UndefinedPrefix && it.fixes.is_empty());
    for finding in undefined.by_ref().take(MOST_FIXED) {
        let written = document.slice(finding.span);
        let name = written.split(':').next().unwrap_or_default();
        let meanings = meanings(snapshot, name, finding.span.start);
        let respelling = respelling(snapshot, name, finding);
        let is_evident = meanings.is_evident && respelling.is_none() && !name.is_empty();
        for (index, namespace) in meanings.namespaces.iter().take(MOST_OFFERED).enumerate() {
            if let Some(edit) = document.declare_prefix(name, namespace, finding.span.start) {
                let fix = Fix::suggested(format!("Declare `{name}:` as <{namespace}>"), [edit]);
                finding.fixes.push(Fix {
                    safe: is_evident && index == 0,
                    ..fix
                });
            }
        }
        finding.fixes.extend(respelling);
    }
    let left_out = undefined.count();
    if left_out > 0 {
        tracing::info!("{left_out} undefined prefixes after the first {MOST_FIXED} get no fix");
    }
}

/// What the configuration says, or else the file itself, or else the project and custom.
fn meanings(snapshot: &Snapshot, name: &str, first_use: u32) -> Meanings {
    let document = snapshot.document();
    if let Some(namespace) = snapshot.config().prefixes.get(name) {
        return Meanings {
            namespaces: vec![namespace.clone()],
            is_evident: true,
        };
    }
    if let Some(namespace) = document.last_environment().prefix(name) {
        let mut declarations = document
            .declarations()
            .filter(|it| it.kind == DeclarationKind::Prefix);
        let is_evident = declarations.all(|it| it.name != name || it.value == namespace);
        return Meanings {
            namespaces: vec![namespace.into()],
            is_evident,
        };
    }
    let mut declarers = BTreeMap::<&str, usize>::new();
    for namespace in snapshot
        .documents()
        .filter_map(|document| document.last_environment().prefix(name))
    {
        *declarers.entry(namespace).or_default() += 1;
    }
    let mut namespaces: Vec<&str> = vocabulary::namespaces_of(name).collect();
    namespaces.retain(|namespace| !declarers.contains_key(namespace));
    namespaces.extend(declarers.keys());
    if namespaces.len() <= 1 {
        let is_evident = !declarers.is_empty() || !vocabulary::is_everyday_word(name);
        return Meanings {
            namespaces: namespaces.into_iter().map(String::from).collect(),
            is_evident,
        };
    }

    let locals = local_names(document, name, first_use);
    let rank = |namespace: &str| {
        let has_terms = locals
            .iter()
            .all(|local| is_known(snapshot, &format!("{namespace}{local}")));
        let fit = match vocabulary::for_namespace(namespace) {
            _ if has_terms && !locals.is_empty() => Fit::HasTheTerms,
            None => Fit::Unknown,
            Some(_) => Fit::LacksATerm,
        };
        (fit, Reverse(declarers.get(namespace).copied().unwrap_or(0)))
    };
    let mut ranked: Vec<_> = namespaces
        .into_iter()
        .map(|namespace| (rank(namespace), namespace))
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut fitting: Vec<&str> = ranked
        .iter()
        .filter(|((fit, _), _)| *fit == Fit::HasTheTerms)
        .map(|it| it.1)
        .collect();
    // Of `http://schema.org/` and `https://schema.org/`, a project means the one that it uses.
    if fitting.len() > 1 {
        fitting.retain(|namespace| declarers.contains_key(namespace));
    }
    let namespaces = ranked
        .into_iter()
        .map(|(_, namespace)| namespace.into())
        .collect();
    Meanings {
        namespaces,
        is_evident: fitting.len() == 1,
    }
}

/// How a namespace suits the names that are used with the prefix, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    HasTheTerms,
    Unknown,
    LacksATerm,
}

/// What follows `prefix:` in the text. No term is made of such a name while its prefix is undefined.
fn local_names(document: &Document, prefix: &str, first_use: u32) -> BTreeSet<String> {
    let is_in_name = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '-');
    let text = document.slice(Span::new(
        first_use,
        first_use.saturating_add(SEARCHED_BYTES),
    ));
    let mut locals = BTreeSet::new();
    for (start, written) in text.match_indices(&format!("{prefix}:")) {
        let rest = &text[start + written.len()..];
        let local = rest
            .split(|letter| !is_in_name(letter))
            .next()
            .unwrap_or_default();
        if !local.is_empty() && !text[..start].ends_with(is_in_name) {
            locals.insert(local.to_owned());
        }
    }
    locals
}

/// Whether a built-in vocabulary has the term or, if none has its namespace, some file names it.
fn is_known(snapshot: &Snapshot, iri: &str) -> bool {
    if let Some((vocabulary, local)) = vocabulary::for_iri(iri) {
        return vocabulary.has(local);
    }
    let Some(term) = snapshot.terms().find_iri(iri) else {
        return false;
    };
    snapshot
        .documents()
        .any(|document| document.mentions_of(term).next().is_some())
}

/// A declared prefix that differs by a slip.
fn respelling(snapshot: &Snapshot, name: &str, finding: &Finding) -> Option<Fix> {
    let document = snapshot.document();
    let is_slip = |declared: &&str| {
        let is_near = name.len() > 2 && strsim::damerau_levenshtein(name, declared) == 1;
        declared.eq_ignore_ascii_case(name) || is_near && vocabulary::namespace_of(name).is_none()
    };
    let environment = document.environment_at(finding.span.start);
    let declared = environment.prefixes().map(|(declared, _)| declared);
    // `rdsf:label` is as near to `rdf:` as to `rdfs:`, which has such a term.
    let rest = document.slice(Span::new(
        finding.span.start,
        finding.span.start.saturating_add(200),
    ));
    let local = rest
        .split(':')
        .nth(1)
        .and_then(|it| it.split(|it: char| !it.is_alphanumeric()).next())
        .unwrap_or_default();
    let is_known = |prefix: &str| {
        let iri = format!("{}{local}", environment.prefix(prefix).unwrap_or_default());
        vocabulary::entry(&iri).is_some()
            || snapshot
                .terms()
                .find_iri(&iri)
                .is_some_and(|it| document.mentions_of(it).next().is_some())
    };
    let meant = declared
        .filter(is_slip)
        .min_by_key(|&prefix| (!is_known(prefix), prefix))?;
    document.declaration_of(DeclarationKind::Prefix, meant, finding.span.start)?;
    let span = Span::new(finding.span.start, finding.span.start + name.len() as u32);
    Some(Fix::suggested(
        format!("Change to `{meant}:`"),
        [TextEdit::replace(span, meant)],
    ))
}
