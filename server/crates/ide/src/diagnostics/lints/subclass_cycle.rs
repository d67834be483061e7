use std::collections::VecDeque;

use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::{Code, Finding, Severity, Term, Triple};
use rdf_lsp_syntax::Statement;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Entry, Lint, Memory, Reads};
use crate::diagnostics::context::Causes;

const CODE: Code = Code::new("subclass-cycle", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "Classes are subclasses of each other, which makes them all one class. Usually one statement points the \
               wrong way. If they are meant to be the same, `owl:equivalentClass` says so, and is not reported.",
        example: Some((
            ":Lecturer rdfs:subClassOf :Person .\n:Person rdfs:subClassOf :Lecturer .",
            ":Lecturer rdfs:subClassOf :Person .",
        )),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

/// The links of a cycle that a finding points to. Its message counts them all.
const MOST_SHOWN: usize = 6;

#[derive(Default)]
struct Suspects {
    /// The classes that lie on a cycle.
    in_cycles: FxHashSet<Term>,
}

fn run(context: &Context<'_>, memory: &mut Memory) -> Vec<Finding> {
    let memory = memory.of_lint::<Suspects>();
    let starts: Vec<Term> = match &context.change {
        Some(change) => {
            let added = change
                .added
                .iter()
                .filter(|triple| triple.predicate == rdfs::SUB_CLASS_OF);
            let no_longer_meant = change
                .removed
                .iter()
                .filter(|triple| triple.predicate == owl::EQUIVALENT_CLASS);
            let changed = added
                .chain(no_longer_meant)
                .flat_map(|triple| [triple.subject, triple.object]);
            changed.chain(memory.in_cycles.drain()).collect()
        }
        None => context
            .graph
            .with_predicate(rdfs::SUB_CLASS_OF)
            .map(|triple| triple.subject)
            .collect(),
    };
    let groups = cyclic_groups(context, starts);
    memory.in_cycles = groups.keys().copied().collect();

    let is_inside = |edge: &Triple| {
        groups.get(&edge.object) == groups.get(&edge.subject)
            && parents(context, edge.subject).contains(&edge.object)
    };
    let own_edges = groups.keys().flat_map(|&class| {
        context
            .graph
            .matching(Some(class), Some(rdfs::SUB_CLASS_OF), None)
    });
    let statements = context.statements_of(&own_edges.filter(is_inside).collect());
    let last_of_each: FxHashMap<usize, Statement> = statements
        .into_iter()
        .map(|it| (groups[&it.subject.term], it))
        .collect();
    last_of_each
        .into_values()
        .map(|statement| report(context, statement, &groups))
        .collect()
}

fn parents(context: &Context<'_>, class: Term) -> Vec<Term> {
    let is_meant = |parent| {
        context.has(class, owl::EQUIVALENT_CLASS, parent)
            || context.has(parent, owl::EQUIVALENT_CLASS, class)
    };
    context
        .objects(class, rdfs::SUB_CLASS_OF)
        .filter(|&it| it.is_iri() && it != class && !is_meant(it))
        .collect()
}

/// The classes at or above `starts` that lie on a cycle, each with the number of its group. This is Tarjan's algorithm.
fn cyclic_groups(context: &Context<'_>, starts: Vec<Term>) -> FxHashMap<Term, usize> {
    struct Visit {
        class: Term,
        parents: Vec<Term>,
        lowest: usize,
    }
    const FINISHED: usize = usize::MAX;
    let mut groups = FxHashMap::default();
    let mut numbers = FxHashMap::<Term, usize>::default();
    let mut open: Vec<Term> = Vec::new();
    let mut path = vec![Visit {
        class: rdfs::RESOURCE,
        parents: starts,
        lowest: FINISHED,
    }];
    while let Some(mut visit) = path.pop() {
        if let Some(parent) = visit.parents.pop() {
            let known = numbers.get(&parent).copied();
            let number = numbers.len();
            visit.lowest = visit.lowest.min(known.unwrap_or(FINISHED));
            path.push(visit);
            if known.is_none() {
                numbers.insert(parent, number);
                open.push(parent);
                path.push(Visit {
                    class: parent,
                    parents: parents(context, parent),
                    lowest: number,
                });
            }
        } else if let Some(below) = path.last_mut() {
            if visit.lowest < numbers[&visit.class] {
                below.lowest = below.lowest.min(visit.lowest);
                continue;
            }
            let members = open.split_off(
                open.iter()
                    .rposition(|&class| class == visit.class)
                    .unwrap_or(0),
            );
            numbers.extend(members.iter().map(|&class| (class, FINISHED)));
            groups.extend(
                members
                    .iter()
                    .filter(|_| members.len() > 1)
                    .map(|&class| (class, visit.lowest)),
            );
        }
    }
    groups
}

fn report(context: &Context<'_>, statement: Statement, groups: &FxHashMap<Term, usize>) -> Finding {
    let class = statement.subject.term;
    let parent = statement.object.term;
    let mut reached_from = FxHashMap::default();
    let mut pending = VecDeque::from([parent]);
    let mut seen = FxHashSet::from_iter([parent]);
    while let Some(below) = pending.pop_front().filter(|&below| below != class) {
        let mut above = parents(context, below);
        above.retain(|it| groups.get(it) == groups.get(&class) && seen.insert(*it));
        above.sort_by_key(|&it| context.terms.as_iri(it));
        reached_from.extend(above.iter().map(|&it| (it, below)));
        pending.extend(above);
    }
    let mut way: Vec<Term> =
        std::iter::successors(Some(class), |it| reached_from.get(it).copied()).collect();
    way.reverse();
    let [class, parent] = [class, parent].map(|term| context.names.code(term));
    let message = match way.len() {
        2 => format!("{class} and {parent} are subclasses of each other, and so one class"),
        count => format!(
            "{class} is a subclass of its own subclass {parent}, so {count} classes are one"
        ),
    };
    let mut causes = Causes::default();
    let edges = way
        .windows(2)
        .take(MOST_SHOWN)
        .map(|pair| Triple::new(pair[0], rdfs::SUB_CLASS_OF, pair[1]));
    let mut finding = Finding::new(CODE, statement.object.span, message);
    for edge in edges {
        finding = causes.relate(context, finding, edge);
    }
    finding
}
