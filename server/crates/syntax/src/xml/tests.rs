//! Well-formedness, which is the same in both dialects.

use rdf_lsp_model::TextEdit;

use super::fixture::{read, triples};
use crate::Syntax;

/// A file in each dialect, with text before its root, in a start tag, and in an element that holds elements.
fn files(prolog: &str, attributes: &str, content: &str) -> [(Syntax, String); 2] {
    let prefixes = "xmlns:a='http://e.test/' xmlns:b='http://e.test/' xmlns:c='http://other.test/'";
    let rdf = format!(
        "{prolog}<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' {prefixes}>\n\
         <a:A rdf:about='urn:x' {attributes}>{content}</a:A>\n</rdf:RDF>"
    );
    let owl = format!(
        "{prolog}<Ontology xmlns='http://www.w3.org/2002/07/owl#' {prefixes}>\n\
         <Declaration {attributes}>{content}<Class IRI='urn:x'/></Declaration>\n</Ontology>"
    );
    [(Syntax::RdfXml, rdf), (Syntax::OwlXml, owl)]
}

/// The one finding must be at the text between `«` and `»`, and each of its fixes must mend it.
fn assert_one_error(files: [(Syntax, String); 2], message: &str) {
    for (syntax, marked) in files {
        let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let text = marked.replace(['«', '»'], "");
        let findings = read(syntax, &text).findings();
        let [finding] = &findings[..] else {
            panic!("{marked}\n{findings:?}")
        };
        assert!(
            finding.is_error() && finding.message.contains(message),
            "{marked}\n{finding:?}"
        );
        assert_eq!(finding.span.range(), place, "{marked}");
        for fix in &finding.fixes {
            let left = read(syntax, &TextEdit::apply_all(&text, &fix.edits)).findings();
            assert!(!left.iter().any(|finding| finding.is_error()), "{marked}");
        }
    }
}

#[test]
fn a_mistake_in_the_prolog_is_one_error() {
    for (prolog, message) in [
        ("<?xml version='1.0' «standalone='true'»?>", "`yes` or `no`"),
        (
            "<?xml version='1.0' standalone='yes'?><!DOCTYPE r [%«p»;]>",
            "does not declare",
        ),
        ("<!DOCTYPE r «'»a.dtd'>", "`SYSTEM` or `PUBLIC`"),
        ("<!DOCTYPE r PUBLIC 'a«{»' 'a.dtd'>", "public identifier"),
        ("«&#32;»", "outside the root"),
        ("«<![CDATA[ ]]>»", "outside the root"),
        ("<!-- «\u{1}» -->", "U+0001"),
    ] {
        assert_one_error(files(prolog, "", ""), message);
    }
}

#[test]
fn a_mistake_in_a_declaration_is_one_error() {
    for (subset, message) in [
        ("<!ENTITY n 'a«%»20b%20c'>", "write `%` as `&#37;`"),
        ("<!ENTITY % p 'a'><!ENTITY n '«%»p;'>", "parameter entity"),
        ("<!ENTITY «%»p 'a'>", "between spaces"),
        ("<!ENTITY «a:b» 'a'>", "name of an entity"),
        ("<!ENTITY n '«&#0;»'>", "no character"),
        ("<!ENTITY n '«\u{8}»'>", "U+0008"),
        ("<!ENTITY n PUBLIC 'a«'»>", "address"),
        (
            "<!ENTITY % p SYSTEM 'a' «NDATA» gif>",
            "end of the declaration",
        ),
        ("<!ENTITY % p '<!ELEMENT a'>%«p»;", "missing `>`"),
        ("<!ELEMENT a (b, c «|» d)>", "`)`"),
        ("<!ELEMENT a (#PCDATA | b«)»>", "`*`"),
        ("<!ELEMENT a «%»p;>", "parameter entity"),
        ("<!ATTLIST a b «TEXT» #IMPLIED>", "type"),
        ("<!ATTLIST a b CDATA '«&»'>", "&amp;"),
        ("<!ATTLIST a b CDATA '«<»'>", "&lt;"),
        ("<!NOTATION n «FILE» 'a'>", "`SYSTEM`"),
        ("<?«xml» version='1.0'?>", "very first"),
    ] {
        assert_one_error(files(&format!("<!DOCTYPE r [{subset}]>"), "", ""), message);
    }
}

#[test]
fn a_mistake_in_an_element_is_one_error() {
    for (attributes, content, message) in [
        ("a:p='1' «b:p»='2'", "", "`a:p` and `b:p` are the same name"),
        (
            "c:p='1' xmlns:d='http://other.test/' «d:p»='2'",
            "",
            "twice",
        ),
        (
            "xmlns:d='«http://www.w3.org/XML/1998/namespace»'",
            "",
            "reserves",
        ),
        ("xmlns:d='«http://www.w3.org/2000/xmlns/»'", "", "reserves"),
        ("«xmlns:xml»='urn:x'", "", "reserves"),
        ("«xmlns:d=''»", "", "needs a namespace"),
        ("«xml:a:b»='1'", "", "one colon"),
        ("xml:space='«&»'", "", "&amp;"),
        ("a:p='«&bare;»'", "", "expands to an `&`"),
        ("", "«&nothing;»", "not declared"),
        ("", "«&#1;»", "no character"),
        ("", "<!-- «\u{ffff}» -->", "U+FFFF"),
        ("", "<?«XML» a?>", "very first"),
        ("", "<?«a:b»?>", "name of an instruction"),
    ] {
        assert_one_error(
            files(
                "<!DOCTYPE r [<!ENTITY bare 'a&#38;b'>]>",
                attributes,
                content,
            ),
            message,
        );
    }
}

#[test]
fn the_prefix_of_an_owl_element_is_declared_with_xmlns() {
    let [_, (syntax, text)] = files(
        "",
        "o:note='1'",
        "<o:Annotation><AnnotationProperty IRI='urn:p'/><Literal/></o:Annotation>",
    );
    let messages: Vec<_> = read(syntax, &text)
        .findings()
        .into_iter()
        .map(|finding| finding.message)
        .collect();
    assert_eq!(
        messages,
        ["the XML prefix `o:` is not declared; add `xmlns:o=\"…\"` to the root"]
    );
}

#[test]
fn a_misspelt_xmlns_that_rdf_ignores_does_not_hide_the_prefix_that_is_lacking() {
    let [(syntax, text), _] = files("", "", "");
    let findings = read(syntax, &text.replace("xmlns:a", "xmlnsa")).findings();
    assert!(
        matches!(&findings[..], [only] if only.message.contains("`a:` is not declared")),
        "{findings:?}"
    );
}

#[test]
fn rare_but_well_formed_xml_has_no_finding() {
    let prolog = "<?xml version='1.0' encoding='UTF-8' standalone='yes'?><?xml-stylesheet href='a'?>
        <!DOCTYPE r PUBLIC '-//A//B 1.0//EN' 'a%20b.dtd' [
          <!ENTITY n 'a&#37;20b&#38;#38;'> <!ENTITY % p '<!ENTITY m \"b\">'> %p; <!ENTITY % q SYSTEM 'q'> %q;
          <!NOTATION gif PUBLIC 'gif'> <!ENTITY logo SYSTEM '<a>.gif' NDATA gif >
          <!ELEMENT a:A ((b | c)+, (d?), e*)?> <!ELEMENT b ( #PCDATA | c | d )*> <!ELEMENT c (#PCDATA)>
          <!ATTLIST b x IDREFS #IMPLIED y (1 | b) #REQUIRED z NOTATION (gif) #IMPLIED> <!ATTLIST c> <?a?>
        ]>";
    for (syntax, text) in files(
        prolog,
        "a:p='&n;' c:p='&m;' xml:space='default'",
        "&#32;<!---->",
    ) {
        let document = read(syntax, &text);
        assert!(document.findings().is_empty(), "{:?}", document.findings());
        assert!(
            syntax == Syntax::OwlXml || triples(&document).contains(&"urn:x p \"a%20b&\"".into())
        );
    }
}
