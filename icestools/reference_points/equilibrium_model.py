"""The model of an equilibrium simulation, from what is known of a stock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.core.history import History, Pairs
from icestools.core.recruitment import ParameterSets
from icestools.core.scale import ssb_scale
from icestools.errors import InputError, warn
from icestools.reference_points.equilibrium import POOLED_YEARS, Equilibrium
from icestools.reference_points.pools import Pools

_MOST_SETS = 100_000
# The factor from which a difference is more likely one of units than of the stock.
_OTHER_SCALE = 1.5


@dataclass(frozen=True, kw_only=True)
class EquilibriumOptions:
    """How an equilibrium is simulated.

    Parameters
    ----------
    simulations, years
        The number of replicates, and the years of each.
    f_scan
        The target Fs. None is 0 to 1 in steps of 0.025, lengthened if a point lies beyond it.
    lag
        Years from spawning to recruitment. None is the first age.
    f_cv, f_phi
        The s.d. of the innovations of the log advice error, and its autocorrelation. The defaults are those of ICES.
    process_error
        Whether recruitment varies about its curve.
    recruit_rho
        The autocorrelation of that variation. None estimates it about each replicate's curve.
    recruit_trim
        The lowest and the highest log error of recruitment, in s.d.
    spawning_f
        Whose mortality acts before spawning: that of the "same_year", or as in msy that of the "last_year".
    """

    simulations: int = 1000
    years: int = 200
    f_scan: tuple[float, ...] | None = None
    lag: int | None = None
    f_cv: float = 0.212
    f_phi: float = 0.423
    process_error: bool = True
    recruit_rho: float | None = None
    recruit_trim: tuple[float, float] = (-3.0, 3.0)
    spawning_f: str = "same_year"


@dataclass(frozen=True, eq=False, kw_only=True)
class RecruitmentCurves:
    """The parameter `sets` that the replicates cycle through.

    `fits` are the maximum-likelihood fits behind them, best first; None if the sets were given.
    """

    sets: ParameterSets
    fits: ParameterSets | None = None

    @property
    def shares(self) -> dict[str, float]:
        """By model, its part of the sets. A fitted model that never wins has 0."""
        models = self.fits.names if self.fits else dict.fromkeys(self.sets.names)
        return stock_recruit.model_shares(self.sets, models)


@dataclass(frozen=True, eq=False, kw_only=True)
class ObservedStock:
    """The past of a stock. Biomass is in tonnes, and recruits are in thousands.

    Parameters
    ----------
    pairs, fitted_pairs
        All stock-recruit pairs, and those that curves are fitted to.
    history
        The yearly totals as published, such as those of a SUM file.
    assessed
        The yearly totals from N and F, with Fbar over the ages of the pools.
    history_has_current_f
        False if F has been replaced since `history` was written.
    """

    pairs: Pairs
    fitted_pairs: Pairs
    history: History | None = None
    assessed: History | None = None
    history_has_current_f: bool = True

    @property
    def history_of_pairs(self) -> History | None:
        """The yearly totals that the pairs were taken from; None if they came from elsewhere."""
        for history in (self.history, self.assessed):
            if history and history.source == self.pairs.source:
                return history
        return None

    @property
    def last_ssb(self) -> float | None:
        """The latest SSB of the assessment; None if only the pairs are known, which end earlier."""
        history = self.history_of_pairs or self.assessed
        if history is None:
            return None
        ssb = history.series["ssb"]
        return float(ssb[ssb > 0][-1]) if (ssb > 0).any() else None


@dataclass(frozen=True, eq=False, kw_only=True)
class EquilibriumData(ObservedStock):
    """The past of a stock, with the `pools` of its biology and selection, and its stock-recruit `curves`."""

    pools: Pools
    curves: RecruitmentCurves


def bootstrap_curves(
    pairs: Pairs,
    models: Sequence[str],
    *,
    simulations: int,
    seed: int,
    fixed_break: float | None = None,
    weighting: str = "likelihood",
) -> RecruitmentCurves:
    """Fit the models, and bootstrap a parameter set for each of the simulations, up to 100,000."""
    ranking = stock_recruit.rank_models(pairs, models, fixed_break)
    count = min(simulations, _MOST_SETS)
    sets = stock_recruit.bootstrap(pairs, models, count=count, seed=seed, fixed_break=fixed_break, weighting=weighting)
    return RecruitmentCurves(sets=sets, fits=ranking.sets)


def build_equilibrium(data: EquilibriumData, options: EquilibriumOptions) -> Equilibrium:
    """The model that `reference_points.equilibrium.simulate` runs, without a trigger.

    Parameters
    ----------
    data
        The pools, curves and pairs of the stock.
    options
        The years, the lag and the errors.

    Returns
    -------
    Equilibrium

    Notes
    -----
    As in `eqsim_run()` of the R package msy, the stock starts from the arithmetic mean of the observed recruitments,
    and an autocorrelation is estimated from all the pairs, including those that were left out of the fit.
    """
    pairs, sets = data.pairs, data.curves.sets
    if not pairs.years:
        raise InputError(
            f"{pairs.source}: expected stock-recruit pairs to start the stock from, found none.\nCheck the file."
        )
    lag = data.pools.ages.start if options.lag is None else options.lag
    if options.years - lag <= POOLED_YEARS:
        raise InputError(f"years: expected more than {POOLED_YEARS + lag}, found {options.years}.\nRaise it.")
    if not options.process_error:
        sets = replace(sets, cv=np.zeros(len(sets)))
        rho = np.zeros(len(sets))
    elif options.recruit_rho is None:
        rho = stock_recruit.residual_autocorrelation(pairs, sets)
    else:
        rho = np.full(len(sets), options.recruit_rho)
    return Equilibrium(
        pools=data.pools,
        sets=sets,
        rho=rho,
        lag=lag,
        start_recruits=float(pairs.recruits.mean()),
        years=options.years,
        trim=options.recruit_trim,
        f_cv=options.f_cv,
        f_phi=options.f_phi,
        spawns_under_last_f=options.spawning_f == "last_year",
    )


def typical_recruitment_error(model: Equilibrium) -> tuple[float, float]:
    """The s.d. of log recruitment and its autocorrelation, each as the median over the parameter sets."""
    return float(np.median(model.sets.cv)), float(np.median(model.rho))


def require_equilibrium(pools: Pools) -> None:
    """Refuse a stock that is not fished, or whose plus group would grow without end."""
    is_immortal = pools.plus_group and not (pools.m[:, -1] > 0).all()
    if is_immortal or not pools.selection.any():
        raise InputError(
            "Expected fishing at the Fbar ages and M above 0 in the plus group, found none.\nCheck F, fbar and M."
        )


def warn_if_geomean(curves: RecruitmentCurves) -> None:
    """Warn if any replicate has recruitment that does not depend on SSB."""
    if "geomean" in curves.sets.names:
        warn("The geometric mean keeps full recruitment at any SSB, which understates the risk and overstates FMSY.")


def warn_if_other_scale(data: EquilibriumData, lag: int) -> None:
    """Pairs from elsewhere enter the stock as they are, so warn if their median ratio to its own is 1.5 or more."""
    if data.assessed is None or data.history_of_pairs is not None:
        return
    given, assessed = data.pairs, data.assessed.pairs(lag)
    years, in_given, in_assessed = np.intersect1d(given.years, assessed.years, return_indices=True)
    if not years.size:
        return
    comparisons = (
        ("SSBs", given.ssb, assessed.ssb, "tonnes"),
        ("recruits", given.recruits, assessed.recruits, f"thousands at age {data.assessed.recruit_age}"),
    )
    for name, values, expected, unit in comparisons:
        factor = float(np.median(values[in_given] / expected[in_assessed]))
        if not 1 / _OTHER_SCALE < factor < _OTHER_SCALE:
            warn(f"{given.source}: the {name} are {factor:.3g} times the stock's own. Check that they are in {unit}.")


def warn_if_far_from_ssb(blim: float, pairs: Pairs) -> None:
    """Warn of a Blim (tonnes) that is out of scale with the SSBs of the pairs."""
    ssb_scale(pairs.ssb).check({"blim": blim})
