//! Projects of many files through the binary.
