//! What follows from a state, worked out for each question. Nothing here changes what is known.

mod components;
mod hierarchy;
mod schema;
mod taxonomy;
mod triples;

use rdf_lsp_model::Term;

pub use schema::properties;
pub use taxonomy::{Direction, Taxonomy, is_name};

use crate::concept::Labels;
use crate::store::{Classes, Edges, Individuals, Input, Roles, State};

/// A state, seen as the triples of its closure.
#[derive(Clone, Copy)]
pub struct Queries<'a> {
    input: &'a Input,
    roles: &'a Roles,
    classes: &'a Classes,
    individuals: &'a Individuals,
    edges: Edges<'a>,
}

impl<'a> Queries<'a> {
    #[inline]
    pub fn new(state: &'a State) -> Self {
        Self {
            input: state.input(),
            roles: state.roles(),
            classes: state.classes(),
            individuals: state.individuals(),
            edges: state.edges(),
        }
    }

    fn labels_of(&self, term: Term) -> &Labels {
        self.individuals.labels(self.classes, term)
    }
}
