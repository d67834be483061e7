// What the extension and the diagram's page say to each other.

import type { Diagram, Term } from "./protocol";

export type ToPage = { type: "show"; diagram: Diagram } | { type: "export" };

export type FromPage = { type: "ready" } | { type: "open"; term: Term } | { type: "save"; svg: string };
