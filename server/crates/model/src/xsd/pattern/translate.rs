//! From the grammar of XSD 1.1 (part 2, appendix G) to that of the `regex` crate.
//!
//! Branches, groups and quantifiers are the same in both, and pass through. Character classes differ in many ways, so
//! they are read here, and written with every character as a number. What people bring from Java and Python, such as
//! `\b`, `\u00e9` and `(?i)`, passes too.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{PatternError, unsupported};
use crate::xsd::text::{NAME_REST, NAME_START};

/// The engine's own limit of nesting is near.
const MOST_SUBTRACTIONS: usize = 50;

#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    pub is_facet: bool,
    pub dot_is_any: bool,
    pub ignores_case: bool,
    pub ignores_space: bool,
}

enum Atom {
    Character(char),
    /// In the engine's syntax, with its brackets.
    Class(String),
    /// An escape that XSD lacks, for the engine to judge.
    Foreign(char),
}

pub(super) fn translate(pattern: &str, dialect: Dialect) -> Result<String, PatternError> {
    let pattern = if dialect.ignores_space {
        without_space(pattern)
    } else {
        pattern.into()
    };
    Translator {
        rest: &pattern,
        dialect,
    }
    .expression()
}

struct Translator<'a> {
    rest: &'a str,
    dialect: Dialect,
}

impl Translator<'_> {
    /// [64] regExp
    fn expression(&mut self) -> Result<String, PatternError> {
        let mut output = String::new();
        let mut open_groups = 0_usize;
        while let Some(character) = self.next() {
            match character {
                '\\' => match self.escape()? {
                    Atom::Character(character) => output += &number(character),
                    Atom::Class(class) => output += &self.as_written(class),
                    Atom::Foreign(letter) => output.extend(['\\', letter]),
                },
                '[' => {
                    let class = self.class(0)?;
                    output += &self.as_written(class);
                }
                '(' => {
                    open_groups += 1;
                    output.push('(');
                }
                ')' => {
                    // It would otherwise close the group that a facet is put in.
                    open_groups = open_groups
                        .checked_sub(1)
                        .ok_or_else(|| malformed("unopened group"))?;
                    output.push(')');
                }
                '^' | '$' if self.dialect.is_facet => output += &number(character),
                '.' => {
                    output += if self.dialect.dot_is_any {
                        "(?s:.)"
                    } else {
                        r"[^\n\r]"
                    }
                }
                _ => output.push(character),
            }
        }
        Ok(output)
    }

    /// XPath's flag `i` widens characters and ranges, as [`Self::range`] does, but not `\p{Lu}` and its like.
    fn as_written(&self, class: String) -> String {
        if self.dialect.ignores_case {
            format!("(?-i:{class})")
        } else {
            class
        }
    }

    /// [75] charClassExpr, after its `[`. The engine negates last, and XSD before it subtracts.
    fn class(&mut self, level: usize) -> Result<String, PatternError> {
        if level == MOST_SUBTRACTIONS {
            return Err(unsupported("its character classes nest too deep"));
        }
        let negation = if self.eat("^") { "^" } else { "" };
        let mut members = self.group_part()?;
        loop {
            if self.eat("]") {
                return Ok(format!("[{negation}{members}]"));
            }
            if self.eat("-[") {
                let subtracted = self.class(level + 1)?;
                if !self.eat("]") {
                    return Err(malformed(
                        "a subtraction `-[…]` must be the last thing in its character class",
                    ));
                }
                return Ok(format!("[[{negation}{members}]--{subtracted}]"));
            }
            members += &self.group_part()?;
        }
    }

    /// [79] charGroupPart. A dash that can be no range's is itself.
    fn group_part(&mut self) -> Result<String, PatternError> {
        let low = match self.member()? {
            Atom::Character(character) => character,
            Atom::Class(class) => return Ok(class),
            Atom::Foreign(letter) => return Ok(format!("\\{letter}")),
        };
        let is_range = match self.rest.as_bytes() {
            [b'-', b']' | b'[', ..] | [b'-', b'-', b'[', ..] => false,
            [b'-', b'-', ..] => low <= '-',
            [b'-', ..] => true,
            _ => false,
        };
        if !is_range {
            return Ok(self.range(low, low));
        }
        self.next();
        match self.member()? {
            Atom::Character(high) if low <= high => Ok(self.range(low, high)),
            Atom::Character(high) => Err(malformed(&format!(
                "the range `{low}-{high}` runs backwards"
            ))),
            _ => Err(malformed("a range must end at a single character")),
        }
    }

    fn member(&mut self) -> Result<Atom, PatternError> {
        match self.next() {
            Some('\\') => self.escape(),
            Some(character) => Ok(Atom::Character(character)),
            None => Err(malformed("unclosed character class")),
        }
    }

    fn range(&self, low: char, high: char) -> String {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(low, high)]);
        if self.dialect.ignores_case {
            class.case_fold_simple();
        }
        class
            .iter()
            .map(|range| ranges(&[(range.start(), range.end())]))
            .collect()
    }

    /// [83] charClassEsc and [84] SingleCharEsc, after the backslash.
    fn escape(&mut self) -> Result<Atom, PatternError> {
        let letter = self
            .next()
            .ok_or_else(|| malformed("it ends in a backslash"))?;
        let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
        let class = |members: &str| Atom::Class(format!("[{negation}{members}]"));
        Ok(match letter {
            'i' | 'I' => class(&ranges(NAME_START)),
            'c' | 'C' => class(&(ranges(NAME_START) + &ranges(NAME_REST))),
            's' | 'S' => class(r"\x20\t\n\r"),
            'd' | 'D' => class(r"\d"),
            'w' | 'W' => class(if self.dialect.is_facet {
                r"\p{L}\p{M}\p{N}\p{S}"
            } else {
                r"\w"
            }),
            'p' | 'P' => {
                let name = self.argument(letter, 1)?;
                class(&block(name).unwrap_or_else(|| format!(r"\p{{{name}}}")))
            }
            'n' => Atom::Character('\n'),
            'r' => Atom::Character('\r'),
            't' => Atom::Character('\t'),
            'f' => Atom::Character('\u{c}'),
            'v' => Atom::Character('\u{b}'),
            'a' => Atom::Character('\u{7}'),
            'x' => self.code_point(letter, 2)?,
            'u' => self.code_point(letter, 4)?,
            'U' => self.code_point(letter, 8)?,
            '1'..='9' => return Err(unsupported("it has a back-reference")),
            _ if letter.is_ascii_alphanumeric() => Atom::Foreign(letter),
            _ => Atom::Character(letter),
        })
    }

    fn code_point(&mut self, letter: char, digits: usize) -> Result<Atom, PatternError> {
        let written = self.argument(letter, digits)?;
        let character = u32::from_str_radix(written, 16)
            .ok()
            .and_then(char::from_u32);
        character
            .map(Atom::Character)
            .ok_or_else(|| malformed(&format!("`\\{letter}{written}` is no character")))
    }

    /// What follows an escape's letter: in braces, or else so many bytes.
    fn argument(&mut self, letter: char, len: usize) -> Result<&str, PatternError> {
        let parts = if self.eat("{") {
            self.rest.split_once('}')
        } else {
            self.rest.split_at_checked(len)
        };
        let (argument, rest) =
            parts.ok_or_else(|| malformed(&format!("`\\{letter}` is not complete")))?;
        self.rest = rest;
        Ok(argument)
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn eat(&mut self, start: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(start) else {
            return false;
        };
        self.rest = rest;
        true
    }
}

/// XPath's flag `x` removes the white space outside character classes before anything is read, even after a backslash.
fn without_space(pattern: &str) -> String {
    let mut kept = String::new();
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    for character in pattern.chars() {
        match character {
            ' ' | '\t' | '\n' | '\r' if open_classes == 0 => continue,
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '[' if open_classes == 0 || kept.ends_with('-') => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            _ => {}
        }
        kept.push(character);
    }
    kept
}

/// [96] IsBlock. The engine would take `IsThai` for the script, which has other characters than the block.
fn block(name: &str) -> Option<String> {
    let name = match name.strip_prefix("Is")? {
        // The names of Unicode 3.1, which XSD 1.0 has.
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Some(r"\x{e000}-\x{f8ff}\x{f0000}-\x{10ffff}".into()),
        name => name,
    };
    let mut code = 0;
    while code <= u32::from(char::MAX) {
        code = match char::from_u32(code).and_then(unicode_blocks::find_unicode_block) {
            Some(block)
                if block
                    .name()
                    .chars()
                    .filter(|&character| character != ' ')
                    .eq(name.chars()) =>
            {
                return Some(ranges(&[(
                    char::from_u32(block.start())?,
                    char::from_u32(block.end())?,
                )]));
            }
            Some(block) => block.end() + 1,
            // Every block starts at a multiple of 16.
            None => code + 16,
        };
    }
    None
}

fn ranges(ranges: &[(char, char)]) -> String {
    ranges
        .iter()
        .map(|&(low, high)| format!("{}-{}", number(low), number(high)))
        .collect()
}

fn number(character: char) -> String {
    format!(r"\x{{{:x}}}", u32::from(character))
}

fn malformed(reason: &str) -> PatternError {
    PatternError::Malformed(reason.into())
}
