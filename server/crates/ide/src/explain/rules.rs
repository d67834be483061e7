//! The reasoner's rules in words.

/// The rules that W3C names, by their names in OWL 2 RL and in RDFS.
const STANDARD: &[(&[&str], &str)] = &[
    (
        &["cax-sco", "rdfs9"],
        "a member of a class is in its superclasses",
    ),
    (
        &["scm-sco", "rdfs11"],
        "a class is under the superclasses of its superclasses",
    ),
    (&["scm-eqc1"], "a class is under what it is equivalent to"),
    (
        &["scm-eqc2"],
        "classes that are under each other are equivalent",
    ),
    (
        &["scm-eqp2"],
        "properties that are under each other are equivalent",
    ),
    (&["scm-cls"], "the empty class is under every class"),
    (
        &["prp-dom", "rdfs2"],
        "whatever has a value for a property is in its domain",
    ),
    (
        &["prp-rng", "rdfs3"],
        "the values of a property are in its range",
    ),
    (
        &["prp-spo1", "rdfs7"],
        "what holds by a property holds by those above it",
    ),
    (&["prp-spo2"], "the steps of a chain make its property hold"),
    (
        &["prp-trp"],
        "a transitive property carries over several steps",
    ),
    (
        &["prp-inv"],
        "an inverse property holds the other way round",
    ),
    (&["prp-symp"], "a symmetric property holds both ways"),
    (&["prp-fp"], "a functional property has one value"),
    (
        &["prp-ifp"],
        "only one thing has a given value of an inverse-functional property",
    ),
    (&["prp-key"], "members of a class with the same key are one"),
    (
        &["prp-irp"],
        "nothing is its own value of an irreflexive property",
    ),
    (
        &["prp-asyp"],
        "an asymmetric property never holds both ways",
    ),
    (
        &["prp-pdw"],
        "disjoint properties never join the same two things",
    ),
    (&["prp-npa"], "a negative assertion denies the value"),
    (&["cax-dw", "cax-adc"], "disjoint classes share no member"),
    (&["cls-com"], "nothing is in a class and in its complement"),
    (&["cls-int1"], "what is in each part is in the intersection"),
    (&["cls-svf1"], "it has such a value"),
    (&["scm-svf1"], "the value that it must have is such a value"),
    (&["cls-avf"], "`only` holds for every value"),
    (
        &["scm-avf1", "scm-avf2"],
        "a stricter `only` implies a looser one",
    ),
    (&["cls-hv1"], "a `value` restriction gives the value"),
    (&["cls-hv2"], "it has this value"),
    (&["cls-maxc2"], "there is at most one such value"),
    (&["cls-oo"], "a class of one individual holds only that one"),
    (&["eq-ref"], "everything is itself"),
    (&["eq-trans"], "`owl:sameAs` carries over several steps"),
    (
        &["eq-rep-s", "eq-rep-o"],
        "what holds of one name of a thing holds of the others",
    ),
    (&["eq-diff1", "eq-diff2"], "nothing differs from itself"),
    (&["dt-type2"], "the value is in the data range"),
    (&["dt-eq"], "the two literals have one value"),
    (&["dt-diff"], "different values cannot be the only one"),
    (&["dt-not-type"], "the value is outside the data range"),
    (&["rdfD2"], "a predicate is a property"),
    (&["rdfs4"], "everything is a resource"),
    (
        &["rdfs5"],
        "a property is under the superproperties of its superproperties",
    ),
    (&["rdfs6"], "a property is under itself"),
    (&["rdfs8"], "every class is under the class of everything"),
    (&["rdfs10"], "a class is under itself"),
    (&["rdfs13"], "a datatype is a class of literals"),
];

const OTHERS: &[(&str, &str)] = &[
    ("axiomatic", "this is part of the language"),
    ("evident", "this follows from its form"),
    ("restated", "this says the same"),
    (
        "eq-rep",
        "what holds of one name of a thing holds of the others",
    ),
    (
        "scm-dom",
        "a domain holds for subproperties and widens to superclasses",
    ),
    (
        "scm-rng",
        "a range holds for subproperties and widens to superclasses",
    ),
    ("inverse", "each property is the other turned round"),
    ("characteristic", "the property takes this from the other"),
    (
        "reflexive",
        "everything is its own value of a reflexive property",
    ),
    ("has-self", "a `Self` restriction makes it its own value"),
    ("class-use", "the axiom uses it as a class"),
    ("own-value", "it is its own value"),
    (
        "shared-values",
        "the values that these ranges share are all in it",
    ),
    ("nominal", "the class holds only that individual"),
    ("empty-filler", "the value that it must have cannot exist"),
    (
        "some-and-only",
        "the value that it must have obeys `only` too",
    ),
    (
        "one-value",
        "there is at most one value, so all of this holds of that one",
    ),
    ("cardinality", "it needs more values than it may have"),
    (
        "too-many-values",
        "it has more different values than it may have",
    ),
    ("dt-empty", "no value is in all of these data ranges"),
    ("split", "one of the cases of a union must hold"),
    ("cases", "this holds in every case that is possible"),
    ("supposed", "suppose so"),
    ("refutation", "the opposite is impossible"),
];

/// What the rule says, and its standard name if it has one.
pub(super) fn in_words(rule: &str) -> String {
    let standard = STANDARD
        .iter()
        .find(|(names, _)| names.contains(&rule))
        .map(|(_, text)| format!("{text} ({rule})"));
    let other = || {
        OTHERS
            .iter()
            .find(|(name, _)| *name == rule)
            .map(|(_, text)| text.to_string())
    };
    standard
        .or_else(other)
        .unwrap_or_else(|| format!("by the {rule}"))
}
