use rdf_lsp_model::vocab::{owl, rdfs};
use rdf_lsp_model::{Code, Finding, Fix, Severity, Span, Term, Triple};
use rdf_lsp_syntax::Statement;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Entry, Lint, Memory, Reads};
use crate::diagnostics::context::MOST_ANCESTORS;

const CODE: Code = Code::new("multiple-domains", Severity::Hint);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A property has several domains, none a subclass of another. Whatever has the property is then in all of \
               them, where authors usually mean one of them. The fix writes their union.",
        example: Some((
            ":name rdfs:domain :Person, :Course .",
            ":name rdfs:domain [ a owl:Class ; owl:unionOf ( :Person :Course ) ] .",
        )),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let is_telling =
        |it: &Triple| it.object.is_iri() && ![owl::THING, rdfs::RESOURCE].contains(&it.object);
    let mut domains: Vec<Triple> = context
        .graph
        .with_predicate(rdfs::DOMAIN)
        .filter(is_telling)
        .collect();
    domains.sort_unstable();
    let of_properties = domains.chunk_by(|a, b| a.subject == b.subject);
    let suspect: FxHashSet<Triple> = of_properties
        .filter(|it| it.len() > 1)
        .flatten()
        .copied()
        .collect();
    let mut by_property = FxHashMap::<Term, Vec<Statement>>::default();
    for statement in context.statements_of(&suspect) {
        by_property
            .entry(statement.subject.term)
            .or_default()
            .push(statement);
    }
    by_property
        .into_values()
        .filter_map(|statements| report(context, &statements))
        .collect()
}

fn report(context: &Context<'_>, statements: &[Statement]) -> Option<Finding> {
    let above = |class| {
        let parents = |class| {
            [rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS].map(|it| context.objects(class, it))
        };
        context.ancestors(class, |class| {
            parents(class).into_iter().flatten().collect()
        })
    };
    let mut seen = FxHashSet::default();
    let compared: Vec<_> = statements
        .iter()
        .filter(|it| seen.insert(it.object.term))
        .map(|it| (it, above(it.object.term)))
        .collect();
    // One domain may be among the ancestors of another that were not looked at.
    if compared
        .iter()
        .any(|(_, above)| above.len() >= MOST_ANCESTORS)
    {
        return None;
    }
    let is_implied = |domain: &Statement, by: &[Term]| by.contains(&domain.object.term);
    if compared.iter().any(|(_, narrowest)| {
        compared
            .iter()
            .all(|(domain, _)| is_implied(domain, narrowest))
    }) {
        return None;
    }
    let (second, first) =
        compared
            .iter()
            .enumerate()
            .find_map(|(index, (second, above_second))| {
                let is_unrelated = |(first, above): &&(&Statement, Vec<Term>)| {
                    !is_implied(first, above_second) && !is_implied(second, above)
                };
                Some((second, compared[..index].iter().find(is_unrelated)?.0))
            })?;
    let [property, one, other] =
        [first.subject, first.object, second.object].map(|it| context.names.code(it.term));
    let message = format!(
        "whatever has {property} is both a {one} and a {other}; for either, use their union"
    );
    let finding = Finding::new(CODE, second.object.span, message);
    let mut finding = finding.with_related(context.here(first.object.span), "the other domain");
    finding.fixes.extend(union(context, statements));
    Some(finding)
}

fn union(context: &Context<'_>, statements: &[Statement]) -> Option<Fix> {
    let domains: Vec<Span> = statements.iter().map(|it| it.object.span).collect();
    let edit = context.document.unite(&domains)?;
    Some(Fix::suggested("Use the union of the domains", [edit]))
}
