"""`icestools ypr`."""

from icestools.commands.base import Command, Run
from icestools.commands.loading.prediction import load_biology
from icestools.commands.shared.facts import prediction_facts, stock_facts
from icestools.commands.shared.fleet_blocks import fleet_blocks
from icestools.commands.ypr import rows, views
from icestools.commands.ypr.assumptions import assumptions
from icestools.commands.ypr.description import FineCurve, YprDescription
from icestools.commands.ypr.result import YprResult
from icestools.commands.ypr.settings import GRID_FLEETS, MULTIPLIERS, SETTINGS, SPR
from icestools.core.prediction import Prediction
from icestools.core.targets import parse_targets
from icestools.formats.standard_results import PerRecruitFile, write_per_recruit
from icestools.reference_points.per_recruit import LARGEST_F, Curves
from icestools.reference_points.yield_per_recruit import PerRecruitOptions, yield_per_recruit
from icestools.report.run_views import Views
from icestools.runs.figures import label_text
from icestools.settings.model import Settings


def _run(run: Run) -> YprDescription:
    data = load_biology(run.path, run.settings)
    inputs = data.inputs
    options = _options(run.settings, inputs)
    analysis = yield_per_recruit(inputs, options, data.pairs)

    scenarios = {label_text(float(multiplier)): multiplier for multiplier in options.multipliers}
    rows.add_curves(run.figures, analysis, inputs, scenarios)
    _write_standard_file(run, inputs, analysis.on_grid)

    fine = analysis.fine
    return YprDescription(
        title=f"Yield per recruit: {inputs.title}",
        assumptions=assumptions(inputs, options, data.pairs),
        prediction=prediction_facts(inputs),
        stock=stock_facts(run.settings, data.history, data.pairs),
        scenarios=list(scenarios),
        point_names=list(analysis.points),
        largest_f=LARGEST_F,
        curve=FineCurve(
            f=fine.f, landings=fine.total_landings, discards=fine.total_discards, ssb=fine.ssb, tsb=fine.tsb
        ),
    )


def _options(settings: Settings, inputs: Prediction) -> PerRecruitOptions:
    # The fleets of the grid are named as they are in a target.
    fleets = [fleet.name for fleet in inputs.fleets]
    target = parse_targets(f"{settings.get(GRID_FLEETS) or ''}:fmult=1", fleets, {})[0]
    return PerRecruitOptions(
        multipliers=tuple(settings[MULTIPLIERS]), moved=target.moved, spr=tuple(settings.get(SPR) or ())
    )


def _write_standard_file(run: Run, inputs: Prediction, curves: Curves) -> None:
    blocks = fleet_blocks(
        inputs, inputs.first_year, multipliers=curves.multipliers, landings=curves.landings, discards=curves.discards
    )
    file = PerRecruitFile(header=f"{inputs.title} - {run.id}", blocks=blocks, ssb=curves.ssb, tsb=curves.tsb)
    run.write("ypr.txt", write_per_recruit(file))


COMMAND = Command(
    name="ypr",
    help="Landings, discards, SSB and biomass per recruit, with F0.1, Fmax, F%SPR, Flow, Fmed and Fhigh. INPUT is "
    "anything that stf takes.",
    examples=("ypr index.txt --fbar 2-6", "ypr index.txt --multipliers 0:2:0.05 --spr 45,50"),
    settings=SETTINGS,
    run=_run,
    views=Views(description=YprDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX),
    result=YprResult,
)
