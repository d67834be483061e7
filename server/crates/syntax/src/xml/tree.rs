//! The elements of a stretch of text, in one flat list. Text is what lies between them.

use rdf_lsp_model::{Finding, Span};

use super::lexer::{Attribute, Kind};
use super::tag::Tag;

pub(crate) struct Tree<'a> {
    pub text: &'a str,
    pub(super) items: Vec<Item>,
    pub(super) attributes: Vec<Attribute>,
    /// What is wrong with the markup itself.
    pub problems: Vec<Finding>,
}

/// An element, a comment, a CDATA section, an instruction or junk. Its descendants follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub kind: Kind,
    pub span: Span,
    pub name: Span,
    /// What lies between the tags. In `<name/>` it is empty and at the end.
    pub content: Span,
    /// The name in the end tag, if that is there and right.
    pub end_name: Option<Span>,
    pub(super) attributes: std::ops::Range<u32>,
    /// The index after its descendants.
    pub(super) next: u32,
}

/// An item in its tree.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    tree: &'a Tree<'a>,
    index: u32,
}

/// Sibling items, each with the text before it.
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    tree: &'a Tree<'a>,
    index: u32,
    end: u32,
    rest: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    /// Never empty.
    Text(Span),
    Element(Element<'a>),
    /// Markup that is no element.
    Other(&'a Item),
}

impl<'a> Tree<'a> {
    pub(super) fn empty(text: &'a str) -> Self {
        Self {
            text,
            items: Vec::new(),
            attributes: Vec::new(),
            problems: Vec::new(),
        }
    }

    /// An empty tree with room for what usual markup of `len` bytes holds.
    pub(super) fn with_room(text: &'a str, len: usize) -> Self {
        Self {
            items: Vec::with_capacity(len / 48),
            attributes: Vec::with_capacity(len / 64),
            ..Self::empty(text)
        }
    }

    /// The outermost parts of `span`, which must not begin or end inside an item.
    pub fn parts(&'a self, span: Span) -> Parts<'a> {
        let index_at = |offset| self.items.partition_point(|item| item.span.start < offset) as u32;
        Parts {
            tree: self,
            index: index_at(span.start),
            end: index_at(span.end),
            rest: span,
        }
    }

    /// Whether no item runs over any of these offsets, which are in order.
    pub(super) fn is_cut_at(&self, offsets: &[u32]) -> bool {
        let mut index = 0;
        offsets.iter().all(|&offset| {
            while let Some(item) = self.items.get(index).filter(|item| item.span.end <= offset) {
                index = item.next as usize;
            }
            self.items
                .get(index)
                .is_none_or(|item| item.span.start >= offset)
        })
    }

    /// Whether no more than so many elements are ever open at once.
    pub(super) fn nests_within(&self, levels: usize) -> bool {
        if self.items.len() <= levels {
            return true;
        }
        let mut open = Vec::new();
        for (index, item) in self.items.iter().enumerate() {
            if item.kind == Kind::Start {
                while open.pop_if(|next| *next as usize <= index).is_some() {}
                open.push(item.next);
                if open.len() > levels {
                    return false;
                }
            }
        }
        true
    }

    pub(super) fn element_spans(&self) -> impl Iterator<Item = Span> {
        let elements = self.items.iter().filter(|item| item.is_element());
        elements.map(|item| item.span)
    }

    pub(super) fn element(&'a self, index: usize) -> Element<'a> {
        Element {
            tree: self,
            index: index as u32,
        }
    }

    pub(super) fn push(
        &mut self,
        kind: Kind,
        span: Span,
        name: Span,
        attributes: &[Attribute],
    ) -> usize {
        let first = self.attributes.len() as u32;
        self.attributes.extend_from_slice(attributes);
        let attributes = first..self.attributes.len() as u32;
        let next = self.items.len() as u32 + 1;
        self.items.push(Item {
            kind,
            span,
            name,
            content: Span::empty(span.end),
            end_name: None,
            attributes,
            next,
        });
        self.items.len() - 1
    }

    /// Ends the element at `index` with `end_tag`, after all items so far.
    pub(super) fn close(&mut self, index: usize, end_tag: Span, end_name: Option<Span>) {
        let next = self.items.len() as u32;
        let item = &mut self.items[index];
        item.content.end = end_tag.start;
        item.span.end = end_tag.end;
        item.end_name = end_name;
        item.next = next;
    }
}

impl Item {
    pub fn is_element(&self) -> bool {
        matches!(self.kind, Kind::Start | Kind::Empty)
    }

    pub fn start_tag(&self) -> Span {
        Span::new(self.span.start, self.content.start)
    }
}

impl<'a> Element<'a> {
    pub fn item(self) -> &'a Item {
        &self.tree.items[self.index as usize]
    }

    pub fn tag(self) -> Tag<'a> {
        let Item {
            name, attributes, ..
        } = self.item();
        let attributes = &self.tree.attributes[attributes.start as usize..attributes.end as usize];
        Tag {
            text: self.tree.text,
            name: &self.tree.text[name.range()],
            attributes,
        }
    }

    pub fn parts(self) -> Parts<'a> {
        Parts {
            tree: self.tree,
            index: self.index + 1,
            end: self.item().next,
            rest: self.item().content,
        }
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        self.parts().elements()
    }

    /// All the items inside it, in the order of the text.
    pub(super) fn descendants(self) -> &'a [Item] {
        &self.tree.items[self.index as usize + 1..self.item().next as usize]
    }

    /// Whether it holds text alone, or nothing.
    pub fn is_leaf(self) -> bool {
        self.item().next == self.index + 1
    }
}

impl<'a> Parts<'a> {
    pub fn elements(self) -> impl Iterator<Item = Element<'a>> {
        self.filter_map(|part| {
            if let Part::Element(element) = part {
                Some(element)
            } else {
                None
            }
        })
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        let item = self.tree.items[..self.end as usize].get(self.index as usize);
        let text = Span::new(
            self.rest.start,
            item.map_or(self.rest.end, |item| item.span.start),
        );
        if text.start < text.end {
            self.rest.start = text.end;
            return Some(Part::Text(text));
        }
        let item = item?;
        let element = Element {
            tree: self.tree,
            index: self.index,
        };
        self.index = item.next;
        self.rest.start = item.span.end;
        Some(if item.is_element() {
            Part::Element(element)
        } else {
            Part::Other(item)
        })
    }
}
