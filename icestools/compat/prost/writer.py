"""Write Prost's result files as the blocks of simulations come."""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.compat.prost import summary
from icestools.compat.prost.files import BlockOutput, ResultFiles
from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.management.evaluation import Listener
from icestools.simulation.management.rules import Candidate


def file_listener(
    files: ResultFiles, *, simulations: int, prefixes: Sequence[str], append: Callable[..., None]
) -> Listener[BlockOutput]:
    """A listener for `evaluate_rules` that gives each candidate a set of files, whose names start with its prefix.

    `append` takes the name of a file and its next pieces.
    """
    summary_tables: list[Array] = []

    def receive(rule_index: int, block: Block, output: BlockOutput) -> None:
        prefix = prefixes[rule_index]
        if block.start == 0:
            summary_tables.clear()
            for name, header in files.headers().items():
                append(prefix + name, header)
        summary_tables.append(output.summary_table)
        for name, pieces in output.texts.items():
            append(prefix + name, *pieces)
        # Or this block's text, tens of megabytes, would be held while the next is made.
        output.texts.clear()
        if block.start + block.size == simulations:
            append(prefix + summary.NAME, summary.closing_lines(np.hstack(summary_tables)))

    return Listener(extent=files.extent, extract=files.block_output, receive=receive)


def grid_prefixes(candidates: Sequence[Candidate]) -> list[str]:
    """Like F0.3-B140000-, with the parts that vary in the grid."""
    f_varies = len({candidate.target_f for candidate in candidates}) > 1
    trigger_varies = len({candidate.trigger for candidate in candidates}) > 1
    prefixes = []
    for candidate in candidates:
        f_part = f"F{candidate.target_f:.12g}-" if f_varies else ""
        trigger_part = f"B{candidate.trigger:.12g}-" if trigger_varies else ""
        prefixes.append(f_part + trigger_part)
    return prefixes
