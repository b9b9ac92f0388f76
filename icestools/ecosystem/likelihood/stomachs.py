"""Stomach content against what was eaten."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.outputs import StomachContent
from icestools.ecosystem.diet import diet
from icestools.ecosystem.likelihood.comparison import Comparison, Score, area_labels, group_labels, total
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import per


def stomach_content(state: State, data: StomachContent) -> Comparison:
    diets = [diet(state, data.predators, data.predator_lengths, p.names, p.lengths, data.areas) for p in data.preys]
    digestion = np.concatenate(
        [p.digestion[0] + p.digestion[1] * p.lengths.midpoints ** p.digestion[2] for p in data.preys]
    )

    def score(fitted: Array) -> Score:
        observed, weights = data.amounts, np.ones(1)
        if data.stomachs is not None and data.sd is not None:
            weights = per(data.stomachs[..., None], data.sd**2)
        if data.function < 3:
            sizes = observed.sum(axis=-1, keepdims=True)
            observed, fitted = per(observed, sizes), per(fitted, fitted.sum(axis=-1, keepdims=True))
            weights = weights * (sizes if data.function == 2 else sizes > 0)
        return Score(total(weights * (observed - fitted) ** 2), np.where(weights > 0, observed, np.nan), fitted)

    preys = [label for prey in data.preys for label in group_labels(prey.lengths, "+".join(prey.names))]
    return Comparison(
        "Share of the diet" if data.function < 3 else "Stomach content",
        data.times,
        [area_labels(state, data.areas), group_labels(data.predator_lengths, "predator"), preys],
        lambda: np.concatenate([eaten() for eaten in diets], axis=-1) * digestion,
        score,
    )
