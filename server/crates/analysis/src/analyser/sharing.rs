//! Analyses many files for the price of one.
//!
//! The logic is monotonic, so a union of scopes with no contradiction proves each of them free of one. If the union has
//! one, the scopes that hold all its causes are analysed alone, and the rest are tried again. If none does, the group
//! is halved.

use std::sync::Arc;

use rdf_lsp_model::vocab::sh;
use rdf_lsp_model::{Cancel, Cancelled, Triple};
use rdf_lsp_syntax::Syntax;
use rustc_hash::FxHashMap;

use super::{Analyser, Engines};
use crate::{Analysis, Config, Effort, FileGraph, Scope};

/// For fewer files, a union saves nothing.
const LEAST_SHARING: usize = 3;

/// Files that may share an analysis. Jobs do not depend on each other.
pub struct Job(Vec<Subject>);

type Subject = (Scope, Arc<Config>);

pub enum Outcome {
    /// One for each file of the job. It may be [shared](Analysis::is_shared).
    Analysed(Vec<Analysis>),
    /// The job's files, in smaller jobs that are still to be run.
    Divided(Vec<Job>),
}

impl Job {
    /// Puts each file into one job.
    pub fn plan(subjects: impl IntoIterator<Item = (Scope, Arc<Config>)>) -> Vec<Job> {
        let mut is_monotonic = FxHashMap::default();
        let mut groups = FxHashMap::<_, Vec<Subject>>::default();
        let mut alone = Vec::new();
        for (scope, config) in subjects {
            let can_share = scope.files().len() > 1
                && config.profile.is_none()
                && scope.configured_shapes().is_empty()
                && scope.files().iter().all(|file| {
                    *is_monotonic
                        .entry(file.id())
                        .or_insert_with(|| has_only_logic(file))
                });
            if can_share {
                let settings = (
                    config.reasoning,
                    config.inferred_triples_limit,
                    config.uses_tableau,
                    config.tableau_steps_limit,
                );
                groups.entry(settings).or_default().push((scope, config));
            } else {
                alone.push((scope, config));
            }
        }
        let mut jobs: Vec<Job> = groups.into_values().map(Job).collect();
        jobs.extend(each_alone(alone));
        jobs
    }
}

impl Analyser {
    pub fn run(&self, Job(mut subjects): Job, cancel: &Cancel) -> Result<Outcome, Cancelled> {
        if subjects.len() == 1 {
            let (scope, config) = subjects.remove(0);
            return Ok(Outcome::Analysed(vec![
                self.analyse(scope, &config, cancel)?,
            ]));
        }
        let union = Scope::union(subjects.iter().map(|(scope, _)| scope));
        let Some(union) = union.filter(|_| subjects.len() >= LEAST_SHARING) else {
            return Ok(Outcome::Divided(each_alone(subjects).collect()));
        };
        let union = self.run_engines(
            &mut Engines::default(),
            union,
            &subjects[0].1,
            Effort::FirstContradiction,
            cancel,
        )?;
        let contradictions = union.closure().contradictions();
        if contradictions.is_empty() && !union.closure().is_truncated() {
            let share = |(scope, config)| Analysis {
                scope,
                config,
                is_shared: true,
                ..union.clone()
            };
            return Ok(Outcome::Analysed(subjects.into_iter().map(share).collect()));
        }

        // Built-in vocabularies state the causes that no file does.
        let mut causes: Vec<Vec<Triple>> = Vec::new();
        for contradiction in contradictions {
            causes.push(
                contradiction
                    .proof
                    .causes()
                    .filter(|&cause| states(union.scope(), cause))
                    .collect(),
            );
        }
        let has_contradiction = |scope: &Scope| {
            causes
                .iter()
                .any(|causes| causes.iter().all(|&cause| states(scope, cause)))
        };
        let faulty = subjects
            .extract_if(.., |(scope, _)| has_contradiction(scope))
            .collect();
        let mut jobs: Vec<Job> = each_alone(faulty).collect();
        if jobs.is_empty() {
            jobs.push(Job(subjects.split_off(subjects.len() / 2)));
        }
        jobs.push(Job(subjects));
        Ok(Outcome::Divided(jobs))
    }
}

fn each_alone(subjects: Vec<Subject>) -> impl Iterator<Item = Job> {
    subjects.into_iter().map(|subject| Job(vec![subject]))
}

fn states(scope: &Scope, triple: Triple) -> bool {
    scope
        .files()
        .iter()
        .any(|file| file.graph().contains(triple))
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
