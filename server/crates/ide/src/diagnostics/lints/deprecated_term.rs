use rdf_lsp_model::vocab::{dcterms, owl, rdf, rdfs, schema, sh, xsd};
use rdf_lsp_model::{Code, Finding, Severity, Term, Triple};
use rdf_lsp_syntax::Spelling;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Entry, Lint, Memory, Reads, Tag};
use crate::causes::{self, described_by};
use crate::diagnostics::context::Causes;
use crate::diagnostics::edits;

const CODE: Code = Code::new("deprecated-term", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A term that its vocabulary has deprecated or superseded is used. Statements about such a term, shapes \
               for it, and links back to it from what it names, such as its successor, are not uses. The fix puts in the \
               replacement, where one is named.",
        example: Some((
            ":Reader owl:deprecated true .\n:ann a :Reader .",
            ":Reader owl:deprecated true .\n:ann a :Lecturer .",
        )),
        tag: Some(Tag::Deprecated),
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

/// The predicates that refer to a term without using it.
const REFERRING: [Term; 17] = [
    owl::ANNOTATED_SOURCE,
    owl::ANNOTATED_PROPERTY,
    owl::ANNOTATED_TARGET,
    owl::EQUIVALENT_CLASS,
    owl::EQUIVALENT_PROPERTY,
    owl::DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::SAME_AS,
    owl::PRIOR_VERSION,
    rdfs::SEE_ALSO,
    dcterms::IS_REPLACED_BY,
    schema::DOMAIN_INCLUDES,
    schema::RANGE_INCLUDES,
    sh::TARGET_CLASS,
    sh::TARGET_SUBJECTS_OF,
    sh::TARGET_OBJECTS_OF,
    sh::PATH,
];

fn run(context: &Context<'_>, _: &mut Memory) -> Vec<Finding> {
    let deprecated = deprecations(context);
    let graph = context.graph;
    let is_current =
        |triple: &Triple| !deprecated.contains_key(&described_by(graph, triple.subject));
    let is_use = |triple: &Triple| {
        let is_link_back = || {
            let mut links =
                context
                    .asserted()
                    .matching(Some(triple.object), None, Some(triple.subject));
            links.any(|link| {
                !context.names.meaning.is_reserved(link.predicate)
                    && context.has(link.subject, link.predicate, link.object)
            })
        };
        !REFERRING.contains(&triple.predicate)
            && !context.has(triple.predicate, rdf::TYPE, owl::ANNOTATION_PROPERTY)
            && !is_link_back()
    };
    let as_predicate: FxHashSet<_> = deprecated
        .keys()
        .flat_map(|&it| graph.with_predicate(it))
        .filter(is_current)
        .collect();
    let as_object: FxHashSet<_> = deprecated
        .keys()
        .flat_map(|&it| graph.with_object(it))
        .filter(is_current)
        .filter(is_use)
        .collect();
    let predicates = context
        .statements_of(&as_predicate)
        .into_iter()
        .map(|statement| statement.predicate);
    let mut mentions: Vec<_> = predicates
        .chain(context.statements_of(&as_object).iter().map(|it| it.object))
        .collect();
    mentions.sort_by_key(|mention| mention.span);
    mentions.dedup_by_key(|mention| mention.span);

    let mut related = Causes::default();
    let report = |mention: rdf_lsp_syntax::Mention| {
        let mut finding = Finding::new(
            CODE,
            mention.span,
            context.names.code(mention.term) + " is deprecated",
        )
        .with_cause(causes::of_term(context.terms, mention.term));
        if let Some(successor) =
            replacement(context, mention.term).filter(|it| !deprecated.contains_key(it))
        {
            finding.message += &format!("; use {}", context.names.code(successor));
            let iri = context
                .terms
                .as_iri(successor)
                .filter(|_| mention.spelling != Spelling::Implicit);
            finding
                .fixes
                .extend(iri.and_then(|iri| edits::replace_term(context, mention, iri)));
        }
        related.relate(context, finding, deprecated[&mention.term])
    };
    mentions.into_iter().map(report).collect()
}

/// Each deprecated term with the statement that says so.
fn deprecations(context: &Context<'_>) -> FxHashMap<Term, Triple> {
    let is_true = |triple: &Triple| {
        context
            .terms
            .as_literal(triple.object)
            .is_some_and(|literal| matches!(literal.lexical, "true" | "1"))
    };
    let typed = [owl::DEPRECATED_CLASS, owl::DEPRECATED_PROPERTY]
        .map(|kind| context.stated(None, rdf::TYPE, Some(kind)));
    let flagged = context.stated(None, owl::DEPRECATED, None).filter(is_true);
    // A table knows this of its terms even where it is not borrowed.
    let meaning = &context.names.meaning;
    let built_in = (context.scope.own().borrowed())
        .filter(|&term| {
            meaning.built_in(term).is_some_and(|it| it.is_deprecated())
                && !context.scope.describes(term)
        })
        .map(|term| {
            Triple::new(
                term,
                owl::DEPRECATED,
                context.terms.typed("true", xsd::BOOLEAN),
            )
        });
    built_in
        .chain(typed.into_iter().flatten())
        .chain(flagged)
        .filter(|it| it.subject.is_iri())
        .map(|it| (it.subject, it))
        .collect()
}

fn replacement(context: &Context<'_>, term: Term) -> Option<Term> {
    let links = context
        .asserted()
        .with_subject(term)
        .filter(|it| it.object.is_iri() && context.has(term, it.predicate, it.object));
    let ranked = links.filter_map(|link| {
        let is_equivalent = [
            owl::EQUIVALENT_CLASS,
            owl::EQUIVALENT_PROPERTY,
            owl::SAME_AS,
        ]
        .contains(&link.predicate);
        (is_equivalent || context.names.meaning.names_replacement(link.predicate))
            .then_some((is_equivalent, link.object))
    });
    ranked
        .min_by_key(|&(rank, successor)| (rank, context.terms.as_iri(successor)))
        .map(|(_, successor)| successor)
        .or_else(|| {
            Some(
                context
                    .terms
                    .iri(&context.names.meaning.built_in(term)?.replacement()?),
            )
        })
}
