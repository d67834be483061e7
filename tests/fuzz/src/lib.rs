//! Internal to rdf-lsp, with no stable interface: what must hold of its readers on any input. The fuzzer and the
//! property tests share it.

mod describe;
mod edits;

use std::hash::BuildHasher;

use fastrand::Rng;
use rdf_lsp_model::{Code, Span, TextEdit};
use rdf_lsp_syntax::{Document, FormatOptions, Syntax, encoding};

pub use describe::{BlankNames, assert_same_lines, describe};
pub use edits::random_edit;

/// A small valid file that uses most of what the syntax has.
pub fn sample(syntax: Syntax) -> String {
    let path = format!(
        "{}/../samples/library.{}",
        env!("CARGO_MANIFEST_DIR"),
        syntax.extension()
    );
    std::fs::read_to_string(path).unwrap()
}

pub fn read(syntax: Syntax, text: &str) -> Document {
    Document::parse(&Default::default(), syntax, "http://e.test/doc", text)
}

/// Panics if the reader, its fixes, its formatter or its writer break a promise on these bytes.
pub fn exercise(syntax: Syntax, bytes: &[u8]) {
    let text = encoding::decode(bytes.into()).text;
    let mut document = read(syntax, &text);
    let mut rng = Rng::with_seed(rustc_hash::FxBuildHasher.hash_one(bytes));
    let findings = document.findings();
    let spans = (findings.iter().map(|finding| finding.span))
        .chain(document.mentions().map(|mention| mention.span))
        .chain(
            document
                .tokens(document.whole())
                .into_iter()
                .map(|token| token.span),
        )
        .chain(document.regions(document.whole()))
        .chain(
            document
                .cursor(rng.u32(..=document.len()))
                .map(|cursor| cursor.span),
        );
    for span in spans {
        assert!(
            text.get(span.range()).is_some(),
            "{span:?} is not a piece of the text"
        );
    }
    for fix in findings.iter().flat_map(|finding| &finding.fixes).take(3) {
        assert_ne!(
            TextEdit::apply_all(&text, &fix.edits),
            text,
            "`{}` changes nothing",
            fix.title
        );
    }
    if !document.has_errors() {
        check_formatting(&document, &text);
        check_writing(&document, syntax);
    }
    let edit = random_edit(&mut rng, &text);
    document.edit(edit.span, &edit.text);
    assert_as_if_fresh(&mut document);
}

pub fn assert_as_if_fresh(edited: &mut Document) {
    edited.settle();
    let text = edited.rope().to_string();
    let fresh = Document::new(Default::default(), edited.options().clone(), &text);
    // Which block runs out of a whole file's allowance depends on the order of reading.
    if !fresh
        .findings()
        .iter()
        .any(|finding| finding.code == Code::LimitExceeded)
    {
        assert_same_lines(&describe(edited), &describe(&fresh), &text);
    }
}

fn check_formatting(document: &Document, text: &str) {
    let format = |document: &Document| {
        document.format(Span::new(0, document.len()), &FormatOptions::default())
    };
    let formatted = TextEdit::apply_all(text, &format(document));
    let after = Document::new(
        document.terms().clone(),
        document.options().clone(),
        &formatted,
    );
    assert!(
        document.says_the_same_as(&after),
        "formatting changed what it says:\n{formatted}"
    );
    assert_eq!(
        TextEdit::apply_all(&formatted, &format(&after)),
        formatted,
        "a second run changes it"
    );
}

fn check_writing(document: &Document, syntax: Syntax) {
    if let Ok(written) = document.write(syntax) {
        let after = read(syntax, &written);
        assert!(
            !after.has_errors(),
            "what was written has {:?}:\n{written}",
            after.findings()
        );
        // OWL's syntaxes add declarations and drop repeated axioms.
        let is_rdf = !syntax.has_axioms();
        assert!(
            !is_rdf || after.quads().len() == document.quads().len(),
            "triples were lost or added:\n{written}"
        );
    }
}
