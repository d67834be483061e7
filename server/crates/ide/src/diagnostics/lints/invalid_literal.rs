use rdf_lsp_model::vocab::xsd as datatypes;
use rdf_lsp_model::{Code, Finding, Fix, Literal, Severity, Span, TextEdit, Triple, xsd};
use rdf_lsp_syntax::Mention;
use rustc_hash::FxHashSet;

use super::{Context, Entry, Lint, Memory, Reads};
use crate::diagnostics::edits;

pub(crate) const CODE: Code = Code::new("invalid-literal", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A literal's text is not one that its datatype allows. It has no value, so comparisons and filters \
               skip it, and many stores refuse it. The fixes mend the text or change the datatype.",
        example: Some((
            r#":exam :on "2023-02-29"^^xsd:date ."#,
            r#":exam :on "2023-02-28"^^xsd:date ."#,
        )),
        supersedes: &[
            Code::Inconsistency,
            Code::MalformedOwl,
            Code::MalformedShape,
        ],
        ..Entry::new(CODE)
    }],
    reads: Reads::Text,
    run,
};

#[derive(Default)]
struct Suspects {
    /// The triples whose object is an ill-typed literal.
    ill_typed: FxHashSet<Triple>,
}

fn run(context: &Context<'_>, memory: &mut Memory) -> Vec<Finding> {
    let memory = memory.of_lint::<Suspects>();
    let terms = context.terms;
    memory
        .ill_typed
        .retain(|&triple| context.graph.contains(triple));
    memory.ill_typed.extend(
        context
            .new_triples()
            .filter(|triple| xsd::fault(terms, triple.object).is_some()),
    );
    let report = |mention: Mention| {
        let literal = terms.as_literal(mention.term)?;
        let reason = xsd::fault(terms, mention.term)?;
        let text = context.names.code(terms.string(literal.lexical));
        let datatype = context.names.code(literal.datatype);
        let mut finding = Finding::new(
            CODE,
            mention.span,
            format!("{text} is not a valid {datatype}: {reason}"),
        );
        finding.fixes.extend(respell(context, mention, literal));
        finding
            .fixes
            .extend(other_datatype(context, mention, literal));
        Some(finding)
    };
    context
        .statements_of(&memory.ill_typed)
        .into_iter()
        .filter_map(|statement| report(statement.object))
        .collect()
}

fn respell(context: &Context<'_>, mention: Mention, literal: Literal<'_>) -> Option<Fix> {
    let text = literal.lexical.trim();
    let guesses = [
        text.to_owned(),
        text.to_ascii_lowercase(),
        text.replacen(' ', "T", 1),
        text.replace('/', "-"),
        format!("{text}:00"),
        format!("{text}T00:00:00"),
        text.replacen(',', ".", 1),
        text.strip_suffix(".0").unwrap_or(text).to_owned(),
    ];
    let (index, mended) = guesses
        .iter()
        .enumerate()
        .find(|(_, guess)| xsd::parse(guess, literal.datatype).is_ok())?;
    let written = context.document.slice(mention.span);
    let quotes = written.len() - written.trim_start_matches(['"', '\'']).len();
    let start = mention.span.start
        + written[quotes..]
            .starts_with(literal.lexical)
            .then_some(quotes)? as u32;
    let edit = TextEdit::replace(
        Span::new(start, start + literal.lexical.len() as u32),
        mended.clone(),
    );
    let only_trims = index == 0;
    Some(Fix {
        safe: only_trims,
        ..Fix::suggested(format!("Change to \"{mended}\""), [edit])
    })
}

fn other_datatype(context: &Context<'_>, mention: Mention, literal: Literal<'_>) -> Option<Fix> {
    use datatypes::*;
    let moments = [DATE, DATE_TIME, DATE_TIME_STAMP, G_YEAR_MONTH, G_YEAR, TIME];
    let is_number = xsd::is_subtype(literal.datatype, DECIMAL);
    let kin: &[_] = if is_number {
        &[INTEGER, DECIMAL, DOUBLE]
    } else {
        &moments
    };
    let fitting = kin
        .iter()
        .find(|&&datatype| xsd::parse(literal.lexical, datatype).is_ok())?;
    edits::retype(context, mention, *fitting)
        .filter(|_| is_number || moments.contains(&literal.datatype))
}
