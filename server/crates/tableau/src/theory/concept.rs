//! Class expressions and data ranges in negation normal form, each stored once.

use rdf_lsp_model::Term;
use rdf_lsp_model::xsd::{self, Value};
use rustc_hash::FxHashMap;

use super::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(u32);

/// A data range is a concept too, whose top is `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Is(Leaf),
    IsNot(Leaf),
    And(Vec<Concept>),
    Or(Vec<Concept>),
    Min(u32, Role, Concept),
    Max(u32, Role, Concept),
    All(Role, Concept),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Class(Term),
    Nominal(Term),
    HasSelf(Role),
    Data(DataLeaf),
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
    forms: Vec<Form>,
    ids: FxHashMap<Form, Concept>,
    negations: FxHashMap<Concept, Concept>,
}

impl Concept {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl Concepts {
    pub fn new() -> Self {
        let mut concepts = Self {
            forms: Vec::new(),
            ids: FxHashMap::default(),
            negations: FxHashMap::default(),
        };
        concepts.intern(Form::And(Vec::new()));
        concepts.intern(Form::Or(Vec::new()));
        concepts
    }

    pub fn form(&self, concept: Concept) -> &Form {
        &self.forms[concept.0 as usize]
    }

    pub fn leaf(&mut self, leaf: Leaf) -> Concept {
        self.intern(Form::Is(leaf))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = Vec::new();
        for operand in operands {
            match self.form(operand) {
                Form::And(inner) => flat.extend(inner),
                _ => flat.push(operand),
            }
        }
        self.junction(flat, Concept::BOTTOM, Form::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = Vec::new();
        for operand in operands {
            match self.form(operand) {
                Form::Or(inner) => flat.extend(inner),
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
        if let Some(&known) = self.negations.get(&concept) {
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
        self.negations.insert(concept, negation);
        negation
    }

    fn not_each(&mut self, operands: &[Concept]) -> Vec<Concept> {
        operands.iter().map(|&it| self.not(it)).collect()
    }

    fn junction(
        &mut self,
        mut operands: Vec<Concept>,
        absorbing: Concept,
        form: fn(Vec<Concept>) -> Form,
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
        if let Some(&known) = self.ids.get(&form) {
            return known;
        }
        let concept = Concept(self.forms.len() as u32);
        self.forms.push(form.clone());
        self.ids.insert(form, concept);
        concept
    }
}
