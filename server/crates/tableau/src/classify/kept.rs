use rdf_lsp_model::Term;
use rustc_hash::FxHashSet;

use super::Request;
use super::module::for_each_name;
use super::part::{Edit, Part, Subject};
use crate::theory::Theory;

/// What still holds of an earlier classification.
#[derive(Default)]
pub(super) struct Kept {
    pub parts: Vec<Part>,
    pub partly_used: Vec<usize>,
    /// The names in the axioms that changed, which a module is to have too. `None` if all axioms are to be read.
    pub changed_names: Option<Vec<Term>>,
}

impl Kept {
    pub fn of(request: Request<'_>, subjects: &[Subject]) -> Option<Self> {
        let (axioms, earlier) = request.earlier.filter(|it| it.1.depth == request.depth)?;
        let edit = Edit::between(axioms, request.axioms);
        let changed = Theory::new(request.terms, edit.changed.iter().copied().enumerate());
        let subjects: FxHashSet<Subject> = subjects.iter().copied().collect();
        let is_untouched = |part: &&Part| {
            rdf_lsp_model::checkpoint();
            !part.footprint.is_touched_by(&changed)
                && part.answers.decided.iter().all(|it| subjects.contains(it))
        };
        let untouched = earlier.parts.iter().filter(is_untouched);
        let mut kept = Self {
            parts: untouched.filter_map(|part| part.after(&edit)).collect(),
            ..Self::default()
        };
        // An axiom between properties may change which of the others are within OWL 2 DL.
        if changed.background.is_empty()
            && changed.roles.top().is_none()
            && earlier.is_modular
            && let Some(partly_used) = edit.renumber(&earlier.partly_used)
        {
            let mut names = Vec::new();
            for axiom in edit.changed {
                for_each_name(axiom, &mut |_, name| names.push(name));
            }
            kept.changed_names = Some(names);
            kept.partly_used = partly_used.to_vec();
        }
        Some(kept)
    }
}
