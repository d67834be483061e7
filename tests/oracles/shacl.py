"""`check --report` gives the results that pySHACL gives, on gist and on a building under Brick's Core constraints."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import pyshacl
from harness import check, shared
from rdflib import RDF, RDFS, SH, BNode, Graph
from rdflib.term import Node

sys.path.append(str(Path(__file__).parent.parent / "benchmark"))
from building import building

PARTS = [SH.focusNode, SH.resultPath, SH.value, SH.sourceConstraintComponent, SH.resultSeverity]
Results = Counter[tuple[str, ...]]


def results(report: Graph) -> Results:
    def spelt(node: Node | None) -> str:
        return "" if node is None else "[]" if isinstance(node, BNode) else node.n3()

    return Counter(tuple(spelt(report.value(it, part)) for part in PARTS) for it in report.objects(None, SH.result))


def ours(data: Path, shapes: Path, folder: Path) -> Results:
    check(data, "--shapes", shapes, "--report", folder / "report.ttl", "--reasoning", "none")
    return results(Graph().parse(folder / "report.ttl"))


def theirs(data: Path, shapes: Path) -> Results:
    """pySHACL reads the class hierarchy from the data alone, and would run the constraints that are beyond Core."""
    data_graph, shapes_graph = Graph().parse(data), Graph().parse(shapes)
    shapes_graph.remove((None, SH.sparql, None))
    for class_ in set(data_graph.objects(None, RDF.type)):
        for above in shapes_graph.transitive_objects(class_, RDFS.subClassOf):
            data_graph += shapes_graph.triples((above, RDFS.subClassOf, None))
    return results(pyshacl.validate(data_graph, shacl_graph=shapes_graph, inplace=True)[1])


def cases(corpus: Path, folder: Path) -> list[tuple[Path, Path, int]]:
    """Data, shapes, and the fewest results that the mistakes in the data must give."""
    gist, style = corpus / "gist/gistCore.ttl", corpus / "gist/ontologyShapes.ttl"
    # Most of gist's shapes find their nodes by SPARQL.
    (folder / "targeted.ttl").write_text(f"""{style.read_text()}
        gshapes:ClassShape sh:targetSubjectsOf rdfs:subClassOf .
        gshapes:PropertyShape sh:targetClass owl:ObjectProperty, owl:DatatypeProperty .""")
    spoilt = gist.read_text().replace('prefLabel "A', 'prefLabel "a').replace('prefLabel "is ', 'prefLabel "Is ')
    (folder / "spoilt.ttl").write_text(spoilt.replace('skos:definition "The', 'skos:note "The'))
    (folder / "building.ttl").write_text(building(20_000, mistakes=100))
    return [
        (gist, style, 0),
        (folder / "spoilt.ttl", folder / "targeted.ttl", 20),
        (folder / "building.ttl", corpus / "brick/Brick.ttl", 100),
    ]


if __name__ == "__main__":
    corpus = shared("corpus")
    if not corpus:
        sys.exit()
    failed = False
    with tempfile.TemporaryDirectory() as name:
        for data, shapes, least in cases(corpus, Path(name)):
            found, expected = ours(data, shapes, Path(name)), theirs(data, shapes)
            print(f"{data.name} against {shapes.name}: {found.total()} results, pySHACL {expected.total()}")
            if found != expected or found.total() < least:
                failed = True
                print(f"  only ours: {[*found - expected][:5]}\n  only theirs: {[*expected - found][:5]}")
    sys.exit(failed)
