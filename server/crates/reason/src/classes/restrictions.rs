//! The rules that look across a property, or into the parts of an expression.

use rdf_lsp_model::{Term, Triple};

use super::Trigger;
use super::intern::MOST_CASES;
use crate::concept::{Concept, Role, Shape};
use crate::fact::{Conclusions, Fact, Holder};
use crate::read::Trait;
use crate::state::State;
use crate::work;

/// How something comes to have a value for a role.
#[derive(Clone, Copy)]
pub enum Link {
    Edge(Term, Term),
    /// It is in the existential restriction with this filler.
    Existential(Concept),
    /// It is its own value, being in this concept.
    Loop(Holder, Concept),
}

impl Link {
    /// Why a link by `role` is one by `wide`, and its target is in `label`.
    fn premises(self, role: Role, wide: Role, label: Concept) -> Vec<Fact> {
        let mut facts = match self {
            Self::Edge(from, to) => vec![Fact::edge(from, wide, to)],
            Self::Existential(_) => vec![Fact::SubRole(role, wide)],
            Self::Loop(holder, own) => vec![Fact::Has(holder, own), Fact::SubRole(role, wide)],
        };
        facts.extend((!label.is_top()).then_some(Fact::Has(self.target(role), label)));
        facts
    }

    fn target(self, role: Role) -> Holder {
        match self {
            Self::Edge(_, to) => Holder::Individual(to),
            Self::Existential(filler) => Holder::Successor(role, filler),
            Self::Loop(holder, _) => holder,
        }
    }
}

impl State {
    /// The class of a value of `role` that is in `filler`.
    pub fn successor(&mut self, role: Role, filler: Concept) -> Concept {
        let ranges = self
            .roles
            .inherited(role.inverse())
            .domains
            .iter()
            .map(|&(range, ..)| range);
        let parts: Vec<Concept> = ranges
            .filter(|range| !range.is_top())
            .chain([filler])
            .collect();
        if parts.len() == 1 {
            filler
        } else {
            self.and(parts)
        }
    }

    /// Why the values of `role` are in its ranges.
    pub fn range_premises(&self, role: Role) -> impl Iterator<Item = Fact> + use<'_> {
        let ranges = self
            .roles
            .inherited(role.inverse())
            .domains
            .iter()
            .filter(|(range, ..)| !range.is_top());
        ranges.flat_map(move |&(_, wide, source)| {
            [Fact::SubRole(role.inverse(), wide), Fact::Stated(source)]
        })
    }

    /// Whether a rule may need to see this existential restriction among the labels of a class.
    pub(super) fn must_be_active(&self, concept: Concept) -> bool {
        let Some(&Shape::Some(role, filler)) = self.shape(concept) else {
            return false;
        };
        let inherited = self.roles.inherited(role);
        inherited.is_chained
            || inherited
                .traits
                .iter()
                .any(|&(kind, ..)| kind == Trait::Functional)
            || matches!(self.shape(filler), Some(Shape::One(_)))
            || self
                .roles
                .supers(role)
                .any(|wide| self.classes.role_uses.value(wide.property).bounds > 0)
    }

    /// What an expression is under because of what its parts are under.
    pub fn infer_from_parts(&mut self, concept: Concept, out: &mut Conclusions) {
        match self.shape(concept).cloned() {
            Some(Shape::Some(role, filler)) => {
                self.infer_from_role(role, false, out);
                let successor = self.successor(role, filler);
                let labels = self.labels(successor).clone();
                self.infer_across(Link::Existential(filler), role, &labels, out);
                self.infer_across(Link::Existential(filler), role, &Concept::TOPS, out);
            }
            Some(Shape::Loop(role)) => {
                self.infer_from_role(role, true, out);
                self.infer_from_role(role.inverse(), true, out);
            }
            Some(Shape::All(role, filler)) => {
                for &label in self.labels(filler).iter() {
                    for &trigger in self.triggers(label) {
                        if let Trigger::All(narrow, all) = trigger
                            && self.roles.is_under(narrow, role)
                        {
                            let rule = if narrow == role {
                                "scm-avf1"
                            } else {
                                "scm-avf2"
                            };
                            out.add(all, rule, || {
                                vec![
                                    Fact::Has(Holder::Concept(filler), label),
                                    Fact::SubRole(narrow, role),
                                ]
                            });
                        }
                    }
                }
            }
            Some(Shape::Or(cases)) if cases.len() <= MOST_CASES => {
                self.infer_from_cases(concept, &cases, out)
            }
            Some(Shape::One(individual)) => self.infer_from_individual(individual, out),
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
                if let Some(&Shape::Some(next, filler)) = self.shape(label)
                    && self.roles.is_under(next, wide)
                {
                    out.add(filler, "one-value", || {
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
        let roles = self.roles.clone();
        let chains = &roles.inherited(role).chains;
        let transitives = |wide: Role| {
            let roles = &roles;
            chains
                .iter()
                .filter(move |chain| chain.is_transitivity() && roles.is_under(chain.result, wide))
        };
        let premises =
            |wide, label, more: &[Fact]| [&link.premises(role, wide, label), more].concat();
        for &label in labels {
            let trigger_count = self.triggers(label).len();
            self.work.add(1 + trigger_count);
            for index in 0..trigger_count {
                let Trigger::Some(wide, some) = self.triggers(label)[index] else {
                    continue;
                };
                if !roles.is_under(role, wide) {
                    continue;
                }
                let rule = if matches!(link, Link::Edge(..)) {
                    "cls-svf1"
                } else {
                    "scm-svf1"
                };
                out.add(some, rule, || premises(wide, label, &[]));
                // This carries the restriction along a transitive role, whose edges need then not be stored.
                for chain in transitives(wide).filter(|chain| chain.result != wide) {
                    let carrier = self.intern(Shape::Some(chain.result, label));
                    out.add(carrier, rule, || premises(chain.result, label, &[]));
                }
            }
            if label == Concept::NOTHING && matches!(link, Link::Existential(_)) {
                out.add(label, "empty-filler", || premises(role, label, &[]));
            }
            match self.shape(label) {
                Some(&Shape::All(back, filler)) if roles.is_under(role, back.inverse()) => {
                    out.add(filler, "cls-avf", || premises(back.inverse(), label, &[]));
                    for chain in transitives(back.inverse()) {
                        let carrier = self.intern(Shape::All(chain.result.inverse(), filler));
                        let more = [
                            Fact::Stated(chain.source),
                            Fact::SubRole(chain.result, back.inverse()),
                        ];
                        out.add(carrier, "prp-trp", || premises(chain.result, label, &more));
                    }
                }
                Some(Shape::Some(..)) if !chains.is_empty() => self.compose(link, role, label, out),
                Some(&Shape::Loop(own)) if !chains.is_empty() => {
                    self.infer_through_loop(link, role, label, own, out)
                }
                Some(&Shape::One(_)) if matches!(link, Link::Existential(filler) if filler != label) =>
                {
                    let some = self.intern(Shape::Some(role, label));
                    out.add(some, "scm-svf1", || premises(role, label, &[]));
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
        if let Some(known) = self.scratch.compositions.get(&(role, label)) {
            return out.concepts.extend(known.iter().copied());
        }
        let start = out.concepts.len();
        self.apply_chains(link, role, label, out);
        self.scratch
            .compositions
            .insert((role, label), &out.concepts[start..]);
    }

    fn apply_chains(&mut self, link: Link, role: Role, label: Concept, out: &mut Conclusions) {
        let Some(&Shape::Some(next, filler)) = self.shape(label) else {
            return;
        };
        let roles = self.roles.clone();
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
                self.successor(next, filler)
            };
            let some = self.intern(Shape::Some(chain.result, filler));
            out.add(some, chain.rule(), || {
                let mut premises = link.premises(role, chain.first, label);
                premises.extend([
                    Fact::Stated(chain.source),
                    Fact::SubRole(next, chain.second),
                ]);
                premises.extend(self.range_premises(next).filter(|_| !keeps_ranges));
                premises
            });
        }
    }

    /// Whether a rule looks for this existential restriction at the far end of a transitive path.
    fn is_carried(&self, some: Concept, filler: Concept) -> bool {
        self.triggers(filler)
            .iter()
            .any(|trigger| matches!(trigger, Trigger::Some(..)))
            || self.must_be_active(some)
    }

    /// A chain whose second step leads from a value to itself.
    fn infer_through_loop(
        &mut self,
        link: Link,
        role: Role,
        label: Concept,
        own: Role,
        out: &mut Conclusions,
    ) {
        let roles = self.roles.clone();
        let chains = &roles.inherited(role).chains;
        self.work.add(chains.len());
        for chain in chains.iter().filter(|chain| !chain.is_transitivity()) {
            let Some(step) = [own, own.inverse()]
                .into_iter()
                .find(|&step| roles.is_under(step, chain.second))
            else {
                continue;
            };
            let shape = match link {
                Link::Edge(..) => return,
                Link::Existential(filler) => {
                    Shape::Some(chain.result, self.successor(role, filler))
                }
                Link::Loop(..) => Shape::Loop(chain.result),
            };
            out.add(self.intern(shape), chain.rule(), || {
                let mut premises = link.premises(role, chain.first, label);
                premises.extend([
                    Fact::Stated(chain.source),
                    Fact::SubRole(step, chain.second),
                ]);
                premises.extend(self.range_premises(role));
                premises
            });
        }
    }

    /// What follows from having any value for `role`.
    fn infer_from_role(&self, role: Role, is_loop: bool, out: &mut Conclusions) {
        let inherited = self.roles.inherited(role);
        self.work.add(inherited.domains.len());
        for &(domain, wide, source) in &inherited.domains {
            let rule = if wide.is_inverse {
                "prp-rng"
            } else {
                "prp-dom"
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
                .traits
                .iter()
                .map(move |&stated| (side, stated))
        };
        let mut traits: Vec<_> = with_side(role).chain(with_side(role.inverse())).collect();
        self.work.add(work::LOOKUP * traits.len());
        // Rivals come from one triple.
        traits.sort_by_key(|&(_, (.., source))| source);
        for &(side, (kind, wide, source)) in &traits {
            let first = traits.partition_point(|&(_, (.., other))| other < source);
            let mut siblings = traits[first..]
                .iter()
                .take_while(|&&(_, (.., other))| other == source);
            let premises = vec![Fact::SubRole(side, wide), Fact::Stated(source)];
            let is_rival = |&&(other_side, (other_kind, ..)): &&(Role, (Trait, Role, Triple))| {
                (is_loop || other_side == side) && other_kind != kind
            };
            if is_loop && kind == Trait::Irreflexive {
                out.add(Concept::NOTHING, "prp-irp", || premises);
            } else if let Some(&(other_side, (_, other, _))) = siblings.find(is_rival) {
                out.add(Concept::NOTHING, "prp-pdw", || {
                    [premises, vec![Fact::SubRole(other_side, other)]].concat()
                });
            }
        }
    }

    /// The class of one individual is under all that the individual is in.
    fn infer_from_individual(&mut self, individual: Term, out: &mut Conclusions) {
        let Some(profile) = self.profile(individual) else {
            return;
        };
        out.keep(profile, "nominal", vec![Fact::member(individual, profile)]);
        let mut edges = self.edges_at(individual);
        edges.retain(|edge| self.roles.inherited(edge.role).is_chained);
        // Only the values that a class names can matter to a class.
        for edge in edges {
            for one in self.nominals(edge.other) {
                let Some(&Shape::One(value)) = self.shape(one) else {
                    continue;
                };
                let some = self.intern(Shape::Some(edge.role, one));
                out.add(some, "cls-hv2", || {
                    vec![Fact::edge(individual, edge.role, value)]
                });
            }
        }
    }
}
