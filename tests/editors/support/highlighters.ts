import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

import { type Home, REPOSITORY } from "./home.ts";

/** For each ASCII text, the name of each character's colour. */
export type Highlighter = (texts: string[]) => Promise<string[][]> | string[][];

interface Span {
  start: number;
  end: number;
  name: string;
}

/** Highlights with the queries in `folder`, and fails if any of them does not fit the grammar. */
export function treeSitter(home: Home, parser: string, folder: string): Highlighter {
  return (texts) => {
    const files = ["highlights.scm", ...readdirSync(join(REPOSITORY, folder))];
    const job = join(home.folder, "job.json");
    writeFileSync(job, JSON.stringify({ parser, queries: files.map((file) => join(REPOSITORY, folder, file)), texts }));
    const output = home.run("nvim", "-l", join(import.meta.dirname, "captures.lua"), job);
    return (JSON.parse(output) as Span[][]).map((spans, index) => paint(texts[index] ?? "", spans));
  };
}

export function textMate(file: string): Highlighter {
  return async (texts) => {
    await oniguruma.loadWASM(readFileSync(fileURLToPath(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
    const source = textmate.parseRawGrammar(readFileSync(join(REPOSITORY, file), "utf8"), file);
    const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: () => Promise.resolve(null) });
    const grammar = await registry.addGrammar(source);
    return texts.map((text) => {
      let state = textmate.INITIAL;
      return text.split(/(?<=\n)/).flatMap((line) => {
        const { tokens, ruleStack } = grammar.tokenizeLine(line.trimEnd(), state);
        state = ruleStack;
        const spans = tokens.map((token) => ({
          start: token.startIndex,
          end: token.endIndex,
          name: token.scopes.slice(1).at(-1) ?? "",
        }));
        return paint(line, spans);
      });
    });
  };
}

/** A later span paints over an earlier one. */
function paint(text: string, spans: Span[]): string[] {
  const colours = Array.from(text, () => "");
  for (const { start, end, name } of spans) {
    colours.fill(name, start, end);
  }
  return colours;
}
