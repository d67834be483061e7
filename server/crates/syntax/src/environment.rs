use std::sync::Arc;

use oxiri::Iri;
use rustc_hash::FxBuildHasher;

use crate::{DeclarationKind, functional, turtle, xml};

type Bindings = rpds::HashTrieMap<Arc<str>, Arc<str>, archery::ArcTK, FxBuildHasher>;

/// All that the text before a block tells it. It holds no offsets, so that edits above leave it equal.
#[derive(Clone, PartialEq)]
pub struct Environment {
    pub base: Option<Iri<Arc<str>>>,
    prefixes: Bindings,
    entities: Bindings,
    pub(crate) turtle: turtle::State,
    pub(crate) xml: xml::State,
    pub(crate) functional: functional::State,
}

impl Environment {
    /// The environment at the start of a file. A base that is no absolute IRI is left out.
    pub fn new(base: Option<&str>) -> Self {
        let bindings = || Bindings::new_with_hasher_and_ptr_kind(FxBuildHasher);
        Self {
            base: base.and_then(|base| Iri::parse(Arc::from(base)).ok()),
            prefixes: bindings(),
            entities: bindings(),
            turtle: Default::default(),
            xml: Default::default(),
            functional: Default::default(),
        }
    }

    /// The namespace of a prefix, named without its colon. XML's default namespace is the empty prefix.
    pub fn prefix(&self, name: &str) -> Option<&str> {
        self.prefixes.get(name).map(|namespace| &**namespace)
    }

    /// Each prefix with its namespace, in no particular order.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes.iter().map(|(name, namespace)| (&**name, &**namespace))
    }

    pub fn set_prefix(&mut self, name: &str, namespace: &str) {
        self.prefixes.insert_mut(name.into(), namespace.into());
    }

    /// The replacement text of an internal XML entity.
    pub fn entity(&self, name: &str) -> Option<&str> {
        self.entities.get(name).map(|text| &**text)
    }

    pub fn entities(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entities.iter().map(|(name, text)| (&**name, &**text))
    }

    pub fn set_entity(&mut self, name: &str, text: &str) {
        self.entities.insert_mut(name.into(), text.into());
    }

    /// Whether text that uses only these names reads the same in both environments.
    pub(crate) fn agrees_with(&self, other: &Environment, used: &[(DeclarationKind, Box<str>)]) -> bool {
        (&self.base, &self.turtle, &self.xml, &self.functional)
            == (&other.base, &other.turtle, &other.xml, &other.functional)
            && used.iter().all(|(kind, name)| match kind {
                DeclarationKind::Entity => self.entity(name) == other.entity(name),
                _ => self.prefix(name) == other.prefix(name),
            })
    }
}
