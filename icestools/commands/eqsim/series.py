"""series.csv: the pooled years of every replicate."""

import numpy as np

from icestools.commands.base import Run
from icestools.formats.text.scientific import format_rows
from icestools.reference_points.scan import Scan

SERIES_FILE = "series.csv"


def write_series(run: Run, scan: Scan, years: int) -> None:
    """A row for each target, replicate and year. The pooled years are the last of `years`; both count from 1."""
    if run.output is None:
        return
    _, pooled_years, replicates = scan.series["ssb"].shape
    replicate, year = np.meshgrid(np.arange(1, replicates + 1), np.arange(1, years + 1)[-pooled_years:], indexing="ij")
    run.append(SERIES_FILE, f"target_f,replicate,year,{','.join(scan.series)}\n".encode())
    for place, target in enumerate(scan.targets):
        columns = [np.full(year.shape, target), replicate, year]
        columns += [values[place].T for values in scan.series.values()]
        run.append(SERIES_FILE, format_rows(np.stack(columns, axis=-1), ","))
