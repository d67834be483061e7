//! `rdf-lsp infer`

use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;
use rayon::prelude::*;
use rdf_lsp_model::{Term, Terms, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::Common;
use super::inputs::Inputs;
use super::{Status, output};

pub fn run(common: &Common, path: &Path) -> Result<Status> {
    let (inputs, file) = Inputs::open_one(common, path)?;
    let snapshot = std::mem::ManuallyDrop::new(inputs.batch.analysed_together(&[file]));
    let status = inputs.report_gaps(&snapshot);
    let triples: Vec<Triple> = snapshot.inferred().matching([None; 3]).collect();
    output::print(|out| write_sorted(snapshot.terms(), triples, out)).map(|()| status)
}

/// Each term is compared and spelt once, however many triples it stands in.
fn write_sorted(terms: &Terms, triples: Vec<Triple>, out: &mut impl Write) -> io::Result<()> {
    let distinct: FxHashSet<Term> = triples.iter().flat_map(|triple| triple.terms()).collect();
    let mut sorted = Vec::from_iter(distinct);
    sorted.par_sort_unstable_by(|&a, &b| terms.compare(a, b));
    let ranks: FxHashMap<Term, u32> = sorted.iter().copied().zip(0..).collect();
    let mut rows: Vec<[u32; 3]> = triples
        .into_iter()
        .map(|triple| triple.terms().map(|term| ranks[&term]))
        .collect();
    rows.par_sort_unstable();

    let mut labels: FxHashMap<Term, usize> = FxHashMap::default();
    let mut label = |blank: Term, text: &mut String| {
        let next = labels.len();
        *text += &format!("_:b{}", labels.entry(blank).or_insert(next));
    };
    let spell = |term: Term| {
        let mut text = String::new();
        terms.write(term, &mut text, &mut label);
        text + " "
    };
    let texts: Vec<String> = sorted.into_iter().map(spell).collect();
    for row in rows {
        row.iter()
            .try_for_each(|&rank| out.write_all(texts[rank as usize].as_bytes()))?;
        out.write_all(b".\n")?;
    }
    Ok(())
}
