"""`check --format sarif` fits the schema of SARIF 2.1.0."""

import json
import os
import sys
import tempfile
from pathlib import Path

import jsonschema
from harness import check, shared

SCHEMA = Path(os.environ["RDF_LSP_TOOLS"], "sarif/package/lib/schemas/sarif-2.1.0-rtm.5.json")


def faults(path: Path, has_results: bool) -> list[str]:
    log = json.loads(check(path, "--format", "sarif"))
    schema = json.loads(SCHEMA.read_text())
    found = [error.message for error in jsonschema.validators.validator_for(schema)(schema).iter_errors(log)]
    if bool(log["runs"][0]["results"]) != has_results:
        found.append(f"results were {'' if has_results else 'not '}expected")
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        clean, odd = Path(folder, "clean.nt"), Path(folder, "a\n::b é#.ttl")
        clean.write_text("<x:a> <x:b> <x:c> .\n")
        odd.write_text("no:a <b> .\n")
        inputs = [(odd, True), (clean, False)]
        if cases := shared("cases"):
            inputs += [(cases / "meaning", True), (cases / "input", True)]
        failed = {path: found for path, has_results in inputs if (found := faults(path, has_results))}
    for path, found in failed.items():
        print(f"{path}: {found[:3]}")
    print(f"sarif: {len(inputs) - len(failed)} passed, {len(failed)} failed")
    sys.exit(bool(failed))
