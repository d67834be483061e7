use std::sync::LazyLock;

/// Each prefix with a namespace. Either may repeat; its first pair is then the usual one.
pub fn well_known_prefixes() -> &'static [(&'static str, &'static str)] {
    static PAIRS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let lines = include_str!("../tables/prefixes.txt")
            .lines()
            .filter(|line| !line.starts_with('#'));
        lines.filter_map(|line| line.split_once(' ')).collect()
    });
    &PAIRS
}

/// The usual namespace of a prefix, named without its colon.
pub fn namespace_of(prefix: &str) -> Option<&'static str> {
    well_known_prefixes()
        .iter()
        .find(|pair| pair.0 == prefix)
        .map(|pair| pair.1)
}

/// The usual prefix of a namespace.
pub fn prefix_of(namespace: &str) -> Option<&'static str> {
    well_known_prefixes()
        .iter()
        .find(|pair| pair.1 == namespace)
        .map(|pair| pair.0)
}

/// Every usual namespace of a prefix, the most usual first.
pub fn namespaces_of(prefix: &str) -> impl Iterator<Item = &'static str> {
    let pairs = well_known_prefixes().iter().chain(&SECOND_MEANINGS);
    pairs
        .filter(move |pair| pair.0 == prefix)
        .map(|pair| pair.1)
}

/// Whether authors often give this prefix to a namespace of their own, so that its usual one is only a guess.
pub fn is_everyday_word(prefix: &str) -> bool {
    const WORDS: &str = "admin air airport arg bio code constant content cube discipline event ex interval keys link \
        media meta pipeline places postcode prefix rel relation res set spatial stat stories tag tags test theatre transit";
    prefix.len() <= 2 && !matches!(prefix, "sh" | "qb" | "wd")
        || WORDS.split(' ').any(|word| word == prefix)
}

/// Meanings that are in wide use too. They are not in the table, since no namespace should be given these prefixes.
const SECOND_MEANINGS: [(&str, &str); 12] = [
    ("cc", "http://web.resource.org/cc/"),
    ("crm", "http://erlangen-crm.org/current/"),
    ("dbp", "http://dbpedia.org/resource/"),
    ("dbpedia", "http://dbpedia.org/ontology/"),
    ("dc", "http://purl.org/dc/terms/"),
    ("dpv", "https://w3id.org/dpv#"),
    ("gist", "https://ontologies.semanticarts.com/gist/"),
    ("ical", "http://www.w3.org/2002/12/cal/ical#"),
    ("lexinfo", "http://www.lexinfo.net/ontology/2.0/lexinfo#"),
    ("rml", "http://semweb.mmlab.be/ns/rml#"),
    ("sdo", "http://schema.org/"),
    ("ssn", "http://purl.oclc.org/NET/ssnx/ssn#"),
];
