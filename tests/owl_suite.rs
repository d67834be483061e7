//! OWL reasoning through the binary.
