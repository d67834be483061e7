//! Tells the log what is in a scope, and why.

use rdf_lsp_analysis::{Reason, Scope};
use rdf_lsp_model::FileId;

use super::Library;

impl Library {
    pub fn log(&self, scope: &Scope) {
        if !tracing::enabled!(tracing::Level::INFO) {
            return;
        }
        let name = |file: FileId| match self.path_of(file) {
            Some(path) => path.display().to_string(),
            None => "an unsaved text".into(),
        };
        let own = name(scope.own().id());
        let tell = |line: String| tracing::info!("the scope of {own} {line}");
        for file in scope.files() {
            let why = match scope.reason_for(file.id()) {
                Some(Reason::ImportedBy(importer)) => format!("imported by {}", name(*importer)),
                Some(Reason::BorrowedFor(namespace)) => format!("borrowed for <{namespace}>"),
                Some(Reason::Own) | None => continue,
            };
            tell(format!("has {}, {why}", name(file.id())));
        }
        for vocabulary in scope.vocabularies() {
            let is_borrowed = scope
                .borrowed_vocabularies()
                .iter()
                .any(|it| it.name == vocabulary.name);
            let why = if is_borrowed { "borrowed" } else { "imported" };
            tell(format!("has the built-in {}, {why}", vocabulary.title));
        }
        for file in scope.shape_files() {
            tell(format!("has the configured shapes of {}", name(file.id())));
        }
        for missing in scope.missing() {
            tell(format!(
                "lacks <{}>, imported by {}",
                missing.address,
                name(missing.importer)
            ));
        }
        for rivals in scope.rivals() {
            let files: Vec<String> = rivals.files.iter().map(|&file| name(file)).collect();
            tell(format!(
                "lacks <{}>, which may be any of {}",
                rivals.namespace,
                files.join(", ")
            ));
        }
    }
}
