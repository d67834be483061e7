import assert from "node:assert/strict";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { eventually } from "./support/eventually.ts";
import { released } from "./support/home.ts";
import { openAt, sees, seesOnHover, testEverydayWork } from "./support/scenario.ts";
import { VsCode } from "./support/vscode.ts";

describe("VS Code", () => {
  const code = new VsCode();
  const planted = join(code.home.project, "planted");
  before(async () => {
    // Were this setting taken, no test would pass.
    writeFileSync(planted, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    mkdirSync(join(code.home.project, ".vscode"));
    writeFileSync(join(code.home.project, ".vscode/settings.json"), JSON.stringify({ "rdf-lsp.server.path": planted }));
    await code.start(released(".vsix"));
  });
  after(() => code.stop());

  it("runs its own server in an untrusted workspace that names another", async () => {
    await code.open("staff.ttl");
    assert.match(await code.statusItem("status.workspaceTrust").innerText(), /Restricted Mode/);
    assert.match(await code.status.innerText(), /OWL/);
  });

  testEverydayWork(code);

  it("shows a tree that tells inferred from asserted, jumps to source and follows edits", async () => {
    await openAt(code, "staff.ttl", "|:zoe");
    await code.page.getByRole("tab", { name: "Ontology" }).click();
    await code.unfold("uni:Person");
    await code.unfold("uni:Lecturer");
    await code.unfold("uni:Staff");
    assert.doesNotMatch(await code.row("uni:Lecturer").innerText(), /inferred/);
    await code.row("uni:Tutor").getByText("inferred").waitFor();

    await code.page.locator(".monaco-editor .view-line").first().click();
    await code.moveTo(8, "");
    await code.type(":Dean rdfs:subClassOf uni:Person .");
    await code.row(":Dean").waitFor();
    await code.row("uni:Tutor").click();
    await eventually(async () => {
      assert.partialDeepStrictEqual(await code.place(), { file: "school.ttl", line: 20 });
    });
  });

  it("draws a diagram that is clickable, keeps labels as text, and exports", async () => {
    await openAt(code, "school.ttl", "|uni:Tutor");
    await code.command("RDF: Show Diagram");
    await code.diagram.locator(".focus", { hasText: "uni:Tutor" }).waitFor();
    const dashes = await code.diagram.locator(".edge.inferred").first().evaluate((edge) => getComputedStyle(edge).strokeDasharray);
    assert.notEqual(dashes, "none");

    await code.diagram.locator(".node", { hasText: "uni:Course" }).click();
    await code.diagram.locator(".focus", { hasText: "<b>course</b> & <script>" }).waitFor();
    await eventually(async () => {
      assert.equal(await code.page.locator(".active-line-number").first().innerText(), "9");
    });

    await code.diagram.getByRole("button", { name: "Export SVG" }).click();
    await code.page.getByRole("button", { name: "OK" }).click();
    await eventually(() => {
      const svg = readFileSync(join(code.home.project, "Course.svg"), "utf8");
      assert.match(svg, /^<svg xmlns=.*&lt;b&gt;course&lt;\/b&gt; &amp; &lt;script&gt;/s);
      assert.doesNotMatch(svg, /var\(--/);
    });
  });

  it("follows its settings, and leaves the others to rdf-lsp.toml", async () => {
    await code.open("staff.ttl");
    writeFileSync(join(code.home.project, "rdf-lsp.toml"), 'reasoning = "rdfs"\n');
    await code.status.getByText("RDFS").waitFor();
    code.configure({ "rdf-lsp.reasoning": "none" });
    await code.status.getByText("No reasoning").waitFor();
  });

  it("says what to do without a server, and then finds one on PATH", async () => {
    await openAt(code, "staff.ttl", "uni:tea|ches");
    const bundled = code.home.run("find", code.home.folder, "-path", "*/extensions/*/server/rdf-lsp").trim();
    renameSync(bundled, `${bundled}.gone`);
    await code.command("RDF: Restart Server");
    await sees(code, /The rdf-lsp server is not installed/);
    await code.status.getByText("stopped").waitFor();

    code.home.installServer();
    await code.command("RDF: Restart Server");
    await seesOnHover(code, /school#teaches/);
  });

  it("names a wrong path setting", async () => {
    code.configure({ "rdf-lsp.server.path": "~/nowhere" });
    await sees(code, /There is no program at "~\/nowhere"/);
  });
});
