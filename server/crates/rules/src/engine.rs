//! Runs rules to their fixed point, forward and backward alike, without recursion.
//!
//! A partial match waits at the premise that it has reached, and each new conclusion resumes those that it fits. A
//! premise also asks the backward rules, once for each form of it, so that their recursion ends as in a table. A round
//! ends when nothing is left to resume; the facts then take in its conclusions, and the next sees what follows.

use std::collections::VecDeque;
use std::rc::Rc;

use rdf_lsp_model::vocab::log;
use rdf_lsp_model::{Cancelled, Graph, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::conclusions::MOST_REFUTATIONS;
use crate::goals::{Source, key};
use crate::pattern::{Bindings, Goal};
use crate::program::Program;
use crate::rule::Rule;
use crate::values::{Values, triple};
use crate::{Conclusions, Derivation, Facts, rules_of};

/// These take memory, or work of the facts, beyond the time of a match.
const STEPS_OF_A_CONCLUSION: usize = 250;
const STEPS_OF_A_WAIT: usize = 30;
const STEPS_OF_A_ROUND: usize = 25_000;
/// What a rule that does not end has concluded is mostly noise, and only its start is kept.
const KEPT_OF_A_RUNAWAY: usize = 2_000;

pub(crate) struct Engine<'a> {
    pub values: &'a Values<'a>,
    pub facts: &'a mut dyn Facts,
    /// The conclusions of this round that have been announced.
    pub recent: Graph,
    /// How many runs of `log:conclusion` this one is within.
    pub level: usize,
    pub program: Rc<Program>,
    /// The highest stratum whose queries may be answered, and the lowest that had to wait.
    pub open_stratum: usize,
    pub waiting_stratum: Option<usize>,
    /// What queries have asked of backward rules. It is answered at the start of each round.
    pub queried: FxHashSet<[Term; 3]>,
    conclusions: Conclusions,
    /// The conclusions of this round, and those of them that have not resumed anything yet.
    concluded: Vec<Triple>,
    unannounced: VecDeque<Triple>,
    round: usize,
    asked: FxHashSet<[Term; 3]>,
    ready: Vec<Match>,
    waiting: FxHashMap<[Option<Term>; 3], Vec<(Match, usize)>>,
    steps_of_rules: FxHashMap<Triple, u64>,
    refuted: FxHashMap<Triple, FxHashSet<Vec<Triple>>>,
}

/// A rule, matched so far.
#[derive(Clone)]
struct Match {
    rule: usize,
    /// The premises that are left.
    open: Vec<usize>,
    bindings: Bindings,
    premises: Vec<Triple>,
}

impl<'a> Engine<'a> {
    pub fn new(values: &'a Values<'a>, facts: &'a mut dyn Facts, level: usize) -> Self {
        Self {
            values,
            facts,
            level,
            recent: Graph::default(),
            program: Rc::default(),
            open_stratum: 0,
            waiting_stratum: None,
            queried: FxHashSet::default(),
            conclusions: Conclusions::default(),
            concluded: Vec::new(),
            unannounced: VecDeque::new(),
            round: 0,
            asked: FxHashSet::default(),
            ready: Vec::new(),
            waiting: FxHashMap::default(),
            steps_of_rules: FxHashMap::default(),
            refuted: FxHashMap::default(),
        }
    }

    pub fn run(mut self, stated: &Graph) -> Result<Conclusions, Cancelled> {
        let mut sources: Vec<Triple> = rules_of(stated).collect();
        sources.sort_by(|&a, &b| self.values.terms.compare_triples(a, b));
        let mut compiled = 0;
        loop {
            if compiled < sources.len() {
                self.program = Rc::new(Program::new(self.values, &sources));
                compiled = sources.len();
            }
            let queried = self.queried.len();
            let is_whole = self.run_round().is_some();
            self.values.run.cancel.check()?;
            if !is_whole {
                return self.give_up(stated.len(), sources.first().copied());
            }
            let concluded = std::mem::take(&mut self.concluded);
            sources.extend(
                concluded
                    .iter()
                    .filter(|it| matches!(it.predicate, log::IMPLIES | log::IS_IMPLIED_BY)),
            );
            // Neither a query nor a built-in on a list is resumed by a conclusion, so they have to be made again.
            let must_repeat = self.values.note_links(concluded.iter().copied())
                || !self.program.strata.is_empty();
            let has_news = !concluded.is_empty() && (self.hand_over(concluded)? || must_repeat);
            if !has_news && compiled == sources.len() && queried == self.queried.len() {
                let Some(stratum) = self.waiting_stratum else {
                    return Ok(self.conclusions);
                };
                self.open_stratum = stratum;
            }
        }
    }

    /// Has the backward rules look for `goal`, which may have gaps.
    pub fn ask(&mut self, goal: [Term; 3]) {
        let program = self.program.clone();
        if !self.asked.insert(goal) {
            return;
        }
        self.values.spend(STEPS_OF_A_WAIT);
        for (index, place) in program
            .heads(Some(goal[1]))
            .filter(|head| program.rules[head.0].is_backward)
        {
            let rule = &program.rules[index];
            let ways = self
                .values
                .unify(&rule.head[place], &goal, &vec![None; rule.variables]);
            for bindings in ways.into_iter().filter_map(|way| rule.requested(way)) {
                self.start(index, bindings);
            }
        }
    }

    /// The goal as backward rules are asked for it, if one of them has its predicate.
    pub fn request(&self, goal: &Goal, bindings: &Bindings) -> Option<[Term; 3]> {
        let mut heads = self.program.heads(Some(goal[1].plain(bindings)?));
        let is_answered = heads.any(|(rule, _)| self.program.rules[rule].is_backward);
        is_answered.then(|| {
            goal.each_ref()
                .map(|part| self.values.fill_partly(part, bindings))
        })
    }

    /// Gives the facts a round's conclusions. Whether they infer from them anything that a rule could match.
    fn hand_over(&mut self, concluded: Vec<Triple>) -> Result<bool, Cancelled> {
        let values = self.values;
        let read = &self.program.read;
        let count = |facts: &dyn Facts| {
            let all = read
                .iter()
                .flat_map(|&predicate| facts.matching([None, predicate, None]));
            all.take_while(|_| values.spend(1 + facts.take_steps()).is_some())
                .count()
        };
        let is_read = |fact: &&Triple| read.contains(&None) || read.contains(&Some(fact.predicate));
        let expected = count(self.facts) + concluded.iter().filter(is_read).count();
        self.facts.assume(concluded)?;
        self.round += 1;
        Ok(count(self.facts) != expected || values.spend(0).is_none())
    }

    /// `None` if the steps are spent.
    fn run_round(&mut self) -> Option<()> {
        self.recent = Graph::default();
        self.asked = FxHashSet::default();
        self.waiting = FxHashMap::default();
        self.waiting_stratum = None;
        self.values.spend(if self.level == 0 && self.round > 0 {
            STEPS_OF_A_ROUND
        } else {
            1
        })?;
        for goal in self.queried.clone() {
            self.ask(goal);
        }
        self.drain()?;
        let program = self.program.clone();
        for (index, rule) in program
            .rules
            .iter()
            .enumerate()
            .filter(|(index, _)| !program.lazy.contains(index))
        {
            self.start(index, vec![None; rule.variables]);
        }
        self.drain()
    }

    fn start(&mut self, rule: usize, bindings: Bindings) {
        let open = (0..self.program.rules[rule].body.len()).collect();
        self.ready.push(Match {
            rule,
            open,
            bindings,
            premises: Vec::new(),
        });
    }

    /// Conclusions are announced in their order, so that a rule that does not end leaves room for the others.
    fn drain(&mut self) -> Option<()> {
        let program = self.program.clone();
        loop {
            while let Some(next) = self.ready.pop() {
                let source = program.rules[next.rule].source;
                let before = self.values.spent();
                self.advance(&program, next);
                *self.steps_of_rules.entry(source).or_default() += self.values.spent() - before;
                self.values.spend(0)?;
            }
            let Some(fact) = self.unannounced.pop_front() else {
                return self.values.spend(0);
            };
            self.recent.insert(fact);
            let folded = fact.terms().map(|term| self.values.fold(term));
            let known = folded.map(|term| key(Some(term)));
            // A premise waits under the terms that it knows, so each subset of the fact's three is looked up.
            for mask in
                (0..8).filter(|mask| (0..3).all(|at| mask >> at & 1 == 0 || known[at].is_some()))
            {
                let pattern = std::array::from_fn(|at| known[at].filter(|_| mask >> at & 1 == 1));
                for (partial, goal) in self.waiting.get(&pattern).into_iter().flatten() {
                    let ways = self.values.unify(
                        &program.rules[partial.rule].body[*goal],
                        &folded,
                        &partial.bindings,
                    );
                    self.ready
                        .extend(ways.into_iter().map(|way| partial.with(way, Some(fact))));
                }
            }
        }
    }

    fn advance(&mut self, program: &Program, mut partial: Match) -> Option<()> {
        let rule = &program.rules[partial.rule];
        if partial.open.is_empty() {
            let Some((slot, _)) = rule.head_variable else {
                return self.conclude(rule, rule.source, partial.bindings, &partial.premises);
            };
            let stating = Rule::stating(self.values, partial.bindings[slot]?)?;
            return self.conclude(
                &stating,
                rule.source,
                vec![None; stating.variables],
                &partial.premises,
            );
        }
        let index = partial.open.remove(self.values.choose(
            &rule.body,
            &partial.open,
            &partial.bindings,
        )?);
        let goal = &rule.body[index];
        let stratum = program.strata.get(&partial.rule).copied().unwrap_or(0);
        let ways = self.solve(goal, &partial.bindings, Source::Facts { stratum });
        self.values
            .spend(ways.len() * (partial.open.len() + partial.premises.len()) / 4)?;
        self.ready.extend(
            ways.into_iter()
                .rev()
                .map(|(way, premise)| partial.with(way, premise)),
        );
        if self.values.how(goal).is_none()
            && program
                .heads(goal[1].plain(&partial.bindings))
                .next()
                .is_some()
        {
            self.values.spend(STEPS_OF_A_WAIT);
            if let Some(request) = self.request(goal, &partial.bindings) {
                self.ask(request);
            }
            let pattern = goal
                .each_ref()
                .map(|part| key(self.values.fill(part, &partial.bindings)));
            self.waiting
                .entry(pattern)
                .or_default()
                .push((partial, index));
        }
        Some(())
    }

    /// Concludes the head of `rule`, in the name of the rule that `source` states.
    fn conclude(
        &mut self,
        rule: &Rule,
        source: Triple,
        mut bindings: Bindings,
        premises: &[Triple],
    ) -> Option<()> {
        let values = self.values;
        let round = self.round;
        let derivation = |order| Derivation {
            rule: source,
            premises: premises.to_vec(),
            round,
            order,
        };
        if rule.is_refutation {
            let known = self.refuted.entry(source).or_default();
            let mut causes = premises.to_vec();
            causes.sort_unstable();
            if !known.contains(&causes) {
                if known.len() < MOST_REFUTATIONS {
                    known.insert(causes);
                    self.conclusions.refutations.push(derivation(usize::MAX));
                } else {
                    self.conclusions.with_more_refutations.insert(source);
                }
            }
        }
        if !rule.existentials.is_empty() {
            let known = rule
                .in_head
                .iter()
                .filter(|it| !it.1.is_blank())
                .filter_map(|&(slot, _)| bindings[slot]);
            let case = values.list(&known.chain(rule.source.terms()).collect::<Vec<_>>());
            for &(slot, blank) in &rule.existentials {
                bindings[slot].get_or_insert(values.invented(blank, case));
            }
        }
        for goal in &rule.head {
            let [Some(subject), Some(predicate), Some(object)] =
                goal.each_ref().map(|it| values.fill(it, &bindings))
            else {
                continue;
            };
            let is_known = |fact: Triple| {
                self.conclusions.derivations.contains_key(&fact)
                    || self.facts.matching(fact.terms().map(Some)).next().is_some()
            };
            values.spend(1)?;
            let mut spelt = values
                .spellings(subject)
                .flat_map(|s| values.spellings(object).map(move |o| [s, predicate, o]));
            if spelt.any(|terms| {
                values.spend(1 + self.facts.take_steps()).is_none() || is_known(triple(terms))
            }) {
                continue;
            }
            let mut facts = values.unfold(triple([subject, predicate, object]), &is_known)?;
            facts.retain(|&fact| !is_known(fact));
            for fact in facts {
                values.spend(STEPS_OF_A_CONCLUSION + premises.len())?;
                let order = self.conclusions.derivations.len();
                self.conclusions
                    .derivations
                    .entry(fact)
                    .or_insert_with(|| derivation(order));
                self.concluded.push(fact);
                self.unannounced.push_back(fact);
            }
        }
        Some(())
    }

    fn give_up(
        mut self,
        stated: usize,
        any_rule: Option<Triple>,
    ) -> Result<Conclusions, Cancelled> {
        let last = self
            .conclusions
            .derivations
            .iter()
            .max_by_key(|it| it.1.order)
            .map(|it| *it.0);
        let busiest = self
            .steps_of_rules
            .iter()
            .max_by_key(|it| it.1)
            .map(|it| *it.0);
        let blamed = last
            .and_then(|last| self.conclusions.most_repeated(last))
            .or(busiest)
            .or(any_rule);
        self.conclusions.runaway = blamed.map(|rule| self.conclusions.origin(rule));
        let kept = self.concluded.len().min(KEPT_OF_A_RUNAWAY + stated);
        let dropped: FxHashSet<Triple> = self.concluded.drain(kept..).collect();
        self.conclusions
            .derivations
            .retain(|fact, _| !dropped.contains(fact));
        self.conclusions.derivations.shrink_to_fit();
        self.conclusions
            .refutations
            .retain(|it| !it.premises.iter().any(|premise| dropped.contains(premise)));
        self.facts.assume(self.concluded)?;
        Ok(self.conclusions)
    }
}

impl Match {
    fn with(&self, bindings: Bindings, premise: Option<Triple>) -> Self {
        let premises = self.premises.iter().copied().chain(premise).collect();
        Self {
            rule: self.rule,
            open: self.open.clone(),
            bindings,
            premises,
        }
    }
}
