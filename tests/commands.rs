//! The commands, run as a script would.
