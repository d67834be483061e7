//! The built-in vocabularies. One is complete only if it no longer grows and its published file has every term.

use std::sync::OnceLock;

use rdf_lsp_model::vocab;

use super::Vocabulary;

/// Schema.org is in wide use under both schemes.
pub(super) const SCHEMA_HTTP: &str = "http://schema.org/";
const SCHEMA: &str = include_str!("../tables/schema.ttl");

pub(super) static VOCABULARIES: [Vocabulary; 36] = [
    Vocabulary::new(
        "rdf",
        "RDF",
        vocab::rdf::NAMESPACE,
        include_str!("../tables/rdf.ttl"),
    )
    .complete(),
    Vocabulary::new(
        "rdfs",
        "RDFS",
        vocab::rdfs::NAMESPACE,
        include_str!("../tables/rdfs.ttl"),
    )
    .complete(),
    Vocabulary::new(
        "owl",
        "OWL",
        vocab::owl::NAMESPACE,
        include_str!("../tables/owl.ttl"),
    )
    .complete(),
    Vocabulary::new(
        "xsd",
        "XSD",
        vocab::xsd::NAMESPACE,
        include_str!("../tables/xsd.ttl"),
    )
    .complete(),
    Vocabulary::new(
        "skos",
        "SKOS",
        vocab::skos::NAMESPACE,
        include_str!("../tables/skos.ttl"),
    )
    .complete()
    .at(&[
        "http://www.w3.org/2004/02/skos/core",
        "http://www.w3.org/2009/08/skos-reference/skos.rdf",
        "http://www.w3.org/TR/skos-reference/skos.rdf",
        "http://www.w3.org/TR/skos-reference/skos-owl1-dl.rdf",
        "http://www.w3.org/2009/08/skos-reference/skos-owl1-dl.rdf",
    ]),
    Vocabulary::new(
        "dc",
        "Dublin Core Elements",
        "http://purl.org/dc/elements/1.1/",
        include_str!("../tables/dc.ttl"),
    )
    .complete()
    .at(&[
        "http://purl.org/dc/elements/1.1/",
        "http://dublincore.org/2012/06/14/dcelements",
        "http://protege.stanford.edu/plugins/owl/dc/protege-dc.owl",
    ]),
    Vocabulary::new(
        "dcterms",
        "Dublin Core Terms",
        vocab::dcterms::NAMESPACE,
        include_str!("../tables/dcterms.ttl"),
    )
    .complete()
    .at(&[
        "http://purl.org/dc/terms/",
        "http://dublincore.org/2012/06/14/dcterms",
        "http://dublincore.org/2020/01/20/dublin_core_terms.ttl",
        "https://www.dublincore.org/specifications/dublin-core/dcmi-terms/dublin_core_terms.ttl",
    ]),
    Vocabulary::new(
        "foaf",
        "FOAF",
        "http://xmlns.com/foaf/0.1/",
        include_str!("../tables/foaf.ttl"),
    )
    .complete()
    .at(&[
        "http://xmlns.com/foaf/0.1/",
        "http://xmlns.com/foaf/0.1/index.rdf",
        "http://xmlns.com/foaf/spec/",
        "http://xmlns.com/foaf/spec/index.rdf",
        "http://xmlns.com/foaf/spec/20140114.rdf",
    ]),
    Vocabulary::new(
        "sh",
        "SHACL",
        vocab::sh::NAMESPACE,
        include_str!("../tables/sh.ttl"),
    ),
    Vocabulary::new(
        "prov",
        "PROV",
        "http://www.w3.org/ns/prov#",
        include_str!("../tables/prov.ttl"),
    )
    .complete()
    .at(&[
        "http://www.w3.org/ns/prov-o#",
        "http://www.w3.org/ns/prov-o-20130430",
        "http://www.w3.org/ns/prov-20130430",
    ]),
    Vocabulary::new(
        "dcat",
        "DCAT",
        "http://www.w3.org/ns/dcat#",
        include_str!("../tables/dcat.ttl"),
    )
    .at(&[
        "http://www.w3.org/ns/dcat",
        "http://www.w3.org/ns/dcat2",
        "http://www.w3.org/ns/dcat3",
    ]),
    Vocabulary::new("schema", "schema.org", vocab::schema::NAMESPACE, SCHEMA).at(&[
        "https://schema.org/",
        "https://schema.org/version/latest/schemaorg-current-https.ttl",
        "https://schema.org/version/latest/schemaorg-all-https.ttl",
        "https://schema.org/version/latest/schema.ttl",
        "https://schema.org/docs/schemaorg.owl",
    ]),
    Vocabulary::new("schema-http", "schema.org", SCHEMA_HTTP, SCHEMA).at(&[
        "http://schema.org/",
        "https://schema.org/version/latest/schemaorg-current-http.ttl",
        "https://schema.org/version/latest/schemaorg-all-http.ttl",
    ]),
    Vocabulary::new(
        "wgs",
        "WGS84 Geo",
        "http://www.w3.org/2003/01/geo/wgs84_pos#",
        include_str!("../tables/wgs.ttl"),
    ),
    Vocabulary::new(
        "cc",
        "Creative Commons",
        "http://creativecommons.org/ns#",
        include_str!("../tables/cc.ttl"),
    )
    .at(&[
        "http://creativecommons.org/ns",
        "https://creativecommons.org/schema.rdf",
    ]),
    Vocabulary::new(
        "rss",
        "RSS 1.0",
        "http://purl.org/rss/1.0/",
        include_str!("../tables/rss.ttl"),
    )
    .complete(),
    Vocabulary::new(
        "swrl",
        "SWRL",
        vocab::swrl::NAMESPACE,
        include_str!("../tables/swrl.ttl"),
    ),
    Vocabulary::new(
        "time",
        "OWL-Time",
        "http://www.w3.org/2006/time#",
        include_str!("../tables/time.ttl"),
    )
    .lacking_axioms()
    .at(&[
        "http://www.w3.org/2006/time",
        "http://www.w3.org/2006/time#2016",
        "http://www.w3.org/2006/time#2006",
    ]),
    Vocabulary::new(
        "org",
        "ORG",
        "http://www.w3.org/ns/org#",
        include_str!("../tables/org.ttl"),
    )
    .complete()
    .lacking_axioms(),
    Vocabulary::new(
        "vcard",
        "vCard",
        "http://www.w3.org/2006/vcard/ns#",
        include_str!("../tables/vcard.ttl"),
    )
    .lacking_axioms()
    .at(&["http://www.w3.org/2006/vcard/ns"]),
    Vocabulary::new(
        "adms",
        "ADMS",
        "http://www.w3.org/ns/adms#",
        include_str!("../tables/adms.ttl"),
    )
    .at(&["http://www.w3.org/ns/adms"]),
    Vocabulary::new(
        "locn",
        "LOCN",
        "http://www.w3.org/ns/locn#",
        include_str!("../tables/locn.ttl"),
    )
    .at(&["http://www.w3.org/ns/locn"]),
    Vocabulary::new(
        "vann",
        "VANN",
        "http://purl.org/vocab/vann/",
        include_str!("../tables/vann.ttl"),
    )
    .complete()
    .at(&["http://purl.org/vocab/vann/", "http://vocab.org/vann/"]),
    Vocabulary::new(
        "void",
        "VoID",
        "http://rdfs.org/ns/void#",
        include_str!("../tables/void.ttl"),
    )
    .at(&["http://rdfs.org/ns/void", "http://vocab.deri.ie/void"]),
    Vocabulary::new(
        "bibo",
        "BIBO",
        "http://purl.org/ontology/bibo/",
        include_str!("../tables/bibo.ttl"),
    )
    .lacking_axioms(),
    Vocabulary::new(
        "vs",
        "vocab-status",
        "http://www.w3.org/2003/06/sw-vocab-status/ns#",
        include_str!("../tables/vs.ttl"),
    )
    .complete()
    .at(&["http://www.w3.org/2003/06/sw-vocab-status/ns"]),
    Vocabulary::new(
        "skosxl",
        "SKOS-XL",
        "http://www.w3.org/2008/05/skos-xl#",
        include_str!("../tables/skosxl.ttl"),
    )
    .complete()
    .at(&[
        "http://www.w3.org/2008/05/skos-xl",
        "http://www.w3.org/2009/08/skos-reference/skos-xl.rdf",
    ])
    .importing(&["skos"]),
    Vocabulary::new(
        "sosa",
        "SOSA",
        "http://www.w3.org/ns/sosa/",
        include_str!("../tables/sosa.ttl"),
    )
    .lacking_axioms(),
    Vocabulary::new(
        "ssn",
        "SSN",
        "http://www.w3.org/ns/ssn/",
        include_str!("../tables/ssn.ttl"),
    )
    .lacking_axioms()
    .importing(&["sosa"]),
    Vocabulary::new(
        "gsp",
        "GeoSPARQL",
        "http://www.opengis.net/ont/geosparql#",
        include_str!("../tables/gsp.ttl"),
    )
    .lacking_axioms()
    .at(&[
        "http://www.opengis.net/ont/geosparql",
        "http://www.opengis.net/ont/geosparql/1.0",
        "http://www.opengis.net/ont/geosparql/1.1",
        "http://schemas.opengis.net/geosparql/1.0/geosparql_vocab_all.rdf",
    ]),
    Vocabulary::new(
        "odrl",
        "ODRL",
        "http://www.w3.org/ns/odrl/2/",
        include_str!("../tables/odrl.ttl"),
    )
    .lacking_axioms()
    .at(&[
        "http://www.w3.org/ns/odrl/2/",
        "http://www.w3.org/ns/odrl/2/ODRL22",
    ]),
    Vocabulary::new(
        "qb",
        "Data Cube",
        "http://purl.org/linked-data/cube#",
        include_str!("../tables/qb.ttl"),
    )
    .complete()
    .at(&["http://purl.org/linked-data/cube"]),
    Vocabulary::new(
        "dash",
        "DASH",
        "http://datashapes.org/dash#",
        include_str!("../tables/dash.ttl"),
    )
    .lacking_axioms()
    .at(&["http://datashapes.org/dash"])
    .importing(&["sh"]),
    Vocabulary::new(
        "bfo",
        "BFO",
        "http://purl.obolibrary.org/obo/BFO_",
        include_str!("../tables/bfo.ttl"),
    )
    .lacking_axioms()
    .at(&[
        "http://purl.obolibrary.org/obo/bfo.owl",
        "http://purl.obolibrary.org/obo/bfo/2.0/bfo.owl",
        "http://purl.obolibrary.org/obo/bfo/2014-05-03/bfo.owl",
        "http://purl.obolibrary.org/obo/bfo/2019-08-26/bfo.owl",
        "http://purl.obolibrary.org/obo/bfo/2020/bfo.owl",
        "http://purl.obolibrary.org/obo/bfo/2020/bfo-core.owl",
    ]),
    Vocabulary::new(
        "iao",
        "IAO",
        "http://purl.obolibrary.org/obo/IAO_",
        include_str!("../tables/iao.ttl"),
    )
    .lacking_axioms()
    .at(&[
        "http://purl.obolibrary.org/obo/omo.owl",
        "http://purl.obolibrary.org/obo/iao/ontology-metadata.owl",
    ]),
    Vocabulary::new(
        "oboinowl",
        "oboInOwl",
        "http://www.geneontology.org/formats/oboInOwl#",
        include_str!("../tables/oboinowl.ttl"),
    ),
];

impl Vocabulary {
    const fn new(
        name: &'static str,
        title: &'static str,
        namespace: &'static str,
        source: &'static str,
    ) -> Self {
        Self {
            name,
            title,
            namespace,
            is_complete: false,
            lacks_axioms: false,
            addresses: &[],
            imports: &[],
            source,
            table: OnceLock::new(),
        }
    }

    const fn complete(mut self) -> Self {
        self.is_complete = true;
        self
    }

    const fn lacking_axioms(mut self) -> Self {
        self.lacks_axioms = true;
        self
    }

    const fn at(mut self, addresses: &'static [&'static str]) -> Self {
        self.addresses = addresses;
        self
    }

    const fn importing(mut self, names: &'static [&'static str]) -> Self {
        self.imports = names;
        self
    }
}
