//! Class expressions, data ranges and lists in words like those of Manchester syntax.
//!
//! Half-written expressions have words too. Whatever is missing or cut shows as `…`.

use rdf_lsp_model::vocab::{owl, rdf, xsd};
use rdf_lsp_model::{Graph, Term, Terms, Triple};

use crate::read::{MISSING, Source};
use crate::{
    Axiom, Cardinality, ClassExpression, DataRange, Definition, PropertyExpression, Reader,
};

/// `term` in words: `hasTopping some (Cheese or Tomato)`. `name` is asked for every term but blank nodes, which are
/// described by what the graph says of them. What is missing, or too long to read, is `…`.
pub fn words(graph: &Graph, terms: &Terms, term: Term, name: &dyn Fn(Term) -> String) -> String {
    Renderer::new(graph, terms, name).phrase(term).text
}

/// The class expression or data range that the triples of `term` spell, if any. OWL 1 lets a named class have them.
pub fn definition_words(
    graph: &Graph,
    terms: &Terms,
    term: Term,
    name: &dyn Fn(Term) -> String,
) -> Option<String> {
    Renderer::new(graph, terms, name)
        .expression(term)
        .map(|phrase| phrase.text)
}

const GAP: &str = "…";
/// More would not fit a hover or a message.
const MOST_TERMS: usize = 120;
const MOST_LEVELS: usize = 12;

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

struct Renderer<'a> {
    reader: Reader<'a>,
    name: &'a dyn Fn(Term) -> String,
    terms_left: usize,
    /// The blank nodes being described, outermost first.
    open: Vec<Term>,
}

impl<'a> Renderer<'a> {
    fn new(graph: &'a Graph, terms: &'a Terms, name: &'a dyn Fn(Term) -> String) -> Self {
        Self {
            reader: Reader::new(graph, terms).with_longest_list(MOST_TERMS),
            name,
            terms_left: MOST_TERMS,
            open: Vec::new(),
        }
    }

    fn phrase(&mut self, term: Term) -> Phrase {
        if term == MISSING {
            return Phrase::simple(GAP);
        }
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

    fn operand(&mut self, term: Term) -> String {
        self.phrase(term).bracketed()
    }

    /// All that the triples of `node` spell, as a conjunction.
    fn expression(&mut self, node: Term) -> Option<Phrase> {
        let mut parts =
            self.each(
                self.reader.definitions(node),
                |renderer, definition| match &definition.value {
                    Definition::Class(expression) => renderer.class_expression(expression),
                    Definition::Data(range) => renderer.data_range(range),
                },
            );
        if parts.len() > 1 {
            return Some(Phrase::compound(joined(parts, " and ")));
        }
        parts.pop().or_else(|| {
            let property = self.any_value(node, [owl::ON_PROPERTY, owl::ON_PROPERTIES])?;
            Some(Phrase::compound(format!(
                "{} {GAP}",
                self.operand(property)
            )))
        })
    }

    fn class_expression(&mut self, expression: &ClassExpression) -> Phrase {
        use ClassExpression as E;
        match *expression {
            E::ObjectIntersectionOf(ref classes) => self.junction(classes, " and ", owl::THING),
            E::ObjectUnionOf(ref classes) => self.junction(classes, " or ", owl::NOTHING),
            E::ObjectComplementOf(class) => self.complement(class),
            E::ObjectOneOf(ref members) => self.enumeration(members),
            E::SomeValuesFrom { property, filler } => self.restriction(&[property], "some", filler),
            E::AllValuesFrom { property, filler } => self.restriction(&[property], "only", filler),
            E::NarySomeValuesFrom {
                ref properties,
                range,
            } => self.restriction(properties, "some", range),
            E::NaryAllValuesFrom {
                ref properties,
                range,
            } => self.restriction(properties, "only", range),
            E::HasValue { property, value } => self.restriction(&[property], "value", value),
            E::ObjectHasSelf { property } => {
                Phrase::compound(format!("{} Self", self.operand(property)))
            }
            E::MinCardinality(cardinality) => self.cardinality("min", cardinality),
            E::MaxCardinality(cardinality) => self.cardinality("max", cardinality),
            E::ExactCardinality(cardinality) => self.cardinality("exactly", cardinality),
        }
    }

    fn data_range(&mut self, range: &DataRange) -> Phrase {
        match range {
            DataRange::Datatype(datatype) => self.phrase(*datatype),
            DataRange::DataIntersectionOf(ranges) => self.junction(ranges, " and ", owl::THING),
            DataRange::DataUnionOf(ranges) => self.junction(ranges, " or ", owl::NOTHING),
            DataRange::DataComplementOf(range) => self.complement(*range),
            DataRange::DataOneOf(members) => self.enumeration(members),
            DataRange::DatatypeRestriction { datatype, facets } => {
                let facets = joined(self.each(facets.iter().copied(), Self::facet), ", ");
                Phrase::simple(format!("{}[{facets}]", self.operand(*datatype)))
            }
        }
    }

    fn junction(&mut self, operands: &[Term], word: &str, when_empty: Term) -> Phrase {
        let mut items = self.each(operands.iter().copied(), Self::phrase);
        match items.len() {
            0 => self.phrase(when_empty),
            1 => items.remove(0),
            _ => Phrase::compound(joined(items, word)),
        }
    }

    fn complement(&mut self, operand: Term) -> Phrase {
        Phrase::compound(format!("not {}", self.operand(operand)))
    }

    fn enumeration(&mut self, members: &[Term]) -> Phrase {
        Phrase::simple(format!("{{{}}}", self.listed(members)))
    }

    fn restriction(&mut self, properties: &[Term], word: &str, filler: Term) -> Phrase {
        let properties = match *properties {
            [only] => self.operand(only),
            _ => format!("({})", self.listed(properties)),
        };
        Phrase::compound(format!("{properties} {word} {}", self.operand(filler)))
    }

    fn cardinality(&mut self, word: &str, cardinality: Cardinality) -> Phrase {
        let property = self.operand(cardinality.property);
        let is_plain = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
        let count = match self.reader.terms.as_literal(cardinality.count) {
            Some(count) if is_plain(count.lexical) => count.lexical.into(),
            _ => self.operand(cardinality.count),
        };
        let mut text = format!("{property} {word} {count}");
        if let Some(qualifier) = cardinality.qualifier {
            text += &format!(" {}", self.operand(qualifier.filler()));
        }
        Phrase::compound(text)
    }

    fn facet(&mut self, (facet, limit): (Term, Term)) -> Phrase {
        if facet == MISSING {
            return self.phrase(limit);
        }
        Phrase::simple(match FACETS.iter().find(|row| row.0 == facet) {
            Some((_, sign)) => format!("{sign} {}", self.operand(limit)),
            None => format!("[{} {}]", self.operand(facet), self.operand(limit)),
        })
    }

    /// What else OWL and RDF build from blank nodes.
    fn structure(&mut self, node: Term) -> Option<Phrase> {
        let reader = self.reader;
        if reader.graph.object(node, rdf::FIRST).is_some() {
            let items = reader.list(node, &mut Source::default());
            return Some(Phrase::simple(format!("({})", self.listed(&items))));
        }
        if let PropertyExpression::ObjectInverseOf(property) =
            reader.property_expression(node).value
        {
            return Some(Phrase::simple(format!(
                "inverse({})",
                self.phrase(property).text
            )));
        }
        let main = [owl::MEMBERS, owl::DISTINCT_MEMBERS, owl::SOURCE_INDIVIDUAL]
            .into_iter()
            .find_map(|predicate| {
                Some(Triple::new(node, predicate, reader.least(node, predicate)?))
            })?;
        let (name, members) = match reader.axiom(main)?.value {
            Axiom::DisjointClasses(members) => ("DisjointClasses", members),
            Axiom::DisjointProperties(members) => ("DisjointProperties", members),
            Axiom::DifferentIndividuals(members) => ("DifferentIndividuals", members),
            Axiom::NegativePropertyAssertion(it) => {
                let parts = [it.source, it.property, it.target].map(|part| self.operand(part));
                return Some(Phrase::compound(format!("not ({})", parts.join(" "))));
            }
            _ => return None,
        };
        Some(Phrase::simple(format!("{name}({})", self.listed(&members))))
    }

    /// Any other blank node, by its type or else its first statement.
    fn node(&mut self, node: Term) -> Phrase {
        let Reader { graph, terms, .. } = self.reader;
        if let Some(class) = self.reader.least(node, rdf::TYPE) {
            return Phrase::simple(format!("[a {}]", self.operand(class)));
        }
        let Some(first) = graph
            .with_subject(node)
            .min_by(|&a, &b| terms.compare_triples(a, b))
        else {
            return Phrase::simple("[]");
        };
        let has_more = graph.with_subject(node).nth(1).is_some();
        let more = if has_more { "; …" } else { "" };
        let predicate = self.operand(first.predicate);
        let object = self.operand(first.object);
        Phrase::simple(format!("[{predicate} {object}{more}]"))
    }

    fn listed(&mut self, items: &[Term]) -> String {
        let phrases = self.each(items.iter().copied(), Self::phrase);
        let texts: Vec<String> = phrases.into_iter().map(|phrase| phrase.text).collect();
        texts.join(", ")
    }

    /// A phrase for each item, and a gap for those that there is no room for.
    fn each<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        render: fn(&mut Self, T) -> Phrase,
    ) -> Vec<Phrase> {
        let mut phrases = Vec::new();
        for item in items {
            if self.terms_left == 0 {
                phrases.push(Phrase::simple(GAP));
                break;
            }
            phrases.push(render(self, item));
        }
        phrases
    }

    fn any_value(&self, node: Term, predicates: [Term; 2]) -> Option<Term> {
        predicates
            .into_iter()
            .find_map(|predicate| self.reader.least(node, predicate))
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
            (
                "[ owl:onProperty :p ; owl:maxCardinality 0 ; owl:onClass :A ]",
                "p max 0 A",
            ),
            (
                "[ owl:onProperty :p ; owl:someValuesFrom :A, :B ]",
                "(p some A) and (p some B)",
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
        assert_eq!(said("[ owl:someValuesFrom :A ]"), "… some A");
        assert_eq!(said("[ owl:onProperty :p ]"), "p …");
        assert_eq!(said("[ owl:onDatatype xsd:int ]"), "int[…]");
        assert_eq!(said("[ owl:sourceIndividual :a ]"), "not (a … …)");
        assert_eq!(said("[ owl:minCardinality 1 ]"), "… min 1");
        assert_eq!(said("_:x . _:x owl:complementOf _:x"), "not …");
        assert_eq!(said("_:x . _:x rdf:first :a ; rdf:rest _:x"), "(a, …)");
        let doubling: String = (0..60)
            .map(|n| format!(". _:n{n} owl:unionOf (_:n{0} _:n{0}) ", n + 1))
            .collect();
        assert!(said(&format!("_:n0 {doubling}")).len() < 2000);
    }
}
