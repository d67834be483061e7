//! The choices that a fact rests on. A clash goes back to the latest of its choices, past any that had no part in it.

/// A list of choice levels in [`Dependencies`], the highest first. Lists share their tails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices(u32);

impl Choices {
    pub const NONE: Self = Self(0);
}

#[derive(Default)]
pub(super) struct Dependencies {
    cells: Vec<(u32, Choices)>,
    scratch: Vec<u32>,
}

impl Dependencies {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.cells.truncate(len);
    }

    /// The highest level, and the others.
    pub fn split(&self, choices: Choices) -> Option<(u32, Choices)> {
        Some(self.cells[choices.0.checked_sub(1)? as usize])
    }

    /// `level` is above all of `choices`.
    pub fn with(&mut self, level: u32, choices: Choices) -> Choices {
        self.cells.push((level, choices));
        Choices(self.cells.len() as u32)
    }

    pub fn union_of(&mut self, all: impl IntoIterator<Item = Choices>) -> Choices {
        all.into_iter()
            .fold(Choices::NONE, |union, it| self.union(union, it))
    }

    pub fn union(&mut self, left: Choices, right: Choices) -> Choices {
        let mut a = left;
        let mut b = right;
        let mut is_left_whole = true;
        let mut is_right_whole = true;
        self.scratch.clear();
        while a != b
            && let Some(((high_a, rest_a), (high_b, rest_b))) = self.split(a).zip(self.split(b))
        {
            self.scratch.push(high_a.max(high_b));
            is_left_whole &= high_a >= high_b;
            is_right_whole &= high_b >= high_a;
            if high_a >= high_b {
                a = rest_a;
            }
            if high_b >= high_a {
                b = rest_b;
            }
        }
        if is_left_whole && (a == b || b == Choices::NONE) {
            return left;
        }
        if is_right_whole && (a == b || a == Choices::NONE) {
            return right;
        }
        let mut union = if a == Choices::NONE { b } else { a };
        while let Some(level) = self.scratch.pop() {
            union = self.with(level, union);
        }
        union
    }
}
