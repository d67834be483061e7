// The server's additions to the protocol, as docs/protocol.md describes them.

export interface Position {
  line: number;
  character: number;
}

export interface Location {
  uri: string;
  range: { start: Position; end: Position };
}

export type TermKind = "class" | "property" | "individual" | "datatype" | "expression";

export interface Term {
  kind: TermKind;
  name: string;
  iri?: string;
  label?: string;
  location?: Location;
  unsatisfiable: boolean;
}

export type View = "classes" | "properties" | "individuals";

export interface TreeItem extends Term {
  iri: string;
  inferred: boolean;
  hasChildren: boolean;
  equivalents: string[];
}

export interface Tree {
  items: TreeItem[];
  remaining: number;
}

export type EdgeKind =
  | "subClassOf"
  | "subPropertyOf"
  | "type"
  | "equivalent"
  | "inverseOf"
  | "domain"
  | "range"
  | "property"
  | "restriction";

export interface Edge {
  from: number;
  to: number;
  kind: EdgeKind;
  inferred: boolean;
  property?: Term;
  quantifier?: string;
}

/** The first node is the term that was asked for. */
export interface Diagram {
  nodes: Term[];
  edges: Edge[];
  omitted: number;
}

export interface Status {
  uri: string;
  state: "reasoning" | "ready" | "truncated";
  reasoning: "none" | "rdfs" | "owl";
  triples: number;
  files: number;
  verdict: "consistent" | "inconsistent" | "undecided" | "incomplete" | "working";
  summary: string;
}
