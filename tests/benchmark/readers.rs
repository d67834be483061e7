//! For the benchmark: the milliseconds that reading the given files takes us and Oxigraph, and that formatting takes.

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use rdf_lsp_model::Terms;
use rdf_lsp_syntax::{Document, FormatOptions, Options, encoding};

const BASE: &str = "http://e.test/";

fn main() {
    let mut arguments = std::env::args().skip(1);
    let job = arguments
        .next()
        .expect("usage: read-times ours|oxigraph|format FILE...");
    let files: Vec<String> = arguments.collect();
    let terms = Arc::new(Terms::new());
    let start = Instant::now();
    let mut documents: Vec<Document> = Vec::new();
    if job == "oxigraph" {
        black_box(
            files
                .iter()
                .map(|file| count_with_oxigraph(file))
                .sum::<usize>(),
        );
    } else {
        documents.par_extend(files.par_iter().map(|file| read(&terms, file)));
    }
    if job == "format" {
        documents
            .iter()
            .for_each(|it| _ = black_box(it.format(it.whole(), &FormatOptions::default())));
    }
    println!("{}", start.elapsed().as_secs_f64() * 1000.0);
}

fn read(terms: &Arc<Terms>, file: &str) -> Document {
    let extension = Path::new(file)
        .extension()
        .map(|it| it.to_string_lossy().into());
    let options = Options {
        extension,
        base: Some(BASE.into()),
        ..Options::default()
    };
    Document::new(
        terms.clone(),
        options,
        &encoding::decode(std::fs::read(file).unwrap()).text,
    )
}

/// The triples are counted and dropped: no graph is built.
fn count_with_oxigraph(file: &str) -> usize {
    let text = std::fs::read(file).unwrap();
    match file.rsplit('.').next() {
        Some("nt") => oxttl::NTriplesParser::new()
            .for_slice(&text)
            .map(Result::unwrap)
            .count(),
        Some("ttl") => oxttl::TurtleParser::new()
            .with_base_iri(BASE)
            .unwrap()
            .for_slice(&text)
            .map(Result::unwrap)
            .count(),
        _ => oxrdfxml::RdfXmlParser::new()
            .with_base_iri(BASE)
            .unwrap()
            .for_slice(&text)
            .map(Result::unwrap)
            .count(),
    }
}
