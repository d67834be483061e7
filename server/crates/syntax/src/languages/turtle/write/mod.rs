//! Writes a dataset in any syntax of the family.

mod labels;
mod nested;
mod refusal;

use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::{Literal, Terms, write_quoted};

use self::labels::Labels;
use super::lexeme::Kind;
use super::lexer::Lexer;
use crate::{Dataset, Syntax, WriteError};

pub(super) fn write(dataset: &Dataset<'_>, syntax: Syntax) -> Result<String, WriteError> {
    refusal::check(dataset, syntax)?;
    if syntax.has_prefixes() {
        nested::write(dataset, syntax)
    } else {
        Ok(lines(dataset))
    }
}

/// The literal as a person writes it in Turtle. `name` spells its datatype.
pub(super) fn literal(
    literal: Literal<'_>,
    terms: &Terms,
    name: &dyn Fn(&str) -> String,
) -> String {
    if is_bare(literal) {
        return literal.lexical.into();
    }
    let mut out = String::new();
    if literal.lexical.contains('\n') {
        write_long(literal.lexical, &mut out);
    } else {
        write_quoted(literal.lexical, &mut out);
    }
    if let Some(language) = literal.language {
        out.extend(["@", language]);
        out.extend(
            literal
                .direction
                .into_iter()
                .flat_map(|direction| ["--", direction.name()]),
        );
    } else if let Some(datatype) = terms
        .as_iri(literal.datatype)
        .filter(|_| literal.datatype != xsd::STRING)
    {
        out.extend(["^^", &name(datatype)]);
    }
    out
}

fn lines(dataset: &Dataset<'_>) -> String {
    let terms = dataset.terms;
    let mut labels = Labels::new(dataset.terms);
    let mut out = String::new();
    let mut label = |blank, out: &mut String| labels.write(blank, out);
    for quad in dataset.quads {
        terms.write_triple(quad.triple, &mut out, &mut label);
        if let Some(graph) = quad.graph {
            out.push(' ');
            terms.write(graph, &mut out, &mut label);
        }
        out.push_str(" .\n");
    }
    out
}

/// Whether its lexical form alone reads as this very literal.
pub(super) fn is_bare(literal: Literal<'_>) -> bool {
    let text = literal.lexical;
    if literal.datatype == xsd::BOOLEAN {
        return matches!(text, "true" | "false");
    }
    let is_number = || {
        let lexeme = Lexer::new(text).next();
        lexeme.kind == Kind::Number && lexeme.span.len() as usize == text.len() && text.is_ascii()
    };
    literal.datatype == super::lower::number_datatype(text) && is_number()
}

fn write_long(text: &str, out: &mut String) {
    let mut lines = String::new();
    for (index, line) in text.split('\n').enumerate() {
        lines.extend((index > 0).then_some('\n'));
        // A quote needs its backslash only before another, or before the closing ones.
        for (index, part) in line.split('"').enumerate() {
            lines.extend((index > 0).then_some(if part.is_empty() { "\\\"" } else { "\"" }));
            let mut quoted = String::new();
            write_quoted(part, &mut quoted);
            lines.push_str(&quoted[1..quoted.len() - 1]);
        }
    }
    out.extend(["\"\"\"", &lines, "\"\"\""]);
}
