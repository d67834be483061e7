"""What the comparisons with other reasoners share: our answers, and seeded random ontologies."""

import os
import random
from collections.abc import Mapping, Sequence
from pathlib import Path

import pyoxigraph
from harness import run, summary

Triple = tuple[str, str, str]
Grammar = Mapping[str, Sequence[str]]

SEEDS = int(os.environ.get("RDF_LSP_SEEDS", "60"))
OWN = "http://e.test/"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
SUBCLASS = "http://www.w3.org/2000/01/rdf-schema#subClassOf"
SUBPROPERTY = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf"
BOTTOM_PROPERTY = "http://www.w3.org/2002/07/owl#bottomObjectProperty"
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"
PREFIXES = f"""@prefix : <{OWN}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
NAMES: Grammar = {
    "NAME": [f":{letter}" for letter in "ABCDEFGH"],
    "ROLE": [":p", ":q", ":r", ":s"],
    "THING": [f":{letter}" for letter in "abcdef"],
}
KINDS = {"NAME": "owl:Class", "ROLE": "owl:ObjectProperty", "THING": "owl:NamedIndividual"}
DEEPEST = 4


def inferred(path: Path, level: str = "owl") -> set[Triple]:
    """The triples of three IRIs that `infer` prints."""
    printed = run("infer", path, "--reasoning", level, may_find_errors=True)
    quads = pyoxigraph.parse(printed, format=pyoxigraph.RdfFormat.N_TRIPLES)
    rows = ((quad.subject, quad.predicate, quad.object) for quad in quads)
    return {(s.value, p.value, o.value) for s, p, o in rows if type(s) is type(o) is pyoxigraph.NamedNode}


def verdict(path: Path) -> str:
    """What `check`'s summary says of reasoning."""
    lines = summary(path).splitlines()
    return next(line for line in lines if line.startswith("Reasoning: ")).removeprefix("Reasoning: ")


def is_inconsistent(path: Path) -> bool:
    return verdict(path) == "inconsistent."


def is_reserved(iri: str) -> bool:
    spaces = ("1999/02/22-rdf-syntax-ns#", "2000/01/rdf-schema#", "2001/XMLSchema#", "2002/07/owl#")
    return iri.startswith(tuple(f"http://www.w3.org/{space}" for space in spaces))


def telling(triples: set[Triple], subjects: set[tuple[str, str]]) -> set[Triple]:
    """Leaves out what holds of everything, and all but the emptiness of an empty class or property."""
    bottoms = (NOTHING, BOTTOM_PROPERTY)
    empty = {s for s, _, o in triples if o in bottoms}
    own = {(s, p, o) for s, p, o in triples if (s, p) in subjects and s != o and not is_reserved(s)}
    return {(s, p, o) for s, p, o in own if o in bottoms or not (s in empty or is_reserved(o))}


def write_random(path: Path, grammar: Grammar, seed: int, count: int) -> Path:
    """Expands `AXIOM` in a grammar whose words in capitals are its symbols. A symbol's first form ends the nesting."""
    rng, rules = random.Random(f"{path.stem} {seed}"), {**NAMES, **grammar}

    def expand(word: str, depth: int) -> str:
        if word not in rules:
            return word
        is_last = word not in NAMES and depth > 0 and rng.randrange(DEEPEST) < depth
        form = rules[word][0] if is_last else rng.choice(rules[word])
        return " ".join(expand(part, depth + 1) for part in form.split())

    lines = [f"<{OWN}> a owl:Ontology ."]
    lines += [f"{name} a {kind} ." for symbol, kind in KINDS.items() for name in NAMES[symbol]]
    lines += [":v a owl:DatatypeProperty ."] * ("RANGE" in grammar)
    lines += [expand("AXIOM", 0) + " ." for _ in range(count)]
    path.write_text(PREFIXES + "\n".join(lines) + "\n")
    return path


def report(name: str, title: str, triples: set[Triple]) -> bool:
    """Prints some of the triples. Whether there are any."""
    if triples:
        print(f"{name}: {len(triples)} {title}, such as", *sorted(triples)[:5], sep="\n  ")
    return bool(triples)
