//! The Markdown of one hover.

use rdf_lsp_model::{FileSpan, Term, Triple};
use rdf_lsp_vocabulary as vocabulary;

use crate::Names;
use crate::markdown::{code, escape, shorten};
use crate::meaning::{MOST_VALUES, is_top};

const MOST_NAMES: usize = 10;
const MOST_EXPRESSIONS: usize = 6;
const LONGEST_EXPRESSION: usize = 400;
const MOST_CAUSES: usize = 4;
/// A proof takes the reasoner a while, and several lines. A long one is the last.
const MOST_PROOFS: usize = 3;

pub(super) struct Page<'a> {
    pub names: &'a Names<'a>,
    paragraphs: Vec<String>,
    facts: Vec<String>,
    proofs_left: usize,
}

impl<'a> Page<'a> {
    pub fn new(names: &'a Names<'a>, head: String) -> Self {
        Self {
            names,
            paragraphs: vec![head],
            facts: Vec::new(),
            proofs_left: MOST_PROOFS,
        }
    }

    pub fn paragraph(&mut self, markdown: String) {
        self.paragraphs.push(markdown);
    }

    pub fn fact(&mut self, markdown: String) {
        self.facts.push(format!("- {markdown}"));
    }

    pub fn has_facts(&self) -> bool {
        !self.facts.is_empty()
    }

    /// The names on one line, and each class expression on a line of its own.
    pub fn list(&mut self, title: &str, terms: Vec<Term>) {
        let terms = self
            .names
            .meaning
            .sorted(terms)
            .into_iter()
            .filter(|&term| !is_top(term));
        let (expressions, named): (Vec<Term>, Vec<Term>) = terms.partition(|term| term.is_blank());
        self.ordered_list(title, &named);
        let mut texts: Vec<String> = expressions
            .iter()
            .take(4 * MOST_EXPRESSIONS)
            .map(|&it| self.code(it))
            .collect();
        texts.sort();
        texts.dedup();
        let left_out = expressions.len().saturating_sub(MOST_EXPRESSIONS);
        for text in texts.into_iter().take(MOST_EXPRESSIONS) {
            self.fact(format!("{title}: {text}"));
        }
        if let Some(last) = self.facts.last_mut().filter(|_| left_out > 0) {
            *last += &format!(", and {left_out} more");
        }
    }

    /// The first of `terms`, and a count of the rest.
    pub fn ordered_list(&mut self, title: &str, terms: &[Term]) {
        let shown: Vec<String> = terms
            .iter()
            .take(MOST_NAMES)
            .map(|&term| self.code(term))
            .collect();
        let more = match terms.len() - shown.len() {
            0 => String::new(),
            _ if terms.len() >= MOST_VALUES => ", and many more".into(),
            count => format!(", and {count} more"),
        };
        if !shown.is_empty() {
            self.fact(format!("{title}: {}{more}", shown.join(", ")));
        }
    }

    /// The objects of inferred triples: the first with their reasons, the others on one line.
    pub fn inferred(&mut self, title: &str, triples: &[Triple]) {
        let mut rest = triples;
        while let Some((&triple, later)) = rest.split_first().filter(|_| self.proofs_left > 0) {
            rest = later;
            let causes = self.causes(triple);
            self.because(
                format!("{title} *(inferred)*: {}", self.code(triple.object)),
                &causes,
            );
        }
        self.ordered_list(
            &format!("{title} *(inferred)*"),
            &rest.iter().map(|it| it.object).collect::<Vec<_>>(),
        );
    }

    /// The statements that `triple` follows from, while the hover has room for proofs.
    pub fn causes(&mut self, triple: Triple) -> Vec<Triple> {
        let Some(left) = self.proofs_left.checked_sub(1) else {
            return Vec::new();
        };
        let proof = self.names.snapshot().closure().explain(triple);
        // What is said of a blank node shows in the words for it.
        let causes: Vec<_> = proof
            .iter()
            .flat_map(|proof| proof.causes())
            .filter(|it| self.is_headline(*it))
            .collect();
        self.proofs_left = if causes.len() < MOST_CAUSES { left } else { 0 };
        causes
    }

    /// A fact, and under it each cause with a link to its place.
    pub fn because(&mut self, fact: String, causes: &[Triple]) {
        let line = |&cause: &Triple| {
            let text = code(&shorten(&self.names.triple(cause), LONGEST_EXPRESSION));
            self.source(cause)
                .map_or_else(|| text.clone(), |source| format!("{text} ({source})"))
        };
        let mut lines: Vec<String> = causes.iter().take(MOST_CAUSES).map(line).collect();
        lines.extend(
            (causes.len() > MOST_CAUSES)
                .then(|| format!("and {} more", causes.len() - MOST_CAUSES)),
        );
        self.fact(match lines.as_slice() {
            [] => fact,
            [only] => format!("{fact}, because {only}"),
            _ => format!("{fact}, because\n  - {}", lines.join("\n  - ")),
        });
    }

    pub fn code(&self, term: Term) -> String {
        code(&shorten(&self.names.term(term), LONGEST_EXPRESSION))
    }

    pub fn finish(mut self) -> String {
        if self.has_facts() {
            self.paragraphs.push(self.facts.join("\n"));
        }
        self.paragraphs.join("\n\n")
    }

    fn is_headline(&self, cause: Triple) -> bool {
        use rdf_lsp_model::vocab::{owl, rdf, rdfs};
        let is_axiom = matches!(
            cause.predicate,
            rdfs::SUB_CLASS_OF
                | owl::EQUIVALENT_CLASS
                | owl::DISJOINT_WITH
                | owl::MEMBERS
                | owl::DISTINCT_MEMBERS
        );
        let is_about_individual = !self.names.meaning.is_reserved(cause.predicate)
            || cause.predicate == owl::SAME_AS
            || cause.predicate == rdf::TYPE && !self.names.meaning.is_reserved(cause.object);
        !cause.subject.is_blank() || is_axiom || is_about_individual
    }

    /// A link to the statement, or the name of the built-in vocabulary that has it.
    fn source(&self, cause: Triple) -> Option<String> {
        let snapshot = self.names.snapshot();
        let place = snapshot.scope().find_map(|document| {
            let statement = document.statements_of(cause).next()?;
            Some((
                FileSpan {
                    file: document.file(),
                    span: statement.object.span,
                },
                document,
            ))
        });
        let Some((place, document)) = place else {
            return Some(
                vocabulary::for_iri(snapshot.terms().as_iri(cause.subject)?)?
                    .0
                    .title
                    .into(),
            );
        };
        let text = escape(&self.names.place(place));
        let Some(address) = snapshot.address_of(place.file) else {
            return Some(text);
        };
        let address = address
            .replace('(', "%28")
            .replace(')', "%29")
            .replace('&', "%26");
        Some(format!(
            "[{text}]({address}#L{})",
            document.line_of(place.span.start) + 1
        ))
    }
}
