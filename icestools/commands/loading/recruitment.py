"""The recruitment model of a simulation, from the [uncertainty] settings."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.assessment import stock_recruit
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.stock import read_pairs
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, warn
from icestools.formats.prediction_csv import PAIRS_FILE
from icestools.formats.sr_sets import FIT_FILE, SETS_FILE, read_sets
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import uncertainty as s
from icestools.settings.model import FLAG, Settings
from icestools.simulation.recruitment import AboutCurve, Empirical, Recruitment, ResampledResiduals

ENOUGH_PAIRS = 8
BOOTSTRAPS = 1000
UNKNOWN_CV = 0.5


def recruitment_model(loaded: ForecastData, settings: Settings, seed: int) -> tuple[Recruitment, str]:
    """The model, and a sentence that says what it is."""
    noise, pairs = settings[s.NOISE], loaded.pairs
    if source := settings.get(s.SR):
        _warn_of_unused_mean(loaded, settings)
        sets, pairs, curve = _stored(source, pairs, noise and settings[s.PARAMETER_UNCERTAINTY])
    else:
        model = settings[s.RECRUITMENT]
        if model == "auto":
            model = "segreg" if pairs and len(pairs.years) >= ENOUGH_PAIRS else "mean"
            if model == "mean" and noise and loaded.inputs.mean_recruits is not None:
                warn(
                    f"With fewer than {ENOUGH_PAIRS} stock-recruit pairs, recruitment stays at its mean at any SSB, "
                    "which understates the risk to a low stock. Give --stock-recruit or --sr, or accept this with "
                    "--recruitment mean."
                )
        if model != "mean":
            _warn_of_unused_mean(loaded, settings)
        if model == "resample":
            past = _needed(pairs, "recruitment = resample")
            if noise:
                return Empirical(past.recruits), f"Recruitment: one of the year classes {span(past.years)}, at random."
            return Empirical(past.recruits.mean(keepdims=True)), f"Recruitment: the mean of {span(past.years)}."
        sets, curve = _mean(loaded) if model == "mean" else _fitted(_needed(pairs, model), model, settings, seed)
    if not noise:
        return AboutCurve(replace(sets, cv=np.zeros(len(sets)))), f"Recruitment: {curve}."
    if settings[s.RECRUIT_ERROR] == "residuals":
        residuals = stock_recruit.residuals(_needed(pairs, "recruit_error = residuals"), sets)
        return ResampledResiduals(sets, residuals), f"Recruitment: {curve}, with resampled residuals."
    return _lognormal(sets, pairs, settings, curve)


def _warn_of_unused_mean(loaded: ForecastData, settings: Settings) -> None:
    for setting in (s_inputs.MEAN_RECRUITS, s_inputs.RECRUIT_YEARS):
        # Prepared inputs always carry a mean, which is no choice of the user's.
        if settings.is_given(setting) and (loaded.aligned or settings.origin(setting) == FLAG):
            warn(
                f"{setting.key} does not affect the simulated recruits, which come from the recruitment model. "
                "To use it, choose --recruitment mean."
            )
            return


def _needed(pairs: Pairs | None, what: str) -> Pairs:
    if pairs is None or not pairs.years:
        raise InputError(f"{what}: expected stock-recruit pairs, found none.\nGive them with --stock-recruit FILE.")
    return pairs


def _stored(source: Path, pairs: Pairs | None, uncertain: bool) -> tuple[ParameterSets, Pairs | None, str]:
    """The sets of an `sr` run, with the pairs that they were fitted to; or those of a file."""
    disk, path = files.current(), source
    if disk.is_folder(source):
        path = (uncertain and disk.find(source, SETS_FILE)) or source / FIT_FILE
        if fitted := disk.find(source, PAIRS_FILE):
            pairs = read_pairs(fitted)
    sets = read_sets(TextFile.read(path))
    # sr_fit.csv lists rival fits, the best first, which are no sample of anything.
    if not uncertain or path.name == FIT_FILE:
        sets = sets.take(np.zeros(1, dtype=np.intp))
    if "geomean" in sets.names:
        warn(
            f"{path}: the geometric mean keeps full recruitment at any SSB, which understates the risk to a low stock."
        )
    shares = ", ".join(f"{name} {count / len(sets):.0%}" for name, count in Counter(sets.names).most_common())
    return sets, pairs, f"{len(sets)} parameter set{'s' * (len(sets) > 1)} from {path.as_posix()} ({shares})"


def _mean(loaded: ForecastData) -> tuple[ParameterSets, str]:
    inputs, pairs = loaded.inputs, loaded.pairs
    if inputs.mean_recruits is None:
        raise InputError(
            "Expected a recruitment model, found neither enough stock-recruit pairs nor a mean.\n"
            "Give --mean-recruits NUMBER (thousands), --stock-recruit FILE or --sr FOLDER."
        )
    cv = float(np.log(pairs.recruits).std()) if pairs and len(pairs.years) > 2 else UNKNOWN_CV
    return ParameterSets.single(
        "geomean", inputs.mean_recruits, cv=cv
    ), f"a median of {inputs.mean_recruits:.0f} at any SSB"


def _fitted(pairs: Pairs, model: str, settings: Settings, seed: int) -> tuple[ParameterSets, str]:
    fit = stock_recruit.fit(pairs, model)
    curve, sets = CURVES[model], fit.sets
    for doubt in fit.doubts:
        warn(doubt)
    values = ", ".join(f"{name} = {getattr(sets, name)[0]:.4g}" for name in "abc"[: curve.parameters])
    text = f"{curve.title} ({curve.formula}; {values}) fitted to the year classes {span(pairs.years)}"
    if settings[s.NOISE] and settings[s.PARAMETER_UNCERTAINTY]:
        return stock_recruit.bootstrap(pairs, (model,), BOOTSTRAPS, seed), f"{text}, in {BOOTSTRAPS} bootstrap sets"
    return sets, text


def _lognormal(sets: ParameterSets, pairs: Pairs | None, settings: Settings, curve: str) -> tuple[Recruitment, str]:
    if (cv := settings.get(s.RECRUIT_CV)) is not None:
        sets = replace(sets, cv=np.full(len(sets), cv))
    text, rho = f"Recruitment: {curve}, with lognormal errors of s.d. {np.median(sets.cv):.3g}", settings[s.RECRUIT_RHO]
    if not rho:
        return AboutCurve(sets), f"{text}."
    pairs = _needed(pairs, "recruit_rho = estimate") if isinstance(rho, str) else pairs
    if pairs is None or not pairs.years:
        return AboutCurve(sets, float(rho)), f"{text} and autocorrelation {rho}."
    residuals = stock_recruit.residuals(pairs, sets)
    estimated = np.clip(np.nan_to_num(stock_recruit.autocorrelation(residuals, pairs.years)), -0.999, 0.999)
    rhos = estimated if isinstance(rho, str) else rho
    return AboutCurve(
        sets, rhos, residuals[-1]
    ), f"{text} and autocorrelation {np.median(rhos):.2g}, from the last residual on."
