//! Text to put into a file, in the file's own style.

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Quad, Span, Term, TextEdit};

use super::lower::GraphName;
use crate::names;
use crate::{DeclarationKind, Document, Environment, Spelling, Syntax};

pub(super) fn spell(
    syntax: Syntax,
    iri: &str,
    spelling: Spelling,
    environment: &Environment,
) -> Option<String> {
    match spelling {
        Spelling::Prefixed if syntax.has_prefixes() => {
            names::prefixed(iri, environment.prefixes_for(iri).into_iter())
        }
        Spelling::Iri if !iri.contains(names::is_barred_from_iri) => Some(format!("<{iri}>")),
        _ => None,
    }
}

pub(super) fn declare_prefix(
    document: &Document,
    name: &str,
    namespace: &str,
    offset: u32,
) -> Option<TextEdit> {
    if !document.syntax()?.has_prefixes()
        || !names::is_prefix(name)
        || namespace.contains(names::is_barred_from_iri)
    {
        return None;
    }
    let line_end = document.line_end();
    let directives = document
        .declarations()
        .filter(|it| it.kind != DeclarationKind::Opening && it.scope.is_none());
    let directives: Vec<_> = directives.take_while(|it| it.span.end <= offset).collect();
    let prefixes: Vec<_> = directives
        .iter()
        .filter(|it| it.kind == DeclarationKind::Prefix)
        .collect();
    let Some(model) = prefixes.last().copied().or(directives.last()) else {
        return Some(TextEdit::insert(
            head_end(document, offset),
            format!("@prefix {name}: <{namespace}> .{line_end}"),
        ));
    };
    let written = document.slice(model.span);
    let keyword = match written.chars().next() {
        Some('P' | 'B') => "PREFIX",
        Some('p' | 'b') => "prefix",
        _ => "@prefix",
    };
    let dot = match keyword {
        "@prefix" if written.ends_with(">.") => ".",
        "@prefix" => " .",
        _ => "",
    };
    let column = |at: u32| at - document.line_span(document.line_of(at)).start;
    let is_aligned = prefixes
        .iter()
        .all(|it| column(it.value_span.start) == column(model.value_span.start))
        && prefixes
            .iter()
            .any(|it| it.value_span.start > it.name_span.end + 3);
    let width = if is_aligned {
        (model.value_span.start - model.span.start) as usize - 2
    } else {
        0
    };
    let line = format!("{:width$} <{namespace}>{dot}", format!("{keyword} {name}:"));

    let is_sorted = prefixes.len() > 1 && prefixes.is_sorted_by_key(|it| &it.name);
    let later = prefixes
        .iter()
        .find(|it| is_sorted && *it.name > *name && column(it.span.start) == 0);
    Some(match later {
        Some(later) => TextEdit::insert(later.span.start, line + line_end),
        None => TextEdit::insert(
            after_remark(document, model.span.end),
            format!("{line_end}{line}"),
        ),
    })
}

pub(super) fn add_statement(document: &Document, quad: Quad, offset: u32) -> Option<TextEdit> {
    let syntax = document.syntax()?;
    let terms = document.terms();
    let line_end = document.line_end();
    let unit = document.unit_at(offset);
    let at = after_remark(
        document,
        unit.start + document.slice(unit).trim_end().len() as u32,
    );
    let environment = document.environment_at(at);
    let name = |iri: &str| {
        if syntax.has_prefixes() {
            names::name_among(iri, environment.prefixes())
        } else {
            format!("<{iri}>")
        }
    };
    let show = |term: Term| match (terms.as_iri(term), terms.as_literal(term)) {
        (Some(iri), _) => Some(name(iri)),
        (_, Some(literal)) if syntax.has_prefixes() => {
            Some(super::write::literal(literal, terms, &name))
        }
        (_, literal) => literal.map(|_| terms.show(term)),
    };
    let [subject, predicate, object] = quad.triple.terms().map(show);
    let predicate = if quad.triple.predicate == rdf::TYPE && syntax.has_prefixes() {
        "a".into()
    } else {
        predicate?
    };
    let triple = format!(
        "{} {predicate} {}",
        subject.filter(|_| quad.triple.subject.is_iri())?,
        object?
    );
    let open = environment.turtle().graph;
    let statement = match quad.graph {
        None => format!("{triple} ."),
        Some(graph) if open == Some(GraphName::Named(graph)) => format!("{triple} ."),
        Some(graph) if syntax == Syntax::NQuads => format!("{triple} {} .", show(graph)?),
        Some(graph) if syntax == Syntax::TriG && open.is_none() => {
            format!("{} {{ {triple} . }}", show(graph)?)
        }
        Some(_) => return None,
    };
    let gap = if at == 0 {
        0
    } else {
        1 + usize::from(syntax.has_prefixes())
    };
    let indent = if open.is_some() { "    " } else { "" };
    let end = if at == document.len() || at == 0 {
        line_end
    } else {
        ""
    };
    Some(TextEdit::insert(
        at,
        format!("{}{indent}{statement}{end}", line_end.repeat(gap)),
    ))
}

/// The end of the line if only a comment follows `offset` on it.
fn after_remark(document: &Document, offset: u32) -> u32 {
    let end = document.line_span(document.line_of(offset)).end.max(offset);
    let start = document.slice(Span::new(offset, end.min(offset + 256)));
    if start.trim_start().starts_with('#') || start.trim().is_empty() && end <= offset + 256 {
        end
    } else {
        offset
    }
}

/// The start of the file, past a byte-order mark and past comments that a blank line sets off.
fn head_end(document: &Document, offset: u32) -> u32 {
    let head = document.slice(Span::new(0, offset.min(16 << 10)));
    let mark = head.len() - head.trim_start_matches('\u{feff}').len();
    let mut at = mark;
    let mut end = mark;
    for line in head[mark..]
        .split_inclusive('\n')
        .take_while(|line| line.ends_with('\n'))
    {
        at += line.len();
        match line.trim().chars().next() {
            None => end = at,
            Some('#') => {}
            Some(_) => break,
        }
    }
    end as u32
}
