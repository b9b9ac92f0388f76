"""`icestools sag`."""

from icestools.commands.base import Command, Run
from icestools.commands.sag import loading, views
from icestools.commands.sag.description import RELATIVE_QUANTITIES, SagDescription
from icestools.commands.sag.joining import Joined, join, yearly_figures
from icestools.commands.sag.result import SagResult
from icestools.commands.sag.settings import ASSESSMENT_YEAR, SETTINGS
from icestools.commands.sag.sources import read_source
from icestools.core.arrays import span
from icestools.formats.sag import Heading, RetroBias, write_upload
from icestools.formats.stock_files import STOCK_INPUTS
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.run_views import Views
from icestools.runs.figures import Figures
from icestools.settings import stock as s_stock


def _run(run: Run) -> SagDescription:
    settings = run.settings
    joined = join([read_source(path, settings) for path in run.paths])
    loading.require_settings(joined, settings)
    history = yearly_figures(joined, settings[ASSESSMENT_YEAR])
    retro = loading.retro_bias(joined, settings)
    heading = loading.heading(joined, history, settings)

    _add_rows(run.figures, heading, history, retro)
    text = write_upload(
        heading, years=history.years, series=history.series, intervals=history.intervals or {}, retro=retro
    )
    run.write(heading.file_name, text)
    return SagDescription(
        title=f"SAG upload: {settings.get(s_stock.NAME) or joined.assessment.name}",
        assumptions=_assumptions(joined, history, heading.assessment_year),
        heading=heading,
        stock=StockFacts(points=heading.points, points_note=None, history=history),
        retro=retro,
    )


def _add_rows(figures: Figures, heading: Heading, history: StockHistory, retro: RetroBias | None) -> None:
    names = RELATIVE_QUANTITIES if heading.terms.is_relative else {}
    for quantity, values in history.series.items():
        figures.add(names.get(quantity, quantity), values, year=history.years)
    for quantity, limits in (history.intervals or {}).items():
        figures.add(
            names.get(quantity, quantity), [limits.low, limits.high], statistic=("low", "high"), year=history.years
        )
    for key, value in heading.points.items():
        figures.add(key, value)
    if retro:
        for quantity, rho in (("f", retro.f), ("ssb", retro.ssb), ("recruitment", retro.recruitment)):
            figures.add(names.get(quantity, quantity), rho, statistic="mohn_rho")


def _assumptions(joined: Joined, history: StockHistory, assessment_year: int) -> list[str]:
    if joined.assessment.terms.is_relative:
        return [f"Years {span(history.years)}: from {joined.assessment.path}.", joined.assessment.meaning]
    past = range(history.years.start, joined.last_catch_year + 1)
    later = range(past.stop, history.years.stop)
    sentences = [f"Years {span(past)}: from {joined.assessment.path}."]
    if later:
        source = joined.forecast or joined.assessment
        sentences.append(f"{span(later)}: recruitment and SSB only, from {source.path}.")
        if source.start:
            # Its numbers may be corrected for a bias that the years before them still have.
            sentences.append(f"That forecast starts from: {source.start}")
    if assessment_year not in history.years:
        sentences.append(f"{assessment_year} has no row. For its recruitment and SSB, name a run of stf as well.")
    if joined.refpts:
        sentences.append(f"Reference points: from {joined.refpts.path}.")
    return sentences


_EXAMPLE = "--stock-code cod.27.0 --category 1 --contact me@example.org"

COMMAND = Command(
    name="sag",
    help="Write the upload file of the ICES Stock Assessment Graphs, STOCKCODE_YEAR.xml. INPUT is an assessment: "
    f"a SUM file, {STOCK_INPUTS}. Add a run of stf for the assessment year's recruitment and SSB, and a run of "
    "refpts for its points. A run of production or dls is given alone.",
    examples=("xsa --out assessment", "stf assessment --out forecast", f"sag assessment forecast {_EXAMPLE}"),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=SagDescription, main=views.main, full=views.full),
    result=SagResult,
    several_inputs=True,
)
