//! Consistency, then satisfiability, the hierarchies and types.
//!
//! The classes and properties are placed in batches, on all cores, each batch by a prover of its own that has no
//! individuals. Those that meet a nominal are then placed on the model of the individuals. Each batch gets its steps before
//! it starts, so the result is the same on any number of cores. After an edit, only the batches that it touches are
//! redone, with the module of their names.

mod kept;
mod module;
mod part;
mod placing;
mod prover;

use std::sync::Arc;

use indexmap::IndexSet;
use rayon::prelude::*;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Cancel, Cancelled, Term, Terms};
use rdf_lsp_owl::{Expression, Sort};
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::kept::Kept;
use self::module::{for_each_name, module_of};
use self::part::{Part, Subject};
use self::placing::{Placing, Task};
use self::prover::Prover;
use crate::Entailment;
use crate::program::Program;
use crate::theory::{Property, Theory};

/// What stays undecided is put into new batches, which share the steps that are left.
const ROUNDS: usize = 3;
/// A batch's models block each other's nodes, so a large one is cheaper; a small one is cheaper to redo.
const BATCH_SIZES: (usize, usize) = (8, 96);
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
    /// Whether a module will do after an edit: no axiom is partly used because of another, and none has the top property.
    is_modular: bool,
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
        let subjects = subjects_of(request.axioms, request.depth);
        let kept = Kept::of(request, &subjects).unwrap_or_default();
        let open = without_decided(subjects, &kept.parts, request.depth);
        let sources = match &kept.changed_names {
            Some(changed) => module_of(
                request.axioms,
                names_of(&open).chain(changed.clone()).collect(),
            ),
            None => (0..request.axioms.len()).collect(),
        };
        let axioms: Vec<&Expression> = sources.iter().map(|&it| request.axioms[it]).collect();
        let mut theory = Theory::new(
            request.terms,
            sources.into_iter().zip(axioms.iter().copied()),
        );
        theory.unused.extend(kept.partly_used);
        declare(&mut theory, &open, request.axioms);
        let has_probes = open.iter().any(|it| matches!(it, Subject::Property(_)));
        let program = Program::of(theory, has_probes);
        let mut classifier = Classifier {
            task: &Task::new(&program, &axioms, request.depth),
            parts: kept.parts,
            prover: None,
            steps_left: request.steps,
            cancel,
        };
        let undecided = classifier.decide(open)?;
        let steps = request.steps - classifier.steps_left;
        Ok(classifier.finish(undecided, steps))
    })?
}

fn subjects_of(axioms: &[&Expression], depth: Depth) -> Vec<Subject> {
    let mut classes = IndexSet::<Term, FxBuildHasher>::default();
    let mut properties = IndexSet::<Property, FxBuildHasher>::default();
    let mut add = |sort, name| match (sort, name) {
        (Sort::Class, owl::THING | owl::NOTHING) => {}
        (Sort::Class, _) => _ = classes.insert(name),
        _ => {
            let is_data = sort == Sort::DataProperty;
            properties.insert(Property { name, is_data });
        }
    };
    axioms
        .iter()
        .for_each(|axiom| for_each_name(axiom, &mut add));
    let mut subjects = vec![Subject::Consistency];
    subjects.extend(classes.into_iter().map(Subject::Class));
    if depth == Depth::Everything {
        subjects.push(Subject::Class(owl::THING));
        let classified = properties.into_iter().filter(|it| it.is_classified());
        subjects.extend(classified.map(Subject::Property));
        subjects.push(Subject::Individuals);
    }
    subjects
}

/// Not every name has an axiom in the module, or one that can be read.
fn declare(theory: &mut Theory<'_>, subjects: &[Subject], axioms: &[&Expression]) {
    for subject in subjects {
        match *subject {
            Subject::Class(owl::THING) | Subject::Consistency => {}
            Subject::Class(class) => _ = theory.classes.insert(class),
            Subject::Property(property) => _ = theory.roles.named(property),
            Subject::Individuals => {
                for part in axioms.iter().flat_map(|axiom| axiom.descendants()) {
                    if let Expression::Term(Sort::NamedIndividual, name) = *part {
                        theory.individuals.insert(name);
                    }
                }
            }
        }
    }
}

fn names_of(subjects: &[Subject]) -> impl Iterator<Item = Term> {
    subjects.iter().filter_map(|subject| match *subject {
        Subject::Class(name) | Subject::Property(Property { name, .. }) => Some(name),
        Subject::Consistency | Subject::Individuals => None,
    })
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
            is_modular: program.irregular.is_empty()
                && !program.has_mismatches
                && program.roles.top().is_none(),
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
