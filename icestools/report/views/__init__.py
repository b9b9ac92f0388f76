"""The tables and figures of each command, made from its results alone.

The module named after a command has `main(result)`, the blocks that the command prints, and
`full(result)`, those of its report.
"""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from icestools.report.table import Statements, Table
from icestools.report.text import as_text
from icestools.runs.result import Result

if TYPE_CHECKING:
    from icestools.report.chart import Chart

Block: TypeAlias = "Table | Statements | Chart"


def printed(result: Result, templates: Path | None = None) -> str:
    blocks: Sequence[Table | Statements] = import_module(f"{__name__}.{result.command}").main(result)
    return as_text(result.about["title"], result.run_id, blocks, templates)


def reported(result: Result) -> list[Block]:
    blocks: list[Block] = list(import_module(f"{__name__}.{result.command}").full(result))
    return blocks + ([Statements("Warnings", result.warnings)] if result.warnings else [])
