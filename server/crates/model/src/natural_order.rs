//! The order in which people sort versions.

/// Compares as its text does, except that a run of digits counts as a number: `1.10` follows `1.9`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NaturalOrder(Vec<Run>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Run {
    Text(Vec<u8>),
    /// Without leading zeros, so that the longer one is the greater.
    Number {
        length: usize,
        digits: Vec<u8>,
    },
}

impl NaturalOrder {
    pub fn of(text: &str) -> Self {
        let runs = text
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        Self(runs.map(Run::of).collect())
    }
}

impl Run {
    fn of(bytes: &[u8]) -> Self {
        if !bytes[0].is_ascii_digit() {
            return Self::Text(bytes.into());
        }
        let zeros = bytes.iter().take_while(|&&digit| digit == b'0').count();
        Self::Number {
            length: bytes.len() - zeros,
            digits: bytes[zeros..].into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_their_value() {
        let sorted = ["v1", "v1.2", "v1.9", "v1.9.1", "v1.010", "v2", "v10"];
        for pair in sorted.windows(2) {
            assert!(
                NaturalOrder::of(pair[0]) < NaturalOrder::of(pair[1]),
                "{pair:?}"
            );
        }
    }
}
