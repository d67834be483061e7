//! Contradictions, placed on the statement most to blame.
