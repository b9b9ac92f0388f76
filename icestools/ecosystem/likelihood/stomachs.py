"""Stomach content against what was eaten."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.aggregation import diet
from icestools.ecosystem.description.outputs import StomachContent, StomachPrey
from icestools.ecosystem.likelihood.comparison import Axis, Comparison, Score, area_axis, length_labels
from icestools.ecosystem.numerics import proportions, ratio_or_zero
from icestools.ecosystem.state import State


def stomach_content(state: State, data: StomachContent) -> Comparison:
    """Sums of squares between the prey found in stomachs, w, and the model's, w'.

    w' is the biomass eaten in the step, after the cap, times the digestion factor d0 + d1 l^d2 of prey length l.
    For each predator group, S is the sum of w, r and r' are w and w' as shares, and t is the number of stomachs.

    Function 1: the sum of (r - r')^2
    Function 2: the sum of S t (r - r')^2 / sd^2
    Function 3: the sum of t (w - w')^2 / sd^2

    Terms with sd = 0 are left out, and in functions 1 and 2 those with S = 0. Source: manual, sections 7.5 to 7.5.4;
    the digestion factor is Gadget's.
    """
    diets = [
        diet(
            state,
            predators=data.predators,
            predator_groups=data.predator_lengths,
            preys=prey.names,
            prey_groups=prey.lengths,
            areas=data.areas,
        )
        for prey in data.preys
    ]
    digestion = np.concatenate([_digestion_factor(prey) for prey in data.preys])
    is_of_shares = data.function in (1, 2)

    def score(fitted: Array) -> Score:
        observed, weights = data.amounts, np.ones(1)
        if data.stomachs is not None and data.sd is not None:
            weights = ratio_or_zero(data.stomachs[..., None], data.sd**2)
        if is_of_shares:
            totals = observed.sum(axis=-1, keepdims=True)
            observed, fitted = proportions(observed), proportions(fitted)
            weights = weights * totals if data.function == 2 else np.where(totals > 0, weights, 0)
        return Score.of_squares(
            np.sqrt(weights) * (observed - fitted),
            observed=np.where(weights > 0, observed, np.nan),
            fitted=fitted,
        )

    prey_labels = [label for prey in data.preys for label in length_labels(prey.lengths, "+".join(prey.names))]
    return Comparison(
        kind="stomach content",
        quantity="Share of the diet" if is_of_shares else "Stomach content",
        times=data.times,
        axes=[
            area_axis(state, data.areas),
            Axis("predator", length_labels(data.predator_lengths, "predator"), data.predator_lengths),
            Axis("prey", tuple(prey_labels)),
        ],
        sample=lambda: np.concatenate([eaten() for eaten in diets], axis=-1) * digestion,
        score=score,
    )


def _digestion_factor(prey: StomachPrey) -> Array:
    d = prey.digestion
    return np.asarray(d[0] + d[1] * prey.lengths.midpoints ** d[2])
