//! Writes a graph as an ontology document, an axiom a line. It writes no comments, which older versions of the OWL API refuse.

use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::{Term, TermData, Terms};
use rdf_lsp_owl::{Constructor, Expression, Sort};
use rustc_hash::FxHashMap;

use crate::mapping::Outline;
use crate::names::is_prefix;
use crate::{Dataset, WriteError, standard_prefixes};

pub(super) fn write(dataset: &Dataset<'_>) -> Result<String, WriteError> {
    let outline = Outline::of(dataset)?;
    let prefixes = outline
        .prefixes
        .iter()
        .map(|(name, namespace)| (&**name, &**namespace));
    let prefixes: Vec<_> = prefixes
        .filter(|(name, namespace)| is_prefix(name) && oxiri::Iri::parse(*namespace).is_ok())
        .collect();
    let mut text: String = prefixes
        .iter()
        .map(|(name, namespace)| format!("Prefix({name}:=<{namespace}>)\n"))
        .collect();
    let iris = [outline.iri, outline.version]
        .into_iter()
        .flatten()
        .map(|iri| dataset.terms.show(iri));
    text += &format!("\nOntology({}\n", iris.collect::<Vec<_>>().join("\n"));

    let label = |individual| outline.label(individual);
    let mut printer = Printer {
        text,
        ..Printer::new(dataset.terms, prefixes, &label)
    };
    printer.lines(&outline.header);
    for section in &outline.sections {
        printer.text.push('\n');
        printer.lines(section);
    }
    Ok(printer.text + ")\n")
}

pub(super) struct Printer<'a> {
    pub text: String,
    terms: &'a Terms,
    prefixes: Vec<(&'a str, &'a str)>,
    label: &'a dyn Fn(Term) -> String,
    names: FxHashMap<Term, String>,
}

impl<'a> Printer<'a> {
    /// `label` names anonymous individuals.
    pub fn new(
        terms: &'a Terms,
        prefixes: Vec<(&'a str, &'a str)>,
        label: &'a dyn Fn(Term) -> String,
    ) -> Self {
        Self {
            text: String::new(),
            terms,
            prefixes,
            label,
            names: FxHashMap::default(),
        }
    }

    pub fn expression(&mut self, expression: &Expression) {
        match *expression {
            Expression::Term(Sort::Cardinality, term) => self
                .text
                .extend(self.terms.as_literal(term).map(|it| it.lexical)),
            Expression::Term(_, term) => self.term(term),
            Expression::Call(Constructor::Import, ref iri) => {
                self.text.extend(
                    iri[0]
                        .term()
                        .map(|iri| format!("Import({})", self.terms.show(iri))),
                );
            }
            Expression::Call(constructor, ref parts) => {
                self.text.extend([constructor.name(), "("]);
                for (index, part) in parts.iter().enumerate() {
                    self.text.extend((index > 0).then_some(' '));
                    self.expression(part);
                }
                self.text.push(')');
            }
        }
    }

    fn lines(&mut self, axioms: &[Expression]) {
        for axiom in axioms {
            self.expression(axiom);
            self.text.push('\n');
        }
    }

    pub fn term(&mut self, term: Term) {
        match self.terms.get(term) {
            TermData::Iri(iri) => {
                let name = || {
                    standard_prefixes::abbreviate(iri, self.prefixes.iter().copied())
                        .unwrap_or_else(|| format!("<{iri}>"))
                };
                self.text
                    .push_str(self.names.entry(term).or_insert_with(name));
            }
            TermData::Literal(literal) => {
                self.text.extend([
                    "\"",
                    &literal.lexical.replace('\\', "\\\\").replace('"', "\\\""),
                    "\"",
                ]);
                if let Some(language) = literal.language {
                    self.text.extend(["@", language]);
                } else if literal.datatype != xsd::STRING {
                    self.text += "^^";
                    self.term(literal.datatype);
                }
            }
            _ => self.text.extend(["_:", &(self.label)(term)]),
        }
    }
}
