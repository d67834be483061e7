// Builds the .vsix: `npm run package -- [--server FILE | --no-server] [--notices FILE] [--out FILE]`.
// With neither server option it builds the server with cargo.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const source = resolve(fileURLToPath(import.meta.url), "../..");
const repository = resolve(source, "../..");
const program = process.platform === "win32" ? "rdf-lsp.exe" : "rdf-lsp";
const { values: options } = parseArgs({
  options: {
    server: { type: "string" },
    "no-server": { type: "boolean" },
    notices: { type: "string" },
    out: { type: "string", default: join(repository, "dist", "rdf-lsp.vsix") },
  },
});

const stage = mkdtempSync(join(tmpdir(), "rdf-lsp-vsix-"));
try {
  for (const name of ["package.json", "README.md", "languages", "media", "syntaxes"]) {
    cpSync(join(source, name), join(stage, name), { recursive: true });
  }
  cpSync(join(repository, "LICENSE"), join(stage, "LICENSE"));
  const server = options["no-server"] ? undefined : (options.server ?? buildServer());
  if (server !== undefined) {
    cpSync(server, join(stage, "server", program), { dereference: true });
  }
  const notices = noticesOf(await bundle());
  if (options.notices !== undefined) {
    notices.push(readFileSync(options.notices, "utf8"));
  }
  writeFileSync(join(stage, "THIRD-PARTY-NOTICES.txt"), notices.join("\n\n"));
  writeFileSync(join(stage, ".vscodeignore"), "");
  mkdirSync(dirname(options.out), { recursive: true });
  await createVSIX({
    cwd: stage,
    packagePath: resolve(options.out),
    target: server === undefined ? undefined : `${process.platform}-${process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(stage, { recursive: true });
}

function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked", "-p", "rdf-lsp"], { cwd: repository, stdio: "inherit" });
  return resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "release", program);
}

/** Bundles the extension and the diagram's page. Returns the files that went in. */
async function bundle() {
  const results = await Promise.all([
    bundleInto("dist", ["src/extension.ts"], "node"),
    bundleInto("dist/page", ["src/page/main.ts", "src/page/style.css"], "browser"),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}

/** @param {string} folder @param {string[]} entryPoints @param {"node" | "browser"} platform */
function bundleInto(folder, entryPoints, platform) {
  return build({
    absWorkingDir: source,
    entryPoints,
    outdir: join(stage, folder),
    platform,
    target: "es2022",
    external: ["vscode"],
    bundle: true,
    minify: true,
    legalComments: "none",
    metafile: true,
  });
}

/** The licence of each package that these files come from. @param {string[]} files */
function noticesOf(files) {
  const packages = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(packages)].sort().map((folder) => {
    const licence = readdirSync(join(source, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (licence === undefined) {
      throw new Error(`${folder} has no licence file`);
    }
    return `==== ${folder.replace(/.*node_modules\//, "")} ====\n\n${readFileSync(join(source, folder, licence), "utf8")}`;
  });
}
