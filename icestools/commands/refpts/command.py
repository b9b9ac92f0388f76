"""`icestools refpts`."""

from icestools.commands.base import Command, Run
from icestools.commands.loading.equilibrium import equilibrium_inputs, load_source
from icestools.commands.refpts import loading, rows, views
from icestools.commands.refpts.assumptions import assumptions
from icestools.commands.refpts.description import RefptsDescription
from icestools.commands.refpts.result import RefptsResult
from icestools.commands.refpts.settings import FISHED_AT_FMSY, LOWESS_SPAN, SETTINGS
from icestools.commands.refpts.writing import write_settings
from icestools.commands.shared import equilibrium
from icestools.commands.shared.facts import history_facts, pair_facts
from icestools.core.arrays import span
from icestools.reference_points.ices.biomass import STOCK_TYPES, biomass_points, median_unfished_ssb
from icestools.reference_points.ices.fishing import fishing_points
from icestools.reference_points.replacement import OlderPointOptions, older_points
from icestools.report.run_views import Views
from icestools.settings import stock as s_stock


def _run(run: Run) -> RefptsDescription:
    settings = run.settings
    source = load_source(run.path, settings)
    loading.derive_sigmas(settings, source.sigmas)
    biomass_options = loading.biomass_options(settings)
    loading.warn_if_pinned_by_earlier_run(settings)
    unfished_ssb = None
    if biomass_options.blim_basis == "unfished":
        unfished = equilibrium_inputs(source, settings)
        unfished_ssb = median_unfished_ssb(unfished.data, unfished.options, unfished.seed)
    biomass = biomass_points(source.observed, biomass_options, unfished_ssb)

    moved_break = loading.break_at_blim(settings, biomass)
    if moved_break is None:
        loading.warn_if_break_is_not_blim(settings, biomass_options)
    inputs = equilibrium_inputs(source, settings, fixed_break=moved_break)
    data = inputs.data
    fishing_options = loading.fishing_options(settings, inputs.options, has_blim=biomass.blim.is_defined)
    with run.workers.runner() as runner:
        fishing = fishing_points(data, biomass, fishing_options, seed=inputs.seed, runner=runner)
    settings.derive(FISHED_AT_FMSY, fishing.fished_at_fmsy, "the last Fs")
    older = older_points(data, OlderPointOptions(lowess_span=settings[LOWESS_SPAN]), inputs.seed)

    points = biomass.by_key() | fishing.by_key()
    defined = {key: point.value for key, point in points.items() if point.is_defined}
    rows.add_points(run.figures, biomass.candidates, points)
    for name, scan in fishing.scans.items():
        equilibrium.add_scan(run.figures, scan, defined, name=name)
    rows.add_older_points(run.figures, older)
    equilibrium.add_shares(run.figures, data.curves)
    write_settings(run, defined, fbar_ages=data.pools.fbar_ages, moved_break=moved_break)

    return RefptsDescription(
        title=f"Reference points: {settings[s_stock.NAME]}",
        assumptions=[*inputs.assumptions, *assumptions(settings, source.observed, biomass_options)],
        points=defined,
        basis={key: point.basis for key, point in points.items()},
        candidates=[
            (number, STOCK_TYPES[number], candidate.basis, number == biomass_options.stock_type)
            for number, candidate in biomass.candidates.items()
        ],
        history=history_facts(data.history),
        pairs=pair_facts(data.pairs),
        curves=equilibrium.recruitment_facts(inputs),
        fbar=span(data.pools.fbar_ages),
        targets={name: scan.targets.tolist() for name, scan in fishing.scans.items()},
        msy_yield=fishing_options.msy_yield,
    )


COMMAND = Command(
    name="refpts",
    help="Work out the ICES reference points: Blim, Bpa, Flim, Fp.05, Fpa, FMSY with its range and MSY Btrigger, "
    "each with its basis; also Floss and the other older points. INPUT is as for eqsim.",
    examples=("refpts index.txt --stock-type 2 --seed 1 --out points", "stf index.txt --settings points"),
    example_data="assessed_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(
        description=RefptsDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX
    ),
    result=RefptsResult,
    simulates=True,
)
