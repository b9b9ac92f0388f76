"""The indices as ICA sees them: one series for each SSB index, and for each age of a fleet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.surveys import require_timing
from icestools.core.arrays import Array, overlap, span, within
from icestools.core.ssb_index import SsbIndex
from icestools.core.stock import Survey
from icestools.errors import InputError

_PARAMETERS = {IndexModel.ABSOLUTE: (), IndexModel.LINEAR: ("ln q",), IndexModel.POWER: ("K", "ln q")}


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    """An index by the years of the catches and the year after; NaN is missing.

    It sees the sum of its `ages` at the fraction `timing` of the year. An SSB index has no ages.
    """

    name: str
    values: Array
    model: IndexModel
    weight: float
    ages: range | None = None
    timing: float = 0.0
    is_plus: bool = False

    @property
    def label(self) -> str:
        """For messages and the names of parameters."""
        return self.name if self.ages is None else f"{self.name} at age {self.ages.start}"

    @property
    def parameters(self) -> tuple[str, ...]:
        """Those of its catchability, in their order."""
        return _PARAMETERS[self.model]

    @property
    def point_count(self) -> int:
        """How many years have a value."""
        return int(np.isfinite(self.values).sum())

    @property
    def has_enough_points(self) -> bool:
        """Whether any are left over to inform the stock, once its catchability is fitted."""
        return self.point_count > len(self.parameters)

    def peeled(self, count: int) -> "Series":
        """For catches that end `count` years sooner. It runs a year past them only if it does so now."""
        values = self.values[: len(self.values) - count].copy()
        if np.isnan(self.values[-1]):
            values[-1] = np.nan
        return replace(self, values=values)


def index_series(
    catches: Catches, surveys: Sequence[Survey], ssb_indices: Sequence[SsbIndex], options: IcaOptions
) -> list[Series]:
    """The SSB indices, and then the fleets age by age, with their models and weights."""
    if not surveys and not ssb_indices:
        raise InputError(
            "Expected a tuning fleet or an SSB index, found neither.\nGive --tuning FILE or --ssb-indices FILE."
        )
    require_timing(surveys)
    for setting in ("fleet_omit", "fleet_plus", "fleet_model", "fleet_weights", "fleet_correlation"):
        _require_known(setting, getattr(options, setting), [survey.name for survey in surveys])
    for setting in ("ssb_model", "ssb_weights"):
        _require_known(setting, getattr(options, setting), [index.name for index in ssb_indices])

    years = range(catches.years.start, catches.years.stop + 1)
    series = [_of_ssb(index, years, options) for index in ssb_indices]
    for survey in surveys:
        series.extend(_of_fleet(survey, years, catches.ages, options))
    if options.reweight:
        return [replace(each, weight=1.0) for each in series]
    if not any(each.weight > 0 for each in series):
        raise InputError(
            "fleet_weights and ssb_weights: expected a weight above 0 for some index, found none.\n"
            "Catches alone do not fix the last year's F, so give an index a weight."
        )
    return series


def correlation_factor(correlation: float, age_count: int) -> float:
    """What the weight of each age of a fleet is multiplied by: (1 + (1 - rho) (m - 1)) / m, for m ages."""
    return (1 + (1 - correlation) * (age_count - 1)) / age_count


def _require_known(setting: str, named: Iterable[str], names: Sequence[str]) -> None:
    for name in named:
        if name not in names:
            raise InputError(
                f"{setting}: expected the name of an index in use, found {name!r}.\n"
                f"Those of its kind are: {'; '.join(names) or 'none'}."
            )


def _positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)


def _of_ssb(index: SsbIndex, years: range, options: IcaOptions) -> Series:
    values = np.full(len(years), np.nan)
    if shared := overlap(years, index.years):
        values[within(shared, years)] = index.values[within(shared, index.years)]
    return Series(
        name=index.name,
        values=_positive(values),
        model=IndexModel(options.ssb_model.get(index.name, IndexModel.LINEAR)),
        weight=options.ssb_weights.get(index.name, 1.0),
    )


def _of_fleet(survey: Survey, years: range, stock_ages: range, options: IcaOptions) -> Iterator[Series]:
    name, own_ages = survey.name, survey.catch.ages
    ages = overlap(own_ages, stock_ages) if own_ages else None
    if not own_ages or not ages:
        raise InputError(
            f"{name}: expected a fleet with ages within {span(stock_ages)}, found {span(own_ages or ()) or 'none'}.\n"
            "Leave it out with fleets. An index of spawning biomass belongs in the file of ssb_indices."
        )
    weights = options.fleet_weights.get(name, [1.0] * len(ages))
    if len(weights) != len(ages):
        raise InputError(
            f"fleet_weights: expected {len(ages)} for {name}, one for each of its ages {span(ages)}; found "
            f"{len(weights)}.\nCorrect the list, or fleet_ages."
        )
    factor = correlation_factor(options.fleet_correlation.get(name, 1.0), len(ages))
    index = survey.catch.holding(survey.index).at(years, range(ages.start, own_ages.stop))
    index[(index < 0) | np.isin(years, options.fleet_omit.get(name, ()))[:, None]] = np.nan
    # Ages past the stock's plus group are part of it, as in the catches.
    index[:, len(ages) - 1] = index[:, len(ages) - 1 :].sum(axis=1)
    for column, (age, weight) in enumerate(zip(ages, weights, strict=True)):
        is_plus = age == stock_ages[-1] or (age == ages[-1] and name in options.fleet_plus)
        yield Series(
            name=name,
            values=_positive(index[:, column]),
            model=IndexModel(options.fleet_model.get(name, IndexModel.LINEAR)),
            weight=weight * factor,
            ages=range(age, stock_ages.stop if is_plus else age + 1),
            timing=(survey.start + survey.end) / 2,
            is_plus=is_plus,
        )
