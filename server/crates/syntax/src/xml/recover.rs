//! Builds the tree of one unit from its pieces, mending its structure where the grammar would give up.

use rdf_lsp_model::{Code, FileSpan, Finding, Fix, Span, TextEdit, vocab};
use rustc_hash::FxHashSet;

use super::lexer::{Kind, Lexer, Piece};
use super::names::is_blank;
use super::nesting::{Closing, closing, is_similar};
use super::scan::first_markup;
use super::tag::UNFINISHED_TAG;
use super::tree::{Item, Part, Tree};
use super::{ContentModel, Dialect, doctype, error, insertion, rewrite};
use crate::Options;
use crate::standard_prefixes::standard;

struct Open {
    index: usize,
    holds: ContentModel,
    /// The error of its start tag. It gets no second one.
    problem: Option<usize>,
}

struct Builder<'a, 'o> {
    tree: Tree<'a>,
    lexer: Lexer<'a>,
    open: Vec<Open>,
    options: &'o Options,
}

/// The tree of `unit` in `text`. Past the nesting limit it is empty, with that one finding.
pub(crate) fn recover<'a, D: Dialect>(text: &'a str, unit: Span, options: &Options) -> Tree<'a> {
    let text = &text[..unit.end as usize];
    let start = unit.start as usize;
    let mut builder = Builder {
        tree: Tree::with_room(text, unit.len() as usize),
        lexer: Lexer::new(text, start),
        open: Vec::new(),
        options,
    };
    let first_tag = first_markup(&mut Lexer::new(text, start)).map(|piece| piece.span.start);
    let mut in_pieces = FxHashSet::default();
    while let Some(mut piece) = builder.lexer.next() {
        if piece.kind == Kind::Text && builder.open.is_empty() {
            if first_tag.is_some_and(|tag| piece.span.touches(tag)) {
                piece = builder.lexer.tag_without_bracket(piece).unwrap_or(piece);
            }
            builder.lexer.is_after_text = false;
        } else if let Some(parent) = builder.open.last() {
            let has_child = builder
                .tree
                .items
                .get(parent.index + 1)
                .is_some_and(Item::is_element);
            piece = builder.lexer.as_meant(piece, parent.holds, has_child);
        }
        if builder.open.len() > D::most_levels(options.limits.nesting) {
            let problems = vec![Finding::new(Code::LimitExceeded, piece.span, "")];
            return Tree {
                problems,
                items: Vec::new(),
                attributes: Vec::new(),
                text,
            };
        }
        in_pieces.extend(
            builder
                .lexer
                .problems
                .last()
                .filter(|_| piece.is_damaged)
                .map(|problem| problem.span),
        );
        builder.add::<D>(piece);
    }
    builder.close_unclosed(0, unit.end);
    Tree {
        problems: without_echoes(builder.lexer.problems, &in_pieces, text),
        ..builder.tree
    }
}

/// A mistyped piece upsets the nesting and the rest of its line, which are no further mistakes.
fn without_echoes(
    mut problems: Vec<Finding>,
    in_pieces: &FxHashSet<Span>,
    text: &str,
) -> Vec<Finding> {
    const NEARBY_BYTES: usize = 80;
    if problems
        .iter()
        .any(|problem| in_pieces.contains(&problem.span))
    {
        problems.retain(|problem| in_pieces.contains(&problem.span));
        problems.dedup_by(|later, first| {
            let between = text.get(first.span.start as usize..later.span.start as usize);
            later.message != first.message
                && between.is_some_and(|it| it.len() < NEARBY_BYTES && !it.contains(['\n', '\r']))
        });
    }
    problems
}

impl<'a> Builder<'a, '_> {
    fn add<D: Dialect>(&mut self, piece: Piece) {
        match piece.kind {
            Kind::Text | Kind::Space => {}
            Kind::Start | Kind::Empty => {
                let index =
                    self.tree
                        .push(piece.kind, piece.span, piece.name, &self.lexer.attributes);
                if piece.kind == Kind::Start {
                    let parent = self
                        .open
                        .last()
                        .map_or(ContentModel::Nodes, |parent| parent.holds);
                    let problem = piece.is_damaged.then(|| self.lexer.problems.len() - 1);
                    self.open.push(Open {
                        index,
                        holds: D::holds(parent, self.lexer.tag(piece)),
                        problem,
                    });
                }
            }
            Kind::End => self.end_tag::<D>(piece),
            Kind::Doctype => {
                let known = self.lexer.problems.len();
                doctype::read(&mut self.lexer, piece);
                self.lexer.problems.truncate(known);
                self.lexer.problems.push(error(
                    piece.span,
                    "a file has one `<!DOCTYPE`, before its first element",
                ));
                self.tree.push(
                    Kind::Junk,
                    Span::new(piece.span.start, self.lexer.at as u32),
                    piece.name,
                    &[],
                );
            }
            kind => _ = self.tree.push(kind, piece.span, piece.name, &[]),
        }
    }

    fn name_of(&self, index: usize) -> &'a str {
        &self.tree.text[self.tree.items[index].name.range()]
    }

    fn end_tag<D: Dialect>(&mut self, piece: Piece) {
        let text = self.tree.text;
        let name = &text[piece.name.range()];
        let names = self
            .open
            .iter()
            .rev()
            .map(|open| &text[self.tree.items[open.index].name.range()]);
        let meaning = match self.open.last() {
            Some(open) if self.name_of(open.index) == name => Closing::Levels(1),
            Some(_) => closing(name, names, &mut self.lexer),
            None => Closing::Stray,
        };
        if let Closing::Levels(levels) = meaning {
            self.close_unclosed(self.open.len() + 1 - levels, piece.span.start);
        }
        let Some(open) = self.open.pop_if(|_| meaning != Closing::Stray) else {
            return self.stray_end_tag(piece);
        };
        self.tree.close(
            open.index,
            piece.span,
            (meaning != Closing::Misspelt).then_some(piece.name),
        );
        if meaning == Closing::Misspelt && open.problem.is_none() {
            let problem = self.misspelling::<D>(open.index, piece);
            self.lexer
                .problems
                .truncate(self.lexer.problems.len() - usize::from(piece.is_damaged));
            self.lexer.problems.push(problem);
        }
    }

    /// The error stands on the end tag, unless only that has a name of OWL or RDF.
    fn misspelling<D: Dialect>(&self, index: usize, end_tag: Piece) -> Finding {
        let start = self.tree.items[index].name;
        let expected = self.name_of(index);
        let found = &self.tree.text[end_tag.name.range()];
        let place = |span| FileSpan {
            file: self.options.file,
            span,
        };
        let renaming = Fix::suggested(
            format!("Change the start tag to `<{found}>`"),
            [TextEdit::replace(start, found)],
        );
        let is_known = |name: &str| {
            let iri = name
                .split_once(':')
                .and_then(|(prefix, local)| Some([standard(prefix)?, local].concat()));
            D::is_keyword(name, false) || iri.is_some_and(|iri| vocab::IRIS.contains(&&*iri))
        };
        if is_known(found)
            && !is_known(expected)
            && is_similar(found, expected)
            && !end_tag.is_damaged
        {
            let problem = error(
                start,
                format!("`<{expected}>` does not match its end tag `</{found}>`"),
            );
            return problem
                .with_related(place(end_tag.name), "the end tag")
                .with_fix(renaming);
        }
        let mut problem =
            mismatch(expected, found, end_tag).with_related(place(start), "the start tag");
        problem.fixes.extend(
            (!found.is_empty() && !end_tag.is_damaged && !is_known(expected)).then_some(renaming),
        );
        problem
    }

    fn stray_end_tag(&mut self, piece: Piece) {
        let name = &self.tree.text[piece.name.range()];
        let since = self.open.last().map_or(0, |parent| parent.index + 1);
        let mut recent = self.tree.items[since..].iter().rev().take(256);
        let namesake =
            recent.find(|item| item.is_element() && &self.tree.text[item.name.range()] == name);
        let is_aligned = |item: &Item| {
            let margin = self.lexer.indentation(piece.span.start);
            margin.is_none() || margin == self.lexer.indentation(item.span.start)
        };
        let problem = match namesake.filter(|item| item.kind == Kind::Empty && is_aligned(item)) {
            Some(item)
                if !is_blank(
                    &self.tree.text[item.span.end as usize..piece.span.start as usize],
                ) =>
            {
                let slash = Span::new(item.span.end - 2, item.span.end - 1);
                let fix = Fix::suggested("Remove `/`", [TextEdit::delete(slash)]);
                error(
                    slash,
                    format!("`/>` closes `<{name}>` here, before its end tag"),
                )
                .with_fix(fix)
            }
            _ => error(piece.span, format!("`</{name}>` has no start tag")).with_fix(
                Fix::suggested("Remove the end tag", [TextEdit::delete(piece.span)]),
            ),
        };
        // A start tag that is damaged beyond recognition has its error already.
        let is_explained = self.lexer.problems.last().is_some_and(|last| {
            let between = self
                .tree
                .text
                .get(last.span.end as usize..piece.span.start as usize);
            between.is_some_and(|between| {
                between.len() < 200 && between.trim_start().starts_with(name)
            })
        });
        self.lexer
            .problems
            .extend((!piece.is_damaged && !is_explained).then_some(problem));
        self.tree.push(Kind::Junk, piece.span, piece.name, &[]);
    }

    /// Closes the open elements past the first `keep`, none of which has an end tag before `limit`.
    fn close_unclosed(&mut self, keep: usize, limit: u32) {
        // Elements that end at one place were left open together, and share an error.
        let mut shared: Option<(usize, u32)> = None;
        while let Some(open) = (self.open.len() > keep).then(|| self.open.pop()).flatten() {
            if self.open.len() > keep && self.is_end_tag_without_slash(&open) {
                continue;
            }
            self.tree.close(open.index, Span::empty(limit), None);
            let (end, next) = self.likely_end(&open);
            let item = &mut self.tree.items[open.index];
            item.span.end = end;
            item.content.end = end;
            item.next = next;
            let is_empty = item.content.is_empty();
            let name = self.name_of(open.index);
            if open.problem.is_none() && self.is_word_in_text(open.index) {
                let bracket = Span::new(
                    self.tree.items[open.index].span.start,
                    self.tree.items[open.index].name.start,
                );
                let problem = error(
                    bracket,
                    format!("`<{name}>` is read as a tag; in text, write `<` as `&lt;`"),
                );
                self.lexer.problems.push(problem.with_fix(Fix {
                    safe: false,
                    ..rewrite(bracket, "&lt;")
                }));
                continue;
            }
            let edit = self.closing_edit(open.index);
            let problems = &mut self.lexer.problems;
            let index = match (open.problem, shared) {
                (Some(index), _) => {
                    let problem = &mut problems[index];
                    if is_empty && problem.message == UNFINISHED_TAG {
                        problem.message = "missing `/>` at the end of this tag".into();
                        problem.fixes =
                            vec![Fix::suggested("Add `/>`", [TextEdit::insert(end, "/>")])];
                    } else if let Some(fix) = problem.fixes.first_mut() {
                        let has_bracket = self.tree.text[..end as usize].ends_with('>');
                        let rest = if has_bracket || !is_empty {
                            edit
                        } else {
                            TextEdit::insert(end, "/>")
                        };
                        fix.edits.push(rest);
                        fix.safe = false;
                    }
                    index
                }
                (None, Some((index, at))) if at == end => {
                    problems[index]
                        .fixes
                        .iter_mut()
                        .for_each(|fix| fix.edits.push(edit.clone()));
                    problems[index]
                        .fixes
                        .iter_mut()
                        .for_each(|fix| fix.safe = false);
                    index
                }
                _ => {
                    let (message, title) = match edit.text.as_str() {
                        "/" => (
                            format!("`<{name}>` is not closed; end the tag with `/>`"),
                            "Add `/`".into(),
                        ),
                        "<" => (
                            format!("`<{name}>` is not closed; its end tag lacks `<`"),
                            "Add `<`".into(),
                        ),
                        _ => (
                            format!("`<{name}>` has no end tag"),
                            format!("Add `</{name}>`"),
                        ),
                    };
                    let safe = open.holds == ContentModel::Nothing || edit.text == "<";
                    let fix = Fix {
                        safe,
                        ..Fix::safe(title, [edit])
                    };
                    problems.push(error(self.tree.items[open.index].name, message).with_fix(fix));
                    problems.len() - 1
                }
            };
            shared = Some((index, end));
        }
    }

    /// Whether an unclosed element is rather a word in brackets, as in `a List<String> of names`.
    fn is_word_in_text(&self, index: usize) -> bool {
        let Some(parent) = self
            .open
            .last()
            .filter(|parent| parent.holds == ContentModel::Value)
        else {
            return false;
        };
        let item = &self.tree.items[index];
        let text = self.tree.text;
        let before =
            &text[self.tree.items[parent.index].content.start as usize..item.span.start as usize];
        let is_beside_text = !before.trim_end().is_empty() && !before.trim_end().ends_with('>');
        is_beside_text && item.attributes.is_empty() && !self.name_of(index).contains(':')
    }

    /// Takes the second tag of `<name>…<name>` for the end of the first.
    fn is_end_tag_without_slash(&mut self, second: &Open) -> bool {
        let item = self.tree.items[second.index].clone();
        let is_twin = |first: &mut Open| {
            let first = &self.tree.items[first.index];
            self.tree.text[first.name.range()] == self.tree.text[item.name.range()]
                && !is_blank(&self.tree.text[first.span.end as usize..item.span.start as usize])
        };
        let is_bare = item.attributes.is_empty() && second.problem.is_none();
        let Some(first) = is_bare.then(|| self.open.pop_if(is_twin)).flatten() else {
            return false;
        };
        let problem = error(item.span, "missing `/` in this end tag")
            .with_fix(insertion(item.name.start, "/"));
        self.lexer.problems.push(problem);
        self.tree.items[second.index].kind = Kind::Junk;
        self.tree
            .close(first.index, Span::empty(item.span.end), None);
        self.tree.items[first.index].next = second.index as u32 + 1;
        true
    }

    /// Where an unclosed element was meant to end, and the index of the first item outside it.
    fn likely_end(&self, open: &Open) -> (u32, u32) {
        let element = self.tree.element(open.index);
        let margin = self
            .lexer
            .indentation(element.item().span.start)
            .map(str::len);
        let mut end = element.item().content.start;
        let mut next = open.index as u32 + 1;
        let mut has_text = false;
        let mut children = 0;
        let mut is_indented = margin.is_some_and(|margin| margin > 0);
        for part in element.parts() {
            match part {
                Part::Text(span) => {
                    let len = self.tree.text[span.range()].trim_end().len() as u32;
                    has_text |= len > 0;
                    end = if len > 0 { span.start + len } else { end };
                }
                Part::Element(child) => {
                    let indentation = self
                        .lexer
                        .indentation(child.item().span.start)
                        .map(str::len);
                    is_indented |= margin.is_some() && indentation > margin;
                    let is_full = match open.holds {
                        ContentModel::Nothing => true,
                        ContentModel::Value => has_text || children > 0,
                        _ => false,
                    };
                    if is_full || (is_indented && indentation.is_some() && indentation <= margin) {
                        break;
                    }
                    end = child.item().span.end;
                    next = child.item().next;
                    children += 1;
                }
                Part::Other(item) if matches!(item.kind, Kind::Comment | Kind::Instruction) => {}
                Part::Other(item) => (end, next) = (item.span.end, item.next),
            }
        }
        // Comments before the last text are inside.
        let inside = self.tree.items[next as usize..]
            .iter()
            .take_while(|item| item.span.end <= end)
            .count();
        (end, next + inside as u32)
    }

    fn closing_edit(&self, index: usize) -> TextEdit {
        let item = &self.tree.items[index];
        let name = self.name_of(index);
        let content = &self.tree.text[item.content.range()];
        if content.is_empty() {
            return TextEdit::insert(item.content.start - 1, "/");
        } else if content
            .strip_suffix('>')
            .and_then(|it| it.strip_suffix(name))
            .is_some_and(|it| it.ends_with('/'))
            && item.next as usize == index + 1
        {
            return TextEdit::insert(item.content.end - name.len() as u32 - 2, "<");
        }
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| content.trim_start_matches(' ').starts_with(end));
        let line = match line_end.filter(|_| self.tree.element(index).children().next().is_some()) {
            Some(line_end) => [
                line_end,
                self.lexer.indentation(item.span.start).unwrap_or_default(),
            ]
            .concat(),
            None => String::new(),
        };
        TextEdit::insert(item.content.end, format!("{line}</{name}>"))
    }
}

pub(super) fn mismatch(expected: &str, found: &str, end_tag: Piece) -> Finding {
    let message = match found {
        "" => format!("unfinished end tag; `<{expected}>` is open"),
        _ => format!("`</{found}>` does not match the start tag `<{expected}>`"),
    };
    let edit = TextEdit::replace(end_tag.span, format!("</{expected}>"));
    // Either name may be the wrong one.
    error(end_tag.span, message).with_fix(Fix::suggested(
        format!("Change it to `</{expected}>`"),
        [edit],
    ))
}
