use rdf_lsp_model::vocab::{owl, rdf};
use rdf_lsp_model::{Term, Triple};

use super::Checker;

pub(super) fn takes_list(predicate: Term) -> bool {
    matches!(
        predicate,
        owl::INTERSECTION_OF
            | owl::UNION_OF
            | owl::ONE_OF
            | owl::MEMBERS
            | owl::DISTINCT_MEMBERS
            | owl::DISJOINT_UNION_OF
            | owl::PROPERTY_CHAIN_AXIOM
            | owl::HAS_KEY
            | owl::WITH_RESTRICTIONS
            | owl::ON_PROPERTIES
    )
}

const LOOPS: &str = "runs in a circle";

impl Checker<'_> {
    pub(super) fn check_list(&mut self, triple: Triple) {
        let head = triple.object;
        if head != rdf::NIL && !self.has(head, rdf::FIRST) && !self.has(head, rdf::REST) {
            let message = format!(
                "{} takes a list, and {} is none",
                self.quoted(triple.predicate),
                self.quoted(head)
            );
            self.report(triple, message);
        } else if let Some(fault) = self.list_fault(head) {
            self.report(
                triple,
                format!("the list of {} {fault}", self.quoted(triple.predicate)),
            );
        }
    }

    fn list_fault(&mut self, mut cell: Term) -> Option<&'static str> {
        let mut walked = Vec::new();
        let fault = loop {
            if cell == rdf::NIL {
                break None;
            }
            if let Some(&known) = self.lists.get(&cell) {
                break known;
            }
            self.lists.insert(cell, Some(LOOPS));
            walked.push(cell);
            let mut rests = self.graph.objects(cell, rdf::REST);
            match (
                self.graph.objects(cell, rdf::FIRST).take(2).count(),
                rests.next(),
                rests.next(),
            ) {
                (1, Some(rest), None) => cell = rest,
                (_, None, _) => break Some("does not end in `rdf:nil`"),
                (0, ..) => break Some("has a cell without `rdf:first`"),
                _ => break Some("forks: a cell has more than one `rdf:first` or `rdf:rest`"),
            }
        };
        self.lists
            .extend(walked.into_iter().map(|cell| (cell, fault)));
        fault
    }
}
