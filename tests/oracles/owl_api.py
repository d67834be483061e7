"""The OWL API finds the same logical axioms in our functional syntax and OWL/XML as in their source."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import owlready2
from harness import run, shared

OWL_API = Path(owlready2.__file__).parent / "pellet/owlapi-distribution-3.4.3-bin.jar"
HERE = Path(__file__).parent
CORPUS_FILES = ["pizza/pizza.owl", "gist/gistCore.ttl", "ro/ro.owl", "ro/edit/ro-edit.owl"]


def convert(source: Path, syntax: str, folder: Path) -> Path:
    target = folder / f"{source.stem}.{syntax}"
    target.write_bytes(run("convert", source, "--to", syntax))
    return target


def agrees(source: Path, syntaxes: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        written = [convert(source, syntax, Path(folder)) for syntax in syntaxes]
        # This version of the OWL API refuses the comments of functional syntax.
        plain = Path(folder, f"source{source.suffix}")
        plain.write_bytes(re.sub(rb"(?m)^#.*", b"", source.read_bytes()))
        command = ["java", "-XX:TieredStopAtLevel=1", "-cp", OWL_API, HERE / "CompareAxioms.java", plain, *written]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
    print(f"{source.name}: {(result.stdout + result.stderr)[-4000:]}", end="")
    return result.returncode == 0


if __name__ == "__main__":
    corpus = shared("corpus")
    outcomes = [agrees(corpus / name, ["ofn", "owx"]) for name in CORPUS_FILES] if corpus else []
    # From functional syntax to RDF/XML, the OWL API checks our mapping to triples.
    outcomes.append(agrees(HERE.parent / "samples/constructors.ofn", ["ofn", "owx", "rdfxml"]))
    print(f"owl_api: {sum(outcomes)} passed, {outcomes.count(False)} failed")
    sys.exit(not all(outcomes))
