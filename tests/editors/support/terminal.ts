import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { eventually } from "./eventually.ts";
import { Home } from "./home.ts";
import type { Place } from "./scenario.ts";

/** A modal editor in a terminal of its own. Its status line must read `MODE FILE LANGUAGE LINE:COLUMN`. */
export abstract class TerminalEditor {
  readonly home = new Home();

  screen(): string {
    return this.tmux("capture-pane", "-p");
  }

  /** The screen with the escape sequences that colour it. */
  colouredScreen(): string {
    return this.tmux("capture-pane", "-p", "-e");
  }

  language(): string {
    return this.status().language;
  }

  place(): Place {
    return this.status().place;
  }

  async type(text: string): Promise<void> {
    await this.insert(text);
    await this.escape();
  }

  async command(line: string): Promise<void> {
    await this.escape();
    this.write(`:${line}`);
    this.press("Enter");
  }

  press(...keys: string[]): void {
    this.tmux("send-keys", ...keys);
  }

  protected async launch(program: string): Promise<void> {
    this.tmux("-u", "-f", "/dev/null", "set", "-s", "escape-time", "0", ";", "new", "-d", "-x140", "-y50", program);
    await eventually(() => this.status());
  }

  protected async insert(text: string): Promise<void> {
    await this.escape();
    this.write(`i${text}`);
    await eventually(() => {
      assert.equal(this.status().mode, "INS");
    });
  }

  protected async escape(): Promise<void> {
    this.press("Escape");
    // A key that follows at once would be read as Alt with that key.
    await sleep(60);
    await eventually(() => {
      assert.equal(this.status().mode, "NOR");
    });
  }

  protected async arrivesAt(wanted: Partial<Place>): Promise<void> {
    await eventually(() => {
      assert.partialDeepStrictEqual(this.place(), wanted);
    });
  }

  protected write(text: string): void {
    this.press("-l", "--", text);
  }

  private status(): { mode: string; language: string; place: Place } {
    const screen = this.screen();
    const found = /^ *(NOR|INS) +(\[.*?\]|\S+) +(\w*) +(\d+):(\d+)/m.exec(screen);
    assert.ok(found, `there is no status line in:\n${screen}`);
    const [, mode = "", file = "", language = "", line, column] = found;
    return { mode, language, place: { file, line: Number(line), column: Number(column) } };
  }

  private tmux(...parameters: string[]): string {
    return this.home.run("tmux", "-S", join(this.home.folder, "tmux"), ...parameters);
  }
}
