use super::*;

/// The hover, with each link as its text.
fn hover_of(snapshot: &Snapshot, offset: u32) -> String {
    let markdown = crate::hover(snapshot, offset).unwrap().markdown;
    let mut parts = markdown.split("](file:");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        format!("{text}]{}", part.split_once(')').unwrap().1)
    })
}

pub(super) fn hover(text: &str) -> String {
    let Fixture {
        snapshot, offset, ..
    } = Fixture::with_prefixes(text);
    hover_of(&snapshot, offset)
}

#[track_caller]
fn check(text: &str, lines: &[&str]) {
    let hover = hover(text);
    assert_eq!(
        Vec::from_iter(hover.lines().filter(|line| !line.is_empty())),
        lines,
        "\n{hover}"
    );
}

#[test]
fn an_individual_has_stated_and_inferred_types_with_reasons() {
    check(
        ":teaches rdfs:domain :Lecturer .\n:Lecturer rdfs:subClassOf :Person .\n\
         :a$0nn a :Student ; rdfs:label 'Ann' ; rdfs:comment 'A *real* <b>star</b>.' ;\n:teaches :logic .",
        &[
            "**Ann** · individual · `:ann`",
            "`<http://e.test/uni#ann>`",
            r"A \*real\* \<b>star\</b>.",
            "- Type: `:Student`",
            "- Type *(inferred)*: `:Lecturer`, because",
            "  - `:ann :teaches :logic` ([main.ttl:5])",
            "  - `:teaches rdfs:domain :Lecturer` ([main.ttl:2])",
            "- Type *(inferred)*: `:Person`, because `:Lecturer rdfs:subClassOf :Person` ([main.ttl:3])",
        ],
    );
}

#[test]
fn a_property_has_inherited_bounds_and_characteristics() {
    check(
        ":knows rdfs:domain :Person .\n:lo$0ves a owl:SymmetricProperty ; rdfs:subPropertyOf :knows ; rdfs:range :Person .",
        &[
            "**`:loves`** · object property",
            "`<http://e.test/uni#loves>`",
            "- Domain *(inherited)*: `:Person`, because `:knows rdfs:domain :Person` ([main.ttl:2])",
            "- Range: `:Person`",
            "- Characteristics: symmetric",
            "- Subproperty of: `:knows`",
        ],
    );
}

#[test]
fn a_class_has_its_expressions_in_words_and_the_properties_that_apply() {
    check(
        ":Sem$0inar rdfs:subClassOf :Course, owl:Thing,
            [ owl:onProperty :taughtBy ; owl:someValuesFrom [ owl:unionOf ( :Dean :Tutor ) ] ] .
         :Course rdfs:subClassOf :Event . :date rdfs:domain [ owl:unionOf ( :Letter :Event ) ] . :room rdfs:domain :Seminar .",
        &[
            "**`:Seminar`** · class",
            "`<http://e.test/uni#Seminar>`",
            "- Subclass of: `:Course`",
            "- Subclass of: `:taughtBy some (:Dean or :Tutor)`",
            "- Further superclasses *(inferred)*: `:Event`",
            "- Properties: `:room`, `:date`",
        ],
    );
}

#[test]
fn owl_s_inferences_are_marked() {
    let staff =
        ":Staff owl:equivalentClass [ owl:onProperty :teaches ; owl:someValuesFrom :Course ] .
        :Tut$0or rdfs:subClassOf [ owl:onProperty :teaches ; owl:someValuesFrom :Seminar ] .
        :Seminar rdfs:subClassOf :Course .";
    assert!(
        hover(staff).contains("- Subclass of *(inferred)*: `:Staff`, because"),
        "{}",
        hover(staff)
    );
    let same = hover(":head a owl:FunctionalProperty . :school :head :a$0nn, :dean .");
    assert!(
        same.contains("- Same as *(inferred)*: `:dean`, because"),
        "{same}"
    );
    assert!(
        !hover(":a$0nn a :A ; <http://www.w3.org/2004/02/skos/core#example> 'x' .")
            .contains("inferred")
    );
    assert!(hover(":p rdfs:range :A . :x :p :$0y .").starts_with("**`:y`** · individual"));
    let empty = hover(":A owl:disjointWith :B . :$0C rdfs:subClassOf :A, :B .");
    assert!(
        empty.contains("**Unsatisfiable**") && empty.contains("- Subclass of: `:A`, `:B`"),
        "{empty}"
    );
}

#[test]
fn labels_follow_the_configured_languages_and_stand_for_opaque_names() {
    let text = ":C_00$0002 rdfs:subClassOf :C_00001 ; rdfs:label 'cat'@en, 'Katze'@de . :C_00001 rdfs:label 'animal' .";
    assert!(
        hover(text).starts_with("**cat**") && hover(text).ends_with("- Subclass of: `'animal'`")
    );
    assert!(
        hover(&format!(
            "{text}\n//- rdf-lsp.toml\nlabels.languages = ['de']"
        ))
        .starts_with("**Katze**")
    );
    assert!(hover(":C$0at rdfs:label 'Katze'@de .").starts_with("**`:Cat`** · Katze (de)"));
}

#[test]
fn built_in_terms_and_prefixes_are_described() {
    let description =
        rdf_lsp_vocabulary::entry("http://www.w3.org/2000/01/rdf-schema#range").unwrap();
    assert!(
        hover(":p rdfs:ran$0ge :A .")
            .contains(&crate::markdown::escape(description.description().unwrap()))
    );
    assert!(
        hover(":a <https://schema.org/act$0ors> :b .").contains("- Replaced by: `schema:actor`")
    );
    check(
        "@prefix f$0: <http://xmlns.com/foaf/0.1/> .",
        &["**`f:`** · prefix · FOAF", "`http://xmlns.com/foaf/0.1/`"],
    );
}

#[test]
fn every_mention_in_every_syntax_gives_the_label_and_the_inferred_type() {
    let turtle = ":teaches a owl:ObjectProperty ; rdfs:range :Course . :ann :teaches :logic . :logic rdfs:label 'Logic' .";
    for syntax in Syntax::ALL {
        let snapshot = written_in(syntax, turtle).snapshot;
        let offsets = offsets_of(&snapshot, "logic");
        assert_eq!(offsets.len(), 2, "{syntax}");
        for hover in offsets
            .into_iter()
            .map(|offset| hover_of(&snapshot, offset))
        {
            let inferred = hover
                .lines()
                .find(|line| line.starts_with("- Type *(inferred)*"));
            assert!(
                hover.starts_with("**Logic**") && inferred.is_some_and(|it| it.contains("Course")),
                "{syntax}: {hover}"
            );
        }
    }
}

#[test]
fn hints_give_opaque_names_their_label_and_subjects_their_inferred_type() {
    let text = ":P_00001 rdfs:label 'teaches' ; rdfs:domain :Lecturer .\n:ann :P_00001 :logic .";
    let snapshot = Fixture::with_prefixes(text).snapshot;
    let hints = crate::inlay_hints(&snapshot, snapshot.document().whole());
    let edits: Vec<_> = hints
        .iter()
        .map(|hint| TextEdit::insert(hint.offset, format!("«{}»", hint.text)))
        .collect();
    assert_eq!(
        edited(&snapshot, &edits),
        ":P_00001«teaches» rdfs:label 'teaches' ; rdfs:domain :Lecturer .\n:ann«a :Lecturer» :P_00001«teaches» :logic ."
    );
}
