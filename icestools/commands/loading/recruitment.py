"""The [uncertainty] settings of recruitment, as options."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.stock import read_pairs
from icestools.errors import warn
from icestools.formats.prediction_csv import PAIRS_FILE
from icestools.formats.sr_sets import FIT_FILE, SETS_FILE, read_sets
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import FLAG, Settings
from icestools.simulation.recruitment_choice import choose_model
from icestools.simulation.uncertainty import RecruitmentOptions, StoredCurves


def recruitment_options(data: ForecastData, settings: Settings) -> RecruitmentOptions:
    """Only the settings that bear on the chosen model are read, so that the run can warn of the others."""
    noise = settings[s_uncertainty.NOISE]
    source = settings.get(s_uncertainty.SR)
    if source:
        _warn_of_unused_mean(data, settings)
        is_uncertain = noise and settings[s_uncertainty.PARAMETER_UNCERTAINTY]
        options = RecruitmentOptions(model=_read_curves(source, is_uncertain), parameter_uncertainty=is_uncertain)
    else:
        name = settings[s_uncertainty.RECRUITMENT]
        options = RecruitmentOptions(model=name)
        model = choose_model(name, data.pairs)
        if model != "mean":
            _warn_of_unused_mean(data, settings)
        if model == "resample":
            return options
        if noise and model != "mean":
            options = replace(options, parameter_uncertainty=settings[s_uncertainty.PARAMETER_UNCERTAINTY])
    if not noise:
        return options
    if settings[s_uncertainty.RECRUIT_ERROR] == "residuals":
        return replace(options, error="residuals")
    rho = settings[s_uncertainty.RECRUIT_RHO]
    return replace(options, cv=settings.get(s_uncertainty.RECRUIT_CV), rho="estimate" if isinstance(rho, str) else rho)


def _warn_of_unused_mean(data: ForecastData, settings: Settings) -> None:
    for setting in (s_inputs.MEAN_RECRUITS, s_inputs.RECRUIT_YEARS):
        # Prepared inputs always carry a mean, which is no choice of the user's.
        if settings.is_given(setting) and (data.aligned or settings.origin(setting) == FLAG):
            warn(
                f"{setting.key} does not affect the simulated recruits, which come from the recruitment model. "
                "To use it, choose --recruitment mean."
            )
            return


def _read_curves(source: Path, prefer_bootstrap: bool) -> StoredCurves:
    """The sets of an `sr` run, with the pairs that they were fitted to; or those of a file."""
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
