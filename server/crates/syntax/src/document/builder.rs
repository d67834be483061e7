use std::sync::atomic::{AtomicU64, Ordering};

use rdf_lsp_model::{Blank, Code, Finding, Span, Term, Terms};
use rustc_hash::FxHashSet;

use crate::block::{Block, Mentions, StoredFinding, StoredStatement, TermFilter};
use crate::language::Source;
use crate::packed::Packed;
use crate::{
    Declaration, DeclarationKind, Environment, Mention, Options, Role, Spelling, TermSort,
};

/// A mention of the block being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node(u32);

/// Collects what a reader finds in one block. Spans, those of fixes and related places too, are relative to the block.
pub(crate) struct BlockBuilder<'a> {
    pub terms: &'a Terms,
    pub environment: &'a Environment,
    pub options: &'a Options,
    expansion_left: &'a AtomicU64,
    serial: u32,
    anonymous_nodes: u32,
    mentions: Vec<Mention>,
    statements: Vec<StoredStatement>,
    findings: Vec<StoredFinding>,
    declarations: Vec<Declaration>,
    claims: Vec<(Term, Span)>,
    used_prefixes: FxHashSet<Box<str>>,
    used_entities: FxHashSet<Box<str>>,
}

/// A state of the builder to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    anonymous_nodes: u32,
    mentions: usize,
    statements: usize,
    findings: usize,
    declarations: usize,
    claims: usize,
}

impl<'a> BlockBuilder<'a> {
    pub fn new(source: Source<'a>, serial: u32, expansion_left: &'a AtomicU64) -> Self {
        Self {
            terms: source.terms,
            environment: source.environment,
            options: source.options,
            expansion_left,
            serial,
            anonymous_nodes: 0,
            mentions: Vec::with_capacity(256),
            statements: Vec::with_capacity(128),
            findings: Vec::new(),
            declarations: Vec::new(),
            claims: Vec::new(),
            used_prefixes: FxHashSet::default(),
            used_entities: FxHashSet::default(),
        }
    }

    pub fn source(&self) -> Source<'a> {
        Source {
            environment: self.environment,
            terms: self.terms,
            options: self.options,
        }
    }

    pub fn mention(&mut self, term: Term, span: Span, spelling: Spelling) -> Node {
        self.mentions.push(Mention {
            term,
            span,
            spelling,
            roles: 0,
            sort: None,
        });
        Node(self.mentions.len() as u32 - 1)
    }

    pub fn give_sort(&mut self, node: Node, sort: Option<TermSort>) {
        self.mentions[node.0 as usize].sort = sort;
    }

    pub fn get(&self, node: Node) -> Mention {
        self.mentions[node.0 as usize]
    }

    /// Asserts a triple. A graph named in an earlier block needs an implicit mention in this one.
    pub fn assert(&mut self, subject: Node, predicate: Node, object: Node, graph: Option<Node>) {
        if let Some(graph) = graph {
            self.give_role(graph, Role::Graph);
        }
        self.statement(
            [subject, predicate, object],
            graph.map_or(StoredStatement::DEFAULT_GRAPH, |graph| graph.0),
        );
    }

    /// Records the place of a triple in a formula or a triple term.
    pub fn quote(&mut self, subject: Node, predicate: Node, object: Node) {
        self.statement([subject, predicate, object], StoredStatement::QUOTED);
    }

    /// A new blank node. Reading the block again gives the same nodes, so an edit changes few triples.
    pub fn anonymous(&mut self) -> Term {
        self.anonymous_nodes += 1;
        self.blank(self.serial, self.anonymous_nodes, "")
    }

    /// The blank node that `label` names throughout the file.
    pub fn labelled(&self, label: &str) -> Term {
        self.blank(0, 0, label)
    }

    /// A new scope for [`Self::labelled_in`].
    pub fn label_scope(&mut self) -> u32 {
        self.anonymous_nodes += 1;
        self.anonymous_nodes
    }

    /// The blank node that `label` names in one N3 formula.
    pub fn labelled_in(&self, scope: u32, label: &str) -> Term {
        self.blank(self.serial, scope, label)
    }

    /// Looks a prefix up, and notes that the block depends on it.
    pub fn prefix(&mut self, name: &str) -> Option<&'a str> {
        note(&mut self.used_prefixes, name);
        self.environment.prefix(name)
    }

    /// Looks an entity up, and notes that the block depends on it.
    pub fn entity(&mut self, name: &str) -> Option<&'a str> {
        note(&mut self.used_entities, name);
        self.environment.entity(name)
    }

    /// Takes `bytes` from what the file's entities may expand to. Past the limit it is false.
    pub fn spend_expansion(&self, bytes: usize) -> bool {
        let spend = |left: u64| left.checked_sub(bytes as u64);
        self.expansion_left
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend)
            .is_ok()
    }

    pub fn declare(&mut self, declaration: Declaration) {
        self.declarations.push(declaration);
    }

    /// Notes an `rdf:ID`. The document reports those that repeat.
    pub fn claim(&mut self, term: Term, span: Span) {
        self.claims.push((term, span));
    }

    pub fn report(&mut self, finding: Finding) {
        self.findings.push(StoredFinding { finding, key: None });
    }

    /// Reports a mistake that may show in many places. The file shows the first finding with this key.
    pub fn report_once(&mut self, key: &str, finding: Finding) {
        self.findings.push(StoredFinding {
            finding,
            key: Some(key.into()),
        });
    }

    /// `span` is the prefix alone, without its colon.
    pub fn report_undefined_prefix(&mut self, name: &str, span: Span) {
        let finding = Finding::new(
            Code::UndefinedPrefix,
            span,
            format!("prefix `{name}:` is not declared"),
        );
        self.report_once(&format!("{name}:"), finding);
    }

    pub fn report_too_deep(&mut self, span: Span) {
        let limit = self.options.limits.nesting;
        let message = format!(
            "nesting deeper than {limit} levels is not read; the setting is `limits.nesting`"
        );
        self.report_once("nesting", Finding::new(Code::LimitExceeded, span, message));
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            anonymous_nodes: self.anonymous_nodes,
            mentions: self.mentions.len(),
            statements: self.statements.len(),
            findings: self.findings.len(),
            declarations: self.declarations.len(),
            claims: self.claims.len(),
        }
    }

    pub fn roll_back(&mut self, to: Checkpoint) {
        self.anonymous_nodes = to.anonymous_nodes;
        self.mentions.truncate(to.mentions);
        self.statements.truncate(to.statements);
        self.findings.truncate(to.findings);
        self.declarations.truncate(to.declarations);
        self.claims.truncate(to.claims);
    }

    /// `frame` gives the block's extent.
    pub fn finish(mut self, frame: Block) -> Block {
        let mut terms = TermFilter::default();
        self.mentions
            .iter()
            .for_each(|mention| terms.insert(mention.term));
        self.findings.sort_by_key(|stored| stored.finding.span);
        let prefixes = self
            .used_prefixes
            .into_iter()
            .map(|name| (DeclarationKind::Prefix, name));
        let entities = self
            .used_entities
            .into_iter()
            .map(|name| (DeclarationKind::Entity, name));
        Block {
            mentions: Mentions::new(&self.mentions),
            statements: Packed::new(self.statements.iter().map(
                |&StoredStatement {
                     nodes: [s, p, o],
                     graph,
                 }| [s, p, o, graph],
            )),
            findings: self.findings.into(),
            declarations: self.declarations.into(),
            used_names: prefixes.chain(entities).collect(),
            claims: self.claims.into(),
            terms,
            ..frame
        }
    }

    fn statement(&mut self, nodes: [Node; 3], graph: u32) {
        for (node, role) in nodes
            .into_iter()
            .zip([Role::Subject, Role::Predicate, Role::Object])
        {
            self.give_role(node, role);
        }
        self.statements.push(StoredStatement {
            nodes: nodes.map(|node| node.0),
            graph,
        });
    }

    fn give_role(&mut self, node: Node, role: Role) {
        self.mentions[node.0 as usize].roles |= 1 << role as u8;
    }

    fn blank(&self, block: u32, ordinal: u32, label: &str) -> Term {
        self.terms.blank(Blank {
            file: self.options.file,
            block,
            ordinal,
            label,
        })
    }
}

fn note(names: &mut FxHashSet<Box<str>>, name: &str) {
    if !names.contains(name) {
        names.insert(name.into());
    }
}
