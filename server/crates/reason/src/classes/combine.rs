//! The rules that put together several classes of one thing.

use rdf_lsp_model::Triple;
use smallvec::SmallVec;

use super::{Link, Trigger};
use crate::concept::{Concept, Role, Shape};
use crate::fact::{Conclusions, Fact, Holder};
use crate::read::Trait;
use crate::state::State;
use crate::table::{difference, sorted};

/// A restriction among the labels, with its role and filler.
type Restriction = (Concept, Role, Concept);

#[derive(Default)]
struct Restrictions {
    existential: SmallVec<[Restriction; 16]>,
    universal: Vec<Restriction>,
    least: Vec<(u32, Restriction)>,
    most: Vec<(u32, Restriction)>,
    unions: Vec<Concept>,
    /// Each `Self` restriction with its role.
    loops: Vec<(Concept, Role)>,
    /// Each complement with the class that it denies.
    complements: Vec<(Concept, Concept)>,
}

impl State {
    /// `settled` are some of the `labels`, of which all that they give together is known. Both are sorted.
    pub fn combine(
        &mut self,
        holder: Holder,
        labels: &[Concept],
        settled: &[Concept],
        out: &mut Conclusions,
    ) {
        self.work.add(2 * labels.len());
        self.fire_triggers(holder, labels, out);
        self.check_data(holder, labels, out);
        let found = self.restrictions_among(labels);
        for &(label, inner) in found
            .complements
            .iter()
            .filter(|(_, inner)| labels.binary_search(inner).is_ok())
        {
            out.add(Concept::NOTHING, "cls-com", || {
                vec![Fact::Has(holder, inner), Fact::Has(holder, label)]
            });
        }
        let new_labels = difference(labels, settled);
        let new = self.restrictions_among(&new_labels);
        for &(own, role) in &found.loops {
            if new_labels.binary_search(&own).is_ok() {
                self.infer_from_loop(holder, own, role, labels, out);
            } else if !new_labels.is_empty() {
                // A new upper bound bears on the settled restrictions too.
                let chosen = if new.most.is_empty() {
                    &new_labels
                } else {
                    labels
                };
                for side in [role, role.inverse()] {
                    self.infer_from_each_label(Link::Loop(holder, own), side, &new_labels, out);
                    self.infer_from_way_back(Link::Loop(holder, own), side, labels, chosen, out);
                }
            }
        }
        self.compare_counts(holder, &found, out);
        if !out.is_traced() && self.has_room_to_explore() {
            let narrowed = if new.universal.is_empty() {
                &new.existential
            } else {
                &found.existential
            };
            self.narrow_values(holder, narrowed, &found.universal, out);
            let merged = if new.most.is_empty() {
                &new.existential
            } else {
                &found.existential
            };
            self.merge_values(holder, labels, merged, &found, out);
            found
                .unions
                .iter()
                .for_each(|&union| self.split_into_cases(holder, union, labels, out));
        }
    }

    fn restrictions_among(&self, labels: &[Concept]) -> Restrictions {
        let mut found = Restrictions::default();
        for &label in &labels[labels.partition_point(|label| label.term().is_some())..] {
            match self.shape(label) {
                Some(&Shape::Some(role, filler)) => found.existential.push((label, role, filler)),
                Some(&Shape::All(role, filler)) => found.universal.push((label, role, filler)),
                Some(&Shape::Min(count, role, filler)) => {
                    found.least.push((count, (label, role, filler)))
                }
                Some(&Shape::Max(count, role, filler)) => {
                    found.most.push((count, (label, role, filler)))
                }
                Some(Shape::Or(_)) => found.unions.push(label),
                Some(&Shape::Not(inner)) => found.complements.push((label, inner)),
                Some(&Shape::Loop(role)) => found.loops.push((label, role)),
                _ => {}
            }
        }
        found
    }

    fn fire_triggers(&self, holder: Holder, labels: &[Concept], out: &mut Conclusions) {
        let has = |concept: &Concept| labels.binary_search(concept).is_ok();
        let mut groups: SmallVec<[(Triple, u32, Concept); 8]> = SmallVec::new();
        for &label in labels {
            let triggers = self.triggers(label);
            self.work.add(triggers.len());
            for &trigger in triggers {
                match trigger {
                    Trigger::And(and) => {
                        if let Some(Shape::And(parts)) = self.shape(and)
                            && parts.iter().all(has)
                        {
                            out.add(and, "cls-int1", || {
                                parts.iter().map(|&part| Fact::Has(holder, part)).collect()
                            });
                        }
                    }
                    Trigger::DisjointWith(other, source) if has(&other) => {
                        out.add(Concept::NOTHING, "cax-dw", || {
                            disjointness(holder, label, other, source)
                        });
                    }
                    Trigger::Among(source, index) => groups.push((source, index, label)),
                    _ => {}
                }
            }
        }
        groups.sort_unstable();
        for pair in groups.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            out.add(Concept::NOTHING, "cax-adc", || {
                disjointness(holder, pair[0].2, pair[1].2, pair[0].0)
            });
        }
    }

    fn infer_from_loop(
        &mut self,
        holder: Holder,
        own: Concept,
        role: Role,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        for side in [role, role.inverse()] {
            self.infer_across(Link::Loop(holder, own), side, labels, out);
            self.infer_across(Link::Loop(holder, own), side, &Concept::TOPS, out);
            self.recognise_loops(side, out, |wide| {
                vec![Fact::Has(holder, own), Fact::SubRole(side, wide)]
            });
        }
    }

    /// The `Self` restrictions that something meets by being its own value of `role`.
    pub fn recognise_loops(
        &self,
        role: Role,
        out: &mut Conclusions,
        premises: impl Fn(Role) -> Vec<Fact>,
    ) {
        for wide in self.roles.supers(role) {
            self.work.add(1);
            if !self.classes.role_uses.value(wide.property).is_restricted {
                continue;
            }
            if let Some(own) = self
                .find(&Shape::Loop(wide))
                .filter(|&own| self.is_recognised(own))
            {
                out.add(own, "own-value", || premises(wide));
            }
        }
    }

    /// A value that must exist is in the fillers of the universal restrictions too.
    fn narrow_values(
        &mut self,
        holder: Holder,
        existential: &[Restriction],
        universal: &[Restriction],
        out: &mut Conclusions,
    ) {
        self.work.add(existential.len() * universal.len());
        for &(some, role, filler) in existential {
            let applicable = universal
                .iter()
                .filter(|&&(_, wide, _)| self.roles.is_under(role, wide));
            let applicable: Vec<Restriction> = applicable.copied().collect();
            if applicable.is_empty() {
                continue;
            }
            let narrow = self.and(
                applicable
                    .iter()
                    .map(|&(.., filler)| filler)
                    .chain([filler])
                    .collect(),
            );
            let narrow = self.intern(Shape::Some(role, narrow));
            if narrow != some {
                let universal = |&(all, wide, _): &Restriction| {
                    [Fact::Has(holder, all), Fact::SubRole(role, wide)]
                };
                let premises = [Fact::Has(holder, some)]
                    .into_iter()
                    .chain(applicable.iter().flat_map(universal));
                out.keep(narrow, "some-and-only", premises.collect());
            }
        }
    }

    /// Where there can be only one value, all that must exist are that one. Only the limits on `chosen` are tried.
    fn merge_values(
        &mut self,
        holder: Holder,
        labels: &[Concept],
        chosen: &[Restriction],
        found: &Restrictions,
        out: &mut Conclusions,
    ) {
        if found.existential.len() < 2 {
            return;
        }
        let mut limits = Vec::new();
        for limit in chosen
            .iter()
            .flat_map(|&(_, role, _)| self.limits_of(role, holder, labels))
        {
            if !limits.contains(&limit) {
                limits.push(limit);
            }
        }
        self.work.add(limits.len() * found.existential.len());
        for (wide, limit) in limits {
            let under = found
                .existential
                .iter()
                .filter(|&&(_, role, _)| self.roles.is_under(role, wide));
            let under: Vec<Restriction> = under.copied().collect();
            if under.len() < 2 {
                continue;
            }
            let value = self.and(under.iter().map(|&(.., filler)| filler).collect());
            for role in sorted(under.iter().map(|&(_, role, _)| role)) {
                let each = |&(some, role, _): &Restriction| {
                    [Fact::Has(holder, some), Fact::SubRole(role, wide)]
                };
                let premises = under.iter().flat_map(each).chain([limit]).collect();
                out.keep(self.intern(Shape::Some(role, value)), "one-value", premises);
            }
        }
    }

    fn compare_counts(&self, holder: Holder, found: &Restrictions, out: &mut Conclusions) {
        self.work.add(found.least.len() * found.most.len());
        for &(least, (min, role, filler)) in &found.least {
            let premises =
                |wide, limit| vec![Fact::Has(holder, min), Fact::SubRole(role, wide), limit];
            for (wide, limit) in self.functional_supers(role) {
                out.add(Concept::NOTHING, "cardinality", || premises(wide, limit));
            }
            for &(most, (max, wide, counted)) in &found.most {
                if most < least
                    && (counted.is_top() || counted == filler)
                    && self.roles.is_under(role, wide)
                {
                    out.add(Concept::NOTHING, "cardinality", || {
                        premises(wide, Fact::Has(holder, max))
                    });
                }
            }
        }
    }

    /// The roles above `role` that have at most one value for something with these labels, each with the reason.
    pub(super) fn limits_of(
        &self,
        role: Role,
        holder: Holder,
        labels: &[Concept],
    ) -> Vec<(Role, Fact)> {
        let mut limits: Vec<_> = self.functional_supers(role).collect();
        for wide in self
            .roles
            .supers(role)
            .filter(|wide| self.classes.role_uses.value(wide.property).bounds > 0)
        {
            let max = self
                .find(&Shape::Max(1, wide, Concept::RESOURCE))
                .filter(|max| labels.binary_search(max).is_ok());
            limits.extend(max.map(|max| (wide, Fact::Has(holder, max))));
        }
        limits
    }

    pub fn functional_supers(&self, role: Role) -> impl Iterator<Item = (Role, Fact)> + use<'_> {
        let functional = self
            .roles
            .inherited(role)
            .traits
            .iter()
            .filter(|(kind, ..)| *kind == Trait::Functional);
        functional.map(|&(_, wide, source)| (wide, Fact::Stated(source)))
    }
}

fn disjointness(holder: Holder, left: Concept, right: Concept, source: Triple) -> Vec<Fact> {
    vec![
        Fact::Has(holder, left),
        Fact::Has(holder, right),
        Fact::Stated(source),
    ]
}
