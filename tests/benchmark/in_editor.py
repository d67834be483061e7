"""The parts of the benchmark that speak the protocol."""

import random
import subprocess
import time
from collections import defaultdict
from pathlib import Path

import inputs
from building import building
from editing import Editing, Wanted, editing
from inputs import BRICK, GIST, PIZZA, SCHEMA, TOOLS, generated
from table import Samples, better_than, row, under, within

ROUNDS = 20
PEER_PROGRAMS = {
    "swls": [TOOLS / "swls/bin/swls"],
    "turtle-language-server": ["node", TOOLS / "peers/node_modules/turtle-language-server/dist/cli.js", "--stdio"],
}
# swls downloads vocabularies unless it has no network.
OFFLINE = ["unshare", "--map-root-user", "--net"]


def installed_peers() -> dict[str, list[str]]:
    can_isolate = subprocess.run([*OFFLINE, "true"], check=False).returncode == 0
    found = {}
    for name, program in PEER_PROGRAMS.items():
        if can_isolate and all(part.exists() for part in program if isinstance(part, Path)):
            found[name] = [*OFFLINE, *map(str, program)]
        else:
            print(f"| {name} is missing, or cannot be run without a network | | | | | |")
    return found


def peers(_: Path) -> None:
    measured: dict[str, dict[str, Samples]] = defaultdict(dict)
    for name, command in {"ours": None, **installed_peers()}.items():
        opens = []
        for _ in range(4):
            with editing(SCHEMA, command) as file:
                opens.append(file.open_ms)
        with editing(SCHEMA, command) as file:
            measured["open"][name] = Samples([*opens, file.open_ms])
            measured["key"][name] = file.keystrokes(ROUNDS)
            for method in ("hover", "completion"):
                if samples := file.requests(method, ROUNDS):
                    measured[method][name] = samples
            if samples := file.requests("hover", ROUNDS, is_idle=True):
                measured["idle"][name] = samples
            measured["memory"][name] = file.peak_memory()
    for key, measure, times in [
        ("key", "keystroke to error", 100),
        ("hover", "hover after a key", 30),
        ("idle", "hover on an idle server", 30),
        ("completion", "completion after a key", 5),
        ("open", "open to first diagnostics", 5),
        ("memory", "peak memory", 8),
    ]:
        better_than(f"schema.org: {measure}", measured[key].pop("ours"), measured[key], times)


def syntaxes(folder: Path) -> None:
    with editing(SCHEMA) as turtle:
        reference = turtle.keystrokes(ROUNDS)
    with editing(SCHEMA.with_suffix(".rdf")) as xml:
        within("schema.org in RDF/XML: keystroke", xml.keystrokes(ROUNDS), "Turtle", reference, 3)
    with editing(generated(folder, inputs.classes, 1)) as turtle:
        reference = turtle.keystrokes(ROUNDS)
    for syntax, title in [("ofn", "functional syntax"), ("owx", "OWL/XML")]:
        with editing(generated(folder, inputs.classes, 1, syntax)) as file:
            within(f"1 MB of {title}: keystroke", file.keystrokes(ROUNDS), "Turtle", reference, 3)
    with editing(BRICK) as brick:
        for method, limit in [("hover", 2), ("completion", 10)]:
            under(f"Brick: {method}", brick.requests(method, ROUNDS), limit)


def has_code(code: str) -> Wanted:
    return lambda found: any(it.get("code") == code and "planted" in it["message"] for it in found)


def meaning(_: Path) -> None:
    gist = "<http://e.test/planted> a gist:Organization, gist:Person .\n"
    brick = "<http://e.test/planted> a brick:Equipment, brick:Location .\n"
    brick += "brick:Equipment owl:disjointWith brick:Location .\n"
    pizza = '<rdf:Description rdf:about="http://e.test/planted"><rdf:type rdf:resource="#Pizza"/>'
    pizza += '<rdf:type rdf:resource="#PizzaBase"/></rdf:Description>\n'
    plans = [(PIZZA, "pizza", pizza, 50), (GIST, "gist", gist, 50), (BRICK, "Brick", brick, 200)]
    for path, name, typed, limit in plans:
        with editing(path) as file:
            place = file.text.rindex("</rdf:RDF>") if path == PIZZA else len(file.text)
            times = file.times([place] * ROUNDS, typed, has_code("inconsistency"))
            under(f"{name}: key to contradiction", times, limit)


def shapes(folder: Path) -> None:
    site, config = folder / "building.ttl", folder / "rdf-lsp.toml"
    site.write_text(building(20_000, mistakes=100))
    config.write_text(f'shapes = ["{BRICK.name}"]')
    with editing(site, beside=(BRICK, config)) as file:
        config.unlink()
        samples = file.times(file.places(ROUNDS), 'brick:aliasOf "planted" ; ', has_code("shacl-violation"))
        under("a building of 20,000 triples against Brick: key to violation", samples, 100)


def far_reaching_keys(file: Editing, syntax: str) -> dict[str, Samples]:
    """Keys that change how all the rest of the file reads."""
    places = file.places(10)
    if syntax == "rdfxml":
        return {"opened comment": file.times(places, "<!--"), "opened tag": file.times(places, '<a b="')}
    if syntax == "ntriples":
        return {"opened quote": file.times(places, '"')}
    keys = {"opened quote": file.times(places, '"""'), "opened bracket": file.times(places, "ex:knows [ ")}
    return keys | {"edited prefix": file.times([file.text.index("ex:")] * 3, "x", lambda found: any(
        it.get("code") == "undefined-prefix" for it in found
    ))}


def sizes(folder: Path) -> None:
    for syntax, title in [("turtle", "Turtle"), ("ntriples", "N-Triples"), ("rdfxml", "RDF/XML")]:
        keys = {}
        for megabytes in (1, 100):
            with editing(generated(folder, inputs.instances, megabytes, syntax)) as file:
                while_busy = file.steady_typing(10)
                keys[megabytes] = {"keystroke": file.keystrokes(ROUNDS), **far_reaching_keys(file, syntax)}
        for name, samples in keys[100].items():
            within(f"100 MB of {title}: {name}", samples, "1 MB", keys[1][name], 3)
        row(f"100 MB of {title}: 10 keys a second while the worker is busy", while_busy)


def growth(folder: Path) -> None:
    for statements, title in [(inputs.instances, "instance data"), (inputs.classes, "classes")]:
        times, peaks = {}, {}
        for megabytes in (10, 100):
            with editing(generated(folder, statements, megabytes)) as file:
                file.settle()
                times[megabytes] = Samples([time.perf_counter() - file.opened_at], "s")
                peaks[megabytes] = file.peak_memory()
        within(f"100 MB of {title}: open to closure", times[100], "10 MB", times[10], 12)
        within(f"100 MB of {title}: peak memory", peaks[100], "10 MB", peaks[10], 12)
        within(f"100 MB of {title}: peak memory", peaks[100], "the file", Samples([100], "MB"), 6)


def endurance(_: Path) -> None:
    """Each pair of edits types a new name and takes it back, so that whatever is never freed shows."""
    rng, memory = random.Random(1), []
    with editing(GIST) as file:
        places = file.places(100)
        for version in range(100_000):
            if version % 2 == 0:
                place, typed = rng.choice(places), f'gist:name{version} "{version}" ; '
                file.retype(place, "", typed)
            else:
                file.retype(place, typed, "")
            file.until(lambda _: True)
            if version % 10_000 == 9_999:
                file.settle()
                memory.append(file.memory().median())
        within("100,000 edits: memory in the second half", Samples([max(memory[5:])], "MB"), "the first",
               Samples([max(memory[:5])], "MB"), 1.2)
        before = file.processor_ms()
        time.sleep(3)
        under("then idle: processor time in 3 s", Samples([file.processor_ms() - before]), 10)
