"""One file open in one language server, and the times of what an author does to it."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from inputs import BINARY
from lsp_client import Client, errors, position
from table import Samples

PATIENCE_SECONDS = 120
LABEL = re.compile(
    r"(?:rdfs:label|skos:prefLabel)(?=\s+[\"\w])|<http://www.w3.org/2000/01/rdf-schema#label>|<rdfs:label"
    r"|<AnnotationProperty abbreviatedIRI=\"rdfs:label"
)
Wanted = Callable[[list[dict]], bool]


def error_near(line: int) -> Wanted:
    return lambda found: any(abs(it["range"]["start"]["line"] - line) <= 1 for it in errors(found))


class Editing:
    def __init__(self, client: Client, path: Path, root: Path, is_ours: bool) -> None:
        self.client, self.is_ours = client, is_ours
        self.typo = "<" if path.suffix in (".rdf", ".owl", ".owx") else "|"
        self.text = path.read_text().rstrip() + "\n"
        self.labels = [match.start() for match in LABEL.finditer(self.text)]
        self.positions: dict[int, dict] = {}
        is_broken = error_near(self.text.count("\n"))
        client.settle()
        self.uri = client.open(root / path.name, self.text + self.typo)
        self.opened_at = client.sent_at
        self.open_ms = self.until(is_broken)
        self.retype(len(self.text), self.typo, "")
        self.until(lambda found: not is_broken(found))

    def places(self, count: int) -> list[int]:
        """The starts of label properties, spread over the file."""
        return [self.labels[(2 * turn + 1) * len(self.labels) // (2 * count)] for turn in range(count)]

    def retype(self, place: int, old: str, new: str) -> None:
        """Replaces what was typed at `place`. The client's `edit` would add the freeing of a huge text to the time."""
        if not self.is_ours:
            return self.client.edit(self.uri, place, place + len(old), new)
        start = self.positions.get(place) or self.positions.setdefault(place, position(self.text, place))
        end = position(old, len(old))
        end["character"] += 0 if end["line"] else start["character"]
        end["line"] += start["line"]
        self.client.versions[self.uri] += 1
        return self.client.notify("textDocument/didChange", {
            "textDocument": {"uri": self.uri, "version": self.client.versions[self.uri]},
            "contentChanges": [{"range": {"start": start, "end": end}, "text": new}],
        })

    def until(self, wanted: Wanted) -> float:
        self.client.published(self.uri, wanted, timeout=PATIENCE_SECONDS)
        return self.client.elapsed_ms()

    def settle(self) -> None:
        if self.is_ours:
            self.client.request("rdf-lsp/wait", {"textDocument": {"uri": self.uri}}, timeout=PATIENCE_SECONDS)
        self.client.settle(0.02 if self.is_ours else 0.3)

    def try_out(self, place: int, typed: str, shows: Wanted | None = None) -> float:
        """The time from typing to the finding. The text is then taken back."""
        shows = shows or error_near(position(self.text, place)["line"])
        self.retype(place, "", typed)
        elapsed = self.until(shows)
        self.retype(place, typed, "")
        self.until(lambda found: not shows(found))
        return elapsed

    def times(self, places: list[int], typed: str, shows: Wanted | None = None) -> Samples:
        samples = []
        for place in places:
            self.settle()
            samples.append(self.try_out(place, typed, shows))
        return Samples(samples)

    def keystrokes(self, count: int) -> Samples:
        return self.times(self.places(count), self.typo)

    def steady_typing(self, count: int) -> Samples:
        """Ten keys a second, with no wait for the worker."""
        samples = []
        for place in self.places(count):
            shows = error_near(position(self.text, place)["line"])
            for old, new, wanted in [("", self.typo, shows), (self.typo, "", lambda it, s=shows: not s(it))]:
                started = time.perf_counter()
                self.retype(place, old, new)
                samples.append(self.until(wanted))
                time.sleep(max(0, started + 0.1 - time.perf_counter()))
        return Samples(samples)

    def requests(self, method: str, count: int, is_idle: bool = False) -> Samples | None:
        """Each follows a typo and its repair, unless the server is left idle. `None` if it lacks the request."""
        if self.client.capabilities.get(f"{method}Provider") in (None, False):
            return None
        self.settle()
        samples = []
        for place in self.places(count):
            if not is_idle:
                self.try_out(place, self.typo)
            self.client.ask(method, self.uri, place + 7)
            samples.append(self.client.elapsed_ms())
        return Samples(samples)

    def peak_memory(self) -> Samples:
        return Samples([self.client.peak_mb() * 1.048576], "MB")

    def memory(self) -> Samples:
        pages = int(Path(f"/proc/{self.client.process.pid}/statm").read_text().split()[1])
        return Samples([pages * os.sysconf("SC_PAGE_SIZE") / 1e6], "MB")

    def processor_ms(self) -> float:
        fields = Path(f"/proc/{self.client.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) * 1000 / os.sysconf("SC_CLK_TCK")


@contextmanager
def editing(path: Path, peer: list[str] | None = None, beside: tuple[Path, ...] = ()) -> Iterator[Editing]:
    with tempfile.TemporaryDirectory() as root:
        for other in beside:
            Path(root, other.name).write_bytes(other.read_bytes())
        with Client(peer or [BINARY], Path(root)) as client:
            yield Editing(client, path, Path(root), peer is None)
