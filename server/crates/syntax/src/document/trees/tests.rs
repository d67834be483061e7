//! In each syntax, under random edits: a tree says what the token reader says, and an edited tree is a fresh one.

use std::sync::atomic::AtomicU64;

use fastrand::Rng;
use rdf_lsp_model::{Finding, Term};
use rustc_hash::FxHashSet;
use tree_sitter::Node;

use super::*;
use crate::parse::Walk;
use crate::{Declaration, Mention, Statement, Syntax};

const SEEDS: u64 = 12;
const EDITS: usize = 40;
const KEYS: &str = " \n.;,:#\\\"'<>/[](){}|~^@_-&?=!1aeé“\u{a0}";

const MORE_TURTLE: &str = r#"
PREFIX m: <http://e.test/m#>
VERSION "1.2"
m:a m:p [ m:q ( 1 -2.5 "é"@fr--ltr ) ; # why
    m:r """two
lines""" ; ] , 'x'^^m:t ~ m:r1 {| m:by m:b |} ;
  m:p <<( _:x a m:C )>> .
<< m:a m:p true ~ _:r >> m:q [] . [ m:p m:é ] .
"#;
const MORE_N3: &str = r#"
@forAll m:v .
{ ?x m:p m:v . @prefix n: <n#> . ?x is n:q of m:a!m:p^m:q } => { ?x has m:r [ id m:i <- m:p 1 ] ; = {} } .
"#;
const MORE_XML: &str = "<!-- why --><?note a?>\n";

/// Valid texts that use most of what the syntax has.
fn samples(syntax: Syntax) -> Vec<String> {
    let read = |name: &str| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../tests/samples");
        std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
    };
    let library = read(&format!("library.{}", syntax.extension()));
    let other = match syntax.extension() {
        "ttl" => [&library, MORE_TURTLE].concat(),
        "trig" => [&library, MORE_TURTLE, "m:g { m:a m:p 1, 2 . m:b m:p 3 . }"].concat(),
        "n3" => [&library, MORE_TURTLE, MORE_N3].concat(),
        "nt" | "nq" => library.repeat(3),
        "ofn" => read("constructors.ofn"),
        "rdf" | "owx" => library.replace(">\n  <", &format!(">{MORE_XML}  <")),
        _ => library.clone(),
    };
    vec![library.replace('\n', "\r\n"), library, other]
}

fn open(syntax: Syntax, text: &str) -> Document {
    Document::parse(&Default::default(), syntax, "http://e.test/doc", text)
}

/// Calls `check` with the document before and after each edit. Edits come in bursts at one place, as typing does, and
/// most are undone, so that the text stays nearly valid.
fn edit_at_random(syntax: Syntax, mut check: impl FnMut(&Document, &Document)) {
    let keys: Vec<char> = KEYS.chars().collect();
    let samples = samples(syntax);
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut document = open(syntax, &samples[seed as usize % samples.len()]);
        let mut undo: Vec<(Span, String)> = Vec::new();
        let mut place = 0;
        for _ in 0..EDITS {
            let before = document.clone();
            if let Some((span, text)) = undo.pop_if(|_| rng.u8(..5) < 3) {
                document.edit(span, &text);
            } else {
                if undo.is_empty() {
                    place = rng.u32(..document.len());
                }
                let start = place + rng.u32(..8);
                let span = document.clamp(Span::new(start, start + rng.u32(..3)));
                let text = match rng.u8(..6) {
                    0 => String::new(),
                    1 => document.slice(document.unit_at(start)).into(),
                    _ => keys[rng.usize(..keys.len())].into(),
                };
                let typed = Span::new(span.start, span.start + text.len() as u32);
                undo.push((typed, document.slice(span).into()));
                document.edit(span, &text);
            }
            document.settle();
            check(&before, &document);
        }
    }
}

fn text_of(document: &Document, placed: Placed<'_>) -> String {
    document.slice(Span::new(placed.start, placed.end())).into()
}

/// All that a block says.
#[derive(Debug, PartialEq)]
struct Contents {
    findings: Vec<Finding>,
    declarations: Vec<Declaration>,
    claims: Vec<(Term, Span)>,
    statements: Vec<Statement>,
    mentions: Vec<Mention>,
}

fn describe(block: &Block) -> Contents {
    Contents {
        findings: block.findings.iter().map(|it| it.finding.clone()).collect(),
        declarations: block.declarations.to_vec(),
        claims: block.claims.to_vec(),
        statements: block.statements(0).collect(),
        // Each reading of a TriG graph adds a mention of its name that has no text.
        mentions: block.mentions(0).filter(|it| !it.span.is_empty()).collect(),
    }
}

fn read_with(
    document: &Document,
    placed: Placed<'_>,
    read: impl FnOnce(&mut BlockBuilder<'_>),
) -> Contents {
    let expansion_left = AtomicU64::new(u64::MAX);
    let source = document.source(&placed.entry.environment);
    let mut out = BlockBuilder::new(source, placed.block().serial, &expansion_left);
    read(&mut out);
    describe(&out.finish(Block::default()))
}

#[test]
fn tree_and_token_reader_agree() {
    for syntax in Syntax::ALL {
        let mut from_trees = 0;
        let mut beside_an_error = 0;
        edit_at_random(syntax, |before, document| {
            let language = document.language().unwrap();
            let changed: Vec<_> = document.blocks.not_in(&before.blocks).collect();
            for placed in document.blocks.iter() {
                let block = placed.block();
                if block.unit_ends.is_empty() || !changed.iter().any(|&it| std::ptr::eq(it, block))
                {
                    continue;
                }
                let text = text_of(document, placed);
                let in_bulk = read_with(document, placed, |out| {
                    language.lower_in_bulk(&text, &block.unit_ends, out);
                });
                assert_eq!(describe(block), in_bulk, "{syntax}:\n{text}");

                // The grammar gets every unit, so that it also meets those that the scanner would keep from it.
                let units = block.units(0).collect();
                let Some(tree) = BlockTree::parse(language.grammar(), &text, units, None) else {
                    continue;
                };
                let nodes = tree.unit_nodes();
                for unit in block.units(0) {
                    let Some(nodes) = nodes.of(unit) else {
                        continue;
                    };
                    let unit_text = &text[unit.range()];
                    if block.well_formed_units().any(|it| it == unit)
                        && let Some(regions) = language.regions(&text, nodes)
                    {
                        let source = document.source(&placed.entry.environment);
                        let recovered = language.recover_regions(unit_text, source);
                        let recovered = recovered.iter().map(|it| it.shifted(unit.start));
                        assert_eq!(regions, Vec::from_iter(recovered), "{syntax}:\n{unit_text}");
                    }
                    let mut is_lowered = false;
                    let lowered = read_with(document, placed, |out| {
                        is_lowered = language.lower(&text, unit, nodes, out);
                    });
                    if is_lowered {
                        let recovered =
                            read_with(document, placed, |out| language.recover(&text, unit, out));
                        assert_eq!(lowered, recovered, "{syntax}:\n{unit_text}");
                        from_trees += 1;
                        beside_an_error += usize::from(!block.findings.is_empty());
                    }
                }
            }
        });
        println!("{syntax}: {from_trees} units from trees, {beside_an_error} beside an error");
        assert!(from_trees >= 300, "{syntax}: {from_trees}");
        assert!(beside_an_error >= 50, "{syntax}: {beside_an_error}");
    }
}

fn all_nodes(tree: &BlockTree) -> Vec<Node<'_>> {
    let root = [tree.root()];
    let mut walk = Walk::new(&root).unwrap();
    let mut nodes = vec![walk.node()];
    while walk.step_into() {
        nodes.push(walk.node());
    }
    nodes
}

#[test]
fn an_edited_tree_equals_a_fresh_one_and_shares_nodes_with_the_old_one() {
    let shape = |tree: &BlockTree| {
        let nodes = all_nodes(tree).into_iter();
        let places: Vec<_> = nodes.map(|node| (node.kind(), node.range())).collect();
        (tree.root().to_sexp(), places)
    };
    for syntax in Syntax::ALL {
        let mut reparses = 0;
        let mut nodes = 0;
        let mut shared_nodes = 0;
        edit_at_random(syntax, |before, document| {
            let grammar = document.language().unwrap().grammar();
            for placed in document.blocks.iter() {
                let block = placed.block();
                let Some(kept) = document.trees.of(block) else {
                    continue;
                };
                let text = text_of(document, placed);
                let units = block.well_formed_units().collect();
                let Some(fresh) = BlockTree::parse(grammar, &text, units, None) else {
                    continue;
                };
                assert_eq!(shape(kept), shape(&fresh), "{syntax}:\n{text}");

                let old = before.trees.of(block);
                if let Some(old) = old.filter(|&old| !std::ptr::eq(old, kept)) {
                    // A node's id is an address, and both trees are alive.
                    let old_ids: FxHashSet<_> = all_nodes(old).iter().map(Node::id).collect();
                    let new = all_nodes(kept);
                    reparses += 1;
                    nodes += new.len();
                    shared_nodes += new.iter().filter(|it| old_ids.contains(&it.id())).count();
                }
            }
        });
        println!("{syntax}: {reparses} reparses share {shared_nodes} of {nodes} nodes");
        assert!(reparses >= 100, "{syntax}: {reparses}");
        assert!(
            3 * shared_nodes >= nodes,
            "{syntax}: {shared_nodes} of {nodes}"
        );
    }
}

#[test]
fn valid_statements_are_all_lowered_from_the_tree() {
    for syntax in Syntax::ALL {
        for sample in samples(syntax) {
            let document = open(syntax, &sample);
            assert!(!document.has_errors(), "{:?}", document.findings());
            let language = document.language().unwrap();
            for placed in document.blocks.iter() {
                let text = text_of(&document, placed);
                let tree = document.parse_block(language, &text, placed.block());
                let nodes = tree.as_ref().map(BlockTree::unit_nodes);
                for unit in placed.block().units(0) {
                    let nodes = nodes.as_ref().and_then(|nodes| nodes.of(unit));
                    let mut is_lowered = false;
                    read_with(&document, placed, |out| {
                        is_lowered = nodes.is_some_and(|it| language.lower(&text, unit, it, out));
                    });
                    let opens_or_closes = unit.end == placed.block().len
                        && placed.block().environment_after.is_some();
                    let unit = text[unit.range()].trim();
                    assert!(
                        is_lowered || opens_or_closes || unit.is_empty(),
                        "{syntax}: {unit}"
                    );
                }
            }
        }
    }
}

#[test]
fn regions_follow_an_edit_and_outlast_a_mistake() {
    let text = "<a> <p> [ <q> 1 ] .\n<b> <p> (1) .";
    let mut document = open(Syntax::Turtle, text);
    let regions_at = |document: &Document, offset| {
        let regions = document.regions(Span::empty(offset)).into_iter();
        Vec::from_iter(regions.map(|region| document.slice(region).into_owned()))
    };
    assert_eq!(
        regions_at(&document, 25),
        ["<b> <p> (1) .", "<p> (1)", "(1)"]
    );

    let bracket = text.find(" ]").unwrap() as u32;
    document.edit(Span::new(bracket, bracket + 2), "");
    assert!(document.has_errors());
    assert_eq!(
        regions_at(&document, 25),
        ["<b> <p> (1) .", "<p> (1)", "(1)"]
    );
    let mended = ["<a> <p> [ <q> 1 .", "<p> [ <q> 1", "[ <q> 1", "<q> 1"];
    assert_eq!(regions_at(&document, 1), mended);
}

#[test]
fn only_the_blocks_edited_last_keep_a_tree() {
    let line = "<e:s> <e:p> <e:o> .\n";
    let mut document = open(Syntax::NTriples, &line.repeat(5000));
    assert!(document.trees.0.is_empty());
    for (index, number) in (100..5000).step_by(500).enumerate() {
        let start = (number * line.len()) as u32;
        document.edit(Span::new(start + 3, start + 4), "\"");
        assert_eq!(document.trees.0.len(), KEPT_TREES.min(index + 1));
        let edited = document.blocks.ending_from(start + 3).next().unwrap();
        assert!(document.trees.of(edited.block()).is_some());
    }
}
