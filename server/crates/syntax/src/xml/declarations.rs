//! The exact grammar of the declarations in a document type (XML 1.0, sections 2.8, 3.2, 3.3, 4.2 and 4.7).
//!
//! `doctype` finds where each one ends, however it is mistyped. These functions then give its first mistake. Names are
//! held to Namespaces in XML.

use std::ops::Range;

use rdf_lsp_model::{Finding, Fix, Span, TextEdit};

use super::error;
use super::names::{
    continues_local_name, is_character, is_local_name, is_name_byte, is_qualified_name, is_space,
};
use super::references::{Reference, bare_ampersand, reference};
use super::well_formed::forbidden_character;

type Checked = Result<(), Finding>;

/// [28] doctypedecl, between its keyword and its subset.
pub(super) fn check_head(text: &str, head: Range<usize>) -> Checked {
    let mut words = Words::new(text, head);
    words.space()?;
    words.name(is_qualified_name, "the name of the root element")?;
    if words.optional_space() && !words.rest().is_empty() {
        words.external_id(false)?;
    }
    words.end()
}

/// [73] EntityDef and [74] PEDef, of an external entity.
pub(super) fn check_external_entity(
    text: &str,
    definition: Range<usize>,
    is_parameter: bool,
) -> Checked {
    let mut words = Words::new(text, definition);
    words.external_id(false)?;
    if !is_parameter && words.optional_space() && words.eat("NDATA") {
        words.space()?;
        words.name(is_local_name, "the name of a notation")?;
    }
    words.end()
}

/// [9] EntityValue, without its quotes. In the internal subset it cannot refer to a parameter entity either.
pub(super) fn check_entity_value(text: &str, value: Range<usize>) -> Checked {
    check_references(text, value.clone())?;
    let signs = text[value.clone()]
        .match_indices('%')
        .map(|(index, _)| value.start + index);
    let signs: Vec<Span> = signs.map(|at| Span::from(at..at + 1)).collect();
    let Some(&first) = signs.first() else {
        return Ok(());
    };
    let after = &text[first.end as usize..value.end];
    if after
        .split_once(';')
        .is_some_and(|(name, _)| is_local_name(name))
    {
        let message = "a parameter entity cannot be used inside a declaration; to mean the sign `%`, write `&#37;`";
        return Err(error(first, message));
    }
    let fix = Fix::safe(
        "Write `&#37;`",
        signs.iter().map(|&sign| TextEdit::replace(sign, "&#37;")),
    );
    Err(error(first, "in an entity's text, write `%` as `&#37;`").with_fix(fix))
}

/// [45] elementdecl, [52] AttlistDecl or [82] NotationDecl, without its `>`.
pub(super) fn check_markup(text: &str, declaration: Range<usize>) -> Checked {
    let mut words = Words::new(text, declaration);
    let is_notation = words.eat("<!NOTATION");
    let is_element = !is_notation && words.eat("<!ELEMENT");
    if !is_notation && !is_element {
        words.expect("<!ATTLIST")?;
    }
    words.space()?;
    if is_notation {
        words.name(is_local_name, "the name of a notation")?;
        words.space()?;
        words.external_id(true)?;
        return words.end();
    }
    words.name(is_qualified_name, "the name of an element")?;
    if is_element {
        words.space()?;
        words.content_specification()?;
    } else {
        while words.optional_space() && !words.rest().is_empty() {
            words.attribute_definition()?;
        }
    }
    words.end()
}

fn check_references(text: &str, value: Range<usize>) -> Checked {
    for (index, _) in text[value.clone()].match_indices('&') {
        let at = value.start + index;
        match reference(&text[at..value.end]) {
            None => return Err(bare_ampersand((at..at + 1).into())),
            Some((Reference::Character(letter), len)) if !letter.is_some_and(is_character) => {
                return Err(error(
                    at..at + len,
                    format!(
                        "`{}` is no character that XML can hold",
                        &text[at..at + len]
                    ),
                ));
            }
            Some((Reference::Entity(name), len)) if !is_local_name(name) => {
                return Err(error(
                    at..at + len,
                    format!("`{name}` cannot be the name of an entity"),
                ));
            }
            Some(_) => {}
        }
    }
    forbidden_character(text, value.into()).map_or(Ok(()), Err)
}

struct Words<'a> {
    /// It ends where the declaration does.
    text: &'a str,
    at: usize,
}

impl<'a> Words<'a> {
    fn new(text: &'a str, range: Range<usize>) -> Self {
        Self {
            text: &text[..range.end],
            at: range.start,
        }
    }

    /// [75] ExternalID, or for a notation also [83] PublicID.
    fn external_id(&mut self, is_notation: bool) -> Checked {
        if self.eat("PUBLIC") {
            self.space()?;
            let id = self.quoted("a public identifier in quotes")?;
            // [13] PubidChar
            let is_allowed = |letter: char| {
                letter.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(letter)
            };
            if let Some((index, letter)) = self.text[id.clone()]
                .char_indices()
                .find(|it| !is_allowed(it.1))
            {
                let at = id.start + index;
                return Err(error(
                    at..at + letter.len_utf8(),
                    "a public identifier cannot hold this character",
                ));
            }
            if self.rest().bytes().all(is_space) {
                return if is_notation {
                    Ok(())
                } else {
                    Err(self.expected("a file's address after the identifier"))
                };
            }
        } else if !self.eat("SYSTEM") {
            return Err(self.expected("`SYSTEM` or `PUBLIC`"));
        }
        self.space()?;
        let address = self.quoted("a file's address in quotes")?;
        forbidden_character(self.text, address.into()).map_or(Ok(()), Err)
    }

    /// [46] contentspec
    fn content_specification(&mut self) -> Checked {
        if self.eat("EMPTY") || self.eat("ANY") {
            return Ok(());
        } else if !self.eat("(") {
            return Err(self.expected("`EMPTY`, `ANY` or `(`"));
        }
        self.optional_space();
        if self.eat("#PCDATA") {
            self.mixed()
        } else {
            self.children()
        }
    }

    /// [51] Mixed, after `#PCDATA`.
    fn mixed(&mut self) -> Checked {
        self.optional_space();
        if self.eat("|") {
            self.alternatives(is_qualified_name)?;
            return self.expect("*");
        }
        self.expect(")")?;
        self.eat("*");
        Ok(())
    }

    /// [47] children, after its first `(`.
    fn children(&mut self) -> Checked {
        // The separator of each open group, once it has shown one.
        let mut groups: Vec<Option<&str>> = vec![None];
        loop {
            self.optional_space();
            if self.eat("(") {
                groups.push(None);
                continue;
            }
            self.name(is_qualified_name, "the name of an element")?;
            loop {
                _ = self.eat("?") || self.eat("*") || self.eat("+");
                let Some(separator) = groups.last_mut() else {
                    return Ok(());
                };
                self.optional_space();
                let mut allowed = ["|", ","]
                    .into_iter()
                    .filter(|&sign| separator.is_none_or(|known| known == sign));
                if let Some(sign) = allowed.find(|sign| self.eat(sign)) {
                    *separator = Some(sign);
                    break;
                }
                self.expect(")")?;
                groups.pop();
            }
        }
    }

    /// [53] AttDef
    fn attribute_definition(&mut self) -> Checked {
        const TYPES: [&str; 8] = [
            "CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS",
        ];
        self.name(is_qualified_name, "the name of an attribute")?;
        self.space()?;
        if self.eat("NOTATION") {
            self.space()?;
            self.expect("(")?;
            self.alternatives(is_local_name)?;
        } else if self.eat("(") {
            self.alternatives(|token| {
                token
                    .chars()
                    .all(|letter| letter == ':' || continues_local_name(letter))
            })?;
        } else {
            self.name(
                |word| TYPES.contains(&word),
                "the attribute's type, such as `CDATA`,",
            )?;
        }
        self.space()?;
        if self.eat("#REQUIRED") || self.eat("#IMPLIED") {
            return Ok(());
        } else if self.eat("#FIXED") {
            self.space()?;
        }
        let value = self.quoted("`#REQUIRED`, `#IMPLIED` or a value in quotes")?;
        if let Some(index) = self.text[value.clone()].find('<') {
            return Err(error(
                value.start + index..value.start + index + 1,
                "in a value, write `<` as `&lt;`",
            ));
        }
        check_references(self.text, value)
    }

    /// `a | b )`
    fn alternatives(&mut self, is_valid: fn(&str) -> bool) -> Checked {
        loop {
            self.optional_space();
            self.name(is_valid, "a name")?;
            self.optional_space();
            if !self.eat("|") {
                return self.expect(")");
            }
        }
    }

    fn name(&mut self, is_valid: fn(&str) -> bool, what: &str) -> Checked {
        let len = self
            .rest()
            .bytes()
            .take_while(|&byte| is_name_byte(byte))
            .count();
        if len == 0 || !is_valid(&self.rest()[..len]) {
            return Err(self.expected(what));
        }
        self.at += len;
        Ok(())
    }

    /// Returns what is between the quotes.
    fn quoted(&mut self, what: &str) -> Result<Range<usize>, Finding> {
        let quote = self
            .rest()
            .chars()
            .next()
            .filter(|quote| matches!(quote, '"' | '\''));
        let len = quote
            .and_then(|quote| self.rest()[1..].find(quote))
            .ok_or_else(|| self.expected(what))?;
        let start = self.at + 1;
        self.at = start + len + 1;
        Ok(start..start + len)
    }

    /// At the end, whatever should have followed the space is the thing to report.
    fn space(&mut self) -> Checked {
        if self.optional_space() || self.rest().is_empty() {
            Ok(())
        } else {
            Err(self.expected("a space"))
        }
    }

    fn optional_space(&mut self) -> bool {
        let len = self
            .rest()
            .bytes()
            .take_while(|&byte| is_space(byte))
            .count();
        self.at += len;
        len > 0
    }

    fn end(&mut self) -> Checked {
        self.optional_space();
        if self.rest().is_empty() {
            Ok(())
        } else {
            Err(self.expected("the end of the declaration"))
        }
    }

    fn expect(&mut self, word: &str) -> Checked {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{word}`")))
        }
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.rest().starts_with(word);
        if is_there {
            self.at += word.len();
        }
        is_there
    }

    fn expected(&self, what: &str) -> Finding {
        let len = self
            .rest()
            .bytes()
            .take_while(|&byte| is_name_byte(byte))
            .count();
        match self.rest().chars().next() {
            Some('%') => error(
                self.at..self.at + 1,
                "a parameter entity cannot be used inside a declaration",
            ),
            Some(first) => error(
                self.at..self.at + len.max(first.len_utf8()),
                format!("expected {what} here"),
            ),
            None => error(
                self.text.floor_char_boundary(self.at - 1)..self.at,
                format!("expected {what} after this"),
            ),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }
}
