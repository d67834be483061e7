use super::{Profile, Profiles};
use crate::fixture::Fixture;

const DECLARATIONS: &str = "<> a owl:Ontology . :A a owl:Class . :B a owl:Class . :p a owl:ObjectProperty . \
    :q a owl:ObjectProperty . :d a owl:DatatypeProperty .";

fn reasons(turtle: &str, profile: Profile, is_complete: bool) -> Vec<String> {
    let fixture = Fixture::new(&format!(
        "{DECLARATIONS} {}",
        turtle.replace("[ on ", "[ a owl:Restriction ; owl:onProperty ")
    ));
    let name = |term| fixture.name(term);
    let profiles = Profiles::new(
        &fixture.terms,
        &fixture.graph,
        std::slice::from_ref(&fixture.triples),
        is_complete,
        &name,
    );
    profiles
        .violations(profile)
        .map(|violation| violation.reason)
        .collect()
}

#[test]
fn each_axiom_is_in_its_profiles() {
    let cases = [
        (":A rdfs:subClassOf :B . :x :p :y .", "el ql rl dl lite"),
        (
            ":A rdfs:subClassOf [ on :p ; owl:someValuesFrom :B ] .",
            "el ql dl lite",
        ),
        (
            "[ on :p ; owl:someValuesFrom :B ] rdfs:subClassOf :A .",
            "el rl dl",
        ),
        (
            ":A rdfs:subClassOf [ on :p ; owl:allValuesFrom :B ] .",
            "rl dl lite",
        ),
        (
            ":A rdfs:subClassOf [ on :p ; owl:maxCardinality 1 ] .",
            "rl dl lite",
        ),
        (
            ":A rdfs:subClassOf [ on :p ; owl:maxCardinality 2 ] .",
            "dl",
        ),
        (
            ":A owl:equivalentClass [ on :p ; owl:hasValue :x ] .",
            "el rl dl",
        ),
        (
            ":A owl:equivalentClass [ a owl:Class ; owl:oneOf (:x) ] .",
            "el dl",
        ),
        (":A owl:disjointWith :B .", "el ql rl dl"),
        (":p owl:inverseOf :q .", "ql rl dl lite"),
        (":p a owl:ReflexiveProperty .", "el ql dl"),
        (":p owl:propertyChainAxiom (:p :q) .", "el rl dl"),
        (
            ":p owl:propertyChainAxiom (:p :q) ; rdfs:range :A .",
            "rl dl",
        ),
        (":x :d true .", "rl dl lite"),
        (":x :p [] .", "rl dl lite"),
        (":A a :B .", "el ql rl dl"),
        (":d rdfs:range xsd:date .", "lite"),
    ];
    for (turtle, expected) in cases {
        let found: Vec<_> = Profile::ALL
            .into_iter()
            .filter(|&it| reasons(turtle, it, true).is_empty())
            .collect();
        assert_eq!(
            found,
            expected
                .split(' ')
                .filter_map(Profile::from_name)
                .collect::<Vec<_>>(),
            "{turtle}"
        );
    }
}

#[test]
fn what_is_outside_dl_is_told_once_with_its_reason() {
    let cases = [
        (
            ":C rdfs:subClassOf :A, :B .",
            "`C` is used as a class, and must be declared",
        ),
        (":p a owl:DatatypeProperty .", "cannot be both"),
        (":A rdfs:subClassOf rdf:List .", "`List` is reserved"),
        (":C a rdfs:Class .", "`rdfs:Class` alone"),
        (":x :p 1 .", "cannot have a literal"),
        (":x :d 'a'^^xsd:int .", "no value of its datatype"),
        (
            ":A rdfs:subClassOf [ on :p ] .",
            "no well-formed expression",
        ),
        (
            ":A rdfs:subClassOf [ on :p ; owl:maxCardinality 0 ; owl:onClass :B ] .",
            "must be a qualified one",
        ),
        (":T a rdfs:Datatype .", "needs a definition"),
        (
            ":p a owl:TransitiveProperty ; rdfs:subPropertyOf :q . :q a owl:FunctionalProperty .",
            "`q` includes `p`",
        ),
        (
            ":p owl:propertyChainAxiom (:q :p :q) .",
            "defines `p` through `p`",
        ),
        (
            ":p owl:propertyChainAxiom (:q :q) ; rdfs:subPropertyOf :q .",
            "defines `p` through `q`",
        ),
        ("_:a :p _:b . _:b :p _:a .", "closes a circle"),
        (":x owl:sameAs [] .", "cannot have anonymous"),
        (
            ":T a rdfs:Datatype ; owl:equivalentClass [ a rdfs:Datatype ; owl:datatypeComplementOf :T ] .",
            "through itself",
        ),
        (
            ":d rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:length 1 ]) ] .",
            "no facet",
        ),
    ];
    for (turtle, reason) in cases {
        let found = reasons(turtle, Profile::Dl, true);
        assert!(
            matches!(&found[..], [found] if found.contains(reason)),
            "{turtle}: {found:?}"
        );
    }
}

#[test]
fn a_missing_import_may_hold_the_declaration() {
    assert_eq!(
        reasons(
            ":C rdfs:subClassOf :A . :d rdfs:subPropertyOf :r . :p rdfs:subPropertyOf :s . :r owl:inverseOf :s .",
            Profile::Dl,
            false
        ),
        [""; 0]
    );
}
