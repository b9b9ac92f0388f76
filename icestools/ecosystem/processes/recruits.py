"""Fish that enter from outside: the initial state, and renewal."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.entrants import ConditionWeight, NormalInitial, NormalRenewal, PowerLawWeight
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Initial, LengthMultiple, NormalLengths, Recruits, Renewal, Stock
from icestools.ecosystem.numerics import NEGLIGIBLE, logistic, ratio_or_zero, split_parameters
from icestools.ecosystem.state import BIOMASS, NUMBERS, Process, State
from icestools.errors import warn

_FISH_PER_UNIT = 10_000
# So many standard deviations out the density is 0 anyway, and the square cannot overflow.
_FARTHEST = 1e3
# A row of a table with a smaller s.d. of length has no fish, as in Gadget.
_SMALLEST_SD = 0.04
# Nor has a row whose densities sum to less: its mean lies over 9 s.d. from every length group.
_LEAST_DENSITY = 1e-20


def normal_numbers(
    lengths: LengthGroups, *, mean: Array, sd: Array, multiple: Array, what: str, least_density: float = NEGLIGIBLE
) -> Array:
    """Numbers by (..., length group): `multiple` x 10,000 fish, in proportion to exp(-((l - mean) / sd)^2 / 2).

    The last axis of `mean`, `sd` and `multiple` has length 1. Where the densities sum to `least_density` or less
    there are no fish, and a warning names them as `what`. Source: manual, sections 4.5 and 4.9.2.
    """
    distance = np.minimum(np.abs(ratio_or_zero(lengths.midpoints - mean, sd)), _FARTHEST)
    density = np.exp(-0.5 * distance**2) * (sd > 0)
    total = density.sum(axis=-1, keepdims=True)
    is_empty = total <= least_density
    if (is_empty & (multiple > 0)).any():
        warn(f"Some {what} are not added: their s.d. is too small, or their mean lies far outside {lengths.source}.")
    return np.asarray(multiple * (_FISH_PER_UNIT * density / np.where(is_empty, np.inf, total)))


def add_initial_fish(state: State, stock: Stock) -> None:
    """N(area, age, l) = |age multiple x distribution(area, age)| x the numbers at length.

    The numbers at length are `normal_numbers`, or else the given table; a length multiple z multiplies that table by
    1 + exp(-z) (option 1) or z^2 (option 2). Weights are given, or else are alpha l^beta or condition x the reference
    weight. Source: manual, section 4.5; Gadget's user guide, "Initial Conditions".
    """
    initial, what = stock.initial, f"initial fish of {stock.name}"
    if isinstance(initial, NormalInitial):
        multiple = np.abs(initial.age_factor.at(state.sets) * initial.area_factor.at(state.sets))
        sd_factor = initial.sd_factor.at(state.sets).reshape(-1, 1, 1, 1)
        table = _NormalTable(initial, state.sets, multiple=multiple, what=what)
        numbers, biomass = table.numbers_and_biomass(slice(None), sd_factor=sd_factor)
    else:
        numbers = _initial_numbers(initial, state.sets, what=what)
        biomass = numbers * initial.weights
    fish = state.no_fish(initial.ages, initial.lengths)
    fish[NUMBERS][:, list(stock.areas)] = numbers
    fish[BIOMASS][:, list(stock.areas)] = biomass
    state.add(stock.name, fish, ages=initial.ages, lengths=initial.lengths, what=what)


def _initial_numbers(initial: Initial, sets: Array, what: str) -> Array:
    shape = initial.shape
    multiple = np.abs(initial.age_multiple.at(sets)[:, None] * initial.distribution.at(sets))[..., None]
    if isinstance(shape, NormalLengths):
        mean = shape.mean.at(sets)
        sd = shape.factor.at(sets).reshape(-1, 1, 1) * shape.sd.at(sets)
        return normal_numbers(initial.lengths, mean=mean[..., None], sd=sd[..., None], multiple=multiple, what=what)
    numbers = multiple * initial.numbers
    if isinstance(shape, LengthMultiple):
        z = shape.z.at(sets)[:, :, None]
        numbers = numbers / logistic(z) if shape.option == 1 else numbers * z**2
    return np.asarray(numbers)


class _NormalTable:
    """The values of a table of normal length distributions, each by (set, the table's axes, 1)."""

    def __init__(self, table: NormalInitial | NormalRenewal, sets: Array, *, multiple: Array, what: str) -> None:
        self.lengths, self.what = table.lengths, what
        self.mean, self.sd = table.mean.at(sets)[..., None], table.sd.at(sets)[..., None]
        # A mean of 0 is how a table says that a row has no fish.
        self.multiple = multiple[..., None] * (self.mean != 0)
        self.weights = _weights_by_row(table.weight, table.lengths, sets)

    def numbers_and_biomass(self, rows: int | slice, sd_factor: Array | float = 1) -> tuple[Array, Array]:
        """Each by (set, ..., length group), for these `rows` of the table's first axis."""
        sd = np.abs(sd_factor) * np.where(self.sd[:, rows] < _SMALLEST_SD, 0, self.sd[:, rows])
        multiple = self.multiple[:, rows]
        numbers = normal_numbers(
            self.lengths,
            mean=self.mean[:, rows],
            sd=sd,
            multiple=multiple,
            what=self.what,
            least_density=_LEAST_DENSITY,
        )
        return numbers, numbers * self.weights(rows)


def _weights_by_row(
    weight: PowerLawWeight | ConditionWeight, lengths: LengthGroups, sets: Array
) -> Callable[[int | slice], Array]:
    if isinstance(weight, ConditionWeight):
        condition, reference = weight.condition.at(sets)[..., None], weight.reference_weights
        return lambda rows: condition[:, rows] * reference
    alpha, beta = weight.alpha.at(sets)[..., None], weight.beta.at(sets)[..., None]
    return lambda rows: alpha[:, rows] * lengths.midpoints ** beta[:, rows]


class _Arrival(NamedTuple):
    """Recruits of one time, area and age. Their `numbers_and_biomass` are worked out only when they arrive."""

    time: int
    area: int
    age: int
    numbers_and_biomass: Callable[[], tuple[Array, Array]]


def renewal(state: State) -> Process:
    """Recruits join their stock, and neither die nor grow in that step.

    They are |N| x the given shares at length, with the given weights; or `normal_numbers` with the multiple |N|, and
    the weight alpha l^beta. In a `NormalRenewal` a negative N adds nothing, and the weight may be condition x the
    reference weight. Source: manual, section 4.9; Gadget's user guide, "Renewal".
    """
    by_time: dict[int, list[tuple[str, LengthGroups, str, _Arrival]]] = defaultdict(list)
    for stock in state.model.stocks:
        if plan := stock.renewal:
            state.require_convertible(plan.lengths, stock.name)
            what = f"recruits of {plan.source}"
            for arrival in _arrivals(plan, state.sets, what=what):
                by_time[arrival.time].append((stock.name, plan.lengths, what, arrival))

    def renew() -> None:
        for name, lengths, what, arrival in by_time[state.time]:
            ages = range(arrival.age, arrival.age + 1)
            fish = state.no_fish(ages, lengths)
            fish[NUMBERS, :, arrival.area, 0], fish[BIOMASS, :, arrival.area, 0] = arrival.numbers_and_biomass()
            state.add(name, fish, ages=ages, lengths=lengths, what=what)

    return renew


def _arrivals(plan: Renewal | NormalRenewal, sets: Array, what: str) -> Iterator[_Arrival]:
    if isinstance(plan, NormalRenewal):
        table = _NormalTable(plan, sets, multiple=np.maximum(plan.number.at(sets), 0), what=what)
        for row, (time, area, age) in enumerate(zip(plan.times, plan.areas, plan.ages, strict=True)):
            yield _Arrival(time, area, age, partial(table.numbers_and_biomass, row))
    else:
        for each in plan.recruits:
            yield _Arrival(
                each.time, each.area, each.age, partial(_numbers_and_biomass, each, plan.lengths, sets, what)
            )


def _numbers_and_biomass(recruits: Recruits, lengths: LengthGroups, sets: Array, what: str) -> tuple[Array, Array]:
    parameters = split_parameters(recruits.parameters.at(sets), new_axes=1)
    if recruits.shares is not None and recruits.weights is not None:
        numbers = np.abs(parameters[0]) * recruits.shares
        return numbers, numbers * recruits.weights
    multiple, mean, sd, alpha, beta = parameters
    numbers = normal_numbers(lengths, mean=mean, sd=sd, multiple=np.abs(multiple), what=what)
    weights = alpha * lengths.midpoints**beta
    return numbers, numbers * weights
