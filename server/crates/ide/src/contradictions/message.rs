//! One sentence that says what clashes.

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Term, Triple};
use rdf_lsp_reason::{Claim, Contradiction, ContradictionKind, Proof, Rule, Step};

use super::Placed;
use crate::Names;
use crate::explain::{Membership, statement};

const MOST_NAMED: usize = 3;

pub(super) fn of(names: &Names<'_>, placed: &Placed<'_>) -> String {
    let Contradiction {
        kind,
        subject,
        proof,
        dependents,
    } = placed.contradiction;
    let clash = Clash::of(names, proof);
    let is_own = clash
        .as_ref()
        .is_some_and(|clash| clash.holder.holder == names.term(*subject));
    let subject = names.code(*subject);
    let mut text = match (kind, clash) {
        (ContradictionKind::UnsatisfiableClass, Some(clash)) => {
            format!(
                "{subject} can have no members: {}",
                clash.sentence(who_would(proof, is_own), false)
            )
        }
        (ContradictionKind::UnsatisfiableClass, None) => format!("{subject} can have no members"),
        (_, Some(clash)) if clash.rule == Some(Rule::Tableau) => {
            format!("these cannot all hold: {}", clash.statements())
        }
        (_, Some(clash)) if clash.holder.is_individual => {
            let who = if is_own {
                subject
            } else {
                format!("`{}`", clash.holder.holder)
            };
            clash.sentence(&who, true)
        }
        (_, Some(clash)) => {
            let verdict = if names.meaning.is_reserved(placed.contradiction.subject) {
                "cannot be empty, but"
            } else {
                "cannot exist:"
            };
            format!(
                "{subject} {verdict} {}",
                clash.sentence(who_would(proof, is_own), false)
            )
        }
        (_, None) => format!("{subject} cannot exist"),
    };
    let is_class = *kind == ContradictionKind::UnsatisfiableClass;
    let count = dependents.len() + placed.others;
    if count > 0 {
        let mut shown: Vec<String> = dependents
            .iter()
            .take(MOST_NAMED)
            .map(|&it| format!("`{}`", names.term(it)))
            .collect();
        shown.extend((count > shown.len() && !shown.is_empty()).then(|| "…".into()));
        let shown = if shown.is_empty() {
            String::new()
        } else {
            format!(" ({})", shown.join(", "))
        };
        let (noun, verb) = match (is_class, count) {
            (true, 1) => ("class", "is empty"),
            (true, _) => ("classes", "are empty"),
            (false, 1) => ("individual", "is in contradiction"),
            (false, _) => ("individuals", "are in contradiction"),
        };
        let why = if is_class && placed.others == 0 {
            "because of it"
        } else {
            "too"
        };
        text += &format!("; {count} more {noun} {verb} {why}{shown}");
    }
    if placed.is_imported {
        format!("in the imported files, {text}")
    } else {
        text
    }
}

/// What a clash is about, if that is only supposed to exist.
fn who_would(proof: &Proof, is_own: bool) -> &'static str {
    let uses = |rule| proof.steps.iter().any(|step| step.rule == Some(rule));
    match (
        is_own,
        uses(Rule::BottomPropagation),
        uses(Rule::UnionElimination),
    ) {
        (false, true, false) => "it needs a value that",
        (false, true, true) => "it needs a value that, in one of several impossible cases,",
        (false, false, true) => "every case of a union is impossible, and in one it",
        _ => "a member",
    }
}

/// The first step of a proof that finds something impossible.
struct Clash<'a> {
    names: &'a Names<'a>,
    holder: Membership,
    rule: Option<Rule>,
    premises: Vec<&'a Claim>,
    is_denied: bool,
}

impl<'a> Clash<'a> {
    fn of(names: &'a Names<'a>, proof: &'a Proof) -> Option<Self> {
        let impossible = |step: &'a Step| {
            Some((
                step,
                Membership::of(names, &step.claim).filter(|it| it.is_impossible)?,
            ))
        };
        let (step, holder) = proof.steps.iter().find_map(impossible)?;
        let premises = step
            .premises
            .iter()
            .map(|&premise| &proof.steps[premise].claim)
            .collect();
        let is_denied = step
            .premises
            .iter()
            .any(|&premise| proof.steps[premise].rule == Some(Rule::PrpNpa));
        Some(Self {
            names,
            holder,
            rule: step.rule,
            premises,
            is_denied,
        })
    }

    fn sentence(&self, who: &str, is_actual: bool) -> String {
        let (is, has) = if is_actual {
            ("is", "has")
        } else {
            ("would be", "would have")
        };
        let classes = self.classes();
        let edges = self.edges();
        let code = |term: Term| format!("`{}`", self.names.term(term));
        let same = self
            .triples()
            .find(|it| it.predicate == owl::SAME_AS)
            .map(|it| self.in_order([it.subject, it.object]));
        match (self.rule, &classes[..], &edges[..]) {
            (Some(Rule::CaxDw | Rule::CaxAdc), [a, b, ..], _) => {
                format!("{who} {is} both a `{a}` and a `{b}`, which are disjoint")
            }
            (Some(Rule::CaxDw | Rule::CaxAdc), [only], _) => {
                format!("{who} {is} a `{only}`, which is disjoint with itself")
            }
            (Some(Rule::ClsCom), [denied, _], _) if self.is_denied => {
                format!("{who} has `{denied}`, which a negative assertion denies")
            }
            (Some(Rule::ClsCom | Rule::CardinalityClash | Rule::EmptyDataRange), [a, b], _) => {
                format!("{who} {is} both a `{a}` and a `{b}`")
            }
            (Some(Rule::CardinalityClash), [only], _) => {
                format!("{who} {is} a `{only}`, though the property is functional")
            }
            (Some(Rule::EmptyDataRange), ..) => {
                format!("{who} {is} in data ranges that share no value")
            }
            (Some(Rule::ClsCom), ..) => format!("{who} {is} in a class and in its complement"),
            (Some(Rule::CardinalityClash), ..) => {
                format!("{who} {has} more values than it may have")
            }
            (Some(Rule::DtNotType), [range], _) => {
                format!("{who} must be in `{range}`, and is not")
            }
            (Some(Rule::EqDiff1 | Rule::EqDiff2), ..) => match same {
                Some([a, b]) => format!(
                    "{} and {} are one individual, yet are said to be different",
                    code(a),
                    code(b)
                ),
                None => format!("{who} is said to be different from itself"),
            },
            (Some(Rule::PrpIrp), _, [edge, ..]) => format!(
                "{who} {is} its own {}, which is irreflexive",
                code(edge.predicate)
            ),
            (Some(Rule::PrpIrp), ..) => {
                format!("{who} {is} its own value of an irreflexive property")
            }
            (Some(Rule::PrpAsyp), _, [edge, ..]) => {
                let [a, b] = self.in_order([edge.subject, edge.object]).map(code);
                format!(
                    "{} holds both ways between {a} and {b}, but is asymmetric",
                    code(edge.predicate)
                )
            }
            (Some(Rule::PrpPdw), _, [first, second, ..]) => {
                let [p, q] = self.in_order([first.predicate, second.predicate]).map(code);
                format!(
                    "{} has {} as both {p} and {q}, which are disjoint",
                    code(first.subject),
                    code(first.object)
                )
            }
            (Some(Rule::PrpPdw), ..) => {
                format!("{who} {has} one value for two disjoint properties")
            }
            (Some(Rule::DtDiff), _, [first, second, ..]) => {
                let [a, b] = self.in_order([first.object, second.object]).map(code);
                format!(
                    "{who} {has} both {a} and {b} as {}, but may have only one",
                    code(first.predicate)
                )
            }
            (Some(Rule::AtMostClash), _, [edge, ..]) => {
                format!(
                    "{who} {has} {} different values of {}, more than it may have",
                    edges.len(),
                    code(edge.predicate)
                )
            }
            (Some(Rule::Tableau), ..) => {
                format!("{who} could not meet all of these: {}", self.statements())
            }
            (Some(Rule::PrpDom | Rule::PrpRng), ..) => {
                format!("{who} {has} a property that nothing can have")
            }
            _ => format!("{who} {is} in `owl:Nothing`"),
        }
    }

    fn statements(&self) -> String {
        let mut all: Vec<String> = self.triples().map(|it| statement(self.names, it)).collect();
        all.sort_unstable();
        let others = all.split_off(all.len().min(MOST_NAMED)).len();
        all.extend((others > 0).then(|| format!("and {others} more")));
        all.join("; ")
    }

    fn triples(&self) -> impl Iterator<Item = Triple> + use<'_, 'a> {
        self.premises.iter().filter_map(|claim| {
            if let Claim::Triple(triple) = claim {
                Some(*triple)
            } else {
                None
            }
        })
    }

    fn edges(&self) -> Vec<Triple> {
        self.triples()
            .filter(|triple| !self.names.meaning.is_reserved(triple.predicate))
            .collect()
    }

    /// The classes that the premises put the holder in. That a class is under itself is not among a proof's steps.
    fn classes(&self) -> Vec<String> {
        let memberships = self
            .premises
            .iter()
            .filter_map(|claim| Membership::of(self.names, claim));
        let mut classes: Vec<String> = memberships
            .filter(|it| it.holder == self.holder.holder)
            .map(|it| it.class)
            .collect();
        if let Some(axiom) = self
            .triples()
            .find(|triple| triple.predicate == owl::DISJOINT_WITH)
        {
            classes = vec![
                self.names.term(axiom.subject),
                self.names.term(axiom.object),
            ];
        } else if classes.len() < 2 && self.rule == Some(Rule::CaxAdc) {
            classes.push(self.holder.holder.clone());
        }
        classes.sort_by_key(|class| (class.starts_with("not "), class.clone()));
        classes.dedup();
        classes
    }

    fn in_order(&self, mut terms: [Term; 2]) -> [Term; 2] {
        terms.sort_by(|&a, &b| self.names.terms().compare(a, b));
        terms
    }
}
