//! Keys, which make named individuals with the same values the same.

use indexmap::IndexMap;
use rdf_lsp_model::xsd::Value;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Choices, NodeId, Progress, Search};
use crate::program::{Atom, Key};
use crate::theory::Role;

/// The nodes of the named individuals, each with what it rests on that it has a name.
type Named = IndexMap<NodeId, Choices, FxBuildHasher>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum KeyValue<'a> {
    Individual(NodeId),
    Literal(&'a Value),
}

/// A named member of a key's class.
struct Keyed<'a> {
    node: NodeId,
    choices: Choices,
    /// For each property of the key.
    values: Vec<Vec<(KeyValue<'a>, Choices)>>,
}

impl<'a> Search<'a> {
    /// False if no two individuals have the same key.
    pub(super) fn apply_keys(&mut self) -> Progress<bool> {
        let program = self.program;
        if program.keys.is_empty() || self.graph.individuals.is_empty() {
            return Ok(false);
        }
        let mut named = Named::default();
        for individual in program.individuals.keys().filter(|it| it.is_iri()) {
            let (node, choices) = self.resolve(self.node_of(*individual));
            named.entry(node).or_insert(choices);
        }
        for key in &program.keys {
            let members = self.members(key, &named)?;
            let pairs = self.pairs_with_one_key(&members)?;
            for &(left, right, of_key) in &pairs {
                self.used.insert(key.source);
                let (left, of_left) = self.resolve(left);
                let (right, of_right) = self.resolve(right);
                let choices = self.dependencies.union_of([of_key, of_left, of_right]);
                self.merge(left, right, choices)?;
            }
            if !pairs.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn members(&mut self, key: &Key, named: &Named) -> Progress<Vec<Keyed<'a>>> {
        self.spend(named.len())?;
        let mut members = Vec::new();
        for (&node, &of_name) in named {
            let Some(&of_class) = self.graph[node].label.get(&key.class) else {
                continue;
            };
            let choices = self.dependencies.union(of_name, of_class);
            let values = key.roles.iter().map(|&it| self.key_values(node, it, named));
            members.push(Keyed {
                node,
                choices,
                values: values.collect::<Progress<_>>()?,
            });
        }
        Ok(members)
    }

    fn key_values(
        &mut self,
        node: NodeId,
        role: Role,
        named: &Named,
    ) -> Progress<Vec<(KeyValue<'a>, Choices)>> {
        let mut found = Vec::new();
        for (value, of_edge) in self.values(node, role, Atom::ANY)? {
            let (value, of_value) = if let Some(&of_name) = named.get(&value) {
                (KeyValue::Individual(value), of_name)
            } else if let Some((literal, of_literal)) = self.literal_of(value) {
                (KeyValue::Literal(literal), of_literal)
            } else {
                // Values that only their ranges make equal are not found.
                self.has_guessed |= self.graph[value].is_data;
                continue;
            };
            found.push((value, self.dependencies.union(of_edge, of_value)));
        }
        Ok(found)
    }

    /// At most one pair for each member, with an earlier one.
    fn pairs_with_one_key(
        &mut self,
        members: &[Keyed<'a>],
    ) -> Progress<Vec<(NodeId, NodeId, Choices)>> {
        let mut by_first_value = FxHashMap::<Option<KeyValue<'_>>, Vec<&Keyed<'_>>>::default();
        let mut pairs = Vec::new();
        'members: for member in members {
            let first_values = match member.values.first() {
                Some(values) => values.iter().map(|it| Some(it.0)).collect(),
                None => vec![None],
            };
            for first_value in &first_values {
                for &other in by_first_value.get(first_value).into_iter().flatten() {
                    self.spend(1)?;
                    if let Some(reasons) = shared_key(member, other) {
                        let choices = self.dependencies.union_of(reasons);
                        pairs.push((other.node, member.node, choices));
                        continue 'members;
                    }
                }
            }
            for first_value in first_values {
                by_first_value.entry(first_value).or_default().push(member);
            }
        }
        Ok(pairs)
    }
}

/// What it rests on that two members share a value of each property, if they do.
fn shared_key(left: &Keyed<'_>, right: &Keyed<'_>) -> Option<Vec<Choices>> {
    let mut reasons = vec![left.choices, right.choices];
    for (of_left, of_right) in left.values.iter().zip(&right.values) {
        let shared = of_left.iter().find_map(|a| {
            let b = of_right.iter().find(|b| a.0 == b.0)?;
            Some([a.1, b.1])
        });
        reasons.extend(shared?);
    }
    Some(reasons)
}
