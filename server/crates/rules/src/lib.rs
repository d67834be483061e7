//! Internal to rdf-lsp, with no stable interface: N3 rules and their built-ins.

mod builtins;
mod conclusions;
mod engine;
mod faults;
mod goals;
mod pattern;
mod program;
mod query;
mod rule;
mod values;

use rdf_lsp_model::vocab::log;
use rdf_lsp_model::{Cancel, Cancelled, Graph, Term, Terms, Triple};

pub use builtins::{Builtin, SWAP, builtin, builtins};
pub use conclusions::{Conclusions, Derivation, MOST_REFUTATIONS};
pub use faults::{Fault, faults};

/// The default for [`Run::steps`]: a few seconds of matching, or about 200,000 conclusions.
pub const DEFAULT_STEPS: u64 = 50_000_000;
/// Work that grows in step with the input is no sign of a rule that does not end.
const STEPS_FOR_EACH_TRIPLE: u64 = 2_500;

/// What the rules match: a graph, perhaps with what another logic infers from it.
pub trait Facts {
    fn matching(&self, pattern: [Option<Term>; 3]) -> Box<dyn Iterator<Item = Triple> + '_>;

    /// Takes in the conclusions of one round.
    fn assume(&mut self, triples: Vec<Triple>) -> Result<(), Cancelled>;

    /// The steps that look-ups have taken since the last call, beyond one for each triple found. Facts that are worked
    /// out when asked for can take many.
    fn take_steps(&self) -> usize {
        0
    }
}

impl Facts for Graph {
    fn matching(
        &self,
        [subject, predicate, object]: [Option<Term>; 3],
    ) -> Box<dyn Iterator<Item = Triple> + '_> {
        Box::new(Graph::matching(self, subject, predicate, object))
    }

    fn assume(&mut self, triples: Vec<Triple>) -> Result<(), Cancelled> {
        self.extend(triples);
        Ok(())
    }
}

/// One run of a graph's rules.
pub struct Run<'a> {
    pub terms: &'a Terms,
    pub stated: &'a Graph,
    /// Reads N3, for `log:parsedAsN3`.
    pub parse: &'a dyn Fn(&str) -> Option<Vec<Triple>>,
    /// How much work the rules may do, beyond an allowance for each stated triple.
    pub steps: u64,
    pub cancel: &'a Cancel,
}

impl Run<'_> {
    /// Applies the rules until nothing more follows, or the steps are spent. `facts` starts from the stated graph.
    pub fn apply(&self, facts: &mut dyn Facts) -> Result<Conclusions, Cancelled> {
        let limit = self
            .steps
            .saturating_add(STEPS_FOR_EACH_TRIPLE * self.stated.len() as u64);
        engine::Engine::new(&values::Values::new(self, limit), facts, 0).run(self.stated)
    }
}

/// The triples that state a rule. It costs two look-ups if there are none.
pub fn rules_of(graph: &Graph) -> impl Iterator<Item = Triple> {
    [log::IMPLIES, log::IS_IMPLIED_BY]
        .into_iter()
        .flat_map(|predicate| graph.with_predicate(predicate))
}
