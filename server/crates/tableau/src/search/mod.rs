//! Builds a model of a program, or finds a clash on every way to one.
//!
//! The rules are tried in this order: what follows without a choice (`propagate`), data values (`data`), upper bounds
//! and keys (`merging`), disjunctions (`choices`), and last new nodes (`expansion`).

mod choices;
mod data;
mod dependencies;
mod expansion;
mod graph;
mod merging;
mod propagate;
mod values;

use rdf_lsp_model::Term;
use rustc_hash::FxHashMap;

use self::choices::{ChoicePoint, Disjunction};
pub(crate) use self::dependencies::Choices;
use self::dependencies::Dependencies;
pub(crate) use self::graph::NodeId;
use self::graph::{Fate, Graph, Membership};
use self::propagate::Task;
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
    /// Empty whenever a choice is made.
    tasks: Vec<Task>,
    /// The nodes whose neighbours may be too many, and those whose data values may clash.
    crowded: Vec<NodeId>,
    with_new_data: Vec<NodeId>,
    disjunctions: Vec<Disjunction>,
    next_disjunction: usize,
    /// The lower bounds that no neighbours may meet yet.
    demands: Vec<(NodeId, Atom)>,
    /// The first that has not been looked at for being a root's.
    next_demand: usize,
    met_demands: Vec<usize>,
    is_met: Vec<bool>,
    points: Vec<ChoicePoint>,
    groups: usize,
    /// How often each atom has failed as a disjunct. One that fails often is tried later.
    failures: FxHashMap<Atom, u32>,
    /// For each axiom, whether a clause, a fact or a key of it was applied.
    pub used: Vec<bool>,
    /// Whether a model rested on data ranges that might be empty.
    pub has_guessed: bool,
    pub steps_left: u64,
}

/// A state that the search can go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    moment: usize,
    disjunctions: usize,
    next_disjunction: usize,
    demands: usize,
    next_demand: usize,
    met_demands: usize,
    points: usize,
    dependencies: usize,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            graph: Graph::default(),
            dependencies: Dependencies::default(),
            tasks: Vec::new(),
            crowded: Vec::new(),
            with_new_data: Vec::new(),
            disjunctions: Vec::new(),
            next_disjunction: 0,
            demands: Vec::new(),
            next_demand: 0,
            met_demands: Vec::new(),
            is_met: Vec::new(),
            points: Vec::new(),
            groups: 0,
            failures: FxHashMap::default(),
            used: vec![false; program.sources],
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
            self.used[*source] = true;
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

    pub fn has_individuals(&self) -> bool {
        !self.graph.individuals.is_empty()
    }

    pub fn new_root(&mut self) -> NodeId {
        self.new_node(None, false, Choices::NONE)
    }

    pub fn node_of(&self, individual: Term) -> NodeId {
        self.graph.individuals[&individual]
    }

    /// Adds an atom to a root, or to the node that it has been merged into.
    pub fn assume(&mut self, root: NodeId, atom: Atom) {
        let (node, choices) = self.resolve(root);
        self.add(node, atom, choices);
    }

    /// Goes on to a model. The choices that were made before stand, and a clash that rests on them is returned.
    pub fn solve(&mut self) -> Progress {
        let fixed = self.points.len();
        let mut outcome = self.advance();
        loop {
            outcome = match outcome {
                Ok(true) => self.advance(),
                Ok(false) => return Ok(()),
                Err(Stop::Clash(choices)) => match self.dependencies.split(choices) {
                    Some((level, others)) if level as usize >= fixed => {
                        self.try_next(level, others).map(|()| true)
                    }
                    _ => return Err(Stop::Clash(choices)),
                },
                Err(stop) => return Err(stop),
            };
        }
    }

    /// The atoms of a root in the model, each with whether it follows without a choice.
    pub fn label_of(&mut self, root: NodeId) -> Vec<(Atom, bool)> {
        let (node, merging) = self.resolve(root);
        let label = self.graph[node].label.iter();
        label
            .map(|(&atom, &choices)| (atom, choices == Choices::NONE && merging == Choices::NONE))
            .collect()
    }

    /// The atoms of the nodes that were made after `first`, and of that one.
    pub fn atoms_from(&self, first: NodeId) -> impl Iterator<Item = Atom> {
        let alive = self.graph.nodes[first..]
            .iter()
            .filter(|it| it.fate == Fate::Alive);
        alive.flat_map(|node| node.label.keys().copied())
    }

    pub fn mark(&self) -> Mark {
        Mark {
            moment: self.graph.moment(),
            disjunctions: self.disjunctions.len(),
            next_disjunction: self.next_disjunction,
            demands: self.demands.len(),
            next_demand: self.next_demand,
            met_demands: self.met_demands.len(),
            points: self.points.len(),
            dependencies: self.dependencies.len(),
        }
    }

    /// Forgets all since `mark`.
    pub fn reset(&mut self, mark: Mark) {
        self.go_back_to(mark);
        self.dependencies.truncate(mark.dependencies);
    }

    fn go_back_to(&mut self, mark: Mark) {
        self.graph.go_back_to(mark.moment);
        self.tasks.clear();
        self.crowded.clear();
        self.with_new_data.clear();
        self.disjunctions.truncate(mark.disjunctions);
        self.next_disjunction = mark.next_disjunction;
        for demand in self.met_demands.drain(mark.met_demands..) {
            self.is_met[demand] = false;
        }
        self.next_demand = mark.next_demand;
        self.demands.truncate(mark.demands);
        self.is_met.truncate(mark.demands);
        self.points.truncate(mark.points);
    }

    /// Applies one rule that may need a choice or a new node. False if the graph is a model.
    fn advance(&mut self) -> Progress<bool> {
        self.settle()?;
        Ok(self.expand_root()? || self.choose()? || self.apply_keys()? || self.expand()?)
    }

    /// Applies the rules that need no choice and no new node.
    fn settle(&mut self) -> Progress {
        loop {
            self.propagate()?;
            if let Some(node) = self.crowded.pop() {
                self.limit_neighbours(node)?;
            } else if let Some(node) = self.with_new_data.pop() {
                self.with_new_data.retain(|&other| other != node);
                self.check_values(node)?;
            } else {
                return Ok(());
            }
        }
    }

    fn spend(&mut self, steps: usize) -> Progress {
        /// Steps between two looks at whether the work is cancelled.
        const INTERVAL: u64 = 1 << 12;
        let left = self
            .steps_left
            .checked_sub(steps as u64)
            .ok_or(Stop::OutOfSteps)?;
        if left / INTERVAL != self.steps_left / INTERVAL {
            rdf_lsp_model::checkpoint();
        }
        self.steps_left = left;
        Ok(())
    }

    fn new_node(&mut self, parent: Option<NodeId>, is_data: bool, choices: Choices) -> NodeId {
        let node = self.graph.add_node(parent, is_data);
        self.add(node, Atom::ANY, choices);
        if !is_data {
            self.add(node, Atom::THING, choices);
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

    fn separate(&mut self, nodes: &[NodeId], choices: Choices) -> Progress {
        self.groups += 1;
        let group = self.groups;
        for (place, &node) in nodes.iter().enumerate() {
            self.join_group(
                node,
                Membership {
                    group,
                    place,
                    choices,
                },
            )?;
        }
        Ok(())
    }

    fn join_group(&mut self, node: NodeId, new: Membership) -> Progress {
        match self.graph[node]
            .memberships
            .iter()
            .find(|it| it.group == new.group)
            .copied()
        {
            Some(old) if old.place == new.place => {}
            Some(old) => {
                return Err(Stop::Clash(
                    self.dependencies.union(old.choices, new.choices),
                ));
            }
            None => self.graph.add_membership(node, new),
        }
        Ok(())
    }

    /// What it rests on that two nodes are different, if they are known to be.
    fn difference(&mut self, left: NodeId, right: NodeId) -> Option<Choices> {
        let (a, b) = self.graph[left].memberships.iter().find_map(|a| {
            let mut others = self.graph[right].memberships.iter();
            Some((
                a.choices,
                others
                    .find(|b| b.group == a.group && b.place != a.place)?
                    .choices,
            ))
        })?;
        Some(self.dependencies.union(a, b))
    }
}
