//! Terms with variables: matching them, and filling them in.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, TermData};
use rustc_hash::FxHashMap;

use crate::values::{MOST_LEVELS, Values, triple};

pub(crate) enum Pattern {
    Constant(Term),
    /// Its place among the bindings, and the variable or blank node as written.
    Variable(usize, Term),
    List(Vec<Pattern>),
    Formula(Vec<Goal>),
    Triple(Box<Goal>),
}

pub(crate) type Goal = [Pattern; 3];
pub(crate) type Bindings = Vec<Option<Term>>;

impl Pattern {
    /// `slots` numbers the variables. `None` if the steps are spent.
    pub fn of(
        values: &Values<'_>,
        term: Term,
        slots: &mut FxHashMap<Term, usize>,
        level: usize,
    ) -> Option<Self> {
        values.spend(if level < 2 * MOST_LEVELS {
            1
        } else {
            usize::MAX
        })?;
        let mut part = |term| Self::of(values, term, slots, level + 1);
        let mut goal = |[subject, predicate, object]: [Term; 3]| {
            Some([part(subject)?, part(predicate)?, part(object)?])
        };
        Some(match values.terms.get(term) {
            TermData::Formula(triples) => Self::Formula(
                triples
                    .iter()
                    .map(|it| goal(it.terms()))
                    .collect::<Option<_>>()?,
            ),
            TermData::Triple(quoted) => Self::Triple(goal(quoted.terms())?.into()),
            TermData::Blank(_) if values.is_list(term) => {
                let items: Vec<Self> = values
                    .items(term)?
                    .into_iter()
                    .map(part)
                    .collect::<Option<_>>()?;
                if items.iter().all(|it| it.constant().is_some()) {
                    Self::Constant(term)
                } else {
                    Self::List(items)
                }
            }
            TermData::Blank(_) if values.is_particular(term) => Self::Constant(term),
            TermData::Blank(_) | TermData::Variable(_) => {
                let next = slots.len();
                Self::Variable(*slots.entry(term).or_insert(next), term)
            }
            _ => Self::Constant(term),
        })
    }

    pub fn constant(&self) -> Option<Term> {
        if let Self::Constant(term) = self {
            Some(*term)
        } else {
            None
        }
    }

    /// The term that the pattern stands for without being put together.
    pub fn plain(&self, bindings: &Bindings) -> Option<Term> {
        if let Self::Variable(slot, _) = self {
            bindings[*slot]
        } else {
            self.constant()
        }
    }

    /// The variables, with repeats. Those within formulae count only if `is_deep`.
    pub fn variables(&self, is_deep: bool, found: &mut Vec<(usize, Term)>) {
        match self {
            &Self::Variable(slot, term) => found.push((slot, term)),
            Self::Formula(_) if !is_deep => {}
            _ => self
                .parts()
                .iter()
                .for_each(|part| part.variables(is_deep, found)),
        }
    }

    /// Adds the triples of the formulae within, at any depth.
    pub fn quoted_goals<'a>(&'a self, found: &mut Vec<&'a Goal>) {
        if let Self::Formula(goals) = self {
            found.extend(goals);
        }
        self.parts()
            .iter()
            .for_each(|part| part.quoted_goals(found));
    }

    pub fn is_bound(&self, bindings: &Bindings, is_deep: bool) -> bool {
        match self {
            Self::Variable(slot, _) => bindings[*slot].is_some(),
            Self::Formula(_) if !is_deep => true,
            _ => self
                .parts()
                .iter()
                .all(|part| part.is_bound(bindings, is_deep)),
        }
    }

    fn parts(&self) -> &[Pattern] {
        match self {
            Self::List(items) => items,
            Self::Formula(goals) => goals.as_flattened(),
            Self::Triple(goal) => &goal[..],
            _ => &[],
        }
    }
}

impl Values<'_> {
    /// `None` if a variable has no value. Within a formula such a one stays as it is.
    pub fn fill(&self, pattern: &Pattern, bindings: &Bindings) -> Option<Term> {
        pattern
            .is_bound(bindings, false)
            .then(|| self.fill_open(pattern, bindings))
    }

    /// The pattern with a gap for each variable that has no value.
    pub fn fill_partly(&self, pattern: &Pattern, bindings: &Bindings) -> Term {
        if pattern.is_bound(bindings, true) {
            return self.fill_open(pattern, bindings);
        }
        let term = match pattern {
            Pattern::List(items) => self.list(&Vec::from_iter(
                items.iter().map(|it| self.fill_partly(it, bindings)),
            )),
            _ => self.terms.variable(""),
        };
        self.partial.borrow_mut().insert(term);
        term
    }

    /// The ways in which `patterns` match `terms`. A gap matches anything, and binds nothing.
    pub fn unify(
        &self,
        patterns: &[Pattern],
        terms: &[Term],
        bindings: &Bindings,
    ) -> Vec<Bindings> {
        let mut bindings = bindings.clone();
        let mut formulae = Vec::new();
        let mut bind = |(pattern, &term)| self.bind(pattern, term, &mut bindings, &mut formulae);
        let has_room = self.spend(1 + patterns.len() / 4).is_some();
        if !has_room || !patterns.iter().zip(terms).all(&mut bind) {
            return Vec::new();
        }
        self.spend(bindings.len() / 8);
        let mut ways = vec![bindings];
        for (goals, formula) in formulae {
            let triples = self.triples(formula).unwrap_or_default();
            for goal in goals {
                let each = |way| {
                    triples
                        .iter()
                        .flat_map(move |triple| self.unify(goal, &triple.terms(), way))
                };
                ways = ways
                    .iter()
                    .take_while(|_| self.spend(0).is_some())
                    .flat_map(each)
                    .collect();
            }
            let covers = |way: &Bindings, terms: [Term; 3]| {
                goals
                    .iter()
                    .any(|it| !self.unify(it, &terms, way).is_empty())
            };
            ways.retain(|way| triples.iter().all(|triple| covers(way, triple.terms())));
        }
        ways
    }

    fn fill_open(&self, pattern: &Pattern, bindings: &Bindings) -> Term {
        let fill = |part| self.fill_open(part, bindings);
        match pattern {
            Pattern::Constant(term) => *term,
            Pattern::Variable(slot, written) => bindings[*slot].unwrap_or(*written),
            Pattern::List(items) => self.list(&items.iter().map(fill).collect::<Vec<_>>()),
            Pattern::Formula(goals) => {
                self.formula(goals.iter().map(|goal| triple(goal.each_ref().map(fill))))
            }
            Pattern::Triple(goal) => self.terms.triple(triple(goal.each_ref().map(fill))),
        }
    }

    /// Formulae can match in several ways, so they are left to the caller.
    fn bind<'p>(
        &self,
        pattern: &'p Pattern,
        term: Term,
        bindings: &mut Bindings,
        formulae: &mut Vec<(&'p [Goal], Term)>,
    ) -> bool {
        let is_partial =
            !term.is_iri() && !term.is_literal() && self.partial.borrow().contains(&term);
        match pattern {
            Pattern::List(items) if self.is_list(term) => {
                let mut rest = term;
                self.spend(items.len());
                let next = |item| {
                    self.split(rest).is_some_and(|cell| {
                        rest = cell.1;
                        self.bind(item, cell.0, bindings, formulae)
                    })
                };
                items.iter().all(next) && rest == rdf::NIL
            }
            _ if is_partial => true,
            Pattern::Constant(constant) => *constant == term,
            Pattern::Variable(slot, _) => self.are_same(*bindings[*slot].get_or_insert(term), term),
            Pattern::Formula(goals) => {
                formulae.push((goals, term));
                self.triples(term).is_some()
            }
            Pattern::Triple(goal) if let TermData::Triple(quoted) = self.terms.get(term) => goal
                .iter()
                .zip(quoted.terms())
                .all(|(part, term)| self.bind(part, term, bindings, formulae)),
            _ => false,
        }
    }
}
