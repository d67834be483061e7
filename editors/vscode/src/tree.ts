import * as path from "node:path";
import * as vscode from "vscode";

import { isRdf } from "./languages";
import type { Tree, TreeItem, View } from "./protocol";
import { isRevealing } from "./reveal";
import type { Server } from "./server";
import { tooltipOf } from "./terms";

const ICONS = {
  class: "symbol-class",
  property: "symbol-property",
  individual: "symbol-field",
  datatype: "symbol-constant",
  expression: "symbol-operator",
};

/** A term, or the rest of a long list. Its `id` is its path, which keeps it unfolded across edits. */
export type Row = { id: string; file: vscode.Uri } & (
  | { term: TreeItem }
  | { term?: undefined; parent: string | undefined; skip: number; remaining: number }
);

/** One of the three trees. It shows the last active RDF file, and stays there when a click opens an import. */
export class OntologyTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private file: vscode.Uri | undefined;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly widget: vscode.TreeView<Row>;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly view: View,
  ) {
    this.widget = vscode.window.createTreeView(`rdf-lsp.${view}`, { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = vscode.Disposable.from(
      this.widget,
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor?.document);
      }),
      server.onDidAnalyse((uri) => {
        if (uri.toString() === this.file?.toString()) {
          this.changed.fire(undefined);
        }
      }),
    );
    this.follow(vscode.window.activeTextEditor?.document);
  }

  async getChildren(row?: Row): Promise<Row[]> {
    const file = this.file;
    if (!file) {
      return [];
    }
    const { parent, skip } = row && !row.term ? row : { parent: row?.term.iri, skip: 0 };
    const tree = await this.server.request<Tree>("rdf-lsp/tree", file, { view: this.view, parent, skip });
    const above = row?.id ?? file.toString();
    const rows: Row[] = (tree?.items ?? []).map((term) => ({ id: `${above} ${term.iri}`, file, term }));
    if (tree?.remaining) {
      rows.push({ id: `${above} +`, file, parent, skip: skip + rows.length, remaining: tree.remaining });
    }
    return rows;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    const { id, term } = row;
    if (!term) {
      return Object.assign(new vscode.TreeItem(`${row.remaining.toLocaleString("en")} more`, Collapsed), { id });
    }
    const colour = term.unsatisfiable ? "errorForeground" : term.inferred ? "charts.green" : undefined;
    const icon = term.unsatisfiable ? "error" : term.inferred ? "lightbulb" : ICONS[term.kind];
    const notes = [
      ...(term.inferred ? ["inferred"] : []),
      ...(term.unsatisfiable ? ["unsatisfiable"] : []),
      ...term.equivalents.map((name) => `≡ ${name}`),
    ];
    return Object.assign(new vscode.TreeItem(term.name, term.hasChildren ? Collapsed : None), {
      id,
      description: notes.join(", "),
      tooltip: tooltipOf(term).join("\n"),
      iconPath: new vscode.ThemeIcon(icon, colour === undefined ? undefined : new vscode.ThemeColor(colour)),
      contextValue: "term",
      command: term.location && { title: "Go to Source", command: "rdf-lsp.reveal", arguments: [term.location] },
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow(document: vscode.TextDocument | undefined): void {
    if (document && isRdf(document) && !isRevealing() && document.uri.toString() !== this.file?.toString()) {
      this.file = document.uri;
      this.widget.description = path.basename(document.fileName);
      this.changed.fire(undefined);
    }
  }
}
