"""The tables of each command, made from its results alone.

The module named after a command has `main(result)`, the blocks that the command prints.
"""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from icestools.report.table import Statements, Table
from icestools.report.text import as_text
from icestools.runs.result import Result


def printed(result: Result, templates: Path | None = None) -> str:
    blocks: Sequence[Table | Statements] = import_module(f"{__name__}.{result.command}").main(result)
    return as_text(result.about["title"], result.run_id, blocks, templates)
