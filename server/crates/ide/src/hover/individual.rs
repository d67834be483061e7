use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::Depth;
use rustc_hash::{FxHashMap, FxHashSet};

use super::page::Page;
use crate::markdown::code;
use crate::meaning::MOST_VALUES;

const MOST_LINES: usize = 4;

pub(super) fn describe(page: &mut Page<'_>, individual: Term) {
    types(page, individual);
    let names = page.names;
    let mut same = names.meaning.values(individual, owl::SAME_AS);
    same.extend(
        names
            .meaning
            .holders(owl::SAME_AS, individual)
            .take(MOST_VALUES),
    );
    same.retain(|&other| other != individual);
    page.list("Same as", same);
    let inferred = names.snapshot().closure().same_as(individual);
    page.inferred(
        "Same as",
        &names.meaning.unstated(individual, owl::SAME_AS, inferred),
    );

    let values = names.meaning.inferred_values(individual);
    for &triple in values.iter().take(MOST_LINES) {
        let causes = page.causes(triple);
        let text = format!(
            "{} {}",
            names.term(triple.predicate),
            names.term(triple.object)
        );
        page.because(format!("Value *(inferred)*: {}", code(&text)), &causes);
    }
    if values.len() > MOST_LINES {
        page.fact("and more inferred values".into());
    }
}

fn types(page: &mut Page<'_>, individual: Term) {
    let names = page.names;
    let mut stated = names.meaning.values(individual, rdf::TYPE);
    stated.retain(|&class| class != owl::NAMED_INDIVIDUAL);
    page.list("Type", stated.clone());
    let nearest = names.meaning.inferred_types(individual);
    let triple = |class| Triple::new(individual, rdf::TYPE, class);
    page.inferred(
        "Type",
        &nearest.iter().copied().map(triple).collect::<Vec<_>>(),
    );

    // The other types lie above these, so the hierarchy gives their order and mostly their reason.
    let all = names.snapshot().closure().types(individual, Depth::All);
    let mut left: Vec<Term> = names
        .meaning
        .unstated(individual, rdf::TYPE, all)
        .iter()
        .map(|it| it.object)
        .collect();
    let shown: FxHashSet<Term> = nearest.iter().copied().collect();
    left.retain(|class| !shown.contains(class));
    let order = names.meaning.ancestors(
        &[names.meaning.sorted(stated), nearest].concat(),
        rdfs::SUB_CLASS_OF,
    );
    let ranks: FxHashMap<Term, usize> = order
        .iter()
        .enumerate()
        .map(|(rank, pair)| (pair.0, rank))
        .collect();
    let rank = |class| ranks.get(&class).copied().unwrap_or(order.len());
    left.sort_by_cached_key(|&class| rank(class));
    let (explained, rest) = left.split_at(left.len().min(MOST_LINES - 1));
    for &class in explained {
        let mut links = order[..rank(class)]
            .iter()
            .map(|below| Triple::new(below.0, rdfs::SUB_CLASS_OF, class));
        let causes = match links
            .find(|&link| link.subject.is_iri() && names.meaning.graph().contains(link))
        {
            Some(link) => vec![link],
            None => page.causes(triple(class)),
        };
        page.because(format!("Type *(inferred)*: {}", page.code(class)), &causes);
    }
    page.ordered_list("Further types *(inferred)*", rest);
}
