"""Yield and SSB against F."""

import numpy as np

from icestools.report.chart import Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import Description, RunData
from icestools.report.views.fishery import f_label, yield_lines


def per_recruit_chart(result: RunData[Description]) -> Chart:
    about, array = result.about, result.figures.array
    quantities = ("f", "landings", "discards", "ssb", "tsb")
    curve = about.get("curve") or {q: array(q, scenario=about["scenarios"]) for q in quantities}
    order = np.argsort(np.array(curve["f"], dtype=float))
    f, landings, discards, ssb, tsb = (np.array(curve[q], dtype=float)[order] for q in quantities)

    def points(quantity: str, *names: str) -> list[Mark]:
        shown = [name for name in names if result.figures.value("f", scenario=name) <= np.nanmax(f)]
        return [Points(array("f", scenario=shown), array(quantity, scenario=shown), "", 0, shown)] if shown else []

    yields = [*yield_lines(f, landings, discards), *points("landings", "F0.1", "Fmax")]
    stock = [Line(f, ssb, "SSB"), Line(f, tsb, "Total biomass"), *points("ssb", "F35%SPR", "Fmed", "Fhigh")]
    panels = [
        Panel("Yield per recruit", f_label(result.prediction), "Yield per recruit (kg)", yields),
        Panel("Biomass per recruit", f_label(result.prediction), "Biomass per recruit (kg)", stock),
    ]
    return Chart("per_recruit", "Yield and biomass per recruit against F", panels)
