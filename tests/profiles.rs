//! OWL's profiles through the binary.

use std::collections::BTreeSet;

use rdf_lsp_test_support::{Client, Folder, oracle::PREFIXES, run_in, shared};
use serde_json::Value;

/// The labels of the suite that we do not give, each with its reason.
const EXCLUSIONS: &[(&str, &str, &str)] = &[
    (
        "FS2RDF-equivalent-classes-3-annotation-ar",
        "EL QL RL DL",
        "its classes are not declared, as DL demands",
    ),
    (
        "New-Feature-ObjectPropertyChain-BJP-003",
        "EL RL DL",
        "the conclusion does not declare its property",
    ),
    (
        "WebOnt-I5.5-005",
        "EL QL RL DL",
        "it has no ontology header, which the mapping from RDF demands",
    ),
    (
        "owl2-rl-anonymous-individual",
        "RL DL",
        "it declares a blank node as a named individual",
    ),
    (
        "owl2-rl-valid-oneof",
        "RL DL",
        "its enumeration lacks the type `owl:Class`, which the mapping demands",
    ),
    (
        "New-Feature-Rational-002",
        "DL",
        "a list in the RDF premise ends in `rdf:`, not `rdf:nil`",
    ),
    (
        "New-Feature-Rational-003",
        "DL",
        "a list in the RDF premise ends in `rdf:`, not `rdf:nil`",
    ),
    (
        "WebOnt-backwardCompatibleWith-001",
        "DL",
        "the mapping drops the type of an ontology that the header names",
    ),
    (
        "WebOnt-I5.26-001",
        "EL QL",
        "EL and QL have no anonymous individuals",
    ),
    (
        "WebOnt-Nothing-001",
        "EL QL",
        "EL and QL have no anonymous individuals",
    ),
    (
        "WebOnt-description-logic-104",
        "QL",
        "QL has no anonymous individuals",
    ),
    (
        "Footnote-not-about-self",
        "EL",
        "EL has both self restrictions and disjoint classes",
    ),
    (
        "WebOnt-I4.6-003",
        "EL",
        "EL has `owl:sameAs`, and a class may be an individual too",
    ),
    (
        "Plus_and_Minus_Zero_are_Distinct",
        "EL",
        "EL has no `xsd:float`",
    ),
    (
        "FS2RDF-propertychain-2-ar",
        "QL",
        "QL has no property chains",
    ),
    (
        "FS2RDF-propertychain-2-annotated-ar",
        "QL",
        "QL has no property chains",
    ),
    (
        "New-Feature-IrreflexiveProperty-001",
        "QL",
        "QL has irreflexive properties since the second edition",
    ),
    (
        "New-Feature-ReflexiveProperty-001",
        "RL",
        "RL has no reflexive properties",
    ),
];

#[test]
fn the_profile_labels_of_the_owl_2_suite_agree() {
    let Some(suite) = shared("suites/owl2") else {
        return;
    };
    let index: Value =
        serde_json::from_slice(&std::fs::read(suite.join("index.json")).unwrap()).unwrap();
    let cases = index.as_object().unwrap();
    let files_of = |case: &str| {
        let premise = if suite.join(case).join("premise.rdf").exists() {
            "premise.rdf"
        } else {
            "premise.ofn"
        };
        [premise, "conclusion.rdf", "non-conclusion.rdf"].map(|name| format!("{case}/{name}"))
    };
    let files: Vec<String> = cases
        .keys()
        .flat_map(|case| files_of(case))
        .filter(|it| suite.join(it).exists())
        .collect();
    let mut differing = Vec::new();
    let mut labels = 0;
    for profile in ["EL", "QL", "RL", "DL"] {
        let options = [
            "check",
            "--format",
            "json",
            "--reasoning",
            "none",
            "--profile",
            profile,
        ];
        let arguments: Vec<&str> = options
            .into_iter()
            .chain(files.iter().map(String::as_str))
            .collect();
        let mut findings = run_in(&suite, &arguments).findings();
        findings.retain(|finding| finding["code"] == "outside-profile");
        for (case, entry) in cases {
            let lists = |key: &str| {
                entry[key]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|label| label == profile)
            };
            let is_inside = lists("profiles") || lists("species");
            let finding = findings
                .iter()
                .find(|it| files_of(case).iter().any(|file| it["path"] == **file));
            labels += usize::from(is_inside || lists("not"));
            if (is_inside || lists("not")) && is_inside != finding.is_none() {
                println!(
                    "{case} {profile}: {}",
                    finding.map_or("inside".into(), |it| format!(
                        "{} {}",
                        it["path"], it["message"]
                    ))
                );
                differing.push((case.as_str(), profile));
            }
        }
    }
    println!("{} of {labels} labels agree", labels - differing.len());
    let excluded = EXCLUSIONS
        .iter()
        .flat_map(|(case, profiles, _)| profiles.split(' ').map(move |it| (*case, it)));
    let excluded: BTreeSet<_> = excluded
        .filter(|(case, _)| cases.contains_key(*case))
        .collect();
    assert_eq!(BTreeSet::from_iter(differing), excluded);
}

fn project() -> Folder {
    let main = ":main a owl:Ontology ; owl:imports :part .\n:A a owl:Class ; rdfs:subClassOf :B .\n\
        :A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom :B ] .\n";
    let part = ":part a owl:Ontology . :B a owl:Class . :p a owl:ObjectProperty, owl:SymmetricProperty .\n";
    Folder::with(&[
        ("main.ttl", &[PREFIXES, main].concat()),
        ("part.ttl", &[PREFIXES, part].concat()),
    ])
}

#[test]
fn check_marks_each_axiom_outside_and_each_import_that_has_one() {
    let folder = project();
    let outside = |profile| {
        let findings = folder
            .run(&[
                "check",
                "--format",
                "json",
                "--profile",
                profile,
                "main.ttl",
            ])
            .findings();
        let errors = findings
            .iter()
            .filter(|finding| finding["severity"] == "error");
        errors
            .map(|it| format!("{}: {}", it["line"], it["message"].as_str().unwrap()))
            .collect::<Vec<_>>()
    };
    let expected = [
        "2: outside OWL 2 EL: the import `part.ttl` has 1 axiom outside it",
        "4: outside OWL 2 EL: universal restrictions (`only`) are not allowed",
    ];
    assert_eq!(outside("el"), expected);
    assert_eq!(outside("rl"), [""; 0]);
}

#[test]
fn the_hover_on_an_ontology_names_its_profiles() {
    let folder = project();
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("main.ttl"));
    let hover = |client: &mut Client| {
        client.settle(&uri);
        let offset = client.find(&uri, ":main") + 1;
        client.ask("hover", &uri, offset)["contents"]["value"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let text = hover(&mut client);
    assert!(
        text.contains("Profile: OWL 2 RL, OWL 2 DL, OWL 1 Lite\n- Reasoning: "),
        "{text}"
    );
    let end = client.text(&uri).len();
    client.edit(&uri, end..end, ":C rdfs:subClassOf :A .");
    let text = hover(&mut client);
    assert!(
        text.contains("Profile: OWL 2 Full; not DL, since `:C` is used as a class"),
        "{text}"
    );
}
