#!/usr/bin/env python3
"""Writes ../tables from published vocabularies and the files beside this script. Needs npm and pip.

Only facts are taken: terms, kinds, hierarchy, domains, ranges, disjointness, deprecation, and what numbered terms are
called.
"""

import csv
import io
import re
import subprocess
import sys
import tempfile
import zipfile
from collections import defaultdict
from pathlib import Path

HERE = Path(__file__).parent
TABLES = HERE.parent / "tables"
ZAZUKO = "@zazuko/prefixes@2.6.1"
PREFIXMAPS = "prefixmaps==0.2.6"
# Our prefix: the package in npm's @vocabulary scope, its version, and who publishes the vocabulary.
SOURCES = {
    "rdf": ("rdf", "1.0.6", "W3C"),
    "rdfs": ("rdfs", "1.0.6", "W3C"),
    "owl": ("owl", "1.0.6", "W3C"),
    "xsd": ("xsd", "1.0.6", "W3C"),
    "skos": ("skos", "1.0.6", "W3C"),
    "dc": ("dc11", "1.0.6", "the Dublin Core Metadata Initiative"),
    "dcterms": ("dcterms", "1.0.6", "the Dublin Core Metadata Initiative"),
    "foaf": ("foaf", "1.0.6", "Dan Brickley and Libby Miller"),
    "sh": ("sh", "1.1.6", "W3C"),
    "prov": ("prov", "1.0.6", "W3C"),
    "dcat": ("dcat", "1.0.5", "W3C"),
    "schema": ("schema", "1.1.0", "the Schema.org community, CC BY-SA 3.0"),
    "wgs": ("wgs", "1.0.6", "the W3C Semantic Web Interest Group"),
    "cc": ("cc", "1.1.0", "Creative Commons"),
    "rss": ("rss", "1.0.6", "the RSS-DEV Working Group"),
    "swrl": (None, None, "the authors of the SWRL submission to W3C"),
    "time": ("time", "1.0.6", "W3C and OGC, CC BY 4.0"),
    "org": ("org", "1.0.6", "W3C, PDDL 1.0"),
    "vcard": ("vcard", "1.1.0", "W3C"),
    "adms": (None, None, "W3C and the European Commission's ISA programme"),
    "locn": ("locn", "1.0.6", "the European Commission's ISA programme, ISA Open Metadata Licence 1.1"),
    "vann": ("vann", "1.0.6", "Ian Davis, CC BY 1.0"),
    "void": ("void", "1.0.6", "the W3C Semantic Web Interest Group"),
    "bibo": ("bibo", "1.0.6", "Bruce D'Arcus and Frédérick Giasson"),
    "vs": ("vs", "1.0.6", "the W3C Semantic Web Interest Group"),
    "skosxl": ("skosxl", "1.0.6", "W3C"),
    "sosa": ("sosa", "1.0.6", "W3C and OGC"),
    "ssn": ("ssn", "1.0.6", "W3C and OGC"),
    "gsp": ("geo", "1.0.6", "the Open Geospatial Consortium"),
    "odrl": (None, None, "W3C"),
    "qb": ("qb", "1.0.6", "W3C, PDDL 1.0"),
    "dash": ("dash", "1.0.6", "TopQuadrant"),
    "BFO": (None, None, "the Basic Formal Ontology's editors, CC BY 4.0"),
    "IAO": (None, None, "the editors of the OBO Metadata Ontology"),
    "oboInOwl": (None, None, "the Gene Ontology Consortium"),
}
# These prefixes are not well known, so only their own tables can use them.
PRIVATE_PREFIXES = {
    "gsp": "http://www.opengis.net/ont/geosparql#",
    "BFO": "http://purl.obolibrary.org/obo/BFO_",
    "IAO": "http://purl.obolibrary.org/obo/IAO_",
}
# In the order of writing.
PREDICATES = """a rdfs:label rdfs:comment rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range
schema:domainIncludes schema:rangeIncludes owl:inverseOf owl:disjointWith owl:deprecated dcterms:isReplacedBy""".split()
SYNONYMS = {
    "rdf:type": "a",
    "dcam:domainIncludes": "schema:domainIncludes",
    "dcam:rangeIncludes": "schema:rangeIncludes",
    "schema:supersededBy": "dcterms:isReplacedBy",
}
QUAD = re.compile(r'<(\S*)> <(\S*)> (?:<(\S*)>|("archaic")) ')

Facts = dict[str, dict[str, set[str]]]


def rows(name: str) -> list[str]:
    lines = (HERE / name).read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def download(folder: Path) -> None:
    packages = [f"@vocabulary/{name}@{version}" for name, version, _ in SOURCES.values() if name]
    subprocess.run(["npm", "install", "--prefix", folder, "--ignore-scripts", ZAZUKO, *packages], check=True)
    subprocess.run([sys.executable, "-m", "pip", "download", "-q", "--no-deps", "-d", folder, PREFIXMAPS], check=True)


def read_prefixes(folder: Path) -> list[tuple[str, str]]:
    """Each prefix with a namespace. Where either repeats, the first pair is the usual one."""
    with zipfile.ZipFile(next(folder.glob("prefixmaps*.whl"))) as wheel:
        table = csv.DictReader(io.StringIO(wheel.read("prefixmaps/data/prefixcc.csv").decode()))
    registered = {row["prefix"]: row["namespace"] for row in table}
    pairs = [tuple(row.split()) for row in rows("prefixes.txt") if "://" in row]
    zazuko = (folder / "node_modules/@zazuko/prefixes/prefixes.js").read_text()
    pairs += re.findall(r"^\s+'?([\w-]+)'?: '(\S+)',", zazuko, re.MULTILINE)
    chosen = [name for row in rows("prefixes.txt") if "://" not in row for name in row.split()]
    pairs += [(name, registered[name]) for name in chosen]
    return list(dict.fromkeys(pairs))


def shorten(iri: str, own_prefix: str, namespaces: dict[str, str]) -> str | None:
    iri = iri.replace("http://schema.org/", "https://schema.org/")
    for prefix in [*SOURCES, "dcam", "dcmitype"]:
        if prefix in PRIVATE_PREFIXES and prefix != own_prefix:
            continue
        local = iri.removeprefix(namespaces[prefix])
        if local != iri and re.fullmatch(r"\w[\w-]*", local):
            return f"{prefix}:{local}"
    return None


def read_facts(prefix: str, quads: str, namespaces: dict[str, str]) -> Facts:
    facts: Facts = defaultdict(lambda: defaultdict(set))
    for match in filter(None, map(QUAD.match, quads.splitlines())):
        subject, predicate, value = (iri and shorten(iri, prefix, namespaces) for iri in match.groups()[:3])
        predicate = SYNONYMS.get(predicate, predicate)
        if not subject or not subject.startswith(f"{prefix}:"):
            continue
        if match[4] or predicate == "dcterms:isReplacedBy":
            facts[subject]["owl:deprecated"].add("true")
        # Schema.org's links to other vocabularies would bring their disjointness to data that never chose it.
        is_foreign = prefix == "schema" and value and not value.startswith(("schema:", "rdf:", "rdfs:"))
        # A table has no constraints, so a shape of DASH would be an empty one.
        if prefix == "dash" and predicate == "a" and value and value.startswith("sh:"):
            value = "rdfs:Resource"
        if value and predicate in PREDICATES and not is_foreign and value != "owl:Ontology":
            facts[subject][predicate].add(value)
    for values in facts.values():
        # PROV declares a few properties as two kinds, and gives alternatives as several domains.
        if values["a"] & {"owl:ObjectProperty", "owl:DatatypeProperty"}:
            values["a"].discard("owl:AnnotationProperty")
        if len(values["rdfs:domain"]) > 1:
            values["schema:domainIncludes"] |= values.pop("rdfs:domain")
    return facts


def add_own_facts(prefix: str, facts: Facts) -> None:
    for row in rows("additions.txt"):
        subjects, statements = row.split(" | ")
        for subject in subjects.split():
            for predicate, *values in map(str.split, statements.split(";")):
                if subject.startswith(f"{prefix}:"):
                    facts[subject][predicate].update(values)
    for name, predicate in [("descriptions.txt", "rdfs:comment"), ("labels.txt", "rdfs:label")]:
        for subject, text in (row.split(" ", 1) for row in rows(name)):
            if subject.startswith(f"{prefix}:"):
                if subject not in facts or '"' in text or "\\" in text:
                    sys.exit(f"{name}: {subject} is no term, or its text needs escapes")
                facts[subject][predicate].add(f'"{text}"')


def turtle(facts: Facts, credit: str, namespaces: dict[str, str]) -> str:
    """Turtle with one predicate a line, which is the form that table.rs reads."""
    statements = []
    for subject, values in sorted(facts.items()):
        lines = [f"    {name} {', '.join(sorted(values[name]))}" for name in PREDICATES if values[name]]
        statements.append(subject + "\n" + " ;\n".join(lines) + " .\n")
    body = "\n".join(statements)
    used = sorted(set(re.findall(r"(\w+):\w", re.sub(r'".*"', "", body))))
    head = "".join(f"@prefix {prefix}: <{namespaces[prefix]}> .\n" for prefix in used)
    return f"# A summary built into rdf-lsp; editing it changes nothing.\n# {credit}\n\n{head}\n{body}"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        download(folder)
        pairs = read_prefixes(folder)
        credit = f"# Generated from npm's {ZAZUKO} and the prefix.cc table in PyPI's {PREFIXMAPS}.\n"
        (TABLES / "prefixes.txt").write_text(credit + "".join(f"{prefix} {iri}\n" for prefix, iri in pairs))
        namespaces = dict(reversed(pairs)) | PRIVATE_PREFIXES
        for prefix, (package, version, publisher) in SOURCES.items():
            quads, credit = "", f"The vocabulary is by {publisher}."
            if package:
                quads = (folder / f"node_modules/@vocabulary/{package}/{package}.nq").read_text()
                credit += f" Generated from npm's @vocabulary/{package} {version}."
            facts = read_facts(prefix, quads, namespaces)
            add_own_facts(prefix, facts)
            (TABLES / f"{prefix.lower()}.ttl").write_text(turtle(facts, credit, namespaces))


if __name__ == "__main__":
    main()
