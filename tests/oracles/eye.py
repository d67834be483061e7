"""On seeded random N3 rule sets, `query` finds the conclusions that EYE finds. `RDF_LSP_SEEDS` asks for more sets.

A rule reads only predicates that come before the one that it concludes, unless it runs forward and makes no new term.
So every set ends, also in EYE, whose backward rules have no table.
"""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from harness import run
from rdflib import BNode, Graph
from rdflib.term import Node

IMAGE = Path("/usr/bin/eye.pvm")
NAMESPACE = "http://example.org/rules#"
PREFIXES = f"@prefix : <{NAMESPACE}> .\n@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n" + "".join(
    f"@prefix {name}: <http://www.w3.org/2000/10/swap/{name}#> .\n" for name in ("log", "math", "list", "string")
)
NODES = [":a", ":b", ":c", ":d"]
Facts = set[tuple[str, ...]]


@dataclass
class Predicate:
    name: str
    has_numbers: bool = False


class RuleSet:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.lines: list[str] = []
        self.predicates = [Predicate(":p"), Predicate(":q"), Predicate(":n", has_numbers=True)]
        for predicate in self.predicates:
            for _ in range(self.random.randint(3, 7)):
                self.lines.append(f"{self.node()} {predicate.name} {self.value(predicate.has_numbers)} .")
        for number in range(3):
            self.state_list(number)
        makers = [self.join, self.join, self.recursion, self.arithmetic, self.on_list, self.existential, self.formula,
                  self.absence, self.collection, self.rule_of_rules, self.structure, self.quotation, self.countdown,
                  self.on_text, self.any_predicate]
        for number in range(self.random.randint(4, 9)):
            name = f":r{number}"
            has_numbers = self.random.choice(makers)(name)
            self.predicates.append(Predicate(name, has_numbers))
            # EYE shows only what forward rules conclude. A backward rule is also asked with either end given.
            self.lines.append(f"{{ ?x {name} ?y }} => {{ ?x :seen{number} ?y }} .")
            # A negative length is an error in EYE.
            wanted = self.value(has_numbers).removeprefix("-")
            self.lines.append(f"{{ ?x {name} {wanted} }} => {{ ?x :seenTo{number} 1 }} .")
            self.lines.append(f"{{ {self.node()} {name} ?y }} => {{ :a :seenFrom{number} ?y }} .")
        self.random.shuffle(self.lines)

    def text(self) -> str:
        return PREFIXES + "\n".join(self.lines) + "\n"

    def node(self) -> str:
        return self.random.choice(NODES)

    def value(self, is_number: bool) -> str:
        return str(self.random.randint(-2, 5)) if is_number else self.node()

    def earlier(self, has_numbers: bool = False) -> str:
        return self.random.choice([it.name for it in self.predicates if it.has_numbers == has_numbers])

    def rule(self, premises: str, conclusion: str) -> None:
        is_backward = self.random.random() < 0.4
        self.lines.append(
            f"{{ {conclusion} }} <= {{ {premises} }} ." if is_backward else f"{{ {premises} }} => {{ {conclusion} }} ."
        )

    def state_list(self, number: int) -> None:
        """The first cells have IRIs, if any do."""
        items = [self.value(True) for _ in range(self.random.randint(1, 4))]
        named = self.random.randint(0, len(items))
        rest = f"( {' '.join(items[named:])} )"
        for place in reversed(range(named)):
            self.lines.append(f":cell{number}_{place} rdf:first {items[place]} ; rdf:rest {rest} .")
            rest = f":cell{number}_{place}"
        self.lines.append(f"{self.node()} :list {rest} .")

    # Each of these adds rules for a new predicate, and tells whether its values are numbers.

    def join(self, name: str) -> bool:
        for _ in range(self.random.randint(1, 2)):
            premises = [f"?x {self.earlier()} ?y"]
            bound = ["?x", "?y"]
            for new in ["?z", "?w"][: self.random.randint(0, 2)]:
                ends = [self.random.choice(bound), self.random.choice([new, new, "[]", self.node(), *bound])]
                self.random.shuffle(ends)
                premises.append(f"{ends[0]} {self.earlier()} {ends[1]}")
                bound += [new] if new in ends else []
            subject, value = (self.random.choice([*bound, *bound, self.node()]) for _ in range(2))
            self.rule(" . ".join(premises), f"{subject} {name} {value}")
        return False

    def recursion(self, name: str) -> bool:
        self.lines.append(f"{{ ?x {self.earlier()} ?y }} => {{ ?x {name} ?y }} .")
        step = self.random.choice([name, self.earlier()])
        self.lines.append(f"{{ ?x {name} ?y . ?y {step} ?z }} => {{ ?x {name} ?z }} .")
        return False

    def arithmetic(self, name: str) -> bool:
        operation = self.random.choice(["sum", "difference", "product"])
        test = self.random.choice(["lessThan", "greaterThan", "notLessThan", "notGreaterThan", "notEqualTo", "equalTo"])
        function = self.random.choice([f"(?m ?k) math:{operation}", "?m math:negation", "?k math:absoluteValue"])
        premises = f"?x {self.earlier(True)} ?m . ?x :n ?k . ?m math:{test} {self.value(True)} . {function} ?v"
        self.rule(premises, f"?x {name} ?v")
        return True

    def on_list(self, name: str) -> bool:
        built_in = self.random.choice([
            "?l list:member ?v", "?v list:in ?l", "?l list:length ?v", "?l list:first ?v", "?l list:last ?v",
            "?l list:rest ?r . ?r list:member ?v", "(?l (7) ?l) list:append ?r . ?r math:sum ?v",
            # EYE does not follow named cells in these two, so they get a copy.
            "(?l ()) list:append ?r . ?r list:iterate (?index ?v)", "(?l ()) list:append ?r . (?r 1) list:memberAt ?v",
        ])
        self.rule(f"?x :list ?l . {built_in}", f"?x {name} ?v")
        return True

    def existential(self, name: str) -> bool:
        self.rule(f"?x {self.earlier()} ?y", f"?x {name} []")
        return False

    def formula(self, name: str) -> bool:
        for _ in range(2):
            self.lines.append(f"{self.node()} {name}holds {{ {self.node()} {name} {self.node()}, {self.node()} }} .")
        self.lines.append(f"{{ ?x {self.earlier()} ?y . ?x {name}holds ?f }} => ?f .")
        return False

    def absence(self, name: str) -> bool:
        """EYE does not order such rules by what feeds them, so they ask about stated predicates."""
        absent = self.random.choice([":p", ":q"])
        premises = f"?x {self.earlier()} ?y . ?s log:notIncludes {{ ?y {absent} ?x }}"
        self.lines.append(f"{{ {premises} }} => {{ ?x {name} ?y }} .")
        return False

    def collection(self, name: str) -> bool:
        premises = "?x :p ?y . (?k { ?y :n ?k } ?all) log:collectAllIn ?s . ?all math:sum ?v"
        self.lines.append(f"{{ {premises} }} => {{ ?x {name} ?v }} .")
        return True

    def structure(self, name: str) -> bool:
        self.rule(f"?x {self.earlier()} ?y . ?y {self.earlier()} ?z", f"?x {name}pair (?y (?z))")
        pattern = self.random.choice(["(?v (?w))", "(?w (?v))", "(?v (?v))", f"({self.node()} (?v))"])
        self.rule(f"?x {name}pair {pattern}", f"?x {name} ?v")
        return False

    def quotation(self, name: str) -> bool:
        self.lines.append(f"{{ ?x :p ?y . ?y :q ?z }} => {{ ?x {name}says {{ ?y :likes ?z }} }} .")
        premises = self.random.choice(["{ ?v :likes ?w }", "{ ?v :likes ?v }", "?f . ?f log:includes { ?w :likes ?v }"])
        self.rule(f"?x {name}says {premises}", f"?x {name} ?v")
        return False

    def countdown(self, name: str) -> bool:
        step = f"?k math:greaterThan 0 . (?k 1) math:difference ?j . ?j {name}total ?t . (?k ?t) math:sum ?v"
        self.lines.append(f"{{ 0 {name}total 0 }} <= true .")
        self.lines.append(f"{{ ?k {name}total ?v }} <= {{ {step} }} .")
        self.rule(f"?x :n ?k . ?k {name}total ?v", f"?x {name} ?v")
        return True

    def on_text(self, name: str) -> bool:
        test = self.random.choice(["contains", "endsWith", "greaterThan", "matches", "notMatches"])
        premises = f'?x :n ?k . ("n" ?k) string:concatenation ?t . ?t string:{test} "{self.value(True)}"'
        self.rule(premises, f"?x {name} ?k")
        return True

    def any_predicate(self, name: str) -> bool:
        self.lines.append(f"{self.random.choice([':p', ':q'])} {name}inverse {name} .")
        self.lines.append(f"{{ ?p {name}inverse ?q . ?x ?p ?y }} => {{ ?y ?q ?x }} .")
        return False

    def rule_of_rules(self, name: str) -> bool:
        self.lines.append(f"{{ {self.node()} :p ?y }} => {{ {{ ?y {self.earlier()} ?z }} => {{ ?z {name} ?y }} }} .")
        return False


def seen(graph: Graph) -> Facts:
    """The two make different numbers of blank nodes, to the same effect."""

    def shown(term: Node) -> str:
        return "[]" if isinstance(term, BNode) or "/.well-known/genid/" in term else str(term).removeprefix(NAMESPACE)

    return {tuple(map(shown, triple)) for triple in graph if triple[1].startswith(f"{NAMESPACE}seen")}


def eye(path: Path) -> bytes:
    command = ["swipl", "-x", IMAGE, "--", "--nope", "--quiet", "--pass-only-new", path]
    return subprocess.run(command, capture_output=True, check=True, timeout=60).stdout


def conclusions(output: bytes) -> Facts:
    return seen(Graph().parse(data=output, format="n3"))


def main() -> int:
    if not IMAGE.exists() or not shutil.which("swipl"):
        print("SKIPPED tests/oracles/eye.py: it needs EYE, which tests/oracles/install installs")
        return 0
    seeds = range(int(os.environ.get("RDF_LSP_SEEDS", "100")))
    failures = 0
    compared = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rules.n3")
        for seed in seeds:
            path.write_text(RuleSet(seed).text())
            query = "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o FILTER CONTAINS(STR(?p), '#seen') }"
            ours = conclusions(run("query", path, "--reasoning", "none", "--query", query))
            theirs = conclusions(eye(path))
            compared += len(theirs)
            if ours != theirs:
                failures += 1
                print(f"seed {seed}\n  only ours: {sorted(ours - theirs)}\n  only EYE's: {sorted(theirs - ours)}")
                if failures == 1:
                    print(path.read_text())
    print(f"eye: {len(seeds) - failures} passed, {failures} failed, on {compared} conclusions")
    return int(failures > 0 or compared == 0)


if __name__ == "__main__":
    sys.exit(main())
