"""`icestools rct3`."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict

import numpy as np

from icestools.assessment import calibration
from icestools.assessment.calibration import Options, YearClass
from icestools.commands.base import Command, Run, Views
from icestools.commands.rct3 import settings as s
from icestools.commands.rct3 import views
from icestools.commands.rct3.description import Rct3Description
from icestools.commands.rct3.loading import load_series
from icestools.commands.rct3.result import Rct3Result
from icestools.commands.rct3.settings import SETTINGS
from icestools.core.arrays import span
from icestools.errors import InputError, warn
from icestools.formats import rct3
from icestools.formats.rct3 import MEAN, Series
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings import stock as s_stock

# Beyond this factor from every VPA value, a prediction is more likely a fault in the data.
_FAR = 5


def _run(run: Run) -> None:
    settings = run.settings
    series, said = load_series(run.path, settings)
    plus_one, power = settings[s.LOG_PLUS_ONE], settings[s.POWER]
    options = Options(power, settings[s.RANGE], settings[s.SHRINK], settings[s.MIN_SE], settings[s.WEIGHTED_MEANS])
    _warn_of_values(series, plus_one)
    years = np.array(series.year_classes, dtype=float)
    vpa, indices = calibration.logs(series.vpa, plus_one), calibration.logs(series.indices, plus_one)
    tried = {year: calibration.predict(years, vpa, indices, year, options) for year in _targets(run, series)}
    _warn_of_results(tried, series, options)
    results = {year: result for year, result in tried.items() if not math.isnan(result.log_wap)}
    if not results:
        raise InputError(
            f"{run.path}: expected a survey that can predict year class {span(list(tried))}, found none.\n"
            f"A survey needs an index for it, and {calibration.FEWEST_POINTS} earlier year classes with a VPA value."
        )
    run.figures.add("vpa", series.vpa, year=series.year_classes)
    run.figures.add("log_vpa", vpa, year=series.year_classes)
    for year, result in results.items():
        _add(run, series, year, result)
    table = run.figures.array
    columns = [table(key, year=series.year_classes) for key in ("recruitment", "internal_se", "external_se")]
    run.write(
        rct3.PREDICTIONS_FILE, rct3.write_predictions(series, settings.get(s_recruits.AGE), np.column_stack(columns))
    )
    run.write(rct3.INPUT_FILE, rct3.write_series(series))
    run.about |= {
        "title": f"Recruitment from surveys (RCT3): {settings.get(s_stock.NAME) or series.title}",
        "assumptions": said + _assumptions(options, plus_one),
        "year_classes": series.year_classes,
        "predicted": list(results),
        "surveys": series.names,
        "log_indices": indices.T,
        "plus_one": plus_one,
    }


def _targets(run: Run, series: Series) -> list[int]:
    unknown = [year for year, value in zip(series.year_classes, series.vpa, strict=True) if np.isnan(value)]
    run.settings.derive(s.PREDICTIONS, unknown, "no VPA value")
    targets = sorted(set(run.settings[s.PREDICTIONS]))
    if not targets:
        raise InputError(
            f"{run.path}: expected a year class to predict, found none.\n"
            "Write -11 for its VPA value, or name it with --predictions."
        )
    if outside := [year for year in targets if year not in series.year_classes]:
        raise InputError(
            f"predictions: expected year classes of {run.path} ({span(series.year_classes)}), found {span(outside)}.\n"
            "Correct the setting; a year class is the year of birth."
        )
    return targets


def _add(run: Run, series: Series, year: int, result: YearClass) -> None:
    add = run.figures.add
    add("recruitment", math.exp(result.log_wap), year=year)
    add("log_recruitment", result.log_wap, year=year)
    add("internal_se", result.internal_se, year=year)
    add("external_se", result.external_se, year=year)
    add("variance_ratio", (result.external_se / result.internal_se) ** 2, year=year)
    named = [*((series.names[column], estimate) for column, estimate in result.surveys.items()), (MEAN, result.mean)]
    for (name, estimate), weight in zip(named, result.weights, strict=True):
        if estimate:
            for quantity, value in (asdict(estimate) | {"weight": weight}).items():
                if not math.isnan(value):
                    add(quantity, value, name=name, year=year)


def _warn_of_values(series: Series, plus_one: bool) -> None:
    years = np.array(series.year_classes)
    if gaps := sorted(set(range(years[0], years[-1])) - set(series.year_classes)):
        warn(f"There is no row for year class {span(gaps)}. Check the year classes of the input.")
    for place, (name, values) in enumerate(zip(["VPA", *series.names], [series.vpa, *series.indices.T], strict=True)):
        zeros, positive = years[values == 0].tolist(), values[values > 0]
        if zeros and not plus_one:
            warn(f"{name}: the 0 of year class {span(zeros)} has no logarithm and is left out; see log_plus_one.")
        elif zeros:
            warn(f"{name}: the 0 of year class {span(zeros)} counts as observed. If it is missing, write -11.")
        if plus_one and len(positive) and (median := np.median(positive)) < (1 if place else 20):
            warn(
                f"{name}: the values are so small (median {median:.3g}) that adding 1 distorts their logarithms. "
                "Set log_plus_one = false, or scale them up."
            )


def _doubts(result: YearClass, series: Series, options: Options) -> Iterator[str]:
    """Sentences that end before the year classes which they concern."""
    for column, reason in result.left_out.items():
        yield f"{series.names[column]} is left out, because {reason}"
    for column, estimate in result.surveys.items():
        if estimate.slope < 0:
            yield f"{series.names[column]} has a negative slope, so a high index predicts few recruits; better drop it"
        if max(estimate.se_prediction, options.min_se) <= calibration.SMALLEST_SE:
            yield f"{series.names[column]} fits without error and takes all the weight; set min_se"
    positive = series.vpa[series.vpa > 0]
    if math.isnan(result.log_wap):
        yield "There is no prediction, for want of a usable survey"
    elif not result.surveys:
        yield "The prediction is only the VPA mean, for want of a usable survey"
    elif len(positive) and not math.log(positive.min() / _FAR) < result.log_wap < math.log(positive.max() * _FAR):
        yield f"The prediction lies more than a factor of {_FAR} outside the VPA values; check the indices"


def _warn_of_results(results: Mapping[int, YearClass], series: Series, options: Options) -> None:
    concerned = defaultdict(list)
    for year, result in results.items():
        for doubt in _doubts(result, series, options):
            concerned[doubt].append(year)
    for doubt, years in concerned.items():
        warn(f"{doubt} (year class {span(years)}).")


def _assumptions(options: Options, plus_one: bool) -> list[str]:
    means = "weighted" if options.weighted_means else "unweighted"
    taper = f"Time taper of power {options.power:g} over {options.span:g} years; r2 and the s.e. of the VPA mean are"
    return [
        f"Calibration regressions (type C) on ln({'value + 1' if plus_one else 'value'}), each over the earlier year "
        "classes only, with the forecast/hindcast variance correction.",
        f"{taper} about {means} means." if options.power else "No time taper.",
        f"Estimates are {'' if options.shrink else 'not '}shrunk towards the VPA mean. "
        f"The minimum s.e. for weighting is {options.min_se:g}.",
    ]


COMMAND = Command(
    name="rct3",
    help="Predict recruitment from survey indices by calibration regression. INPUT is an RCT3 file, a CSV of "
    "year_class, vpa and indices, or a stock with N and tuning data (an index or a run folder). A forecast "
    "takes the predictions with --rct3 FOLDER.",
    examples=(
        "xsa --out assessment",
        "rct3 assessment --survey-ages 1-2 --leave-out 3 --shrink --out recruits",
        "example recruit_surveys",
        "rct3 recruit_surveys/input.txt",
    ),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=Rct3Description, main=views.main, full=views.full),
    result=Rct3Result,
)
