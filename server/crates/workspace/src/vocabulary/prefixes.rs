use std::sync::LazyLock;

/// Each prefix with a namespace. Either may repeat; its first pair is then the usual one.
pub fn well_known_prefixes() -> &'static [(&'static str, &'static str)] {
    static PAIRS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let lines = include_str!("tables/prefixes.txt").lines().filter(|line| !line.starts_with('#'));
        lines.filter_map(|line| line.split_once(' ')).collect()
    });
    &PAIRS
}

/// The usual namespace of a prefix, named without its colon.
pub fn namespace_of(prefix: &str) -> Option<&'static str> {
    well_known_prefixes().iter().find(|pair| pair.0 == prefix).map(|pair| pair.1)
}

/// The usual prefix of a namespace.
pub fn prefix_of(namespace: &str) -> Option<&'static str> {
    well_known_prefixes().iter().find(|pair| pair.1 == namespace).map(|pair| pair.0)
}
