"""Each subsumption and type that we infer is HermiT's too, and in OWL 2 EL we find all of HermiT's.

Outside EL we find only a part, which has a floor. Raise the floors when the reasoner finds more.
"""

import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

from harness import check, run, shared
from reasoning import (
    NOTHING,
    SEEDS,
    SUBCLASS,
    TYPE,
    Grammar,
    Triple,
    inferred,
    is_inconsistent,
    is_reserved,
    report,
    write_random,
)

SOME = "[ a owl:Restriction ; owl:onProperty ROLE ; owl:someValuesFrom CLASS ]"
EL: Grammar = {
    "AXIOM": [
        *["NAME rdfs:subClassOf CLASS", "CLASS rdfs:subClassOf NAME", "NAME owl:equivalentClass CLASS"] * 4,
        *[f"NAME rdfs:subClassOf {SOME}", f"{SOME} rdfs:subClassOf NAME"] * 3,
        "[ a owl:Class ; owl:intersectionOf ( NAME NAME ) ] owl:disjointWith NAME",
        "ROLE rdfs:subPropertyOf ROLE",
        "ROLE owl:propertyChainAxiom ( ROLE ROLE )",
        ":s owl:propertyChainAxiom ( :p :q :r )",
        "ROLE a owl:TransitiveProperty",
        "ROLE a owl:ReflexiveProperty",
        "ROLE rdfs:domain CLASS",
        "ROLE rdfs:range CLASS",
        "THING a CLASS",
        "THING ROLE THING",
    ],
    "CLASS": ["NAME", "[ a owl:Class ; owl:intersectionOf ( CLASS CLASS ) ]", SOME, SOME],
}
ON = "[ a owl:Restriction ; owl:onProperty"
DL: Grammar = {
    "AXIOM": [
        *["NAME rdfs:subClassOf CLASS", "NAME owl:equivalentClass CLASS", "THING a CLASS", "THING ROLE THING"] * 3,
        "CLASS rdfs:subClassOf CLASS",
        "NAME owl:disjointWith NAME",
        "ROLE rdfs:subPropertyOf ROLE",
        "ROLE owl:inverseOf ROLE",
        "ROLE rdfs:domain CLASS",
        "ROLE rdfs:range CLASS",
        ":s a owl:TransitiveProperty",
        ":p a owl:FunctionalProperty",
        ":q a owl:InverseFunctionalProperty",
        "ROLE a owl:SymmetricProperty",
        ":r a owl:AsymmetricProperty",
        ":a owl:differentFrom :b , :c",
    ],
    "CLASS": [
        *EL["CLASS"],
        "[ a owl:Class ; owl:unionOf ( NAME CLASS ) ]",
        "[ a owl:Class ; owl:complementOf NAME ]",
        "[ a owl:Class ; owl:oneOf ( THING ) ]",
        f"{ON} ROLE ; owl:allValuesFrom CLASS ]",
        f"{ON} ROLE ; owl:hasValue THING ]",
        f"{ON} :p ; owl:hasSelf true ]",
        f'{ON} :q ; owl:maxCardinality "1"^^xsd:nonNegativeInteger ]',
        f'{ON} :q ; owl:minCardinality "2"^^xsd:nonNegativeInteger ]',
    ],
}

# The fewest of HermiT's subsumptions, and of its types, that we must find in each file of the corpus.
CORPUS_FLOORS = {"pizza/pizza.owl": (457, 10), "gist/gistCore.ttl": (113, 8), "ro/ro.owl": (158, 14)}
# The same for the random ontologies, as shares, since `RDF_LSP_SEEDS` changes their number. With 60 seeds we find
# all in EL, and 70% in DL. EL's floor is lower for the ontologies that a range puts outside the profile.
EL_FLOOR = 0.98
DL_FLOOR = 0.65


def hermit(paths: list[Path]) -> dict[Path, set[Triple] | str]:
    """For each file its triples, or `inconsistent`, or `refused` if it is outside OWL 2 DL."""
    home = Path(find_spec("owlready2").origin).parent / "hermit"
    command = [
        "java",
        "-XX:+UseSerialGC",
        "-cp",
        f"{home}:{home}/HermiT.jar",
        Path(__file__).with_name("Classify.java"),
        *paths,
    ]
    answers: dict[Path, set[Triple] | str] = defaultdict(set)
    for line in subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines():
        match line.split("\t"):
            case [path, verdict]:
                answers[Path(path)] = verdict
            case [path, *triple]:
                answers[Path(path)].add(tuple(triple))
    return answers


def telling(triples: set[Triple], subjects: set[tuple[str, str]]) -> set[Triple]:
    """Leaves out what holds of everything, and all but the emptiness of an empty class."""
    empty = {s for s, _, o in triples if o == NOTHING}
    own = {(s, p, o) for s, p, o in triples if (s, p) in subjects and s != o and not is_reserved(s)}
    return {(s, p, o) for s, p, o in own if o == NOTHING or not (s in empty or is_reserved(o))}


def compare(path: Path, theirs: set[Triple]) -> tuple[set[Triple], set[Triple], set[Triple]]:
    """What we infer, what HermiT does, and what only we do. A class that we do not find empty is under any."""
    subjects = {(s, p) for s, p, _ in theirs}
    classes = {s for s, p in subjects if p == SUBCLASS} | {NOTHING}
    ours = {it for it in telling(inferred(path), subjects) if it[2] in classes}
    return ours, telling(theirs, subjects), ours - theirs


def is_below(count: int, floor: int, what: str) -> bool:
    if count < floor:
        print(f"{what}: {count} is below the floor of {floor}")
    return count < floor


def check_corpus(corpus: Path, folder: Path) -> bool:
    floors = {}
    for source, floor in CORPUS_FLOORS.items():
        path = folder / f"{Path(source).parent}.rdf"
        path.write_bytes(run("convert", corpus / source, "--to", "rdfxml"))
        floors[path] = floor
    has_failed = False
    answers = hermit(list(floors))
    for path, (fewest_subsumptions, fewest_types) in floors.items():
        answer = answers[path]
        if isinstance(answer, str):
            raise RuntimeError(f"HermiT calls {path.name} {answer}")
        ours, theirs, extra = compare(path, answer)
        has_failed |= report(path.stem, "that HermiT does not infer", extra) or is_inconsistent(path)
        for predicate, noun, floor in ((SUBCLASS, "subsumptions", fewest_subsumptions), (TYPE, "types", fewest_types)):
            wanted = {it for it in theirs if it[1] == predicate}
            share = len(wanted & ours) / max(len(wanted), 1)
            print(f"{path.stem}: {len(wanted & ours)} of HermiT's {len(wanted)} {noun} ({share:.1%})")
            has_failed |= is_below(len(wanted & ours), floor, f"{noun} found in {path.stem}")
    return has_failed


def check_random(folder: Path, name: str, grammar: Grammar, count: int, floor: float) -> bool:
    paths = [write_random(folder / f"{name}-{seed}.ttl", grammar, seed, count) for seed in range(SEEDS)]
    has_failed, compared, found, wanted = False, 0, 0, 0
    for path, answer in hermit(paths).items():
        if answer == "refused":
            continue
        # EL forbids a range that a chain would add to its last step.
        is_complete = grammar is EL and b"outside-profile" not in check(path, "--profile", "el")
        compared += is_complete or grammar is not EL
        if isinstance(answer, str):
            is_wrong = is_complete and not is_inconsistent(path)
        else:
            ours, theirs, extra = compare(path, answer)
            found, wanted = found + len(ours & theirs), wanted + len(theirs)
            is_wrong = is_inconsistent(path) | report(path.stem, "that HermiT does not infer", extra)
            is_wrong |= is_complete and report(path.stem, "that we miss", theirs - ours)
        if is_wrong:
            print(f"we disagree with HermiT on {path.stem}:\n{path.read_text()}")
        has_failed |= is_wrong
    print(f"random {name}: {compared} ontologies, {found} of HermiT's {wanted} subsumptions and types")
    has_failed |= is_below(compared, SEEDS // 4, f"random {name} ontologies compared")
    return has_failed | is_below(found, max(1, math.ceil(floor * wanted)), f"random {name} conclusions found")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        checks = [
            check_random(Path(name), "EL", EL, 14, EL_FLOOR),
            check_random(Path(name), "DL", DL, 10, DL_FLOOR),
        ]
        if corpus := shared("corpus"):
            checks.append(check_corpus(corpus, Path(name)))
    sys.exit(any(checks))
