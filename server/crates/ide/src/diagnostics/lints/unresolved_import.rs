use rdf_lsp_analysis::{Missing, bare};
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Code, Finding, Severity, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Entry, Lint, Memory, Reads};

pub const CODE: Code = Code::new("unresolved-import", Severity::Warning);

/// If a file lacks more imports than this from one folder of the web, it is the folder that is missing.
const MOST_OF_A_FOLDER: usize = 30;

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "An imported ontology is not in the configuration, a catalog, the project or the cache, so nothing in it \
               is known. Findings that its absence could cause are not reported. `rdf-lsp fetch`, or the code action, \
               downloads it.",
        example: Some((
            "<http://e.test/uni> owl:imports <http://e.test/missing> .",
            "<http://e.test/uni> owl:imports <http://www.w3.org/2004/02/skos/core> .",
        )),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let mut by_own_import = FxHashMap::<Term, &Missing>::default();
    // What another of the user's files lacks is reported there. Nobody sees the findings of a download.
    let is_seen_here = |it: &&Missing| {
        it.importer == context.document.file() || context.snapshot.is_download(it.importer)
    };
    for missing in context.scope.missing().iter().filter(is_seen_here) {
        missing
            .through
            .map(|import| by_own_import.entry(import).or_insert(missing));
    }
    let imports = context
        .graph
        .with_predicate(owl::IMPORTS)
        .filter(|it| by_own_import.contains_key(&it.object));
    let mut families = FxHashMap::<&str, usize>::default();
    for missing in by_own_import.values() {
        let iri = context.terms.as_iri(missing.iri).unwrap_or_default();
        *families.entry(folder_of(iri)).or_default() += 1;
    }
    let mut reported = FxHashSet::default();
    let statements = context.statements_of(&imports.collect());
    let report = |object: rdf_lsp_syntax::Mention| {
        let missing = by_own_import[&object.term];
        let iri = context.terms.as_iri(missing.iri).unwrap_or_default();
        let indirect = if missing.iri == object.term {
            ""
        } else {
            ", which this import needs"
        };
        let advice = match &missing.reason {
            Some(reason) => format!(": {reason}"),
            None if iri.starts_with("http") => {
                "; add it to the project or run `rdf-lsp fetch`".into()
            }
            None => "; add it to the project or to a catalog".into(),
        };
        Finding::new(
            CODE,
            object.span,
            format!("cannot find `{iri}`{indirect}{advice}"),
        )
        .with_cause(match families.get(folder_of(iri)) {
            Some(&count) if count > MOST_OF_A_FOLDER => {
                format!("the imports under <{}/>", folder_of(iri))
            }
            _ => format!("<{iri}>"),
        })
    };
    statements
        .into_iter()
        .map(|it| it.object)
        .filter(|object| reported.insert(object.term))
        .map(report)
        .collect()
}

fn folder_of(iri: &str) -> &str {
    bare(iri).rsplit_once('/').map_or(iri, |(folder, _)| folder)
}
