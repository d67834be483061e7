//! The editors and the pre-commit hooks know the same languages and extensions as the table of languages.

use rdf_lsp_syntax::Syntax;
use rdf_lsp_syntax::detect::EXTENSIONS;
use serde_json::{Value, json};

fn read(path: &str) -> String {
    let path = format!("{}/../../../{path}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The words between `start` and the next `end`, without quotes or punctuation.
fn words<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    let (_, rest) = text
        .split_once(start)
        .unwrap_or_else(|| panic!("no `{start}`"));
    let (list, _) = rest.split_once(end).unwrap_or_else(|| panic!("no `{end}`"));
    list.split(|it: char| !it.is_alphanumeric() && it != '_')
        .filter(|word| !word.is_empty())
        .collect()
}

#[test]
fn vs_code_has_every_language() {
    let package: Value = serde_json::from_str(&read("editors/vscode/package.json")).unwrap();
    let column = |list: &str, key: &str| -> Value {
        let rows = package["contributes"][list].as_array().unwrap();
        rows.iter().map(|row| row[key].clone()).collect()
    };
    let names = Syntax::ALL.map(Syntax::name);
    let extensions = Syntax::ALL.map(|syntax| {
        let dotted = syntax.extensions().iter().map(|it| format!(".{it}"));
        dotted.collect::<Vec<_>>()
    });
    assert_eq!(column("languages", "id"), json!(names));
    assert_eq!(column("languages", "extensions"), json!(extensions));
    assert_eq!(
        package["activationEvents"],
        json!(names.map(|name| format!("onLanguage:{name}")))
    );
    let source = read("editors/vscode/src/languages.ts");
    assert_eq!(words(&source, "LANGUAGES = [", "]"), names);
}

#[test]
fn neovim_has_every_language() {
    let names = Syntax::ALL.map(Syntax::name);
    let client = read("editors/neovim/lsp/rdf_lsp.lua");
    assert_eq!(words(&client, "filetypes = {", "}"), names);

    let source = read("editors/neovim/lua/rdf-lsp/filetypes.lua");
    let mut with_parser: Vec<_> = words(&source, "M.parsers = {", "}")
        .into_iter()
        .step_by(2)
        .collect();
    with_parser.sort_by_key(|name| names.iter().position(|known| known == name));
    assert_eq!(with_parser, names);

    let pairs = words(&source, "extension = {", "}");
    assert_eq!(pairs.len(), 2 * EXTENSIONS.len());
    for pair in pairs.chunks(2) {
        let syntax = Syntax::from_extension(pair[0]).expect(pair[0]);
        assert!([syntax.name(), "by_content"].contains(&pair[1]), "{pair:?}");
    }
}

#[test]
fn helix_has_every_language() {
    let names = Syntax::ALL.map(Syntax::name);
    let config = read("editors/helix/languages.toml");
    let mut listed = Vec::new();
    for section in config.split("[[language]]").skip(1) {
        let name = words(section, "name = ", "\n")[0];
        let syntax = Syntax::from_name(name).expect(name);
        let mut extensions = words(section, "file-types = [", "]");
        if let Some(glob) = extensions.iter().position(|word| *word == "glob") {
            extensions.truncate(glob);
        }
        assert_eq!(extensions, syntax.extensions());
        listed.push(name);
    }
    let installer = read("editors/helix/install");
    let with_queries = words(&installer, "for language in", ";")
        .into_iter()
        .step_by(2)
        .collect();
    for mut found in [listed, with_queries] {
        found.sort_by_key(|name| names.iter().position(|known| known == name));
        assert_eq!(found, names);
    }
}

#[test]
fn the_pre_commit_hooks_take_every_extension() {
    let hooks = read(".pre-commit-hooks.yaml");
    let patterns: Vec<_> = hooks
        .lines()
        .filter_map(|line| line.trim().strip_prefix("files: "))
        .collect();
    let expected = format!(r"(?i)\.({})$", EXTENSIONS.join("|"));
    assert_eq!(patterns, [&expected, &expected]);
}

#[test]
fn a_download_asks_for_turtle_first() {
    assert_eq!(
        Syntax::accept_header()
            .split(", ")
            .take(2)
            .collect::<Vec<_>>(),
        ["text/turtle", "application/rdf+xml;q=0.9"]
    );
}
