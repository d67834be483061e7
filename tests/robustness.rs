//! Bad input and limits through the binary.
