//! SHACL results in the editor.
