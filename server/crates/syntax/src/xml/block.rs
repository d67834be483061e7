//! Reads the units of a block: the prolog, the root's tags and the statements between them.

use std::sync::atomic::AtomicU64;

use rdf_lsp_model::{Code, Finding, Fix, Span, TextEdit};
use tree_sitter::Node;

use super::lexer::{CONFLICT, Kind, Lexer, Piece};
use super::names::is_blank;
use super::recover::{mismatch, recover};
use super::scan::{first_markup, is_root};
use super::tree::{Part, Tree};
use super::{Dialect, Phase, Reader, error, parse, prolog};
use crate::builder::BlockBuilder;
use crate::language::Source;
use crate::{Declaration, DeclarationKind, Document, Environment};

/// What the entities in the root's attributes may expand to while a file is cut.
const SCAN_EXPANSION_BYTES: u64 = 16 << 20;

/// The markup of a unit that is no whole element.
pub(super) enum Frame {
    Doctype(Piece),
    RootStart(Piece),
    RootEnd(Piece),
}

/// False if the unit has a mistake in its markup that the grammar does not see.
pub(super) fn lower<D: Dialect>(
    text: &str,
    unit: Span,
    nodes: &[Node<'_>],
    out: &mut BlockBuilder<'_>,
) -> bool {
    let most_levels = D::most_levels(out.options.limits.nesting);
    let tree = parse::elements(text, nodes).filter(|tree| tree.nests_within(most_levels));
    let Some(tree) = tree else {
        return false;
    };
    let mut reader = Reader::new(text, out);
    read_elements::<D>(&mut reader, &tree, unit, true);
    !reader.has_stray_text
}

/// Reads the markup of all units in one go, and unit by unit only if it has a mistake.
pub(super) fn lower_in_bulk<D: Dialect>(text: &str, unit_ends: &[u32], out: &mut BlockBuilder<'_>) {
    let starts = std::iter::once(&0).chain(unit_ends);
    let mut units: Vec<Span> = starts
        .zip(unit_ends)
        .map(|(&start, &end)| Span::new(start, end))
        .collect();
    let mut reader = Reader::new(text, out);
    let framing = units.pop_if(|unit| frame::<D>(text, *unit, reader.out.environment).is_some());
    let body = &text[..units.last().map_or(0, |unit| unit.end as usize)];
    let options = reader.out.options;
    let parsed = Some(recover::<D>(body, (0..body.len()).into(), options)).filter(|tree| {
        tree.problems.is_empty()
            && tree.is_cut_at(&unit_ends[..units.len()])
            && tree.nests_within(D::most_levels(options.limits.nesting))
    });
    for unit in units {
        let before = reader.out.checkpoint();
        reader.has_stray_text = false;
        if let Some(tree) = &parsed {
            read_elements::<D>(&mut reader, tree, unit, true);
        }
        if parsed.is_none() || reader.has_stray_text {
            reader.out.roll_back(before);
            read_unit::<D>(&mut reader, unit, true);
        }
    }
    if let Some(unit) = framing {
        read_unit::<D>(&mut reader, unit, true);
    }
}

pub(super) fn environment_after<D: Dialect>(unit: &str, source: Source<'_>) -> Option<Environment> {
    let expansion_left = AtomicU64::new(SCAN_EXPANSION_BYTES);
    let mut discarded = BlockBuilder::new(source, 0, &expansion_left);
    read_unit::<D>(
        &mut Reader::new(unit, &mut discarded),
        (0..unit.len()).into(),
        false,
    )
}

/// The error of a file that ends before its root does.
pub(super) fn unfinished_root(document: &Document) -> Option<Finding> {
    let state = document.last_environment().xml();
    if matches!(state.phase, Phase::Start | Phase::After) {
        return None;
    }
    let last = document.unit_at(document.len());
    let content_end = match document.slice(last).trim_end().len() as u32 {
        0 => last.start,
        len => last.start + len,
    };
    // What broke the last statement has most likely taken the end tag too.
    if document.is_damaged(content_end.saturating_sub(1)) {
        return None;
    } else if state.phase == Phase::Prolog {
        return Some(error(
            Span::empty(content_end),
            "the file ends before its root element",
        ));
    }
    let opening = document
        .declarations()
        .filter(|it| it.kind == DeclarationKind::Opening)
        .find(|it| *it.name == *state.root)?;
    let end_tag = format!("</{}>", state.root);
    let edit = TextEdit::insert(content_end, [document.line_end(), &end_tag].concat());
    let fix = Fix::suggested(format!("Add `{end_tag}` at the end of the file"), [edit]);
    Some(
        error(
            opening.name_span,
            format!("`<{}>` has no end tag", state.root),
        )
        .with_fix(fix),
    )
}

pub(super) fn frame<D: Dialect>(
    text: &str,
    unit: Span,
    environment: &Environment,
) -> Option<Frame> {
    let state = environment.xml();
    let mut lexer = Lexer::new(&text[..unit.end as usize], unit.start as usize);
    let piece = first_markup(&mut lexer)?;
    match piece.kind {
        Kind::Doctype => {
            matches!(state.phase, Phase::Start | Phase::Prolog).then_some(Frame::Doctype(piece))
        }
        Kind::End => state
            .is_root_end(&text[piece.name.range()])
            .then_some(Frame::RootEnd(piece)),
        _ if state.phase == Phase::Inside || piece.span.end < unit.end => None,
        // A start tag that stands alone in its unit was cut there as the root's, whatever its name.
        _ => (piece.kind == Kind::Start || is_root::<D>(&mut lexer, piece))
            .then_some(Frame::RootStart(piece)),
    }
}

/// Returns the environment after the unit, if that differs.
pub(super) fn read_unit<D: Dialect>(
    reader: &mut Reader<'_, '_>,
    unit: Span,
    wants_triples: bool,
) -> Option<Environment> {
    let text = reader.text;
    let environment = reader.out.environment;
    let frame = frame::<D>(text, unit, environment);
    let elements_end = match &frame {
        Some(Frame::Doctype(piece) | Frame::RootStart(piece) | Frame::RootEnd(piece)) => {
            piece.span.start
        }
        None => unit.end,
    };
    let elements = Span::new(unit.start, elements_end);
    let mut tree = recover::<D>(text, elements, reader.out.options);
    let problems = std::mem::take(&mut tree.problems);
    let is_too_deep = problems
        .iter()
        .any(|problem| problem.code == Code::LimitExceeded);
    reader.is_damaged = report_markup(reader, problems);
    let after = read_elements::<D>(
        reader,
        &tree,
        if is_too_deep {
            Span::default()
        } else {
            elements
        },
        wants_triples,
    );
    let Some(frame) = frame else {
        let is_lone_root = is_too_deep && environment.xml().phase != Phase::Inside;
        return after.or_else(|| is_lone_root.then(|| in_phase(environment, Phase::After)));
    };
    let mut after = after.unwrap_or_else(|| environment.clone());
    let mut lexer = Lexer::new(&text[..unit.end as usize], elements_end as usize);
    let piece = first_markup(&mut lexer)?;
    match frame {
        Frame::Doctype(_) => prolog::read_doctype(reader, &mut lexer, piece, &mut after),
        Frame::RootStart(_) => read_root::<D>(reader, &mut lexer, piece, &mut after),
        Frame::RootEnd(_) => {
            let name = &text[piece.name.range()];
            let root = &*environment.xml().root;
            if name != root && !environment.xml().is_root_wrong {
                lexer.problems = vec![mismatch(root, name, piece)];
            }
            report_markup(reader, lexer.problems);
            after.xml_mut().phase = Phase::After;
        }
    }
    Some(after)
}

/// Returns whether there is an error among `problems`.
pub(super) fn report_markup(reader: &mut Reader<'_, '_>, problems: Vec<Finding>) -> bool {
    let has_error = problems.iter().any(Finding::is_error);
    let state = reader.out.environment.xml();
    for problem in problems {
        if problem.code == Code::LimitExceeded {
            reader.out.report_too_deep(problem.span);
        } else if problem.message == CONFLICT {
            reader.out.report_once(CONFLICT, problem);
        } else if state.phase == Phase::After && reader.text[problem.span.range()].starts_with("</")
        {
            reader.out.report_once(AFTER_ROOT, problem);
        } else {
            reader.out.report(problem);
        }
    }
    has_error
}

const AFTER_ROOT: &str = "after the root";

fn read_elements<D: Dialect>(
    reader: &mut Reader<'_, '_>,
    tree: &Tree<'_>,
    unit: Span,
    wants_triples: bool,
) -> Option<Environment> {
    let environment = reader.out.environment;
    let phase = environment.xml().phase;
    let is_prolog = matches!(phase, Phase::Start | Phase::Prolog);
    let has_begun = is_prolog && !is_blank(&reader.text[unit.range()]);
    let mut after = has_begun.then(|| in_phase(environment, Phase::Prolog));
    for part in tree.parts(unit) {
        reader.is_rejected = false;
        reader.last_reported = None;
        reader.check_comments_and_instructions(part);
        match part {
            Part::Other(item) if item.kind == Kind::Instruction => {
                if let (Some(declaration), Some(after)) =
                    (prolog::read_instruction(reader, item), &mut after)
                {
                    after.xml_mut().is_xml_11 = declaration.is_xml_11;
                    after.xml_mut().is_standalone = declaration.is_standalone;
                }
            }
            Part::Element(element) => {
                if phase == Phase::After {
                    report_after_root(reader, element.item().name);
                } else if is_prolog {
                    if D::NEEDS_ROOT {
                        let message =
                            format!("the file's statements must stand inside `<{}>`", D::ROOT);
                        reader.report_once(AFTER_ROOT, error(element.item().name, message));
                    }
                    declare_opening(reader, element.item());
                    after
                        .iter_mut()
                        .for_each(|after| after.xml_mut().phase = Phase::After);
                }
                if wants_triples || D::declares(element.tag()) {
                    after = after.or(D::read_statement(reader, element));
                }
            }
            _ if phase == Phase::Inside => reader.forbid_text(part, "between statements"),
            _ => reader.forbid_text_outside_root(part),
        }
    }
    reader.is_damaged = false;
    after
}

fn read_root<D: Dialect>(
    reader: &mut Reader<'_, '_>,
    lexer: &mut Lexer<'_>,
    piece: Piece,
    after: &mut Environment,
) {
    let mut tree = Tree::empty(lexer.text);
    tree.push(piece.kind, piece.span, piece.name, &lexer.attributes);
    let root = tree.element(0);
    reader.is_damaged = report_markup(reader, std::mem::take(&mut lexer.problems));
    let is_slip = |prefix: &str| prefix.len() < 8 && strsim::osa_distance(prefix, "xmlns") == 1;
    let has_slip = root.tag().pairs().any(|(name, _)| {
        name.split_once(':')
            .is_some_and(|(prefix, _)| is_slip(prefix))
    });
    after.xml_mut().may_lack_prefixes = reader.is_damaged || has_slip;
    if after.xml().phase == Phase::After {
        report_after_root(reader, piece.name);
    }
    declare_opening(reader, root.item());
    after.xml_mut().root = root.tag().name.into();
    after.xml_mut().phase = if piece.kind == Kind::Empty {
        Phase::After
    } else {
        Phase::Inside
    };
    reader.last_reported = None;
    D::read_root(reader, root, after);
    after.xml_mut().is_root_wrong = root.tag().local_name() != D::ROOT;
    after.xml_mut().may_lack_prefixes |= reader.last_reported.is_some();
}

fn report_after_root(reader: &mut Reader<'_, '_>, name: Span) {
    let message = match &*reader.out.environment.xml().root {
        "" => "a file has one root element; put its statements inside one".into(),
        root => format!(
            "this stands after the end of `<{root}>`, which must hold all the file's statements"
        ),
    };
    reader.out.report_once(AFTER_ROOT, error(name, message));
    reader.is_damaged = true;
}

fn declare_opening(reader: &mut Reader<'_, '_>, root: &super::tree::Item) {
    reader.out.declare(Declaration {
        kind: DeclarationKind::Opening,
        name: reader.text[root.name.range()].into(),
        value: String::new(),
        span: root.start_tag(),
        name_span: root.name,
        value_span: root.name,
        scope: None,
    });
}

fn in_phase(environment: &Environment, phase: Phase) -> Environment {
    let mut changed = environment.clone();
    changed.xml_mut().phase = phase;
    changed
}
