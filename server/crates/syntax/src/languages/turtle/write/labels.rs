//! Labels for blank nodes: the author's own where they can be kept, else numbers in the order of writing.

use rdf_lsp_model::{Term, TermData, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names;

pub(super) struct Labels<'a> {
    terms: &'a Terms,
    given: FxHashMap<Term, Label<'a>>,
    kept: FxHashSet<&'a str>,
    count: u32,
}

#[derive(Clone, Copy)]
enum Label<'a> {
    Kept(&'a str),
    Numbered(u32),
}

impl<'a> Labels<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            terms,
            given: FxHashMap::default(),
            kept: FxHashSet::default(),
            count: 0,
        }
    }

    pub fn write(&mut self, blank: Term, out: &mut String) {
        let label = *self
            .given
            .entry(blank)
            .or_insert_with(|| match self.terms.get(blank) {
                TermData::Blank(own) if can_keep(own.label) && self.kept.insert(own.label) => {
                    Label::Kept(own.label)
                }
                _ => {
                    self.count += 1;
                    Label::Numbered(self.count)
                }
            });
        match label {
            Label::Kept(label) => out.extend(["_:", label]),
            Label::Numbered(number) => out.extend(["_:b", &number.to_string()]),
        }
    }
}

fn can_keep(label: &str) -> bool {
    let is_numbered = label
        .strip_prefix('b')
        .is_some_and(|rest| rest.parse::<u32>().is_ok());
    names::is_label(label) && !is_numbered
}
