"""The data and options of an equilibrium simulation, from a stock and the [eqsim] settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from icestools.assessment.stock_recruit import model_shares
from icestools.assessment.stock_recruit.lags import warn_of_other_lag
from icestools.commands.loading.pairs import ChosenPairs, chosen_break, fitted_curves, load_pairs, without_removed
from icestools.commands.loading.practices import warn_of_discarding
from icestools.commands.loading.prediction import load_biology
from icestools.commands.loading.stock import aligned_stock, assessed_stock, ends, read_pairs, stock_history
from icestools.core import scale
from icestools.core.aligned import Aligned
from icestools.core.arrays import span
from icestools.core.data_years import years_without_catches
from icestools.core.history import History, Pairs, from_assessment
from icestools.core.stock import Role
from icestools.errors import warn
from icestools.forecast.stock_scale import check_curves
from icestools.formats import prediction_csv, sr_sets, stock_files
from icestools.formats.text.file import TextFile
from icestools.reference_points import equilibrium_model
from icestools.reference_points.equilibrium import POOLED_YEARS, Equilibrium
from icestools.reference_points.equilibrium_model import (
    EquilibriumData,
    EquilibriumOptions,
    ObservedStock,
    RecruitmentCurves,
)
from icestools.reference_points.ices.sigmas import Sigma, last_sigmas
from icestools.reference_points.pooling import PoolOptions, pools_from_history, usual_pool_years
from icestools.reference_points.pools import Pools
from icestools.reference_points.scan import require_room_for
from icestools.runs import files
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of


@dataclass(frozen=True, eq=False, kw_only=True)
class EquilibriumInputs:
    """What the methods take, the `model` that those make, and the sentences that state it."""

    data: EquilibriumData
    options: EquilibriumOptions
    seed: int
    model: Equilibrium
    assumptions: list[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class _PooledStock:
    """Prediction inputs have neither history."""

    pools: Pools
    assumptions: list[str]
    history: History | None = None
    assessed: History | None = None
    sigmas: Mapping[str, Sigma] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class EquilibriumSource:
    """A stock before any curve is fitted. `observed` has the whole series of pairs, whatever `year_classes` is."""

    pools: Pools
    pairs: ChosenPairs
    observed: ObservedStock
    assumptions: list[str]
    sigmas: Mapping[str, Sigma]


def load_equilibrium(path: Path, settings: Settings) -> EquilibriumInputs:
    """Both steps: `load_source` and `equilibrium_inputs`."""
    return equilibrium_inputs(load_source(path, settings), settings)


def load_source(path: Path, settings: Settings) -> EquilibriumSource:
    """From a stock with N and F, or from prediction inputs with stock-recruit pairs."""
    stock = _pooled_stock(stock_files.locate(path), settings)
    equilibrium_model.require_equilibrium(stock.pools)
    pairs = load_pairs(path, settings)
    observed = ObservedStock(
        pairs=pairs.uncut,
        fitted_pairs=without_removed(pairs.uncut, settings),
        history=stock.history,
        assessed=stock.assessed,
        history_has_current_f=not settings.is_given(s_stock.F),
    )
    return EquilibriumSource(
        pools=stock.pools, pairs=pairs, observed=observed, assumptions=stock.assumptions, sigmas=stock.sigmas
    )


def equilibrium_inputs(
    source: EquilibriumSource, settings: Settings, fixed_break: float | None = None
) -> EquilibriumInputs:
    """Fit the curves, and build the model. `fixed_break` overrules the setting `break`."""
    pools, pairs, observed = source.pools, source.pairs, source.observed
    options, seed = _options(settings, pools), seed_of(settings, s_equilibrium.SEED)
    require_room_for(options)
    curves, curves_source = _curves(settings, pairs.fitted, seed, fixed_break)
    equilibrium_model.warn_if_geomean(curves)
    if curves.fits is None:
        check_curves(curves.sets, "sr_sets", ssb=pairs.uncut.ssb, recruits=scale.numbers_scale(pairs.uncut.recruits))
    scale.F_SCAN.check({"f_scan": max(options.f_scan or [0])})
    data = EquilibriumData(
        pools=pools,
        curves=curves,
        pairs=pairs.all,
        fitted_pairs=pairs.fitted,
        history=observed.history,
        assessed=observed.assessed,
        history_has_current_f=observed.history_has_current_f,
    )
    model = equilibrium_model.build_equilibrium(data, options)
    equilibrium_model.warn_if_other_scale(data, model.lag)
    if history := data.history_of_pairs or data.assessed:
        warn_of_other_lag(_pairs_of_given_sets(settings) or data.pairs, history, model.lag)
    assumptions = [
        *source.assumptions,
        _recruitment_sentence(model, curves_source),
        *_autocorrelation_sentences(pairs, curves, options),
        *_spawning_sentences(model),
        f"Advice error: f_cv {options.f_cv:g}, f_phi {options.f_phi:g}. No lognormal error is corrected for bias.",
        f"{options.simulations} simulations of {options.years} years, the last {POOLED_YEARS} pooled; seed {seed}.",
    ]
    return EquilibriumInputs(data=data, options=options, seed=seed, model=model, assumptions=assumptions)


def _options(settings: Settings, pools: Pools) -> EquilibriumOptions:
    """The settings of an error that is off are left unread, so that they are reported as having no effect."""
    f_cv = settings[s_equilibrium.F_CV]
    options = EquilibriumOptions(
        simulations=settings[s_equilibrium.SIMULATIONS],
        years=settings[s_equilibrium.YEARS],
        f_scan=settings.get(s_equilibrium.F_SCAN),
        lag=settings[s_pairs.LAG] if s_pairs.LAG.name in settings.entries else None,
        f_cv=f_cv,
        f_phi=settings[s_equilibrium.F_PHI] if f_cv else 0.0,
        process_error=settings[s_equilibrium.PROCESS_ERROR],
    )
    if pools.pf.any() or pools.pm.any():
        options = replace(options, spawning_f=settings[s_equilibrium.SPAWNING_F])
    if not options.process_error:
        return options
    rho = settings[s_equilibrium.RECRUIT_RHO]
    return replace(
        options, recruit_rho=None if isinstance(rho, str) else rho, recruit_trim=settings[s_equilibrium.RECRUIT_TRIM]
    )


def _pooled_stock(path: Path, settings: Settings) -> _PooledStock:
    found = assessed_stock(path, settings)
    if found is None or found.future:
        pools = Pools.from_prediction(load_biology(path, settings).inputs)
        sentence = f"Biology and selection: constant, as in {path.name}; Fbar over ages {span(pools.fbar_ages)}."
        return _PooledStock(pools=pools, assumptions=[sentence])

    warn_of_discarding(settings)
    aligned = aligned_stock(found, settings)
    options = _pool_options(aligned, settings)
    fbar_ages = settings[s_stock.FBAR]
    ages = span(aligned.ages) if aligned.plus_group else f"{span(aligned.ages)}, with no plus group"
    pools, history = pools_from_history(aligned, fbar_ages, options), stock_history(found, aligned, settings)
    return _PooledStock(
        pools=pools,
        history=history,
        sigmas=last_sigmas(found.uncertainty, found.stock, history),
        assessed=from_assessment(aligned, fbar_ages),
        assumptions=[
            f"Ages {ages}; Fbar over ages {span(fbar_ages)}, of all fleets together. Thousands and tonnes.",
            _pool_sentence("Biology", settings[s_equilibrium.BIO_YEARS], options.constant_biology),
            _pool_sentence("Selection", settings[s_equilibrium.SEL_YEARS], options.constant_selection),
        ],
    )


def _pool_options(aligned: Aligned, settings: Settings) -> PoolOptions:
    for setting in (s_equilibrium.BIO_YEARS, s_equilibrium.SEL_YEARS):
        settings.derive(setting, ends(usual_pool_years(aligned)), "the last years")
    left_out = years_without_catches(aligned.stock)
    if left_out and not settings.is_given(s_equilibrium.SEL_YEARS):
        warn(
            f"{aligned.stock.need(Role.F).source}: F for {span(left_out)} has no catch data behind it, so the "
            f"selection is that of {span(settings[s_equilibrium.SEL_YEARS])}. Set sel_years to choose otherwise."
        )
    return PoolOptions(
        biology_years=settings[s_equilibrium.BIO_YEARS],
        selection_years=settings[s_equilibrium.SEL_YEARS],
        constant_biology=settings[s_equilibrium.BIO_CONST],
        constant_selection=settings[s_equilibrium.SEL_CONST],
    )


def _curves(settings: Settings, pairs: Pairs, seed: int, fixed_break: float | None) -> tuple[RecruitmentCurves, str]:
    """The curves of a file or of a bootstrap, and words that say which."""
    path = settings.get(s_equilibrium.SR_SETS)
    if path:
        if files.current().is_folder(path):
            path = path / sr_sets.SETS_FILE
        return RecruitmentCurves(sets=sr_sets.read_sets(TextFile.read(path))), f"of {path.name}"
    curves = fitted_curves(
        pairs, settings, count=settings[s_equilibrium.SIMULATIONS], seed=seed, fixed_break=fixed_break
    )
    fixed_break = fixed_break or chosen_break(settings)
    with_break = f", with the break fixed at {fixed_break:.7g} t" if fixed_break else ""
    return curves, f"from a bootstrap of {span(pairs.years)}{with_break}"


def _pairs_of_given_sets(settings: Settings) -> Pairs | None:
    """Those that `sr` fitted, if `sr_sets` is its folder."""
    path, disk = settings.get(s_equilibrium.SR_SETS), files.current()
    found = disk.find(path, prediction_csv.PAIRS_FILE) if path and disk.is_folder(path) else None
    return read_pairs(found) if found else None


def _autocorrelation_sentences(pairs: ChosenPairs, curves: RecruitmentCurves, options: EquilibriumOptions) -> list[str]:
    """Where it is estimated from other years than the curves may be."""
    if not options.process_error or options.recruit_rho is not None:
        return []
    if curves.fits is None:
        return [
            f"The autocorrelation is estimated from the year classes {span(pairs.all.years)}, whichever the given "
            "sets were fitted to; year_classes cuts years out of it."
        ]
    removed = set(pairs.all.years) - set(pairs.fitted.years)
    if not removed:
        return []
    return [
        f"The removed years ({span(removed)}) still enter the autocorrelation; year_classes cuts years out of both."
    ]


def _spawning_sentences(model: Equilibrium) -> list[str]:
    if model.spawns_under_last_f:
        return ["SSB at spawning is under last year's F and M, as in the R package msy."]
    if not model.pools.pf.any():
        return []
    return [
        "SSB at spawning is under the same year's F. The R package msy takes last year's, which gives a lower Fp.05; "
        "for that, give --spawning-f last_year."
    ]


def _pool_sentence(subject: str, years: range, is_constant: bool) -> str:
    return f"{subject}: {'the mean' if is_constant else 'each year a random one'} of {span(years)}."


def _recruitment_sentence(model: Equilibrium, source: str) -> str:
    shares = model_shares(model.sets, sorted(set(model.sets.names)))
    listed = ", ".join(f"{name} {share:.0%}" for name, share in shares.items())
    cv, rho = equilibrium_model.typical_recruitment_error(model)
    return (
        f"Recruitment: {len(model.sets)} parameter sets {source} ({listed}); log s.d. {cv:.3g}, "
        f"autocorrelation {rho:.2g} (medians of the sets); a lag of {model.lag}."
    )
