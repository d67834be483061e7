use std::sync::Arc;

use rdf_lsp_model::Triple;
use rdf_lsp_reason::{Closure, Proof};
use rdf_lsp_rules::Conclusions;
use rdf_lsp_shapes::Validation;
use rdf_lsp_syntax::Document;

use crate::{Completeness, Config, Scope, completion};

/// What follows from one text of a document, with its scope.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) scope: Scope,
    pub(crate) config: Arc<Config>,
    pub(crate) closure: Closure,
    pub(crate) conclusions: Arc<Conclusions>,
    pub(crate) completeness: Completeness,
    pub(crate) validation: Validation,
    pub(crate) is_shared: bool,
    pub(crate) without_borrowed: Option<Arc<Analysis>>,
}

impl Analysis {
    /// The text that was analysed.
    pub fn document(&self) -> &Document {
        self.scope.own().document()
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.config
    }

    /// Whether analysing these again would give the same.
    pub fn is_of(&self, scope: &Scope, config: &Arc<Config>) -> bool {
        self.scope.is_same(scope) && Arc::ptr_eq(&self.config, config)
    }

    pub fn closure(&self) -> &Closure {
        &self.closure
    }

    /// As [`Closure::explain`], and at the level `owl` also for what only the tableau can prove. That may take seconds.
    pub fn prove(&self, triple: Triple) -> Option<Proof> {
        let listed = self.closure.explain(triple);
        listed.or_else(|| completion::prove(&self.closure, &self.scope, &self.config, triple))
    }

    /// What the scope's N3 rules have added to the closure.
    pub fn conclusions(&self) -> &Conclusions {
        &self.conclusions
    }

    /// How far the tableau has completed the closure.
    pub fn completeness(&self) -> &Completeness {
        &self.completeness
    }

    /// The shapes that apply, and the results of the document's own graph.
    pub fn validation(&self) -> &Validation {
        &self.validation
    }

    /// The analysis of the imports closure alone. It is made only for an ontology with an error that may be due to
    /// what it borrows.
    pub fn without_borrowed(&self) -> Option<&Analysis> {
        self.without_borrowed.as_deref()
    }

    /// Whether the closure is that of a union of scopes, which has no contradiction. What does not follow from it
    /// does not follow from this scope; what does follow is still to be confirmed.
    pub fn is_shared(&self) -> bool {
        self.is_shared
    }
}
