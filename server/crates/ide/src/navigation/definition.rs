use rdf_lsp_analysis::{Snapshot, Target};
use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{FileId, FileSpan, Span, Term, TermData, Triple};
use rdf_lsp_reason::Depth;
use rdf_lsp_syntax::{Document, Spelling, Statement};
use rdf_lsp_vocabulary as vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use super::everywhere;
use crate::Names;
use crate::focus::{Focus, is_written, occurrences, written_at};
use crate::meaning::{Meaning, is_top};

/// An import that leads to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub span: Span,
    pub file: FileId,
}

/// How much a statement does to define its subject.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Describes,
    Declares,
}

/// Where the term, prefix, blank node or entity at `offset` is defined, the fullest definition first.
pub fn definition(snapshot: &Snapshot, offset: u32) -> Vec<FileSpan> {
    let document = snapshot.document();
    let here = |span| FileSpan {
        file: document.file(),
        span,
    };
    match Focus::at(document, offset) {
        Some(Focus::Name(name)) => {
            let declaration = document.declaration_of(name.kind, &name.name, name.span.end);
            declaration
                .map(|declaration| here(declaration.name_span))
                .into_iter()
                .collect()
        }
        Some(Focus::Term(mention)) => match snapshot.terms().get(mention.term) {
            TermData::Iri(_) => match links(snapshot)
                .into_iter()
                .find(|link| link.span == mention.span)
            {
                Some(link) => vec![header_of(snapshot, link.file)],
                None => definitions_of(snapshot, mention.term),
            },
            TermData::Blank(_) | TermData::Variable(_) => {
                let first = || Some(occurrences(document, mention.term, offset).first()?.span);
                let described = mention
                    .term
                    .is_blank()
                    .then(|| defined_in(document, mention.term))
                    .flatten();
                described
                    .map(|found| found.1)
                    .or_else(first)
                    .map(here)
                    .into_iter()
                    .collect()
            }
            _ => Vec::new(),
        },
        None => Vec::new(),
    }
}

/// The definitions of an individual's types, of a property's range, or of a literal's datatype.
pub fn type_definition(snapshot: &Snapshot, offset: u32) -> Vec<FileSpan> {
    let Some(term) = snapshot
        .document()
        .mention_at(offset)
        .map(|mention| mention.term)
    else {
        return Vec::new();
    };
    let names = Names::of(Meaning::at(snapshot, offset));
    let named = |mut classes: Vec<Term>| {
        classes.retain(|&class| class.is_iri() && !is_top(class) && class != owl::NAMED_INDIVIDUAL);
        names.meaning.sorted(classes)
    };
    let mut classes = Vec::from_iter(
        snapshot
            .terms()
            .as_literal(term)
            .map(|literal| literal.datatype),
    );
    if names
        .meaning
        .kind(term)
        .is_some_and(|kind| kind.is_property())
    {
        let stated = names
            .meaning
            .values(term, rdf_lsp_model::vocab::rdfs::RANGE);
        classes = named([stated, snapshot.closure().ranges(term)].concat());
    }
    if classes.is_empty() {
        classes = named(names.meaning.values(term, rdf::TYPE));
        let stated: FxHashSet<Term> = classes.iter().copied().collect();
        let inferred = named(snapshot.closure().types(term, Depth::Direct));
        classes.extend(inferred.into_iter().filter(|class| !stated.contains(class)));
    }
    classes
        .into_iter()
        .take(20)
        .filter_map(|class| definitions_of(snapshot, class).into_iter().next())
        .collect()
}

/// The imports that are resolved, each with its file.
pub fn links(snapshot: &Snapshot) -> Vec<Link> {
    let imports = snapshot
        .analysis()
        .map(|analysis| analysis.scope().imports())
        .unwrap_or_default();
    let mut links = Vec::new();
    for statement in snapshot
        .document()
        .statements_with(owl::IMPORTS)
        .filter(|it| it.predicate.term == owl::IMPORTS)
    {
        let file = match imports
            .iter()
            .find(|import| import.iri == statement.object.term)
            .map(|it| &it.target)
        {
            Some(Target::File(file)) => *file,
            Some(Target::BuiltIn(vocabulary)) => snapshot.built_in_file(vocabulary),
            _ => continue,
        };
        links.push(Link {
            span: statement.object.span,
            file,
        });
    }
    links
}

/// One place in each file that defines an IRI. The scope counts first, then the built-in vocabularies, then the rest of
/// the workspace.
pub(super) fn definitions_of(snapshot: &Snapshot, term: Term) -> Vec<FileSpan> {
    let search = |documents: &mut dyn Iterator<Item = &Document>| {
        let mut found: Vec<_> = documents
            .filter_map(|it| Some((it, defined_in(it, term)?)))
            .collect();
        let best = found.iter().map(|(_, (weight, _))| *weight).max();
        found.retain(|(_, (weight, _))| Some(*weight) == best);
        if found.len() > 1 {
            // Files declare what they only borrow, as OWL asks them to.
            let said = |document: &Document| {
                document
                    .statements_with(term)
                    .take(1000)
                    .filter(|it| it.subject.term == term)
                    .count()
            };
            found.sort_by_cached_key(|(document, _)| std::cmp::Reverse(said(document)));
            let fullest = said(found[0].0);
            found.retain(|(document, _)| fullest == 1 || said(document) > 1);
        }
        (
            best,
            found
                .into_iter()
                .map(|(document, (_, span))| FileSpan {
                    file: document.file(),
                    span,
                })
                .collect::<Vec<_>>(),
        )
    };
    let (weight, in_scope) = search(&mut snapshot.scope());
    if weight == Some(Weight::Declares) {
        return in_scope;
    }
    match built_in(snapshot, term) {
        Some(place) => vec![place],
        None if in_scope.is_empty() => search(&mut snapshot.documents()).1,
        None => in_scope,
    }
}

/// A place for each term: where it is declared, or else described, or else used.
pub(super) fn locate(snapshot: &Snapshot, terms: &[Term]) -> FxHashMap<Term, FileSpan> {
    /// For more terms, a few passes over the files are faster than a search for each.
    const FEW: usize = 4;
    let mut places = FxHashMap::default();
    let mut wanted: FxHashSet<Term> = terms.iter().copied().collect();
    if terms.len() <= FEW {
        for &term in terms {
            let used = |document: &Document| {
                Some(FileSpan {
                    file: document.file(),
                    span: document.mentions_of(term).find(is_written)?.span,
                })
            };
            let defined = definitions_of(snapshot, term).into_iter().next();
            places.extend(
                defined
                    .or_else(|| everywhere(snapshot).find_map(used))
                    .map(|place| (term, place)),
            );
        }
        return places;
    }
    places.extend(definitions_among(snapshot.scope(), &mut wanted));
    places.extend(
        wanted
            .iter()
            .filter_map(|&term| Some((term, built_in(snapshot, term)?))),
    );
    wanted.retain(|term| !places.contains_key(term));
    if !wanted.is_empty() {
        places.extend(definitions_among(snapshot.documents(), &mut wanted));
    }
    for document in everywhere(snapshot) {
        if wanted.is_empty() {
            break;
        }
        for mention in document
            .mentions()
            .filter(|it| is_written(it) && wanted.remove(&it.term))
        {
            places.insert(
                mention.term,
                FileSpan {
                    file: document.file(),
                    span: mention.span,
                },
            );
        }
    }
    places
}

/// The first of the weightiest statements about each wanted term. A term that is found is no longer wanted.
fn definitions_among<'a>(
    documents: impl Iterator<Item = &'a Document>,
    wanted: &mut FxHashSet<Term>,
) -> FxHashMap<Term, FileSpan> {
    let mut places = FxHashMap::default();
    let mut weights = FxHashMap::default();
    for document in documents {
        for statement in document
            .statements()
            .filter(|it| wanted.contains(&it.subject.term))
        {
            let term = statement.subject.term;
            let weight = weight(&statement);
            if weights.get(&term).copied().flatten() < weight {
                weights.insert(term, weight);
                places.insert(
                    term,
                    FileSpan {
                        file: document.file(),
                        span: statement.subject.span,
                    },
                );
            }
        }
    }
    wanted.retain(|term| !places.contains_key(term));
    places
}

/// Whether the mention at `span` is the one that defines its term in this file.
pub(super) fn is_definition(document: &Document, term: Term) -> impl Fn(Span) -> bool + use<> {
    let defining = defined_in(document, term).map(|found| found.1);
    move |span| Some(span) == defining
}

pub(super) fn term_at(snapshot: &Snapshot, offset: u32) -> Option<Term> {
    written_at(snapshot.document(), offset)
        .filter(|it| it.spelling != Spelling::Literal)
        .map(|it| it.term)
}

fn defined_in(document: &Document, term: Term) -> Option<(Weight, Span)> {
    let mut first = None;
    for statement in document
        .statements_with(term)
        .filter(|statement| statement.subject.term == term)
    {
        match weight(&statement) {
            Some(Weight::Declares) => return Some((Weight::Declares, statement.subject.span)),
            Some(weight) => first = first.or(Some((weight, statement.subject.span))),
            None => {}
        }
    }
    first
}

fn weight(statement: &Statement) -> Option<Weight> {
    let weight = if statement.predicate.term == rdf::TYPE {
        Weight::Declares
    } else {
        Weight::Describes
    };
    (is_written(&statement.subject) && (!statement.is_quoted || statement.subject.term.is_blank()))
        .then_some(weight)
}

fn built_in(snapshot: &Snapshot, term: Term) -> Option<FileSpan> {
    let (vocabulary, local) = vocabulary::for_iri(snapshot.terms().as_iri(term)?)?;
    vocabulary.entry(local)?;
    let file = snapshot.built_in_file(vocabulary);
    Some(FileSpan {
        file,
        span: defined_in(snapshot.document_of(file)?, term)?.1,
    })
}

/// Where a file names its ontology, or else its start.
fn header_of(snapshot: &Snapshot, file: FileId) -> FileSpan {
    let is_header =
        |it: &Statement| it.triple() == Triple::new(it.subject.term, rdf::TYPE, owl::ONTOLOGY);
    let header = snapshot
        .document_of(file)
        .and_then(|it| it.statements_with(owl::ONTOLOGY).find(is_header));
    FileSpan {
        file,
        span: header.map_or(Span::empty(0), |statement| statement.subject.span),
    }
}
