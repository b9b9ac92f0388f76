"""The per-recruit analysis of a stock: its curves, and F0.1, Fmax, F%SPR, Flow, Fmed and Fhigh."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array, ratio
from icestools.core.history import Pairs
from icestools.core.prediction import Prediction
from icestools.errors import InputError
from icestools.reference_points.per_recruit import Curves, PerRecruit

STANDARD_SPR = (20.0, 30.0, 35.0, 40.0)
SURVIVAL_PERCENTILES = {"Flow": 10, "Fmed": 50, "Fhigh": 90}
_USUAL_MULTIPLIERS = tuple(tenths / 10 for tenths in range(31))
_FINE_POINTS = 201


@dataclass(frozen=True, kw_only=True)
class PerRecruitOptions:
    """`multipliers` of F act on the fleets at the places `moved`. `spr` are percentages besides STANDARD_SPR."""

    multipliers: tuple[float, ...] = _USUAL_MULTIPLIERS
    moved: tuple[int, ...] = (0,)
    spr: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class YieldPerRecruit:
    """`points` has the F multiplier of each reference point, NaN if it is not defined.

    The curves are at the multipliers of the options, at those of the points, and on a fine grid for drawing.
    """

    points: Mapping[str, float]
    on_grid: Curves
    at_points: Curves
    fine: Curves
    unfished_ssb: float

    def spr_percent(self, curves: Curves) -> Array:
        """SSB per recruit as a percentage of that with no fishing by any fleet."""
        return 100 * ratio(curves.ssb, self.unfished_ssb)


def yield_per_recruit(inputs: Prediction, options: PerRecruitOptions, pairs: Pairs | None = None) -> YieldPerRecruit:
    """Yield and biomass per recruit, with the reference points that follow from them.

    Parameters
    ----------
    inputs
        The biology and fleets of their first year are used; numbers and recruits are not.
    options
        The grid, the fleets that it moves, and further percentages for F%SPR.
    pairs
        SSB in tonnes and recruits in thousands, for Flow, Fmed and Fhigh.

    Returns
    -------
    YieldPerRecruit
        In kg per recruit.

    Notes
    -----
    Yield is the landings of all fleets. Its slope is 0 at Fmax, and at F0.1 a tenth of that at a multiplier of 0.
    At Fx%SPR, SSB per recruit is x% of the unfished. At Flow, Fmed and Fhigh it is 1 over the 10th, 50th and 90th
    percentile of recruits / SSB. The curves and the first three are tested against the R package FLBRP.
    """
    model = PerRecruit(
        rates=inputs.rates(inputs.first_year),
        ages=inputs.ages,
        fbar_ages=inputs.fbar_ages,
        plus_group=inputs.plus_group,
        moved=options.moved,
    )
    grid = np.array(options.multipliers, dtype=float)
    if not grid.size:
        raise InputError("multipliers: expected at least one, found none.\nGive a grid such as 0:3:0.1.")
    points = {"F0.1": model.at_slope(0.1), "Fmax": model.at_slope(0.0)}
    points |= spr_points(model, sorted({*STANDARD_SPR, *options.spr}))
    if pairs and pairs.years:
        points |= survival_points(model, pairs)
    return YieldPerRecruit(
        points=points,
        on_grid=model.curves(grid),
        at_points=model.curves(np.array(list(points.values()))),
        fine=model.curves(np.linspace(grid.min(), grid.max(), _FINE_POINTS)),
        unfished_ssb=model.unfished_ssb(),
    )


def spr_points(model: PerRecruit, percents: Iterable[float]) -> dict[str, float]:
    """The multipliers that leave these percentages of the unfished SSB per recruit, under names like F35%SPR."""
    unfished = model.unfished_ssb()
    targets = {f"F{percent:g}%SPR": unfished * percent / 100 for percent in percents}
    multipliers = model.at_ssb(np.array(list(targets.values())))
    return dict(zip(targets, multipliers.tolist(), strict=True))


def survival_points(model: PerRecruit, pairs: Pairs) -> dict[str, float]:
    """The multipliers of Flow, Fmed and Fhigh, whose replacement lines have 10, 50 and 90% of the pairs below them."""
    survival = np.percentile(pairs.recruits / pairs.ssb, list(SURVIVAL_PERCENTILES.values()))
    return dict(zip(SURVIVAL_PERCENTILES, model.at_replacement(survival).tolist(), strict=True))
