//! The prefixes to suggest for what a file has not declared: the configured ones, the scope's, then well-known ones.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_syntax::{DeclarationKind, Document, Syntax};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::FxHashSet;

/// Each prefix with its namespace, the most wanted first. Either may repeat.
pub(crate) fn usual_prefixes(snapshot: &Snapshot) -> impl Iterator<Item = (&str, &str)> {
    let configured = snapshot
        .config()
        .prefixes
        .iter()
        .map(|(prefix, namespace)| (&**prefix, &**namespace));
    let in_scope = snapshot.scope().skip(1).flat_map(|document| {
        let mut pairs: Vec<_> = document
            .last_environment()
            .prefixes()
            .filter(|pair| !pair.0.is_empty())
            .collect();
        pairs.sort_unstable();
        pairs
    });
    configured
        .chain(in_scope)
        .chain(vocabulary::well_known_prefixes().iter().copied())
}

pub(crate) fn usual_namespace(snapshot: &Snapshot, prefix: &str) -> Option<String> {
    usual_prefixes(snapshot)
        .find(|pair| pair.0 == prefix)
        .map(|pair| pair.1.into())
}

pub(crate) fn usual_prefix(
    snapshot: &Snapshot,
    namespace: &str,
    is_free: impl Fn(&str) -> bool,
) -> Option<String> {
    usual_prefixes(snapshot)
        .find(|pair| pair.1 == namespace && is_free(pair.0))
        .map(|pair| pair.0.into())
}

/// The prefixes that a file needs. XML that uses an entity keeps the prefix of that name, by which tools show its terms.
pub(crate) fn prefixes_in_use(document: &Document) -> FxHashSet<&str> {
    let environment = document.last_environment();
    let mut used = document.used_names(DeclarationKind::Entity);
    used.retain(|name| environment.entity(name) == environment.prefix(name));
    used.extend(document.used_names(DeclarationKind::Prefix));
    used
}

/// The usual prefix, or one made from the namespace's last word.
pub(crate) fn new_prefix(
    snapshot: &Snapshot,
    namespace: &str,
    is_free: impl Fn(&str) -> bool,
) -> String {
    usual_prefix(snapshot, namespace, &is_free).unwrap_or_else(|| {
        let is_word = |word: &&str| word.starts_with(|it: char| it.is_ascii_alphabetic());
        let segments = namespace.rsplit(['/', '#', ':']).filter(is_word);
        let mut words = segments
            .filter_map(|it| it.split('.').find(|word| *word != "www"))
            .filter(is_word);
        let letters = words
            .next()
            .unwrap_or("ns")
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .take(12);
        let mut stem = letters.collect::<String>().to_lowercase();
        if !Syntax::ALL.iter().all(|it| it.is_prefix_name(&stem)) {
            stem = "ns".into();
        }
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        std::iter::once(stem.clone())
            .chain(numbered)
            .find(|prefix| is_free(prefix))
            .unwrap_or_default()
    })
}
