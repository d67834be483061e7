//! What a document does with trees: it keeps those of the blocks under edit, lowers from them, and finds regions.
//!
//! Each unit of a block is taken from the tree if it can be, and otherwise from the token reader.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use rdf_lsp_model::Span;

use super::Document;
use super::blocks::Placed;
use crate::block::Block;
use crate::builder::BlockBuilder;
use crate::language::Reading;
use crate::parse::BlockTree;

/// Enough for a few cursors. A tree is many times its text, and a block that has lost its own is parsed afresh.
const KEPT_TREES: usize = 4;

/// The trees of the blocks that were edited last, oldest first, each with its block's serial.
#[derive(Clone, Default)]
pub(super) struct KeptTrees(Arc<Vec<(u32, Arc<BlockTree>)>>);

impl KeptTrees {
    /// The block's last tree. It is that of an earlier text if no unit has been well-formed since.
    pub fn of(&self, block: &Block) -> Option<&BlockTree> {
        let (_, tree) = self.0.iter().find(|(serial, _)| *serial == block.serial)?;
        Some(tree)
    }

    pub fn keep(&mut self, block: &Block, tree: BlockTree) {
        let trees = Arc::make_mut(&mut self.0);
        trees.retain(|(serial, _)| *serial != block.serial);
        if trees.len() == KEPT_TREES {
            trees.remove(0);
        }
        trees.push((block.serial, Arc::new(tree)));
    }
}

impl Document {
    /// The nested constructs of the units that meet `span`.
    pub fn regions(&self, span: Span) -> Vec<Span> {
        let Some(language) = self.language() else {
            return Vec::new();
        };
        let mut regions = Vec::new();
        for placed in self.blocks_meeting(span) {
            let block = placed.block();
            let units = block.units(placed.start).filter(|unit| unit.meets(span));
            let Some(units) = units.reduce(Span::cover) else {
                continue;
            };
            // Editors ask for all folds after every key, which then costs only the edited block.
            let all = block
                .regions
                .get_or_init(|| self.find_regions(language, placed));
            let all = all.iter().map(|region| region.shifted(placed.start));
            regions.extend(all.filter(|&region| units.contains(region)));
        }
        regions
    }

    /// Parses a block's well-formed units, incrementally if it has a kept tree.
    pub(super) fn parse_block(
        &self,
        language: &dyn Reading,
        text: &str,
        block: &Block,
    ) -> Option<BlockTree> {
        let units = block.well_formed_units().collect();
        BlockTree::parse(language.grammar(), text, units, self.trees.of(block))
    }

    fn find_regions(&self, language: &dyn Reading, placed: Placed<'_>) -> Box<[Span]> {
        let text = self.slice(Span::new(placed.start, placed.end()));
        let source = self.source(&placed.entry.environment);
        let tree = self.parse_block(language, &text, placed.block());
        let nodes = tree.as_ref().map(BlockTree::unit_nodes);
        let mut regions = Vec::new();
        for unit in placed.block().units(0) {
            let nodes = nodes.as_ref().and_then(|nodes| nodes.of(unit));
            match nodes.and_then(|nodes| language.regions(&text, nodes)) {
                Some(found) => regions.extend(found),
                None => {
                    let found = language.recover_regions(&text[unit.range()], source);
                    regions.extend(found.iter().map(|region| region.shifted(unit.start)));
                }
            }
        }
        regions.into()
    }
}

/// Lowers a block from its tree, and recovers the units that the tree lacks or that turn out to have an error.
pub(super) fn lower(
    language: &dyn Reading,
    text: &str,
    block: &Block,
    tree: &BlockTree,
    out: &mut BlockBuilder<'_>,
) {
    let nodes = tree.unit_nodes();
    for unit in block.units(0) {
        let before = out.checkpoint();
        let nodes = nodes.of(unit);
        if !nodes.is_some_and(|nodes| language.lower(text, unit, nodes, out)) {
            out.roll_back(before);
            language.recover(text, unit, out);
        }
    }
}
