//! Random axioms over a few names, so that they meet often.

use fastrand::Rng;
use rdf_lsp_model::{FileId, Terms, Triple};
use rdf_lsp_test_support::oracle;

/// In a form, `C` is a class, `N` a class name, `R` a property, `I` an individual, `D` a data range and `L` a literal.
const AXIOMS: &[&str] = &[
    "N rdfs:subClassOf C",
    "N rdfs:subClassOf C",
    "N rdfs:subClassOf N",
    "C rdfs:subClassOf C",
    "N owl:equivalentClass C",
    "N owl:disjointWith N",
    "[] a owl:AllDisjointClasses ; owl:members ( N N C )",
    "N owl:hasKey ( R )",
    "N owl:hasKey ( :d )",
    "R rdfs:subPropertyOf R",
    "R owl:inverseOf R",
    "R owl:propertyChainAxiom ( R R )",
    "R rdfs:domain C",
    "R rdfs:range C",
    "R a K",
    "R a K",
    "R owl:propertyDisjointWith R",
    ":d rdfs:range D",
    ":d a owl:FunctionalProperty",
    "I a C",
    "I a C",
    "I a N",
    "I R I",
    "I R I",
    "I R I",
    "I R I",
    "I :d L",
    "I owl:sameAs I",
    "I owl:differentFrom I",
    "[] a owl:AllDifferent ; owl:members ( I I )",
    "[] owl:sourceIndividual I ; owl:assertionProperty R ; owl:targetIndividual I",
    "M",
];

const CLASSES: &[&str] = &[
    "[ owl:intersectionOf ( C C ) ]",
    "[ owl:intersectionOf ( N C ) ]",
    "[ owl:unionOf ( C N ) ]",
    "[ owl:complementOf N ]",
    "[ owl:oneOf ( I ) ]",
    "[ owl:onProperty R ; owl:someValuesFrom C ]",
    "[ owl:onProperty R ; owl:someValuesFrom C ]",
    "[ owl:onProperty R ; owl:someValuesFrom owl:Thing ]",
    "[ owl:onProperty [ owl:inverseOf R ] ; owl:someValuesFrom C ]",
    "[ owl:onProperty R ; owl:allValuesFrom C ]",
    "[ owl:onProperty R ; owl:hasValue I ]",
    "[ owl:onProperty R ; owl:hasSelf true ]",
    "[ owl:onProperty R ; owl:maxCardinality 1 ]",
    "[ owl:onProperty R ; owl:minCardinality 2 ]",
    "[ owl:onProperty R ; owl:maxQualifiedCardinality 1 ; owl:onClass N ]",
    "[ owl:onProperty :d ; owl:someValuesFrom D ]",
    "[ owl:onProperty :d ; owl:hasValue L ]",
];

const KINDS: &[&str] = &[
    "owl:TransitiveProperty",
    "owl:TransitiveProperty",
    "owl:FunctionalProperty",
    "owl:InverseFunctionalProperty",
    "owl:SymmetricProperty",
    "owl:AsymmetricProperty",
    "owl:IrreflexiveProperty",
    "owl:ReflexiveProperty",
    "owl:ObjectProperty",
];

const META: &[&str] = &[
    ":q rdfs:subPropertyOf rdfs:subClassOf",
    "N :q N",
    "N owl:sameAs N",
    "I rdf:_2 I",
];
const RANGES: &[&str] = &[
    "xsd:integer",
    "xsd:byte",
    "[ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 2 ] ) ]",
];

/// The text of an axiom and its triples. `number` keeps its blank nodes apart from those of the others.
pub fn axiom(random: &mut Rng, terms: &Terms, number: u32) -> (String, Vec<Triple>) {
    let form = AXIOMS[random.usize(..AXIOMS.len())];
    let text = format!("{} .", expand(random, form, 0));
    let quads = oracle::parse(
        format!("{}{text}", oracle::PREFIXES).as_bytes(),
        "ttl",
        "http://e.test/doc",
    )
    .unwrap();
    (text, oracle::intern(terms, FileId(number), &quads))
}

fn expand(random: &mut Rng, form: &str, depth: usize) -> String {
    let word = |word: &str| {
        let choices = match word {
            "C" if depth < 3 && random.usize(..3) > depth => CLASSES,
            "C" | "N" => &[":A", ":B", ":C", ":D", ":E", ":F"],
            "R" => &[":r", ":s", ":t"],
            "I" => &[":a", ":b", ":c", ":e", ":f"],
            "L" => &["1", "01", "2", "300"],
            "K" => KINDS,
            "D" => RANGES,
            "M" => META,
            _ => return word.to_owned(),
        };
        let choice = choices[random.usize(..choices.len())];
        expand(random, choice, depth + 1)
    };
    form.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
