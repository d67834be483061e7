//! Start tags and their attributes, however they are mistyped.

use memchr::memchr2;
use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use super::lexer::{Attribute, Kind, Lexer, Piece};
use super::names::{is_name_byte, is_space, starts_name};
use super::{ContentModel, error, insertion};

pub(super) const UNFINISHED_TAG: &str = "missing `>` at the end of this tag";
const QUOTES: [char; 7] = ['"', '\'', '“', '”', '‘', '’', '„'];

/// A start tag as written: no prefix or entity is looked up.
#[derive(Clone, Copy)]
pub(crate) struct Tag<'a> {
    pub text: &'a str,
    pub name: &'a str,
    pub attributes: &'a [Attribute],
}

impl<'a> Tag<'a> {
    /// An element of which nothing is known.
    pub const NONE: Tag<'static> = Tag {
        text: "",
        name: "",
        attributes: &[],
    };

    pub fn local_name(self) -> &'a str {
        local_name(self.name)
    }

    /// Each attribute's name and value.
    pub fn pairs(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes
            .iter()
            .map(move |it| (&self.text[it.name.range()], &self.text[it.value.range()]))
    }

    pub fn attribute(self, name: &str) -> Option<Attribute> {
        self.attributes
            .iter()
            .copied()
            .find(|attribute| &self.text[attribute.name.range()] == name)
    }
}

pub(crate) fn local_name(name: &str) -> &str {
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(name, |colon| &name[colon + 1..])
}

impl Lexer<'_> {
    /// The start tag that was just read.
    pub fn tag(&self, piece: Piece) -> Tag<'_> {
        Tag {
            text: self.text,
            name: &self.text[piece.name.range()],
            attributes: &self.attributes,
        }
    }

    /// `piece`, or the tag that it was meant to be where text cannot stand.
    pub(super) fn as_meant(&mut self, piece: Piece, holds: ContentModel, has_child: bool) -> Piece {
        let is_before_tag = || self.byte(self.at) == b'<' && starts_name(self.byte(self.at + 1));
        let is_misplaced = piece.kind == Kind::Text
            && match holds {
                ContentModel::Nodes | ContentModel::Properties => true,
                ContentModel::Value => {
                    has_child || (is_space(self.byte(piece.span.start as usize)) && is_before_tag())
                }
                ContentModel::Nothing | ContentModel::Anything => false,
            };
        let meant = is_misplaced.then(|| {
            self.end_tag_without_bracket(piece)
                .or_else(|| self.tag_without_bracket(piece))
        });
        meant.flatten().unwrap_or(piece)
    }

    fn end_tag_without_bracket(&mut self, text: Piece) -> Option<Piece> {
        let start = self.skip(text.span.start as usize, is_space);
        if self.byte(start) != b'/' || !starts_name(self.byte(start + 1)) {
            return None;
        }
        let end = self.skip(start + 1, is_name_byte);
        if self.byte(end) != b'>' {
            return None;
        }
        let problem = error(start..end + 1, "an end tag starts with `</`")
            .with_fix(insertion(start as u32, "<"));
        self.at = start;
        Some(self.piece(Kind::End, end + 1, (start + 1..end).into(), Some(problem)))
    }

    /// Reads `text` again as a start tag that lacks its `<`, if it looks like one.
    pub fn tag_without_bracket(&mut self, text: Piece) -> Option<Piece> {
        let start = self.skip(text.span.start as usize, is_space);
        let name_start = if text.is_damaged {
            self.skip(text.span.end as usize, is_space)
        } else {
            start
        };
        if &self.text[start..name_start] == "<" {
            return None;
        }
        let rest = self.nearby(name_start);
        let tag = &rest[..=rest.find(['<', '>'])?];
        let after_name =
            tag.trim_start_matches(|letter: char| letter.is_ascii() && is_name_byte(letter as u8));
        let looks_like_tag = after_name.contains("=\"")
            || after_name.contains("='")
            || matches!(after_name, ">" | "/>");
        if !starts_name(self.byte(name_start)) || !looks_like_tag || !tag.ends_with('>') {
            return None;
        }
        let known = self.problems.len() - usize::from(text.is_damaged);
        self.at = start;
        self.is_after_text = false;
        let piece = self.start_tag(name_start);
        let fix = Fix::safe(
            "Open the tag with `<`",
            [TextEdit::replace((start..name_start).into(), "<")],
        );
        self.problems.truncate(known);
        self.problems.push(
            error(
                piece.name,
                "a tag starts with `<`, directly before its name",
            )
            .with_fix(fix),
        );
        Some(Piece {
            is_damaged: true,
            ..piece
        })
    }

    /// `[40] STag ::= '<' Name (S Attribute)* S? '>'`, or `[44] EmptyElemTag`, which ends in `'/>'`
    pub(super) fn start_tag(&mut self, name_start: usize) -> Piece {
        self.attributes.clear();
        let mut name = Span::from(name_start..self.skip(name_start, is_name_byte));
        let mut done = name.end as usize;
        let mut problem = None;
        let (kind, end) = loop {
            let at = self.skip(done, is_space);
            match (self.byte(at), self.byte(at + 1)) {
                (b'>', _) => break (Kind::Start, at + 1),
                (b'/', b'>') => break (Kind::Empty, at + 2),
                _ => {}
            }
            if let Some(attribute) = self.attribute(at, &mut problem) {
                if at == done {
                    let missing = error(attribute.name, "missing space before this attribute");
                    problem.get_or_insert(
                        missing
                            .with_fix(Fix::safe("Add a space", [TextEdit::insert(at as u32, " ")])),
                    );
                }
                self.attributes.push(attribute);
                done = attribute.span.end as usize;
                continue;
            }
            if self.is_after_text && self.attributes.is_empty() {
                return self.bare_less_than();
            }
            let rest = self.nearby(at);
            if rest
                .find(['<', '>'])
                .is_some_and(|index| rest.as_bytes()[index] == b'>')
            {
                done = self.stray_word(at, &mut problem);
                continue;
            }
            // In `<rdfs:labelText</rdfs:label>`, the end tag shows where the name ends.
            let closing = rest
                .find('<')
                .and_then(|index| rest[index..].strip_prefix("</")?.split_once('>'));
            let written = &self.text[name.range()];
            if let Some((closing, _)) =
                closing.filter(|it| !it.0.is_empty() && written.starts_with(it.0))
                && self.attributes.is_empty()
            {
                name.end = name.start + closing.len() as u32;
                done = name.end as usize;
            }
            let is_empty =
                self.byte(at) == b'/' && closing.is_none_or(|_| is_space(self.byte(at + 1)));
            let end = if is_empty { at + 1 } else { done };
            let last = self
                .attributes
                .last()
                .map_or(name, |attribute| attribute.span);
            problem.get_or_insert(error(last, UNFINISHED_TAG).with_fix(insertion(end as u32, ">")));
            break (if is_empty { Kind::Empty } else { Kind::Start }, end);
        };
        self.piece(kind, end, name, problem)
    }

    /// Passes over something in a tag that is no attribute.
    fn stray_word(&mut self, at: usize, problem: &mut Option<Finding>) -> usize {
        let end = self.skip(at + 1, |byte| {
            !is_space(byte) && !matches!(byte, b'>' | b'/')
        });
        let word = &self.text[at..end];
        problem.get_or_insert_with(|| {
            let message = match word {
                "/" => "no space may stand between `/` and `>`".into(),
                _ if word.bytes().all(is_name_byte) => {
                    format!("`{word}` needs a value, as in `{word}=\"…\"`")
                }
                _ => format!(
                    "`{word}` does not belong in a tag; an attribute is written `name=\"value\"`"
                ),
            };
            let space = Span::from(
                end..end
                    + self.text[end..]
                        .bytes()
                        .take_while(|&byte| is_space(byte))
                        .count(),
            );
            let fix = match (word, self.byte(space.end as usize)) {
                ("/", b'>') => Fix::safe("Remove the space", [TextEdit::delete(space)]),
                _ => Fix::suggested(
                    format!("Remove `{word}`"),
                    [TextEdit::delete((at..end).into())],
                ),
            };
            error(at..end, message).with_fix(fix)
        });
        end
    }

    /// `[41] Attribute ::= Name Eq AttValue`
    fn attribute(&mut self, start: usize, problem: &mut Option<Finding>) -> Option<Attribute> {
        if !starts_name(self.byte(start)) {
            return None;
        }
        let name = Span::from(start..self.skip(start, is_name_byte));
        let sign = self.skip(name.end as usize, is_space);
        let opening = if self.byte(sign) == b'=' {
            self.skip(sign + 1, is_space)
        } else {
            let rest = self.nearby(sign).strip_prefix('"')?;
            let closing = rest
                .find(['"', '<', '>'])
                .filter(|&index| rest.as_bytes()[index] == b'"')?;
            if !self.may_follow_value(sign + closing + 2) {
                return None;
            }
            let missing = error(
                name,
                "missing `=` between the attribute's name and its value",
            );
            problem.get_or_insert(missing.with_fix(insertion(name.end, "=")));
            sign
        };
        let (value, end) = match self.byte(opening) {
            quote @ (b'"' | b'\'') => self.quoted_value(name, opening, quote, problem),
            _ => self.unquoted_value(sign + 1, opening, problem),
        };
        Some(Attribute {
            span: (start..end).into(),
            name,
            value,
        })
    }

    fn may_follow_value(&self, at: usize) -> bool {
        is_space(self.byte(at))
            || self.byte(at) == b'>'
            || (self.byte(at), self.byte(at + 1)) == (b'/', b'>')
    }

    /// `[10] AttValue`, and where the attribute ends.
    fn quoted_value(
        &mut self,
        name: Span,
        opening: usize,
        quote: u8,
        problem: &mut Option<Finding>,
    ) -> (Span, usize) {
        let start = opening + 1;
        let stop = memchr2(quote, b'<', &self.text.as_bytes()[start..])
            .map_or(self.text.len(), |index| start + index);
        self.looked_to(stop);
        let is_closed = self.byte(stop) == quote;
        if is_closed && self.may_follow_value(stop + 1) {
            return ((start..stop).into(), stop + 1);
        }
        let held: &str = &self.text[start..stop];
        let next_attribute = (held
            .strip_suffix('=')
            .and_then(|before| before.rsplit_once(char::is_whitespace)))
        .filter(|(_, name)| !name.is_empty() && name.bytes().all(is_name_byte));
        let len = match (held.find('>'), next_attribute) {
            // A namespace or base may end in `/`, and a tag with children is not empty.
            (Some(close), _) if matches!(&self.text[name.range()], "xml:base" | "ontologyIRI") => {
                close
            }
            (Some(close), _) if self.text[name.range()].starts_with("xmlns") => close,
            (Some(close), _) if self.is_followed_by_child((self.at..start + close + 1).into()) => {
                close
            }
            (Some(close), _) => held[..close].strip_suffix('/').map_or(close, str::len),
            (None, Some((value, _))) if is_closed => value.len(),
            _ if is_closed => return ((start..stop).into(), stop + 1),
            _ => match self.value_with_less_than(start, stop, quote, problem) {
                Some(end) => return ((start..end).into(), end + 1),
                None => held.find(['\n', '\r']).unwrap_or(held.len()),
            },
        };
        let written = held[..len].trim_end();
        let value = Span::from(start..start + written.trim_end_matches(QUOTES).len());
        let end = start + written.len();
        let quote = char::from(quote);
        let edit = TextEdit::replace((value.end as usize..end).into(), quote);
        let unclosed = error(
            opening..end,
            format!("this value is not closed with `{quote}`"),
        );
        problem.get_or_insert(unclosed.with_fix(Fix::safe(format!("Add `{quote}`"), [edit])));
        (value, end)
    }

    /// Where the value closes, if it does so on the line of the `<` at `stop`.
    fn value_with_less_than(
        &mut self,
        start: usize,
        stop: usize,
        quote: u8,
        problem: &mut Option<Finding>,
    ) -> Option<usize> {
        let rest = self.nearby(stop);
        let end = stop + rest.find([char::from(quote), '\n', '\r'])?;
        if self.byte(end) != quote || self.byte(end - 1) == b'=' || !self.may_follow_value(end + 1)
        {
            return None;
        }
        let value = &self.text[start..end];
        let (message, fix) = match value
            .strip_prefix('<')
            .and_then(|inner| inner.strip_suffix('>'))
        {
            Some(inner) => (
                "in XML, an IRI is written without `<` and `>`",
                Fix::safe(
                    "Remove the brackets",
                    [TextEdit::replace((start..end).into(), inner)],
                ),
            ),
            None => (
                "in a value, write `<` as `&lt;`",
                Fix::safe(
                    "Write `&lt;`",
                    [TextEdit::replace(
                        (start..end).into(),
                        value.replace('<', "&lt;"),
                    )],
                ),
            ),
        };
        problem.get_or_insert(error(stop..stop + 1, message).with_fix(fix));
        Some(end)
    }

    fn unquoted_value(
        &mut self,
        after_sign: usize,
        start: usize,
        problem: &mut Option<Finding>,
    ) -> (Span, usize) {
        let rest = self.nearby(start);
        let line = &rest[..rest.find(['<', '>', '\n', '\r']).unwrap_or(rest.len())];
        let line = line
            .strip_suffix('/')
            .filter(|_| rest[line.len()..].starts_with('>'))
            .unwrap_or(line);
        let inner = line.strip_prefix(QUOTES).unwrap_or(line);
        let closing = inner
            .char_indices()
            .find(|(_, letter)| QUOTES.contains(letter));
        let (len, closing_len) = match closing.filter(|&(index, _)| !inner[..index].ends_with('='))
        {
            Some((index, quote)) => (index, quote.len_utf8()),
            None if closing.is_some() && !inner.contains(' ') => (0, 0),
            None => (inner.find(char::is_whitespace).unwrap_or(inner.len()), 0),
        };
        let value_start = start + line.len() - inner.len();
        let value = Span::from(value_start..value_start + len);
        let end = value_start + len + closing_len;
        if end == start {
            let fix = Fix::suggested("Add `\"\"`", [TextEdit::insert(after_sign as u32, "\"\"")]);
            problem.get_or_insert(
                error(after_sign - 1..after_sign, "missing value after `=`").with_fix(fix),
            );
            return (Span::empty(after_sign as u32), after_sign);
        }
        let message = match value_start > start {
            true => "a value stands in straight quotes `\"`, not curly ones",
            false if closing_len > 0 => "missing `\"` at the start of this value",
            false => "a value stands in quotes",
        };
        let edit = TextEdit::replace(
            (start..end).into(),
            format!("\"{}\"", &self.text[value.range()]),
        );
        problem.get_or_insert(
            error(start..end, message).with_fix(Fix::safe("Put the value in `\"`", [edit])),
        );
        (value, end)
    }
}
