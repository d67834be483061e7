import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { documented } from "./home.ts";
import { type Editor, sees } from "./scenario.ts";
import { TerminalEditor } from "./terminal.ts";

const STATUS_LINE = "%{mode() == 'n' ? 'NOR' : 'INS'} %t %{&filetype} %l:%{charcol('.')}";

export class Neovim extends TerminalEditor implements Editor {
  /** Follows the steps of the manual. */
  async start(): Promise<void> {
    this.home.installServer();
    const folder = join(this.home.folder, ".config/nvim");
    mkdirSync(folder, { recursive: true });
    const forTests = `vim.o.statusline = [[${STATUS_LINE}]]\nvim.o.completeopt = 'menuone,noinsert'\nvim.o.ttimeoutlen = 0`;
    writeFileSync(join(folder, "init.lua"), `${documented("Neovim", "lua")}\n${forTests}\n`);
    await this.launch("nvim");
    await this.command("RdfLspBuild");
    await sees(this, /the parsers are built/);
  }

  async open(file: string): Promise<void> {
    await this.command("silent %bwipeout!");
    await this.arrivesAt({ line: 0 });
    await this.command(`edit ${file}`);
    await this.arrivesAt({ file });
    await this.command("lua vim.wait(60000, function() return vim.bo.omnifunc:find('lsp') end) print('attached')");
    await sees(this, /^attached/m);
  }

  async moveTo(line: number, before: string): Promise<void> {
    const column = Array.from(before).length + 1;
    await this.command(`call setcursorcharpos(${line}, ${column})`);
    await this.arrivesAt({ line, column });
  }

  async complete(start: string, offer: RegExp): Promise<void> {
    await this.insert(start);
    this.press("C-x", "C-o");
    await sees(this, offer);
    this.press("C-y");
    await this.escape();
  }

  async hover(): Promise<void> {
    // A second `K` would enter the hover that is open.
    await this.command("fclose!");
    this.write("K");
  }

  async goToError(): Promise<void> {
    await this.command("lua vim.diagnostic.jump({ count = 1, severity = 'ERROR', float = true })");
  }

  async goToDefinition(): Promise<void> {
    await this.escape();
    this.press("C-]");
  }
}
