"""`icestools mtp`."""

from icestools.commands.base import Command, Run
from icestools.commands.mtp import views
from icestools.commands.mtp.description import MtpDescription
from icestools.commands.mtp.result import MtpResult
from icestools.commands.mtp.settings import SETTINGS
from icestools.formats.kinds import is_binary
from icestools.formats.signatures import is_agepro
from icestools.formats.text.file import TextFile
from icestools.report.run_views import Views
from icestools.runs import files


def _run(run: Run) -> MtpDescription:
    # Only the path that is taken gets loaded.
    if files.current().is_file(run.path) and not is_binary(run.path) and is_agepro(TextFile.read(run.path).text):
        from icestools.commands.mtp.agepro import run_agepro

        return run_agepro(run)
    from icestools.commands.mtp.own_inputs import run_own_inputs

    return run_own_inputs(run)


COMMAND = Command(
    name="mtp",
    help="Project a stock for some years under uncertainty, at given F or catch. INPUT is anything that stf takes, "
    "or an AGEPRO input file, for which only --seed and --simulations apply.",
    examples=(
        "mtp index.txt --f-levels 0.2,0.4,0.6 --recruitment ricker --seed 1",
        "mtp index.txt --rebuild-year 2005 --rebuild-by catch --rebuild-probability 0.9",
        "example agepro_projection",
        "mtp agepro_projection/case.inp --workers 2",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(description=MtpDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX),
    result=MtpResult,
    simulates=True,
)
