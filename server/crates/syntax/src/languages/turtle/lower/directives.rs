//! Statements that change how the text after them reads: directives, and the braces of TriG's graphs.

use std::sync::Arc;

use rdf_lsp_model::{Blank, Finding, Fix, Span, Term, TextEdit};

use super::{Input, Lowering, iris};
use crate::builder::Node;
use crate::languages::turtle::lexeme::{Bracket, Directive, Ending, Kind, Lexeme, Role};
use crate::languages::turtle::{error, fix};
use crate::names::{self, quote};
use crate::{Declaration, DeclarationKind, Document, Environment, Syntax};

/// The words that `@keywords` can list.
const KEYWORDS: [&str; 7] = ["a", "is", "of", "has", "id", "true", "false"];
/// Stands in for a namespace that cannot be read, so that the uses of its prefix are no errors too.
const UNKNOWN_NAMESPACE: &str = "urn:unknown-namespace:";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
    /// The TriG graph that is open.
    pub(in crate::languages::turtle) graph: Option<GraphName>,
    anonymous_graphs: u32,
    /// Whether some graph opened before the one before it was closed.
    has_unclosed_graph: bool,
    /// After `@keywords`, all other bare words are names.
    pub(in crate::languages::turtle) keywords: Option<Arc<[&'static str]>>,
    /// The IRIs that `@forAll` and `@forSome` have made variables and blank nodes.
    pub(super) quantified: rpds::HashTrieMapSync<Term, Term>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::languages::turtle) enum GraphName {
    Default,
    Named(Term),
}

impl Lowering<'_, '_, '_> {
    pub(super) fn directive(&mut self, directive: Directive, input: &mut Input<'_>) {
        let keyword = input.next();
        let start = input.at;
        while input.peek().role == Role::Argument || input.peek().kind == Kind::Comma {
            input.next();
        }
        let arguments = input.all[start..input.at]
            .iter()
            .copied()
            .filter(|lexeme| lexeme.role == Role::Argument);
        let arguments: Vec<Lexeme> = arguments.collect();
        if keyword.kind != Kind::Directive(directive, Ending::Bare) {
            input.next_if(Kind::Dot);
        }
        let span = Span::new(keyword.span.start, input.end());
        if self.environment().turtle().graph.is_some() {
            self.misplaced(keyword, "a directive cannot stand inside a graph");
        }
        let scope = self
            .formula
            .as_ref()
            .map(|formula| Span::new(formula.span.start, input.all[input.closing()].span.end));
        let declaration = match (directive, &arguments[..]) {
            (Directive::Prefix, &[name, value]) => self.prefix(name, value),
            (Directive::Base, &[value]) => self.base_directive(keyword, value),
            (Directive::Version, &[value]) => return self.version(value),
            (Directive::Keywords, _) => return self.keywords(&arguments),
            (Directive::ForAll | Directive::ForSome, _) => {
                return self.quantify(directive, &arguments);
            }
            _ => None,
        };
        declaration.into_iter().for_each(|declaration| {
            self.out.declare(Declaration {
                span,
                scope,
                ..declaration
            })
        });
    }

    pub(super) fn open_graph(
        &mut self,
        label: Option<(Lexeme, Option<Node>)>,
        input: &mut Input<'_>,
    ) {
        let brace = input.next().span;
        let terms = self.out.terms;
        let file = self.out.options.file;
        let name = label
            .and_then(|(_, node)| node)
            .map(|node| self.out.get(node).term)
            .filter(|term| term.is_resource());
        let state = self.change().turtle_mut();
        state.has_unclosed_graph |= state.graph.is_some();
        let name = if label.is_some_and(|(first, _)| first.kind == Kind::Open(Bracket::Square)) {
            // The graph outlasts this block, so its name cannot be one of the block's own nodes.
            state.anonymous_graphs += 1;
            Some(terms.blank(Blank {
                file,
                block: 0,
                ordinal: state.anonymous_graphs,
                label: "",
            }))
        } else {
            name
        };
        state.graph = Some(name.map_or(GraphName::Default, GraphName::Named));
        self.graph = None;
        let name_span = label.map_or(brace, |(first, _)| first.span);
        self.out.declare(Declaration {
            kind: DeclarationKind::Opening,
            name: self.text[name_span.range()].into(),
            value: name
                .and_then(|name| terms.as_iri(name))
                .unwrap_or_default()
                .into(),
            span: name_span.cover(brace),
            name_span,
            value_span: brace,
            scope: None,
        });
    }

    pub(super) fn close_graph(&mut self, input: &mut Input<'_>) {
        input.next();
        self.change().turtle_mut().graph = None;
        self.graph = None;
    }

    fn change(&mut self) -> &mut Environment {
        self.known.clear();
        self.changed
            .get_or_insert_with(|| self.out.environment.clone())
    }

    fn prefix(&mut self, name: Lexeme, value: Lexeme) -> Option<Declaration> {
        let written = name.text(self.text);
        let (prefix, rest) = written.split_once(':').unwrap_or((written, ""));
        let name_span = Span::new(name.span.start, name.span.start + prefix.len() as u32);
        if name.kind == Kind::Missing {
            self.is_clean = false;
        } else if !names::is_prefix(prefix) {
            self.misplaced(
                name,
                format!(
                    "{} cannot be a prefix, which starts with a letter",
                    quote(prefix)
                ),
            );
        } else if prefix == written && !name.is_excused {
            let add = fix("Add `:`", Span::empty(name.span.end), ":");
            self.report(
                error(
                    name.span,
                    format!("missing `:` after the prefix {}", quote(prefix)),
                )
                .with_fix(add),
            );
        } else if !rest.is_empty() && !name.is_excused {
            let remove = Fix::suggested(
                format!("Remove {}", quote(rest)),
                [TextEdit::delete(Span::new(
                    name_span.end + 1,
                    name.span.end,
                ))],
            );
            self.report(
                error(
                    name.span,
                    format!("a prefix ends at its colon, as in `{prefix}:`"),
                )
                .with_fix(remove),
            );
        }
        let (iri, value_span) = self.iri_argument(value);
        let namespace = iri
            .and_then(|iri| self.iri(iri))
            .map_or_else(|| format!("{UNKNOWN_NAMESPACE}{prefix}#"), Into::into);
        self.change().set_prefix(prefix, &namespace);
        let kind = DeclarationKind::Prefix;
        (name.kind != Kind::Missing).then(|| Declaration {
            kind,
            name: prefix.into(),
            value: namespace,
            span: name.span,
            name_span,
            value_span,
            scope: None,
        })
    }

    fn base_directive(&mut self, keyword: Lexeme, value: Lexeme) -> Option<Declaration> {
        let (iri, value_span) = self.iri_argument(value);
        let base = self.base(iri?)?;
        let kind = DeclarationKind::Base;
        let span = keyword.span;
        let value = base.as_str().into();
        self.change().base = Some(base);
        Some(Declaration {
            kind,
            name: String::new(),
            value,
            span,
            name_span: span,
            value_span,
            scope: None,
        })
    }

    fn iri_argument(&mut self, value: Lexeme) -> (Option<Lexeme>, Span) {
        if value.kind == Kind::String && !value.is_excused {
            let iri = format!("<{}>", value.text(self.text).trim_matches(['"', '\'']));
            let finding = error(
                value.span,
                "an IRI is written between `<` and `>`, not in quotes",
            );
            self.report(finding.with_fix(fix("Put it between `<` and `>`", value.span, iri)));
        }
        (
            (value.kind == Kind::Iri).then_some(value),
            iris::inside(value, self.text),
        )
    }

    fn version(&mut self, value: Lexeme) {
        let text = value.text(self.text);
        let is_long = text.starts_with("\"\"\"") || text.starts_with("'''");
        if value.kind == Kind::Iri || is_long {
            self.misplaced(
                value,
                "a version is a string in single or double quotes, such as `\"1.2\"`",
            );
        } else {
            // Its quotes and escapes are checked, but it is no term.
            let checkpoint = self.out.checkpoint();
            let was_clean = std::mem::replace(&mut self.is_clean, true);
            self.resolve(value);
            if self.is_clean {
                self.out.roll_back(checkpoint);
            }
            self.is_clean &= was_clean;
        }
    }

    fn keywords(&mut self, words: &[Lexeme]) {
        let mut keywords = Vec::new();
        for &word in words.iter().filter(|word| word.kind != Kind::Missing) {
            let text = word.text(self.text);
            match KEYWORDS.iter().find(|&&keyword| keyword == text) {
                Some(&keyword) => keywords.push(keyword),
                None => self.misplaced(
                    word,
                    format!(
                        "{} cannot be made a keyword; these can: {}",
                        quote(text),
                        KEYWORDS.join(", ")
                    ),
                ),
            }
        }
        self.change().turtle_mut().keywords = Some(keywords.into());
    }

    fn quantify(&mut self, directive: Directive, names: &[Lexeme]) {
        let terms = self.out.terms;
        for &name in names {
            if !name.kind.is_name() {
                self.misplaced(name, "only IRIs can be quantified");
            }
            let Some(iri) = self.name(name) else { continue };
            let last_word = terms
                .as_iri(iri)
                .and_then(|iri| iri.rsplit(|next| !names::continues_name(next)).next());
            let word = last_word
                .filter(|word| word.starts_with(names::is_letter))
                .unwrap_or("v");
            let scope = self.formula.as_ref().map(|formula| formula.label_scope);
            let named = |label: &str| match (directive, scope) {
                (Directive::ForAll, _) => terms.variable(label),
                (_, Some(scope)) => self.out.labelled_in(scope, &format!("some_{label}")),
                (_, None) => self.out.labelled(&format!("some_{label}")),
            };
            let quantified = &self.environment().turtle().quantified;
            let is_taken = quantified
                .iter()
                .any(|(&other, &term)| other != iri && term == named(word));
            let term = if is_taken {
                named(&format!("{word}_{}", quantified.size()))
            } else {
                named(word)
            };
            self.out.mention(
                term,
                name.span,
                if name.kind == Kind::Iri {
                    crate::Spelling::Iri
                } else {
                    crate::Spelling::Prefixed
                },
            );
            self.change().turtle_mut().quantified.insert_mut(iri, term);
        }
    }
}

/// A graph that is never closed shows only at the next graph, or at the end of the file.
pub(in crate::languages::turtle) fn unclosed_graphs(document: &Document) -> Vec<Finding> {
    let last = document.last_environment().turtle();
    if last.graph.is_none() && !last.has_unclosed_graph || document.syntax() != Some(Syntax::TriG) {
        return Vec::new();
    }
    let openings: Vec<_> = document
        .declarations()
        .filter(|it| it.kind == DeclarationKind::Opening)
        .collect();
    let unclosed = openings.iter().enumerate().filter_map(|(index, opening)| {
        let next = openings
            .get(index + 1)
            .map(|next| document.unit_at(next.span.start).start);
        let end = next.unwrap_or_else(|| {
            let unit = document.unit_at(document.len());
            unit.start + document.slice(unit).trim_end().len() as u32
        });
        next.map_or(last, |start| document.environment_at(start).turtle())
            .graph?;
        let add = TextEdit::insert(end, format!("{}}}", document.line_end()));
        Some(
            error(opening.value_span, "this graph is not closed: missing `}`")
                .with_fix(Fix::suggested("Add `}`", [add])),
        )
    });
    unclosed.collect()
}
