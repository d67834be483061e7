import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const FILE_NAME = process.platform === "win32" ? "rdf-lsp.exe" : "rdf-lsp";

/** The server to run: the one that the setting names, else the one in this extension, else the one on `PATH`. */
export function findServer(extensionFolder: string): string {
  const configured = configuredPath();
  const found = configured
    ? candidatesFor(configured).find(canRun)
    : [path.join(extensionFolder, "server", FILE_NAME), ...onPath(FILE_NAME)].find(canRun);
  if (found !== undefined) {
    return found;
  }
  throw new Error(
    configured
      ? `There is no program at "${configured}". Correct the setting rdf-lsp.server.path, or clear it.`
      : 'The rdf-lsp server is not installed. Run "cargo install --locked --path server" in its source folder, ' +
          "or set rdf-lsp.server.path to the program.",
  );
}

/** A workspace that the user does not trust must not choose what runs. */
function configuredPath(): string | undefined {
  const settings = vscode.workspace.getConfiguration("rdf-lsp");
  const key = "server.path";
  return (vscode.workspace.isTrusted ? settings.get<string>(key) : settings.inspect<string>(key)?.globalValue)?.trim();
}

function candidatesFor(configured: string): string[] {
  const file = configured.replace(/^~(?=[/\\])/, homedir);
  if (path.isAbsolute(file)) {
    return [file];
  }
  if (path.basename(file) === file) {
    return [...onPath(file), ...onPath(`${file}.exe`)];
  }
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, file));
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
}

function canRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
