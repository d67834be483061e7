import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const REPOSITORY = resolve(import.meta.dirname, "../../..");

/** A value that `run` and `screenshots` provide. */
export function fromEnvironment(name: string): string {
  const value = process.env[name];
  if (!value) {
    throw new Error(`${name} is not set; start the tests with tests/editors/run`);
  }
  return value;
}

/** The file of the release that ends like this. */
export function released(ending: string): string {
  const folder = fromEnvironment("RDF_LSP_RELEASE");
  return join(folder, readdirSync(folder).find((name) => name.endsWith(ending)) ?? ending);
}

/** A new user's home folder, with a checkout in `~/rdf-lsp` and a copy of the sample project. */
export class Home {
  readonly folder = mkdtempSync(join(tmpdir(), "rdf-lsp-home-"));
  readonly project = join(this.folder, "my ontologies");
  readonly environment = {
    HOME: this.folder,
    PATH: [join(this.folder, "bin"), join(fromEnvironment("RDF_LSP_TOOLS"), "bin"), "/usr/bin", "/bin"].join(":"),
    LANG: "C.UTF-8",
    SHELL: "/bin/sh",
  };

  constructor() {
    mkdirSync(join(this.folder, "bin"));
    // VS Code takes its PATH from a login shell.
    writeFileSync(join(this.folder, ".profile"), `export PATH=${this.environment.PATH}\n`);
    symlinkSync(REPOSITORY, join(this.folder, "rdf-lsp"));
    cpSync(join(REPOSITORY, "tests/editors/project"), this.project, { recursive: true });
    mkdirSync(join(this.project, ".git"));
  }

  /** Puts the server on `PATH`, as `cargo install` does. */
  installServer(): void {
    symlinkSync(fromEnvironment("RDF_LSP_BINARY"), join(this.folder, "bin", "rdf-lsp"));
  }

  run(program: string, ...parameters: string[]): string {
    const options = { cwd: this.project, env: this.environment, timeout: 120_000, maxBuffer: Infinity, stdio: "pipe" } as const;
    return execFileSync(program, parameters, { ...options, encoding: "utf8" });
  }

  /** Ends every process that was started in this home, for some outlive their parents, and deletes it. */
  remove(): void {
    for (const id of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
      try {
        if (readFileSync(`/proc/${id}/environ`, "utf8").split("\0").includes(`HOME=${this.folder}`)) {
          process.kill(Number(id), "SIGKILL");
        }
      } catch {
        // It has ended by itself.
      }
    }
    rmSync(this.folder, { recursive: true, maxRetries: 10 });
  }
}

/** The first block of code in this language under a heading of docs/editors.md. */
export function documented(heading: string, language: string): string {
  const section = readFileSync(join(REPOSITORY, "docs/editors.md"), "utf8").split(`\n## ${heading}\n`)[1];
  const code = new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(section ?? "")?.[1];
  if (code === undefined) {
    throw new Error(`docs/editors.md has no ${language} block under ${heading}`);
  }
  return code;
}
