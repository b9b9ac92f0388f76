"""What every reader of a whole stock is asked for, and what it returns."""

from dataclasses import dataclass
from pathlib import Path

from icestools.core.prediction import FutureFleet
from icestools.core.stock import AgeTable, Role, Stock
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError
from icestools.formats import mfdp, roles
from icestools.formats.lowestoft import FleetFile
from icestools.runs import files


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What to take from an R file: a stock and a fit by name, and an iteration from 1. None leaves it to the file.

    A run that `draws_iterations` simulates from them, and need not be told of their median.
    One that has `iterations_elsewhere`, in its N, F or surveys, may pick one although the stock has no others.
    `how_to_name` tells a user who must choose among several stocks what to write.
    """

    object: str | None = None
    fit: str | None = None
    iteration: int | None = None
    draws_iterations: bool = False
    iterations_elsewhere: bool = False
    with_surveys: bool = True
    how_to_name: str = "--object NAME"


NO_CHOICE = Choice()


@dataclass(frozen=True, eq=False)
class Estimates:
    """N or F from a file of its own, and whether the fit behind it converged, as far as the file tells."""

    table: AgeTable
    converged: bool = True


@dataclass(frozen=True, eq=False)
class StockFiles:
    """`future`: the tables hold forecast years. `paths` are all the files that the stock came from.

    `fbar_ages` and `plus_group` are what the file itself states, and become the defaults of those settings.
    `way_to_results` says how to get an N or F that is missing, if not by listing their files.
    """

    stock: Stock
    folder: Path
    paths: tuple[Path, ...]
    control: mfdp.Control | None = None
    future: bool = False
    fleet_files: tuple[FleetFile, ...] = ()
    uncertainty: Uncertainty | None = None
    future_fleets: tuple[FutureFleet, ...] = ()
    fbar_ages: range | None = None
    plus_group: bool | None = None
    way_to_results: str = ""
    converged: bool = True

    def require_results(self) -> None:
        missing = [role for role in (Role.N, Role.F) if role not in self.stock.tables]
        if not missing:
            return
        beside = {roles.role_by_name(name): name for name in files.current().names_in(self.folder)}
        flags = " ".join(f"--{role.key} {self.folder / beside[role] if role in beside else 'FILE'}" for role in missing)
        way_out = self.way_to_results or (
            f"List them in the index, or give them with {flags}: Lowestoft files (types 13 and 12), or CSV "
            "from SAM, TAF or FLR. To estimate them from the catches, run icestools xsa."
        )
        raise InputError(
            f"{self.stock.source}: expected the N and F of an assessment, found no {' and no '.join(missing)}.\n"
            f"{way_out}"
        )
