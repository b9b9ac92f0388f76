"""A saved fit as a stock, checked against what the fit itself reports."""

from pathlib import Path

import numpy as np

from icestools.core import history
from icestools.core.aligned import Aligned
from icestools.core.arrays import span_where
from icestools.core.stock import Role, Stock
from icestools.errors import warn
from icestools.formats.r_data import RValue
from icestools.formats.sam_fit import tables
from icestools.formats.sam_fit.elements import SavedFit
from icestools.formats.sam_fit.latent import estimated_roles, fitted_table, latent_table
from icestools.formats.sam_fit.layout import Layout, read_layout
from icestools.formats.sam_fit.uncertainty import read_uncertainty, reported_logs
from icestools.formats.stock_source import StockFiles

NOT_CONVERGED = "the SAM fit did not converge"
# Sound fits end below 1e-7, and near 1e-3 if SAM's final Newton steps are switched off.
_LARGEST_GRADIENT = 0.01
_LARGEST_LOG_DIFFERENCE = 0.001
_COMPARED = {"ssb": "SSB", "f": "Fbar", "recruitment": "recruitment"}


def is_sam_fit(value: RValue) -> bool:
    return "sam" in value.classes


def read_sam_fit(value: RValue, path: Path, source: str | None = None) -> StockFiles:
    """The stock of a fit in the file at `path`. `source` names it in messages, if the path alone does not.

    SAM knows no units, so its numbers are taken as thousands and its weights as kg. Weights and maturity that the fit
    estimates take the place of the observed ones.
    """
    fit = SavedFit(value, source or str(path))
    layout = read_layout(fit)
    found = tables.estimates(fit, layout) | tables.biology(fit, layout)
    found[Role.CATCH_N] = tables.catch_numbers(fit, layout)
    converged = _check_convergence(fit)
    latent = {role: latent_table(fit, role, found[role], layout) for role in estimated_roles(fit)}
    found |= {role: fitted_table(role, found[role], table, layout) for role, table in latent.items()}
    stock = Stock(title=path.stem, source=fit.source, tables=found, surveys=tables.surveys(fit, layout))
    _compare_with_report(fit, stock, layout)
    return StockFiles(
        stock=stock,
        folder=path.parent,
        paths=(path,),
        uncertainty=read_uncertainty(fit, layout, latent),
        fbar_ages=layout.fbar_ages,
        plus_group=layout.plus_group,
        converged=converged,
    )


def _check_convergence(fit: SavedFit) -> bool:
    """Whether the fit converged, with a warning if not."""
    signs = []
    if fit.optional("opt$convergence").any():
        signs.append("its optimiser reported a failure")
    if not np.all(np.abs(fit.optional("sdrep$gradient.fixed")) <= _LARGEST_GRADIENT):
        signs.append(f"its gradient is above {_LARGEST_GRADIENT}")
    if not fit.optional("sdrep$pdHess").all():
        signs.append("its Hessian is not positive definite")
    if signs:
        warn(
            f"{fit.source}: {NOT_CONVERGED} ({'; '.join(signs)}), so all figures from it may be far off. "
            "Fit it again, with other starting values or fewer parameters."
        )
    return not signs


def _compare_with_report(fit: SavedFit, stock: Stock, layout: Layout) -> None:
    """A difference means that the fit was edited, or comes from a version of SAM with other equations."""
    ours = history.from_assessment(Aligned(stock, layout.ages, layout.plus_group), layout.fbar_ages)
    differences = []
    for key, label in _COMPARED.items():
        reported = reported_logs(fit, key)
        if len(reported) != len(layout.years):
            continue
        with np.errstate(divide="ignore", invalid="ignore"):
            differs = np.abs(np.log(ours.series[key]) - reported) > _LARGEST_LOG_DIFFERENCE
        if differs.any():
            differences.append(f"{label} in {span_where(layout.years, differs)}")
    if differences:
        warn(
            f"{fit.source}: the SAM fit's tables do not give what it reports for {'; '.join(differences)}. The tables "
            "are used. Unless you edited them after fitting, check the results against SAM's own."
        )
