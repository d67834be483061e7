#!/usr/bin/env python3
"""Fails if the code crosses a boundary of docs/architecture.md, or a dependency is unused.

Usage: scripts/structure/check.py [WORKSPACE]. It needs Python 3.11, and builds nothing. Tests may cross any boundary.
"""

import re
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rust import PATH, Crate, Module, Name, code_of

# A crate may depend only on those of earlier layers.
LAYERS = [
    ["rdf-lsp-grammars", "rdf-lsp-model"],
    ["rdf-lsp-owl"],
    ["rdf-lsp-syntax"],
    ["rdf-lsp-reason", "rdf-lsp-tableau"],
    ["rdf-lsp-shapes", "rdf-lsp-rules"],
    ["rdf-lsp-sparql"],
    ["rdf-lsp-vocabulary"],
    ["rdf-lsp-analysis"],
    ["rdf-lsp-project", "rdf-lsp-ide"],
    ["rdf-lsp"],
]
LAYER_OF = {name: index for index, layer in enumerate(LAYERS) for name in layer}
KINDS = ["dependencies", "dev-dependencies", "build-dependencies"]

# These crates use no disk, network or threads.
PURE = ["rdf-lsp-analysis", "rdf-lsp-ide"]
IMPURE_CRATES = re.compile(r"etcetera|notify|rayon|reqwest|rustls.*|tempfile|tokio|tower-lsp|ureq|walkdir")
IMPURE_PATHS = re.compile(r"std::(fs|net|os|process|thread|env|path::absolute)\b|ignore::Walk")
IMPURE_METHODS = re.compile(
    r"(?:\.|\bPath::)(canonicalize|exists|is_dir|is_file|is_symlink|metadata|read_dir|read_link|symlink_metadata"
    r"|try_exists)\b(?=\(\)|\))"
)
NAME_OF_SYNTAX = re.compile(r"\bSyntax::(?!ALL\b)(?:[A-Z]\w*|[{*]|from_name)|\bis_(?:xml|turtle|n3|functional)\b")


@dataclass
class Package:
    folder: Path
    manifest: dict[str, Any]

    @property
    def name(self) -> str:
        return self.manifest["package"]["name"]

    def dependencies(self, kind: str = "dependencies") -> list[str]:
        tables = [self.manifest, *self.manifest.get("target", {}).values()]
        return [name for table in tables for name in table.get(kind, {})]

    def crate(self) -> Crate:
        library = self.folder / "src/lib.rs"
        return Crate(library if library.exists() else self.folder / "src/main.rs")

    def files(self) -> set[Path]:
        """Those of all its targets."""
        files = set(self.folder.glob("build.rs"))
        for folder in ("src", "tests", "examples", "benches"):
            files.update((self.folder / folder).rglob("*.rs"))
        for target in self.manifest.get("test", []) + self.manifest.get("example", []):
            if "path" in target:
                file = self.folder / target["path"]
                files.update(file.parent.rglob("*.rs") if file.stem == "main" else [file])
        return files


def place(module: Module, offset: int) -> str:
    return f"{module.file}:{module.line_of(offset)}"


def backward_dependencies(package: Package) -> Iterator[str]:
    if package.name not in LAYER_OF:
        yield f"{package.name} has no layer in scripts/structure/check.py"
        return
    for name in package.dependencies():
        if name.startswith("rdf-lsp") and LAYER_OF.get(name, len(LAYERS)) >= LAYER_OF[package.name]:
            yield f"{package.name} depends on {name}, which is not below it"


def imports_between_siblings(crate: Crate) -> dict[Name, dict[Name, str]]:
    """For each module, the others of its folder that it or its submodules import, each with the first such place."""
    edges: dict[Name, dict[Name, str]] = defaultdict(dict)
    for module in crate.modules.values():
        for path, offset in module.paths:
            target = crate.home(module.name, path) or ()
            for depth, (own, other) in enumerate(zip(module.name, target, strict=False), 1):
                if own != other:
                    where = f"{place(module, offset)} uses {'::'.join(path)}"
                    edges[module.name[:depth]].setdefault(target[:depth], where)
                    break
    return dict(edges)


def shortest_cycle(edges: dict[Name, dict[Name, str]], start: Name) -> list[Name] | None:
    """It has `start` at both ends."""
    walks = [[start]]
    seen = set()
    for walk in walks:
        for target in edges.get(walk[-1], {}):
            if target == start:
                return [*walk, start]
            if target not in seen:
                seen.add(target)
                walks.append([*walk, target])
    return None


def cycles(crate: Crate) -> Iterator[str]:
    """Those through a folder. The plain files of one folder may use each other."""
    edges = imports_between_siblings(crate)
    reported = set()
    for start in filter(crate.is_folder, edges):
        cycle = shortest_cycle(edges, start)
        if cycle and frozenset(cycle) not in reported:
            reported.add(frozenset(cycle))
            steps = [edges[source][target] for source, target in zip(cycle, cycle[1:], strict=False)]
            yield "\n    ".join(["import cycle: " + " -> ".join("::".join(name) for name in cycle), *steps])


def imports_between_languages(crate: Crate) -> Iterator[str]:
    for source, targets in imports_between_siblings(crate).items():
        for target, where in targets.items():
            if source[:-1] == ("languages",) and crate.is_folder(source) and crate.is_folder(target):
                yield f"{where}: the language {source[-1]} imports {target[-1]}"


def names_of_syntaxes(crate: Crate) -> Iterator[str]:
    for module in crate.modules.values():
        for match in NAME_OF_SYNTAX.finditer(module.code):
            yield f"{place(module, match.start())}: ide names a syntax, in {match[0]}"


def impurities(package: Package, crate: Crate) -> Iterator[str]:
    rule = f"{package.name} must use no disk, network or threads"
    for name in filter(IMPURE_CRATES.fullmatch, package.dependencies()):
        yield f"{rule}, and depends on {name}"
    for module in crate.modules.values():
        for path, offset in module.paths:
            if match := IMPURE_PATHS.match("::".join(path)):
                yield f"{place(module, offset)}: {rule}, and uses {match[0]}"
        for match in IMPURE_METHODS.finditer(module.code):
            yield f"{place(module, match.start())}: {rule}, and calls {match[1]}"


def unused_dependencies(package: Package) -> Iterator[str]:
    code = "\n".join(map(code_of, package.files()))
    named = {path.split("::")[0] for path in PATH.findall(code)}
    named.update(re.findall(r"(?:use|extern crate) (\w+)", code))
    for kind in KINDS:
        for name in package.dependencies(kind):
            if name.replace("-", "_") not in named:
                yield f"{package.name} does not use {name}, of its {kind}"


def faults(root: Path) -> Iterator[str]:
    workspace = tomllib.loads((root / "Cargo.toml").read_text())["workspace"]
    inherited = set()
    for folder in sorted(folder for pattern in workspace["members"] for folder in root.glob(pattern)):
        if not (folder / "Cargo.toml").exists():
            continue
        package = Package(folder, tomllib.loads((folder / "Cargo.toml").read_text()))
        for kind in KINDS:
            inherited.update(package.dependencies(kind))
        yield from unused_dependencies(package)
        if folder.is_relative_to(root / "tests"):
            continue
        crate = package.crate()
        yield from backward_dependencies(package)
        yield from cycles(crate)
        if package.name == "rdf-lsp-syntax":
            yield from imports_between_languages(crate)
        if package.name == "rdf-lsp-ide":
            yield from names_of_syntaxes(crate)
        if package.name in PURE:
            yield from impurities(package, crate)
    for name in workspace.get("dependencies", {}):
        if name not in inherited:
            yield f"no crate uses {name}, of the workspace's dependencies"


if __name__ == "__main__":
    root = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[2]).resolve()
    found = list(faults(root))
    for fault in found:
        print(fault.replace(f"{root}/", ""))
    print(f"structure: {len(found)} faults")
    sys.exit(bool(found))
