use rdf_lsp_fixture::Fixture;
use rdf_lsp_model::{Cancel, Cancelled};

use crate::views::{self, Focus, TreeQuery};

#[test]
fn every_feature_stops_when_cancelled_and_answers_the_same_afterwards() {
    let fixture =
        Fixture::with_prefixes(":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :x a :A$0 .");
    let snapshot = &fixture.snapshot;
    let offset = fixture.offset;
    let whole = snapshot.document().whole();
    let iri = "http://e.test/uni#B";
    let top = TreeQuery {
        view: views::View::Classes,
        parent: None,
        skip: 0,
    };
    let features: [(&str, &dyn Fn() -> String); 18] = [
        ("hover", &|| format!("{:?}", crate::hover(snapshot, offset))),
        ("completion", &|| {
            format!("{:?}", crate::complete(snapshot, offset))
        }),
        ("hints", &|| {
            format!("{:?}", crate::inlay_hints(snapshot, whole))
        }),
        ("tokens", &|| {
            format!("{:?}", crate::semantic_tokens(snapshot, whole))
        }),
        ("definition", &|| {
            format!("{:?}", crate::definition(snapshot, offset))
        }),
        ("implementations", &|| {
            format!("{:?}", crate::implementations(snapshot, offset))
        }),
        ("references", &|| {
            format!("{:?}", crate::references(snapshot, offset, true))
        }),
        ("highlights", &|| {
            format!("{:?}", crate::highlights(snapshot, offset))
        }),
        ("supertypes", &|| {
            format!("{:?}", crate::supertypes(snapshot, iri))
        }),
        ("subtypes", &|| {
            format!("{:?}", crate::subtypes(snapshot, iri))
        }),
        ("symbols", &|| {
            format!("{:?}", crate::document_symbols(snapshot))
        }),
        ("workspace symbols", &|| {
            format!("{:?}", crate::workspace_symbols(snapshot, "A"))
        }),
        ("folds", &|| format!("{:?}", crate::folds(snapshot))),
        ("formatting", &|| {
            format!("{:?}", crate::formatting::within(snapshot, whole))
        }),
        ("actions", &|| {
            format!("{:?}", crate::code_actions(snapshot, whole, &[]))
        }),
        ("explanation", &|| {
            format!("{:?}", crate::explain_at(snapshot, offset))
        }),
        ("tree", &|| {
            format!("{:?}", views::tree(snapshot, &top, &Some))
        }),
        ("diagram", &|| {
            format!("{:?}", views::diagram(snapshot, Focus::Iri(iri), &Some))
        }),
    ];
    let cancelled = Cancel::default();
    cancelled.cancel();
    for (name, feature) in features {
        let answer = feature();
        assert_eq!(cancelled.interrupting(feature), Err(Cancelled), "{name}");
        assert_eq!(
            Cancel::default().interrupting(feature),
            Ok(answer),
            "{name}"
        );
    }
}
