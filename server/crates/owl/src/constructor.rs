//! The constructors of OWL 2's structural specification, and those of SWRL rules, with the arguments each takes.

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::{owl, rdfs, swrl};

use crate::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub sort: Sort,
    pub count: Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    AtLeast(usize),
}

macro_rules! count {
    () => {
        Count::One
    };
    (?) => {
        Count::Optional
    };
    ($least:literal) => {
        Count::AtLeast($least)
    };
}

macro_rules! constructors {
    ($($result:ident { $($name:ident ($($sort:ident $([$count:tt])?),*))* })*) => {
        /// Named as in functional syntax and OWL/XML. The two key lists of `HasKey` have no name there.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Constructor { $($($name,)*)* }

        impl Constructor {
            pub const ALL: &[Constructor] = &[$($(Self::$name,)*)*];

            /// The sort of what it builds.
            pub fn sort(self) -> Sort {
                match self { $($(Self::$name => Sort::$result,)*)* }
            }

            /// Annotations are left out. The facet and literal of a `DatatypeRestriction` repeat as a pair.
            pub fn parameters(self) -> &'static [Parameter] {
                match self {
                    $($(Self::$name => &[$(Parameter { sort: Sort::$sort, count: count!($($count)?) }),*],)*)*
                }
            }

            fn identifier(self) -> &'static str {
                match self { $($(Self::$name => stringify!($name),)*)* }
            }

            fn from_identifier(name: &str) -> Option<Self> {
                match name { $($(stringify!($name) => Some(Self::$name),)*)* _ => None }
            }
        }
    };
}

// `[n]` is n or more, and `[?]` is optional.
constructors! {
    Entity {
        Class(Class)
        Datatype(Datatype)
        ObjectProperty(ObjectProperty)
        DataProperty(DataProperty)
        AnnotationProperty(AnnotationProperty)
        NamedIndividual(NamedIndividual)
    }
    ObjectPropertyExpression { ObjectInverseOf(ObjectProperty) }
    SubObjectPropertyExpression { ObjectPropertyChain(ObjectPropertyExpression[2]) }
    DataRange {
        DataIntersectionOf(DataRange[2])
        DataUnionOf(DataRange[2])
        DataComplementOf(DataRange)
        DataOneOf(Literal[1])
        DatatypeRestriction(Datatype, Facet, Literal)
    }
    ClassExpression {
        ObjectIntersectionOf(ClassExpression[2])
        ObjectUnionOf(ClassExpression[2])
        ObjectComplementOf(ClassExpression)
        ObjectOneOf(Individual[1])
        ObjectSomeValuesFrom(ObjectPropertyExpression, ClassExpression)
        ObjectAllValuesFrom(ObjectPropertyExpression, ClassExpression)
        ObjectHasValue(ObjectPropertyExpression, Individual)
        ObjectHasSelf(ObjectPropertyExpression)
        ObjectMinCardinality(Cardinality, ObjectPropertyExpression, ClassExpression[?])
        ObjectMaxCardinality(Cardinality, ObjectPropertyExpression, ClassExpression[?])
        ObjectExactCardinality(Cardinality, ObjectPropertyExpression, ClassExpression[?])
        DataSomeValuesFrom(DataProperty[1], DataRange)
        DataAllValuesFrom(DataProperty[1], DataRange)
        DataHasValue(DataProperty, Literal)
        DataMinCardinality(Cardinality, DataProperty, DataRange[?])
        DataMaxCardinality(Cardinality, DataProperty, DataRange[?])
        DataExactCardinality(Cardinality, DataProperty, DataRange[?])
    }
    Axiom {
        Import(Iri)
        Declaration(Entity)
        AnnotationAssertion(AnnotationProperty, AnnotationSubject, AnnotationValue)
        SubAnnotationPropertyOf(AnnotationProperty, AnnotationProperty)
        AnnotationPropertyDomain(AnnotationProperty, Iri)
        AnnotationPropertyRange(AnnotationProperty, Iri)
        EquivalentClasses(ClassExpression[2])
        SubClassOf(ClassExpression, ClassExpression)
        DisjointClasses(ClassExpression[2])
        DisjointUnion(Class, ClassExpression[2])
        HasKey(ClassExpression, ObjectKeys, DataKeys)
        EquivalentObjectProperties(ObjectPropertyExpression[2])
        SubObjectPropertyOf(SubObjectPropertyExpression, ObjectPropertyExpression)
        DisjointObjectProperties(ObjectPropertyExpression[2])
        InverseObjectProperties(ObjectPropertyExpression, ObjectPropertyExpression)
        FunctionalObjectProperty(ObjectPropertyExpression)
        InverseFunctionalObjectProperty(ObjectPropertyExpression)
        ReflexiveObjectProperty(ObjectPropertyExpression)
        IrreflexiveObjectProperty(ObjectPropertyExpression)
        SymmetricObjectProperty(ObjectPropertyExpression)
        AsymmetricObjectProperty(ObjectPropertyExpression)
        TransitiveObjectProperty(ObjectPropertyExpression)
        ObjectPropertyDomain(ObjectPropertyExpression, ClassExpression)
        ObjectPropertyRange(ObjectPropertyExpression, ClassExpression)
        EquivalentDataProperties(DataProperty[2])
        SubDataPropertyOf(DataProperty, DataProperty)
        DisjointDataProperties(DataProperty[2])
        FunctionalDataProperty(DataProperty)
        DataPropertyDomain(DataProperty, ClassExpression)
        DataPropertyRange(DataProperty, DataRange)
        DatatypeDefinition(Datatype, DataRange)
        ClassAssertion(ClassExpression, Individual)
        SameIndividual(Individual[2])
        DifferentIndividuals(Individual[2])
        ObjectPropertyAssertion(ObjectPropertyExpression, Individual, Individual)
        NegativeObjectPropertyAssertion(ObjectPropertyExpression, Individual, Individual)
        DataPropertyAssertion(DataProperty, Individual, Literal)
        NegativeDataPropertyAssertion(DataProperty, Individual, Literal)
        DLSafeRule(Body, Head)
    }
    Annotation { Annotation(AnnotationProperty, AnnotationValue) }
    ObjectKeys { ObjectKeys(ObjectPropertyExpression[0]) }
    DataKeys { DataKeys(DataProperty[0]) }
    Body { Body(Atom[0]) }
    Head { Head(Atom[0]) }
    Atom {
        ClassAtom(ClassExpression, IndividualArgument)
        DataRangeAtom(DataRange, DataArgument)
        ObjectPropertyAtom(ObjectPropertyExpression, IndividualArgument, IndividualArgument)
        DataPropertyAtom(DataProperty, IndividualArgument, DataArgument)
        BuiltInAtom(Iri, DataArgument[1])
        SameIndividualAtom(IndividualArgument, IndividualArgument)
        DifferentIndividualsAtom(IndividualArgument, IndividualArgument)
    }
    Variable { Variable(Iri) }
}

impl Constructor {
    /// Each kind of entity with the type that declares it.
    pub const ENTITIES: [(Constructor, Term); 6] = [
        (Self::Class, owl::CLASS),
        (Self::Datatype, rdfs::DATATYPE),
        (Self::ObjectProperty, owl::OBJECT_PROPERTY),
        (Self::DataProperty, owl::DATATYPE_PROPERTY),
        (Self::AnnotationProperty, owl::ANNOTATION_PROPERTY),
        (Self::NamedIndividual, owl::NAMED_INDIVIDUAL),
    ];

    /// Each axiom that is a type of an object property.
    pub const CHARACTERISTICS: [(Constructor, Term); 7] = [
        (Self::FunctionalObjectProperty, owl::FUNCTIONAL_PROPERTY),
        (
            Self::InverseFunctionalObjectProperty,
            owl::INVERSE_FUNCTIONAL_PROPERTY,
        ),
        (Self::ReflexiveObjectProperty, owl::REFLEXIVE_PROPERTY),
        (Self::IrreflexiveObjectProperty, owl::IRREFLEXIVE_PROPERTY),
        (Self::SymmetricObjectProperty, owl::SYMMETRIC_PROPERTY),
        (Self::AsymmetricObjectProperty, owl::ASYMMETRIC_PROPERTY),
        (Self::TransitiveObjectProperty, owl::TRANSITIVE_PROPERTY),
    ];

    /// The object and the data form of each cardinality restriction, with its plain and its qualified predicate.
    pub const CARDINALITIES: [([Constructor; 2], [Term; 2]); 3] = [
        (
            [Self::ObjectMinCardinality, Self::DataMinCardinality],
            [owl::MIN_CARDINALITY, owl::MIN_QUALIFIED_CARDINALITY],
        ),
        (
            [Self::ObjectMaxCardinality, Self::DataMaxCardinality],
            [owl::MAX_CARDINALITY, owl::MAX_QUALIFIED_CARDINALITY],
        ),
        (
            [Self::ObjectExactCardinality, Self::DataExactCardinality],
            [owl::CARDINALITY, owl::QUALIFIED_CARDINALITY],
        ),
    ];

    /// Each atom but `BuiltInAtom`, with its type and the predicate of each argument.
    pub const ATOMS: [(Constructor, Term, &[Term]); 6] = {
        const PROPERTY: &[Term] = &[swrl::PROPERTY_PREDICATE, swrl::ARGUMENT1, swrl::ARGUMENT2];
        [
            (
                Self::ClassAtom,
                swrl::CLASS_ATOM,
                &[swrl::CLASS_PREDICATE, swrl::ARGUMENT1],
            ),
            (
                Self::DataRangeAtom,
                swrl::DATA_RANGE_ATOM,
                &[swrl::DATA_RANGE, swrl::ARGUMENT1],
            ),
            (
                Self::ObjectPropertyAtom,
                swrl::INDIVIDUAL_PROPERTY_ATOM,
                PROPERTY,
            ),
            (
                Self::DataPropertyAtom,
                swrl::DATAVALUED_PROPERTY_ATOM,
                PROPERTY,
            ),
            (
                Self::SameIndividualAtom,
                swrl::SAME_INDIVIDUAL_ATOM,
                &[swrl::ARGUMENT1, swrl::ARGUMENT2],
            ),
            (
                Self::DifferentIndividualsAtom,
                swrl::DIFFERENT_INDIVIDUALS_ATOM,
                &[swrl::ARGUMENT1, swrl::ARGUMENT2],
            ),
        ]
    };

    /// Empty for a key list.
    pub fn name(self) -> &'static str {
        if matches!(self, Self::ObjectKeys | Self::DataKeys) {
            ""
        } else {
            self.identifier()
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::from_identifier(name).filter(|constructor| !constructor.name().is_empty())
    }

    /// Whether `Annotation`s may come before its arguments.
    pub fn takes_annotations(self) -> bool {
        matches!(self.sort(), Sort::Axiom | Sort::Annotation) && self != Self::Import
    }

    /// The least number of arguments, annotations aside.
    pub fn least_arguments(self) -> usize {
        let least = |parameter: &Parameter| match parameter.count {
            Count::One => 1,
            Count::Optional => 0,
            Count::AtLeast(least) => least,
        };
        self.parameters().iter().map(least).sum()
    }

    /// The sort of argument `index` of `total`, annotations aside; `None` for one too many.
    pub fn sort_at(self, index: usize, total: usize) -> Option<Sort> {
        let parameters = self.parameters();
        let repeated = parameters
            .iter()
            .position(|parameter| matches!(parameter.count, Count::AtLeast(_)));
        let position = match (self, repeated) {
            (Self::DatatypeRestriction, _) if index > 0 => 2 - index % 2,
            (_, Some(repeated)) if index > repeated => {
                let after = total.saturating_sub(index + 1);
                (parameters.len() - 1).saturating_sub(after).max(repeated)
            }
            _ => index,
        };
        parameters.get(position).map(|parameter| parameter.sort)
    }

    /// How it is used, for messages: `ObjectMinCardinality(number object-property [class])`.
    pub fn form(self) -> String {
        let mut words = Vec::new();
        for Parameter { sort, count } in self.parameters() {
            let word = sort.placeholder();
            match *count {
                Count::One => words.push(word.to_owned()),
                Count::Optional => words.push(format!("[{word}]")),
                Count::AtLeast(least) => words.push(vec![word; least.max(1)].join(" ") + "…"),
            }
        }
        let more = if self == Self::DatatypeRestriction {
            " …"
        } else {
            ""
        };
        format!("{}({}{more})", self.name(), words.join(" "))
    }
}
