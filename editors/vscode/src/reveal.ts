import * as vscode from "vscode";

import { isRdf } from "./languages";
import type { Location } from "./protocol";

let jumps = 0;

/** Shows a place beside the tree or diagram that led to it, and leaves the keyboard where it is. */
export async function reveal({ uri, range: { start, end } }: Location): Promise<void> {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  const viewColumn = vscode.window.visibleTextEditors.find((editor) => isRdf(editor.document))?.viewColumn;
  jumps += 1;
  try {
    await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection, viewColumn, preserveFocus: true });
  } finally {
    jumps -= 1;
  }
}

/** Whether the editor is changing because of `reveal`, not because the user went elsewhere. */
export function isRevealing(): boolean {
  return jumps > 0;
}
