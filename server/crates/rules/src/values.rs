//! Terms as rules see them, and the count of work.
//!
//! A list is one term: a blank node that is named after its first item and its rest, so that equal lists are equal
//! terms. Triples are folded into this form when they are read, and unfolded when they are concluded. A list
//! with a cell that has an IRI, or that a rule has linked, keeps its own terms; built-ins follow its links.

use std::cell::{Cell, RefCell};

use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::xsd::Pattern as Regex;
use rdf_lsp_model::{Blank, FileId, Graph, Term, TermData, TermKind, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Run;

const CELLS: FileId = FileId(FileId::NONE.0 - 1);
const INVENTED: FileId = FileId(FileId::NONE.0 - 2);
/// Of formulae within formulae that rules build, which are walked by recursion. A deeper one spends all the steps, so
/// that its rule is reported as one that does not end.
pub(crate) const MOST_LEVELS: usize = 2_000;
/// A new term takes memory as well as time.
const STEPS_OF_A_TERM: usize = 10;
const STEPS_OF_A_REGEX: usize = 2_000;

pub(crate) struct Values<'a> {
    pub terms: &'a Terms,
    pub run: &'a Run<'a>,
    spent: Cell<u64>,
    limit: u64,
    /// The list that each stated cell begins, and the other way round.
    lists: FxHashMap<Term, Term>,
    stated_cells: FxHashMap<Term, Vec<Term>>,
    /// The values of `rdf:first` and `rdf:rest` of the cells that are not folded.
    links: RefCell<Graph>,
    folded: RefCell<FxHashMap<Term, Term>>,
    /// The formula as it was written, for each folded one that was.
    written: RefCell<FxHashMap<Term, Term>>,
    /// The terms that have a gap in them, as only a request to a backward rule does.
    pub partial: RefCell<FxHashSet<Term>>,
    regexes: RefCell<FxHashMap<Term, Option<Regex>>>,
}

impl<'a> Values<'a> {
    pub fn new(run: &'a Run<'a>, limit: u64) -> Self {
        let mut values = Self {
            terms: run.terms,
            run,
            spent: Cell::new(0),
            limit: u64::MAX,
            lists: FxHashMap::default(),
            stated_cells: FxHashMap::default(),
            links: RefCell::default(),
            folded: RefCell::default(),
            written: RefCell::default(),
            partial: RefCell::default(),
            regexes: RefCell::default(),
        };
        values.lists = values.find_lists(
            [rdf::FIRST, rdf::REST]
                .into_iter()
                .flat_map(|it| run.stated.with_predicate(it)),
        );
        for (&cell, &list) in &values.lists {
            values.stated_cells.entry(list).or_default().push(cell);
        }
        for cells in values.stated_cells.values_mut() {
            cells.sort_by(|&a, &b| run.terms.compare(a, b));
        }
        values.note_links(
            [rdf::FIRST, rdf::REST]
                .into_iter()
                .flat_map(|link| run.stated.with_predicate(link)),
        );
        Self {
            limit,
            spent: Cell::new(0),
            ..values
        }
    }

    /// Counts work. `None` if there is no room for it, or it is no longer wanted.
    pub fn spend(&self, steps: usize) -> Option<()> {
        self.spent
            .set(self.spent.get().saturating_add(steps as u64));
        if self.spent.get() > self.limit {
            return None;
        }
        self.run.cancel.check().ok()
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn list(&self, items: &[Term]) -> Term {
        self.spend(STEPS_OF_A_TERM * items.len());
        items
            .iter()
            .rfold(rdf::NIL, |rest, &first| self.cell(first, rest))
    }

    pub fn cell(&self, first: Term, rest: Term) -> Term {
        self.terms.blank(Blank {
            file: CELLS,
            block: first.id(),
            ordinal: rest.id(),
            label: "",
        })
    }

    /// The first item and the rest of a list that is not empty.
    pub fn split(&self, list: Term) -> Option<(Term, Term)> {
        match list.is_blank().then(|| self.terms.get(list))? {
            TermData::Blank(it) if it.file == CELLS => {
                Some((Term::from_id(it.block), Term::from_id(it.ordinal)))
            }
            _ => None,
        }
    }

    pub fn is_list(&self, term: Term) -> bool {
        term == rdf::NIL || self.split(term).is_some()
    }

    /// `None` if the term begins no list, or one that forks, breaks off or loops.
    pub fn items(&self, list: Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        let mut followed = FxHashSet::default();
        let mut cell = list;
        while cell != rdf::NIL {
            let (first, rest) = self
                .split(cell)
                .or_else(|| self.follow(cell).filter(|_| followed.insert(cell)))?;
            self.spend(1)?;
            items.push(first);
            cell = rest;
        }
        Some(items)
    }

    /// The list that the term begins, as one term.
    pub fn as_list(&self, term: Term) -> Option<Term> {
        if self.is_list(term) {
            Some(term)
        } else {
            Some(self.list(&self.items(term)?))
        }
    }

    /// Takes note of the links of cells that are not folded. Whether any is new.
    pub fn note_links(&self, triples: impl Iterator<Item = Triple>) -> bool {
        let mut links = self.links.borrow_mut();
        let known = links.len();
        links.extend(triples.filter(|triple| {
            matches!(triple.predicate, rdf::FIRST | rdf::REST)
                && !self.is_list(self.fold(triple.subject))
        }));
        links.len() > known
    }

    /// The only item and the only rest of a cell that is not folded.
    fn follow(&self, cell: Term) -> Option<(Term, Term)> {
        let links = self.links.borrow();
        let only = |link| {
            let mut values = links.objects(cell, link);
            values
                .next()
                .filter(|_| values.next().is_none())
                .map(|value| self.fold(value))
        };
        Some((only(rdf::FIRST)?, only(rdf::REST)?))
    }

    pub fn tuple<const N: usize>(&self, list: Term) -> Option<[Term; N]> {
        self.items(list)?.try_into().ok()
    }

    /// The one new node for `blank` of a conclusion, under these values.
    pub fn invented(&self, blank: Term, values: Term) -> Term {
        self.terms.blank(Blank {
            file: INVENTED,
            block: values.id(),
            ordinal: blank.id(),
            label: "",
        })
    }

    /// Whether a blank node in a rule stands for itself rather than for any node.
    pub fn is_particular(&self, node: Term) -> bool {
        let stated = self.run.stated;
        matches!(self.terms.get(node), TermData::Blank(blank) if blank.file == INVENTED)
            || stated
                .with_subject(node)
                .chain(stated.with_object(node))
                .next()
                .is_some()
    }

    /// The empty formula is `true`.
    pub fn formula(&self, triples: impl IntoIterator<Item = Triple>) -> Term {
        let mut seen = FxHashSet::default();
        let distinct: Vec<Triple> = triples
            .into_iter()
            .filter(|&triple| seen.insert(triple))
            .collect();
        self.spend(STEPS_OF_A_TERM * distinct.len());
        if distinct.is_empty() {
            self.terms.typed("true", xsd::BOOLEAN)
        } else {
            self.terms.formula(&distinct)
        }
    }

    pub fn triples(&self, formula: Term) -> Option<&'a [Triple]> {
        match self.terms.get(formula) {
            TermData::Formula(triples) => Some(triples),
            TermData::Literal(it) if (it.lexical, it.datatype) == ("true", xsd::BOOLEAN) => {
                Some(&[])
            }
            _ => None,
        }
    }

    /// The order of a formula's triples does not count.
    pub fn are_same(&self, a: Term, b: Term) -> bool {
        let set = |formula| {
            self.triples(formula)
                .unwrap_or_default()
                .iter()
                .collect::<FxHashSet<_>>()
        };
        a == b
            || [a, b].iter().all(|it| it.kind() == TermKind::Formula) && {
                let a = set(a);
                let b = set(b);
                self.spend(a.len() + b.len()).is_some() && a == b
            }
    }

    pub fn regex(&self, pattern: Term) -> Option<Regex> {
        let compile = || {
            self.spend(STEPS_OF_A_REGEX)
                .and_then(|()| Regex::search(&self.text(pattern)?, "").ok())
        };
        self.regexes
            .borrow_mut()
            .entry(pattern)
            .or_insert_with(compile)
            .clone()
    }

    pub fn fold(&self, term: Term) -> Term {
        if term.is_blank() {
            return self.lists.get(&term).copied().unwrap_or(term);
        } else if term.kind() != TermKind::Formula {
            return term;
        } else if let Some(&known) = self.folded.borrow().get(&term) {
            return known;
        }
        let triples = self.triples(term).unwrap_or_default();
        // In `(1 2) rdf:first ?x`, the list's own link comes first, and the other is a statement about the list.
        let mut seen = FxHashSet::default();
        let own: FxHashSet<Triple> = triples
            .iter()
            .copied()
            .filter(|it| seen.insert((it.subject, it.predicate)))
            .collect();
        let lists = self.find_lists(own.iter().copied());
        let is_link = |it: &Triple| {
            matches!(it.predicate, rdf::FIRST | rdf::REST)
                && lists.contains_key(&it.subject)
                && own.contains(it)
        };
        let fold = |term| lists.get(&term).copied().unwrap_or_else(|| self.fold(term));
        let folded = self.formula(
            triples
                .iter()
                .filter(|it| !is_link(it))
                .map(|it| triple(it.terms().map(fold))),
        );
        self.folded.borrow_mut().insert(term, folded);
        self.written.borrow_mut().insert(folded, term);
        folded
    }

    /// The terms under which the facts may hold a folded one.
    pub fn spellings(&self, term: Term) -> impl Iterator<Item = Term> {
        let stated = term
            .is_blank()
            .then(|| self.stated_cells.get(&term))
            .flatten();
        stated.into_iter().flatten().copied().chain([term])
    }

    /// The triple in plain terms, after the cells of its new lists. `is_known` tells of the cells to leave out.
    pub fn unfold(&self, folded: Triple, is_known: &dyn Fn(Triple) -> bool) -> Option<Vec<Triple>> {
        self.unfold_all(&[folded], is_known, 0)
    }

    fn unfold_all(
        &self,
        folded: &[Triple],
        is_known: &dyn Fn(Triple) -> bool,
        level: usize,
    ) -> Option<Vec<Triple>> {
        let mut pending = Vec::from_iter(folded.iter().rev().copied());
        let mut seen = FxHashSet::default();
        let mut triples = Vec::new();
        while let Some(next) = pending.pop() {
            self.spend(if level < MOST_LEVELS { 1 } else { usize::MAX })?;
            let mut parts = next.terms();
            for part in &mut parts {
                *part = self.unfold_term(*part, level)?;
            }
            let is_link =
                matches!(next.predicate, rdf::FIRST | rdf::REST) && seen.contains(&next.subject);
            if is_link && is_known(triple(parts)) {
                continue;
            }
            triples.push(triple(parts));
            for (list, (first, rest)) in parts
                .into_iter()
                .filter_map(|part| Some((part, self.split(part)?)))
            {
                if seen.insert(list) {
                    pending.extend([
                        Triple::new(list, rdf::REST, rest),
                        Triple::new(list, rdf::FIRST, first),
                    ]);
                }
            }
        }
        if level == 0 {
            triples.rotate_left(1);
        }
        Some(triples)
    }

    pub fn unfold_term(&self, term: Term, level: usize) -> Option<Term> {
        Some(match self.terms.get(term) {
            TermData::Blank(_) if level == 0 => self.spellings(term).next()?,
            TermData::Formula(_) if let Some(&written) = self.written.borrow().get(&term) => {
                written
            }
            TermData::Formula(triples) => {
                let plain = self
                    .terms
                    .formula(&self.unfold_all(triples, &|_| false, level + 1)?);
                self.folded.borrow_mut().insert(plain, term);
                plain
            }
            TermData::Triple(quoted) => self
                .unfold_all(&[quoted], &|_| true, level + 1)
                .map(|_| term)?,
            _ => term,
        })
    }

    /// The list that each blank node begins. One that forks, breaks off or loops is no list.
    fn find_lists(&self, triples: impl Iterator<Item = Triple>) -> FxHashMap<Term, Term> {
        let mut links: FxHashMap<Term, (Vec<Term>, Vec<Term>)> = FxHashMap::default();
        for link in triples
            .filter(|it| it.subject.is_blank() && matches!(it.predicate, rdf::FIRST | rdf::REST))
        {
            let (firsts, rests) = links.entry(link.subject).or_default();
            if link.predicate == rdf::FIRST {
                firsts.push(link.object);
            } else {
                rests.push(link.object);
            }
        }
        let mut lists: FxHashMap<Term, Option<Term>> =
            FxHashMap::from_iter([(rdf::NIL, Some(rdf::NIL))]);
        let mut pending: Vec<(Term, bool)> = links.keys().map(|&cell| (cell, false)).collect();
        while let Some((cell, has_parts)) = pending.pop() {
            let Some((&[first], &[rest])) = links.get(&cell).map(|it| (&it.0[..], &it.1[..]))
            else {
                continue;
            };
            let known = |term| lists.get(&term).copied().flatten();
            if has_parts {
                let list = known(rest)
                    .map(|rest| self.cell(known(first).unwrap_or_else(|| self.fold(first)), rest));
                lists.insert(cell, list);
            } else if let std::collections::hash_map::Entry::Vacant(entry) = lists.entry(cell) {
                entry.insert(None);
                pending.extend([(cell, true), (first, false), (rest, false)]);
            }
        }
        lists
            .into_iter()
            .filter_map(|(cell, list)| Some((cell, list.filter(|_| cell != rdf::NIL)?)))
            .collect()
    }
}

pub(crate) fn triple([subject, predicate, object]: [Term; 3]) -> Triple {
    Triple {
        subject,
        predicate,
        object,
    }
}
