"""How many seeded one-letter typos get the right suggestion, and how many suggestions clean files get."""

import json
import random
import re
import shutil
import string
import subprocess
from dataclasses import dataclass
from pathlib import Path

from building import PREFIXES, building
from inputs import BINARY, BRICK, CORPUS, SCHEMA

TARGET_PERCENT = 90
FILES_OF_DATA = 300
# A start tag, or a reference through an entity. An `rdf:about` may be a definition, and is left alone.
USED_IN_XML = re.compile(r'(?:<[\w-]+:|rdf:resource="&[\w-]+;)([A-Za-z][\w-]+)')


@dataclass
class Typo:
    path: Path
    line: int
    meant: str


def mistyped(name: str, rng: random.Random) -> str:
    """With one letter dropped, added, changed or swapped with the next."""
    at = rng.choice([index for index, letter in enumerate(name) if letter.isalpha()])
    letter = rng.choice(string.ascii_lowercase)
    before, after = name[:at], name[at + 1:]
    swapped = before + after[:1] + name[at] + after[1:]
    typos = [before + after, before + letter + name[at:], before + letter + after, swapped]
    return rng.choice([typo for typo in typos if typo != name and typo[:1].isalpha()])


def seed(path: Path, used: re.Pattern[str], rng: random.Random) -> Typo | None:
    text = path.read_text()
    # XML's own names are syntax, not terms.
    matches = [match for match in used.finditer(text) if not match[0].startswith("<rdf:")]
    if not matches:
        return None
    match = rng.choice(matches)
    typo = mistyped(match[1], rng)
    rest = text[match.end():]
    if match[0].startswith("<") and not rest.split(">", 1)[0].endswith("/"):
        rest = rest.replace(f"</{match[0][1:]}>", f"</{match[0][1:].removesuffix(match[1])}{typo}>", 1)
    path.write_text(text[:match.start(1)] + typo + rest)
    return Typo(path, text.count("\n", 0, match.start()) + 1, match[1])


def suggestions(root: Path) -> list[dict]:
    output = subprocess.run([BINARY, "check", root, "--format", "json"], capture_output=True, check=False).stdout
    return [it for it in json.loads(output) if it["code"] == "unknown-term" and "did you mean" in it["message"]]


def measure(title: str, root: Path, files: list[Path], used: re.Pattern[str]) -> None:
    (root / "rdf-lsp.toml").write_text("")
    on_clean = [it["message"] for it in suggestions(root) if Path(it["path"]) in files]
    rng = random.Random(1)
    typos = [typo for path in files if (typo := seed(path, used, rng))]
    suggested = {(Path(it["path"]), it["line"], re.split(r"[:/#]", it["message"])[-1]) for it in suggestions(root)}
    right = sum((it.path, it.line, f"{it.meant}{end}`?") in suggested for it in typos for end in ("", ">"))
    percent = 100 * right / len(typos)
    verdict = f"{TARGET_PERCENT}%" if percent >= TARGET_PERCENT else f"{TARGET_PERCENT}%, **missed**"
    clean = f"{len(on_clean)} on the clean files"
    print(f"| {title}: right suggestions for {len(typos)} typos | {percent:.0f}% | | {clean} | | {verdict} |")


def write_data(root: Path, texts: list[str]) -> list[Path]:
    root.mkdir()
    paths = [root / f"data-{number}.ttl" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def defined(path: Path, prefix: str, kind: str) -> list[str]:
    return re.findall(rf"(?m)^{prefix}:([A-Za-z]\w+) a {kind}", path.read_text())


def typos(folder: Path) -> None:
    fibo = Path(shutil.copytree(CORPUS / "fibo", folder / "fibo", copy_function=shutil.copyfile))
    fibo.chmod(0o755)
    measure("FIBO", fibo, sorted(fibo.rglob("*.rdf")), USED_IN_XML)

    rng = random.Random(1)
    classes = defined(BRICK, "brick", "owl:Class")
    room = building(32).removeprefix(PREFIXES)
    texts = []
    for _ in range(FILES_OF_DATA):
        lines = (f"site:x{number} a brick:{rng.choice(classes)} .\n" for number in range(20))
        texts.append(PREFIXES + room + "".join(lines))
    files = write_data(folder / "brick", texts)
    shutil.copyfile(BRICK, folder / "brick" / BRICK.name)
    measure("data for Brick", folder / "brick", files, re.compile(r"brick:(\w+)"))

    # These names are of a later release than the built-in table.
    classes, properties = defined(SCHEMA, "schema", "rdfs:Class"), defined(SCHEMA, "schema", "rdf:Property")
    texts = []
    for _ in range(FILES_OF_DATA):
        lines = (f"[] a schema:{rng.choice(classes)} ; schema:{rng.choice(properties)} 1 .\n" for _ in range(20))
        texts.append("@prefix schema: <https://schema.org/> .\n" + "".join(lines))
    files = write_data(folder / "schema", texts)
    measure("schema.org data", folder / "schema", files, re.compile(r"schema:(\w+)"))
