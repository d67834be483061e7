import type { Term } from "./protocol";

/** The lines of a term's tooltip, as plain text. */
export function tooltipOf(term: Term): string[] {
  const warning = term.unsatisfiable ? "Unsatisfiable: it can have no members" : undefined;
  return [term.label, term.iri ?? term.name, warning].filter((line) => line !== undefined);
}
