//! Character and entity references, line ends, and the characters that XML forbids.

use std::borrow::Cow;

use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};

use super::names::{is_character, is_name_byte, starts_name};
use super::{Reader, error, insertion, rewrite};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// An attribute's value, in which each tab and line end is a space.
    Value,
    Text,
    /// A CDATA section.
    Verbatim,
}

/// [67] Reference
pub(super) enum Reference<'a> {
    Character(Option<char>),
    Entity(&'a str),
}

enum Failure<'a> {
    Undeclared(&'a str),
    Circular(&'a str),
    Markup(&'a str),
    BareAmpersand(&'a str),
    TooLarge,
}

pub(super) const UNDECLARED: &str = "is not declared";

/// How many entities a misspelt one is compared with for a suggestion. Each error must not cost the whole DTD.
const MOST_COMPARED: usize = 500;

/// The entities of HTML that people paste most.
const HTML_ENTITIES: [(&str, u32); 16] = [
    ("nbsp", 160),
    ("copy", 169),
    ("reg", 174),
    ("deg", 176),
    ("times", 215),
    ("auml", 228),
    ("eacute", 233),
    ("ouml", 246),
    ("uuml", 252),
    ("ndash", 8211),
    ("mdash", 8212),
    ("lsquo", 8216),
    ("rsquo", 8217),
    ("ldquo", 8220),
    ("rdquo", 8221),
    ("hellip", 8230),
];

/// The reference at the start of `text`, which is `&`, and its length.
pub(super) fn reference(text: &str) -> Option<(Reference<'_>, usize)> {
    let is_number = text[1..].starts_with('#');
    let start = 1 + usize::from(is_number);
    let end = start
        + text[start..]
            .bytes()
            .take_while(|&byte| is_name_byte(byte))
            .count();
    let name = text[end..].starts_with(';').then(|| &text[start..end])?;
    let character = match name {
        _ if is_number => {
            let number = name
                .strip_prefix('x')
                .map_or_else(|| name.parse(), |hex| u32::from_str_radix(hex, 16));
            number.ok().and_then(char::from_u32)
        }
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            return name
                .bytes()
                .next()
                .is_some_and(starts_name)
                .then_some((Reference::Entity(name), end + 1));
        }
    };
    Some((Reference::Character(character), end + 1))
}

pub(super) fn bare_ampersand(place: Span) -> Finding {
    error(
        place,
        "`&` starts an entity; to mean the sign itself, write `&amp;`",
    )
    .with_fix(rewrite(place, "&amp;"))
}

/// The replacement text of an entity: its value with the character references and line ends replaced.
pub(super) fn replace_characters(value: &str) -> String {
    let value = value.replace("\r\n", "\n").replace('\r', "\n");
    let mut text = String::new();
    let mut rest = value.as_str();
    while let Some(index) = rest.find("&#") {
        text.push_str(&rest[..index]);
        let (letter, len) = match reference(&rest[index..]) {
            Some((Reference::Character(Some(letter)), len)) => (letter, len),
            _ => ('&', 1),
        };
        text.push(letter);
        rest = &rest[index + len..];
    }
    text + rest
}

impl<'a, 'o> Reader<'a, 'o> {
    /// `None` if a reference cannot be expanded.
    pub(super) fn decode(&mut self, span: Span, context: Context) -> Option<Cow<'a, str>> {
        let text = self.slice(span);
        let kept = if context == Context::Value {
            b' '
        } else {
            b'\n'
        };
        // U+FFFE and U+FFFF start with 0xEF.
        let is_special = |byte: u8| {
            ((byte < b' ') & (byte != kept)) | (byte == b'&') | (byte == b'>') | (byte == 0xEF)
        };
        if !text
            .bytes()
            .fold(false, |found, byte| found | is_special(byte))
        {
            return Some(text.into());
        }
        let mut decoded = String::with_capacity(text.len() + 64);
        let mut at = 0;
        let mut is_whole = true;
        while let Some(index) = text.as_bytes()[at..]
            .iter()
            .position(|&byte| is_special(byte))
        {
            decoded.push_str(&text[at..at + index]);
            at += index;
            let letter = text[at..].chars().next()?;
            let mut place = Span::from(at..at + letter.len_utf8()).shifted(span.start);
            match letter {
                '&' if context != Context::Verbatim => {
                    is_whole &= self.expand(&text[at..], &mut place, context, &mut decoded);
                }
                '\r' if text[at..].starts_with("\r\n") => {}
                '\t' | '\n' | '\r' if context == Context::Value => decoded.push(' '),
                '\r' => decoded.push('\n'),
                _ if !is_character(letter) => {
                    let problem = error(
                        place,
                        format!("XML cannot hold the character U+{:04X}", u32::from(letter)),
                    );
                    self.report(
                        problem.with_fix(Fix::suggested("Remove it", [TextEdit::delete(place)])),
                    );
                }
                _ => {
                    if letter == '>' && context == Context::Text && text[..at].ends_with("]]") {
                        self.report(
                            error(place, "in text, write `]]>` as `]]&gt;`")
                                .with_fix(rewrite(place, "&gt;")),
                        );
                    }
                    decoded.push(letter);
                }
            }
            at += place.len() as usize;
        }
        is_whole.then(|| (decoded + &text[at..]).into())
    }

    pub(super) fn report_expansion_limit(&mut self, span: Span) {
        let times = self.out.options.limits.entity_expansion;
        let message = format!(
            "entities that expand to over {times} times the file's size are not read; the setting is \
             `limits.entity-expansion`"
        );
        self.out.report_once(
            "expansion",
            Finding::new(Code::LimitExceeded, span, message),
        );
    }

    /// Expands the reference at the start of `text`, and widens `place` to it. Returns whether its text is known.
    fn expand(
        &mut self,
        text: &'a str,
        place: &mut Span,
        context: Context,
        decoded: &mut String,
    ) -> bool {
        let Some((found, len)) = reference(text) else {
            return self.unfinished_reference(text, *place, decoded);
        };
        place.end = place.start + len as u32;
        let name = match found {
            Reference::Entity(name) => name,
            Reference::Character(letter) => {
                let is_xml_11 = self.out.environment.xml().is_xml_11;
                match letter.filter(|&letter| is_character(letter) || (is_xml_11 && letter != '\0'))
                {
                    Some(letter) => decoded.push(letter),
                    None => self.report(error(
                        *place,
                        format!("`{}` is no character that XML can hold", &text[..len]),
                    )),
                }
                return true;
            }
        };
        let found = self.out.entity(name).ok_or(Failure::Undeclared(name));
        let checked = found.and_then(|replacement| {
            let size = self.expanded_size(name, replacement, 0)?;
            let most = u64::from(self.out.options.limits.file_megabytes) << 20;
            let fits =
                size + decoded.len() as u64 <= most && self.out.spend_expansion(size as usize);
            if fits {
                Ok(replacement)
            } else {
                Err(Failure::TooLarge)
            }
        });
        match checked {
            Ok(replacement) if context == Context::Text && replacement.contains("]]>") => {
                self.report(error(
                    *place,
                    format!("entity `&{name};` holds `]]>`, which in text is written `]]&gt;`"),
                ));
            }
            Ok(replacement) => self.append(replacement, context, decoded),
            Err(ref failure) => self.report_failure(failure, name, *place),
        }
        checked.is_ok()
    }

    fn unfinished_reference(&mut self, text: &str, place: Span, decoded: &mut String) -> bool {
        let len = text[1..]
            .bytes()
            .take_while(|&byte| is_name_byte(byte))
            .take(100)
            .count();
        let word = &text[1..text.floor_char_boundary(1 + len)];
        let is_known = |name: &str| self.out.environment.entity(name).is_some();
        let mut ends = (1..=word.len())
            .rev()
            .filter(|&end| word.is_char_boundary(end));
        let meant = ["amp", "lt", "gt", "quot", "apos"]
            .into_iter()
            .find(|name| *name == word);
        let meant = meant.or_else(|| {
            ends.find(|&end| is_known(&word[..end]))
                .map(|end| &word[..end])
        });
        let Some(name) = meant.filter(|_| !text[1 + word.len()..].starts_with('=')) else {
            self.report(bare_ampersand(place));
            decoded.push('&');
            return true;
        };
        let span = Span::new(place.start, place.end + name.len() as u32);
        let problem = error(span, format!("missing `;` after `&{name}`"));
        let fixes = [insertion(span.end, ";"), rewrite(place, "&amp;")]
            .map(|fix| Fix { safe: false, ..fix });
        self.report(Finding {
            fixes: fixes.into(),
            ..problem
        });
        false
    }

    /// Adds the size up first, so that an entity which is too large costs nothing.
    fn expanded_size(
        &mut self,
        name: &'a str,
        replacement: &'o str,
        level: u32,
    ) -> Result<u64, Failure<'a>> {
        if memchr::memchr2(b'&', b'<', replacement.as_bytes()).is_none() {
            return Ok(replacement.len() as u64);
        } else if replacement.contains('<') {
            return Err(Failure::Markup(name));
        } else if level >= self.out.options.limits.nesting {
            return Err(Failure::TooLarge);
        } else if let Some(&known) = self.entity_sizes.get(replacement) {
            return known.ok_or(Failure::Circular(name));
        }
        self.entity_sizes.insert(replacement, None);
        let mut size = Ok(replacement.len() as u64);
        for (index, _) in replacement.match_indices('&') {
            let Ok(so_far) = size else { break };
            match reference(&replacement[index..]) {
                Some((Reference::Entity(inner), _)) => {
                    let text = self.out.entity(inner).ok_or(Failure::Undeclared(inner));
                    let more = text.and_then(|text| self.expanded_size(inner, text, level + 1));
                    size = more.map(|more| (so_far + more).min(u64::from(u32::MAX)));
                }
                Some((Reference::Character(Some(letter)), _)) if is_character(letter) => {}
                // A mistake in the declaration has been reported there.
                _ if self.out.environment.xml().may_lack_entities => {}
                _ => size = Err(Failure::BareAmpersand(name)),
            }
        }
        match size {
            Ok(size) => self.entity_sizes.insert(replacement, Some(size)),
            Err(_) => self.entity_sizes.remove(replacement),
        };
        size
    }

    fn append(&self, mut replacement: &str, context: Context, decoded: &mut String) {
        let is_special = |byte: u8| byte == b'&' || (byte < b' ' && context == Context::Value);
        while let Some(index) = replacement.bytes().position(is_special) {
            decoded.push_str(&replacement[..index]);
            let rest = &replacement[index..];
            let found = rest.starts_with('&').then(|| reference(rest)).flatten();
            match found {
                Some((Reference::Entity(name), _)) => {
                    self.append(
                        self.out.environment.entity(name).unwrap_or_default(),
                        context,
                        decoded,
                    );
                }
                Some((Reference::Character(letter), _)) => decoded.extend(letter),
                None => decoded.push(if rest.starts_with('&') { '&' } else { ' ' }),
            }
            replacement = &rest[found.map_or(1, |(_, len)| len)..];
        }
        decoded.push_str(replacement);
    }

    /// `written` is the entity at `place`, which may use the one at fault.
    fn report_failure(&mut self, failure: &Failure<'_>, written: &str, place: Span) {
        let environment = self.out.environment;
        let (name, fault) = match *failure {
            Failure::TooLarge => return self.report_expansion_limit(place),
            Failure::Circular(name) => (name, "is defined through itself"),
            Failure::Markup(name) => (name, "holds markup; only entities of plain text are read"),
            Failure::BareAmpersand(name) => (
                name,
                "expands to an `&` that starts no reference; write `&amp;` in it",
            ),
            Failure::Undeclared(_) if environment.xml().may_lack_entities => return,
            Failure::Undeclared(name)
                if environment
                    .xml()
                    .external_entities
                    .iter()
                    .any(|it| **it == *name) =>
            {
                (name, "is external, and nothing outside the file is read")
            }
            Failure::Undeclared(name) if environment.xml().has_external_dtd => (
                name,
                "is not declared in this file, and an external DTD is never read",
            ),
            Failure::Undeclared(name) => (name, UNDECLARED),
        };
        let mut problem = error(place, format!("entity `&{name};` {fault}"));
        if name == written && matches!(failure, Failure::Undeclared(_)) {
            let character = HTML_ENTITIES
                .iter()
                .find(|known| known.0 == name)
                .map(|known| format!("&#{};", known.1));
            let known = environment
                .entities()
                .take(MOST_COMPARED)
                .map(|(known, _)| known)
                .filter(|it| it.len().abs_diff(name.len()) < 2);
            let near = known
                .filter(|known| strsim::osa_distance(known, name) == 1)
                .min();
            let namespace = self
                .namespace(name)
                .map(|it| super::printer::escaped(&it, true).into_owned());
            let guess = namespace.or_else(|| near.map(|known| format!("&{known};")));
            problem
                .fixes
                .extend(character.map(|text| rewrite(place, &text)));
            problem.fixes.extend(guess.map(|text| Fix {
                safe: false,
                ..rewrite(place, &text)
            }));
        }
        self.report_once(&format!("&{name};"), problem);
    }
}
