//! Which terms belong at the cursor, by the schema and by what the scope does elsewhere.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, schema, sh};
use rdf_lsp_model::{Term, xsd};
use rdf_lsp_owl::Reader;
use rdf_lsp_reason::Depth;
use rdf_lsp_syntax::{Slot, TermSort};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Place;
use crate::meaning::{MOST_VALUES, is_top};
use crate::{Kind, Names};

/// How many like statements are looked at to learn the file's habits.
const MOST_PEERS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Anything,
    /// Of this kind, if it is more than [`Kind::Property`].
    Property(Kind),
    Class,
    ClassOrDatatype,
    Datatype,
    Individual,
}

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// A shape asks for it.
    Required,
    /// The domain or range holds.
    Schema,
    /// Nothing speaks against it.
    Open,
    /// Its domain or type is another.
    Unlikely,
    OtherKind,
}

pub(super) struct Expectation<'a> {
    names: &'a Names<'a>,
    pub wanted: Wanted,
    is_predicate: bool,
    /// Whether the subject is a class, a property or the like, of which annotations are said rather than relations.
    pub is_about_schema: bool,
    /// For a predicate the subject's types, for a type the subject's likely ones, for another object the range; each
    /// with its distance.
    pub classes: FxHashMap<Term, usize>,
    /// How often like statements have each term in this place.
    pub habits: FxHashMap<Term, usize>,
    /// What shapes offer, and whether they require it.
    pub from_shapes: FxHashMap<Term, bool>,
}

impl<'a> Expectation<'a> {
    pub fn at(place: &'a Place<'a>) -> Self {
        let names = &place.names;
        let cursor = &place.cursor;
        let (classes, habits, from_shapes) = Default::default();
        let is_predicate = cursor.slot == Slot::Predicate;
        let wanted = Wanted::Anything;
        let is_about_schema = false;
        let mut this = Self {
            names,
            wanted,
            is_predicate,
            is_about_schema,
            classes,
            habits,
            from_shapes,
        };
        match (&cursor.slot, cursor.predicate) {
            (Slot::Predicate, _) => this.expect_predicate(cursor.subject, &cursor.subject_types),
            (Slot::Object, Some(predicate)) => this.expect_object(cursor.subject, predicate),
            (Slot::Sorted(TermSort::Individual), Some(predicate)) => {
                this.expect_object(cursor.subject, predicate);
                this.wanted = Wanted::Individual;
            }
            (Slot::Sorted(sort), _) => this.wanted = wanted_by(*sort),
            _ => {}
        }
        let offers = |predicate| {
            crate::shapes::offers(
                names.snapshot(),
                cursor.subject,
                &cursor.subject_types,
                predicate,
            )
        };
        match cursor.slot {
            Slot::Predicate => this.from_shapes.extend(offers(None)),
            Slot::Object if cursor.predicate.is_some() => {
                this.from_shapes.extend(offers(cursor.predicate))
            }
            _ => {}
        }
        this
    }

    /// How well the term fits, with its distance from the best of that grade; `None` if it cannot stand here.
    pub fn fit(&self, term: Term, kind: Option<Kind>) -> Option<(Fit, usize)> {
        let fit = match (self.wanted, kind) {
            _ if self.from_shapes.get(&term) == Some(&true) => Fit::Required,
            _ if self.from_shapes.contains_key(&term) => Fit::Schema,
            (Wanted::Anything, _) if self.names.meaning.is_reserved(term) => Fit::Unlikely,
            (Wanted::Anything, _) => Fit::Open,
            (Wanted::Property(_), Some(kind)) if kind.is_property() && self.is_predicate => {
                return Some(self.by_domain(term, kind));
            }
            (Wanted::Property(wanted), Some(kind)) if kind.is_property() => match kind {
                _ if wanted == Kind::Property && self.names.meaning.is_reserved(term) => {
                    Fit::Unlikely
                }
                _ if kind == wanted || wanted == Kind::Property => Fit::Schema,
                Kind::Property => Fit::Open,
                _ => Fit::OtherKind,
            },
            (Wanted::Class, Some(Kind::Class)) if !self.classes.is_empty() => {
                return Some(
                    self.classes
                        .get(&term)
                        .map_or((Fit::Open, 0), |&distance| (Fit::Schema, distance)),
                );
            }
            (Wanted::Class | Wanted::ClassOrDatatype, Some(Kind::Class)) => Fit::Schema,
            (Wanted::Datatype | Wanted::ClassOrDatatype, Some(Kind::Datatype)) => Fit::Schema,
            (Wanted::Datatype, _) if term == rdfs::LITERAL => Fit::Unlikely,
            (Wanted::Class | Wanted::ClassOrDatatype, Some(Kind::Individual | Kind::Shape)) => {
                Fit::OtherKind
            }
            (Wanted::Individual, _) => return Some(self.by_type(term, kind)),
            (_, None) => Fit::OtherKind,
            _ => return None,
        };
        Some((fit, 0))
    }

    fn expect_predicate(&mut self, subject: Option<Term>, typed: &[Term]) {
        let names = self.names;
        let graph = self.names.meaning.graph();
        self.wanted = Wanted::Property(Kind::Property);
        let mut stated = subject
            .map(|subject| names.meaning.values(subject, rdf::TYPE))
            .unwrap_or_default();
        stated.extend(typed);
        let stated = names.meaning.sorted(stated);
        let mut types = stated.clone();
        types.extend(
            subject
                .iter()
                .flat_map(|&it| names.snapshot().closure().types(it, Depth::Direct)),
        );
        types.retain(|&class| !is_top(class) && class != owl::NAMED_INDIVIDUAL);
        if types.is_empty() {
            types.extend(
                subject
                    .iter()
                    .flat_map(|&subject| expected_types(names, subject)),
            );
        }
        self.classes = names
            .meaning
            .ancestors(&types, rdfs::SUB_CLASS_OF)
            .into_iter()
            .collect();
        self.is_about_schema = types
            .iter()
            .any(|&class| Kind::declared_by(class).is_some() || class == owl::RESTRICTION);

        let mut peers: Vec<Term> = Vec::new();
        for &class in stated
            .iter()
            .filter(|&&class| class != owl::NAMED_INDIVIDUAL || stated.len() == 1)
            .take(5)
        {
            peers.extend(sample(
                names,
                graph
                    .subjects(rdf::TYPE, class)
                    .filter(|&it| is_like(subject, it)),
            ));
        }
        // A node with no type is like the other values of the property that leads to it.
        if let Some(link) = subject
            .filter(|_| stated.is_empty())
            .and_then(|it| graph.with_object(it).next())
        {
            peers.extend(sample(
                names,
                graph
                    .with_predicate(link.predicate)
                    .map(|triple| triple.object),
            ));
        }
        for peer in peers {
            let mut last = None;
            for triple in graph
                .with_subject(peer)
                .take(MOST_PEERS)
                .filter(|it| last.replace(it.predicate) != Some(it.predicate))
            {
                *self.habits.entry(triple.predicate).or_default() += 1;
            }
        }
        if !stated.is_empty() {
            self.habits.remove(&rdf::TYPE);
        }
    }

    fn expect_object(&mut self, subject: Option<Term>, predicate: Term) {
        let names = self.names;
        let inherited = names
            .meaning
            .ancestors(&[predicate], rdfs::SUB_PROPERTY_OF)
            .into_iter();
        let mut ranges: Vec<Term> = inherited
            .flat_map(|(property, _)| names.meaning.values(property, rdfs::RANGE))
            .collect();
        ranges.extend(names.snapshot().closure().ranges(predicate));
        ranges.extend(names.meaning.values(predicate, schema::RANGE_INCLUDES));
        let ranges: Vec<Term> = ranges
            .into_iter()
            .flat_map(|range| alternatives(names, range))
            .collect();
        self.wanted = match (
            predicate,
            ranges
                .iter()
                .filter_map(|&range| Kind::declared_by(range))
                .min(),
        ) {
            (
                rdfs::RANGE | owl::SOME_VALUES_FROM | owl::ALL_VALUES_FROM | schema::RANGE_INCLUDES,
                _,
            ) => Wanted::ClassOrDatatype,
            (rdf::TYPE | sh::TARGET_CLASS | schema::DOMAIN_INCLUDES, _)
            | (_, Some(Kind::Class)) => Wanted::Class,
            (_, Some(Kind::Datatype)) => Wanted::Datatype,
            (sh::PATH | sh::INVERSE_PATH, _) => Wanted::Property(Kind::Property),
            (_, Some(kind)) if kind.is_property() => Wanted::Property(kind),
            _ if ranges
                .iter()
                .all(|&range| is_top(range) || range == rdf::LIST) =>
            {
                Wanted::Anything
            }
            _ => Wanted::Individual,
        };
        if let Some(subject) = subject.filter(|_| predicate == rdf::TYPE) {
            let likely = expected_types(names, subject);
            let below = likely
                .iter()
                .flat_map(|&class| names.meaning.holders(rdfs::SUB_CLASS_OF, class))
                .take(MOST_VALUES);
            self.classes = below
                .map(|class| (class, 1))
                .chain(likely.iter().map(|&class| (class, 0)))
                .collect();
        } else if self.wanted == Wanted::Individual {
            self.classes = ranges
                .into_iter()
                .filter(|&range| !is_top(range))
                .map(|range| (range, 0))
                .collect();
        }
        for triple in names
            .meaning
            .graph()
            .with_predicate(predicate)
            .take(MOST_VALUES)
            .filter(|it| it.object.is_iri() && is_like(subject, it.subject))
        {
            *self.habits.entry(triple.object).or_default() += 1;
        }
    }

    /// Whether the range is one of literals only.
    pub fn wants_literal(&self) -> bool {
        let is_literal = |&class: &Term| class == rdfs::LITERAL || xsd::is_known(class);
        !self.is_predicate && !self.classes.is_empty() && self.classes.keys().all(is_literal)
    }

    fn by_domain(&self, property: Term, kind: Kind) -> (Fit, usize) {
        let names = self.names;
        if self.classes.is_empty() {
            return (Fit::Open, 0);
        }
        // Each stated domain must hold, and any one that is merely included.
        let mut domains = Vec::new();
        let mut included = Vec::new();
        let mut pending = vec![property];
        let mut seen = FxHashSet::default();
        while let Some(property) = pending.pop().filter(|_| seen.len() < 20) {
            if seen.insert(property) {
                domains.extend(
                    names
                        .meaning
                        .values(property, rdfs::DOMAIN)
                        .into_iter()
                        .filter(|&class| !is_top(class)),
                );
                if included.is_empty() {
                    included = names.meaning.values(property, schema::DOMAIN_INCLUDES);
                }
                pending.extend(
                    names
                        .meaning
                        .sorted(names.meaning.values(property, rdfs::SUB_PROPERTY_OF)),
                );
            }
        }
        let nearest = |classes: Vec<Term>| {
            classes
                .iter()
                .filter_map(|class| self.classes.get(class).copied())
                .min()
        };
        let distances: Option<Vec<usize>> = domains
            .iter()
            .map(|&it| nearest(alternatives(names, it)))
            .collect();
        let is_open = domains.is_empty() && included.is_empty();
        match distances
            .and_then(|all| all.into_iter().min())
            .into_iter()
            .chain(nearest(included))
            .min()
        {
            Some(distance) => (Fit::Schema, distance),
            None if self.is_about_schema && self.habits.contains_key(&property) => (Fit::Schema, 0),
            None if self.is_about_schema
                && matches!(kind, Kind::ObjectProperty | Kind::DataProperty) =>
            {
                (Fit::Unlikely, 0)
            }
            None if is_open || self.habits.contains_key(&property) => (Fit::Open, 0),
            None => (Fit::Unlikely, 0),
        }
    }

    fn by_type(&self, term: Term, kind: Option<Kind>) -> (Fit, usize) {
        let is_typed = || {
            self.names
                .meaning
                .graph()
                .objects(term, rdf::TYPE)
                .any(|class| self.classes.contains_key(&class))
        };
        let is_in = |&class: &Term| self.names.snapshot().closure().is_instance(term, class);
        match kind {
            _ if is_typed() => (Fit::Schema, 0),
            None | Some(Kind::Individual) if self.classes.keys().take(20).any(is_in) => {
                (Fit::Schema, 0)
            }
            Some(Kind::Individual) if self.classes.is_empty() => (Fit::Schema, 0),
            None if !self.names.meaning.is_reserved(term) => (Fit::Open, 0),
            Some(Kind::Individual) => (Fit::Unlikely, 0),
            _ => (Fit::OtherKind, 0),
        }
    }
}

/// The classes that the properties which lead to `node` have or include as their range.
fn expected_types(names: &Names<'_>, node: Term) -> Vec<Term> {
    let links = names.meaning.graph().with_object(node).take(MOST_PEERS);
    let ranges = links.flat_map(|link| {
        [rdfs::RANGE, schema::RANGE_INCLUDES].map(|it| names.meaning.values(link.predicate, it))
    });
    let classes = ranges
        .flatten()
        .flat_map(|range| alternatives(names, range));
    names.meaning.sorted(
        classes
            .filter(|&class| class.is_iri() && !names.meaning.is_reserved(class))
            .collect(),
    )
}

/// Names are described in other ways than blank nodes, even those of one type.
fn is_like(subject: Option<Term>, other: Term) -> bool {
    subject.is_none_or(|subject| subject.is_blank() == other.is_blank())
}

/// The members of a union, or the class itself.
fn alternatives(names: &Names<'_>, class: Term) -> Vec<Term> {
    let mut classes = Vec::new();
    if class.is_blank() {
        classes = Reader::new(names.meaning.graph(), names.terms()).union_operands(class);
    }
    classes.push(class);
    classes
}

/// Some of `terms`, spread evenly, and the same ones on every run unless they are very many.
fn sample(names: &Names<'_>, terms: impl Iterator<Item = Term>) -> Vec<Term> {
    let all = names.meaning.sorted(terms.take(MOST_VALUES).collect());
    all.iter()
        .copied()
        .step_by(all.len() / MOST_PEERS + 1)
        .collect()
}

fn wanted_by(sort: TermSort) -> Wanted {
    match sort {
        TermSort::Class => Wanted::Class,
        TermSort::Datatype => Wanted::Datatype,
        TermSort::ObjectProperty => Wanted::Property(Kind::ObjectProperty),
        TermSort::DataProperty => Wanted::Property(Kind::DataProperty),
        TermSort::AnnotationProperty => Wanted::Property(Kind::AnnotationProperty),
        TermSort::Individual => Wanted::Individual,
    }
}
