//! The literals that a shape lists.

use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::{Term, write_quoted};
use rdf_lsp_syntax::Spelling;

use super::fit::Expectation;
use super::{Completion, CompletionKind, Place};

const MOST_VALUES: usize = 100;

pub(super) fn literals(place: &Place<'_>, expected: &Expectation<'_>) -> Vec<Completion> {
    let listed = place
        .names
        .sorted(expected.from_shapes.keys().copied().collect());
    let typed = place.typed.to_lowercase();
    let is_begun = |text: &String| {
        text.trim_start_matches('"')
            .to_lowercase()
            .starts_with(&typed)
    };
    let texts = listed
        .into_iter()
        .filter_map(|term| written(place, term))
        .filter(is_begun)
        .take(MOST_VALUES);
    texts
        .map(|text| Completion::new(CompletionKind::Value, text, "listed by a shape"))
        .collect()
}

fn written(place: &Place<'_>, term: Term) -> Option<String> {
    let (document, terms) = (place.names.snapshot().document(), place.names.terms());
    let (syntax, literal) = (
        document.syntax().filter(|syntax| !syntax.is_xml())?,
        terms.as_literal(term)?,
    );
    if literal.language.is_some() || literal.datatype == xsd::STRING || !syntax.has_prefixes() {
        return Some(terms.show(term));
    }
    if place.names.name(term) == literal.lexical {
        return Some(literal.lexical.into());
    }
    let spell = |spelling| {
        syntax.spell(
            terms.as_iri(literal.datatype)?,
            spelling,
            document.environment_at(place.offset),
        )
    };
    let mut text = String::new();
    write_quoted(literal.lexical, &mut text);
    Some(format!(
        "{text}^^{}",
        spell(Spelling::Prefixed).or_else(|| spell(Spelling::Iri))?
    ))
}
