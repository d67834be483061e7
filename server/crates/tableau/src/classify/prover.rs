//! Answers one question at a time, in the cheapest search that can.
//!
//! A class whose model meets no nominal needs no individuals. Any other question is first put on top of the model that
//! showed consistency, and only if that clashes on one of its choices is the whole search made again.

use rdf_lsp_model::Term;

use crate::program::{Atom, Program};
use crate::search::{Choices, NodeId, Search, Stop};

pub(crate) struct Prover<'a> {
    program: &'a Program,
    /// Without individuals; with a model of them; with only what follows without a choice.
    searches: [Search<'a>; 3],
    steps_left: u64,
    /// Halved by each question that it does not last for, since the next is likely to be as hard.
    steps_of_a_question: u64,
    least_steps_of_a_question: u64,
}

/// Whether these atoms can hold together: at an individual, or else at something new.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub individual: Option<Term>,
    pub atoms: &'a [Atom],
}

pub(crate) enum Answer<T> {
    Model(T),
    /// With the indexes of the axioms that were used.
    Refuted(Vec<usize>),
    Undecided,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, steps: u64) -> Self {
        /// So that one hard question leaves steps for the others.
        const SHARES: u64 = 16;
        Self {
            program,
            searches: [(); 3].map(|()| Search::new(program)),
            steps_left: steps,
            steps_of_a_question: steps / SHARES,
            least_steps_of_a_question: steps / SHARES / SHARES / 2,
        }
    }

    pub fn has_guessed(&self) -> bool {
        self.searches.iter().any(|it| it.has_guessed)
    }

    /// To be asked first. `read` is given the model. Unless there is one, later questions go without the individuals.
    pub fn consistency<T>(&mut self, read: impl FnOnce(&mut Search<'a>) -> T) -> Answer<T> {
        // If the axioms allow nothing at all, that is far cheaper to find without the individuals.
        let anything = Question {
            individual: None,
            atoms: &[],
        };
        if let Answer::Refuted(premises) = self.ask(anything, |_, _| ()) {
            return Answer::Refuted(premises);
        }
        let [_, model, certain] = &mut self.searches;
        let allowed = self.steps_left / 3;
        model.steps_left = allowed;
        // The domain is never empty.
        model.new_root();
        let outcome = model.load_individuals().and_then(|()| model.solve());
        self.steps_left -= allowed - model.steps_left;
        match outcome {
            Ok(()) => {
                certain.steps_left = u64::MAX;
                _ = certain.load_individuals();
                Answer::Model(read(model))
            }
            Err(Stop::Clash(_)) => Answer::Refuted(used(self.program, model)),
            Err(_) => {
                *model = Search::new(self.program);
                Answer::Undecided
            }
        }
    }

    pub fn ask<T>(
        &mut self,
        question: Question<'_>,
        read: impl FnOnce(&mut Search<'a>, NodeId) -> T,
    ) -> Answer<T> {
        let first = usize::from(question.individual.is_some());
        for (index, search) in self.searches.iter_mut().enumerate().skip(first) {
            if index > 0 && !search.has_individuals() || self.steps_left == 0 {
                break;
            }
            let allowed = self.steps_left.min(self.steps_of_a_question);
            search.steps_left = allowed;
            // What the individuals have used stays part of every refutation.
            if index == 0 {
                search.used.fill(false);
            }
            let mark = search.mark();
            let root = match question.individual {
                Some(individual) => search.node_of(individual),
                None => search.new_root(),
            };
            question
                .atoms
                .iter()
                .for_each(|&atom| search.assume(root, atom));
            let outcome = search.solve();
            self.steps_left -= if outcome == Err(Stop::OutOfSteps) {
                allowed
            } else {
                allowed - search.steps_left
            };
            let answer = match outcome {
                Ok(()) => Answer::Model(read(search, root)),
                Err(Stop::Clash(Choices::NONE)) => Answer::Refuted(used(self.program, search)),
                Err(Stop::OutOfSteps) => {
                    self.steps_of_a_question = self.least_steps_of_a_question.max(allowed / 2);
                    Answer::Undecided
                }
                Err(_) => {
                    search.reset(mark);
                    continue;
                }
            };
            search.reset(mark);
            return answer;
        }
        Answer::Undecided
    }
}

pub(crate) fn used(program: &Program, search: &Search<'_>) -> Vec<usize> {
    let applied = search
        .used
        .iter()
        .enumerate()
        .filter(|(_, is_used)| **is_used);
    applied
        .map(|(index, _)| index)
        .chain(program.background.iter().copied())
        .collect()
}
