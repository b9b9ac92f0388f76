"""`icestools dls`."""

from icestools.commands.base import Command, Run
from icestools.commands.dls import loading, next_time, rows, views
from icestools.commands.dls.assumptions import assumptions
from icestools.commands.dls.describing import describe
from icestools.commands.dls.description import DlsDescription
from icestools.commands.dls.result import DlsResult
from icestools.commands.dls.settings import SETTINGS
from icestools.commands.dls.unused import note_unused
from icestools.forecast.data_limited.advice import advise
from icestools.report.run_views import Views
from icestools.settings import stock as s_stock


def _run(run: Run) -> DlsDescription:
    options = loading.dls_options(run.settings)
    data = loading.load_data(run.path, run.settings)
    lengths = loading.load_lengths(run.path, run.settings, options)
    advice = advise(data, options, lengths)
    rows.add_rows(run.figures, advice)
    next_time.write_settings(run, advice)
    unused = note_unused(run.settings, advice, options, has_length_file=lengths is not None)
    sentences = assumptions(advice, data, options, has_length_file=lengths is not None, unused=unused)
    stock = run.settings.get(s_stock.NAME) or run.path.stem
    return describe(advice, data, options, lengths=lengths, stock=stock, assumptions=sentences)


COMMAND = Command(
    name="dls",
    help="Work out the catch advice for a stock without ages by an ICES category 3 rule: rfb, chr, rb, 2-over-3 or "
    "1-over-2. INPUT is a table by year with a biomass index and any of catch, landings, discards and advice. "
    "The run's icestools.toml keeps the years of Itrigger, Lc and H for the next advice.",
    examples=(
        "dls stock.csv --out advice",
        "dls stock.csv --rule rb --catch-years 3",
        "dls stock.csv --settings advice",
    ),
    example_data="index_and_lengths",
    default_input="stock.csv",
    settings=SETTINGS,
    run=_run,
    views=Views(description=DlsDescription, main=views.main, full=views.full, summary=views.summary, body=views.BODY),
    result=DlsResult,
)
