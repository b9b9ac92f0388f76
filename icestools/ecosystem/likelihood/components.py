"""A likelihood component during and after a simulation."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description import outputs
from icestools.ecosystem.likelihood import catches, penalties
from icestools.ecosystem.likelihood.comparison import Axis, Comparison, Kind, Score, SurveyLines, cell_labels
from icestools.ecosystem.likelihood.stomachs import stomach_content
from icestools.ecosystem.likelihood.surveys import survey_indices
from icestools.ecosystem.state import State


@dataclass(frozen=True, eq=False)
class ComponentFit:
    """A component's data beside the model's values, by ((year, step) of `times`, cell of `cells`).

    `observed` is NaN where there are no data. `quantity` says what the values are. The cells are those of `axes`
    in a row, the last axis running fastest; `by_axes` takes them apart. The axes of each `kind` are:

    survey indices: fit, area, and age or length
    catch distribution: area, age, length
    stock distribution: area, age, length, stock
    catch statistics: area, age
    stomach content: area, predator, prey
    understocking: area
    penalty: none, and no times
    """

    name: str
    quantity: str
    times: list[tuple[int, int]]
    cells: list[str]
    observed: Array
    fitted: Array
    kind: Kind | None = None
    axes: tuple[Axis, ...] = ()
    lines: SurveyLines | None = None

    def by_axes(self, values: Array) -> Array:
        """`observed` or `fitted` by (time, *axes)."""
        return values.reshape(len(self.times), *(len(axis) for axis in self.axes))


class ComponentObserver:
    """An observer that gathers what one component needs."""

    def __init__(self, state: State, component: outputs.Component) -> None:
        self._state = state
        self._component = component
        self._comparison = _comparison(state, component)
        self._times = set(self._comparison.times)
        self._samples: list[Array] = []

    def __call__(self) -> None:
        if self._state.time in self._times:
            self._samples.append(self._comparison.sample())

    def score(self) -> Score:
        """The component after the simulation, for every set."""
        if not self._samples:
            nothing = np.zeros((len(self._state.sets), 0))
            return Score.of_squares(nothing, observed=np.zeros(0), fitted=nothing)
        return self._comparison.score(np.stack(self._samples, axis=1))

    def fit(self) -> ComponentFit:
        """The fit after the simulation, for the first set."""
        labels = self._component.labels
        given = {"area": labels.areas, "age": labels.ages, "length": labels.lengths}
        axes = tuple(replace(axis, labels=given.get(axis.name) or axis.labels) for axis in self._comparison.axes)
        score, cells = self.score(), cell_labels(axes)
        return ComponentFit(
            name=self._component.name,
            quantity=self._comparison.quantity,
            times=[self._state.world.times[time] for time in self._comparison.times],
            cells=cells,
            observed=score.observed.reshape(-1, len(cells)),
            fitted=score.fitted[0].reshape(-1, len(cells)),
            kind=self._comparison.kind,
            axes=axes,
            lines=score.lines,
        )


def _comparison(state: State, component: outputs.Component) -> Comparison:
    data = component.data
    match data:
        case outputs.SurveyIndices():
            return survey_indices(state, data, component.name)
        case outputs.Understocking():
            return penalties.understocking(state, data)
        case outputs.StockShortfall():
            return penalties.stock_shortfall(state, data)
        case outputs.BoundsPenalty():
            return penalties.bounds_penalty(state)
        case outputs.StockDistribution():
            return catches.stock_distribution(state, data)
        case outputs.CatchDistribution():
            return catches.catch_distribution(state, data)
        case outputs.CatchStatistics():
            return catches.catch_statistics(state, data)
        case outputs.StomachContent():
            return stomach_content(state, data)
