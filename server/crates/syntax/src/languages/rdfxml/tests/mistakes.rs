use rdf_lsp_model::{Code, Severity};

use super::{ROOT, file, node, read};
use crate::Syntax;
use crate::xml::fixture::{assert_mistakes, triples};

#[test]
fn a_mistake_in_a_tag_has_one_message_and_a_fix() {
    let mistakes = [
        ("<e:p>x«</e:q>»", "does not match the start tag `<e:p>`"),
        ("<e:label>x«</e:lable>»", "does not match"),
        ("<«e:p»>x", "has no end tag"),
        ("<«e:p» rdf:resource=\"#b\">", "end the tag with `/>`"),
        ("<e:p>x«<e:p>»", "missing `/`"),
        ("<«e:p»>x/e:p>", "lacks `<`"),
        ("<e:p>x«</e:p»", "missing `>`"),
        ("<e:p>x</e:p>«</e:p>»", "has no start tag"),
        ("<e:p «rdf:resource=\"#b\"»/", "missing `>`"),
        ("<e:p «rdf:resource=\"#b\"»", "missing `/>`"),
        ("<e:p «xml:lang=\"en\"»x</e:p>", "missing `>`"),
        ("<«e:p»Text</e:p>", "missing `>`"),
        ("<e:p rdf:resource=«\"#b»/>", "not closed with `\"`"),
        ("<e:p xml:lang=«\"en»>x</e:p>", "not closed with `\"`"),
        ("<e:p rdf:resource=«#b\"»/>", "missing `\"`"),
        ("<e:p rdf:resource=«“#b”»/>", "curly"),
        ("<e:p «rdf:resource»\"#b\"/>", "missing `=`"),
        ("<e:p rdf:resource=\"#b\"«e:q»=\"1\"/>", "missing space"),
        (
            "<e:p rdf:resource=\"«<»http://e.test/b>\"/>",
            "without `<` and `>`",
        ),
        ("«e:p» rdf:resource=\"#b\"/>", "a tag starts with `<`"),
        ("«e:p»>x</e:p>", "a tag starts with `<`"),
        ("<e:p xml:lang=\"en\" «xml:lang»=\"de\">x</e:p>", "twice"),
        ("«<!--» a note", "not closed with `-->`"),
        ("<!-- a «--» b -->", "cannot hold `--`"),
        ("<e:p>«<![CDATA[»x</e:p>", "not closed with `]]>`"),
    ];
    assert_mistakes(Syntax::RdfXml, node, true, &mistakes);
}

#[test]
fn a_mistake_in_text_has_one_message_and_a_fix() {
    let mistakes = [
        ("<e:p>salt «&» pepper</e:p>", "&amp;"),
        ("<e:p rdf:resource=\"http://e.test/?a=1«&»b=2\"/>", "&amp;"),
        ("<e:p>1 «<» 2</e:p>", "&lt;"),
        ("«<»", "unfinished tag"),
        ("<e:p>a List«<»String> of</e:p>", "&lt;"),
        ("«!-- a note -->»", "does not start with `<!--`"),
        ("<e:p>«<!CDATA[»<b>]]></e:p>", "starts with `<![CDATA[`"),
        ("«\u{1}»", "text cannot stand"),
        ("<e:p>a«<»b</e:p>", "&lt;"),
        ("<e:p>a«&nbsp;»b</e:p>", "is not declared"),
        ("<e:p rdf:resource=\"«&e;»b\"/>", "is not declared"),
        (
            "<e:p rdf:datatype=\"«&xsd;»int\">1</e:p>",
            "is not declared",
        ),
        ("<e:p>a«\u{b}»b</e:p>", "U+000B"),
        ("<e:p rdf:resource=\"«#a b»\"/>", "cannot hold a space"),
        ("<e:p xml:lang=\"«en_GB»\">x</e:p>", "no language tag"),
        ("«\u{a0}»<e:p>x</e:p>", "no-break"),
    ];
    assert_mistakes(Syntax::RdfXml, node, true, &mistakes);
}

#[test]
fn a_mistake_in_the_use_of_rdf_has_one_message_and_a_fix() {
    let in_nodes = [
        ("<e:p><e:B/><«e:C»/></e:p>", "second node"),
        (
            "<e:p rdf:resource=\"#b\">«text»</e:p>",
            "beside `rdf:resource`",
        ),
        ("<e:p «rdf:about»=\"#b\"/>", "`rdf:resource`"),
        (
            "<e:p rdf:parseType=\"«collection»\"><e:B/></e:p>",
            "did you mean `Collection`",
        ),
        ("<e:p «resource»=\"#b\"/>", "1999"),
        ("<e:p><«e:q»>x</e:q></e:p>", "is a property"),
        ("<e:p>«some» <e:b>bold</e:b></e:p>", "parseType=\"Literal\""),
    ];
    assert_mistakes(Syntax::RdfXml, node, true, &in_nodes);
    let statements = [
        (
            "<e:A rdf:about=\"#a\" «rdf:nodeID»=\"a\"/>",
            "a node has one name",
        ),
        ("<e:A rdf:ID=\"«1st»\"/>", "XML name"),
        ("<e:A rdf:ID=\"«#a»\"/>", "XML name"),
        ("<e:A rdf:nodeID=\"«a b»\"/>", "XML name"),
        ("<e:A rdf:ID=\"a\"/><e:B rdf:ID=\"«a»\"/>", "given twice"),
        (
            "<e:A rdf:ID=\"a\"><e:p rdf:ID=\"«a»\">x</e:p></e:A>",
            "given twice",
        ),
        (
            "<e:A rdf:about=\"#a\">\n    <e:p>x</e:p>\n  «/e:A>»",
            "starts with `</`",
        ),
        (
            "<«rdf:Descripton»>\n    <e:p>x</e:p>\n  </rdf:Description>",
            "does not match its end tag",
        ),
        (
            "<e:A rdf:about=\"#a\"«/»>\n    <e:p>x</e:p>\n    <e:P_1>x</e:P_1>\n  </e:A>",
            "before its end tag",
        ),
        ("<e:A «rdf:resource»=\"#a\"/>", "`rdf:about`"),
        ("<«e:A» rdf:about=\"#a\">", "end the tag with `/>`"),
        (
            "<«e:A» rdf:about=\"#a\">\n    <e:p>x</e:p>",
            "has no end tag",
        ),
        (
            "<e:A «rdf:about=\"#a\"»\n    <e:p>x</e:p>\n  </e:A>",
            "missing `>`",
        ),
        (
            "<e:A rdf:about=\"#a\"«/»>\n    <e:p>x</e:p>\n  </e:A>",
            "before its end tag",
        ),
        (
            "<e:A rdf:about=\"#a\">\n    <e:p>x</e:p>\n  «<e:A>»",
            "missing `/`",
        ),
    ];
    assert_mistakes(Syntax::RdfXml, file, true, &statements);
}

#[test]
fn a_mistake_with_no_evident_repair_has_one_message() {
    let mistakes = [
        ("<«x»:p>1</x:p><x:q>2</x:q>", "prefix `x:` is not declared"),
        ("«<!»p>1</e:p>", "a comment starts"),
        ("<«p»>1</p><q>2</q>", "no namespace"),
        ("<«e:B» rdf:about=\"#b\"><e:p>1</e:p></e:B>", "is a node"),
        (
            "\n«<<<<<<<» HEAD\n<e:p>1</e:p>\n=======\n<e:p>2</e:p>\n>>>>>>> main\n",
            "merge conflict",
        ),
    ];
    assert_mistakes(Syntax::RdfXml, node, false, &mistakes);
}

#[test]
fn a_mistake_around_the_statements_has_one_message_and_a_fix() {
    let whole = |text: &str| match text {
        "" => String::new(),
        _ => text
            .replace("ROOT", &ROOT[9..ROOT.len() - 1])
            .replace("BODY", "\n  <e:A e:p=\"1\"/>\n  <e:B/>\n"),
    };
    let mistakes = [
        ("<«rdf:RDF» ROOT>BODY", "has no end tag"),
        ("<rdf:RDF ROOT>BODY«</rdf:rdf>»", "does not match"),
        (
            "<rdf:RDF ROOT xmlns:f=«\"http://f.test/»>BODY<f:A/></rdf:RDF>",
            "not closed",
        ),
        (
            "\n<?«xml» version=\"1.0\"?><rdf:RDF ROOT>BODY</rdf:RDF>",
            "very first",
        ),
        (
            "<!DOCTYPE rdf:RDF [\n<!ENTITY f «\"f»>\n]>\n<rdf:RDF ROOT>BODY<e:A e:p=\"&f;\"/></rdf:RDF>",
            "not closed",
        ),
        (
            "«<!DOTYPE» rdf:RDF [<!ENTITY f 'f'>]><rdf:RDF ROOT>BODY<e:A e:p='&f;'/></rdf:RDF>",
            "`<!DOCTYPE`",
        ),
        (
            "<!DOCTYPE rdf:RDF [<!ENTITY f '?a«&»b'>]><rdf:RDF ROOT>BODY<e:A e:p='&f;'/></rdf:RDF>",
            "&amp;",
        ),
        (
            "«<!DOCTYPE» rdf:RDF [\n<!ENTITY f \"f\">\n<rdf:RDF ROOT>BODY</rdf:RDF>",
            "not closed with `]>`",
        ),
    ];
    assert_mistakes(Syntax::RdfXml, whole, true, &mistakes);
    let others = [
        ("<«rdf:RDFF» ROOT>BODY</rdf:RDF>", "stand in `<rdf:RDF>`"),
        (
            "<rdf:RDF ROOT xmlns=\"«h%ttp://e.test/»\">BODY<A/></rdf:RDF>",
            "no valid IRI",
        ),
    ];
    assert_mistakes(Syntax::RdfXml, whole, false, &others);
}

#[test]
fn an_unknown_parse_type_is_a_warning_and_a_literal() {
    let document = read(&node("<e:p rdf:parseType=\"resource\">x</e:p>"));
    let finding = &document.findings()[0];
    assert_eq!(
        (finding.code, finding.severity),
        (Code::SuspiciousSyntax, Severity::Warning)
    );
    assert!(
        triples(&document)
            .iter()
            .any(|it| it.starts_with("a p \"x\"^^") && it.contains("XMLLiteral"))
    );
}

#[test]
fn reading_in_bulk_finds_the_same() {
    let text = node(
        "<e:p rdf:parseType=\"Literal\">a<b/><?c d?></e:p><!-- e --><e:q><![CDATA[f]]> &amp;</e:q>",
    );
    let bulk = " ".repeat(600_000);
    let said = |text: &str| {
        let document = read(text);
        (
            triples(&document),
            document
                .findings()
                .into_iter()
                .map(|it| (it.span, it.message))
                .collect::<Vec<_>>(),
        )
    };
    for at in (ROOT.len()..text.len() - 20)
        .filter(|&at| "<>\"/".contains(&text[at..=at]))
        .step_by(3)
    {
        let broken = [&text[..at], &text[at + 1..]].concat();
        assert_eq!(said(&format!("{broken}{bulk}")), said(&broken), "{broken}");
    }
}
