//! What the typed word asks for, and how an answer is written in its place.

use std::cell::RefCell;

use rdf_lsp_model::{TextEdit, split_iri};
use rdf_lsp_syntax::{Environment, Spelling, Syntax};
use rustc_hash::FxHashMap;

use super::Place;
use super::matching::{Needle, Quality};
use crate::prefixes::{usual_namespace, usual_prefix};

pub(super) struct Query<'a> {
    place: &'a Place<'a>,
    syntax: Syntax,
    environment: &'a Environment,
    /// What is typed before the local name, and the start of an IRI that it stands for.
    head: Option<(&'a str, String)>,
    pub needle: Needle<'a>,
    /// By namespace: a prefix for it, as the only one of an environment, and the edit that declares it.
    missing: RefCell<FxHashMap<String, Option<(Environment, TextEdit)>>>,
    /// The typed prefix alone, and the edit that declares it if the file does not.
    typed_prefix: Option<(Environment, Option<TextEdit>)>,
}

impl<'a> Query<'a> {
    /// `None` if the word has a prefix that nobody knows.
    pub fn new(place: &'a Place<'a>) -> Option<Self> {
        let snapshot = place.names.snapshot();
        let environment = snapshot.document().environment_at(place.offset);
        let spelling = place.cursor.spelling;
        let mut head = None;
        let mut local = place.typed.as_str();
        let mut typed_prefix = None;
        match local.split_once(':') {
            _ if spelling.is_iri() => {
                let word = local.strip_prefix(spelling.delimiters().0).unwrap_or(local);
                let (start, expanded) = environment.start_of_iri(word)?;
                head = (!start.is_empty()).then_some((start, expanded));
                local = &word[start.len()..];
            }
            Some((prefix, rest)) => {
                let (namespace, edit) = match place.declared(prefix) {
                    Some(namespace) => (namespace, None),
                    None => {
                        let namespace = usual_namespace(snapshot, prefix)?;
                        let edit = place.declare(prefix, &namespace)?;
                        (namespace, Some(edit))
                    }
                };
                typed_prefix = Some((only(prefix, &namespace), edit));
                head = Some((&local[..=prefix.len()], namespace));
                local = rest;
            }
            _ => {}
        }
        let syntax = snapshot.document().syntax()?;
        let needle = Needle::new(local);
        Some(Self {
            place,
            syntax,
            environment,
            head,
            needle,
            missing: RefCell::default(),
            typed_prefix,
        })
    }

    /// How every answer's IRI starts, if the word says so.
    pub fn namespace(&self) -> Option<&str> {
        self.head.as_ref().map(|head| head.1.as_str())
    }

    /// The part of `iri` that the needle is compared with; `None` if the IRI starts otherwise.
    pub fn local<'i>(&self, iri: &'i str) -> Option<&'i str> {
        let local = match self.namespace() {
            Some(namespace) => iri.strip_prefix(namespace)?,
            None => split_iri(iri).1,
        };
        Some(local).filter(|local| {
            !local.is_empty() && (self.typed_prefix.is_none() || !local.contains(['/', '#']))
        })
    }

    pub fn quality(&self, iri: &str) -> Option<Quality> {
        self.needle.quality(self.local(iri)?)
    }

    /// The text for `iri` in the style that is begun, and the declaration that it needs.
    pub fn write(&self, iri: &str) -> Option<(String, Option<TextEdit>)> {
        let spelling = self.place.cursor.spelling;
        let spell = |spelling, environment| self.syntax.spell(iri, spelling, environment);
        if let Some((environment, edit)) = &self.typed_prefix {
            return Some((spell(spelling, environment)?, edit.clone()));
        }
        if let Some((start, expanded)) = &self.head {
            let rest = iri.strip_prefix(expanded.as_str())?;
            let text = spelling.enclose(&[*start, &self.syntax.escape_iri(rest)].concat());
            return Some((text, None));
        }
        if let Some(text) = spell(spelling, self.environment) {
            return Some((text, None));
        }
        let namespace = split_iri(iri).0;
        let mut missing = self.missing.borrow_mut();
        let declared = missing.entry(namespace.into()).or_insert_with(|| {
            let prefix = usual_prefix(self.place.names.snapshot(), namespace, |it| {
                self.place.declared(it).is_none()
            })?;
            Some((
                only(&prefix, namespace),
                self.place.declare(&prefix, namespace)?,
            ))
        });
        let with_prefix = declared.as_ref().and_then(|(environment, edit)| {
            Some((
                self.syntax.spell(iri, spelling, environment)?,
                Some(edit.clone()),
            ))
        });
        with_prefix.or_else(|| Some((spell(Spelling::Iri, self.environment)?, None)))
    }
}

fn only(prefix: &str, namespace: &str) -> Environment {
    let mut environment = Environment::new(None);
    environment.set_prefix(prefix, namespace);
    environment
}
