//! Picks the root causes among the empty classes and the individuals that cannot exist.

use rdf_lsp_model::vocab::{is_built_in, owl};
use rdf_lsp_model::xsd;
use rdf_lsp_model::{Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::emptied_classes;
use super::{Goal, Prover};
use crate::concept::{Concept, Constructor};
use crate::proof::{Contradiction, ContradictionKind, Proof};
use crate::rule::Rule;
use crate::store::{Origin, State};
use crate::table::{reach, sorted};

/// How many classes, and how many individuals, get a proof, if the work allows. The last one counts the rest among
/// its dependents.
const MOST_PROOFS: usize = 200;

pub fn contradictions(state: &State) -> Vec<Contradiction> {
    let empty = state.classes().descendants([Concept::NOTHING]);
    let clashing = clashing_individuals(state);
    let is_reported =
        |class: &Term| class.is_iri() && (!is_built_in(*class) || xsd::is_known(*class));
    let mut classes: Vec<Term> = empty
        .iter()
        .filter_map(|concept| concept.term())
        .filter(is_reported)
        .collect();
    let mut finder = Finder {
        state,
        prover: None,
        found: Vec::new(),
        roots: FxHashMap::default(),
    };
    if state.classes().is_empty_class(Concept::THING) {
        finder.add_class(owl::THING);
        return finder.found;
    }
    classes.retain(|&class| state.classes().is_empty_class(Concept::named(class)));
    classes.sort_by_key(|&class| state.input().terms().as_iri(class));
    finder.add_classes(&classes);
    finder.add_individuals(clashing);
    finder.found
}

/// In an order that is the same in every run. A value outside the range of its property is a warning of its own.
pub(super) fn clashing_individuals(state: &State) -> Vec<Term> {
    let empty = state.classes().descendants([Concept::NOTHING]);
    let members = empty
        .into_iter()
        .flat_map(|type_set| state.individuals().members(type_set));
    let first_name = |term| {
        state
            .individuals()
            .names(term)
            .min_by(|&a, &b| state.input().terms().compare(a, b))
            .unwrap_or(term)
    };
    let mut terms: Vec<Term> = members
        .filter(|&term| !is_out_of_range(state, term))
        .map(first_name)
        .collect();
    terms.sort_by(|&a, &b| state.input().terms().compare(a, b));
    terms
}

fn is_out_of_range(state: &State, term: Term) -> bool {
    let value = state.individuals().value(term);
    state
        .edges()
        .at(term)
        .iter()
        .filter(|edge| edge.origin == Origin::Told && edge.role.is_inverse)
        .any(|edge| {
            let ranges = state
                .roles()
                .inherited(edge.role)
                .domains
                .iter()
                .map(|&(range, ..)| range);
            ranges.into_iter().any(|range| {
                let data = state.classes().data_labels(state.classes().labels(range));
                match &value {
                    Some(value) => data
                        .into_iter()
                        .any(|it| state.classes().admits(it, term, value) == Some(false)),
                    None => !data.is_empty(),
                }
            })
        })
}

/// Such a value spoils all that have it, once a `value` restriction names it.
fn rests_on_mismatch(state: &State, proof: &Proof) -> bool {
    proof
        .steps
        .iter()
        .any(|step| matches!(step.rule, Some(Rule::EmptyDataRange | Rule::DtNotType)))
        && proof
            .causes()
            .any(|cause| !is_built_in(cause.predicate) && is_out_of_range(state, cause.object))
}

struct Finder<'a> {
    state: &'a State,
    prover: Option<Prover<'a>>,
    found: Vec<Contradiction>,
    /// For each empty concept that is accounted for, its root among those found; `None` if that is an individual.
    roots: FxHashMap<Concept, Option<usize>>,
}

impl<'a> Finder<'a> {
    fn prover(&mut self) -> &mut Prover<'a> {
        self.prover.get_or_insert_with(|| Prover::new(self.state))
    }

    fn add_classes(&mut self, classes: &[Term]) {
        let state = self.state;
        let is_one = |concept: &Concept| {
            matches!(
                state.classes().constructor(*concept),
                Some(Constructor::Nominal(_))
            )
        };
        let empty = if classes.is_empty() {
            Vec::new()
        } else {
            state.classes().descendants([Concept::NOTHING])
        };
        self.account_for(empty.into_iter().filter(is_one).collect(), None);
        for class in self.causes_first(classes) {
            if self.roots.contains_key(&Concept::named(class)) {
                continue;
            }
            self.prover().may_give_up = !self.found.is_empty();
            if self.found.len() < MOST_PROOFS && !self.prover().has_given_up() {
                self.add_class(class);
            }
            if self.found.len() == MOST_PROOFS || self.prover().has_given_up() {
                self.account_for(vec![Concept::named(class)], Some(self.found.len() - 1));
            }
        }
        for &class in classes {
            if let Some(&Some(root)) = self.roots.get(&Concept::named(class))
                && self.found[root].subject != class
            {
                self.found[root].dependents.push(class);
            }
        }
    }

    /// The classes, each after the empty ones that it is built on.
    fn causes_first(&self, classes: &[Term]) -> Vec<Term> {
        let state = self.state;
        let wanted = FxHashSet::from_iter(classes);
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack: Vec<(Concept, bool)> = classes
            .iter()
            .rev()
            .map(|&class| (Concept::named(class), false))
            .collect();
        while let Some((concept, is_done)) = stack.pop() {
            if is_done {
                order.extend(concept.term().filter(|class| wanted.contains(class)));
            } else if seen.insert(concept) {
                stack.push((concept, true));
                let inner = match state.classes().constructor(concept) {
                    Some(Constructor::SomeValuesFrom(_, filler)) => std::slice::from_ref(filler),
                    Some(Constructor::UnionOf(cases)) => cases,
                    _ => &[],
                };
                let causes = state
                    .classes()
                    .parents(concept)
                    .iter()
                    .chain(inner)
                    .filter(|&&it| state.classes().is_empty_class(it));
                stack.extend(causes.map(|&cause| (cause, false)));
            }
        }
        order
    }

    fn add_class(&mut self, class: Term) {
        let Some(mut proof) = self.prover().minimal_proof(Goal::EmptyClass(class)) else {
            return;
        };
        let subject = emptied_classes(&proof)
            .find(|&it| it.is_iri() && !is_built_in(it))
            .unwrap_or(class);
        let subject = if is_built_in(class) { class } else { subject };
        if let Some(&root) = self.roots.get(&Concept::named(subject)) {
            return self.account_for(vec![Concept::named(class)], root);
        }
        if subject != class {
            proof = self
                .prover()
                .minimal_proof(Goal::EmptyClass(subject))
                .unwrap_or(proof);
        }
        self.account_for(
            vec![Concept::named(subject), Concept::named(class)],
            Some(self.found.len()),
        );
        // `owl:Thing` and the datatypes are known to have members.
        let kind = if is_built_in(subject) {
            ContradictionKind::Inconsistency
        } else {
            ContradictionKind::UnsatisfiableClass
        };
        self.found.push(Contradiction {
            kind,
            subject,
            proof,
            dependents: Vec::new(),
        });
    }

    /// Gives `root` to the concepts and to the empty ones built on them that have none.
    fn account_for(&mut self, concepts: Vec<Concept>, root: Option<usize>) {
        let state = self.state;
        let roots = &self.roots;
        let below = reach(concepts, |concept| {
            let built_on = state
                .classes()
                .children(concept)
                .chain(state.classes().users(concept));
            built_on.filter(|it| {
                state.classes().is_empty_class(*it)
                    && !roots.contains_key(it)
                    && *it != Concept::NOTHING
            })
        });
        for concept in below {
            self.roots.entry(concept).or_insert(root);
        }
    }

    fn add_individuals(&mut self, mut terms: Vec<Term>) {
        // One that a class names spoils all that have it as a value, so it is more likely a root cause.
        terms.sort_by_cached_key(|&term| self.state.individuals().nominals(term).is_empty());
        let mut unproved = Vec::new();
        let first = self.found.len();
        // The members of one empty class are one finding.
        let mut by_root: FxHashMap<usize, usize> = FxHashMap::default();
        let mut causes: Vec<Vec<Triple>> = Vec::new();
        let mut minimal_forms = FxHashSet::default();
        for (count, term) in terms.into_iter().enumerate() {
            let root = self
                .state
                .individuals()
                .type_set(term)
                .and_then(|type_set| *self.roots.get(&type_set)?);
            let known = root.and_then(|root| by_root.get(&root).copied());
            if let Some(index) = known {
                self.found[index].dependents.push(term);
                continue;
            }
            let has_one = self.found.len() > first;
            self.prover().may_give_up = has_one;
            if has_one && count >= MOST_PROOFS || self.prover().has_given_up() {
                unproved.push(term);
                continue;
            }
            let Some(mut proof) = self.prover().proof(Goal::Clash(term)) else {
                if self.prover().has_given_up() {
                    unproved.push(term);
                }
                continue;
            };
            if rests_on_mismatch(self.state, &proof) {
                continue;
            }
            if !minimal_forms.contains(&form_of(&proof, term)) {
                proof = self.prover().cut_down(Goal::Clash(term), proof);
                minimal_forms.insert(form_of(&proof, term));
            }
            by_root.extend(root.map(|root| (root, self.found.len())));
            causes.push(sorted(proof.causes()));
            let kind = ContradictionKind::Inconsistency;
            self.found.push(Contradiction {
                kind,
                subject: term,
                proof,
                dependents: Vec::new(),
            });
        }
        // One whose causes hold all those of another adds nothing to it.
        let has_all = |own: &[Triple], other: &[Triple]| {
            other.iter().all(|cause| own.binary_search(cause).is_ok())
        };
        for index in (0..causes.len()).rev() {
            let is_cause = |other: usize| other != index && has_all(&causes[index], &causes[other]);
            if (0..causes.len()).any(is_cause) {
                causes.remove(index);
                self.found.remove(first + index);
            }
        }
        if let Some(last) = self.found.last_mut() {
            last.dependents.append(&mut unproved);
        }
    }
}

/// The causes with their individuals numbered. Of two proofs with one form, both are minimal or neither is.
fn form_of(proof: &Proof, subject: Term) -> Vec<[Result<Term, usize>; 3]> {
    let mut individuals = vec![subject];
    let is_assertion = |cause: &Triple| !is_built_in(cause.predicate);
    individuals.extend(
        proof
            .causes()
            .filter(is_assertion)
            .flat_map(|cause| [cause.subject, cause.object]),
    );
    individuals.retain(|term| term.is_resource());
    let number = |term: Term| {
        individuals
            .iter()
            .position(|&it| it == term)
            .map_or(Ok(term), Err)
    };
    proof
        .causes()
        .take(MOST_PROOFS)
        .map(|cause| cause.terms().map(number))
        .collect()
}
