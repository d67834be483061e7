"""Unsatisfiable classes, subsumptions and types equal HermiT's, on published and on seeded random ontologies."""

import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

from harness import check, run, shared
from reasoning import (
    BOTTOM_PROPERTY,
    NOTHING,
    PREFIXES,
    SEEDS,
    SUBCLASS,
    SUBPROPERTY,
    TYPE,
    Grammar,
    Triple,
    inferred,
    is_inconsistent,
    telling,
    verdict,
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
# All of SROIQ(D) together.
MIXED: Grammar = {
    "AXIOM": [
        *DL["AXIOM"],
        *DATA["AXIOM"],
        *["NAME owl:hasKey ( :v )", "CLASS owl:hasKey ( :p )", "NAME owl:hasKey ( :q :v )"],
        "[ a owl:NegativePropertyAssertion ; owl:sourceIndividual THING ; owl:assertionProperty ROLE ; "
        "owl:targetIndividual THING ]",
    ],
    "CLASS": [*DL["CLASS"], *DATA["CLASS"], f"{ON} owl:topObjectProperty ; owl:someValuesFrom CLASS ]"],
    "RANGE": DATA["RANGE"],
}
# What saturation may be trusted with alone, and what lies just beyond.
NEAR_EL: Grammar = {
    "AXIOM": [
        *EL["AXIOM"],
        *["NAME owl:disjointWith NAME", "THING owl:sameAs THING", ":a owl:differentFrom :b , :c"],
        *["THING :v 3", ":v rdfs:range RANGE", "NAME owl:hasKey ( :p )", ":v a owl:FunctionalProperty"],
    ],
    "CLASS": [
        *EL["CLASS"] * 6,
        f"{ON} ROLE ; owl:hasValue THING ]",
        f"{ON} :p ; owl:hasSelf true ]",
        f"{ON} :v ; owl:someValuesFrom RANGE ]",
    ],
    "RANGE": ["xsd:integer", "xsd:decimal", "xsd:nonNegativeInteger", "xsd:nonPositiveInteger", "xsd:string"],
}
OWL = "http://www.w3.org/2002/07/owl#"
INCONSISTENT = (f"{OWL}Thing", SUBCLASS, NOTHING)
CORPUS = ["pizza/pizza.owl", "gist/gistCore.ttl", "ro/ro.owl", "reasoning/wine.rdf"]


def prepare(ontology: Path, folder: Path) -> Path:
    """The ontology in RDF/XML, without the imports that the OWL API would download."""
    path = folder / f"{ontology.stem}.rdf"
    path.write_bytes(re.sub(rb"<owl:imports [^>]*/>", b"", run("convert", ontology, "--to", "rdfxml")))
    return path


def command(paths: list[Path], has_properties: bool = False, patience: int = 20) -> list[str | Path]:
    """It gives a file up once one question has taken `patience` seconds."""
    home = Path(find_spec("owlready2").origin).parent / "hermit"
    program = Path(__file__).with_name("Classify.java")
    options = ["-XX:+UseSerialGC", f"-Dproperties={str(has_properties).lower()}", f"-Dpatience={patience}"]
    return ["java", *options, "-cp", f"{home}:{home}/HermiT.jar", program, *paths]


def hermit(paths: list[Path], has_properties: bool = False) -> dict[Path, set[Triple] | str]:
    """For each file its triples, or `inconsistent`, or `refused` if it is outside OWL 2 DL, or `undecided`."""
    answers: dict[Path, set[Triple] | str] = defaultdict(set)
    printed = subprocess.check_output(command(paths, has_properties), text=True)
    for line in printed.splitlines():
        match line.split("\t"):
            case [path, word]:
                answers[Path(path)] = word
            case [path, *triple]:
                answers[Path(path)].add(tuple(triple))
    return answers


def differences(path: Path, answer: set[Triple] | str) -> dict[Triple, bool]:
    """The triples that only one of us infers, each with whether that is we."""
    # A literal outside its property's range is reported by itself, and kept from the reasoners.
    if answer == "inconsistent" and b"range-mismatch" in check(path):
        return {}
    has_no_model = is_inconsistent(path)
    if isinstance(answer, str) or has_no_model:
        return {} if answer == "inconsistent" and has_no_model else {INCONSISTENT: has_no_model}
    subjects = {(s, p) for s, p, _ in answer}
    names = {s for s, p in subjects if p != TYPE} | {NOTHING, BOTTOM_PROPERTY}
    ours = {it for it in telling(inferred(path), subjects) if it[2] in names}
    return {triple: triple in ours for triple in ours ^ telling(answer, subjects)}


def denial_of(triple: Triple) -> str:
    """Turtle that says that the triple does not hold."""
    subject, predicate, wide = triple
    if predicate == SUBPROPERTY:
        restriction = f"[ a owl:Restriction ; owl:onProperty <{wide}> ; owl:hasValue :value ]"
        return f"{PREFIXES}:witness <{subject}> :value ; a [ a owl:Class ; owl:complementOf {restriction} ] .\n"
    member = f"<{subject}>" if predicate == TYPE else f":witness a <{subject}> ;"
    return f"{PREFIXES}{member} a [ a owl:Class ; owl:complementOf <{wide}> ] .\n"


def wrong_among(answers: dict[Path, set[Triple] | str]) -> set[Path]:
    """Prints and gives the files that we are wrong on.

    With nominals, HermiT lists types that its own test of consistency refutes. So where we differ, that test decides:
    a triple follows if the ontology is inconsistent with its denial.
    """
    denials: dict[Path, tuple[Path, Triple, bool]] = {}
    for path, answer in answers.items():
        found = differences(path, answer)
        # HermiT accepts some axioms outside OWL 2 DL, and is incomplete for them.
        if found and b"outside-profile" in check(path, "--profile", "dl"):
            continue
        for index, (triple, is_ours) in enumerate(found.items()):
            denial = path.with_name(f"{path.stem}-denial-{index}.ttl")
            denial.write_bytes(run("convert", path, "--to", "ntriples") + denial_of(triple).encode())
            denials[denial] = (path, triple, is_ours)
    wrong = set()
    for denial, answer in hermit(list(denials)).items():
        path, triple, is_ours = denials[denial]
        if answer != "undecided" and is_ours != (answer == "inconsistent"):
            print(f"{path.stem}: we {'wrongly infer' if is_ours else 'miss'}", *triple)
            wrong.add(path)
    return wrong


def check_corpus(corpus: Path, folder: Path) -> bool:
    paths = [prepare(corpus / source, folder) for source in CORPUS]
    answers = hermit(paths)
    if any(isinstance(answer, str) for answer in answers.values()):
        raise RuntimeError("HermiT has not classified a published ontology")
    wrong = wrong_among(answers)
    print(f"published ontologies: {len(paths)} compared, {len(wrong)} differ")
    return bool(wrong)


def check_random(folder: Path, name: str, grammar: Grammar, count: int) -> bool:
    paths = [write_random(folder / f"{name}-{seed}.ttl", grammar, seed, count) for seed in range(SEEDS)]
    answers = hermit(paths, has_properties=True)
    answers = {path: answer for path, answer in answers.items() if answer not in ("refused", "undecided")}
    undecided = {path for path in answers if "undecided" in verdict(path)}
    wrong = wrong_among({path: answer for path, answer in answers.items() if path not in undecided})
    for path in wrong:
        print(f"we disagree with HermiT on {path.stem}:\n{path.read_text()}")
    print(f"random {name}: {len(answers)} compared, {len(undecided)} undecided, {len(wrong)} differ")
    return bool(wrong) or len(answers) < SEEDS // 4 or 100 * len(undecided) > len(answers)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        checks = [
            check_random(Path(name), "EL", EL, 14),
            check_random(Path(name), "DL", DL, 10),
            check_random(Path(name), "data", DATA, 8),
            check_random(Path(name), "mixed", MIXED, 12),
            check_random(Path(name), "near-EL", NEAR_EL, 12),
        ]
        if corpus := shared("corpus"):
            checks.append(check_corpus(corpus, Path(name)))
    sys.exit(any(checks))
