//! Names that a complete built-in vocabulary does not have.

use rdf_lsp_analysis::{Sort, Sought, slips};
use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Term, Terms, split_iri};
use rdf_lsp_vocabulary::{self as vocabulary, Entry, Vocabulary};
use rustc_hash::FxHashMap;

use super::{Context, Suspects, Unknown};

/// Names from drafts and from habit, with what took their place.
const FORMER_NAMES: [(&str, &str, Term); 23] = [
    (owl::NAMESPACE, "propertyChain", owl::PROPERTY_CHAIN_AXIOM),
    (owl::NAMESPACE, "subject", owl::ANNOTATED_SOURCE),
    (owl::NAMESPACE, "predicate", owl::ANNOTATED_PROPERTY),
    (owl::NAMESPACE, "object", owl::ANNOTATED_TARGET),
    (owl::NAMESPACE, "SelfRestriction", owl::RESTRICTION),
    (owl::NAMESPACE, "ObjectRestriction", owl::RESTRICTION),
    (owl::NAMESPACE, "DataRestriction", owl::RESTRICTION),
    (owl::NAMESPACE, "DataProperty", owl::DATATYPE_PROPERTY),
    (
        owl::NAMESPACE,
        "FunctionalObjectProperty",
        owl::FUNCTIONAL_PROPERTY,
    ),
    (
        owl::NAMESPACE,
        "FunctionalDataProperty",
        owl::FUNCTIONAL_PROPERTY,
    ),
    (
        owl::NAMESPACE,
        "AntisymmetricProperty",
        owl::ASYMMETRIC_PROPERTY,
    ),
    (
        owl::NAMESPACE,
        "disjointObjectProperties",
        owl::PROPERTY_DISJOINT_WITH,
    ),
    (
        owl::NAMESPACE,
        "disjointDataProperties",
        owl::PROPERTY_DISJOINT_WITH,
    ),
    (owl::NAMESPACE, "Individual", owl::NAMED_INDIVIDUAL),
    (owl::NAMESPACE, "sameClassAs", owl::EQUIVALENT_CLASS),
    (owl::NAMESPACE, "samePropertyAs", owl::EQUIVALENT_PROPERTY),
    (owl::NAMESPACE, "sameIndividualAs", owl::SAME_AS),
    (
        owl::NAMESPACE,
        "differentIndividualFrom",
        owl::DIFFERENT_FROM,
    ),
    (rdf::NAMESPACE, "text", rdf::PLAIN_LITERAL),
    (rdfs::NAMESPACE, "name", rdfs::LABEL),
    (rdfs::NAMESPACE, "description", rdfs::COMMENT),
    (xsd::NAMESPACE, "bool", xsd::BOOLEAN),
    (xsd::NAMESPACE, "number", xsd::DECIMAL),
];

pub(in crate::diagnostics) fn is_not_built_in(terms: &Terms, term: Term) -> bool {
    lacking_vocabulary(terms, term).is_some()
}

pub(super) fn unknown(context: &Context<'_>, memory: &mut Suspects) -> FxHashMap<Term, Unknown> {
    let terms = context.terms;
    let graph = context.graph;
    let used: Box<dyn Iterator<Item = Term>> = match &context.change {
        Some(_) => Box::new(context.new_triples().flat_map(|triple| triple.terms())),
        None => Box::new(
            graph
                .all_subjects()
                .chain(graph.all_predicates())
                .chain(graph.all_objects()),
        ),
    };
    let names = used.map(|term| {
        terms
            .as_literal(term)
            .map_or(term, |literal| literal.datatype)
    });
    memory
        .not_built_in
        .extend(names.filter(|&term| is_not_built_in(terms, term)));

    let describe = |&term: &Term| {
        let (vocabulary, local) = lacking_vocabulary(terms, term)?;
        let files = context.scope.files();
        // The vocabulary's own file may be newer than our table.
        let original = Sought::Original(vocabulary.namespace);
        if files.iter().any(|it| it.describes(term) && original.is(it)) {
            return None;
        }
        let place = Sort::of_definition(context.scope.own(), term);
        // A file's declaration adds a term to a vocabulary. Protégé also declares whatever is mistyped.
        let is_declared = !vocabulary.is_core() && files.iter().any(|it| it.defines(term));
        let is_near = |entry: &Entry| slips(local, entry.local, 1).is_some();
        let namesake = namesake(context, vocabulary, local);
        if is_declared && namesake.is_none() && !vocabulary.entries().iter().any(is_near) {
            return None;
        }
        // `dct:mediaType` is DCAT's property rather than the class `dct:MediaType`.
        let is_capital = |iri: &str| split_iri(iri).1.starts_with(char::is_uppercase);
        let near = nearest(terms, vocabulary, local, place).filter(|near| {
            namesake.is_none() || is_capital(near) == local.starts_with(char::is_uppercase)
        });
        let unknown = Unknown {
            message: format!("{} has no {}", vocabulary.title, context.names.code(term)),
            meant: near.or(namesake),
        };
        Some((term, unknown))
    };
    memory.not_built_in.iter().filter_map(describe).collect()
}

/// The term of this local name in RDF, RDFS or OWL, or in another built-in vocabulary that the file has a prefix for.
fn namesake(context: &Context<'_>, lacking: &Vocabulary, local: &str) -> Option<String> {
    let environment = context.document.last_environment();
    let is_at_hand = |it: &&Vocabulary| {
        let is_kin = is_dublin_core(it) && is_dublin_core(lacking);
        it.is_core() || is_kin || environment.prefixes().any(|pair| pair.1 == it.namespace)
    };
    let mut at_hand = vocabulary::all().iter().filter(is_at_hand);
    at_hand.find_map(|it| it.entry(local)).map(Entry::iri)
}

fn is_dublin_core(vocabulary: &Vocabulary) -> bool {
    matches!(vocabulary.name, "dc" | "dcterms")
}

fn lacking_vocabulary(terms: &Terms, term: Term) -> Option<(&'static Vocabulary, &str)> {
    if rdf_lsp_model::vocab::iri_of(term).is_some() {
        return None;
    }
    let (vocabulary, local) = vocabulary::for_iri(terms.as_iri(term)?)?;
    // `foaf:index.rdf` is a document that lies there.
    let is_file = [".rdf", ".owl", ".ttl", ".html", ".xsd"]
        .iter()
        .any(|extension| local.ends_with(extension));
    let is_name = !local.is_empty() && !local.contains(['/', '#']) && !is_file;
    (vocabulary.is_complete && is_name && !vocabulary.has(local)).then_some((vocabulary, local))
}

fn nearest(
    terms: &Terms,
    vocabulary: &'static Vocabulary,
    local: &str,
    place: Sort,
) -> Option<String> {
    if let Some(former) = FORMER_NAMES
        .iter()
        .find(|former| (former.0, former.1) == (vocabulary.namespace, local))
    {
        return terms.as_iri(former.2).map(String::from);
    }
    let is_kin = |it: &&Vocabulary| {
        it.is_core() && vocabulary.is_core() || is_dublin_core(it) && is_dublin_core(vocabulary)
    };
    let most = 1 + usize::from(local.len() > 5) + usize::from(local.len() > 12);
    let searched = std::iter::once(vocabulary).chain(vocabulary::all().iter().filter(is_kin));
    let candidates = searched.flat_map(|it| {
        it.entries()
            .iter()
            .map(move |entry| (it.name != vocabulary.name, entry))
    });
    let ranked = candidates.filter_map(|(is_other, entry)| {
        let differs_in_kind =
            entry.local.starts_with(char::is_uppercase) != local.starts_with(char::is_uppercase);
        let distance =
            slips(local, entry.local, most).filter(|_| !(is_other && differs_in_kind))?;
        if place != Sort::Other && !place.admits(local, entry.local, Sort::of_entry(entry)) {
            return None;
        }
        Some((
            (distance, entry.local != local, differs_in_kind, is_other),
            entry,
        ))
    });
    ranked
        .min_by_key(|(rank, _)| *rank)
        .map(|(_, entry)| entry.iri())
}
