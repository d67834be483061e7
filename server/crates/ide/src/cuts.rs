//! Bounds on what a feature reads or lists, for answers that have no place to say what they leave out.

pub(crate) trait AtMost: Iterator + Sized {
    /// As `take`, and logs the cut if an item beyond it is there when asked for. `what` is a plural.
    fn at_most(self, most: usize, what: &'static str) -> impl Iterator<Item = Self::Item> {
        self.zip(0..=most).filter_map(move |(item, index)| {
            if index == most {
                tracing::info!("only the first {most} {what} are taken");
                return None;
            }
            Some(item)
        })
    }
}

impl<I: Iterator> AtMost for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_ends_at_the_bound_or_with_the_items() {
        assert_eq!(Vec::from_iter((1..).at_most(3, "numbers")), [1, 2, 3]);
        assert_eq!(Vec::from_iter((1..3).at_most(3, "numbers")), [1, 2]);
    }
}
