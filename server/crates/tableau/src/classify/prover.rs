//! Answers one question at a time, in the cheapest search that can.
//!
//! With individuals, a question is first put on top of the model that showed consistency, and only if that clashes on one
//! of its choices is the whole search made again.

use std::sync::Arc;

use rdf_lsp_model::Term;

use crate::footprint::Footprint;
use crate::program::{Atom, Name, Program};
use crate::search::{Choices, Mark, NodeId, Search, Stop};
use crate::theory::Source;

pub(super) struct Prover<'a> {
    program: &'a Program,
    /// With a model of the individuals, if it has them.
    on_model: Option<Search<'a>>,
    /// With what follows from the individuals without a choice, or else empty.
    afresh: Search<'a>,
    pub steps_left: u64,
}

/// An individual, or else something new.
pub(super) type Place = Option<Term>;

/// Whether these atoms can hold together.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub assumptions: &'a [(Place, Atom)],
    /// The model is to be outside as many of these as is easy.
    pub unwanted: &'a [(Place, Name)],
}

/// With the axioms that were used, beyond the [common](Prover::common_premises) ones.
pub(super) enum Answer<T> {
    Model(T),
    Refuted(Arc<[Source]>),
    NeedsIndividuals,
    Undecided,
}

/// A search that has just found a model.
pub(super) struct Model<'s, 'a> {
    pub search: &'s mut Search<'a>,
    /// The first node that was made for the question.
    pub root: NodeId,
    start: Mark,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, steps: u64) -> Self {
        Self {
            program,
            on_model: None,
            afresh: Search::new(program),
            steps_left: steps,
        }
    }

    /// Tests consistency. If there is a model, later questions are put with the individuals.
    pub fn add_individuals(&mut self) -> Answer<()> {
        // If the axioms allow nothing at all, that is far cheaper to find without the individuals.
        let anything = Question {
            assumptions: &[],
            unwanted: &[],
        };
        let mut alone = Self::new(self.program, self.steps_left / 16);
        let answer = alone.ask(anything, |_| ());
        self.steps_left -= self.steps_left / 16 - alone.steps_left;
        if matches!(answer, Answer::Refuted(_)) {
            self.afresh = alone.afresh;
            return answer;
        }

        let mut search = Search::new(self.program);
        let allowed = self.steps_left / 2;
        search.steps_left = allowed;
        let start = search.mark();
        // The domain is never empty.
        search.new_root();
        let outcome = search.load_individuals().and_then(|()| search.solve(start));
        self.steps_left -= allowed - search.steps_left;
        let answer = match outcome {
            Ok(()) => {
                search.build_on_model();
                self.afresh.steps_left = u64::MAX;
                _ = self.afresh.load_individuals();
                Answer::Model(())
            }
            Err(Stop::Clash(_)) => Answer::Refuted(Arc::default()),
            Err(_) => return Answer::Undecided,
        };
        self.on_model = Some(search);
        answer
    }

    /// One question may take half of the steps that are left, so that a hard one leaves some for the others.
    pub fn ask<T>(
        &mut self,
        question: Question<'_>,
        read: impl FnOnce(&mut Model<'_, 'a>) -> T,
    ) -> Answer<T> {
        let has_individuals = self.on_model.is_some();
        for search in self.on_model.iter_mut().chain([&mut self.afresh]) {
            let allowed = self.steps_left / 2;
            search.steps_left = allowed;
            let start = search.mark();
            let outcome = solve(search, start, question);
            self.steps_left -= allowed - search.steps_left;
            let answer = match outcome {
                Ok(root) => {
                    if !has_individuals {
                        search.remember_model();
                    }
                    Answer::Model(read(&mut Model {
                        search,
                        root,
                        start,
                    }))
                }
                Err(Stop::Clash(Choices::NONE)) => Answer::Refuted(search.used_since(start).into()),
                Err(Stop::Clash(_)) => {
                    search.reset(start);
                    continue;
                }
                Err(Stop::NeedsIndividuals) => Answer::NeedsIndividuals,
                Err(Stop::OutOfSteps) => Answer::Undecided,
            };
            search.reset(start);
            return answer;
        }
        Answer::Undecided
    }

    /// The model of the individuals, to be read and not changed.
    pub fn model(&self) -> Option<&Search<'a>> {
        self.on_model.as_ref()
    }

    pub fn has_guessed(&self) -> bool {
        self.searches().any(|it| it.has_guessed)
    }

    /// Of all questions so far.
    pub fn footprint(&self) -> Footprint {
        Footprint::of(self.program, self.searches(), self.on_model.is_some())
    }

    /// The axioms that any answer so far may rest on, though it does not list them.
    pub fn common_premises(&self, footprint: &Footprint) -> Arc<[Source]> {
        let of_model = self.on_model.iter().flat_map(|it| it.used.members());
        let background = footprint.background_in(self.program);
        of_model.copied().chain(background).collect()
    }

    fn searches(&self) -> impl Iterator<Item = &Search<'a>> {
        self.on_model.iter().chain([&self.afresh])
    }
}

impl Model<'_, '_> {
    pub fn node_at(&self, place: Place) -> NodeId {
        node_at(self.search, self.root, place)
    }

    /// The axioms from which all follows that holds without a choice.
    pub fn premises(&self) -> Arc<[Source]> {
        self.search.used_since(self.start).into()
    }
}

/// Gives the new root.
fn solve(search: &mut Search<'_>, start: Mark, question: Question<'_>) -> Result<NodeId, Stop> {
    // A refutation is not to pay for the wishes.
    if !question.unwanted.is_empty() {
        let root = search.new_root();
        assume(search, root, question.assumptions);
        search.explore(start)?;
        search.reset(start);
    }
    let root = search.new_root();
    for &(place, name) in question.unwanted {
        search.wish(node_at(search, root, place), name.complement);
    }
    assume(search, root, question.assumptions);
    search.solve(start)?;
    Ok(root)
}

fn assume(search: &mut Search<'_>, root: NodeId, assumptions: &[(Place, Atom)]) {
    for &(place, atom) in assumptions {
        search.assume(node_at(search, root, place), atom);
    }
}

fn node_at(search: &Search<'_>, root: NodeId, place: Place) -> NodeId {
    place.map_or(root, |individual| search.node_of(individual))
}
