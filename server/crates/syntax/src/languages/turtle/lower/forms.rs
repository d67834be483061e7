//! Forms that another syntax of the family has, and the file's own has not.

use rdf_lsp_model::{Finding, Fix, Span, TextEdit, vocab};

use super::Lowering;
use crate::Syntax;
use crate::languages::turtle::lexeme::{
    Bracket, Directive, Ending, Kind, Lexeme, Role, TokenError,
};
use crate::languages::turtle::{error, fix};

impl Lowering<'_, '_, '_> {
    /// Reports the first foreign form of a unit. The rest are likely to be the same mistake.
    pub(super) fn check_forms(&mut self, lexemes: &[Lexeme]) {
        if self.syntax == Syntax::N3 {
            return;
        }
        let mut previous = Lexeme::new(Kind::End, Span::default());
        for &lexeme in lexemes {
            let is_own_fault = !lexeme.is_excused
                && lexeme.token_error == TokenError::None
                && !lexeme.span.is_empty();
            if let Some((what, home)) = self.foreign(lexeme, previous.kind).filter(|_| is_own_fault)
            {
                let mut finding = error(
                    lexeme.span,
                    format!("{} has no {what}; {home} has", self.syntax),
                );
                finding.fixes.extend(self.translation(lexeme));
                return self.report_form(lexeme, finding);
            }
            if !self.syntax.has_prefixes() && is_own_fault && self.check_line(previous, lexeme) {
                return;
            }
            previous = lexeme;
        }
    }

    /// What the form is called, and which syntax has it.
    fn foreign(&self, lexeme: Lexeme, previous: Kind) -> Option<(&'static str, Syntax)> {
        let n3 = |what| Some((what, Syntax::N3));
        let turtle = |what| (!self.syntax.has_prefixes()).then_some((what, Syntax::Turtle));
        let starts_with = |start| lexeme.text(self.text).starts_with(start);
        match lexeme.kind {
            Kind::Iri | Kind::Dot => None,
            Kind::Name => turtle("prefixed names"),
            Kind::Semicolon | Kind::Comma => {
                turtle("lists of predicates or objects with `;` and `,`")
            }
            Kind::String if self.syntax.has_prefixes() => None,
            Kind::String if starts_with("'") => turtle("strings in single quotes"),
            Kind::String if starts_with("\"\"\"") => turtle("strings in triple quotes"),
            Kind::A | Kind::Boolean if starts_with("@") => n3("keywords with `@`"),
            Kind::A => turtle("keyword `a`"),
            Kind::Number | Kind::Boolean => turtle("numbers or booleans without quotes"),
            Kind::Open(Bracket::Square) => turtle("blank nodes in `[ ]`"),
            Kind::Open(Bracket::Round) => turtle("lists in `( )`"),
            Kind::Open(Bracket::Reified | Bracket::Annotation) | Kind::Tilde => {
                turtle("reified triples or annotations")
            }
            Kind::Directive(Directive::Version, Ending::Bare) => None,
            Kind::Directive(Directive::Prefix | Directive::Base | Directive::Version, _) => {
                turtle("such directive")
            }
            Kind::Directive(..) => n3("such directive"),
            Kind::Open(Bracket::Curly) if lexeme.role != Role::Graph => n3("formulae in `{ }`"),
            Kind::Open(Bracket::Curly) if self.syntax != Syntax::TriG => {
                Some(("graphs in `{ }`", Syntax::TriG))
            }
            Kind::Variable => n3("variables"),
            Kind::Operator if lexeme.text(self.text) == "=" => n3("`=` for `owl:sameAs`"),
            Kind::Operator => n3("rules"),
            Kind::Has | Kind::Is | Kind::Inverse => n3("`has`, `is … of` or `<-`"),
            Kind::Id => n3("`[ id … ]`"),
            Kind::Caret if previous == Kind::String => None,
            Kind::Bang | Kind::Caret => n3("paths with `!` and `^`"),
            _ => None,
        }
    }

    /// The same term as the file's syntax writes it.
    fn translation(&mut self, lexeme: Lexeme) -> Option<Fix> {
        let text = lexeme.text(self.text);
        let full = |term| vocab::iri_of(term).map(|iri| format!("<{iri}>"));
        let replacement = match lexeme.kind {
            Kind::A => full(vocab::rdf::TYPE)?,
            Kind::Operator if text == "=" => {
                let iri = vocab::iri_of(vocab::owl::SAME_AS)?;
                crate::names::name_among(iri, self.environment().prefixes_for(iri).into_iter())
            }
            Kind::Number if text.is_ascii() => {
                let number = self.number(lexeme);
                self.out.terms.show(number)
            }
            Kind::Boolean if !text.starts_with('@') => {
                format!("\"{text}\"^^{}", full(vocab::xsd::BOOLEAN)?)
            }
            Kind::String => {
                let inside = text.trim_matches(text.chars().next()?);
                Some(format!("\"{inside}\""))
                    .filter(|_| !inside.contains(['"', '\\', '\n', '\r']))?
            }
            _ => return None,
        };
        Some(Fix::suggested(
            format!("Write it as {} does", self.syntax),
            [TextEdit::replace(lexeme.span, replacement)],
        ))
    }

    /// A file that declares prefixes or opens graphs is simply in another syntax, which is said once.
    fn report_form(&mut self, lexeme: Lexeme, finding: Finding) {
        let has_prefixes = matches!(lexeme.kind, Kind::Directive(..))
            || self.environment().prefixes().next().is_some();
        if has_prefixes && !self.syntax.has_prefixes()
            || lexeme.role == Role::Graph && !lexeme.kind.is_atom()
        {
            self.is_clean = false;
            self.has_error = true;
            self.out.report_once("other syntax", finding);
        } else {
            self.report(finding);
        }
    }

    /// In N-Triples and N-Quads, a statement is a line. True if that is not so here.
    fn check_line(&mut self, previous: Lexeme, lexeme: Lexeme) -> bool {
        if previous.kind == Kind::End
            || previous.span.is_empty()
            || previous.is_excused
            || previous.token_error != TokenError::None
        {
            return false;
        }
        let gap = Span::new(previous.span.end, lexeme.span.start);
        let between = &self.text[gap.range()];
        let is_broken = between.bytes().any(|byte| matches!(byte, b'\n' | b'\r'));
        let follows_statement = previous.kind == Kind::Dot
            || previous.kind == Kind::String && previous.role == Role::Argument;
        if is_broken == follows_statement {
            return false;
        }
        let finding = if is_broken {
            let mut finding = error(
                previous.span,
                format!(
                    "a statement of {} stays on one line; one of Turtle need not",
                    self.syntax
                ),
            );
            finding.fixes.extend(
                between
                    .trim()
                    .is_empty()
                    .then(|| fix("Join the lines", gap, " ")),
            );
            finding
        } else {
            let line_end = if self.text.contains("\r\n") {
                "\r\n"
            } else {
                "\n"
            };
            error(
                lexeme.span,
                format!("in {}, each statement has a line of its own", self.syntax),
            )
            .with_fix(fix("Start a new line", gap, line_end))
        };
        self.report_form(lexeme, finding);
        true
    }
}
