//! What a lint is given. Lints search graphs, and look at the text only to place what they have found.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rdf_lsp_analysis::{Analysis, Config, FileGraph, Scope, Snapshot};
use rdf_lsp_model::{Change, FileSpan, Finding, Graph, Term, Terms, TextEdit, Triple};
use rdf_lsp_syntax::{Document, Environment, Mention, Spelling, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Names;

/// For more than this, one pass over the file is faster than a search for each.
const FEW_TERMS: usize = 16;
const FEW_TRIPLES: usize = 64;
const SEARCHED_BYTES: u64 = 8 << 20;
/// Each costs a search of a file. Nobody follows more links than this.
const MOST_PLACED_CAUSES: usize = 2000;
/// Lints ask for the ancestors of each term, so a long chain would cost the square of its length.
pub(super) const MOST_ANCESTORS: usize = 128;

pub(super) struct Context<'a> {
    pub snapshot: &'a Snapshot,
    pub document: &'a Document,
    pub terms: &'a Terms,
    pub names: Names<'a>,
    pub scope: &'a Scope,
    /// The file's own triples.
    pub graph: &'a Graph,
    /// How the file's triples differ from those that the [`Memory`] is of. `None` if the memory is empty.
    pub change: Option<Change>,
    analysis: &'a Analysis,
    searched_bytes: Cell<u64>,
    placed_causes: Cell<usize>,
    declarations: RefCell<Declarations>,
}

/// The edit that declares a well-known prefix, for all the statements that are read in one environment.
type Declarations = FxHashMap<(&'static str, *const Environment), Option<TextEdit>>;

/// What the lints found suspect last time, so that they need to look only at that and at the change.
#[derive(Default)]
pub struct Memory {
    of_lints: FxHashMap<TypeId, Box<dyn Any + Send + Sync>>,
    basis: Option<(Scope, Arc<Config>)>,
}

impl Memory {
    /// What one lint keeps, under a type of its own. It is `T::default()` when [`Context::change`] is `None`.
    pub(super) fn of_lint<T: Any + Default + Send + Sync>(&mut self) -> &mut T {
        self.of_lints
            .entry(TypeId::of::<T>())
            .or_insert_with(|| Box::new(T::default()))
            .downcast_mut()
            .expect("a value is kept under its own type")
    }
}

impl<'a> Context<'a> {
    /// Runs `lints` with the file's memory, and leaves in it what the next run needs.
    pub fn run<T>(
        snapshot: &'a Snapshot,
        analysis: &'a Analysis,
        memory: &mut Memory,
        lints: impl FnOnce(&Self, &mut Memory) -> T,
    ) -> T {
        let scope = analysis.scope();
        // Another configuration may have turned on a lint that has missed some changes.
        let is_valid = |(old, config): &(Scope, Arc<Config>)| {
            Arc::ptr_eq(old.own().document().terms(), snapshot.terms())
                && has_same_rest(old, scope)
                && Arc::ptr_eq(config, snapshot.config())
        };
        // Without its basis, what an interrupted run leaves is not used again.
        let basis = memory.basis.take().filter(is_valid);
        let change = basis.map(|(old, _)| scope.own().change_since(old.own()));
        if change.is_none() {
            *memory = Memory::default();
        }
        let document = snapshot.document();
        let terms = &**snapshot.terms();
        let names = Names::new(snapshot);
        let graph = scope.own().graph();
        let searched_bytes = Cell::new(0);
        let placed_causes = Cell::new(0);
        let context = Context {
            snapshot,
            document,
            terms,
            names,
            scope,
            graph,
            change,
            analysis,
            searched_bytes,
            placed_causes,
            declarations: RefCell::default(),
        };

        let result = lints(&context, memory);
        memory.basis = Some((scope.clone(), snapshot.config().clone()));
        result
    }

    /// The file's triples that the memory knows nothing of.
    pub fn new_triples(&self) -> Box<dyn Iterator<Item = Triple> + '_> {
        match &self.change {
            Some(change) => Box::new(change.added.iter().copied()),
            None => Box::new(self.graph.iter()),
        }
    }

    /// The triples of the scope that have these terms.
    pub fn stated(
        &self,
        subject: Option<Term>,
        predicate: Term,
        object: Option<Term>,
    ) -> impl Iterator<Item = Triple> {
        let matching = self.asserted().matching(subject, Some(predicate), object);
        matching.filter(|&triple| {
            !self.analysis.is_shared() || self.is_in_file(triple) || self.is_built_in(triple)
        })
    }

    pub fn objects(&self, subject: Term, predicate: Term) -> impl Iterator<Item = Term> {
        self.stated(Some(subject), predicate, None)
            .map(|triple| triple.object)
    }

    pub fn has(&self, subject: Term, predicate: Term, object: Term) -> bool {
        self.stated(Some(subject), predicate, Some(object))
            .next()
            .is_some()
    }

    /// All the scope's triples, and maybe more: what is said of a blank node is safe to read here.
    pub fn asserted(&self) -> &'a Graph {
        self.analysis.closure().asserted()
    }

    /// Whether a file in scope, rather than a built-in vocabulary, states the triple.
    pub fn is_in_file(&self, triple: Triple) -> bool {
        self.scope
            .files()
            .iter()
            .any(|file| file.graph().contains(triple))
    }

    /// `start` and what lies above it, the nearest first. It is cut short once it has [`MOST_ANCESTORS`].
    pub fn ancestors(&self, start: Term, parents: impl Fn(Term) -> Vec<Term>) -> Vec<Term> {
        let mut found = vec![start];
        let mut next = 0;
        while next < found.len() {
            if found.len() >= MOST_ANCESTORS {
                let name = self.terms.as_iri(start);
                tracing::info!(
                    name,
                    "the lints look only at the nearest {MOST_ANCESTORS} ancestors"
                );
                break;
            }
            let mut parents = parents(found[next]);
            parents.retain(|parent| parent.is_iri());
            parents.sort_by_key(|&parent| self.terms.as_iri(parent));
            for parent in parents.into_iter().take(MOST_ANCESTORS) {
                if !found.contains(&parent) {
                    found.push(parent);
                }
            }
            next += 1;
        }
        found
    }

    /// Where the file asserts these triples, in the order of reading.
    pub fn statements_of(&self, triples: &FxHashSet<Triple>) -> Vec<Statement> {
        if triples.len() > FEW_TRIPLES {
            return self
                .document
                .statements()
                .filter(|it| !it.is_quoted && triples.contains(&it.triple()))
                .collect();
        }
        let mut statements: Vec<_> = triples
            .iter()
            .flat_map(|&triple| self.document.statements_of(triple))
            .collect();
        statements.sort_by_key(|statement| statement.object.span);
        statements
    }

    /// Where the file spells these terms out, in the order of the text.
    pub fn mentions_of(&self, terms: &FxHashSet<Term>) -> Vec<Mention> {
        let mut mentions: Vec<_> = if terms.len() > FEW_TERMS {
            self.document
                .mentions()
                .filter(|mention| terms.contains(&mention.term))
                .collect()
        } else {
            terms
                .iter()
                .flat_map(|&term| self.document.mentions_of(term))
                .collect()
        };
        mentions
            .retain(|mention| !matches!(mention.spelling, Spelling::Implicit | Spelling::Keyword));
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by_key(|mention| mention.span);
        mentions
    }

    /// The place of a triple of the scope, for a finding to point to.
    pub fn place_of(&self, triple: Triple) -> Option<FileSpan> {
        let placed = self.placed_causes.replace(self.placed_causes.get() + 1);
        if placed == MOST_PLACED_CAUSES {
            tracing::info!("findings point to only the first {MOST_PLACED_CAUSES} of their causes");
        }
        if placed >= MOST_PLACED_CAUSES {
            return None;
        }
        // A built-in vocabulary's file is written only when the user asks to see it.
        let file = self
            .scope
            .files()
            .iter()
            .find(|file| file.graph().contains(triple))?
            .id();
        Some(FileSpan {
            file,
            span: self
                .snapshot
                .document_of(file)?
                .statements_of(triple)
                .next()?
                .object
                .span,
        })
    }

    /// Whether a fix may read the statement at `offset` again. A huge one with a finding on each line would cost its
    /// square, so its later findings go without.
    pub fn may_search(&self, offset: u32) -> bool {
        let allowed = SEARCHED_BYTES + 8 * u64::from(self.document.len());
        let before = self.searched_bytes.get();
        let after = before + u64::from(self.document.unit_at(offset).len());
        self.searched_bytes.set(after);
        if before <= allowed && after > allowed {
            tracing::info!("fixes have read {allowed} bytes, so later findings get none");
        }
        after <= allowed
    }

    /// Finding the place of a declaration reads all the others, which must not be done for each finding.
    pub fn declare_prefix(
        &self,
        prefix: &'static str,
        namespace: &str,
        offset: u32,
    ) -> Option<TextEdit> {
        let key = (
            prefix,
            std::ptr::from_ref(self.document.environment_at(offset)),
        );
        let declare = || self.document.declare_prefix(prefix, namespace, offset);
        self.declarations
            .borrow_mut()
            .entry(key)
            .or_insert_with(declare)
            .clone()
    }

    pub fn here(&self, span: rdf_lsp_model::Span) -> FileSpan {
        FileSpan {
            file: self.document.file(),
            span,
        }
    }

    pub fn is_built_in(&self, triple: Triple) -> bool {
        let subject = self.terms.as_iri(triple.subject).unwrap_or_default();
        (self.scope.vocabularies().iter())
            .filter_map(|vocabulary| vocabulary.entry(subject.strip_prefix(vocabulary.namespace)?))
            .any(|entry| entry.triples(self.terms).contains(&triple))
    }
}

/// Points findings to their causes, and looks each cause up once.
#[derive(Default)]
pub(super) struct Causes(FxHashMap<Triple, Option<(FileSpan, String)>>);

impl Causes {
    pub fn relate(&mut self, context: &Context<'_>, finding: Finding, cause: Triple) -> Finding {
        let describe = || {
            Some((
                context.place_of(cause)?,
                format!("`{}`", context.names.triple(cause)),
            ))
        };
        match self.0.entry(cause).or_insert_with(describe) {
            Some((place, message)) => finding.with_related(*place, message.clone()),
            None => finding,
        }
    }
}

fn has_same_rest(old: &Scope, new: &Scope) -> bool {
    let rest = |scope: &Scope| -> Vec<*const FileGraph> {
        scope.files()[1..].iter().map(Arc::as_ptr).collect()
    };
    let vocabularies =
        |scope: &Scope| -> Vec<&str> { scope.vocabularies().iter().map(|it| it.name).collect() };
    Arc::ptr_eq(old.own().document().terms(), new.own().document().terms())
        && rest(old) == rest(new)
        && vocabularies(old) == vocabularies(new)
}
