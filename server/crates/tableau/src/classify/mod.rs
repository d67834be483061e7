//! Consistency, then satisfiability, subsumptions and types.
//!
//! After Glimm and others, *A Novel Approach to Ontology Classification*: what a model's root has without a choice is
//! entailed, what it lacks is not, and only the rest is tested. Each further model strikes out more candidates.

pub(crate) mod prover;

use std::sync::Arc;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_owl::Expression;
use rustc_hash::{FxHashMap, FxHashSet};

use self::prover::{Answer, Prover, Question, used};
use crate::program::{Atom, Meaning, Program};
use crate::search::{NodeId, Search};
use crate::theory::Theory;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entailment {
    Inconsistent,
    /// An unsatisfiable class is only under `owl:Nothing`.
    Subclass(Term, Term),
    Member(Term, Term),
    Same(Term, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Consistency, and which classes are unsatisfiable.
    Contradictions,
    /// Also subsumptions, types and equal individuals.
    Everything,
}

pub struct Conclusion {
    pub entailment: Entailment,
    /// The indexes of axioms from which it follows. There may be many more than it needs.
    pub premises: Arc<[usize]>,
}

#[derive(Default)]
pub struct Classification {
    /// Those that were not known before.
    pub conclusions: Vec<Conclusion>,
    pub is_inconsistent: bool,
    /// Whether a model of the individuals was found, and the classes that one was found for.
    pub has_model: bool,
    pub satisfiable: FxHashSet<Term>,
    /// The questions that the budget did not last for.
    pub undecided: usize,
    /// The indexes of the axioms that were left out, whole or in part.
    pub unused: Vec<usize>,
    /// Whether the axioms break a global restriction of OWL 2 DL, so that more may follow.
    pub is_irregular: bool,
    /// Whether a data range was taken to have values without proof, as one with a pattern is.
    pub has_guessed: bool,
}

struct Classifier<'a> {
    program: &'a Program,
    prover: Prover<'a>,
    is_known: &'a dyn Fn(Entailment) -> bool,
    result: Classification,
}

/// What is not known of one node of a model, each with the atom that denies it.
#[derive(Default)]
struct Candidates {
    certain: Vec<Entailment>,
    possible: Vec<(Atom, Entailment)>,
    premises: Vec<usize>,
}

/// `is_known` tells what need not be concluded again.
pub fn classify(
    terms: &Terms,
    axioms: &[&Expression],
    depth: Depth,
    steps: u64,
    is_known: &dyn Fn(Entailment) -> bool,
) -> Classification {
    let program = Program::of(Theory::new(terms, axioms.iter().copied().enumerate()));
    let mut classifier = Classifier {
        program: &program,
        prover: Prover::new(&program, steps),
        is_known,
        result: Classification {
            unused: program.unused.iter().copied().collect(),
            is_irregular: program.is_irregular,
            ..Classification::default()
        },
    };
    classifier.run(depth);
    classifier.result.has_guessed = classifier.prover.has_guessed();
    classifier.result
}

impl Classifier<'_> {
    fn run(&mut self, depth: Depth) {
        let program = self.program;
        let is_known = self.is_known;
        let read = |search: &mut Search<'_>| {
            let named = program
                .individuals
                .keys()
                .filter(|_| depth == Depth::Everything);
            let of = |&individual: &Term| {
                let root = search.node_of(individual);
                (
                    individual,
                    candidates(
                        program,
                        search,
                        root,
                        Subject::Individual(individual),
                        is_known,
                    ),
                )
            };
            (named.map(of).collect::<Vec<_>>(), used(program, search))
        };
        let mut of_individuals = (Vec::new(), Vec::new());
        match self.prover.consistency(read) {
            Answer::Model(candidates) => {
                self.result.has_model = true;
                of_individuals = candidates;
            }
            Answer::Refuted(premises) => {
                self.result.is_inconsistent = true;
                return self.conclude([Entailment::Inconsistent], premises);
            }
            Answer::Undecided => self.result.undecided += 1,
        }
        if depth == Depth::Everything {
            self.place(owl::THING, Atom::THING, depth);
        }
        for class in self.leaves_first() {
            if depth == Depth::Everything || !self.result.satisfiable.contains(&class) {
                self.place(class, program.classes[&class].atom, depth);
            }
        }
        self.realise(of_individuals.0, of_individuals.1);
    }

    /// The model of a class has a member of each class above it.
    fn leaves_first(&self) -> Vec<Term> {
        let heads: FxHashSet<Atom> = self
            .program
            .clauses
            .iter()
            .flat_map(|it| it.head.iter().copied())
            .collect();
        let mut classes: Vec<Term> = self.program.classes.keys().copied().collect();
        classes.sort_by_key(|class| heads.contains(&self.program.classes[class].atom));
        classes
    }

    fn place(&mut self, class: Term, atom: Atom, depth: Depth) {
        let program = self.program;
        let is_known = self.is_known;
        let satisfiable = &mut self.result.satisfiable;
        let read = |search: &mut Search<'_>, root| {
            if depth == Depth::Contradictions {
                satisfiable.extend(search.atoms_from(root).filter_map(
                    |it| match program.meaning(it) {
                        Meaning::Class(class) => Some(*class),
                        _ => None,
                    },
                ));
                return Candidates::default();
            }
            satisfiable.insert(class);
            let mut found = candidates(program, search, root, Subject::Class(class), is_known);
            if !found.certain.is_empty() {
                found.premises = used(program, search);
            }
            found
        };
        let question = Question {
            individual: None,
            atoms: &[atom],
        };
        let mut found = match self.prover.ask(question, read) {
            Answer::Model(found) => found,
            Answer::Refuted(premises) => {
                return self.conclude([Entailment::Subclass(class, owl::NOTHING)], premises);
            }
            Answer::Undecided => {
                self.result.undecided += 1;
                return;
            }
        };
        self.conclude(found.certain, found.premises);
        while let Some((denial, entailment)) = found.possible.pop() {
            let question = Question {
                individual: None,
                atoms: &[atom, denial],
            };
            let read = |search: &mut Search<'_>, root| {
                candidates(program, search, root, Subject::Class(class), is_known)
            };
            match self.prover.ask(question, read) {
                Answer::Model(other) => found.possible.retain(|it| other.has(it.1)),
                Answer::Refuted(premises) => self.conclude([entailment], premises),
                Answer::Undecided => self.result.undecided += 1,
            }
        }
    }

    fn realise(&mut self, all: Vec<(Term, Candidates)>, premises: Vec<usize>) {
        let program = self.program;
        self.conclude(all.iter().flat_map(|it| it.1.certain.clone()), premises);
        let mut open: Vec<(Term, Atom, Entailment)> = Vec::new();
        for (individual, found) in all {
            open.extend(
                found
                    .possible
                    .into_iter()
                    .map(|(denial, it)| (individual, denial, it)),
            );
        }
        while let Some((individual, denial, entailment)) = open.pop() {
            let question = Question {
                individual: Some(individual),
                atoms: &[denial],
            };
            let strike_out = |search: &mut Search<'_>, _| {
                let mut labels = FxHashMap::default();
                open.retain(|&(individual, _, entailment)| {
                    let label = labels
                        .entry(individual)
                        .or_insert_with(|| search.label_of(search.node_of(individual)));
                    let wanted = program.name_in(entailment).map(|it| it.atom);
                    label.iter().any(|&(atom, _)| Some(atom) == wanted)
                });
            };
            match self.prover.ask(question, strike_out) {
                Answer::Model(()) => {}
                Answer::Refuted(premises) => self.conclude([entailment], premises),
                Answer::Undecided => self.result.undecided += 1,
            }
        }
    }

    fn conclude(
        &mut self,
        entailments: impl IntoIterator<Item = Entailment>,
        premises: Vec<usize>,
    ) {
        let premises: Arc<[usize]> = premises.into();
        for entailment in entailments.into_iter().filter(|&it| !(self.is_known)(it)) {
            self.result.conclusions.push(Conclusion {
                entailment,
                premises: premises.clone(),
            });
        }
    }
}

impl Candidates {
    fn has(&self, entailment: Entailment) -> bool {
        self.certain.contains(&entailment) || self.possible.iter().any(|it| it.1 == entailment)
    }
}

impl Program {
    /// The name that an entailment says its subject has.
    pub(crate) fn name_in(&self, entailment: Entailment) -> Option<&crate::program::Name> {
        match entailment {
            Entailment::Inconsistent => None,
            Entailment::Subclass(_, class) | Entailment::Member(_, class) => {
                self.classes.get(&class)
            }
            Entailment::Same(_, individual) => self.individuals.get(&individual),
        }
    }
}

#[derive(Clone, Copy)]
enum Subject {
    Class(Term),
    Individual(Term),
}

fn candidates(
    program: &Program,
    search: &mut Search<'_>,
    root: NodeId,
    subject: Subject,
    is_known: &dyn Fn(Entailment) -> bool,
) -> Candidates {
    let mut label = search.label_of(root);
    label.sort_unstable();
    let mut found = Candidates::default();
    for (atom, is_certain) in label {
        let entailment = match (subject, program.meaning(atom)) {
            (Subject::Class(narrow), &Meaning::Class(wide)) if narrow != wide => {
                Entailment::Subclass(narrow, wide)
            }
            (Subject::Individual(member), &Meaning::Class(class)) => {
                Entailment::Member(member, class)
            }
            (Subject::Individual(left), &Meaning::Nominal(right))
                if left < right && left.is_iri() && right.is_iri() =>
            {
                Entailment::Same(left, right)
            }
            _ => continue,
        };
        if is_known(entailment) {
            continue;
        }
        if is_certain {
            found.certain.push(entailment);
        } else if let Some(name) = program.name_in(entailment) {
            found.possible.push((name.complement, entailment));
        }
    }
    found
}
