"""Fish that enter from outside: the initial state, and renewal."""

from collections import defaultdict

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import LengthMultiple, NormalLengths, Recruits, Renewal, Stock
from icestools.ecosystem.numerics import logistic, ratio_or_zero, split_parameters
from icestools.ecosystem.state import Process, State
from icestools.errors import warn

_FISH_PER_UNIT = 10_000
# So many standard deviations out the density is 0 anyway, and the square cannot overflow.
_FARTHEST = 1e3


def normal_numbers(lengths: LengthGroups, *, mean: Array, sd: Array, multiple: Array, what: str) -> Array:
    """Numbers by (..., length group): `multiple` x 10,000 fish, in proportion to exp(-((l - mean) / sd)^2 / 2).

    The last axis of `mean`, `sd` and `multiple` has length 1. Where there is no such distribution there are no fish,
    and a warning names them as `what`. Source: manual, sections 4.5 and 4.9.2.
    """
    distance = np.minimum(np.abs(ratio_or_zero(lengths.midpoints - mean, sd)), _FARTHEST)
    density = np.exp(-0.5 * distance**2) * (sd > 0)
    numbers = ratio_or_zero(_FISH_PER_UNIT * density, density.sum(axis=-1, keepdims=True))
    if (~numbers.any(axis=-1, keepdims=True) & (multiple > 0)).any():
        warn(f"Some {what} are not added: their s.d. is not above 0, or their mean lies far outside {lengths.source}.")
    return np.asarray(multiple * numbers)


def add_initial_fish(state: State, stock: Stock) -> None:
    """N(area, age, l) = |age multiple x distribution(area, age)| x the numbers at length.

    The numbers at length are `normal_numbers`, or else the given table; a length multiple z multiplies that table by
    1 + exp(-z) (option 1) or z^2 (option 2). Weights are always given. Source: manual, section 4.5.
    """
    initial, shape, sets = stock.initial, stock.initial.shape, state.sets
    what = f"initial fish of {stock.name}"
    multiple = np.abs(initial.age_multiple.at(sets)[:, None] * initial.distribution.at(sets))[..., None]
    numbers = multiple * initial.numbers
    if isinstance(shape, NormalLengths):
        mean = shape.mean.at(sets)
        sd = shape.factor.at(sets).reshape(-1, 1, 1) * shape.sd.at(sets)
        numbers = normal_numbers(initial.lengths, mean=mean[..., None], sd=sd[..., None], multiple=multiple, what=what)
    elif isinstance(shape, LengthMultiple):
        z = shape.z.at(sets)[:, :, None]
        numbers = numbers / logistic(z) if shape.option == 1 else numbers * z**2
    fish = state.no_fish(initial.ages, initial.lengths)
    fish[:, :, list(stock.areas)] = numbers, numbers * initial.weights
    state.add(stock.name, fish, ages=initial.ages, lengths=initial.lengths, what=what)


def renewal(state: State) -> Process:
    """Recruits join their stock, and neither die nor grow in that step.

    They are |N| x the given shares at length, with the given weights; or `normal_numbers` with the multiple |N|, and
    the weight alpha l^beta. Source: manual, section 4.9.
    """
    by_time: dict[int, list[tuple[str, Renewal, Recruits]]] = defaultdict(list)
    for stock in state.model.stocks:
        if stock.renewal:
            state.require_convertible(stock.renewal.lengths, stock.name)
            for recruits in stock.renewal.recruits:
                by_time[recruits.time].append((stock.name, stock.renewal, recruits))

    def renew() -> None:
        for name, plan, recruits in by_time[state.time]:
            ages, what = range(recruits.age, recruits.age + 1), f"recruits of {plan.source}"
            fish = state.no_fish(ages, plan.lengths)
            fish[:, :, recruits.area, 0] = _numbers_and_biomass(recruits, plan.lengths, state.sets, what=what)
            state.add(name, fish, ages=ages, lengths=plan.lengths, what=what)

    return renew


def _numbers_and_biomass(recruits: Recruits, lengths: LengthGroups, sets: Array, what: str) -> tuple[Array, Array]:
    parameters = split_parameters(recruits.parameters.at(sets), new_axes=1)
    if recruits.shares is not None and recruits.weights is not None:
        numbers = np.abs(parameters[0]) * recruits.shares
        return numbers, numbers * recruits.weights
    multiple, mean, sd, alpha, beta = parameters
    numbers = normal_numbers(lengths, mean=mean, sd=sd, multiple=np.abs(multiple), what=what)
    weights = alpha * lengths.midpoints**beta
    return numbers, numbers * weights
