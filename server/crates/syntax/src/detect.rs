//! Tells a file's syntax from its extension, then its content.

use memchr::memmem;
use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Code, Finding};

use crate::Syntax;
use crate::xml::names::{is_name_byte, starts_name};
use crate::xml::{Outset, local_name};

/// How much of the start of a file decides its syntax.
pub const HEAD_BYTES: usize = 64 << 10;

/// The extensions, in lower case, of the files that a folder is searched for.
pub const EXTENSIONS: &[&str] = &[
    "ttl", "trig", "n3", "nt", "nq", "rdf", "rdfs", "owl", "ofn", "owx",
];

/// The same for the syntaxes that are recognised and not read.
pub const UNREAD_EXTENSIONS: &[&str] = &["jsonld", "omn", "obo", "trix"];

const JSON_LD: &str = "this is JSON-LD, which is not read; convert it to Turtle";
const MANCHESTER: &str =
    "this is OWL's Manchester syntax, which is not read; save it as Turtle or functional syntax";
const OBO: &str = "this is the OBO format, which is not read; use the ontology's OWL release";
const TRIX: &str = "this is TriX, which is not read; convert it to TriG";
const HTML: &str =
    "this is an HTML page, not RDF; a download may have saved an error page in place of the file";
const SERVER_ERROR: &str = "this is a web server's error message, not RDF; download the file again";
const GIT_LFS: &str = "this is a Git LFS pointer, not the file itself; run `git lfs pull`";
const ABSTRACT: &str = "this is OWL 1's abstract syntax, which is not read; its successor is OWL 2 functional syntax (`.ofn`)";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detected {
    Syntax(Syntax),
    /// A syntax that we know and do not read, with the finding that names it.
    Unsupported(Finding),
    Unknown,
}

pub fn detect(extension: Option<&str>, head: &str) -> Detected {
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let is_open = matches!(&*extension, "rdf" | "rdfs" | "owl");
    let named = Syntax::ALL
        .into_iter()
        .find(|syntax| syntax.extension() == extension && !is_open);
    let text = after_comments(head.trim_start_matches('\u{feff}'));
    let outset = is_xml(text).then(|| Outset::of(text));
    let unsupported = |message: &str| {
        let start = head.len() - text.len();
        let word = text
            .chars()
            .take(20)
            .take_while(|it| !it.is_whitespace())
            .map(char::len_utf8)
            .sum::<usize>();
        Detected::Unsupported(Finding::new(
            Code::UnsupportedSyntax,
            (start..start + word).into(),
            message,
        ))
    };
    let foreign = match &outset {
        Some(outset) => foreign_xml(outset),
        None => foreign_text(text, named.is_none()),
    };
    if let Some(message) = foreign.or_else(|| foreign_extension(&extension)) {
        return unsupported(message);
    }
    let found = match &outset {
        Some(outset) => xml_syntax(outset, text),
        None if named.is_some_and(|named| !named.is_xml()) && !is_functional(text) => None,
        None => text_syntax(text),
    };
    match (named, found) {
        (Some(named), Some(found)) if family(named) != family(found) => {
            let (wanted, name) = (found.extension(), found.name());
            unsupported(&format!(
                "this is {found}, but `.{extension}` stands for {named}; rename the file to `.{wanted}`, or give \
                 `--syntax {name}`"
            ))
        }
        (Some(syntax), _) | (None, Some(syntax)) => Detected::Syntax(syntax),
        (None, None) if is_open && head.trim_start().starts_with('#') && outset.is_none() => {
            Detected::Syntax(Syntax::Turtle)
        }
        (None, None) if is_open => Detected::Syntax(Syntax::RdfXml),
        (None, None) if text.is_empty() && extension.is_empty() => Detected::Syntax(Syntax::Turtle),
        (None, None) => Detected::Unknown,
    }
}

/// Within a family, the reader itself says which syntax a stray form belongs to.
fn family(syntax: Syntax) -> Syntax {
    if syntax.is_xml() || syntax == Syntax::Functional {
        syntax
    } else {
        Syntax::Turtle
    }
}

fn after_comments(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix('#') {
        text = comment.find(['\n', '\r']).map_or("", |end| &comment[end..]);
    }
    text.trim_start()
}

fn has(text: &str, part: &str) -> bool {
    memmem::find(text.as_bytes(), part.as_bytes()).is_some()
}

/// Tells a tag from Turtle's `<iri>`.
fn is_xml(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else {
        return false;
    };
    let after_name =
        rest.trim_start_matches(|letter: char| letter.is_ascii() && is_name_byte(letter as u8));
    match after_name.bytes().next() {
        _ if !rest.bytes().next().is_some_and(starts_name) => {
            ["?xml", "!"].iter().any(|it| rest.starts_with(it))
        }
        Some(b'>') => has(
            text,
            &format!("</{}>", &rest[..rest.len() - after_name.len()]),
        ),
        next => next.is_none_or(|byte| byte.is_ascii_whitespace()),
    }
}

fn foreign_extension(extension: &str) -> Option<&'static str> {
    [
        ("jsonld", JSON_LD),
        ("omn", MANCHESTER),
        ("obo", OBO),
        ("trix", TRIX),
    ]
    .into_iter()
    .find_map(|(known, message)| (known == extension).then_some(message))
}

fn foreign_xml(outset: &Outset<'_>) -> Option<&'static str> {
    match outset.root {
        root if root.eq_ignore_ascii_case("html") => Some(HTML),
        "TriX" | "trix" => Some(TRIX),
        "Error" if outset.attributes.is_empty() => Some(SERVER_ERROR),
        _ => None,
    }
}

/// `is_open` says that the extension names no syntax, so that a weaker sign will do.
fn foreign_text(text: &str, is_open: bool) -> Option<&'static str> {
    let starts = |words: &[&str]| words.iter().any(|word| text.starts_with(word));
    let first_key = text
        .trim_start_matches('[')
        .trim_start()
        .strip_prefix('{')
        .map(str::trim_start);
    let key = first_key.and_then(|rest| rest.strip_prefix('"')?.split_once('"'));
    if let Some((key, _)) = key.filter(|(_, rest)| rest.trim_start().starts_with(':')) {
        let is_json_ld = key.starts_with('@') || has(text, "\"@context\"") || has(text, "\"@id\"");
        let other = "this is JSON, which is not read; convert it to Turtle";
        return if is_json_ld {
            Some(JSON_LD)
        } else {
            (is_open || !has(text, "=>")).then_some(other)
        };
    }
    let is_prefix_frame = text
        .strip_prefix("Prefix:")
        .is_some_and(|rest| !rest.trim_start().starts_with('<'));
    if is_prefix_frame
        || starts(&[
            "Ontology: ",
            "Ontology:\n",
            "Ontology:\r",
            "Class: ",
            "ObjectProperty: ",
        ])
    {
        Some(MANCHESTER)
    } else if starts(&[
        "format-version:",
        "data-version:",
        "ontology: ",
        "[Term]",
        "[Typedef]",
    ]) {
        Some(OBO)
    } else if starts(&["version https://git-lfs"]) {
        Some(GIT_LFS)
    } else if text.len() < 200
        && starts(&[
            "400",
            "401",
            "403",
            "404",
            "429",
            "500",
            "502",
            "503",
            "Not Found",
        ])
    {
        text.contains(char::is_alphabetic)
            .then_some(SERVER_ERROR)
            .filter(|_| !text.trim_end().ends_with('.'))
    } else {
        is_abstract_syntax(text).then_some(ABSTRACT)
    }
}

fn calls(text: &str, word: &str) -> bool {
    text.strip_prefix(word)
        .is_some_and(|rest| rest.trim_start().starts_with('('))
}

fn is_functional(text: &str) -> bool {
    calls(text, "Prefix") || calls(text, "Ontology")
}

fn is_abstract_syntax(text: &str) -> bool {
    let is_frame = |line: &str| {
        let is_modal = |word: &str| matches!(word.trim_end_matches(')'), "partial" | "complete");
        let line = line.trim_start();
        let line = line.strip_prefix("Ontology(").map_or(line, str::trim_start);
        ["Individual", "DatatypeProperty", "EnumeratedClass"]
            .iter()
            .any(|word| calls(line, word))
            || (calls(line, "Class") && line.split_whitespace().take(5).any(is_modal))
    };
    let has_frames = || !has(text, "Declaration(") && text.split(['\n', '\r']).any(is_frame);
    calls(text, "Namespace") || is_frame(text) || (calls(text, "Ontology") && has_frames())
}

fn xml_syntax(outset: &Outset<'_>, text: &str) -> Option<Syntax> {
    let has_attribute = |wanted: &str| {
        outset
            .attributes
            .iter()
            .any(|name| local_name(name) == wanted)
    };
    // `owl:Ontology` may also be the one node of RDF/XML that has no `rdf:RDF`.
    let holds_property = local_name(outset.first_child).starts_with(char::is_lowercase);
    let is_node = has_attribute("about") || has_attribute("ID") || holds_property;
    let is_owl =
        (local_name(outset.root) == "Ontology" && !is_node) || has_attribute("ontologyIRI");
    if is_owl
        || matches!(outset.first_child, "Prefix" | "Declaration")
            && local_name(outset.root) != "RDF"
    {
        Some(Syntax::OwlXml)
    } else {
        (local_name(outset.root) == "RDF" || has(text, rdf::NAMESPACE)).then_some(Syntax::RdfXml)
    }
}

fn text_syntax(text: &str) -> Option<Syntax> {
    if is_functional(text) {
        return Some(Syntax::Functional);
    }
    let word = text.split(char::is_whitespace).next()?;
    let is_directive = ["PREFIX", "BASE", "VERSION", "GRAPH"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(word));
    let is_iri = word.starts_with('<')
        && (word.contains('>') || word.starts_with("<<"))
        && !word.starts_with("<<<");
    let is_xml = || has(text, "xmlns:") || has(text, "xmlns=");
    if is_directive || is_iri || word.starts_with(['@', ':', '[', '(']) || word.starts_with("_:") {
        Some(turtle_dialect(text))
    } else if has(text, "@prefix ") || has(text, "\nPREFIX ") {
        // A slip in the first word does not change what the file is.
        (!is_xml()).then(|| turtle_dialect(text))
    } else if has(text, "\nOntology(") {
        Some(Syntax::Functional)
    } else if has(text, "ontologyIRI=") && is_xml() {
        Some(Syntax::OwlXml)
    } else {
        (word.contains(':')
            && !word.starts_with('<')
            && !is_xml()
            && text.trim_end().ends_with('.'))
        .then_some(Syntax::Turtle)
    }
}

/// The forms that only one of Turtle's relatives has, outside strings, IRIs and comments.
fn turtle_dialect(text: &str) -> Syntax {
    let (mut rest, mut syntax, mut terms) = (text, Syntax::Turtle, 0);
    while let Some(index) = rest.bytes().position(|byte| byte > b' ') {
        rest = &rest[index..];
        let until = |skip: usize, mark: &str| {
            rest[skip..]
                .find(mark)
                .map_or(rest.len(), |at| skip + at + mark.len())
        };
        let is_term = rest.starts_with(['<', '"']) || rest.starts_with("_:");
        // A statement of N-Quads has four terms, with no word or sign between them.
        terms = if is_term && !rest.starts_with("<<") {
            terms + 1
        } else {
            i32::MIN
        };
        let len = match rest.as_bytes() {
            [b'=', b'>', ..] | [b'<', b'=', b' ', ..] => return Syntax::N3,
            [b'.', ..] if syntax == Syntax::NQuads => return syntax,
            [b'#', ..] => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            [b'<', ..] => until(1, ">"),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => until(3, &rest[..3]),
            [quote @ (b'"' | b'\''), ..] => string_len(rest, *quote),
            [b'{', next, ..] if *next != b'|' => {
                syntax = Syntax::TriG;
                1
            }
            _ => {
                rest.bytes()
                    .skip(1)
                    .take_while(|byte| *byte > b' ' && !b"<\"'{#".contains(byte))
                    .count()
                    + 1
            }
        };
        syntax = match (syntax, terms) {
            (Syntax::Turtle, 4) => Syntax::NQuads,
            (Syntax::NQuads, _) => Syntax::Turtle,
            _ => syntax,
        };
        terms = if rest.starts_with(['.', '#']) {
            0
        } else {
            terms
        };
        rest = &rest[rest.ceil_char_boundary(len)..];
    }
    if syntax == Syntax::NQuads {
        Syntax::Turtle
    } else {
        syntax
    }
}

/// The length of the string that starts `text`, with its tag or datatype. An unclosed one ends with its line.
fn string_len(text: &str, quote: u8) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while bytes
        .get(at)
        .is_some_and(|&byte| byte != quote && byte != b'\n' && byte != b'\r')
    {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    let suffix = bytes
        .get(at + 1..)
        .filter(|rest| rest.starts_with(b"@") || rest.starts_with(b"^^"));
    at + 1
        + suffix.map_or(0, |rest| {
            rest.iter().take_while(|&&byte| byte > b' ').count()
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    const RDF_XML: &str = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'/>";

    #[test]
    fn the_extension_decides_and_else_the_content() {
        let cases = [
            ("TTL", "", Syntax::Turtle),
            ("nt", "@prefix : <#> .", Syntax::NTriples),
            ("n3", "{ \"a\" :p :o } => { :s :p :o } .", Syntax::N3),
            ("ttl", "<a> <b> <c> .", Syntax::Turtle),
            ("rdf", "", Syntax::RdfXml),
            ("rdf", "<rdf:R", Syntax::RdfXml),
            ("owx", "<?xml version='1.0'?>", Syntax::OwlXml),
            ("OWL", RDF_XML, Syntax::RdfXml),
            ("xml", RDF_XML, Syntax::RdfXml),
            (
                "owl",
                "?xml version='1.0'?><rdf:RDF xmlns:a='b'>@prefix .",
                Syntax::RdfXml,
            ),
            ("owl", "<owl:Ontology rdf:about=''/>", Syntax::RdfXml),
            (
                "owl",
                "<?xml version='1.0'?><!DOCTYPE Ontology [<!ENTITY a '<b>'>]><!-- c --><Ontology/>",
                Syntax::OwlXml,
            ),
            (
                "owl",
                "<Ontolog xmlns='x'><Prefix name=''/>",
                Syntax::OwlXml,
            ),
            (
                "owl",
                "\u{feff}# a\r@prefix : <#> . :a :b \"{\", '''\n=> {''' {| :c :d |} .",
                Syntax::Turtle,
            ),
            ("owl", "# only a comment", Syntax::Turtle),
            ("owl", "refix : <#> .\n@prefix a: <#> .", Syntax::Turtle),
            ("rdf", "<a> <b> <c> .", Syntax::Turtle),
            (
                "owl",
                "<a:a> <a:b> <a:c>\n<a:a> <a:b> <a:c> .",
                Syntax::Turtle,
            ),
            ("owl", "PREFIX : <#>\n:g { :a :b :c }", Syntax::TriG),
            (
                "owl",
                "@prefix : <#> . { ?x a :A } => { ?x a :B } .",
                Syntax::N3,
            ),
            (
                "",
                "<a:a> <a:b> <a:c> .\n_:a <a:b> \"x\"^^<a:c> <a:g> .",
                Syntax::NQuads,
            ),
            (
                "owl",
                "# a\nPrefix(:=<a:>)\nOntology(Declaration(Class(:partial)))",
                Syntax::Functional,
            ),
        ];
        for (extension, text, syntax) in cases {
            assert_eq!(
                detect(Some(extension), text),
                Detected::Syntax(syntax),
                "{text}"
            );
        }
        assert_eq!(
            detect(Some("xml"), "<?xml version='1.0'?><project/>"),
            Detected::Unknown
        );
        assert_eq!(detect(Some("txt"), "Dear reader,"), Detected::Unknown);
    }

    #[test]
    fn what_is_not_read_is_named() {
        let cases = [
            ("owl", "[ { \"@id\" : \"a\" } ]", "JSON-LD"),
            ("ttl", "{\n \"name\": 1, \"@context\": {} }", "JSON-LD"),
            ("jsonld", "", "JSON-LD"),
            ("owl", "{\"graphs\": []}", "is JSON,"),
            ("owl", "Prefix: : <a:>\nOntology: <a:>", "Manchester"),
            ("owl", "format-version: 1.2\n", "OBO"),
            ("owl", "\n<!doctype html><title>404</title>", "HTML"),
            ("ttl", "<html><body>Moved</body></html>", "HTML"),
            ("ttl", "404: Not Found", "error message"),
            (
                "owl",
                "version https://git-lfs.github.com/spec/v1\n",
                "Git LFS",
            ),
            (
                "ofn",
                "Ontology(\n Class(a:Dog partial a:Animal))",
                "abstract syntax",
            ),
            ("owl", "Namespace(a = <a:>)\nOntology()", "abstract syntax"),
            (
                "ttl",
                RDF_XML,
                "this is RDF/XML, but `.ttl` stands for Turtle",
            ),
        ];
        for (extension, text, name) in cases {
            let found = detect(Some(extension), text);
            assert!(
                matches!(&found, Detected::Unsupported(it) if it.message.contains(name)),
                "{text}: {found:?}"
            );
        }
    }
}
