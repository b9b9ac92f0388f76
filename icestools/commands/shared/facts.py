"""The parts of a run's description that several commands have."""

from icestools.commands.loading.units import warn_of_marked_points
from icestools.core import scale
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.formats import prediction_csv
from icestools.report.descriptions import (
    FleetFacts,
    FleetInputs,
    InputsTable,
    PredictionFacts,
    StockFacts,
    StockHistory,
    StockRecruitPairs,
)
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def stock_facts(settings: Settings, history: History | None = None, pairs: Pairs | None = None) -> StockFacts:
    """The reference points that are set, and what the stock summary and its figures are made from."""
    # A command that uses the points checks them where it loads them.
    if all(line in settings.declared.values() for line in s_stock.LINES):
        series = history.series if history else {}
        ssb = series.get("ssb", pairs.ssb if pairs else ())
        warn_of_marked_points(settings, ssb=scale.ssb_scale(ssb), f=scale.f_scale(series.get("f", ())))
    has_note = s_stock.POINTS_NOTE.name in settings.declared
    return StockFacts(
        points=s_stock.reference_points(settings),
        points_note=settings.get(s_stock.POINTS_NOTE) if has_note else None,
        history=history_facts(history),
        pairs=pair_facts(pairs),
    )


def history_facts(history: History | None) -> StockHistory | None:
    if history is None or not history.years:
        return None
    return StockHistory(
        source=history.source,
        years=history.years,
        recruit_age=history.recruit_age,
        fbar=span(history.fbar_ages or ()),
        series=history.series,
        intervals=history.intervals or None,
        intervals_are_lower_bound=history.intervals_are_lower_bound or None,
    )


def pair_facts(pairs: Pairs | None) -> StockRecruitPairs | None:
    if pairs is None or not pairs.years:
        return None
    return StockRecruitPairs(years=pairs.years, ssb=pairs.ssb, recruits=pairs.recruits)


def prediction_facts(inputs: Prediction) -> PredictionFacts:
    fleets = [
        FleetInputs(
            name=fleet.name,
            has_discards=bool(fleet.discards_selection.any()),
            fbar=span(fleet.fbar_ages),
            sel_land=fleet.landings_selection,
            sel_disc=fleet.discards_selection,
            land_wt=fleet.landings_weight,
            disc_wt=fleet.discards_weight,
        )
        for fleet in inputs.fleets
    ]
    table = InputsTable(
        first_year=inputs.first_year,
        ages=inputs.ages,
        plus_group=inputs.plus_group,
        n=prediction_csv.inputs_columns(inputs)["n"],
        m=inputs.m,
        mat=inputs.maturity,
        pf=inputs.pf,
        pm=inputs.pm,
        stock_wt=inputs.stock_weight,
        fleets=fleets,
    )
    return PredictionFacts(
        fbar=span(inputs.fbar_ages),
        fleets=[
            FleetFacts(name=fleet.name, has_discards=fleet.has_discards or inputs.discarding.rate > 0, fbar=fleet.fbar)
            for fleet in fleets
        ],
        inputs=table,
    )
