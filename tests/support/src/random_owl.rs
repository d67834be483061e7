//! Seeded random axioms of SROIQ(D), each one line of Turtle with the usual prefixes.

use fastrand::Rng;

const PROPERTIES: &str = ":p a owl:ObjectProperty . :q a owl:ObjectProperty . :s a owl:ObjectProperty . \
                          :v a owl:DatatypeProperty .";

pub struct RandomOwl {
    pub rng: Rng,
    classes: usize,
}

/// `rest` starts with the local name of one of OWL's predicates.
pub fn restriction(property: &str, rest: &str) -> String {
    format!("[ a owl:Restriction ; owl:onProperty {property} ; owl:{rest} ]")
}

impl RandomOwl {
    pub fn new(seed: u64, classes: usize) -> Self {
        let rng = Rng::with_seed(seed);
        Self { rng, classes }
    }

    /// Of all names, on one line.
    pub fn declarations(&self) -> String {
        let classes = (0..self.classes).map(|it| format!(" :C{it} a owl:Class ."));
        let individuals = ('a'..='c').map(|it| format!(" :{it} a owl:NamedIndividual ."));
        PROPERTIES.to_owned() + &classes.chain(individuals).collect::<String>()
    }

    pub fn axiom(&mut self) -> String {
        let name = self.class(0);
        let class = self.class(2);
        let individual = self.rng.char('a'..='c');
        let property = self.rng.char('p'..='q');
        match self.rng.usize(..26) {
            0..7 => format!("{name} rdfs:subClassOf {class} ."),
            7..12 => format!("{name} owl:equivalentClass {class} ."),
            12..14 => format!("{name} rdfs:subClassOf {} .", self.class(0)),
            14..16 => format!(":{individual} a {class} ."),
            16 => format!(":{individual} :{property} :b ."),
            17 => format!(":{individual} :v {} .", self.rng.u8(..3)),
            18 => format!("{name} owl:disjointWith {} .", self.class(0)),
            19 => format!(":{property} rdfs:domain {name} ."),
            20 => format!(":{property} rdfs:range {class} ."),
            21 => format!(":{property} a owl:FunctionalProperty ."),
            22 => format!(":s owl:propertyChainAxiom ( :{property} :q ) ."),
            23 => format!("{name} owl:hasKey ( :v ) ."),
            _ => format!(
                ":p rdfs:subPropertyOf :{} .",
                self.rng.choice(['q', 's']).unwrap()
            ),
        }
    }

    /// Types and values of about as many individuals, on one line.
    pub fn facts(&mut self, count: usize) -> String {
        let mut fact = || {
            let [subject, value] = [(); 2].map(|()| self.rng.usize(..count));
            match self.rng.usize(..8) {
                0..3 => format!(":i{subject} a {} . ", self.class(0)),
                3..7 => format!(
                    ":i{subject} :{} :i{value} . ",
                    self.rng.choice(['p', 'q', 's']).unwrap()
                ),
                _ => format!(":i{subject} :v {value} . "),
            }
        };
        (0..count).map(|_| fact()).collect()
    }

    fn class(&mut self, depth: usize) -> String {
        let simple = self
            .rng
            .choice([":p", ":q", "[ owl:inverseOf :p ]"])
            .unwrap();
        let property = self.rng.choice([simple, simple, ":s"]).unwrap();
        let kind = if depth == 0 { 0 } else { self.rng.usize(..24) };
        let number = self.rng.usize(..self.classes);
        let mut inner = || self.class(depth - 1);
        match kind {
            0..5 => format!(":C{number}"),
            5..8 => format!("[ a owl:Class ; owl:unionOf ( {} {} ) ]", inner(), inner()),
            8..11 => format!(
                "[ a owl:Class ; owl:intersectionOf ( {} {} ) ]",
                inner(),
                inner()
            ),
            11..13 => format!("[ a owl:Class ; owl:complementOf {} ]", inner()),
            13..17 => restriction(property, &format!("someValuesFrom {}", inner())),
            17..20 => restriction(property, &format!("allValuesFrom {}", inner())),
            20 => restriction(
                simple,
                &format!("maxQualifiedCardinality 1 ; owl:onClass {}", inner()),
            ),
            21 => restriction(
                simple,
                &format!("minQualifiedCardinality 2 ; owl:onClass {}", inner()),
            ),
            22 if number.is_multiple_of(4) => restriction(
                "owl:topObjectProperty",
                &format!("someValuesFrom {}", inner()),
            ),
            22 => restriction(":v", "someValuesFrom xsd:integer"),
            _ => "[ a owl:Class ; owl:oneOf ( :a :b ) ]".into(),
        }
    }
}
