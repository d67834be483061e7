"""We hold all of owlrl's RDFS closure of real ontologies, and agree with it on the individuals of random RL graphs."""

import sys
import tempfile
from pathlib import Path

import owlrl
import rdflib
from harness import shared
from reasoning import (
    NAMES,
    OWN,
    SEEDS,
    TYPE,
    Grammar,
    Triple,
    inferred,
    is_inconsistent,
    is_reserved,
    report,
    write_random,
)

SAME = "http://www.w3.org/2002/07/owl#sameAs"
ERROR = rdflib.URIRef("http://www.daml.org/2002/03/agents/agent-ont#error")
INDIVIDUALS = {OWN + name[1:] for name in NAMES["THING"]}
ON = "[ a owl:Restriction ; owl:onProperty ROLE ;"
ONE = '"1"^^xsd:nonNegativeInteger'
RL: Grammar = {
    "AXIOM": [
        *["THING ROLE THING"] * 10,
        *["THING a NAME", "CONDITION rdfs:subClassOf NAME", "NAME rdfs:subClassOf CONSEQUENCE"] * 4,
        "THING a CONSEQUENCE",
        "THING owl:sameAs THING",
        "ROLE rdfs:subPropertyOf ROLE",
        "ROLE owl:inverseOf ROLE",
        "ROLE owl:propertyChainAxiom ( ROLE ROLE )",
        "ROLE rdfs:domain CONSEQUENCE",
        "ROLE rdfs:range CONSEQUENCE",
        "ROLE a owl:TransitiveProperty",
        "ROLE a owl:SymmetricProperty",
        "ROLE a owl:FunctionalProperty",
        "ROLE a owl:InverseFunctionalProperty",
        # owlrl 7.6 does not compare the last property of a key, so that one is written twice.
        "NAME owl:hasKey ( ROLE :p :p )",
        "NAME owl:hasKey ( :q :q )",
        "NAME owl:disjointWith NAME",
        "ROLE a owl:AsymmetricProperty",
        "THING owl:differentFrom THING",
    ],
    "CONDITION": [
        "NAME",
        "[ a owl:Class ; owl:intersectionOf ( CONDITION NAME ) ]",
        "[ a owl:Class ; owl:unionOf ( CONDITION NAME ) ]",
        "[ a owl:Class ; owl:oneOf ( THING THING ) ]",
        f"{ON} owl:someValuesFrom CONDITION ]",
        f"{ON} owl:someValuesFrom owl:Thing ]",
        f"{ON} owl:hasValue THING ]",
    ],
    "CONSEQUENCE": [
        "NAME",
        "[ a owl:Class ; owl:intersectionOf ( CONSEQUENCE NAME ) ]",
        "[ a owl:Class ; owl:complementOf NAME ]",
        f"{ON} owl:allValuesFrom CONSEQUENCE ]",
        f"{ON} owl:hasValue THING ]",
        f"{ON} owl:maxCardinality {ONE} ]",
        f"{ON} owl:maxQualifiedCardinality {ONE} ; owl:onClass NAME ]",
    ],
}


def closure(path: Path, semantics: type) -> rdflib.Graph:
    graph = rdflib.Graph().parse(path)
    owlrl.DeductiveClosure(semantics, axiomatic_triples=semantics is owlrl.RDFS_Semantics).expand(graph)
    return graph


def named(graph: rdflib.Graph) -> set[Triple]:
    return {(str(s), str(p), str(o)) for s, p, o in graph if all(isinstance(it, rdflib.URIRef) for it in (s, p, o))}


def check_rdfs(path: Path) -> bool:
    theirs = {it for it in named(closure(path, owlrl.RDFS_Semantics)) if not is_reserved(it[0])}
    print(f"{path.name}: owlrl's RDFS closure has {len(theirs)} triples about its names")
    return report(path.name, "that we miss", theirs - inferred(path, "rdfs")) or not theirs


def about_individuals(triples: set[Triple]) -> set[Triple]:
    own = {(s, p, o) for s, p, o in triples if s in INDIVIDUALS and o.startswith(OWN)}
    return {(s, p, o) for s, p, o in own if p == TYPE or p.startswith(OWN) or (p == SAME and s != o)}


def check_random(folder: Path) -> bool:
    has_failed, facts, inconsistent = False, 0, 0
    for seed in range(SEEDS):
        path = write_random(folder / f"RL-{seed}.ttl", RL, seed, 20)
        graph = closure(path, owlrl.OWLRL_Semantics)
        has_error = (None, ERROR, None) in graph
        is_wrong = has_error != is_inconsistent(path)
        inconsistent += has_error
        if not has_error:
            ours, theirs = about_individuals(inferred(path)), about_individuals(named(graph))
            facts += len(theirs)
            is_wrong |= report(path.stem, "that we miss", theirs - ours)
            is_wrong |= report(path.stem, "that owlrl does not infer", ours - theirs)
        if is_wrong:
            print(f"we disagree with owlrl on {path.stem}:\n{path.read_text()}")
        has_failed |= is_wrong
    print(f"random RL: {SEEDS} graphs, {inconsistent} of them inconsistent, {facts} facts about individuals")
    return has_failed or not facts


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        checks = [check_random(Path(name))]
    if corpus := shared("corpus"):
        checks += [check_rdfs(corpus / "gist/gistCore.ttl"), check_rdfs(corpus / "pizza/pizza.owl")]
    sys.exit(any(checks))
