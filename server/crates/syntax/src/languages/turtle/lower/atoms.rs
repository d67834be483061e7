//! Terms of one lexeme: names, labels and keywords.

use rdf_lsp_model::vocab::{log, owl, rdf, xsd};
use rdf_lsp_model::{Finding, Fix, Span, Term, TextEdit};

use super::{Input, Lowering};
use crate::builder::Node;
use crate::languages::turtle::lexeme::{Kind, Lexeme, Role, TokenError};
use crate::languages::turtle::{error, fix};
use crate::names::{self, describe, quote};
use crate::{Spelling, Syntax};

impl<'t> Lowering<'t, '_, '_> {
    /// `lexeme` has been taken from `input`.
    pub(super) fn atom(&mut self, lexeme: Lexeme, input: &mut Input<'_>) -> Option<Node> {
        let text = lexeme.text(self.text);
        let (term, spelling) = match lexeme.kind {
            Kind::Name | Kind::Word => (self.quantified_name(lexeme)?, Spelling::Prefixed),
            Kind::Iri => (self.quantified_name(lexeme)?, Spelling::Iri),
            Kind::String => return self.string_literal(lexeme, input),
            Kind::Number => (self.number(lexeme), Spelling::Literal),
            Kind::Boolean => (
                self.out
                    .terms
                    .typed(text.trim_start_matches('@'), xsd::BOOLEAN),
                Spelling::Literal,
            ),
            Kind::BlankLabel => (self.labelled(lexeme), Spelling::BlankLabel),
            Kind::Variable if self.syntax == Syntax::N3 => {
                self.check_label(lexeme, 1, "a variable's name");
                (self.out.terms.variable(&text[1..]), Spelling::Variable)
            }
            Kind::A => (rdf::TYPE, Spelling::Keyword),
            Kind::Operator if text == "=" => (owl::SAME_AS, Spelling::Keyword),
            Kind::Operator => (
                if text == "=>" {
                    log::IMPLIES
                } else {
                    log::IS_IMPLIED_BY
                },
                Spelling::Keyword,
            ),
            _ => {
                if lexeme.token_error == TokenError::TooDeep {
                    self.out
                        .report_too_deep(Span::new(lexeme.span.start, lexeme.span.start + 1));
                }
                return None;
            }
        };
        Some(self.out.mention(term, lexeme.span, spelling))
    }

    /// The IRI that a name of any spelling stands for.
    pub(super) fn name(&mut self, lexeme: Lexeme) -> Option<Term> {
        let text = lexeme.text(self.text);
        if let Some(&term) = self
            .known
            .get(text)
            .filter(|_| lexeme.token_error == TokenError::None)
        {
            return Some(term);
        }
        let was_clean = std::mem::replace(&mut self.is_clean, true);
        let term = match lexeme.kind {
            Kind::Iri => self.iri(lexeme).map(|iri| self.out.terms.iri(&iri)),
            Kind::Word if self.environment().turtle().keywords.is_none() => self.bare_word(lexeme),
            Kind::Name | Kind::Word => self.prefixed_name(lexeme),
            _ => None,
        };
        if let Some(term) = term.filter(|_| self.is_clean && lexeme.token_error == TokenError::None)
        {
            self.known.insert(text, term);
        }
        self.is_clean &= was_clean;
        term
    }

    fn quantified_name(&mut self, lexeme: Lexeme) -> Option<Term> {
        let term = self.name(lexeme)?;
        let quantified = &self.environment().turtle().quantified;
        Some(if quantified.is_empty() {
            term
        } else {
            quantified.get(&term).copied().unwrap_or(term)
        })
    }

    fn prefixed_name(&mut self, lexeme: Lexeme) -> Option<Term> {
        let text = lexeme.text(self.text);
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        let mut iri = std::mem::take(&mut self.buffer);
        iri.clear();
        let is_declared = self.push_namespace(prefix, &mut iri);
        let namespace_len = iri.len();
        let fault = push_local(local, &mut iri);
        if let Some(offset) = fault {
            let namespace = Some(&iri[..namespace_len]).filter(|_| is_declared);
            let local_start = lexeme.span.end - local.len() as u32;
            self.report(bad_local(
                lexeme.span,
                local_start,
                local,
                offset,
                namespace,
            ));
        } else if !is_declared {
            self.undeclared(lexeme, prefix);
        }
        let term = is_declared.then(|| self.out.terms.iri(&iri));
        self.buffer = iri;
        term
    }

    fn push_namespace(&mut self, prefix: &str, iri: &mut String) -> bool {
        let outer = self.out.prefix(prefix);
        if let Some(namespace) = self
            .changed
            .as_ref()
            .map_or(outer, |changed| changed.prefix(prefix))
        {
            iri.push_str(namespace);
            return true;
        }
        // N3 declares the empty prefix itself.
        let base = self
            .environment()
            .base
            .as_ref()
            .filter(|_| prefix.is_empty() && self.syntax == Syntax::N3);
        base.and_then(|base| base.resolve("#").ok())
            .map(|namespace| iri.push_str(&namespace))
            .is_some()
    }

    fn undeclared(&mut self, lexeme: Lexeme, prefix: &str) {
        self.is_clean = false;
        let span = Span::new(lexeme.span.start, lexeme.span.start + prefix.len() as u32);
        if !names::is_prefix(prefix) {
            self.report(error(
                span,
                format!(
                    "{} cannot be a prefix, which starts with a letter",
                    quote(prefix)
                ),
            ));
        } else if self.syntax.has_prefixes() && !lexeme.is_excused {
            self.out.report_undefined_prefix(prefix, span);
        }
    }

    fn bare_word(&mut self, lexeme: Lexeme) -> Option<Term> {
        if lexeme.is_excused {
            return None;
        }
        let word = lexeme.text(self.text);
        let shown = quote(word);
        let lower = word.to_lowercase();
        let prefixes = self.environment().prefixes().map(|(name, _)| name);
        let prefix = prefixes
            .filter(|name| word.len() > name.len() && word.starts_with(name))
            .max_by_key(|name| name.len());
        let suggest = |text: String| {
            Fix::suggested(
                format!("Write {}", quote(&text)),
                [TextEdit::replace(lexeme.span, text)],
            )
        };
        let finding = match prefix {
            _ if lower == "a" && lexeme.role == Role::Verb
                || matches!(&*lower, "true" | "false") =>
            {
                error(lexeme.span, format!("{shown} is written in lower case"))
                    .with_fix(suggest(lower))
            }
            _ if !self.syntax.has_prefixes() => error(
                lexeme.span,
                format!("{shown} is neither an IRI in `<` and `>` nor a string"),
            ),
            _ if word.starts_with('_') => {
                error(lexeme.span, format!("missing `:` after `_` in {shown}"))
                    .with_fix(suggest(format!("_:{}", &word[1..])))
            }
            Some(prefix) if !prefix.is_empty() => {
                let name = format!(
                    "{prefix}:{}",
                    word[prefix.len()..].trim_start_matches(['.', '-'])
                );
                error(
                    lexeme.span,
                    format!("missing `:` in {shown}; did you mean {}?", quote(&name)),
                )
                .with_fix(suggest(name))
            }
            _ => {
                let is_object = lexeme.role == Role::Object;
                let advice = if is_object {
                    "a name needs a prefix and `:`, and text needs quotes"
                } else {
                    "a name needs a prefix and `:`"
                };
                let mut finding = error(lexeme.span, format!("{shown} is not a term: {advice}"));
                finding
                    .fixes
                    .extend(prefix.map(|_| suggest(format!(":{word}"))));
                finding
                    .fixes
                    .extend(is_object.then(|| suggest(format!("\"{word}\""))));
                finding
            }
        };
        self.report(finding);
        None
    }

    fn labelled(&mut self, lexeme: Lexeme) -> Term {
        self.check_label(lexeme, 2, "a blank node's label");
        let label = &lexeme.text(self.text)[2..];
        match &self.formula {
            Some(formula) => self.out.labelled_in(formula.label_scope, label),
            None => self.out.labelled(label),
        }
    }

    fn check_label(&mut self, lexeme: Lexeme, sign_len: usize, what: &str) {
        let label = &lexeme.text(self.text)[sign_len..];
        if !names::is_label(label) {
            let message = match label
                .chars()
                .find(|&next| next != '.' && !names::continues_name(next))
            {
                Some(character) => format!("{what} cannot hold {}", describe(character)),
                None => format!("{what} starts with a letter, a digit or `_`"),
            };
            self.report(error(lexeme.span, message));
        }
    }
}

/// Appends a `PN_LOCAL` without its escapes. Returns the offset of the first character that cannot be in it.
fn push_local(local: &str, iri: &mut String) -> Option<usize> {
    if local
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        iri.push_str(local);
        return None;
    }
    let mut characters = local.char_indices().peekable();
    let mut fault = None;
    while let Some((offset, character)) = characters.next() {
        match characters.next_if(|next| character == '\\' && names::ESCAPABLE.contains(next.1)) {
            Some((_, escaped)) => iri.push(escaped),
            None => {
                fault = fault
                    .or((!names::is_plain_in_local(local, offset, character)).then_some(offset));
                iri.extend((!names::is_barred_from_iri(character)).then_some(character));
            }
        }
    }
    fault
}

fn bad_local(
    name: Span,
    local_start: u32,
    local: &str,
    offset: usize,
    namespace: Option<&str>,
) -> Finding {
    let character = local[offset..].chars().next().unwrap_or_default();
    let span = Span::from(offset..offset + character.len_utf8()).shifted(local_start);
    let local_span = Span::new(local_start, name.end);
    let mut meant = String::new();
    push_local(local, &mut meant);
    let is_whole = !local.contains(|next| next != '\\' && names::is_barred_from_iri(next))
        && character != '\\';
    let mut finding = match names::escape_local(&meant).filter(|_| is_whole) {
        Some(escaped) => error(
            span,
            format!("`{character}` in a prefixed name needs a backslash before it"),
        )
        .with_fix(fix(format!("Escape `{character}`"), local_span, escaped)),
        None if character == '\\' => error(
            span,
            format!(
                "in a prefixed name, `\\` only escapes one of {}",
                names::ESCAPABLE
            ),
        ),
        None => error(
            span,
            format!("a prefixed name cannot hold {}", describe(character)),
        ),
    };
    if let Some(plain) = names::escape_local(&meant.replace(names::is_dash, "-"))
        .filter(|_| names::is_dash(character))
    {
        finding.fixes.push(Fix::suggested(
            "Use a hyphen",
            [TextEdit::replace(local_span, plain)],
        ));
    }
    if let Some(namespace) =
        namespace.filter(|it| is_whole && oxiri::Iri::parse(format!("{it}{meant}")).is_ok())
    {
        let edit = TextEdit::replace(name, format!("<{namespace}{meant}>"));
        finding
            .fixes
            .push(Fix::suggested("Write the full IRI", [edit]));
    }
    finding
}
