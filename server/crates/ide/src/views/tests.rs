use std::fmt::Write;

use rdf_lsp_fixture::Fixture;

use super::diagram::MOST_EDGES;
use super::tree::{PAGE, View};
use super::*;

/// The whole tree on one line: children in brackets, `~` before what is inferred, `!` after what is unsatisfiable.
fn outline(text: &str, view: View) -> String {
    fn level(fixture: &Fixture, view: View, parent: Option<String>) -> String {
        let tree = tree(
            &fixture.snapshot,
            &TreeQuery {
                view,
                parent,
                skip: 0,
            },
            &Some,
        );
        let items = tree.items.into_iter().map(|item| {
            let mut text = format!("{}{}", if item.inferred { "~" } else { "" }, item.term.name);
            text.extend(item.term.unsatisfiable.then_some('!'));
            text.extend(item.equivalents.iter().map(|name| format!("={name}")));
            text.extend(
                item.has_children
                    .then(|| format!("({})", level(fixture, view, item.term.iri))),
            );
            text
        });
        items.collect::<Vec<_>>().join(" ")
    }
    level(&Fixture::with_prefixes(text), view, None)
}

fn diagram_at(text: &str) -> Option<Diagram<FileSpan>> {
    let fixture = Fixture::with_prefixes(text);
    diagram(&fixture.snapshot, Focus::Offset(fixture.offset), &Some)
}

fn edges(text: &str) -> Vec<String> {
    let Diagram { nodes, edges, .. } = diagram_at(text).unwrap();
    let lines = edges.into_iter().map(|edge| {
        let verb = edge
            .property
            .map_or(format!("{:?}", edge.kind), |property| property.name);
        let quantifier = edge
            .quantifier
            .map_or(String::new(), |word| format!(" {word}"));
        let mark = if edge.inferred { "~" } else { "" };
        format!(
            "{} {mark}{verb}{quantifier} {}",
            nodes[edge.from].name, nodes[edge.to].name
        )
    });
    lines.collect()
}

const PIZZA: &str = "
:Cheesy owl:equivalentClass [ owl:intersectionOf (:Pizza [ owl:onProperty :topping ; owl:someValuesFrom :Cheese ]) ] .
$0:Margherita rdfs:subClassOf :Pizza, [ owl:onProperty :topping ; owl:someValuesFrom :Brie ] .
:Brie rdfs:subClassOf :Cheese .";

#[test]
fn a_class_stands_under_its_stated_and_its_nearest_inferred_parents() {
    assert_eq!(
        outline(PIZZA, View::Classes),
        ":Cheese(:Brie) :Pizza(:Cheesy(~:Margherita) :Margherita)"
    );
}

#[test]
fn the_classes_of_a_cycle_stand_side_by_side() {
    let text = ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :C rdfs:subClassOf :A .";
    assert_eq!(outline(text, View::Classes), ":A=:B=:C :B=:A=:C :C=:A=:B");
}

#[test]
fn an_unsatisfiable_class_stands_only_where_it_was_put() {
    let text = ":A owl:disjointWith :B . :C rdfs:subClassOf :A, :B . :D rdfs:subClassOf :C . :E a owl:Class .";
    assert_eq!(outline(text, View::Classes), ":A(:C!(:D!)) :B(:C!(:D!)) :E");
}

#[test]
fn unused_terms_of_a_vocabulary_are_passed_over() {
    let text = "@prefix v: <http://v.test/> . :x a v:Top . :y a v:Low .
//- v.ttl
@prefix v: <http://v.test/> . v: a owl:Ontology .
v:Top a owl:Class . v:Middle rdfs:subClassOf v:Top . v:Low rdfs:subClassOf v:Middle . v:Other rdfs:subClassOf v:Top .";
    assert_eq!(outline(text, View::Classes), "v:Top(~v:Low)");
}

#[test]
fn properties_and_individuals_have_trees_of_their_own() {
    let text = ":teaches rdfs:subPropertyOf :knows ; rdfs:range :Course .
        :ann a :Person ; :teaches :logic . :bob a owl:NamedIndividual .";
    assert_eq!(outline(text, View::Properties), ":knows(:teaches)");
    assert_eq!(
        outline(text, View::Individuals),
        ":Course(~:logic) :Person(:ann) :bob"
    );
}

fn many_subclasses(count: usize) -> String {
    (0..count).fold("$0:Top a owl:Class .".to_owned(), |mut text, number| {
        write!(text, " :Class{number:03} rdfs:subClassOf :Top .").unwrap();
        text
    })
}

#[test]
fn a_long_level_comes_in_pages_with_places() {
    let fixture = Fixture::with_prefixes(&many_subclasses(PAGE + 2));
    let page = |parent, skip| {
        tree(
            &fixture.snapshot,
            &TreeQuery {
                view: View::Classes,
                parent,
                skip,
            },
            &Some,
        )
    };
    let top = page(None, 0).items.remove(0).term;
    assert_eq!(top.location.unwrap().span.start, fixture.offset);
    assert_eq!(page(top.iri.clone(), 0).remaining, 2);
    let last = page(top.iri.clone(), PAGE);
    assert_eq!(
        (
            last.items[0].term.name.as_str(),
            last.items.len(),
            last.remaining
        ),
        (":Class200", 2, 0)
    );
    assert_eq!(page(top.iri, usize::MAX).remaining, 0);
    assert!(page(Some("urn:unknown".into()), 0).items.is_empty());
}

#[test]
fn a_class_is_drawn_with_its_parents_and_restrictions() {
    let expected = [
        ":Margherita ~SubClassOf :Cheesy",
        ":Margherita SubClassOf :Pizza",
        ":Margherita :topping some :Brie",
    ];
    assert_eq!(edges(PIZZA), expected);
}

const SCHOOL: &str = "
:teaches rdfs:domain :Teacher ; rdfs:range :Course ; owl:inverseOf :taughtBy . :leads rdfs:subPropertyOf :teaches .
:ann :leads :logic .";

#[test]
fn a_class_is_drawn_with_its_members_and_properties() {
    let expected = [
        ":ann ~Type :Teacher",
        ":Teacher ~:leads :Course",
        ":Teacher :teaches :Course",
        ":Course ~:taughtBy :Teacher",
    ];
    assert_eq!(edges(&SCHOOL.replace(":Teacher", "$0:Teacher")), expected);
}

#[test]
fn a_property_is_drawn_with_what_it_inherits() {
    let expected = [
        ":leads SubPropertyOf :teaches",
        ":leads ~Domain :Teacher",
        ":leads ~Range :Course",
    ];
    assert_eq!(edges(&SCHOOL.replace(":ann :", ":ann $0:")), expected);
}

#[test]
fn an_individual_is_drawn_with_its_types_and_relations() {
    let expected = [
        ":ann ~Type :Teacher",
        ":ann :leads :logic",
        ":ann ~:teaches :logic",
        ":logic ~:taughtBy :ann",
    ];
    assert_eq!(edges(&SCHOOL.replace(":ann", "$0:ann")), expected);
}

#[test]
fn a_crowded_diagram_counts_what_it_leaves_out() {
    let diagram = diagram_at(&many_subclasses(30)).unwrap();
    assert_eq!(
        (diagram.edges.len(), diagram.omitted),
        (MOST_EDGES, 30 - MOST_EDGES)
    );
}

#[test]
fn only_a_name_has_a_diagram() {
    assert!(diagram_at(r#":a :b "te$0xt" ."#).is_none());
}
