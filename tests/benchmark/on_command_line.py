"""The parts of the benchmark that time whole commands."""

import importlib.util
import os
import subprocess
import sys
import time
from pathlib import Path

import inputs
from building import building
from inputs import BINARY, BRICK, CORPUS, GIST, generated
from table import Samples, better_than, row, within

READ_TIMES = Path(BINARY).parent / "examples/read-times"
REASONABLE = """
import sys, time, reasonable
start, reasoner = time.perf_counter(), reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])
reasoner.reason()
print((time.perf_counter() - start) * 1000)
"""
PYSHACL = """
import sys, time
from pathlib import Path
sys.path.append(sys.argv[1])
import shacl
start = time.perf_counter()
shacl.theirs(Path(sys.argv[2]), Path(sys.argv[3]))
print((time.perf_counter() - start) * 1000)
"""
Command = list[str | Path]


def reported(command: Command, runs: int) -> Samples:
    """The milliseconds that a program prints."""
    return Samples([float(subprocess.check_output(command, stderr=subprocess.DEVNULL)) for _ in range(runs)])


def run_once(command: Command) -> tuple[float, float]:
    """Milliseconds and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise RuntimeError(f"{command} failed")
    return (time.perf_counter() - start) * 1000, usage.ru_maxrss * 1024 / 1e6


def timed(command: Command, runs: int) -> Samples:
    return Samples([run_once(command)[0] for _ in range(runs)])


def has_module(name: str) -> bool:
    found = importlib.util.find_spec(name) is not None
    if not found:
        print(f"| {name} is missing | | | | | |")
    return found


def reading(folder: Path) -> None:
    for syntax, title, peer in [("turtle", "Turtle", "oxttl"), ("ntriples", "N-Triples", "oxttl"),
                                ("rdfxml", "RDF/XML", "oxrdfxml")]:
        path = generated(folder, inputs.instances, 100, syntax)
        ours, theirs = (reported([READ_TIMES, job, path], 3) for job in ("ours", "oxigraph"))
        within(f"100 MB of {title}: reading", ours, peer, theirs, 1.5)
    formatting, parsing = (reported([READ_TIMES, job, BRICK], 10) for job in ("format", "ours"))
    within("Brick: reading and formatting", formatting, "reading", parsing, 4)
    row("Brick: `fmt --check`, which reads the result again", timed([BINARY, "fmt", "--check", BRICK], 10))
    parsing = reported([READ_TIMES, "ours", *(CORPUS / "fibo").rglob("*.rdf")], 5)
    within("FIBO: `check`", timed([BINARY, "check", CORPUS / "fibo"], 5), "reading", parsing, 10)


def closure(folder: Path) -> None:
    both = folder / "brick-and-building.ttl"
    both.write_text(BRICK.read_text() + building(100_000))
    for path, title in [(BRICK, "Brick"), (both, "Brick and a building of 100,000 triples")]:
        peer = {"reasonable": reported([sys.executable, "-c", REASONABLE, path], 3)} if has_module("reasonable") else {}
        better_than(f"{title}: `infer`", timed([BINARY, "infer", path], 3), peer, 3)
    few, many = (timed([BINARY, "check", inputs.same_names(folder, count)], 5) for count in (1_000, 10_000))
    within("10,000 names joined by `owl:sameAs`: `check`", many, "1,000", few, 12)


def validation(folder: Path) -> None:
    site = folder / "building.ttl"
    site.write_text(building(20_000, mistakes=100))
    for data, shapes, title in [
        (GIST, GIST.with_name("ontologyShapes.ttl"), "gist against its shapes"),
        (site, BRICK, "a building of 20,000 triples against Brick"),
    ]:
        theirs = [sys.executable, "-c", PYSHACL, Path(__file__).parent.parent / "oracles", data, shapes]
        peer = {"pySHACL": reported(theirs, 3)} if has_module("pyshacl") else {}
        # pySHACL infers nothing.
        ours = timed([BINARY, "check", data, "--shapes", shapes, "--reasoning", "none"], 10)
        better_than(f"{title}: `check --shapes --reasoning none`", ours, peer, 20)
