//! One mistake gives one error with a fix, and costs no other statement.

use insta::assert_snapshot;
use rdf_lsp_model::{Code, TextEdit};
use rdf_lsp_syntax::Syntax;

use crate::{check_mistakes, read};

const AROUND: (&str, &str) = (
    "@prefix : <http://e.test/> .\n@prefix ex: <http://e.test/x#> .\n:before :p 1 .\n",
    "\n:after :p \"z\" .\n",
);

fn turtle(cases: &[&str]) -> String {
    check_mistakes(Syntax::Turtle, AROUND, cases)
}

#[test]
fn punctuation() {
    assert_snapshot!(turtle(&[
        ":a :p :b⟦¦ .⟧",
        ":a :p :b⟦¦ .⟧ # note",
        ":a :p :b ⟦;¦.⟧",
        ":a :p :b ⟦,¦.⟧",
        ":a :p :b⟦¦ ;⟧\n  :q :c .",
        ":a :p :b⟦¦ ;⟧ :q :c .",
        ":a :p :b ⟦.¦;⟧\n  :q :c .",
        ":a :p :b ⟦,¦;⟧\n  :q :c .",
        ":a :p :b⟦¦,⟧ :c .",
        ":a :p :b⟦¦,⟧\n      :c .",
        ":a a :B ;\n  :p :c⟦¦,⟧ :d .",
        ":a :p :B ⟦;¦,⟧ :C .",
        ":a :p 1 ⟦;¦,⟧ 2 .",
        ":a :p :b⟦ .¦⟧ .",
        ":a :p :b,⟦,¦⟧ :c .",
        ":a :p :b⟦ ,¦⟧ .",
        ":a⟦ ;¦⟧ :p :b .",
        ":a :p ( :b⟦,¦⟧ :c ) .",
        ":a :p [ :q :b⟦ .¦⟧ ] .",
        ":a :p [\n    :q :b ⟦.¦;⟧\n    :r :c\n  ] .",
        ":a :p [ :q :b⟦¦ ]⟧ .",
        ":a :p [\n    :q :b⟦¦ ]⟧ ;\n  :r :c .",
        ":a :p ( :b :c⟦¦ )⟧ .",
        ":a :p ( :b :c ⟦]¦)⟧ .",
        ":a :p :b⟦ ]¦⟧ .",
        ":a :p ⟦¦[ ⟧:q :b ] .",
        "<< :a :p :b⟦¦ >>⟧ :q :c .",
        ":a :p :b {| :q :c⟦¦ |}⟧ .",
        "⟦//¦#⟧ a note",
    ]));
}

#[test]
fn terms() {
    assert_snapshot!(turtle(&[
        ":a :p .",
        ":a :p ;\n  :q :c .",
        ":a :p\n",
        ":a .",
        ":a \"x\" .",
        ":a :p ex⟦¦:⟧b .",
        ":a ex⟦¦:⟧p :b .",
        ":a :p ex⟦;¦:⟧b .",
        ":a :p ex:⟦ ¦⟧b .",
        "ex:New⟦ ¦⟧York a :City .",
        ":a :p ⟦¦\"⟧two words⟦¦\"⟧ .",
        ":a :p _⟦¦:⟧b .",
        ":a :p ⟦¦:⟧b .",
        ":a ⟦A¦a⟧ :B .",
        ":a :p ⟦True¦true⟧ .",
        "\"x\" :p :b .",
        "1 :p :b .",
        ":a \"x\" :b .",
        ":a _:p :b .",
        ":a :p ex:b⟦¦\\⟧/c .",
        ":a :p ex:b⟦¦\\⟧#c .",
        ":a :p ex:b⟦(c)¦\\(c\\)⟧ .",
        ":a :p ex:R⟦¦\\⟧&D .",
        ":a :p ex:it⟦¦\\⟧'s .",
        ":a :p ex:50⟦¦\\⟧% .",
        ":a :p ex:⟦¦\\⟧-b .",
        ":a :p ex:b⟦–¦-⟧c .",
        ":a :p ⟦–¦-⟧5 .",
        ":a⟦\u{a0}¦ ⟧:p :b .",
        ":a :p <http://e.test/a⟦ ¦%20⟧b> .",
        ":a :p <⟦ ¦⟧http://e.test/b> .",
        ":a :p <http://e.test/⟦{b}¦%7Bb%7D⟧> .",
        ":a :p <http://e.test/b⟦¦>⟧ .",
        "<http://e.test/a⟦¦>⟧ <http://e.test/p> <http://e.test/b> .",
        ":a :p ⟦¦<⟧http://e.test/b> .",
        ":a :p ⟦¦<⟧http://e.test/b⟦¦>⟧ .",
        ":a :p nowhere:b, nowhere:c .",
    ]));
}

#[test]
fn literals() {
    assert_snapshot!(turtle(&[
        ":a :p \"x y⟦¦\"⟧ .",
        ":a :p \"x y⟦¦\"⟧@en ;\n  :q \"w\" .",
        ":a :p \"x⟦¦\"⟧ ; :q \"w\" .",
        ":a :p \"1⟦¦\"⟧^^ex:t .",
        ":a :p ⟦¦\"⟧x y\" .",
        ":a :p ⟦¦\"⟧One; two. Three\"@en .",
        ":a :p 'x y⟦¦'⟧ .",
        ":a :p \"x y⟦'¦\"⟧ .",
        ":a :p \"\"\"x\ny⟦¦\"\"\"⟧ .",
        ":a :p \"\"\"x\ny\"⟦¦\"\"⟧ .",
        ":a :p \"\"\"x⟦¦\"\"\"⟧ .\n:b :p \"\"\"y\"\"\" .",
        ":a :p \"⟦¦\"\"⟧x\ny⟦¦\"\"⟧\" .",
        ":a :p ⟦¦\"\"\"⟧One line.\n\nAnother; \"and\" more.\"\"\" .",
        ":a :p \"\"⟦¦\"⟧x\ny\"\"\"@en .",
        ":a :p \"\"\"ASK {\n  ?x :p ?y ;\n    :q 1 .\n}⟦¦\"\"\"⟧ .",
        ":a :p \"\"\"x ;\nex:y z\"\"⟦¦\"⟧ .",
        ":a :p <b> ⟦\"¦⟧;\n  :q \"c\" .",
        ":a :p \"\"\"x\\\"\"\"⟦¦\"⟧ .",
        ":a :p \"say ⟦¦\\⟧\"hi⟦¦\\⟧\" now\" .",
        ":a :p ⟦“¦\"⟧x y⟦”¦\"⟧ .",
        ":a :p ⟦‘¦\"⟧x⟦’¦\"⟧@en .",
        ":a :p \"x⟦”¦\"⟧ .",
        ":a :p \"C:⟦¦\\⟧\\dir\" .",
        ":a :p \"⟦¦\\⟧\\u12\" .",
        ":a :p \"⟦\\uD83E\\uDD89¦\\U0001F989⟧\" .",
        ":a :p \"x\"@en⟦_¦-⟧GB .",
        ":a :p \"x\"@en--⟦LTR¦ltr⟧ .",
        ":a :p \"x\"@ .",
        ":a :p \"x\"@⟦ ¦⟧en .",
        ":a :p \"x\"⟦¦@⟧en .",
        ":a :p \"x\"@en⟦^^ex:t¦⟧ .",
        ":a :p \"1\"^⟦¦^⟧ex:t .",
        ":a :p \"1\"⟦¦^^⟧ex:t .",
        ":a :p \"1\"^^ .",
        ":a :p ⟦¦\"⟧2020-01-02⟦¦\"⟧ .",
        ":a :p ⟦¦\"⟧1⟦¦\"⟧^^ex:t .",
    ]));
}

#[test]
fn directives() {
    assert_snapshot!(turtle(&[
        "@prefix y: <http://y.test/>⟦¦ .⟧\ny:a y:p y:b .",
        "PREFIX y: <http://y.test/>⟦ .¦⟧\ny:a y:p y:b .",
        "@prefix y⟦¦:⟧ <http://y.test/> .\ny:a y:p y:b .",
        "@prefix y⟦ ¦⟧: <http://y.test/> .\ny:a y:p y:b .",
        "@prefix y: <http://y.test/⟦¦>⟧ .\ny:a y:p y:b .",
        "@prefix y: ⟦¦<⟧http://y.test/⟦¦>⟧ .\ny:a y:p y:b .",
        "@prefix y: ⟦\"¦<⟧http://y.test/⟦\"¦>⟧ .\ny:a y:p y:b .",
        "@prefix y: <http://y.test/> ⟦;¦.⟧\ny:a y:p y:b .",
        "@prefix y: .\ny:a y:p y:b .",
        "⟦@prefx¦@prefix⟧ y: <http://y.test/> .\ny:a y:p y:b .",
        "⟦@PREFIX¦@prefix⟧ y: <http://y.test/> .\ny:a y:p y:b .",
        "⟦¦@prefix ⟧y: <http://y.test/> .\ny:a y:p y:b .",
        "@base <http://y.test/>⟦¦ .⟧",
        "⟦<<<<<<< HEAD\n¦⟧:a :p 1 .⟦\n=======\n:a :p 2 .\n>>>>>>> other¦⟧",
        ":a :p 0 ;\n⟦<<<<<<< HEAD\n¦⟧  :q 1 ;⟦\n=======\n  :q 2 ;\n>>>>>>> other¦⟧\n  :r 3 .",
        "⟦=======¦⟧",
    ]));
}

#[test]
fn forms_of_n3_and_trig_in_turtle() {
    assert_snapshot!(turtle(&[
        "{ ?x :p ?y } => { ?y :q ?x } .",
        ":a :p ?x .",
        ":a ⟦=¦<http://www.w3.org/2002/07/owl#sameAs>⟧ :b .",
        ":a is :p of :b .",
        ":a!:p :q :b .",
        ":a :says { :b :p :c } .",
        "@forAll :x .",
        ":g { :a :p :b }",
        "GRAPH :g { :a :p :b . }",
    ]));
}

#[test]
fn n3() {
    assert_snapshot!(check_mistakes(
        Syntax::N3,
        AROUND,
        &[
            "{ ?x :p ?y } => { ?y :q ?x }⟦¦ .⟧",
            "{ ?x :p ?y⟦¦ }⟧ => { ?y :q ?x } .",
            "{ ?x :p ?y } => { ?y :q ?x⟦¦ }⟧ .",
            "{ ?x :p ?y } => ⟦¦{ ⟧?y :q ?x } .",
            "{ ?x :p ?y } ⟦->¦=>⟧ { ?y :q ?x } .",
            "{\n  ?x :p ?y⟦¦ .⟧\n  ?y :p ?z .\n} => { ?x :q ?z } .",
            ":a is :p⟦¦ of⟧ :b .",
            ":a :p :b! .",
        ]
    ));
}

#[test]
fn trig() {
    assert_snapshot!(check_mistakes(
        Syntax::TriG,
        AROUND,
        &[
            ":g {\n  :a :p :b⟦¦ .⟧\n  :c :p :d .\n}",
            ":g {\n  :a :p :b .⟦¦\n}⟧\n:h {\n  :c :p :d .\n}",
            "GRAPH :g⟦¦ {⟧\n  :a :p :b .\n}",
            ":g⟦¦ {⟧\n  :a :p :b .\n}",
            ":g { :a :p :b }⟦ .¦⟧",
            ":a :p :b .\n⟦}¦⟧",
        ]
    ));
}

#[test]
fn n_triples() {
    assert_snapshot!(check_mistakes(
        Syntax::NTriples,
        (
            "<e:/before> <e:p> \"1\" .\n",
            "\n<e:/after> <e:p> \"z\" .\n"
        ),
        &[
            "<e:a> <e:p> <e:b>⟦¦ .⟧",
            "<e:a> <e:p> <e:b> ⟦;¦.⟧",
            "<e:a> <e:p> .",
            "<e:a> <e:p> \"x⟦¦\"⟧ .",
            "<e:a⟦¦>⟧ <e:p> <e:b> .",
            "<e:a> ⟦a¦<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>⟧ <e:b> .",
            "<e:a> <e:p> ⟦1¦\"1\"^^<http://www.w3.org/2001/XMLSchema#integer>⟧ .",
            "<e:a> <e:p> ⟦'x'¦\"x\"⟧ .",
            "<e:a> <e:p> <e:b> ; <e:q> <e:c> .",
            "<e:a> <e:p> ex:b .",
            "<e:a> <e:p> [] .",
            "<e:a> <e:p> <b> .",
            "<e:a> <e:p> <e:b>⟦ <e:g>¦⟧ .",
            "<e:a> <e:p>⟦\n  ¦ ⟧<e:b> .",
            "<e:a> <e:p> <e:b> .⟦ ¦\n⟧<e:a> <e:p> <e:c> .",
            "@prefix ex: <e:> .\nex:a ex:p ex:b .\nex:a ex:p ex:c .",
        ]
    ));
}

#[test]
fn of_two_mistakes_on_a_line_the_first_is_named() {
    let findings = read(
        Syntax::Turtle,
        "<s> <p> <o> ; <q> [ <r> <n> <count> 1 ] ] .",
    )
    .findings();
    assert_eq!(
        findings[0].message,
        "missing `;` before the next predicate, `<count>`"
    );
}

#[test]
fn a_missing_prefix_is_declared_in_the_files_own_style() {
    for (before, after) in [
        (
            "@prefix a: <e:a> .\n@prefix c: <e:c> .\n",
            "@prefix a: <e:a> .\n@prefix b: <e:b> .\n@prefix c: <e:c> .\n",
        ),
        (
            "PREFIX a: <e:a> # first\r\n",
            "PREFIX a: <e:a> # first\r\nPREFIX b: <e:b>\r\n",
        ),
        ("# Licence\n\n", "# Licence\n\n@prefix b: <e:b> .\n"),
    ] {
        let text = format!("{before}b:x b:y b:z .");
        let document = read(Syntax::Turtle, &text);
        let [finding] = &document.findings()[..] else {
            panic!("{text}")
        };
        assert_eq!(finding.code, Code::UndefinedPrefix);
        let edit = document
            .declare_prefix("b", "e:b", finding.span.start)
            .unwrap();
        assert_eq!(
            TextEdit::apply_all(&text, &[edit]),
            format!("{after}b:x b:y b:z .")
        );
    }
}
