//! Seeded runs of what a user and their tools do, with no pause between the actions of one step.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use oxttl::TurtleParser;
use rdf_lsp_test_support::{Client, Folder, uri_of};
use serde_json::{Value, json};

use crate::{PREFIXES, editor, with_watcher};

const STEPS: usize = 25;
const FILES: [&str; 5] = ["f0.ttl", "f1.ttl", "v1/f2.ttl", "v1/f3.ttl", "v2/f4.ttl"];
const FILE_LINK: &str = "latest.ttl";
const FOLDER_LINK: &str = "current";

type Graph = BTreeSet<String>;

struct Run {
    random: Rng,
    folder: Folder,
    client: Client,
    has_watcher: bool,
    classes: Vec<String>,
    /// What each file on disk is meant to say.
    on_disk: BTreeMap<&'static str, Graph>,
    /// The URI of each open file, and what its buffer is meant to say.
    buffers: BTreeMap<&'static str, (String, Graph)>,
    /// What the editor's watcher has still to report.
    unreported: Vec<PathBuf>,
    renames: usize,
    fixes: usize,
}

#[test]
fn with_the_editor_s_watcher() {
    run_seeds(true);
}

#[test]
fn with_no_watcher_in_the_editor() {
    run_seeds(false);
}

/// `RDF_LSP_SEEDS` asks for more runs than the usual few.
fn run_seeds(has_watcher: bool) {
    let seeds = std::env::var("RDF_LSP_SEEDS").map_or(3, |count| count.parse().unwrap());
    let mut renames = 0;
    let mut fixes = 0;
    for seed in 0..seeds {
        let mut run = Run::new(seed * 2 + u64::from(has_watcher), has_watcher);
        for step in 0..STEPS {
            println!("seed {seed}, step {step}");
            for _ in 0..run.random.usize(1..5) {
                run.act();
                run.check_graphs();
            }
            run.report();
            run.check_findings();
        }
        renames += run.renames;
        fixes += run.fixes;
    }
    assert!(
        renames >= 10 && fixes >= 3,
        "{renames} renames and {fixes} fixes"
    );
}

fn graph_of(text: &str) -> Graph {
    TurtleParser::new()
        .for_slice(text.as_bytes())
        .map(|triple| triple.unwrap().to_string())
        .collect()
}

impl Run {
    fn new(seed: u64, has_watcher: bool) -> Self {
        let folder = Folder::with(&[("v1/.keep", ""), ("v2/.keep", "")]);
        let client = Client::start_with(
            folder.root(),
            if has_watcher {
                with_watcher
            } else {
                |_: &mut _| {}
            },
        );
        let mut run = Self {
            random: Rng::with_seed(seed),
            folder,
            client,
            has_watcher,
            classes: ["Person", "Course", "Room"].map(String::from).into(),
            on_disk: BTreeMap::new(),
            buffers: BTreeMap::new(),
            unreported: Vec::new(),
            renames: 0,
            fixes: 0,
        };
        for name in FILES {
            run.replace_on_disk(name);
        }
        run
    }

    fn act(&mut self) {
        let name = self.random.choice(FILES).unwrap();
        let is_open = self.buffers.contains_key(name);
        let action = self.random.usize(..10);
        println!("  action {action} on {name}, open: {is_open}");
        match (action, is_open) {
            (0, _) => self.change_link(name),
            (1, false) => self.change_configuration(),
            (2..=4, false) => self.replace_on_disk(name),
            (5, false) => self.delete(name),
            (_, false) => self.open(name),
            (1, true) => self.close(name),
            (2, true) => self.save(name),
            (3, true) => self.type_lines(name),
            (4, true) => {
                self.delete_line(name);
                self.fix_all(name);
            }
            (5 | 6, true) => {
                self.type_lines(name);
                self.fix_all(name);
            }
            (_, true) => self.rename(name),
        }
    }

    fn line(&mut self) -> String {
        let class = self.random.choice(&self.classes).unwrap();
        match self.random.usize(..6) {
            0 => format!(":{class} a owl:Class .\n"),
            1 => format!(":{class} owl:deprecated true .\n"),
            2 => format!(":eve :n {} .\n", self.random.u64(..)),
            _ => format!(
                ":{} a :{class} .\n",
                self.random.choice(["ann", "eve"]).unwrap()
            ),
        }
    }

    fn write(&mut self, name: &str, text: &str) {
        self.folder.write(name, text);
        self.unreported.push(self.folder.path(name));
    }

    fn replace_on_disk(&mut self, name: &'static str) {
        let import = self.random.choice(FILES).unwrap();
        let mut text = format!(
            "{PREFIXES}<urn:{name}> a owl:Ontology ; owl:imports <urn:{import}> ; :p 1 .\n"
        );
        for _ in 0..self.random.usize(2..7) {
            text += &self.line();
        }
        self.write(name, &text);
        self.on_disk.insert(name, graph_of(&text));
    }

    fn delete(&mut self, name: &str) {
        if self.on_disk.remove(name).is_some() {
            std::fs::remove_file(self.folder.path(name)).unwrap();
            self.unreported.push(self.folder.path(name));
        }
    }

    fn change_configuration(&mut self) {
        let severity = self.random.choice(["off", "error", "hint"]).unwrap();
        self.write(
            "rdf-lsp.toml",
            &format!("severity.deprecated-term = '{severity}'"),
        );
    }

    fn change_link(&mut self, name: &str) {
        let (link, target) = match name.split_once('/') {
            Some((folder, _)) if self.random.bool() => (FOLDER_LINK, folder),
            _ => (FILE_LINK, name),
        };
        if self.buffers.values().any(|(uri, _)| uri.contains(link)) {
            return;
        }
        let _ = std::fs::remove_file(self.folder.path(link));
        symlink(target, self.folder.path(link)).unwrap();
        self.unreported.push(self.folder.path(link));
    }

    fn open(&mut self, name: &'static str) {
        let Some(graph) = self.on_disk.get(name) else {
            return;
        };
        let own = self.folder.path(name);
        let in_linked_folder = self
            .folder
            .path(FOLDER_LINK)
            .join(Path::new(name).file_name().unwrap());
        let mut paths = vec![own.clone(), self.folder.path(FILE_LINK), in_linked_folder];
        paths.retain(|path| path.canonicalize().ok() == own.canonicalize().ok());
        let uri = self.client.open(&self.random.choice(paths).unwrap());
        self.buffers.insert(name, (uri, graph.clone()));
    }

    /// Unsaved changes are thrown away.
    fn close(&mut self, name: &str) {
        let (uri, _) = self.buffers.remove(name).unwrap();
        self.client.close(&uri);
    }

    fn save(&mut self, name: &'static str) {
        let (uri, graph) = self.buffers[name].clone();
        let text = self.client.text(&uri).to_owned();
        self.write(name, &text);
        self.on_disk.insert(name, graph);
        self.client.notify(
            "textDocument/didSave",
            json!({ "textDocument": { "uri": uri } }),
        );
    }

    fn edit(&mut self, name: &str, bytes: std::ops::Range<usize>, text: &str) {
        let (uri, graph) = self.buffers.get_mut(name).unwrap();
        self.client.edit(uri, bytes, text);
        *graph = graph_of(self.client.text(uri));
    }

    /// The second copy is a `duplicate-triple`, which has a safe fix.
    fn type_lines(&mut self, name: &str) {
        let end = self.client.text(&self.buffers[name].0).len();
        let lines = self.line().repeat(self.random.usize(1..3));
        self.edit(name, end..end, &lines);
    }

    /// Takes the first of two copies, if there are two, so that the finding on the second becomes false.
    fn delete_line(&mut self, name: &str) {
        let text = self.client.text(&self.buffers[name].0);
        let lines: Vec<&str> = text
            .split_inclusive('\n')
            .filter(|line| line.starts_with(':'))
            .collect();
        let repeated = lines
            .iter()
            .find(|line| lines.iter().filter(|other| other == line).count() > 1);
        if let Some(line) = repeated.or(lines.first()) {
            let start = text.find(&format!("\n{line}")).unwrap() + 1;
            self.edit(name, start..start + line.len(), "");
        }
    }

    fn fix_all(&mut self, name: &str) {
        let uri = self.buffers[name].0.clone();
        let context = json!({ "diagnostics": [], "only": ["source.fixAll"] });
        let parameters = json!({ "textDocument": { "uri": uri }, "range": self.client.range(&uri, 0..0), "context": context });
        for action in self
            .client
            .request("textDocument/codeAction", parameters)
            .as_array()
            .unwrap()
        {
            editor::apply(&mut self.client, &action["edit"]);
            self.fixes += 1;
        }
    }

    fn rename(&mut self, name: &str) {
        let uri = self.buffers[name].0.clone();
        let index = self.random.usize(..self.classes.len());
        let old = self.classes[index].clone();
        if !self.client.text(&uri).contains(&format!(":{old} ")) {
            return;
        }
        self.renames += 1;
        let new = format!("{}{}", "K".repeat(self.random.usize(1..12)), self.renames);
        editor::rename(&mut self.client, &uri, &format!(":{old} "), &new).unwrap();
        let closed = self
            .on_disk
            .iter_mut()
            .filter(|(name, _)| !self.buffers.contains_key(*name));
        let closed: Vec<&mut Graph> = closed.map(|(_, graph)| graph).collect();
        for graph in closed
            .into_iter()
            .chain(self.buffers.values_mut().map(|(_, graph)| graph))
        {
            *graph = graph
                .iter()
                .map(|triple| triple.replace(&format!("#{old}>"), &format!("#{new}>")))
                .collect();
        }
        self.classes[index] = new;
        self.unreported
            .extend(FILES.map(|name| self.folder.path(name)));
    }

    fn report(&mut self) {
        let changes: Vec<Value> = self
            .unreported
            .drain(..)
            .map(|path| json!({ "uri": uri_of(&path), "type": 2 }))
            .collect();
        if self.has_watcher {
            self.client.notify(
                "workspace/didChangeWatchedFiles",
                json!({ "changes": changes }),
            );
        }
    }

    fn check_graphs(&self) {
        for (name, graph) in &self.on_disk {
            assert_eq!(&graph_of(&self.folder.read(name)), graph, "{name} on disk");
        }
        for (name, (uri, graph)) in &self.buffers {
            assert_eq!(
                &graph_of(self.client.text(uri)),
                graph,
                "the buffer of {name}"
            );
        }
    }

    /// The running server has to get there by itself: `rdf-lsp/wait` would make it look at the disk.
    fn check_findings(&mut self) {
        let mut fresh = Client::start(self.folder.root());
        for (uri, _) in self.buffers.values() {
            fresh.open_text(uri, self.client.text(uri));
        }
        for (uri, _) in self.buffers.values() {
            let expected = fresh.settle(uri);
            self.client.await_findings(uri, &expected);
        }
    }
}
