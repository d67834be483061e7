//! The regular expressions of XSD and XPath, translated for an engine that runs in linear time.

use std::iter::Peekable;
use std::str::Chars;
use std::sync::Arc;

use regex::{Regex, RegexBuilder};

use super::text::{NAME_REST, NAME_START};

#[derive(Clone, Debug)]
pub struct Pattern(Arc<Regex>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternError {
    /// It is no regular expression, for this reason.
    Malformed(String),
    /// It may be one, but cannot run here: "it has a back-reference".
    Unsupported(String),
}

const MOST_COMPILED_BYTES: usize = 32 << 20;

impl Pattern {
    /// The value of `xsd:pattern`: it must match the whole text, and `^` and `$` are plain characters.
    pub fn facet(pattern: &str) -> Result<Self, PatternError> {
        let translated = Translator { is_facet: true, ..Translator::default() }.translate(pattern)?;
        compile(&mut RegexBuilder::new(&format!("^(?:{translated})$")))
    }

    /// A pattern of XPath and SPARQL, which may match anywhere. As in other SHACL engines, `\w` takes in `_`.
    pub fn search(pattern: &str, flags: &str) -> Result<Self, PatternError> {
        if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
            return Err(PatternError::Malformed(format!("there is no flag {}", super::shown(flag))));
        }
        let translator =
            Translator { is_facet: false, dot_is_any: flags.contains('s'), is_spaced: flags.contains('x') };
        let translated = if flags.contains('q') { regex::escape(pattern) } else { translator.translate(pattern)? };
        compile(RegexBuilder::new(&translated).case_insensitive(flags.contains('i')).multi_line(flags.contains('m')))
    }

    pub fn regex(&self) -> &Regex {
        &self.0
    }
}

/// Only clones of one compiled pattern are equal.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

fn compile(builder: &mut RegexBuilder) -> Result<Pattern, PatternError> {
    builder.size_limit(MOST_COMPILED_BYTES).build().map(|regex| Pattern(regex.into())).map_err(|error| {
        let regex::Error::Syntax(report) = error else { return unsupported("it repeats too much") };
        // The lines before the last quote the translation, which the author has never seen.
        let reason = report.lines().last().unwrap_or_default().trim_start_matches("error: ");
        if reason.contains("look-around") {
            unsupported("it looks ahead or behind")
        } else if reason.contains("not supported") || reason.contains("exceed") || reason.contains("not found") {
            unsupported(reason)
        } else {
            PatternError::Malformed(reason.into())
        }
    })
}

fn unsupported(reason: &str) -> PatternError {
    PatternError::Unsupported(reason.into())
}

#[derive(Default)]
struct Translator {
    is_facet: bool,
    dot_is_any: bool,
    is_spaced: bool,
}

impl Translator {
    fn translate(&self, pattern: &str) -> Result<String, PatternError> {
        let (mut output, mut open_classes, mut input) = (String::new(), 0, pattern.chars().peekable());
        while let Some(character) = input.next() {
            match (character, open_classes > 0) {
                ('\\', _) => output += &self.escape(&mut input)?,
                ('[', false) => {
                    open_classes = 1;
                    output.push('[');
                }
                ('-', true) if input.next_if_eq(&'[').is_some() => {
                    // The engine negates last, XSD before it subtracts.
                    if let Some(start) = output.rfind("[^").filter(|&start| !output[start..].contains(']')) {
                        output.insert(start, '[');
                        output.push(']');
                    }
                    open_classes += 1;
                    output += "--[";
                }
                (']', true) => {
                    open_classes -= 1;
                    output.push(']');
                }
                ('[' | '&' | '~', true) => output.extend(['\\', character]),
                ('-', true) if output.ends_with('-') || input.peek() == Some(&']') => output += r"\-",
                ('^' | '$', false) if self.is_facet => output.extend(['\\', character]),
                ('.', false) => output += if self.dot_is_any { "(?s:.)" } else { r"[^\n\r]" },
                (' ' | '\t' | '\n' | '\r', false) if self.is_spaced => {}
                _ => output.push(character),
            }
            // A dash beside a class of characters can only be itself.
            if open_classes > 0 && output.ends_with(']') && input.peek() == Some(&'-') {
                let mut ahead = input.clone();
                if ahead.nth(1) != Some('[') {
                    input.next();
                    output += r"\-";
                }
            }
        }
        Ok(output)
    }

    fn escape(&self, input: &mut Peekable<Chars<'_>>) -> Result<String, PatternError> {
        let letter = input.next().ok_or_else(|| PatternError::Malformed("it ends in a backslash".into()))?;
        let class = |members: &str| format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" });
        Ok(match letter {
            'i' | 'I' => class(&ranges(NAME_START)),
            'c' | 'C' => class(&(ranges(NAME_START) + &ranges(NAME_REST))),
            's' | 'S' => class(r" \t\n\r"),
            'd' | 'D' => class(r"\d"),
            'w' | 'W' => class(if self.is_facet { r"\p{L}\p{M}\p{N}\p{S}" } else { r"\w" }),
            'p' | 'P' if input.next_if_eq(&'{').is_some() => {
                let name: String = input.take_while(|&character| character != '}').collect();
                class(&block(&name).map_or_else(|| format!(r"\p{{{name}}}"), |range| ranges(&[range])))
            }
            '1'..='9' => return Err(unsupported("it has a back-reference")),
            '<' | '>' => letter.into(),
            _ => format!("\\{letter}"),
        })
    }
}

fn ranges(ranges: &[(char, char)]) -> String {
    ranges.iter().map(|&(low, high)| format!(r"\x{{{:x}}}-\x{{{:x}}}", u32::from(low), u32::from(high))).collect()
}

fn block(name: &str) -> Option<(char, char)> {
    Some(match name {
        "IsBasicLatin" => ('\0', '\u{7f}'),
        "IsLatin-1Supplement" => ('\u{80}', '\u{ff}'),
        "IsLatinExtended-A" => ('\u{100}', '\u{17f}'),
        "IsLatinExtended-B" => ('\u{180}', '\u{24f}'),
        "IsGreek" | "IsGreekandCoptic" => ('\u{370}', '\u{3ff}'),
        "IsCyrillic" => ('\u{400}', '\u{4ff}'),
        "IsHebrew" => ('\u{590}', '\u{5ff}'),
        "IsArabic" => ('\u{600}', '\u{6ff}'),
        "IsHiragana" => ('\u{3040}', '\u{309f}'),
        "IsKatakana" => ('\u{30a0}', '\u{30ff}'),
        "IsCJKUnifiedIdeographs" => ('\u{4e00}', '\u{9fff}'),
        _ => return None,
    })
}
