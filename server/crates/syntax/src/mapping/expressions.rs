//! The triples of class expressions, data ranges, lists, and the atoms of rules as the OWL API writes them.

use rdf_lsp_model::vocab::{owl, rdf, rdfs, swrl, xsd};
use rdf_lsp_model::{Span, Term};
use rdf_lsp_owl::{Constructor as C, Sort};

use super::triples::Mapper;
use super::{Argument, Call};
use crate::builder::Node;

impl Mapper<'_, '_> {
    /// The main node of an argument, whose triples it states.
    pub fn node(&mut self, argument: &Argument) -> Node {
        match argument {
            Argument::Term(node) | Argument::Number(node) | Argument::Entity { node, .. } => *node,
            Argument::Call(call) if call.constructor.sort() == Sort::Atom => self.atom(call),
            Argument::Call(call) => self.expression(call),
            Argument::Broken(span) => self.blank(*span),
        }
    }

    pub fn list<'a>(&mut self, items: impl IntoIterator<Item = &'a Argument>, span: Span) -> Node {
        let items: Vec<Node> = items.into_iter().map(|item| self.node(item)).collect();
        self.cells(&items, None, span)
    }

    /// Gives `node` each argument as the value of the predicate at its place.
    pub fn parts(&mut self, node: Node, predicates: &[Term], arguments: &[Argument]) {
        for (&predicate, argument) in predicates.iter().zip(arguments) {
            let value = self.node(argument);
            self.state(node, predicate, value);
        }
    }

    fn cells(&mut self, items: &[Node], class: Option<Term>, span: Span) -> Node {
        let mut cells = Vec::with_capacity(items.len() + 1);
        for &item in items {
            let span = self.out.get(item).span;
            cells.push(match class {
                Some(class) => self.instance(class, span),
                None => self.blank(span),
            });
        }
        cells.push(self.implicit(
            rdf::NIL,
            items.last().map_or(span, |&last| self.out.get(last).span),
        ));
        for (pair, &item) in cells.windows(2).zip(items) {
            self.state(pair[0], rdf::FIRST, item);
            self.state(pair[0], rdf::REST, pair[1]);
        }
        cells[0]
    }

    fn expression(&mut self, call: &Call) -> Node {
        let name = call.name;
        let arguments = &call.arguments[..];
        let predicate = match call.constructor {
            C::Variable => {
                let [variable, class] =
                    [self.node(&arguments[0]), self.keyword(swrl::VARIABLE, name)];
                self.state(variable, rdf::TYPE, class);
                return variable;
            }
            C::Body | C::Head => {
                let atoms: Vec<Node> = arguments.iter().map(|atom| self.node(atom)).collect();
                return self.cells(&atoms, Some(swrl::ATOM_LIST), name);
            }
            C::DatatypeRestriction => return self.datatype_restriction(call),
            C::ObjectInverseOf => owl::INVERSE_OF,
            C::ObjectIntersectionOf | C::DataIntersectionOf => owl::INTERSECTION_OF,
            C::ObjectUnionOf | C::DataUnionOf => owl::UNION_OF,
            C::ObjectOneOf | C::DataOneOf => owl::ONE_OF,
            C::ObjectComplementOf => owl::COMPLEMENT_OF,
            C::DataComplementOf => owl::DATATYPE_COMPLEMENT_OF,
            _ => return self.restriction(call),
        };
        let node = match call.constructor.sort() {
            Sort::ClassExpression => self.instance(owl::CLASS, name),
            Sort::DataRange => self.instance(rdfs::DATATYPE, name),
            _ => self.blank(name),
        };
        let is_list = matches!(
            predicate,
            owl::INTERSECTION_OF | owl::UNION_OF | owl::ONE_OF
        );
        let value = if is_list {
            self.list(arguments, name)
        } else {
            self.node(&arguments[0])
        };
        self.state_by_name(node, predicate, value, name);
        node
    }

    fn restriction(&mut self, call: &Call) -> Node {
        let constructor = call.constructor;
        let name = call.name;
        let arguments = &call.arguments[..];
        let node = self.instance(owl::RESTRICTION, name);
        if let Some(([object_form, _], predicates)) = C::CARDINALITIES
            .iter()
            .find(|row| row.0.contains(&constructor))
        {
            let qualifier = if constructor == *object_form {
                owl::ON_CLASS
            } else {
                owl::ON_DATA_RANGE
            };
            self.parts(node, &[owl::ON_PROPERTY, qualifier], &arguments[1..]);
            let count = self.node(&arguments[0]);
            self.state_by_name(
                node,
                predicates[usize::from(arguments.len() == 3)],
                count,
                name,
            );
            return node;
        }
        match arguments {
            [properties @ .., _] if properties.len() > 1 => {
                let properties = self.list(properties, name);
                self.state(node, owl::ON_PROPERTIES, properties);
            }
            _ => self.parts(node, &[owl::ON_PROPERTY], arguments),
        }
        let predicate = match constructor {
            C::ObjectSomeValuesFrom | C::DataSomeValuesFrom => owl::SOME_VALUES_FROM,
            C::ObjectAllValuesFrom | C::DataAllValuesFrom => owl::ALL_VALUES_FROM,
            C::ObjectHasSelf => owl::HAS_SELF,
            _ => owl::HAS_VALUE,
        };
        let value = match arguments {
            [_, .., filler] => self.node(filler),
            _ => self.implicit(self.out.terms.typed("true", xsd::BOOLEAN), name),
        };
        self.state_by_name(node, predicate, value, name);
        node
    }

    fn datatype_restriction(&mut self, call: &Call) -> Node {
        let node = self.instance(rdfs::DATATYPE, call.name);
        self.parts(node, &[owl::ON_DATATYPE], &call.arguments);
        let mut facets = Vec::new();
        for pair in call.arguments[1..].chunks_exact(2) {
            let [facet, value] = [self.node(&pair[0]), self.node(&pair[1])];
            let holder = self.blank(self.out.get(facet).span);
            self.out.assert(holder, facet, value, None);
            facets.push(holder);
        }
        let facets = self.cells(&facets, None, call.name);
        self.state_by_name(node, owl::WITH_RESTRICTIONS, facets, call.name);
        node
    }

    fn atom(&mut self, call: &Call) -> Node {
        let row = C::ATOMS.into_iter().find(|row| row.0 == call.constructor);
        let (class, predicates) = row.map_or((swrl::BUILTIN_ATOM, &[swrl::BUILTIN][..]), |row| {
            (row.1, row.2)
        });
        let [node, class] = [self.blank(call.name), self.keyword(class, call.name)];
        self.state(node, rdf::TYPE, class);
        self.parts(node, predicates, &call.arguments);
        if row.is_none() {
            let arguments = self.list(&call.arguments[1..], call.name);
            self.state(node, swrl::ARGUMENTS, arguments);
        }
        node
    }

    /// The triple whose predicate the constructor's name stands for.
    fn state_by_name(&mut self, node: Node, predicate: Term, value: Node, name: Span) {
        let predicate = self.keyword(predicate, name);
        self.out.assert(node, predicate, value, None);
    }
}
