//! Cuts any text into tags, text and comments, and words what is wrong within each.

use memchr::{memchr, memchr2_iter};
use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use super::names::{is_name_byte, is_space, starts_name};
use super::{error, insertion, rewrite};

pub(super) const CONFLICT: &str = "a merge conflict is not resolved here";
/// How far a guess at the author's meaning may look.
const NEARBY_BYTES: usize = 1 << 10;
/// How far telling one piece from the next may look.
const PEEK_BYTES: usize = 12;
/// How far the other side of a merge conflict, or the end of a comment around comments, is looked for.
const PASSAGE_BYTES: usize = 32 << 10;
/// After so many more openings, a comment or its like is taken to be unclosed, and is reported as that.
const MOST_OPENINGS: usize = 64;

/// The productions are those of XML 1.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `[40] STag`
    Start,
    /// `[44] EmptyElemTag`
    Empty,
    /// `[42] ETag`
    End,
    /// `[14] CharData` and `[67] Reference`, with something other than white space.
    Text,
    /// `[3] S`
    Space,
    /// `[15] Comment`
    Comment,
    /// `[18] CDSect`
    CData,
    /// `[16] PI`, or `[23] XMLDecl`
    Instruction,
    /// `[28] doctypedecl`, but only its opening word: `doctype` reads the rest.
    Doctype,
    /// Markup that means nothing, and has its error.
    Junk,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub kind: Kind,
    pub span: Span,
    /// Of a tag or an instruction.
    pub name: Span,
    pub is_damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attribute {
    pub span: Span,
    pub name: Span,
    /// Without its quotes.
    pub value: Span,
}

pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Those of the last start tag.
    pub attributes: Vec<Attribute>,
    /// At most one for each piece.
    pub problems: Vec<Finding>,
    /// Nothing before this is looked at.
    floor: usize,
    reach: usize,
    pub(super) is_after_text: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        let attributes = Vec::new();
        let problems = Vec::new();
        Self {
            text,
            at,
            attributes,
            problems,
            floor: at,
            reach: at,
            is_after_text: false,
        }
    }

    /// How much of the text the pieces so far depend on.
    pub fn reach(&self) -> usize {
        self.reach.max(self.at + PEEK_BYTES)
    }

    /// Runs `look` on what follows without moving on.
    pub fn ahead<T>(&mut self, look: impl FnOnce(&mut Lexer<'a>) -> T) -> T {
        let mut ahead = Lexer {
            floor: self.floor,
            ..Lexer::new(self.text, self.at)
        };
        let found = look(&mut ahead);
        self.reach = self.reach.max(ahead.reach());
        found
    }

    /// The next piece that is not white space, a comment or an instruction.
    pub fn next_significant(&mut self) -> Option<Piece> {
        self.find(|piece| !matches!(piece.kind, Kind::Space | Kind::Comment | Kind::Instruction))
    }

    /// The white space between the start of its line and `at`, if nothing else is there.
    pub fn indentation(&self, at: u32) -> Option<&'a str> {
        indentation(&self.text[self.floor..at as usize])
    }

    /// Whether the next tag after the one at `tag` starts a line that is indented further.
    pub(super) fn is_followed_by_child(&mut self, tag: Span) -> bool {
        let next = self.skip(tag.end as usize, is_space);
        let [own, child] = [tag.start, next as u32].map(|at| self.indentation(at).map(str::len));
        self.byte(next) == b'<' && child > own.or(Some(0))
    }

    /// The text from `at`, as far as a guess may look.
    pub(super) fn nearby(&mut self, at: usize) -> &'a str {
        self.window(at, NEARBY_BYTES)
    }

    pub(super) fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    pub(super) fn skip(&mut self, from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = &self.text.as_bytes()[from..];
        let end = from
            + rest
                .iter()
                .position(|&byte| !wanted(byte))
                .unwrap_or(rest.len());
        self.looked_to(end);
        end
    }

    pub(super) fn looked_to(&mut self, at: usize) {
        self.reach = self.reach.max(at + PEEK_BYTES);
    }

    /// Ends a piece that began at `self.at`.
    pub(super) fn piece(
        &mut self,
        kind: Kind,
        end: usize,
        name: Span,
        problem: Option<Finding>,
    ) -> Piece {
        let piece = Piece {
            kind,
            span: (self.at..end).into(),
            name,
            is_damaged: problem.is_some(),
        };
        self.problems.extend(problem);
        self.is_after_text = kind == Kind::Text && !self.text[self.at..end].contains(['\n', '\r']);
        self.at = end;
        piece
    }

    pub(super) fn bare_less_than(&mut self) -> Piece {
        let end = self.skip(self.at, |byte| byte == b'<');
        let span = Span::from(self.at..end);
        let edit = TextEdit::replace(span, "&lt;".repeat(end - self.at));
        // Outside running text it is more likely a tag that is being typed.
        let fix = Fix {
            safe: self.is_after_text,
            ..Fix::safe("Write `&lt;`", [edit])
        };
        let next = self.skip(end, is_space);
        let problem = match !self.is_after_text && self.byte(next) == b'<' {
            true => error(span, "unfinished tag")
                .with_fix(Fix::suggested("Remove `<`", [TextEdit::delete(span)])),
            false => error(span, "`<` opens a tag; in text, write it as `&lt;`").with_fix(fix),
        };
        self.piece(Kind::Text, end, span, Some(problem))
    }

    fn window(&mut self, at: usize, len: usize) -> &'a str {
        self.looked_to(at + len);
        &self.text[at..self.text.floor_char_boundary(at + len)]
    }

    /// Where `mark` closes a construct. It gives up after many more of them have opened, so that a file full of
    /// unclosed ones is not searched to its end for each.
    fn search(&mut self, from: usize, opening: &str, mark: &str) -> Option<usize> {
        let bytes = &self.text.as_bytes()[from..];
        let mut openings = 0;
        let is_at = |index: usize, word: &str| bytes[index..].starts_with(word.as_bytes());
        let stop = memchr2_iter(b'<', mark.as_bytes()[0], bytes).find(|&index| {
            openings += usize::from(is_at(index, opening));
            openings > MOST_OPENINGS || is_at(index, mark)
        });
        self.looked_to(from + stop.unwrap_or(bytes.len()));
        stop.filter(|&index| is_at(index, mark))
            .map(|index| from + index)
    }

    fn characters(&mut self) -> Piece {
        let bytes = self.text.as_bytes();
        let start = self.skip(self.at, is_space);
        if bytes.get(start).is_none_or(|&byte| byte == b'<') {
            return self.piece(Kind::Space, start, Span::default(), None);
        }
        let end = memchr(b'<', &bytes[start..]).map_or(bytes.len(), |index| start + index);
        let piece = Piece {
            kind: Kind::Text,
            span: (self.at..end).into(),
            name: Span::default(),
            is_damaged: false,
        };
        self.at = end;
        self.is_after_text = self.indentation(end as u32).is_none();
        piece
    }

    fn end_tag(&mut self) -> Piece {
        let start = self.skip(self.at + 2, is_space);
        let name = Span::from(start..self.skip(start, is_name_byte));
        let close = self.skip(name.end as usize, is_space);
        let (end, problem) = if self.byte(close) != b'>' {
            let rest = self.nearby(close);
            match rest
                .find(['<', '>'])
                .filter(|&index| rest.as_bytes()[index] == b'>')
            {
                Some(index) => {
                    let extra = Span::from(name.end as usize..close + index);
                    let fix = Fix::suggested("Remove this", [TextEdit::delete(extra)]);
                    (
                        close + index + 1,
                        Some(
                            error(extra, "an end tag holds only the element's name").with_fix(fix),
                        ),
                    )
                }
                None if name.is_empty() => (
                    self.at + 2,
                    Some(error(self.at..self.at + 2, "unfinished end tag")),
                ),
                None => {
                    let problem = error(
                        self.at..name.end as usize,
                        "missing `>` at the end of this tag",
                    );
                    (
                        name.end as usize,
                        Some(problem.with_fix(insertion(name.end, ">"))),
                    )
                }
            }
        } else if start > self.at + 2 {
            let space = Span::from(self.at + 2..start);
            let fix = Fix::safe("Remove the space", [TextEdit::delete(space)]);
            (
                close + 1,
                Some(error(space, "no space may stand between `</` and the name").with_fix(fix)),
            )
        } else {
            (close + 1, None)
        };
        let name = if name.is_empty() {
            Span::empty(self.at as u32 + 2)
        } else {
            name
        };
        self.piece(Kind::End, end, name, problem)
    }

    fn comment(&mut self) -> Piece {
        let body = self.at + "<!--".len();
        let Some(dashes) = self.search(body, "<!--", "--") else {
            return self.unclosed("comment", body, "-->");
        };
        if self.byte(dashes + 2) == b'>' {
            return self.piece(Kind::Comment, dashes + 3, Span::default(), None);
        }
        let from = if self.text[body..dashes].ends_with("<!") {
            dashes - 2
        } else {
            dashes
        };
        let passage = self.window(from, PASSAGE_BYTES);
        let mut depth = 1;
        let mut inner = None;
        for (index, _) in passage.match_indices(['<', '>']) {
            if passage[index..].starts_with("<!--") {
                inner = inner.or(Some(from + index));
                depth += 1;
            } else if passage[..=index].ends_with("-->") {
                depth -= 1;
            }
            if depth == 0 {
                let problem = match inner {
                    Some(inner) => error(inner..inner + 4, "a comment cannot hold another comment"),
                    None => self.dashes_in_comment(dashes, from + index - 2),
                };
                return self.piece(
                    Kind::Comment,
                    from + index + 1,
                    Span::default(),
                    Some(problem),
                );
            } else if depth > 2 {
                break;
            }
        }
        self.unclosed("comment", body, "-->")
    }

    fn dashes_in_comment(&self, first: usize, end: usize) -> Finding {
        let dashes = (first..end).filter(|&at| self.byte(at) == b'-' && self.byte(at + 1) == b'-');
        let fix = Fix::safe(
            "Put spaces between the dashes",
            dashes.map(|at| TextEdit::insert(at as u32 + 1, " ")),
        );
        error(first..first + 2, "a comment cannot hold `--`").with_fix(fix)
    }

    /// Takes the construct to run to the next tag.
    fn unclosed(&mut self, what: &str, body: usize, mark: &str) -> Piece {
        let rest = self.nearby(body);
        let is_tag = |&(index, _): &(usize, &str)| match mark {
            "-->" => indentation(&rest[..index]).is_some(),
            "]]>" => rest[index..].starts_with("</") && rest[index..].contains(':'),
            _ => true,
        };
        let next_tag = rest
            .match_indices('<')
            .find(is_tag)
            .map(|(index, _)| body + index);
        let end = next_tag.unwrap_or_else(|| self.skip(body, |byte| byte != b'<'));
        let held = self.text[body..end].trim_end();
        let kept = held.trim_end_matches(|letter| mark.contains(letter));
        let edit = TextEdit::replace((body + kept.len()..body + held.len()).into(), mark);
        let problem = error(
            self.at..body,
            format!("this {what} is not closed with `{mark}`"),
        );
        let problem = problem.with_fix(Fix::suggested(format!("Close it with `{mark}`"), [edit]));
        let kind = if mark == "]]>" {
            Kind::Junk
        } else {
            Kind::Comment
        };
        self.piece(kind, body + held.len(), Span::default(), Some(problem))
    }

    fn instruction(&mut self) -> Piece {
        let name = Span::from(self.at + 2..self.skip(self.at + 2, is_name_byte));
        let body = name.end as usize;
        // The XML declaration holds no `<`, so it cannot borrow the end of a later instruction.
        let is_declaration = &self.text[name.range()] == "xml";
        match self
            .search(body, "<?", "?>")
            .filter(|&end| !is_declaration || !self.text[body..end].contains('<'))
        {
            Some(end) => {
                let problem = (!starts_name(self.byte(self.at + 2))).then(|| {
                    error(
                        self.at..self.at + 2,
                        "`<?` must be followed by a name, as in `<?xml`",
                    )
                });
                self.piece(Kind::Instruction, end + 2, name, problem)
            }
            None => self.unclosed(
                if is_declaration {
                    "XML declaration"
                } else {
                    "instruction"
                },
                body,
                "?>",
            ),
        }
    }

    fn after_exclamation_mark(&mut self) -> Piece {
        let rest = &self.text[self.at..];
        if rest.starts_with("<!--") {
            return self.comment();
        } else if rest.starts_with("<![CDATA[") {
            let body = self.at + "<![CDATA[".len();
            return match self.search(body, "<![CDATA[", "]]>") {
                Some(end) => self.piece(Kind::CData, end + 3, Span::default(), None),
                None => self.unclosed("CDATA section", body, "]]>"),
            };
        }
        let rest = self.nearby(self.at + 2);
        let word = &rest[..rest.len()
            - rest
                .trim_start_matches([' ', '['])
                .trim_start_matches(char::is_alphabetic)
                .len()];
        let is_like =
            |meant: &str| word.len() < 12 && strsim::osa_distance(&word.to_uppercase(), meant) <= 2;
        if rest.starts_with("DOCTYPE") || is_like("DOCTYPE") {
            let len = if rest.starts_with("DOCTYPE") {
                "DOCTYPE".len()
            } else {
                word.len()
            };
            return self.piece(Kind::Doctype, self.at + 2 + len, Span::default(), None);
        } else if let Some(end) = rest.find("]]>").filter(|_| is_like("[CDATA")) {
            let opening = Span::from(
                self.at
                    ..self.at + 2 + word.len() + usize::from(rest[word.len()..].starts_with('[')),
            );
            let problem = error(opening, "a CDATA section starts with `<![CDATA[`")
                .with_fix(rewrite(opening, "<![CDATA["));
            return self.piece(
                Kind::Junk,
                self.at + 2 + end + 3,
                Span::default(),
                Some(problem),
            );
        }
        let len = rest.find(['<', '>']).map_or(0, |index| {
            index + usize::from(rest.as_bytes()[index] == b'>')
        });
        let problem = if rest.starts_with("ENTITY") {
            error(
                self.at..self.at + 8,
                "an entity is declared inside `<!DOCTYPE … [ ]>`",
            )
        } else {
            let opening = Span::from(self.at..self.at + 2 + usize::from(rest.starts_with('-')));
            let mut problem = error(opening, "a comment starts with `<!--`");
            let fix = Fix::safe("Write `<!--`", [TextEdit::replace(opening, "<!--")]);
            problem
                .fixes
                .extend((len > 4 && rest[..len].ends_with("-->")).then_some(fix));
            problem
        };
        self.piece(
            Kind::Junk,
            self.at + 2 + len,
            Span::default(),
            Some(problem),
        )
    }

    /// Passes over the first side, so that what both sides hold is read once.
    fn conflict(&mut self) -> Piece {
        let divider = self
            .window(self.at, PASSAGE_BYTES)
            .find("=======")
            .map_or(self.at, |index| self.at + index);
        let end = self.skip(divider, |byte| !matches!(byte, b'\n' | b'\r'));
        self.piece(
            Kind::Junk,
            end,
            Span::default(),
            Some(error(self.at..self.at + 7, CONFLICT)),
        )
    }
}

impl Iterator for Lexer<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        if *self.text.as_bytes().get(self.at)? != b'<' {
            return Some(self.characters());
        }
        Some(match self.byte(self.at + 1) {
            b'/' => self.end_tag(),
            b'!' => self.after_exclamation_mark(),
            b'?' => self.instruction(),
            byte if starts_name(byte) => self.start_tag(self.at + 1),
            _ if self.text[self.at..].starts_with("<<<<<<<") => self.conflict(),
            _ => self.bare_less_than(),
        })
    }
}

/// The white space that ends `before`, if a line starts with it.
pub(super) fn indentation(before: &str) -> Option<&str> {
    let line = before.trim_end_matches([' ', '\t']);
    line.ends_with(['\n', '\r']).then(|| &before[line.len()..])
}
