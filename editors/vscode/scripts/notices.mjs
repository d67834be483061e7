// Prints the licences of the crates in the server: `node scripts/notices.mjs TARGET`.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/**
 * @typedef {{ id: string, name: string, version: string, license: string | null, source: string | null,
 *   authors: string[], manifest_path: string }} Crate
 * @typedef {{ id: string, deps: { pkg: string, dep_kinds: { kind: string | null }[] }[] }} Dependent
 */

const repository = resolve(fileURLToPath(import.meta.url), "../../../..");
const query = ["metadata", "--locked", "--format-version", "1", "--filter-platform", process.argv[2] ?? ""];
/** @type {unknown} */
const metadata = JSON.parse(execFileSync("cargo", query, { cwd: repository, encoding: "utf8", maxBuffer: Infinity }));
const { packages, resolve: graph } = /** @type {{ packages: Crate[], resolve: { nodes: Dependent[] } }} */ (metadata);

const linked = new Set(packages.filter(({ name }) => name === "rdf-lsp").map(({ id }) => id));
for (const id of linked) {
  const dependencies = graph.nodes.find((node) => node.id === id)?.deps ?? [];
  for (const { pkg } of dependencies.filter(({ dep_kinds }) => dep_kinds.some(({ kind }) => kind === null))) {
    linked.add(pkg);
  }
}

/** The crates under each text, so that a licence that many share is printed once. @type {Map<string, string[]>} */
const users = new Map();
for (const crate of packages.filter(({ id, source }) => linked.has(id) && source !== null)) {
  for (const text of licencesOf(crate)) {
    users.set(text, [...(users.get(text) ?? []), `${crate.name} ${crate.version}`]);
  }
}
for (const [text, crates] of users) {
  process.stdout.write(`==== ${crates.join(", ")} ====\n\n${text}\n\n`);
}
const vocabularies = join(repository, "server/crates/vocabulary/NOTICES.md");
if (existsSync(vocabularies)) {
  process.stdout.write(`==== built-in vocabularies ====\n\n${readFileSync(vocabularies, "utf8")}`);
}

/** @param {Crate} crate */
function licencesOf({ manifest_path, license, authors }) {
  const folder = dirname(manifest_path);
  const isLicence = /^(licen[cs]e|copying|copyright|notice)/i;
  const files = readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile() && isLicence.test(file.name));
  const texts = files.map(({ name }) => readFileSync(join(folder, name), "utf8").trim());
  const credit = authors.length > 0 ? `By ${authors.join(", ")}. ` : "";
  return texts.length > 0 ? texts : [`${credit}Licence: ${license ?? "not stated"}.`];
}
