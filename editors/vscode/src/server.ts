import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";

import { findServer } from "./executable";
import { LANGUAGES } from "./languages";
import type { Status } from "./protocol";
import { serverSettings } from "./settings";

/** The server process, across restarts. */
export class Server {
  readonly log = vscode.window.createOutputChannel("rdf-lsp", { log: true });
  private client: LanguageClient | undefined;
  private restarting = Promise.resolve();
  private restarts = 0;
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly analysed = new vscode.EventEmitter<vscode.Uri>();
  /** The server started or stopped, or a file's status changed. */
  readonly onDidChange = this.changed.event;
  /** Inference has caught up with this file. */
  readonly onDidAnalyse = this.analysed.event;

  constructor(private readonly extensionFolder: string) {}

  get state(): State {
    return this.restarts > 0 ? State.Starting : (this.client?.state ?? State.Stopped);
  }

  statusOf(uri: vscode.Uri): Status | undefined {
    return this.statuses.get(uri.toString());
  }

  /** Starts the server, after stopping it if it runs. */
  restart(): Promise<void> {
    this.restarts += 1;
    this.changed.fire();
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => void this.report(error));
      this.restarts -= 1;
      this.changed.fire();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.statuses.clear();
    this.changed.fire();
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop in good order: ${String(error)}`);
    });
  }

  /** Asks about a file. There is no answer while the server is not running. */
  async request<Result>(method: string, file: vscode.Uri, parameters: object): Promise<Result | undefined> {
    if (!this.client?.isRunning()) {
      return undefined;
    }
    const textDocument = { uri: file.toString() };
    return (await this.client.sendRequest<Result | null>(method, { textDocument, ...parameters })) ?? undefined;
  }

  async settingsChanged(event: vscode.ConfigurationChangeEvent): Promise<void> {
    if (event.affectsConfiguration("rdf-lsp.server.path")) {
      await this.restart();
    } else if (event.affectsConfiguration("rdf-lsp") && this.client?.isRunning()) {
      const settings = { "rdf-lsp": serverSettings() };
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
    }
  }

  private async start(): Promise<void> {
    const command = findServer(this.extensionFolder);
    this.log.info(`Starting ${command}`);
    this.client = new LanguageClient(
      "rdf-lsp",
      "rdf-lsp",
      { command, args: ["--stdio"] },
      {
        documentSelector: ["file", "untitled"].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
        outputChannel: this.log,
        initializationOptions: serverSettings,
        middleware: { workspace: { configuration: ({ items }) => items.map(serverSettings) } },
      },
    );
    this.client.onDidChangeState(() => {
      this.changed.fire();
    });
    this.client.onNotification("rdf-lsp/status", (status: Status) => {
      const uri = vscode.Uri.parse(status.uri);
      this.statuses.set(uri.toString(), status);
      this.changed.fire();
      if (status.state !== "reasoning") {
        this.analysed.fire(uri);
      }
    });
    await this.client.start();
  }

  private async report(error: unknown): Promise<void> {
    const message = error instanceof Error ? error.message : String(error);
    this.log.error(message);
    if (await vscode.window.showErrorMessage(message, "Open Setting")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "rdf-lsp.server.path");
    }
  }
}
