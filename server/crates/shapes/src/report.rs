//! The standard validation report.

use rdf_lsp_model::vocab::{rdf, sh, xsd};
use rdf_lsp_model::{Term, Terms, Triple};

use crate::{Check, Path, Violation};

/// The report on these violations, in their order, each with the message to give if its shape has none.
pub fn report<'a>(
    terms: &Terms,
    results: impl IntoIterator<Item = (&'a Violation, String)>,
) -> Vec<Triple> {
    let mut writer = Writer {
        terms,
        triples: Vec::new(),
    };
    let report = terms.fresh_blank();
    let mut results = results.into_iter().peekable();
    writer.add(report, rdf::TYPE, sh::VALIDATION_REPORT);
    writer.add(
        report,
        sh::CONFORMS,
        terms.typed(&results.peek().is_none().to_string(), xsd::BOOLEAN),
    );
    for (violation, message) in results {
        let result = terms.fresh_blank();
        writer.add(report, sh::RESULT, result);
        writer.result(result, violation, &message);
    }
    writer.triples
}

struct Writer<'a> {
    terms: &'a Terms,
    triples: Vec<Triple>,
}

impl Writer<'_> {
    fn result(&mut self, result: Term, violation: &Violation, message: &str) {
        let shape = &violation.shape;
        let constraint = violation.constraint();
        self.add(result, rdf::TYPE, sh::VALIDATION_RESULT);
        self.add(result, sh::FOCUS_NODE, violation.focus);
        let path = match constraint.check {
            Check::Closed(_) => violation.other,
            _ => shape.route.as_ref().map(|route| self.path(&route.path)),
        };
        if let Some(path) = path {
            self.add(result, sh::RESULT_PATH, path);
        }
        if let Some(value) = violation.value {
            self.add(result, sh::VALUE, value);
        }
        self.add(result, sh::RESULT_SEVERITY, shape.severity);
        self.add(
            result,
            sh::SOURCE_CONSTRAINT_COMPONENT,
            self.terms.iri(&constraint.component()),
        );
        self.add(result, sh::SOURCE_SHAPE, shape.node);
        let mut messages = if shape.messages.is_empty() {
            vec![self.terms.string(message)]
        } else {
            shape.messages.clone()
        };
        messages.sort_by(|&a, &b| self.terms.compare(a, b));
        for message in messages {
            self.add(result, sh::RESULT_MESSAGE, message);
        }
    }

    fn path(&mut self, path: &Path) -> Term {
        let (predicate, object) = match path {
            Path::Predicate(predicate) => return *predicate,
            Path::Sequence(parts) => return self.list(parts),
            Path::Alternative(options) => (sh::ALTERNATIVE_PATH, self.list(options)),
            Path::Inverse(inner) => (sh::INVERSE_PATH, self.path(inner)),
            Path::ZeroOrMore(inner) => (sh::ZERO_OR_MORE_PATH, self.path(inner)),
            Path::OneOrMore(inner) => (sh::ONE_OR_MORE_PATH, self.path(inner)),
            Path::ZeroOrOne(inner) => (sh::ZERO_OR_ONE_PATH, self.path(inner)),
        };
        let node = self.terms.fresh_blank();
        self.add(node, predicate, object);
        node
    }

    fn list(&mut self, paths: &[Path]) -> Term {
        paths.iter().rfold(rdf::NIL, |rest, path| {
            let cell = self.terms.fresh_blank();
            let first = self.path(path);
            self.add(cell, rdf::FIRST, first);
            self.add(cell, rdf::REST, rest);
            cell
        })
    }

    fn add(&mut self, subject: Term, predicate: Term, object: Term) {
        self.triples.push(Triple::new(subject, predicate, object));
    }
}
