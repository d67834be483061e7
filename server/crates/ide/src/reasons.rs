//! The page that says why the things at the cursor follow.

use rdf_lsp_workspace::Snapshot;

use crate::Names;
use crate::focus::written_at;

const MOST_FACTS: usize = 12;

/// What is inferred of the term at `offset`, each fact with the statements that it follows from.
pub fn explain_at(snapshot: &Snapshot, offset: u32) -> Option<String> {
    let names = Names::at(snapshot, offset);
    let facts = names.inferred_facts(written_at(snapshot.document(), offset)?.term);
    let section = |&fact| {
        let mut text = format!("{}\n", names.triple(fact));
        for cause in snapshot.closure().explain(fact)?.causes() {
            let place = snapshot.places_of(cause).first().map(|&place| names.place(place)).unwrap_or_default();
            text += &format!("  {place}  {}\n", names.triple(cause));
        }
        Some(text)
    };
    let sections: Vec<String> = facts.iter().take(MOST_FACTS).filter_map(section).collect();
    (!sections.is_empty()).then(|| sections.join("\n"))
}
