//! Keeps the SHACL results of a document in step with its scope.

use std::sync::Arc;

use rdf_lsp_model::vocab::{owl, rdf, sh};
use rdf_lsp_model::{Cancel, Cancelled, Graph, Term, Terms};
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
        let validation = self.validator.update(&graphs, cancel)?;
        if validation.violations().next().is_some() && has_only_shapes(scope.own()) {
            return Ok(validation.without_violations());
        }
        Ok(validation)
    }
}

/// Such a file is for other files' data. Its header may describe authors and licences, which are no data either.
fn has_only_shapes(file: &FileGraph) -> bool {
    let graph = file.graph();
    let terms = file.document().terms();
    let is_shacl = |term| {
        terms
            .as_iri(term)
            .is_some_and(|iri| iri.starts_with(sh::NAMESPACE))
    };
    let is_header = |node| graph.has(node, rdf::TYPE, owl::ONTOLOGY);
    let is_no_data = |node: Term| {
        let is_of_shape = graph.with_subject(node).any(|it| {
            is_shacl(it.predicate)
                || it.predicate == rdf::FIRST
                || it.predicate == rdf::TYPE && is_shacl(it.object)
        });
        let is_part = graph
            .with_object(node)
            .any(|it| is_header(it.subject) || node.is_blank() && it.predicate != sh::TARGET_NODE);
        is_of_shape || is_header(node) || is_part
    };
    has_shapes(graph) && graph.all_subjects().all(is_no_data)
}
