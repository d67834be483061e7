//! An editor's end of the protocol. It keeps each document's text, so that tests speak in byte offsets.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    process: Child,
    stdin: Option<ChildStdin>,
    inbox: Receiver<Value>,
    log: NamedTempFile,
    last_id: u64,
    documents: HashMap<String, (i64, String)>,
    pub capabilities: Value,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    /// Every notification and request that the server has sent so far.
    pub received: Vec<Value>,
}

pub fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    format!(
        "file://{}",
        utf8_percent_encode(path.to_str().unwrap(), ESCAPED)
    )
}

impl Client {
    /// An initialised server with `root` as its workspace, and UTF-16 positions.
    pub fn start(root: &Path) -> Client {
        Self::start_with(root, |_| {})
    }

    /// `adjust` may change the parameters of `initialize`.
    pub fn start_with(root: &Path, adjust: impl FnOnce(&mut Value)) -> Client {
        Self::spawn().initialize(root, adjust)
    }

    pub fn initialize(mut self, root: &Path, adjust: impl FnOnce(&mut Value)) -> Client {
        let mut parameters = json!({
            "processId": null,
            "rootUri": uri_of(root),
            "workspaceFolders": [{ "uri": uri_of(root), "name": "root" }],
            "capabilities": {
                "workspace": { "workspaceEdit": { "documentChanges": true } },
                "window": { "showDocument": { "support": true } },
                "textDocument": {
                    "publishDiagnostics": { "versionSupport": true, "relatedInformation": true },
                    "hover": { "contentFormat": ["markdown"] },
                    "completion": { "completionItem": { "snippetSupport": true } },
                    "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
                    "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
                },
            },
        });
        adjust(&mut parameters);
        self.capabilities = self.request("initialize", parameters)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// A server that has been told nothing.
    pub fn spawn() -> Client {
        Self::spawn_as(crate::binary())
    }

    pub fn spawn_as(mut command: Command) -> Client {
        let log = NamedTempFile::new().unwrap();
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(log.reopen().unwrap());
        let mut process = command.spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|it| sender.send(it))
        });
        let stdin = process.stdin.take();
        let documents = HashMap::new();
        let received = Vec::new();
        let capabilities = Value::Null;
        let settings = Value::Null;
        Client {
            process,
            stdin,
            inbox,
            log,
            last_id: 0,
            documents,
            capabilities,
            settings,
            received,
        }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .expect("the server stopped reading");
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({ "method": method, "params": parameters }));
    }

    /// The result; an error fails the test.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.try_request(method, parameters)
            .unwrap_or_else(|error| panic!("{method} failed: {error}"))
    }

    pub fn try_request(&mut self, method: &str, parameters: Value) -> Result<Value, Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "id": id, "method": method, "params": parameters }));
        let mut response =
            self.wait_for(|message| message["id"] == id && message["method"].is_null());
        if response["error"].is_null() {
            Ok(response["result"].take())
        } else {
            Err(response["error"].take())
        }
    }

    /// The next message that `wanted` accepts. The server's own requests are answered on the way.
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let message = self
                .inbox
                .recv_timeout(deadline - Instant::now())
                .unwrap_or_else(|error| {
                    panic!(
                        "{error}; the server last sent {:?}",
                        self.received.last().map(Value::to_string)
                    )
                });
            if let Some(method) = message["method"].as_str() {
                let result = match method {
                    "workspace/configuration" => json!([self.settings]),
                    "window/showDocument" => json!({ "success": true }),
                    "workspace/applyEdit" => json!({ "applied": true }),
                    _ => Value::Null,
                };
                if !message["id"].is_null() {
                    self.send(json!({ "id": message["id"], "result": result }));
                }
                self.received.push(message.clone());
            }
            if wanted(&message) {
                return message;
            }
        }
    }

    /// Opens a file with the text that it has on disk, and returns its URI.
    pub fn open(&mut self, path: &Path) -> String {
        self.open_text(&uri_of(path), &std::fs::read_to_string(path).unwrap())
    }

    pub fn open_text(&mut self, uri: &str, text: &str) -> String {
        self.documents.insert(uri.into(), (1, text.into()));
        let document = json!({ "uri": uri, "version": 1, "languageId": "plaintext", "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        uri.into()
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": uri } }),
        );
    }

    pub fn edit(&mut self, uri: &str, bytes: Range<usize>, text: &str) {
        let change = json!({ "range": self.range(uri, bytes.clone()), "text": text });
        let (version, current) = self.documents.get_mut(uri).unwrap();
        current.replace_range(bytes, text);
        *version += 1;
        let document = json!({ "uri": uri, "version": *version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Applies an array of the protocol's text edits.
    pub fn apply(&mut self, uri: &str, edits: &Value) {
        let mut edits: Vec<_> = edits
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (self.bytes(uri, &it["range"]), it))
            .collect();
        edits.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
        for (bytes, edit) in edits.into_iter().rev() {
            self.edit(uri, bytes, edit["newText"].as_str().unwrap());
        }
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.documents[uri].1
    }

    /// The offset of the first `needle`.
    pub fn find(&self, uri: &str, needle: &str) -> usize {
        self.text(uri)
            .find(needle)
            .unwrap_or_else(|| panic!("no {needle:?} in {uri}"))
    }

    /// The parameters of a request at `offset`.
    pub fn at(&self, uri: &str, offset: usize) -> Value {
        json!({ "textDocument": { "uri": uri }, "position": self.position(uri, offset) })
    }

    /// Sends `textDocument/METHOD` for `offset`.
    pub fn ask(&mut self, method: &str, uri: &str, offset: usize) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(uri, offset))
    }

    /// Waits until inference has caught up with the text, and returns the diagnostics last published.
    pub fn settle(&mut self, uri: &str) -> Vec<Value> {
        self.request("rdf-lsp/wait", json!({ "textDocument": { "uri": uri } }));
        self.last_published(uri)
    }

    /// Waits until the diagnostics last published are `expected`, without making the server catch up.
    pub fn await_findings(&mut self, uri: &str, expected: &[Value]) {
        let deadline = Instant::now() + PATIENCE;
        loop {
            // Whatever was sent before this answer has then been received.
            self.request(
                "textDocument/foldingRange",
                json!({ "textDocument": { "uri": uri } }),
            );
            let found = self.last_published(uri);
            if found == expected {
                return;
            }
            assert!(
                Instant::now() < deadline,
                "{uri} has {} and not {}",
                json!(found),
                json!(expected)
            );
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub fn last_published(&self, uri: &str) -> Vec<Value> {
        self.received
            .iter()
            .rev()
            .find_map(|message| diagnostics_in(message, uri))
            .cloned()
            .unwrap_or_default()
    }

    /// The next diagnostics published for `uri` that `wanted` accepts.
    pub fn published(&mut self, uri: &str, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let message = self
            .wait_for(|message| diagnostics_in(message, uri).is_some_and(|found| wanted(found)));
        diagnostics_in(&message, uri).unwrap().clone()
    }

    pub fn position(&self, uri: &str, offset: usize) -> Value {
        let text = self.text(uri);
        let (line, start) = line_starts(text)
            .enumerate()
            .take_while(|(_, start)| *start <= offset)
            .last()
            .unwrap();
        json!({ "line": line, "character": text[start..offset].chars().map(|it| self.width(it)).sum::<usize>() })
    }

    pub fn range(&self, uri: &str, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(uri, bytes.start), "end": self.position(uri, bytes.end) })
    }

    /// The bytes that one of the protocol's ranges covers in an open document.
    pub fn bytes(&self, uri: &str, range: &Value) -> Range<usize> {
        let text = self.text(uri);
        let offset = |position: &Value| {
            let mut offset = line_starts(text)
                .nth(position["line"].as_u64().unwrap() as usize)
                .unwrap();
            let mut left = position["character"].as_u64().unwrap() as usize;
            while left > 0 {
                let character = text[offset..].chars().next().unwrap();
                (offset, left) = (offset + character.len_utf8(), left - self.width(character));
            }
            offset
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub fn covered(&self, uri: &str, range: &Value) -> &str {
        &self.text(uri)[self.bytes(uri, range)]
    }

    /// What the server has written to standard error.
    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    pub fn close_input(&mut self) {
        self.stdin = None;
    }

    /// Waits for the server to end by itself.
    pub fn exit_code(&mut self) -> Option<i32> {
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            match self.process.try_wait().unwrap() {
                Some(status) => return status.code(),
                None => std::thread::sleep(Duration::from_millis(10)),
            }
        }
        panic!("the server did not exit")
    }

    fn width(&self, character: char) -> usize {
        if self.capabilities["positionEncoding"] == "utf-8" {
            character.len_utf8()
        } else {
            character.len_utf16()
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
        eprint!("{}", self.log());
    }
}

fn diagnostics_in<'a>(message: &'a Value, uri: &str) -> Option<&'a Vec<Value>> {
    let is_for_it =
        message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
    message["params"]["diagnostics"]
        .as_array()
        .filter(|_| is_for_it)
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text
        .match_indices(['\n', '\r'])
        .filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1))
}

fn read_message(input: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        input.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let length = header
        .strip_prefix("Content-Length: ")
        .expect("only messages go to standard output");
    let mut body = vec![0; length.trim().parse().unwrap()];
    input.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
