"""Fish that enter from outside: the initial state, and renewal."""

from collections import defaultdict

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import Lengths
from icestools.ecosystem.description.stocks import LengthMultiple, NormalLengths, Recruits, Renewal, Stock
from icestools.ecosystem.state import Process, State
from icestools.ecosystem.sums import columns, logistic, per
from icestools.errors import warn

_SHAPE_TOTAL = 10_000


def _normal_shape(lengths: Lengths, mean: Array, sd: Array, wanted: Array, what: str) -> Array:
    """The last axis of `mean`, `sd` and `wanted`, the number of fish, has length 1."""
    heights = np.exp(-0.5 * np.minimum(np.abs(per(lengths.midpoints - mean, sd)), 1e3) ** 2) * (sd > 0)
    shape = per(_SHAPE_TOTAL * heights, heights.sum(axis=-1, keepdims=True))
    if (~shape.any(axis=-1, keepdims=True) & (wanted > 0)).any():
        warn(f"Some {what} are not added: their s.d. is not above 0, or their mean lies far outside {lengths.source}.")
    return np.asarray(wanted * shape)


def populate(state: State, stock: Stock) -> None:
    start, sets, what = stock.initial, state.sets, f"initial fish of {stock.name}"
    wanted = np.abs(start.age_multiple.at(sets)[:, None] * start.distribution.at(sets))[..., None]
    numbers = wanted * start.numbers
    if isinstance(shape := start.shape, NormalLengths):
        sd = shape.factor.at(sets).reshape(-1, 1, 1) * shape.sd.at(sets)
        numbers = _normal_shape(start.lengths, shape.mean.at(sets)[..., None], sd[..., None], wanted, what)
    elif isinstance(shape, LengthMultiple):
        z = shape.z.at(sets)[:, :, None]
        numbers = numbers / logistic(z) if shape.option == 1 else numbers * z**2
    fish = state.no_fish(start.ages, start.lengths)
    fish[:, :, list(stock.areas)] = numbers, numbers * start.weights
    state.add(stock.name, fish, start.ages, start.lengths, what)


def _recruits(entry: Recruits, renewal: Renewal, sets: Array) -> tuple[Array, Array]:
    number, *normal = columns(entry.parameters.at(sets), 1)
    if entry.shares is not None and entry.weights is not None:
        numbers, weights = np.abs(number) * entry.shares, entry.weights
    else:
        mean, sd, alpha, beta = normal
        numbers = _normal_shape(renewal.lengths, mean, sd, np.abs(number), f"recruits of {renewal.source}")
        weights = alpha * renewal.lengths.midpoints**beta
    return numbers, numbers * weights


def renewal(state: State) -> Process:
    due: dict[int, list[tuple[str, Renewal, Recruits]]] = defaultdict(list)
    for stock in state.model.stocks:
        if stock.renewal:
            state.onto(stock.renewal.lengths, stock.lengths)
            for entry in stock.renewal.recruits:
                due[entry.time].append((stock.name, stock.renewal, entry))

    def renew() -> None:
        for name, source, entry in due.get(state.time, ()):
            age = range(entry.age, entry.age + 1)
            fish = state.no_fish(age, source.lengths)
            fish[:, :, entry.area, 0] = _recruits(entry, source, state.sets)
            state.add(name, fish, age, source.lengths, f"recruits of {source.source}")

    return renew
