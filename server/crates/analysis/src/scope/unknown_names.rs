//! The names that a file uses and no file of its project defines, where there is a sign that one was meant to.
//!
//! RDF needs no declarations, so how bold a report may be depends on how much is known of the namespace; see
//! [`Knowledge`]. The project is searched for a name only once it would otherwise be reported. The vocabularies whose
//! built-in table is complete need none of this, and are left to the lint.

use std::collections::BTreeMap;
use std::sync::Arc;

use rdf_lsp_model::{FileId, Term, Terms};
use rdf_lsp_vocabulary::{self as vocabulary, Vocabulary};

use super::library::{TERMS_OF_A_VOCABULARY, is_of_obo, others};
use super::{Library, Scope, Sought, Target};
use crate::near_miss::{have_same_digits, is_another_name};
use crate::{FileGraph, Sort, is_named_after, namespace_of, slips};

/// A file that defines this many names for each one that it leaves undefined means to define them all.
const DEFINED_FOR_EACH_UNDEFINED: usize = 10;
/// Shorter names are often one letter apart on purpose.
const SHORTEST_NAME: usize = 5;
/// Each undefined name of a namespace is compared with each defined one, after every edit.
const MOST_COMPARISONS: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName {
    pub term: Term,
    pub lacking: Lacking,
    /// The IRI that it is a near miss of.
    pub meant: Option<String>,
}

/// What should have had a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lacking {
    /// The file that is its vocabulary.
    File(FileId),
    /// The title of a built-in vocabulary.
    BuiltIn(&'static str),
    /// An import that is missing, of which only the names in use are known.
    MissingImport,
    /// The document itself, or no file in particular.
    Any,
}

/// How much is known of a namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    /// Its owner is at hand with all imports: every undefined class and property is reported.
    Whole,
    /// Its vocabulary is at hand: a name that is one slip from a defined one is reported.
    Vocabulary,
    /// Its vocabulary may have grown since: the name must also not read as one of its own.
    Growing,
    /// Some names are known: the name must also be long.
    Partial,
}

struct Namespace<'a> {
    iri: &'a str,
    scope: &'a Scope,
    terms: &'a Terms,
    table: Option<&'static Vocabulary>,
    /// The files that describe names in it.
    files: Vec<Arc<FileGraph>>,
}

/// A name that may have been meant.
struct Known<'a> {
    local: &'a str,
    /// `None` for an entry of the table.
    source: Option<(&'a FileGraph, Term)>,
}

pub(super) fn find(scope: &Scope, library: &impl Library) -> Vec<UnknownName> {
    let own = scope.own();
    let terms = &**own.document().terms();
    let mut undescribed = BTreeMap::<&str, Vec<Term>>::new();
    let as_vocabulary = own.borrowed().filter(|&term| !own.describes(term));
    for term in as_vocabulary.chain(own.undescribed_values()) {
        let iri = terms.as_iri(term).unwrap_or_default();
        let namespace = namespace_of(iri);
        if namespace.len() < iri.len() {
            undescribed.entry(namespace).or_default().push(term);
        }
    }
    let mut unknown = Vec::new();
    for (iri, mut names) in undescribed {
        let table = vocabulary::for_namespace(iri);
        if table.is_some_and(|it| it.is_complete) {
            continue;
        }
        names.sort_unstable_by_key(|&term| terms.as_iri(term));
        names.dedup();
        let mut namespace = Namespace {
            iri,
            scope,
            terms,
            table,
            files: Vec::new(),
        };
        namespace.add(scope.files().iter().cloned());
        unknown.extend(namespace.unknown_among(names, library));
    }
    unknown
}

impl<'a> Namespace<'a> {
    fn unknown_among(mut self, mut names: Vec<Term>, library: &impl Library) -> Vec<UnknownName> {
        let own = self.scope.own();
        names.retain(|&term| !self.has(term));
        let lacks_vocabulary =
            self.table.is_none() && self.vocabulary().is_none() && !is_of_obo(self.iri);
        if lacks_vocabulary && names.iter().any(|&term| own.uses_as_vocabulary(term)) {
            self.add(others(library, own.id(), Sought::Owner(self.iri)));
            if self.owner().is_none() {
                self.add(others(library, own.id(), Sought::Definer(self.iri)));
            }
            names.retain(|&term| !self.has(term));
        }
        let mut suspects: Vec<Term> = self
            .judge(&names, library)
            .iter()
            .map(|it| it.term)
            .collect();
        suspects.retain(|&term| !self.scope.describes(term));
        if suspects.is_empty() {
            return Vec::new();
        }
        let described = library.described(own.id(), &suspects);
        suspects.retain(|term| !described.contains(term));
        names.retain(|term| !described.contains(term));
        let mut unknown = self.judge(&names, library);
        unknown.retain(|it| suspects.contains(&it.term));
        // A sibling module may have the name that was meant.
        if unknown.iter().any(|it| it.meant.is_none()) && !is_of_obo(self.iri) {
            self.add(others(library, own.id(), Sought::Definer(self.iri)));
            let known = self.known();
            for name in unknown.iter_mut().filter(|it| it.meant.is_none()) {
                name.meant = self.nearest(name.term, &known, Knowledge::Whole);
            }
        }
        unknown
    }

    fn add(&mut self, files: impl IntoIterator<Item = Arc<FileGraph>>) {
        let known: rustc_hash::FxHashSet<FileId> = self.files.iter().map(|it| it.id()).collect();
        let is_new = |file: &Arc<FileGraph>| {
            !known.contains(&file.id()) && !file.names_in(self.iri).is_empty()
        };
        let new: Vec<_> = files.into_iter().filter(is_new).collect();
        self.files.extend(new);
    }

    fn local(&self, term: Term) -> &'a str {
        &self.terms.as_iri(term).unwrap_or(self.iri)[self.iri.len()..]
    }

    fn has(&self, term: Term) -> bool {
        // A vocabulary may define a property by the shape that has it as its path.
        let is_used_by_owner = |file: &FileGraph| {
            file.id() != self.scope.own().id()
                && file.owns(self.iri)
                && file.uses_as_vocabulary(term)
        };
        self.table.is_some_and(|it| it.has(self.local(term)))
            || self
                .files
                .iter()
                .any(|it| it.describes(term) || is_used_by_owner(it))
    }

    fn owner(&self) -> Option<&Arc<FileGraph>> {
        self.files.iter().find(|it| it.owns(self.iri))
    }

    fn vocabulary(&self) -> Option<&Arc<FileGraph>> {
        let is_it = |file: &&Arc<FileGraph>| {
            file.is_vocabulary_of(self.iri) && file.defined_in(self.iri) >= TERMS_OF_A_VOCABULARY
        };
        self.owner().or_else(|| self.files.iter().find(is_it))
    }

    fn judge(&self, names: &[Term], library: &impl Library) -> Vec<UnknownName> {
        if names.is_empty() {
            return Vec::new();
        }
        if self.table.is_none() && self.vocabulary().is_none() && self.is_of_missing_import() {
            return self.judge_by_use(names);
        }
        let own = self.scope.own();
        let known = self.known();
        let of_vocabulary = self.knowledge(names, library);
        let has_other_owner = self.owner().is_some_and(|it| it.id() != own.id());
        // Of a well-known namespace, a file describes only the part that it needs.
        let is_extract =
            self.owner().is_none() && vocabulary::prefix_of(self.iri).is_some_and(|it| it != "ex");
        let individuals = names
            .iter()
            .filter(|&&it| !own.uses_as_vocabulary(it))
            .count();
        let describes_nearly_all =
            !is_extract && known.len() >= DEFINED_FOR_EACH_UNDEFINED * individuals;
        let compared = MOST_COMPARISONS.div_ceil(known.len().max(1));
        if names.len() > compared {
            tracing::info!(
                namespace = self.iri,
                "only the first {compared} undefined names are checked for a slip"
            );
        }
        let lacking = match (self.vocabulary(), self.table) {
            (Some(file), _) if file.id() != own.id() => Lacking::File(file.id()),
            (_, Some(table)) => Lacking::BuiltIn(table.title),
            _ => Lacking::Any,
        };
        let mut unknown = Vec::new();
        for (index, &term) in names.iter().enumerate() {
            let knowledge = match Sort::of_use(own, term) {
                Sort::Other if self.table.is_some() => Knowledge::Growing,
                Sort::Other if has_other_owner => Knowledge::Partial,
                Sort::Other if describes_nearly_all && uses(own, term) == 1 => Knowledge::Partial,
                Sort::Other => continue,
                _ => of_vocabulary,
            };
            let candidates = if index < compared { &known[..] } else { &[] };
            let meant = self.nearest(term, candidates, knowledge);
            if meant.is_some() || knowledge == Knowledge::Whole {
                unknown.push(UnknownName {
                    term,
                    lacking,
                    meant,
                });
            }
        }
        unknown
    }

    fn knowledge(&self, undefined: &[Term], library: &impl Library) -> Knowledge {
        let own = self.scope.own();
        if self.table.is_some() {
            return Knowledge::Growing;
        }
        let Some(file) = self.vocabulary() else {
            return Knowledge::Partial;
        };
        let is_user = own.defined_in(self.iri) == 0 && !own.owns(self.iri);
        let defined: usize = self.files.iter().map(|it| it.defined_in(self.iri)).sum();
        let undefined = undefined
            .iter()
            .filter(|&&it| own.uses_as_vocabulary(it))
            .count();
        if defined == 0 || !is_user && defined < DEFINED_FOR_EACH_UNDEFINED * undefined {
            return Knowledge::Partial;
        }
        let is_read_whole = file.id() == own.id()
            || !file.document().has_errors()
                && !library
                    .imports(file)
                    .iter()
                    .any(|it| matches!(it.target, Target::Missing { .. }));
        let is_meant = self.scope.reason_for(file.id()).is_some()
            || file.defined_in(self.iri) >= TERMS_OF_A_VOCABULARY;
        if file.owns(self.iri) && is_meant && is_read_whole && self.scope.is_complete() {
            Knowledge::Whole
        } else if file.id() == own.id() {
            Knowledge::Growing
        } else {
            Knowledge::Vocabulary
        }
    }

    fn known(&self) -> Vec<Known<'_>> {
        let entries = self.table.iter().flat_map(|it| it.entries());
        let mut known: Vec<Known<'_>> = entries
            .map(|entry| Known {
                local: entry.local,
                source: None,
            })
            .collect();
        for file in &self.files {
            known.extend(file.names_in(self.iri).iter().map(|&term| Known {
                local: self.local(term),
                source: Some((file, term)),
            }));
        }
        known
    }

    /// Of equally near names, one that the file uses comes first.
    fn nearest(&self, term: Term, known: &[Known<'_>], knowledge: Knowledge) -> Option<String> {
        let own = self.scope.own();
        let written = self.local(term);
        let place = Sort::of_use(own, term);
        let most = match knowledge {
            Knowledge::Whole if written.len() > SHORTEST_NAME => 2,
            Knowledge::Partial if written.len() < SHORTEST_NAME => 0,
            _ if written.len() < 3 => 0,
            _ => 1,
        };
        let may_be_new = matches!(knowledge, Knowledge::Growing | Knowledge::Partial);
        let rank = |other: &Known<'_>| {
            let distance = slips(written, other.local, most)?;
            let sort = match other.source {
                Some((file, term)) => Sort::of_definition(file, term),
                None => Sort::of_entry(self.table?.entry(other.local)?),
            };
            let is_slip = place.admits(written, other.local, sort)
                && have_same_digits(written, other.local)
                && !(may_be_new && distance > 0 && is_another_name(written, other.local));
            if !is_slip {
                return None;
            }
            let iri = [self.iri, other.local].concat();
            let is_used = self
                .terms
                .find_iri(&iri)
                .is_some_and(|it| uses(own, it) > 0);
            Some((distance, !is_used, iri))
        };
        known.iter().filter_map(rank).min().map(|(_, _, iri)| iri)
    }

    fn is_of_missing_import(&self) -> bool {
        let mut missing = self
            .scope
            .missing()
            .iter()
            .filter_map(|it| self.terms.as_iri(it.iri));
        missing.any(|iri| is_named_after(iri, self.iri))
    }

    /// Of a missing import, a name that is used once is compared with those that are used more often.
    fn judge_by_use(&self, names: &[Term]) -> Vec<UnknownName> {
        let files = self.scope.files();
        let is_common = |term: Term| files.iter().map(|file| uses(file, term)).sum::<usize>() > 1;
        let mut rare = names.to_vec();
        rare.retain(|&term| !is_common(term));
        if rare.is_empty() {
            return Vec::new();
        }
        let mut common = BTreeMap::new();
        for file in files {
            for term in file
                .borrowed()
                .chain(file.names_in(self.iri).iter().copied())
            {
                let is_in_namespace = self
                    .terms
                    .as_iri(term)
                    .is_some_and(|iri| namespace_of(iri) == self.iri);
                if is_in_namespace {
                    common.entry(term).or_insert(&**file);
                }
            }
        }
        common.retain(|&term, file| file.describes(term) || is_common(term));
        let known: Vec<Known<'_>> = common
            .into_iter()
            .map(|(term, file)| Known {
                local: self.local(term),
                source: Some((file, term)),
            })
            .collect();
        let near_miss = |term| {
            Some(UnknownName {
                term,
                lacking: Lacking::MissingImport,
                meant: Some(self.nearest(term, &known, Knowledge::Partial)?),
            })
        };
        rare.into_iter().filter_map(near_miss).collect()
    }
}

/// In how many triples the file has `term` as the predicate or the object, up to two.
fn uses(file: &FileGraph, term: Term) -> usize {
    let graph = file.graph();
    graph
        .with_predicate(term)
        .chain(graph.with_object(term))
        .take(2)
        .count()
}
