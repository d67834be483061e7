//! Keeps the closure of a scope in step with its files, and shares the imported part between documents.

use std::sync::Arc;

use parking_lot::Mutex;
use rdf_lsp_model::{Cancel, Cancelled, Change, FileId, Graph, Terms};
use rdf_lsp_reason::{Level, Reasoner};
use rustc_hash::FxHashMap;

use crate::{Config, FileGraph, Scope};
use rdf_lsp_vocabulary::Vocabulary;

/// Each holds a whole closure. A project seldom has more sets of imports in use at once.
const KEPT_BASES: usize = 4;

/// A reasoner with the files that it has been told of. A clone is cheap.
#[derive(Clone)]
pub(super) struct Inference {
    terms: Arc<Terms>,
    settings: (Level, usize),
    files: FxHashMap<FileId, Arc<FileGraph>>,
    vocabularies: Vec<(&'static str, Graph)>,
    pub reasoner: Reasoner,
}

/// The closures of recent imports, from which a document's own starts. The one used last is last.
#[derive(Default)]
pub(super) struct Bases(Mutex<Vec<Inference>>);

impl Bases {
    pub fn start_for(
        &self,
        scope: &Scope,
        config: &Config,
        cancel: &Cancel,
    ) -> Result<Inference, Cancelled> {
        let own = scope.own();
        let imported = &scope.files()[1..];
        let fresh = || Inference::new(own.document().terms(), config);
        // A small base saves less than building on it costs.
        if size(imported) <= own.graph().len() {
            return Ok(fresh());
        }
        let known = {
            let bases = self.0.lock();
            let fitting = bases.iter().filter(|base| base.is_near(imported, config));
            fitting.max_by_key(|base| base.kept_size(imported)).cloned()
        };
        let mut base = known.unwrap_or_else(fresh);
        let outcome = base.follow(imported, scope.vocabularies(), cancel);
        let mut bases = self.0.lock();
        bases.retain(|other| {
            other.files.len() != base.files.len() || other.kept_size(imported) != size(imported)
        });
        if bases.len() == KEPT_BASES {
            bases.remove(0);
        }
        bases.push(base.clone());
        outcome.map(|()| base)
    }
}

impl Inference {
    fn new(terms: &Arc<Terms>, config: &Config) -> Self {
        let settings = (config.reasoning, config.inferred_triples_limit);
        let reasoner = Reasoner::new(terms.clone(), settings.0, settings.1);
        Self {
            terms: terms.clone(),
            settings,
            files: FxHashMap::default(),
            vocabularies: Vec::new(),
            reasoner,
        }
    }

    /// Whether going from here to `files` is less work than starting anew. Removing costs more than adding.
    pub fn is_near(&self, files: &[Arc<FileGraph>], config: &Config) -> bool {
        let known: usize = self.files.values().map(|file| file.graph().len()).sum();
        let kept = self.kept_size(files);
        self.settings == (config.reasoning, config.inferred_triples_limit)
            && 16 * (known - kept) <= kept
    }

    fn kept_size(&self, files: &[Arc<FileGraph>]) -> usize {
        files
            .iter()
            .filter_map(|file| self.files.get(&file.id()))
            .map(|known| known.graph().len())
            .sum()
    }

    pub fn follow(
        &mut self,
        files: &[Arc<FileGraph>],
        vocabularies: &[&'static Vocabulary],
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let largest = files.iter().max_by_key(|file| file.graph().len());
        if let Some(largest) =
            largest.filter(|_| self.files.is_empty() && self.vocabularies.is_empty())
        {
            // The reasoner shares the memory of the largest file's graph.
            self.files.insert(largest.id(), largest.clone());
            let mut change = self.take_files(files);
            self.take_vocabularies(vocabularies, &mut change);
            let mut graph = largest.graph().clone();
            graph.extend(change.added);
            return self.reasoner.restart(graph, cancel);
        }
        let mut change = self.take_files(files);
        self.take_vocabularies(vocabularies, &mut change);
        let graphs = || {
            self.files
                .values()
                .map(|it| it.graph())
                .chain(self.vocabularies.iter().map(|it| &it.1))
        };
        change
            .removed
            .retain(|&triple| !graphs().any(|graph| graph.contains(triple)));
        let before = self.reasoner.closure();
        change
            .added
            .retain(|&triple| !before.asserted().contains(triple));
        drop(before);
        for triples in [&mut change.added, &mut change.removed] {
            triples.sort_unstable();
            triples.dedup();
        }
        self.reasoner.apply(&change, cancel)
    }

    /// What each file has gained and lost, though another may state it too.
    fn take_files(&mut self, files: &[Arc<FileGraph>]) -> Change {
        let mut old = std::mem::replace(
            &mut self.files,
            files.iter().map(|file| (file.id(), file.clone())).collect(),
        );
        let mut change = Change::default();
        for file in files {
            match old.remove(&file.id()) {
                Some(known) if Arc::ptr_eq(&known, file) => {}
                Some(known) => {
                    let Change { added, removed } = file.change_since(&known);
                    change.added.extend(added);
                    change.removed.extend(removed);
                }
                None => change.added.extend(file.graph().iter()),
            }
        }
        change
            .removed
            .extend(old.values().flat_map(|file| file.graph().iter()));
        change
    }

    fn take_vocabularies(&mut self, wanted: &[&'static Vocabulary], change: &mut Change) {
        for (_, graph) in self
            .vocabularies
            .extract_if(.., |(name, _)| !wanted.iter().any(|it| it.name == *name))
        {
            change.removed.extend(graph.iter());
        }
        for vocabulary in wanted {
            if !self
                .vocabularies
                .iter()
                .any(|(name, _)| *name == vocabulary.name)
            {
                let triples = vocabulary.triples(&self.terms);
                change.added.extend(&triples);
                self.vocabularies
                    .push((vocabulary.name, triples.into_iter().collect()));
            }
        }
    }
}

fn size(files: &[Arc<FileGraph>]) -> usize {
    files.iter().map(|file| file.graph().len()).sum()
}
