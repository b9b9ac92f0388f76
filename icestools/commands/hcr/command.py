"""`icestools hcr`."""

from pathlib import Path

from icestools.commands.base import Command, Run
from icestools.commands.hcr import views
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.result import HcrResult
from icestools.commands.hcr.settings import SETTINGS
from icestools.formats.kinds import is_binary
from icestools.formats.signatures import is_prost
from icestools.formats.text.file import TextFile
from icestools.report.run_views import Views
from icestools.runs import files


def _find_deck(path: Path) -> Path | None:
    """A Prost deck's main file: the input itself, or the stock.dat of a folder that has no other input."""
    disk = files.current()
    if is_binary(path):
        return None
    if disk.is_file(path):
        return path if is_prost(TextFile.read(path).text) or path.name.lower() == "stock.dat" else None
    folder = Path() if path == Path("index.txt") else path
    if disk.find(folder, "index.txt") or disk.find(folder, "inputs.csv"):
        return None
    return disk.find(folder, "stock.dat")


def _run(run: Run) -> HcrDescription:
    # The two kinds of input have different readers, and only those that are needed get loaded.
    deck = _find_deck(run.path)
    if deck is None:
        from icestools.commands.hcr.own_inputs import run_own_inputs

        return run_own_inputs(run)
    from icestools.commands.hcr.prost_deck import run_on_deck

    return run_on_deck(run, deck)


COMMAND = Command(
    name="hcr",
    help="Simulate a harvest rule in a closed loop, with errors in assessment and implementation, and give catch and "
    "risk. INPUT is anything that stf takes, or the stock.dat of a Prost deck.",
    examples=(
        "hcr index.txt --max-increase 25 --max-decrease 20 --seed 1",
        "hcr index.txt --target-f 0.2:0.6:0.05 --trigger 140000,200000",
        "example prost_rule",
        "hcr prost_rule/stock.dat --simulations 1000 --seed 1 --no-trajectories",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(
        description=HcrDescription,
        main=views.main,
        full=views.full,
        summary=views.summary,
        annex=views.ANNEX,
        body=views.BODY,
    ),
    result=HcrResult,
    simulates=True,
    resumes=True,
)
