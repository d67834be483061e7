//! Safe fixes change the graph only as they say, and lose no comment.
//!
//! The property tests spoil a sound file in ways that have safe fixes. Whatever is then applied, by `check --fix` or as
//! an editor's preferred fix, must give the sound file's graph. Oxigraph reads the syntaxes that it knows.

use fastrand::Rng;
use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::{Document, Syntax};
use rdf_lsp_test_support::{Client, Folder, oracle};
use serde_json::{Value, json};

const BASE: &str = "http://e.test/doc";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const INTEGER: &str = "http://www.w3.org/2001/XMLSchema#integer";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const FILES_OF_EACH_SYNTAX: usize = 40;

/// A file is its head, some of the statements, and its tail. In each, `«sound|spoilt»` is a choice, and `¶` a place for
/// a comment.
struct Recipe {
    head: &'static str,
    statements: &'static [&'static str],
    tail: &'static str,
}

const TURTLE_HEAD: &str = "@prefix : <http://e.test/> .¶\n«|@prefix idle: <urn:idle:> .»¶\n\
    «|PREFIX : <http://e.test/>»¶\n«@prefix skos: <SKOS> .|»\n";
const TURTLE: [&str; 9] = [
    ":a :p 1«|,¶ 1» .¶\n",
    ":b :p 1 ;¶ :q 2«| ;¶ :p 1»¶ .\n",
    ":c :p [ :q 'x'«|, 'x'» ]¶, [ :q 'x' ] .\n",
    ":d :p ( 1¶ 1 _:n ) .\n«|:d :p :e .»¶\n:d :p¶ :e .\n",
    ":e skos:note \"«| »7\"^^<INTEGER> .¶\n",
    ":f :p 'y'« .|»¶\n\n:g :p 2 .\n",
    ":h :p 'z'@en«-|_»GB .\n",
    "_:n :p _:m«|, _:m» .¶\n",
    ":i :p '1'«^^|^»<INTEGER> .\n",
];
const LINES: [&str; 5] = [
    "<x:a> <x:p> _:n GRAPH.¶\n«|<x:a> <x:p> _:n GRAPH.»¶\n",
    "<x:a> <x:p> _:n .¶\n",
    "<x:b> <x:p> \"7«| »\"^^<INTEGER> GRAPH.¶\n",
    "<x:c> <x:p> <x:o> GRAPH«.|»¶\n",
    "<x:d> <x:p> \"z\"@en«-|_»GB .«\n| »<x:e> <x:p> <x:o> .\n",
];

fn recipe(syntax: Syntax) -> Recipe {
    match syntax.name() {
        "turtle" => Recipe {
            head: TURTLE_HEAD,
            statements: &TURTLE,
            tail: ":z :p 1 {| :q 1«|, 1» |}, 1 .\n",
        },
        "trig" => Recipe {
            head: TURTLE_HEAD,
            statements: &TURTLE,
            tail: ":g { :a :p 1«|, 1» .¶ :b :p 1«| . :b :p 1» }\n",
        },
        "n3" => Recipe {
            head: TURTLE_HEAD,
            statements: &TURTLE,
            tail: "{ ?x :p 1, 1 }¶ => { ?x :r 1 } .\n",
        },
        "ntriples" | "nquads" => Recipe {
            head: "",
            statements: &LINES,
            tail: "",
        },
        "rdfxml" => Recipe {
            head: "<rdf:RDF xmlns:rdf='RDF_NS' xmlns:e='http://e.test/'«| xmlns:idle='urn:idle:'»« xmlns:skos='SKOS'|»>¶\n",
            statements: &[
                "<e:A «rdf:|»about='x:a'>¶<e:p>x</e:p>\n«|<e:p>x¶</e:p>¶»</e:A>\n",
                "<rdf:Seq rdf:about='x:s'><rdf:li>a</rdf:li>¶<rdf:li>b</rdf:li></rdf:Seq>\n",
                "<rdf:Seq rdf:about='x:s'><rdf:li>a</rdf:li><rdf:li>b</rdf:li><rdf:li>c</rdf:li></rdf:Seq>\n",
                "<rdf:Seq rdf:about='x:s'><rdf:_1>a</rdf:_1><rdf:li>a</rdf:li><rdf:li>d</rdf:li></rdf:Seq>\n",
                "<e:A rdf:about='x:b'><skos:note rdf:datatype='INTEGER'>«| »7</skos:note>¶</e:A>\n",
                "<e:A><e:p rdf:resource='x:o'/>¶«|<e:p rdf:resource='x:o'/>»<e:q>a «&amp;|&» b</e:q></e:A>\n",
                "<e:A rdf:about='x:c'><e:p rdf:parseType='«C|c»ollection'>¶<e:A rdf:about='x:d'/></e:p></e:A>\n",
                "<e:A rdf:about='x:e«| »'><e:p xml:lang='en«-|_»GB'>z</e:p></e:A>¶\n",
            ],
            tail: "</rdf:RDF>\n",
        },
        "ofn" => Recipe {
            head: "Prefix(:=<http://e.test/>)¶\n«|Prefix(idle:=<urn:idle:>)»¶\n«|Prefix(:=<http://e.test/>)»¶\n\
                «Prefix(skos:=<SKOS>)|»\nOntology(<x:o>\n",
            statements: &[
                "SubClassOf(:A«|,»¶ ObjectSomeValuesFrom(:p :B))¶\n",
                "«SubClassOf|subclassof»(:B¶ :C)\n",
                "AnnotationAssertion(Annotation(skos:note \"n\") skos:note :A \"«| »7\"^^<INTEGER>)¶\n",
                "DataPropertyAssertion(:d _:n \"1\"«^^|^»<INTEGER>)\n",
            ],
            tail: "«)|»¶\n",
        },
        "owx" => Recipe {
            head: "<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='x:o'>\n\
                <Prefix name='e' IRI='http://e.test/'/>¶\n«|<Prefix name='idle' IRI='urn:idle:'/>»¶\n\
                «|<Prefix name='e' IRI='http://e.test/'>¶</Prefix>»\n",
            statements: &[
                "<SubClassOf>¶<Class abbreviatedIRI='e:A'/><Class IRI='x:B«| »'/></SubClassOf>\n",
                "<DataPropertyAssertion><DataProperty IRI='x:d'/><AnonymousIndividual nodeID='n'/>\
                 <Literal datatypeIRI='INTEGER'>«| »7</Literal></DataPropertyAssertion>¶\n",
                "<Declaration><Class IRI='x:C'«| IRI='x:C'»/></Declaration>¶\n",
            ],
            tail: "</Ontology>\n",
        },
        other => panic!("no recipe for {other}"),
    }
}

/// A sound text, and the same with mistakes and comments.
fn generate(syntax: Syntax, random: &mut Rng) -> (String, String) {
    let recipe = recipe(syntax);
    let mut template = recipe.head.to_owned();
    for _ in 0..random.usize(1..7) {
        template += random.choice(recipe.statements).unwrap();
    }
    template += recipe.tail;
    // One caret is a path in N3, and so no mistake.
    if syntax == Syntax::N3 {
        template = template.replace("«^^|^»", "^^");
    }
    let graph = if syntax == Syntax::NQuads {
        "<x:g> "
    } else {
        ""
    };
    for (name, text) in [
        ("SKOS", SKOS),
        ("INTEGER", INTEGER),
        ("RDF_NS", RDF),
        ("GRAPH", graph),
    ] {
        template = template.replace(name, text);
    }
    let mut sound = String::new();
    let mut marked = String::new();
    for (index, part) in template.split(['«', '»']).enumerate() {
        let (right, wrong) = if index % 2 == 0 {
            (part, part)
        } else {
            part.split_once('|').unwrap()
        };
        sound += right;
        marked += if random.bool() { wrong } else { right };
    }
    let mut spoilt = String::new();
    for (index, part) in marked.split('¶').enumerate() {
        if index > 0 && random.u8(..3) == 0 {
            spoilt += &if syntax.notation().line_comment.is_none() {
                format!("<!-- remark{index}; -->")
            } else {
                format!(" # remark{index};\n")
            };
        }
        spoilt += part;
    }
    let line_end = if random.bool() { "\r\n" } else { "\n" };
    (sound.replace('¶', ""), spoilt.replace('\n', line_end))
}

/// The dataset, and for N3 the number of quoted statements.
fn meaning(syntax: Syntax, text: &str) -> (Vec<oxrdf::Quad>, usize) {
    let document = Document::parse(&Default::default(), syntax, BASE, text);
    assert!(!document.has_errors(), "{text}\n{:#?}", document.findings());
    if !syntax.has_rules() && !syntax.has_axioms() {
        return (
            oracle::parse(text.as_bytes(), syntax.extension(), BASE).unwrap(),
            0,
        );
    }
    let mut quads = document.quads();
    quads.retain(|quad| quad.triple.subject.is_resource());
    (
        oracle::export(document.terms(), quads),
        document.statements().filter(|it| it.is_quoted).count(),
    )
}

#[track_caller]
fn assert_restored(syntax: Syntax, sound: &str, spoilt: &str, fixed: &str) {
    let (found, quoted) = meaning(syntax, fixed);
    let (expected, expected_quoted) = meaning(syntax, sound);
    assert_eq!(
        oracle::difference(&found, &expected),
        None,
        "{spoilt}\nbecame\n{fixed}"
    );
    assert_eq!(quoted, expected_quoted, "{spoilt}\nbecame\n{fixed}");
    let remarks = |text: &str| -> Vec<String> {
        text.split("remark")
            .skip(1)
            .map(|rest| rest.split(';').next().unwrap().into())
            .collect()
    };
    assert_eq!(remarks(fixed), remarks(spoilt), "{spoilt}\nbecame\n{fixed}");
    let carriage_returns = if spoilt.contains('\r') {
        fixed.matches('\n').count()
    } else {
        0
    };
    assert_eq!(
        fixed.matches("\r\n").count(),
        carriage_returns,
        "{spoilt:?}\nbecame\n{fixed:?}"
    );
}

#[test]
fn check_fix_restores_the_graph_in_every_syntax() {
    let mut random = Rng::with_seed(13);
    for syntax in Syntax::ALL {
        let texts: Vec<_> = (0..FILES_OF_EACH_SYNTAX)
            .map(|_| generate(syntax, &mut random))
            .collect();
        let name = |index: usize| format!("{index}.{}", syntax.extension());
        let folder = Folder::with(&[]);
        for (index, (_, spoilt)) in texts.iter().enumerate() {
            folder.write(&name(index), spoilt);
        }
        folder.run(&["check", "--fix", ".", "--reasoning", "none"]);
        for (index, (sound, spoilt)) in texts.iter().enumerate() {
            assert_restored(syntax, sound, spoilt, &folder.read(&name(index)));
        }
    }
}

#[test]
fn preferred_fixes_in_any_order_restore_the_graph_in_every_syntax() {
    let mut random = Rng::with_seed(31);
    for syntax in Syntax::ALL {
        for _ in 0..FILES_OF_EACH_SYNTAX / 4 {
            let (sound, spoilt) = generate(syntax, &mut random);
            let fixture = Fixture::new(&format!("//- a.{}\n{spoilt}", syntax.extension()));
            let mut text = spoilt.clone();
            for round in 0.. {
                assert!(round < 60, "the fixes do not converge on\n{spoilt}");
                let snapshot = fixture.batch.analysed(fixture.snapshot.file());
                let findings = rdf_lsp_ide::diagnostics::all(&snapshot);
                let mut actions =
                    rdf_lsp_ide::code_actions(&snapshot, Span::from(0..text.len()), &findings);
                actions.retain(|action| action.is_preferred);
                let Some(rdf_lsp_ide::Effect::Edit(edits)) =
                    random.choice(actions).map(|it| it.effect)
                else {
                    break;
                };
                text = TextEdit::apply_all(&text, &edits);
                fixture.batch.set_text(snapshot.file(), &text);
            }
            assert_restored(syntax, &sound, &spoilt, &text);
        }
    }
}

fn after_fix(files: &[(&str, &str)]) -> String {
    let folder = Folder::with(files);
    folder.run(&["check", "--fix", "."]);
    folder.read(files[0].0)
}

#[test]
fn a_harmful_fix_is_left_out_and_the_others_are_applied() {
    let file = |idle: &str| {
        format!(
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#'>\n{idle}\
             <Prefix name='b' IRI='x:b'><!-- kept --></Prefix>\n{}</Ontology>",
            idle.replace("'a'", "'c'")
        )
    };
    assert_eq!(
        after_fix(&[("a.owx", &file("<Prefix name='a' IRI='x:a'/>\n"))]),
        file("")
    );
}

#[test]
fn a_repair_that_changes_sound_statements_is_left_out() {
    let file = |ampersand: &str| {
        format!(
            "<rdf:RDF xmlns:rdf='{RDF}' xmlns:e='x:' lang='en'>\n<e:A><e:p>1</e:p></e:A>\n\
             <e:A><e:p>a {ampersand} b</e:p></e:A>\n</rdf:RDF>"
        )
    };
    assert_eq!(after_fix(&[("a.rdf", &file("&"))]), file("&amp;"));
}

#[test]
fn the_repair_of_a_namespace_may_change_the_names_in_it() {
    let file = |namespace: &str| format!("@prefix e: {namespace} .\n\ne:a e:p 1 .\n");
    assert_eq!(
        after_fix(&[("a.ttl", &file("\"http://e.test/\""))]),
        file("<http://e.test/>")
    );
}

#[test]
fn a_prefix_is_declared_only_as_the_meaning_that_has_its_terms() {
    const WGS84: &str = "http://www.w3.org/2003/01/geo/wgs84_pos#";
    const GEOSPARQL: &str = "http://www.opengis.net/ont/geosparql#";
    let other = |prefix: &str, namespace: &str, local: &str| {
        format!("@prefix {prefix}: <{namespace}> . <s> {prefix}:{local} 1 .")
    };
    for (name, other_file, expected) in [
        ("geo:lat", String::new(), Some(WGS84)),
        ("geo:asWKT", String::new(), Some(GEOSPARQL)),
        ("geo:asWKT", other("geo", WGS84, "lat"), Some(GEOSPARQL)),
        ("geo:inNeither", String::new(), None),
        (
            "geo:asWKT",
            other("geo", GEOSPARQL, "asWKT"),
            Some(GEOSPARQL),
        ),
        (
            "dc:created",
            String::new(),
            Some("http://purl.org/dc/terms/"),
        ),
        ("dc:title", String::new(), None),
        ("schema:name", String::new(), None),
        (
            "schema:name",
            other("schema", "http://schema.org/", "url"),
            Some("http://schema.org/"),
        ),
        ("event:starts", String::new(), None),
        (
            "ex:p",
            other("ex", "http://e.test/", "p"),
            Some("http://e.test/"),
        ),
    ] {
        let fixed = after_fix(&[
            ("a.ttl", &format!("<a> {name} 1 .")),
            ("b.ttl", &other_file),
        ]);
        let declared = fixed
            .strip_prefix("@prefix")
            .and_then(|rest| rest.split(['<', '>']).nth(1));
        assert_eq!(declared, expected, "{name} beside {other_file:?}");
    }
}

fn actions(client: &mut Client, uri: &str, offset: usize, kind: &str) -> Vec<Value> {
    let context = json!({ "diagnostics": [], "only": [kind] });
    let parameters = json!({ "textDocument": { "uri": uri }, "range": client.range(uri, offset..offset), "context": context });
    serde_json::from_value(client.request("textDocument/codeAction", parameters)).unwrap()
}

#[test]
fn fixes_just_after_a_key_are_of_the_new_text() {
    let folder = Folder::with(&[("a.ttl", "<a> <p> 1 .\n\n<b> <p> 2 .\n\n<a> <p> 1 .\n")]);
    let mut client = Client::start(folder.root());
    let uri = client.open(&folder.path("a.ttl"));
    assert_eq!(client.settle(&uri).len(), 1);
    client.edit(&uri, 0..11, "<b> <p> 2 .");
    let only_copy = client.find(&uri, "1");
    assert_eq!(
        actions(&mut client, &uri, only_copy, "quickfix"),
        [] as [Value; 0]
    );

    client.edit(&uri, 0..0, "PREFIX idle: <urn:idle:>\n");
    let fix_all = actions(&mut client, &uri, 0, "source.fixAll");
    client.apply(&uri, &fix_all[0]["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(client.text(&uri), "<b> <p> 2 .\n\n\n<a> <p> 1 .\n");
}

#[test]
fn a_name_is_not_shortened_into_its_neighbour() {
    let titles = |text: &str| -> Vec<String> {
        let fixture = Fixture::with_prefixes(text);
        let actions =
            rdf_lsp_ide::code_actions(&fixture.snapshot, Span::empty(fixture.offset), &[]);
        actions
            .into_iter()
            .map(|action| action.title)
            .filter(|title| title.starts_with("Shorten"))
            .collect()
    };
    assert_eq!(
        titles(":a :q ( <http://e.test/uni#$0p> 1 ) ."),
        ["Shorten to `:p`"]
    );
    assert_eq!(
        titles(":a :q ( <http://e.test/uni#$0p>1 ) ."),
        [] as [&str; 0]
    );
}
