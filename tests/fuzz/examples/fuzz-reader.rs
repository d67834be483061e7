//! libFuzzer's entry. `FUZZ_SYNTAX` names the reader.

#![no_main]

use std::sync::LazyLock;

use rdf_lsp_syntax::Syntax;

static SYNTAX: LazyLock<Syntax> = LazyLock::new(|| {
    std::env::var("FUZZ_SYNTAX")
        .ok()
        .and_then(|name| Syntax::from_name(&name))
        .expect("FUZZ_SYNTAX names a syntax")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rdf_lsp_fuzz::exercise(*SYNTAX, bytes));
