use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::split_iri;
use rdf_lsp_syntax::{DeclarationKind, Document};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::markdown::{one_line, shorten};

const MOST_REPEATS: usize = 1000;
const LONGEST_IRI: usize = 300;

/// The prefixes of a file, for showing names. An XML entity that stands for a namespace counts as one.
pub(super) struct Namespaces {
    /// The most fitting prefix of each namespace.
    prefixes: FxHashMap<String, String>,
    /// The lengths that namespaces have, the longest first.
    lengths: Vec<usize>,
    taken: FxHashSet<String>,
}

impl Namespaces {
    pub fn of(document: &Document) -> Self {
        let is_namespace = |kind, value: &str| match kind {
            DeclarationKind::Prefix => !value.is_empty(),
            DeclarationKind::Entity => value.contains(':') && value.ends_with(['#', '/']),
            _ => false,
        };
        // A file that declares its prefixes on every element has soon said it all.
        let mut seen = FxHashSet::default();
        let mut repeats = 0;
        let declarations = document.declarations().take_while(|declaration| {
            repeats += usize::from(!seen.insert(declaration.name.clone()));
            repeats < MOST_REPEATS
        });
        let mut found: Vec<_> = declarations
            .filter(|it| is_namespace(it.kind, &it.value))
            .collect();
        // Of several with one name, a prefix comes before an entity, and then the last holds.
        found.reverse();
        found.sort_by(|a, b| {
            (&a.name, a.kind == DeclarationKind::Entity)
                .cmp(&(&b.name, b.kind == DeclarationKind::Entity))
        });
        found.dedup_by(|a, b| a.name == b.name);
        // A default namespace is not written in front of names, so a named prefix reads better there.
        let has_default = document
            .syntax()
            .is_some_and(|it| it.notation().has_default_namespace);
        found.sort_by_key(|it| {
            (
                std::cmp::Reverse(it.value.len()),
                has_default && it.name.is_empty(),
                it.name.len(),
            )
        });
        let mut lengths: Vec<usize> = found.iter().map(|it| it.value.len()).collect();
        lengths.dedup();
        let taken = found.iter().map(|it| it.name.clone()).collect();
        Self {
            prefixes: found
                .into_iter()
                .rev()
                .map(|it| (it.value, it.name))
                .collect(),
            lengths,
            taken,
        }
    }

    pub fn shorten(&self, snapshot: &Snapshot, iri: &str) -> String {
        let own = self.lengths.iter().find_map(|&length| {
            let (namespace, local) = iri
                .split_at_checked(length)
                .filter(|(_, local)| !local.contains(['/', '#']))?;
            let prefix = self.prefixes.get(namespace)?;
            Some(format!("{prefix}:{local}"))
        });
        let text = own
            .or_else(|| self.borrowed(snapshot, iri))
            .unwrap_or_else(|| {
                let document = snapshot.document();
                let base = document
                    .last_environment()
                    .base
                    .as_ref()
                    .map(|base| base.as_str().trim_end_matches('#'));
                let fragment = base
                    .and_then(|base| iri.strip_prefix(base))
                    .filter(|rest| rest.starts_with('#'));
                format!("<{}>", fragment.unwrap_or(iri))
            });
        if text.len() > LONGEST_IRI {
            one_line(&shorten(&text, LONGEST_IRI))
        } else {
            text
        }
    }

    /// The name under a prefix that the file does not declare, but that its readers know.
    fn borrowed(&self, snapshot: &Snapshot, iri: &str) -> Option<String> {
        let (namespace, local) = split_iri(iri);
        let is_free = |prefix: &&str| !prefix.is_empty() && !self.taken.contains(*prefix);
        let in_scope = || {
            snapshot.scope().skip(1).find_map(|document| {
                let prefixes = document
                    .last_environment()
                    .prefixes_for(namespace)
                    .into_iter();
                prefixes
                    .filter(|pair| pair.1 == namespace)
                    .map(|pair| pair.0)
                    .filter(is_free)
                    .min()
            })
        };
        let prefix = vocabulary::prefix_of(namespace)
            .filter(|it| *it != "ex")
            .filter(is_free)
            .or_else(in_scope)?;
        (!local.is_empty()).then(|| format!("{prefix}:{local}"))
    }
}
