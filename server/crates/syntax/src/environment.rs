use std::any::Any;
use std::sync::Arc;

use oxiri::Iri;
use rustc_hash::FxBuildHasher;

use crate::DeclarationKind;

type Bindings = rpds::HashTrieMap<Arc<str>, Arc<str>, archery::ArcTK, FxBuildHasher>;
type Names = rpds::HashTrieSet<Arc<str>, archery::ArcTK, FxBuildHasher>;

/// All that the text before a block tells it. It holds no offsets, so that edits above leave it equal.
#[derive(Clone, PartialEq)]
pub struct Environment {
    pub base: Option<Iri<Arc<str>>>,
    prefixes: Bindings,
    /// The prefixes of each namespace.
    namespaces: rpds::HashTrieMap<Arc<str>, Names, archery::ArcTK, FxBuildHasher>,
    entities: Bindings,
    state: StateSlot,
}

/// What a language carries from block to block beside the base, prefixes and entities. A file has one such type.
pub(crate) trait LanguageState: Any + Clone + PartialEq + Send + Sync {
    /// The state at the start of a file.
    fn initial() -> &'static Self;
}

/// A [`LanguageState`] whose type only its language knows.
trait OpaqueState: Any + Send + Sync {
    fn equals(&self, other: &StateSlot) -> bool;
}

impl<S: LanguageState> OpaqueState for S {
    fn equals(&self, other: &StateSlot) -> bool {
        self == other.get::<S>()
    }
}

/// Empty for the initial state.
#[derive(Clone)]
struct StateSlot(Option<Arc<dyn OpaqueState>>);

impl StateSlot {
    fn get<S: LanguageState>(&self) -> &S {
        let state = self.0.as_deref().map(|state| state as &dyn Any);
        state
            .and_then(|state| state.downcast_ref())
            .unwrap_or_else(|| S::initial())
    }
}

impl PartialEq for StateSlot {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(state), _) => state.equals(other),
            (None, Some(state)) => state.equals(self),
            (None, None) => true,
        }
    }
}

impl Environment {
    /// The environment at the start of a file. A base that is no absolute IRI is left out.
    pub fn new(base: Option<&str>) -> Self {
        let bindings = || Bindings::new_with_hasher_and_ptr_kind(FxBuildHasher);
        Self {
            base: base.and_then(|base| Iri::parse(Arc::from(base)).ok()),
            prefixes: bindings(),
            namespaces: rpds::HashTrieMap::new_with_hasher_and_ptr_kind(FxBuildHasher),
            entities: bindings(),
            state: StateSlot(None),
        }
    }

    pub(crate) fn state<S: LanguageState>(&self) -> &S {
        self.state.get()
    }

    /// Copies the state first, since other environments may share it.
    pub(crate) fn state_mut<S: LanguageState>(&mut self) -> &mut S {
        let copy = Arc::new(self.state::<S>().clone());
        Arc::get_mut(self.state.0.insert(copy))
            .and_then(|state| (state as &mut dyn Any).downcast_mut())
            .expect("the copy is unshared and of this type")
    }

    /// The namespace of a prefix, named without its colon. XML's default namespace is the empty prefix.
    pub fn prefix(&self, name: &str) -> Option<&str> {
        self.prefixes.get(name).map(|namespace| &**namespace)
    }

    /// Each prefix with its namespace, in no particular order.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes
            .iter()
            .map(|(name, namespace)| (&**name, &**namespace))
    }

    /// Those of the [`prefixes`](Self::prefixes) whose namespace begins `iri`. Its cost does not grow with the others.
    pub fn prefixes_for(&self, iri: &str) -> Vec<(&str, &str)> {
        if self.prefixes.size() <= iri.len() {
            return self
                .prefixes()
                .filter(|(_, namespace)| iri.starts_with(namespace))
                .collect();
        }
        let starts = (0..=iri.len()).filter_map(|end| iri.get(..end));
        let declared = starts.filter_map(|start| self.namespaces.get_key_value(start));
        declared
            .flat_map(|(namespace, names)| names.iter().map(|name| (&**name, &**namespace)))
            .collect()
    }

    pub fn set_prefix(&mut self, name: &str, namespace: &str) {
        if let Some(old) = self.prefixes.get(name)
            && let Some(names) = self.namespaces.get_mut(old)
        {
            names.remove_mut(name);
            if names.is_empty() {
                self.namespaces.remove_mut(old);
            }
        }
        let name: Arc<str> = name.into();
        let namespace: Arc<str> = namespace.into();
        let known = self.namespaces.get(&namespace).cloned();
        let names = known.unwrap_or_else(|| Names::new_with_hasher_with_ptr_kind(FxBuildHasher));
        self.namespaces
            .insert_mut(namespace.clone(), names.insert(name.clone()));
        self.prefixes.insert_mut(name, namespace);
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

    /// Of a half-typed IRI: the text before its local name, and what that stands for. `None` if it starts with an
    /// entity that is not declared.
    pub fn start_of_iri<'a>(&self, typed: &'a str) -> Option<(&'a str, String)> {
        let namespace = rdf_lsp_model::split_iri(typed).0;
        if let Some((name, _)) = typed
            .strip_prefix('&')
            .and_then(|rest| rest.split_once(';'))
        {
            let reference_len = name.len() + "&;".len();
            let start = &typed[..namespace.len().max(reference_len)];
            return Some((
                start,
                [self.entity(name)?, &start[reference_len..]].concat(),
            ));
        }
        let base = self.base.as_ref().filter(|_| !namespace.contains(':'));
        let resolved = base.and_then(|base| base.resolve(namespace).ok());
        Some((
            namespace,
            resolved.map_or(namespace.into(), Iri::into_inner),
        ))
    }

    /// Whether text that uses only these names reads the same in both environments.
    pub(crate) fn agrees_with(
        &self,
        other: &Environment,
        used: &[(DeclarationKind, Box<str>)],
    ) -> bool {
        self.base == other.base
            && self.state == other.state
            && used.iter().all(|(kind, name)| match kind {
                DeclarationKind::Entity => self.entity(name) == other.entity(name),
                _ => self.prefix(name) == other.prefix(name),
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl LanguageState for u8 {
        fn initial() -> &'static Self {
            &0
        }
    }

    #[test]
    fn a_state_that_is_changed_back_equals_the_initial_one() {
        let first = Environment::new(None);
        let mut changed = first.clone();
        *changed.state_mut::<u8>() = 1;
        let mut restored = changed.clone();
        *restored.state_mut::<u8>() = 0;
        assert!(first != changed && changed != restored);
        assert!(first == restored && restored.agrees_with(&first, &[]));
    }

    #[test]
    fn the_prefixes_for_an_iri_follow_a_redeclaration() {
        for others in [0, 100] {
            let mut environment = Environment::new(None);
            for number in 0..others {
                environment.set_prefix(&format!("p{number}"), &format!("e:{number}#"));
            }
            for (name, namespace) in [("a", "e:é/"), ("b", "e:é/"), ("c", "e:"), ("a", "e:other/")]
            {
                environment.set_prefix(name, namespace);
            }
            let mut found = environment.prefixes_for("e:é/x");
            found.sort_unstable();
            assert_eq!(found, [("b", "e:é/"), ("c", "e:")]);
        }
    }
}
