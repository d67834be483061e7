//! The rules that look across a property, or into the parts of an expression.

use rdf_lsp_model::{Term, Triple};

use super::ClassRules;
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Conclusions, Context, Fact};
use crate::rule::Rule;
use crate::store::{MOST_CASES, RoleConstraint, Trigger};
use crate::work;

/// How something comes to have a value for a role.
#[derive(Clone, Copy)]
pub enum Link {
    Edge(Term, Term),
    /// It is in the existential restriction with this filler.
    Existential(Concept),
    /// It is its own value, being in this concept.
    HasSelf(Context, Concept),
}

impl Link {
    /// Why a link by `role` is one by `wide`, and its target is in `label`.
    fn premises(self, role: Role, wide: Role, label: Concept) -> Vec<Fact> {
        let mut facts = match self {
            Self::Edge(from, to) => vec![Fact::edge(from, wide, to)],
            Self::Existential(_) => vec![Fact::SubRole(role, wide)],
            Self::HasSelf(context, own) => vec![Fact::Has(context, own), Fact::SubRole(role, wide)],
        };
        if !label.is_top() {
            facts.push(Fact::Has(self.target(role), label));
        }
        facts
    }

    fn target(self, role: Role) -> Context {
        match self {
            Self::Edge(_, to) => Context::Individual(to),
            Self::Existential(filler) => Context::Successor(role, filler),
            Self::HasSelf(context, _) => context,
        }
    }
}

impl ClassRules<'_> {
    /// Whether a rule may need to see this existential restriction among the labels of a class.
    pub fn must_be_active(&self, concept: Concept) -> bool {
        let Some(&Constructor::SomeValuesFrom(role, filler)) = self.classes.constructor(concept)
        else {
            return false;
        };
        let inherited = self.roles.inherited(role);
        inherited.is_chained
            || inherited
                .constraints
                .iter()
                .any(|&(kind, ..)| kind == RoleConstraint::Functional)
            || matches!(
                self.classes.constructor(filler),
                Some(Constructor::Nominal(_))
            )
            || self
                .roles
                .supers(role)
                .any(|wide| self.classes.is_bounded(wide.property))
    }

    /// What an expression is under because of what its parts are under.
    pub fn infer_from_parts(&mut self, concept: Concept, out: &mut Conclusions) {
        match self.classes.constructor(concept).cloned() {
            Some(Constructor::SomeValuesFrom(role, filler)) => {
                self.infer_from_role(role, false, out);
                let successor = self.classes.successor(self.roles, role, filler);
                let labels = self.classes.labels(successor).clone();
                self.infer_across(Link::Existential(filler), role, &labels, out);
                self.infer_across(Link::Existential(filler), role, &Concept::TOPS, out);
            }
            Some(Constructor::HasSelf(role)) => {
                self.infer_from_role(role, true, out);
                self.infer_from_role(role.inverse(), true, out);
            }
            Some(Constructor::AllValuesFrom(role, filler)) => {
                for &label in self.classes.labels(filler).iter() {
                    for &trigger in self.classes.triggers(label) {
                        if let Trigger::AllValuesFrom(narrow, all) = trigger
                            && self.roles.is_under(narrow, role)
                        {
                            let rule = if narrow == role {
                                Rule::ScmAvf1
                            } else {
                                Rule::ScmAvf2
                            };
                            out.add(all, rule, || {
                                vec![
                                    Fact::Has(Context::Concept(filler), label),
                                    Fact::SubRole(narrow, role),
                                ]
                            });
                        }
                    }
                }
            }
            Some(Constructor::UnionOf(cases)) if cases.len() <= MOST_CASES => {
                self.infer_from_cases(concept, &cases, out)
            }
            Some(Constructor::Nominal(individual)) => self.infer_from_individual(individual, out),
            _ => {}
        }
    }

    /// What follows for something that has, for `role`, a value with these labels.
    pub fn infer_across(
        &mut self,
        link: Link,
        role: Role,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        self.infer_from_each_label(link, role, labels, out);
        self.infer_from_way_back(link, role, labels, labels, out);
    }

    /// Where the way back is the only one, a value that must exist, as one of `chosen` says, is where the link started.
    pub(super) fn infer_from_way_back(
        &self,
        link: Link,
        role: Role,
        labels: &[Concept],
        chosen: &[Concept],
        out: &mut Conclusions,
    ) {
        // Expressions sort last.
        if chosen.last().is_none_or(|label| label.term().is_some()) {
            return;
        }
        for (wide, limit) in self.limits_of(role.inverse(), link.target(role), labels) {
            self.work.add(chosen.len());
            for &label in chosen {
                if let Some(&Constructor::SomeValuesFrom(next, filler)) =
                    self.classes.constructor(label)
                    && self.roles.is_under(next, wide)
                {
                    out.add(filler, Rule::AtMostOne, || {
                        let mut premises = link.premises(role, wide.inverse(), label);
                        premises.extend([Fact::SubRole(next, wide), limit]);
                        premises
                    });
                }
            }
        }
    }

    /// The rules across a link that have one label of its target as their premise.
    pub(super) fn infer_from_each_label(
        &mut self,
        link: Link,
        role: Role,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        if labels.is_empty() {
            return;
        }
        let roles = self.roles;
        let chains = &roles.inherited(role).chains;
        let transitives = |wide: Role| {
            chains
                .iter()
                .filter(move |chain| chain.is_transitivity() && roles.is_under(chain.result, wide))
        };
        let premises =
            |wide, label, more: &[Fact]| [&link.premises(role, wide, label), more].concat();
        for &label in labels {
            let trigger_count = self.classes.triggers(label).len();
            self.work.add(1 + trigger_count);
            for index in 0..trigger_count {
                let Trigger::SomeValuesFrom(wide, some) = self.classes.triggers(label)[index]
                else {
                    continue;
                };
                if !roles.is_under(role, wide) {
                    continue;
                }
                let rule = if matches!(link, Link::Edge(..)) {
                    Rule::ClsSvf1
                } else {
                    Rule::ScmSvf1
                };
                out.add(some, rule, || premises(wide, label, &[]));
                // This carries the restriction along a transitive role, whose edges need then not be stored.
                for chain in transitives(wide).filter(|chain| chain.result != wide) {
                    let carrier = self
                        .classes
                        .intern(Constructor::SomeValuesFrom(chain.result, label));
                    out.add(carrier, rule, || premises(chain.result, label, &[]));
                }
            }
            if label == Concept::NOTHING && matches!(link, Link::Existential(_)) {
                out.add(label, Rule::BottomPropagation, || {
                    premises(role, label, &[])
                });
            }
            match self.classes.constructor(label) {
                Some(&Constructor::AllValuesFrom(back, filler))
                    if roles.is_under(role, back.inverse()) =>
                {
                    out.add(filler, Rule::ClsAvf, || {
                        premises(back.inverse(), label, &[])
                    });
                    for chain in transitives(back.inverse()) {
                        let carrier = self
                            .classes
                            .intern(Constructor::AllValuesFrom(chain.result.inverse(), filler));
                        let more = [
                            Fact::Stated(chain.source),
                            Fact::SubRole(chain.result, back.inverse()),
                        ];
                        out.add(carrier, Rule::PrpTrp, || {
                            premises(chain.result, label, &more)
                        });
                    }
                }
                Some(Constructor::SomeValuesFrom(..)) if !chains.is_empty() => {
                    self.compose(link, role, label, out)
                }
                Some(&Constructor::HasSelf(own)) if !chains.is_empty() => {
                    self.infer_through_self(link, role, label, own, out)
                }
                Some(&Constructor::Nominal(_)) if matches!(link, Link::Existential(filler) if filler != label) =>
                {
                    let some = self
                        .classes
                        .intern(Constructor::SomeValuesFrom(role, label));
                    out.add(some, Rule::ScmSvf1, || premises(role, label, &[]));
                }
                _ => {}
            }
        }
    }

    /// What the chains make of a link followed by the existential restriction `label`.
    #[inline]
    fn compose(&mut self, link: Link, role: Role, label: Concept, out: &mut Conclusions) {
        if out.is_traced() {
            return self.apply_chains(link, role, label, out);
        }
        if let Some(known) = self.compositions.get(&(role, label)) {
            return out.concepts.extend(known.iter().copied());
        }
        let start = out.concepts.len();
        self.apply_chains(link, role, label, out);
        self.compositions
            .insert((role, label), &out.concepts[start..]);
    }

    fn apply_chains(&mut self, link: Link, role: Role, label: Concept, out: &mut Conclusions) {
        let Some(&Constructor::SomeValuesFrom(next, filler)) = self.classes.constructor(label)
        else {
            return;
        };
        let roles = self.roles;
        let chains = &roles.inherited(role).chains;
        self.work.add(work::EDGE + chains.len());
        for chain in chains
            .iter()
            .filter(|chain| roles.is_under(next, chain.second))
        {
            if chain.is_transitivity() && !self.is_carried(label, filler) {
                continue;
            }
            // The ranges of the last step stay with the value.
            let keeps_ranges =
                chain.result == next || (chain.is_transitivity() && !roles.is_stored(chain));
            let filler = if keeps_ranges {
                filler
            } else {
                self.classes.successor(self.roles, next, filler)
            };
            let some = self
                .classes
                .intern(Constructor::SomeValuesFrom(chain.result, filler));
            out.add(some, chain.rule(), || {
                let mut premises = link.premises(role, chain.first, label);
                premises.extend([
                    Fact::Stated(chain.source),
                    Fact::SubRole(next, chain.second),
                ]);
                premises.extend(self.roles.range_premises(next).filter(|_| !keeps_ranges));
                premises
            });
        }
    }

    /// Whether a rule looks for this existential restriction at the far end of a transitive path.
    fn is_carried(&self, some: Concept, filler: Concept) -> bool {
        self.classes
            .triggers(filler)
            .iter()
            .any(|trigger| matches!(trigger, Trigger::SomeValuesFrom(..)))
            || self.must_be_active(some)
    }

    /// A chain whose second step leads from a value to itself.
    fn infer_through_self(
        &mut self,
        link: Link,
        role: Role,
        label: Concept,
        own: Role,
        out: &mut Conclusions,
    ) {
        let roles = self.roles;
        let chains = &roles.inherited(role).chains;
        self.work.add(chains.len());
        for chain in chains.iter().filter(|chain| !chain.is_transitivity()) {
            let Some(step) = [own, own.inverse()]
                .into_iter()
                .find(|&step| roles.is_under(step, chain.second))
            else {
                continue;
            };
            let constructor = match link {
                Link::Edge(..) => return,
                Link::Existential(filler) => Constructor::SomeValuesFrom(
                    chain.result,
                    self.classes.successor(roles, role, filler),
                ),
                Link::HasSelf(..) => Constructor::HasSelf(chain.result),
            };
            out.add(self.classes.intern(constructor), chain.rule(), || {
                let mut premises = link.premises(role, chain.first, label);
                premises.extend([
                    Fact::Stated(chain.source),
                    Fact::SubRole(step, chain.second),
                ]);
                premises.extend(self.roles.range_premises(role));
                premises
            });
        }
    }

    /// What follows from having any value for `role`.
    fn infer_from_role(&self, role: Role, is_self: bool, out: &mut Conclusions) {
        let inherited = self.roles.inherited(role);
        self.work.add(inherited.domains.len());
        for &(domain, wide, source) in &inherited.domains {
            let rule = if wide.is_inverse {
                Rule::PrpRng
            } else {
                Rule::PrpDom
            };
            out.add(domain, rule, || {
                vec![Fact::SubRole(role, wide), Fact::Stated(source)]
            });
        }
        if !inherited.is_constrained {
            return;
        }
        let with_side = |side: Role| {
            self.roles
                .inherited(side)
                .constraints
                .iter()
                .map(move |&stated| (side, stated))
        };
        let mut constraints: Vec<_> = with_side(role).chain(with_side(role.inverse())).collect();
        self.work.add(work::LOOKUP * constraints.len());
        // Rivals come from one triple.
        constraints.sort_by_key(|&(_, (.., source))| source);
        for &(side, (kind, wide, source)) in &constraints {
            let first = constraints.partition_point(|&(_, (.., other))| other < source);
            let mut siblings = constraints[first..]
                .iter()
                .take_while(|&&(_, (.., other))| other == source);
            let premises = vec![Fact::SubRole(side, wide), Fact::Stated(source)];
            let is_rival =
                |&&(other_side, (other_kind, ..)): &&(Role, (RoleConstraint, Role, Triple))| {
                    (is_self || other_side == side) && other_kind != kind
                };
            if is_self && kind == RoleConstraint::Irreflexive {
                out.add(Concept::NOTHING, Rule::PrpIrp, || premises);
            } else if let Some(&(other_side, (_, other, _))) = siblings.find(is_rival) {
                out.add(Concept::NOTHING, Rule::PrpPdw, || {
                    [premises, vec![Fact::SubRole(other_side, other)]].concat()
                });
            }
        }
    }

    /// The class of one individual is under all that the individual is in.
    fn infer_from_individual(&mut self, individual: Term, out: &mut Conclusions) {
        let Some(type_set) = self.individuals.type_set(individual) else {
            return;
        };
        out.record(
            type_set,
            Rule::Nominal,
            vec![Fact::member(individual, type_set)],
        );
        let mut edges = self.edges().at(individual);
        edges.retain(|edge| self.roles.inherited(edge.role).is_chained);
        // Only the values that a class names can matter to a class.
        for edge in edges {
            for one in self.individuals.nominals(edge.other) {
                let Some(&Constructor::Nominal(value)) = self.classes.constructor(one) else {
                    continue;
                };
                let some = self
                    .classes
                    .intern(Constructor::SomeValuesFrom(edge.role, one));
                out.add(some, Rule::ClsHv2, || {
                    vec![Fact::edge(individual, edge.role, value)]
                });
            }
        }
    }
}
