"""MFDP control files."""

from dataclasses import dataclass

from icestools.core import limits
from icestools.formats.text import numbers, rows, thousands
from icestools.formats.text.file import Line, TextFile


@dataclass(frozen=True)
class Control:
    """`recruits` has a value per year. `interim` has, per interim year, a (kind, value) for each fleet
    or one for all fleets; the kind is 'landings' or 'fmult'.
    """

    source: str
    title: str
    fbar_ages: range
    fleet_fbar_ages: tuple[range, ...]
    recruits: tuple[float, ...]
    interim: tuple[tuple[tuple[str, float], ...], ...]

    def interim_targets(self) -> list[str]:
        """Each interim year's constraints, written as targets."""
        return [
            ", ".join(
                f"{'all' if len(year) == 1 else fleet}:{kind}={numbers.exact(value)}"
                for fleet, (kind, value) in enumerate(year, 1)
            )
            for year in self.interim
        ]


def read_control(file: TextFile) -> Control:
    cursor = file.body()
    first = cursor.take("the number of years")
    lines = [first, *cursor.take_numeric()]
    count_line = None
    if len(first.numbers()) == 1:
        (years,) = lines.pop(0).integers(1, "the number of years")
        # The Fbar ages are two numbers, so a lone one before them is the number of fleets.
        if lines and len(lines[0].numbers()) == 1:
            count_line = lines.pop(0)
    else:
        years = _years_from_layout(lines)
    if not 2 <= years <= limits.FORECAST_YEARS:
        raise first.error(f"a number of years from 2 to {limits.FORECAST_YEARS}", "Correct it.")
    interim = years - 2
    head, tail = lines[: len(lines) - 2 * interim], lines[len(lines) - 2 * interim :]
    if len(lines) < 2 + 2 * interim:
        raise cursor.last.error(
            f"Fbar ages, {years} recruitments, {interim} lines of flags and {interim} of targets",
            "Complete the file, or correct the number of years.",
            f"only {len(lines)} lines of numbers",
        )
    line = head.pop()
    style = rows.style_for([line], years)
    recruits = line.numbers(style)
    thousands.warn_of_points_in([line], style)
    # One a line is fine too. Any other split could take a fleet's Fbar ages for recruits.
    while len(recruits) < years and len(head) > 1 and len(line.numbers()) == len(head[-1].numbers()) == 1:
        recruits = head.pop().numbers() + recruits
    if len(recruits) != years or not all(value >= 0 for value in recruits):
        raise line.error(f"{years} recruitments, one a year", "Correct the line or the number of years.")
    fbar, *fleet_fbar = (line.ages() for line in head)
    if count_line:
        fleet_fbar = _counted_fleets(count_line, fbar, fleet_fbar)
    constraints = tuple(_constraints(*pair) for pair in zip(tail[:interim], tail[interim:], strict=True))
    return Control(
        source=file.path.name,
        title=file.title,
        fbar_ages=fbar,
        fleet_fbar_ages=tuple(fleet_fbar),
        recruits=tuple(recruits),
        interim=constraints,
    )


def _counted_fleets(count_line: Line, fbar: range, fleet_fbar: list[range]) -> list[range]:
    """The Fbar ages of as many fleets as the line states. Without lines of their own, they have the total's."""
    (count,) = count_line.integers(1, "the number of fleets")
    if not 0 <= count <= limits.FLEETS:
        raise count_line.error(f"a number of fleets up to {limits.FLEETS}", "Correct it.")
    if fleet_fbar and len(fleet_fbar) != count:
        raise count_line.error(
            f"{len(fleet_fbar)}, the number of fleets with Fbar ages below",
            "Correct the number, or give a line of Fbar ages for the total and one for each fleet.",
        )
    return fleet_fbar or [fbar] * count


def _years_from_layout(lines: list[Line]) -> int:
    """Without the line that gives it, the number of years is the number of recruitments."""
    for place, line in enumerate(lines[1:], 2):
        if len(lines) - place == 2 * (len(line.numbers()) - 2):
            return len(line.numbers())
    raise lines[0].error("the number of years", "Add it as the line after the title.")


def _constraints(flag_line: Line, target_line: Line) -> tuple[tuple[str, float], ...]:
    flags = flag_line.numbers()
    if not set(flags) <= {0, 1}:
        raise flag_line.error("flags: 1 for a catch constraint, 0 for an F multiplier", "Correct the line.")
    style = rows.style_for([target_line], len(flags))
    targets = target_line.numbers(style)
    if any(flags):
        thousands.warn_of_points_in([target_line], style)
    if len(flags) == 1:
        flags *= len(targets)
    if len(targets) != len(flags) or not all(value >= 0 for value in targets):
        raise target_line.error(f"{len(flags)} targets of 0 or more, one for each flag", "Correct the line.")
    return tuple(("landings" if flag else "fmult", value) for flag, value in zip(flags, targets, strict=True))
