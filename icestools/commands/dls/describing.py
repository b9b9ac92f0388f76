"""A category 3 advice as the description that is stored with its figures."""

from collections.abc import Sequence

import numpy as np

from icestools.commands.dls.description import DlsDescription, Frequencies
from icestools.core.arrays import inclusive, span
from icestools.core.yearly_data import LengthFrequencies, YearlyData
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.forecast.data_limited.result import DataLimitedAdvice, LengthIndicator, Safeguard


def describe(
    advice: DataLimitedAdvice,
    data: YearlyData,
    options: DataLimitedOptions,
    *,
    lengths: LengthFrequencies | None,
    stock: str,
    assumptions: Sequence[str],
) -> DlsDescription:
    series = {"index": data.index, "catch": data.total_catch, "landings": data.landings, "discards": data.discards}
    known = [year for values in series.values() for year in values] + list(
        advice.lengths.lmean if advice.lengths else ()
    )
    years = inclusive(min(known), max(known))
    return DlsDescription(
        title=f"Category 3 advice ({advice.rule} rule): {stock}",
        assumptions=assumptions,
        stock=stock,
        rule=advice.rule,
        advice_years=advice.years,
        years=years,
        series={name: np.array([values.get(year, np.nan) for year in years]) for name, values in series.items()},
        component_years=_component_years(advice),
        reference_basis=advice.reference_catch.basis,
        previous_advice=advice.previous_advice,
        safeguard_index=advice.safeguard.index.value if advice.safeguard else None,
        trigger_basis=_trigger_basis(advice.safeguard, options) if advice.safeguard else "",
        cap=advice.cap.limits,
        cap_holds=advice.cap.holds,
        cap_factor=advice.cap.factor,
        buffer=advice.buffer,
        discard_survival=advice.discard_survival,
        frequencies=_frequencies(advice.lengths, lengths),
        factors={step.name: step.factor for step in advice.steps},
        explanation=advice.explanation,
    )


def _component_years(advice: DataLimitedAdvice) -> dict[str, Sequence[int]]:
    safeguard, lengths = advice.safeguard, advice.lengths
    components = {
        "index_a": advice.index_a,
        "index_b": advice.index_b,
        "safeguard_index": safeguard.index if safeguard else None,
        "itrigger": safeguard.itrigger if safeguard else None,
        "lc": lengths.lc if lengths else None,
        "harvest_rate": advice.harvest_rate,
        "discard_rate": advice.discard_rate,
    }
    years: dict[str, Sequence[int]] = {name: each.years for name, each in components.items() if each is not None}
    years["reference_catch"] = advice.reference_catch.years
    if lengths:
        years["f_length"] = [lengths.last_year]
    return years


def _trigger_basis(safeguard: Safeguard, options: DataLimitedOptions) -> str:
    years = span(safeguard.itrigger.years)
    if safeguard.iloss:
        return f"{options.trigger_factor:g} x Iloss, {span(safeguard.iloss.years)}"
    if safeguard.basis == "percentile":
        return f"percentile {options.trigger_percentile:g} of {years}"
    if safeguard.basis == "lognormal":
        return f"lognormal 5% point of {years}"
    return "given"


def _frequencies(indicator: LengthIndicator | None, lengths: LengthFrequencies | None) -> Frequencies | None:
    """Those that Lc was found in; if it was given, those of the last year."""
    if indicator is None or indicator.lc is None or lengths is None:
        return None
    numbers = indicator.frequencies or lengths.numbers[indicator.last_year]
    return Frequencies(
        years=indicator.lc.years or [indicator.last_year],
        lengths=np.array(list(numbers)),
        numbers=np.array(list(numbers.values())),
    )
