//! What each code means. `docs/diagnostics.md` is made from these entries and those of the lints.

use std::fmt::Write;
use std::sync::LazyLock;

use rdf_lsp_model::Code;

use super::lint::{Entry, Tag};
use super::lints::{LINTS, range_mismatch};

/// The codes that the readers and other features report.
const OTHERS: &[Entry] = &[
    Entry {
        text: "The text breaks the rules of its syntax. The statements around it keep their meaning, and the damaged \
               one gets no other finding.",
        example: Some((
            ":ann a :Person\n:bob a :Person .",
            ":ann a :Person .\n:bob a :Person .",
        )),
        ..Entry::new(Code::SyntaxError)
    },
    Entry {
        text: "A prefix is used before it is declared. It is reported at its first use. The fix declares it as the \
               configuration, the project's other files or common use have it. If it has several meanings, as \
               `geo:` has, the fix is safe only when exactly one of them is known to have the terms used.",
        example: Some((
            ":ann skos:prefLabel \"Ann\" .",
            "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n:ann skos:prefLabel \"Ann\" .",
        )),
        ..Entry::new(Code::UndefinedPrefix)
    },
    Entry {
        text: "Some bytes of the file are not text in its encoding. The message gives the likely cause.",
        ..Entry::new(Code::Encoding)
    },
    Entry {
        text: "The file is past one of the [limits](configuration.md#limits), so part of it was not read or reasoned \
               with. The message names the setting.",
        ..Entry::new(Code::LimitExceeded)
    },
    Entry {
        text: "The file is in a syntax that is not read, such as JSON-LD, Manchester syntax or OBO, or is a web page.",
        ..Entry::new(Code::UnsupportedSyntax)
    },
    Entry {
        text: "Statements contradict each other, so a reasoner may conclude anything from them. The finding lists a \
               smallest set of statements that do. See [reasoning](reasoning.md).",
        example: Some((
            ":Course owl:disjointWith :Person .\n:bob a :Person, :Course .",
            ":Course owl:disjointWith :Person .\n:bob a :Person .",
        )),
        ..Entry::new(Code::Inconsistency)
    },
    Entry {
        text: "A class can have no members, so the first one makes the data inconsistent. Classes that are empty only \
               because of it are not reported again.",
        example: Some((
            ":Course owl:disjointWith :Person .\n:Seminar rdfs:subClassOf :Course, :Person .",
            ":Course owl:disjointWith :Person .\n:Seminar rdfs:subClassOf :Course .",
        )),
        ..Entry::new(Code::UnsatisfiableClass)
    },
    Entry {
        text: "The data does not fit a SHACL shape. The severity is the shape's own. See \
               [shapes and rules](shapes-and-rules.md).",
        example: Some((
            ":Aged sh:targetSubjectsOf :age ; sh:property [ sh:path :age ; sh:datatype xsd:integer ] .\n:ann :age \"forty\" .",
            ":Aged sh:targetSubjectsOf :age ; sh:property [ sh:path :age ; sh:datatype xsd:integer ] .\n:ann :age 40 .",
        )),
        ..Entry::new(Code::ShaclViolation)
    },
    Entry {
        text: "An axiom is outside the OWL profile that `profile` or `--profile` asks for. See [profiles](profiles.md).",
        ..Entry::new(Code::OutsideProfile)
    },
    Entry {
        text: "A key or value of [`rdf-lsp.toml`](configuration.md) is wrong, or a catalog is not XML. Only that key, \
               or that catalog, is left out.",
        ..Entry::new(Code::InvalidConfig)
    },
    Entry {
        text: "The text is in a form that its standard has dropped, such as RDF/XML's `about` without `rdf:`. It is \
               read here, and other tools may refuse it.",
        ..Entry::new(Code::LegacySyntax)
    },
    Entry {
        text: "The text is legal and does not say what it seems to, as when `rdf:parseType=\"collection\"` makes a \
               literal.",
        ..Entry::new(Code::SuspiciousSyntax)
    },
    Entry {
        text: "A SHACL shape is ill-formed, so its constraint is not checked.",
        example: Some((
            ":Named sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount \"one\" ] .",
            ":Named sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount 1 ] .",
        )),
        supersedes: &[range_mismatch::CODE],
        ..Entry::new(Code::MalformedShape)
    },
    Entry {
        text: "The conclusion of an N3 rule has a variable that its premise does not bind.",
        example: Some((
            "{ ?x a :Lecturer } => { ?y a :Person } .",
            "{ ?x a :Lecturer } => { ?x a :Person } .",
        )),
        ..Entry::new(Code::UnboundVariable)
    },
    Entry {
        text: "A constraint outside SHACL Core, such as a SPARQL query, is not run. Data that breaks it is not reported.",
        ..Entry::new(Code::SkippedConstraint)
    },
    Entry {
        text: "An N3 built-in that reads files, the network or the environment is never run, so its rule does not fire.",
        ..Entry::new(Code::SkippedBuiltin)
    },
];

const INTRODUCTION: &str = "# Diagnostics

<!-- Made from server/crates/ide/src/diagnostics by `UPDATE_DOCS=1 cargo test -p rdf-lsp-ide reference`. -->

Every finding has one of these codes, in the editor and in `rdf-lsp check`. The [configuration](configuration.md) can
change a code's severity or turn it off, and a [comment](configuration.md#silencing-a-finding) can silence it for one
statement or file. The examples leave out the usual prefixes.

| Code | Default severity |
|---|---|
";

/// The gravest first.
static ENTRIES: LazyLock<Vec<&Entry>> = LazyLock::new(|| {
    let of_lints = LINTS.iter().flat_map(|lint| lint.entries);
    let mut entries: Vec<&Entry> = of_lints.chain(OTHERS).collect();
    entries.sort_by_key(|entry| entry.code.default_severity());
    entries
});

/// Every code, in the order of the reference.
pub fn codes() -> &'static [Code] {
    static CODES: LazyLock<Vec<Code>> =
        LazyLock::new(|| ENTRIES.iter().map(|entry| entry.code).collect());
    &CODES
}

pub(super) fn code_named(name: &str) -> Option<Code> {
    codes().iter().copied().find(|code| code.name() == name)
}

/// The reference page, in Markdown.
pub fn reference() -> String {
    let mut page = String::from(INTRODUCTION);
    for code in codes() {
        _ = writeln!(
            page,
            "| [`{0}`](#{0}) | {1} |",
            code.name(),
            code.default_severity().name()
        );
    }
    for entry in ENTRIES.iter() {
        _ = write!(page, "\n## {}\n\n{}\n", entry.code.name(), entry.text);
        if let Some((wrong, right)) = entry.example {
            _ = write!(
                page,
                "\n```turtle\n# Reported\n{wrong}\n\n# Not reported\n{right}\n```\n"
            );
        }
    }
    page
}

/// What a code means, in Markdown.
pub fn description(code: Code) -> &'static str {
    entry(code).map_or("", |entry| entry.text)
}

/// Turtle or N3 that has the finding, and the same without it.
pub fn example(code: Code) -> Option<(&'static str, &'static str)> {
    entry(code)?.example
}

pub fn tag(code: Code) -> Option<Tag> {
    entry(code)?.tag
}

/// The codes that are dropped where they share a place with `code`.
pub(super) fn superseded_by(code: Code) -> &'static [Code] {
    entry(code).map_or(&[], |entry| entry.supersedes)
}

/// Where the code stands in the reference.
pub(super) fn position(code: Code) -> Option<usize> {
    codes().iter().position(|&it| it == code)
}

fn entry(code: Code) -> Option<&'static Entry> {
    Some(ENTRIES[position(code)?])
}
