//! What the server offers, and what the client has said that it takes.

use lsp_types::*;
use serde_json::{Value, json};

use super::positions::Encoding;
use super::requests::{actions, commands, formatting, tokens};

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

pub fn offered(encoding: Encoding) -> ServerCapabilities {
    let strings = |items: &[&str]| {
        items
            .iter()
            .map(|item| item.to_string())
            .collect::<Vec<_>>()
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(actions::KINDS.into()),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(strings(&[":", "<", "^", "@", "&", "#", "/", "\""])),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        implementation_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        code_action_provider: Some(actions.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: formatting::TRIGGERS[0].into(),
            more_trigger_character: Some(strings(&formatting::TRIGGERS[1..])),
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: strings(&[commands::EXPLAIN, commands::FETCH, commands::APPLY]),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}

/// lsp-types 0.94 has the requests of the type hierarchy, but no field to offer them.
pub fn with_type_hierarchy(mut initialize_result: Value) -> Value {
    initialize_result["capabilities"]["typeHierarchyProvider"] = true.into();
    initialize_result
}
