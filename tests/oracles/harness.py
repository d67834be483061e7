"""How every comparison runs our binary, and finds the data that is not in the repository."""

import os
import subprocess
import sys
from pathlib import Path

# Far beyond any run here, so that only a hang reaches it.
TIMEOUT_SECONDS = 600


def complete(*arguments: str | Path, may_find_errors: bool) -> subprocess.CompletedProcess[bytes]:
    """Status 1, for errors in the input, is a failure unless the caller allows it."""
    command = [os.environ["RDF_LSP_BINARY"], *arguments]
    result = subprocess.run(command, capture_output=True, check=False, timeout=TIMEOUT_SECONDS)
    if result.returncode not in ((0, 1) if may_find_errors else (0,)):
        raise RuntimeError(f"{command} ended with status {result.returncode}:\n{result.stderr.decode()}")
    return result


def run(*arguments: str | Path, may_find_errors: bool = False) -> bytes:
    """What the binary prints."""
    return complete(*arguments, may_find_errors=may_find_errors).stdout


def check(*arguments: str | Path) -> bytes:
    return run("check", *arguments, may_find_errors=True)


def summary(path: Path) -> str:
    return complete("check", path, may_find_errors=True).stderr.decode()


def shared(relative: str) -> Path | None:
    """A path in the folder of test data. If it is not there, says that its part of the script is skipped."""
    path = Path(os.environ["RDF_LSP_SHARED"], relative)
    if path.exists():
        return path
    print(f"SKIPPED {sys.argv[0]}: {relative} is not in RDF_LSP_SHARED")
    return None
