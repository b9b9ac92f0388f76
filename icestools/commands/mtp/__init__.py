"""`icestools mtp`."""

from dataclasses import replace

from icestools.commands.base import Command, Run
from icestools.formats.agepro import is_agepro
from icestools.formats.text import TextFile
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import mtp as s_mtp
from icestools.settings import stf as s_stf
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty


def work(run: Run) -> None:
    # Only the path that is taken gets loaded.
    if files.current().is_file(run.path) and is_agepro(TextFile.read(run.path).text):
        from icestools.commands.mtp import agepro

        agepro.work(run)
    else:
        from icestools.commands.mtp import own

        own.work(run)


COMMAND = Command(
    "mtp",
    "Project a stock for some years under uncertainty, at given F or catch. INPUT is anything that stf takes, or an "
    "AGEPRO input file, for which only --seed and --simulations apply.",
    (
        "mtp index.txt --f-levels 0.2,0.4,0.6 --recruitment ricker --seed 1",
        "mtp index.txt --rebuild-year 2005 --rebuild-by catch --rebuild-probability 0.9",
        "example agepro_projection",
        "mtp agepro_projection/case.inp --workers 2",
    ),
    (
        replace(s_stf.YEARS, has_flag=False),
        *s_mtp.PLAN,
        *s_mtp.SEARCHES,
        s_stf.INTERIM,
        *uncertainty.ALL,
        *s_inputs.FOR_PREDICTION,
        *s_stock.POINTS,
        s_stock.POINTS_NOTE,
    ),
    work,
    simulates=True,
)
