"""A fitted model as a linear one, for a Kalman filter."""

from collections.abc import Sequence

import numpy as np

from icestools.assessment.sam.joint import Joint, Model
from icestools.assessment.sam.parts import PartValue
from icestools.assessment.sam.result import LinearStep, LinearYear, SamFit


def linearised(fit: SamFit) -> list[LinearYear]:
    """Each year's transition and observations, as straight lines through their values at the fitted states."""
    model = Model(fit.data, fit.configuration)
    with np.errstate(all="ignore"):
        joint = Joint(model, np.array([fit.parameters[name] for name in model.parameters.names]), fit.states)
    year_count, state_count = fit.states.shape
    transitions = _steps(joint.processes, year_count, state_count)
    observations = _steps(joint.fleets, year_count, state_count)
    observed: list[list[float]] = [[] for _ in range(year_count)]
    cells: list[list[tuple[int, int]]] = [[] for _ in range(year_count)]
    for number, fleet in enumerate(model.fleets):
        assert fleet.observed is not None
        for row, column in np.argwhere(fleet.presence.cells):
            observed[fleet.rows.start + row].append(fleet.observed[row, column])
            cells[fleet.rows.start + row].append((number, int(fleet.columns[column])))
    return [
        LinearYear(
            transition=transitions[year - 1] if year else None,
            observation=observations[year],
            observed=np.array(observed[year]),
            cells=tuple(cells[year]),
        )
        for year in range(year_count)
    ]


def _steps(parts: Sequence[PartValue], year_count: int, state_count: int) -> list[LinearStep]:
    """For each year, what the parts predict from its states, without missing cells."""
    ends = np.cumsum([part.predicted.shape[1] for part in parts])
    present = np.zeros((year_count, ends[-1]), dtype=bool)
    mean = np.zeros(present.shape)
    jacobian, covariance = np.zeros((*present.shape, state_count)), np.zeros((*present.shape, ends[-1]))
    for part, end in zip(parts, ends, strict=True):
        rows, columns = part.part.rows, slice(end - part.predicted.shape[1], end)
        present[rows, columns], mean[rows, columns] = part.part.presence.cells, part.predicted
        jacobian[rows, columns], covariance[rows, columns, columns] = part.jacobian, part.covariance()
    return [
        LinearStep(
            mean=mean[year, kept], jacobian=jacobian[year, kept], covariance=covariance[year][np.ix_(kept, kept)]
        )
        for year, kept in enumerate(present)
    ]
