//! Turns scopes into analyses, for an editor and for a command alike.
//!
//! Three things save work. Files with the same imports start from one closure of those ([`inference`]). An open file
//! starts from its own last analysis. And files that are only searched for faults share the closure of their union
//! ([`sharing`]). The caller owns the threads: all methods may be called from many at once.

mod deduction;
mod inference;
mod sharing;
mod validation;

use std::sync::Arc;

use parking_lot::Mutex;
use rdf_lsp_model::{Cancel, Cancelled, FileId};
use rustc_hash::FxHashMap;

use self::inference::{Bases, Inference};
pub use self::sharing::{Job, Outcome};
use self::validation::Validating;
use crate::completion::{Completing, Effort};
use crate::{Analysis, Config, Scope};

#[derive(Default)]
pub struct Analyser {
    bases: Bases,
    kept: Mutex<FxHashMap<FileId, Kept>>,
}

/// What one analysis of a file leaves for the next.
#[derive(Default)]
struct Kept {
    of_scope: Engines,
    without_borrowed: Engines,
}

#[derive(Default)]
struct Engines {
    inference: Option<Inference>,
    validating: Option<Validating>,
    completing: Completing,
}

impl Analyser {
    /// Analyses a scope that will not change.
    pub fn analyse(
        &self,
        scope: Scope,
        config: &Arc<Config>,
        cancel: &Cancel,
    ) -> Result<Analysis, Cancelled> {
        self.update(
            &mut Kept::default(),
            scope,
            config,
            Effort::Everything,
            cancel,
        )
    }

    /// Brings the file's last analysis up to `scope`, and keeps what the next one needs, also of cancelled work.
    pub fn follow(
        &self,
        scope: Scope,
        config: &Arc<Config>,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Analysis, Cancelled> {
        let file = scope.own().id();
        // A panic drops it, so that the next analysis starts anew.
        let mut kept = self.kept.lock().remove(&file).unwrap_or_default();
        let analysis = self.update(&mut kept, scope, config, effort, cancel);
        self.kept.lock().insert(file, kept);
        analysis
    }

    /// Frees what is kept for any other file.
    pub fn keep_only(&mut self, files: &[FileId]) {
        self.kept.get_mut().retain(|file, _| files.contains(file));
        if files.is_empty() {
            self.forget_imports();
        }
    }

    pub fn forget_imports(&mut self) {
        self.bases = Bases::default();
    }

    fn update(
        &self,
        kept: &mut Kept,
        scope: Scope,
        config: &Arc<Config>,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Analysis, Cancelled> {
        let mut analysis = self.run_engines(&mut kept.of_scope, scope, config, effort, cancel)?;
        if analysis.scope.own().is_ontology()
            && may_have_borrowed_error(&analysis)
            && let Some(scope) = analysis.scope.without_borrowed()
        {
            let alone =
                self.run_engines(&mut kept.without_borrowed, scope, config, effort, cancel)?;
            analysis.without_borrowed = Some(Arc::new(alone));
        }
        Ok(analysis)
    }

    fn run_engines(
        &self,
        kept: &mut Engines,
        scope: Scope,
        config: &Arc<Config>,
        effort: Effort,
        cancel: &Cancel,
    ) -> Result<Analysis, Cancelled> {
        let document = scope.own().document();
        let near = kept
            .inference
            .take()
            .filter(|known| known.is_near(scope.files(), config));
        let inference = match near {
            Some(known) => kept.inference.insert(known),
            None => kept
                .inference
                .insert(self.bases.start_for(&scope, config, cancel)?),
        };
        inference.follow(scope.files(), scope.vocabularies(), cancel)?;
        let (closure, conclusions) =
            deduction::deduce(&inference.reasoner, document, config, cancel)?;
        let (closure, completeness) = kept.completing.complete(
            &inference.reasoner,
            closure,
            &scope,
            config,
            effort,
            cancel,
        )?;
        // They are found on first use, which is not to be in a request.
        cancel.interrupting(|| closure.contradictions().len())?;
        let validating = kept
            .validating
            .get_or_insert_with(|| Validating::new(document.terms()));
        let validation = validating.update(&scope, &closure, config, cancel)?;
        Ok(Analysis {
            scope,
            config: config.clone(),
            closure,
            conclusions,
            completeness,
            validation,
            is_shared: false,
            without_borrowed: None,
        })
    }
}

/// A contradiction whose causes the imports closure states needs no second look. Shapes and rules give no such proof.
fn may_have_borrowed_error(analysis: &Analysis) -> bool {
    let is_stated = |cause| {
        let mut files = analysis.scope.imports_closure().iter();
        files.any(|file| file.graph().contains(cause))
    };
    let mut contradictions = analysis.closure.contradictions().iter();
    contradictions.any(|it| !it.proof.causes().all(is_stated))
        || analysis.closure.is_truncated()
        || analysis.validation.violations().next().is_some()
        || !analysis.conclusions.refutations.is_empty()
        || analysis.conclusions.runaway.is_some()
}
