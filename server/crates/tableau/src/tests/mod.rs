mod examples;
mod properties;

use rdf_lsp_model::vocab::owl;
use rdf_lsp_model::{Cancel, Graph, Term, Terms};
use rdf_lsp_owl::{Constructor, Expression, Kinds, Ontology};
use rdf_lsp_test_support::oracle;
use rustc_hash::FxHashSet;

use crate::{Classification, Depth, Entailment, Request, classify};

const STEPS: u64 = 10_000_000;
const DECLARATIONS: &str =
    ":p a owl:ObjectProperty . :q a owl:ObjectProperty . :v a owl:DatatypeProperty .";

fn read(terms: &Terms, turtle: &str) -> Vec<Expression> {
    let mut triples = oracle::turtle(terms, &format!("{DECLARATIONS}\n{turtle}"));
    let mut graph = Graph::default();
    triples.retain(|&it| graph.insert(it));
    let ontology = Ontology::read(terms, &triples, &graph, &Kinds::of(terms, &graph));
    ontology
        .axioms
        .into_iter()
        .map(|it| it.expression)
        .collect()
}

fn request<'a>(terms: &'a Terms, axioms: &'a [&'a Expression]) -> Request<'a> {
    Request {
        terms,
        axioms,
        depth: Depth::Everything,
        steps: STEPS,
        earlier: None,
    }
}

fn run(request: Request<'_>) -> Classification {
    classify(request, &Cancel::default()).unwrap()
}

/// The conclusions with all that classification leaves out as told.
fn entailments(found: &Classification, axioms: &[&Expression]) -> FxHashSet<Entailment> {
    let mut all: FxHashSet<Entailment> = found.conclusions.iter().map(|it| it.entailment).collect();
    if all.contains(&Entailment::Inconsistent) {
        return all;
    }
    let subclass_axioms = axioms
        .iter()
        .filter(|it| it.constructor() == Some(Constructor::SubClassOf));
    let told: Vec<(Term, Term)> = subclass_axioms
        .filter_map(|it| it.arguments()[0].term().zip(it.arguments()[1].term()))
        .collect();
    all.extend(
        told.iter()
            .map(|&(narrow, wide)| Entailment::Subclass(narrow, wide)),
    );
    let mut pending: Vec<Entailment> = all.iter().copied().collect();
    while let Some(next) = pending.pop() {
        for &(narrow, wide) in &told {
            let implied = match next {
                Entailment::Subclass(class, above) if above == narrow => {
                    Entailment::Subclass(class, wide)
                }
                Entailment::Member(member, class) if class == narrow => {
                    Entailment::Member(member, wide)
                }
                _ => continue,
            };
            if all.insert(implied) {
                pending.push(implied);
            }
        }
    }
    all.retain(|it| !matches!(it, Entailment::Subclass(narrow, wide) if narrow == wide));
    all
}

/// Whether one of `all` is `wanted`, or makes it hold vacuously.
fn implies(all: &FxHashSet<Entailment>, wanted: Entailment) -> bool {
    let emptiness = match wanted {
        Entailment::Subclass(narrow, _) => Entailment::Subclass(narrow, owl::NOTHING),
        Entailment::Subproperty(narrow, _) => {
            Entailment::Subproperty(narrow, crate::Property::bottom(narrow.is_data))
        }
        _ => wanted,
    };
    [wanted, emptiness, Entailment::Inconsistent]
        .iter()
        .any(|it| all.contains(it))
}
