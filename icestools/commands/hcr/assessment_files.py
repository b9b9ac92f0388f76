"""One simulation's data of one year as a folder that `xsa` or `sam` takes, with the estimates that the loop used."""

from dataclasses import asdict
from typing import Any

import numpy as np

from icestools.assessment.sam.data import SamData
from icestools.commands import settings_file
from icestools.commands.xsa import settings as s_xsa
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, within
from icestools.core.stock import AgeTable, Role, Stock, Survey
from icestools.formats import lowestoft, sam_config
from icestools.formats.stock_writer import write_stock
from icestools.settings import stock as s_stock
from icestools.simulation.management.assessed.data import AssessmentData
from icestools.simulation.management.assessed.method import Method
from icestools.simulation.management.assessed.python_method import PythonMethod
from icestools.simulation.management.assessed.sam import SamMethod
from icestools.simulation.management.assessed.sam_data import simulation_data
from icestools.simulation.management.assessed.xsa import XsaMethod
from icestools.simulation.management.snapshot import Snapshot

# Their type numbers in a Lowestoft file.
_F_TYPE, _N_TYPE = 12, 13


def folder_of(
    snapshot: Snapshot, method: Method, real: Aligned, *, fbar: range, title: str, run_id: str
) -> dict[str, str]:
    """The text of each file, by name. `real` is the stock of the input run."""
    data, estimates = snapshot.data, snapshot.estimates
    settings: dict[str, Any] = {s_stock.NAME.name: title, s_stock.FBAR.name: [fbar[0], fbar[-1]]}
    texts = {}
    if isinstance(method, PythonMethod):
        method = method.of_input
    if isinstance(method, SamMethod):
        sam = simulation_data(method.fit.data, data, simulation=0)
        tables = _sam_tables(sam, data)
        texts[sam_config.FILE_NAME] = sam_config.write_configuration(method.fit.configuration, sam, f"{title}.")
        weights = {}
        for number, fleet in enumerate(sam.fleets, start=1):
            if fleet.weights is not None:
                weights[str(number)] = name = f"weights_{number}.txt"
                table = AgeTable(name, fleet.years, fleet.ages, fleet.weights)
                texts[name] = lowestoft.write_data(f"{title} - weights of observations", 1, table)
        if weights:
            settings["sam.weights"] = weights
    else:
        assert isinstance(method, XsaMethod)
        tables = _xsa_tables(data, real, real_years=method.data.years)
        settings |= _xsa_settings(method)

    texts |= write_stock(Stock(title, title, tables=tables, surveys=_surveys(data)), run_id)
    texts[settings_file.FILE_NAME] = settings_file.write(settings, run_id)
    for name, type_number, values in (("loop_n.txt", _N_TYPE, estimates.n), ("loop_f.txt", _F_TYPE, estimates.f)):
        table = _table(values[..., 0], data)
        texts[name] = lowestoft.write_data(f"{title} - as estimated in the loop", type_number, table)
    return texts


def _table(values: Array, data: AssessmentData) -> AgeTable:
    """From values by (year, age) that start with the data."""
    return AgeTable("the loop", range(data.years.start, data.years.start + len(values)), data.ages, values)


def _surveys(data: AssessmentData) -> tuple[Survey, ...]:
    return tuple(
        Survey(
            name=survey.name,
            catch=AgeTable(survey.name, survey.years, survey.ages, survey.index[..., 0]),
            effort=np.ones(len(survey.years)),
            start=survey.start,
            end=survey.end,
        )
        for survey in data.surveys
        if survey.index.size
    )


def _xsa_tables(data: AssessmentData, real: Aligned, real_years: range) -> dict[Role, AgeTable]:
    simulated = {
        Role.CATCH_N: data.catch_n,
        Role.CATCH_WT: data.catch_weight,
        Role.STOCK_WT: data.stock_weight,
        Role.M: data.m,
        Role.MATURITY: data.maturity,
    }
    tables = {role: _table(values[..., 0], data) for role, values in simulated.items()}
    rows = np.minimum(np.arange(len(data.years)), len(real_years) - 1)
    return tables | {role: _table(real.values(role, real_years)[rows], data) for role in (Role.PF, Role.PM)}


def _xsa_settings(method: XsaMethod) -> dict[str, Any]:
    """The options of the fit that are not the defaults. The files hold only the surveys and years that were chosen."""
    options = asdict(method.fit.options) | {s_xsa.RETRO.key: None}
    return {
        setting.name: options[setting.key]
        for setting in s_xsa.SETTINGS
        if options.get(setting.key) not in (None, setting.default)
    }


def _sam_tables(sam: SamData, data: AssessmentData) -> dict[Role, AgeTable]:
    catch = sam.fleets[0]
    biology = {
        Role.STOCK_WT: sam.stock_weight,
        Role.M: sam.m,
        Role.MATURITY: sam.maturity,
        Role.PF: sam.pf,
        Role.PM: sam.pm,
    }
    return {
        Role.CATCH_N: AgeTable(catch.name, catch.years, catch.ages, catch.values),
        Role.CATCH_WT: _table(sam.catch_weight[within(data.years, sam.years)], data),
        **{role: AgeTable("the loop", sam.years, sam.ages, values) for role, values in biology.items()},
    }
