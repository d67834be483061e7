//! Texts that a pattern matches, which show that a data range has values, or list all that it has.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// A longer text is not made.
const MOST_BYTES: usize = 1000;

pub struct Examples {
    /// Sorted, and each once.
    pub texts: Vec<String>,
    /// Whether the pattern matches no other.
    pub is_all: bool,
}

impl Examples {
    /// At most `most`, which is at least one.
    pub(super) fn of(pattern: &Hir, most: usize) -> Self {
        match pattern.kind() {
            // A facet has no anchors but those at its two ends.
            HirKind::Empty | HirKind::Look(_) => Self::only(""),
            HirKind::Literal(literal) => Self::only(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => {
                let all = class.iter().flat_map(|range| range.start()..=range.end());
                let texts = all.filter(|&it| is_xml_character(it)).map(String::from);
                Self::cut(texts.take(most + 1).collect(), true, most)
            }
            HirKind::Class(Class::Bytes(class)) => {
                Self::cut(Vec::new(), class.ranges().is_empty(), most)
            }
            HirKind::Capture(capture) => Self::of(&capture.sub, most),
            HirKind::Concat(parts) => {
                let parts = parts.iter().map(|it| Self::of(it, most));
                parts.fold(Self::only(""), |start, part| start.then(&part, most))
            }
            HirKind::Alternation(cases) => {
                let cases = cases.iter().map(|it| Self::of(it, most));
                cases.fold(Self::cut(Vec::new(), true, most), |all, case| {
                    all.or(&case, most)
                })
            }
            HirKind::Repetition(repetition) => Self::repeated(repetition, most),
        }
    }

    fn repeated(repetition: &Repetition, most: usize) -> Self {
        let once = Self::of(&repetition.sub, most);
        let least = repetition.min as usize;
        let allowed = repetition.max.map_or(usize::MAX, |it| it as usize);
        let last = allowed.min(least + most).min(MOST_BYTES);
        let mut all = Self::cut(Vec::new(), last == allowed, most);
        let mut run = Self::only("");
        for count in 0..=last {
            crate::checkpoint();
            if count >= least {
                all = all.or(&run, most);
            }
            if all.texts.len() == most && !all.is_all {
                break;
            }
            run = run.then(&once, most);
        }
        all
    }

    fn only(text: &str) -> Self {
        Self::cut(vec![text.into()], true, 1)
    }

    fn then(&self, next: &Self, most: usize) -> Self {
        let pairs = self
            .texts
            .iter()
            .flat_map(|start| next.texts.iter().map(move |end| format!("{start}{end}")));
        let is_whole = self.texts.len() * next.texts.len() <= most;
        Self::cut(
            pairs.take(most).collect(),
            self.is_all && next.is_all && is_whole,
            most,
        )
    }

    fn or(self, other: &Self, most: usize) -> Self {
        let texts = [self.texts, other.texts.clone()].concat();
        Self::cut(texts, self.is_all && other.is_all, most)
    }

    fn cut(mut texts: Vec<String>, is_all: bool, most: usize) -> Self {
        texts.sort_unstable();
        texts.dedup();
        let count = texts.len();
        texts.retain(|it| it.len() <= MOST_BYTES);
        texts.truncate(most);
        Self {
            is_all: is_all && texts.len() == count,
            texts,
        }
    }
}

fn is_xml_character(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}
