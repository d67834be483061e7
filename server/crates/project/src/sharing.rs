//! Analyses many files for the price of one. The logic is monotonic, so a union of scopes with no contradiction proves
//! each of them free of one.

use std::sync::Arc;

use rayon::prelude::*;
use rdf_lsp_model::FileId;
use rdf_lsp_model::vocab::sh;
use rdf_lsp_syntax::Syntax;
use rustc_hash::FxHashMap;

use crate::{Analysis, Batch, FileGraph, Scope, Snapshot};

/// For fewer files, a union saves nothing.
const LEAST_SHARING: usize = 3;

type Visit<'a, T> = &'a (dyn Fn(Snapshot) -> T + Sync);

impl Batch {
    /// Calls `visit` with each file analysed, in parallel, and returns the results in the order of `files`.
    ///
    /// An analysis may be [shared](Analysis::is_shared), which is enough to find faults but not to list inferences.
    pub fn map_analysed<T: Send>(
        &self,
        files: &[FileId],
        visit: impl Fn(Snapshot) -> T + Sync,
    ) -> Vec<T> {
        files
            .par_iter()
            .for_each(|&file| _ = self.library.graph(file));
        let scopes: Vec<Option<Scope>> = files
            .iter()
            .map(|&file| Scope::of(file, &self.library))
            .collect();
        let mut is_plain = FxHashMap::default();
        let (mut groups, mut alone) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (index, scope) in scopes.iter().enumerate() {
            let snapshot = self.snapshot(files[index]);
            let config = snapshot.config();
            let mut has_only_logic = |file: &Arc<FileGraph>| {
                *is_plain
                    .entry(file.id())
                    .or_insert_with(|| has_only_logic(file))
            };
            match scope
                .as_ref()
                .filter(|it| it.files().len() > 1 && it.files().iter().all(&mut has_only_logic))
            {
                Some(scope) if config.profile.is_none() && config.shapes.is_empty() => {
                    groups
                        .entry((config.reasoning, config.inferred_triples_limit))
                        .or_default()
                        .push((index, scope));
                }
                _ => alone.push(index),
            }
        }
        let visit_alone = |index: usize| {
            let snapshot = self.snapshot(files[index]);
            let analysis = scopes[index]
                .clone()
                .map(|scope| Arc::new(self.analyse(scope)));
            (
                index,
                visit(analysis.into_iter().fold(snapshot, Snapshot::with_analysis)),
            )
        };
        let (mut results, shared): (Vec<_>, Vec<_>) = rayon::join(
            || alone.into_par_iter().map(visit_alone).collect(),
            || {
                groups
                    .into_values()
                    .flat_map(|group| self.visit_group(group, &visit))
                    .collect()
            },
        );
        results.extend(shared);
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn visit_group<T: Send>(
        &self,
        group: Vec<(usize, &Scope)>,
        visit: Visit<'_, T>,
    ) -> Vec<(usize, T)> {
        let visit_each = |group: Vec<(usize, &Scope)>,
                          analyse: &(dyn Fn(&Scope) -> Analysis + Sync)|
         -> Vec<_> {
            let snapshot = |scope: &Scope| {
                self.snapshot(scope.own().id())
                    .with_analysis(Arc::new(analyse(scope)))
            };
            group
                .into_par_iter()
                .map(|(index, scope)| (index, visit(snapshot(scope))))
                .collect()
        };
        let (mut results, mut pending) = (Vec::new(), vec![group]);
        while let Some(mut group) = pending.pop() {
            let Some(union) =
                Scope::union(group.iter().map(|it| it.1)).filter(|_| group.len() >= LEAST_SHARING)
            else {
                results.extend(visit_each(group, &|scope| self.analyse(scope.clone())));
                continue;
            };
            let union = self.analyse(union);
            let contradictions = union.closure().contradictions();
            if contradictions.is_empty() && !union.closure().is_truncated() {
                results.extend(visit_each(group, &|scope| Analysis {
                    scope: scope.clone(),
                    is_shared: true,
                    ..union.clone()
                }));
                continue;
            }
            // Built-in vocabularies state the causes that no file does.
            let is_in = |scope: &Scope, cause| {
                scope
                    .files()
                    .iter()
                    .any(|file| file.graph().contains(cause))
            };
            let causes: Vec<Vec<_>> = contradictions
                .iter()
                .map(|it| {
                    it.proof
                        .causes()
                        .filter(|&it| is_in(union.scope(), it))
                        .collect()
                })
                .collect();
            let is_tainted = |scope: &Scope| {
                causes
                    .iter()
                    .any(|causes| causes.iter().all(|&cause| is_in(scope, cause)))
            };
            let tainted: Vec<_> = group
                .extract_if(.., |(_, scope)| is_tainted(scope))
                .collect();
            if tainted.is_empty() {
                pending.push(group.split_off(group.len() / 2));
            }
            pending.push(group);
            results.extend(visit_each(tainted, &|scope| self.analyse(scope.clone())));
        }
        results
    }
}

/// Shapes and rules can see what is absent, and so need a scope of their own.
fn has_only_logic(file: &FileGraph) -> bool {
    let terms = file.document().terms();
    let is_of_shapes = |term| {
        terms
            .as_iri(term)
            .is_some_and(|iri| iri.starts_with(sh::NAMESPACE))
    };
    !file.document().syntax().is_some_and(Syntax::has_rules)
        && !file.graph().all_predicates().any(is_of_shapes)
}
