"""Expat and we agree on which damaged RDF/XML and OWL/XML files are not well-formed."""

import json
import random
import sys
import tempfile
from pathlib import Path
from xml.parsers import expat

from harness import check

PROLOG = """<?xml version="1.0" standalone="no"?>
<?style href="a"?>
<!DOCTYPE root PUBLIC "-//A//EN" "a.dtd" [
  <!ENTITY e "http://e.test/a&#37;20b#">
  <!ENTITY unused 'a &amp; &e;'>
  <!NOTATION gif PUBLIC "gif">
  <!ENTITY logo SYSTEM "a.gif" NDATA gif>
  <!ELEMENT a ((b | c)+, d?)>
  <!ELEMENT b (#PCDATA | c)*>
  <!ATTLIST b x CDATA #IMPLIED y (m | n) #REQUIRED z CDATA #FIXED "1">
  <!-- comment --> <?note a?>
  <!ENTITY % p "">
  %p;
]>
"""
PREFIXES = 'xmlns:a="http://e.test/" xmlns:aa="http://e.test/"'
BODIES = {
    "rdf": f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" {PREFIXES}>
  <a:A rdf:about="&e;x" a:p="1" aa:pp="2" xml:space="default"> <!-- comment --> <?note a?>
    <a:q xml:lang="en">a &lt; &#233; <![CDATA[<b>]]></a:q>
    <a:r rdf:parseType="Literal"><b xmlns:c="urn:c" c:d="1" a:d="2">text</b></a:r>
    <a:s> <a:B/> </a:s>
    <a:t rdf:resource="#y"></a:t>
  </a:A>
</rdf:RDF>
<!-- end -->
""",
    "owx": f"""<Ontology xmlns="http://www.w3.org/2002/07/owl#" xmlns:o="http://www.w3.org/2002/07/owl#" {PREFIXES}>
  <Prefix name="e" IRI="&e;"/>
  <o:AnnotationAssertion a:p="1" aa:pp="2" xml:space="default"> <!-- comment --> <?note a?>
    <AnnotationProperty xmlns:c="urn:c" c:d="1" abbreviatedIRI="e:p"></AnnotationProperty>
    <IRI>&e;x</IRI>
    <Literal xml:lang="en">a &lt; &#233; <![CDATA[<b>]]></Literal>
  </o:AnnotationAssertion>
</Ontology>
<!-- end -->
""",
}
SIGNS = "<>&%;:\"'=/?![]-#(|,* a1\x01\ufffe\xd7"
INSERTIONS = [*SIGNS, "&#0;", "&#32;", "&#38;", "%p;", "]]>", "<?xml a?>", "<![CDATA[]]>"]
FILES_OF_EACH_SYNTAX = 3000


def damaged(text: str, chance: random.Random) -> tuple[str, int]:
    """The text with one change, and the place of that."""
    at = chance.randrange(len(text))
    removed, inserted = chance.choice([(1, ""), (0, chance.choice(INSERTIONS)), (1, chance.choice(INSERTIONS))])
    return text[:at] + inserted + text[at + removed :], at


def expat_error(text: str) -> str | None:
    parser = expat.ParserCreate(namespace_separator="\x02")
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    try:
        parser.Parse(text.encode(), True)
    except expat.ExpatError as error:
        return str(error)
    return None


def our_errors(folder: Path) -> dict[str, str]:
    findings = json.loads(check(folder, "--reasoning", "none", "--format", "json"))
    return {Path(it["path"]).name: it["message"] for it in findings if it["severity"] == "error"}


def disagreements(extension: str, seed: int) -> int:
    whole = PROLOG + BODIES[extension]
    chance = random.Random(seed)
    # Elsewhere, well-formed XML may still be wrong RDF or OWL.
    only_xml = range(PROLOG.index("<!NOTATION"), PROLOG.index("<!ENTITY % p"))
    cases = [(whole, only_xml.start), *(damaged(whole, chance) for _ in range(FILES_OF_EACH_SYNTAX))]
    with tempfile.TemporaryDirectory() as folder:
        for index, (text, _) in enumerate(cases):
            Path(folder, f"{index}.{extension}").write_bytes(text.encode())
        errors = our_errors(Path(folder))
    count = 0
    for index, (text, at) in enumerate(cases):
        theirs = expat_error(text)
        ours = errors.get(f"{index}.{extension}")
        if (theirs and not ours) or (ours and not theirs and at in only_xml):
            print(f"{text[max(at - 30, 0) : at + 30]!r}: expat says {theirs}, and we {ours}")
            count += 1
    return count


if __name__ == "__main__":
    failed = sum(disagreements(extension, seed) for seed, extension in enumerate(BODIES))
    print(f"well_formed: {len(BODIES) * (FILES_OF_EACH_SYNTAX + 1) - failed} passed, {failed} failed")
    sys.exit(failed > 0)
