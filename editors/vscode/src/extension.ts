import * as vscode from "vscode";

import { cursorOf, DiagramPanel } from "./diagram";
import { detectLanguages } from "./languages";
import { reveal } from "./reveal";
import { Server } from "./server";
import { showStatus } from "./status";
import { OntologyTree, type Row } from "./tree";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context.extensionPath);
  running = server;
  const diagram = new DiagramPanel(server, context.extensionUri);
  const commands = {
    restart: () => server.restart(),
    showLog: () => {
      server.log.show(true);
    },
    showDiagram: async () => {
      const editor = vscode.window.activeTextEditor;
      await (editor && diagram.open(editor.document.uri, cursorOf(editor)));
    },
    showDiagramOfRow: async ({ file, term }: Row) => {
      await (term && diagram.open(file, { iri: term.iri }));
    },
    exportDiagram: () => {
      diagram.export();
    },
    reveal,
  };
  context.subscriptions.push(
    server.log,
    diagram,
    detectLanguages(),
    showStatus(server),
    ...(["classes", "properties", "individuals"] as const).map((view) => new OntologyTree(server, view)),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`rdf-lsp.${name}`, run)),
    vscode.workspace.onDidChangeConfiguration((event) => server.settingsChanged(event)),
  );
  await Promise.all([server.restart(), vscode.commands.executeCommand("setContext", "rdf-lsp.active", true)]);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
