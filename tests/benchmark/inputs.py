"""The corpus, and seeded files of any size."""

import os
import random
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

BINARY = os.environ["RDF_LSP_BINARY"]
TOOLS = Path(os.environ["RDF_LSP_TOOLS"])
CORPUS = Path(os.environ["RDF_LSP_SHARED"], "corpus")
SCHEMA = CORPUS / "schemaorg/schemaorg-all-https.ttl"
BRICK = CORPUS / "brick/Brick.ttl"
GIST = CORPUS / "gist/gistCore.ttl"
PIZZA = CORPUS / "pizza/pizza.owl"

EXTENSIONS = {"turtle": "ttl", "ntriples": "nt", "rdfxml": "rdf", "ofn": "ofn", "owx": "owx"}
PREFIXES = """@prefix ex: <http://example.org/bench/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

"""
SYLLABLES = ["ka", "lo", "mi", "ra", "ten", "sul", "vor", "en", "phy", "cor", "da", "lin", "os", "tu", "ber", "ax"]
Statements = Callable[[random.Random], Iterator[str]]


def words(rng: random.Random, count: int) -> str:
    return " ".join("".join(rng.choices(SYLLABLES, k=3)) for _ in range(count))


def instances(rng: random.Random) -> Iterator[str]:
    """People and their employers, under a small schema with a hierarchy, domains, ranges and an inverse."""
    yield """ex:Agent a owl:Class .
ex:Person a owl:Class ; rdfs:subClassOf ex:Agent ; owl:disjointWith ex:Company .
ex:Company a owl:Class ; rdfs:subClassOf ex:Agent .
ex:knows a owl:ObjectProperty ; rdfs:domain ex:Person ; rdfs:range ex:Person .
ex:employs a owl:ObjectProperty ; rdfs:domain ex:Company .
ex:worksFor a owl:ObjectProperty ; owl:inverseOf ex:employs .
ex:born a owl:DatatypeProperty ; rdfs:range xsd:date .
"""
    yield "".join(f"ex:Role{role} a owl:Class ; rdfs:subClassOf ex:Person .\n" for role in range(20)) + "\n"
    for number in range(1 << 30):
        if number % 50 == 0:
            yield f'ex:company{number // 50} a ex:Company ;\n    rdfs:label "{words(rng, 2)}" .\n\n'
        yield f"""ex:person{number} a ex:Role{rng.randrange(20)} ;
    rdfs:label "{words(rng, 2)}" ;
    rdfs:comment "{words(rng, 10)}"@en ;
    ex:born "{rng.randrange(1940, 2010)}-{rng.randrange(1, 13):02}-{rng.randrange(1, 29):02}"^^xsd:date ;
    ex:worksFor ex:company{rng.randrange(number // 50 + 1)} ;
    ex:knows ex:person{rng.randrange(number + 1)} .

"""


def classes(rng: random.Random) -> Iterator[str]:
    """A class hierarchy in the shape of the OBO ontologies: definitions, existentials and some defined classes."""
    yield """<http://example.org/bench> a owl:Ontology .
ex:partOf a owl:ObjectProperty, owl:TransitiveProperty .
ex:regulates a owl:ObjectProperty .
ex:C0 a owl:Class .

"""
    for number in range(1, 1 << 30):
        parent, whole = (f"ex:C{rng.randrange(number // 8, number // 4 + 1)}" for _ in range(2))
        lines = [f"ex:C{number} a owl:Class", f'rdfs:label "{words(rng, 3)}"', f'rdfs:comment "{words(rng, 24)}"']
        relation = rng.choice(["ex:partOf", "ex:regulates"])
        some = f"[ a owl:Restriction ; owl:onProperty {relation} ; owl:someValuesFrom {whole} ]"
        shape = rng.random()
        if shape < 0.15:
            lines.append(f"owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( {parent} {some} ) ]")
        else:
            lines.append(f"rdfs:subClassOf {parent}, {some}" if shape < 0.6 else f"rdfs:subClassOf {parent}")
        yield " ;\n    ".join(lines) + " .\n\n"


def same_names(folder: Path, count: int) -> Path:
    path = folder / f"same-{count}.ttl"
    chain = (f'ex:n{number} owl:sameAs ex:n{number + 1} ; rdfs:label "{number}" .\n' for number in range(count))
    path.write_text(PREFIXES + "".join(chain))
    return path


def generated(folder: Path, statements: Statements, megabytes: int, syntax: str = "turtle") -> Path:
    """A file of about this size in this syntax."""
    path = folder / f"{statements.__name__}-{megabytes}.{EXTENSIONS[syntax]}"
    if path.exists():
        return path
    if syntax == "turtle":
        return write_turtle(path, statements, megabytes * 1e6)
    sample = write_turtle(folder / "source.ttl", statements, 2e5)
    growth = convert(sample, syntax, path).stat().st_size / sample.stat().st_size
    return convert(write_turtle(sample, statements, megabytes * 1e6 / growth), syntax, path)


def write_turtle(path: Path, statements: Statements, size: float) -> Path:
    with path.open("w") as file:
        size -= file.write(PREFIXES)
        for statement in statements(random.Random(1)):
            size -= file.write(statement)
            if size <= 0:
                break
    return path


def convert(source: Path, syntax: str, target: Path) -> Path:
    with target.open("w") as file:
        subprocess.run([BINARY, "convert", source, "--to", syntax], stdout=file, check=True)
    return target
