"""The nine printers, as tables of numbers (manual, chapters 6 and 8). They look at the first parameter set.

"Consumed" is by all predators and fleets, after the cap, from the fish as they were at the opening of the step.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem import aggregation
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.outputs import Printer
from icestools.ecosystem.numerics import length_moments, membership, proportions, ratio_or_zero
from icestools.ecosystem.state import BIOMASS, NUMBERS, State

Axes = dict[str, Sequence[float]]


@dataclass(frozen=True, eq=False)
class Printout:
    """What a printer found: for each (year, step) of `times`, a table by (*axes, column)."""

    printer: Printer
    axes: Axes
    columns: Sequence[str]
    times: list[tuple[int, int]] = field(default_factory=list)
    tables: list[Array] = field(default_factory=list)

    @property
    def labels(self) -> list[tuple[float, ...]]:
        """The labels of a table's rows."""
        return list(product(*self.axes.values()))


@dataclass(frozen=True, eq=False)
class _Layout:
    """`sample` gives an array by `axes` for each of the `columns`, at the current step."""

    axes: Axes
    columns: Sequence[str]
    sample: Callable[[], Sequence[Array]]


class PrintObserver:
    """An observer that adds a table to its `printout` at each of the printer's times."""

    def __init__(self, state: State, printer: Printer) -> None:
        layout = _LAYOUTS[printer.kind](state, printer)
        rows = len(printer.times) * math.prod(len(axis) for axis in layout.axes.values())
        name = printer.files[0] if printer.files else f"the results of {printer.stocks[0]}"
        limits.require_within(rows, limits.RESULT_ROWS, f"rows in {name}", "Print fewer steps.")
        self.printout = Printout(printer=printer, axes=layout.axes, columns=layout.columns)
        self._state = state
        self._sample = layout.sample

    def __call__(self) -> None:
        if self._state.time in self.printout.printer.times:
            self.printout.times.append((self._state.year, self._state.step))
            self.printout.tables.append(np.stack(np.broadcast_arrays(*self._sample()), axis=-1))


def _areas(printer: Printer) -> list[int]:
    return [area for (area,) in printer.areas]


def _area_axis(state: State, printer: Printer) -> Axes:
    return {"area": [state.world.area_numbers[area] for area in _areas(printer)]}


def _area_group_axis(printer: Printer) -> Axes:
    return {"area_group": range(1, len(printer.areas) + 1)}


def _required(lengths: LengthGroups | None) -> LengthGroups:
    if lengths is None:
        raise ValueError("this printer needs length groups")
    return lengths


def _stock_standard(state: State, printer: Printer) -> _Layout:
    stock, areas = state.stocks[printer.stocks[0]], _areas(printer)

    def sample() -> list[Array]:
        numbers, biomass = state.fish[stock.name][:, 0, areas]
        moments = length_moments(numbers, stock.lengths.midpoints)
        eaten = aggregation.eaten_prey(state, stock.name)[:, 0, areas].sum(axis=-1)
        return [
            moments.number / printer.scale,
            moments.mean,
            ratio_or_zero(biomass.sum(axis=-1), moments.number),
            np.sqrt(moments.variance),
            np.zeros(1),  # Bormicon never finished direct catches; a fleet's catch counts as consumed.
            eaten[NUMBERS] / printer.scale,
            eaten[BIOMASS],
        ]

    columns = ("n", "mean_length", "mean_weight", "sd_length", "number_caught", "number_consumed", "biomass_consumed")
    return _Layout(axes=_area_axis(state, printer) | {"age": stock.ages}, columns=columns, sample=sample)


def _stock_full(state: State, printer: Printer) -> _Layout:
    stock, areas = state.stocks[printer.stocks[0]], _areas(printer)
    axes = _area_axis(state, printer)
    axes["age"] = [age for (age,) in printer.ages]
    axes["length"] = stock.lengths.midpoints.tolist()

    def sample() -> list[Array]:
        numbers, biomass = membership(printer.ages, stock.ages) @ state.fish[stock.name][:, 0, areas]
        return [numbers, ratio_or_zero(biomass, numbers)]

    return _Layout(axes=axes, columns=("n", "mean_weight"), sample=sample)


def _predator_and_prey(state: State, printer: Printer) -> _Layout:
    """Mortality, per year, is -ln(1 - consumed / number) / dt times this predator's share of the biomass consumed."""
    predator, prey, areas = printer.predators[0], printer.stocks[0], _areas(printer)
    by_age = printer.kind == "predpreystdageprinter"
    axes = _area_axis(state, printer)
    if by_age:
        axes["predator_age"] = state.stocks[predator].ages if predator in state.stocks else [0]
        axes["prey_age"] = state.stocks[prey].ages if prey in state.stocks else [0]
    else:
        axes["predator_length"] = aggregation.predator_lengths(state, predator).midpoints.tolist()
        axes["prey_length"] = aggregation.prey_lengths(state, prey).midpoints.tolist()
    summed_axis = -1 if by_age else -2  # The prey's lengths, or its ages.

    def sample() -> list[Array]:
        share = state.consumption.share_eaten_by(predator, prey)[0, areas]
        if by_age and predator in state.stocks:
            # A length group's intake is shared among the ages by their numbers.
            stock = state.stocks[predator]
            numbers = state.opening[predator][NUMBERS, 0, areas] @ stock.lengths.aggregation_to(stock.growth_groups)
            share = proportions(numbers, axis=1) @ share
        opening = aggregation.opening_prey(state, prey)[:, 0, areas, None]
        eaten = (opening * share[:, :, None]).sum(axis=summed_axis)
        eaten_by_all = aggregation.eaten_prey(state, prey)[:, 0, areas, None].sum(axis=summed_axis)
        mortality = -np.log1p(-ratio_or_zero(eaten_by_all[NUMBERS], opening[NUMBERS].sum(axis=summed_axis))) / state.dt
        return [eaten[NUMBERS], eaten[BIOMASS], mortality * ratio_or_zero(eaten[BIOMASS], eaten_by_all[BIOMASS])]

    return _Layout(axes=axes, columns=("number_consumed", "biomass_consumed", "mortality"), sample=sample)


def _prey_full(state: State, printer: Printer) -> _Layout:
    name, areas = printer.stocks[0], _areas(printer)
    axes = _area_axis(state, printer)
    axes["age"] = state.stocks[name].ages
    axes["length"] = aggregation.prey_lengths(state, name).midpoints.tolist()

    def sample() -> list[Array]:
        eaten = aggregation.eaten_prey(state, name)[:, 0, areas]
        at_length = eaten.sum(axis=2, keepdims=True)
        return [eaten[NUMBERS], eaten[BIOMASS], at_length[NUMBERS], at_length[BIOMASS]]

    columns = ("number_consumed", "biomass_consumed", "number_consumed_at_length", "biomass_consumed_at_length")
    return _Layout(axes=axes, columns=columns, sample=sample)


def _stocks_aggregated(state: State, printer: Printer) -> _Layout:
    lengths = _required(printer.lengths)
    count = aggregation.abundance(state, stocks=printer.stocks, areas=printer.areas, ages=printer.ages, lengths=lengths)
    axes = _area_group_axis(printer)
    axes["age_group"] = range(1, len(printer.ages) + 1)
    axes["length"] = lengths.midpoints.tolist()

    def sample() -> list[Array]:
        numbers, biomass = count()[:, 0]
        return [numbers, ratio_or_zero(biomass, numbers)]

    return _Layout(axes=axes, columns=("n", "mean_weight"), sample=sample)


def _predators_aggregated(state: State, printer: Printer) -> _Layout:
    predator_groups, prey_groups = _required(printer.predator_lengths), _required(printer.lengths)
    eaten = aggregation.diet(
        state,
        predators=printer.predators,
        predator_groups=predator_groups,
        preys=printer.stocks,
        prey_groups=prey_groups,
        areas=printer.areas,
    )
    axes = _area_group_axis(printer)
    axes["predator_length"] = predator_groups.midpoints.tolist()
    axes["prey_length"] = prey_groups.midpoints.tolist()
    return _Layout(axes=axes, columns=("biomass_consumed",), sample=lambda: [eaten()[0]])


def _overconsumption(state: State, printer: Printer) -> _Layout:
    overconsumption: Callable[[str], Array]
    if printer.kind == "preyoverprinter":
        lengths = _required(printer.lengths)
        overconsumption = state.consumption.prey_overconsumption
        by_length = {name: aggregation.prey_aggregation(state, name, lengths) for name in printer.stocks}
    else:
        lengths = _required(printer.predator_lengths)
        overconsumption = state.consumption.predator_overconsumption
        by_length = {name: aggregation.predator_aggregation(state, name, lengths) for name in printer.predators}
    by_area = aggregation.area_aggregation(state, printer.areas)

    def sample() -> list[Array]:
        total = np.sum([overconsumption(name)[0] @ by_length[name] for name in by_length], axis=0)
        return list((by_area @ total).T)

    columns = [f"length_{midpoint:g}" for midpoint in lengths.midpoints]
    return _Layout(axes=_area_group_axis(printer), columns=columns, sample=sample)


_LAYOUTS = {
    "stockstdprinter": _stock_standard,
    "stockfullprinter": _stock_full,
    "predpreystdlengthprinter": _predator_and_prey,
    "predpreystdageprinter": _predator_and_prey,
    "stockpreyfullprinter": _prey_full,
    "stockprinter": _stocks_aggregated,
    "predatorprinter": _predators_aggregated,
    "predatoroverprinter": _overconsumption,
    "preyoverprinter": _overconsumption,
}
PRINTER_KINDS = tuple(_LAYOUTS)
