"""`icestools sr`."""

from collections.abc import Mapping, Sequence

import numpy as np

from icestools.assessment import stock_recruit
from icestools.assessment.stock_recruit import Fit
from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import pairs as loading
from icestools.commands.shared import record
from icestools.commands.sr import settings as s_sr
from icestools.commands.sr import views
from icestools.commands.sr.description import SrDescription
from icestools.commands.sr.result import SrResult
from icestools.commands.sr.settings import SETTINGS
from icestools.core.arrays import Array, span
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, warn
from icestools.formats import prediction_csv, sr_sets
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.simulation import seed_of

_PERCENTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
_NOTABLE_SHARE = 0.05


def _run(run: Run) -> None:
    settings = run.settings
    used, pairs = loading.load_pairs(run.path, settings)
    models = list(dict.fromkeys(settings[s_pairs.MODELS]))
    if not models:
        raise InputError(f"models: expected at least one, found none.\nChoose from: {', '.join(CURVES)}.")
    fixed_break = settings.get(s_pairs.BREAK) if "segreg" in models else None
    fits = sorted((stock_recruit.fit(used, model, fixed_break) for model in models), key=lambda fit: fit.aicc)
    for fit in fits:
        for doubt in fit.doubts:
            warn(doubt)
    best = stock_recruit.joined([fit.sets for fit in fits])
    _add_fits(run, fits, best, pairs)

    sets = fits[0].sets
    if count := settings[s_sr.BOOTSTRAPS]:
        refits = stock_recruit.refits(used, models, count, seed_of(settings, s_sr.SEED), fixed_break)
        sets = stock_recruit.best_of(refits, len(used.years), fixed_break)
        _add_bootstrap(run, refits, sets)
        run.write(sr_sets.SETS_FILE, sr_sets.write_sets(sets))
    if len(models) > 1 and (flat := sets.names.count("geomean") / len(sets)) > _NOTABLE_SHARE:
        warn(
            f"The geometric mean is the best model{f' in {flat:.0%} of the sets' if count else ''}. It gives full "
            "recruitment at any SSB, so a simulation with it understates the risk of collapse. Leave geomean out of "
            "models if that matters."
        )
    run.write(sr_sets.FIT_FILE, sr_sets.write_sets(best))
    run.write(prediction_csv.PAIRS_FILE, prediction_csv.write_pairs(used))

    record.describe_points(run)
    run.about |= loading.describe_curves(used, pairs, best, sets)
    run.about |= {
        "title": f"Stock and recruitment: {settings[s_stock.NAME]}",
        "assumptions": _assumptions(run, used, fixed_break),
        "models": best.names,
        "bootstraps": count,
    }


def _parameters(sets: ParameterSets, model: str) -> dict[str, Array]:
    return dict(zip("abc"[: CURVES[model].parameters], (sets.a, sets.b, sets.c), strict=False)) | {"cv": sets.cv}


def _add_fits(run: Run, fits: Sequence[Fit], best: ParameterSets, pairs: Pairs) -> None:
    add = run.figures.add
    for fit in fits:
        for quantity, values in _parameters(fit.sets, fit.model).items():
            add(quantity, values[0], name=fit.model)
        add("log_likelihood", fit.log_likelihood, name=fit.model)
        add("aicc", fit.aicc, name=fit.model)
        add("delta_aicc", fit.aicc - fits[0].aicc, name=fit.model)
        add("rho", fit.rho, name=fit.model)
    add("ssb", pairs.ssb, year=pairs.years)
    add("recruitment", pairs.recruits, year=pairs.years)
    add("residual", stock_recruit.residuals(pairs, best), year=pairs.years, name=best.names)


def _add_bootstrap(run: Run, refits: Mapping[str, ParameterSets], sets: ParameterSets) -> None:
    """Intervals are over all resamples: those that a model wins are not a fair sample of its fits."""
    chosen = sets.names
    for model, own in refits.items():
        run.figures.add("share", chosen.count(model) / len(chosen), name=model)
        for quantity, values in _parameters(own, model).items():
            quantiles = np.quantile(values, list(_PERCENTILES.values()))
            run.figures.add(quantity, quantiles, name=model, statistic=list(_PERCENTILES))


def _assumptions(run: Run, used: Pairs, fixed_break: float | None) -> list[str]:
    settings = run.settings
    said = [f"{len(used.years)} year classes ({span(used.years)}) of {used.source}."]
    if s_pairs.LAG.name in settings.read:
        lag = settings[s_pairs.LAG]
        when = f"{lag} year{'s' * (lag > 1)} later" if lag else "of the same year"
        said.append(f"Each SSB is paired with the recruits {when}.")
    if removed := settings.get(s_pairs.REMOVE_YEARS):
        said.append(f"Left out of the fit: {span(removed)}.")
    said.append("S in tonnes, R in thousands. ln R is normal with s.d. cv; a curve gives the median, not the mean.")
    if fixed_break is not None:
        said.append(f"The break of the segmented regression is fixed at {fixed_break:.10g} t.")
    if count := settings[s_sr.BOOTSTRAPS]:
        said.append(f"{count} resamples of the pairs, seed {settings[s_sr.SEED]}; each keeps its lowest AICc.")
    return said


COMMAND = Command(
    name="sr",
    help="Fit stock-recruit curves by maximum likelihood, and bootstrap parameter sets for simulations. INPUT is a SUM "
    "file, an index, a run or SAM folder, or a CSV of year_class, ssb and recruits.",
    examples=(
        "sr index.txt",
        "sr index.txt --models ricker,segreg,bevholt --seed 1",
        "sr haddock.sum --models segreg --break 100000 --remove-years 1967,1974",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(description=SrDescription, main=views.main, full=views.full),
    result=SrResult,
)
