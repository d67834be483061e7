use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::Depth;
use rustc_hash::FxHashSet;

use super::page::Page;
use crate::markdown::code;
use crate::meaning::MOST_VALUES;

pub(super) fn describe(page: &mut Page<'_>, class: Term) {
    let names = page.names;
    let closure = names.snapshot().closure();
    let both_ways = |predicate| {
        let mut terms = names.meaning.values(class, predicate);
        terms.extend(names.meaning.holders(predicate, class).take(MOST_VALUES));
        terms
    };
    // An empty class is below every class, which says nothing.
    let is_empty = closure.is_unsatisfiable(class);
    if is_empty {
        let causes = page.causes(Triple::new(class, rdfs::SUB_CLASS_OF, owl::NOTHING));
        page.because(
            "**Unsatisfiable** *(inferred)*: it can have no instance".into(),
            &causes,
        );
    }
    if let Some(words) =
        rdf_lsp_owl::definition_words(names.meaning.graph(), names.terms(), class, &|it| {
            names.term(it)
        })
    {
        page.fact(format!("Equivalent to: {}", code(&words)));
    }
    let equivalents = both_ways(owl::EQUIVALENT_CLASS);
    let parents = names.meaning.values(class, rdfs::SUB_CLASS_OF);
    let mut shown: FxHashSet<Term> = equivalents
        .iter()
        .chain(&parents)
        .copied()
        .chain([class])
        .collect();
    page.list("Equivalent to", equivalents);
    page.list("Subclass of", parents);
    let mut ancestors = vec![class];
    if !is_empty {
        let (above, equal): (Vec<Triple>, Vec<Triple>) = names
            .meaning
            .inferred_facts(class)
            .into_iter()
            .partition(|fact| fact.predicate == rdfs::SUB_CLASS_OF);
        page.inferred("Equivalent to", &equal);
        page.inferred("Subclass of", &above);
        shown.extend(above.iter().chain(&equal).map(|fact| fact.object));
        ancestors = names
            .meaning
            .ancestors(&ancestors, rdfs::SUB_CLASS_OF)
            .into_iter()
            .map(|pair| pair.0)
            .collect();
        ancestors.retain(|term| term.is_iri());
        let farther: Vec<Term> = ancestors
            .iter()
            .copied()
            .filter(|term| !shown.contains(term))
            .collect();
        page.ordered_list("Further superclasses *(inferred)*", &farther);
    }
    page.list(
        "Disjoint with",
        [
            both_ways(owl::DISJOINT_WITH),
            disjoint_by_lists(page, class),
        ]
        .concat(),
    );
    page.list(
        "Disjoint union of",
        names.meaning.values(class, owl::DISJOINT_UNION_OF),
    );
    page.list("Key", names.meaning.values(class, owl::HAS_KEY));
    page.ordered_list("Properties", &properties(page, &ancestors));

    let stated: Vec<Term> = names
        .meaning
        .holders(rdfs::SUB_CLASS_OF, class)
        .filter(|it| it.is_iri())
        .take(MOST_VALUES)
        .collect();
    let is_few = stated.len() < MOST_VALUES;
    page.list("Subclasses", stated);
    if is_few && !is_empty {
        let mut inferred = closure.subclasses(class, Depth::Direct);
        inferred.retain(|&it| {
            it.is_iri()
                && it != owl::NOTHING
                && !closure.is_unsatisfiable(it)
                && !closure.asserted().has(it, rdfs::SUB_CLASS_OF, class)
        });
        inferred.truncate(MOST_VALUES);
        page.list("Subclasses *(inferred)*", inferred);
    }
    page.list(
        "Instances",
        names
            .meaning
            .holders(rdf::TYPE, class)
            .take(MOST_VALUES)
            .filter(|it| it.is_iri())
            .collect(),
    );
}

/// The properties whose domain is or includes one of `classes`, those of earlier classes first.
fn properties(page: &Page<'_>, classes: &[Term]) -> Vec<Term> {
    let names = page.names;
    let mut seen = FxHashSet::default();
    let of_class = |&class: &Term| {
        let mut found = names.meaning.sorted(
            names
                .meaning
                .properties_of(class)
                .take(MOST_VALUES)
                .filter(|it| it.is_iri())
                .collect(),
        );
        found.sort_by_cached_key(|&property| names.meaning.is_deprecated(property));
        found
    };
    classes
        .iter()
        .flat_map(of_class)
        .filter(|&property| seen.insert(property))
        .take(MOST_VALUES)
        .collect()
}

/// The other members of each `owl:AllDisjointClasses` that has `class`.
fn disjoint_by_lists(page: &Page<'_>, class: Term) -> Vec<Term> {
    let graph = page.names.meaning.graph();
    let mut others = Vec::new();
    for head in page.names.meaning.lists_with(class) {
        if graph
            .subjects(owl::MEMBERS, head)
            .any(|axiom| graph.has(axiom, rdf::TYPE, owl::ALL_DISJOINT_CLASSES))
        {
            let cells = std::iter::successors(Some(head), |&cell| graph.object(cell, rdf::REST))
                .take(MOST_VALUES);
            others.extend(
                cells
                    .filter_map(|cell| graph.object(cell, rdf::FIRST))
                    .filter(|&it| it != class),
            );
        }
    }
    others
}
