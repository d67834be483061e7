use rdf_lsp_model::Span;

use super::{Completion, CompletionKind, Place};

const NEARBY_BYTES: u32 = 32 << 10;
const LANGUAGES: &str = "en English, de German, fr French, es Spanish, it Italian, pt Portuguese, nl Dutch, \
    zh Chinese, ja Japanese, ru Russian, ar Arabic, en-GB British English, en-US American English, \
    pt-BR Brazilian Portuguese, zh-Hans Simplified Chinese, zh-Hant Traditional Chinese, af Afrikaans, bg Bulgarian, \
    bn Bengali, ca Catalan, cs Czech, cy Welsh, da Danish, el Greek, eo Esperanto, et Estonian, eu Basque, fa Persian, \
    fi Finnish, ga Irish, gl Galician, he Hebrew, hi Hindi, hr Croatian, hu Hungarian, id Indonesian, is Icelandic, \
    ko Korean, la Latin, lt Lithuanian, lv Latvian, ms Malay, mt Maltese, nb Norwegian Bokmål, nn Norwegian Nynorsk, \
    no Norwegian, pl Polish, ro Romanian, sk Slovak, sl Slovenian, sq Albanian, sr Serbian, sv Swedish, sw Swahili, \
    ta Tamil, th Thai, tr Turkish, uk Ukrainian, ur Urdu, vi Vietnamese, mul several languages, und undetermined";

/// The tags in use nearby, then the configured ones, then common ones.
pub(super) fn tags(place: &Place<'_>) -> Vec<Completion> {
    let snapshot = place.names.snapshot();
    let nearby = Span::new(
        place.offset.saturating_sub(NEARBY_BYTES),
        place.offset.saturating_add(NEARBY_BYTES),
    );
    let mentions = snapshot
        .document()
        .mentions_in(nearby)
        .filter(|mention| !mention.span.touches(place.offset));
    let mut used: Vec<&str> = mentions
        .filter_map(|it| snapshot.terms().as_literal(it.term)?.language)
        .collect();
    used.sort_unstable();
    let mut runs: Vec<&[&str]> = used.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));

    let common = LANGUAGES
        .split(", ")
        .filter_map(|entry| entry.split_once(' '));
    let own = runs
        .iter()
        .map(|run| run[0])
        .chain(snapshot.config().label_languages.iter().map(String::as_str));
    let own = own.map(|tag| {
        common
            .clone()
            .find(|pair| pair.0.eq_ignore_ascii_case(tag))
            .unwrap_or((tag, ""))
    });
    let typed = place.typed.to_lowercase();
    let mut items: Vec<Completion> = Vec::new();
    for (tag, name) in own.chain(common.clone()) {
        let is_begun = tag.to_lowercase().starts_with(&typed)
            || typed.len() > 2 && name.to_lowercase().starts_with(&typed);
        if is_begun && items.iter().all(|item| item.text != tag) {
            items.push(Completion::new(CompletionKind::Value, tag, name));
        }
    }
    items
}
