"""Runs the named parts of the benchmark, or all, and prints one table."""

import json
import sys
import tempfile
import threading
from pathlib import Path

import classification
import in_editor
import neighbours
import on_command_line
import scaling
import saturation
import table
import typos

PARTS = {
    part.__name__: part
    for part in [
        in_editor.peers,
        in_editor.syntaxes,
        in_editor.meaning,
        in_editor.shapes,
        in_editor.sizes,
        in_editor.growth,
        in_editor.endurance,
        scaling.requests,
        scaling.cancellation,
        scaling.prefixes,
        on_command_line.reading,
        on_command_line.closure,
        saturation.reasoning,
        classification.classification,
        classification.reclassification,
        on_command_line.validation,
        neighbours.neighbours,
        typos.typos,
    ]
}


def unless_cut_off(failure: threading.ExceptHookArgs) -> None:
    """A server is ended without warning, perhaps in the middle of a message."""
    if failure.exc_type is not json.JSONDecodeError:
        threading.__excepthook__(failure)


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"usage: tests/benchmark/run [{' | '.join(PARTS)}]...")
    threading.excepthook = unless_cut_off
    print(table.HEAD)
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or PARTS:
            PARTS[name](Path(folder))
