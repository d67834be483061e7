//! Cuts a file into its prolog, the root's tags and the root's children.
//!
//! Layout is no proof of anything in XML, so an element is cut short only when its text is wrong for certain. Then
//! indentation and the vocabulary say where its author meant it to end.

use smallvec::SmallVec;

use super::lexer::{Kind, Lexer, Piece};
use super::nesting::{Closing, LOOKAHEAD_TAGS, closing, is_similar, next_unmatched_end};
use super::{ContentModel, Dialect, Phase, State, doctype};

pub(super) struct Cut {
    pub len: usize,
    pub looked_at: usize,
    pub may_change_environment: bool,
    /// Whether it is an element with its end tag, and no mistake was met in its markup.
    pub is_well_formed: bool,
}

struct Open<'a> {
    name: &'a str,
    holds: ContentModel,
    children: u32,
}

pub(super) fn cut<D: Dialect>(text: &str, state: &State) -> Cut {
    let mut lexer = Lexer::new(text, 0);
    let is_prolog = matches!(state.phase, Phase::Start | Phase::Prolog);
    let mut may_change_environment = is_prolog;
    let mut is_well_formed = false;
    let len = match first_markup(&mut lexer) {
        None => text.len(),
        Some(piece) if piece.kind == Kind::Doctype => {
            doctype::read(&mut lexer, piece);
            lexer.at
        }
        Some(piece) if piece.kind == Kind::End => {
            may_change_environment |= state.is_root_end(&text[piece.name.range()]);
            lexer.at
        }
        Some(piece) if state.phase != Phase::Inside && is_root::<D>(&mut lexer, piece) => {
            may_change_environment = true;
            lexer.at
        }
        Some(piece) => {
            may_change_environment |= D::declares(lexer.tag(piece));
            let may_close_early =
                piece.kind == Kind::Empty && lexer.is_followed_by_child(piece.span);
            let is_statement = is_prolog || (D::is_statement(lexer.tag(piece)) && !may_close_early);
            let (end, is_whole) = if piece.kind == Kind::Empty {
                (lexer.at, true)
            } else {
                element_end::<D>(&mut lexer, piece, state)
            };
            let len = if is_statement || end != lexer.at {
                end
            } else {
                end_of_orphans::<D>(&mut lexer, state)
            };
            is_well_formed = is_whole && len == end && lexer.problems.is_empty();
            len
        }
    };
    Cut {
        len,
        looked_at: lexer.reach(),
        may_change_environment,
        is_well_formed,
    }
}

/// The first tag or document type of a unit. Text before it is a mistake, and may be a tag that lacks its `<`.
pub(super) fn first_markup(lexer: &mut Lexer<'_>) -> Option<Piece> {
    loop {
        let piece = lexer.next()?;
        match piece.kind {
            Kind::Start | Kind::Empty | Kind::End | Kind::Doctype => return Some(piece),
            Kind::Text => match lexer.tag_without_bracket(piece) {
                Some(tag) => return Some(tag),
                None => lexer.is_after_text = false,
            },
            _ => {}
        }
    }
}

/// Whether the start tag just read is that of the element which holds the statements.
pub(super) fn is_root<D: Dialect>(lexer: &mut Lexer<'_>, piece: Piece) -> bool {
    let holds_statement = |ahead: &mut Lexer<'_>| {
        let child = ahead
            .next_significant()
            .filter(|child| matches!(child.kind, Kind::Start | Kind::Empty));
        child.is_some_and(|child| {
            D::is_misplaced(
                D::holds(ContentModel::Nodes, super::Tag::NONE),
                0,
                ahead.tag(child),
            )
        })
    };
    let tag = lexer.tag(piece);
    is_similar(tag.local_name(), D::ROOT) && tag.local_name().len() >= D::ROOT.len()
        || (piece.kind == Kind::Start
            && D::NEEDS_ROOT
            && !D::is_statement(tag)
            && tag.attribute("xmlns").is_some())
        || (piece.kind == Kind::Start
            && tag.pairs().all(|(name, _)| name.starts_with("xml"))
            && lexer.ahead(holds_statement))
}

/// Where the element that starts with `first` ends, and whether nothing in it is out of place.
fn element_end<D: Dialect>(lexer: &mut Lexer<'_>, first: Piece, state: &State) -> (usize, bool) {
    let text = lexer.text;
    let name = &text[first.name.range()];
    let mut open = SmallVec::<[Open<'_>; 16]>::new();
    open.push(Open {
        name,
        holds: D::holds(ContentModel::Nodes, lexer.tag(first)),
        children: 0,
    });
    let margin = lexer.indentation(first.span.start).map(str::len);
    let mut is_indented = margin.is_some_and(|margin| margin > 0);
    let mut is_wrong = first.is_damaged;
    let mut content_end = lexer.at;
    let mut likely_end = None;
    let mut tags_past_it = 0;
    while let Some(piece) = lexer.next() {
        let depth = open.len();
        let parent = &mut open[depth - 1];
        let piece = lexer.as_meant(piece, parent.holds, parent.children > 0);
        is_wrong |= piece.is_damaged;
        match piece.kind {
            Kind::Space | Kind::Comment | Kind::Instruction => continue,
            Kind::Start | Kind::Empty => {
                let tag = lexer.tag(piece);
                let is_misplaced = D::is_misplaced(parent.holds, parent.children, tag);
                is_wrong |= is_misplaced;
                if likely_end.is_none() {
                    let indentation = lexer.indentation(piece.span.start).map(str::len);
                    let is_inside = indentation > margin && margin.is_some();
                    is_indented |= is_inside;
                    let is_outside = is_indented && indentation.is_some() && indentation <= margin;
                    let is_statement = D::is_statement(tag);
                    let is_own_end = depth == 1 && tag.name == name && tag.attributes.is_empty();
                    if is_outside
                        && is_own_end
                        && parent.children > 0
                        && !lexer.is_followed_by_child(piece.span)
                    {
                        likely_end = Some(lexer.at);
                    } else if is_outside || (is_misplaced && !is_inside && is_statement) {
                        likely_end = Some(content_end);
                    }
                } else if is_wrong {
                    tags_past_it += 1;
                    if tags_past_it > LOOKAHEAD_TAGS {
                        break;
                    }
                }
                parent.children += 1;
                if piece.kind == Kind::Start {
                    let holds = D::holds(parent.holds, lexer.tag(piece));
                    open.push(Open {
                        name: &text[piece.name.range()],
                        holds,
                        children: 0,
                    });
                }
            }
            Kind::End => {
                let name = &text[piece.name.range()];
                if name == parent.name {
                    open.pop();
                } else if state.phase == Phase::Inside && name == &*state.root {
                    break;
                } else {
                    is_wrong = true;
                    match closing(name, open.iter().rev().map(|open| open.name), lexer) {
                        Closing::Levels(levels) => open.truncate(depth - levels),
                        Closing::Misspelt => open.truncate(depth - 1),
                        Closing::Stray => {}
                    }
                }
                if open.is_empty() {
                    return (lexer.at, !is_wrong);
                }
            }
            Kind::Text => {
                is_wrong |= matches!(parent.holds, ContentModel::Properties | ContentModel::Nodes)
                    && !has_reference(lexer, piece)
            }
            _ => {}
        }
        content_end = lexer.at;
    }
    (likely_end.unwrap_or(content_end), false)
}

/// A reference may stand for white space.
fn has_reference(lexer: &Lexer<'_>, text: Piece) -> bool {
    lexer.text[text.span.range()].contains('&')
}

/// Elements that have lost their parent's start tag stay in one unit with its end tag, and so give one error.
fn end_of_orphans<D: Dialect>(lexer: &mut Lexer<'_>, state: &State) -> usize {
    let end = lexer.ahead(|ahead| {
        let name = next_unmatched_end(ahead, |tag| {
            D::is_misplaced(ContentModel::Properties, 0, tag)
        })?;
        (!state.is_root_end(name)).then_some(ahead.at)
    });
    end.unwrap_or(lexer.at)
}
