//! The Core constraint components.

use std::cmp::Ordering;

use rdf_lsp_model::vocab::{rdf, sh};
use rdf_lsp_model::{Term, Terms, xsd};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::shapes::Shapes;
use crate::verdicts::{Pair, Read, Verdict, Verdicts};
use crate::{Check, Constraint, Graphs, Shape};

/// Checks nodes against shapes, noting what it reads.
pub(crate) struct Checker<'a> {
    pub terms: &'a Terms,
    pub graphs: &'a Graphs,
    pub shapes: &'a Shapes,
    pub verdicts: &'a mut Verdicts,
    /// For the classes asked about so far, those below them.
    pub subclasses: &'a mut FxHashMap<Term, FxHashSet<Term>>,
    pub reads: Vec<Read>,
    /// The verdicts that were needed and are not worked out yet.
    pub wanted: Vec<Pair>,
}

/// One validation result of a constraint.
#[derive(Default)]
pub(crate) struct Failure {
    pub value: Option<Term>,
    /// The predicate that `sh:closed` refuses, or the other value of a comparison.
    pub other: Option<Term>,
    /// The values that are counted, where the fault is their number.
    pub counted: Vec<Term>,
}

impl Checker<'_> {
    /// The verdict as far as it is known now.
    pub fn conforms(&mut self, node: Term, shape: Term) -> Verdict {
        if self.shapes.simple.contains(&shape) {
            return self.evaluate((node, shape));
        }
        self.reads.push(Read::Verdict((node, shape)));
        self.verdicts
            .known
            .get(&(node, shape))
            .copied()
            .unwrap_or_else(|| {
                self.wanted.push((node, shape));
                Verdict::Open
            })
    }

    pub fn evaluate(&mut self, (node, shape): Pair) -> Verdict {
        let shape = &self.shapes.by_node[&shape];
        let values = self.values(node, shape);
        let mut verdict = if shape.is_partial && !values.is_empty() {
            Verdict::Open
        } else {
            Verdict::Yes
        };
        for constraint in &shape.constraints {
            verdict = verdict.min(self.check(node, &values, constraint, &mut Vec::new()));
            if verdict == Verdict::No {
                break;
            }
        }
        verdict
    }

    pub fn values(&mut self, node: Term, shape: &Shape) -> Vec<Term> {
        let Some(route) = &shape.route else {
            return vec![node];
        };
        route.values(&self.graphs.data, node, &mut |node, predicate| {
            self.reads.push(Read::Edges(node, predicate))
        })
    }

    pub fn check(
        &mut self,
        focus: Term,
        values: &[Term],
        constraint: &Constraint,
        out: &mut Vec<Failure>,
    ) -> Verdict {
        let argument = constraint.source.object;
        let before = out.len();
        let of_value = |value| Failure {
            value: Some(value),
            ..Failure::default()
        };
        let counting = |counted: &[Term]| Failure {
            counted: counted.to_vec(),
            ..Failure::default()
        };
        let mut verdict = Verdict::Yes;
        match &constraint.check {
            &Check::MinCount(least) if (values.len() as u64) < least => out.push(counting(values)),
            &Check::MaxCount(most) if values.len() as u64 > most => out.push(counting(values)),
            Check::HasValue if !values.contains(&argument) => out.push(Failure::default()),
            Check::MinCount(_) | Check::MaxCount(_) | Check::HasValue => {}
            Check::UniqueLang => {
                let language = |value: &Term| self.terms.as_literal(*value)?.language;
                let mut tagged: Vec<Term> = values
                    .iter()
                    .copied()
                    .filter(|it| language(it).is_some())
                    .collect();
                tagged.sort_by_key(language);
                out.extend(
                    tagged
                        .chunk_by(|a, b| language(a) == language(b))
                        .filter(|it| it.len() > 1)
                        .map(counting),
                );
            }
            Check::Equals => {
                let own: FxHashSet<Term> = values.iter().copied().collect();
                let others: FxHashSet<Term> = self.objects(focus, argument).into_iter().collect();
                out.extend(own.symmetric_difference(&others).copied().map(of_value));
            }
            Check::Disjoint => {
                self.reads.push(Read::Edges(focus, argument));
                out.extend(
                    values
                        .iter()
                        .copied()
                        .filter(|&it| self.graphs.data.has(focus, argument, it))
                        .map(of_value),
                );
            }
            Check::LessThan | Check::LessThanOrEquals => {
                self.compare_all(focus, values, constraint, out)
            }
            Check::Closed(allowed) => {
                self.reads
                    .extend(values.iter().map(|&value| Read::Node(value)));
                let triples = values
                    .iter()
                    .flat_map(|&value| self.graphs.data.with_subject(value));
                out.extend(
                    triples
                        .filter(|triple| !allowed.contains(&triple.predicate))
                        .map(|triple| Failure {
                            value: Some(triple.object),
                            other: Some(triple.predicate),
                            counted: vec![triple.subject],
                        }),
                );
            }
            Check::Qualified {
                shape,
                siblings,
                count,
            } => {
                let mut certain = Vec::new();
                let mut possible = 0;
                for &value in values {
                    let own = self.conforms(value, *shape);
                    let fits = siblings.iter().fold(own, |fits, &it| {
                        fits.min(self.conforms(value, it).negated())
                    });
                    if fits == Verdict::Yes {
                        certain.push(value);
                    }
                    possible += u64::from(fits != Verdict::No);
                }
                let is_minimum = constraint.source.predicate == sh::QUALIFIED_MIN_COUNT;
                let holds = |found: u64| {
                    if is_minimum {
                        found >= *count
                    } else {
                        found <= *count
                    }
                };
                match (holds(certain.len() as u64), holds(possible)) {
                    (true, true) => {}
                    (false, false) => out.push(counting(&certain)),
                    _ => verdict = Verdict::Open,
                }
            }
            _ => {
                for &value in values {
                    let own = self.check_value(value, constraint);
                    if own == Verdict::No {
                        out.push(of_value(value));
                    }
                    verdict = verdict.min(own);
                }
            }
        }
        verdict.min((out.len() == before).into())
    }

    /// The components that look at one value at a time.
    fn check_value(&mut self, value: Term, constraint: &Constraint) -> Verdict {
        let terms = self.terms;
        let argument = constraint.source.object;
        let literal = || terms.as_literal(value);
        let text = || terms.as_iri(value).or_else(|| Some(literal()?.lexical));
        let length = || text().map(|text| text.chars().count() as u64);
        Verdict::from(match &constraint.check {
            Check::Class => self.is_instance(value, argument),
            Check::Datatype => {
                literal().is_some_and(|it| it.datatype == argument)
                    && xsd::fault(terms, value).is_none()
            }
            Check::NodeKind => match argument {
                sh::IRI => value.is_iri(),
                sh::BLANK_NODE => value.is_blank(),
                sh::LITERAL => value.is_literal(),
                sh::BLANK_NODE_OR_IRI => value.is_resource(),
                sh::BLANK_NODE_OR_LITERAL => value.is_blank() || value.is_literal(),
                _ => value.is_iri() || value.is_literal(),
            },
            Check::Range(limit) => {
                let order = xsd::value(terms, value)
                    .ok()
                    .and_then(|value| value.compare_promoted(limit));
                order.is_some_and(match constraint.source.predicate {
                    sh::MIN_EXCLUSIVE => Ordering::is_gt,
                    sh::MIN_INCLUSIVE => Ordering::is_ge,
                    sh::MAX_EXCLUSIVE => Ordering::is_lt,
                    _ => Ordering::is_le,
                })
            }
            &Check::MinLength(least) => length().is_some_and(|length| length >= least),
            &Check::MaxLength(most) => length().is_some_and(|length| length <= most),
            Check::Pattern(pattern) => text().is_some_and(|text| pattern.regex().is_match(text)),
            Check::LanguageIn(ranges) => (literal().and_then(|literal| literal.language))
                .is_some_and(|tag| ranges.iter().any(|range| xsd::language_matches(tag, range))),
            Check::In(_, members) => members.contains(&value),
            Check::Not => return self.conforms(value, argument).negated(),
            Check::Or(shapes) => return self.fold(value, shapes.iter().copied(), Verdict::Yes),
            Check::Xone(shapes) => {
                let verdicts: Vec<Verdict> = shapes
                    .iter()
                    .map(|&shape| self.conforms(value, shape))
                    .collect();
                let count = |wanted| {
                    verdicts
                        .iter()
                        .filter(|&&verdict| verdict == wanted)
                        .count()
                };
                match (count(Verdict::Yes), count(Verdict::Open)) {
                    (0 | 1, 1..) => return Verdict::Open,
                    (certain, _) => certain == 1,
                }
            }
            _ => return self.fold(value, constraint.shapes(), Verdict::No),
        })
    }

    /// "Or" if `decisive` is `Yes`, "and" if it is `No`.
    fn fold(
        &mut self,
        value: Term,
        shapes: impl Iterator<Item = Term>,
        decisive: Verdict,
    ) -> Verdict {
        let mut result = decisive.negated();
        for shape in shapes {
            match self.conforms(value, shape) {
                Verdict::Open => result = Verdict::Open,
                verdict if verdict == decisive => return decisive,
                _ => {}
            }
        }
        result
    }

    fn compare_all(
        &mut self,
        focus: Term,
        values: &[Term],
        constraint: &Constraint,
        out: &mut Vec<Failure>,
    ) {
        let terms = self.terms;
        let with_value = |term| (term, xsd::value(terms, term).ok());
        let others: Vec<_> = self
            .objects(focus, constraint.source.object)
            .into_iter()
            .map(with_value)
            .collect();
        let holds = if constraint.check == Check::LessThan {
            Ordering::is_lt
        } else {
            Ordering::is_le
        };
        for (term, value) in values.iter().copied().map(with_value) {
            for (other_term, other) in &others {
                if !value
                    .as_ref()
                    .zip(other.as_ref())
                    .and_then(|(a, b)| a.compare_promoted(b))
                    .is_some_and(holds)
                {
                    out.push(Failure {
                        value: Some(term),
                        other: Some(*other_term),
                        counted: Vec::new(),
                    });
                }
            }
        }
    }

    fn objects(&mut self, subject: Term, predicate: Term) -> Vec<Term> {
        self.reads.push(Read::Edges(subject, predicate));
        self.graphs.data.objects(subject, predicate).collect()
    }

    fn is_instance(&mut self, node: Term, class: Term) -> bool {
        if node.is_literal() {
            return false;
        }
        self.reads.push(Read::Edges(node, rdf::TYPE));
        let below = self
            .subclasses
            .entry(class)
            .or_insert_with(|| self.graphs.subclasses([class]));
        self.graphs
            .anywhere(Some(node), rdf::TYPE, None)
            .any(|typing| below.contains(&typing.object))
    }
}
