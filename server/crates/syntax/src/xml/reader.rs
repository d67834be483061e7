//! What a dialect reads a block with: the text of values and elements, checked as XML demands.

use std::borrow::Cow;

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Attribute, CONFLICT, Kind};
use super::names::{is_blank, is_character};
use super::namespaces::Namespaces;
use super::references::Context;
use super::tree::{Element, Part};
use super::well_formed::mistake_in;
use super::{error, rewrite};
use crate::builder::BlockBuilder;

pub(crate) struct Reader<'a, 'o> {
    pub text: &'a str,
    pub out: &'a mut BlockBuilder<'o>,
    /// The unit's markup has an error. Its tree is a guess, so nothing else is said of it.
    pub is_damaged: bool,
    /// The elements being read are out of place, so that no more is said of them.
    pub is_rejected: bool,
    /// Text has been met where none may stand. It may be a tag that lacks its `<`.
    pub(super) has_stray_text: bool,
    pub(super) last_reported: Option<Span>,
    pub(super) namespaces: Namespaces<'a>,
    /// What each entity expands to, in bytes. `None` while that is being added up.
    pub(super) entity_sizes: FxHashMap<&'o str, Option<u64>>,
}

impl<'a, 'o> Reader<'a, 'o> {
    pub(super) fn new(text: &'a str, out: &'a mut BlockBuilder<'o>) -> Self {
        let (namespaces, entity_sizes) = Default::default();
        Self {
            text,
            out,
            is_damaged: false,
            is_rejected: false,
            has_stray_text: false,
            last_reported: None,
            namespaces,
            entity_sizes,
        }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn report(&mut self, finding: Finding) {
        // A value with a mistake in it is not wrong a second time.
        let is_echo = self
            .last_reported
            .is_some_and(|last| finding.span.contains(last));
        if !self.is_damaged && !self.is_rejected && !is_echo {
            self.last_reported = finding.is_error().then_some(finding.span);
            self.out.report(finding);
        }
    }

    /// Reports a mistake that may show in many places, of which the file shows the first.
    pub fn report_once(&mut self, key: &str, finding: Finding) {
        if !self.is_damaged {
            self.out.report_once(key, finding);
        }
    }

    /// Reports a mistake from which others would follow.
    pub fn reject(&mut self, finding: Finding) {
        self.report(finding);
        self.is_rejected = true;
    }

    /// `None` if it has a reference that cannot be expanded.
    pub fn value(&mut self, attribute: Attribute) -> Option<Cow<'a, str>> {
        self.decode(attribute.value, Context::Value)
    }

    /// The text of an element, without that of its children.
    pub fn text_of(&mut self, element: Element<'_>) -> Option<Cow<'a, str>> {
        if element.is_leaf() {
            return self.decode(element.item().content, Context::Text);
        }
        let mut text = Some(String::new());
        for part in element.parts() {
            let more = self.text_of_part(part);
            text = text.zip(more).map(|(text, more)| text + &more);
        }
        text.map(Cow::Owned)
    }

    /// What text or a CDATA section says. Other parts say nothing.
    pub fn text_of_part(&mut self, part: Part<'_>) -> Option<Cow<'a, str>> {
        match part {
            Part::Text(span) => self.decode(span, Context::Text),
            Part::Other(item) if item.kind == Kind::CData => self.decode(
                Span::new(item.span.start + 9, item.span.end - 3),
                Context::Verbatim,
            ),
            _ => Some("".into()),
        }
    }

    /// Where `part` has text other than white space.
    pub fn visible_text(&mut self, part: Part<'_>) -> Option<Span> {
        let span = match part {
            Part::Text(span) if !is_blank(self.slice(span)) => span,
            Part::Other(item) if item.kind == Kind::CData => item.span,
            _ => return None,
        };
        let was_rejected = std::mem::replace(&mut self.is_rejected, true);
        let is_plain = matches!(part, Part::Text(_)) && !self.slice(span).contains('&');
        let is_visible = is_plain || self.text_of_part(part).is_some_and(|text| !is_blank(&text));
        self.is_rejected = was_rejected;
        self.has_stray_text |= is_visible;
        let text = self.slice(span);
        let start = span.end - text.trim_start_matches(is_space).len() as u32;
        is_visible.then(|| {
            Span::new(
                start,
                span.start + text.trim_end_matches(is_space).len() as u32,
            )
        })
    }

    /// Text that shows nothing may still hold a forbidden character, or a reference that cannot be expanded.
    pub fn check_invisible_text(&mut self, part: Part<'_>) {
        if !matches!(part, Part::Text(span) if is_blank(self.slice(span))) {
            self.text_of_part(part);
        }
    }

    /// Checks those in a part that no element holds. An XML declaration there is left to the prolog.
    pub(super) fn check_comments_and_instructions(&mut self, part: Part<'_>) {
        let (items, may_declare) = match part {
            Part::Element(element) => (element.descendants(), false),
            Part::Other(item) => (std::slice::from_ref(item), true),
            Part::Text(_) => return,
        };
        for item in items
            .iter()
            .filter(|item| matches!(item.kind, Kind::Comment | Kind::Instruction))
        {
            if !self.is_damaged
                && let Some(problem) =
                    mistake_in(self.text, item.kind, item.span, item.name, may_declare)
            {
                self.out.report(problem);
            }
        }
    }

    /// Outside the root, not even white space may be written as a reference or a CDATA section.
    pub(super) fn forbid_text_outside_root(&mut self, part: Part<'_>) {
        let span = match part {
            Part::Text(span) if !is_blank(self.slice(span)) => span,
            Part::Other(item) if item.kind == Kind::CData => item.span,
            _ => return,
        };
        if self.visible_text(part).is_some() {
            return self.forbid_text(part, "outside the root element");
        }
        let fix = Fix::suggested("Remove the text", [TextEdit::delete(span)]);
        self.report(error(span, "text cannot stand outside the root element").with_fix(fix));
    }

    /// Reports text where only elements may stand.
    pub fn forbid_text(&mut self, part: Part<'_>, place: &str) {
        let Some(span) = self.visible_text(part) else {
            return self.check_invisible_text(part);
        };
        let text = self.slice(span);
        if text.starts_with(">>>>>>>") || text.starts_with("=======") {
            return self.report_once(
                CONFLICT,
                error(Span::new(span.start, span.start + 7), CONFLICT),
            );
        }
        let problem = if text.trim().is_empty() {
            let spaces: String = text
                .chars()
                .map(|letter| if is_space(letter) { letter } else { ' ' })
                .collect();
            let fix = Fix::safe("Use plain spaces", [TextEdit::replace(span, spaces)]);
            error(
                span,
                "this is a no-break or other special space, which XML takes for text",
            )
            .with_fix(fix)
        } else if text.ends_with("-->") {
            let opening = Span::new(
                span.start,
                span.end - text.trim_start_matches(['!', '-']).len().max(3) as u32,
            );
            let fix = Fix::suggested("Start it with `<!--`", [TextEdit::replace(opening, "<!--")]);
            error(span, "this comment does not start with `<!--`").with_fix(fix)
        } else if text.bytes().all(|byte| matches!(byte, b'>' | b'/')) {
            error(span, format!("stray `{text}`"))
                .with_fix(Fix::safe("Remove it", [TextEdit::delete(span)]))
        } else {
            let mut problem = error(span, format!("text cannot stand {place}"));
            let comment = [
                TextEdit::insert(span.start, "<!-- "),
                TextEdit::insert(span.end, " -->"),
            ];
            problem.fixes.extend(
                (!text.contains("--") && text.chars().all(is_character))
                    .then(|| Fix::suggested("Make it a comment", comment)),
            );
            problem.with_fix(Fix::suggested("Remove the text", [TextEdit::delete(span)]))
        };
        self.report(problem);
    }

    /// Reports an attribute that the tag has twice.
    pub fn check_repeats(&mut self, attributes: &[Attribute]) {
        if attributes.len() < 2 {
            return;
        }
        let mut seen = FxHashSet::default();
        for (index, attribute) in attributes.iter().enumerate() {
            let name = self.slice(attribute.name);
            let is_repeat = match attributes.len() {
                ..8 => attributes[..index]
                    .iter()
                    .any(|earlier| self.slice(earlier.name) == name),
                _ => !seen.insert(name),
            };
            if is_repeat {
                let is_copy = self.slice(attributes[index - 1].span) == self.slice(attribute.span);
                let problem = error(attribute.name, format!("this tag has `{name}` twice"));
                let fix = Fix {
                    safe: is_copy,
                    ..self.removal(*attribute)
                };
                self.reject(problem.with_fix(fix));
            }
        }
    }

    pub fn removal(&self, attribute: Attribute) -> Fix {
        let start = self.text[..attribute.span.start as usize].trim_end().len() as u32;
        let title = format!("Remove `{}`", self.slice(attribute.name));
        Fix::suggested(
            title,
            [TextEdit::delete(Span::new(start, attribute.span.end))],
        )
    }

    /// The value of `xml:lang`. It is `None` if that is empty, which means no language.
    pub fn language(&mut self, attribute: Attribute) -> Option<Cow<'a, str>> {
        let tag = self.value(attribute).filter(|tag| !tag.is_empty())?;
        let is_valid = |tag: &str| oxilangtag::LanguageTag::parse(tag).is_ok();
        if (tag.len() == 2 && tag.bytes().all(|byte| byte.is_ascii_alphabetic())) || is_valid(&tag)
        {
            return Some(tag);
        }
        let mended = tag.trim().trim_start_matches('@').replace('_', "-");
        let mut problem = error(
            attribute.value,
            format!("`{tag}` is no language tag, such as `en` or `pt-BR`"),
        );
        problem
            .fixes
            .extend(is_valid(&mended).then(|| rewrite(attribute.value, &mended)));
        self.report(problem);
        is_valid(&mended).then(|| mended.into())
    }
}

fn is_space(letter: char) -> bool {
    u8::try_from(letter).is_ok_and(super::names::is_space)
}
