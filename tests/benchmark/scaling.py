"""How the time of each request grows with a hierarchy or an equality, and how soon a cancelled one ends."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from inputs import BINARY, PREFIXES
from lsp_client import Client, position
from table import Samples, under, within

MOST_GROWTH = 15
ROUNDS = 5
PATIENCE_SECONDS = 120
NAMESPACE = "http://example.org/bench/"
# As many as the server has.
REQUEST_THREADS = 4
Request = tuple[str, dict]


@dataclass
class Case:
    title: str
    size: int
    head: str
    # The statements about the term of each number, from 1.
    line: Callable[[int], str]

    def text(self, size: int) -> str:
        return PREFIXES + self.head.format(last=size) + "\n" + "".join(f"{self.line(n + 1)}\n" for n in range(size))


CASES = [
    Case(
        "names with one inverse-functional value", 8000,
        "ex:mail a owl:InverseFunctionalProperty ; rdfs:domain ex:Person . ex:knows rdfs:range ex:Agent .\n"
        "ex:n0 ex:mail ex:box ; ex:knows ex:other .",
        lambda n: f"ex:n{n} a ex:Customer ; ex:mail ex:box .",
    ),
    Case(
        "names in a chain of `owl:sameAs`", 3000, "ex:n0 a ex:Person ; ex:knows ex:other .",
        lambda n: f"ex:n{n} owl:sameAs ex:n{n - 1} .",
    ),
    Case(
        "classes in a chain", 3000, "ex:n0 a owl:Class .",
        lambda n: f"ex:n{n} a owl:Class ; rdfs:subClassOf ex:n{n - 1} .",
    ),
    Case(
        "classes in a chain, each with a member", 3000, "ex:n0 a owl:Class . ex:p rdfs:domain ex:n0 .",
        lambda n: f"ex:n{n} rdfs:subClassOf ex:n{n - 1} . ex:x{n} a owl:NamedIndividual, ex:n{n} ; ex:p {n} .",
    ),
    Case("classes under one", 3000, "ex:n0 a owl:Class .", lambda n: f"ex:n{n} rdfs:subClassOf ex:n0 ."),
    Case("classes above one", 3000, "ex:x a ex:n0 .", lambda n: f"ex:n0 rdfs:subClassOf ex:n{n} ."),
    Case(
        "equivalent classes", 3000, "ex:n0 rdfs:subClassOf ex:Top . ex:x a ex:n0 .",
        lambda n: f"ex:n{n} owl:equivalentClass ex:n0 .",
    ),
    Case(
        "classes in a cycle", 3000, "ex:n0 rdfs:subClassOf ex:n{last} . ex:x a ex:n0 .",
        lambda n: f"ex:n{n} rdfs:subClassOf ex:n{n - 1} .",
    ),
    Case(
        "properties in a chain", 3000, "ex:n0 rdfs:domain ex:Top ; rdfs:range ex:Top . ex:x ex:n{last} ex:other .",
        lambda n: f"ex:n{n} rdfs:subPropertyOf ex:n{n - 1} .",
    ),
    Case(
        "properties in a cycle", 3000, "ex:n0 rdfs:subPropertyOf ex:n{last} . ex:x ex:n0 ex:other .",
        lambda n: f"ex:n{n} rdfs:subPropertyOf ex:n{n - 1} .",
    ),
    Case(
        "links of a transitive property", 3000, "ex:partOf a owl:TransitiveProperty ; rdfs:range ex:Top .",
        lambda n: f"ex:n{n} ex:partOf ex:n{n - 1} .",
    ),
]


def requests_about(uri: str, text: str, local: str) -> dict[str, Request]:
    document = {"textDocument": {"uri": uri}}
    here = position(text, text.rindex(f"ex:{local} ") + len("ex:n"))
    at = {**document, "position": here}
    span = {"start": here, "end": here}
    item = {
        "name": local, "kind": 5, "uri": uri, "range": span, "selectionRange": span, "data": [uri, NAMESPACE + local]
    }
    plain = [
        "hover", "completion", "definition", "typeDefinition", "implementation", "documentHighlight",
        "prepareTypeHierarchy",
    ]
    return {
        **{name: (f"textDocument/{name}", at) for name in plain},
        "references": ("textDocument/references", {**at, "context": {"includeDeclaration": True}}),
        "rename": ("textDocument/rename", {**at, "newName": "renamed"}),
        "selectionRange": ("textDocument/selectionRange", {**document, "positions": [here]}),
        "codeAction": ("textDocument/codeAction", {**document, "range": span, "context": {"diagnostics": []}}),
        "supertypes": ("typeHierarchy/supertypes", {"item": item}),
        "subtypes": ("typeHierarchy/subtypes", {"item": item}),
        "explain": ("workspace/executeCommand", {"command": "rdf-lsp.explain", "arguments": [uri, here]}),
        "diagram": ("rdf-lsp/diagram", at),
        **{
            f"a level of the {view}": ("rdf-lsp/tree", {**document, "view": view, "parent": NAMESPACE + local})
            for view in ("classes", "properties", "individuals")
        },
    }


def requests_of_file(uri: str, text: str) -> dict[str, Request]:
    document = {"textDocument": {"uri": uri}}
    whole = {"start": position(text, 0), "end": position(text, len(text))}
    plain = ["documentSymbol", "semanticTokens/full", "foldingRange", "documentLink"]
    return {
        **{name: (f"textDocument/{name}", document) for name in plain},
        "inlayHint": ("textDocument/inlayHint", {**document, "range": whole}),
        "formatting": ("textDocument/formatting", {**document, "options": {"tabSize": 4, "insertSpaces": True}}),
        "workspace/symbol": ("workspace/symbol", {"query": "n1"}),
        **{
            f"the top of the {view}": ("rdf-lsp/tree", {**document, "view": view})
            for view in ("classes", "properties", "individuals")
        },
    }


class Opened:
    """A file that is analysed anew before each round, so that no answer comes from what an earlier round has kept."""

    def __init__(self, client: Client, path: Path, case: Case, size: int) -> None:
        self.client = client
        text = case.text(size)
        self.uri = client.open(path, text)
        self.requests = requests_of_file(self.uri, text)
        places = {"the first": "n0", "the middle": f"n{size // 2}", "the last": f"n{size}"}
        places |= {f"`ex:{local}`": local for local in ("x", "other", "Top") if f"ex:{local} " in text}
        for place, local in places.items():
            about = requests_about(self.uri, text, local)
            self.requests |= {f"{name} at {place}": request for name, request in about.items()}
        self.times: dict[str, list[float]] = {name: [] for name in self.requests}

    def run_round(self, number: int) -> None:
        end = len(self.client.texts[self.uri])
        self.client.edit(self.uri, end, end, f"ex:note rdfs:comment {number} .\n")
        self.client.request("rdf-lsp/wait", {"textDocument": {"uri": self.uri}}, PATIENCE_SECONDS)
        for name, request in self.requests.items():
            before = processor_ms(self.client)
            reply = reply_to(self.client, send(self.client, request))
            self.times[name].append(processor_ms(self.client) - before)
            if "error" in reply:
                raise RuntimeError(f"{name}: {reply['error']}")


def processor_ms(client: Client) -> float:
    """The server's processor time. On the wall, one wait for a core is longer than most of the small answers."""
    # What clock_getcpuclockid gives on Linux, which Python does not offer.
    clock = (~client.process.pid << 3) | 2
    return time.clock_gettime(clock) * 1000


def send(client: Client, request: Request) -> int:
    client.last_id += 1
    client._send({"id": client.last_id, "method": request[0], "params": request[1]})
    return client.last_id


def reply_to(client: Client, identifier: int) -> dict:
    return client.wait(lambda message: message.get("id") == identifier, PATIENCE_SECONDS)


@contextmanager
def opened(folder: Path, case: Case, size: int) -> Iterator[Opened]:
    root = folder / "scaling"
    root.mkdir(exist_ok=True)
    with Client([BINARY], root) as client:
        yield Opened(client, root / "case.ttl", case, size)


def times_of(folder: Path, case: Case) -> dict[str, tuple[Samples, Samples]]:
    """Each request at a tenth of the size and at the whole. The two take turns, so that they meet the same noise."""
    with opened(folder, case, case.size // 10) as small, opened(folder, case, case.size) as large:
        for number in range(ROUNDS):
            small.run_round(number)
            large.run_round(number)
    return {name: (Samples(small.times[name]), Samples(large.times[name])) for name in large.times}


def requests(folder: Path) -> None:
    for case in CASES:
        times = times_of(folder, case)
        steepest = max(times, key=lambda name: times[name][1].median() / times[name][0].median())
        slowest = max(times, key=lambda name: times[name][1].median())
        for name in dict.fromkeys([steepest, slowest]):
            small, large = times[name]
            within(f"{case.size:,} {case.title}: {name}", large, f"{case.size // 10:,}", small, MOST_GROWTH)


def cancellation(folder: Path) -> None:
    """Every request thread is kept busy, so another is answered only once a cancelled request has ended."""
    case = CASES[2]
    with opened(folder, case, 50_000) as file:
        client = file.client
        client.request("rdf-lsp/wait", {"textDocument": {"uri": file.uri}}, PATIENCE_SECONDS)
        for name in ("the top of the classes", "inlayHint", "semanticTokens/full", "formatting"):
            request = file.requests[name]
            samples = []
            for _ in range(10):
                busy = [send(client, request) for _ in range(REQUEST_THREADS)]
                time.sleep(0.01)
                cancelled_at = time.perf_counter()
                for identifier in busy:
                    client.notify("$/cancelRequest", {"id": identifier})
                reply_to(client, send(client, file.requests["selectionRange at the first"]))
                samples.append((time.perf_counter() - cancelled_at) * 1000)
            under(f"50,000 {case.title}: the next answer after cancelling {name}", Samples(samples), 50)


def prefixes(folder: Path) -> None:
    """Each unknown term is shown, and has its fix written, with a prefix of its own."""
    times = {}
    for count in (2000, 20_000):
        declarations = "".join(f"@prefix p{n}: <http://example.org/{n}#> .\n" for n in range(count))
        uses = "".join(f"p{n}:Person a owl:Class . p{n}:ann a p{n}:Persom .\n" for n in range(count))
        path = folder / "prefixes.ttl"
        path.write_text(PREFIXES + declarations + uses)
        times[count] = Samples([])
        for _ in range(ROUNDS):
            started = time.perf_counter()
            output = subprocess.run([BINARY, "check", path, "--format", "concise"], capture_output=True, check=True)
            times[count].values.append((time.perf_counter() - started) * 1000)
            if output.stdout.count(b"[unknown-term]") != count:
                raise RuntimeError("`check` did not report every unknown term")
    within("20,000 prefixes and unknown terms: `check`", times[20_000], "2,000", times[2000], MOST_GROWTH)
