//! Each rule, on the smallest graph that needs it.

use std::sync::Arc;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Terms};
use rdf_lsp_test_support::oracle::turtle;

use super::{closure_of, reasoner_for};
use crate::{Closure, Depth, Level};

/// `some(p, C)` and `only(p, C)` stand for the restrictions.
fn spelled(text: &str) -> String {
    let Some((start, word)) = ["some(", "only("]
        .iter()
        .filter_map(|word| Some((text.rfind(word)?, word)))
        .max()
    else {
        return text.into();
    };
    let (inner, rest) = text[start + word.len()..].split_once(')').unwrap();
    let (property, filler) = inner.split_once(',').unwrap();
    let predicate = if *word == "some(" {
        "owl:someValuesFrom"
    } else {
        "owl:allValuesFrom"
    };
    spelled(&format!(
        "{}[ owl:onProperty {property} ; {predicate} {filler} ]{rest}",
        &text[..start]
    ))
}

#[track_caller]
fn check_at(level: Level, premises: &str, follows: &str, does_not: &str) {
    let terms = Arc::new(Terms::new());
    let closure = reasoner_for(&terms, level, &turtle(&terms, &spelled(premises))).closure();
    for (text, is_expected) in [(follows, true), (does_not, false)] {
        for triple in turtle(&terms, text) {
            let shown = triple.terms().map(|term| terms.show(term)).join(" ");
            assert_eq!(
                closure.holds(triple),
                is_expected,
                "{shown} from {premises}"
            );
            assert_eq!(
                closure.explain(triple).is_some(),
                is_expected,
                "the proof of {shown} from {premises}"
            );
        }
    }
}

#[track_caller]
fn check(premises: &str, follows: &str, does_not: &str) {
    check_at(Level::Owl, premises, follows, does_not);
}

fn closure(text: &str) -> Closure {
    let terms = Arc::new(Terms::new());
    closure_of(&terms, &turtle(&terms, &spelled(text)))
}

fn term(closure: &Closure, name: &str) -> Term {
    turtle(closure.terms(), &format!(":s :p :{name} ."))[0].object
}

#[test]
fn rdfs() {
    check_at(
        Level::Rdfs,
        ":p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :R . :A rdfs:subClassOf :B . :x :p :y ; rdf:_7 :z .
         :A owl:equivalentClass :C . :T a rdfs:Datatype .",
        ":x :q :y ; a :A, :B, rdfs:Resource ; rdfs:member :z . :y a :R . :p a rdf:Property ; rdfs:subPropertyOf :p .
         :B a rdfs:Class ; rdfs:subClassOf :B, rdfs:Resource . rdf:_7 a rdfs:ContainerMembershipProperty .
         :T rdfs:subClassOf rdfs:Literal .",
        ":y a :A . :x a :C, owl:Thing . :p rdfs:domain :A .",
    );
}

#[test]
fn inferred_axioms_are_applied() {
    check(
        ":isa rdfs:subPropertyOf rdfs:subClassOf . :A :isa :B . :x a :A .",
        ":x a :B .",
        "",
    );
    check(
        ":kind rdfs:subPropertyOf rdf:type . :x :kind :A . :A rdfs:subClassOf :B .",
        ":x a :B .",
        "",
    );
    check(
        "rdf:type rdfs:subPropertyOf :is . :x a :A . :A rdfs:subClassOf :B .",
        ":x :is :B .",
        "",
    );
    check(
        ":K rdfs:subClassOf owl:SymmetricProperty . :p a :K . :x :p :y .",
        ":y :p :x .",
        "",
    );
    check(
        ":A owl:sameAs :B . :p owl:sameAs :q . :x a :A ; :p :y .",
        ":x a :B ; :q :y .",
        "",
    );
}

#[test]
fn properties() {
    check(
        ":p owl:inverseOf :q . :q rdfs:domain :A . :x :p :y .",
        ":y :q :x ; a :A . :p rdfs:range :A .",
        ":x :q :y .",
    );
    check(
        ":p a owl:TransitiveProperty . :a :p :b . :b :p :c . :c :p :d .",
        ":a :p :d .",
        ":d :p :a . :a :p :a .",
    );
    check(
        ":u owl:propertyChainAxiom (:p :q :p) . :a :p :b . :b :q :c . :c :p :d .",
        ":a :u :d .",
        ":a :u :c .",
    );
    check(
        ":p rdfs:range xsd:short, xsd:unsignedInt .",
        ":p rdfs:range xsd:unsignedShort .",
        ":p rdfs:range xsd:byte .",
    );
    check(":p a owl:ReflexiveProperty . :x a :A .", ":x :p :x .", "");
    check(
        ":p a owl:FunctionalProperty ; owl:inverseOf :q .",
        ":q a owl:InverseFunctionalProperty .",
        ":q a owl:FunctionalProperty .",
    );
}

#[test]
fn equality() {
    check(
        ":a owl:sameAs :b . :c owl:sameAs :b ; :p :d ; a :A .",
        ":a owl:sameAs :c ; :p :d ; a :A .",
        "",
    );
    check(
        ":p a owl:FunctionalProperty . :x :p :a, :b . :a :p :c . :b :p :d .",
        ":c owl:sameAs :d .",
        ":a owl:sameAs :c .",
    );
    check(
        ":p a owl:InverseFunctionalProperty . :a :p 1 . :b :p 01 . :c :p 2 .",
        ":a owl:sameAs :b .",
        ":a owl:sameAs :c .",
    );
    check(
        ":A owl:hasKey (:p :q) . :a a :A ; :p 1 ; :q :v . :b a :A ; :p 1.0 ; :q :v . :c a :A ; :p 1 ; :q :w . :d :p 1 ; :q :v .",
        ":a owl:sameAs :b .",
        ":a owl:sameAs :c, :d .",
    );
    check(
        ":x a [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :A ] ; :p :a, :b, :c . :a a :A . :b a :A .",
        ":a owl:sameAs :b .",
        ":a owl:sameAs :c .",
    );
}

#[test]
fn a_plain_cardinality_with_a_qualifier_is_qualified() {
    check(
        ":x a [ owl:onProperty :p ; owl:maxCardinality 1 ; owl:onClass :A ] ; :p :a, :b, :c . :a a :A . :b a :A .",
        ":a owl:sameAs :b .",
        ":a owl:sameAs :c .",
    );
    check(
        ":C rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ; owl:onClass :A ] .
         :D rdfs:subClassOf :C, some(:p, :A) . :E rdfs:subClassOf :C, some(:p, :B) .",
        ":D rdfs:subClassOf owl:Nothing .",
        ":E rdfs:subClassOf owl:Nothing .",
    );
}

#[test]
fn individuals_and_expressions() {
    check(
        ":A owl:equivalentClass some(:p, :B) . :x :p :y . :y a :B . :z :p :x .",
        ":x a :A .",
        ":z a :A .",
    );
    check(
        ":A rdfs:subClassOf only(:p, :B) . :p a owl:TransitiveProperty . :x a :A ; :p :y . :y :p :z .",
        ":z a :B .",
        ":x a :B .",
    );
    check(
        ":A owl:equivalentClass [ owl:onProperty :p ; owl:hasValue 1 ] . :x a :A . :y :p 01 .",
        ":x :p 1 . :y a :A .",
        "",
    );
    check(
        ":A owl:equivalentClass [ owl:onProperty :p ; owl:hasSelf true ] . :x :p :x, :y .",
        ":x a :A .",
        ":y a :A .",
    );
    check(
        ":A owl:oneOf (:x :y) . :B owl:unionOf (:A :C) .",
        ":x a :A, :B .",
        ":x a :C .",
    );
    check(
        ":Adult owl:equivalentClass [ owl:onProperty :age ; owl:someValuesFrom
           [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 18 ]) ] ] . :x :age 18 . :y :age 17 .",
        ":x a :Adult .",
        ":y a :Adult .",
    );
}

#[test]
fn classification() {
    check(
        ":A rdfs:subClassOf :B, some(:p, :C) . :p rdfs:subPropertyOf :q ; rdfs:range :R . :C rdfs:subClassOf :D .
         :E owl:intersectionOf (:B some(:q, :D) some(:q, :R)) .",
        ":A rdfs:subClassOf :E .",
        ":B rdfs:subClassOf :E . :C rdfs:subClassOf :R .",
    );
    check(
        ":u owl:propertyChainAxiom (:p :q) . :A rdfs:subClassOf some(:p, some(:q, :B)) . some(:u, :B) rdfs:subClassOf :C .",
        ":A rdfs:subClassOf :C .",
        "",
    );
    check(
        ":p a owl:ReflexiveProperty . some(:p, :A) rdfs:subClassOf :B .",
        ":A rdfs:subClassOf :B .",
        "",
    );
    check(
        ":A rdfs:subClassOf some(:p, :B) . :B rdfs:subClassOf owl:Nothing .",
        ":A rdfs:subClassOf owl:Nothing .",
        "",
    );
}

#[test]
fn axioms_outside_el_are_used_where_that_is_sound() {
    check(
        ":A rdfs:subClassOf some(:p, :B), only(:p, :C) . :B owl:disjointWith :C . :D rdfs:subClassOf only(:p, :B), only(:p, :C) .",
        ":A rdfs:subClassOf owl:Nothing .",
        ":D rdfs:subClassOf owl:Nothing .",
    );
    check(
        ":A rdfs:subClassOf [ owl:unionOf (:B :C) ] . :D rdfs:subClassOf :A ; owl:disjointWith :B . :x a :A .",
        ":D rdfs:subClassOf :C .",
        ":A rdfs:subClassOf :B, :C . :x a :B, :C .",
    );
}

#[test]
fn what_is_malformed_stops_nothing_else() {
    let broken =
        ":A rdfs:subClassOf :B, [ owl:someValuesFrom owl:Nothing ], [ owl:onProperty :p ; owl:maxCardinality -1 ] .
        :C owl:intersectionOf [ rdf:first :A ] . _:own owl:complementOf _:own . :x a :A ; :p :y .";
    check(broken, ":x a :B .", ":x a :C, owl:Nothing .");
}

#[test]
fn a_value_outside_its_range_is_left_to_the_lint() {
    let closure = closure(
        ":p rdfs:range xsd:byte . :x :p 300 . :A owl:equivalentClass [ owl:onProperty :p ; owl:hasValue 300 ] .",
    );
    assert_eq!(closure.contradictions(), []);
}

#[test]
fn direct_relatives_leave_out_what_lies_beyond() {
    let closure = closure(
        ":A rdfs:subClassOf :B, :C, some(:p, :B) . :B rdfs:subClassOf :C ; owl:equivalentClass :E . :x a :A, :C .
         :D owl:equivalentClass some(:p, :C) . :p rdfs:subPropertyOf :q, :r . :q rdfs:subPropertyOf :r .",
    );
    let [a, b, c, d, e, x, p, q] =
        ["A", "B", "C", "D", "E", "x", "p", "q"].map(|name| term(&closure, name));
    assert_eq!(
        crate::table::sorted(closure.superclasses(a, Depth::Direct)),
        [b, d]
    );
    assert_eq!(closure.superclasses(c, Depth::Direct), [owl::THING]);
    assert_eq!(closure.subclasses(c, Depth::Direct), [b]);
    assert_eq!(closure.equivalents(b), [e]);
    assert_eq!(closure.types(x, Depth::Direct), [a]);
    assert_eq!(
        (
            closure.instances(a, Depth::Direct),
            closure.instances(c, Depth::Direct)
        ),
        (vec![x], vec![])
    );
    assert_eq!(closure.superproperties(p, Depth::Direct), [q]);
}
