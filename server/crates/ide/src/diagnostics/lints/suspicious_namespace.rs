use rdf_lsp_analysis::namespace_of;
use rdf_lsp_model::{Code, Finding, Fix, Severity, Term, TextEdit};
use rdf_lsp_syntax::{Declaration, DeclarationKind};
use rdf_lsp_vocabulary::{self as vocabulary, Vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Entry, Lint, Memory, Reads};

const CODE: Code = Code::new("suspicious-namespace", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A namespace is nearly that of a standard vocabulary, or runs into its names because it lacks a final `#` \
               or `/`. IRIs are compared letter by letter, so every name in it is then a stranger to other tools.",
        example: Some((
            "@prefix skos: <https://www.w3.org/2004/02/skos/core#> .\n:ann skos:prefLabel \"Ann\" .",
            "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n:ann skos:prefLabel \"Ann\" .",
        )),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

/// Each costs a search of the file, and generated files may declare thousands.
const MOST_SEARCHED: usize = 32;

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let document = context.document;
    let is_namespace =
        |it: &Declaration| matches!(it.kind, DeclarationKind::Prefix | DeclarationKind::Entity);
    let mut declared = FxHashSet::default();
    let declarations = document
        .declarations()
        .filter(is_namespace)
        .filter(|it| declared.insert(it.value.clone()));
    let suspects: Vec<_> = declarations
        .filter_map(|it| Some((suspicion(&it)?, it)))
        .collect();
    if suspects.len() > MOST_SEARCHED {
        let count = suspects.len();
        tracing::info!(
            "of {count} suspicious namespaces, only the first {MOST_SEARCHED} are checked"
        );
    }
    let is_used = |it: &Declaration| {
        document.used_names(it.kind).contains(&*it.name) && starts_a_name(context, it)
    };
    let used = suspects
        .into_iter()
        .take(MOST_SEARCHED)
        .filter(|(_, declaration)| is_used(declaration));
    let mut findings: Vec<Finding> = used
        .map(|(meant, declaration)| report(context, &declaration, meant))
        .collect();
    findings.extend(in_full_iris(context, &declared));
    findings
}

/// `Some(None)` if the namespace only lacks an ending.
fn suspicion(declaration: &Declaration) -> Option<Option<&'static str>> {
    let namespace = &*declaration.value;
    if !namespace.starts_with("http") || vocabulary::prefix_of(namespace).is_some() {
        return None;
    }
    let customary = vocabulary::namespace_of(&declaration.name).filter(|known| {
        let is_mistyped = vocabulary::for_namespace(known).is_some_and(Vocabulary::is_core);
        known.strip_suffix(['#', '/']) == Some(namespace)
            || is_mistyped && strsim::levenshtein(known, namespace) <= 3
    });
    let lacks_ending =
        declaration.kind == DeclarationKind::Prefix && namespace.ends_with(char::is_alphanumeric);
    let meant = lookalike(namespace)
        .map(|vocabulary| vocabulary.namespace)
        .or(customary);
    (meant.is_some() || lacks_ending).then_some(meant)
}

/// The built-in vocabulary whose namespace differs only in scheme, `www.`, case or ending.
fn lookalike(namespace: &str) -> Option<&'static Vocabulary> {
    fn essence(iri: &str) -> &str {
        let rest = iri.split_once("://").map_or(iri, |(_, rest)| rest);
        rest.strip_prefix("www.")
            .unwrap_or(rest)
            .trim_end_matches(['#', '/'])
    }
    let alike = vocabulary::all()
        .iter()
        .filter(|it| essence(it.namespace).eq_ignore_ascii_case(essence(namespace)));
    let scheme = namespace.split(':').next();
    alike
        .min_by_key(|it| it.namespace.split(':').next() != scheme)
        .filter(|it| it.namespace != namespace)
}

/// `<http://e.test/onto>` is a sound namespace for `onto:` alone, for `&onto;#name`, and for numbers.
fn starts_a_name(context: &Context<'_>, declaration: &Declaration) -> bool {
    let start = declaration.kind.reference(&declaration.name);
    context.document.mentions().any(|mention| {
        let local = context
            .terms
            .as_iri(mention.term)
            .and_then(|iri| iri.strip_prefix(&declaration.value));
        local.is_some_and(|local| local.starts_with(char::is_alphabetic)) && {
            let written = context.document.slice(mention.span);
            let is_unprefixed =
                mention.spelling.takes_default_namespace() && !written.contains(':');
            written.starts_with(&start) || declaration.name.is_empty() && is_unprefixed
        }
    })
}

fn report(context: &Context<'_>, declaration: &Declaration, meant: Option<&str>) -> Finding {
    let written = &declaration.value;
    let span = declaration.value_span;
    let change = |text: String| {
        Fix::suggested(
            format!("Change to <{text}>"),
            [TextEdit::replace(span, text)],
        )
    };
    match meant {
        Some(meant) => {
            Finding::new(CODE, span, message(written, meant)).with_fix(change(meant.into()))
        }
        None => {
            let message = format!(
                "`{written}` does not end in `#` or `/`, so names run into it, as in `{written}Name`"
            );
            let as_written = context.document.slice(span);
            let fixes = ['#', '/'].map(|ending| change(format!("{as_written}{ending}")));
            let possible = fixes.into_iter().skip(usize::from(written.contains('#')));
            possible.fold(Finding::new(CODE, span, message), Finding::with_fix)
        }
    }
}

fn message(written: &str, meant: &str) -> String {
    let title = vocabulary::for_namespace(meant).map_or("the usual namespace".into(), |it| {
        format!("the namespace of {}", it.title)
    });
    match meant.strip_prefix(written) {
        Some(ending) => format!("the final `{ending}` is missing: {title} is `{meant}`"),
        None if written.replacen("https:", "http:", 1) == meant => {
            format!("{title} has `http`, not `https`: it is `{meant}`")
        }
        None => format!("{title} is `{meant}`, not `{written}`"),
    }
}

/// One finding for each wrong namespace that no declaration has, with a fix for all its uses.
fn in_full_iris(context: &Context<'_>, declared: &FxHashSet<String>) -> Vec<Finding> {
    let mut by_namespace = FxHashMap::<&str, FxHashSet<Term>>::default();
    for term in context.scope.own().borrowed() {
        by_namespace
            .entry(namespace_of(context.terms.as_iri(term).unwrap_or_default()))
            .or_default()
            .insert(term);
    }
    let report = |(namespace, terms): (&str, FxHashSet<Term>)| {
        let meant = lookalike(namespace)
            .filter(|_| !declared.contains(namespace))?
            .namespace;
        let mentions = context.mentions_of(&terms);
        let edits = mentions.iter().filter_map(|mention| {
            let written = context.document.slice(mention.span);
            written
                .contains(namespace)
                .then(|| TextEdit::replace(mention.span, written.replacen(namespace, meant, 1)))
        });
        let fix = Fix::suggested(format!("Change to <{meant}> everywhere"), edits);
        let first = fix.edits.first()?.span;
        Some(Finding::new(CODE, first, message(namespace, meant)).with_fix(fix))
    };
    by_namespace.into_iter().filter_map(report).collect()
}
