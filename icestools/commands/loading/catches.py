"""The catch data of an assessment, as the input and the settings give them."""

from dataclasses import replace

from icestools.assessment.catch_data import (
    CatchData,
    catch_data,
    catches_within,
    last_year_with_catches,
    total_catch,
    without_estimates,
)
from icestools.assessment.checks import serious_findings
from icestools.commands.base import Run
from icestools.commands.loading.stock import chosen_stock, ends, wrong_kind
from icestools.commands.loading.titles import name_in
from icestools.core.arrays import inclusive
from icestools.errors import InputError, warn
from icestools.formats import stock_files
from icestools.formats.text.file import TextFile
from icestools.settings import stock as s_stock
from icestools.settings.catch_at_age import Ranges
from icestools.settings.model import Settings


def load_catches(run: Run, ranges: Ranges) -> CatchData:
    """Read and check the stock of a run. `ranges` are the command's settings for its years and first age."""
    settings, path = run.settings, stock_files.locate(run.path)
    found = chosen_stock(path, settings, skip_missing=True)
    if found is None:
        raise wrong_kind(TextFile.read(path), stock_files.STOCK_INPUTS)
    stock = without_estimates(found.stock)
    # The mark of an earlier fit goes with its estimates.
    for mark in s_stock.MARKS:
        settings.entries.pop(mark.name, None)
    caught = total_catch(stock)
    _require_plus_group(settings)

    settings.derive(s_stock.NAME, name_in(stock.title) or path.name, str(path))
    settings.derive(ranges.first_year, caught.years[0], caught.source)
    last_year = last_year_with_catches(caught)
    settings.derive(ranges.last_year, last_year, caught.source)
    if last_year < caught.years[-1] and not settings.is_given(ranges.last_year):
        warn(f"{caught.source} has no values after {last_year}, so the analysis ends there. Set last_year to confirm.")
    settings.derive(ranges.first_age, caught.age_range[0], caught.source)
    settings.derive(s_stock.LAST_AGE, caught.age_range[-1], caught.source)
    if found.control:
        settings.derive(s_stock.FBAR, ends(found.control.fbar_ages), found.control.source)
    years = inclusive(settings[ranges.first_year], settings[ranges.last_year])
    for finding in serious_findings(catches_within(stock, years)):
        warn(finding)
    return catch_data(
        replace(stock, title=settings[s_stock.NAME]),
        years=years,
        ages=inclusive(settings[ranges.first_age], settings[s_stock.LAST_AGE]),
        fbar_ages=settings[s_stock.FBAR],
    )


def _require_plus_group(settings: Settings) -> None:
    # The commands do not take this setting, but they pass it on to the forecast.
    entry = settings.entries.get(s_stock.PLUS_GROUP.name)
    if entry and not entry.value:
        raise InputError(
            f"plus_group: expected true, since a VPA's last age is always one; found false in {entry.origin}.\n"
            "Remove it there if the last age does hold all older fish. A run of sam writes it for a model without one."
        )
