//! The document type and its internal subset. Nothing outside the file is ever read.

use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

use super::declarations::{check_entity_value, check_external_entity, check_head, check_markup};
use super::lexer::{Kind, Lexer, Piece};
use super::names::{is_local_name, is_name_byte, is_space, starts_name};
use super::well_formed::mistake_in;
use super::{error, insertion};

#[derive(Default)]
pub(super) struct Doctype {
    pub entries: Vec<Entry>,
    /// Whether it names a DTD in another file.
    pub has_external_part: bool,
}

pub(super) enum Entry {
    Entity(Entity),
    /// `%name;`, with the span of the name.
    Reference(Span),
    /// A comment, an instruction, or a declaration that says nothing to us.
    Other(Kind, Span),
}

pub(super) struct Entity {
    pub keyword: Span,
    pub span: Span,
    pub name: Span,
    /// Without quotes. `None` for an external entity.
    pub value: Option<Span>,
    pub is_parameter: bool,
}

/// Reads what follows `keyword`, which is `<!DOCTYPE`.
pub(super) fn read(lexer: &mut Lexer<'_>, keyword: Piece) -> Doctype {
    let mut doctype = Doctype::default();
    let known = lexer.problems.len();
    require_capitals(lexer, keyword.span, "<!DOCTYPE");
    let head_start = lexer.at;
    let mut at = end_of_words(lexer, head_start);
    let head = &lexer.text[head_start..at];
    doctype.has_external_part = head.contains(['"', '\'']);
    let head_end = (head_start + head.trim_end().len()) as u32;
    let has_subset = lexer.byte(at) == b'[' || lexer.text[at..].starts_with("<!ENTITY");
    let root = head
        .strip_prefix(char::is_whitespace)
        .and_then(|rest| rest.split_whitespace().next());
    if root.is_none_or(|root| !root.bytes().all(is_name_byte)) {
        lexer.problems.push(error(
            keyword.span,
            "`<!DOCTYPE` must be followed by the name of the root element",
        ));
    } else if lexer.problems.len() == known && (has_subset || lexer.byte(at) == b'>') {
        lexer
            .problems
            .extend(check_head(lexer.text, head_start..at).err());
    }
    let mut end = head_end as usize;
    if has_subset {
        if lexer.byte(at) == b'[' {
            at += 1;
        } else {
            let problem = error(keyword.span, "missing `[` before the entity declarations");
            lexer
                .problems
                .push(problem.with_fix(insertion(head_end, " [")));
        }
        lexer.at = at;
        doctype.entries = subset(lexer);
        end = lexer.at;
        at = lexer.skip(end, is_space);
        if lexer.byte(at) != b']' {
            let has_bracket = lexer.byte(at) == b'>';
            let fix = if has_bracket {
                insertion(at as u32, "]")
            } else {
                insertion(end as u32, "]>")
            };
            lexer
                .problems
                .push(error(keyword.span, "`<!DOCTYPE` is not closed with `]>`").with_fix(fix));
            lexer.at = if has_bracket { at + 1 } else { end };
            return doctype;
        }
        end = at + 1;
        at = lexer.skip(end, is_space);
    }
    lexer.at = close(lexer, end, at, "`<!DOCTYPE`");
    doctype
}

/// [28b] intSubset. The lexer stops after the last entry.
pub(super) fn subset(lexer: &mut Lexer<'_>) -> Vec<Entry> {
    let mut entries = Vec::new();
    loop {
        let start = lexer.skip(lexer.at, is_space);
        let rest = &lexer.text[start..];
        let is_end = |rest: &str| {
            rest.starts_with('<') && rest.as_bytes().get(1).copied().is_some_and(starts_name)
        };
        let is_entity = rest
            .trim_start_matches(['<', '!'])
            .get(..6)
            .is_some_and(|it| it.eq_ignore_ascii_case("ENTITY"));
        if !is_entity && (rest.is_empty() || rest.starts_with([']', '>']) || is_end(rest)) {
            return entries;
        }
        lexer.at = start;
        entries.push(if is_entity {
            entity(lexer)
        } else if rest.starts_with("<!--") || rest.starts_with("<?") {
            let Some(piece) = lexer.next() else {
                return entries;
            };
            if !piece.is_damaged {
                lexer.problems.extend(mistake_in(
                    lexer.text, piece.kind, piece.span, piece.name, false,
                ));
            }
            Entry::Other(piece.kind, piece.span)
        } else if rest.starts_with('%') && is_reference(lexer) {
            Entry::Reference((start + 1..lexer.at - 1).into())
        } else {
            other_declaration(lexer)
        });
    }
}

fn is_reference(lexer: &mut Lexer<'_>) -> bool {
    let end = lexer.skip(lexer.at + 1, is_name_byte);
    let is_reference = lexer.byte(end) == b';' && is_local_name(&lexer.text[lexer.at + 1..end]);
    lexer.at = if is_reference { end + 1 } else { lexer.at };
    is_reference
}

fn other_declaration(lexer: &mut Lexer<'_>) -> Entry {
    let start = lexer.at;
    let is = |word| lexer.text[start..].starts_with(word);
    let is_list = is("<!ATTLIST");
    let is_known = is("<!ATTLIST") || is("<!ELEMENT") || is("<!NOTATION");
    let stop = match is_known {
        true => end_of_words(lexer, start + 1),
        false => lexer.skip(start + 1, |byte| !matches!(byte, b'<' | b'>' | b']')),
    };
    let end = start
        + lexer.text[start..stop]
            .trim_end_matches([' ', '\t', '\r', '\n'])
            .len();
    let known = lexer.problems.len();
    if is_known {
        lexer.at = close(lexer, end, stop, "this declaration");
        if lexer.problems.len() == known {
            lexer
                .problems
                .extend(check_markup(lexer.text, start..end).err());
        }
    } else {
        lexer.at = if lexer.byte(stop) == b'>' {
            stop + 1
        } else {
            end
        };
        lexer.problems.push(error(
            start..lexer.at,
            "expected a declaration such as `<!ENTITY name \"text\">`",
        ));
    }
    if is_list && lexer.problems.len() == known && lexer.text[start..end].contains(['"', '\'']) {
        let message = "default values of attributes are not applied; write them on the elements";
        lexer.problems.push(Finding::new(
            Code::SuspiciousSyntax,
            (start..lexer.at).into(),
            message,
        ));
    }
    Entry::Other(Kind::Junk, (start..lexer.at).into())
}

/// [70] EntityDecl
fn entity(lexer: &mut Lexer<'_>) -> Entry {
    let start = lexer.at;
    let known = lexer.problems.len();
    let keyword =
        Span::from(start..lexer.skip(start, |byte| matches!(byte, b'<' | b'!')) + "ENTITY".len());
    require_capitals(lexer, keyword, "<!ENTITY");
    let mut at = lexer.skip(keyword.end as usize, is_space);
    let is_parameter = lexer.byte(at) == b'%';
    if is_parameter {
        if at == keyword.end as usize || !is_space(lexer.byte(at + 1)) {
            lexer.problems.push(error(
                at..at + 1,
                "the `%` of a parameter entity stands between spaces",
            ));
        }
        at = lexer.skip(at + 1, is_space);
    }
    let name = Span::from(at..lexer.skip(at, is_name_byte));
    let opening = lexer.skip(name.end as usize, is_space);
    let is_external = ["SYSTEM", "PUBLIC"]
        .iter()
        .any(|word| lexer.text[opening..].starts_with(word));
    if !starts_name(lexer.byte(at)) {
        lexer.problems.push(error(
            keyword,
            "`<!ENTITY` must be followed by the entity's name",
        ));
    } else if !is_local_name(&lexer.text[name.range()]) {
        lexer.problems.push(error(
            name,
            format!(
                "`{}` cannot be the name of an entity",
                &lexer.text[name.range()]
            ),
        ));
    } else if let Some(gap) = [(keyword.end, name.start), (name.end, opening as u32)]
        .iter()
        .find(|it| it.0 == it.1)
    {
        let fix = Fix::safe("Add a space", [TextEdit::insert(gap.0, " ")]);
        if is_external || matches!(lexer.byte(opening), b'"' | b'\'') {
            lexer
                .problems
                .push(error(name, "missing space beside the entity's name").with_fix(fix));
        }
    }
    let (value, end) = if is_external {
        let stop = end_of_words(lexer, opening);
        (None, opening + lexer.text[opening..stop].trim_end().len())
    } else {
        let (value, end) = entity_value(lexer, opening);
        (Some(value), end)
    };
    let stop = lexer.skip(end, is_space);
    lexer.at = close(lexer, end, stop, "this declaration");
    let checked = match value {
        Some(value) => check_entity_value(lexer.text, value.range()),
        None => check_external_entity(lexer.text, opening..stop, is_parameter),
    };
    lexer.problems.extend(checked.err());
    lexer.problems.truncate(known + 1);
    Entry::Entity(Entity {
        keyword,
        span: (start..lexer.at).into(),
        name,
        value,
        is_parameter,
    })
}

/// [9] EntityValue, and where it ends.
fn entity_value(lexer: &mut Lexer<'_>, opening: usize) -> (Span, usize) {
    let quote = lexer.byte(opening);
    let is_quoted = matches!(quote, b'"' | b'\'');
    if is_quoted {
        let closing = lexer.skip(opening + 1, |byte| byte != quote);
        let is_closed = lexer.byte(closing) == quote;
        let after = if is_closed {
            lexer.skip(closing + 1, is_space)
        } else {
            closing
        };
        if is_closed && (lexer.byte(after) == b'>' || !lexer.text[opening..closing].contains('>')) {
            return ((opening + 1..closing).into(), closing + 1);
        }
    }
    let stop = lexer.skip(opening, |byte| !matches!(byte, b'<' | b'>' | b'\n' | b'\r'));
    let written = lexer.text[opening..stop].trim_end();
    let is_mark = |letter| matches!(letter, '"' | '\'' | '“' | '”' | '=' | ' ');
    let start = opening + written.len() - written.trim_start_matches(is_mark).len();
    let value = Span::from(start..start + written.trim_matches(is_mark).len());
    let span = Span::from(opening..opening + written.len());
    let message = match is_quoted {
        true => format!("this value is not closed with `{}`", char::from(quote)),
        false => "an entity's text follows its name, in straight quotes".into(),
    };
    let edit = TextEdit::replace(span, format!(" \"{}\"", &lexer.text[value.range()]));
    let edit = if is_space(lexer.byte(opening - 1)) {
        TextEdit::replace(span, &edit.text[1..])
    } else {
        edit
    };
    lexer
        .problems
        .push(error(span, message).with_fix(Fix::safe("Put the value in `\"`", [edit])));
    (value, span.end as usize)
}

/// Passes over names and quoted strings.
fn end_of_words(lexer: &mut Lexer<'_>, mut at: usize) -> usize {
    loop {
        at = lexer.skip(at, |byte| {
            !matches!(byte, b'"' | b'\'' | b'<' | b'>' | b'[' | b']')
        });
        let quote = lexer.byte(at);
        if !matches!(quote, b'"' | b'\'') {
            return at;
        }
        let stop = lexer.skip(at + 1, |byte| byte != quote && byte != b'<');
        // A `<` starts the next declaration, unless the string plainly closes on its line.
        let closing = lexer.skip(stop, |byte| byte != quote && !matches!(byte, b'\n' | b'\r'));
        let is_word_end =
            is_space(lexer.byte(closing + 1)) || matches!(lexer.byte(closing + 1), b'>' | b'[');
        if lexer.byte(closing) != quote || (closing > stop && !is_word_end) {
            return stop;
        }
        at = closing + 1;
    }
}

/// Expects `>` at `stop`, after a declaration whose text ends at `end`. Returns where to go on.
fn close(lexer: &mut Lexer<'_>, end: usize, stop: usize, what: &str) -> usize {
    if lexer.byte(stop) == b'>' {
        return stop + 1;
    }
    let next = lexer.skip(stop, |byte| {
        !matches!(byte, b'<' | b'>' | b']' | b'\n' | b'\r')
    });
    if lexer.byte(next) == b'>' {
        let fix = Fix::suggested("Remove this", [TextEdit::delete((stop..next).into())]);
        lexer
            .problems
            .push(error(stop..next, format!("{what} ends with `>` here")).with_fix(fix));
        return next + 1;
    }
    let last = Span::from(lexer.text.floor_char_boundary(end - 1)..end);
    lexer.problems.push(
        error(last, format!("missing `>` at the end of {what}"))
            .with_fix(insertion(end as u32, ">")),
    );
    end
}

fn require_capitals(lexer: &mut Lexer<'_>, written: Span, keyword: &str) {
    if &lexer.text[written.range()] != keyword {
        let fix = Fix::safe(
            format!("Write `{keyword}`"),
            [TextEdit::replace(written, keyword)],
        );
        lexer
            .problems
            .push(error(written, format!("this is written `{keyword}`")).with_fix(fix));
    }
}
