//! Routes each message. Nothing before a handler's first await takes long, and nothing after it changes the text.

use std::sync::Arc;

use lsp_types::request::{GotoImplementationParams, GotoTypeDefinitionParams};
use lsp_types::*;
use rdf_lsp_ide as ide;
use rdf_lsp_project::Workspace;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::capabilities::Abilities;
use super::requests::{
    actions, assist, commands, formatting, navigation, offered, outline, rename, symbols, tokens,
    views,
};
use super::session::{Session, path_of};
use super::view::View;
use super::{folders, settings, tasks, transport};

pub struct Server(pub Arc<Session>);

impl Server {
    pub async fn wait(&self, _: Value) -> Result<()> {
        let session = self.0.clone();
        tasks::answer_slowly(move || {
            session.wait();
            Ok(())
        })
        .await
    }

    pub async fn tree(&self, params: views::TreeParams) -> Result<Option<Value>> {
        self.on(params.text_document.uri.clone(), move |view| {
            views::tree(view, &params)
        })
        .await
    }

    pub async fn diagram(&self, params: views::DiagramParams) -> Result<Option<Value>> {
        self.on(params.text_document.uri.clone(), move |view| {
            views::diagram(view, &params)
        })
        .await
    }

    /// Answers from the document as it is now, or with null if it is unknown.
    async fn on<T: Send + 'static>(
        &self,
        uri: Url,
        work: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let session = self.0.clone();
        if !session.is_open(&uri) {
            let view_from_disk = move || {
                session.workspace.catch_up_with_disk();
                session.view(&uri)
            };
            return tasks::answer_after(view_from_disk, move |view| {
                Ok(view.and_then(|view| work(&view)))
            })
            .await;
        }
        let Some(view) = session.view(&uri) else {
            return Ok(None);
        };
        tasks::answer(move || Ok(work(&session.with_first_analysis(view)))).await
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&View, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.on(place.text_document.uri, move |view| {
            work(view, view.offset(place.position))
        })
        .await
    }

    /// For answers that must leave out no file of the workspace.
    async fn everywhere<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        read: fn(&Workspace),
        work: impl FnOnce(&View, u32) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let session = self.0.clone();
        let uri = place.text_document.uri;
        let version = session.view(&uri).map(|view| view.snapshot.version());
        let view_of_everything = move || {
            read(&session.workspace);
            session
                .view(&uri)
                .map(|view| session.with_first_analysis(view))
        };
        tasks::answer_after(view_of_everything, move |view| {
            let Some(view) = view else { return Ok(None) };
            if version.is_some_and(|version| version != view.snapshot.version()) {
                return Err(tower_lsp::jsonrpc::Error::content_modified());
            }
            work(&view, view.offset(place.position))
        })
        .await
    }

    async fn related_types(
        &self,
        item: TypeHierarchyItem,
        up: bool,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        let Some((uri, iri)) = symbols::origin_of(item) else {
            return Ok(None);
        };
        self.on(uri, move |view| symbols::related_types(view, &iri, up))
            .await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(&params.capabilities);
        self.0.set_abilities(abilities);
        params
            .process_id
            .inspect(|&id| transport::exit_with_process(id));
        if let Some(options) = &params.initialization_options {
            settings::take_initial(&self.0, options);
        }
        let folders = params
            .workspace_folders
            .into_iter()
            .flatten()
            .map(|folder| folder.uri);
        let mut roots: Vec<Url> = folders.collect();
        roots.extend(params.root_uri.filter(|_| roots.is_empty()));
        self.0
            .workspace
            .set_watched_by_editor(abilities.watches_files);
        folders::change(&self.0, &roots, &[]);
        let server_info = Some(ServerInfo {
            name: "rdf-lsp".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult {
            capabilities: offered::capabilities(abilities.encoding),
            server_info,
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        folders::watch(&self.0);
        settings::ask_at_start(&self.0);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(
            &params.text_document.uri,
            params.text_document.version,
            params.content_changes,
        );
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        path_of(&params.text_document.uri).inspect(|path| self.0.workspace.file_changed(path));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths = params
            .changes
            .iter()
            .filter_map(|change| path_of(&change.uri));
        paths.for_each(|path| self.0.workspace.file_changed(&path));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let uris = |folders: Vec<WorkspaceFolder>| {
            folders
                .into_iter()
                .map(|folder| folder.uri)
                .collect::<Vec<_>>()
        };
        folders::change(
            &self.0,
            &uris(params.event.added),
            &uris(params.event.removed),
        );
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        settings::take_change(&self.0, &params.settings);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, assist::hover)
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, assist::completion)
            .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.on(params.text_document.uri, move |view| {
            assist::inlay_hints(view, params.range)
        })
        .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(
            params.text_document_position_params,
            navigation::by(ide::definition),
        )
        .await
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(
            params.text_document_position_params,
            navigation::by(ide::type_definition),
        )
        .await
    }

    async fn goto_implementation(
        &self,
        params: GotoImplementationParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(
            params.text_document_position_params,
            navigation::by(ide::implementations),
        )
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let work = move |view: &View, at| {
            Ok(navigation::references(
                view,
                at,
                params.context.include_declaration,
            ))
        };
        self.everywhere(
            params.text_document_position,
            Workspace::read_everything,
            work,
        )
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights)
            .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.on(params.text_document.uri, navigation::links).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.on(params.text_document.uri, symbols::of_document)
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let session = self.0.clone();
        let read = move || {
            session.workspace.read_everything();
            session
        };
        tasks::answer_after(read, move |session| {
            Ok(symbols::of_workspace(&session, &params.query))
        })
        .await
    }

    async fn prepare_type_hierarchy(
        &self,
        params: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.at(
            params.text_document_position_params,
            symbols::prepare_hierarchy,
        )
        .await
    }

    async fn supertypes(
        &self,
        params: TypeHierarchySupertypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.related_types(params.item, true).await
    }

    async fn subtypes(
        &self,
        params: TypeHierarchySubtypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.related_types(params.item, false).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.on(params.text_document.uri, outline::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.on(params.text_document.uri, move |view| {
            outline::selections(view, &params.positions)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.on(params.text_document.uri, |view| {
            tokens::whole(view).map(Into::into)
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.on(params.text_document.uri, move |view| {
            Some(tokens::within(view, view.span(params.range)).into())
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.everywhere(params, Workspace::read_everything, rename::prepare)
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let work = move |view: &View, at| rename::rename(view, at, &params.new_name);
        self.everywhere(
            params.text_document_position,
            Workspace::prepare_edits,
            work,
        )
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let findings = actions::published_findings(&self.0, &params.text_document.uri);
        let work = move |view: &View| {
            let offered = actions::offered(view, params.range, findings, &params.context)?;
            Some(commands::for_client(view, offered))
        };
        self.on(params.text_document.uri, work).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.on(params.text_document.uri, formatting::whole).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.on(params.text_document.uri, move |view| {
            formatting::within(view, params.range)
        })
        .await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.at(params.text_document_position, move |view, at| {
            formatting::on_type(view, at, &params.ch)
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.0, params).await
    }
}
