//! Class expressions and data ranges in negation normal form, each stored once.

use indexmap::IndexSet;
use rdf_lsp_model::Term;
use rdf_lsp_model::xsd::{self, Value};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(u32);

pub(crate) type Operands = SmallVec<[Concept; 4]>;

/// A data range is a concept too, whose top is `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Is(Leaf),
    IsNot(Leaf),
    And(Operands),
    Or(Operands),
    Min(u32, Role, Concept),
    Max(u32, Role, Concept),
    All(Role, Concept),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Class(Term),
    Nominal(Term),
    HasSelf(Role),
    Data(Box<DataLeaf>),
    /// A class that no axiom can name.
    Fresh(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DataLeaf {
    Value(Value),
    Range {
        datatype: Term,
        facets: Vec<(Term, Value)>,
    },
}

impl DataLeaf {
    /// `None` if that cannot be told.
    pub fn contains(&self, value: &Value) -> Option<bool> {
        match self {
            Self::Value(own) if own == value => Some(true),
            Self::Value(own) => own.differs_from(value).then_some(false),
            Self::Range { datatype, facets } => {
                let of_facets = facets
                    .iter()
                    .map(|(facet, limit)| xsd::satisfies(value, *facet, limit));
                let mut verdict = Some(true);
                for answer in of_facets.chain([xsd::contains(*datatype, value)]) {
                    match answer {
                        Some(true) => {}
                        Some(false) => return Some(false),
                        None => verdict = None,
                    }
                }
                verdict
            }
        }
    }
}

pub(crate) struct Concepts {
    forms: IndexSet<Form, FxBuildHasher>,
    /// For each concept, once it has been asked for.
    negations: Vec<Option<Concept>>,
}

impl Concept {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl Concepts {
    pub fn with_capacity(capacity: usize) -> Self {
        let mut concepts = Self {
            forms: IndexSet::with_capacity_and_hasher(capacity, FxBuildHasher),
            negations: Vec::with_capacity(capacity),
        };
        concepts.intern(Form::And(Operands::new()));
        concepts.intern(Form::Or(Operands::new()));
        concepts
    }

    pub fn count(&self) -> usize {
        self.forms.len()
    }

    pub fn form(&self, concept: Concept) -> &Form {
        &self.forms[concept.0 as usize]
    }

    pub fn leaf(&mut self, leaf: Leaf) -> Concept {
        self.intern(Form::Is(leaf))
    }

    pub fn has_nominal(&self, individual: Term) -> bool {
        self.forms.contains(&Form::Is(Leaf::Nominal(individual)))
    }

    pub fn fresh(&mut self) -> Concept {
        self.leaf(Leaf::Fresh(self.forms.len()))
    }

    /// Concepts that hold everywhere just if `narrow` is under `wide`. Split, each part is a clause with fewer choices.
    pub fn inclusions(&mut self, narrow: Concept, wide: Concept) -> Vec<Concept> {
        let cases = match self.form(narrow) {
            Form::Or(cases) => cases.clone(),
            _ => smallvec![narrow],
        };
        let parts = match self.form(wide) {
            Form::And(parts) => parts.clone(),
            _ => smallvec![wide],
        };
        let mut inclusions = Vec::new();
        for case in cases {
            let outside = self.not(case);
            inclusions.extend(parts.iter().map(|&part| self.or([outside, part])));
        }
        inclusions
    }

    /// The class names in a concept, each as a concept.
    pub fn names_in(&self, concept: Concept) -> Vec<Concept> {
        let mut names = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![concept];
        while let Some(next) = pending.pop() {
            if !seen.insert(next) {
                continue;
            }
            match self.form(next) {
                Form::Is(Leaf::Class(_)) => names.push(next),
                Form::IsNot(_) => pending.extend(self.negations[next.0 as usize]),
                Form::Is(_) => {}
                Form::And(operands) | Form::Or(operands) => pending.extend(operands),
                Form::Min(.., filler) | Form::Max(.., filler) | Form::All(_, filler) => {
                    pending.push(*filler)
                }
            }
        }
        names
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = Operands::new();
        for operand in operands {
            match self.form(operand) {
                Form::And(inner) => flat.extend_from_slice(inner),
                _ => flat.push(operand),
            }
        }
        self.junction(flat, Concept::BOTTOM, Form::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = Operands::new();
        for operand in operands {
            match self.form(operand) {
                Form::Or(inner) => flat.extend_from_slice(inner),
                _ => flat.push(operand),
            }
        }
        self.junction(flat, Concept::TOP, Form::Or)
    }

    pub fn min(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        match (count, filler) {
            (0, _) => Concept::TOP,
            (_, Concept::BOTTOM) => Concept::BOTTOM,
            _ => self.intern(Form::Min(count, role, filler)),
        }
    }

    pub fn max(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        if count == 0 || filler == Concept::BOTTOM {
            let other = self.not(filler);
            return self.all(role, other);
        }
        self.intern(Form::Max(count, role, filler))
    }

    pub fn all(&mut self, role: Role, filler: Concept) -> Concept {
        if filler == Concept::TOP {
            return Concept::TOP;
        }
        self.intern(Form::All(role, filler))
    }

    pub fn not(&mut self, concept: Concept) -> Concept {
        if let Some(known) = self.negations[concept.0 as usize] {
            return known;
        }
        let negation = match self.form(concept).clone() {
            Form::Is(leaf) => self.intern(Form::IsNot(leaf)),
            Form::IsNot(leaf) => self.intern(Form::Is(leaf)),
            Form::And(operands) => {
                let negated = self.not_each(&operands);
                self.or(negated)
            }
            Form::Or(operands) => {
                let negated = self.not_each(&operands);
                self.and(negated)
            }
            Form::Min(count, role, filler) => self.max(count - 1, role, filler),
            Form::Max(count, role, filler) => self.min(count + 1, role, filler),
            Form::All(role, filler) => {
                let other = self.not(filler);
                self.min(1, role, other)
            }
        };
        self.negations[concept.0 as usize] = Some(negation);
        self.negations[negation.0 as usize].get_or_insert(concept);
        negation
    }

    fn not_each(&mut self, operands: &[Concept]) -> Operands {
        operands.iter().map(|&it| self.not(it)).collect()
    }

    fn junction(
        &mut self,
        mut operands: Operands,
        absorbing: Concept,
        form: fn(Operands) -> Form,
    ) -> Concept {
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            _ if operands.contains(&absorbing) => absorbing,
            [only] => only,
            _ => self.intern(form(operands)),
        }
    }

    fn intern(&mut self, form: Form) -> Concept {
        let (index, is_new) = self.forms.insert_full(form);
        if is_new {
            self.negations.push(None);
        }
        Concept(index as u32)
    }
}
