"""Yield and SSB against F."""

from collections.abc import Sequence

import numpy as np

from icestools.commands.ypr.description import FineCurve, YprDescription
from icestools.report.chart import Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import RunData
from icestools.report.views.fishery import f_label, yield_lines


def per_recruit_chart(result: RunData[YprDescription]) -> Chart:
    curve = result.description.curve or _curve_of_grid(result)
    order = np.argsort(curve.f)
    f = curve.f[order]

    def marked(quantity: str, names: Sequence[str]) -> list[Mark]:
        on_axis = [name for name in names if result.figures.value("f", scenario=name) <= np.nanmax(f)]
        if not on_axis:
            return []
        x, y = result.figures.array("f", scenario=on_axis), result.figures.array(quantity, scenario=on_axis)
        return [Points(x, y, series=0, texts=on_axis)]

    yields = [*yield_lines(f, curve.landings[order], curve.discards[order]), *marked("landings", ["F0.1", "Fmax"])]
    biomass = [
        Line(f, curve.ssb[order], "SSB"),
        Line(f, curve.tsb[order], "Total biomass"),
        *marked("ssb", ["F35%SPR", "Fmed", "Fhigh"]),
    ]
    x_label = f_label(result.description.prediction)
    panels = [
        Panel(title="Yield per recruit", x_label=x_label, y_label="Yield per recruit (kg)", marks=yields),
        Panel(title="Biomass per recruit", x_label=x_label, y_label="Biomass per recruit (kg)", marks=biomass),
    ]
    return Chart("per_recruit", "Yield and biomass per recruit against F", panels)


def _curve_of_grid(result: RunData[YprDescription]) -> FineCurve:
    array, scenarios = result.figures.array, result.description.scenarios
    return FineCurve(
        f=array("f", scenario=scenarios),
        landings=array("landings", scenario=scenarios),
        discards=array("discards", scenario=scenarios),
        ssb=array("ssb", scenario=scenarios),
        tsb=array("tsb", scenario=scenarios),
    )
