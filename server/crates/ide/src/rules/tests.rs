use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::Cancel;

const BUILT_INS: &str = "@prefix log: <http://www.w3.org/2000/10/swap/log#> . \
    @prefix math: <http://www.w3.org/2000/10/swap/math#> .";

fn fixture(text: &str) -> Fixture {
    Fixture::with_prefixes(&format!(
        "//- main.n3\n{BUILT_INS}\n{text}\n//- rdf-lsp.toml\nlimits.rule-steps = 200000"
    ))
}

/// Each finding as its code, its line after the prefixes, and the text that it underlines.
fn shown(text: &str) -> Vec<String> {
    let fixture = fixture(text);
    let document = fixture.snapshot.document();
    let findings = super::findings(&fixture.snapshot, &Cancel::default()).into_iter();
    findings
        .map(|it| {
            format!(
                "{} {} {}",
                it.code.name(),
                document.line_of(it.span.start) - 1,
                document.slice(it.span)
            )
        })
        .collect()
}

#[test]
fn faults_of_a_rule_are_reported_where_they_stand() {
    assert_eq!(
        shown("{ ?x a :P . ?y math:lessThan 1 } =>\n{ ?x :q ?y }."),
        ["unbound-variable 2 ?y"]
    );
    assert_eq!(
        shown("{ <a.n3> log:semantics ?f } => { :a :b ?f }."),
        ["skipped-builtin 1 log:semantics"]
    );
    assert_eq!(
        shown("{ (1 2) math:summ ?x } => { :a :b ?x }."),
        ["skipped-builtin 1 math:summ"]
    );
    assert_eq!(
        shown("{ ?x :same ?x } <= true . { ?p a :T } => { { ?x ?p ?y } => { ?y ?p [] } }."),
        [""; 0]
    );
}

#[test]
fn a_rule_that_concludes_false_blames_the_data() {
    let rule = "{ ?x :age ?a . ?a math:lessThan 0 } => false .";
    assert_eq!(
        shown(&format!(":ann :age 3 .\n:bob :age -4 .\n{rule}")),
        ["inconsistency 2 -4"]
    );
    assert_eq!(
        shown(":ann :age 3 .\n{ ?x :age ?a . ?a math:lessThan } => false ."),
        [""; 0]
    );
    assert_eq!(
        shown("{ 1 math:lessThan 2 } => false ."),
        ["inconsistency 1 false"]
    );
}

#[test]
fn only_the_rule_that_does_not_end_meets_the_budget() {
    let rules = "{ :c :n ?n } => { ?n :a 1 ; :b 2 ; :c 3 }.\n{ :c :n ?n . (?n 1) math:sum ?m } => { :c :n ?m }.";
    assert_eq!(
        shown(&format!(":c :n 0 .\n{rules}")),
        ["limit-exceeded 3 =>"]
    );
}

#[test]
fn hover_gives_a_conclusion_with_its_rule() {
    let fixture = fixture(":an$0n a :Man .\n{ ?x a :Man } => { ?x a :Mortal }.");
    let text = crate::hover(&fixture.snapshot, fixture.offset)
        .unwrap()
        .markdown;
    assert!(
        text.contains("*(inferred)*: `:Mortal`") && text.contains("main.n3:4"),
        "{text}"
    );
}

#[test]
fn rules_and_the_reasoner_take_turns() {
    let axioms = ":ann a :A . :B rdfs:subClassOf :C . :D rdfs:subClassOf :E .";
    let rules = "{ ?x a :A } => { ?x a :B }. { ?x a :C } => { ?x a :D }. { ?x a :E } => false .";
    let fixture = fixture(&format!("{axioms}\n{rules}"));
    let findings = super::findings(&fixture.snapshot, &Cancel::default());
    assert_eq!(
        Vec::from_iter(findings.iter().map(|it| &it.message)),
        ["a rule concludes `false` from `:ann a :E`"]
    );
}

fn messages(text: &str) -> Vec<String> {
    let findings = super::findings(&fixture(text).snapshot, &Cancel::default());
    findings.into_iter().map(|it| it.message).collect()
}

#[test]
fn a_rule_with_too_many_matches_says_so() {
    for (count, is_cut) in [(100, false), (101, true)] {
        let facts: String = (0..count).map(|it| format!(":n{it} a :A .\n")).collect();
        let messages = messages(&format!("{facts}{{ ?x a :A }} => false ."));
        assert_eq!(messages.len(), 100);
        assert_eq!(messages[0].contains("only the first 100"), is_cut);
    }
}

#[test]
fn premises_and_causes_that_are_left_out_are_counted() {
    let facts: String = (0..14).map(|it| format!(":a :p {it} . ")).collect();
    let fixture = fixture(&format!("{facts}\n{{ {facts} }} => false ."));
    let finding = super::findings(&fixture.snapshot, &Cancel::default()).remove(0);
    assert!(finding.message.ends_with("` and 11 more"), "{finding:?}");
    assert!(finding.related[12].message.ends_with("`, and 2 more"));
}

#[test]
fn built_ins_have_hover_and_completion() {
    let written = fixture("{ (1 2) math:s$0um ?x } => { :a :b ?x }.");
    assert!(
        crate::hover(&written.snapshot, written.offset)
            .unwrap()
            .markdown
            .contains("sum of a list")
    );
    let begun = fixture("{ (1 2) math:diff$0 ?x } => { :a :b ?x }.");
    let first = crate::complete(&begun.snapshot, begun.offset)
        .unwrap()
        .items
        .remove(0);
    assert_eq!(
        (&*first.text, first.documentation.is_some()),
        ("math:difference", true)
    );
}
