"""`query` gives the answers that Oxigraph gives on the output of `infer`."""

import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import pyoxigraph
from harness import run, shared

PREFIXES = """PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
"""
QUERIES = [
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "SELECT ?p (COUNT(DISTINCT ?s) AS ?n) (COUNT(DISTINCT ?o) AS ?m) { ?s ?p ?o } GROUP BY ?p",
    "SELECT ?type (COUNT(?s) AS ?n) { ?s a ?type FILTER isIRI(?type) } GROUP BY ?type HAVING (COUNT(?s) > 1)",
    "SELECT ?c ?above { ?c a owl:Class ; rdfs:subClassOf+ ?above FILTER (isIRI(?c) && isIRI(?above)) }",
    "SELECT ?c ?member { ?c owl:equivalentClass/(owl:intersectionOf|owl:unionOf)/rdf:rest*/rdf:first ?member }",
    "SELECT ?p ?label ?range { ?p a owl:ObjectProperty OPTIONAL { ?p skos:prefLabel ?label } "
    "OPTIONAL { ?p rdfs:range ?range } }",
    "SELECT ?c { ?c a owl:Class FILTER NOT EXISTS { ?below rdfs:subClassOf ?c FILTER (?below != owl:Nothing "
    "&& ?below != ?c) } }",
    "SELECT ?p (COUNT(*) AS ?n) { ?s ?p owl:Thing } GROUP BY ?p",
    "SELECT ?p ?o { ?s a owl:Ontology ; ?p ?o FILTER (!isLiteral(?o)) }",
]


def rows(solutions: Iterable[pyoxigraph.QuerySolution]) -> Counter[tuple[str, ...]]:
    """Blank nodes have other labels on each side."""
    return Counter(tuple("_" if isinstance(it, pyoxigraph.BlankNode) else str(it) for it in row) for row in solutions)


def disagreements(path: Path) -> int:
    store, failed = pyoxigraph.Store(), 0
    store.load(run("infer", path), pyoxigraph.RdfFormat.N_TRIPLES)
    for query in QUERIES:
        answer = run("query", path, "--query", PREFIXES + query, "--format", "json")
        ours = rows(pyoxigraph.parse_query_results(answer, pyoxigraph.QueryResultsFormat.JSON))
        theirs = rows(store.query(PREFIXES + query))
        if ours != theirs or not theirs:
            failed += 1
            print(f"{path.name}: {query}\n  only ours: {[*ours - theirs][:3]}\n  only theirs: {[*theirs - ours][:3]}")
    return failed


if __name__ == "__main__":
    corpus = shared("corpus")
    if not corpus:
        sys.exit()
    files = [corpus / "gist/gistCore.ttl", corpus / "pizza/pizza.owl"]
    failures = sum(map(disagreements, files))
    print(f"sparql: {len(files) * len(QUERIES) - failures} passed, {failures} failed")
    sys.exit(failures > 0)
