"""The diagnostics of an XSA as rows of results.csv."""

from collections.abc import Sequence
from dataclasses import asdict

from icestools.assessment.xsa import diagnostics
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.survivors import SHRINKAGE_SOURCES
from icestools.runs.figures import Figures


def add_diagnostics(figures: Figures, fit: Fit, residuals: Sequence[diagnostics.Residuals]) -> None:
    """The fields of `Catchabilities` and `SurvivorsBySource` give their names to the quantities."""
    years, ages = fit.catches.years, fit.catches.true_ages
    names = [survey.name for survey in fit.tuning.surveys]
    figures.add("iterations", fit.iterations)
    figures.add("converged", fit.converged)
    figures.add("taper", fit.options.taper(years), year=years)
    for each in residuals:
        figures.add("residual", each.values, name=each.survey.name, year=each.years, age=each.ages)
    for quantity, values in asdict(diagnostics.catchabilities(fit)).items():
        if values is not None:
            figures.add(quantity, values, name=names, age=ages)
    for quantity, values in asdict(diagnostics.survivors_by_source(fit)).items():
        figures.add(quantity, values, name=[*names, *SHRINKAGE_SOURCES, None], year=years[-1], age=ages)
