"""`icestools eqsim`."""

from dataclasses import replace

import numpy as np

from icestools.commands.base import Command, Run, Views
from icestools.commands.eqsim import loading as equilibrium
from icestools.commands.eqsim import settings as s
from icestools.commands.eqsim import views
from icestools.commands.eqsim.description import EqsimDescription
from icestools.commands.eqsim.result import EqsimResult
from icestools.commands.eqsim.settings import SETTINGS
from icestools.commands.shared import record
from icestools.errors import warn
from icestools.formats.text.scientific import format_rows
from icestools.reference_points.equilibrium import POOLED_YEARS
from icestools.reference_points.equilibrium_points import Peak, Scan

_RISKS = {"f05": 0.05, "f10": 0.1, "f50": 0.5}
_YIELDS = ("catch", "landings")


def _run(run: Run) -> None:
    settings, prepared = run.settings, equilibrium.prepare(run)
    record.describe_points(run)
    points = run.about["points"]
    settings.derive(s.TRIGGER, points.get("btrigger", 0), "btrigger")
    trigger = settings[s.TRIGGER]
    model = replace(prepared.model, trigger=trigger, ssb_cv=settings[s.SSB_CV])
    if model.ssb_cv and not trigger:
        warn("ssb_cv has no effect without a trigger.")
    if blim := points.get("blim"):
        prepared.check_blim(blim)

    def is_enough(scan: Scan) -> bool:
        return not np.isnan(scan.peak("landings").upper) and (blim is None or scan.risk(blim)[-1] >= 0.1)

    with run.workers.runner() as runner:
        scan = prepared.scan(model, runner, "Simulating", is_enough)
    equilibrium.add_curves(run, scan, points)
    _add_points(run, scan, blim)
    if settings[s.SERIES]:
        _write_series(run, scan, model.years)
    prepared.describe("Equilibrium simulation")
    rule = "F is not reduced at a low SSB."
    if trigger:
        rule = f"F is reduced below an SSB of {trigger:.10g} t, so F05 is Fp.05. ICES takes FMSY from --trigger 0."
    run.about |= {"assumptions": [*prepared.assumptions, rule], "targets": scan.targets}


def _add_peak(run: Run, quantity: str, name: str, peak: Peak) -> None:
    run.figures.add(quantity, [peak.f, peak.lower, peak.upper], name=name, statistic=["", "lower", "upper"])


def _add_points(run: Run, scan: Scan, blim: float | None) -> None:
    add, beyond = run.figures.add, []
    for name in _YIELDS:
        _add_peak(run, "fmsy", name, peak := scan.peak(name))
        if np.isnan([peak.f, peak.lower, peak.upper]).any():
            beyond.append(f"FMSY{'' if np.isnan(peak.f) else ' range'} of the {name}")
    means = {name: scan.statistics(name)["mean"] for name in _YIELDS}
    if between := run.settings.get(s.EXTREME_TRIM):
        means = {name: scan.trimmed_mean(name, between) for name in _YIELDS}
        add("catch", means["catch"], scenario=scan.targets.tolist(), statistic="trimmed_mean")
        add("landings", means["landings"], scenario=scan.targets.tolist(), statistic="trimmed_mean")
    add("fmsy_mean", [scan.best_target(means[name]) for name in _YIELDS], name=_YIELDS)
    add("fmsy_replicate_median", scan.replicate_median(), name="catch")
    add("fcrash05", scan.crash("p05"))
    add("fcrash50", scan.crash("p50"))
    if run.settings[s.SMOOTH]:
        if len(scan.targets) < 25:
            warn(f"With only {len(scan.targets)} target Fs, the smoother does little more than join the points.")
        _add_peak(run, "fmsy_loess", "landings", scan.smooth_peak())
    equilibrium.check_steps(scan, {"FMSY": scan.peak("landings").f, "F05": scan.f_at_risk(blim or 0, 0.05)})
    if blim is None:
        warn("blim is not set, so there are no risks, F05, F10 or F50.")
    for quantity, level in _RISKS.items() if blim else ():
        add(quantity, f := scan.f_at_risk(blim or 0, level))
        if np.isnan(f) and scan.risk(blim or 0)[-1] < level:
            beyond.append(quantity.upper())
        elif np.isnan(f):
            warn(f"The risk is {level:.0%} or more even at F = {scan.targets[0]:g}, so there is no {quantity.upper()}.")
    if beyond:
        warn(
            f"The F scan is too short: {scan.targets[0]:g} to {scan.targets[-1]:g} does not reach {', '.join(beyond)}, "
            "left empty. Widen f_scan."
        )


def _write_series(run: Run, scan: Scan, years: int) -> None:
    if run.output is None:
        return
    count = scan.series["ssb"].shape[-1]
    replicate, year = np.meshgrid(
        np.arange(count) + 1, np.arange(POOLED_YEARS) + years - POOLED_YEARS + 1, indexing="ij"
    )
    run.append("series.csv", f"target_f,replicate,year,{','.join(scan.series)}\n".encode())
    for place, target in enumerate(scan.targets):
        columns = [np.full(year.shape, target), replicate, year, *(values[place].T for values in scan.series.values())]
        run.append("series.csv", format_rows(np.stack(columns, axis=-1), ","))


COMMAND = Command(
    name="eqsim",
    help="Simulate a stock to equilibrium at each of a range of Fs, for FMSY with its range and the Fs at 5, 10 "
    "and 50% risk. INPUT is a stock with N and F, or prediction inputs with stock_recruit.",
    examples=(
        "eqsim index.txt --trigger 0 --seed 1",
        "eqsim index.txt --f-scan 0:1.5:0.03 --models ricker,segreg --blim 100000",
    ),
    example_data="assessed_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=EqsimDescription, main=views.main, full=views.full),
    result=EqsimResult,
    simulates=True,
)
