//! Tells a file's syntax from its extension, then its content.

use std::sync::{Arc, LazyLock};

use rdf_lsp_model::{Code, Finding, Terms};

use crate::syntax::{Detected, calls, has};
use crate::xml::Head;
use crate::{Document, Options, Syntax};

/// The extensions, in lower case, of the files that a folder is searched for.
pub static EXTENSIONS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    Syntax::ALL
        .into_iter()
        .flat_map(Syntax::extensions)
        .copied()
        .collect()
});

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

impl Document {
    pub fn new(terms: Arc<Terms>, options: Options, text: &str) -> Self {
        Self::with_detector(detect, terms, options, text)
    }

    /// A document in a given syntax with default options, as tests and built-in vocabularies need.
    pub fn parse(terms: &Arc<Terms>, syntax: Syntax, base: &str, text: &str) -> Self {
        let options = Options {
            syntax: Some(syntax),
            base: Some(base.into()),
            ..Options::default()
        };
        Self::new(terms.clone(), options, text)
    }
}

fn detect(extension: Option<&str>, head: &str) -> Detected {
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let usual = Syntax::from_extension(&extension);
    let named = usual.filter(|syntax| !syntax.0.shares_extensions);
    let text = after_comments(head.trim_start_matches('\u{feff}'));
    let xml = Head::of(text);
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
    let foreign = match &xml {
        Some(xml) => foreign_xml(xml),
        None => foreign_text(text, named.is_none()),
    };
    if let Some(message) = foreign.or_else(|| foreign_extension(&extension)) {
        return unsupported(message);
    }
    let mut found = Syntax::ALL
        .into_iter()
        .rfind(|syntax| syntax.0.signature.is_some_and(|is_match| is_match(text)));
    if found.is_none() && xml.is_none() && named.is_none_or(|named| named.0.is_xml) {
        found = Syntax::ALL
            .into_iter()
            .find_map(|syntax| syntax.0.guess?(text));
    }
    match (named, found, usual) {
        (Some(named), Some(found), _) if named != found => {
            let wanted = found.extension();
            let name = found.name();
            unsupported(&format!(
                "this is {found}, but `.{extension}` stands for {named}; rename the file to `.{wanted}`, or give \
                 `--syntax {name}`"
            ))
        }
        (Some(syntax), ..) | (None, Some(syntax), _) => Detected::Syntax(syntax),
        (.., Some(_)) if head.trim_start().starts_with('#') && xml.is_none() => {
            Detected::Syntax(Syntax::Turtle)
        }
        (.., Some(usual)) => Detected::Syntax(usual),
        _ if text.is_empty() && extension.is_empty() => Detected::Syntax(Syntax::Turtle),
        _ => Detected::Unknown,
    }
}

fn after_comments(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix('#') {
        text = comment.find(['\n', '\r']).map_or("", |end| &comment[end..]);
    }
    text.trim_start()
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

fn foreign_xml(head: &Head<'_>) -> Option<&'static str> {
    match head.root {
        root if root.eq_ignore_ascii_case("html") => Some(HTML),
        "TriX" | "trix" => Some(TRIX),
        "Error" if head.attributes.is_empty() => Some(SERVER_ERROR),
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
