//! The tree-sitter tree of a block.
//!
//! Tree-sitter's recovery is slow on bad input and gives flat `ERROR` nodes, so it is never used. The parser sees a
//! copy of the block in which every unit that is not well-formed is blanked out with spaces. The tree then has no
//! error, holds all the other units, and has the block's own offsets.
//!
//! A tree keeps that copy. What differs from the next copy is the edit that `Tree::edit` is told, so a key, a
//! statement that breaks or heals, and a cut that moves are all the same case.

use std::cell::RefCell;

use rdf_lsp_model::Span;
use tree_sitter::{
    InputEdit, Language, Node, ParseOptions, ParseState, Parser, Point, Tree, TreeCursor,
};

/// A longer block holds a huge statement, and is read in bulk. Its tree would take many times its size, and the time
/// that tree-sitter needs to give up on broken text can grow with the square of its length.
const LARGEST_TREE_BYTES: usize = 16 << 10;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

pub(crate) struct BlockTree {
    tree: Tree,
    /// What was parsed.
    text: String,
    /// The units that it holds, in order.
    units: Vec<Span>,
}

impl BlockTree {
    /// The tree of those of `units` that the grammar accepts, if there are any. What is unchanged in `old` is reused.
    pub fn parse(
        grammar: &Language,
        block: &str,
        mut units: Vec<Span>,
        old: Option<&BlockTree>,
    ) -> Option<Self> {
        if block.len() > LARGEST_TREE_BYTES {
            return None;
        }
        if let Some(tree) = Self::parse_all(grammar, block, &units, old) {
            return Some(tree);
        }
        // The scanner has let a mistake through. It is in a unit that the old tree lacks.
        units.retain(|unit| {
            let text = &block[unit.range()];
            old.is_some_and(|old| old.holds(text)) || parse_valid(grammar, text, None).is_some()
        });
        Self::parse_all(grammar, block, &units, old)
    }

    pub fn unit_nodes(&self) -> UnitNodes<'_> {
        let root = self.tree.root_node();
        UnitNodes {
            units: &self.units,
            nodes: root.children(&mut root.walk()).collect(),
        }
    }

    #[cfg(test)]
    pub fn root(&self) -> Node<'_> {
        self.tree.root_node()
    }

    fn parse_all(
        grammar: &Language,
        block: &str,
        units: &[Span],
        old: Option<&BlockTree>,
    ) -> Option<Self> {
        let mut text = String::with_capacity(units.last()?.end as usize);
        for unit in units {
            text.extend(std::iter::repeat_n(' ', unit.start as usize - text.len()));
            text.push_str(&block[unit.range()]);
        }
        let edited = old.map(|old| {
            let mut tree = old.tree.clone();
            tree.edit(&difference(old.text.as_bytes(), text.as_bytes()));
            tree
        });
        Some(Self {
            tree: parse_valid(grammar, &text, edited.as_ref())?,
            text,
            units: units.to_vec(),
        })
    }

    fn holds(&self, unit: &str) -> bool {
        self.units.iter().any(|it| self.text[it.range()] == *unit)
    }
}

/// The children of a tree's root, by unit.
pub(crate) struct UnitNodes<'t> {
    units: &'t [Span],
    nodes: Vec<Node<'t>>,
}

impl<'t> UnitNodes<'t> {
    /// `None` if the unit is not in the tree, or the grammar does not cut the text where the scanner did.
    pub fn of(&self, unit: Span) -> Option<&[Node<'t>]> {
        self.units.binary_search(&unit).ok()?;
        let unit = unit.range();
        let first = self.nodes.partition_point(|it| it.end_byte() <= unit.start);
        let end = self.nodes.partition_point(|it| it.start_byte() < unit.end);
        let nodes = &self.nodes[first..end];
        let is_aligned =
            nodes.first()?.start_byte() >= unit.start && nodes.last()?.end_byte() == unit.end;
        is_aligned.then_some(nodes)
    }
}

/// A walk over some nodes and their descendants, in the order of the text.
pub(crate) struct Walk<'n, 't> {
    cursor: TreeCursor<'t>,
    rest: std::slice::Iter<'n, Node<'t>>,
}

impl<'n, 't> Walk<'n, 't> {
    /// A walk that stands at the first of `nodes`.
    pub fn new(nodes: &'n [Node<'t>]) -> Option<Self> {
        let mut rest = nodes.iter();
        let cursor = rest.next()?.walk();
        Some(Self { cursor, rest })
    }

    pub fn node(&self) -> Node<'t> {
        self.cursor.node()
    }

    /// The id of the field that the node fills in its parent, or 0.
    pub fn field_id(&self) -> u16 {
        self.cursor.field_id().map_or(0, u16::from)
    }

    /// Moves to the node's first child, or else past the node. At the end it is false.
    pub fn step_into(&mut self) -> bool {
        self.cursor.goto_first_child() || self.step_over()
    }

    /// Moves past the node and its descendants. At the end it is false.
    pub fn step_over(&mut self) -> bool {
        while !self.cursor.goto_next_sibling() {
            if !self.cursor.goto_parent() {
                let Some(&next) = self.rest.next() else {
                    return false;
                };
                self.cursor.reset(next);
                break;
            }
        }
        true
    }
}

/// The tree of `text`, if it has no error. It gives up at the first one.
fn parse_valid(grammar: &Language, text: &str, old: Option<&Tree>) -> Option<Tree> {
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|current| *current != *grammar) {
            parser
                .set_language(grammar)
                .expect("the grammars are generated for this tree-sitter");
        }
        let mut stop = |state: &ParseState| state.has_error();
        let options = ParseOptions::new().progress_callback(&mut stop);
        let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
        let tree = parser.parse_with_options(&mut read, old, Some(options));
        if tree.is_none() {
            parser.reset();
        }
        tree.filter(|tree| !tree.root_node().has_error())
    })
}

/// The edit that replaces what lies between the common start and the common end of two texts.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    let is_continuation = |at: usize| new.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
    let mut start = common_len(old.iter(), new.iter());
    // The lexer notes only the first byte of the character at which a token ended.
    while is_continuation(start) {
        start -= 1;
    }
    let common_end = common_len(old[start..].iter().rev(), new[start..].iter().rev());
    let old_end = old.len() - common_end;
    let new_end = new.len() - common_end;
    InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position: point_after(&old[..start]),
        old_end_position: point_after(&old[..old_end]),
        new_end_position: point_after(&new[..new_end]),
    }
}

fn common_len<'a>(a: impl Iterator<Item = &'a u8>, b: impl Iterator<Item = &'a u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

fn point_after(text: &[u8]) -> Point {
    let line_start = memchr::memrchr(b'\n', text).map_or(0, |at| at + 1);
    Point {
        row: memchr::memchr_iter(b'\n', text).count(),
        column: text.len() - line_start,
    }
}
