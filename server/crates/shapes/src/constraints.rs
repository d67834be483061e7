//! Reads the parameters of the Core constraint components, by the syntax rules of SHACL.

use rdf_lsp_model::vocab::{rdf, sh, xsd};
use rdf_lsp_model::xsd::{Invalid, Pattern, PatternError, Value, value};
use rdf_lsp_model::{Term, Triple};

use self::Use::{Any, Once, OnceWithPath, WithPath};
use crate::read::{Fault, Reader, malformed};
use crate::{Check, Constraint, NoteKind};

pub(crate) struct Parameter {
    pub name: Term,
    usage: Use,
}

/// How often a parameter may stand in a shape, and whether only in a property shape.
#[derive(Clone, Copy)]
enum Use {
    Any,
    Once,
    WithPath,
    OnceWithPath,
}

macro_rules! parameters {
    ($($usage:ident: $($name:ident)*;)*) => { &[$($(Parameter { name: sh::$name, usage: $usage },)*)*] };
}

pub(crate) const PARAMETERS: &[Parameter] = parameters! {
    Any: CLASS EQUALS DISJOINT NOT AND OR XONE NODE PROPERTY HAS_VALUE;
    Once: DATATYPE NODE_KIND MIN_EXCLUSIVE MIN_INCLUSIVE MAX_EXCLUSIVE MAX_INCLUSIVE MIN_LENGTH MAX_LENGTH PATTERN FLAGS
        LANGUAGE_IN CLOSED IGNORED_PROPERTIES IN QUALIFIED_MIN_COUNT QUALIFIED_MAX_COUNT QUALIFIED_VALUE_SHAPE
        QUALIFIED_VALUE_SHAPES_DISJOINT;
    WithPath: LESS_THAN LESS_THAN_OR_EQUALS;
    OnceWithPath: MIN_COUNT MAX_COUNT UNIQUE_LANG;
};

const NODE_KINDS: [Term; 6] = [
    sh::IRI,
    sh::BLANK_NODE,
    sh::LITERAL,
    sh::BLANK_NODE_OR_IRI,
    sh::BLANK_NODE_OR_LITERAL,
    sh::IRI_OR_LITERAL,
];

impl Reader<'_> {
    /// The constraint that `source` states, if any. The shape has `count` values for its predicate.
    pub fn constraint(
        &mut self,
        source: Triple,
        count: usize,
        has_path: bool,
    ) -> Result<Option<Constraint>, Fault> {
        match PARAMETERS
            .iter()
            .find(|parameter| parameter.name == source.predicate)
            .map(|it| it.usage)
        {
            None => Ok(None),
            Some(Once | OnceWithPath) if count > 1 => {
                Err(malformed("may stand only once in a shape"))
            }
            Some(WithPath | OnceWithPath) if !has_path => {
                Err(malformed("needs an `sh:path` in the same shape"))
            }
            Some(_) => Ok(self
                .check(source)?
                .map(|check| Constraint { source, check })),
        }
    }

    /// SHACL takes only this spelling for true, not `"1"`.
    pub fn is_true(&self, term: Term) -> bool {
        self.terms
            .as_literal(term)
            .is_some_and(|literal| (literal.lexical, literal.datatype) == ("true", xsd::BOOLEAN))
    }

    pub fn is_boolean(&self, term: Term) -> bool {
        matches!(value(self.terms, term), Ok(Value::Boolean(_)))
    }

    fn check(
        &mut self,
        Triple {
            subject: shape,
            predicate,
            object,
        }: Triple,
    ) -> Result<Option<Check>, Fault> {
        let named = |check| {
            if object.is_iri() {
                Ok(check)
            } else {
                Err(malformed("must be an IRI"))
            }
        };
        Ok(Some(match predicate {
            sh::CLASS => named(Check::Class)?,
            sh::DATATYPE => named(Check::Datatype)?,
            sh::EQUALS => named(Check::Equals)?,
            sh::DISJOINT => named(Check::Disjoint)?,
            sh::LESS_THAN => named(Check::LessThan)?,
            sh::LESS_THAN_OR_EQUALS => named(Check::LessThanOrEquals)?,
            sh::HAS_VALUE => Check::HasValue,
            sh::NODE_KIND if NODE_KINDS.contains(&object) => Check::NodeKind,
            sh::NODE_KIND => {
                return Err(malformed(
                    "must be `sh:IRI`, `sh:BlankNode`, `sh:Literal`, or a pair such as `sh:IRIOrLiteral`",
                ));
            }
            sh::MIN_COUNT => Check::MinCount(self.count(object)?),
            sh::MAX_COUNT => Check::MaxCount(self.count(object)?),
            sh::MIN_LENGTH => Check::MinLength(self.count(object)?),
            sh::MAX_LENGTH => Check::MaxLength(self.count(object)?),
            sh::MIN_EXCLUSIVE | sh::MIN_INCLUSIVE | sh::MAX_EXCLUSIVE | sh::MAX_INCLUSIVE => {
                self.range(object)?
            }
            sh::PATTERN => self.pattern(shape, object)?,
            sh::FLAGS => return self.string(object).map(|_| None),
            sh::LANGUAGE_IN => {
                let ranges = self
                    .members(object)?
                    .into_iter()
                    .map(|range| self.string(range).ok());
                Check::LanguageIn(
                    ranges
                        .collect::<Option<_>>()
                        .ok_or_else(|| malformed("must be a list of strings"))?,
                )
            }
            sh::IN => self
                .members(object)
                .map(|members| Check::In(members.clone(), members.into_iter().collect()))?,
            sh::NOT => self.reference(object).map(|()| Check::Not)?,
            sh::NODE => self.reference(object).map(|()| Check::Node)?,
            sh::PROPERTY => self.property(object)?,
            sh::AND => Check::And(self.references(object)?),
            sh::OR => Check::Or(self.references(object)?),
            sh::XONE => Check::Xone(self.references(object)?),
            sh::QUALIFIED_VALUE_SHAPE => return self.reference(object).map(|()| None),
            sh::QUALIFIED_MIN_COUNT | sh::QUALIFIED_MAX_COUNT => self.qualified(shape, object)?,
            sh::IGNORED_PROPERTIES => return self.members(object).map(|_| None),
            _ if !self.is_boolean(object) => return Err(malformed("must be `true` or `false`")),
            sh::UNIQUE_LANG if self.is_true(object) => Check::UniqueLang,
            sh::CLOSED if self.is_true(object) => self.closed(shape)?,
            _ => return Ok(None),
        }))
    }

    fn count(&self, term: Term) -> Result<u64, Fault> {
        let count = value(self.terms, term)
            .ok()
            .and_then(|value| value.to_count());
        count.ok_or_else(|| malformed("must be a whole number, 0 or more"))
    }

    fn string(&self, term: Term) -> Result<String, Fault> {
        let literal = self
            .terms
            .as_literal(term)
            .filter(|literal| literal.datatype == xsd::STRING);
        literal
            .map(|literal| literal.lexical.to_owned())
            .ok_or_else(|| malformed("must be a string"))
    }

    fn range(&self, limit: Term) -> Result<Check, Fault> {
        match value(self.terms, limit) {
            Ok(limit) if limit.compare_promoted(&limit).is_some() => Ok(Check::Range(limit)),
            Err(Invalid::Unknown) if limit.is_literal() => Err((
                NoteKind::Skipped,
                "is not checked, as the order of its datatype is not known".into(),
            )),
            _ => Err(malformed(
                "must be a literal with an order, such as a number or a date",
            )),
        }
    }

    fn members(&mut self, head: Term) -> Result<Vec<Term>, Fault> {
        self.list(head)
            .ok_or_else(|| self.no_list(head, "must be a list"))
    }

    /// A named list may be in a file that imports this one.
    fn no_list(&mut self, head: Term, reason: &str) -> Fault {
        if head.is_iri() && head != rdf::NIL && !self.is_described(head) {
            let reason =
                "is not checked, as it names a list that is not defined here or in an import";
            return (NoteKind::Skipped, reason.into());
        }
        malformed(reason)
    }

    fn pattern(&mut self, shape: Term, pattern: Term) -> Result<Check, Fault> {
        let flags = self.value(shape, sh::FLAGS);
        let text = self.string(pattern)?;
        let letters = flags.and_then(|flags| self.string(flags).ok());
        let compiled = self
            .patterns
            .entry((pattern, flags))
            .or_insert_with_key(|key| {
                self.earlier_patterns
                    .remove(key)
                    .unwrap_or_else(|| Pattern::search(&text, &letters.unwrap_or_default()))
            });
        compiled
            .clone()
            .map(Check::Pattern)
            .map_err(|error| match error {
                PatternError::Malformed(reason) => {
                    malformed(format!("is no regular expression: {reason}"))
                }
                PatternError::Unsupported(reason) => {
                    (NoteKind::Skipped, format!("is not checked: {reason}"))
                }
            })
    }

    fn reference(&mut self, shape: Term) -> Result<(), Fault> {
        if !shape.is_resource() {
            return Err(malformed("must be a shape, not a literal"));
        }
        self.names_undefined_shape |= shape.is_iri() && !self.is_described(shape);
        Ok(())
    }

    fn references(&mut self, head: Term) -> Result<Vec<Term>, Fault> {
        let shapes = self
            .list(head)
            .filter(|shapes| shapes.iter().all(|&shape| self.reference(shape).is_ok()));
        shapes.ok_or_else(|| self.no_list(head, "must be a list of shapes"))
    }

    fn property(&mut self, shape: Term) -> Result<Check, Fault> {
        self.reference(shape)?;
        let is_off = self
            .value(shape, sh::DEACTIVATED)
            .is_some_and(|value| self.is_true(value));
        if self.values(shape, sh::PATH).is_empty() && !is_off && !self.names_undefined_shape {
            return Err(malformed("must be a shape with an `sh:path`"));
        }
        Ok(Check::Property)
    }

    fn qualified(&mut self, node: Term, count: Term) -> Result<Check, Fault> {
        let count = self.count(count)?;
        let shape = self
            .value(node, sh::QUALIFIED_VALUE_SHAPE)
            .filter(|shape| shape.is_resource());
        let shape = shape
            .ok_or_else(|| malformed("needs one `sh:qualifiedValueShape` in the same shape"))?;
        let mut siblings = Vec::new();
        if self
            .value(node, sh::QUALIFIED_VALUE_SHAPES_DISJOINT)
            .is_some_and(|value| self.is_true(value))
        {
            for parent in self.graphs.defining(None, Some(sh::PROPERTY), Some(node)) {
                for property in self.values(parent.subject, sh::PROPERTY) {
                    siblings.extend(self.values(property, sh::QUALIFIED_VALUE_SHAPE));
                }
            }
        }
        siblings.retain(|&sibling| sibling != shape && sibling.is_resource());
        Ok(Check::Qualified {
            shape,
            siblings,
            count,
        })
    }

    fn closed(&mut self, shape: Term) -> Result<Check, Fault> {
        let unsure = |what: &str| (NoteKind::Skipped, format!("is not checked, as {what}"));
        let mut allowed = Vec::new();
        for head in self.values(shape, sh::IGNORED_PROPERTIES) {
            allowed.extend(
                self.list(head)
                    .ok_or_else(|| unsure("`sh:ignoredProperties` is no list"))?,
            );
        }
        for property in self.values(shape, sh::PROPERTY) {
            if property.is_iri() && !self.is_described(property) {
                return Err(unsure("one of the shape's properties is not defined"));
            }
            allowed.extend(self.values(property, sh::PATH));
        }
        Ok(Check::Closed(allowed.into_iter().collect()))
    }
}
