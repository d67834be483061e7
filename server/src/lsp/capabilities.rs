//! What the client has said that it takes, and what lsp-types cannot say of capabilities.

use lsp_types::*;
use serde_json::{Value, json};

use super::positions::Encoding;

#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    pub markdown_hovers: bool,
    pub markdown_documentation: bool,
    pub action_literals: bool,
    pub applies_edits: bool,
    pub snippets: bool,
    pub versioned_edits: bool,
    pub nested_symbols: bool,
    pub progress: bool,
    pub show_document: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
}

impl Abilities {
    /// `client` is as [`readable_parameters`] has left it.
    pub fn of(client: &ClientCapabilities) -> Self {
        let client = client.experimental.as_ref().unwrap_or(&Value::Null);
        let has = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let encodings = client
            .pointer("/general/positionEncodings")
            .cloned()
            .unwrap_or_default();
        let encodings: Vec<PositionEncodingKind> =
            serde_json::from_value(encodings).unwrap_or_default();
        let markdown_hovers =
            prefers_markdown(client.pointer("/textDocument/hover/contentFormat")).unwrap_or(true);
        let documentation_formats =
            client.pointer("/textDocument/completion/completionItem/documentationFormat");
        let action_literals = client.pointer("/textDocument/codeAction/codeActionLiteralSupport");
        Self {
            encoding: Encoding::negotiate(&encodings),
            markdown_hovers,
            markdown_documentation: prefers_markdown(documentation_formats)
                .unwrap_or(markdown_hovers),
            action_literals: action_literals.is_some_and(Value::is_object),
            applies_edits: has("/workspace/applyEdit"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            show_document: has("/window/showDocument/support"),
            configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
        }
    }
}

/// Whether Markdown comes before plain text in a list of formats. `None` if there is no list.
fn prefers_markdown(formats: Option<&Value>) -> Option<bool> {
    let mut formats = formats?.as_array()?.iter();
    let first_known = formats.find(|&format| format == "markdown" || format == "plaintext");
    Some(first_known.is_some_and(|format| format == "markdown"))
}

/// The parameters of `initialize`, as lsp-types can read them. It refuses a kind that it does not know, where the
/// protocol says to ignore it. So it gets only the fields that we use, and the capabilities as untyped JSON.
pub fn readable_parameters(mut parameters: Value) -> Value {
    let mut take = |key: &str| parameters.get_mut(key).map(Value::take).unwrap_or_default();
    let is_url = |uri: &Value| uri.as_str().is_some_and(|uri| Url::parse(uri).is_ok());
    let folders = take("workspaceFolders");
    let uris = folders
        .as_array()
        .into_iter()
        .flatten()
        .map(|folder| &folder["uri"]);
    let folders: Vec<Value> = uris
        .filter(|uri| is_url(uri))
        .map(|uri| json!({ "uri": uri, "name": "" }))
        .collect();
    let root_path = take("rootPath")
        .as_str()
        .and_then(|path| Url::from_file_path(path).ok());
    let root = Some(take("rootUri"))
        .filter(is_url)
        .unwrap_or_else(|| json!(root_path));
    json!({
        "processId": take("processId").as_u64().and_then(|id| u32::try_from(id).ok()),
        "rootUri": root,
        "workspaceFolders": folders,
        "initializationOptions": take("initializationOptions"),
        "capabilities": { "experimental": take("capabilities") },
    })
}

/// lsp-types 0.94 has the requests of the type hierarchy, but no field to offer them.
pub fn with_type_hierarchy(mut initialize_result: Value) -> Value {
    initialize_result["capabilities"]["typeHierarchyProvider"] = true.into();
    initialize_result
}
