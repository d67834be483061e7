import * as vscode from "vscode";

import { contributes } from "../package.json";

const SECTION = "rdf-lsp";
/** Settings that are the extension's own business. */
const CLIENT_KEYS = ["server.path", "trace.server"];

/** The server's settings that the user has set. A default is left out, or it would override `rdf-lsp.toml`. */
export function serverSettings(): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration(SECTION);
  const isSet = (key: string) => {
    const values = configuration.inspect(key);
    return (values?.workspaceValue ?? values?.globalValue) !== undefined;
  };
  const keys = Object.keys(contributes.configuration.properties).map((name) => name.slice(SECTION.length + 1));
  const chosen = keys.filter((key) => !CLIENT_KEYS.includes(key) && isSet(key));
  return Object.fromEntries(chosen.map((key) => [key, configuration.get(key)]));
}
