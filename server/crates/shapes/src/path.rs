//! Property paths. They run as automata, so that nested repetition visits each node once for each state.

use rdf_lsp_model::{Graph, Term, Triple};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Path {
    Predicate(Term),
    Inverse(Box<Path>),
    Sequence(Vec<Path>),
    Alternative(Vec<Path>),
    ZeroOrMore(Box<Path>),
    OneOrMore(Box<Path>),
    ZeroOrOne(Box<Path>),
}

/// A path, ready to follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub path: Path,
    /// The moves out of each state: over a step, or for free.
    states: Vec<Vec<(Option<Step>, usize)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    predicate: Term,
    is_inverse: bool,
}

const START: usize = 0;
const END: usize = 1;

impl Route {
    /// The predicate, if the path is no more than that.
    pub fn predicate(&self) -> Option<Term> {
        if let Path::Predicate(predicate) = self.path {
            Some(predicate)
        } else {
            None
        }
    }

    /// The triples over which the path from `focus` ends at `value`.
    pub fn last_steps(&self, data: &Graph, focus: Term, value: Term) -> Vec<Triple> {
        match &self.path {
            Path::Predicate(predicate) => return vec![Triple::new(focus, *predicate, value)],
            Path::Inverse(inner) if let Path::Predicate(predicate) = **inner => {
                return vec![Triple::new(value, predicate, focus)];
            }
            _ => {}
        }
        let mut triples = Vec::new();
        self.walk(data, focus, &mut |_, _| {}, &mut |triple, end| {
            if end == value {
                triples.push(triple);
            }
        });
        triples
    }

    pub(crate) fn new(path: Path) -> Self {
        let mut route = Self {
            path: path.clone(),
            states: vec![Vec::new(); 2],
        };
        route.connect(&path, START, END, false);
        route
    }

    /// The nodes that the path leads to, each once. `on_read` hears of each node and predicate that is looked up.
    pub(crate) fn values(
        &self,
        data: &Graph,
        focus: Term,
        on_read: &mut dyn FnMut(Term, Term),
    ) -> Vec<Term> {
        match self.predicate() {
            Some(predicate) => {
                on_read(focus, predicate);
                data.objects(focus, predicate).collect()
            }
            None => self.walk(data, focus, on_read, &mut |_, _| {}),
        }
    }

    pub(crate) fn inverse_predicates(&self) -> impl Iterator<Item = Term> {
        let steps = self.states.iter().flatten().filter_map(|(step, _)| *step);
        steps
            .filter(|step| step.is_inverse)
            .map(|step| step.predicate)
    }

    fn walk(
        &self,
        data: &Graph,
        focus: Term,
        on_read: &mut dyn FnMut(Term, Term),
        on_step: &mut dyn FnMut(Triple, Term),
    ) -> Vec<Term> {
        let mut values = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(focus, START)];
        while let Some((node, state)) = pending.pop() {
            if !seen.insert((node, state)) {
                continue;
            }
            if state == END {
                values.push(node);
            }
            for &(step, next) in &self.states[state] {
                let Some(Step {
                    predicate,
                    is_inverse,
                }) = step
                else {
                    pending.push((node, next));
                    continue;
                };
                on_read(node, predicate);
                let (subject, object) = if is_inverse {
                    (None, Some(node))
                } else {
                    (Some(node), None)
                };
                for triple in data.matching(subject, Some(predicate), object) {
                    let end = if is_inverse {
                        triple.subject
                    } else {
                        triple.object
                    };
                    on_step(triple, end);
                    pending.push((end, next));
                }
            }
        }
        values
    }

    fn connect(&mut self, path: &Path, from: usize, to: usize, is_inverse: bool) {
        match path {
            &Path::Predicate(predicate) => self.states[from].push((
                Some(Step {
                    predicate,
                    is_inverse,
                }),
                to,
            )),
            Path::Inverse(inner) => self.connect(inner, from, to, !is_inverse),
            Path::Alternative(options) => {
                for option in options {
                    self.connect(option, from, to, is_inverse);
                }
            }
            Path::Sequence(parts) => {
                let mut state = from;
                for index in 0..parts.len() {
                    let next = self.add_state();
                    let part = &parts[if is_inverse {
                        parts.len() - 1 - index
                    } else {
                        index
                    }];
                    self.connect(part, state, next, is_inverse);
                    state = next;
                }
                self.states[state].push((None, to));
            }
            Path::ZeroOrMore(inner) | Path::OneOrMore(inner) | Path::ZeroOrOne(inner) => {
                let entry = self.add_state();
                let exit = self.add_state();
                self.connect(inner, entry, exit, is_inverse);
                self.states[from].push((None, entry));
                self.states[exit].push((None, to));
                if !matches!(path, Path::OneOrMore(_)) {
                    self.states[from].push((None, to));
                }
                if !matches!(path, Path::ZeroOrOne(_)) {
                    self.states[exit].push((None, entry));
                }
            }
        }
    }

    fn add_state(&mut self) -> usize {
        self.states.push(Vec::new());
        self.states.len() - 1
    }
}
