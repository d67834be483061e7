import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, it } from "node:test";

import { Home, released } from "./support/home.ts";

describe("the release", () => {
  const home = new Home();
  after(() => {
    home.remove();
  });

  it("has an archive with the program, its completions, its manual and the licences", () => {
    home.run("tar", "-xzf", released(".tar.gz"), "--strip-components=1");
    const text = (file: string) => readFileSync(join(home.project, file), "utf8");
    assert.match(home.run("./rdf-lsp", "infer", "staff.ttl"), /staff#algebra> \S+#type> \S+school#Course>/);
    assert.match(text("completions/_rdf-lsp"), /^#compdef rdf-lsp/);
    assert.match(text("man/rdf-lsp.1"), /^\.TH rdf-lsp 1/im);
    assert.match(text("LICENSE"), /^MIT License/);
    assert.match(text("THIRD-PARTY-NOTICES.txt"), /tower-lsp [^]*Permission is hereby granted/);
  });

  it("has an extension with the server's version, and the licences of both", () => {
    const packed = (file: string) => home.run("unzip", "-p", released(".vsix"), `extension/${file}`);
    const { version } = JSON.parse(packed("package.json")) as { version: string };
    assert.ok(released(".vsix").includes(`rdf-lsp-${version}-`));
    assert.match(packed("THIRD-PARTY-NOTICES.txt"), /vscode-languageclient[^]*tower-lsp/);
  });
});
