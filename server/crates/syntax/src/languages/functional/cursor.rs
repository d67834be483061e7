//! What can be typed at an offset: the sort of the argument there, and the constructors of that sort.

use rdf_lsp_model::{Span, Term};
use rdf_lsp_owl::{Constructor, Count, Sort};

use super::lexer::{Kind, Lexeme, Lexer, is_top_level};
use super::{Phase, names};
use crate::{Cursor, Document, Proposal, Slot, Spelling, TermSort, mapping};

/// A call that is open at the cursor.
struct Frame<'a> {
    name: &'a str,
    constructor: Option<Constructor>,
    /// The first token of each argument so far, annotations aside.
    arguments: Vec<Lexeme>,
}

impl Frame<'_> {
    fn expected(&self) -> Option<Sort> {
        self.constructor?
            .sort_at(self.arguments.len(), self.arguments.len() + 1)
    }
}

pub(super) fn cursor(document: &Document, offset: u32) -> Option<Cursor> {
    // The space after an unfinished axiom belongs to the next unit.
    let unit = document.unit_at(offset);
    let start = unit
        .start
        .checked_sub(1)
        .map_or(0, |before| document.unit_at(before).start);
    let text = document.slice(Span::new(start, unit.end.max(offset)));
    let mut cursor = cursor_in(document, &text, start, offset - start)?;
    cursor.span = cursor.span.shifted(start);
    Some(cursor)
}

fn cursor_in(document: &Document, text: &str, start: u32, at: u32) -> Option<Cursor> {
    let all: Vec<Lexeme> = Lexer::new(text).collect();
    let holds = |it: &Lexeme| match it.kind {
        Kind::Open | Kind::Close | Kind::Equals | Kind::Carets => false,
        Kind::String | Kind::Iri => it.span.start < at && at < it.span.end,
        Kind::Word | Kind::Name | Kind::Number => it.span.touches(at),
        _ => it.span.start < at && at <= it.span.end,
    };
    let word = all.iter().copied().find(holds);
    let span = word.map_or(Span::empty(at), |word| word.span);
    let code = || all.iter().copied().filter(|it| it.kind != Kind::Comment);
    let before: Vec<Lexeme> = code().take_while(|it| it.span.end <= span.start).collect();
    let has_bracket = word.is_some()
        && code()
            .nth(before.len() + 1)
            .is_some_and(|it| it.kind == Kind::Open);
    let spelling = match word.map(|word| word.kind) {
        Some(Kind::Comment | Kind::String | Kind::UnclosedString | Kind::Conflict) => return None,
        Some(Kind::LanguageTag) => {
            return Some(Cursor::new(
                Slot::LanguageTag,
                Span::new(span.start + 1, span.end),
                Spelling::Prefixed,
            ));
        }
        Some(Kind::Iri | Kind::UnclosedIri) => Spelling::Iri,
        _ => Spelling::Prefixed,
    };
    let mut cursor = Cursor::new(Slot::Syntax, span, spelling);
    let frames = frames(text, &before);
    let environment = document.environment_at(start + at);
    let Some(frame) = frames.last().filter(|frame| frame.name != "Ontology") else {
        let phase = if frames.is_empty() {
            document
                .environment_at(start + span.start)
                .functional()
                .phase
        } else {
            Phase::Inside
        };
        cursor.proposals = top_level_proposals(phase, has_bracket);
        return Some(cursor);
    };
    if frame.name == "Prefix" {
        let is_closed = code()
            .find(|it| it.span.start >= span.end)
            .is_some_and(|it| it.kind == Kind::Close);
        return in_prefix(cursor, frame, text, word, is_closed);
    }
    if before.last().is_some_and(|it| it.kind == Kind::Carets) {
        return Some(Cursor {
            slot: Slot::Sorted(TermSort::Datatype),
            ..cursor
        });
    }
    let term = |index: usize| {
        names::peek(
            frame.arguments.get(index)?.text(text),
            document.source(environment),
        )
    };
    fill(&mut cursor, frame, has_bracket, &term);
    Some(cursor)
}

fn frames<'a>(text: &'a str, before: &[Lexeme]) -> Vec<Frame<'a>> {
    let mut frames: Vec<Frame<'a>> = Vec::new();
    for (index, &lexeme) in before.iter().enumerate() {
        let previous = index.checked_sub(1).map(|it| before[it]);
        let is_call = lexeme.kind == Kind::Word
            && before
                .get(index + 1)
                .is_some_and(|it| it.kind == Kind::Open);
        let (name, constructor) = match (lexeme.kind, previous.map(|it| it.kind)) {
            (Kind::Open, Some(Kind::Word))
            | (Kind::LanguageTag | Kind::Carets, _)
            | (_, Some(Kind::Carets)) => {
                continue;
            }
            (Kind::Close, _) => {
                frames.pop();
                continue;
            }
            (Kind::Open, _) => (
                "(",
                frames
                    .last()
                    .and_then(Frame::expected)
                    .and_then(|it| it.constructors().next()),
            ),
            _ if is_call => (lexeme.text(text), Constructor::from_name(lexeme.text(text))),
            _ => ("", None),
        };
        if is_top_level(name) {
            frames.clear();
        }
        if let Some(frame) = frames
            .last_mut()
            .filter(|_| constructor != Some(Constructor::Annotation))
        {
            frame.arguments.push(lexeme);
        }
        if !name.is_empty() {
            frames.push(Frame {
                name,
                constructor,
                arguments: Vec::new(),
            });
        }
    }
    frames
}

fn fill(
    cursor: &mut Cursor,
    frame: &Frame<'_>,
    has_bracket: bool,
    term: &dyn Fn(usize) -> Option<Term>,
) {
    let Some(sort) = frame.expected() else { return };
    let may_annotate = frame.arguments.is_empty()
        && frame
            .constructor
            .is_some_and(Constructor::takes_annotations);
    let constructors = sort
        .constructors()
        .chain(may_annotate.then_some(Constructor::Annotation));
    cursor.proposals = constructors
        .map(|constructor| proposal(constructor, has_bracket))
        .collect();
    if has_bracket {
        return;
    }
    let is_assertion = frame.arguments.len() == 2 && frame.name.ends_with("Assertion");
    if is_assertion || frame.constructor == Some(Constructor::Annotation) {
        (cursor.predicate, cursor.subject) = (term(0), term(1));
    }
    cursor.slot = match (mapping::term_sort(sort), sort) {
        (Some(sort), _) => Slot::Sorted(sort),
        (_, Sort::AnnotationSubject) => Slot::Subject,
        (_, Sort::AnnotationValue | Sort::Iri) => Slot::Object,
        _ => Slot::Syntax,
    };
    if sort == Sort::Facet {
        cursor
            .proposals
            .extend(mapping::FACETS.map(|facet| Proposal::word(facet, "facet")));
    }
}

fn in_prefix(
    cursor: Cursor,
    frame: &Frame<'_>,
    text: &str,
    word: Option<Lexeme>,
    is_closed: bool,
) -> Option<Cursor> {
    let Some(name) = frame.arguments.first() else {
        let is_unfinished = !text[cursor.span.end as usize..]
            .trim_start()
            .starts_with('=');
        let slot = Slot::PrefixName {
            before: "",
            between: ":=<",
            after: if is_closed { ">" } else { ">)" },
        };
        return is_unfinished.then_some(Cursor { slot, ..cursor });
    };
    let iri = word.filter(|_| cursor.spelling == Spelling::Iri)?;
    let span = Span::new(
        iri.span.start + 1,
        iri.span.end - u32::from(iri.kind == Kind::Iri),
    );
    Some(Cursor {
        slot: Slot::Namespace {
            prefix: name.text(text).trim_end_matches(':').into(),
        },
        span,
        ..cursor
    })
}

fn top_level_proposals(phase: Phase, has_bracket: bool) -> Vec<Proposal> {
    match phase {
        Phase::Before if has_bracket => ["Prefix", "Ontology"]
            .map(|word| Proposal::word(word, ""))
            .into(),
        Phase::Before => vec![
            Proposal::snippet("Prefix", "Prefix(name:=<IRI>)", "Prefix($1)"),
            Proposal::snippet(
                "Ontology",
                "Ontology([IRI [version-IRI]] axiom…)",
                "Ontology(<${1:IRI}>\n$0\n)",
            ),
        ],
        Phase::After => Vec::new(),
        Phase::Inside | Phase::Astray => Sort::Axiom
            .constructors()
            .chain([Constructor::Annotation])
            .map(|it| proposal(it, has_bracket))
            .collect(),
    }
}

fn proposal(constructor: Constructor, has_bracket: bool) -> Proposal {
    let name = constructor.name();
    if has_bracket {
        return Proposal::word(name, constructor.form());
    }
    let mut stops = Vec::new();
    for parameter in constructor.parameters() {
        let count = match parameter.count {
            Count::One => 1,
            Count::Optional => 0,
            Count::AtLeast(least) => least.max(1),
        };
        for _ in 0..count {
            let number = stops.len() + 1;
            stops.push(match parameter.sort {
                Sort::ObjectKeys | Sort::DataKeys => format!("(${number})"),
                Sort::Body => format!("Body(${number})"),
                Sort::Head => format!("Head(${number})"),
                sort => format!("${{{number}:{}}}", sort.placeholder()),
            });
        }
    }
    Proposal::snippet(
        if name.is_empty() { "()" } else { name },
        constructor.form(),
        format!("{name}({})", stops.join(" ")),
    )
}
