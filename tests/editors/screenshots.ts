// Run by `screenshots`, with the extension, the corpus and a folder for the pictures.

import { cpSync } from "node:fs";
import { basename, join } from "node:path";

import { openAt, seesOnHover } from "./support/scenario.ts";
import { VsCode } from "./support/vscode.ts";

const SCENES = [
  {
    name: "pizza",
    file: "pizza/pizza.owl",
    term: ':Class rdf:about="#Marg|herita">',
    unfolded: [":DomainConcept", ":Food", ":Pizza", ":CheeseyPizza"],
    completion: { at: 'rdf:resource="#|TomatoTopping"', start: "Mo", offer: /Mozzarella/ },
  },
  {
    name: "gist",
    file: "gist/gistCore.ttl",
    term: "\ngist:Per|son\n",
    unfolded: ["gist:Composite", "gist:Collection"],
    completion: { at: "\n|\ngist:Person\n", start: "_:ann a gist:Person ; gist:has", offer: /has/ },
  },
];

const [vsix = "", corpus = "", folder = ""] = process.argv.slice(2);
const code = new VsCode();
try {
  await code.start(vsix, {
    "editor.stickyScroll.enabled": false,
    "breadcrumbs.enabled": false,
    "editor.links": false,
    "workbench.editor.openSideBySideDirection": "down",
    "security.workspace.trust.banner": "never",
  });
  await code.page.setViewportSize({ width: 1360, height: 720 });
  for (const { name, file, term, unfolded, completion } of SCENES) {
    cpSync(join(corpus, file), join(code.home.project, basename(file)));
    await openAt(code, basename(file), completion.at);
    await code.suggest(completion.start, completion.offer);
    await shoot(`${name}-completion`);

    const { line, column } = await openAt(code, basename(file), term);
    await seesOnHover(code, /Subclass of|Equivalent to/i);
    await shoot(`${name}-hover`);

    await code.command("Ontology: Focus on Classes View");
    for (const row of unfolded) {
      await code.unfold(row);
    }
    await code.command("RDF: Show Diagram");
    await code.diagram.locator(".focus").waitFor();
    await code.command("View: Focus First Editor Group");
    await code.moveTo(line, " ".repeat(column - 1));
    await shoot(`${name}-diagram`);
    await code.command("View: Close All Editors");
    await code.command("View: Show Explorer");
  }
} finally {
  await code.stop();
}

async function shoot(name: string): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await code.page.emulateMedia({ colorScheme });
    await code.page.waitForTimeout(2500);
    await code.page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) });
  }
}
