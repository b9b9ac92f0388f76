"""Prediction inputs from an index, a SAM folder, an FLR table, inputs.csv or a SEN file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from icestools.commands.loading import practices
from icestools.commands.loading.first_year import derive_first_year
from icestools.commands.loading.origins import load_origins
from icestools.commands.loading.state_space import load_state_space
from icestools.commands.loading.stock import aligned_stock, assessed_stock, ends, read_pairs, stock_history, wrong_kind
from icestools.commands.loading.titles import name_in
from icestools.commands.loading.units import warn_of_units
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, span
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.core.stock import Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError, suggestion, warn
from icestools.forecast import averaging, recruits, yearly_inputs
from icestools.forecast.origins import Origins
from icestools.forecast.stochastic.state_space_inputs import POOL_YEARS, StateSpaceInputs
from icestools.forecast.stock_scale import StockScale
from icestools.forecast.zero_weights import zero_weights_of
from icestools.formats import aberdeen, prediction_csv, stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.mfdp import Control
from icestools.formats.stock_files import StockFiles
from icestools.formats.text.file import TextFile
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import Setting, Settings


@dataclass(frozen=True, eq=False)
class ForecastData:
    """Prediction inputs and what came with them. `aligned` and `history` exist if the input has a past.

    `numbers_cv` is the CV of the starting numbers by age, as a SEN file gives it. `scale` is the size of the
    stock before the settings' numbers are laid over it. `block_years` are those of a file with a block a year.
    `state_space` is there if the inputs are those of a fit that is to be simulated with its process error.
    `past_ssb` is what prepared inputs keep of their history, in tonnes by year.
    """

    inputs: Prediction
    aligned: Aligned | None = None
    history: History | None = None
    pairs: Pairs | None = None
    control: Control | None = None
    numbers_cv: Array | None = None
    scale: StockScale | None = None
    block_years: range | None = None
    uncertainty: Uncertainty | None = None
    state_space: StateSpaceInputs | None = None
    origins: Origins = field(default_factory=Origins)
    past_ssb: Mapping[int, float] = field(default_factory=dict)


def load_biology(path: Path, settings: Settings, dated: bool = False) -> ForecastData:
    """Inputs without recruits or replaced numbers. Unless `dated`, the first year need not be known."""
    path = stock_files.locate(path)
    data = _read(path, settings, dated)
    inputs = _with_fleet_ages(data.inputs, settings)
    inputs.require_valid()
    inputs = practices.with_discarding(inputs, settings)
    for finding in zero_weights_of(inputs, path.name or inputs.title):
        warn(finding)
    pairs_file = settings.get(s_stock.STOCK_RECRUIT)
    scale = StockScale(inputs=inputs, aligned=data.aligned, history=data.history)
    if not pairs_file:
        return replace(data, inputs=inputs, pairs=data.history.pairs() if data.history else None, scale=scale)
    pairs = read_pairs(pairs_file)
    if scale.check_pairs(pairs):
        scale = replace(scale, pairs=pairs)
    return replace(data, inputs=inputs, pairs=pairs, scale=scale)


def load_prediction(path: Path, settings: Settings) -> ForecastData:
    """Inputs that are ready to project."""
    data = load_biology(path, settings, dated=True)
    given = recruits.KnownNumbers(
        recruits=settings.get(s_inputs.RECRUITS) or {}, numbers=settings.get(s_inputs.NUMBERS) or {}
    )
    mean = _mean_recruits(data, settings)
    inputs = practices.with_rho(data.inputs, data.aligned, settings, path)
    inputs = practices.with_last_recruits(inputs, data.aligned, settings, mean)
    predicted = _predicted_numbers(data, settings)
    inputs = recruits.with_known_numbers(inputs, given, predicted)
    inputs = recruits.with_mean_recruits(inputs, mean.value, mean.basis)
    scale = data.scale
    assert scale is not None
    if np.isnan(scale.inputs.numbers).all():
        # The settings give every age, so those are all there is to go by.
        scale = replace(scale, inputs=replace(scale.inputs, numbers=inputs.numbers))
    warn_of_units(settings, scale, data.control)
    origins = load_origins(data.inputs, inputs, settings, given=given, predicted=predicted)
    return replace(data, inputs=inputs, scale=scale, origins=origins, past_ssb=settings.get(s_inputs.PAST_SSB) or {})


def warn_of_unused_blocks(data: ForecastData, settings: Settings) -> None:
    """For a short-term forecast, whose length the blocks of its input do not set."""
    blocks, count = data.block_years, settings[s_forecast.YEARS]
    if blocks and len(blocks) > count and not settings.is_given(s_forecast.YEARS):
        warn(
            f"years: the input has a block for each of {span(blocks)}, but the forecast ends in {blocks[count - 1]}. "
            f"Set years to {len(blocks)} to use them all, or to {count} to confirm."
        )


def _read(path: Path, settings: Settings, dated: bool) -> ForecastData:
    stock = assessed_stock(path, settings)
    if stock:
        return _from_stock(stock, settings)
    file = TextFile.read(path)
    kind = kind_of(file)
    if kind is Kind.INPUTS:
        return _from_csv(file, settings, dated)
    if kind is Kind.SEN:
        return _from_sen(file, settings)
    raise wrong_kind(file, f"prediction inputs, a SEN file, {stock_files.STOCK_INPUTS}")


def _from_stock(found: StockFiles, settings: Settings) -> ForecastData:
    aligned = aligned_stock(found, settings)
    fbar_ages = settings[s_stock.FBAR]
    if found.future:
        data = ForecastData(yearly_inputs.from_future(aligned, fbar_ages, found.future_fleets))
        _require_first_year(settings, data.inputs.first_year, found.stock.need(Role.N).source)
    elif fit := load_state_space(aligned, found.uncertainty, settings):
        data = ForecastData(
            fit.prediction, aligned=aligned, history=stock_history(found, aligned, settings), state_space=fit
        )
    else:
        derive_first_year(found.stock, settings)
        options = practices.averaging_options(found.stock, settings)
        inputs = averaging.from_history(aligned, settings[s_inputs.FIRST_YEAR], fbar_ages, options)
        data = ForecastData(
            inputs, aligned=aligned, history=stock_history(found, aligned, settings), uncertainty=found.uncertainty
        )
    if found.control:
        return replace(data, inputs=_with_control(data.inputs, found.control), control=found.control)
    return data


def _with_control(inputs: Prediction, control: Control) -> Prediction:
    """The fleets' Fbar ages and the recruits of an MFDP control file."""
    count = len(inputs.fleets)
    ages_fit = len(control.fleet_fbar_ages) in (0, count)
    targets_fit = all(len(targets) in (1, count) for targets in control.interim)
    if not (ages_fit and targets_fit):
        raise InputError(
            f"{control.source}: expected Fbar ages, flags and targets for the index's {count} fleet(s), or one "
            "for all; found another number.\nCorrect the control file, or list the fleet files in the index."
        )
    fleets = inputs.fleets
    if count > 1 and control.fleet_fbar_ages:
        fleets = tuple(
            replace(fleet, fbar_ages=ages) for fleet, ages in zip(fleets, control.fleet_fbar_ages, strict=True)
        )
    return replace(
        inputs,
        fleets=fleets,
        recruits=dict(enumerate(control.recruits, start=inputs.first_year)),
        basis={**inputs.basis, "recruits": control.source},
    )


def _require_first_year(settings: Settings, year: int, source: str) -> None:
    settings.derive(s_inputs.FIRST_YEAR, year, source)
    if settings[s_inputs.FIRST_YEAR] != year:
        raise InputError(
            f"first_year: expected {year}, the first year of {source}, found {settings[s_inputs.FIRST_YEAR]}.\n"
            "Remove the setting, or correct the file."
        )


def _from_csv(file: TextFile, settings: Settings, dated: bool) -> ForecastData:
    table, name = prediction_csv.read_inputs(file), file.path.name
    if table.first_year is not None:
        _require_first_year(settings, table.first_year, name)
    settings.derive(s_stock.NAME, name, name)
    if table.fbar_ages:
        settings.derive(s_stock.FBAR, ends(table.fbar_ages), name)
    basis = dict.fromkeys(("numbers", "selection", "weights", "biology", "recruits"), f"as in {name}")
    if table.is_mfdp:
        basis["selection"] += ", with Sel and CWt taken as landings and no discards"
    fbar_ages = settings[s_stock.FBAR]
    m, maturity, pf, pm, stock_weight = table.biology

    def unless_set(setting: Setting[float], in_file: Array) -> Array:
        share = settings.get(setting)
        return in_file if share is None else np.full_like(in_file, share)

    inputs = Prediction(
        title=settings[s_stock.NAME],
        first_year=settings[s_inputs.FIRST_YEAR] if dated else settings.get(s_inputs.FIRST_YEAR) or 0,
        ages=table.ages,
        plus_group=settings[s_stock.PLUS_GROUP],
        fbar_ages=fbar_ages,
        numbers=table.numbers,
        m=m,
        maturity=maturity,
        pf=unless_set(s_inputs.PF, pf),
        pm=unless_set(s_inputs.PM, pm),
        stock_weight=stock_weight,
        fleets=tuple(replace(fleet, fbar_ages=fbar_ages) for fleet in table.fleets),
        recruits=table.recruits,
        basis=basis,
    )
    return ForecastData(inputs, block_years=table.block_years)


def _from_sen(file: TextFile, settings: Settings) -> ForecastData:
    sen, name = aberdeen.read_sen(file), file.path.name
    _require_first_year(settings, sen.first_year, name)
    settings.derive(s_stock.NAME, name_in(sen.title) or name, name)
    if sen.fbar_ages:
        settings.derive(s_stock.FBAR, ends(sen.fbar_ages), name)
    tables = yearly_inputs.SenTables(
        source=name, first_year=sen.first_year, ages=sen.ages, by_age=sen.by_age, by_year=sen.by_year
    )
    inputs = yearly_inputs.from_sen_tables(
        tables,
        title=settings[s_stock.NAME],
        plus_group=settings[s_stock.PLUS_GROUP],
        fbar_ages=settings[s_stock.FBAR],
        pf=settings[s_inputs.PF],
        pm=settings[s_inputs.PM],
    )
    return ForecastData(inputs, numbers_cv=sen.cv_by_age["N"])


def _with_fleet_ages(inputs: Prediction, settings: Settings) -> Prediction:
    given = {name.lower(): ages for name, ages in (settings.get(s_stock.FLEET_FBAR) or {}).items()}
    names = [fleet.name for fleet in inputs.fleets]
    for name in given:
        if name not in map(str.lower, names):
            raise InputError(f"fleet_fbar: expected a fleet of the stock, found {name!r}.\n{suggestion(name, names)}")
    fleets = tuple(replace(fleet, fbar_ages=given.get(fleet.name.lower(), fleet.fbar_ages)) for fleet in inputs.fleets)
    return replace(inputs, fleets=fleets)


def _predicted_numbers(data: ForecastData, settings: Settings) -> recruits.KnownNumbers | None:
    source = settings.get(s_inputs.RCT3)
    if source is None:
        return None
    # Imported only now, so that other forecasts do not wait for them.
    from icestools.commands.loading.predicted_recruits import read_year_classes
    from icestools.forecast.year_classes import place_predictions

    return place_predictions(
        read_year_classes(source, settings),
        data.inputs,
        stock=data.aligned.stock if data.aligned else None,
        pairs=data.pairs,
        mean_recruits=settings.get(s_inputs.MEAN_RECRUITS),
    )


def _mean_recruits(data: ForecastData, settings: Settings) -> recruits.AssumedRecruits:
    aligned = data.aligned
    if settings.is_given(s_inputs.MEAN_RECRUITS) or aligned is None:
        return recruits.AssumedRecruits(settings.get(s_inputs.MEAN_RECRUITS), "given as mean_recruits")
    past_years = recruits.years_with_recruits(aligned.stock, before=data.inputs.first_year)
    if data.state_space:
        past_years = aligned.stock.need(Role.N).years[-POOL_YEARS:]
    if past_years:
        settings.derive(s_inputs.RECRUIT_YEARS, ends(past_years), aligned.stock.need(Role.N).source)
    elif not settings.is_given(s_inputs.RECRUIT_YEARS):
        return recruits.AssumedRecruits(None, "")
    mean = recruits.geometric_mean_recruits(aligned.stock, settings[s_inputs.RECRUIT_YEARS])
    settings.derive(s_inputs.MEAN_RECRUITS, mean.value, "geometric mean")
    basis = f"geometric mean of {span(mean.years)}"
    return recruits.AssumedRecruits(settings[s_inputs.MEAN_RECRUITS], basis)
