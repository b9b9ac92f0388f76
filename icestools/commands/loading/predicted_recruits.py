"""The predictions of `rct3` as a forecast's recruits and starting numbers."""

import math
from pathlib import Path

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.core.prediction import Prediction
from icestools.core.stock import AgeTable, Role
from icestools.errors import warn
from icestools.formats import rct3
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings.model import Settings

# How far a prediction may lie outside the stock's recruits: with a history, and with only a value or two to go by.
_FAR, _FAR_FROM_FEW, _FEW = 5, 30, 5
_OTHER_SCALE = math.log(1.5)


def load(
    source: Path, inputs: Prediction, aligned: Aligned | None, pairs: Pairs | None, settings: Settings
) -> tuple[dict[int, float], dict[int, float], str]:
    """Recruits by year, older starting numbers by age, and what to call them."""
    path = source / rct3.PREDICTIONS_FILE if files.current().is_folder(source) else source
    found = rct3.read_predictions(TextFile.read(path))
    first, youngest, stated = inputs.first_year, inputs.ages.start, _stated_age(path, found, settings)
    age = youngest if stated is None else stated
    recruits, numbers, used = {}, {}, {}
    left_out: dict[str, list[int]] = {}
    for year_class, value in found.predicted.items():
        reason, now = "", first - year_class
        if year_class in found.vpa:
            reason = "it has a VPA value, so its prediction is a hindcast"
        elif age == youngest and now <= age:
            recruits[year_class + age] = value
        elif age < youngest:
            reason = f"the prediction is for age {age}, and the stock starts at age {youngest}"
        elif now < age:
            reason = f"it reaches age {age} only after the start of {first}; predict it at age {youngest}"
        elif now > inputs.ages[-1] - inputs.plus_group:
            reason = f"it has no age of its own in the stock in {first}"
        elif math.isnan(share := _survival(aligned, year_class, range(age, now))):
            reason = f"the input lacks the F and M to bring it forward to {first}; give it with numbers"
        else:
            numbers[now] = value * share
        if reason:
            left_out.setdefault(reason, []).append(year_class)
        else:
            used[year_class] = value
    for reason, classes in left_out.items():
        warn(f"{path}: year class {span(classes)} is left out: {reason}.")
    if not found.predicted:
        warn(f"{path} holds no prediction.")
    if aligned:
        _check_vpa(path, found.vpa, aligned.stock.need(Role.N), age)
    _check_scale(path, used, _usual(inputs, aligned, pairs, age, settings), age)
    return recruits, numbers, "RCT3 estimate" + f", taken to be of age {age}" * (stated is None)


def _stated_age(path: Path, found: rct3.Predictions, settings: Settings) -> int | None:
    """The age of the `rct3` run, else that in the forecast's own settings file."""
    entry = settings.entries.get(s_recruits.AGE.name)
    if entry and found.age is None:
        settings.read.add(s_recruits.AGE.name)
        return s_recruits.AGE.kind.parse(entry.value)
    if entry and entry.value != found.age:
        warn(f"{path} is for age {found.age}, which is used, but age under [rct3] is {entry.value}.")
    return found.age


def _cell(table: AgeTable, year_class: int, age: int) -> float:
    return float(table.at(range(year_class + age, year_class + age + 1), range(age, age + 1))[0, 0])


def _survival(aligned: Aligned | None, year_class: int, ages: range) -> float:
    if aligned is None:
        return math.nan if ages else 1.0
    return math.exp(-sum(_cell(aligned.stock.need(role), year_class, a) for role in (Role.F, Role.M) for a in ages))


def _check_vpa(path: Path, vpa: dict[int, float], n: AgeTable, age: int) -> None:
    """The VPA column should be the stock's own N at that age, give or take a revision."""
    misfit = {}
    for other in n.age_range:
        both = [(value, own) for year, value in vpa.items() if value > 0 and (own := _cell(n, year, other)) > 0]
        if both:
            misfit[other] = float(np.median([abs(math.log(value / own)) for value, own in both]))
    if age not in misfit:
        return
    best = min(misfit, key=misfit.__getitem__)
    if misfit[best] < min(misfit[age] / 3, _OTHER_SCALE):
        warn(f"{path}: the VPA values are taken as age {age}, but match age {best} of {n.source}. Set age of rct3.")
    elif misfit[age] > _OTHER_SCALE:
        warn(
            f"{path}: the VPA values differ from age {age} of {n.source} by a factor of about "
            f"{math.exp(misfit[age]):.4g}. Check their units (thousands) and their age."
        )


def _usual(
    inputs: Prediction, aligned: Aligned | None, pairs: Pairs | None, age: int, settings: Settings
) -> list[float]:
    if aligned:
        n = aligned.stock.need(Role.N)
        values = n.at(n.years, range(age, age + 1))[:, 0].tolist()
    elif pairs and pairs.years and age == inputs.ages.start:
        values = pairs.recruits.tolist()
    else:
        place = max(age - inputs.ages.start, 0)
        values = [*inputs.numbers[place : place + 2].tolist(), settings.get(s_inputs.MEAN_RECRUITS) or 0]
    return [value for value in values if value > 0]


def _check_scale(path: Path, used: dict[int, float], usual: list[float], age: int) -> None:
    far = _FAR if len(usual) > _FEW else _FAR_FROM_FEW
    odd = [year for year, value in used.items() if usual and not min(usual) / far <= value <= max(usual) * far]
    if odd:
        warn(
            f"{path}: the prediction for year class {span(odd)} ({used[odd[0]]:.0f}) is out of scale with the stock's "
            f"numbers at age {age} ({min(usual):.0f} to {max(usual):.0f}). Check the units: a forecast takes thousands."
        )
