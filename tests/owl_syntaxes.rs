//! OWL's own syntaxes through the binary.
