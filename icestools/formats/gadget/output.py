"""What a run of a Gadget deck writes in Gadget's own layout: the standard printer, and the comments of params.out."""

from collections.abc import Sequence

import numpy as np

from icestools.ecosystem.estimation import Stage
from icestools.ecosystem.optimisers import AnnealingOptions, GaussNewtonOptions, HookeJeevesOptions, QuasiNewtonOptions
from icestools.ecosystem.printing import Printout
from icestools.formats.bormicon.output import comments, table_rows
from icestools.formats.text.numbers import exact

# By our name of each column, Gadget's.
_COLUMNS = {
    "n": "number",
    "mean_length": "mean_length",
    "mean_weight": "mean_weight",
    "sd_length": "stddev_length",
    "number_consumed": "number_consumed",
    "biomass_consumed": "biomass_consumed",
}
# Rgadget looks for these very words.
_ALGORITHMS = {
    GaussNewtonOptions: "BFGS",
    QuasiNewtonOptions: "BFGS",
    HookeJeevesOptions: "Hooke & Jeeves",
    AnnealingOptions: "Simulated Annealing",
}
_CONVERGED = "because the convergence criteria were met"
_NOT_CONVERGED = "because the maximum number of function evaluations was reached"


def write_printout(printout: Printout, run_id: str) -> str:
    """A standard printer's file. As in Gadget, its scale divides the number and not the number consumed."""
    printer = printout.printer
    lines = [run_id, f"Standard output file for the stock {printer.stocks[0]}"]
    if printer.scale != 1:
        lines.append(f"Scaling factor for the number is {exact(printer.scale)}")
    lines += [
        "Printing the following information at the end of each timestep",
        "-- data --",
        " ".join(["year", "step", *printout.axes, *_COLUMNS.values()]),
    ]
    columns = [printout.columns.index(name) for name in _COLUMNS]
    unscale = np.array([printer.scale if name == "number_consumed" else 1 for name in _COLUMNS])
    return comments(*lines) + table_rows(printout, [table[..., columns] * unscale for table in printout.tables])


def parameter_comments(run_id: str, likelihood: float | None, stages: Sequence[Stage]) -> list[str]:
    """What heads params.out: three lines for each optimiser that ran, or else any likelihood."""
    lines = [run_id]
    if any(isinstance(stage.optimiser, GaussNewtonOptions) for stage in stages):
        lines.append("Gauss-Newton ran, and is listed as BFGS, since Rgadget knows only Gadget's three methods")
    for stage in stages:
        lines += [
            f"{_ALGORITHMS[type(stage.optimiser)]} algorithm ran for {stage.evaluations} function evaluations",
            f"and stopped when the likelihood value was {exact(stage.likelihood)}",
            _CONVERGED if stage.converged else _NOT_CONVERGED,
        ]
    if likelihood is not None and not stages:
        lines.append(f"a simulation run was performed giving a likelihood value of {exact(likelihood)}")
    return [*lines, "-- data --"]
