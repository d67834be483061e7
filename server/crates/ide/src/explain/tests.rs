use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Term, Triple};

fn explained(text: &str, subject: &str, predicate: Term, object: &str) -> Option<String> {
    let snapshot = Fixture::with_prefixes(text).snapshot;
    let [subject, object] =
        [subject, object].map(|name| snapshot.terms().iri(&format!("http://e.test/uni#{name}")));
    super::explain(&snapshot, Triple::new(subject, predicate, object))
}

#[test]
fn a_proof_goes_step_by_step_across_files() {
    let text = "<> owl:imports <uni.ttl> .\n:ann :lectures :logic .\n//- uni.ttl\n\
        :lectures rdfs:subPropertyOf :teaches .\n:teaches rdfs:domain :Teacher .\n:Teacher rdfs:subClassOf :Person .";
    insta::assert_snapshot!(explained(text, "ann", rdf::TYPE, "Person").unwrap());
    assert_eq!(explained(text, "logic", rdf::TYPE, "Person"), None);
}

#[test]
fn a_difference_is_proved_by_contradiction() {
    let text = ":Course owl:disjointWith :Person .\n:ann a :Person .\n:logic a :Course .\n:bob a :Person .";
    insta::assert_snapshot!(explained(text, "ann", owl::DIFFERENT_FROM, "logic").unwrap());
    assert_eq!(explained(text, "ann", owl::DIFFERENT_FROM, "bob"), None);
}
