"""The settings of recruitment under [uncertainty] and [sr], as options.

Only the settings that bear on the chosen model are read, so that the run can warn of the others.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.commands.loading.pairs import chosen_break, chosen_models, chosen_pairs
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.sr_series import series_of_sr
from icestools.commands.loading.stock import read_pairs
from icestools.core.recruitment import CURVES
from icestools.errors import warn
from icestools.formats.prediction_csv import PAIRS_FILE
from icestools.formats.sr_sets import FIT_FILE, SETS_FILE, read_sets
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import carried as s_carried
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import DEFAULT, FLAG, FORMER_DEFAULT, Setting, Settings
from icestools.simulation.recruitment_choice import BOOTSTRAPS, choose_model
from icestools.simulation.uncertainty import RecruitmentOptions, StoredCurves

# Any of these asks for a curve, however few the pairs.
_OF_A_FIT: tuple[Setting[Any], ...] = (s_pairs.MODELS, s_pairs.BREAK, s_pairs.YEAR_CLASSES, s_pairs.REMOVE_YEARS)


def with_pairs_of_sr(path: Path, data: ForecastData, settings: Settings) -> ForecastData:
    """The data with the stock-recruit pairs that the reference points would take."""
    if data.pairs is None or not settings[s_uncertainty.FOLLOW_SR]:
        return data
    return replace(data, pairs=series_of_sr(path, data.pairs, settings))


def recruitment_options(data: ForecastData, settings: Settings) -> RecruitmentOptions:
    """The model that [uncertainty] names, or else that behind the reference points, with its errors."""
    noise = settings[s_uncertainty.NOISE]
    model = _model(data, settings)
    if isinstance(model, StoredCurves) and data.scale:
        data.scale.check_curves(model.sets, model.source)
    options = RecruitmentOptions(model=model)
    chosen = choose_model(model, data.pairs) if isinstance(model, str) else model
    if chosen != "mean":
        _warn_of_unused_mean(data, settings)
        has_own_pairs = isinstance(model, StoredCurves) and model.pairs is not None
        if data.pairs and settings[s_uncertainty.FOLLOW_SR] and not has_own_pairs:
            pairs = chosen_pairs(data.pairs, settings)
            options = replace(options, pairs=pairs.all, fitted_pairs=pairs.fitted)
    if chosen == "resample" or not noise:
        return options
    if chosen != "mean":
        options = replace(options, parameter_uncertainty=settings[s_uncertainty.PARAMETER_UNCERTAINTY])
    if settings[s_uncertainty.RECRUIT_ERROR] == "residuals":
        return replace(options, error="residuals")
    return _with_lognormal_errors(options, settings)


def unused_sr_sentences(settings: Settings) -> list[str]:
    """Account for each key of [sr] that the run did not read: by a warning, or by a sentence where that is as meant."""
    unused = [
        name
        for name, entry in settings.entries.items()
        if name.startswith("sr.") and name not in settings.read and entry.origin not in (DEFAULT, FORMER_DEFAULT, FLAG)
    ]
    if not unused:
        return []
    if not settings[s_uncertainty.FOLLOW_SR]:
        return ["The settings of [sr] are not followed, since follow_sr is false."]
    of_model = [setting.key for setting in s_carried.FROM_SR if setting.name in unused]
    sentences = []
    if of_model and _has_sets_in_place_of_fit(settings):
        sentences.append(f"The given parameter sets take the place of {', '.join(of_model)} under [sr].")
    elif of_model:
        warn(
            f"With this input and these settings, {', '.join(of_model)} under [sr] had no effect, so recruitment may "
            "differ from that behind the reference points. The assumptions say which was used."
        )
    others = [name.removeprefix("sr.") for name in unused if name not in settings.declared]
    if others:
        sentences.append(f"Only the command sr takes {' and '.join(others)} from [sr].")
    return sentences


def _has_sets_in_place_of_fit(settings: Settings) -> bool:
    """Whether the run takes stored sets, and no run of refpts is known to have had other curves."""

    def is_used(setting: Setting[Path]) -> bool:
        return settings.is_given(setting) and setting.name in settings.read

    if is_used(s_uncertainty.SR):
        return not s_stock.are_from_refpts(settings)
    return is_used(s_equilibrium.SR_SETS)


def _model(data: ForecastData, settings: Settings) -> str | StockRecruitOptions | StoredCurves:
    if source := settings.get(s_uncertainty.SR):
        return _read_curves(source, settings)
    name = settings[s_uncertainty.RECRUITMENT]
    if not settings[s_uncertainty.FOLLOW_SR]:
        return name
    if name in CURVES:
        fixed_break = settings.get(s_pairs.BREAK) if name == "segreg" else None
        return StockRecruitOptions(models=(name,), fixed_break=fixed_break, bootstraps=BOOTSTRAPS)
    if name != "auto":
        return name
    if source := settings.get(s_equilibrium.SR_SETS):
        # The equilibrium simulation takes the stock's pairs, and not those in the folder.
        return replace(_read_curves(source, settings), pairs=None)
    is_from_refpts = s_stock.are_from_refpts(settings)
    has_pairs = data.pairs is not None and len(data.pairs.years) > 0
    if not has_pairs or not (is_from_refpts or any(map(settings.is_given, _OF_A_FIT))):
        return name
    if is_from_refpts:
        settings.derive(s_pairs.MODELS, s_equilibrium.USUAL_MODELS, "the default of refpts")
    else:
        settings.derive(s_pairs.MODELS, ["segreg"], "the default for simulations")
    return StockRecruitOptions(
        models=chosen_models(settings),
        fixed_break=chosen_break(settings),
        bootstraps=BOOTSTRAPS,
        weighting=settings[s_pairs.WEIGHTING],
    )


def _with_lognormal_errors(options: RecruitmentOptions, settings: Settings) -> RecruitmentOptions:
    options = replace(options, cv=settings.get(s_uncertainty.RECRUIT_CV))
    rho = settings.get(s_uncertainty.RECRUIT_RHO)
    if rho is None and settings[s_uncertainty.FOLLOW_SR]:
        of_equilibrium = settings.get(s_equilibrium.RECRUIT_RHO)
        # Its "estimate" is left to the default, which also does without pairs.
        rho = None if isinstance(of_equilibrium, str) else of_equilibrium
    if rho is not None:
        options = replace(options, rho="estimate" if isinstance(rho, str) else rho)
    if rho == 0:
        return options
    return replace(options, start=settings[s_uncertainty.RECRUIT_START])


def _warn_of_unused_mean(data: ForecastData, settings: Settings) -> None:
    for setting in (s_inputs.MEAN_RECRUITS, s_inputs.RECRUIT_YEARS):
        # Prepared inputs always carry a mean, which is no choice of the user's.
        if settings.is_given(setting) and (data.aligned or settings.origin(setting) == FLAG):
            warn(
                f"{setting.key} does not affect the simulated recruits, which come from the recruitment model. "
                "To use it, choose --recruitment mean."
            )
            return


def _read_curves(source: Path, settings: Settings) -> StoredCurves:
    """The sets of an `sr` run, with the pairs that they were fitted to; or those of a file."""
    prefer_bootstrap = settings[s_uncertainty.NOISE] and settings[s_uncertainty.PARAMETER_UNCERTAINTY]
    disk = files.current()
    path, pairs = source, None
    if disk.is_folder(source):
        bootstrap = disk.find(source, SETS_FILE) if prefer_bootstrap else None
        path = bootstrap or source / FIT_FILE
        pairs_path = disk.find(source, PAIRS_FILE)
        pairs = read_pairs(pairs_path) if pairs_path else None
    sets = read_sets(TextFile.read(path))
    if path.name == FIT_FILE:
        # It lists rival fits, the best first, which are no sample of anything.
        sets = sets.take(np.array([0]))
    return StoredCurves(sets=sets, pairs=pairs, source=path.as_posix())
