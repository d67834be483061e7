use rdf_lsp_model::vocab::{owl, rdf, rdfs};
use rdf_lsp_model::{Code, Term, Triple};
use rustc_hash::FxHashSet;

use super::{Checker, Fault};

/// The kinds within a family exclude each other.
const FAMILIES: [&[(Term, &str)]; 2] = [
    &[
        (owl::OBJECT_PROPERTY, "an object property"),
        (owl::DATATYPE_PROPERTY, "a data property"),
        (owl::ANNOTATION_PROPERTY, "an annotation property"),
    ],
    &[(owl::CLASS, "a class"), (rdfs::DATATYPE, "a datatype")],
];

pub(super) fn is_declaration(class: Term) -> bool {
    FAMILIES
        .iter()
        .any(|family| family.iter().any(|kind| kind.0 == class))
}

impl Checker<'_> {
    /// One finding a name, on its last declaration: the first is more often the one that was meant.
    pub(super) fn check_punning(&mut self, declarations: &[Triple]) {
        let mut reported = FxHashSet::default();
        for &triple in declarations.iter().rev() {
            for family in FAMILIES {
                let Some((_, this)) = family.iter().find(|kind| kind.0 == triple.object) else {
                    continue;
                };
                let mut others = family.iter().filter(|kind| kind.0 != triple.object);
                let Some(&(class, other)) =
                    others.find(|kind| self.graph.has(triple.subject, rdf::TYPE, kind.0))
                else {
                    continue;
                };
                if reported.insert(triple.subject) {
                    let name = self.quoted(triple.subject);
                    let message = format!(
                        "{name} is declared as {this} and as {other}; OWL 2 DL allows only one"
                    );
                    let conflict = Some(Triple {
                        object: class,
                        ..triple
                    });
                    self.faults.push(Fault {
                        code: Code::IllegalPunning,
                        triple,
                        message,
                        conflict,
                    });
                }
            }
        }
    }
}
