import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { textMate, treeSitter } from "./support/highlighters.ts";
import { Home } from "./support/home.ts";

/** `typed` is typed key by key between `above` and `next`. Only `next` may then lose its colours. */
const GRAMMARS = [
  {
    parser: "rdf_turtle",
    helix: "turtle",
    vscode: "turtle",
    above: '@prefix ex: <http://e.test/#> .\nex:a a ex:B ; ex:size 12 . # "why\n',
    typed: `ex:c ex:p [ ex:q "text"@en, 'x'^^ex:T ] ; ex:r ( <http://e.test/#d> 1.5 ) , <<( _:b ex:p true )>> .`,
    next: '\nex:next ex:p "one" .\n',
    below: 'ex:e ex:p "two # three", <http://e.test/#f> ;\n  ex:q """long\ntext""" . # end\n{ ?x a ex:B } => { ?x a ex:C } .\n',
    colours: { "@prefix": /keyword/, "12": /num/, '"why': /comment/, "# three": /string/, "text\"": /string/, "?x": /variable/ },
  },
  {
    parser: "rdf_xml",
    helix: "rdfxml",
    vscode: "xml",
    above: `<!DOCTYPE rdf:RDF [ <!ENTITY ex "http://e.test/#"> ]>\n<rdf:RDF xmlns:ex='urn:x'>\n  <ex:A rdf:about="#a"/>\n  `,
    typed: '<ex:B rdf:about="&ex;b"><ex:p xml:lang="en">some text</ex:p></ex:B>',
    next: '\n  <ex:Next rdf:about="#next"/>\n',
    below: '  <ex:C rdf:about="#c">\n    <ex:q rdf:resource="#d"/>\n  </ex:C>\n  <!-- <end> -->\n  <ex:D/>\n',
    colours: { ENTITY: /keyword/, "ex:C": /tag/, "rdf:resource": /attribute/, "#d": /string/, "<end>": /comment/ },
  },
  {
    parser: "owl_functional",
    helix: "ofn",
    vscode: "ofn",
    above: 'Prefix(ex:=<http://e.test/#>)\nOntology(\nDeclaration(Class(ex:A)) # "why\n',
    typed: 'SubClassOf(Annotation(ex:p "text"@en) <http://e.test/#B> ObjectMinCardinality(2 ex:q))',
    next: '\nAnnotationAssertion(ex:p ex:next "one")\n',
    below: 'AnnotationAssertion(ex:p ex:C "two # three\nfour"^^ex:T)\nSubClassOf(ex:C <http://e.test/#D>) # end\n',
    colours: { Prefix: /keyword/, '"why': /comment/, "# three": /string/, four: /string/, SubClassOf: /function|constructor/ },
  },
];
const ENDINGS: Record<string, string> = { rdf_xml: "</rdf:RDF>\n", owl_functional: ")\n" };

/** A name may pass for a subject or a predicate until its statement can be told from the unfinished one above. */
const kindOf = (colour: string) => (/^(variable|type\.definition|property|constructor|function)$/.test(colour) ? "" : colour);

describe("highlighting", () => {
  const home = new Home();
  before(() => home.run("nvim", "--headless", "--cmd", "set runtimepath+=~/rdf-lsp/editors/neovim", "+RdfLspBuild", "+quit"));
  after(() => {
    home.remove();
  });

  for (const { parser, helix, vscode, above, typed, next, below, colours } of GRAMMARS) {
    const textWith = (start: string) => above + start + next + below + (ENDINGS[parser] ?? "");
    const highlighters = {
      Neovim: treeSitter(home, parser, `editors/neovim/queries/${parser}`),
      Helix: treeSitter(home, parser, `editors/helix/queries/${helix}`),
      "VS Code": textMate(`editors/vscode/syntaxes/${vscode}.json`),
    };
    for (const [editor, highlight] of Object.entries(highlighters)) {
      it(`${editor}'s rules fit ${parser}`, async () => {
        const text = textWith("");
        const [painted = []] = await highlight([text]);
        for (const [part, colour] of Object.entries(colours) as [string, RegExp][]) {
          assert.match(painted[text.indexOf(part)] ?? "", colour, `${part} is ${String(painted[text.indexOf(part)])}`);
        }
      });

      it(`${editor} keeps the colours of ${parser} around a half-typed statement`, async () => {
        const starts = Array.from({ length: typed.length + 1 }, (_, length) => typed.slice(0, length));
        const paintings = await highlight(starts.map(textWith));
        const around = starts.map((start, index) => {
          const from = above.length + start.length + next.length;
          const painted = paintings[index] ?? [];
          return [...painted.slice(0, above.trimEnd().length), ...painted.slice(from, from + below.length)].map(kindOf);
        });
        const text = above.trimEnd() + below;
        const changes = starts.flatMap((start, index) => {
          // In functional syntax any string may run over lines, so an opened one does.
          if (parser === "owl_functional" && start.split('"').length % 2 === 0) {
            return [];
          }
          const changed = Array.from(text).filter((_, at) => around[index]?.[at] !== around[0]?.[at]);
          return changed.length > 0 ? [`${start} recolours ${changed.join("")}`] : [];
        });
        assert.deepEqual(changes, []);
      });
    }
  }
});
