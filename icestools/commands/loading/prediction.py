"""Prediction inputs from an index, a SAM folder, an FLR table, inputs.csv or a SEN file."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from icestools.commands.loading.stock import aligned_stock, assessed_stock, ends, read_pairs, stock_history, wrong_kind
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, span
from icestools.core.catches import ALL_FLEETS
from icestools.core.history import History, Pairs
from icestools.core.prediction import Fleet, Prediction
from icestools.core.stock import Role
from icestools.errors import InputError, suggestion, warn
from icestools.forecast import averaging
from icestools.formats import aberdeen, prediction_csv, stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.mfdp import Control
from icestools.formats.stock_files import StockFiles
from icestools.formats.text.file import TextFile
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


@dataclass(frozen=True, eq=False)
class ForecastData:
    """Prediction inputs and what came with them. `aligned` and `history` exist if the input has a past."""

    inputs: Prediction
    aligned: Aligned | None = None
    history: History | None = None
    pairs: Pairs | None = None
    control: Control | None = None
    numbers_cv: Array | None = None


def load_biology(path: Path, settings: Settings, dated: bool = False) -> ForecastData:
    """Inputs without recruits or replaced numbers. Unless `dated`, the first year need not be known."""
    path = stock_files.locate(path)
    if found := assessed_stock(path, settings):
        loaded = _from_stock(found, settings)
    else:
        file = TextFile.read(path)
        if kind_of(file) is Kind.INPUTS:
            loaded = _from_csv(file, settings, dated)
        elif kind_of(file) is Kind.SEN:
            loaded = _from_sen(file, settings)
        else:
            raise wrong_kind(file, "an index file, a run or SAM folder, an FLR table, prediction inputs or a SEN file")
    inputs = _with_fleet_ages(loaded.inputs, settings)
    inputs.require_valid()
    if pairs_file := settings.get(s_stock.STOCK_RECRUIT):
        return replace(loaded, inputs=inputs, pairs=read_pairs(pairs_file))
    return replace(loaded, inputs=inputs, pairs=loaded.history.pairs() if loaded.history else None)


def load_prediction(path: Path, settings: Settings) -> ForecastData:
    """Inputs that are ready to project."""
    loaded = load_biology(path, settings, dated=True)
    return replace(loaded, inputs=_with_population(loaded, settings))


def _from_stock(found: StockFiles, settings: Settings) -> ForecastData:
    aligned, control = aligned_stock(found, settings), found.control
    fbar = settings[s_stock.FBAR]
    if found.future:
        inputs, past = averaging.from_future(aligned, fbar), None
        _first_year(settings, inputs.first_year, found.stock.need(Role.N).source)
    else:
        if not settings.is_given(s_inputs.FIRST_YEAR):
            settings.derive(s_inputs.FIRST_YEAR, averaging.default_first_year(found.stock), "the years of F")
        rule = averaging.Averaging(
            settings[s_inputs.SELECTION_YEARS],
            settings[s_inputs.WEIGHT_YEARS],
            settings[s_inputs.BIOLOGY_YEARS],
            settings[s_inputs.RESCALE_F],
        )
        inputs = averaging.from_history(aligned, settings[s_inputs.FIRST_YEAR], fbar, rule)
        past = stock_history(aligned, settings)
    if control:
        inputs = _with_control(inputs, control)
    return ForecastData(inputs, None if found.future else aligned, past, control=control)


def _with_control(inputs: Prediction, control: Control) -> Prediction:
    count = len(inputs.fleets)
    if len(control.fleet_fbar_ages) not in (0, count) or any(len(y) not in (1, count) for y in control.interim):
        raise InputError(
            f"{control.source}: expected Fbar ages, flags and targets for the index's {count} fleet(s), or one "
            "for all; found another number.\nCorrect the control file, or list the fleet files in the index."
        )
    own_ages = control.fleet_fbar_ages if count > 1 else ()
    fleets = tuple(replace(f, fbar_ages=ages) for f, ages in zip(inputs.fleets, own_ages, strict=False))
    return replace(
        inputs,
        fleets=fleets or inputs.fleets,
        recruits=dict(enumerate(control.recruits, inputs.first_year)),
        basis={**inputs.basis, "recruits": control.source},
    )


def _first_year(settings: Settings, year: int, source: str) -> None:
    settings.derive(s_inputs.FIRST_YEAR, year, source)
    if settings[s_inputs.FIRST_YEAR] != year:
        raise InputError(
            f"first_year: expected {year}, the first year of {source}, found {settings[s_inputs.FIRST_YEAR]}.\n"
            "Remove the setting, or correct the file."
        )


def _from_csv(file: TextFile, settings: Settings, dated: bool) -> ForecastData:
    table, name = prediction_csv.read_inputs(file), file.path.name
    if table.first_year is not None:
        _first_year(settings, table.first_year, name)
    settings.derive(s_stock.NAME, name, name)
    fbar = settings[s_stock.FBAR]
    m, maturity, pf, pm, weight = table.biology
    pf, pm = (
        given if (share := settings.get(setting)) is None else np.full_like(given, share)
        for given, setting in ((pf, s_inputs.PF), (pm, s_inputs.PM))
    )
    first_year = settings[s_inputs.FIRST_YEAR] if dated else settings.get(s_inputs.FIRST_YEAR) or 0
    head = (settings[s_stock.NAME], first_year, table.ages, settings[s_stock.PLUS_GROUP], fbar, table.numbers)
    fleets = tuple(replace(fleet, fbar_ages=fbar) for fleet in table.fleets)
    basis = dict.fromkeys(("numbers", "selection", "weights", "biology"), f"as in {name}")
    return ForecastData(Prediction(*head, m, maturity, pf, pm, weight, fleets, basis=basis))


def _from_sen(file: TextFile, settings: Settings) -> ForecastData:
    sen, name = aberdeen.read_sen(file), file.path.name
    _first_year(settings, sen.first_year, name)
    settings.derive(s_stock.NAME, sen.title or name, name)
    if sen.fbar_ages:
        settings.derive(s_stock.FBAR, ends(sen.fbar_ages), name)
    fbar = settings[s_stock.FBAR]
    last = max([sen.first_year, *sen.by_year["HF"], *sen.by_year["K"]])
    years = range(sen.first_year, last + 1)
    effort, m_factor = (np.array([[sen.by_year[label].get(y, 1.0)] for y in years]) for label in ("HF", "K"))
    basis = dict.fromkeys(("numbers", "selection", "weights", "biology", "recruits"), f"as in {name}")
    if (effort == 1).all() and (m_factor == 1).all():
        effort, m_factor = effort[:1], m_factor[:1]
    else:
        basis["selection"] += ", times its yearly multipliers HF"
        basis["biology"] += ", with M times its yearly multipliers K"
    zeros = np.zeros((len(effort), len(sen.ages)))

    def table(label: str) -> Array:
        return zeros + sen.by_age.get(label, 0.0)

    several = "sI" in sen.by_age and "sH" in sen.by_age
    fleets = []
    if "sH" in sen.by_age or "sI" not in sen.by_age:
        selection = (table("sH") * effort, table("sD") * effort)
        fleets.append(Fleet("Hcons" if several else ALL_FLEETS, *selection, table("WH"), table("WD"), fbar))
    if "sI" in sen.by_age:
        fleets.append(Fleet("Ind" if several else ALL_FLEETS, table("sI"), zeros, table("WI"), zeros, fbar))
    pf, pm = (zeros + settings[setting] for setting in (s_inputs.PF, s_inputs.PM))
    head = (settings[s_stock.NAME], sen.first_year, sen.ages, settings[s_stock.PLUS_GROUP], fbar, sen.by_age["N"])
    biology = (table("M") * m_factor, table("MT"), pf, pm, table("WS"))
    inputs = Prediction(*head, *biology, tuple(fleets), sen.by_year["R"], basis=basis)
    return ForecastData(inputs, numbers_cv=sen.cv_by_age["N"])


def _with_fleet_ages(inputs: Prediction, settings: Settings) -> Prediction:
    given = {name.lower(): ages for name, ages in (settings.get(s_stock.FLEET_FBAR) or {}).items()}
    names = [fleet.name for fleet in inputs.fleets]
    for name in given.keys() - {name.lower() for name in names}:
        raise InputError(f"fleet_fbar: expected a fleet of the stock, found {name!r}.\n{suggestion(name, names)}")
    fleets = tuple(replace(f, fbar_ages=given.get(f.name.lower(), f.fbar_ages)) for f in inputs.fleets)
    return replace(inputs, fleets=fleets)


def _with_population(loaded: ForecastData, settings: Settings) -> Prediction:
    """Lay the user's recruits and numbers over the input's. `basis` gets an entry for each recruit year."""
    inputs = loaded.inputs
    first, youngest, basis = inputs.first_year, inputs.ages.start, dict(inputs.basis)
    given = settings.get(s_inputs.RECRUITS) or {}
    if early := [year for year in given if year < first]:
        warn(f"recruits of {span(early)} are not used: the forecast starts in {first}. Use numbers for older fish.")
    replaced = settings.get(s_inputs.NUMBERS) or {}
    if outside := [age for age in replaced if age not in inputs.ages]:
        raise InputError(f"numbers: expected ages of {span(inputs.ages)}, found {span(outside)}.\nCorrect the setting.")
    if youngest in replaced and given.get(first, replaced[youngest]) != replaced[youngest]:
        raise InputError(
            f"numbers and recruits give different values for age {youngest} in {first}.\nRemove one of them."
        )
    predicted, survivors, estimate = _predicted(loaded, settings)
    beaten = {year - youngest for year in predicted if year in given or (year == first and youngest in replaced)}
    if beaten := beaten | {first - age for age in survivors if age in replaced}:
        warn(f"The RCT3 prediction of year class {span(sorted(beaten))} is not used: recruits or numbers give it.")
    survivors = {age: value for age, value in survivors.items() if age not in replaced}
    layers = (
        ({} if np.isnan(inputs.numbers[0]) else {first: float(inputs.numbers[0])}, basis["numbers"]),
        (inputs.recruits, basis.get("recruits", "")),
        (predicted, estimate),
        ({year: value for year, value in given.items() if year >= first}, "given"),
        ({first: replaced[youngest]} if youngest in replaced else {}, "given"),
    )
    recruits: dict[int, float] = {}
    for values, origin in layers:
        recruits |= values
        basis |= {f"recruits {year}": origin for year in values}
    mean, basis["recruits"] = _mean_recruits(loaded, settings)
    numbers = inputs.numbers.copy()
    for age, value in (survivors | replaced).items():
        numbers[age - youngest] = value
    numbers[0] = recruits.get(first, np.nan if mean is None else mean)
    if survivors:
        basis["numbers"] += f", with age {span(sorted(survivors))} from the {estimate}"
    if older := [age for age in replaced if age != youngest]:
        basis["numbers"] += f", with age {span(older)} given"
    return replace(inputs, numbers=numbers, recruits=recruits, mean_recruits=mean, basis=basis)


def _predicted(loaded: ForecastData, settings: Settings) -> tuple[dict[int, float], dict[int, float], str]:
    if (source := settings.get(s_inputs.RCT3)) is None:
        return {}, {}, ""
    # Loaded only now, so that other forecasts do not wait for it.
    from icestools.commands.loading import predicted_recruits

    return predicted_recruits.load(source, loaded.inputs, loaded.aligned, loaded.pairs, settings)


def _mean_recruits(loaded: ForecastData, settings: Settings) -> tuple[float | None, str]:
    if settings.is_given(s_inputs.MEAN_RECRUITS) or loaded.aligned is None:
        return settings.get(s_inputs.MEAN_RECRUITS), "given as mean_recruits"
    stock = loaded.aligned.stock
    n = stock.need(Role.N)
    known = [y for y, r in zip(n.years, n.values[:, 0], strict=True) if r > 0 and y < loaded.inputs.first_year]
    if not known and not settings.is_given(s_inputs.RECRUIT_YEARS):
        return None, ""
    if known:
        settings.derive(s_inputs.RECRUIT_YEARS, [known[0], known[-1]], n.source)
    mean, years = averaging.geometric_mean_recruits(stock, settings[s_inputs.RECRUIT_YEARS])
    settings.derive(s_inputs.MEAN_RECRUITS, mean, "geometric mean")
    return settings[s_inputs.MEAN_RECRUITS], f"geometric mean of {span(years)}"
