//! Finds what one class or property is under, or what the individuals are in.
//!
//! After Glimm and others, *A Novel Approach to Ontology Classification*: what a model's root has without a choice is
//! entailed, what it lacks is not, and only the rest is tested. Each further model strikes out more candidates.

use std::sync::Arc;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_owl::{Constructor, Expression, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Depth;
use super::part::{Answers, Part, Subject};
use super::prover::{Answer, Model, Place, Prover, Question};
use crate::Entailment;
use crate::program::{Atom, Meaning, Name, Program};
use crate::search::{NodeId, Search};
use crate::theory::{Property, Source};

/// What all provers of one classification work on.
pub(super) struct Task<'a> {
    pub program: &'a Program,
    pub depth: Depth,
    /// The named superclasses that `SubClassOf` axioms give each named class.
    told: FxHashMap<Term, Vec<Term>>,
}

pub(super) struct Placing<'p, 'a> {
    task: &'p Task<'a>,
    prover: &'p mut Prover<'a>,
    answers: Answers,
    satisfiable: FxHashSet<Term>,
}

impl<'a> Task<'a> {
    pub fn new(program: &'a Program, axioms: &[&Expression], depth: Depth) -> Self {
        let mut told = FxHashMap::<Term, Vec<Term>>::default();
        for axiom in axioms {
            if axiom.constructor() == Some(Constructor::SubClassOf)
                && let [
                    Expression::Term(Sort::Class, narrow),
                    Expression::Term(Sort::Class, wide),
                ] = axiom.arguments()
            {
                told.entry(*narrow).or_default().push(*wide);
            }
        }
        Self {
            program,
            depth,
            told,
        }
    }

    /// What it says of the subject that its node at `place` has `atom`, and the name that this is of.
    fn entailment(&self, subject: Subject, place: Place, atom: Atom) -> Option<(Entailment, Name)> {
        let program = self.program;
        Some(match (subject, place, program.meaning(atom)) {
            (Subject::Class(narrow), _, &Meaning::Class(wide)) if narrow != wide => {
                (Entailment::Subclass(narrow, wide), program.classes[&wide])
            }
            (Subject::Property(narrow), _, &Meaning::Property(wide)) => {
                let roles = &program.roles;
                if roles.implies(roles.find(narrow)?, roles.find(wide)?) {
                    return None;
                }
                let name = program.properties[&wide].name;
                (Entailment::Subproperty(narrow, wide), name)
            }
            (_, Some(member), &Meaning::Class(class)) => {
                (Entailment::Member(member, class), program.classes[&class])
            }
            (_, Some(left), &Meaning::Nominal(right))
                if left < right && left.is_iri() && right.is_iri() =>
            {
                (Entailment::Same(left, right), program.individuals[&right])
            }
            _ => return None,
        })
    }

    /// Adds the classes above `class` by `SubClassOf` axioms alone.
    fn add_told(&self, class: Term, found: &mut FxHashSet<Term>) {
        let mut pending = vec![class];
        while let Some(next) = pending.pop() {
            for &wide in self.told.get(&next).into_iter().flatten() {
                if wide != class && found.insert(wide) {
                    pending.push(wide);
                }
            }
        }
    }

    /// Sorts what a node has into what is entailed and what may be, but for what is told of the rest.
    fn read(&self, subject: Subject, place: Place, model: &mut Model<'_, '_>, found: &mut Found) {
        let node = model.node_at(place);
        let mut told = FxHashSet::default();
        if let Subject::Class(class) = subject {
            self.add_told(class, &mut told);
        }
        let mut label = Vec::new();
        for (atom, is_certain) in model.search.label_of(node) {
            match *self.program.meaning(atom) {
                Meaning::Class(class) if told.contains(&class) => continue,
                Meaning::Class(class) if is_certain => self.add_told(class, &mut told),
                Meaning::Class(_) | Meaning::Property(_) | Meaning::Nominal(_) => {}
                _ => continue,
            }
            label.push((atom, is_certain));
        }
        for (atom, is_certain) in label {
            if matches!(self.program.meaning(atom), Meaning::Class(it) if told.contains(it)) {
                continue;
            }
            match self.entailment(subject, place, atom) {
                Some((entailment, _)) if is_certain => found.certain.push(entailment),
                Some((_, name)) => found.possible.push((place, name)),
                None => {}
            }
        }
    }
}

#[derive(Default)]
struct Found {
    certain: Vec<Entailment>,
    premises: Arc<[Source]>,
    possible: Vec<(Place, Name)>,
}

struct NeedsIndividuals;

impl<'p, 'a> Placing<'p, 'a> {
    pub fn new(task: &'p Task<'a>, prover: &'p mut Prover<'a>) -> Self {
        Self {
            task,
            prover,
            answers: Answers::default(),
            satisfiable: FxHashSet::default(),
        }
    }

    /// A subject that needs the individuals, which the prover lacks, ends up neither decided nor undecided.
    pub fn place_all(mut self, subjects: &[Subject]) -> Part {
        for &subject in subjects {
            rdf_lsp_model::checkpoint();
            let undecided = self.answers.undecided.len();
            if self.place(subject).is_ok() && self.answers.undecided.len() == undecided {
                self.answers.decided.push(subject);
            }
        }
        self.answers.satisfiable = self.satisfiable.into_iter().collect();
        let footprint = self.prover.footprint();
        Part {
            answers: self.answers,
            common_premises: self.prover.common_premises(&footprint),
            footprint: Arc::new(footprint),
            has_guessed: self.prover.has_guessed(),
        }
    }

    fn place(&mut self, subject: Subject) -> Result<(), NeedsIndividuals> {
        let program = self.task.program;
        match subject {
            Subject::Consistency => {
                let answer = self.prover.add_individuals();
                if self
                    .take(answer, subject, Entailment::Inconsistent)?
                    .is_some()
                    && let Some(model) = self.prover.model()
                {
                    self.satisfiable.extend(classes_from(program, model, 0));
                }
                Ok(())
            }
            Subject::Class(class) => {
                let atom = program
                    .classes
                    .get(&class)
                    .map_or(Atom::THING, |it| it.atom);
                if self.task.depth == Depth::Contradictions {
                    return self.test_class(class, atom);
                }
                let emptiness = Entailment::Subclass(class, owl::NOTHING);
                self.place_above(subject, &[(None, atom)], &[None], emptiness)
            }
            Subject::Property(property) => {
                let start = program.properties[&property].start;
                let emptiness =
                    Entailment::Subproperty(property, Property::bottom(property.is_data));
                self.place_above(subject, &[(None, start)], &[None], emptiness)
            }
            Subject::Individuals => {
                let individuals = program.individuals.keys().filter(|it| it.is_resource());
                let places: Vec<Place> = individuals.map(|&it| Some(it)).collect();
                self.place_above(subject, &[], &places, Entailment::Inconsistent)
            }
        }
    }

    /// Only whether it is satisfiable. Its model shows that of many others too.
    fn test_class(&mut self, class: Term, atom: Atom) -> Result<(), NeedsIndividuals> {
        if self.satisfiable.contains(&class) {
            return Ok(());
        }
        let program = self.task.program;
        let question = Question {
            assumptions: &[(None, atom)],
            unwanted: &[],
        };
        let answer = self.prover.ask(question, |model| {
            self.satisfiable.insert(class);
            self.satisfiable
                .extend(classes_from(program, model.search, model.root));
        });
        let emptiness = Entailment::Subclass(class, owl::NOTHING);
        self.take(answer, Subject::Class(class), emptiness)?;
        Ok(())
    }

    /// Finds the names that each of `places` has in every model of `given`. If that has none, `emptiness` holds.
    fn place_above(
        &mut self,
        subject: Subject,
        given: &[(Place, Atom)],
        places: &[Place],
        emptiness: Entailment,
    ) -> Result<(), NeedsIndividuals> {
        let task = self.task;
        let mut assumptions = given.to_vec();
        if !matches!(subject, Subject::Property(_)) {
            assumptions.extend(places.iter().map(|&place| (place, Atom::ASKED)));
        }
        let question = Question {
            assumptions: &assumptions,
            unwanted: &[],
        };
        let answer = self.prover.ask(question, |model| {
            let mut found = Found::default();
            for &place in places {
                task.read(subject, place, model, &mut found);
            }
            if !found.certain.is_empty() {
                found.premises = model.premises();
            }
            found
        });
        let Some(found) = self.take(answer, subject, emptiness)? else {
            return Ok(());
        };
        if let Subject::Class(class) = subject {
            self.satisfiable.insert(class);
        }
        let certain = found.certain.into_iter();
        let conclusions = certain.map(|it| (it, found.premises.clone()));
        self.answers.conclusions.extend(conclusions);
        self.test_each(subject, given, found.possible)
    }

    fn test_each(
        &mut self,
        subject: Subject,
        given: &[(Place, Atom)],
        mut possible: Vec<(Place, Name)>,
    ) -> Result<(), NeedsIndividuals> {
        while let Some((place, name)) = possible.pop() {
            let Some((entailment, _)) = self.task.entailment(subject, place, name.atom) else {
                continue;
            };
            let question = Question {
                assumptions: &[given, &[(place, name.complement)]].concat(),
                unwanted: &possible,
            };
            let answer = self.prover.ask(question, |model| {
                let mut left = possible.clone();
                left.retain(|&(place, name)| {
                    !model.search.has(model.node_at(place), name.complement)
                });
                left
            });
            if let Some(left) = self.take(answer, subject, entailment)? {
                possible = left;
            }
        }
        Ok(())
    }

    /// Notes that `entailment` holds if the question was refuted, and gives what was read off a model.
    fn take<T>(
        &mut self,
        answer: Answer<T>,
        subject: Subject,
        entailment: Entailment,
    ) -> Result<Option<T>, NeedsIndividuals> {
        match answer {
            Answer::Model(read) => return Ok(Some(read)),
            Answer::Refuted(premises) => self.answers.conclusions.push((entailment, premises)),
            Answer::Undecided => self.answers.undecided.push(subject),
            Answer::NeedsIndividuals => return Err(NeedsIndividuals),
        }
        Ok(None)
    }
}

/// The classes of the nodes from `first` on.
fn classes_from(
    program: &Program,
    search: &Search<'_>,
    first: NodeId,
) -> impl Iterator<Item = Term> {
    search
        .atoms_from(first)
        .filter_map(|atom| match program.meaning(atom) {
            Meaning::Class(class) => Some(*class),
            _ => None,
        })
}
