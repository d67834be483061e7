//! The axioms of OWL 2's structural specification, and SWRL rules.

use rdf_lsp_model::Term;

use crate::{ClassExpression, Constructor};

/// An operand is the node that stands for it, which a [`Reader`](crate::Reader) reads in turn.
///
/// RDF spells an axiom about object, data and annotation properties in one way, and only declarations tell them
/// apart. Such an axiom has one variant, named without the kind: `PropertyRange` is `ObjectPropertyRange` and the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Axiom {
    Declaration(Entity, Term),
    SubClassOf {
        subclass: Term,
        superclass: Term,
    },
    /// Between data ranges, this is a `DatatypeDefinition`.
    EquivalentClasses(Term, Term),
    /// OWL 1's spelling of an equivalence, with the expression's triples on the named class itself.
    ClassDefinition {
        class: Term,
        expression: ClassExpression,
    },
    DisjointClasses(Operands),
    DisjointUnion {
        class: Term,
        parts: Operands,
    },
    HasKey {
        class: Term,
        properties: Operands,
    },
    SubPropertyOf {
        subproperty: Term,
        superproperty: Term,
    },
    /// `SubObjectPropertyOf` with an `ObjectPropertyChain`.
    SubPropertyChainOf {
        chain: Operands,
        superproperty: Term,
    },
    EquivalentProperties(Term, Term),
    DisjointProperties(Operands),
    InverseObjectProperties(Term, Term),
    PropertyDomain {
        property: Term,
        domain: Term,
    },
    PropertyRange {
        property: Term,
        range: Term,
    },
    FunctionalProperty(Term),
    InverseFunctionalObjectProperty(Term),
    ReflexiveObjectProperty(Term),
    IrreflexiveObjectProperty(Term),
    SymmetricObjectProperty(Term),
    AsymmetricObjectProperty(Term),
    TransitiveObjectProperty(Term),
    SameIndividual(Term, Term),
    DifferentIndividuals(Operands),
    ClassAssertion {
        class: Term,
        individual: Term,
    },
    PropertyAssertion(Assertion),
    NegativePropertyAssertion(Assertion),
    DLSafeRule {
        body: Vec<Atom>,
        head: Vec<Atom>,
    },
}

/// Most axioms have two.
pub type Operands = smallvec::SmallVec<[Term; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    NamedIndividual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub property: Term,
    pub source: Term,
    pub target: Term,
}

/// `ClassAtom` or another atom of a rule, with its arguments in the order of functional syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub constructor: Constructor,
    pub arguments: Operands,
}
