"""The nine printers, as tables of numbers. They look at the first parameter set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem import diet
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.outputs import Printer
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import length_moments, members, per

Axes = dict[str, Sequence[float]]
STANDARD = ("n", "mean_length", "mean_weight", "sd_length", "number_caught", "number_consumed", "biomass_consumed")


@dataclass(eq=False)
class Printout:
    """An observer. At each of the printer's `times` it keeps a table by (*axes, column)."""

    state: State
    printer: Printer
    axes: Axes
    columns: Sequence[str]
    look: Callable[[], Sequence[Array]]
    times: list[tuple[int, int]] = field(default_factory=list)
    tables: list[Array] = field(default_factory=list)

    def __post_init__(self) -> None:
        rows = len(self.printer.times) * np.prod([len(axis) for axis in self.axes.values()], dtype=float)
        limits.require_within(rows, limits.RESULT_ROWS, f"rows in {self.printer.files[0]}", "Print fewer steps.")

    def __call__(self) -> None:
        if self.state.time in self.printer.times:
            self.times.append((self.state.year, self.state.step))
            self.tables.append(np.stack(np.broadcast_arrays(*self.look()), axis=-1))

    @property
    def labels(self) -> list[tuple[float, ...]]:
        """The labels of a table's rows."""
        return list(product(*self.axes.values()))


def _areas(state: State, printer: Printer) -> tuple[list[int], Axes]:
    places = [group[0] for group in printer.areas]
    return places, {"area": [state.world.area_numbers[place] for place in places]}


def _area_groups(printer: Printer) -> Axes:
    return {"area_group": range(1, len(printer.areas) + 1)}


def _given(lengths: Lengths | None) -> Lengths:
    if lengths is None:
        raise ValueError("this printer needs length groups")
    return lengths


def _standard(state: State, printer: Printer) -> Printout:
    stock, (areas, axes) = state.stocks[printer.stocks[0]], _areas(state, printer)

    def look() -> list[Array]:
        numbers, biomass = state.fish[stock.name][:, 0, areas]
        count, mean, variance = length_moments(numbers, stock.lengths.midpoints)
        eaten = diet.eaten_cells(state, stock.name)[:, 0, areas].sum(axis=-1)
        weight = per(biomass.sum(axis=-1), count)
        return [count / printer.scale, mean, weight, np.sqrt(variance), np.zeros(1), eaten[0] / printer.scale, eaten[1]]

    return Printout(state, printer, axes | {"age": stock.ages}, STANDARD, look)


def _full(state: State, printer: Printer) -> Printout:
    stock, (areas, axes) = state.stocks[printer.stocks[0]], _areas(state, printer)
    axes |= {"age": [group[0] for group in printer.ages], "length": stock.lengths.midpoints.tolist()}

    def look() -> list[Array]:
        numbers, biomass = members(printer.ages, stock.ages) @ state.fish[stock.name][:, 0, areas]
        return [numbers, per(biomass, numbers)]

    return Printout(state, printer, axes, ("n", "mean_weight"), look)


def _predator_and_prey(state: State, printer: Printer) -> Printout:
    (eater,), (prey,), (areas, axes) = printer.predators, printer.stocks, _areas(state, printer)
    by_age, predator = printer.kind == "predpreystdageprinter", state.stocks.get(eater)
    for role, name in (("predator", eater), ("prey", prey)):
        if by_age:
            axes[f"{role}_age"] = state.stocks[name].ages if name in state.stocks else [0]
        else:
            axes[f"{role}_length"] = diet.own_lengths(state, name, role == "prey").midpoints.tolist()

    def look() -> list[Array]:
        share = state.meal.share(eater, prey)[0, areas]
        if by_age and predator:
            numbers = state.opening[eater][0, 0, areas] @ predator.lengths.within(predator.groups)
            share = per(numbers, numbers.sum(axis=1, keepdims=True)) @ share
        cells, other_axis = diet.prey_cells(state, prey)[:, 0, areas, None], -1 if by_age else -2
        taken = (cells * share[:, :, None]).sum(axis=other_axis)
        by_all = diet.eaten_cells(state, prey)[:, 0, areas, None].sum(axis=other_axis)
        mortality = -np.log1p(-per(by_all[0], cells[0].sum(axis=other_axis))) / state.dt
        return [taken[0], taken[1], mortality * per(taken[1], by_all[1])]

    return Printout(state, printer, axes, ("number_consumed", "biomass_consumed", "mortality"), look)


def _prey_full(state: State, printer: Printer) -> Printout:
    (name,), (areas, axes) = printer.stocks, _areas(state, printer)
    axes |= {"age": state.stocks[name].ages, "length": diet.own_lengths(state, name, True).midpoints.tolist()}

    def look() -> list[Array]:
        eaten = diet.eaten_cells(state, name)[:, 0, areas]
        return [*eaten, *eaten.sum(axis=2, keepdims=True)]

    columns = ("number_consumed", "biomass_consumed", "number_consumed_at_length", "biomass_consumed_at_length")
    return Printout(state, printer, axes, columns, look)


def _aggregated(state: State, printer: Printer) -> Printout:
    lengths = _given(printer.lengths)
    count = diet.census(state, printer.stocks, printer.areas, printer.ages, lengths)
    axes = _area_groups(printer) | {"age_group": range(1, len(printer.ages) + 1), "length": lengths.midpoints.tolist()}

    def look() -> list[Array]:
        numbers, biomass = count()[:, 0]
        return [numbers, per(biomass, numbers)]

    return Printout(state, printer, axes, ("n", "mean_weight"), look)


def _predators(state: State, printer: Printer) -> Printout:
    big, small = _given(printer.predator_lengths), _given(printer.lengths)
    eaten = diet.diet(state, printer.predators, big, printer.stocks, small, printer.areas)
    axes = _area_groups(printer) | {"predator_length": big.midpoints.tolist(), "prey_length": small.midpoints.tolist()}
    return Printout(state, printer, axes, ("biomass_consumed",), lambda: [eaten()[0]])


def _overconsumption(state: State, printer: Printer) -> Printout:
    of_prey = printer.kind == "preyoverprinter"
    lengths = _given(printer.lengths if of_prey else printer.predator_lengths)
    refused = state.meal.refused_of if of_prey else state.meal.refused
    sums = {n: diet.grouping(state, n, of_prey, lengths) for n in (printer.stocks if of_prey else printer.predators)}

    def look() -> list[Array]:
        by_length = np.sum([refused(name)[0] @ grouping for name, grouping in sums.items()], axis=0)
        return list((diet.area_sums(state, printer.areas) @ by_length).T)

    return Printout(state, printer, _area_groups(printer), [f"length_{mid:g}" for mid in lengths.midpoints], look)


_KINDS = {
    "stockstdprinter": _standard,
    "stockfullprinter": _full,
    "predpreystdlengthprinter": _predator_and_prey,
    "predpreystdageprinter": _predator_and_prey,
    "stockpreyfullprinter": _prey_full,
    "stockprinter": _aggregated,
    "predatorprinter": _predators,
    "predatoroverprinter": _overconsumption,
    "preyoverprinter": _overconsumption,
}


def printout(state: State, printer: Printer) -> Printout:
    return _KINDS[printer.kind](state, printer)
