import assert from "node:assert/strict";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { Helix } from "./support/helix.ts";
import { documented } from "./support/home.ts";
import { openAt, sees, seesOnHover, testEverydayWork } from "./support/scenario.ts";

describe("Helix", () => {
  const helix = new Helix();
  const languages = join(helix.home.folder, ".config/helix/languages.toml");
  const install = () => helix.home.run("sh", "-ec", documented("Helix", "sh"));
  before(() => helix.start());
  after(() => {
    helix.home.remove();
  });

  testEverydayWork(helix);

  for (const [file, first, second] of [
    ["staff.ttl", "@prefix", '"Zoë'],
    ["staff.rdf", "<owl:Ontology", "rdf:resource="],
    ["family.ofn", "ObjectPropertyAssertion", "<http://example.org/family#>"],
  ] as const) {
    it(`highlights ${file}`, async () => {
      await helix.open(file);
      const screen = helix.colouredScreen();
      const colourOf = (text: string) => screen.slice(0, screen.indexOf(text)).match(/38;2;[\d;]+m/g)?.at(-1);
      assert.ok(screen.includes(first) && screen.includes(second));
      assert.notEqual(colourOf(first), colourOf(second));
    });
  }

  it("selects a statement as a text object", async () => {
    await openAt(helix, "school.ttl", "rdfs:|domain");
    helix.press("m", "a", "t", "d");
    await sees(helix, /<script>" \.\n(\s*\d+\s*\n){3}\s*\d+ +uni:Lecturer a/);
  });

  it("indents inside a statement", async () => {
    await openAt(helix, "school.ttl", "uni:teaches a |owl:ObjectProperty");
    helix.press("o", "x");
    await sees(helix, /12 {6}x/);
  });

  it("takes settings as the manual gives them", async () => {
    appendFileSync(languages, documented("Helix", "toml").replace('"rdfs"', '"none"'));
    await openAt(helix, "staff.ttl", "uni:teaches :alg|ebra");
    await helix.command("config-reload");
    await sees(helix, /Config refreshed/);
    await helix.command("lsp-restart");
    await seesOnHover(helix, /^(?![^]*uni:Course)[^]*staff#algebra/);
  });

  it("installs again without harm to the user's own languages", () => {
    const own = '[[language]]\nname = "rust"\nauto-format = false\n';
    writeFileSync(languages, own + readFileSync(languages, "utf8"));
    install();
    const text = readFileSync(languages, "utf8");
    assert.ok(text.startsWith(own));
    assert.equal(text.match(/name = "turtle"/g)?.length, 1);
    assert.doesNotMatch(helix.home.run("hx", "--health", "n3"), /✘/);
  });
});
