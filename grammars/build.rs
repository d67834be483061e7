//! Compiles each generated parser, `NAME/src/parser.c`, with its external scanner if it has one.

use std::path::Path;

const GRAMMARS: [&str; 3] = ["turtle", "xml", "ofn"];

fn main() {
    for name in GRAMMARS {
        let source = Path::new(name).join("src");
        println!("cargo::rerun-if-changed={}", source.display());
        let files: Vec<_> = ["parser.c", "scanner.c"]
            .map(|file| source.join(file))
            .into_iter()
            .filter(|file| file.exists())
            .collect();
        if !files.is_empty() {
            cc::Build::new()
                .include(&source)
                .files(files)
                .std("c11")
                .opt_level(2)
                .warnings(false)
                .compile(name);
        }
    }
}
