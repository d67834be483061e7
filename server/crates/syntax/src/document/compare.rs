//! Whether two texts state the same.

use rdf_lsp_model::{Term, TermData, Terms, Triple};
use rustc_hash::FxHashMap;

use super::Document;

impl Document {
    /// Whether both have the same statements in the same order, up to the names of blank nodes, and `other` has an
    /// error only if this has. They must share their terms.
    pub fn says_the_same_as(&self, other: &Document) -> bool {
        let mut pairing = Pairing {
            terms: &self.terms,
            partners: Default::default(),
        };
        let mut theirs = other.statements();
        let all_match = self.statements().all(|ours| {
            theirs.next().is_some_and(|theirs| {
                let graphs_match = match (ours.graph, theirs.graph) {
                    (Some(ours), Some(theirs)) => pairing.terms_match(ours, theirs),
                    (ours, theirs) => ours == theirs,
                };
                graphs_match
                    && ours.is_quoted == theirs.is_quoted
                    && pairing.triples_match(ours.triple(), theirs.triple())
            })
        });
        all_match && theirs.next().is_none() && (self.has_errors() || !other.has_errors())
    }
}

/// Pairs the blank nodes of two documents one to one, as they come.
struct Pairing<'a> {
    terms: &'a Terms,
    partners: [FxHashMap<Term, Term>; 2],
}

impl Pairing<'_> {
    fn triples_match(&mut self, a: Triple, b: Triple) -> bool {
        a.terms()
            .into_iter()
            .zip(b.terms())
            .all(|(a, b)| self.terms_match(a, b))
    }

    fn terms_match(&mut self, a: Term, b: Term) -> bool {
        if a.is_iri() || a.is_literal() {
            return a == b;
        }
        match (self.terms.get(a), self.terms.get(b)) {
            (TermData::Blank(_), TermData::Blank(_)) => {
                *self.partners[0].entry(a).or_insert(b) == b
                    && *self.partners[1].entry(b).or_insert(a) == a
            }
            (TermData::Triple(a), TermData::Triple(b)) => self.triples_match(a, b),
            // Their triples are compared as quoted statements.
            (TermData::Formula(a), TermData::Formula(b)) => a.len() == b.len(),
            _ => a == b,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Document, Syntax};

    #[test]
    fn layout_and_labels_do_not_count_but_all_else_does() {
        let terms = Default::default();
        let read = |text| Document::parse(&terms, Syntax::TriG, "x:/", text);
        let document = read("_:a <p> _:b, 'x y' .");
        assert!(document.says_the_same_as(&read("[]  <p> _:a,\n'x y'.")));
        for other in [
            "_:a <p> _:a, 'x y' .",
            "_:a <p> _:b, 'xy' .",
            "_:a <p> _:b .",
            "<g> { _:a <p> _:b, 'x y' }",
        ] {
            assert!(
                !document.says_the_same_as(&read(other))
                    && !read(other).says_the_same_as(&document),
                "{other}"
            );
        }
    }
}
