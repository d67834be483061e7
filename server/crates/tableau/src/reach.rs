//! Which individuals a schema's harder axioms can reach, so that the facts about all others can be left to saturation.
//!
//! A plain axiom relates names, as in RDFS, or says something of a property that rules can apply. Every other axiom holds
//! of an individual that is outside certain classes and has no value of certain properties: its triggers. So it reaches
//! only those that have a trigger, and from there goes on along the properties that axioms look through.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_owl::{Constructor as C, Expression, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::theory::{Assertion, Concept, Form, Leaf, Role, Theory};

pub struct Reach {
    /// The classes whose members are reached, and the properties whose facts have both ends reached.
    pub triggers: FxHashSet<Term>,
    /// A fact with one of these properties has both ends reached, or neither.
    pub carriers: FxHashSet<Term>,
    /// Those that the harder axioms name.
    pub individuals: Vec<Term>,
}

/// For each name, those that give it by a plain axiom: its subclasses, its subproperties, the steps of its chains, and the
/// properties that it is a domain or a range of.
#[derive(Default)]
struct Sources(FxHashMap<Term, Vec<Term>>);

struct Triggers<'a> {
    theory: &'a Theory<'a>,
    sources: &'a Sources,
    count_facts: &'a dyn Fn(Term) -> usize,
    /// The facts that each name would bring in.
    loads: FxHashMap<Term, usize>,
}

/// `count_facts` tells how many facts have a class or a property. `None` if every individual is reached.
pub fn reach(
    terms: &Terms,
    schema: &[&Expression],
    count_facts: &dyn Fn(Term) -> usize,
) -> Option<Reach> {
    let mut sources = Sources::default();
    let mut carriers = vec![owl::SAME_AS];
    let mut harder = Vec::new();
    for &axiom in schema {
        if !sources.add_if_plain(axiom, &mut carriers) {
            harder.push(axiom);
        }
    }
    let mut theory = Theory::new(terms, harder.iter().copied().enumerate());
    if theory.roles.top().is_some() {
        return None;
    }
    carriers.extend(theory.roles.properties().map(|(property, _)| property.name));
    let concepts = universal_concepts(&mut theory);
    let mut chooser = Triggers {
        theory: &theory,
        sources: &sources,
        count_facts,
        loads: FxHashMap::default(),
    };
    let mut triggers = Vec::new();
    for concept in concepts {
        rdf_lsp_model::checkpoint();
        triggers.extend(chooser.of(concept)?);
    }
    // Only being different from others reaches nobody.
    let mut individuals: Vec<Term> = theory.individuals.iter().copied().collect();
    individuals.retain(|&it| theory.concepts.has_nominal(it));
    for (assertion, _) in &theory.assertions {
        match *assertion {
            Assertion::Member(individual, _) => individuals.push(individual),
            Assertion::Related(_, from, to) => individuals.extend([from, to]),
            Assertion::Different(_) => {}
        }
    }
    Some(Reach {
        triggers: sources.with_all_of(triggers),
        carriers: sources.with_all_of(carriers),
        individuals,
    })
}

/// A key counts as saying that its class is empty.
fn universal_concepts(theory: &mut Theory<'_>) -> Vec<Concept> {
    let mut all: Vec<Concept> = theory.universal.iter().map(|it| it.0).collect();
    for definition in &theory.definitions {
        all.extend(
            theory
                .concepts
                .inclusions(definition.name, definition.meaning),
        );
        all.extend(
            theory
                .concepts
                .inclusions(definition.meaning, definition.name),
        );
    }
    all.extend(
        theory
            .keys
            .iter()
            .map(|(key, _)| theory.concepts.not(key.class)),
    );
    all
}

impl Sources {
    fn add_if_plain(&mut self, axiom: &Expression, carriers: &mut Vec<Term>) -> bool {
        let Some(constructor) = axiom.constructor() else {
            return true;
        };
        let Some(names) = plain_names(axiom.arguments()) else {
            return matches!(constructor, C::Declaration | C::DataPropertyRange);
        };
        match (constructor, &names[..]) {
            (
                C::SubClassOf
                | C::SubDataPropertyOf
                | C::ObjectPropertyDomain
                | C::ObjectPropertyRange
                | C::DataPropertyDomain,
                &[narrow, wide],
            ) if narrow != owl::THING => self.add(narrow, wide),
            (C::SubObjectPropertyOf, &[ref steps @ .., wide]) => {
                steps.iter().for_each(|&step| self.add(step, wide));
                if steps.len() > 1 {
                    carriers.extend(steps);
                }
            }
            (
                C::EquivalentClasses
                | C::EquivalentObjectProperties
                | C::EquivalentDataProperties
                | C::InverseObjectProperties,
                &[left, right],
            ) if !names.contains(&owl::THING) => {
                self.add(left, right);
                self.add(right, left);
            }
            (C::FunctionalObjectProperty | C::InverseFunctionalObjectProperty, _) => {
                carriers.extend(names)
            }
            (C::DisjointClasses, _) => return !names.contains(&owl::THING),
            (
                C::DataPropertyRange
                | C::FunctionalDataProperty
                | C::SymmetricObjectProperty
                | C::TransitiveObjectProperty
                | C::AsymmetricObjectProperty
                | C::IrreflexiveObjectProperty
                | C::DisjointObjectProperties
                | C::DisjointDataProperties,
                _,
            ) => {}
            _ => return false,
        }
        true
    }

    fn add(&mut self, source: Term, given: Term) {
        self.0.entry(given).or_default().push(source);
    }

    fn with_all_of(&self, mut pending: Vec<Term>) -> FxHashSet<Term> {
        let mut all = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if all.insert(name) {
                pending.extend(self.0.get(&name).into_iter().flatten());
            }
        }
        all
    }
}

/// `None` unless all arguments are names or a chain of names, and none is a top or a bottom property.
fn plain_names(arguments: &[Expression]) -> Option<Vec<Term>> {
    let mut names = Vec::new();
    for argument in arguments {
        match argument {
            Expression::Call(C::ObjectPropertyChain, steps) => names.extend(plain_names(steps)?),
            Expression::Call(..)
            | Expression::Term(
                Sort::ObjectProperty | Sort::DataProperty,
                owl::TOP_OBJECT_PROPERTY | owl::BOTTOM_OBJECT_PROPERTY | owl::BOTTOM_DATA_PROPERTY,
            ) => return None,
            Expression::Term(_, name) => names.push(*name),
        }
    }
    Some(names)
}

impl Triggers<'_> {
    /// Names without which an individual is in `concept`, with as few facts as can be. `None` if there are none.
    fn of(&mut self, concept: Concept) -> Option<Vec<Term>> {
        let theory = self.theory;
        let name_of = |role: Role| vec![theory.roles.property(role).name];
        match *theory.concepts.form(concept) {
            Form::IsNot(Leaf::Class(class)) => Some(vec![class]),
            Form::IsNot(Leaf::Nominal(_) | Leaf::Fresh(_)) => Some(Vec::new()),
            Form::IsNot(Leaf::HasSelf(role)) | Form::All(role, _) | Form::Max(_, role, _) => {
                Some(name_of(role))
            }
            Form::And(ref parts) => {
                let of_parts: Option<Vec<Vec<Term>>> =
                    parts.iter().map(|&it| self.of(it)).collect();
                Some(of_parts?.concat())
            }
            Form::Or(ref cases) => {
                let options: Vec<Vec<Term>> = cases.iter().filter_map(|&it| self.of(it)).collect();
                if options.len() == 1 {
                    return options.into_iter().next();
                }
                options
                    .into_iter()
                    .min_by_key(|names| names.iter().map(|&it| self.load(it)).sum::<usize>())
            }
            Form::Is(_) | Form::IsNot(Leaf::Data(_)) | Form::Min(..) => None,
        }
    }

    fn load(&mut self, name: Term) -> usize {
        *self.loads.entry(name).or_insert_with(|| {
            rdf_lsp_model::checkpoint();
            let names = self.sources.with_all_of(vec![name]);
            names.into_iter().map(self.count_facts).sum()
        })
    }
}
