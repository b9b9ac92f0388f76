"""`icestools eqsim`."""

from icestools.commands.base import Command, Run
from icestools.commands.eqsim import rows, views
from icestools.commands.eqsim import settings as s_eqsim
from icestools.commands.eqsim.description import EqsimDescription
from icestools.commands.eqsim.result import EqsimResult
from icestools.commands.eqsim.series import write_series
from icestools.commands.eqsim.settings import SETTINGS
from icestools.commands.loading.equilibrium import load_equilibrium
from icestools.commands.shared import equilibrium
from icestools.commands.shared.facts import stock_facts
from icestools.core.arrays import span
from icestools.core.scale import ssb_scale
from icestools.reference_points.eqsim import EqsimOptions, eqsim
from icestools.report.run_views import Views
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock


def _run(run: Run) -> EqsimDescription:
    settings = run.settings
    inputs = load_equilibrium(run.path, settings)
    stock = stock_facts(settings, inputs.data.history, inputs.data.pairs)
    settings.derive(s_eqsim.TRIGGER, stock.points.get("btrigger", 0), "btrigger")
    options = EqsimOptions(
        equilibrium=inputs.options,
        trigger=settings[s_eqsim.TRIGGER],
        ssb_cv=settings[s_equilibrium.SSB_CV],
        blim=stock.points.get("blim"),
        extreme_trim=settings.get(s_eqsim.EXTREME_TRIM),
        smooth=settings[s_eqsim.SMOOTH],
    )
    trigger_name = "trigger" if settings.is_given(s_eqsim.TRIGGER) else "btrigger"
    ssb_scale(inputs.data.pairs.ssb).check({"bpa": stock.points.get("bpa"), trigger_name: options.trigger})
    with run.workers.runner() as runner:
        points = eqsim(inputs.data, options, seed=inputs.seed, runner=runner)

    equilibrium.add_scan(run.figures, points.scan, stock.points)
    rows.add_points(run.figures, points)
    equilibrium.add_shares(run.figures, inputs.data.curves)
    if settings[s_eqsim.SERIES]:
        write_series(run, points.scan, inputs.options.years)

    return EqsimDescription(
        title=f"Equilibrium simulation: {settings[s_stock.NAME]}",
        assumptions=[*inputs.assumptions, _trigger_sentence(options.trigger)],
        stock=stock,
        curves=equilibrium.recruitment_facts(inputs),
        fbar=span(inputs.data.pools.fbar_ages),
        targets=points.scan.targets.tolist(),
    )


def _trigger_sentence(trigger: float) -> str:
    if not trigger:
        return "F is not reduced at a low SSB."
    return f"F is reduced below an SSB of {trigger:.10g} t, so F05 is Fp.05. ICES takes FMSY from --trigger 0."


COMMAND = Command(
    name="eqsim",
    help="Simulate a stock to equilibrium at each of a range of Fs, for FMSY with its range and the Fs at 5, 10 "
    "and 50% risk. INPUT is a stock with N and F, such as an R file or an index, or prediction inputs with "
    "stock_recruit.",
    examples=(
        "eqsim index.txt --trigger 0 --seed 1",
        "eqsim index.txt --f-scan 0:1.5:0.03 --models ricker,segreg --blim 100000",
    ),
    example_data="assessed_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=EqsimDescription, main=views.main, full=views.full, summary=views.summary),
    result=EqsimResult,
    simulates=True,
)
