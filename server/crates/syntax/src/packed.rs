//! Rows of offsets and indexes, at half the size when they are small, as they are in all but a huge statement's block.

pub(crate) enum Packed<const N: usize> {
    Narrow(Box<[[i16; N]]>),
    Wide(Box<[[u32; N]]>),
}

impl<const N: usize> Default for Packed<N> {
    fn default() -> Self {
        Self::Narrow(Box::default())
    }
}

impl<const N: usize> Packed<N> {
    /// The numbers just below `u32::MAX`, which serve as marks, count as small too.
    pub fn new(rows: impl Iterator<Item = [u32; N]> + Clone) -> Self {
        if rows
            .clone()
            .flatten()
            .all(|number| number as i16 as u32 == number)
        {
            Self::Narrow(rows.map(|row| row.map(|number| number as i16)).collect())
        } else {
            Self::Wide(rows.collect())
        }
    }

    pub fn get(&self, index: usize) -> [u32; N] {
        match self {
            Self::Narrow(rows) => rows[index].map(|number| number as u32),
            Self::Wide(rows) => rows[index],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = [u32; N]> {
        let len = match self {
            Self::Narrow(rows) => rows.len(),
            Self::Wide(rows) => rows.len(),
        };
        (0..len).map(|index| self.get(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_back_whatever_their_size() {
        for (largest, is_narrow) in [(32_767, true), (32_768, false), (70_000, false)] {
            let rows = [[0, largest], [u32::MAX - 1, u32::MAX]];
            let packed = Packed::new(rows.into_iter());
            assert_eq!(matches!(packed, Packed::Narrow(_)), is_narrow);
            assert!(packed.iter().eq(rows));
        }
    }
}
