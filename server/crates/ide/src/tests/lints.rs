use rdf_lsp_model::{Code, Finding, Severity, Span};
use rdf_lsp_project::{Location, Settings, Workspace};

use super::*;
use crate::diagnostics::{self, reference};

pub(super) fn findings(snapshot: &Snapshot) -> Vec<Finding> {
    let mut findings = diagnostics::all(snapshot);
    let is_of_fixture = |it: &Finding| {
        it.code.name() == "unused-prefix" && snapshot.document().line_of(it.span.start) == 0
    };
    findings.retain(|finding| !is_of_fixture(finding));
    findings
}

pub(super) fn reported(text: &str) -> Vec<String> {
    let snapshot = Fixture::with_prefixes(text).snapshot;
    let line = |it: Finding| {
        format!(
            "{} [{}] {}",
            it.code.name(),
            snapshot.document().slice(it.span),
            it.message
        )
    };
    findings(&snapshot).into_iter().map(line).collect()
}

#[track_caller]
pub(super) fn check(text: &str, expected: &[&str]) {
    assert_eq!(reported(text), expected);
}

#[test]
fn the_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/diagnostics.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, reference()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == reference(),
        "run this test with UPDATE_DOCS=1"
    );
    assert_eq!(
        diagnostics::codes()
            .iter()
            .find(|&&code| diagnostics::description(code).is_empty()),
        None
    );
}

#[test]
fn no_two_codes_share_a_name() {
    let codes = diagnostics::codes();
    let names: std::collections::BTreeSet<_> = codes.iter().map(|code| code.name()).collect();
    assert_eq!(names.len(), codes.len());
}

#[test]
fn each_example_of_the_reference_has_just_its_finding() {
    for section in reference().split("\n## ").skip(1) {
        let Some((_, example)) = section.split_once("# Reported\n") else {
            continue;
        };
        let (wrong, right) = example
            .split("```")
            .next()
            .unwrap()
            .split_once("# Not reported\n")
            .unwrap();
        let name = if wrong.contains("=>") {
            "main.n3"
        } else {
            "main.ttl"
        };
        let codes = |text| -> Vec<&str> {
            findings(&Fixture::with_prefixes(&format!("//- {name}\n{text}")).snapshot)
                .iter()
                .map(|it| it.code.name())
                .collect()
        };
        assert_eq!(
            (codes(wrong), codes(right)),
            (vec![section.lines().next().unwrap()], vec![])
        );
    }
}

#[test]
fn literals_and_ranges_are_checked_in_every_syntax() {
    let turtle = ":age a owl:DatatypeProperty ; rdfs:range xsd:nonNegativeInteger .
        :years a owl:DatatypeProperty ; rdfs:subPropertyOf :age . :born a owl:DatatypeProperty .
        :ann :years -3 ; :age 39 ; :born '2023-02-29'^^xsd:date .";
    for syntax in Syntax::ALL {
        let snapshot = written_in(syntax, turtle).snapshot;
        let mut found = findings(&snapshot);
        found.retain(|finding| finding.severity != Severity::Hint);
        found.sort_by_key(|finding| finding.code);
        assert_eq!(
            Vec::from_iter(found.iter().map(|it| it.code.name())),
            ["invalid-literal", "range-mismatch"],
            "{syntax}"
        );
        for (finding, text) in found.iter().zip(["2023-02-29", "-3"]) {
            assert!(
                snapshot.document().slice(finding.span).contains(text),
                "{syntax}"
            );
        }
    }
}

#[test]
fn domains_that_one_class_implies_are_not_reported_however_far_or_many() {
    let chain = (0..200).map(|it| format!(":C{it} rdfs:subClassOf :C{} .\n", it + 1));
    check(
        &format!(":p rdfs:domain :C0, :C200 . {}", String::from_iter(chain)),
        &[],
    );
    let many = Vec::from_iter((0..20).map(|it| format!(":C{it}"))).join(", ");
    check(
        &format!(":p rdfs:domain {many}, :All . :All rdfs:subClassOf {many} ."),
        &[],
    );
}

#[test]
fn range_mismatches_say_what_was_wanted_and_why() {
    check(
        ":knows rdfs:range :Person . :likes rdfs:subPropertyOf :knows . :name a owl:DatatypeProperty .
         :ann :likes 'Bob' ; :name :bob .",
        &[
            "range-mismatch ['Bob'] `:likes` takes a resource of the class `:Person`, as `:knows` does, but `\"Bob\"` is a literal",
            "range-mismatch [:bob] `:name` takes a literal, but `:bob` is a resource",
        ],
    );
    let percent = ":score rdfs:range [ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:maxInclusive 100 ] ) ] .";
    assert_eq!(
        reported(&format!("{percent} :ann :score 100, 101, '7'^^xsd:byte .")).len(),
        1
    );
    let mark = ":mark rdfs:range [ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 1 ; xsd:maxInclusive 6 ] ) ] .";
    assert_eq!(reported(&format!("{mark} :ann :mark 0, 3, 7 .")).len(), 2);
    let creator = "<http://purl.org/dc/terms/creator>";
    let schema = format!(
        "//- uni.ttl\n<urn:uni> a owl:Ontology . :Book a owl:Class . {creator} a owl:ObjectProperty ."
    );
    let count =
        |head: &str| reported(&format!("{head} :b a :Book ; {creator} 'Ann' .\n{schema}")).len();
    assert_eq!(["", "<urn:a> owl:imports <urn:uni> ."].map(count), [0, 1]);
    check(
        ":p rdfs:range <http://other.test/Unknown> . :ann :p 'may be a datatype' .",
        &[],
    );
}

#[test]
fn unknown_terms_come_with_the_nearest_name() {
    check(
        ":a owl:propertyChain ( :b ) ; rdfs:subclassOf :c ; rdf:_7 '1'^^xsd:interger ; <https://schema.org/new> 1 .",
        &[
            "unknown-term [owl:propertyChain] OWL has no `owl:propertyChain`; did you mean `owl:propertyChainAxiom`?",
            "unknown-term [rdfs:subclassOf] RDFS has no `rdfs:subclassOf`; did you mean `rdfs:subClassOf`?",
            "unknown-term [xsd:interger] XSD has no `xsd:interger`; did you mean `xsd:integer`?",
        ],
    );
    check(
        ":ann a :Lecturor, :Dean .\n//- uni.ttl\n<http://e.test/uni> a owl:Ontology . :Lecturer a owl:Class .",
        &[
            "unknown-term [:Lecturor] `:Lecturor` is not defined in uni.ttl; did you mean `:Lecturer`?",
            "unknown-term [:Dean] `:Dean` is not defined in uni.ttl",
        ],
    );
    check(
        ":Person a owl:Class . :Room1 a owl:Class . :ann :person :bob ; a :Room2, :Dean .",
        &[],
    );
    check(
        ":author rdfs:range :Author ; rdfs:seeAlso <http://xmlns.com/foaf/0.1/index.rdf> .",
        &[],
    );
}

#[test]
fn a_missing_import_is_one_finding_and_leaves_only_near_misses() {
    check(
        "<http://e.test/uni> a owl:Ontology ; owl:imports <urn:b> . :Lecturer a owl:Class . :ann a :Lecturor, :Dean .",
        &[
            "unresolved-import [<urn:b>] cannot find `urn:b`; add it to the project or to a catalog",
            "unknown-term [:Lecturor] `:Lecturor` is not defined; did you mean `:Lecturer`?",
        ],
    );
}

#[test]
fn a_declaration_that_nearly_every_use_breaks_is_blamed() {
    let uses = |count| String::from_iter((0..count).map(|it| format!(":x{it} :code 'C{it}' .\n")));
    let is_blamed =
        |text: String| reported(&text)[0].ends_with("the likely mistake is the declaration");
    let declared = ":code a owl:ObjectProperty .";
    assert!(is_blamed(format!("{declared} {}", uses(30))));
    assert!(!is_blamed(format!("{declared} {}", uses(3))));
    assert!(!is_blamed(format!(
        "{declared} {} :y :code :a, :b, :c, :d .",
        uses(12)
    )));
    assert!(!is_blamed(
        uses(30).replace(":code", "<http://xmlns.com/foaf/0.1/homepage>")
    ));
}

#[test]
fn an_editor_is_sent_twenty_places_of_a_cause_and_a_count_of_the_rest() {
    let uses = String::from_iter((0..25).map(|it| format!(":x{it} owl:domain :y .\n")));
    let snapshot = Fixture::with_prefixes(&format!("{uses} :z owl:range :y .")).snapshot;
    let sent = diagnostics::first_places(findings(&snapshot));
    assert_eq!(sent.len(), 21);
    assert!(
        sent[19]
            .message
            .ends_with("(5 more places in this file have this cause)")
    );
    assert!(sent[20].message.contains("owl:range"));
}

#[test]
fn the_range_of_an_annotation_property_gives_a_hint() {
    let severities = |kind: &str| {
        let text = format!(":note a {kind} ; rdfs:range xsd:string . :Lion :note 1 .");
        Vec::from_iter(
            findings(&Fixture::with_prefixes(&text).snapshot)
                .iter()
                .map(|it| it.severity),
        )
    };
    assert_eq!(severities("owl:AnnotationProperty"), [Severity::Hint]);
    assert_eq!(severities("owl:DatatypeProperty"), [Severity::Warning]);
}

#[test]
fn a_shape_for_a_deprecated_property_is_no_use_of_it() {
    check(
        ":cage owl:deprecated true . :Lion a sh:NodeShape ; sh:property [ sh:path :cage ; sh:maxCount 1 ] .",
        &[],
    );
}

#[test]
fn a_named_list_that_is_not_in_scope_is_skipped_and_not_malformed() {
    let found = reported(":Size a sh:NodeShape ; sh:or :Numbers .");
    assert!(
        matches!(&found[..], [only] if only.starts_with("skipped-constraint")),
        "{found:?}"
    );
}

#[test]
fn a_local_name_that_starts_with_a_dot_is_one_error_at_the_dot() {
    check(
        ":a :format :.sql, :b .",
        &["syntax-error [.] `.` in a prefixed name needs a backslash before it"],
    );
}

#[test]
fn a_damaged_statement_gets_only_its_syntax_error() {
    let found =
        reported(":Lecturer a owl:Class .\n:Lecturers a a owl:Class .\n:ann a :Lecturers .");
    assert!(
        matches!(&found[..], [only] if only.starts_with("syntax-error")),
        "{found:?}"
    );
}

#[test]
fn describing_a_deprecated_term_is_no_use_of_it() {
    check(
        ":Old owl:deprecated true ; rdfs:subClassOf :Older . :Older owl:deprecated true . :New rdfs:seeAlso :Old .",
        &[],
    );
    check(
        ":Old owl:deprecated true ; :hasTag :tag . :tag :isTagOf :Old . :Other owl:disjointWith :Old .",
        &[],
    );
    check(
        ":film <https://schema.org/actors> :ann .",
        &[
            "deprecated-term [<https://schema.org/actors>] `schema:actors` is deprecated; use `schema:actor`",
        ],
    );
}

#[test]
fn an_entity_in_use_keeps_its_prefix() {
    let file = |about| {
        rdf_xml(&format!("<A rdf:about='{about}'/>"))
            .replace(" xmlns=", "\n xmlns:uni='http://e.test/uni#' xmlns=")
    };
    let is_reported = |about| {
        reported(&file(about))
            .iter()
            .any(|finding| finding.contains("`uni:` is never used"))
    };
    assert_eq!(["#a", "&uni;a"].map(is_reported), [true, false]);
}

#[test]
fn a_cycle_is_one_finding_in_the_file_at_hand() {
    check(
        "<urn:a> owl:imports <urn:b> . :A rdfs:subClassOf :B, :A .\n//- b.ttl\n\
         <urn:b> a owl:Ontology . :B rdfs:subClassOf :C . :C rdfs:subClassOf :A .",
        &["subclass-cycle [:B] `:A` is a subclass of its own subclass `:B`, so 3 classes are one"],
    );
}

#[test]
fn comments_and_the_configuration_silence_codes() {
    let text = "# rdf-lsp: ignore unknown-term\n:a owl:x 1 ;\n owl:y 2 .\n\
                :b owl:x 1 ; # rdf-lsp: ignore unknown-term\n owl:z 2 .\n:c :p '# rdf-lsp: ignore-file unknown-term' .";
    check(text, &["unknown-term [owl:z] OWL has no `owl:z`"]);
    check(&format!("# rdf-lsp: ignore-file unknown-term\n{text}"), &[]);
    check(
        &format!("{text}\n//- rdf-lsp.toml\nseverity.unknown-term = 'off'"),
        &[],
    );
    check(
        &rdf_xml("<!-- rdf-lsp: ignore unknown-term -->\n<owl:Clas rdf:ID='A'/>"),
        &[],
    );
}

#[test]
fn an_editor_is_sent_the_errors_first_and_a_count_of_the_rest() {
    let snapshot = Fixture::with_prefixes(
        ":a owl:x 1 ; owl:y 1 .\n:b ; .\n//- rdf-lsp.toml\nlimits.findings = 1",
    )
    .snapshot;
    let sent = diagnostics::within_limit(&snapshot, findings(&snapshot));
    assert_eq!(
        Vec::from_iter(sent.iter().map(|it| it.code)),
        [Code::LimitExceeded, Code::SyntaxError]
    );
    assert!(sent[0].message.starts_with("2 more findings"));
}

const LINES: [&str; 26] = [
    ":A rdfs:subClassOf :B .",
    ":B rdfs:subClassOf :C .",
    ":C rdfs:subClassOf :A .",
    ":A owl:equivalentClass :C .",
    ":p rdfs:range xsd:byte .",
    ":p a owl:ObjectProperty .",
    ":p a owl:DatatypeProperty .",
    ":q rdfs:subPropertyOf :p .",
    ":x :q 300, 3, :y .",
    ":x :p '1.5'^^xsd:integer .",
    ":p rdfs:domain :A .",
    ":p rdfs:domain :B .",
    ":A owl:deprecated true .",
    ":x a :A, :Lecturor .",
    ":Lecturer a owl:Class .",
    ":Lecturor rdfs:label 'meant' .",
    ":x owl:domain :y .",
    "_:r a owl:Restriction ; owl:minCardinality 1 .",
    "_:r owl:onProperty :p .",
    ":U owl:unionOf _:cell .",
    "_:cell rdf:first :A ; rdf:rest _:last .",
    "_:last rdf:first :B ; rdf:rest rdf:nil .",
    "<http://e.test/uni> a owl:Ontology .",
    "<http://e.test/uni> owl:imports <urn:missing> .",
    ":x <https://xmlns.com/foaf/0.1/name> 'x' .",
    ":broken :A , .",
];

#[test]
fn findings_after_edits_equal_those_of_a_fresh_file() {
    let workspace = Workspace::new(Settings::default(), |_| {});
    let file = workspace.open(Location::Buffer, Some("ttl"), 0, PREFIXES);
    let mut random = fastrand::Rng::with_seed(4);
    let mut memory = diagnostics::Memory::default();
    for version in 1..250 {
        workspace.edit(file, version, |document| {
            let count = document.line_of(document.len());
            let line = document.line_span(random.u32(1..=count));
            match random.u32(..24) < count && !line.is_empty() {
                true => document.edit(Span::new(line.start, line.end + 1), ""),
                false => document.edit(
                    Span::empty(line.start),
                    &format!("{}\n", LINES[random.usize(..LINES.len())]),
                ),
            }
        });
        workspace.wait();
        let snapshot = workspace.snapshot(file).unwrap();
        let brief = |findings: Vec<rdf_lsp_model::Finding>| {
            Vec::from_iter(
                findings
                    .into_iter()
                    .map(|it| (it.code, it.span, it.message)),
            )
        };
        let fresh = Fixture::new(&text_of(&snapshot)).snapshot;
        assert_eq!(
            brief(diagnostics::all_with(&snapshot, &mut memory)),
            brief(diagnostics::all(&fresh)),
            "{}",
            text_of(&snapshot)
        );
    }
}

#[test]
fn files_checked_together_get_the_findings_that_each_gets_alone() {
    let mut random = fastrand::Rng::with_seed(5);
    let clashes = [":A owl:disjointWith :B .", ":x a :B ."];
    let lines: Vec<&str> = LINES
        .into_iter()
        .filter(|line| !line.contains("e.test/uni"))
        .chain(clashes)
        .collect();
    for _ in 0..30 {
        let file = |index: usize| {
            let body = random.choose_multiple(lines.iter().copied(), 4).join("\n");
            format!(
                "//- {index}.ttl\n<urn:{index}> a owl:Ontology ; owl:imports <urn:{}> .\n{body}\n",
                index / 3
            )
        };
        let text: String = (0..7).map(file).collect();
        let fixture = Fixture::with_prefixes(&text);
        let files: Vec<_> = (0..7)
            .map(|index| fixture.file(&format!("{index}.ttl")))
            .collect();
        let checked = fixture
            .batch
            .map_analysed(&files, |snapshot| diagnostics::all(&snapshot));
        for (&file, together) in files.iter().zip(checked) {
            assert_eq!(
                together,
                diagnostics::all(&fixture.batch.analysed(file)),
                "{text}"
            );
        }
    }
}
