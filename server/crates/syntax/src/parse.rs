use std::cell::RefCell;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

/// A longer block holds a huge statement. Its tree would take many times its size, and tree-sitter's time on some
/// broken text grows with the square of its length.
pub(crate) const LARGEST_TREE_BYTES: usize = 16 << 10;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// The tree of `text`, if it has no error. It gives up at the first one: tree-sitter's recovery is slow on bad input,
/// and the readers recover from tokens instead.
pub(crate) fn parse_valid(grammar: &Language, text: &str) -> Option<Tree> {
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|current| *current != *grammar) {
            parser
                .set_language(grammar)
                .expect("the grammars are generated for this tree-sitter");
        }
        let mut stop = |state: &ParseState| state.has_error();
        let options = ParseOptions::new().progress_callback(&mut stop);
        let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
        let tree = parser.parse_with_options(&mut read, None, Some(options));
        if tree.is_none() {
            parser.reset();
        }
        tree.filter(|tree| !tree.root_node().has_error())
    })
}
