//! The editor's features, through the real binary.

use rdf_lsp_test_support::{Client, Folder};
use serde_json::{Value, json};

/// One small ontology in one syntax.
struct Sample {
    name: &'static str,
    text: &'static str,
    /// A half-typed statement, which is put where `@@` stands, and how its first completion ends.
    typed: (&'static str, &'static str),
}

const TURTLE: &str = "@prefix : <http://e.test/uni#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:ann rdfs:label \"Ann 🎓\" ; :teaches :logic ; :born \"2023-02-29\"^^xsd:date ; :teaches \"maths\" .
:Course a rdfs:Class .
:teaches rdfs:range :Course .
@@";

const SAMPLES: [Sample; 6] = [
    Sample {
        name: "uni.ttl",
        text: TURTLE,
        typed: (":bob :tea", ":teaches"),
    },
    Sample {
        name: "uni.n3",
        text: TURTLE,
        typed: ("{ ?x :tea", ":teaches"),
    },
    Sample {
        name: "uni.nt",
        text: r#"<http://e.test/uni#ann> <http://e.test/uni#teaches> <http://e.test/uni#logic> .
<http://e.test/uni#ann> <http://e.test/uni#born> "2023-02-29"^^<http://www.w3.org/2001/XMLSchema#date> .
<http://e.test/uni#ann> <http://e.test/uni#teaches> "maths" .
<http://e.test/uni#Course> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2000/01/rdf-schema#Class> .
<http://e.test/uni#teaches> <http://www.w3.org/2000/01/rdf-schema#range> <http://e.test/uni#Course> .
@@"#,
        typed: ("<urn:bob> <http://e.test/uni#tea", "#teaches>"),
    },
    Sample {
        name: "uni.rdf",
        text: r##"<rdf:RDF xmlns="http://e.test/uni#" xml:base="http://e.test/uni"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
  <rdf:Description rdf:ID="ann" rdfs:label="Ann 🎓"><teaches rdf:resource="#logic"/>
    <born rdf:datatype="http://www.w3.org/2001/XMLSchema#date">2023-02-29</born>
    <teaches>maths</teaches>
    @@
  </rdf:Description>
  <rdfs:Class rdf:ID="Course"/>
  <rdf:Description rdf:about="#teaches"><rdfs:range rdf:resource="#Course"/></rdf:Description>
</rdf:RDF>"##,
        typed: ("<tea", "teaches"),
    },
    Sample {
        name: "uni.ofn",
        text: r#"Prefix(:=<http://e.test/uni#>)
Ontology(
ObjectPropertyAssertion(:teaches :ann :logic)
DataPropertyAssertion(:born :ann "2023-02-29"^^xsd:date)
AnnotationAssertion(:teaches :ann "maths")
Declaration(Class(:Course))
ObjectPropertyRange(:teaches :Course)
@@
)"#,
        typed: ("ObjectPropertyDomain(:tea", ":teaches"),
    },
    Sample {
        name: "uni.owx",
        text: r##"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://e.test/uni">
<ObjectPropertyAssertion><ObjectProperty IRI="#teaches"/><NamedIndividual IRI="#ann"/><NamedIndividual IRI="#logic"/></ObjectPropertyAssertion>
<DataPropertyAssertion><DataProperty IRI="#born"/><NamedIndividual IRI="#ann"/>
  <Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#date">2023-02-29</Literal></DataPropertyAssertion>
<AnnotationAssertion><AnnotationProperty IRI="#teaches"/><IRI>#ann</IRI><Literal>maths</Literal></AnnotationAssertion>
<Declaration><Class IRI="#Course"/></Declaration>
<ObjectPropertyRange><ObjectProperty IRI="#teaches"/><Class IRI="#Course"/></ObjectPropertyRange>
@@
</Ontology>"##,
        typed: ("<Declaration><ObjectProperty IRI=\"#tea", "#teaches"),
    },
];

fn opened(name: &str, text: &str) -> (Folder, Client, String) {
    let folder = Folder::with(&[(name, text)]);
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path(name));
    client.settle(&uri);
    (folder, client, uri)
}

fn each(array: &Value, pointer: &str) -> Vec<Value> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item.pointer(pointer).cloned().unwrap_or_default())
        .collect()
}

#[test]
fn diagnostics_hover_definition_and_completion_in_each_syntax() {
    for Sample {
        name,
        text,
        typed: (typed, completed),
    } in SAMPLES
    {
        let (_folder, mut client, uri) = opened(name, &text.replace("@@", ""));
        let found = client.settle(&uri);
        assert_eq!(
            each(&json!(found), "/code"),
            ["invalid-literal", "range-mismatch"],
            "{name}"
        );
        for (diagnostic, value) in found.iter().zip(["2023-02-29", "maths"]) {
            assert!(
                client.covered(&uri, &diagnostic["range"]).contains(value),
                "{name}"
            );
        }

        // All the rest works while a statement is half typed.
        let gap = text.find("@@").unwrap();
        client.edit(&uri, gap..gap, typed);
        client.published(&uri, |found| {
            found.iter().any(|it| it["code"] == "syntax-error")
        });
        let completions = client.ask("completion", &uri, gap + typed.len());
        let first = completions["items"][0]["textEdit"]["newText"]
            .as_str()
            .unwrap();
        assert!(first.ends_with(completed), "{name}: {first}");

        client.settle(&uri);
        let hover = client.ask("hover", &uri, client.find(&uri, "logic") + 1);
        let inferred = hover["contents"]["value"]
            .as_str()
            .unwrap()
            .lines()
            .find(|it| it.contains("Type *(inferred)*"));
        assert!(
            inferred.is_some_and(|line| line.contains("Course")),
            "{name}: {hover}"
        );

        let places = client.ask(
            "definition",
            &uri,
            client.text(&uri).rfind("Course").unwrap() + 1,
        );
        assert!(
            client
                .bytes(&uri, &places[0]["range"])
                .contains(&client.find(&uri, "Course")),
            "{name}: {places}"
        );
    }
}

#[test]
fn a_completion_declares_its_prefix_and_leaves_a_valid_file() {
    let (_folder, mut client, uri) = opened("a.ttl", "<urn:ann> foaf:kn <urn:bob> .\n");
    let item = client.ask("completion", &uri, client.find(&uri, " <urn:bob>"))["items"][0].take();
    client.apply(
        &uri,
        &json!([item["additionalTextEdits"][0], item["textEdit"]]),
    );
    assert_eq!(
        client.text(&uri),
        "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n<urn:ann> foaf:knows <urn:bob> .\n"
    );
    assert_eq!(client.settle(&uri), [] as [Value; 0]);
}

#[test]
fn a_quick_fix_clears_its_diagnostic() {
    let (_folder, mut client, uri) = opened(
        "a.ttl",
        "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n<urn:é> rdfs:subclassOf <urn:b> .",
    );
    let found = client.settle(&uri);
    let parameters = json!({ "textDocument": { "uri": uri }, "range": found[0]["range"], "context": { "diagnostics": found } });
    let action = client.request("textDocument/codeAction", parameters)[0].take();
    assert_eq!(action["title"], "Change to `rdfs:subClassOf`");
    client.apply(&uri, &action["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(client.settle(&uri), [] as [Value; 0]);
}

#[test]
fn outline_hierarchy_hints_and_structure() {
    let text = "PREFIX : <http://e.test/uni#>\nPREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n\
                :Course a rdfs:Class .\n:C_00001 rdfs:subClassOf :Course ;\n  rdfs:label 'seminar' .\n:logic a :C_00001 .\n";
    let (_folder, mut client, uri) = opened("a.ttl", text);
    let course = client.find(&uri, "Course");
    let logic = client.find(&uri, "logic");
    let whole =
        json!({ "textDocument": { "uri": uri }, "range": client.range(&uri, 0..text.len()) });
    let mut of_file =
        |method: &str| client.request(&format!("textDocument/{method}"), whole.clone());
    assert_eq!(
        each(&of_file("documentSymbol"), "/name"),
        [":Course", ":C_00001 (seminar)", ":logic"]
    );
    assert_eq!(each(&of_file("inlayHint"), "/position/line"), [3, 5]);
    assert_eq!(each(&of_file("foldingRange"), "/startLine"), [0, 3]);
    assert_eq!(
        of_file("semanticTokens/full")["data"].as_array().unwrap()[..3],
        [0, 0, "PREFIX".len()]
    );

    assert_eq!(
        each(
            &client.ask("typeDefinition", &uri, logic),
            "/range/start/line"
        ),
        [3]
    );
    assert_eq!(
        each(
            &client.ask("implementation", &uri, course),
            "/range/start/line"
        ),
        [3, 5]
    );
    assert_eq!(
        each(
            &client.ask("documentHighlight", &uri, course),
            "/range/start/line"
        ),
        [2, 3]
    );
    let item = client.ask("prepareTypeHierarchy", &uri, course)[0].take();
    let below = client.request("typeHierarchy/subtypes", json!({ "item": item }));
    assert_eq!(each(&below, "/name"), [":C_00001 (seminar)"]);
    assert_eq!(
        each(
            &client.request("typeHierarchy/supertypes", json!({ "item": below[0] })),
            "/name"
        ),
        [":Course"]
    );
    assert_eq!(
        each(
            &client.request("workspace/symbol", json!({ "query": "semin" })),
            "/name"
        ),
        [":C_00001 (seminar)"]
    );
}
