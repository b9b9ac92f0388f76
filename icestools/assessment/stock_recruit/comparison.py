"""Several stock-recruit models on the same pairs: their ranking by AICc, and their shares of a bootstrap."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.assessment.stock_recruit.fitting import Fit, fit
from icestools.assessment.stock_recruit.resampling import Bootstrap, bootstrap_models, require_models
from icestools.assessment.stock_recruit.sets import joined, model_shares
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import warn

# The share of the sets above which the geometric mean is warned of.
_NOTABLE_SHARE = 0.05


@dataclass(frozen=True, kw_only=True)
class StockRecruitOptions:
    """`models` are keys of `core.recruitment.CURVES`. `fixed_break` is that of segreg in tonnes; None estimates it.

    `bootstraps` is the number of resamples, 0 for none. `weighting` is a key of `resampling.WEIGHTINGS`.
    """

    models: tuple[str, ...] = tuple(CURVES)
    fixed_break: float | None = None
    bootstraps: int = 1000
    weighting: str = "likelihood"


@dataclass(frozen=True, eq=False)
class Ranking:
    """The maximum-likelihood fits, lowest AICc first."""

    fits: tuple[Fit, ...]

    @property
    def sets(self) -> ParameterSets:
        """A parameter set for each fit, in that order."""
        return joined([one.sets for one in self.fits])

    @property
    def delta_aicc(self) -> dict[str, float]:
        """By model, its AICc less that of the best."""
        return {one.model: one.aicc - self.fits[0].aicc for one in self.fits}


@dataclass(frozen=True, eq=False, kw_only=True)
class StockRecruitFits:
    """The ranked fits, and their bootstrap if one was asked for."""

    ranking: Ranking
    bootstrap: Bootstrap | None

    @property
    def sets(self) -> ParameterSets:
        """The sets to simulate with: those of the bootstrap, or else the best fit alone."""
        return self.bootstrap.sets if self.bootstrap else self.ranking.fits[0].sets


def rank_models(pairs: Pairs, models: Sequence[str], fixed_break: float | None = None) -> Ranking:
    """Fit each model, order the fits by AICc, and raise their warnings."""
    require_models(models)
    fits = sorted((fit(pairs, model, fixed_break) for model in models), key=lambda one: one.aicc)
    for one in fits:
        for warning in one.warnings:
            warn(warning)
    return Ranking(tuple(fits))


def fit_models(pairs: Pairs, options: StockRecruitOptions, seed: int = 0) -> StockRecruitFits:
    """Fit, rank and bootstrap stock-recruit curves.

    Parameters
    ----------
    pairs
        SSB in tonnes and recruits in thousands.
    options
        The models, and the size of the bootstrap.
    seed
        The seed of the bootstrap.

    Returns
    -------
    StockRecruitFits

    Notes
    -----
    AICc = -2 ln L + 2 k n / (n - k - 1), for n pairs and k parameters. See `fit` for the likelihood and
    `bootstrap_models` for the resampling.
    """
    models, fixed_break = options.models, options.fixed_break
    ranking = rank_models(pairs, models, fixed_break)
    resampled = None
    if options.bootstraps:
        resampled = bootstrap_models(
            pairs, models, count=options.bootstraps, seed=seed, fixed_break=fixed_break, weighting=options.weighting
        )
    fits = StockRecruitFits(ranking=ranking, bootstrap=resampled)
    if len(models) > 1:
        _warn_if_geomean_wins(fits)
    return fits


def _warn_if_geomean_wins(fits: StockRecruitFits) -> None:
    share = model_shares(fits.sets, ["geomean"])["geomean"]
    if share > _NOTABLE_SHARE:
        where = f" in {share:.0%} of the sets" if fits.bootstrap else ""
        warn(
            f"The geometric mean is the best model{where}. It gives full recruitment at any SSB, so a simulation with "
            "it understates the risk of collapse. Leave geomean out of models if that matters."
        )
