import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";

import type { Diagram, Edge, EdgeKind, Term } from "../protocol";

export const LINE_HEIGHT = 15;
const CHARACTERS_A_LINE = 32;
const MOST_LINES = 4;

/** Edges of the hierarchy have a hollow arrow and no words. The more general term stands on the left. */
export const HIERARCHY: EdgeKind[] = ["subClassOf", "subPropertyOf"];
const LEFTWARD: EdgeKind[] = [...HIERARCHY, "type", "domain"];
const CAPTIONS: Partial<Record<EdgeKind, string>> = {
  type: "a",
  equivalent: "equivalent to",
  inverseOf: "inverse of",
  domain: "domain",
  range: "range",
};

/** Lines of text around a centre. */
export interface Box extends Point {
  width: number;
  height: number;
  lines: string[];
}

export interface Layout {
  width: number;
  height: number;
  nodes: { term: Term; box: Box }[];
  edges: { edge: Edge; box: Box; points: Point[] }[];
}

export function layOut(diagram: Diagram): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 8, edgesep: 6, ranksep: 44, marginx: 12, marginy: 12 });
  // The library writes its results into the boxes.
  const nodes = diagram.nodes.map((term, index) => {
    const box = boxOf(term.name, index === 0 ? "bold 12px" : "12px", 10, 5);
    graph.setNode(String(index), box as Box & NodeLabel);
    return { term, box };
  });
  const edges = diagram.edges.map((edge, index) => {
    const caption = edge.property ? `${edge.property.name} ${edge.quantifier ?? ""}` : (CAPTIONS[edge.kind] ?? "");
    const box = { ...boxOf(caption.trim(), "11px", 3, 0), labelpos: "c" as const, points: [] as Point[] };
    const [left, right] = LEFTWARD.includes(edge.kind) ? [edge.to, edge.from] : [edge.from, edge.to];
    graph.setEdge(String(left), String(right), box, String(index));
    return { edge, box, left: nodes[left]?.box, right: nodes[right]?.box };
  });
  // A star has no crossings to avoid, and the search would shuffle the server's order.
  layout(graph, { disableOptimalOrderHeuristic: true });
  const { width = 0, height = 0 } = graph.graph();
  const routed = edges.map(({ edge, box, left, right }) => {
    const points = left && right ? route(left, box, right) : [];
    return { edge, box, points: LEFTWARD.includes(edge.kind) ? points.reverse() : points };
  });
  return { width, height, nodes, edges: routed };
}

/** From the side of one box, level through the caption, to the side of the other. */
function route(from: Box, caption: Box, to: Box): Point[] {
  const side = from.x <= to.x ? 0.5 : -0.5;
  const edgeOf = (box: Box, sign: number) => ({ x: box.x + sign * side * box.width, y: box.y });
  const middle = caption.lines.length > 0 ? [edgeOf(caption, -1), edgeOf(caption, 1)] : [];
  return [edgeOf(from, 1), ...middle, edgeOf(to, -1)];
}

const ruler = document.createElement("canvas").getContext("2d");

function boxOf(text: string, font: string, paddingX: number, paddingY: number): Box {
  const lines = wrap(text);
  if (ruler) {
    ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  }
  const widths = lines.map((line) => (ruler?.measureText(line).width ?? 0) + 2 * paddingX);
  return { x: 0, y: 0, lines, width: Math.max(0, ...widths), height: lines.length * LINE_HEIGHT + 2 * paddingY };
}

function wrap(text: string): string[] {
  const line = new RegExp(`\\S.{0,${String(CHARACTERS_A_LINE - 1)}}(?=\\s|$)|\\S{1,${String(2 * CHARACTERS_A_LINE)}}`, "gu");
  const lines = text.match(line) ?? [];
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"] : lines;
}
