//! SHACL and N3 rules through the binary.
