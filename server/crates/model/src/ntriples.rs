//! Terms in their N-Triples form, which is also their order wherever output must be the same on every run.

use std::cmp::Ordering;
use std::fmt::Write;

use crate::vocab::xsd;
use crate::{Term, TermData, Terms, Triple};

impl Terms {
    /// Appends `term`, with `blank` writing each blank node. Variables and formulae take their N3 form.
    pub fn write(&self, term: Term, out: &mut String, blank: &mut dyn FnMut(Term, &mut String)) {
        match self.get(term) {
            TermData::Iri(iri) => out.extend(["<", iri, ">"]),
            TermData::Blank(_) => blank(term, out),
            TermData::Literal(literal) => {
                write_quoted(literal.lexical, out);
                if let Some(language) = literal.language {
                    out.extend(["@", language]);
                    out.extend(
                        literal
                            .direction
                            .into_iter()
                            .flat_map(|direction| ["--", direction.name()]),
                    );
                } else if literal.datatype != xsd::STRING {
                    out.push_str("^^");
                    self.write(literal.datatype, out, blank);
                }
            }
            TermData::Triple(triple) => {
                out.push_str("<<( ");
                self.write_triple(triple, out, blank);
                out.push_str(" )>>");
            }
            TermData::Variable(name) => out.extend(["?", name]),
            TermData::Formula(triples) => {
                out.push_str("{ ");
                for &triple in triples {
                    self.write_triple(triple, out, blank);
                    out.push_str(" . ");
                }
                out.push('}');
            }
        }
    }

    /// Appends the three terms, with spaces between and no dot.
    pub fn write_triple(
        &self,
        triple: Triple,
        out: &mut String,
        blank: &mut dyn FnMut(Term, &mut String),
    ) {
        self.write(triple.subject, out, blank);
        for term in [triple.predicate, triple.object] {
            out.push(' ');
            self.write(term, out, blank);
        }
    }

    /// The term for tests and logs. An anonymous node is `[]`.
    pub fn show(&self, term: Term) -> String {
        let mut out = String::new();
        self.write(term, &mut out, &mut |blank, out| match self.get(blank) {
            TermData::Blank(blank) if !blank.label.is_empty() => out.extend(["_:", blank.label]),
            _ => out.push_str("[]"),
        });
        out
    }

    /// An order that does not depend on when terms were interned. Anonymous nodes of a freshly read file come in the
    /// order of its text.
    pub fn compare(&self, a: Term, b: Term) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        match (self.get(a), self.get(b)) {
            (TermData::Iri(a), TermData::Iri(b))
            | (TermData::Variable(a), TermData::Variable(b)) => a.cmp(b),
            (TermData::Blank(a), TermData::Blank(b)) => {
                (a.label, a.file, a.block, a.ordinal).cmp(&(b.label, b.file, b.block, b.ordinal))
            }
            (TermData::Literal(a), TermData::Literal(b)) => (a.lexical, a.language, a.direction)
                .cmp(&(b.lexical, b.language, b.direction))
                .then_with(|| self.compare(a.datatype, b.datatype)),
            (TermData::Triple(a), TermData::Triple(b)) => self.compare_triples(a, b),
            (TermData::Formula(a), TermData::Formula(b)) => (a.iter().zip(b))
                .map(|(&a, &b)| self.compare_triples(a, b))
                .find(|order| order.is_ne())
                .unwrap_or(a.len().cmp(&b.len())),
            _ => a.kind().cmp(&b.kind()),
        }
    }

    pub fn compare_triples(&self, a: Triple, b: Triple) -> Ordering {
        self.compare(a.subject, b.subject)
            .then_with(|| self.compare(a.predicate, b.predicate))
            .then_with(|| self.compare(a.object, b.object))
    }
}

/// Appends `text` in double quotes, with the escapes of canonical N-Triples.
pub fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\u{8}' => out.push_str("\\b"),
            '\u{c}' => out.push_str("\\f"),
            '\0'..='\u{1f}' | '\u{7f}' | '\u{fffe}' | '\u{ffff}' => {
                let _ = write!(out, "\\u{:04X}", character as u32);
            }
            _ => out.push(character),
        }
    }
    out.push('"');
}
