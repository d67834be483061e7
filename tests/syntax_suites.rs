//! W3C's syntax suites and the corpus through the binary.
