"""Simulate, and write Prost's files as the blocks come."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from icestools.commands.hcr.evaluation import Evaluation
from icestools.compat.prost import summary
from icestools.compat.prost.files import Files
from icestools.simulation.management.system import Partner


def simulate_to_files(
    evaluation: Evaluation, files: Files, prefixes: Sequence[str], partner: Partner | None = None
) -> None:
    """`prefixes` start the names of each candidate's files."""
    run = evaluation.run
    if run.output is None:
        for _ in evaluation.simulate(partner=partner):
            pass
        return
    for place, blocks in groupby(evaluation.simulate(files.finish, files.extent, partner), lambda item: item[0]):
        prefix, columns = prefixes[place], []
        for name, header in files.headers().items():
            run.append(prefix + name, header)
        for _, _, part in blocks:
            assert part is not None
            columns.append(part[0])
            # Emptied as it is written, so that two blocks' text is not held at once.
            for name in list(part[1]):
                run.append(prefix + name, *part[1].pop(name))
        run.append(prefix + summary.NAME, summary.closing(np.hstack(columns)))
