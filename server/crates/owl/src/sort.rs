use crate::Constructor;

/// What may stand at a place of an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Class,
    ClassExpression,
    Datatype,
    DataRange,
    ObjectProperty,
    ObjectPropertyExpression,
    /// An object property expression or a chain of them.
    SubObjectPropertyExpression,
    DataProperty,
    AnnotationProperty,
    NamedIndividual,
    Individual,
    AnonymousIndividual,
    Literal,
    Cardinality,
    Facet,
    Iri,
    AnnotationSubject,
    AnnotationValue,
    /// `Class(…)` and the like, in a declaration.
    Entity,
    ObjectKeys,
    DataKeys,
    Body,
    Head,
    Atom,
    Variable,
    IndividualArgument,
    DataArgument,
    Annotation,
    /// An axiom, a rule or an import.
    Axiom,
}

impl Sort {
    /// The sort of an IRI that stands here, if one may.
    pub fn of_iri(self) -> Option<Sort> {
        Some(match self {
            Self::Class | Self::ClassExpression => Self::Class,
            Self::Datatype | Self::DataRange => Self::Datatype,
            Self::ObjectProperty
            | Self::ObjectPropertyExpression
            | Self::SubObjectPropertyExpression => Self::ObjectProperty,
            Self::NamedIndividual | Self::Individual | Self::IndividualArgument => {
                Self::NamedIndividual
            }
            Self::Iri | Self::AnnotationSubject | Self::AnnotationValue => Self::Iri,
            Self::DataProperty | Self::AnnotationProperty | Self::Facet => self,
            _ => return None,
        })
    }

    /// Whether a term or a constructor's result of sort `other` may stand here.
    pub fn includes(self, other: Sort) -> bool {
        self == other
            || self.of_iri() == Some(other)
            || matches!(
                (self, other),
                (
                    Self::SubObjectPropertyExpression,
                    Self::ObjectPropertyExpression
                ) | (
                    Self::IndividualArgument | Self::DataArgument,
                    Self::Variable
                ) | (Self::AnnotationValue | Self::DataArgument, Self::Literal)
                    | (
                        Self::Individual
                            | Self::IndividualArgument
                            | Self::AnnotationSubject
                            | Self::AnnotationValue,
                        Self::AnonymousIndividual
                    )
            )
    }

    /// The constructors that may stand here.
    pub fn constructors(self) -> impl Iterator<Item = Constructor> {
        Constructor::ALL
            .iter()
            .copied()
            .filter(move |constructor| self.includes(constructor.sort()))
    }

    /// The word for it in a constructor's form.
    pub fn placeholder(self) -> &'static str {
        self.names().0
    }

    /// The words for it in a sentence, with an article.
    pub fn description(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Class => ("named-class", "the name of a class"),
            Self::ClassExpression => ("class", "a class"),
            Self::Datatype => ("datatype", "the name of a datatype"),
            Self::DataRange => ("data-range", "a data range"),
            Self::ObjectProperty => ("named-object-property", "the name of an object property"),
            Self::ObjectPropertyExpression => ("object-property", "an object property"),
            Self::SubObjectPropertyExpression => {
                ("object-property-or-chain", "an object property or a chain")
            }
            Self::DataProperty => ("data-property", "a data property"),
            Self::AnnotationProperty => ("annotation-property", "an annotation property"),
            Self::NamedIndividual => ("named-individual", "the name of an individual"),
            Self::Individual => ("individual", "an individual"),
            Self::AnonymousIndividual => ("anonymous-individual", "an anonymous individual"),
            Self::Literal => ("literal", "a literal"),
            Self::Cardinality => ("number", "a whole number"),
            Self::Facet => ("facet", "a facet"),
            Self::Iri => ("IRI", "an IRI"),
            Self::AnnotationSubject => ("subject", "a name to annotate"),
            Self::AnnotationValue => ("value", "a literal or a name"),
            Self::Entity => ("entity", "an entity with its kind, such as `Class(:A)`"),
            Self::ObjectKeys => ("(object-property…)", "a list of object properties"),
            Self::DataKeys => ("(data-property…)", "a list of data properties"),
            Self::Body => ("Body(atom…)", "a rule's body"),
            Self::Head => ("Head(atom…)", "a rule's head"),
            Self::Atom => ("atom", "an atom"),
            Self::Variable => ("variable", "a variable"),
            Self::IndividualArgument => ("variable-or-individual", "a variable or an individual"),
            Self::DataArgument => ("variable-or-literal", "a variable or a literal"),
            Self::Annotation => ("annotation", "an annotation"),
            Self::Axiom => ("axiom", "an axiom"),
        }
    }
}
