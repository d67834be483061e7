//! Finds the shapes of a graph and reads each, noting what is ill-formed or cannot run.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, sh};
use rdf_lsp_model::xsd::{Pattern, PatternError};
use rdf_lsp_model::{Graph, Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::constraints::PARAMETERS;
use crate::shapes::{Shapes, is_shacl};
use crate::{Graphs, Note, NoteKind, Path, Route, Shape};

/// Whether the graph has anything of a shape. It costs a few look-ups.
pub fn has_shapes(graph: &Graph) -> bool {
    shape_predicates().any(|predicate| graph.with_predicate(predicate).next().is_some())
        || graph
            .subjects(rdf::TYPE, sh::PROPERTY_SHAPE)
            .next()
            .is_some()
}

/// By pattern and flags. Compiling is slow, so patterns outlive an edit of the shapes.
pub(crate) type Patterns = FxHashMap<(Term, Option<Term>), Result<Pattern, PatternError>>;

pub(crate) fn read(terms: &Terms, graphs: &Graphs, patterns: &mut Patterns) -> Shapes {
    let mut reader = Reader {
        terms,
        graphs,
        earlier_patterns: std::mem::take(patterns),
        patterns,
        names_undefined_shape: false,
        notes: Vec::new(),
        sources: FxHashSet::default(),
        declared: graphs.defined_instances([sh::NODE_SHAPE, sh::PROPERTY_SHAPE]),
        metaclasses: graphs.subclasses([rdfs::CLASS, owl::CLASS]),
        custom_parameters: FxHashSet::default(),
    };
    // What a component or a SPARQL target declares as a parameter looks like a shape, but is never run as one.
    let parameters: FxHashSet<Term> = graphs
        .defining(None, Some(sh::PARAMETER), None)
        .map(|it| it.object)
        .collect();
    let mut pending: Vec<Term> = reader.declared.iter().copied().collect();
    let stated =
        shape_predicates().flat_map(|predicate| graphs.defining(None, Some(predicate), None));
    pending.extend(stated.map(|triple| triple.subject));
    reader.find_custom_parameters();
    pending.retain(|node| !parameters.contains(node));
    let mut shapes = FxHashMap::default();
    while let Some(node) = pending.pop() {
        shapes.entry(node).or_insert_with(|| {
            let shape = reader.shape(node);
            pending.extend(shape.references());
            shape
        });
    }
    let kinds = graphs.subclasses([sh::NODE_SHAPE, sh::PROPERTY_SHAPE, sh::CONSTRAINT_COMPONENT]);
    Shapes {
        notes: reader.notes,
        sources: reader.sources,
        kinds,
        ..Shapes::new(shapes)
    }
}

const TARGETS: [Term; 4] = [
    sh::TARGET_CLASS,
    sh::TARGET_NODE,
    sh::TARGET_SUBJECTS_OF,
    sh::TARGET_OBJECTS_OF,
];
const BEYOND_CORE: [Term; 5] = [sh::SPARQL, sh::JS, sh::EXPRESSION, sh::TARGET, sh::RULE];
/// A path that names one part many times grows without bound when it is written out.
const MOST_PATH_PARTS: usize = 1_000;

/// The predicates whose subject is a shape.
fn shape_predicates() -> impl Iterator<Item = Term> {
    TARGETS
        .into_iter()
        .chain(BEYOND_CORE)
        .chain([sh::PATH])
        .chain(PARAMETERS.iter().map(|parameter| parameter.name))
}

pub(crate) struct Reader<'a> {
    pub terms: &'a Terms,
    pub graphs: &'a Graphs,
    pub earlier_patterns: Patterns,
    pub patterns: &'a mut Patterns,
    /// Whether the triple being read names a shape of which nothing is said.
    pub names_undefined_shape: bool,
    notes: Vec<Note>,
    /// The nodes whose triples were read.
    sources: FxHashSet<Term>,
    declared: FxHashSet<Term>,
    metaclasses: FxHashSet<Term>,
    custom_parameters: FxHashSet<Term>,
}

/// Why a triple of a shape is not run.
pub(crate) type Fault = (NoteKind, String);

pub(crate) fn malformed(reason: impl Into<String>) -> Fault {
    (NoteKind::Malformed, reason.into())
}

impl Reader<'_> {
    pub fn values(&mut self, node: Term, predicate: Term) -> Vec<Term> {
        self.sources.insert(node);
        self.graphs
            .defining(Some(node), Some(predicate), None)
            .map(|triple| triple.object)
            .collect()
    }

    /// The value, if there is exactly one.
    pub fn value(&mut self, node: Term, predicate: Term) -> Option<Term> {
        <[Term; 1]>::try_from(self.values(node, predicate))
            .ok()
            .map(|[value]| value)
    }

    pub fn list(&mut self, head: Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        let mut seen = FxHashSet::default();
        let mut cell = head;
        while cell != rdf::NIL {
            if !seen.insert(cell) {
                return None;
            }
            items.push(self.value(cell, rdf::FIRST)?);
            cell = self.value(cell, rdf::REST)?;
        }
        Some(items)
    }

    /// Whether anything is said of `node`.
    pub fn is_described(&mut self, node: Term) -> bool {
        self.sources.insert(node);
        self.graphs
            .defining(Some(node), None, None)
            .next()
            .is_some()
    }

    fn find_custom_parameters(&mut self) {
        for component in self.graphs.defined_instances([sh::CONSTRAINT_COMPONENT]) {
            for parameter in self.values(component, sh::PARAMETER) {
                let is_optional = self
                    .value(parameter, sh::OPTIONAL)
                    .is_some_and(|value| self.is_true(value));
                let name = self
                    .value(parameter, sh::PATH)
                    .filter(|&name| !is_optional && !is_shacl(self.terms, name));
                self.custom_parameters.extend(name);
            }
        }
    }

    fn shape(&mut self, node: Term) -> Shape {
        let mut shape = Shape {
            node,
            route: None,
            constraints: Vec::new(),
            severity: self
                .value(node, sh::SEVERITY)
                .filter(|severity| severity.is_iri())
                .unwrap_or(sh::VIOLATION),
            messages: self
                .values(node, sh::MESSAGE)
                .into_iter()
                .filter(|message| message.is_literal())
                .collect(),
            targets: Vec::new(),
            is_partial: node.is_iri() && !self.is_described(node),
        };
        if self
            .value(node, sh::DEACTIVATED)
            .is_some_and(|value| self.is_true(value))
        {
            return shape;
        }
        let mut triples: Vec<Triple> = self.graphs.defining(Some(node), None, None).collect();
        triples.sort_unstable();
        let has_path = triples.iter().any(|triple| triple.predicate == sh::PATH);
        for group in triples.chunk_by(|a, b| a.predicate == b.predicate) {
            for &triple in group {
                if let Err((kind, reason)) =
                    self.read_triple(&mut shape, triple, group.len(), has_path)
                {
                    let is_harmless = [sh::RULE, sh::TARGET, sh::MESSAGE, sh::SEVERITY, rdf::TYPE];
                    shape.is_partial |= !is_harmless.contains(&triple.predicate);
                    self.notes.push(Note {
                        kind,
                        triple,
                        reason,
                    });
                }
                if std::mem::take(&mut self.names_undefined_shape) {
                    let reason = "names a shape that is not defined here or in an import".into();
                    self.notes.push(Note {
                        kind: NoteKind::Skipped,
                        triple,
                        reason,
                    });
                }
            }
        }
        // Without its path, a property shape would be checked against the focus node itself.
        if shape.route.is_none()
            && (has_path || triples.contains(&Triple::new(node, rdf::TYPE, sh::PROPERTY_SHAPE)))
        {
            shape.is_partial |= !shape.constraints.is_empty();
            shape.constraints.clear();
        }
        shape
    }

    /// `count` is the number of values that the shape has for this predicate.
    fn read_triple(
        &mut self,
        shape: &mut Shape,
        triple: Triple,
        count: usize,
        has_path: bool,
    ) -> Result<(), Fault> {
        let Triple {
            subject,
            predicate,
            object,
        } = triple;
        let skipped = |reason: &str| Err((NoteKind::Skipped, reason.to_owned()));
        let demand = |holds: bool, reason: &str| {
            if holds {
                Ok(())
            } else {
                Err(malformed(reason))
            }
        };
        match predicate {
            sh::PATH | sh::SEVERITY | sh::DEACTIVATED if count > 1 => {
                demand(false, "may stand only once in a shape")?
            }
            sh::PATH => {
                shape.route = Some(Route::new(self.path(object, &mut Vec::new(), &mut 0)?))
            }
            sh::SEVERITY => demand(object.is_iri(), "must be an IRI, such as `sh:Warning`")?,
            sh::DEACTIVATED => demand(self.is_boolean(object), "must be `true` or `false`")?,
            sh::MESSAGE => demand(object.is_literal(), "must be a string")?,
            sh::TARGET_NODE => shape.targets.push((predicate, object)),
            sh::TARGET_CLASS | sh::TARGET_SUBJECTS_OF | sh::TARGET_OBJECTS_OF => {
                demand(object.is_iri(), "must be an IRI")?;
                shape.targets.push((predicate, object));
            }
            sh::SPARQL | sh::JS | sh::EXPRESSION => {
                if !self
                    .value(object, sh::DEACTIVATED)
                    .is_some_and(|value| self.is_true(value))
                {
                    return skipped("is not checked, as it is beyond SHACL Core");
                }
            }
            sh::TARGET => return skipped("selects no nodes here, as it is beyond SHACL Core"),
            sh::RULE => return skipped("is not run, as it is beyond SHACL Core"),
            rdf::TYPE if object == sh::PROPERTY_SHAPE => {
                demand(has_path, "`sh:PropertyShape` needs an `sh:path`")?
            }
            rdf::TYPE if object == sh::NODE_SHAPE => {
                demand(!has_path, "`sh:NodeShape` cannot have an `sh:path`")?
            }
            rdf::TYPE if self.metaclasses.contains(&object) && self.declared.contains(&subject) => {
                shape.targets.push((sh::TARGET_CLASS, subject));
            }
            _ if self.custom_parameters.contains(&predicate) => {
                return skipped("is not checked, as its constraint component is beyond SHACL Core");
            }
            _ => shape
                .constraints
                .extend(self.constraint(triple, count, has_path)?),
        }
        Ok(())
    }

    fn path(
        &mut self,
        node: Term,
        enclosing: &mut Vec<Term>,
        parts: &mut usize,
    ) -> Result<Path, Fault> {
        *parts += 1;
        if node.is_iri() && node != rdf::NIL {
            return Ok(Path::Predicate(node));
        } else if enclosing.contains(&node) {
            return Err(malformed("contains itself"));
        } else if *parts > MOST_PATH_PARTS {
            return Err((
                NoteKind::Skipped,
                format!("is not followed, as it has over {MOST_PATH_PARTS} parts"),
            ));
        }
        let kinds = [
            sh::INVERSE_PATH,
            sh::ALTERNATIVE_PATH,
            sh::ZERO_OR_MORE_PATH,
            sh::ONE_OR_MORE_PATH,
            sh::ZERO_OR_ONE_PATH,
        ];
        let stated: Vec<Triple> = kinds
            .iter()
            .flat_map(|&k| self.graphs.defining(Some(node), Some(k), None))
            .collect();
        let (kind, operand) = match stated[..] {
            _ if !self.values(node, rdf::FIRST).is_empty() => (rdf::FIRST, node),
            [only] => (only.predicate, only.object),
            _ => {
                return Err(malformed(
                    "must be a property, a list of paths, or a node such as `[ sh:inversePath … ]`",
                ));
            }
        };
        enclosing.push(node);
        let path = if matches!(kind, rdf::FIRST | sh::ALTERNATIVE_PATH) {
            let members = self.list(operand).filter(|members| members.len() > 1);
            let members =
                members.ok_or_else(|| malformed("needs a list of at least two paths here"))?;
            let paths = members
                .into_iter()
                .map(|it| self.path(it, enclosing, parts))
                .collect::<Result<_, _>>()?;
            if kind == rdf::FIRST {
                Path::Sequence(paths)
            } else {
                Path::Alternative(paths)
            }
        } else {
            let inner = Box::new(self.path(operand, enclosing, parts)?);
            match kind {
                sh::INVERSE_PATH => Path::Inverse(inner),
                sh::ZERO_OR_MORE_PATH => Path::ZeroOrMore(inner),
                sh::ONE_OR_MORE_PATH => Path::OneOrMore(inner),
                _ => Path::ZeroOrOne(inner),
            }
        };
        enclosing.pop();
        Ok(path)
    }
}
