import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { eventually } from "./support/eventually.ts";
import { Neovim } from "./support/neovim.ts";
import { openAt, sees, testEverydayWork } from "./support/scenario.ts";

describe("Neovim", () => {
  const neovim = new Neovim();
  before(() => neovim.start());
  after(() => {
    neovim.home.remove();
  });

  testEverydayWork(neovim);

  for (const [file, marked, capture] of [
    ["staff.ttl", '"|Zoë', "string"],
    ["staff.rdf", "<owl:|Ontology", "tag"],
    ["family.ofn", "|Ontology", "keyword"],
  ] as const) {
    it(`highlights ${file}`, async () => {
      await openAt(neovim, file, marked);
      await neovim.command("lua print('captures', unpack(vim.treesitter.get_captures_at_cursor()))");
      await sees(neovim, new RegExp(`^captures.* ${capture}\\b`, "m"));
    });
  }

  it("folds a statement", async () => {
    await neovim.open("school.ttl");
    await neovim.command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()");
    await sees(neovim, /3 lines: uni:teaches/);
    await neovim.command("setlocal nofoldenable");
  });

  it("indents a statement while it is typed", async () => {
    await neovim.open("family.n3");
    await neovim.command("setlocal expandtab shiftwidth=4 signcolumn=no");
    await neovim.type(':a :b "[" ;\r:c [\r:d :e\r] .\r:f :g :h .\r');
    await sees(neovim, /^:a :b "\[" ;\n {4}:c \[\n {8}:d :e\n {4}\] \.\n:f :g/);
  });

  it("renames in a closed file that has changed on disk", async () => {
    const prefix = "@prefix : <http://e.test/pull#> .\n";
    const data = join(neovim.home.project, "pulled.ttl");
    writeFileSync(join(neovim.home.project, "terms.ttl"), `${prefix}:Person a :Kind .\n`);
    writeFileSync(data, `${prefix}:eve a :Person .\n`);
    await openAt(neovim, "terms.ttl", ":P|erson");
    await neovim.command("lua vim.lsp.buf_request_sync(0, 'rdf-lsp/wait', vim.empty_dict(), 60000) print('indexed')");
    await sees(neovim, /^indexed/m);
    writeFileSync(data, `${prefix}:eve :n 1234567890 .\n:eve a :Person .\n`);
    await neovim.command("lua vim.lsp.buf.rename('Individual')");
    await sees(neovim, /^.*:Individual a :Kind/m);
    await neovim.command("silent wall");
    await eventually(() => {
      assert.equal(readFileSync(data, "utf8"), `${prefix}:eve :n 1234567890 .\n:eve a :Individual .\n`);
    });
  });

  it("has a help page", async () => {
    await neovim.command("help rdf-lsp");
    await sees(neovim, /There is no set-up call/);
    await neovim.command("helpclose");
  });

  it("is healthy, and says what to do once the server is gone", () => {
    const check = "nvim --headless '+checkhealth rdf-lsp' '+write! report' +qall! && cat report";
    const health = () => neovim.home.run("sh", "-c", check);
    assert.equal(health().match(/OK /g)?.length, 4);
    rmSync(join(neovim.home.folder, "bin/rdf-lsp"));
    assert.match(health(), /`rdf-lsp` is not on \$PATH[^]*cargo install/);
  });
});
