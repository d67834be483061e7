//! The rules that put together several classes of one thing.

use rdf_lsp_model::Triple;
use smallvec::SmallVec;

use super::{ClassRules, Link};
use crate::concept::{Concept, Constructor, Role};
use crate::fact::{Conclusions, Context, Fact};
use crate::rule::Rule;
use crate::store::Trigger;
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
    self_restrictions: Vec<(Concept, Role)>,
    /// Each complement with the class that it denies.
    complements: Vec<(Concept, Concept)>,
}

impl ClassRules<'_> {
    /// `settled` are some of the `labels`, of which all that they give together is known. Both are sorted.
    pub fn combine(
        &mut self,
        context: Context,
        labels: &[Concept],
        settled: &[Concept],
        out: &mut Conclusions,
    ) {
        self.work.add(2 * labels.len());
        self.fire_triggers(context, labels, out);
        self.check_data(context, labels, out);
        let found = self.restrictions_among(labels);
        for &(label, inner) in found
            .complements
            .iter()
            .filter(|(_, inner)| labels.binary_search(inner).is_ok())
        {
            out.add(Concept::NOTHING, Rule::ClsCom, || {
                vec![Fact::Has(context, inner), Fact::Has(context, label)]
            });
        }
        let new_labels = difference(labels, settled);
        let new = self.restrictions_among(&new_labels);
        for &(own, role) in &found.self_restrictions {
            if new_labels.binary_search(&own).is_ok() {
                self.infer_from_self(context, own, role, labels, out);
            } else if !new_labels.is_empty() {
                // A new upper bound bears on the settled restrictions too.
                let chosen = if new.most.is_empty() {
                    &new_labels
                } else {
                    labels
                };
                for side in [role, role.inverse()] {
                    self.infer_from_each_label(Link::HasSelf(context, own), side, &new_labels, out);
                    self.infer_from_way_back(
                        Link::HasSelf(context, own),
                        side,
                        labels,
                        chosen,
                        out,
                    );
                }
            }
        }
        self.compare_counts(context, &found, out);
        if !out.is_traced() && self.has_room_to_explore() {
            let narrowed = if new.universal.is_empty() {
                &new.existential
            } else {
                &found.existential
            };
            self.narrow_values(context, narrowed, &found.universal, out);
            let merged = if new.most.is_empty() {
                &new.existential
            } else {
                &found.existential
            };
            self.merge_values(context, labels, merged, &found, out);
            found
                .unions
                .iter()
                .for_each(|&union| self.split_into_cases(context, union, labels, out));
        }
    }

    fn restrictions_among(&self, labels: &[Concept]) -> Restrictions {
        let mut found = Restrictions::default();
        for &label in &labels[labels.partition_point(|label| label.term().is_some())..] {
            match self.classes.constructor(label) {
                Some(&Constructor::SomeValuesFrom(role, filler)) => {
                    found.existential.push((label, role, filler))
                }
                Some(&Constructor::AllValuesFrom(role, filler)) => {
                    found.universal.push((label, role, filler))
                }
                Some(&Constructor::MinCardinality(count, role, filler)) => {
                    found.least.push((count, (label, role, filler)))
                }
                Some(&Constructor::MaxCardinality(count, role, filler)) => {
                    found.most.push((count, (label, role, filler)))
                }
                Some(Constructor::UnionOf(_)) => found.unions.push(label),
                Some(&Constructor::ComplementOf(inner)) => found.complements.push((label, inner)),
                Some(&Constructor::HasSelf(role)) => found.self_restrictions.push((label, role)),
                _ => {}
            }
        }
        found
    }

    fn fire_triggers(&self, context: Context, labels: &[Concept], out: &mut Conclusions) {
        let has = |concept: &Concept| labels.binary_search(concept).is_ok();
        let mut groups: SmallVec<[(Triple, u32, Concept); 8]> = SmallVec::new();
        for &label in labels {
            let triggers = self.classes.triggers(label);
            self.work.add(triggers.len());
            for &trigger in triggers {
                match trigger {
                    Trigger::IntersectionOf(and) => {
                        if let Some(Constructor::IntersectionOf(parts)) =
                            self.classes.constructor(and)
                            && parts.iter().all(has)
                        {
                            out.add(and, Rule::ClsInt1, || {
                                parts.iter().map(|&part| Fact::Has(context, part)).collect()
                            });
                        }
                    }
                    Trigger::DisjointWith(other, source) if has(&other) => {
                        out.add(Concept::NOTHING, Rule::CaxDw, || {
                            disjointness(context, label, other, source)
                        });
                    }
                    Trigger::Among(source, index) => groups.push((source, index, label)),
                    _ => {}
                }
            }
        }
        groups.sort_unstable();
        for pair in groups.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            out.add(Concept::NOTHING, Rule::CaxAdc, || {
                disjointness(context, pair[0].2, pair[1].2, pair[0].0)
            });
        }
    }

    fn infer_from_self(
        &mut self,
        context: Context,
        own: Concept,
        role: Role,
        labels: &[Concept],
        out: &mut Conclusions,
    ) {
        for side in [role, role.inverse()] {
            self.infer_across(Link::HasSelf(context, own), side, labels, out);
            self.infer_across(Link::HasSelf(context, own), side, &Concept::TOPS, out);
            self.recognise_self(side, out, |wide| {
                vec![Fact::Has(context, own), Fact::SubRole(side, wide)]
            });
        }
    }

    /// The `Self` restrictions that something meets by being its own value of `role`.
    pub fn recognise_self(
        &self,
        role: Role,
        out: &mut Conclusions,
        premises: impl Fn(Role) -> Vec<Fact>,
    ) {
        for wide in self.roles.supers(role) {
            self.work.add(1);
            if !self.classes.is_restricted(wide.property) {
                continue;
            }
            if let Some(own) = self
                .classes
                .find(&Constructor::HasSelf(wide))
                .filter(|&own| self.classes.is_recognised(own))
            {
                out.add(own, Rule::SelfIntroduction, || premises(wide));
            }
        }
    }

    /// A value that must exist is in the fillers of the universal restrictions too.
    fn narrow_values(
        &mut self,
        context: Context,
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
            let narrow = self.classes.and(
                applicable
                    .iter()
                    .map(|&(.., filler)| filler)
                    .chain([filler])
                    .collect(),
            );
            let narrow = self
                .classes
                .intern(Constructor::SomeValuesFrom(role, narrow));
            if narrow != some {
                let universal = |&(all, wide, _): &Restriction| {
                    [Fact::Has(context, all), Fact::SubRole(role, wide)]
                };
                let premises = [Fact::Has(context, some)]
                    .into_iter()
                    .chain(applicable.iter().flat_map(universal));
                out.record(narrow, Rule::UniversalPropagation, premises.collect());
            }
        }
    }

    /// Where there can be only one value, all that must exist are that one. Only the limits on `chosen` are tried.
    fn merge_values(
        &mut self,
        context: Context,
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
            .flat_map(|&(_, role, _)| self.limits_of(role, context, labels))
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
            let value = self
                .classes
                .and(under.iter().map(|&(.., filler)| filler).collect());
            for role in sorted(under.iter().map(|&(_, role, _)| role)) {
                let each = |&(some, role, _): &Restriction| {
                    [Fact::Has(context, some), Fact::SubRole(role, wide)]
                };
                let premises = under.iter().flat_map(each).chain([limit]).collect();
                out.record(
                    self.classes
                        .intern(Constructor::SomeValuesFrom(role, value)),
                    Rule::AtMostOne,
                    premises,
                );
            }
        }
    }

    fn compare_counts(&self, context: Context, found: &Restrictions, out: &mut Conclusions) {
        self.work.add(found.least.len() * found.most.len());
        for &(least, (min, role, filler)) in &found.least {
            let premises =
                |wide, limit| vec![Fact::Has(context, min), Fact::SubRole(role, wide), limit];
            for (wide, limit) in self.roles.functional_supers(role) {
                out.add(Concept::NOTHING, Rule::CardinalityClash, || {
                    premises(wide, limit)
                });
            }
            for &(most, (max, wide, counted)) in &found.most {
                if most < least
                    && (counted.is_top() || counted == filler)
                    && self.roles.is_under(role, wide)
                {
                    out.add(Concept::NOTHING, Rule::CardinalityClash, || {
                        premises(wide, Fact::Has(context, max))
                    });
                }
            }
        }
    }

    /// The roles above `role` that have at most one value for something with these labels, each with the reason.
    pub(super) fn limits_of(
        &self,
        role: Role,
        context: Context,
        labels: &[Concept],
    ) -> Vec<(Role, Fact)> {
        let mut limits: Vec<_> = self.roles.functional_supers(role).collect();
        for wide in self
            .roles
            .supers(role)
            .filter(|wide| self.classes.is_bounded(wide.property))
        {
            let max = self
                .classes
                .find(&Constructor::MaxCardinality(1, wide, Concept::RESOURCE))
                .filter(|max| labels.binary_search(max).is_ok());
            limits.extend(max.map(|max| (wide, Fact::Has(context, max))));
        }
        limits
    }
}

fn disjointness(context: Context, left: Concept, right: Concept, source: Triple) -> Vec<Fact> {
    vec![
        Fact::Has(context, left),
        Fact::Has(context, right),
        Fact::Stated(source),
    ]
}
