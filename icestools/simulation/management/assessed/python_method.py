"""A user's function as the assessment in the loop."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.management.assessed.failures import BrokenContractError, warn_of_exception
from icestools.simulation.management.assessed.method import Fitter, Method, Sampling
from icestools.simulation.management.assessed.observing import TABLES


@dataclass(frozen=True, eq=False, kw_only=True)
class PythonMethod:
    """A `function` from `AssessmentData` to estimates, on data that arise as those of the input run's method do.

    It is given its own copy, with a column for each simulation in every array. It returns `Estimates`, (n, f) or
    (n, f, failed). If it raises an exception on a block, it is tried on each simulation alone.
    """

    function: Callable[[AssessmentData], Any]
    of_input: Method

    @property
    def name(self) -> str:
        return str(getattr(self.function, "__name__", "function"))

    @property
    def data(self) -> AssessmentData:
        return self.of_input.data

    @property
    def sampling(self) -> Sampling:
        return self.of_input.sampling

    @property
    def block_size(self) -> int:
        return self.of_input.block_size

    @property
    def seconds_a_fit(self) -> float:
        return self.of_input.seconds_a_fit

    def fitter(self) -> Fitter:
        return self._fit

    def _fit(self, data: AssessmentData) -> Estimates:
        tables = [*(getattr(data, name) for name in TABLES), *(survey.index for survey in data.surveys)]
        size = max(table.shape[-1] for table in tables)
        if data.years == self.data.years:
            # On the real data an exception is a fault of the function, and its author needs the traceback.
            return self._checked(data, range(size))
        try:
            return self._checked(data, range(size))
        except BrokenContractError:
            raise
        except Exception:
            alone = [self._fit_one(data, simulation) for simulation in range(size)]
        return Estimates(
            n=np.concatenate([one.n for one in alone], axis=-1),
            f=np.concatenate([one.f for one in alone], axis=-1),
            failed=np.concatenate([one.failed for one in alone]),
        )

    def _fit_one(self, data: AssessmentData, simulation: int) -> Estimates:
        try:
            return self._checked(data, range(simulation, simulation + 1))
        except BrokenContractError:
            raise
        except Exception as error:
            warn_of_exception(self.name, error)
        n = np.full((len(data.years) + 1, len(data.ages), 1), np.nan)
        return Estimates(n=n, f=n[:-1], failed=np.ones(1, dtype=bool))

    def _checked(self, data: AssessmentData, simulations: range) -> Estimates:
        result = self.function(data_of(data, simulations))
        if isinstance(result, Estimates):
            result = (result.n, result.f, result.failed)
        years, ages, size = len(data.years), len(data.ages), len(simulations)
        shapes = [(years + 1, ages, size), (years, ages, size), (size,)]
        parts = _arrays(result)
        found = [part.shape for part in parts]
        if found not in (shapes, shapes[:2]):
            raise BrokenContractError(
                f"The assessment {self.name} in {data.years.stop}: expected (n, f) or (n, f, failed) with the shapes "
                f"{', '.join(map(str, shapes))}; found {', '.join(map(str, found)) or type(result).__name__}.\n"
                "The axes are year, age and simulation, and n has the year after the catches too."
            )
        failed = parts[2] != 0 if len(parts) == len(shapes) else np.zeros(size, dtype=bool)
        return Estimates(n=parts[0], f=parts[1], failed=failed)


def _arrays(result: object) -> list[Array]:
    """Empty unless the result is a sequence of arrays of numbers."""
    if not isinstance(result, tuple | list):
        return []
    try:
        return [np.array(part, dtype=float) for part in result]
    except (TypeError, ValueError):
        return []


def data_of(data: AssessmentData, simulations: range) -> AssessmentData:
    """A copy with a column for each of these simulations of the block."""

    def columns(table: Array) -> Array:
        if table.shape[-1] == 1:
            return np.repeat(table, len(simulations), axis=-1)
        return table[..., simulations.start : simulations.stop].copy()

    return AssessmentData(
        years=data.years,
        ages=data.ages,
        surveys=tuple(replace(survey, index=columns(survey.index)) for survey in data.surveys),
        **{name: columns(getattr(data, name)) for name in TABLES},
    )
