//! Class expressions, data ranges and lists in words like those of Manchester syntax.
//!
//! It reads the triples themselves, so that half-written expressions have words too.

use rdf_lsp_model::vocab::{owl, rdf, xsd};
use rdf_lsp_model::{Graph, Term, Terms, Triple};

/// `term` in words: `hasTopping some (Cheese or Tomato)`. `name` is asked for every term but blank nodes, which are
/// described by what the graph says of them. What is missing, or too long to read, is `…`.
pub fn words(graph: &Graph, terms: &Terms, term: Term, name: &dyn Fn(Term) -> String) -> String {
    Speaker::new(graph, terms, name).phrase(term).text
}

/// The class expression or data range that the triples of `term` spell, if any. OWL 1 lets a named class have them.
pub fn definition_words(
    graph: &Graph,
    terms: &Terms,
    term: Term,
    name: &dyn Fn(Term) -> String,
) -> Option<String> {
    Speaker::new(graph, terms, name)
        .expression(term)
        .map(|phrase| phrase.text)
}

const GAP: &str = "…";
const MOST_TERMS: usize = 120;
const MOST_LEVELS: usize = 12;

const RESTRICTIONS: [(Term, &str); 10] = [
    (owl::SOME_VALUES_FROM, "some"),
    (owl::ALL_VALUES_FROM, "only"),
    (owl::HAS_VALUE, "value"),
    (owl::HAS_SELF, "Self"),
    (owl::CARDINALITY, "exactly"),
    (owl::MIN_CARDINALITY, "min"),
    (owl::MAX_CARDINALITY, "max"),
    (owl::QUALIFIED_CARDINALITY, "exactly"),
    (owl::MIN_QUALIFIED_CARDINALITY, "min"),
    (owl::MAX_QUALIFIED_CARDINALITY, "max"),
];

const FACETS: [(Term, &str); 9] = [
    (xsd::MIN_INCLUSIVE, ">="),
    (xsd::MIN_EXCLUSIVE, ">"),
    (xsd::MAX_INCLUSIVE, "<="),
    (xsd::MAX_EXCLUSIVE, "<"),
    (xsd::LENGTH, "length"),
    (xsd::MIN_LENGTH, "minLength"),
    (xsd::MAX_LENGTH, "maxLength"),
    (xsd::PATTERN, "pattern"),
    (rdf::LANG_RANGE, "langRange"),
];

const GROUPS: [(Term, &str); 3] = [
    (owl::ALL_DISJOINT_CLASSES, "DisjointClasses"),
    (owl::ALL_DISJOINT_PROPERTIES, "DisjointProperties"),
    (owl::ALL_DIFFERENT, "DifferentIndividuals"),
];

struct Phrase {
    text: String,
    /// Whether it needs brackets inside another phrase.
    is_compound: bool,
}

impl Phrase {
    fn simple(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_compound: false,
        }
    }

    fn compound(text: String) -> Self {
        Self {
            text,
            is_compound: true,
        }
    }

    fn bracketed(self) -> String {
        if self.is_compound {
            format!("({})", self.text)
        } else {
            self.text
        }
    }
}

struct Speaker<'a> {
    graph: &'a Graph,
    terms: &'a Terms,
    name: &'a dyn Fn(Term) -> String,
    terms_left: usize,
    /// The blank nodes being described, outermost first.
    open: Vec<Term>,
}

impl<'a> Speaker<'a> {
    fn new(graph: &'a Graph, terms: &'a Terms, name: &'a dyn Fn(Term) -> String) -> Self {
        Self {
            graph,
            terms,
            name,
            terms_left: MOST_TERMS,
            open: Vec::new(),
        }
    }

    fn phrase(&mut self, term: Term) -> Phrase {
        self.terms_left = self.terms_left.saturating_sub(1);
        if !term.is_blank() {
            return Phrase::simple((self.name)(term));
        }
        if self.terms_left == 0 || self.open.len() == MOST_LEVELS || self.open.contains(&term) {
            return Phrase::simple(GAP);
        }
        self.open.push(term);
        let phrase = self
            .expression(term)
            .or_else(|| self.structure(term))
            .unwrap_or_else(|| self.node(term));
        self.open.pop();
        phrase
    }

    fn operand(&mut self, term: Option<Term>) -> String {
        term.map_or(GAP.into(), |term| self.phrase(term).bracketed())
    }

    fn expression(&mut self, node: Term) -> Option<Phrase> {
        for (predicate, word) in [(owl::INTERSECTION_OF, " and "), (owl::UNION_OF, " or ")] {
            if let Some(list) = self.value(node, predicate) {
                let mut items = self.items(list, Self::phrase);
                return Some(match items.len() {
                    0 => self.phrase(if predicate == owl::UNION_OF {
                        owl::NOTHING
                    } else {
                        owl::THING
                    }),
                    1 => items.remove(0),
                    _ => Phrase::compound(joined(items, word)),
                });
            }
        }
        if let Some(inner) = self.any_value(node, [owl::COMPLEMENT_OF, owl::DATATYPE_COMPLEMENT_OF])
        {
            return Some(Phrase::compound(format!(
                "not {}",
                self.operand(Some(inner))
            )));
        }
        if let Some(list) = self.value(node, owl::ONE_OF) {
            return Some(Phrase::simple(format!("{{{}}}", self.listed(list))));
        }
        if let Some(datatype) = self.value(node, owl::ON_DATATYPE) {
            let list = self.value(node, owl::WITH_RESTRICTIONS);
            let facets = list.map_or(GAP.into(), |list| {
                joined(self.items(list, Self::facet), ", ")
            });
            return Some(Phrase::simple(format!(
                "{}[{facets}]",
                self.operand(Some(datatype))
            )));
        }
        self.restriction(node)
    }

    fn restriction(&mut self, node: Term) -> Option<Phrase> {
        let property = self.any_value(node, [owl::ON_PROPERTY, owl::ON_PROPERTIES]);
        let mut parts = Vec::new();
        for (predicate, word) in RESTRICTIONS {
            let Some(value) = self.value(node, predicate) else {
                continue;
            };
            let mut text = format!("{} {word}", self.operand(property));
            match (word, self.terms.as_literal(value)) {
                ("Self", _) => {}
                ("exactly" | "min" | "max", Some(count)) => {
                    let is_plain = !count.lexical.is_empty()
                        && count.lexical.bytes().all(|it| it.is_ascii_digit());
                    text += &format!(
                        " {}",
                        if is_plain {
                            count.lexical.into()
                        } else {
                            (self.name)(value)
                        }
                    );
                    if let Some(filler) = self.any_value(node, [owl::ON_CLASS, owl::ON_DATA_RANGE])
                    {
                        text += &format!(" {}", self.operand(Some(filler)));
                    }
                }
                _ => text += &format!(" {}", self.operand(Some(value))),
            }
            parts.push(Phrase::compound(text));
        }
        match parts.len() {
            0 => property.map(|_| Phrase::compound(format!("{} {GAP}", self.operand(property)))),
            1 => parts.pop(),
            _ => Some(Phrase::compound(joined(parts, " and "))),
        }
    }

    /// What else OWL and RDF build from blank nodes.
    fn structure(&mut self, node: Term) -> Option<Phrase> {
        if self.value(node, rdf::FIRST).is_some() {
            return Some(Phrase::simple(format!("({})", self.listed(node))));
        }
        if let Some(property) = self.value(node, owl::INVERSE_OF) {
            return Some(Phrase::simple(format!(
                "inverse({})",
                self.phrase(property).text
            )));
        }
        if let Some(list) = self.any_value(node, [owl::MEMBERS, owl::DISTINCT_MEMBERS]) {
            let group = GROUPS
                .iter()
                .find(|(kind, _)| self.graph.has(node, rdf::TYPE, *kind))?;
            return Some(Phrase::simple(format!(
                "{}({})",
                group.1,
                self.listed(list)
            )));
        }
        let source = self.value(node, owl::SOURCE_INDIVIDUAL)?;
        let property = self.value(node, owl::ASSERTION_PROPERTY);
        let target = self.any_value(node, [owl::TARGET_INDIVIDUAL, owl::TARGET_VALUE]);
        let parts = [Some(source), property, target].map(|part| self.operand(part));
        Some(Phrase::compound(format!("not ({})", parts.join(" "))))
    }

    /// Any other blank node, by its type or else its first statement.
    fn node(&mut self, node: Term) -> Phrase {
        if let Some(class) = self.value(node, rdf::TYPE) {
            return Phrase::simple(format!("[a {}]", self.operand(Some(class))));
        }
        let Some(first) = self.first_statement(node) else {
            return Phrase::simple("[]");
        };
        let more = if self.graph.with_subject(node).nth(1).is_some() {
            "; …"
        } else {
            ""
        };
        let [predicate, object] =
            [first.predicate, first.object].map(|term| self.operand(Some(term)));
        Phrase::simple(format!("[{predicate} {object}{more}]"))
    }

    fn facet(&mut self, node: Term) -> Phrase {
        let known = FACETS
            .iter()
            .find_map(|&(facet, sign)| Some((sign, self.value(node, facet)?)));
        let Some((sign, value)) = known else {
            return self.phrase(node);
        };
        Phrase::simple(format!("{sign} {}", self.operand(Some(value))))
    }

    fn listed(&mut self, list: Term) -> String {
        self.items(list, Self::phrase)
            .into_iter()
            .map(|item| item.text)
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn items(&mut self, mut cell: Term, say: fn(&mut Self, Term) -> Phrase) -> Vec<Phrase> {
        let (mut items, mut seen) = (Vec::new(), Vec::new());
        while cell != rdf::NIL {
            let first = self
                .value(cell, rdf::FIRST)
                .filter(|_| self.terms_left > 0 && !seen.contains(&cell));
            items.extend(first.map(|first| say(self, first)));
            let Some(rest) = first.and_then(|_| self.value(cell, rdf::REST)) else {
                items.push(Phrase::simple(GAP));
                break;
            };
            seen.push(cell);
            cell = rest;
        }
        items
    }

    /// Of several values, the same one on every run.
    fn value(&self, node: Term, predicate: Term) -> Option<Term> {
        self.graph
            .objects(node, predicate)
            .min_by(|&a, &b| self.terms.compare(a, b))
    }

    fn any_value(&self, node: Term, predicates: [Term; 2]) -> Option<Term> {
        predicates
            .into_iter()
            .find_map(|predicate| self.value(node, predicate))
    }

    fn first_statement(&self, node: Term) -> Option<Triple> {
        self.graph
            .with_subject(node)
            .min_by(|&a, &b| self.terms.compare_triples(a, b))
    }
}

fn joined(phrases: Vec<Phrase>, separator: &str) -> String {
    phrases
        .into_iter()
        .map(Phrase::bracketed)
        .collect::<Vec<_>>()
        .join(separator)
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    fn said(text: &str) -> String {
        let fixture = Fixture::new(&format!(":it :is {text} ."));
        let term = fixture
            .graph
            .object(fixture.term("it"), fixture.term("is"))
            .unwrap();
        super::words(&fixture.graph, &fixture.terms, term, &|term| {
            fixture.name(term)
        })
    }

    #[test]
    fn expressions_read_as_in_manchester_syntax() {
        for (text, expected) in [
            (
                "[ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf (:A :B) ] ]",
                "p some (A or B)",
            ),
            (
                "[ owl:intersectionOf (:A [ owl:complementOf :B ]) ]",
                "A and (not B)",
            ),
            (
                "[ owl:onProperty [ owl:inverseOf :p ] ; owl:allValuesFrom [ owl:oneOf (:a :b) ] ]",
                "inverse(p) only {a, b}",
            ),
            (
                "[ owl:onProperty :p ; owl:maxQualifiedCardinality 2 ; owl:onClass :A ]",
                "p max 2 A",
            ),
            ("[ owl:onProperty :p ; owl:hasSelf true ]", "p Self"),
            (
                "[ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ]",
                "int[>= 1]",
            ),
            (
                "[ a owl:AllDisjointClasses ; owl:members (:A :B) ]",
                "DisjointClasses(A, B)",
            ),
            ("(:p :q)", "(p, q)"),
            ("[ a :Person ]", "[a Person]"),
            ("[ :age 3 ; :name 4 ]", "[age 3; …]"),
        ] {
            assert_eq!(said(text), expected);
        }
    }

    #[test]
    fn broken_circular_and_huge_expressions_end() {
        assert_eq!(said("[ owl:minCardinality 1 ]"), "… min 1");
        assert_eq!(said("_:x . _:x owl:complementOf _:x"), "not …");
        assert_eq!(said("_:x . _:x rdf:first :a ; rdf:rest _:x"), "(a, …)");
        let doubling: String = (0..60)
            .map(|n| format!(". _:n{n} owl:unionOf (_:n{0} _:n{0}) ", n + 1))
            .collect();
        assert!(said(&format!("_:n0 {doubling}")).len() < 2000);
    }
}
