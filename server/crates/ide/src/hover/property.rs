use rdf_lsp_model::vocab::{owl, rdf, rdfs, schema};
use rdf_lsp_model::{Term, Triple};
use rustc_hash::FxHashSet;

use super::page::Page;
use crate::markdown::code;
use crate::meaning::{MOST_VALUES, is_top};

const CHARACTERISTICS: [(Term, &str); 7] = [
    (owl::FUNCTIONAL_PROPERTY, "functional"),
    (owl::INVERSE_FUNCTIONAL_PROPERTY, "inverse functional"),
    (owl::TRANSITIVE_PROPERTY, "transitive"),
    (owl::SYMMETRIC_PROPERTY, "symmetric"),
    (owl::ASYMMETRIC_PROPERTY, "asymmetric"),
    (owl::REFLEXIVE_PROPERTY, "reflexive"),
    (owl::IRREFLEXIVE_PROPERTY, "irreflexive"),
];
const MOST_LINES: usize = 3;

pub(super) fn describe(page: &mut Page<'_>, property: Term) {
    let names = page.names;
    let closure = names.snapshot().closure();
    let ancestors: Vec<Term> = names
        .meaning
        .ancestors(&[property], rdfs::SUB_PROPERTY_OF)
        .into_iter()
        .skip(1)
        .map(|pair| pair.0)
        .collect();
    bounds(
        page,
        property,
        &ancestors,
        ("Domain", rdfs::DOMAIN),
        closure.domains(property),
    );
    page.list(
        "Meant for",
        names.meaning.values(property, schema::DOMAIN_INCLUDES),
    );
    bounds(
        page,
        property,
        &ancestors,
        ("Range", rdfs::RANGE),
        closure.ranges(property),
    );
    page.list(
        "Expected values",
        names.meaning.values(property, schema::RANGE_INCLUDES),
    );
    characteristics(page, property);

    let mut shown: FxHashSet<Term> = FxHashSet::default();
    for (title, predicate, is_symmetric) in [
        ("Inverse of", owl::INVERSE_OF, true),
        ("Equivalent to", owl::EQUIVALENT_PROPERTY, true),
        ("Subproperty of", rdfs::SUB_PROPERTY_OF, false),
        ("Disjoint with", owl::PROPERTY_DISJOINT_WITH, true),
    ] {
        let mut terms = names.meaning.values(property, predicate);
        terms.extend(
            names
                .meaning
                .holders(predicate, property)
                .take_while(|term| is_symmetric && term.is_iri()),
        );
        terms.retain(|&term| term != owl::TOP_OBJECT_PROPERTY && term != owl::TOP_DATA_PROPERTY);
        shown.extend(&terms);
        page.list(title, terms);
    }
    let farther = ancestors
        .into_iter()
        .filter(|&it| it.is_iri() && !shown.contains(&it));
    let farther: Vec<Term> = farther
        .filter(|&it| it != owl::TOP_OBJECT_PROPERTY && it != owl::TOP_DATA_PROPERTY)
        .collect();
    page.ordered_list("Further superproperties *(inferred)*", &farther);
    chains(page, property);
    let below = names
        .meaning
        .holders(rdfs::SUB_PROPERTY_OF, property)
        .take(MOST_VALUES);
    page.list(
        "Subproperties",
        below.filter(|term| term.is_iri()).collect(),
    );
}

/// The stated domains or ranges, then the inherited ones with the statement that each comes from.
fn bounds(
    page: &mut Page<'_>,
    property: Term,
    ancestors: &[Term],
    (title, predicate): (&str, Term),
    all: Vec<Term>,
) {
    let names = page.names;
    let stated = names.meaning.values(property, predicate);
    let mut shown: FxHashSet<Term> = stated.iter().copied().collect();
    page.list(title, stated);
    let of_ancestors = ancestors.iter().flat_map(|&ancestor| {
        names
            .meaning
            .sorted(names.meaning.values(ancestor, predicate))
            .into_iter()
            .map(move |class| (class, Some(ancestor)))
    });
    let mut rest = Vec::new();
    let mut lines = 0;
    for (class, source) in of_ancestors.chain(
        names
            .meaning
            .sorted(all)
            .into_iter()
            .map(|class| (class, None)),
    ) {
        if is_top(class) || shown.contains(&class) || shown.len() > MOST_VALUES {
            continue;
        }
        shown.insert(class);
        lines += 1;
        let causes = match source {
            _ if lines > MOST_LINES => {
                rest.push(class);
                continue;
            }
            Some(ancestor) => vec![Triple::new(ancestor, predicate, class)],
            None => page.causes(Triple::new(property, predicate, class)),
        };
        page.because(
            format!("{title} *(inherited)*: {}", page.code(class)),
            &causes,
        );
    }
    page.ordered_list(&format!("{title} *(inherited)*"), &rest);
}

fn characteristics(page: &mut Page<'_>, property: Term) {
    let stated = page.names.meaning.values(property, rdf::TYPE);
    let closure = page.names.snapshot().closure();
    let word = |&(class, word): &(Term, &str)| {
        let triple = Triple::new(property, rdf::TYPE, class);
        let is_inferred = || closure.holds(triple) && !closure.asserted().contains(triple);
        if stated.contains(&class) {
            Some(word.into())
        } else {
            is_inferred().then(|| format!("{word} *(inferred)*"))
        }
    };
    let words: Vec<String> = CHARACTERISTICS.iter().filter_map(word).collect();
    if !words.is_empty() {
        page.fact(format!("Characteristics: {}", words.join(", ")));
    }
}

fn chains(page: &mut Page<'_>, property: Term) {
    const MOST_LINKS: usize = 12;
    let names = page.names;
    let words = |list| {
        let links = names.meaning.graph().list(list)?;
        let mut words: Vec<String> = links
            .iter()
            .take(MOST_LINKS)
            .map(|&link| names.term(link))
            .collect();
        words.extend((links.len() > MOST_LINKS).then(|| "…".into()));
        Some(code(&words.join(" o ")))
    };
    let mut chains: Vec<String> = names
        .meaning
        .values(property, owl::PROPERTY_CHAIN_AXIOM)
        .into_iter()
        .filter_map(words)
        .collect();
    chains.sort();
    if !chains.is_empty() {
        let more = chains.len().saturating_sub(MOST_LINES);
        chains.truncate(MOST_LINES);
        chains.extend((more > 0).then(|| format!("and {more} more")));
        page.fact(format!("Follows from the chain: {}", chains.join(", ")));
    }
}
