//! Editor features through the binary.
