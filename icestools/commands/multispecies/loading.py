"""From the settings to the model's inputs and options. Bormicon's own files -m and -opt add to the settings."""

from pathlib import Path

from icestools.commands.multispecies import settings as s
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.estimation import EstimationOptions
from icestools.ecosystem.optimisers import AnnealingOptions, HookeJeevesOptions, OptimiserOptions, QuasiNewtonOptions
from icestools.errors import InputError, warn
from icestools.formats.bormicon.optimiser import read_keywords, read_words
from icestools.formats.bormicon.switches import read_parameter_sets
from icestools.runs import files
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of
from icestools.settings.values import SWITCH


def main_file(path: Path) -> Path:
    """INPUT is the main file, or its folder."""
    disk = files.current()
    if disk.is_folder(path):
        return disk.find(path, "main") or path / "main"
    return path


def _located(path: Path, folder: Path) -> Path:
    """The file as named, or else in the model's folder."""
    disk = files.current()
    if disk.is_file(path):
        return path
    return disk.find(folder, path.as_posix()) or path


def add_options_file(settings: Settings, folder: Path) -> None:
    """Take further settings from the file of -m."""
    path = settings.get(s.OPTIONS)
    if path is None:
        return
    known = {setting.short: setting for setting in s.OF_THE_MANUAL}
    words = iter(read_words(_located(path, folder)))
    for word, where in words:
        setting = known.get(word.lower())
        if setting is None:
            raise InputError(f"{where}: expected one of {' '.join(known)}, found {word!r}.\nCorrect it.")
        if setting.kind is SWITCH:
            settings.derive(setting, True, where)
            continue
        value, _ = next(words, (None, None))
        if value is None:
            raise InputError(f"{where}: expected a value after {word}, found the end of the file.\nAdd one.")
        settings.derive(setting, value, where)


def parameter_sets(settings: Settings, model: Model, folder: Path) -> ParameterSets:
    path = settings.get(s.SWITCHES)
    if path is None:
        return ParameterSets.of_model(model.switches)
    return read_parameter_sets(_located(path, folder), model.switches)


def estimation_options(settings: Settings, folder: Path) -> EstimationOptions:
    _add_optimiser_file(settings, folder)
    return EstimationOptions(optimisers=tuple(_optimiser(settings, method) for method in settings[s.METHOD]))


def _add_optimiser_file(settings: Settings, folder: Path) -> None:
    path = settings.get(s.OPTIMISER)
    if path is None:
        return
    known = {setting.key: setting for setting in s.KEYWORDS}
    given = read_keywords(_located(path, folder), list(known))
    for key, (value, where) in given.items():
        settings.derive(known[key], int(value) if value.is_integer() else value, where)
    for method, keywords in s.KEYWORDS_BY_METHOD.items():
        keys = [setting.key for setting in keywords if setting.key in given]
        if keys and method not in settings[s.METHOD]:
            warn(f"{path}: {', '.join(keys)} had no effect. Give --method {method} to use that optimiser.")


def _optimiser(settings: Settings, method: str) -> OptimiserOptions:
    if method == "bfgs":
        return QuasiNewtonOptions(max_iterations=settings[s.BFGSITER])
    if method == "hooke":
        return HookeJeevesOptions(
            step_factor=settings[s.RHO],
            first_step=settings[s.LAMBDA],
            smallest_step=settings[s.HOOKEEPS],
            max_simulations=settings[s.HOOKEITER],
        )
    return AnnealingOptions(
        seed=seed_of(settings, s.SEED),
        max_simulations=settings[s.SIMANNITER],
        temperature=settings[s.T],
        cooling_factor=settings[s.RT],
        adjustments_per_temperature=settings[s.NT],
        rounds_per_adjustment=settings[s.NS],
        first_step=settings[s.VM],
        adjustment_strength=settings[s.CSTEP],
        tolerance=settings[s.SIMANNEPS],
    )
