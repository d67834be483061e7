use rdf_lsp_model::{Code, Finding, Fix, Severity, Span};
use rdf_lsp_syntax::{Declaration, DeclarationKind};
use rustc_hash::FxHashSet;

use super::{Context, Entry, Lint, Memory, Reads, Tag};
use crate::prefixes::prefixes_in_use;

const CODE: Code = Code::new("unused-prefix", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A prefix is declared and never used. In XML, using an entity of the same name and value counts. The fix \
               removes the declaration.",
        example: Some((
            "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n:ann a :Person .",
            "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n:ann a foaf:Person .",
        )),
        tag: Some(Tag::Unnecessary),
        ..Entry::new(CODE)
    }],
    reads: Reads::Text,
    run,
};

/// With more errors than this, too much of the file is unread to tell.
const MOST_ERRORS: usize = 100;

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let document = context.document;
    let used = prefixes_in_use(document);
    let (errors, left_out) = document.first_findings(MOST_ERRORS);
    if left_out > 0 && errors.iter().all(Finding::is_error) {
        tracing::info!("unused prefixes are not looked for among over {MOST_ERRORS} errors");
        return Vec::new();
    }
    let damaged: FxHashSet<Span> = errors
        .iter()
        .filter(|it| it.is_error())
        .map(|it| document.unit_at(it.span.start))
        .collect();
    let unread: Vec<_> = damaged
        .into_iter()
        .map(|unit| document.slice(unit))
        .collect();
    let mut reported = FxHashSet::default();
    let is_unused = |it: &Declaration| {
        it.kind == DeclarationKind::Prefix
            && !used.contains(&*it.name)
            && !unread
                .iter()
                .any(|text| it.name.is_empty() || text.contains(&format!("{}:", it.name)))
            && reported.insert(it.name.clone())
    };
    let report = |declaration: Declaration| {
        let is_default_namespace =
            declaration.name.is_empty() && document.is_for_markup(&declaration);
        let name = if is_default_namespace {
            "the default namespace".into()
        } else {
            format!("prefix `{}:`", declaration.name)
        };
        let fix = Fix::safe(
            format!("Remove {name}"),
            [document.deletion(declaration.span)],
        );
        // A prefix that a statement was about to use should outlive that statement's error.
        let fix = Fix {
            safe: unread.is_empty(),
            ..fix
        };
        Finding::new(CODE, declaration.span, format!("{name} is never used")).with_fix(fix)
    };
    document
        .declarations()
        .filter(is_unused)
        .map(report)
        .collect()
}
