//! Hover: label and kind, description, then what is known, most specific first.

mod class;
mod individual;
mod page;
mod property;
mod scope;

use rdf_lsp_analysis::Snapshot;
use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Span, Term, TermData};
use rdf_lsp_syntax::{DeclarationKind, Spelling};
use rdf_lsp_vocabulary as vocabulary;

use self::page::Page;
use crate::focus::{DeclaredName, is_written};
use crate::markdown::{code, escape, shorten};
use crate::meaning::Meaning;
use crate::{Kind, Names};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

const LONGEST_DESCRIPTION: usize = 700;
const LONGEST_IRI: usize = 500;

pub fn hover(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    let document = snapshot.document();
    let names = Names::of(Meaning::at(snapshot, offset));
    let mention = document
        .mention_at(offset)
        .filter(|it| is_written(it) || it.term.is_blank());
    let Some(mention) = mention.filter(|it| it.spelling != Spelling::Literal) else {
        let name = DeclaredName::at(document, offset)?;
        return Some(Hover {
            span: name.span,
            markdown: declared_name(snapshot, &name)?,
        });
    };
    let markdown = match snapshot.terms().get(mention.term) {
        TermData::Iri(iri) => named(&names, mention.term, iri),
        TermData::Blank(_) => anonymous(&names, mention.term)?,
        _ => return None,
    };
    Some(Hover {
        span: mention.span,
        markdown,
    })
}

fn named(names: &Names<'_>, term: Term, iri: &str) -> String {
    let elsewhere = is_undescribed(names, term)
        .then(|| names.meaning.elsewhere(term))
        .flatten();
    // A bare declaration in another file adds nothing to one that is in scope.
    let elsewhere = elsewhere.filter(|(_, other)| {
        has_text(other, term) || names.meaning.graph().with_subject(term).next().is_none()
    });
    let meaning = elsewhere
        .as_ref()
        .map_or(&names.meaning, |(_, other)| other);
    let kind = (meaning.kind(term))
        .or_else(|| names.meaning.kind(term))
        .or_else(|| inferred_kind(names, term));
    let mut label = meaning.label(term);
    let name = names.name(term);
    // A name in words heads the page rather than a label that the reader may not understand.
    let language = meaning
        .foreign_label_language(term)
        .filter(|_| meaning.opaque_label(term).is_none());
    let translation = language.and_then(|tag| {
        Some(format!(
            "{} ({tag})",
            label.take().and(meaning.telling_label(term))?
        ))
    });
    let mut head = label.as_ref().map_or_else(
        || format!("**{}**", code(&name)),
        |it| format!("**{}**", escape(it)),
    );
    let words = [
        (meaning.is_deprecated(term) || names.meaning.is_deprecated(term)).then_some("deprecated"),
        kind.map(Kind::title),
    ];
    if words != [None, None] {
        head += &format!(
            " · {}",
            words.into_iter().flatten().collect::<Vec<_>>().join(" ")
        );
    }
    if label.is_some() && !name.starts_with('<') {
        head += &format!(" · {}", code(&name));
    }
    head.extend(translation.map(|text| format!(" · {}", escape(&text))));
    let mut page = Page::new(names, head);
    if label.is_some() || name.trim_matches(['<', '>']) != iri {
        page.paragraph(code(&format!("<{}>", shorten(iri, LONGEST_IRI))));
    }
    if let Some(description) = meaning.description(term) {
        page.paragraph(escape(&shorten(description, LONGEST_DESCRIPTION)));
    }
    let source = elsewhere.as_ref().map(|(file, _)| *file);
    if let Some(file) = source.or_else(|| names.meaning.lender_of(term)) {
        page.paragraph(format!(
            "From {}, which is not imported.",
            escape(&names.relative_path(file))
        ));
    }
    page.list("Replaced by", names.meaning.replacements(term));
    match kind {
        Some(Kind::Class | Kind::Datatype) if names.meaning.is_reserved(term) => {
            page.list(
                "Subclass of",
                names.meaning.values(term, rdfs::SUB_CLASS_OF),
            );
        }
        Some(Kind::Class | Kind::Datatype) => class::describe(&mut page, term),
        Some(Kind::Ontology) => {
            page.list(
                "Version",
                [owl::VERSION_INFO, owl::VERSION_IRI]
                    .map(|it| names.meaning.values(term, it))
                    .concat(),
            );
            page.list("Imports", names.meaning.values(term, owl::IMPORTS));
            scope::describe(&mut page, term);
            crate::profiles::summary(names.snapshot(), term)
                .into_iter()
                .for_each(|line| page.fact(line));
        }
        Some(kind) if kind.is_property() => property::describe(&mut page, term),
        _ => individual::describe(&mut page, term),
    }
    crate::shapes::hover_lines(names, term)
        .into_iter()
        .for_each(|line| page.fact(line));
    page.finish()
}

fn is_undescribed(names: &Names<'_>, term: Term) -> bool {
    !names.meaning.is_reserved(term) && !has_text(&names.meaning, term)
}

/// Whether a file gives the term a label or a description.
fn has_text(meaning: &Meaning<'_>, term: Term) -> bool {
    let has_own_label =
        meaning.built_in(term).and_then(|it| it.label()).is_none() && meaning.label(term).is_some();
    has_own_label || meaning.description(term).is_some()
}

fn inferred_kind(names: &Names<'_>, term: Term) -> Option<Kind> {
    let mut memberships = names
        .snapshot()
        .closure()
        .matching(None, Some(rdf::TYPE), Some(term));
    let is_typed = || !names.meaning.inferred_types(term).is_empty();
    memberships
        .next()
        .map(|_| Kind::Class)
        .or_else(|| is_typed().then_some(Kind::Individual))
}

fn anonymous(names: &Names<'_>, node: Term) -> Option<String> {
    let expression =
        rdf_lsp_owl::definition_words(names.meaning.graph(), names.terms(), node, &|term| {
            names.term(term)
        });
    if let Some(words) = expression {
        return Some(format!("**expression**\n\n{}", code(&words)));
    }
    let name = names.name(node);
    let mut page = Page::new(names, format!("**{}** · blank node", code(&name)));
    individual::describe(&mut page, node);
    (name != "[]" || page.has_facts()).then(|| page.finish())
}

fn declared_name(snapshot: &Snapshot, name: &DeclaredName) -> Option<String> {
    let value = snapshot
        .document()
        .declaration_of(name.kind, &name.name, name.span.end)?
        .value;
    let head = match name.kind {
        DeclarationKind::Entity => format!("**{}** · entity", code(&format!("&{};", name.name))),
        _ => format!("**{}** · prefix", code(&format!("{}:", name.name))),
    };
    let title = vocabulary::for_namespace(&value)
        .map(|it| format!(" · {}", it.title))
        .unwrap_or_default();
    Some(format!(
        "{head}{title}\n\n{}",
        code(&shorten(&value, LONGEST_IRI))
    ))
}
