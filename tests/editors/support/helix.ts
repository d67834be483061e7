import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { repeatUntil } from "./eventually.ts";
import { documented } from "./home.ts";
import { type Editor, seesOnHover } from "./scenario.ts";
import { TerminalEditor } from "./terminal.ts";

const CONFIGURATION = `[editor]
auto-completion = false
true-color = true
statusline = { left = ["mode", "file-base-name", "file-type", "position"], right = [] }
`;

export class Helix extends TerminalEditor implements Editor {
  /** Follows the steps of the manual. */
  async start(): Promise<void> {
    this.home.installServer();
    this.home.run("sh", "-ec", documented("Helix", "sh"));
    writeFileSync(join(this.home.folder, ".config/helix/config.toml"), CONFIGURATION);
    await this.launch("hx school.ttl");
    // Helix drops requests until the server has started.
    await this.moveTo(7, "uni:");
    await seesOnHover(this, /school#Person/);
  }

  async open(file: string): Promise<void> {
    await this.command("buffer-close-all!");
    await this.arrivesAt({ file: "[scratch]" });
    await this.command(`open ${file}`);
    await this.arrivesAt({ file });
  }

  async moveTo(line: number, before: string): Promise<void> {
    const steps = Array.from(before).length;
    await this.escape();
    this.write(`${line}gg${steps > 0 ? `${steps}l` : ""}`);
    await this.arrivesAt({ line, column: steps + 1 });
  }

  async complete(start: string, offer: RegExp): Promise<void> {
    await this.insert(start);
    await repeatUntil(
      () => {
        this.press("C-x");
      },
      () => {
        assert.match(this.screen(), offer);
      },
    );
    this.press("Tab", "Enter");
    await this.escape();
  }

  async hover(): Promise<void> {
    await this.escape();
    this.write(" k");
  }

  async goToError(): Promise<void> {
    await this.escape();
    // Helix selects the diagnostic; then the cursor goes to the start of the selection.
    this.write("]d");
    this.press("M-:", "M-\\;");
  }

  async goToDefinition(): Promise<void> {
    await this.escape();
    this.write("gd");
  }
}
