//! Every finding of a file.
