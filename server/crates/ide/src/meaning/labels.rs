//! What a term is called and how it is described, in the languages that the user wants.

use rdf_lsp_model::vocab::{dcterms, rdfs, sh, skos};
use rdf_lsp_model::{Literal, Term, letters, split_iri};
use rdf_lsp_vocabulary as vocabulary;

use super::Meaning;
use crate::cuts::AtMost;
use crate::markdown::{one_line, shorten};

const LONGEST_LABEL: usize = 80;
const OBO_DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
const DC_DESCRIPTION: &str = "http://purl.org/dc/elements/1.1/description";

impl<'a> Meaning<'a> {
    /// The label, by the configured properties and languages.
    pub fn label(&self, term: Term) -> Option<String> {
        let stated = self.best_text(term, self.label_properties());
        let text = stated
            .map(|it| it.lexical)
            .or_else(|| self.built_in(term)?.label())?;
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
        /// More than a term has in all languages together.
        const MOST_VALUES: usize = 500;
        let wanted = &self.snapshot.config().label_languages;
        let mut best = None;
        for (order, &property) in properties.iter().enumerate() {
            for value in self
                .graph()
                .objects(term, property)
                .at_most(MOST_VALUES, "labels of a term")
            {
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
}

/// Whether a local name is a code, such as `RO_0002131`, `Q42` or a UUID, rather than words.
fn is_opaque(local: &str) -> bool {
    let digits = local.bytes().filter(u8::is_ascii_digit).count();
    digits >= 5 || digits > 0 && digits * 2 >= local.len()
}
