"""What the tables and charts of `multispecies` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description
from icestools.runs.plain import INLINE, stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class AxisFacts:
    """One way in which cells are grouped. `positions` are each group's middle length, or lowest age."""

    name: str
    labels: Sequence[str]
    positions: Sequence[float] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class FitFacts:
    """The labels of a component's `observed` and `fitted` rows. `quantity` says what they are.

    The `cells` are those of the `axes` in a row. With `lengths_given`, the model only says how old the fish of each
    length are. Runs from before 0.4.0 have neither `kind` nor `axes`.
    """

    name: str
    quantity: str = field(metadata=stored_as("what"))
    times: Sequence[tuple[int, int]]
    cells: Sequence[str]
    kind: str | None = None
    axes: Sequence[AxisFacts] | None = None
    lengths_given: bool | None = None

    def axis(self, name: str) -> AxisFacts | None:
        return next((axis for axis in self.axes or () if axis.name == name), None)


@dataclass(frozen=True, eq=False, kw_only=True)
class LikelihoodFacts:
    """What -s and -l add; without them all is None.

    `scenarios` label the parameter sets, and `best_set` counts from 1. Under -l there is one set, without a label;
    only then are there `switches`, with whether each `is_estimated`.
    """

    scenarios: Sequence[int | None] | None = field(default=None, metadata=stored_as("sets"))
    best_set: int | None = field(default=None, metadata=stored_as("best"))
    components: Sequence[str] | None = None
    weights: Sequence[float] | None = None
    switches: Sequence[int | str] | None = field(default=None, metadata=stored_as("marks"))
    is_estimated: Sequence[bool] | None = field(default=None, metadata=stored_as("free"))
    at_bound: Sequence[bool] | None = None
    without_effect: Sequence[bool] | None = None

    @property
    def switch_notes(self) -> dict[int | str, str]:
        """What a reader must know of each estimate, if anything. Numbered switches are in rising order."""
        switches = self.switches or ()
        unmarked = [False] * len(switches)
        marks = zip(self.is_estimated or (), self.at_bound or unmarked, self.without_effect or unmarked, strict=True)
        notes: dict[int | str, str] = {}
        for switch, (is_estimated, at_bound, without_effect) in zip(switches, marks, strict=True):
            found = {"fixed": not is_estimated, "at a bound": at_bound, "no effect": without_effect}
            notes[switch] = ", ".join(note for note, applies in found.items() if applies)
        return dict(sorted(notes.items())) if all(isinstance(switch, int) for switch in notes) else notes


@dataclass(frozen=True, eq=False, kw_only=True)
class MultispeciesDescription(Description):
    """`times` are the simulated (year, step), and `months` the length of each step of a year.

    `pairs` are every (predator or fleet, prey). `files` are those that the user or a printer named.
    `renewed` are the stocks that get recruits.
    """

    times: Sequence[tuple[int, int]]
    months: Sequence[float]
    stocks: Sequence[str]
    fleets: Sequence[str]
    pairs: Sequence[tuple[str, str]]
    likelihood: LikelihoodFacts = field(metadata=INLINE)
    fits: Sequence[FitFacts] | None = None
    files: Sequence[str] | None = None
    renewed: Sequence[str] | None = None

    @property
    def years(self) -> list[int]:
        return sorted({year for year, _ in self.times})
