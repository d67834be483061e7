use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::{Cancel, Finding, Severity};

use crate::Names;

const PERSON: &str = ":S sh:targetClass :Person ; sh:property";

fn findings(fixture: &Fixture) -> Vec<Finding> {
    let mut findings = super::findings(&fixture.snapshot, &Cancel::default());
    findings.sort_by_key(|finding| finding.span);
    findings
}

/// Each finding as the text that it underlines and its message.
fn shown(text: &str) -> Vec<String> {
    let fixture = Fixture::with_prefixes(text);
    let show = |it: Finding| {
        format!(
            "{} | {}",
            fixture.snapshot.document().slice(it.span),
            it.message
        )
    };
    findings(&fixture).into_iter().map(show).collect()
}

#[test]
fn a_violation_is_on_the_value_or_on_the_subject_that_lacks_one() {
    for (constraint, values, expected) in [
        (
            "sh:datatype xsd:integer",
            "'x'",
            "'x' | `:p` of `:ann`: expected a literal of type `xsd:integer`, found `\"x\"`",
        ),
        (
            "sh:minCount 2",
            "1",
            ":ann | `:p` of `:ann`: expected at least 2 values, found 1: `1`",
        ),
        (
            "sh:maxCount 1",
            "2, 1",
            "1 | `:p` of `:ann`: expected at most 1 value, found 2: `1`, `2`",
        ),
        (
            "sh:in (1 2); sh:message 'Bad {$value}'",
            "3",
            "3 | Bad `3` (`:p` of `:ann`: expected one of `1`, `2`, found `3`)",
        ),
        (
            "sh:or ([ sh:class :A ] [ sh:nodeKind sh:Literal ])",
            ":b",
            ":b | `:p` of `:ann`: expected an instance of `:A` or a literal, found `:b`",
        ),
    ] {
        assert_eq!(
            shown(&format!(
                "{PERSON} [ sh:path :p ; {constraint} ] .\n:ann a :Person ; :p {values} ."
            )),
            [expected]
        );
    }
}

#[test]
fn configured_shapes_apply_with_their_severity_and_are_linked() {
    let fixture = Fixture::with_prefixes(&format!(
        ":Student rdfs:subClassOf :Person . :ann a :Student .\n//- rdf-lsp.toml\nshapes = ['s.ttl']\n//- s.ttl\n\
         {PERSON} [ sh:path :name ; sh:minCount 1 ; sh:severity sh:Warning ] ."
    ));
    let [finding] = &findings(&fixture)[..] else {
        panic!("{:?}", findings(&fixture))
    };
    assert_eq!(
        (finding.severity, finding.related[0].place.file),
        (Severity::Warning, fixture.file("s.ttl"))
    );
}

#[test]
fn what_is_not_run_is_said_once() {
    let shape = ":S sh:targetClass :Person ; sh:sparql [ sh:select 'SELECT $this {}' ] .";
    let data = ":a a :Person . :b a :Person .";
    let reason = "`sh:sparql` is not checked, as it is beyond SHACL Core";
    assert_eq!(
        shown(&format!("{shape} {data}")),
        [format!("sh:sparql | {reason}")]
    );
    assert_eq!(
        shown(&format!(
            "{data}\n//- rdf-lsp.toml\nshapes = ['s.ttl']\n//- s.ttl\n{shape}"
        )),
        [format!(" | in the shapes of s.ttl, {reason}")]
    );
    assert_eq!(
        shown(":S sh:path :p ; sh:minCount 'one' ."),
        ["'one' | `sh:minCount` must be a whole number, 0 or more"]
    );
}

#[test]
fn the_fix_adds_a_value_that_satisfies_the_shape() {
    for (constraint, data, fixed) in [
        (
            "sh:datatype xsd:integer",
            ":ann a :Person .",
            ":ann a :Person ;\n    :p 0 .",
        ),
        (
            "sh:in (:x :y)",
            ":ann a :Person ;\n  :q 1 .",
            ":ann a :Person ;\n  :q 1 ;\n  :p :x .",
        ),
        (
            "sh:class :C",
            ":a :b [ a :Person ] .",
            ":a :b [ a :Person ; :p [ a :C ] ] .",
        ),
    ] {
        let shape = format!("{PERSON} [ sh:path :p ; sh:minCount 1 ; {constraint} ] .\n");
        let fixture = Fixture::with_prefixes(&format!("{shape}{data}"));
        let mut text = fixture.snapshot.document().rope().to_string();
        let edit = &findings(&fixture)[0].fixes[0].edits[0];
        text.insert_str(edit.span.start as usize, &edit.text);
        assert_eq!(text.split_once(&shape).unwrap().1.trim_end(), fixed);
        assert_eq!(shown(&format!("{shape}{fixed}")), [""; 0]);
    }
}

#[test]
fn shapes_feed_completion_and_hover() {
    let fixture = Fixture::with_prefixes(&format!(
        "{PERSON} [ sh:path :name ; sh:minCount 1 ], [ sh:path :mood ; sh:in (:glad 'sad') ] . :ann a :Person ."
    ));
    let snapshot = &fixture.snapshot;
    let names = Names::new(&fixture.snapshot);
    let term = |local: &str| snapshot.terms().iri(&format!("http://e.test/uni#{local}"));
    let offers = |predicate| {
        let all = super::offers(snapshot, Some(term("ann")), &[], predicate).into_iter();
        let mut shown: Vec<String> = all
            .map(|(term, is_required)| format!("{} {is_required}", names.term(term)))
            .collect();
        shown.sort();
        shown
    };
    assert_eq!(offers(None), [":mood false", ":name true"]);
    assert_eq!(offers(Some(term("mood"))), ["\"sad\" true", ":glad true"]);
    assert_eq!(
        super::hover_lines(&names, term("ann")),
        [
            "Shape: `:name` takes at least 1 value",
            "Shape: `:mood` takes one of `:glad`, `\"sad\"`"
        ]
    );
}

#[test]
fn a_type_that_a_missing_import_may_give_is_no_error() {
    let text =
        format!("{PERSON} [ sh:path :p ; sh:class :C ] . :ann a :Person ; :p :elsewhere, :ann .");
    let severities = |text: &str| {
        Vec::from_iter(
            findings(&Fixture::with_prefixes(text))
                .iter()
                .map(|it| it.severity),
        )
    };
    assert_eq!(severities(&text), [Severity::Error, Severity::Error]);
    assert_eq!(
        severities(&format!("{text} [] owl:imports <urn:absent> .")),
        [Severity::Error]
    );
}

#[test]
fn a_file_of_shapes_that_is_broken_or_empty_does_not_pass_in_silence() {
    let with = |shapes: &str| {
        shown(&format!(
            ":a a :Person .\n//- rdf-lsp.toml\nshapes = ['s.ttl']\n//- s.ttl\n{shapes}"
        ))
    };
    assert_eq!(
        with(":x :y :z ."),
        [" | s.ttl has no shapes, so nothing is validated"]
    );
    assert_eq!(
        with(":S no:targetClass :Person ."),
        [" | the shapes of s.ttl may be incomplete: prefix `no:` is not declared"]
    );
}
