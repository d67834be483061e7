use rdf_lsp_model::Triple;
use rustc_hash::{FxHashMap, FxHashSet};

/// Of one rule. Each is explained by a proof, and one mistake can make a rule match every triple.
pub const MOST_REFUTATIONS: usize = 100;

/// What the rules concluded, and why.
#[derive(Default)]
pub struct Conclusions {
    pub derivations: FxHashMap<Triple, Derivation>,
    /// The first matches of the rules that conclude `false`.
    pub refutations: Vec<Derivation>,
    /// The rules that have more such matches than [`MOST_REFUTATIONS`].
    pub with_more_refutations: FxHashSet<Triple>,
    /// The stated rule that is most to blame, if the steps were spent. What was concluded still holds.
    pub runaway: Option<Triple>,
}

/// One match of a rule.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// It may be a conclusion itself.
    pub rule: Triple,
    /// Each is an earlier conclusion, or held in the facts when the round began.
    pub premises: Vec<Triple>,
    /// How often the facts had taken in conclusions by then.
    pub round: usize,
    /// Its place among the conclusions, each of which rests only on earlier ones.
    pub order: usize,
}

impl Conclusions {
    /// The stated rule that `rule` is, or that concluded it.
    pub fn origin(&self, rule: Triple) -> Triple {
        std::iter::successors(Some(rule), |rule| Some(self.derivations.get(rule)?.rule))
            .last()
            .unwrap_or(rule)
    }

    /// The rule that stands most often in the chain of reasons for `last`, if that chain is long.
    pub(crate) fn most_repeated(&self, last: Triple) -> Option<Triple> {
        const LONG: usize = 8;
        let reasons = |later: &&Derivation| {
            let earlier = later
                .premises
                .iter()
                .chain([&later.rule])
                .filter_map(|it| self.derivations.get(it));
            earlier
                .filter(|it| it.order < later.order)
                .max_by_key(|it| it.order)
        };
        let mut counts: FxHashMap<Triple, usize> = FxHashMap::default();
        for derivation in std::iter::successors(self.derivations.get(&last), reasons) {
            *counts.entry(derivation.rule).or_default() += 1;
        }
        counts
            .into_iter()
            .filter(|it| it.1 >= LONG)
            .max_by_key(|it| it.1)
            .map(|it| it.0)
    }
}
