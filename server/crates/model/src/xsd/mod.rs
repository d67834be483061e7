//! The lexical and value spaces of the XSD, RDF and OWL datatypes.
