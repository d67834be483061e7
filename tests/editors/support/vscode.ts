import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

import { eventually, PATIENCE, repeatUntil } from "./eventually.ts";
import { Home } from "./home.ts";
import type { Editor, Place } from "./scenario.ts";

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "workbench.enableExperiments": false,
  "workbench.settings.enableNaturalLanguageSearch": false,
  "json.schemaDownload.enable": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.startupPrompt": "never",
  "window.autoDetectColorScheme": true,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
};

/** The real workbench and extension host, served by code-server to a headless Chromium. */
export class VsCode implements Editor {
  readonly home = new Home();
  private browser: Browser | undefined;
  private openPage: Page | undefined;

  get page(): Page {
    assert.ok(this.openPage, "VS Code did not start");
    return this.openPage;
  }

  get status(): Locator {
    return this.statusItem("rdf-lsp.rdf-lsp.status");
  }

  get diagram(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Installs the extension and opens the project, which is not trusted. */
  async start(vsix: string, settings: object = {}): Promise<void> {
    this.writeSettings("User", { ...SETTINGS, ...settings });
    this.configure({});
    Object.assign(this.home.environment, { EXTENSIONS_GALLERY: "{}" });
    const quiet = ["--disable-telemetry", "--disable-update-check"];
    this.home.run("code-server", ...quiet, "--install-extension", vsix);
    const options = [...quiet, "--bind-addr", "127.0.0.1:0", "--auth", "none"];
    const server = spawn("code-server", options, { env: this.home.environment, stdio: ["ignore", "pipe", "ignore"] });
    let log = "";
    server.stdout.on("data", (data: Buffer) => (log += data.toString()));
    this.browser = await chromium.launch({
      executablePath: this.home.run("sh", "-c", "command -v chromium").trim(),
      env: this.home.environment,
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const address = await eventually(() => /listening on (http:\S+)/.exec(log)?.[1] ?? assert.fail(log));
    this.openPage = await this.browser.newPage({ viewport: { width: 1280, height: 760 } });
    this.page.setDefaultTimeout(PATIENCE);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.home.project)}`);
    await this.page.getByRole("treeitem", { name: "school.ttl" }).waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    this.home.remove();
  }

  /** Writes the user's settings for this machine, which code-server watches. */
  configure(settings: object): void {
    this.writeSettings("Machine", settings);
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    const tabs = this.page.locator(".tabs-container .tab");
    for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
      await this.command("View: Revert and Close Editor");
      await tabs.nth(count - 1).waitFor({ state: "detached" });
    }
    await this.pick(join(this.home.project, file), basename(file));
    await this.page.locator(".monaco-editor.focused .view-line").first().waitFor();
    await this.status.locator(".codicon-check, .codicon-error").waitFor();
  }

  async language(): Promise<string> {
    return (await this.page.locator(".editor-instance[data-mode-id]").first().getAttribute("data-mode-id")) ?? "";
  }

  async place(): Promise<Place> {
    const [line = 0, column = 0] = (await this.statusItem("status.editor.selection").innerText()).match(/\d+/g) ?? [];
    const file = (await this.page.locator(".tab.active").first().getAttribute("data-resource-name")) ?? "";
    return { file, line: Number(line), column: Number(column) };
  }

  async moveTo(line: number, before: string): Promise<void> {
    await this.pick(`:${line}:${before.length + 1}`, `line ${line}`);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  async suggest(start: string, offer: RegExp): Promise<void> {
    await this.type(start);
    const first = this.page.locator(".suggest-widget.visible .monaco-list-row.focused");
    await repeatUntil(
      () => this.press("Escape", "Control+Space"),
      async () => {
        assert.match((await first.allInnerTexts()).join(), offer);
      },
    );
  }

  async complete(start: string, offer: RegExp): Promise<void> {
    await this.suggest(start, offer);
    await this.press("Enter");
  }

  async hover(): Promise<void> {
    await this.press("Escape", "Control+K", "Control+I");
  }

  async goToError(): Promise<void> {
    await this.press("F8");
  }

  async goToDefinition(): Promise<void> {
    await this.press("Escape", "F12");
  }

  async screen(): Promise<string> {
    return (await this.page.locator(".monaco-workbench").first().innerText()).replaceAll("\u00a0", " ");
  }

  statusItem(id: string): Locator {
    return this.page.locator(`.statusbar-item[id="${id}"]`);
  }

  /** The first row of the tree of classes that has this name. */
  row(name: string): Locator {
    const classes = this.page.locator(".sidebar .pane", { has: this.page.getByRole("heading", { name: "Classes" }) });
    return classes.locator(".monaco-list-row", { has: this.page.getByText(name, { exact: true }) }).first();
  }

  async unfold(name: string): Promise<void> {
    if ((await this.row(name).getAttribute("aria-expanded")) !== "true") {
      await this.row(name).locator(".monaco-tl-twistie").click();
    }
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  private writeSettings(scope: string, settings: object): void {
    const folder = join(this.home.folder, ".local/share/code-server", scope);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
  }

  /** Types into the box at the top of the window, and takes the entry with this text. */
  private async pick(query: string, entry: string): Promise<void> {
    const box = this.page.locator(".quick-input-widget");
    await eventually(async () => {
      await this.press("Escape", "F1");
      await box.locator("input[type=text]").fill(query, { timeout: 5000 });
      await box.locator(".monaco-list-row", { hasText: entry }).first().click({ timeout: 5000 });
    });
  }
}
