"""Weights, M, maturity and selection as they vary from year to year in a simulation."""

from collections.abc import Mapping

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, filled_weights, ratio, span, within
from icestools.core.prediction import Prediction
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.simulation.tables import Consecutive, Fixed, KeepingLevel, Lognormal, Product, Resampled, Table
from icestools.simulation.uncertainty import Resampling, Uncertainty, cv_by_age, cv_text

_RESAMPLED_YEARS = 10
# Tables on the same random stream take the same past year.
_BIOLOGY_STREAM = "biology years"
_SELECTION_STREAM = "selection years"


def mean_tables(inputs: Prediction) -> dict[str, Array]:
    """The tables of a population without any variation, by (year, age) or (year, fleet, age)."""
    fleets = inputs.fleets
    selection = np.stack([fleet.selection for fleet in fleets], axis=1)
    discarded = np.stack([fleet.discards_selection for fleet in fleets], axis=1)
    means = {
        "m": inputs.m,
        "maturity": inputs.maturity,
        "stock_weight": inputs.stock_weight,
        "selection": selection,
        "landings_weight": np.stack([fleet.landings_weight for fleet in fleets], axis=1),
    }
    if discarded.any():
        means["discards_weight"] = np.stack([fleet.discards_weight for fleet in fleets], axis=1)
        means["discard_share"] = ratio(discarded, selection, 0.0)
    return means


def default_resampled_years(assessment: Aligned, first_year: int) -> range:
    """The ten years before the first projected one, or as many of them as the assessment has."""
    return range(max(first_year - _RESAMPLED_YEARS, assessment.stock.need(Role.F).years.start), first_year)


def varying_tables(
    inputs: Prediction, uncertainty: Uncertainty, assessment: Aligned | None = None
) -> tuple[dict[str, Table], list[str]]:
    """The tables at age of a population, with their yearly variation.

    Parameters
    ----------
    inputs
        The usual values.
    uncertainty
        Its CVs by age, and what it resamples.
    assessment
        The stock's past. Only resampling needs it.

    Returns
    -------
    The tables under the names of `mean_tables`, and a sentence on each thing that varies.

    Notes
    -----
    A resampled table takes the values of a past year. Weights, M and maturity share that year, and selection has its
    own. Weights in the catch follow the stock weight in proportion, and each fleet's selection follows the past
    year's F / Fbar in proportion.

    A CV then multiplies a table by exp(s z - s^2 / 2), with s^2 = ln(1 + CV^2) and z standard normal, which keeps
    the mean. The z are independent by age, year, table and fleet. Maturity is cut off at 1, or at its
    highest usual value if that is a little more.

    A varied selection is scaled back to each fleet's usual Fbar, so that the pattern changes and the level does not.
    """
    means = mean_tables(inputs)
    tables: dict[str, Table] = {name: Fixed(values) for name, values in means.items()}
    assumptions: list[str] = []
    if not uncertainty.noise:
        return tables, assumptions

    if uncertainty.resampling is not None:
        resampled, sentence = _resampled(tables, inputs, uncertainty.resampling, assessment)
        tables |= resampled
        assumptions.append(sentence)

    weights = [name for name in means if name.endswith("weight")]
    for option, given, title, names in (
        ("weight_cv", uncertainty.weight_cv, "Weights", weights),
        ("m_cv", uncertainty.m_cv, "M", ["m"]),
        ("maturity_cv", uncertainty.maturity_cv, "Maturity", ["maturity"]),
        ("selection_cv", uncertainty.selection_cv, "Selection", ["selection"]),
    ):
        cv = cv_by_age(given, inputs.ages, option)
        if cv.any():
            assumptions.append(f"{title}: lognormal by age and year, with {cv_text(cv)}.")
            for name in names:
                errors = Lognormal(np.ones_like(means[name][:1]), cv)
                limit = max(1.0, float(means[name].max())) if name == "maturity" else np.inf
                tables[name] = Product(tables[name], errors, limit=limit)

    if not isinstance(tables["selection"], Fixed):
        fbar_places = within(inputs.fbar_ages, inputs.ages)
        tables["selection"] = KeepingLevel(tables["selection"], Fixed(means["selection"]), fbar_places)
    return tables, assumptions


def _resampled(
    usual: Mapping[str, Table], inputs: Prediction, resampling: Resampling, assessment: Aligned | None
) -> tuple[dict[str, Table], str]:
    """The tables that resampling replaces, and a sentence on it."""
    if assessment is None:
        raise InputError("resample: expected a stock with a history, found prediction inputs.\nGive its index file.")
    years = resampling.years or default_resampled_years(assessment, inputs.first_year)

    def yearly(pool: Array, stream: str) -> Table:
        if resampling.in_order:
            return Consecutive(first=None, pool=pool, starts=len(pool), stream=stream)
        return Resampled(pool, stream)

    tables = {}
    for name, role in (("m", Role.M), ("maturity", Role.MATURITY)):
        if name in resampling.tables:
            tables[name] = yearly(_past_values(assessment, role, years), _BIOLOGY_STREAM)
    if "weights" in resampling.tables:
        weights = _past_values(assessment, Role.STOCK_WT, years)
        tables["stock_weight"] = yearly(weights, _BIOLOGY_STREAM)
        growth = yearly(ratio(weights, inputs.stock_weight[0], 1.0), _BIOLOGY_STREAM)
        for name in ("landings_weight", "discards_weight"):
            if name in usual:
                tables[name] = Product(usual[name], growth)
    if "selection" in resampling.tables:
        f = _past_values(assessment, Role.F, years)
        pattern = ratio(f, dynamics.mean_f(f.T, inputs.ages, inputs.fbar_ages)[:, None], 1.0)
        usual_f = sum(fleet.selection[0] for fleet in inputs.fleets)
        tables["selection"] = Product(usual["selection"], yearly(ratio(pattern, usual_f, 1.0), _SELECTION_STREAM))
    order = "in order from a random one" if resampling.in_order else "at random"
    return tables, f"Each year takes its {', '.join(resampling.tables)} from a year of {span(years)}, {order}."


def _past_values(assessment: Aligned, role: Role, years: range) -> Array:
    """By (year, age). A stock weight that is 0 or missing takes the mean of that age's other years."""
    table = assessment.stock.need(role)
    values = assessment.values(role, years)
    if role is Role.STOCK_WT:
        weights = filled_weights(values)
        values = np.where(weights > 0, weights, 0.0)
    if np.isnan(values).any() or not (table.every_year or covers(table.years, years)):
        raise InputError(
            f"{table.source}: expected values for all of {span(years)}, found gaps.\nChange resample_years."
        )
    if (values == values[0]).all():
        warn(f"{table.source} has the same values in all of {span(years)}, so resampling them varies nothing.")
    return values
