//! Builds a model of a program, or finds a clash on every way to one.
//!
//! What follows without a choice comes first: clauses and universals (`propagate`), upper bounds (`counting`) and data
//! values (`data`). Then the latest node of the `agenda` makes its `choices` and gets its values (`expansion`), unless it
//! is blocked (`blocking`), which `copying` hastens. Last come the `keys`.

mod agenda;
mod blocking;
mod choices;
mod copying;
mod counting;
mod data;
mod dependencies;
mod expansion;
mod graph;
mod keys;
mod merging;
mod propagate;
mod sparse_set;
mod values;

use indexmap::IndexSet;
use rdf_lsp_model::Term;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::agenda::{Agenda, AgendaState};
use self::blocking::Blockers;
use self::choices::ChoicePoint;
use self::copying::Originals;
pub(crate) use self::dependencies::Choices;
use self::dependencies::Dependencies;
pub(crate) use self::graph::NodeId;
use self::graph::{Fate, Graph, Moment};
use self::propagate::Task;
pub(crate) use self::sparse_set::SparseSet;
use crate::program::{Atom, Fact, Program};

/// Why the rules cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Clash(Choices),
    OutOfSteps,
    /// A nominal was met, and the search is without individuals.
    NeedsIndividuals,
}

type Progress<T = ()> = Result<T, Stop>;

pub(crate) struct Search<'a> {
    program: &'a Program,
    graph: Graph,
    dependencies: Dependencies,
    agenda: Agenda,
    blockers: Blockers,
    originals: Originals,
    /// Empty whenever a choice is made.
    tasks: Vec<Task>,
    /// The nodes whose neighbours may be too many, and those whose data values may clash.
    crowded: IndexSet<NodeId, FxBuildHasher>,
    with_new_data: IndexSet<NodeId, FxBuildHasher>,
    points: Vec<ChoicePoint>,
    groups: usize,
    /// How often each atom has failed as a disjunct. One that fails often is tried later.
    failures: FxHashMap<Atom, u32>,
    /// The nodes and the clauses of the choices that failed last, the latest last.
    recent_failures: Vec<(NodeId, u32)>,
    /// The axioms of which a clause, a fact or a key was applied.
    pub used: SparseSet,
    /// The atoms and the roles that have ever been in the graph.
    pub seen_atoms: SparseSet,
    pub seen_roles: SparseSet,
    /// Whether a model rested on data ranges that might be empty.
    pub has_guessed: bool,
    pub steps_left: u64,
}

/// A state that the search can go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    moment: Moment,
    agenda: AgendaState,
    points: usize,
    dependencies: usize,
    used: usize,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            graph: Graph::default(),
            dependencies: Dependencies::default(),
            agenda: Agenda::default(),
            blockers: Blockers::default(),
            originals: Originals::default(),
            tasks: Vec::new(),
            crowded: IndexSet::default(),
            with_new_data: IndexSet::default(),
            points: Vec::new(),
            groups: 0,
            failures: FxHashMap::default(),
            recent_failures: Vec::new(),
            used: SparseSet::below(program.sources),
            seen_atoms: SparseSet::below(program.meanings.len()),
            seen_roles: SparseSet::below(program.on_edge.len()),
            has_guessed: false,
            steps_left: 0,
        }
    }

    /// Adds the individuals with their facts, and what follows without a choice.
    pub fn load_individuals(&mut self) -> Progress {
        let program = self.program;
        for (&individual, name) in &program.individuals {
            let node = self.new_root();
            self.graph.individuals.insert(individual, node);
            self.add(node, name.atom, Choices::NONE);
        }
        for (fact, source) in &program.facts {
            self.used.insert(*source);
            let node = |individual| self.graph.individuals[individual];
            match fact {
                Fact::Member(individual, atom) => self.add(node(individual), *atom, Choices::NONE),
                Fact::Related(role, from, to) => {
                    self.link(node(from), *role, node(to), Choices::NONE)
                }
                Fact::Different(individuals) => {
                    let nodes: Vec<NodeId> = individuals.iter().map(node).collect();
                    self.separate(&nodes, Choices::NONE)?;
                }
            }
        }
        self.settle()
    }

    pub fn new_root(&mut self) -> NodeId {
        self.new_node(None, false, Choices::NONE)
    }

    pub fn node_of(&self, individual: Term) -> NodeId {
        self.graph.individuals[&individual]
    }

    /// Adds an atom to a root, or to the node that it has been merged into. That node is worked on first.
    pub fn assume(&mut self, root: NodeId, atom: Atom) {
        let (node, choices) = self.resolve(root);
        self.add(node, atom, choices);
        self.agenda.push(node);
    }

    /// Goes on to a model. The choices that were made before `start` stand, and a clash that rests on them is returned.
    pub fn solve(&mut self, start: Mark) -> Progress {
        self.repeat(start, |search| {
            Ok(search.work(AgendaState::default())?
                || search.apply_keys()?
                || search.wake_unblocked()?)
        })
    }

    /// As [`Self::solve`], but does only the work that has come up since `start`. It finds most clashes, and no model.
    pub fn explore(&mut self, start: Mark) -> Progress {
        self.repeat(start, |search| search.work(start.agenda))
    }

    /// The atoms of a root in the model, each with whether it follows without a choice.
    pub fn label_of(&mut self, root: NodeId) -> impl Iterator<Item = (Atom, bool)> {
        let (node, merging) = self.resolve(root);
        let node = &self.graph[node];
        let is_certain = move |atom| merging == Choices::NONE && node.label[atom] == Choices::NONE;
        node.atoms.iter().map(move |atom| (*atom, is_certain(atom)))
    }

    pub fn has(&mut self, root: NodeId, atom: Atom) -> bool {
        let (node, _) = self.resolve(root);
        self.graph[node].has(atom)
    }

    /// The atoms of the nodes that were made after `first`, and of that one.
    pub fn atoms_from(&self, first: NodeId) -> impl Iterator<Item = Atom> {
        let nodes = self.graph.nodes[first..].iter();
        let alive = nodes.filter(|it| it.fate == Fate::Alive);
        alive.flat_map(|node| node.atoms.iter().copied())
    }

    pub fn mark(&mut self) -> Mark {
        Mark {
            moment: self.graph.moment(),
            agenda: self.agenda.state(),
            points: self.points.len(),
            dependencies: self.dependencies.len(),
            used: self.used.members().len(),
        }
    }

    /// The axioms that were first used after `mark`.
    pub fn used_since(&self, mark: Mark) -> &[usize] {
        &self.used.members()[mark.used..]
    }

    /// Forgets all since `mark`.
    pub fn reset(&mut self, mark: Mark) {
        self.go_back_to(mark);
        self.dependencies.truncate(mark.dependencies);
        self.used.truncate(mark.used);
        self.recent_failures.clear();
    }

    fn go_back_to(&mut self, mark: Mark) {
        self.graph.go_back_to(mark.moment);
        self.agenda.go_back_to(mark.agenda);
        self.tasks.clear();
        self.crowded.clear();
        self.with_new_data.clear();
        self.points.truncate(mark.points);
    }

    /// Applies `rule` until it gives false, and goes back from each clash to the next alternative.
    fn repeat(&mut self, start: Mark, rule: impl Fn(&mut Self) -> Progress<bool>) -> Progress {
        let mut outcome = Ok(true);
        loop {
            outcome = match outcome {
                Ok(true) => self.settle().and_then(|()| rule(self)),
                Ok(false) => return Ok(()),
                Err(Stop::Clash(choices)) => match self.dependencies.split(choices) {
                    Some((level, others)) if level as usize >= start.points => {
                        self.try_next(level, others).map(|()| true)
                    }
                    _ => return Err(Stop::Clash(choices)),
                },
                Err(stop) => return Err(stop),
            };
        }
    }

    /// Makes one choice, or the values of one node. False if no node that was put on the agenda after `since` needs any.
    fn work(&mut self, since: AgendaState) -> Progress<bool> {
        if self.choose_where_failed()? {
            return Ok(true);
        }
        while let Some(node) = self.agenda.peek(since) {
            if self.graph[node].has_work() && self.work_on(node)? {
                return Ok(true);
            }
            self.agenda.pop();
        }
        Ok(false)
    }

    fn work_on(&mut self, node: NodeId) -> Progress<bool> {
        // A root's choices may be settled by its values. Another node's may get it blocked.
        if self.graph[node].parent.is_none() {
            return Ok(self.expand(node)? || self.choose(node)?);
        }
        if self.seems_blocked(node)? {
            return Ok(false);
        }
        Ok(self.copy_consequences(node)? || self.choose(node)? || self.expand(node)?)
    }

    /// Applies the rules that need no choice and no new node.
    fn settle(&mut self) -> Progress {
        loop {
            self.propagate()?;
            if let Some(node) = self.crowded.pop() {
                self.limit_neighbours(node)?;
            } else if let Some(node) = self.with_new_data.pop() {
                self.check_values(node)?;
            } else {
                return Ok(());
            }
        }
    }

    fn spend(&mut self, steps: usize) -> Progress {
        /// Steps between two looks at whether the work is cancelled.
        const INTERVAL: u64 = 1 << 12;
        let Some(left) = self.steps_left.checked_sub(steps as u64) else {
            return Err(Stop::OutOfSteps);
        };
        if left / INTERVAL != self.steps_left / INTERVAL {
            rdf_lsp_model::checkpoint();
        }
        self.steps_left = left;
        Ok(())
    }

    fn new_node(&mut self, parent: Option<NodeId>, is_data: bool, choices: Choices) -> NodeId {
        let node = self.graph.add_node(parent, is_data);
        self.give(node, Atom::ANY, choices);
        if !is_data {
            self.give(node, Atom::THING, choices);
        }
        node
    }

    /// The node that stands for `node` now, and the choices that its merges rest on.
    fn resolve(&mut self, mut node: NodeId) -> (NodeId, Choices) {
        let mut all = Choices::NONE;
        while let Fate::Merged(into, choices) = self.graph[node].fate {
            all = self.dependencies.union(all, choices);
            node = into;
        }
        (node, all)
    }
}
