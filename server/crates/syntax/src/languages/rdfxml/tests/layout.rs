use fastrand::Rng;

use super::{ROOT, node, read};
use crate::xml::fixture::{formatted, triples};
use crate::{Document, Syntax};

/// `~` stands where space may, and `|` where a comment may too.
const MARKED: &str = "<?xml version=\"1.0\"?>|<!DOCTYPE rdf:RDF [|<!ENTITY e ~'http://e.test/'~>|]>|\
    <rdf:RDF ~xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" ~xmlns:e~=~\"&e;\" ~xml:base='http://e.test/a'~>|\
    <e:A ~rdf:about=\"&e;a\"~>|<e:p ~xml:lang=\"en\"> two\n  lines </e:p~>|<e:q>|<e:B~/>|</e:q>|\
    <e:r rdf:parseType=\"Literal\"> <b  class = 'x'>a</b>\n</e:r>|<e:s rdf:parseType=\"Collection\">|<e:C/>|</e:s>|\
    <e:t> </e:t>|<e:u rdf:parseType=\"Resource\">|<e:v><![CDATA[ < ]]></e:v>|</e:u>|</e:A>|<e:D>|</e:D>|</rdf:RDF~>|";

const FORMATTED: &str = r#"<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [
    <!ENTITY e 'http://e.test/'>
]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
        xmlns:e="&e;"
        xml:base='http://e.test/a'>
    <e:A rdf:about="&e;a">
        <e:p xml:lang="en"> two
  lines </e:p>
        <e:q>
            <e:B/>
        </e:q>
        <e:r rdf:parseType="Literal"> <b  class = 'x'>a</b>
</e:r>
        <e:s rdf:parseType="Collection">
            <e:C/>
        </e:s>
        <e:t> </e:t>
        <e:u rdf:parseType="Resource">
            <e:v><![CDATA[ < ]]></e:v>
        </e:u>
    </e:A>
    <e:D></e:D>
</rdf:RDF>
"#;

fn filled(mut fill: impl FnMut(char) -> String) -> String {
    MARKED
        .chars()
        .map(|letter| {
            if matches!(letter, '~' | '|') {
                fill(letter)
            } else {
                letter.into()
            }
        })
        .collect()
}

#[test]
fn spacing_makes_no_difference() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let text = filled(|_| rng.choice(["", " ", "\t", "\n", " \n   "]).unwrap().into());
        assert_eq!(formatted(&read(&text)), FORMATTED, "{text}");
    }
}

#[test]
fn comments_anywhere_stay_in_their_place() {
    let without_space = |text: &str| text.replace(char::is_whitespace, "");
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let text = filled(|mark| {
            let [before, after] = [(); 2].map(|()| rng.choice(["", " ", "\n", "\n\n\n"]).unwrap());
            let has_comment = mark == '|' && rng.bool();
            if has_comment {
                format!("{before}<!-- {} <a> -->{after}", rng.u16(..))
            } else {
                before.into()
            }
        });
        let text = text.replace('\n', ["\n", "\r\n", "\r"][seed as usize % 3]);
        let once = formatted(&read(&text));
        assert_eq!(read(&once).findings(), [], "{once}");
        assert_eq!(triples(&read(&once)), triples(&read(FORMATTED)), "{once}");
        assert_eq!(without_space(&once), without_space(&text));
        assert_eq!(formatted(&read(&once)), once);
        assert_eq!(once.contains('\n'), text.contains('\n'));
    }
}

#[test]
fn a_broken_statement_is_left_as_it_is() {
    let text = formatted(&read(&node("<e:p>a & b</e:p>")));
    assert!(
        text.contains("\n  <e:A rdf:about=\"#a\">\n    <e:first>")
            && text.contains("\n        <e:title>after")
    );
}

fn write(syntax: Syntax, text: &str) -> Result<String, String> {
    let document = Document::parse(
        &Default::default(),
        syntax,
        "",
        &format!("@prefix e: <http://e.test/> . {text}"),
    );
    document
        .write(Syntax::RdfXml)
        .map_err(|error| error.message)
}

#[test]
fn the_writer_nests_blank_nodes_and_lists() {
    let written = write(
        Syntax::Turtle,
        "e:a a e:A ; e:p [ e:q '<&\\r'@en ] ; e:r (e:b) .",
    )
    .unwrap();
    let body = r#"
    <e:A rdf:about="http://e.test/a">
        <e:p>
            <rdf:Description>
                <e:q xml:lang="en">&lt;&amp;&#xD;</e:q>
            </rdf:Description>
        </e:p>
        <e:r rdf:parseType="Collection">
            <rdf:Description rdf:about="http://e.test/b"/>
        </e:r>
    </e:A>
</rdf:RDF>
"#;
    assert!(written.ends_with(body), "{written}");
    assert_eq!(formatted(&read(&written)), written);
    assert_eq!(
        triples(&read(&written)),
        triples(&read(&[ROOT, body].concat()))
    );
}

#[test]
fn the_writer_names_what_it_cannot_hold() {
    let cases = [
        (Syntax::TriG, "e:g { e:a e:p e:b }", "named graphs"),
        (Syntax::N3, "e:a e:p { e:a e:p e:b } .", "formulae"),
        (Syntax::Turtle, "e:a e:1 e:b .", "no XML name"),
        (Syntax::Turtle, "e:a e:p '\\b' .", "control characters"),
    ];
    for (syntax, text, cause) in cases {
        assert!(write(syntax, text).unwrap_err().contains(cause), "{text}");
    }
}
