//! What is known of each node and shape, and what that knowledge rests on.

use std::collections::BTreeSet;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::rdf;
use rustc_hash::FxHashMap;

/// Whether a node conforms, in Kleene's three-valued logic: `min` is "and", `max` is "or".
///
/// A verdict is open if it rests only on itself, through a recursive shape, or on a constraint that is not run. That
/// gives one answer in whatever order nodes are visited, under `sh:not` too. Only `No` is ever reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    No,
    Open,
    Yes,
}

impl Verdict {
    pub fn negated(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Open => Self::Open,
            Self::Yes => Self::No,
        }
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

/// A node and a shape.
pub(crate) type Pair = (Term, Term);

/// A piece of work that is done again when something that it read changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Task {
    /// The violations of a focus node.
    Focus(Term),
    Verdict(Pair),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Read {
    /// The triples with a node at either end, and a predicate.
    Edges(Term, Term),
    /// All triples of a subject.
    Node(Term),
    /// All triples with a predicate.
    Predicate(Term),
    Verdict(Pair),
}

#[derive(Default)]
pub(crate) struct Verdicts {
    pub known: FxHashMap<Pair, Verdict>,
    /// May hold what a task no longer reads, which costs one needless check.
    readers: BTreeSet<(Read, Task)>,
}

/// A task that follows a long path is remembered by its predicates, or memory would grow with the square of the path.
const MOST_READS: usize = 256;

impl Verdicts {
    pub fn record(&mut self, task: Task, reads: &mut Vec<Read>) {
        if reads.len() > MOST_READS {
            for read in reads.iter_mut() {
                if let Read::Edges(_, predicate) = *read {
                    *read = Read::Predicate(predicate);
                }
            }
        }
        reads.sort_unstable();
        reads.dedup();
        self.readers
            .extend(reads.drain(..).map(|read| (read, task)));
    }

    pub fn readers(&self, read: Read) -> impl Iterator<Item = Task> {
        // The first of the constants is the least term.
        let least = Task::Focus(rdf::TYPE);
        self.readers
            .range((read, least)..)
            .take_while(move |entry| entry.0 == read)
            .map(|entry| entry.1)
    }

    /// Forgets the verdicts that rest on `changed`, and adds the focus nodes that do to `stale`.
    pub fn forget(&mut self, mut changed: Vec<Read>, stale: &mut Vec<Term>) {
        while let Some(read) = changed.pop() {
            for task in self.readers(read).collect::<Vec<_>>() {
                self.readers.remove(&(read, task));
                match task {
                    Task::Focus(node) => stale.push(node),
                    Task::Verdict(pair) => {
                        if self.known.remove(&pair).is_some() {
                            changed.push(Read::Verdict(pair));
                        }
                    }
                }
            }
        }
    }
}
