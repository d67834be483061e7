//! The validator on small graphs, and under random edits.

use std::sync::Arc;

use fastrand::Rng;
use rdf_lsp_model::{Cancel, Graph, Terms, Triple};
use rdf_lsp_shapes::{Graphs, NoteKind, Validation, Validator, Violation};
use rdf_lsp_test_support::oracle::turtle;

fn alone(data: &Graph) -> Graphs {
    Graphs {
        data: data.clone(),
        scope: data.clone(),
        shape_files: Graph::default(),
    }
}

fn validate(terms: &Arc<Terms>, graphs: &Graphs) -> Validation {
    Validator::new(terms.clone())
        .update(graphs, &Cancel::default())
        .unwrap()
}

/// The focus node and parameter of each result, sorted.
fn results(text: &str) -> Vec<String> {
    let terms = Arc::new(Terms::new());
    let validation = validate(&terms, &alone(&turtle(&terms, text).into_iter().collect()));
    let local = |term| {
        terms
            .show(term)
            .trim_end_matches('>')
            .rsplit(['/', '#'])
            .next()
            .unwrap()
            .to_owned()
    };
    let line = |it: &Violation| {
        format!(
            "{} {}",
            local(it.focus),
            local(it.constraint().source.predicate)
        )
    };
    let mut lines: Vec<String> = validation.violations().map(line).collect();
    lines.sort();
    lines
}

#[test]
fn a_value_takes_shapes_from_all_that_refers_to_it() {
    let mut text = String::from(":value a :Thing .");
    for index in 0..9 {
        text += &format!(
            ":S{index} sh:targetNode :n{index}; sh:property [ sh:path :has; sh:node :T{index} ] .
             :T{index} sh:property [ sh:path :p{index}; sh:maxCount 1 ] . :n{index} :has :value ."
        );
    }
    let terms = Arc::new(Terms::new());
    let triples = turtle(&terms, &text);
    let value = triples[0].subject;
    let validation = validate(&terms, &alone(&triples.into_iter().collect()));
    assert_eq!(validation.property_shapes(Some(value), &[]).len(), 9);
}

const FRIENDS: &str =
    ":S sh:property [ sh:path :knows; sh:node :S ], [ sh:path :age; sh:maxCount 1 ] .";

#[test]
fn a_recursive_shape_ends_and_still_finds_faults() {
    let ring = ":S sh:targetNode :a . :a :knows :b . :b :knows :a, :c .";
    assert_eq!(results(&format!("{FRIENDS} {ring}")), [""; 0]);
    assert_eq!(
        results(&format!("{FRIENDS} {ring} :c :age 1, 2 .")),
        ["a node"]
    );
    assert_eq!(results(":S sh:targetNode :a; sh:not :S ."), [""; 0]);
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain: String = (0..20_000)
        .map(|n| format!(":n{n} :knows :n{} .\n", n + 1))
        .collect();
    let text = format!("{FRIENDS} :S sh:targetSubjectsOf :knows . {chain} :n20000 :age 1, 2 .");
    assert_eq!(results(&text).len(), 20_000);
}

#[test]
fn what_is_not_run_never_counts_against_a_node() {
    assert_eq!(
        results(":S sh:targetNode :a; sh:not [ sh:sparql [] ], :Undefined, [ sh:pattern '(' ] ."),
        [""; 0]
    );
    assert_eq!(
        results(":S sh:targetNode :a; sh:not [ sh:nodeKind sh:IRI ] ."),
        ["a not"]
    );
}

#[test]
fn ill_formed_and_skipped_parts_are_noted() {
    for (text, kind) in [
        (":S sh:path :p; sh:minCount -1 .", NoteKind::Malformed),
        (":S sh:minCount 1 .", NoteKind::Malformed),
        (":S sh:property [ sh:class :C ] .", NoteKind::Malformed),
        (
            ":S sh:in :notAList . :notAList a :Thing .",
            NoteKind::Malformed,
        ),
        (
            ":S sh:path _:p . _:p sh:inversePath _:p .",
            NoteKind::Malformed,
        ),
        (":S sh:nodeKind sh:Iri .", NoteKind::Malformed),
        (":S sh:sparql [ sh:select '' ] .", NoteKind::Skipped),
        (":S sh:node :Undefined .", NoteKind::Skipped),
        (
            ":C a sh:ConstraintComponent; sh:parameter [ sh:path :odd ] . :S sh:targetNode :a; :odd 1 .",
            NoteKind::Skipped,
        ),
    ] {
        let terms = Arc::new(Terms::new());
        let validation = validate(&terms, &alone(&turtle(&terms, text).into_iter().collect()));
        assert_eq!(
            validation
                .notes()
                .iter()
                .map(|note| note.kind)
                .collect::<Vec<_>>(),
            [kind],
            "{text}"
        );
    }
}

#[test]
fn an_edit_revalidates_only_what_it_can_affect() {
    let terms = Arc::new(Terms::new());
    let people: String = (0..500)
        .map(|n| format!(":p{n} a :P; :home :h{n} . :h{n} a :H ."))
        .collect();
    let shape = ":S sh:targetClass :P; sh:property [ sh:path :home; sh:class :H ] .";
    let mut graph: Graph = turtle(&terms, &format!("{shape} {people}"))
        .into_iter()
        .collect();
    let mut validator = Validator::new(terms.clone());
    assert_eq!(
        validator
            .update(&alone(&graph), &Cancel::default())
            .unwrap()
            .revalidated(),
        500
    );
    graph.remove(turtle(&terms, ":h7 a :H .")[0]);
    let validation = validator
        .update(&alone(&graph), &Cancel::default())
        .unwrap();
    assert_eq!(
        (validation.revalidated(), validation.violations().count()),
        (2, 1)
    );
}

/// One statement of a shape or of data, over few enough names that they meet.
fn random_statement(random: &mut Rng) -> String {
    const TEMPLATES: &str = "S sh:targetClass C|S sh:targetNode N|S sh:targetSubjectsOf P|S sh:targetObjectsOf P|\
        S sh:property Q|S sh:property Q|Q sh:property Q|S sh:class C|Q sh:class C|S sh:node S|Q sh:node S|Q sh:not S|\
        S sh:or ( S Q )|Q sh:xone ( S S )|S sh:and ( Q Q )|Q sh:minCount 1|Q sh:maxCount 1|S sh:closed true|\
        Q sh:equals P|Q sh:disjoint P|Q sh:lessThan P|Q sh:in ( N 1 )|Q sh:hasValue N|S sh:deactivated true|\
        Q sh:qualifiedValueShape S ; sh:qualifiedMaxCount 1 ; sh:qualifiedValueShapesDisjoint true|S a rdfs:Class|\
        S a sh:NodeShape|N a S|C rdfs:subClassOf C|C rdfs:subClassOf C|N a C|N a C|N a C|N P N|N P N|N P N|N P N|\
        N P N|N P N|N P 1|N P 2|S sh:property [ sh:path ( P [ sh:inversePath P ] ) ; sh:class C ]";
    let templates: Vec<&str> = TEMPLATES.split('|').collect();
    let words = templates[random.usize(..templates.len())]
        .split(' ')
        .map(|word| match word {
            "S" | "Q" | "C" | "N" => format!(":{word}{}", random.u8(..4)),
            "P" => format!(":P{}", random.u8(..2)),
            _ => word.to_owned(),
        });
    words.collect::<Vec<_>>().join(" ") + " ."
}

fn summary(violation: &Violation) -> String {
    let Violation {
        focus,
        value,
        other,
        shape,
        ..
    } = violation;
    let mut causes: Vec<String> = violation.causes.iter().flatten().map(summary).collect();
    causes.sort();
    format!(
        "{focus:?} {value:?} {other:?} {:?} {:?} {causes:?}",
        violation.constraint().source,
        shape.severity
    )
}

#[test]
fn incremental_results_equal_fresh_ones() {
    const PATHS: &str = ":Q0 sh:path :P0 . :Q1 sh:path :P1 . :Q2 sh:path [ sh:inversePath :P0 ] .
        :Q3 sh:path [ sh:zeroOrMorePath :P1 ] .";
    let mut violations = 0;
    let stopped = Cancel::default();
    stopped.cancel();
    for seed in 0..60 {
        let terms = Arc::new(Terms::new());
        let mut random = Rng::with_seed(seed);
        let mut graphs = alone(&turtle(&terms, PATHS).into_iter().collect());
        let mut validator = Validator::new(terms.clone());
        let mut stated = Vec::<Triple>::new();
        for step in 0..120 {
            if random.usize(..80) < stated.len() {
                let triple = stated.swap_remove(random.usize(..stated.len()));
                for graph in [&mut graphs.data, &mut graphs.scope, &mut graphs.shape_files] {
                    graph.remove(triple);
                }
            } else {
                let triples = turtle(&terms, &random_statement(&mut random));
                let holders = match random.u8(..8) {
                    0 => vec![&mut graphs.shape_files],
                    1 => vec![&mut graphs.scope],
                    _ => vec![&mut graphs.data, &mut graphs.scope],
                };
                holders
                    .into_iter()
                    .for_each(|graph| graph.extend(triples.iter().copied()));
                stated.extend(triples);
            }
            if random.u8(..5) == 0 {
                _ = validator.update(&graphs, &stopped);
                continue;
            }
            let [kept, fresh] = [
                validator.update(&graphs, &Cancel::default()).unwrap(),
                validate(&terms, &graphs),
            ]
            .map(|it| {
                let notes = it.notes().iter().map(|note| format!("{note:?}"));
                let mut lines: Vec<String> = it.violations().map(summary).chain(notes).collect();
                violations += it.violations().count();
                lines.sort();
                lines
            });
            assert_eq!(kept, fresh, "seed {seed}, step {step}");
        }
    }
    assert!(
        violations > 1_000,
        "only {violations} violations were compared"
    );
}
