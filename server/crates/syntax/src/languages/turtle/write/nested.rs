//! Turtle, TriG and N3: subjects grouped, blank nodes and lists nested, and the formatter's layout.

use std::borrow::Cow;

use rdf_lsp_model::vocab::rdf;
use rdf_lsp_model::{Term, TermData, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::Labels;
use crate::language::Source;
use crate::languages::turtle::format;
use crate::languages::turtle::reader::Reader;
use crate::names;
use crate::{Dataset, Environment, Limits, Options, Syntax, WriteError};

/// A blank node that lies deeper gets a label and a statement of its own.
const DEEPEST: usize = 24;

pub(super) fn write(dataset: &Dataset<'_>, syntax: Syntax) -> Result<String, WriteError> {
    let mut graphs = grouped(dataset.quads.iter().map(|quad| (quad.graph, quad.triple)));
    graphs.sort_by_key(|(name, _)| name.is_some());
    let is_valid = |(name, namespace): &&(String, String)| {
        names::is_prefix(name) && !namespace.contains(names::is_barred_from_iri)
    };
    let prefixes = dataset
        .prefixes
        .iter()
        .filter(is_valid)
        .map(|(name, namespace)| (&**name, &**namespace))
        .collect();
    let mut writer = Writer {
        terms: dataset.terms,
        prefixes,
        uses: count_uses(dataset, &graphs)?,
        labels: Labels::new(dataset.terms),
        names: FxHashMap::default(),
        text: String::new(),
    };

    let environment = Environment::new(None);
    let options = Options {
        limits: Limits {
            nesting: u32::MAX,
            ..Limits::default()
        },
        ..Options::default()
    };
    let source = Source {
        environment: &environment,
        terms: dataset.terms,
        options: &options,
    };
    let mut out: String = writer
        .prefixes
        .iter()
        .map(|(name, namespace)| format!("@prefix {name}: <{namespace}> .\n"))
        .collect();
    for (name, triples) in &graphs {
        if let Some(name) = name {
            out.extend((!out.is_empty()).then_some('\n'));
            writer.atom(*name);
            out.extend([std::mem::take(&mut writer.text).trim(), " {\n"]);
        }
        writer.statements(triples, &mut |text| {
            out.extend((!out.is_empty() && !out.ends_with("{\n")).then_some('\n'));
            let lexemes = Reader::all(text, syntax, source).lexemes;
            out.push_str(&format::laid_out(
                text,
                &lexemes,
                name.is_some(),
                dataset.layout,
            ));
            text.clear();
        });
        out.extend(name.map(|_| "}\n"));
    }
    Ok(out)
}

/// The values of each key, both in the order of their first appearance.
fn grouped<K: Copy + Eq + std::hash::Hash, V>(
    pairs: impl Iterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let mut places = FxHashMap::default();
    let mut groups = Vec::<(K, Vec<V>)>::new();
    for (key, value) in pairs {
        let place = *places.entry(key).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (key, Vec::new())));
        groups[place].1.push(value);
    }
    groups
}

/// Where a blank node stands.
#[derive(Clone, Copy)]
struct Use {
    /// The graph or formula in which it first does.
    scope: Option<Term>,
    as_object: u32,
    needs_label: bool,
}

fn count_uses(
    dataset: &Dataset<'_>,
    graphs: &[(Option<Term>, Vec<Triple>)],
) -> Result<FxHashMap<Term, Use>, WriteError> {
    let (mut uses, mut formulas) = (FxHashMap::<Term, Use>::default(), FxHashSet::default());
    // Each triple with its scope, and whether it is a triple term.
    let mut pending: Vec<_> = graphs
        .iter()
        .flat_map(|(name, all)| all.iter().map(|&it| (it, *name, false)))
        .collect();
    pending.extend(
        graphs
            .iter()
            .filter_map(|(name, _)| name.map(|it| (Triple::new(it, it, it), *name, true))),
    );
    while let Some((triple, scope, is_quoted)) = pending.pop() {
        for (place, term) in triple
            .terms()
            .into_iter()
            .enumerate()
            .filter(|(_, term)| !term.is_iri())
        {
            match dataset.terms.get(term) {
                TermData::Triple(inner) => pending.push((inner, scope, true)),
                TermData::Formula(inner) if formulas.insert(term) => {
                    pending.extend(inner.iter().map(|&triple| (triple, Some(term), false)));
                }
                TermData::Blank(_) => {
                    let known = uses.entry(term).or_insert(Use {
                        scope,
                        as_object: 0,
                        needs_label: false,
                    });
                    if known.scope != scope
                        && [known.scope, scope]
                            .iter()
                            .flatten()
                            .any(|it| formulas.contains(it))
                    {
                        let message =
                            "N3 cannot hold a blank node that is both in a formula and outside it"
                                .into();
                        let quads = dataset
                            .quads
                            .iter()
                            .filter(|quad| quad.triple.terms().contains(&term));
                        return Err(WriteError {
                            message,
                            quads: quads.copied().collect(),
                        });
                    }
                    known.as_object += u32::from(place == 2);
                    known.needs_label |=
                        is_quoted || place == 1 || known.scope != scope || known.as_object > 1;
                }
                _ => {}
            }
        }
    }
    Ok(uses)
}

/// The subjects of one graph or formula that are yet to be written.
struct Subjects {
    left: FxHashMap<Term, Vec<(Term, Term)>>,
    /// Cells known not to start a well-formed list.
    no_lists: FxHashSet<Term>,
    /// Blank nodes that were to be nested, but lay too deep.
    deferred: Vec<Term>,
}

/// Writes lexemes with a space after each. The formatter does the rest.
struct Writer<'a> {
    terms: &'a Terms,
    prefixes: Vec<(&'a str, &'a str)>,
    uses: FxHashMap<Term, Use>,
    labels: Labels<'a>,
    names: FxHashMap<Term, String>,
    text: String,
}

impl Writer<'_> {
    /// Calls `finish` with the text after each statement.
    fn statements(&mut self, triples: &[Triple], finish: &mut dyn FnMut(&mut String)) {
        let groups = grouped(
            triples
                .iter()
                .map(|triple| (triple.subject, (triple.predicate, triple.object))),
        );
        let (nested, roots): (Vec<Term>, Vec<Term>) = groups
            .iter()
            .map(|group| group.0)
            .partition(|&it| self.is_nested(it));
        let mut subjects = Subjects {
            left: groups.into_iter().collect(),
            no_lists: FxHashSet::default(),
            deferred: Vec::new(),
        };
        // What is left of the nested ones in the end lies on cycles.
        for subject in roots.into_iter().chain(nested) {
            subjects.deferred.push(subject);
            while let Some(subject) = subjects.deferred.pop() {
                if subjects.left.contains_key(&subject) {
                    self.statement(subject, &mut subjects);
                    finish(&mut self.text);
                }
            }
        }
    }

    fn statement(&mut self, subject: Term, subjects: &mut Subjects) {
        let mut pairs = subjects.left.remove(&subject).unwrap_or_default();
        match self.uses.get_mut(&subject) {
            Some(Use {
                as_object: 0,
                needs_label: false,
                ..
            }) => {
                let is_link = |pair: &(Term, Term)| [rdf::FIRST, rdf::REST].contains(&pair.0);
                let (links, others): (Vec<_>, Vec<_>) = pairs.iter().copied().partition(is_link);
                if !others.is_empty() && self.list(&links, subjects, 0) {
                    pairs = others;
                } else {
                    self.text.push_str("[] ");
                }
            }
            known => {
                known.into_iter().for_each(|known| known.needs_label = true);
                self.atom(subject);
            }
        }
        self.pairs(pairs, subjects, 0);
        self.text.push_str(". ");
    }

    fn pairs(&mut self, pairs: Vec<(Term, Term)>, subjects: &mut Subjects, depth: usize) {
        let mut groups = grouped(pairs.into_iter());
        groups.sort_by_key(|(predicate, _)| *predicate != rdf::TYPE);
        for (index, (predicate, objects)) in groups.into_iter().enumerate() {
            self.text.push_str(if index > 0 { "; " } else { "" });
            self.verb(
                predicate,
                objects
                    .iter()
                    .any(|object| object.kind() == rdf_lsp_model::TermKind::Formula),
            );
            for (index, object) in objects.into_iter().enumerate() {
                self.text.push_str(if index > 0 { ", " } else { "" });
                self.object(object, subjects, depth + 1);
            }
        }
    }

    fn verb(&mut self, predicate: Term, is_rule: bool) {
        use rdf_lsp_model::vocab::log;
        match predicate {
            rdf::TYPE => self.text.push_str("a "),
            log::IMPLIES if is_rule => self.text.push_str("=> "),
            log::IS_IMPLIED_BY if is_rule => self.text.push_str("<= "),
            _ => self.atom(predicate),
        }
    }

    fn object(&mut self, object: Term, subjects: &mut Subjects, depth: usize) {
        if object == rdf::NIL {
            return self.text.push_str("() ");
        }
        if !self.is_nested(object) || depth > DEEPEST {
            subjects
                .deferred
                .extend(self.is_nested(object).then_some(object));
            return self.atom(object);
        }
        let pairs = subjects.left.remove(&object).unwrap_or_default();
        if !self.list(&pairs, subjects, depth) {
            self.text.push_str("[ ");
            self.pairs(pairs, subjects, depth);
            self.text.push_str("] ");
        }
    }

    /// Writes the list whose first cell has `links`, if it is well formed and nothing else refers to its cells.
    fn list(&mut self, links: &[(Term, Term)], subjects: &mut Subjects, depth: usize) -> bool {
        let cell_of = |links: &[(Term, Term)]| match *links {
            [(rdf::FIRST, item), (rdf::REST, rest)] | [(rdf::REST, rest), (rdf::FIRST, item)] => {
                Some((item, rest))
            }
            _ => None,
        };
        let mut items = Vec::new();
        let mut cells = Vec::new();
        let mut next = cell_of(links);
        while let Some((item, rest)) = next {
            items.push(item);
            cells.push(rest);
            let is_cell = self.is_nested(rest) && !subjects.no_lists.contains(&rest);
            next = subjects
                .left
                .get(&rest)
                .filter(|_| is_cell)
                .and_then(|links| cell_of(links));
        }
        if cells.last() != Some(&rdf::NIL) {
            subjects.no_lists.extend(cells);
            return false;
        }
        cells
            .iter()
            .filter(|cell| cell.is_blank())
            .for_each(|cell| _ = subjects.left.remove(cell));
        self.text.push_str("( ");
        items
            .into_iter()
            .for_each(|item| self.object(item, subjects, depth + 1));
        self.text.push_str(") ");
        true
    }

    fn is_nested(&self, term: Term) -> bool {
        term.is_blank()
            && self
                .uses
                .get(&term)
                .is_some_and(|it| it.as_object == 1 && !it.needs_label)
    }

    fn atom(&mut self, term: Term) {
        let prefixes = &self.prefixes;
        let name = |iri: &str| names::name_among(iri, prefixes.iter().copied());
        let text: Cow<'_, str> = match self.terms.get(term) {
            TermData::Iri(iri) => (&**self.names.entry(term).or_insert_with(|| name(iri))).into(),
            TermData::Literal(literal) => super::literal(literal, self.terms, &name).into(),
            TermData::Variable(name) => format!("?{name}").into(),
            TermData::Blank(_) => {
                self.labels.write(term, &mut self.text);
                "".into()
            }
            TermData::Triple(triple) => {
                self.text.push_str("<<( ");
                self.atom(triple.subject);
                self.verb(triple.predicate, false);
                self.atom(triple.object);
                ")>>".into()
            }
            TermData::Formula(triples) => {
                self.text.push_str("{ ");
                self.statements(triples, &mut |_| {});
                "}".into()
            }
        };
        self.text.extend([&*text, " "]);
    }
}
