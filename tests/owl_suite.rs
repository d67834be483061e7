//! The OWL 2 Working Group's tests of consistency and entailment.

use std::path::PathBuf;

use rdf_lsp_test_support::entailment::{Premise, Row, assert_outcomes, rows};
use rdf_lsp_test_support::{Folder, oracle, shared};
use serde_json::Value;

const BASE: &str = "http://owl.test/doc";
const FLAGS: &[&str] = &["--base", BASE];
const TYPE: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";

const UNFOUND_INCONSISTENCIES: &[(&str, &str)] = &[
    (
        "WebOnt-Thing-005",
        "one individual is too few only in OWL Full, whose universe is infinite; under the Direct Semantics it is consistent",
    ),
    (
        "New-Feature-Rational-002",
        "in its RDF a list does not end in rdf:nil; its functional syntax is found inconsistent",
    ),
    (
        "WebOnt-description-logic-909",
        "it takes arithmetic on a cardinality of 1,000,000,000, and is left undecided",
    ),
];

struct Case {
    name: String,
    folder: PathBuf,
    labels: Value,
}

impl Case {
    fn all(kind: &str) -> Option<Vec<Case>> {
        let root = shared("suites/owl2")?;
        let Ok(Value::Object(index)) =
            serde_json::from_slice(&std::fs::read(root.join("index.json")).unwrap())
        else {
            panic!("the index is no JSON object");
        };
        let cases = index.into_iter().map(|(name, labels)| Case {
            folder: root.join(&name),
            name,
            labels,
        });
        Some(cases.filter(|case| case.has("kinds", kind)).collect())
    }

    fn has(&self, key: &str, label: &str) -> bool {
        self.labels[key]
            .as_array()
            .is_some_and(|labels| labels.contains(&label.into()))
    }

    fn is_in_reach(&self) -> bool {
        self.has("profiles", "EL") || self.has("profiles", "RL") || self.is_of_dl()
    }

    fn is_of_dl(&self) -> bool {
        self.has("semantics", "DIRECT") && self.has("species", "DL")
    }

    fn files(&self, stem: &str) -> Vec<PathBuf> {
        let files = ["rdf", "ofn"].map(|extension| self.folder.join(format!("{stem}.{extension}")));
        files.into_iter().filter(|file| file.exists()).collect()
    }

    /// For each syntax that the premise comes in, whether it is found inconsistent.
    fn verdicts(&self) -> Vec<bool> {
        let verdict =
            |path: &PathBuf| Premise { path, flags: FLAGS }.has_finding(&["inconsistency"]);
        self.files("premise").iter().map(verdict).collect()
    }

    fn graph(&self, stem: &str) -> Vec<Row> {
        let output = Premise {
            path: &self.files(stem)[0],
            flags: FLAGS,
        }
        .run("convert", &["--to", "ntriples"]);
        rows(oracle::parse(output.stdout.as_bytes(), "nt", "").unwrap())
    }

    fn entails(&self, stem: &str) -> bool {
        let mut question = Question {
            premise: self.graph("premise"),
            wanted: self.graph(stem),
            denied: Vec::new(),
        };
        question.wanted.retain(|row| row[2] != owl("Ontology"));
        if !self.has("semantics", "RDF-BASED") {
            question.drop_annotations();
        }
        if self.is_of_dl() && stem == "conclusion" {
            question.drop_what_is_no_axiom();
        }
        question.reduce_differences();
        question.roll_up_values();
        question.name_expressions();
        let folder = Folder::with(&[]);
        let with = |more: &[Row], ask: &dyn Fn(Premise<'_>) -> bool| {
            let lines = question
                .premise
                .iter()
                .chain(more)
                .map(|row| row.join(" ") + " .\n");
            folder.write("premise.nt", lines.collect::<String>());
            ask(Premise {
                path: &folder.path("premise.nt"),
                flags: FLAGS,
            })
        };
        with(&[], &|premise| premise.entails(&question.wanted))
            && question
                .denied
                .chunks(1)
                .all(|row| with(row, &|premise| premise.has_finding(&["inconsistency"])))
    }
}

/// An entailment, restated in triples that a reasoner can be asked about.
struct Question {
    premise: Vec<Row>,
    wanted: Vec<Row>,
    /// Each must contradict the premise.
    denied: Vec<Row>,
}

impl Question {
    fn value(&self, subject: &str, name: &str) -> Option<String> {
        let row = self
            .wanted
            .iter()
            .find(|row| row[0] == subject && row[1].ends_with(&format!("#{name}>")))?;
        Some(row[2].clone())
    }

    /// Takes out all that is said of a blank node and of those below it.
    fn take(&mut self, node: &str) -> Vec<Row> {
        let mut taken: Vec<Row> = self
            .wanted
            .extract_if(.., |row| row[0] == node && node.starts_with("_:"))
            .collect();
        for index in 0..taken.len() {
            taken.extend(self.take(&taken[index][2].clone()));
        }
        taken
    }

    /// They have no meaning under the Direct Semantics.
    fn drop_annotations(&mut self) {
        let declared = self
            .wanted
            .iter()
            .filter(|row| row[2] == owl("AnnotationProperty"))
            .map(|row| row[0].clone());
        let declared: Vec<String> = declared.collect();
        let is_built_in =
            |predicate: &str| predicate.ends_with("#comment>") || predicate.ends_with("#label>");
        self.wanted
            .retain(|row| !declared.contains(&row[1]) && !is_built_in(&row[1]));
    }

    /// Under the Direct Semantics, neither a new class's declaration nor an expression by itself says anything.
    fn drop_what_is_no_axiom(&mut self) {
        let is_new = |name: &String| !self.premise.iter().any(|row| row.contains(name));
        let is_declaring = |row: &Row| row[1] == TYPE && row[2].ends_with("#Class>");
        self.wanted
            .retain(|row| !(row[0].starts_with('<') && is_declaring(row) && is_new(&row[0])));
        let is_used = |node: &String| {
            let mut rows = self.wanted.iter();
            rows.any(|row| row[2] == *node || row[0] == *node && relates_classes(&row[1]))
        };
        let expressions = self
            .wanted
            .iter()
            .filter(|row| is_declaring(row) || row[2] == owl("Restriction"));
        let nodes = expressions.map(|row| row[0].clone());
        let unused: Vec<String> = nodes.filter(|node| !is_used(node)).collect();
        for node in unused {
            self.take(&node);
        }
    }

    /// To have an unnamed value is to be in an existential restriction.
    fn roll_up_values(&mut self) {
        let is_value = |row: &Row| {
            row[2].starts_with("_:") && !rdf_lsp_model::vocab::is_reserved(&row[1][1..])
        };
        // The innermost first, since its restriction is the type of the node above.
        let is_innermost = |row: &Row, all: &[Row]| {
            is_value(row) && !all.iter().any(|it| it[0] == row[2] && is_value(it))
        };
        while let Some(index) = self
            .wanted
            .iter()
            .position(|it| is_innermost(it, &self.wanted))
        {
            let [subject, property, node] = self.wanted.remove(index);
            self.wanted
                .retain(|row| *row != [node.clone(), TYPE.into(), owl("Thing")]);
            let class = self.value(&node, "type").unwrap_or(owl("Thing"));
            self.wanted.push([subject, TYPE.into(), node.clone()]);
            self.wanted
                .retain(|row| *row != [node.clone(), TYPE.into(), class.clone()]);
            self.wanted.extend([
                [node.clone(), owl("onProperty"), property],
                [node, owl("someValuesFrom"), class],
            ]);
        }
    }

    fn reduce_differences(&mut self) {
        while let Some([node, ..]) = self
            .wanted
            .iter()
            .find(|row| row[2] == owl("AllDifferent"))
            .cloned()
        {
            let head = self
                .value(&node, "members")
                .or(self.value(&node, "distinctMembers"));
            let cells = std::iter::successors(head, |cell| self.value(cell, "rest"));
            let members: Vec<String> = cells
                .filter_map(|cell| self.value(&cell, "first"))
                .collect();
            self.take(&node);
            for (index, member) in members.iter().enumerate() {
                self.wanted.extend(
                    members[..index]
                        .iter()
                        .map(|it| [member.clone(), owl("differentFrom"), it.clone()]),
                );
            }
        }
    }

    /// Defining a new name for a class expression changes nothing that follows of the old names.
    fn name_expressions(&mut self) {
        let is_about_expression = |row: &Row| relates_classes(&row[1]) && row[0].starts_with("_:");
        while let Some(index) = self.wanted.iter().position(is_about_expression) {
            let [node, predicate, object] = self.wanted.remove(index);
            let name = self.define(node);
            self.wanted.push([name, predicate, object]);
        }
        let has_expression = |row: &Row| {
            let is_domain = row[1].ends_with("#domain>") || row[1].ends_with("#range>");
            (row[1] == TYPE || is_domain || relates_classes(&row[1])) && row[2].starts_with("_:")
        };
        while let Some(index) = self
            .wanted
            .iter()
            .position(|it| it[0].starts_with('<') && has_expression(it))
        {
            let [subject, predicate, node] = self.wanted.remove(index);
            let complement = self.value(&node, "complementOf");
            let name = self.define(node);
            match complement.filter(|_| predicate == TYPE) {
                Some(class) => self.denied.push([subject, predicate, class]),
                None => self.wanted.push([subject, predicate, name]),
            }
        }
    }

    /// Moves an expression to the premise, and gives its new name.
    fn define(&mut self, node: String) -> String {
        let name = format!("<http://owl.test/expression/{}>", self.premise.len());
        let apart = |term: String| {
            term.strip_prefix("_:")
                .map_or(term.clone(), |label| format!("_:wanted{label}"))
        };
        let mut definition = self.take(&node);
        definition.push([name.clone(), owl("equivalentClass"), node]);
        self.premise
            .extend(definition.into_iter().map(|row| row.map(apart)));
        name
    }
}

fn relates_classes(predicate: &str) -> bool {
    predicate.ends_with("#subClassOf>") || predicate == owl("equivalentClass")
}

fn owl(name: &str) -> String {
    format!("<http://www.w3.org/2002/07/owl#{name}>")
}

fn outcomes(
    cases: impl IntoIterator<Item = Case>,
    passes: impl Fn(&Case) -> bool,
) -> Vec<(String, bool)> {
    cases
        .into_iter()
        .map(|case| (case.name.clone(), passes(&case)))
        .collect()
}

#[test]
fn no_consistent_case_is_called_inconsistent() {
    let Some(cases) = Case::all("ConsistencyTest") else {
        return;
    };
    assert_outcomes(
        &outcomes(cases, |case| !case.verdicts().contains(&true)),
        &[],
    );
}

#[test]
fn no_non_conclusion_is_derived() {
    let Some(cases) = Case::all("NegativeEntailmentTest") else {
        return;
    };
    assert_outcomes(
        &outcomes(cases, |case| !case.entails("non-conclusion")),
        &[],
    );
}

#[test]
fn inconsistencies_in_dl_el_and_rl_are_found() {
    let Some(cases) = Case::all("InconsistencyTest") else {
        return;
    };
    let in_reach = cases.into_iter().filter(Case::is_in_reach);
    assert_outcomes(
        &outcomes(in_reach, |case| !case.verdicts().contains(&false)),
        UNFOUND_INCONSISTENCIES,
    );
}

#[test]
fn entailments_in_dl_el_and_rl_hold() {
    let Some(cases) = Case::all("PositiveEntailmentTest") else {
        return;
    };
    let is_whole = |case: &Case| !case.files("conclusion").is_empty();
    let in_reach = cases.into_iter().filter(Case::is_in_reach).filter(is_whole);
    assert_outcomes(&outcomes(in_reach, |case| case.entails("conclusion")), &[]);
}
