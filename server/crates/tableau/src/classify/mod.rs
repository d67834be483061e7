//! Consistency, then satisfiability, the hierarchies and types.
//!
//! The classes and properties are placed in batches, on all cores, each batch by a prover of its own that has no
//! individuals. Those that meet a nominal are then placed on the model of the individuals. Each batch gets its steps before
//! it starts, so the result is the same on any number of cores. After an edit, only the batches that it touches are redone.

mod part;
mod placing;
mod prover;

use std::sync::Arc;

use rayon::prelude::*;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Cancel, Cancelled, Term, Terms};
use rdf_lsp_owl::Expression;
use rustc_hash::FxHashSet;

use self::part::{Edit, Part, Subject};
use self::placing::{Placing, Task};
use self::prover::Prover;
use crate::Entailment;
use crate::program::Program;
use crate::theory::Theory;

/// What stays undecided is put into new batches, which share the steps that are left.
const ROUNDS: usize = 3;
/// A batch's models block each other's nodes, so a large one is cheaper; a small one is cheaper to redo.
const BATCH_SIZES: (usize, usize) = (8, 128);
const LEAST_BATCHES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Consistency, and which classes are unsatisfiable.
    Contradictions,
    /// Also the hierarchies, types and equal individuals.
    Everything,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub terms: &'a Terms,
    pub axioms: &'a [&'a Expression],
    pub depth: Depth,
    pub steps: u64,
    /// Other axioms with their classification, of which as much is kept as can be.
    pub earlier: Option<(&'a [&'a Expression], &'a Classification)>,
}

pub struct Conclusion {
    pub entailment: Entailment,
    /// The indexes of axioms from which it follows, in two lists. There may be many more than it needs.
    pub premises: [Arc<[usize]>; 2],
}

pub struct Classification {
    /// One may come twice. Left out is what follows from another by stated axioms between two names.
    pub conclusions: Vec<Conclusion>,
    /// Whether a model of the individuals was found, and the classes that one was found for.
    pub has_model: bool,
    pub satisfiable: FxHashSet<Term>,
    /// The questions that the budget did not last for.
    pub undecided: usize,
    /// The indexes of the axioms from which more may follow: they are outside OWL 2 DL, or were left out.
    pub partly_used: Vec<usize>,
    /// Whether a data range was taken to have values without proof, as one with a pattern is.
    pub has_guessed: bool,
    /// The steps that were taken.
    pub steps: u64,
    depth: Depth,
    /// Those that another classification may keep.
    parts: Vec<Part>,
}

struct Classifier<'a> {
    task: &'a Task<'a>,
    parts: Vec<Part>,
    /// The prover with the individuals, once it is needed.
    prover: Option<Prover<'a>>,
    steps_left: u64,
    cancel: &'a Cancel,
}

pub fn classify(request: Request<'_>, cancel: &Cancel) -> Result<Classification, Cancelled> {
    cancel.interrupting(|| {
        let theory = Theory::new(request.terms, request.axioms.iter().copied().enumerate());
        let subjects = subjects_of(&theory, request.depth);
        let parts = untouched_parts(request, &subjects);
        let open = without_decided(subjects, &parts, request.depth);
        let has_probes = open.iter().any(|it| matches!(it, Subject::Property(_)));
        let program = Program::of(theory, has_probes);
        let mut classifier = Classifier {
            task: &Task::new(&program, request.axioms, request.depth),
            parts,
            prover: None,
            steps_left: request.steps,
            cancel,
        };
        let undecided = classifier.decide(open)?;
        let steps = request.steps - classifier.steps_left;
        Ok(classifier.finish(undecided, steps))
    })?
}

fn subjects_of(theory: &Theory<'_>, depth: Depth) -> Vec<Subject> {
    let mut subjects = vec![Subject::Consistency];
    subjects.extend(theory.classes.iter().map(|&it| Subject::Class(it)));
    if depth == Depth::Everything {
        subjects.push(Subject::Class(owl::THING));
        let properties = theory.roles.properties().map(|(property, _)| property);
        subjects.extend(
            properties
                .filter(|it| it.is_classified())
                .map(Subject::Property),
        );
        subjects.push(Subject::Individuals);
    }
    subjects
}

fn untouched_parts(request: Request<'_>, subjects: &[Subject]) -> Vec<Part> {
    let Some((axioms, earlier)) = request.earlier.filter(|it| it.1.depth == request.depth) else {
        return Vec::new();
    };
    let edit = Edit::between(axioms, request.axioms);
    let changed = Theory::new(request.terms, edit.changed.iter().copied().enumerate());
    let subjects: FxHashSet<Subject> = subjects.iter().copied().collect();
    let is_untouched = |part: &&Part| {
        rdf_lsp_model::checkpoint();
        !part.footprint.is_touched_by(&changed)
            && part.answers.decided.iter().all(|it| subjects.contains(it))
    };
    let untouched = earlier.parts.iter().filter(is_untouched);
    untouched.filter_map(|part| part.after(&edit)).collect()
}

fn without_decided(mut subjects: Vec<Subject>, parts: &[Part], depth: Depth) -> Vec<Subject> {
    let mut decided = FxHashSet::<Subject>::default();
    for part in parts {
        decided.extend(&part.answers.decided);
        if depth == Depth::Contradictions {
            decided.extend(
                part.answers
                    .satisfiable
                    .iter()
                    .map(|&it| Subject::Class(it)),
            );
        }
    }
    subjects.retain(|it| !decided.contains(it));
    subjects
}

impl Classifier<'_> {
    /// Gives the number of questions that stay open.
    fn decide(&mut self, mut open: Vec<Subject>) -> Result<usize, Cancelled> {
        if open.contains(&Subject::Consistency) {
            self.test_consistency();
        }
        if self.inconsistency().is_some() {
            return Ok(0);
        }
        open = self.still_open(open);
        let is_of_individuals =
            |it: &mut Subject| matches!(it, Subject::Consistency | Subject::Individuals);
        let mut with_individuals: Vec<Subject> = open.extract_if(.., is_of_individuals).collect();
        for _ in 0..ROUNDS {
            let undecided = self.place_in_batches(&open)?;
            open = self.still_open(open);
            with_individuals.extend(open.extract_if(.., |it| !undecided.contains(it)));
        }
        let with_individuals = self.still_open(with_individuals);
        Ok(open.len() + self.place_with_individuals(&with_individuals))
    }

    fn still_open(&self, subjects: Vec<Subject>) -> Vec<Subject> {
        without_decided(subjects, &self.parts, self.task.depth)
    }

    fn test_consistency(&mut self) {
        let mut prover = Prover::new(self.task.program, self.steps_left);
        let part = Placing::new(self.task, &mut prover).place_all(&[Subject::Consistency]);
        self.steps_left = prover.steps_left;
        self.prover = Some(prover);
        self.parts
            .retain(|it| !it.answers.decided.contains(&Subject::Consistency));
        self.parts.push(part);
    }

    /// Gives the subjects that the steps did not last for.
    fn place_in_batches(&mut self, subjects: &[Subject]) -> Result<FxHashSet<Subject>, Cancelled> {
        let (least, most) = BATCH_SIZES;
        let batches = subjects.par_chunks((subjects.len() / LEAST_BATCHES).clamp(least, most));
        // Half is left for what comes after.
        let share = self.steps_left / 2 / batches.len().max(1) as u64;
        let task = self.task;
        let place = |batch| {
            let mut prover = Prover::new(task.program, share);
            let part = Placing::new(task, &mut prover).place_all(batch);
            (part, share - prover.steps_left)
        };
        let cancel = self.cancel;
        let placed = batches.map(|batch| cancel.interrupting(|| place(batch)));
        let mut undecided = FxHashSet::default();
        for (part, steps) in placed.collect::<Result<Vec<_>, Cancelled>>()? {
            self.steps_left -= steps;
            undecided.extend(&part.answers.undecided);
            self.parts.push(part);
        }
        Ok(undecided)
    }

    /// Gives the number of questions that stay open.
    fn place_with_individuals(&mut self, subjects: &[Subject]) -> usize {
        if subjects.is_empty() {
            return 0;
        }
        if self.prover.is_none() {
            self.test_consistency();
        }
        let Some(prover) = self.prover.as_mut().filter(|it| it.model().is_some()) else {
            return subjects.len();
        };
        prover.steps_left = self.steps_left;
        let part = Placing::new(self.task, prover).place_all(subjects);
        self.steps_left = prover.steps_left;
        let undecided = part.answers.undecided.len();
        self.parts.push(part);
        undecided
    }

    fn inconsistency(&self) -> Option<&Part> {
        self.parts.iter().find(|part| {
            let mut conclusions = part.answers.conclusions.iter();
            conclusions.any(|it| it.0 == Entailment::Inconsistent)
        })
    }

    fn conclusions(&self) -> Vec<Conclusion> {
        let parts = self
            .inconsistency()
            .map_or(&self.parts[..], std::slice::from_ref);
        let mut conclusions = Vec::new();
        for part in parts {
            for (entailment, own) in &part.answers.conclusions {
                conclusions.push(Conclusion {
                    entailment: *entailment,
                    premises: [own.clone(), part.common_premises.clone()],
                });
            }
        }
        conclusions
    }

    fn finish(self, undecided: usize, steps: u64) -> Classification {
        let program = self.task.program;
        let answers = || self.parts.iter().map(|it| &it.answers);
        let is_tested = answers().any(|it| it.decided.contains(&Subject::Consistency));
        let mut classification = Classification {
            conclusions: self.conclusions(),
            has_model: is_tested && self.inconsistency().is_none(),
            satisfiable: answers().flat_map(|it| &it.satisfiable).copied().collect(),
            undecided,
            partly_used: program.unused.union(&program.irregular).copied().collect(),
            has_guessed: self.parts.iter().any(|it| it.has_guessed),
            steps,
            depth: self.task.depth,
            parts: self.parts,
        };
        // Whether a value is left out depends on ranges that the footprint does not show.
        classification.parts.retain(|part| {
            !part.answers.decided.is_empty()
                && part.answers.undecided.is_empty()
                && !(part.footprint.has_individuals && program.has_mismatches)
        });
        classification
    }
}
