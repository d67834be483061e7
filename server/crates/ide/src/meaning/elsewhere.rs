//! What the files that a document does not import say of a name. Knowing a name is wider than meaning.

use rdf_lsp_model::{FileId, Graph, Term, Triple};
use rdf_lsp_syntax::Document;

use super::Meaning;

/// More than a term has labels and definitions in all languages.
const MOST_STATEMENTS: usize = 500;

impl<'a> Meaning<'a> {
    /// The borrowed file that describes `term`, if the imports closure does not.
    pub(crate) fn lender_of(&self, term: Term) -> Option<FileId> {
        let scope = self.snapshot.analysis()?.scope();
        let lender = scope
            .borrowed_files()
            .iter()
            .find(|it| it.describes(term))?;
        let is_imported = scope.imports_closure().iter().any(|it| it.describes(term));
        (!is_imported).then(|| lender.id())
    }

    /// The file outside the imports closure that says most of `term`, with the meaning that it gives it.
    pub(crate) fn elsewhere(&self, term: Term) -> Option<(FileId, Meaning<'a>)> {
        // Until then, the imports are not known.
        self.snapshot.analysis()?;
        let documents = self.snapshot.documents_not_imported().into_iter();
        let (file, triples) = documents
            .map(|document| (document.file(), description_in(document, term)))
            .filter(|(_, triples)| !triples.is_empty())
            .max_by_key(|(file, triples)| (triples.len(), self.snapshot.path_of(*file)))?;
        Some((
            file,
            Meaning::of_graph(self.snapshot, Graph::from_iter(triples)),
        ))
    }

    /// The meaning that one file gives `term`.
    pub(crate) fn in_file(&self, file: FileId, term: Term) -> Meaning<'a> {
        let triples = self
            .snapshot
            .document_of(file)
            .map(|it| description_in(it, term));
        Meaning::of_graph(self.snapshot, triples.into_iter().flatten().collect())
    }
}

fn description_in(document: &Document, term: Term) -> Vec<Triple> {
    document
        .statements_with(term)
        .filter(|it| it.subject.term == term && !it.is_quoted)
        .take(MOST_STATEMENTS)
        .map(|statement| statement.triple())
        .collect()
}
