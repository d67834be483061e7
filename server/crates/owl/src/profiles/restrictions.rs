//! What OWL 2 DL asks of an ontology, and so each profile does: sections 3, 5.8 and 11 of the structural specification.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, xsd};
use rdf_lsp_model::{Term, xsd::fault};
use rustc_hash::{FxHashMap, FxHashSet};

use super::properties::{name_of, reachable};
use super::wording::{kind, not_allowed, plural};
use super::{Profile, Profiles, Verdict};
use crate::kinds::is_built_in;
use crate::{Constructor as C, Expression, Sort};

/// The datatypes of XSD that OWL 2's datatype map has.
const XSD_DATATYPES: &str = "decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger \
    long int short byte unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token \
    language Name NCName NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp";

const PROPERTIES: [Sort; 3] = [
    Sort::ObjectProperty,
    Sort::DataProperty,
    Sort::AnnotationProperty,
];

pub(super) struct Restrictions<'a> {
    profiles: &'a Profiles<'a>,
    is_lite: bool,
    /// The names that have been checked.
    seen: FxHashSet<(Sort, Term)>,
    /// The datatypes in the definitions of each datatype.
    definitions: FxHashMap<Term, Vec<Term>>,
    defined: FxHashSet<Term>,
    /// From an anonymous individual towards the one that stands for its tree.
    trees: FxHashMap<Term, Term>,
}

impl<'a> Restrictions<'a> {
    pub fn new(profiles: &'a Profiles<'a>, profile: Profile) -> Self {
        let mut definitions = FxHashMap::<Term, Vec<Term>>::default();
        for arguments in profiles.axioms_of(C::DatatypeDefinition) {
            if let [Expression::Term(_, datatype), range] = arguments {
                definitions
                    .entry(*datatype)
                    .or_default()
                    .extend(range.descendants().filter_map(Expression::term));
            }
        }
        let (seen, defined, trees) = Default::default();
        Self {
            profiles,
            is_lite: profile == Profile::Lite,
            seen,
            definitions,
            defined,
            trees,
        }
    }

    pub fn check(&mut self, axiom: &Expression) -> Verdict {
        match (axiom.constructor(), axiom.arguments()) {
            (Some(C::DLSafeRule), _) => return not_allowed(C::DLSafeRule),
            (Some(C::SubDataPropertyOf), [sub, Expression::Term(_, owl::TOP_DATA_PROPERTY)]) => {
                return self.part(sub);
            }
            _ => {}
        }
        axiom.descendants().try_for_each(|part| self.part(part))
    }

    fn part(&mut self, part: &Expression) -> Verdict {
        let profiles = self.profiles;
        match *part {
            Expression::Term(Sort::Literal, literal) => {
                if fault(profiles.terms, literal).is_some() {
                    return Err(format!(
                        "{} is no value of its datatype",
                        profiles.quoted(literal)
                    ));
                }
                let datatype = profiles
                    .terms
                    .as_literal(literal)
                    .map_or(xsd::STRING, |literal| literal.datatype);
                if self.definitions.contains_key(&datatype) {
                    return Err(format!(
                        "{} is a defined datatype, which has no literals of its own",
                        profiles.quoted(datatype)
                    ));
                }
                self.name(Sort::Datatype, datatype)
            }
            Expression::Term(Sort::DataProperty, owl::TOP_DATA_PROPERTY) => {
                Err("`owl:topDataProperty` can only be a superproperty".into())
            }
            Expression::Term(sort, name) => self.name(sort, name),
            Expression::Call(constructor, _) => self.call(constructor, part.arguments()),
        }
    }

    fn name(&mut self, sort: Sort, name: Term) -> Verdict {
        let Some((this, declaration)) = kind(sort).filter(|_| self.seen.insert((sort, name)))
        else {
            return Ok(());
        };
        let Profiles {
            terms,
            kinds,
            is_complete,
            ..
        } = self.profiles;
        let rivals: &[Sort] = match sort {
            _ if self.is_lite => &[
                Sort::Class,
                Sort::Datatype,
                PROPERTIES[0],
                PROPERTIES[1],
                PROPERTIES[2],
            ],
            Sort::Class | Sort::Datatype => &[Sort::Class, Sort::Datatype],
            Sort::NamedIndividual => &[],
            _ => &PROPERTIES,
        };
        let rival = rivals
            .iter()
            .find(|&&rival| rival != sort && kinds.is_declared(name, rival))
            .and_then(|&it| kind(it));
        let fault = if is_built_in(terms, name, sort) {
            // OWL 1 took the dates of XSD too.
            if sort != Sort::Datatype || self.is_lite || self.is_in_datatype_map(name) {
                return Ok(());
            }
            "is not among the datatypes of OWL 2".into()
        } else if self.profiles.is_reserved(name) {
            format!("is reserved, and cannot be {this}")
        } else if let Some((other, _)) = rival {
            self.seen.extend(rivals.iter().map(|&rival| (rival, name)));
            format!("cannot be both {this} and {other}")
        } else if sort != Sort::NamedIndividual && *is_complete && !kinds.is_declared(name, sort) {
            format!("is used as {this}, and must be declared as an `{declaration}`")
        } else if sort == Sort::Datatype
            && *is_complete
            && !self.is_lite
            && !self.definitions.contains_key(&name)
        {
            "is no datatype of OWL 2, and needs a definition".into()
        } else {
            return Ok(());
        };
        Err(format!("{} {fault}", self.profiles.quoted(name)))
    }

    fn is_in_datatype_map(&self, datatype: Term) -> bool {
        let local = self
            .profiles
            .terms
            .as_iri(datatype)
            .and_then(|iri| iri.strip_prefix(xsd::NAMESPACE));
        matches!(
            datatype,
            rdfs::LITERAL
                | owl::REAL
                | owl::RATIONAL
                | rdf::PLAIN_LITERAL
                | rdf::LANG_STRING
                | rdf::XML_LITERAL
        ) || local.is_some_and(|local| XSD_DATATYPES.split(' ').any(|known| known == local))
    }

    fn call(&mut self, constructor: C, arguments: &[Expression]) -> Verdict {
        let profiles = self.profiles;
        let is_anonymous =
            |it: &Expression| matches!(it, Expression::Term(Sort::AnonymousIndividual, _));
        match (constructor, arguments) {
            (
                C::ObjectMinCardinality | C::ObjectMaxCardinality | C::ObjectExactCardinality,
                [_, property, ..],
            ) => self.simple(property, constructor),
            (
                C::ObjectHasSelf
                | C::FunctionalObjectProperty
                | C::InverseFunctionalObjectProperty
                | C::IrreflexiveObjectProperty
                | C::AsymmetricObjectProperty
                | C::DisjointObjectProperties,
                _,
            ) => arguments
                .iter()
                .try_for_each(|property| self.simple(property, constructor)),
            (
                C::SubObjectPropertyOf,
                [Expression::Call(C::ObjectPropertyChain, chain), property],
            ) => {
                let Some(pair) =
                    name_of(property).zip(profiles.hierarchy.circular_link(chain, property))
                else {
                    return Ok(());
                };
                let [property, link] = <[Term; 2]>::from(pair).map(|name| profiles.quoted(name));
                Err(format!(
                    "this chain defines {property} through {link}, which depends on {property} in turn"
                ))
            }
            (
                C::SameIndividual
                | C::DifferentIndividuals
                | C::NegativeObjectPropertyAssertion
                | C::NegativeDataPropertyAssertion
                | C::ObjectOneOf
                | C::ObjectHasValue,
                _,
            ) if arguments.iter().any(is_anonymous) => Err(format!(
                "{} cannot have anonymous individuals",
                plural(constructor)
            )),
            (
                C::ObjectPropertyAssertion,
                [_, Expression::Term(_, from), Expression::Term(_, to)],
            ) if from.is_blank() && to.is_blank() => {
                let [from, to] = [*from, *to].map(|individual| self.tree_of(individual));
                if from == to {
                    return Err(
                        "anonymous individuals must be joined as a tree, and this closes a circle"
                            .into(),
                    );
                }
                self.trees.insert(from, to);
                Ok(())
            }
            (C::DataSomeValuesFrom | C::DataAllValuesFrom, [_, _, _, ..]) => {
                Err("a restriction is on one property".into())
            }
            (C::DatatypeRestriction, [Expression::Term(_, datatype), facets @ ..]) => {
                self.facets(*datatype, facets)
            }
            (C::DatatypeDefinition, [Expression::Term(_, datatype), range]) => {
                self.definition(*datatype, range)
            }
            _ => Ok(()),
        }
    }

    fn simple(&self, property: &Expression, user: C) -> Verdict {
        let Some(name) = name_of(property) else {
            return Ok(());
        };
        let Some(part) = self.profiles.hierarchy.composite_part(name) else {
            return Ok(());
        };
        let inner = if part == name {
            String::new()
        } else {
            format!("includes {}, which ", self.profiles.quoted(part))
        };
        let user = plural(user);
        let name = self.profiles.quoted(name);
        Err(format!(
            "{user} need a simple property, and {name} {inner}is transitive or has a chain"
        ))
    }

    fn tree_of(&mut self, mut individual: Term) -> Term {
        while let Some(&parent) = self.trees.get(&individual) {
            let further = self.trees.get(&parent).copied().unwrap_or(parent);
            self.trees.insert(individual, further);
            individual = further;
        }
        individual
    }

    fn facets(&self, datatype: Term, facets: &[Expression]) -> Verdict {
        use rdf_lsp_model::xsd::is_subtype;
        let is_ordered = [owl::REAL, xsd::DOUBLE, xsd::FLOAT, xsd::DATE_TIME]
            .into_iter()
            .any(|it| is_subtype(datatype, it));
        let is_text = is_subtype(datatype, rdf::PLAIN_LITERAL)
            || is_subtype(datatype, xsd::STRING)
            || datatype == xsd::ANY_URI;
        let applies = |facet: &Term| match *facet {
            xsd::MIN_INCLUSIVE | xsd::MAX_INCLUSIVE | xsd::MIN_EXCLUSIVE | xsd::MAX_EXCLUSIVE => {
                is_ordered
            }
            xsd::LENGTH | xsd::MIN_LENGTH | xsd::MAX_LENGTH => {
                is_text || matches!(datatype, xsd::HEX_BINARY | xsd::BASE64_BINARY)
            }
            xsd::PATTERN => is_text,
            facet => facet == rdf::LANG_RANGE && datatype == rdf::PLAIN_LITERAL,
        };
        match facets
            .iter()
            .step_by(2)
            .filter_map(Expression::term)
            .find(|facet| !applies(facet))
        {
            Some(facet) => Err(format!(
                "{} has no facet {}",
                self.profiles.quoted(datatype),
                self.profiles.quoted(facet)
            )),
            None => Ok(()),
        }
    }

    fn definition(&mut self, datatype: Term, range: &Expression) -> Verdict {
        let parts = range.descendants().filter_map(Expression::term);
        let fault = if self.profiles.is_reserved(datatype) {
            "is built in, and cannot be defined"
        } else if !self.defined.insert(datatype) {
            "has a definition already"
        } else if reachable(&self.definitions, parts).contains(&datatype) {
            "is defined through itself"
        } else {
            return Ok(());
        };
        Err(format!("{} {fault}", self.profiles.quoted(datatype)))
    }
}
