//! The page that says why the things at the cursor follow.

use rdf_lsp_analysis::Snapshot;

use crate::focus::written_at;
use crate::meaning::Meaning;
use crate::{Names, contradictions, explain};

/// Each takes a proof. The rest are counted.
const MOST_FACTS: usize = 12;

/// The proofs of the contradictions at `offset`, or else of what is inferred of the term there.
pub fn explain_at(snapshot: &Snapshot, offset: u32) -> Option<String> {
    let names = Names::of(Meaning::at(snapshot, offset));
    let mut sections = contradictions::explanations_at(&names, offset);
    if sections.is_empty() {
        let facts = names
            .meaning
            .inferred_facts(written_at(snapshot.document(), offset)?.term);
        sections.extend(
            facts
                .iter()
                .take(MOST_FACTS)
                .filter_map(|&fact| explain::explain_with(&names, fact)),
        );
        if facts.len() > MOST_FACTS {
            let left_out = facts.len() - MOST_FACTS;
            sections.push(format!(
                "Further inferred facts, not explained here: {left_out}.\n"
            ));
        }
    }
    (!sections.is_empty()).then(|| sections.join("\n"))
}
