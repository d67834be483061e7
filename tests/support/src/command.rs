//! Runs the built binary as a script would.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// The binary under test: `RDF_LSP_BINARY`, or the one that cargo built beside this test. Its cache is a folder of the
/// build, never the user's, and it has none of the user's proxies.
pub fn binary() -> Command {
    let build = std::env::current_exe()
        .unwrap()
        .ancestors()
        .nth(2)
        .unwrap()
        .to_owned();
    let built = || build.join(format!("rdf-lsp{}", std::env::consts::EXE_SUFFIX));
    let mut command =
        Command::new(std::env::var_os("RDF_LSP_BINARY").map_or_else(built, PathBuf::from));
    command.env("XDG_CACHE_HOME", build.join("test-cache"));
    for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    command
}

#[derive(Debug)]
pub struct Output {
    /// -1 if a signal ended the process.
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command, input: &[u8]) -> Output {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that needs no input may close it first.
            scope.spawn(move || stdin.write_all(input).is_ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Output {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// The array that `check --format json` printed.
    pub fn findings(&self) -> Vec<Value> {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }

    /// The line and code of each error and warning that `check --format json` printed.
    pub fn problems(&self) -> Vec<(u64, String)> {
        (self.findings().iter())
            .filter(|finding| finding["severity"] == "error" || finding["severity"] == "warning")
            .map(|finding| {
                (
                    finding["line"].as_u64().unwrap(),
                    finding["code"].as_str().unwrap().to_owned(),
                )
            })
            .collect()
    }
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Output {
    Output::of(binary().current_dir(folder).args(arguments), &[])
}

/// A project that lasts for one test. Its name has a space and an accent, as users' folders do.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(
            tempfile::Builder::new()
                .prefix("rdf lsp é ")
                .tempdir()
                .unwrap(),
        );
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        run_in(self.root(), arguments)
    }
}
