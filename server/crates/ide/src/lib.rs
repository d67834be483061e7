//! Internal to rdf-lsp, with no stable interface: editor features, offsets in and plain data out.

mod actions;
mod causes;
mod completion;
mod contradictions;
mod cuts;
pub mod diagnostics;
pub mod explain;
mod focus;
pub mod formatting;
mod hints;
mod hover;
pub mod markdown;
mod meaning;
mod names;
mod navigation;
mod prefixes;
mod profiles;
mod reasons;
mod rename;
pub mod rules;
pub mod shapes;
mod structure;
#[cfg(test)]
mod tests;
mod tokens;
mod trial;
mod verdict;
pub mod views;

pub use actions::{Action, ActionKind, Effect, code_actions, file_action};
pub use completion::{Completion, CompletionKind, Completions, complete};
pub use hints::{InlayHint, inlay_hints};
pub use hover::{Hover, hover};
pub use meaning::Kind;
pub use names::Names;
pub use navigation::{
    Highlight, Link, Symbol, definition, document_symbols, highlights, implementations, links,
    prepare_hierarchy, references, subtypes, supertypes, type_definition, workspace_symbols,
};
pub use reasons::explain_at;
pub use rename::{FileEdits, Renamable, RenameError, prepare_rename, rename, renamed_iri};
pub use structure::{Fold, FoldKind, folds, selection_ranges};
pub use tokens::{SemanticKind, SemanticToken, semantic_tokens};
pub use verdict::{Verdict, VerdictKind, verdict};
