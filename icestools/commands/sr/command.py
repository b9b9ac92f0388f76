"""`icestools sr`."""

from dataclasses import replace

from icestools.assessment.stock_recruit import StockRecruitOptions, fit_models
from icestools.commands.base import Command, Run
from icestools.commands.loading.pairs import chosen_break, chosen_models, load_pairs
from icestools.commands.shared.curve_facts import curve_facts
from icestools.commands.shared.facts import stock_facts
from icestools.commands.sr import rows, views
from icestools.commands.sr.assumptions import assumptions
from icestools.commands.sr.description import SrDescription
from icestools.commands.sr.result import SrResult
from icestools.commands.sr.settings import BOOTSTRAPS, SEED, SETTINGS
from icestools.core.scale import ssb_scale
from icestools.formats import prediction_csv, sr_sets
from icestools.report.run_views import Views
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.simulation import seed_of


def _run(run: Run) -> SrDescription:
    settings = run.settings
    pairs = load_pairs(run.path, settings)
    stock = stock_facts(settings, pairs=pairs.all)
    ssb_scale(pairs.uncut.ssb).check(stock.points)
    options = StockRecruitOptions(
        models=chosen_models(settings), fixed_break=chosen_break(settings), bootstraps=settings[BOOTSTRAPS]
    )
    seed = 0
    if options.bootstraps:
        options, seed = replace(options, weighting=settings[s_pairs.WEIGHTING]), seed_of(settings, SEED)
    fits = fit_models(pairs.fitted, options, seed)

    rows.add_fits(run.figures, fits.ranking, pairs.all)
    if fits.bootstrap:
        rows.add_bootstrap(run.figures, fits.bootstrap)
        run.write(sr_sets.SETS_FILE, sr_sets.write_sets(fits.bootstrap.sets))
    run.write(sr_sets.FIT_FILE, sr_sets.write_sets(fits.ranking.sets))
    run.write(prediction_csv.PAIRS_FILE, prediction_csv.write_pairs(pairs.fitted))

    return SrDescription(
        title=f"Stock and recruitment: {settings[s_stock.NAME]}",
        assumptions=assumptions(settings, pairs.fitted, options),
        stock=stock,
        curves=curve_facts(pairs=pairs.all, fitted_pairs=pairs.fitted, fits=fits.ranking.sets, sets=fits.sets),
        models=fits.ranking.sets.names,
        bootstraps=options.bootstraps,
    )


COMMAND = Command(
    name="sr",
    help="Fit stock-recruit curves by maximum likelihood, and bootstrap parameter sets for simulations. INPUT is a SUM "
    "file, a stock as stf takes it (an R file, an index, a run folder ...), or a CSV of year_class, ssb and recruits.",
    examples=(
        "sr index.txt",
        "sr index.txt --models ricker,segreg,bevholt --seed 1",
        "sr haddock.sum --models segreg --break 100000 --remove-years 1967,1974",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(description=SrDescription, main=views.main, full=views.full, annex=views.ANNEX),
    result=SrResult,
)
