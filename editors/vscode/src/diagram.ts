import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

import { isRdf } from "./languages";
import type { FromPage, ToPage } from "./messages";
import type { Diagram, Position } from "./protocol";
import { reveal } from "./reveal";
import type { Server } from "./server";

/** How long the cursor must rest before the diagram follows it. */
const REST_MILLISECONDS = 200;

export type Focus = { iri: string } | { position: Position };

/** The panel with the diagram of one term. While it is open it follows the cursor and the edits. */
export class DiagramPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown: { file: vscode.Uri; diagram: Diagram } | undefined;
  private lastRequest = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
        if (this.panel?.visible && isRdf(textEditor.document) && (kind === Keyboard || kind === Mouse)) {
          clearTimeout(this.timer);
          const follow = () => void this.load(textEditor.document.uri, cursorOf(textEditor));
          this.timer = setTimeout(follow, REST_MILLISECONDS);
        }
      }),
      server.onDidAnalyse((uri) => {
        const iri = this.shown?.diagram.nodes[0]?.iri;
        if (this.panel && iri !== undefined && uri.toString() === this.shown?.file.toString()) {
          void this.load(uri, { iri });
        }
      }),
    );
  }

  async open(file: vscode.Uri, focus: Focus): Promise<void> {
    await this.server.request("rdf-lsp/wait", file, {});
    if (!(await this.load(file, focus))) {
      void vscode.window.showInformationMessage("Put the cursor on a class, a property or an individual.");
    } else if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      this.panel = this.createPanel();
    }
  }

  export(): void {
    this.post({ type: "export" });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  /** Whether there is a term to draw. If not, the last diagram stays. */
  private async load(file: vscode.Uri, focus: Focus): Promise<boolean> {
    const request = ++this.lastRequest;
    const diagram = await this.server.request<Diagram>("rdf-lsp/diagram", file, focus);
    if (diagram && (request === this.lastRequest || !this.shown)) {
      this.shown = { file, diagram };
      this.draw();
    }
    return diagram !== undefined;
  }

  private draw(): void {
    if (this.panel && this.shown) {
      this.panel.title = `Diagram of ${this.title()}`;
      this.post({ type: "show", diagram: this.shown.diagram });
    }
  }

  private title(): string {
    return this.shown?.diagram.nodes[0]?.name ?? "";
  }

  private createPanel(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extension, "dist", "page");
    const panel = vscode.window.createWebviewPanel(
      "rdf-lsp.diagram",
      "Diagram",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [assets] },
    );
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = page(panel.webview, assets);
    return panel;
  }

  private async receive(message: FromPage): Promise<void> {
    if (!this.shown) {
      return;
    }
    const { file } = this.shown;
    if (message.type === "ready") {
      this.draw();
    } else if (message.type === "open") {
      const { iri, location } = message.term;
      await Promise.all([iri === undefined || this.load(file, { iri }), location && reveal(location)]);
    } else {
      const name = this.title().replace(/^[^:]*:/, "").replace(/[^\p{L}\p{N}]+/gu, "-");
      const defaultUri = file.scheme === "file" ? vscode.Uri.joinPath(file, "..", `${name}.svg`) : undefined;
      const target = await vscode.window.showSaveDialog({ defaultUri, filters: { "SVG image": ["svg"] } });
      if (target) {
        await vscode.workspace.fs.writeFile(target, Buffer.from(message.svg));
      }
    }
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

export function cursorOf({ selection: { active } }: vscode.TextEditor): Focus {
  return { position: { line: active.line, character: active.character } };
}

/** No text of the user's is in the page: it arrives in messages and is set as text. */
function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<link rel="stylesheet" nonce="${nonce}" href="${address("style.css")}">
</head>
<body>
<main></main>
<footer>
<span class="key asserted">asserted</span>
<span class="key inferred">inferred</span>
<span id="omitted"></span>
<button id="zoom-out" title="Zoom out">−</button>
<button id="zoom-in" title="Zoom in">+</button>
<button id="export">Export SVG</button>
</footer>
<script nonce="${nonce}" src="${address("main.js")}"></script>
</body>
</html>`;
}
