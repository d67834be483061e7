//! The ⊥-locality module of some names: the axioms that can bear on what those are under.
//!
//! After Cuenca Grau and others, *Modular Reuse of Ontologies*. An axiom is local if it holds once all other names are
//! empty. What is said of individuals is never local.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::owl;
use rdf_lsp_owl::{Constructor as C, Expression, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::theory::Source;

struct Signature(FxHashSet<Term>);

/// The indexes of the module's axioms, sorted.
pub(super) fn module_of(axioms: &[&Expression], mut pending: Vec<Term>) -> Vec<Source> {
    let mut signature = Signature(FxHashSet::default());
    let mut is_member = vec![false; axioms.len()];
    let mut waiting = FxHashMap::<Term, Vec<Source>>::default();
    for (index, &axiom) in axioms.iter().enumerate() {
        if !signature.is_local(axiom) {
            is_member[index] = true;
            for_each_name(axiom, &mut |_, name| pending.push(name));
            continue;
        }
        let conditions = match (axiom.constructor(), axiom.arguments()) {
            (Some(C::SubClassOf), [narrow, _]) => std::slice::from_ref(narrow),
            (_, arguments) => arguments,
        };
        for condition in conditions {
            for_each_name(condition, &mut |_, name| {
                waiting.entry(name).or_default().push(index)
            });
        }
    }
    while let Some(name) = pending.pop() {
        rdf_lsp_model::checkpoint();
        signature.0.insert(name);
        for index in waiting.remove(&name).unwrap_or_default() {
            if !is_member[index] && !signature.is_local(axioms[index]) {
                is_member[index] = true;
                for_each_name(axioms[index], &mut |_, name| pending.push(name));
            }
        }
    }
    (0..axioms.len()).filter(|&it| is_member[it]).collect()
}

/// Of classes, object properties and data properties.
pub(super) fn for_each_name(expression: &Expression, visit: &mut impl FnMut(Sort, Term)) {
    match expression {
        Expression::Term(
            sort @ (Sort::Class | Sort::ObjectProperty | Sort::DataProperty),
            name,
        ) => visit(*sort, *name),
        Expression::Term(..) => {}
        Expression::Call(_, parts) => parts.iter().for_each(|it| for_each_name(it, visit)),
    }
}

impl Signature {
    fn is_local(&self, axiom: &Expression) -> bool {
        let arguments = axiom.arguments();
        let mut others = arguments.iter().filter(|it| !self.is_empty(it));
        match axiom.constructor() {
            Some(
                C::EquivalentClasses
                | C::DisjointUnion
                | C::EquivalentObjectProperties
                | C::EquivalentDataProperties
                | C::InverseObjectProperties,
            ) => others.next().is_none(),
            Some(C::DisjointClasses | C::DisjointObjectProperties | C::DisjointDataProperties) => {
                others.nth(1).is_none()
            }
            Some(
                C::Declaration
                | C::SubClassOf
                | C::SubObjectPropertyOf
                | C::SubDataPropertyOf
                | C::ObjectPropertyDomain
                | C::DataPropertyDomain
                | C::ObjectPropertyRange
                | C::DataPropertyRange
                | C::FunctionalObjectProperty
                | C::FunctionalDataProperty
                | C::InverseFunctionalObjectProperty
                | C::IrreflexiveObjectProperty
                | C::SymmetricObjectProperty
                | C::AsymmetricObjectProperty
                | C::TransitiveObjectProperty,
            ) => self.is_empty(&arguments[0]),
            _ => false,
        }
    }

    fn is_empty(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Term(_, owl::THING | owl::TOP_OBJECT_PROPERTY | owl::TOP_DATA_PROPERTY) => {
                false
            }
            Expression::Term(Sort::Class | Sort::ObjectProperty | Sort::DataProperty, name) => {
                !self.0.contains(name)
            }
            Expression::Call(C::ObjectUnionOf, cases) => cases.iter().all(|it| self.is_empty(it)),
            Expression::Call(
                C::Class
                | C::ObjectProperty
                | C::DataProperty
                | C::ObjectInverseOf
                | C::ObjectPropertyChain
                | C::ObjectIntersectionOf
                | C::ObjectSomeValuesFrom
                | C::DataSomeValuesFrom
                | C::ObjectHasValue
                | C::DataHasValue
                | C::ObjectHasSelf,
                parts,
            ) => parts.iter().any(|it| self.is_empty(it)),
            _ => false,
        }
    }
}
