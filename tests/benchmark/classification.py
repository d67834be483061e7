"""The part of the benchmark on complete classification: beside Konclude and HermiT, and again after an edit."""

import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from editing import Editing, editing
from inputs import BINARY, CORPUS, GIST, PIZZA
from on_command_line import Command
from table import Samples, better_than, row, within

sys.path.append(str(Path(__file__).parent.parent / "oracles"))
import hermit
import konclude

SIO = CORPUS / "reasoning/sio.rdf"
OBI = CORPUS / "reasoning/obi.rdf"
ONTOLOGIES = {
    "pizza": PIZZA,
    "gist": GIST,
    "RO": CORPUS / "ro/ro.owl",
    "wine": CORPUS / "reasoning/wine.rdf",
    "SIO": SIO,
    "OBI": OBI,
    "family history": CORPUS / "reasoning/family-history.ttl",
}
CLASSES_AND_TYPES = """PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
SELECT * { { ?narrow rdfs:subClassOf ?wide } UNION { ?narrow a ?wide } FILTER(isIRI(?narrow) && isIRI(?wide)) }"""
CLASS_ELEMENT = r'<(?:owl:Class|rdf:Description(?=[^>]*>\s*<rdf:type [^>]*owl#Class")) rdf:about="([^"]*)">'
HERMIT_SECONDS = 45
LEAST_TARGET_MS = 20
EDITED_LEAVES = 10


@dataclass
class Usage:
    processor: Samples
    memory: Samples


def usage(command: Command, runs: int) -> Usage:
    """GNU time starts the command, since a child of this process would begin with its peak memory."""
    measured = Usage(Samples([]), Samples([], "MB"))
    for _ in range(runs):
        timed = ["/usr/bin/time", "--format", "%U %S %M", *command]
        result = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
        # `timeout` ends with 124.
        if result.returncode not in (0, 1, 124):
            raise RuntimeError(f"{command} failed:\n{result.stderr}")
        user, system, kibibytes = map(float, result.stderr.splitlines()[-1].split())
        # It counts in hundredths of a second.
        measured.processor.values.append(max(10, 1000 * (user + system)))
        measured.memory.values.append(kibibytes * 1024 / 1e6)
    return measured


def classification(folder: Path) -> None:
    if shutil.which("Konclude") is None:
        print("| Konclude is missing | | | | | |")
        return
    for name, path in ONTOLOGIES.items():
        ours = usage([BINARY, "query", path, "--query", CLASSES_AND_TYPES], 5)
        source = konclude.prepare(path, folder)
        theirs = usage(konclude.command(source, folder / "realised.owx"), 3)
        better_than(f"{name}: processor time", ours.processor, {"Konclude": theirs.processor}, 1)
        better_than(f"{name}: peak memory", ours.memory, {"Konclude": theirs.memory}, 2)

        command = hermit.command([hermit.prepare(path, folder)], patience=HERMIT_SECONDS)
        started = time.perf_counter()
        theirs = usage(["timeout", str(HERMIT_SECONDS), *command], 1)
        title = "HermiT, stopped at" if time.perf_counter() - started >= HERMIT_SECONDS else "HermiT"
        better_than(f"{name}: processor time", ours.processor, {title: theirs.processor}, 10)


def until_complete(file: Editing) -> float:
    """The milliseconds from the last edit until the tableau has ended."""
    edited_at = file.client.sent_at
    file.client.request("rdf-lsp/wait", {"textDocument": {"uri": file.uri}}, timeout=120)
    return (time.perf_counter() - edited_at) * 1000


def leaves(text: str) -> list[int]:
    """The places just inside the elements of the classes that nothing is stated to be under, spread over the file."""
    parents = set(re.findall(r'<rdfs:subClassOf rdf:resource="([^"]*)"', text))
    classes = re.finditer(CLASS_ELEMENT, text)
    places = [it.end() for it in classes if it[1] not in parents]
    return [places[(2 * turn + 1) * len(places) // (2 * EDITED_LEAVES)] for turn in range(EDITED_LEAVES)]


def reclassification(_: Path) -> None:
    for name, path in [("pizza", PIZZA), ("SIO", SIO), ("OBI", OBI)]:
        fresh = Samples([])
        for _ in range(3):
            with editing(path) as file:
                until_complete(file)
                fresh.values.append((time.perf_counter() - file.opened_at) * 1000)
        with editing(path) as file:
            file.settle()
            edits = Samples([])
            typed = '<rdfs:subClassOf rdf:resource="http://e.test/Planted"/>'
            for place in leaves(file.text):
                for old, new in [("", typed), (typed, "")]:
                    file.retype(place, old, new)
                    edits.values.append(until_complete(file))
                    file.settle()
        measure = f"{name}: a leaf gains or loses a parent, to complete results"
        if fresh.median() < 10 * LEAST_TARGET_MS:
            is_met = edits.median() <= LEAST_TARGET_MS
            row(measure, edits, f"a fresh run {fresh}", target=f"{LEAST_TARGET_MS} ms", met=is_met)
        else:
            within(measure, edits, "a fresh run", fresh, 0.1)
