//! Rules on small graphs. The W3C cases run in the server's own tests.

use std::sync::Arc;

use rdf_lsp_model::{Cancel, Cancelled, Graph, STACK_BYTES, Term, Terms, Triple};
use rdf_lsp_rules::{Facts, Run};
use rdf_lsp_syntax::{Document, Syntax};

/// The values of `:result :is`, sorted; `None` if the rules were stopped.
fn results(text: &str) -> Option<Vec<String>> {
    let prefix = |name| format!("@prefix {name}: <http://www.w3.org/2000/10/swap/{name}#> .");
    let prefixes = ["log", "math", "string", "list", "time", "crypto"]
        .map(prefix)
        .concat();
    let terms = Arc::new(Terms::new());
    let document = Document::parse(
        &terms,
        Syntax::N3,
        "e:doc",
        &format!("@prefix : <e:> . {prefixes} {text}"),
    );
    assert!(!document.has_errors(), "{:?}", document.findings());
    let stated: Graph = document.triples().collect();
    let mut facts = stated.clone();
    let run = Run {
        terms: &terms,
        stated: &stated,
        parse: &|_| None,
        steps: 1_000_000,
        cancel: &Cancel::default(),
    };
    let conclusions = run.apply(&mut facts).unwrap();
    let show = |term| {
        terms
            .as_literal(term)
            .map_or_else(|| terms.show(term), |literal| literal.lexical.into())
    };
    let mut values: Vec<String> = facts
        .objects(terms.iri("e:result"), terms.iri("e:is"))
        .map(show)
        .collect();
    values.sort();
    conclusions.runaway.is_none().then_some(values)
}

#[test]
fn backward_rules_recurse_on_demand() {
    let fibonacci = "0 :fib 0 . 1 :fib 1 .
        { ?n :fib ?f } <= { ?n math:greaterThan 1 . (?n 1)!math:difference :fib ?a . (?n 2)!math:difference :fib ?b .
            (?a ?b) math:sum ?f }.
        { 100 :fib ?f } => { :result :is ?f }.";
    assert_eq!(results(fibonacci).unwrap(), ["354224848179261915075"]);
    let peano = "{ (?a 0 ?a) :add true } <= true . { (?a (?b) (?c)) :add true } <= { (?a ?b ?c) :add true }.
        { (((0)) (0) ?x) :add true . ?x log:equalTo (((0))) } => { :result :is 3 }.";
    assert_eq!(results(peano).unwrap(), ["3"]);
}

#[test]
fn a_left_recursive_backward_rule_ends_and_needs_no_question() {
    let text = ":result :to :a . :a :to :b . :b :to :a .
        { ?x :is ?z } <= { ?x :is ?y . ?y :to ?z }. { ?x :is ?y } <= { ?x :to ?y }.";
    assert_eq!(results(text).unwrap(), ["<e:a>", "<e:b>"]);
}

#[test]
fn absence_is_judged_after_all_that_can_fill_it() {
    let text = ":a a :P . :b a :P . :c a :P . :a :x 1 . :b :y 1 .
        { ?p a :P . ?s log:notIncludes { ?p a :Bare }. ?s log:notIncludes { ?p :z 1 } } => { :result :is ?p }.
        { ?p a :P . ?s log:notIncludes { ?p :y [] } } => { ?p a :Bare }.
        { ?p :x ?v } => { ?p :y ?v }. { ?p :z ?v } <= { ?p :x ?v }.";
    assert_eq!(results(text).unwrap(), ["<e:b>"]);
}

#[test]
fn rules_make_nodes_and_rules() {
    let nodes = ":a :p 1, 2 . :b :p 1 . { ?x :p [] } => { ?x :has [] }.
        { (?n { ?x :has ?n } ?all) log:collectAllIn ?s . ?all list:length ?count } => { :result :is ?count }.";
    assert_eq!(results(nodes).unwrap(), ["2"]);
    let rules = ":of :inverse :is . 1 :of :result . { ?p :inverse ?q } => { { ?x ?p ?y } => { ?y ?q ?x } }.";
    assert_eq!(results(rules).unwrap(), ["1"]);
}

#[test]
fn built_ins_beyond_the_w3c_cases() {
    for (premises, expected) in [
        (
            "'hello' crypto:sha ?x",
            &["aaf4c61ddcc5e8a2dabede0f3b482cd9aea9434d"][..],
        ),
        ("(('a' 'b' 'a') ?x) list:memberAt 'a'", &["0", "2"]),
        ("(('a' 'b') 1) list:memberAt ?x", &["b"]),
        ("((1 2 1) 1)!list:remove list:member ?x", &["2"]),
        ("(?a (3)) list:append (1 2 3) . ?a list:last ?x", &["2"]),
        ("(10 9 'a')!list:sort list:first ?x", &["9"]),
        ("(1 3) math:quotient ?x", &["0.33333333333333333333"]),
        ("(1 0) math:quotient ?x", &[]),
        ("(-7 2) math:integerQuotient ?x", &["-4"]),
        (
            "('%03d|%-3s|%.2f%%' -5 'é' 1.5) string:format ?x",
            &["-05|é  |1.50%"],
        ),
        ("('ab' '(a)(b)' '$2x$1') string:replace ?x", &["bxa"]),
        ("?x time:inSeconds 951782400", &["2000-02-29T00:00:00Z"]),
        ("'2001-02-30' time:day ?x", &[]),
        ("?x log:uri 'e:a'", &["<e:a>"]),
        ("(?x ?l) log:langlit 'a'@en", &["a"]),
        (
            "({ (2 4) list:member ?n } { (?n 2) math:remainder 0 }) log:forAllIn ?s . ?x log:equalTo 1",
            &["1"],
        ),
        (
            "({ (2 3) list:member ?n } { (?n 2) math:remainder 0 }) log:forAllIn ?s . ?x log:equalTo 1",
            &[],
        ),
        (
            "?s log:notIncludes { <f> log:content ?c }. ?x log:equalTo 1",
            &[],
        ),
    ] {
        assert_eq!(
            results(&format!("{{ {premises} }} => {{ :result :is ?x }}.")).unwrap(),
            expected,
            "{premises}"
        );
    }
}

#[test]
fn whatever_grows_without_end_is_stopped() {
    let check = || {
        for rule in [
            "{ ?x a :T . (?x 1) math:sum ?y } => { ?y a :T }",
            "{ ?x a :T . (?x ?x) math:product ?y } => { ?y a :T }",
            "{ ?x a :T . (?x ?x) string:concatenation ?y } => { ?y a :T }",
            "{ ?x a :T . (?x 4000000000) math:exponentiation ?y } => { ?y a :T }",
            "{ ?x a :T } => { ?x :next [ a :T ] }",
            "{ ?x a :T } => { (?x ?x) a :T }",
            "{ ?x a :T } => { { ?x :p ?x } a :T }",
            "{ ?x a :T } => { { ?x :p 1 } a :T }",
            "{ ?x :up 1 } <= { (?x) :up 1 }. { 0 :up 1 } => { 0 a :T }",
        ] {
            assert_eq!(results(&format!("2 a :T . {rule}.")), None, "{rule}");
        }
    };
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_blank_node_in_a_backward_conclusion_is_no_particular_term() {
    let rules = ":rex a :Dog . { ?x :owner [ :age 3 ] ; :tags ([]) ; :says { [] a :Cat } } <= { ?x a :Dog }.";
    for (premises, holds) in [
        (":rex :owner :moon", false),
        (":rex :owner 1", false),
        (":rex :owner (1)", false),
        (":rex :owner ?o . :rex :age 3", false),
        (":rex :tags (:moon)", false),
        (":rex :says { :moon a :Cat }", false),
        (":rex :owner ?o . ?o :age 3", true),
        (":rex :tags (?tag)", true),
    ] {
        let found = results(&format!("{rules} {{ {premises} }} => {{ :result :is 1 }}.")).unwrap();
        assert_eq!(!found.is_empty(), holds, "{premises}");
    }
}

#[test]
fn a_variable_may_stand_for_the_whole_conclusion() {
    for (text, expected) in [
        (
            ":box :holds { :result :is 1, 2 }, 3, :other .",
            &["1", "2"][..],
        ),
        (
            ":box :holds { :a :p (1 2) }. { :a :p ?l . ?l list:last ?x } => { :result :is ?x }.",
            &["2"],
        ),
        (
            ":box :holds { [] :p 1 ; :q 2 }. { ?n :p 1 ; :q ?x } => { :result :is ?x }.",
            &["2"],
        ),
        (
            ":box :holds { { :a :p ?x } => { :result :is ?x } }. :a :p 4 .",
            &["4"],
        ),
        (
            ":box :holds { :a :p 1 }. { ?s log:notIncludes { :a :p 1 } } => { :result :is 5 }.",
            &[],
        ),
    ] {
        for rule in ["{ :box :holds ?f } => ?f .", "?f <= { :box :holds ?f }."] {
            assert_eq!(
                results(&format!("{text} {rule}")).unwrap(),
                expected,
                "{text} {rule}"
            );
        }
    }
}

#[test]
fn built_ins_read_lists_with_named_cells() {
    let lists = "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        :a rdf:first 1 ; rdf:rest [ rdf:first 2 ; rdf:rest :c ] . :c rdf:first 3 ; rdf:rest () .
        :loop rdf:first 1 ; rdf:rest :loop . :fork rdf:first 1, 2 ; rdf:rest () .
        { :c rdf:first ?n } => { :made rdf:first ?n ; rdf:rest (4) }.";
    for (premises, expected) in [
        (":a list:member ?x", &["1", "2", "3"][..]),
        (":a math:sum ?x", &["6"]),
        (":a!list:rest list:first ?x", &["2"]),
        ("(:a 2) list:memberAt ?x", &["3"]),
        ("(:c :a)!list:append list:length ?x", &["4"]),
        ("(3 2 1) list:reverse :a . ?x log:equalTo 1", &["1"]),
        (":made list:last ?x", &["4"]),
        (":a rdf:rest ?b . ?b rdf:rest ?x", &["<e:c>"]),
        (":loop list:member ?x", &[]),
        (":fork list:member ?x", &[]),
    ] {
        let found = results(&format!(
            "{lists} {{ {premises} }} => {{ :result :is ?x }}."
        ))
        .unwrap();
        assert_eq!(found, expected, "{premises}");
    }
}

#[test]
fn the_work_of_a_look_up_counts_towards_the_limit() {
    struct Costly(Graph, usize);

    impl Facts for Costly {
        fn matching(&self, pattern: [Option<Term>; 3]) -> Box<dyn Iterator<Item = Triple> + '_> {
            Facts::matching(&self.0, pattern)
        }

        fn assume(&mut self, triples: Vec<Triple>) -> Result<(), Cancelled> {
            self.0.assume(triples)
        }

        fn take_steps(&self) -> usize {
            self.1
        }
    }

    let terms = Arc::new(Terms::new());
    let text = "<a> <p> <b> . { ?x <p> ?y } => { ?y <q> ?x } .";
    let stated: Graph = Document::parse(&terms, Syntax::N3, "e:/", text)
        .triples()
        .collect();
    let run = Run {
        terms: &terms,
        stated: &stated,
        parse: &|_| None,
        steps: 100_000,
        cancel: &Cancel::default(),
    };
    for (steps, is_stopped) in [(10, false), (1_000_000, true)] {
        let conclusions = run.apply(&mut Costly(stated.clone(), steps)).unwrap();
        assert_eq!(conclusions.runaway.is_some(), is_stopped);
    }
}
