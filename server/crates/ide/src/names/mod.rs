//! Terms, class expressions and triples as the author of a file would write them.

mod graph;
mod namespaces;

use std::sync::OnceLock;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{dcterms, rdf, rdfs, sh, skos, xsd};
use rdf_lsp_model::{
    FileId, FileSpan, Graph, Literal, Term, TermData, Terms, Triple, letters, split_iri,
    write_quoted,
};
use rdf_lsp_vocabulary as vocabulary;

use self::namespaces::Namespaces;
use crate::markdown::{one_line, shorten};

/// All it returns is plain text on one line, with no blank node id. Making one costs nothing.
pub struct Names<'a> {
    snapshot: &'a Snapshot,
    focus: u32,
    graph: OnceLock<Graph>,
    namespaces: OnceLock<Namespaces>,
    label_properties: OnceLock<Vec<Term>>,
}

const LONGEST_LABEL: usize = 80;
const LONGEST_LITERAL: usize = 60;
const MOST_QUOTED_TRIPLES: usize = 3;
const OBO_DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
const DC_DESCRIPTION: &str = "http://purl.org/dc/elements/1.1/description";

impl<'a> Names<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self::at(snapshot, 0)
    }

    /// The term for reading: `:bob`, `"7"^^xsd:byte`, `:hasTopping some :Cheese`. An opaque name gives way to its
    /// label: `'part of'`.
    pub fn term(&self, term: Term) -> String {
        match self.opaque_label(term) {
            Some(label) => format!("'{label}'"),
            None => self.name(term),
        }
    }

    /// The term in backticks, for a message. An opaque name is followed by its label: `` `obo:BFO_0000050` (part of)``.
    pub fn code(&self, term: Term) -> String {
        match self.opaque_label(term) {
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
                let is_structure = || self.graph().object(term, rdf::FIRST).is_some();
                let expression =
                    || rdf_lsp_owl::definition_words(self.graph(), self.terms(), term, &name);
                match blank.label {
                    // A label is the author's own, unless a tool made it up for an expression.
                    label if !label.is_empty() && !is_structure() => {
                        expression().unwrap_or(format!("_:{label}"))
                    }
                    _ => rdf_lsp_owl::words(self.graph(), self.terms(), term, &name),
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
            .get_or_init(|| Namespaces::of(self.snapshot.document()))
            .shorten(self.snapshot, iri)
    }

    /// The label, by the configured properties and languages.
    pub fn label(&self, term: Term) -> Option<String> {
        let text = self.best_text(term, self.label_properties())?.lexical;
        Some(one_line(&shorten(text, LONGEST_LABEL)))
    }

    /// The label, if it says something that the name does not.
    pub(crate) fn telling_label(&self, term: Term) -> Option<String> {
        let local = split_iri(self.terms().as_iri(term)?).1;
        self.label(term)
            .filter(|label| letters(label) != letters(local))
    }

    /// The language of the label, if it is none of the configured ones.
    pub(crate) fn foreign_label_language(&self, term: Term) -> Option<&'a str> {
        let tag = self.best_text(term, self.label_properties())?.language?;
        self.language_rank(tag).is_none().then_some(tag)
    }

    /// The label of an IRI whose name says nothing, such as `obo:RO_0002131`.
    pub fn opaque_label(&self, term: Term) -> Option<String> {
        let local = split_iri(self.terms().as_iri(term)?).1;
        is_opaque(local).then(|| self.telling_label(term))?
    }

    /// The definition or comment, whole and as written.
    pub fn description(&self, term: Term) -> Option<&'a str> {
        let [obo, dc] = [OBO_DEFINITION, DC_DESCRIPTION].map(|iri| self.terms().find_iri(iri));
        let usual = [
            skos::DEFINITION,
            rdfs::COMMENT,
            dcterms::DESCRIPTION,
            sh::DESCRIPTION,
        ];
        let properties: Vec<Term> = obo.into_iter().chain(usual).chain(dc).collect();
        let stated = self
            .best_text(term, &properties)
            .map(|literal| literal.lexical);
        let iri = self.terms().as_iri(term);
        let of_rules = || Some(rdf_lsp_rules::builtin(iri?)?.description);
        stated
            .or_else(|| vocabulary::entry(iri?)?.description())
            .or_else(of_rules)
    }

    /// A place as `uni.ttl:9`.
    pub fn place(&self, place: FileSpan) -> String {
        let line = self
            .snapshot
            .document_of(place.file)
            .map_or(0, |document| document.line_of(place.span.start));
        format!("{}:{}", self.file(place.file), line + 1)
    }

    /// A file's name, without its folder.
    pub fn file(&self, file: FileId) -> String {
        let name = self
            .snapshot
            .path_of(file)
            .and_then(|path| path.file_name());
        name.map_or("this file".into(), |name| one_line(&name.to_string_lossy()))
    }

    /// The asserted triples of the scope, with the edits that the analysis has not seen yet.
    pub fn graph(&self) -> &Graph {
        self.graph
            .get_or_init(|| graph::latest(self.snapshot, self.focus))
    }

    /// Before the first analysis, only the part of a large file around `focus` is known.
    pub(crate) fn at(snapshot: &'a Snapshot, focus: u32) -> Self {
        let (graph, namespaces, label_properties) = Default::default();
        Self {
            snapshot,
            focus,
            graph,
            namespaces,
            label_properties,
        }
    }

    /// Names that know only `graph`.
    pub(crate) fn with_graph(snapshot: &'a Snapshot, graph: Graph) -> Self {
        Self {
            graph: graph.into(),
            ..Self::new(snapshot)
        }
    }

    pub(crate) fn snapshot(&self) -> &'a Snapshot {
        self.snapshot
    }

    pub(crate) fn terms(&self) -> &'a Terms {
        self.snapshot.terms()
    }

    pub(crate) fn label_properties(&self) -> &[Term] {
        self.label_properties.get_or_init(|| {
            self.snapshot
                .config()
                .label_properties
                .iter()
                .filter_map(|iri| self.terms().find_iri(iri))
                .collect()
        })
    }

    /// A wanted language comes before an earlier property, and no language before an unwanted one.
    fn best_text(&self, term: Term, properties: &[Term]) -> Option<Literal<'a>> {
        const MOST_VALUES: usize = 500;
        let wanted = &self.snapshot.config().label_languages;
        let mut best = None;
        for (order, &property) in properties.iter().enumerate() {
            for value in self.graph().objects(term, property).take(MOST_VALUES) {
                let Some(literal) = self.terms().as_literal(value) else {
                    continue;
                };
                let language = literal
                    .language
                    .map(|tag| self.language_rank(tag).unwrap_or(wanted.len()));
                let group = language.unwrap_or(wanted.len().saturating_sub(1));
                let key = (
                    group,
                    order,
                    language.is_none(),
                    literal.language,
                    literal.lexical,
                );
                if !literal.lexical.trim_start().is_empty()
                    && best.is_none_or(|(best, _)| key < best)
                {
                    best = Some((key, literal));
                }
            }
        }
        best.map(|(_, literal)| literal)
    }

    fn language_rank(&self, tag: &str) -> Option<usize> {
        self.snapshot
            .config()
            .label_languages
            .iter()
            .position(|range| rdf_lsp_model::xsd::language_matches(tag, range))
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

/// Whether a local name is a code, such as `RO_0002131`, `Q42` or a UUID, rather than words.
fn is_opaque(local: &str) -> bool {
    let digits = local.bytes().filter(u8::is_ascii_digit).count();
    digits >= 5 || digits > 0 && digits * 2 >= local.len()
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
