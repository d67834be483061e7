// What a user does in any editor.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { it } from "node:test";

import { eventually, repeatUntil } from "./eventually.ts";
import type { Home } from "./home.ts";

/** Lines and columns count from 1, columns in characters. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Editor {
  readonly home: Home;
  /** Shows the file as it is on disk, and no other. */
  open(file: string): Promise<void>;
  language(): Promise<string> | string;
  place(): Promise<Place> | Place;
  /** Puts the cursor after `before`, which is how the line starts. */
  moveTo(line: number, before: string): Promise<void>;
  type(text: string): Promise<void>;
  /** Types the start of a word, and accepts the first completion once the list shows `offer`. */
  complete(start: string, offer: RegExp): Promise<void>;
  hover(): Promise<void>;
  goToError(): Promise<void>;
  goToDefinition(): Promise<void>;
  /** The text that the user sees. */
  screen(): Promise<string> | string;
}

/** Opens a file with the cursor at the `|` of `marked`. */
export async function openAt(editor: Editor, file: string, marked: string): Promise<Place> {
  const [lead = "", rest = ""] = marked.split("|");
  const text = readFileSync(join(editor.home.project, file), "utf8");
  assert.ok(text.includes(lead + rest), `${file} lacks ${marked}`);
  const lines = text.slice(0, text.indexOf(lead + rest) + lead.length).split("\n");
  const before = lines.at(-1) ?? "";
  const place = { file: basename(file), line: lines.length, column: Array.from(before).length + 1 };
  await editor.open(file);
  await editor.moveTo(place.line, before);
  return place;
}

export async function sees(editor: Editor, wanted: RegExp): Promise<void> {
  await eventually(async () => {
    assert.match(await editor.screen(), wanted);
  });
}

export async function seesOnHover(editor: Editor, wanted: RegExp): Promise<void> {
  await repeatUntil(
    () => editor.hover(),
    async () => {
      assert.match(await editor.screen(), wanted);
    },
  );
}

const SYNTAXES = [
  {
    file: "staff.ttl",
    individual: "uni:teaches :alg|ebra",
    completion: { at: '📐" ; | .', start: "foa", declaration: /@prefix foaf: <http:\/\/xmlns.com\/foaf\/0.1\/>/ },
  },
  {
    file: "staff.rdf",
    individual: 'rdf:resource="#alg|ebra"',
    completion: { at: "📐</rdfs:label|>", start: "><foa", declaration: /xmlns:foaf="http:\/\/xmlns.com\/foaf\/0.1\/"/ },
  },
];

const OTHER_FILES = {
  "family.n3": "n3",
  "family.nt": "ntriples",
  "family.owl": "rdfxml",
  "family.ofn": "ofn",
  "family-edit.owl": "ofn",
  "family.owx": "owx",
};

export function testEverydayWork(editor: Editor): void {
  for (const { file, individual, completion } of SYNTAXES) {
    it(`shows an error where it was typed in ${file}`, async () => {
      const place = await openAt(editor, file, "|uni:teaches");
      await editor.type("no");
      await repeatUntil(
        async () => {
          await editor.moveTo(1, "");
          await editor.goToError();
        },
        async () => {
          assert.deepEqual(await editor.place(), place);
          assert.match(await editor.screen(), /prefix `nouni:` is not declared/);
        },
      );
    });

    it(`shows an inferred type on hover in ${file}`, async () => {
      await openAt(editor, file, individual);
      await seesOnHover(editor, /uni:Course.*inferred|inferred.*uni:Course/i);
    });

    it(`completes and declares a prefix in ${file}`, async () => {
      await openAt(editor, file, completion.at);
      await editor.complete(completion.start, /foaf/);
      await sees(editor, completion.declaration);
      await sees(editor, /📐.*[ <]foaf:/u);
    });

    it(`follows a definition from ${file} into another file`, async () => {
      await openAt(editor, file, "uni:tea|ches");
      await seesOnHover(editor, /uni:Lecturer/);
      await editor.goToDefinition();
      await eventually(async () => {
        const { file, line } = await editor.place();
        assert.deepEqual({ file, line }, { file: "school.ttl", line: 11 });
      });
    });
  }

  for (const [file, language] of Object.entries(OTHER_FILES)) {
    it(`attaches to ${file} as ${language}`, async () => {
      await openAt(editor, file, "kno|ws");
      await eventually(async () => {
        assert.equal(await editor.language(), language);
      });
      await seesOnHover(editor, /knows>? · object property/);
    });
  }
}
