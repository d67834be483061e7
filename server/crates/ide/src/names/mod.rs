//! Terms, class expressions and triples as the author of a file would write them.

mod namespaces;

use std::sync::OnceLock;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{rdf, xsd};
use rdf_lsp_model::{FileId, FileSpan, Literal, Term, TermData, Terms, Triple, write_quoted};

use self::namespaces::Namespaces;
use crate::markdown::{one_line, shorten};
use crate::meaning::Meaning;

/// All it returns is plain text on one line, with no blank node id. Making one costs nothing.
pub struct Names<'a> {
    pub(crate) meaning: Meaning<'a>,
    namespaces: OnceLock<Namespaces>,
}

const LONGEST_LITERAL: usize = 60;
const MOST_QUOTED_TRIPLES: usize = 3;

impl<'a> Names<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self::of(Meaning::at(snapshot, 0))
    }

    pub(crate) fn of(meaning: Meaning<'a>) -> Self {
        Self {
            meaning,
            namespaces: OnceLock::new(),
        }
    }

    /// The term for reading: `:bob`, `"7"^^xsd:byte`, `:hasTopping some :Cheese`. An opaque name gives way to its
    /// label: `'part of'`.
    pub fn term(&self, term: Term) -> String {
        match self.meaning.opaque_label(term) {
            Some(label) => format!("'{label}'"),
            None => self.name(term),
        }
    }

    /// The term in backticks, for a message. An opaque name is followed by its label: `` `obo:BFO_0000050` (part of)``.
    pub fn code(&self, term: Term) -> String {
        match self.meaning.opaque_label(term) {
            Some(label) => format!("`{}` ({label})", self.name(term)),
            None => format!("`{}`", self.name(term)),
        }
    }

    /// As [`Self::term`], but an IRI keeps its own name, however opaque.
    pub fn name(&self, term: Term) -> String {
        match self.terms().get(term) {
            TermData::Iri(iri) => self.iri(iri),
            TermData::Blank(blank) => {
                let name = |term| self.term(term);
                let is_structure = || self.meaning.graph().object(term, rdf::FIRST).is_some();
                let expression = || {
                    rdf_lsp_owl::definition_words(self.meaning.graph(), self.terms(), term, &name)
                };
                match blank.label {
                    // A label is the author's own, unless a tool made it up for an expression.
                    label if !label.is_empty() && !is_structure() => {
                        expression().unwrap_or(format!("_:{label}"))
                    }
                    _ => rdf_lsp_owl::words(self.meaning.graph(), self.terms(), term, &name),
                }
            }
            TermData::Literal(literal) => self.literal(literal),
            TermData::Triple(triple) => format!("<<( {} )>>", self.quoted(triple)),
            TermData::Variable(name) => format!("?{name}"),
            TermData::Formula(triples) => {
                let mut shown: Vec<_> = triples
                    .iter()
                    .take(MOST_QUOTED_TRIPLES)
                    .map(|&it| self.quoted(it))
                    .collect();
                shown.extend((triples.len() > MOST_QUOTED_TRIPLES).then(|| "…".into()));
                format!("{{ {} }}", shown.join(" . "))
            }
        }
    }

    /// `:bob a :Person`, without backticks. Class expressions are in brackets.
    pub fn triple(&self, triple: Triple) -> String {
        let operand = |term: Term| {
            let text = self.term(term);
            let is_compound = term.is_blank() && text.contains(' ') && !is_one_group(&text);
            if is_compound {
                format!("({text})")
            } else {
                text
            }
        };
        let predicate = match triple.predicate {
            rdf::TYPE => "a".into(),
            rdf_lsp_model::vocab::log::IMPLIES => "=>".into(),
            rdf_lsp_model::vocab::log::IS_IMPLIED_BY => "<=".into(),
            predicate => operand(predicate),
        };
        format!(
            "{} {predicate} {}",
            operand(triple.subject),
            operand(triple.object)
        )
    }

    /// An IRI under a prefix of the file, of its scope or of common use; else in angle brackets.
    pub fn iri(&self, iri: &str) -> String {
        self.namespaces
            .get_or_init(|| Namespaces::of(self.snapshot().document()))
            .shorten(self.snapshot(), iri)
    }

    /// A place as `uni.ttl:9`.
    pub fn place(&self, place: FileSpan) -> String {
        let line = self
            .snapshot()
            .document_of(place.file)
            .map_or(0, |document| document.line_of(place.span.start));
        format!("{}:{}", self.file(place.file), line + 1)
    }

    /// A file's name, without its folder.
    pub fn file(&self, file: FileId) -> String {
        let name = self
            .snapshot()
            .path_of(file)
            .and_then(|path| path.file_name());
        name.map_or("this file".into(), |name| one_line(&name.to_string_lossy()))
    }

    /// A file's path from this one's folder, which tells it from others of its name.
    pub(crate) fn relative_path(&self, file: FileId) -> String {
        let snapshot = self.snapshot();
        let Some((own, other)) = snapshot.path().zip(snapshot.path_of(file)) else {
            return self.file(file);
        };
        for (steps, folder) in own.ancestors().skip(1).enumerate() {
            if let Ok(rest) = other.strip_prefix(folder) {
                return "../".repeat(steps) + &one_line(&rest.to_string_lossy());
            }
        }
        self.file(file)
    }

    /// The first few, and a count of the rest: `a.ttl, b.ttl or 3 more`.
    pub(crate) fn relative_paths(&self, files: &[FileId], conjunction: &str) -> String {
        const MOST_NAMED: usize = 3;
        let mut paths: Vec<String> = files
            .iter()
            .take(MOST_NAMED)
            .map(|&file| self.relative_path(file))
            .collect();
        if files.len() > MOST_NAMED {
            paths.push(format!("{} more", files.len() - MOST_NAMED));
        }
        match paths.split_last() {
            Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
            _ => paths.concat(),
        }
    }

    pub(crate) fn snapshot(&self) -> &'a Snapshot {
        self.meaning.snapshot()
    }

    pub(crate) fn terms(&self) -> &'a Terms {
        self.snapshot().terms()
    }

    fn literal(&self, literal: Literal<'_>) -> String {
        let lexical = shorten(literal.lexical, LONGEST_LITERAL);
        let digits = lexical.strip_prefix('-').unwrap_or(&lexical);
        let is_digits =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_bare = match literal.datatype {
            xsd::INTEGER => is_digits(digits),
            xsd::DECIMAL => digits
                .split_once('.')
                .is_some_and(|(whole, part)| is_digits(whole) && is_digits(part)),
            xsd::BOOLEAN => lexical == "true" || lexical == "false",
            _ => false,
        };
        if is_bare {
            return lexical;
        }
        let mut out = String::new();
        write_quoted(&lexical, &mut out);
        match (literal.language, literal.direction) {
            (Some(tag), Some(direction)) => format!("{out}@{tag}--{}", direction.name()),
            (Some(tag), None) => format!("{out}@{tag}"),
            _ if literal.datatype == xsd::STRING => out,
            _ => format!("{out}^^{}", self.name(literal.datatype)),
        }
    }

    /// Quoted triples nest, and blank nodes in them can lead back to them, so only names are spelled out.
    fn quoted(&self, triple: Triple) -> String {
        let part = |term: Term| match self.terms().get(term) {
            TermData::Triple(_) => "<<( … )>>".into(),
            TermData::Formula(_) => "{ … }".into(),
            TermData::Blank(_) => self.terms().show(term),
            _ if term == rdf::TYPE && term == triple.predicate => "a".into(),
            _ => self.term(term),
        };
        triple.terms().map(part).join(" ")
    }
}

/// Whether one pair of brackets holds all of `text`.
fn is_one_group(text: &str) -> bool {
    let mut depth = 0;
    let mut depths = text.bytes().map(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth
    });
    depths.position(|depth| depth == 0) == Some(text.len() - 1)
}
