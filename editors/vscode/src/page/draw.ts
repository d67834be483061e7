import type { Point } from "@dagrejs/dagre";

import type { Diagram, Term } from "../protocol";
import { tooltipOf } from "../terms";
import { type Box, HIERARCHY, layOut, LINE_HEIGHT } from "./layout";

/** The picture of a diagram. Names and labels enter it as text nodes only. */
export function draw(diagram: Diagram, open: (term: Term) => void): SVGSVGElement {
  const { width, height, nodes, edges } = layOut(diagram);
  const picture = element("svg", { viewBox: [0, 0, width, height].join(" ") });
  picture.append(element("defs", {}, arrow("hollow", "M1 1 L11 6 L1 11 Z"), arrow("open", "M3 2 L11 6 L3 10")));
  for (const { edge, points } of edges) {
    picture.append(
      element("path", {
        class: `edge ${edge.inferred ? "inferred" : "asserted"}`,
        d: curve(points),
        "marker-end": HIERARCHY.includes(edge.kind) ? "url(#hollow)" : "url(#open)",
      }),
    );
  }
  for (const { edge, box } of edges.filter(({ box }) => box.lines.length > 0)) {
    picture.append(linked(textBox(box, "caption", 0), edge.property, open));
  }
  nodes.forEach(({ term, box }, index) => {
    const classes = ["node", term.kind, index === 0 && "focus", term.unsatisfiable && "unsatisfiable"];
    const radius = term.kind === "individual" ? 12 : 4;
    picture.append(linked(textBox(box, classes.filter(Boolean).join(" "), radius), term, open));
  });
  return picture;
}

export function element<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElementTagNameMap[Name] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) {
    made.setAttribute(attribute, String(value));
  }
  // XML has no way to write these characters, and an export that held one would not open.
  made.append(...children.map((child) => (typeof child === "string" ? child.replace(/[^\P{Cc}\n]/gu, " ") : child)));
  return made;
}

function arrow(id: string, d: string): SVGElement {
  const size = { viewBox: "0 0 12 12", markerWidth: 11, markerHeight: 11, markerUnits: "userSpaceOnUse" };
  return element("marker", { id, refX: 11, refY: 6, orient: "auto", ...size }, element("path", { d, class: id }));
}

/** Level at each point, with a straight end for the arrow. */
function curve(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const previous = points[index - 1];
    if (!previous) {
      return ["M", x, y];
    }
    const end = index === points.length - 1 ? x - 11 * Math.sign(x - previous.x) : x;
    const middle = (previous.x + end) / 2;
    return ["C", middle, previous.y, middle, y, end, y, "H", x];
  });
  return steps.flat().join(" ");
}

function textBox({ x, y, width, height, lines }: Box, classes: string, rx: number): SVGElement {
  const baseline = y + 4 - ((lines.length - 1) * LINE_HEIGHT) / 2;
  return element(
    "g",
    { class: classes },
    element("rect", { x: x - width / 2, y: y - height / 2, width, height, rx }),
    ...lines.map((line, index) => element("text", { x, y: baseline + index * LINE_HEIGHT }, line)),
  );
}

function linked(shape: SVGElement, term: Term | undefined, open: (term: Term) => void): SVGElement {
  if (term) {
    shape.prepend(element("title", {}, tooltipOf(term).join("\n")));
  }
  if (term?.iri !== undefined || term?.location) {
    shape.setAttribute("role", "link");
    shape.setAttribute("tabindex", "0");
    shape.addEventListener("click", () => {
      open(term);
    });
    shape.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") {
        open(term);
      }
    });
  }
  return shape;
}
