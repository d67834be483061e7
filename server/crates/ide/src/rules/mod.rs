//! N3 rules in the editor.
