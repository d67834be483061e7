//! What the scope says that a property's values must be.

use rdf_lsp_analysis::namespace_of;
use rdf_lsp_model::vocab::{self, owl, rdf, rdfs};
use rdf_lsp_model::xsd::{self, Invalid};
use rdf_lsp_model::{Term, Terms, Triple};
use rdf_lsp_owl::{Reader, UnfoldedRange};
use rdf_lsp_vocabulary as vocabulary;

use crate::diagnostics::context::Context;

/// The predicates of RDF and OWL that take no literal, beside those that `malformed-owl` watches.
const TAKE_RESOURCES: [Term; 15] = [
    rdf::TYPE,
    rdf::REST,
    rdfs::SUB_CLASS_OF,
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::EQUIVALENT_CLASS,
    owl::EQUIVALENT_PROPERTY,
    owl::DISJOINT_WITH,
    owl::PROPERTY_DISJOINT_WITH,
    owl::INVERSE_OF,
    owl::IMPORTS,
    owl::VERSION_IRI,
    owl::SAME_AS,
    owl::DIFFERENT_FROM,
];

#[derive(PartialEq)]
pub(in crate::diagnostics) struct Expectation(Vec<Demand>);

#[derive(PartialEq)]
pub(super) struct Demand {
    pub wanted: Wanted,
    /// `None` for what RDF and OWL themselves demand.
    pub cause: Option<Triple>,
}

#[derive(PartialEq)]
pub(super) enum Wanted {
    /// With the class of the range.
    Resource(Option<Term>),
    Literal,
    Value(Term, UnfoldedRange),
}

impl Expectation {
    pub(super) fn of(context: &Context<'_>, predicate: Term) -> Self {
        let has_rules = context.document.syntax().is_some_and(|it| it.has_rules());
        let parents = |property: Term| {
            let both_ways = context.stated(Some(property), owl::EQUIVALENT_PROPERTY, None);
            let both_ways =
                both_ways.chain(context.stated(None, owl::EQUIVALENT_PROPERTY, Some(property)));
            // Nobody who writes `dcterms:creator "Ann"` has FOAF's equivalent property in mind.
            let equivalents = both_ways
                .filter(|&it| context.is_in_file(it))
                .flat_map(|it| [it.subject, it.object]);
            context
                .objects(property, rdfs::SUB_PROPERTY_OF)
                .chain(equivalents)
                .collect()
        };
        let takes_literals = context.has(predicate, rdf::TYPE, owl::DATATYPE_PROPERTY);
        let mut of_ranges = Vec::new();
        let mut of_kinds = Vec::new();
        for property in context.ancestors(predicate, parents) {
            let mut ranges: Vec<Triple> =
                context.stated(Some(property), rdfs::RANGE, None).collect();
            ranges.sort_by(|a, b| context.terms.compare(a.object, b.object));
            of_ranges.extend(ranges.into_iter().filter_map(|cause| {
                Some(Demand {
                    wanted: wanted_by_range(context, cause, takes_literals)?,
                    cause: Some(cause),
                })
            }));
            let kinds = [
                (owl::OBJECT_PROPERTY, Wanted::Resource(None)),
                (owl::DATATYPE_PROPERTY, Wanted::Literal),
            ];
            for (kind, wanted) in kinds
                .into_iter()
                .filter(|(kind, _)| context.has(property, rdf::TYPE, *kind))
            {
                of_kinds.push(Demand {
                    wanted,
                    cause: Some(Triple::new(property, rdf::TYPE, kind)),
                });
            }
            if property == predicate
                && TAKE_RESOURCES.contains(&property)
                && !(has_rules && property == owl::SAME_AS)
            {
                of_kinds.push(Demand {
                    wanted: Wanted::Resource(None),
                    cause: None,
                });
            } else if property == predicate && [rdfs::LABEL, rdfs::COMMENT].contains(&property) {
                of_kinds.push(Demand {
                    wanted: Wanted::Literal,
                    cause: None,
                });
            }
        }
        of_ranges.extend(of_kinds);
        of_ranges.retain(|demand| {
            demand
                .cause
                .is_none_or(|cause| !is_a_stranger_s_view(context, cause))
        });
        // A property that is said to take both kinds has one fault, in its definition, and not one at each use.
        let wants_resource = |demand: &Demand| matches!(demand.wanted, Wanted::Resource(_));
        if of_ranges.iter().any(wants_resource) && !of_ranges.iter().all(wants_resource) {
            of_ranges.clear();
        }
        Self(of_ranges)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn broken_by(&self, terms: &Terms, object: Term) -> Option<&Demand> {
        self.0.iter().find(|demand| match &demand.wanted {
            // An ill-typed literal has its own finding.
            Wanted::Resource(_) => object.is_literal() && xsd::fault(terms, object).is_none(),
            // A blank node may stand for a literal, but whoever writes one does not mean that.
            Wanted::Literal | Wanted::Value(..) if object.is_resource() => true,
            Wanted::Literal => false,
            Wanted::Value(range, _)
                if terms
                    .as_literal(object)
                    .is_none_or(|it| it.datatype == *range) =>
            {
                false
            }
            Wanted::Value(_, range) => match xsd::value(terms, object) {
                Ok(value) => range.contains(terms, object, &value) == Some(false),
                Err(Invalid::Lexical(_) | Invalid::Unknown) => false,
            },
        })
    }
}

/// Whether a file that is in scope only for its own terms says this of a standard vocabulary's.
fn is_a_stranger_s_view(context: &Context<'_>, cause: Triple) -> bool {
    let Some((vocabulary, _)) = context
        .terms
        .as_iri(cause.subject)
        .and_then(vocabulary::for_iri)
    else {
        return false;
    };
    let files = context.scope.files();
    let imported = context.scope.imports_closure().len();
    let stating = files.iter().position(|file| file.graph().contains(cause));
    stating.is_some_and(|at| at >= imported && !files[at].owns(vocabulary.namespace))
        && !context.is_built_in(cause)
}

fn wanted_by_range(context: &Context<'_>, cause: Triple, takes_literals: bool) -> Option<Wanted> {
    let range = cause.object;
    // OWL's annotation properties have this range for values that are IRIs.
    if range == vocab::xsd::ANY_URI
        && context.has(cause.subject, rdf::TYPE, owl::ANNOTATION_PROPERTY)
    {
        return None;
    }
    if range == rdfs::LITERAL {
        return Some(Wanted::Literal);
    }
    if is_datatype(context, range) {
        let values = UnfoldedRange::read(Reader::new(context.asserted(), context.terms), range);
        if values.is_cut() {
            tracing::debug!(
                "the definition of {} is circular or too large; its values are checked in part",
                context.names.code(range)
            );
        }
        return Some(Wanted::Value(range, values));
    }
    let may_hold_literals = |class: &Term| {
        let is_of_schema_org = |kind: Term| {
            context
                .terms
                .as_iri(kind)
                .is_some_and(|it| it.ends_with("//schema.org/DataType"))
        };
        *class == rdfs::LITERAL
            || is_datatype(context, *class)
            || context.objects(*class, rdf::TYPE).any(is_of_schema_org)
    };
    let superclasses = context.ancestors(range, |class| {
        context.objects(class, rdfs::SUB_CLASS_OF).collect()
    });
    if takes_literals
        || [rdfs::RESOURCE, owl::THING].contains(&range)
        || superclasses.iter().any(may_hold_literals)
    {
        return None;
    }
    is_class(context, range, cause.subject).then_some(Wanted::Resource(Some(range)))
}

fn is_datatype(context: &Context<'_>, term: Term) -> bool {
    xsd::is_known(term)
        || [rdfs::DATATYPE, owl::DATA_RANGE]
            .into_iter()
            .any(|kind| context.has(term, rdf::TYPE, kind))
        || context.objects(term, owl::ON_DATATYPE).next().is_some()
}

/// An undeclared range could be a datatype, unless it is the author's own and named as a class is.
fn is_class(context: &Context<'_>, range: Term, property: Term) -> bool {
    let Some(iri) = context.terms.as_iri(range) else {
        let members = Reader::new(context.asserted(), context.terms).union_operands(range);
        let is_named_class = |it: Term| {
            it.is_iri()
                && wanted_by_range(context, Triple::new(property, rdfs::RANGE, it), false)
                    .is_some_and(|wanted| matches!(wanted, Wanted::Resource(_)))
        };
        return !members.is_empty() && members.into_iter().all(is_named_class);
    };
    let namespace = namespace_of(iri);
    let is_capitalised = iri[namespace.len()..].starts_with(char::is_uppercase);
    let is_own = context.terms.as_iri(property).map(namespace_of) == Some(namespace)
        && context.scope.is_complete();
    let is_standard = vocabulary::entry(iri).is_some()
        && namespace != vocab::xsd::NAMESPACE
        && !iri.contains("//schema.org/");
    [owl::CLASS, rdfs::CLASS]
        .into_iter()
        .any(|kind| context.has(range, rdf::TYPE, kind))
        && !iri.starts_with(vocab::xsd::NAMESPACE)
        || is_capitalised && (is_own || is_standard)
}
