"""The first stage of the loop: each year's samples join the real data, as late as they do in the input run."""

from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.management.assessed.data import AssessmentData, SurveyData
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.options import Refitting
from icestools.simulation.management.operating_models import HiddenEffects
from icestools.simulation.streams import Stream
from icestools.simulation.year_tables import row_of_year

TABLES = ("catch_n", "catch_weight", "stock_weight", "m", "maturity")


class _WithoutErrors(Stream):
    def normal(self, *shape: int) -> Array:
        return np.zeros_like(super().normal(*shape))


class Observer:
    """The samples of one block of simulations. Years come in order."""

    def __init__(self, refitting: Refitting, hidden: HiddenEffects, block: Block) -> None:
        self._real, self._sampling = refitting.method.data, refitting.method.sampling
        self._assumed_m = refitting.inputs.m
        self._hidden = hidden
        self._catch_stream, self._survey_stream = (
            block.stream(name) if refitting.noise else _WithoutErrors(block.seed, name, [range(block.size)])
            for name in ("sampled catch", "sampled indices")
        )
        self._tables: list[dict[str, Array]] = []
        self._indices: list[list[Array]] = []

    def sample(self, truth: SampledYear) -> None:
        """Take this year's samples.

        Notes
        -----
        The reported catch is the sampled one over 1 + `unreported_catch`. In simulated year t, counted from 0, each
        index is the sampled one times (1 + `catchability_drift`)^(t + 1). Weights and maturity are measured without
        error. M is not measured.
        """
        t, hidden = len(self._tables), self._hidden
        if t == 0:
            self._sampling = self._sampling.starting_from(truth)
        self._tables.append(
            {
                "catch_n": hidden.reported(self._sampling.catch_n(truth, self._catch_stream)),
                "catch_weight": truth.catch_weight,
                "stock_weight": truth.stock_weight,
                "m": row_of_year(self._assumed_m, t),
                "maturity": truth.maturity,
            }
        )
        drift = (1 + hidden.catchability_drift) ** (t + 1)
        self._indices.append([index * drift for index in self._sampling.indices(truth, self._survey_stream)])

    def data(self) -> AssessmentData:
        """What an assessment has in the year that was sampled last: the catches of the years before it."""
        real, past = self._real, self._tables[:-1]
        if not past:
            return real
        return AssessmentData(
            years=range(real.years.start, real.years.stop + len(past)),
            ages=real.ages,
            surveys=tuple(self._survey(place, years_on=len(past)) for place in range(len(real.surveys))),
            **{name: joined(getattr(real, name), [year[name] for year in past]) for name in TABLES},
        )

    def _survey(self, place: int, years_on: int) -> SurveyData:
        """The survey, ending so many years later than it really does. One that no longer samples stays as it is."""
        survey, first_sampled = self._real.surveys[place], self._real.years.stop
        years_with_data = np.flatnonzero(np.isfinite(survey.index).any(axis=(1, 2)))
        if not years_with_data.size:
            return survey
        known = int(years_with_data[-1]) + 1
        stop = survey.years.start + known
        missing = np.full((survey.index.shape[1], 1), np.nan)
        rows = [
            self._indices[year - first_sampled][place] if year >= first_sampled else missing
            for year in range(stop, stop + years_on)
        ]
        if all(np.isnan(row).all() for row in rows):
            return survey
        return replace(
            survey, years=range(survey.years.start, stop + years_on), index=joined(survey.index[:known], rows)
        )


def joined(table: Array, rows: list[Array]) -> Array:
    """A table by (year, age, simulation) with further years. The last axis stays 1 only if it is so in all."""
    width = max(part.shape[-1] for part in (table, *rows))
    longer = np.empty((len(table) + len(rows), table.shape[1], width))
    longer[: len(table)] = table
    for place, row in enumerate(rows, start=len(table)):
        longer[place] = row
    return longer
