use rdf_lsp_model::{Code, Finding, Fix, Severity};
use rdf_lsp_syntax::{Declaration, DeclarationKind};
use rustc_hash::FxHashMap;

use super::{Context, Entry, Lint, Memory, Reads, Tag};

const CODE: Code = Code::new("duplicate-prefix", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A prefix is declared again. With the same namespace the second declaration is idle, and the fix removes \
               it. With another, one spelling means two things in one file.",
        example: Some((
            "@prefix ex: <http://e.test/> .\n@prefix ex: <http://e.test/> .\nex:ann a :Person .",
            "@prefix ex: <http://e.test/> .\nex:ann a :Person .",
        )),
        tag: Some(Tag::Unnecessary),
        ..Entry::new(CODE)
    }],
    reads: Reads::Text,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let document = context.document;
    // OWL/XML declares a prefix once for XML's names and once for OWL's.
    let key = |it: &Declaration| (it.name.clone(), document.is_for_markup(it));
    let mut latest = FxHashMap::<_, Declaration>::default();
    let mut findings = Vec::new();
    for declaration in document
        .declarations()
        .filter(|it| it.kind == DeclarationKind::Prefix && it.scope.is_none())
    {
        let Some(earlier) = latest.insert(key(&declaration), declaration.clone()) else {
            continue;
        };
        let Declaration {
            name, span, value, ..
        } = declaration;
        let finding = if value == earlier.value {
            let fix = Fix::safe("Remove this declaration", [document.deletion(span)]);
            Finding::new(CODE, span, format!("prefix `{name}:` is already declared")).with_fix(fix)
        } else {
            let message = format!(
                "prefix `{name}:` changes its meaning here; until now it was `{}`",
                earlier.value
            );
            Finding::new(CODE, span, message)
        };
        findings.push(finding.with_related(context.here(earlier.span), "declared here"));
    }
    findings
}
