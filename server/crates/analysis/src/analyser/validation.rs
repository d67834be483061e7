//! Keeps the SHACL results of a document in step with its scope.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Graph, Terms};
use rdf_lsp_reason::Closure;
use rdf_lsp_shapes::{Graphs, Validation, Validator, has_shapes};

use crate::{Config, FileGraph, Scope};

pub(super) struct Validating {
    validator: Validator,
    shape_files: Vec<Arc<FileGraph>>,
    /// The union of `shape_files`.
    shapes: Graph,
}

impl Validating {
    pub fn new(terms: &Arc<Terms>) -> Self {
        Self {
            validator: Validator::new(terms.clone()),
            shape_files: Vec::new(),
            shapes: Graph::default(),
        }
    }

    pub fn update(
        &mut self,
        scope: &Scope,
        closure: &Closure,
        config: &Config,
        cancel: &Cancel,
    ) -> Result<Validation, Cancelled> {
        if !self
            .shape_files
            .iter()
            .map(Arc::as_ptr)
            .eq(scope.shape_files().iter().map(Arc::as_ptr))
        {
            self.shape_files = scope.shape_files().to_vec();
            let mut graphs: Vec<&Graph> =
                self.shape_files.iter().map(|file| file.graph()).collect();
            graphs.sort_by_key(|graph| graph.len());
            self.shapes = graphs.pop().cloned().unwrap_or_default();
            self.shapes.extend(graphs.into_iter().flat_map(Graph::iter));
        }
        let own = scope.own().graph();
        let mut data = own.clone();
        if config.validate_inferred && (has_shapes(closure.asserted()) || has_shapes(&self.shapes))
        {
            // A node that only another file describes is validated with that file.
            let is_described = |node| closure.asserted().with_subject(node).next().is_some();
            let mentioned = own
                .all_objects()
                .filter(|&node| node.is_resource() && !is_described(node));
            for node in own.all_subjects().chain(mentioned) {
                cancel.check()?;
                data.extend(closure.matching(Some(node), None, None));
            }
        }
        let graphs = Graphs {
            data,
            scope: closure.asserted().clone(),
            shape_files: self.shapes.clone(),
        };
        self.validator.update(&graphs, cancel)
    }
}
