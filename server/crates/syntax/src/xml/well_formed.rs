//! What XML demands of comments and processing instructions, which say nothing to a dialect.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use super::error;
use super::lexer::Kind;
use super::names::{is_character, is_local_name, is_space};

/// The first mistake in a comment or an instruction whose marks are right. `name` is the instruction's target, and
/// `may_declare` says that someone else judges `<?xml`.
pub(super) fn mistake_in(
    text: &str,
    kind: Kind,
    span: Span,
    name: Span,
    may_declare: bool,
) -> Option<Finding> {
    if kind == Kind::Instruction {
        let target = &text[name.range()];
        let rest = &text[name.end as usize..span.end as usize];
        if target.eq_ignore_ascii_case("xml") {
            if may_declare {
                return None;
            }
            let fix = Fix::suggested("Remove the declaration", [TextEdit::delete(span)]);
            return Some(
                error(
                    name,
                    "the XML declaration must be the very first thing in the file",
                )
                .with_fix(fix),
            );
        } else if !is_local_name(target) {
            return Some(error(
                name,
                format!("`{target}` cannot be the name of an instruction"),
            ));
        } else if rest != "?>" && !rest.bytes().next().is_some_and(is_space) {
            return Some(error(name, "missing space after the instruction's name"));
        }
    } else if kind != Kind::Comment {
        return None;
    }
    forbidden_character(text, span)
}

/// The error for the first character in `span` that is no [2] Char.
pub(super) fn forbidden_character(text: &str, span: Span) -> Option<Finding> {
    let (index, letter) = text[span.range()]
        .char_indices()
        .find(|&(_, letter)| !is_character(letter))?;
    let place = Span::from(index..index + letter.len_utf8()).shifted(span.start);
    let problem = error(
        place,
        format!("XML cannot hold the character U+{:04X}", u32::from(letter)),
    );
    Some(problem.with_fix(Fix::suggested("Remove it", [TextEdit::delete(place)])))
}
