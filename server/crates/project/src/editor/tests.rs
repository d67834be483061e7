use std::collections::BTreeSet;

use parking_lot::Mutex;
use rdf_lsp_fixture::PREFIXES;
use rdf_lsp_model::Span;
use rdf_lsp_test_support::Folder;
use serde_json::json;

use super::*;

struct Session {
    folder: Folder,
    workspace: Workspace,
    events: Arc<Mutex<Vec<Event>>>,
}

impl Session {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(&[]);
        let events = Arc::<Mutex<Vec<Event>>>::default();
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, format!("{PREFIXES}{text}")));
        let settings = Settings {
            cache: Some(folder.path(".cache")),
            ..Settings::default()
        };
        let heard = events.clone();
        let workspace = Workspace::new(settings, move |event| heard.lock().push(event));
        workspace.set_roots(&[folder.root().into()]);
        Self {
            folder,
            workspace,
            events,
        }
    }

    fn open(&self, name: &str) -> FileId {
        self.workspace.open(
            Location::File(&self.folder.path(name)),
            None,
            1,
            &self.folder.read(name),
        )
    }

    fn append(&self, file: FileId, text: &str) {
        self.workspace.edit(file, 2, |document| {
            document.edit(Span::empty(document.len()), text)
        });
    }

    fn save(&self, name: &str, text: &str) {
        self.folder.write(name, text);
        self.workspace.file_changed(&self.folder.path(name));
    }

    fn settled(&self, file: FileId) -> Snapshot {
        self.workspace.wait();
        let snapshot = self.workspace.snapshot(file).unwrap();
        assert!(snapshot.is_current());
        snapshot
    }

    /// The subjects in the file's scope, by their local names.
    fn subjects(&self, file: FileId) -> String {
        let snapshot = self.settled(file);
        let iris = snapshot
            .closure()
            .asserted()
            .all_subjects()
            .filter_map(|term| snapshot.terms().as_iri(term));
        let names: BTreeSet<&str> = iris
            .filter_map(|iri| iri.strip_prefix("http://e.test/uni#"))
            .collect();
        Vec::from_iter(names).join(" ")
    }
}

const MAIN: (&str, &str) = (
    "main.ttl",
    "<urn:main> a owl:Ontology ; owl:imports <urn:base> . :main :p 1 .",
);
const BASE: (&str, &str) = (
    "lib/base.ttl",
    "<urn:base> a owl:Ontology ; owl:imports <urn:main> . :base :p 1 .",
);

#[test]
fn an_unsaved_edit_reaches_the_files_that_import_it_until_it_is_closed() {
    let session = Session::new(&[MAIN, BASE, ("stranger.ttl", ":stranger :p 1 .")]);
    let main = session.open(MAIN.0);
    let base = session.open(BASE.0);
    assert_eq!(session.subjects(main), "base main");
    session.events.lock().clear();
    session.append(base, " :unsaved :p 1 .");
    assert_eq!(session.subjects(main), "base main unsaved");
    assert!(session.events.lock().contains(&Event::Analysed(main)));
    session.workspace.close(base);
    assert_eq!(session.subjects(main), "base main");
}

#[test]
fn an_import_follows_its_file_as_it_comes_changes_and_goes() {
    let session = Session::new(&[MAIN]);
    let main = session.open(MAIN.0);
    assert_eq!(session.subjects(main), "main");
    session.save(BASE.0, &format!("{PREFIXES}{}", BASE.1));
    assert_eq!(session.subjects(main), "base main");
    session.save(BASE.0, &format!("{PREFIXES}{} :more :p 1 .", BASE.1));
    assert_eq!(session.subjects(main), "base main more");
    std::fs::remove_dir_all(session.folder.path("lib")).unwrap();
    session.workspace.file_changed(&session.folder.path("lib"));
    assert_eq!(session.subjects(main), "main");
    assert_eq!(
        session
            .settled(main)
            .analysis()
            .unwrap()
            .scope()
            .missing()
            .len(),
        1
    );
}

#[test]
fn a_catalog_comes_before_the_project_and_the_configuration_before_both() {
    let session = Session::new(&[
        MAIN,
        BASE,
        ("listed.ttl", ":listed :p 1 ."),
        ("mapped.ttl", ":mapped :p 1 ."),
    ]);
    let main = session.open(MAIN.0);
    assert_eq!(session.subjects(main), "base main");
    session.save(
        "catalog-v001.xml",
        r#"<catalog><uri name="urn:base" uri="listed.ttl"/></catalog>"#,
    );
    assert_eq!(session.subjects(main), "listed main");
    session.save("rdf-lsp.toml", "imports.'urn:base' = 'mapped.ttl'");
    assert_eq!(session.subjects(main), "main mapped");
}

#[test]
fn settings_apply_at_once_and_a_configuration_s_problems_come_and_go() {
    let session = Session::new(&[("main.ttl", ":a :p [ :p [ :p 1 ] ] .")]);
    let main = session.open("main.ttl");
    assert!(!session.settled(main).document().has_errors());
    assert!(
        session
            .workspace
            .set_settings(json!({ "limits": { "nesting": 1 } }))
            .is_empty()
    );
    assert!(session.settled(main).document().has_errors());

    let path = session.folder.path("rdf-lsp.toml");
    for (text, count) in [("colour = 1", 1), ("", 0)] {
        session.events.lock().clear();
        session.save("rdf-lsp.toml", text);
        session.workspace.wait();
        let file = session.workspace.file_at(&path).unwrap();
        assert!(session.events.lock().contains(&Event::SetupProblems {
            file,
            path: path.clone()
        }));
        assert_eq!(
            session.workspace.snapshot(file).unwrap().problems().len(),
            count
        );
    }
}

#[test]
fn indexing_covers_every_root_with_progress_and_honours_gitignore() {
    let session = Session::new(&[MAIN, BASE]);
    let second = Folder::with(&[("other.nt", "<urn:a> <urn:b> <urn:c> .")]);
    session
        .workspace
        .set_roots(&[session.folder.root().into(), second.root().into()]);
    let indexed = || {
        session.workspace.wait();
        session
            .workspace
            .any_snapshot()
            .unwrap()
            .documents()
            .count()
    };
    assert_eq!(indexed(), 3);
    assert!(
        session
            .events
            .lock()
            .iter()
            .any(|it| matches!(it, Event::Indexing { done, total } if done == total))
    );
    session.save(".gitignore", "lib/");
    assert_eq!(indexed(), 2);
}

#[test]
fn a_file_outside_every_root_finds_its_neighbours() {
    let session = Session::new(&[MAIN, BASE]);
    session.workspace.set_roots(&[]);
    assert_eq!(session.subjects(session.open(MAIN.0)), "base main");
}

#[test]
fn an_import_is_found_after_many_that_are_not() {
    let missing: String = (0..50)
        .map(|index| format!("<urn:main> owl:imports <http://a.test/{index}> ."))
        .collect();
    let folder = Folder::with(&[]);
    folder.write("main.ttl", format!("{PREFIXES}{missing}{}", MAIN.1));
    folder.write(BASE.0, format!("{PREFIXES}{}", BASE.1));
    let batch = crate::Batch::new(Settings::default());
    assert_eq!(
        batch
            .analysed(batch.open(&folder.path("main.ttl")).unwrap())
            .scope()
            .count(),
        2
    );
}

#[test]
fn a_file_that_is_imported_while_it_is_indexed_belongs_to_the_project() {
    let folder = Folder::with(&[("a.ttl", &"<urn:a> <urn:b> <urn:c> .\n".repeat(500))]);
    for _ in 0..20 {
        let store = Store::new(Settings::default(), Default::default());
        let path = folder.path("a.ttl");
        let file = std::thread::scope(|scope| {
            scope.spawn(|| store.load(&path, Origin::Elsewhere).unwrap());
            store.load(&path, Origin::Project).unwrap()
        });
        assert_eq!(store.file(file).unwrap().origin, Origin::Project);
    }
}

#[test]
fn the_terms_that_typing_leaves_behind_are_freed() {
    let session = Session::new(&[MAIN, BASE]);
    let main = session.open(MAIN.0);
    let end = session.settled(main).document().len();
    for key in 0..300 {
        let text = format!(" :typed :p '{key}{}' .", "x".repeat(10_000));
        session.workspace.edit(main, key, |document| {
            document.edit(Span::new(end, document.len()), &text)
        });
        session.workspace.wait();
    }
    assert!(session.settled(main).terms().bytes() < 2_000_000);
    assert_eq!(session.subjects(main), "base main typed");
}
