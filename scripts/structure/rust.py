"""Reads as much of a Rust crate as the checks need: its modules, and the paths that each of them names.

Comments, literals and `#[cfg(test)]` items are blanked, and patterns find the rest. So a call of a method is not
seen as an import of the module that has its `impl`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

Name = tuple[str, ...]

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | \b[bc]?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])'""",
    re.DOTALL | re.VERBOSE,
)
USE = re.compile(r"\buse\s+([\w:{][^;]*);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")
SUBMODULE = re.compile(r"\bmod\s+(\w+)\s*;")
DEFINITION = re.compile(r"\b(?:struct|enum|trait|type|fn|const|static)\s+(\w+)")


@dataclass
class Module:
    # From the crate's root, whose name is empty.
    name: Name
    file: Path
    # Without comments, literals and tests. Offsets are those of the file.
    code: str
    # Each path that the code names, with its offset.
    paths: list[tuple[Name, int]] = field(default_factory=list)
    # What each `use` binds.
    imports: dict[str, Name] = field(default_factory=dict)
    globs: list[Name] = field(default_factory=list)

    def line_of(self, offset: int) -> int:
        return self.code.count("\n", 0, offset) + 1


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def code_of(file: Path) -> str:
    return COMMENT_OR_LITERAL.sub(lambda match: blank(match[0]), file.read_text(encoding="utf-8"))


def without_tests(code: str) -> str:
    while (start := code.find("#[cfg(test)]")) >= 0:
        end = end_of_item(code, start)
        code = code[:start] + blank(code[start:end]) + code[end:]
    return code


def end_of_item(code: str, start: int) -> int:
    depth = 0
    for sign in re.compile(r"[(\[{}\]);]").finditer(code, start):
        if sign[0] in "([{":
            depth += 1
        elif sign[0] in ")]}":
            depth -= 1
        # A field or a variant ends with what holds it.
        if depth < 0:
            return sign.start()
        if depth == 0 and sign[0] in ";}":
            return sign.end()
    return len(code)


def use_tree(text: str) -> Iterator[tuple[Name, str]]:
    """Each path of a `use` declaration, with the name that it binds."""
    prefixes: list[Name] = [()]
    path: Name = ()
    alias = None
    tokens = iter(re.findall(r"\w+|[{},*]", text + ","))
    for token in tokens:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = ()
        elif token in ",}":
            if path:
                whole = prefixes[-1] if path == ("self",) else prefixes[-1] + path
                yield whole, alias or whole[-1]
            path = ()
            alias = None
            if token == "}":
                prefixes.pop()
        elif token == "as":
            alias = next(tokens)
        else:
            path += (token,)


class Crate:
    def __init__(self, root: Path) -> None:
        self.modules: dict[Name, Module] = {}
        self.read((), root)

    def read(self, name: Name, file: Path) -> None:
        module = Module(name, file, without_tests(code_of(file)))
        self.modules[name] = module
        for declaration in USE.finditer(module.code):
            for path, bound in use_tree(declaration[1]):
                module.paths.append((path, declaration.start()))
                if bound == "*":
                    module.globs.append(path[:-1])
                else:
                    module.imports[bound] = path
        rest = USE.sub(lambda match: blank(match[0]), module.code)
        rest = re.sub(r"\bpub\(in [\w:]+\)", lambda match: blank(match[0]), rest)
        module.paths += [(tuple(path[0].split("::")), path.start()) for path in PATH.finditer(rest)]

        folder = file.parent if not name or file.stem == "mod" else file.with_suffix("")
        for child in SUBMODULE.findall(module.code):
            plain = folder / f"{child}.rs"
            self.read((*name, child), plain if plain.exists() else folder / child / "mod.rs")

    def is_folder(self, name: Name) -> bool:
        return any(other[:-1] == name for other in self.modules)

    def home(self, start: Name, path: Name, followed: frozenset[tuple[Name, str]] = frozenset()) -> Name | None:
        """The module that defines what `path` names in the module `start`, through any re-exports.

        `None` if that is in another crate.
        """
        here = start
        for index, part in enumerate(path):
            module = self.modules[here]
            if part == "crate":
                here = ()
            elif part == "super":
                here = here[:-1]
            elif (*here, part) in self.modules:
                here = (*here, part)
            elif part != "self":
                if (here, part) in followed:
                    return None
                followed |= {(here, part)}
                if part in module.imports:
                    return self.home(here, module.imports[part] + path[index + 1 :], followed)
                if part == "*" or part in DEFINITION.findall(module.code):
                    return here
                for glob in module.globs:
                    if (found := self.home(here, glob + path[index:], followed)) is not None:
                        return found
                return None
        return here
