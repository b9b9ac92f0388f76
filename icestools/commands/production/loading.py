"""From the input and the settings to the data and options of a production or depletion model.

A setting is read only if the model uses it, so that the run warns of one that has no effect.
"""

from pathlib import Path

from icestools.assessment.production import PRODUCTION_MODELS, ProductionOptions, Scenario
from icestools.assessment.production.options import MODELS_WITH_K
from icestools.assessment.retrospective import usual_peels
from icestools.commands.production import settings as s
from icestools.commands.production.description import PERCENTS
from icestools.core.catch_rates import CatchSeries
from icestools.core.scale import Figure, check_all, level_scale
from icestools.errors import InputError, percent_warning, warn
from icestools.formats.catch_series import read_catch_series
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings.model import Settings

DEFAULT_INPUT = "data.csv"


def load_data(path: Path, settings: Settings) -> CatchSeries:
    """A folder stands for its data.csv."""
    disk = files.current()
    if disk.is_folder(path):
        path = path / DEFAULT_INPUT
    if path.name == DEFAULT_INPUT and not disk.is_file(path):
        raise InputError(
            f"{path}: expected a table of year, catch, and an index or effort, found no such file.\n"
            "Name the CSV file or workbook: icestools production FILE. For a sample: icestools example namibian_hake"
        )
    return read_catch_series(TextFile.read(path), settings.get(s.INDICES) or ())


def model_options(settings: Settings, data: CatchSeries) -> ProductionOptions:
    model, error = settings[s.MODEL], settings[s.ERROR]
    is_production = model in PRODUCTION_MODELS
    has_choice_of_target = error == "normal" and any(series.effort is not None for series in data.series)
    proportion = settings[s.INITIAL_PROPORTION] if model in MODELS_WITH_K else 1.0
    return ProductionOptions(
        model=model,
        error=error,
        fit_to=settings[s.FIT_TARGET] if has_choice_of_target else s.FIT_TARGET.default,
        initial_proportion=None if proportion == s.ESTIMATE else float(proportion),
        shape=settings.get(s.SHAPE) if model == "pella" else None,
        m=None if is_production else settings.get(s.M),
        timing=settings[s.TIMING],
        lag=settings[s.LAG] if is_production else 0,
        remove_years=settings.get(s.REMOVE_YEARS) or (),
    )


def scenarios(settings: Settings, data: CatchSeries) -> list[Scenario]:
    """The projections, each once. Warns of a catch or effort that seems to be in another unit than the data's."""
    chosen = [Scenario.parse(text) for text in dict.fromkeys(settings.get(s.OPTION) or ())]
    scales = {"catch": level_scale(data.catch, "the catches")}
    efforts = [series.effort for series in data.series if series.effort is not None]
    if efforts:
        scales["effort"] = level_scale(efforts[0], "the effort")
    check_all(
        Figure(f"{scenario.quantity} in option", scenario.value, scales[scenario.quantity])
        for scenario in chosen
        if scenario.quantity in scales and scenario.value is not None
    )
    return chosen


def peels(settings: Settings, data: CatchSeries, options: ProductionOptions) -> int:
    """A depletion model has none unless asked: half a season says little about the whole."""
    asked = settings.get(s.RETRO)
    if asked is not None:
        return asked
    return usual_peels(data.periods) if options.is_production else 0


def percents(settings: Settings) -> list[float]:
    asked = settings.get(s.PERCENTILES) or ()
    if warning := percent_warning(s.PERCENTILES.key, max(asked, default=0)):
        warn(warning)
    return sorted({*PERCENTS, *asked})
