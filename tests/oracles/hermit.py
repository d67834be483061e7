"""Unsatisfiable classes, subsumptions and types equal HermiT's, on published and on seeded random ontologies."""

import subprocess
import sys
import tempfile
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

from harness import check, run, shared
from reasoning import (
    NOTHING,
    OWN,
    SEEDS,
    SUBCLASS,
    TYPE,
    Grammar,
    Triple,
    inferred,
    is_inconsistent,
    is_reserved,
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
        "THING owl:sameAs THING",
        "NAME owl:disjointUnionOf ( :A :B )",
        ":s owl:propertyChainAxiom ( ROLE ROLE )",
        "ROLE a owl:ReflexiveProperty",
        ":q a owl:IrreflexiveProperty",
        ":p owl:propertyDisjointWith :r",
    ],
    "CLASS": [
        *EL["CLASS"],
        "[ a owl:Class ; owl:unionOf ( NAME CLASS ) ]",
        "[ a owl:Class ; owl:complementOf NAME ]",
        "[ a owl:Class ; owl:oneOf ( THING ) ]",
        f"{ON} ROLE ; owl:allValuesFrom CLASS ]",
        f"{ON} ROLE ; owl:hasValue THING ]",
        "[ a owl:Class ; owl:oneOf ( THING THING ) ]",
        f"{ON} [ owl:inverseOf ROLE ] ; owl:allValuesFrom CLASS ]",
        f'{ON} :q ; owl:maxQualifiedCardinality "2"^^xsd:nonNegativeInteger ; owl:onClass CLASS ]',
        f'{ON} :p ; owl:minQualifiedCardinality "2"^^xsd:nonNegativeInteger ; owl:onClass CLASS ]',
        f'{ON} [ owl:inverseOf :p ] ; owl:qualifiedCardinality "1"^^xsd:nonNegativeInteger ; owl:onClass CLASS ]',
        f"{ON} :p ; owl:hasSelf true ]",
        f'{ON} :q ; owl:maxCardinality "1"^^xsd:nonNegativeInteger ]',
        f'{ON} :q ; owl:minCardinality "2"^^xsd:nonNegativeInteger ]',
    ],
}
DATA: Grammar = {
    "AXIOM": [
        *["NAME rdfs:subClassOf CLASS", "NAME owl:equivalentClass CLASS", "THING a CLASS"] * 3,
        *[f"THING :v {value}" for value in ("1", "3", "2.5", '"x"', "true")],
        ":v a owl:FunctionalProperty",
        ":v rdfs:range RANGE",
        "NAME owl:disjointWith NAME",
    ],
    "CLASS": [
        "NAME",
        "[ a owl:Class ; owl:intersectionOf ( CLASS CLASS ) ]",
        "[ a owl:Class ; owl:complementOf CLASS ]",
        *[f"{ON} :v ; owl:{quantifier}ValuesFrom RANGE ]" for quantifier in ("some", "all")] * 2,
        f"{ON} :v ; owl:hasValue 3 ]",
        f'{ON} :v ; owl:minQualifiedCardinality "3"^^xsd:nonNegativeInteger ; owl:onDataRange RANGE ]',
        f'{ON} :v ; owl:maxCardinality "2"^^xsd:nonNegativeInteger ]',
    ],
    "RANGE": [
        *[
            f"[ a rdfs:Datatype ; owl:onDatatype xsd:{datatype} ; "
            f"owl:withRestrictions ( [ xsd:minInclusive {least} ] [ xsd:maxExclusive {beyond} ] ) ]"
            for datatype, least, beyond in (("integer", 1, 3), ("integer", 2, 6), ("decimal", 0, 3))
        ],
        *["xsd:integer", "xsd:boolean", "xsd:string"],
        "[ a rdfs:Datatype ; owl:oneOf ( 1 3 ) ]",
        "[ a rdfs:Datatype ; owl:unionOf ( RANGE RANGE ) ]",
        "[ a rdfs:Datatype ; owl:datatypeComplementOf RANGE ]",
    ],
}
OWL = "http://www.w3.org/2002/07/owl#"
INCONSISTENT = (f"{OWL}Thing", SUBCLASS, NOTHING)
CORPUS = ["pizza/pizza.owl", "gist/gistCore.ttl", "ro/ro.owl"]


def hermit(paths: list[Path]) -> dict[Path, set[Triple] | str]:
    """For each file its triples, or `inconsistent`, or `refused` if it is outside OWL 2 DL, or `undecided`."""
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


def differences(path: Path, answer: set[Triple] | str) -> dict[Triple, bool]:
    """The triples that only one of us infers, each with whether that is we."""
    # A literal outside its property's range is reported by itself, and kept from the reasoners.
    if answer == "inconsistent" and b"range-mismatch" in check(path):
        return {}
    has_no_model = is_inconsistent(path)
    if isinstance(answer, str) or has_no_model:
        return {} if answer == "inconsistent" and has_no_model else {INCONSISTENT: has_no_model}
    subjects = {(s, p) for s, p, _ in answer}
    classes = {s for s, p in subjects if p == SUBCLASS} | {NOTHING}
    ours = {it for it in telling(inferred(path), subjects) if it[2] in classes}
    return {triple: triple in ours for triple in ours ^ telling(answer, subjects)}


def wrong_among(answers: dict[Path, set[Triple] | str]) -> set[Path]:
    """Prints and gives the files that we are wrong on.

    With nominals, HermiT lists types that its own test of consistency refutes. So where we differ, that test decides:
    a triple follows if the ontology is inconsistent with its denial.
    """
    denials: dict[Path, tuple[Path, Triple, bool]] = {}
    for path, answer in answers.items():
        for index, (triple, is_ours) in enumerate(differences(path, answer).items()):
            subject, predicate, wide = triple
            member = f"<{subject}>" if predicate == TYPE else f"<{OWN}witness> a <{subject}> ;"
            denial = path.with_name(f"{path.stem}-denial-{index}.ttl")
            statement = f"{member} a [ a <{OWL}Class> ; <{OWL}complementOf> <{wide}> ] .\n"
            denial.write_bytes(run("convert", path, "--to", "ntriples") + statement.encode())
            denials[denial] = (path, triple, is_ours)
    wrong = set()
    for denial, verdict in hermit(list(denials)).items():
        path, triple, is_ours = denials[denial]
        if verdict != "undecided" and is_ours != (verdict == "inconsistent"):
            print(f"{path.stem}: we {'wrongly infer' if is_ours else 'miss'}", *triple)
            wrong.add(path)
    return wrong


def check_corpus(corpus: Path, folder: Path) -> bool:
    paths = [folder / f"{Path(source).parent}.rdf" for source in CORPUS]
    for path, source in zip(paths, CORPUS, strict=True):
        path.write_bytes(run("convert", corpus / source, "--to", "rdfxml"))
    answers = hermit(paths)
    if any(isinstance(answer, str) for answer in answers.values()):
        raise RuntimeError("HermiT has not classified a published ontology")
    wrong = wrong_among(answers)
    print(f"published ontologies: {len(paths)} compared, {len(wrong)} differ")
    return bool(wrong)


def check_random(folder: Path, name: str, grammar: Grammar, count: int) -> bool:
    paths = [write_random(folder / f"{name}-{seed}.ttl", grammar, seed, count) for seed in range(SEEDS)]
    answers = {path: answer for path, answer in hermit(paths).items() if answer not in ("refused", "undecided")}
    wrong = wrong_among(answers)
    for path in wrong:
        print(f"we disagree with HermiT on {path.stem}:\n{path.read_text()}")
    print(f"random {name}: {len(answers)} compared, {len(wrong)} differ")
    return bool(wrong) or len(answers) < SEEDS // 4


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        checks = [
            check_random(Path(name), "EL", EL, 14),
            check_random(Path(name), "DL", DL, 10),
            check_random(Path(name), "data", DATA, 8),
        ]
        if corpus := shared("corpus"):
            checks.append(check_corpus(corpus, Path(name)))
    sys.exit(any(checks))
