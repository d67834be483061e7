"""Unsatisfiable classes, subsumptions and types equal Konclude's, on the ontologies that HermiT takes too long for."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from harness import TIMEOUT_SECONDS, run, shared
from reasoning import NOTHING, SUBCLASS, TYPE, Triple, inferred, report, telling

OWL = "{http://www.w3.org/2002/07/owl#}"
CORPUS = ["reasoning/sio.rdf", "reasoning/obi.rdf", "reasoning/family-history.ttl"]


def prepare(ontology: Path, folder: Path) -> Path:
    """The ontology in OWL/XML, without the imports that Konclude would download."""
    path = folder / f"{ontology.stem}.owx"
    path.write_bytes(re.sub(rb"<Import>.*?</Import>", b"", run("convert", ontology, "--to", "owx"), flags=re.DOTALL))
    return path


def command(source: Path, result: Path, task: str = "realization") -> list[str | Path]:
    return ["Konclude", task, "-w", "2", "-i", source, "-o", result]


def axioms(source: Path, task: str) -> list[tuple[str, list[str]]]:
    """The kind and the names of each axiom that Konclude writes."""
    result = source.with_suffix(f".{task}.owx")
    subprocess.run(command(source, result, task), capture_output=True, check=True, timeout=TIMEOUT_SECONDS)
    elements = ElementTree.parse(result).getroot()
    return [(it.tag.removeprefix(OWL), [name.get("IRI", "") for name in it]) for it in elements]


def konclude(source: Path) -> set[Triple]:
    above: dict[str, set[str]] = defaultdict(set)
    for kind, names in axioms(source, "classification"):
        if kind == "SubClassOf":
            above[names[0]].add(names[1])
        elif kind == "EquivalentClasses":
            for name in names:
                above[name].update(names)

    def ancestors(start: str) -> set[str]:
        found, pending = {start}, [start]
        while pending:
            new = above.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    triples = {(narrow, SUBCLASS, wide) for narrow in above for wide in ancestors(narrow)}
    for kind, names in axioms(source, "realization"):
        if kind == "ClassAssertion":
            triples |= {(names[1], TYPE, wide) for wide in ancestors(names[0])}
    return triples


def is_refuted_nearby(source: Path, individual: str, wide: str) -> bool:
    """Whether Konclude finds it inconsistent to deny a type, given the schema and only the facts about the individual.

    Its realisation leaves out some types that need counting, which its own test of consistency confirms.
    """
    tree = ElementTree.parse(source)
    ontology = tree.getroot()
    prefixes = {f"{it.get('name')}:": it.get("IRI") for it in ontology.iter(f"{OWL}Prefix")}

    def iri(element: ElementTree.Element) -> str:
        prefix, colon, rest = element.get("abbreviatedIRI", "").partition(":")
        return element.get("IRI") or prefixes[prefix + colon] + rest

    for axiom in list(ontology):
        if axiom.tag.endswith("Assertion") and individual not in map(iri, axiom.iter(f"{OWL}NamedIndividual")):
            ontology.remove(axiom)
    denial = ElementTree.SubElement(ontology, f"{OWL}ClassAssertion")
    ElementTree.SubElement(ElementTree.SubElement(denial, f"{OWL}ObjectComplementOf"), f"{OWL}Class", IRI=wide)
    ElementTree.SubElement(denial, f"{OWL}NamedIndividual", IRI=individual)
    path = source.with_suffix(".denial.owx")
    ElementTree.register_namespace("", OWL.strip("{}"))
    tree.write(path)
    result = source.with_suffix(".denial.txt")
    subprocess.run(command(path, result, "consistency"), capture_output=True, check=True, timeout=TIMEOUT_SECONDS)
    return result.read_text().strip() == "false"


def differs(ontology: Path, folder: Path) -> bool:
    source = prepare(ontology, folder)
    answer = konclude(source)
    subjects = {(s, p) for s, p, _ in answer}
    classes = {s for s, p in subjects if p == SUBCLASS} | {NOTHING}
    theirs = telling(answer, subjects)
    ours = {it for it in telling(inferred(source), subjects) if it[2] in classes}
    confirmed = {(s, p, o) for s, p, o in ours - theirs if p == TYPE and is_refuted_nearby(source, s, o)}
    print(f"{ontology.name}: {len(theirs)} subsumptions and types compared, {len(confirmed)} more confirmed")
    theirs |= confirmed
    reports = [report(ontology.name, "missed", theirs - ours), report(ontology.name, "only ours", ours - theirs)]
    return any(reports) or not theirs


if __name__ == "__main__":
    if shutil.which("Konclude") is None:
        print(f"SKIPPED {sys.argv[0]}: it needs Konclude, which tests/oracles/install installs")
    elif corpus := shared("corpus"):
        with tempfile.TemporaryDirectory() as name:
            outcomes = [differs(corpus / source, Path(name)) for source in CORPUS]
        sys.exit(any(outcomes))
