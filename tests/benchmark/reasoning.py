"""The part of the benchmark on ontologies that are small, but hard for a reasoner."""

import shutil
from pathlib import Path

from inputs import BINARY, CORPUS, PREFIXES, convert
from on_command_line import Command, timed
from table import Samples, better_than, within

FAMILY_HISTORY = CORPUS / "reasoning/family-history.ttl"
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


def konclude_realisation(folder: Path, ontology: Path) -> dict[str, Samples]:
    if shutil.which("Konclude") is None:
        print("| Konclude is missing | | | | | |")
        return {}
    source = convert(ontology, "owx", folder / "for-konclude.owx")
    result = folder / "realised.owx"
    # It follows imports, so it is given no network.
    command: Command = ["unshare", "-rn", "Konclude", "realization", "-w", "2", "-i", source, "-o", result]
    samples = timed(command, 3)
    if not result.exists() or "ClassAssertion" not in result.read_text():
        raise RuntimeError(f"{command} found no types")
    return {"Konclude's realisation": samples}


def reasoning(folder: Path) -> None:
    peer = konclude_realisation(folder, FAMILY_HISTORY)
    better_than("family history: `check`", timed([BINARY, "check", FAMILY_HISTORY], 5), peer, 1)

    reflexive = timed([BINARY, "check", RICO_REFLEXIVE], 5)
    current = timed([BINARY, "check", RICO_CURRENT], 5)
    within("RiC-O 1.0.1, with 48 reflexive properties: `check`", reflexive, "1.1", current, 10)

    # Four times the links give 16 times the conclusions. Cubic work would take 64 times as long.
    long = timed([BINARY, "check", chain_over_transitive(folder, 1_000)], 5)
    short = timed([BINARY, "check", chain_over_transitive(folder, 250)], 5)
    within("a chain over a transitive property of 1,000 links: `check`", long, "250 links", short, 24)
