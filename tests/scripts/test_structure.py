"""scripts/structure/check.py passes a tiny workspace that keeps the rules, and fails it for each that is broken."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "scripts/structure/check.py"


def manifest(name):
    return f'[package]\nname = "rdf-lsp-{name}"\n[dependencies]\n'


SOUND = {
    "Cargo.toml": '[workspace]\nmembers = ["*"]\n[workspace.dependencies]\n',
    "syntax/Cargo.toml": manifest("syntax"),
    "syntax/src/lib.rs": "mod languages;",
    "syntax/src/languages/mod.rs": "mod turtle; mod xml;",
    "syntax/src/languages/turtle/mod.rs": "mod lexer; pub fn read() {}",
    "syntax/src/languages/turtle/lexer.rs": "use super::read;",
    "syntax/src/languages/xml/mod.rs": "mod lexer;",
    "syntax/src/languages/xml/lexer.rs": "",
    "analysis/Cargo.toml": manifest("analysis"),
    "analysis/src/lib.rs": "use std::path::Path;",
    "ide/Cargo.toml": manifest("ide") + 'rdf-lsp-analysis = "1"\n',
    "ide/src/lib.rs": "use rdf_lsp_analysis::Snapshot; mod hover; mod names; pub use hover::{Page as Hover};",
    "ide/src/hover/mod.rs": "mod page; pub use self::page::*;",
    "ide/src/hover/page.rs": "use crate::names::Names; pub struct Page;",
    "ide/src/names.rs": """
        // crate::Hover, Syntax::Turtle
        const QUOTE: char = '"';
        const TEXT: &str = r#"std::fs::read " crate::Hover"#;
        #[cfg(test)]
        mod tests { use crate::Hover; fn f(x: [u8; 1]) { std::fs::read(Syntax::Turtle); } }
        pub struct Names<'a>(&'a str);
    """,
}
# A file, what is added to it, and what the check then says.
BREACHES = [
    ("syntax/Cargo.toml", 'rdf-lsp-analysis = "1"', "rdf-lsp-syntax depends on rdf-lsp-analysis"),
    ("ide/Cargo.toml", 'rdf-lsp-project = "1"', "rdf-lsp-ide depends on rdf-lsp-project"),
    ("ide/Cargo.toml", 'rdf-lsp-test-support = "1"', "rdf-lsp-ide depends on rdf-lsp-test-support"),
    ("ide/src/names.rs", "use crate::{Hover, names};", "import cycle: hover -> names -> hover"),
    ("ide/src/names.rs", "fn f(_: super::hover::Page) {}", "ide/src/names.rs:8 uses super::hover::Page"),
    ("syntax/src/languages/xml/lexer.rs", "use super::super::turtle::read;", "the language xml imports turtle"),
    ("ide/src/names.rs", "const S: Syntax = Syntax::N3;", "ide names a syntax, in Syntax::N3"),
    ("ide/src/names.rs", "fn f() { syntax.is_xml(); }", "ide names a syntax, in is_xml"),
    ("analysis/src/lib.rs", "use std::{fmt, fs::File};", "and uses std::fs"),
    ("analysis/src/lib.rs", "fn f() { std::thread::spawn(g); }", "and uses std::thread"),
    ("ide/src/names.rs", "use std::net;", "and uses std::net"),
    ("ide/src/names.rs", "fn f() { path.exists(); }", "and calls exists"),
    ("analysis/Cargo.toml", 'ureq = "1"', "and depends on ureq"),
    ("ide/Cargo.toml", '[dev-dependencies]\ninsta = "1"', "rdf-lsp-ide does not use insta"),
    ("Cargo.toml", 'globset = "1"', "no crate uses globset"),
]


def check(files):
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        return subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True, check=False)


class Structure(unittest.TestCase):
    def test_comments_literals_and_tests_break_no_rule(self):
        result = check(SOUND)
        self.assertEqual((result.returncode, result.stdout), (0, "structure: 0 faults\n"))

    def test_each_breach_fails(self):
        for name, addition, message in BREACHES:
            with self.subTest(addition):
                result = check({**SOUND, name: SOUND[name] + addition})
                self.assertEqual(result.returncode, 1)
                self.assertIn(message, result.stdout)
