//! The closure as triples. Most are not stored, and are worked out for each question.

use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Term, Triple};

use super::Queries;
use super::schema::SCHEMA_PREDICATES;
use crate::concept::Role;
use crate::level::Level;
use crate::table::sorted;

impl<'a> Queries<'a> {
    pub fn holds(&self, triple: Triple) -> bool {
        self.input.asserted().contains(triple)
            || self.input.level() != Level::None
                && (!self.schema_reasons(triple).is_empty() || self.edges.contains(triple))
    }

    pub fn matching(
        self,
        subject: Option<Term>,
        predicate: Option<Term>,
        object: Option<Term>,
    ) -> Box<dyn Iterator<Item = Triple> + 'a> {
        let asserted = self.input.asserted().matching(subject, predicate, object);
        if self.input.level() == Level::None {
            return Box::new(asserted);
        }
        // RDF has no inferred triples about literals, nor any with a blank predicate.
        let is_plain = |triple: &Triple| triple.subject.is_resource() && triple.predicate.is_iri();
        let inferred: Box<dyn Iterator<Item = Triple>> = match (subject, predicate, object) {
            (Some(s), Some(p), Some(o)) => Box::new(
                [Triple::new(s, p, o)]
                    .into_iter()
                    .filter(move |&it| self.holds(it)),
            ),
            (Some(s), Some(p), None) => Box::new(self.triples_with(s, p)),
            (Some(s), None, _) => Box::new(
                self.triples_of(s)
                    .into_iter()
                    .filter(move |it| object.is_none_or(|o| o == it.object)),
            ),
            (None, Some(p), Some(o)) => Box::new(self.triples_to(p, o)),
            (None, None, Some(o)) => Box::new(self.triples_ending_in(o).into_iter()),
            (None, Some(p), None) => Box::new(
                self.subjects_for(p)
                    .into_iter()
                    .flat_map(move |s| self.triples_with(s, p)),
            ),
            (None, None, None) => Box::new(
                self.resources()
                    .into_iter()
                    .flat_map(move |s| self.triples_of(s)),
            ),
        };
        Box::new(
            inferred
                .filter(is_plain)
                .chain(asserted.filter(move |triple| !is_plain(triple))),
        )
    }

    fn resources(&self) -> Vec<Term> {
        let mentioned = self
            .individuals
            .representatives()
            .filter(|term| term.is_resource())
            .flat_map(|term| self.individuals.names(term));
        sorted(self.input.told().all_subjects().chain(mentioned))
    }

    /// All the terms that have a value for the predicate, and maybe others.
    fn subjects_for(&self, predicate: Term) -> Vec<Term> {
        if SCHEMA_PREDICATES.contains(&predicate) {
            return self.resources();
        }
        let mut ends = Vec::new();
        for sub in self.roles.subs(Role::of(predicate)) {
            let triples = self
                .edges
                .graphs()
                .flat_map(|(graph, _)| graph.with_predicate(sub.property));
            ends.extend(triples.map(|it| {
                self.individuals.representative(if sub.is_inverse {
                    it.object
                } else {
                    it.subject
                })
            }));
        }
        sorted(ends)
            .into_iter()
            .flat_map(|end| self.individuals.names(end))
            .collect()
    }

    fn triples_with(
        &self,
        subject: Term,
        predicate: Term,
    ) -> impl Iterator<Item = Triple> + use<'a> {
        let values = self
            .edges
            .values(subject, Role::of(predicate))
            .into_iter()
            .flat_map(|value| self.individuals.names(value));
        let objects = sorted(values.chain(self.schema_objects(subject, predicate)));
        objects
            .into_iter()
            .map(move |object| Triple::new(subject, predicate, object))
    }

    fn triples_to(&self, predicate: Term, object: Term) -> impl Iterator<Item = Triple> + use<'a> {
        let values = self
            .edges
            .values(object, Role::of(predicate).inverse())
            .into_iter()
            .flat_map(|value| self.individuals.names(value));
        let subjects = sorted(values.chain(self.schema_subjects(predicate, object)));
        subjects
            .into_iter()
            .map(move |subject| Triple::new(subject, predicate, object))
    }

    fn triples_ending_in(&self, object: Term) -> Vec<Triple> {
        let of_schema = |p: Term| {
            self.schema_subjects(p, object)
                .into_iter()
                .map(move |subject| (p, subject))
        };
        let all = sorted(
            self.neighbours(object, true)
                .chain(SCHEMA_PREDICATES.into_iter().flat_map(of_schema)),
        );
        all.into_iter()
            .map(|(predicate, subject)| Triple::new(subject, predicate, object))
            .collect()
    }

    /// The predicate and the other end of each edge that leaves `term`, or with `is_inverse` that arrives there.
    fn neighbours(
        &self,
        term: Term,
        is_inverse: bool,
    ) -> impl Iterator<Item = (Term, Term)> + use<'_> {
        let edges = self.edges.at(term);
        let mut pairs: Vec<(Term, Term)> = Vec::new();
        let mut add = |role: Role, values: &mut dyn Iterator<Item = Term>| {
            let supers = self
                .roles
                .supers(role)
                .filter(|wide| wide.is_inverse == is_inverse);
            let predicates: smallvec::SmallVec<[Term; 4]> =
                supers.map(|wide| wide.property).collect();
            for value in values.take_while(|_| !predicates.is_empty()) {
                pairs.extend(
                    predicates
                        .iter()
                        .map(|&predicate| (predicate, self.individuals.representative(value))),
                );
            }
        };
        for group in edges.chunk_by(|left, right| left.role == right.role) {
            add(group[0].role, &mut group.iter().map(|edge| edge.other));
        }
        for chain in self.edges.unstored_transitives(&edges) {
            add(
                chain.result,
                &mut [term]
                    .into_iter()
                    .flat_map(|start| self.edges.reached_by(start, chain.result)),
            );
        }
        sorted(pairs)
            .into_iter()
            .flat_map(|(p, value)| self.individuals.names(value).map(move |name| (p, name)))
    }

    fn triples_of(&self, subject: Term) -> Vec<Triple> {
        let named = self.neighbours(subject, false);
        let of_schema = |p: Term| {
            self.schema_objects(subject, p)
                .into_iter()
                .map(move |object| (p, object))
        };
        let is_plain = !self.is_class(subject) && !self.is_property(subject);
        let predicates = SCHEMA_PREDICATES
            .into_iter()
            .filter(|p| !is_plain || matches!(*p, rdf::TYPE | owl::SAME_AS));
        let all = sorted(named.chain(predicates.flat_map(of_schema)));
        all.into_iter()
            .map(|(predicate, object)| Triple::new(subject, predicate, object))
            .collect()
    }
}
