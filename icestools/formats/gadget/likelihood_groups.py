"""The aggregation files of a likelihood component: labelled groups of areas, ages or lengths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from icestools.core import limits
from icestools.ecosystem.aggregation import SAME_LENGTH, length_aggregation
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Groups
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.tokens import Tokens
from icestools.formats.text.file import Line

Content = TypeVar("Content", covariant=True)


@dataclass(frozen=True)
class Aggregation(Generic[Content]):
    """The `groups` of a file, with the label and the line of each."""

    path: Path
    labels: tuple[str, ...]
    lines: tuple[Line, ...]
    groups: Content


class Cut(NamedTuple):
    """An `edge` of a component's length groups that lies inside one of the model's."""

    line: Line
    edge: float


def read_areas(path: Path, deck: Deck) -> Aggregation[Groups]:
    """The groups hold the indexes of the areas."""
    numbers = deck.world.area_numbers

    def area(tokens: Tokens) -> int:
        number = tokens.integer("an area")
        if number not in numbers:
            raise tokens.error(f"an area of the area file ({' '.join(map(str, numbers))})", "Correct or remove it.")
        return numbers.index(number)

    return _read_by_line(path, "area", area)


def read_ages(path: Path) -> Aggregation[Groups]:
    return _read_by_line(path, "age", lambda tokens: tokens.integer("an age", 0, limits.AGES))


def _read_by_line(path: Path, what: str, read_member: Callable[[Tokens], int]) -> Aggregation[Groups]:
    tokens = Tokens(path)
    labels: list[str] = []
    lines, groups = [], []
    while not labels or tokens.peek():
        with tokens.one_line():
            labels.append(_new_label(tokens, labels))
            lines.append(tokens.line)
            members = [read_member(tokens)]
            while tokens.peek():
                members.append(read_member(tokens))
                if members[-1] in members[:-1]:
                    raise tokens.error(f"each {what} once in a group", "Remove the repeat.", f"{tokens.last} twice")
        groups.append(tuple(members))
    return Aggregation(path, labels=tuple(labels), lines=tuple(lines), groups=tuple(groups))


def read_lengths(path: Path) -> Aggregation[LengthGroups]:
    tokens = Tokens(path)
    labels: list[str] = []
    edges: list[float] = []
    lines = []
    while not labels or tokens.peek():
        labels.append(_new_label(tokens, labels))
        lines.append(tokens.line)
        lower = tokens.number(f"the lower length of {labels[-1]}")
        if not edges:
            edges.append(lower)
        elif abs(lower - edges[-1]) > SAME_LENGTH:
            expected = f"{edges[-1]:g}, where {labels[-2]} ends"
            raise tokens.error(expected, "Length groups follow each other without gap or overlap.")
        edges.append(tokens.number(f"the upper length of {labels[-1]}"))
        if edges[-1] <= lower + SAME_LENGTH:
            raise tokens.error(f"an upper length above {lower:g}", "Correct the group.")
    lengths = LengthGroups(edges=np.array(edges), source=str(path))
    return Aggregation(path, labels=tuple(labels), lines=tuple(lines), groups=lengths)


def _new_label(tokens: Tokens, labels: list[str]) -> str:
    label = tokens.word("the label of a group")
    if label.lower() in map(str.lower, labels):
        raise tokens.error("each label once", "Rename or remove one of the groups.", f"{label[:60]!r} twice")
    tokens.require_at_most(len(labels) + 1, limits.LENGTH_GROUPS, "groups")
    return label


def check_lengths(data: Aggregation[LengthGroups], under: Sequence[LengthGroups]) -> list[Cut]:
    """Refuse length groups that cannot be filled from those `under` them, and give the edges that cut one of these."""
    if not any(length_aggregation(fine, data.groups, by_midpoint=True).any() for fine in under):
        raise data.lines[0].error(
            "length groups that hold at least one of the model's",
            f"Correct the lengths, or their unit.\n  {under[0]}",
            f"{data.groups.edges[0]:g} to {data.groups.edges[-1]:g}",
        )
    cuts: dict[float, Line] = {}
    for fine in under:
        _require_no_narrower(data, fine)
        is_counted = length_aggregation(fine, data.groups, by_midpoint=True).any(axis=1)
        for number, edge in enumerate(data.groups.edges.tolist()):
            line = data.lines[max(number - 1, 0)]
            if (np.abs(fine.midpoints[is_counted] - edge) < SAME_LENGTH).any():
                raise line.error(
                    "no edge on the midpoint of one of the model's length groups",
                    f"That group's fish belong to neither side. Move the edge to one of these.\n  {fine}",
                    f"{edge:g}",
                )
            if fine.edges[0] < edge < fine.edges[-1] and np.abs(fine.edges - edge).min() > SAME_LENGTH:
                cuts.setdefault(edge, line)
    return [Cut(line, edge) for edge, line in sorted(cuts.items())]


def warn_of_cuts(cuts: Sequence[Cut]) -> None:
    """One warning for all of a deck's files."""
    if not cuts:
        return
    first = cuts[0]
    names = dict.fromkeys(cut.line.path.name for cut in cuts if cut.line.path != first.line.path)
    others = f", and so do edges in {', '.join(names)}" if names else ""
    first.line.warn(
        f"the edge {first.edge:g} cuts a length group of the model{others}. As in Gadget, such a group counts whole "
        "where its midpoint lies, or not at all if it reaches beyond the file's range. "
        "Use the model's edges to avoid that."
    )


def _require_no_narrower(data: Aggregation[LengthGroups], fine: LengthGroups) -> None:
    holders = np.searchsorted(fine.edges, data.groups.midpoints, side="right") - 1
    for line, width, holder in zip(data.lines, data.groups.widths, holders, strict=True):
        if 0 <= holder < len(fine) and width < fine.widths[holder] - SAME_LENGTH:
            raise line.error(
                f"a length group at least as wide as the model's ({fine.widths[holder]:g})",
                f"Join these groups, or make the model's finer.\n  {fine}",
                f"a narrower one ({width:g})",
            )
