import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";

import { isRdf } from "./languages";
import type { Status } from "./protocol";
import type { Server } from "./server";

const LEVELS = { none: "No reasoning", rdfs: "RDFS", owl: "OWL" };
const ICONS = { consistent: "check", inconsistent: "error", undecided: "question", incomplete: "info", working: "sync~spin" };

/** The status bar item, which says how far reasoning has come with the active file. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 101);
  item.name = "rdf-lsp";
  item.command = "rdf-lsp.showLog";
  const update = () => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isRdf(document)) {
      item.hide();
      return;
    }
    [item.text, item.tooltip] = describe(server.state, server.statusOf(document.uri));
    item.show();
  };
  update();
  return vscode.Disposable.from(item, server.onDidChange(update), vscode.window.onDidChangeActiveTextEditor(update));
}

function describe(state: State, status: Status | undefined): [text: string, tooltip: string] {
  if (state !== State.Running && state !== State.Starting) {
    return ["$(error) rdf-lsp stopped", "The server is not running. Click for its log."];
  }
  if (!status) {
    return ["rdf-lsp", "Nothing has been inferred for this file yet."];
  }
  const level = LEVELS[status.reasoning];
  const size = `${counted(status.triples, "triple")} in ${counted(status.files, "file")}`;
  switch (status.state) {
    case "reasoning":
      return [`$(sync~spin) ${level}`, "Reasoning. Answers come from the last result until this one is ready."];
    case "truncated":
      return [`$(warning) ${level}: incomplete`, `Reasoning over ${size} stopped at limits.inferred-triples.`];
    case "ready":
      return [headline(level, status), `Reasoning over ${size}: ${status.summary}.`];
  }
}

function headline(level: string, status: Status): string {
  // Below OWL every result is incomplete, as the user has chosen.
  if (status.reasoning !== "owl" && status.verdict !== "inconsistent") {
    return `$(check) ${level}`;
  }
  return `$(${ICONS[status.verdict]}) ${level}: ${status.verdict}`;
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
