mod expectation;

use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Code, Finding, Fix, Severity, Term, Triple, xsd};
use rdf_lsp_syntax::Statement;
use rustc_hash::{FxHashMap, FxHashSet};

use self::expectation::{Demand, Expectation, Wanted};
use super::{Context, Entry, Lint, Memory, Reads};
use crate::causes;
use crate::diagnostics::context::Causes;
use crate::diagnostics::edits;

pub(crate) const CODE: Code = Code::new("range-mismatch", Severity::Warning);

pub(super) const LINT: Lint = Lint {
    entries: &[Entry {
        text: "A property has a literal where it takes a resource, a resource where it takes a literal, or a value \
               outside the datatype of its range. Ranges of superproperties count. Values are compared, not \
               spellings: `39` is an `xsd:nonNegativeInteger`. A resource is never reported for lacking the range's \
               class, because a range infers that class. The range of an annotation property is advice, and gives a hint.",
        example: Some((
            ":age rdfs:range xsd:nonNegativeInteger .\n:ann :age -3 .",
            ":age rdfs:range xsd:nonNegativeInteger .\n:ann :age 3 .",
        )),
        supersedes: &[Code::Inconsistency],
        ..Entry::new(CODE)
    }],
    reads: Reads::Scope,
    run,
};

#[derive(Default)]
struct Suspects {
    /// For each property, what it takes and the triples that give it something else.
    mismatches: FxHashMap<Term, (Expectation, FxHashSet<Triple>)>,
}

fn run(context: &Context<'_>, memory: &mut Memory) -> Vec<Finding> {
    let memory = memory.of_lint::<Suspects>();
    let mut known = std::mem::take(&mut memory.mismatches);
    for predicate in context.graph.all_predicates() {
        let expectation = Expectation::of(context, predicate);
        if expectation.is_empty() {
            continue;
        }
        let is_broken = |triple: &Triple| {
            expectation
                .broken_by(context.terms, triple.object)
                .is_some()
        };
        let broken = match known
            .remove(&predicate)
            .filter(|(old, _)| *old == expectation)
        {
            Some((_, broken)) => broken
                .into_iter()
                .filter(|&triple| context.graph.contains(triple))
                .collect(),
            None => context
                .graph
                .with_predicate(predicate)
                .filter(is_broken)
                .collect(),
        };
        memory.mismatches.insert(predicate, (expectation, broken));
    }
    for &triple in context.change.iter().flat_map(|change| &change.added) {
        if let Some((expectation, broken)) = memory.mismatches.get_mut(&triple.predicate) {
            broken.extend(
                expectation
                    .broken_by(context.terms, triple.object)
                    .map(|_| triple),
            );
        }
    }

    let broken: FxHashSet<Triple> = memory
        .mismatches
        .values()
        .flat_map(|(_, broken)| broken)
        .copied()
        .collect();
    let mut related = Causes::default();
    let mut is_nearly_always = FxHashMap::default();
    let report = |statement: Statement| {
        let property = statement.predicate.term;
        let (expectation, mismatches) = &memory.mismatches[&property];
        let demand = expectation.broken_by(context.terms, statement.object.term)?;
        let mut finding = Finding::new(
            CODE,
            statement.object.span,
            message(context, statement, demand),
        );
        finding.fixes.extend(fix(context, statement, demand));
        let Some(declaration) = demand.cause else {
            return Some(finding.with_cause(causes::of_term(context.terms, property)));
        };
        // Nobody can change what a standard vocabulary declares.
        if context.is_in_file(declaration)
            && *is_nearly_always
                .entry(property)
                .or_insert_with(|| are_nearly_all(context, property, mismatches.len()))
        {
            finding.message +=
                "; nearly every use is like this, so the likely mistake is the declaration";
        }
        if declaration.predicate == rdfs::RANGE
            && context.has(declaration.subject, rdf::TYPE, owl::ANNOTATION_PROPERTY)
        {
            finding.severity = Severity::Hint;
        }
        let finding = finding.with_cause(causes::of_triple(context.terms, declaration));
        Some(related.relate(context, finding, declaration))
    };
    context
        .statements_of(&broken)
        .into_iter()
        .filter_map(report)
        .collect()
}

/// Whether so many of the property's uses in the file are mismatches that its author cannot have meant its range.
fn are_nearly_all(context: &Context<'_>, property: Term, mismatches: usize) -> bool {
    const LEAST_MISMATCHES: usize = 10;
    let mut uses = context.graph.with_predicate(property);
    mismatches >= LEAST_MISMATCHES && uses.nth(mismatches + mismatches / 10).is_none()
}

fn message(context: &Context<'_>, statement: Statement, demand: &Demand) -> String {
    let name = |term| context.names.code(term);
    let property = statement.predicate.term;
    let object = statement.object.term;
    let source = demand
        .cause
        .map(|cause| cause.subject)
        .filter(|&source| source != property);
    let inherited = source.map_or_else(String::new, |source| format!(", as {} does", name(source)));
    let wanted = match demand.wanted {
        Wanted::Resource(None) => "a resource".into(),
        Wanted::Resource(Some(class)) => format!("a resource of the class {}", name(class)),
        Wanted::Literal => "a literal".into(),
        Wanted::Value(range, _) => format!("a value of {}", name(range)),
    };
    let found = match (context.terms.as_literal(object), &demand.wanted) {
        (None, _) if object.is_blank() => "this is a blank node".into(),
        (None, _) => format!("{} is a resource", name(object)),
        (Some(_), Wanted::Resource(_)) => format!("{} is a literal", name(object)),
        (Some(literal), _) if literal.language.is_some() => {
            format!("{} is a text with a language tag", name(object))
        }
        (Some(literal), Wanted::Value(range, _)) if xsd::are_disjoint(literal.datatype, *range) => {
            format!("{} is an {}", name(object), name(literal.datatype))
        }
        (Some(_), _) => format!("{} is not one", name(object)),
    };
    format!("{} takes {wanted}{inherited}, but {found}", name(property))
}

fn fix(context: &Context<'_>, statement: Statement, demand: &Demand) -> Option<Fix> {
    let document = context.document;
    let object = statement.object;
    let literal = context
        .terms
        .as_literal(object.term)
        .filter(|literal| literal.language.is_none())?;
    match demand.wanted {
        Wanted::Value(range, _) if xsd::parse(literal.lexical, range).is_ok() => {
            edits::retype(context, object, range)
        }
        Wanted::Resource(_) => {
            let iri = iri_in(
                context,
                literal.lexical,
                object.span.start,
                statement.predicate.term,
            )?;
            let edit = document.literal_to_iri(object, &iri)?;
            Some(Fix::suggested(format!("Change to `{}`", edit.text), [edit]))
        }
        _ => None,
    }
}

/// The IRI that a text spells out: in full, with a prefix, or as a name that the property's namespace has.
fn iri_in(context: &Context<'_>, text: &str, offset: u32, property: Term) -> Option<String> {
    let iri = match text.split_once(':') {
        Some((prefix, local)) => {
            let namespace = context.document.environment_at(offset).prefix(prefix);
            namespace.map_or_else(|| text.into(), |namespace| format!("{namespace}{local}"))
        }
        None => {
            let iri = format!(
                "{}{text}",
                rdf_lsp_analysis::namespace_of(context.terms.as_iri(property)?)
            );
            context
                .scope
                .describes(context.terms.find_iri(&iri)?)
                .then_some(iri)?
        }
    };
    oxiri::Iri::parse(iri).ok().map(oxiri::Iri::into_inner)
}
