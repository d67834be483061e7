"""The part of the benchmark on ontologies that are small, but hard for a reasoner."""

from pathlib import Path

from inputs import BINARY, CORPUS, PREFIXES
from on_command_line import timed
from table import within

RICO = CORPUS.parent / "repos/rico/ontology"
RICO_REFLEXIVE = RICO / "previous-versions/RiC-O_v1-0-1_release/RiC-O_1-0-1.rdf"
RICO_CURRENT = RICO / "current-version/RiC-O_1-1.rdf"


def chain_over_transitive(folder: Path, links: int) -> Path:
    """A path of parts with a thing in each. The closure grows with the square of its length."""
    path = folder / f"chain-{links}.ttl"
    axioms = "ex:partOf a owl:TransitiveProperty .\nex:in owl:propertyChainAxiom (ex:in ex:partOf) .\n"
    facts = (f"ex:x{link} ex:partOf ex:x{link + 1} . ex:y{link} ex:in ex:x{link} .\n" for link in range(links))
    path.write_text(PREFIXES + axioms + "".join(facts))
    return path


def reasoning(folder: Path) -> None:
    reflexive = timed([BINARY, "check", RICO_REFLEXIVE], 5)
    current = timed([BINARY, "check", RICO_CURRENT], 5)
    within("RiC-O 1.0.1, with 48 reflexive properties: `check`", reflexive, "1.1", current, 10)

    # Four times the links give 16 times the conclusions. Cubic work would take 64 times as long.
    long = timed([BINARY, "check", chain_over_transitive(folder, 1_000)], 5)
    short = timed([BINARY, "check", chain_over_transitive(folder, 250)], 5)
    within("a chain over a transitive property of 1,000 links: `check`", long, "250 links", short, 24)
