"""The stock that an assessment hands on to the other commands."""

from dataclasses import replace
from typing import Any

import numpy as np

from icestools.assessment.cohorts import Assessed
from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.loading.catches import CatchData
from icestools.commands.shared import record
from icestools.core import history
from icestools.core.arrays import span, span_where
from icestools.core.history import History
from icestools.errors import warn
from icestools.formats.stock_writer import write_stock
from icestools.settings import stock as s_stock

_WILD_F = 5


def hand_on(run: Run, data: CatchData, assessed: Assessed, title: str, said: list[str], remedy: str) -> History:
    """Add N, F and the stock summary to the results, and write the folder that the other commands take.

    `remedy` is the advice for a cohort with no estimate of survivors.
    """
    stock, past = data.with_results(assessed), data.history(assessed)
    years, ages = assessed.years, assessed.ages
    run.figures.add("n", assessed.numbers, year=range(years.start, years.stop + 1), age=ages)
    run.figures.add("f", assessed.f, year=years, age=ages)
    for quantity, values in past.series.items():
        run.figures.add(quantity, values, year=years)
    if (unknown := np.isnan(past.series["ssb"])).any():
        warn(f"SSB is missing in {span_where(years, unknown)}, for want of weights, maturity or spawning shares.")
    if (untraced := (data.catches.catch > 0) & ((assessed.f == 0) | (assessed.numbers[:-1] == 0))).any():
        warn(
            f"In {span_where(years, untraced.any(axis=1))} some fish were caught from a cohort with no estimate of "
            f"survivors; its F is set to 0 and its N is too low. {remedy}"
        )
    if (wild := assessed.f > _WILD_F).any():
        warn(
            f"F reaches {assessed.f.max():.3g}, and is above {_WILD_F} in {span_where(years, wild.any(axis=1))} at age "
            f"{span_where(ages, wild.any(axis=0))}: those catches are too few to carry a cohort. Lower last_age."
        )
    for name, text in write_stock(
        replace(stock, summary=history.as_summary(past, f"{stock.title} - {run.id}")), run.id
    ).items():
        run.write(name, text)
    kept: dict[str, Any] = record.carried_settings(
        run, [s_stock.N.name, s_stock.F.name, s_stock.STOCK_RECRUIT.name, "xsa.tuning"]
    )
    run.write(settings_file.FILE_NAME, settings_file.write(kept, run.id))
    record.describe_points(run)
    scope = f"Years {span(years)}; ages {span(ages)}, the last a plus group; Fbar over ages {span(data.fbar_ages)}."
    run.about |= record.past(past, past.pairs())
    run.about |= {"title": f"{title}: {stock.title}", "assumptions": [scope, *said], "years": years, "ages": ages}
    return past
