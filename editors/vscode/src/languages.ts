import * as vscode from "vscode";

export const LANGUAGES = ["turtle", "trig", "n3", "ntriples", "nquads", "rdfxml", "ofn", "owx"];

export function isRdf(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

/** `.owl` and `.rdf` files hold any syntax: gives each the language of its content, once, so that a user's choice stands. */
export function detectLanguages(): vscode.Disposable {
  const seen = new WeakSet<vscode.TextDocument>();
  const detect = (document: vscode.TextDocument) => {
    if (seen.has(document) || !/\.(owl|rdfs?)$/i.test(document.uri.path)) {
      return;
    }
    seen.add(document);
    const language = languageOf(document.getText(new vscode.Range(0, 0, 200, 0)).slice(0, 16384));
    if (document.languageId === "rdfxml" && language !== "rdfxml") {
      void vscode.languages.setTextDocumentLanguage(document, language);
    }
  };
  vscode.workspace.textDocuments.forEach(detect);
  return vscode.workspace.onDidOpenTextDocument(detect);
}

function languageOf(start: string): string {
  const text = start.replace(/^\s*#.*$/gm, "").trimStart();
  if (/^(Prefix|Ontology)\s*\(/.test(text)) {
    return "ofn";
  }
  // `<urn:x> a <urn:y>` is Turtle: a root element has attributes.
  if (text === "" || /^<([?!]|[\w:.-]+(\s+[\w:.-]+\s*=|\s*$))/.test(text)) {
    return /<([\w:.-]+)/.exec(text.replace(/<!--.*?-->/gs, ""))?.[1] === "Ontology" ? "owx" : "rdfxml";
  }
  return "turtle";
}
