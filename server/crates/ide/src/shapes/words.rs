//! Constraints and results in the author's words.

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{rdf, sh};
use rdf_lsp_model::{Term, xsd};
use rdf_lsp_shapes::{Check, Constraint, Path, Shape, Validation, Violation};

use crate::Names;
use crate::markdown::{one_line, shorten};

const MOST_LISTED: usize = 6;
const LONGEST_MESSAGE: usize = 400;
/// How many levels of unnamed shapes are spelt out.
const LEVELS: usize = 2;

pub(super) struct Words<'a> {
    pub names: Names<'a>,
    pub validation: &'a Validation,
}

impl<'a> Words<'a> {
    pub fn of(snapshot: &'a Snapshot) -> Option<Self> {
        Some(Self {
            names: Names::new(snapshot),
            validation: super::validation(snapshot)?,
        })
    }

    /// What was expected and what was found, after the shape's own message.
    pub fn violation(&self, violation: &Violation) -> String {
        let focus = || self.node(violation.focus);
        let constraint = violation.constraint();
        let text = match &violation.shape.route {
            Some(route) => format!(
                "`{}` of {}: {}",
                self.path(&route.path),
                focus(),
                self.difference(violation)
            ),
            None if violation.value != Some(violation.focus) => {
                format!("{}: {}", focus(), self.difference(violation))
            }
            // An unnamed shape has no more to say than its own result does.
            None if constraint.check == Check::Node && constraint.source.object.is_blank() => self
                .cause(violation)
                .unwrap_or_else(|| self.difference(violation)),
            None => self.difference(violation),
        };
        self.own_message(violation)
            .map_or_else(|| text.clone(), |message| format!("{message} ({text})"))
    }

    /// As in SPARQL.
    pub fn path(&self, path: &Path) -> String {
        let operand = |path: &Path| match path {
            Path::Sequence(_) | Path::Alternative(_) => format!("({})", self.path(path)),
            _ => self.path(path),
        };
        match path {
            Path::Predicate(predicate) => self.names.term(*predicate),
            Path::Inverse(inner) => format!("^{}", operand(inner)),
            Path::Sequence(parts) => parts.iter().map(operand).collect::<Vec<_>>().join("/"),
            Path::Alternative(options) => options.iter().map(operand).collect::<Vec<_>>().join("|"),
            Path::ZeroOrMore(inner) => format!("{}*", operand(inner)),
            Path::OneOrMore(inner) => format!("{}+", operand(inner)),
            Path::ZeroOrOne(inner) => format!("{}?", operand(inner)),
        }
    }

    /// What each constraint of the shape expects.
    pub fn demands(&self, shape: &Shape) -> String {
        self.demands_within(shape, LEVELS)
    }

    fn demands_within(&self, shape: &Shape, levels: usize) -> String {
        let mut constraints: Vec<&Constraint> =
            shape.constraints.iter().take(4 * MOST_LISTED).collect();
        constraints.sort_by_key(|it| !matches!(it.check, Check::MinCount(_) | Check::MaxCount(_)));
        listed(
            constraints
                .into_iter()
                .map(|constraint| self.expected(constraint, levels)),
            ", ",
        )
    }

    fn difference(&self, violation: &Violation) -> String {
        let names = &self.names;
        let constraint = violation.constraint();
        let code = |term: Option<Term>| term.map(|term| self.node(term)).unwrap_or_default();
        let value = code(violation.value);
        let other = code(violation.other);
        let counted = || {
            listed(
                names
                    .meaning
                    .sorted(violation.counted.clone())
                    .into_iter()
                    .map(|it| self.node(it)),
                ", ",
            )
        };
        let found = match (&constraint.check, violation.value) {
            (Check::Closed(_), _) => format!("{other} with {value}"),
            (Check::LessThan | Check::LessThanOrEquals, _) => format!("{value} against {other}"),
            (Check::Equals, _) => format!("{value} in only one of the two"),
            (Check::HasValue, _) => "no such value".into(),
            (Check::UniqueLang, _) => counted(),
            (_, None) if violation.counted.is_empty() => "none".into(),
            (_, None) => format!("{}: {}", violation.counted.len(), counted()),
            (Check::Class | Check::Not, Some(node)) if node.is_resource() => {
                let types = names.meaning.sorted(names.meaning.values(node, rdf::TYPE));
                match listed(types.into_iter().map(|class| names.code(class)), ", ") {
                    types if types.is_empty() => format!("{value}, which has no stated type"),
                    types => format!("{value}, a {types}"),
                }
            }
            (Check::Datatype, Some(literal))
                if let Some(fault) = xsd::fault(names.terms(), literal) =>
            {
                format!("{value}: {fault}")
            }
            (Check::Xone(_), _) if violation.causes.iter().any(Vec::is_empty) => {
                format!("{value}, which fits several")
            }
            (Check::Node | Check::And(_), _) => self
                .cause(violation)
                .map_or_else(|| value.clone(), |cause| format!("{value}; {cause}")),
            _ => value,
        };
        format!(
            "expected {}, found {found}",
            self.expected(constraint, LEVELS)
        )
    }

    fn cause(&self, violation: &Violation) -> Option<String> {
        violation
            .causes
            .iter()
            .flatten()
            .map(|cause| self.violation(cause))
            .min()
    }

    fn expected(&self, constraint: &Constraint, levels: usize) -> String {
        let parameter = constraint.source.predicate;
        let object = constraint.source.object;
        let argument = || self.names.code(object);
        let shapes = |joint| {
            listed(
                constraint.shapes().map(|shape| self.shape(shape, levels)),
                joint,
            )
        };
        let count =
            |count: u64, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        match &constraint.check {
            Check::Class => format!("an instance of {}", argument()),
            Check::Datatype => format!("a literal of type {}", argument()),
            Check::NodeKind => String::from(match object {
                sh::IRI => "an IRI",
                sh::BLANK_NODE => "a blank node",
                sh::LITERAL => "a literal",
                sh::BLANK_NODE_OR_IRI => "an IRI or a blank node",
                sh::BLANK_NODE_OR_LITERAL => "a blank node or a literal",
                _ => "an IRI or a literal",
            }),
            Check::MinCount(least) => format!("at least {}", count(*least, "value")),
            Check::MaxCount(0) => "no value".into(),
            Check::MaxCount(most) => format!("at most {}", count(*most, "value")),
            Check::Range(_) => match parameter {
                sh::MIN_EXCLUSIVE => format!("more than {}", argument()),
                sh::MIN_INCLUSIVE => format!("{} or more", argument()),
                sh::MAX_EXCLUSIVE => format!("less than {}", argument()),
                _ => format!("{} or less", argument()),
            },
            Check::MinLength(least) => format!("at least {}", count(*least, "character")),
            Check::MaxLength(most) => format!("at most {}", count(*most, "character")),
            Check::Pattern(_) => format!("a match of {}", argument()),
            Check::LanguageIn(ranges) => {
                format!(
                    "text in {}",
                    listed(
                        ranges.iter().map(|range| format!("`@{}`", one_line(range))),
                        " or "
                    )
                )
            }
            Check::UniqueLang => "one value for each language".into(),
            Check::Equals => format!("the same values as {}", argument()),
            Check::Disjoint => format!("no value that {} has", argument()),
            Check::LessThan => format!("less than {}", argument()),
            Check::LessThanOrEquals => format!("no more than {}", argument()),
            Check::Not => format!("anything but {}", shapes("")),
            Check::And(_) | Check::Node | Check::Property => shapes(" and "),
            Check::Or(_) => shapes(" or "),
            Check::Xone(_) => format!("exactly one of: {}", shapes("; ")),
            Check::Qualified {
                shape,
                count: number,
                ..
            } => {
                let bound = if parameter == sh::QUALIFIED_MIN_COUNT {
                    "at least"
                } else {
                    "at most"
                };
                format!(
                    "{bound} {} being {}",
                    count(*number, "value"),
                    self.shape(*shape, levels)
                )
            }
            Check::Closed(_) => "only the properties of its closed shape".into(),
            Check::HasValue => format!("the value {}", argument()),
            Check::In(members, _) => format!(
                "one of {}",
                listed(members.iter().map(|&it| self.names.code(it)), ", ")
            ),
        }
    }

    fn shape(&self, node: Term, levels: usize) -> String {
        let Some(shape) = self
            .validation
            .shape(node)
            .filter(|_| node.is_blank() && levels > 0)
        else {
            return if node.is_iri() {
                format!("a node that fits {}", self.names.code(node))
            } else {
                "…".into()
            };
        };
        let demands = self.demands_within(shape, levels - 1);
        match &shape.route {
            _ if demands.is_empty() => "anything".into(),
            Some(route) => format!("`{}` with {demands}", self.path(&route.path)),
            None => demands,
        }
    }

    fn node(&self, node: Term) -> String {
        let code = self.names.code(node);
        if node.is_blank() && code == "`[]`" {
            "a blank node".into()
        } else {
            code
        }
    }

    /// In the most wanted language, with the placeholders that other validators fill in.
    fn own_message(&self, violation: &Violation) -> Option<String> {
        let wanted = &self.names.snapshot().config().label_languages;
        let rank = |tag: Option<&str>| match tag {
            Some(tag) => wanted
                .iter()
                .position(|range| xsd::language_matches(tag, range))
                .unwrap_or(usize::MAX),
            None => wanted.len(),
        };
        let literals = violation
            .shape
            .messages
            .iter()
            .filter_map(|&message| self.names.terms().as_literal(message));
        let best = literals.min_by_key(|it| (rank(it.language), it.language, it.lexical))?;
        let mut message = one_line(&shorten(best.lexical, LONGEST_MESSAGE));
        let known = [
            ("this", Some(violation.focus)),
            ("value", violation.value),
            ("path", violation.shape.predicate()),
        ];
        for (name, term) in known
            .into_iter()
            .filter_map(|(name, term)| Some((name, term?)))
        {
            for placeholder in [format!("{{?{name}}}"), format!("{{${name}}}")] {
                if message.contains(&placeholder) {
                    message = message.replace(&placeholder, &self.node(term));
                }
            }
        }
        (!message.is_empty()).then_some(message)
    }
}

fn listed(mut items: impl Iterator<Item = String>, joint: &str) -> String {
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown.join(joint)
}
