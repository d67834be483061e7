"""What the files cost that an ontology does not import."""

import itertools
import random
import time
from pathlib import Path

import inputs
from editing import Editing
from in_editor import has_code
from inputs import BINARY, PREFIXES
from lsp_client import Client
from on_command_line import run_once
from table import Samples, within

ROUNDS = 7
PLANTED = "ex:planted a ex:C1, ex:Stranger .\n"
# The ontology has an import, a standard term and a name that it does not declare, and each calls for a search.
EDITED = """<http://example.org/bench> owl:imports <http://example.org/core> ; <http://purl.org/dc/terms/title> "B" .
ex:Stranger a owl:Class ; owl:disjointWith ex:C1 ; rdfs:subClassOf <http://example.org/other#Undeclared> .
"""
SMALL = """<http://example.org/small> a owl:Ontology ; owl:imports <http://example.org/core> ;
    <http://purl.org/dc/terms/title> "Small" .
<http://example.org/small#A> a owl:Class .
"""
CORE = "<http://example.org/core> a owl:Ontology .\n<http://example.org/core#Thing> a owl:Class .\n"


def write_project(root: Path, others: int, classes_of_other: int) -> Path:
    """An ontology of 1 MB with its import, and others that use its terms and the name that it does not declare."""
    (root / "others").mkdir(parents=True)
    (root / "rdf-lsp.toml").write_text("")
    (root / "core.ttl").write_text(PREFIXES + CORE)
    (root / "small.ttl").write_text(PREFIXES + SMALL)
    main = inputs.write_turtle(root / "main.ttl", inputs.classes, 1e6)
    main.write_text(main.read_text() + EDITED)
    body = "".join(itertools.islice(inputs.classes(random.Random(2)), 1, 1 + classes_of_other))
    for number in range(others):
        own = f"http://example.org/others/{number}"
        head = f"@prefix o: <{own}#> .\n<{own}> a owl:Ontology ; owl:imports <http://example.org/core> .\n"
        mention = "o:C1 rdfs:subClassOf ex:C1, <http://example.org/other#Undeclared> .\n"
        (root / f"others/{number}.ttl").write_text(PREFIXES + head + mention + body.replace("ex:C", "o:C"))
    return main


def open_to_contradiction(main: Path) -> float:
    with Client([BINARY], main.parent) as client:
        uri = client.open(main, main.read_text() + PLANTED)
        client.published(uri, has_code("inconsistency"))
        return client.elapsed_ms()


def key_to_contradiction(main: Path) -> Samples:
    with Client([BINARY], main.parent) as client:
        file = Editing(client, main, main.parent, is_ours=True)
        return file.times([len(file.text)] * 20, PLANTED, has_code("inconsistency"))


def neighbours(folder: Path) -> None:
    alone = write_project(folder / "alone", 0, 0)
    crowded = write_project(folder / "crowded", 100, 1000)
    few, many = (write_project(folder / f"among-{count}", count, 3) for count in (50, 5000))
    # The server reads a file twice while its time is too recent to be trusted.
    time.sleep(2)
    title = "an ontology beside 100 others of 380 KB"
    opens = [[open_to_contradiction(main) for main in (crowded, alone)] for _ in range(ROUNDS)]
    with_others, without = (Samples(list(times)) for times in zip(*opens, strict=True))
    within(f"{title}: open to contradiction", with_others, "alone", without, 2)
    within(f"{title}: key to contradiction", key_to_contradiction(crowded), "alone", key_to_contradiction(alone), 2)
    for name, title in [("main.ttl", "an ontology of 1 MB"), ("small.ttl", "one of four triples")]:
        paths = [main.parent / name for main in (many, few)]
        checks = [[run_once([BINARY, "check", path])[0] for path in paths] for _ in range(3 * ROUNDS)]
        among_many, among_few = (Samples(list(times)) for times in zip(*checks, strict=True))
        within(f"`check` of {title} among 5,000 files", among_many, "among 50", among_few, 3)
