//! The fixes of `undefined-prefix`, which need to know more than the file.

use std::collections::BTreeMap;

use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};
use rdf_lsp_syntax::DeclarationKind;
use rdf_lsp_workspace::{Snapshot, vocabulary};

/// A file with more undefined prefixes than this is not looked up in the project for each.
const MOST_FIXED: usize = 100;

pub(super) fn add_fixes(snapshot: &Snapshot, findings: &mut [Finding]) {
    let document = snapshot.document();
    let undefined = findings.iter_mut().filter(|it| it.code == Code::UndefinedPrefix && it.fixes.is_empty());
    for finding in undefined.take(MOST_FIXED) {
        let written = document.slice(finding.span);
        let name = written.split(':').next().unwrap_or_default();
        let namespaces = namespaces_for(snapshot, name);
        let respelling = respelling(snapshot, name, finding);
        let is_evident = namespaces.len() == 1 && respelling.is_none() && !name.is_empty();
        for namespace in namespaces {
            let title = format!("Declare `{name}:` as <{namespace}>");
            let edit = document.declare_prefix(name, &namespace, finding.span.start);
            finding.fixes.extend(edit.map(|edit| Fix { safe: is_evident, ..Fix::suggested(title, [edit]) }));
        }
        finding.fixes.extend(respelling);
    }
}

/// What the configuration says, or else the file itself and the project, or else custom.
fn namespaces_for(snapshot: &Snapshot, name: &str) -> Vec<String> {
    if let Some(namespace) = snapshot.config().prefixes.get(name) {
        return vec![namespace.clone()];
    }
    if let Some(namespace) = snapshot.document().last_environment().prefix(name) {
        return vec![namespace.into()];
    }
    let mut uses = BTreeMap::<&str, usize>::new();
    for namespace in snapshot.documents().filter_map(|document| document.last_environment().prefix(name)) {
        *uses.entry(namespace).or_default() += 1;
    }
    uses.extend(vocabulary::namespace_of(name).filter(|it| !uses.contains_key(it)).map(|namespace| (namespace, 0)));
    let mut namespaces: Vec<_> = uses.into_iter().collect();
    namespaces.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    namespaces.into_iter().take(3).map(|(namespace, _)| namespace.into()).collect()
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
    let rest = document.slice(Span::new(finding.span.start, finding.span.start.saturating_add(200)));
    let local =
        rest.split(':').nth(1).and_then(|it| it.split(|it: char| !it.is_alphanumeric()).next()).unwrap_or_default();
    let is_known = |prefix: &str| {
        let iri = format!("{}{local}", environment.prefix(prefix).unwrap_or_default());
        vocabulary::entry(&iri).is_some()
            || snapshot.terms().find_iri(&iri).is_some_and(|it| document.mentions_of(it).next().is_some())
    };
    let meant = declared.filter(is_slip).min_by_key(|&prefix| (!is_known(prefix), prefix))?;
    document.declaration_of(DeclarationKind::Prefix, meant, finding.span.start)?;
    let span = Span::new(finding.span.start, finding.span.start + name.len() as u32);
    Some(Fix::suggested(format!("Change to `{meant}:`"), [TextEdit::replace(span, meant)]))
}
