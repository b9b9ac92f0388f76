"""What a fishery aims at in a year, and how users write it: `[FLEETS:]KIND=VALUE`."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.core import limits
from icestools.errors import InputError, suggestion

KINDS = ("fmult", "fbar", "catch", "landings", "ssb", "ssb_next", "catch_exact", "risk")
F_POINTS = ("fmsy", "fmsy_lower", "fmsy_upper", "fpa", "flim")
BIOMASS_POINTS = ("blim", "bpa", "btrigger")
CATCH_POINTS = ("tac", "advice")
_NAMES_BY_KIND = {
    "fmult": (),
    "fbar": F_POINTS,
    "catch": CATCH_POINTS,
    "landings": CATCH_POINTS,
    "ssb": BIOMASS_POINTS,
    "ssb_next": BIOMASS_POINTS,
    "catch_exact": CATCH_POINTS,
    "risk": (),
}
_FORM = "Write targets like fbar=0.3, catch=tac*1.15 or FLEET:landings=5000, with decimal points."


@dataclass(frozen=True)
class Target:
    """A kind of target and its value: a multiplier, an Fbar per year, or tonnes.

    `fleets` count from 0. They share one multiplier, and the value is about their sum. With no fleets named, the
    first fleet moves and the value is about the whole fishery.

    A simulated forecast meets the value on the median. The last two of KINDS are held as a catch that `is_exact`, which
    every simulation takes, and as an SSB of Blim with a `risk`, the probability of falling below it.
    """

    kind: str
    value: float
    fleets: tuple[int, ...] = ()
    is_exact: bool = False
    risk: float | None = None

    @property
    def text(self) -> str:
        """As users write it, without the fleets."""
        if self.risk is not None:
            return f"risk={self.risk:.10g}"
        return f"{'catch_exact' if self.is_exact else self.kind}={self.value:.10g}"

    @property
    def moved(self) -> tuple[int, ...]:
        """The fleets whose multiplier is set to meet the target."""
        return self.fleets or (0,)

    @property
    def is_quota(self) -> bool:
        """Whether the value is a catch in tonnes."""
        return self.kind in ("catch", "landings")


@dataclass(frozen=True, eq=False)
class Scenario:
    """Targets by year. A year without any repeats the multipliers before it (1 in the first year)."""

    name: str
    targets: Mapping[int, tuple[Target, ...]]


def require_distinct(scenarios: Sequence[Scenario]) -> None:
    """Refuse too many scenarios, and two of the same name."""
    limits.require_within(len(scenarios), limits.SCENARIOS, "scenarios")
    for name, count in Counter(scenario.name for scenario in scenarios).items():
        if count > 1:
            raise InputError(f"Expected each scenario to have its own name, found {name!r} {count} times.\nRename one.")


def parse_targets(text: str, fleets: Sequence[str], points: Mapping[str, float]) -> tuple[Target, ...]:
    """One year's targets, separated by commas. `points` holds the named values that are known."""
    targets = tuple(_parse_one(part, text, fleets=fleets, points=points) for part in re.split("[,;]", text))
    moved = [fleet for target in targets for fleet in target.moved]
    if len(set(moved)) < len(moved):
        raise InputError(
            f"Target {text!r}: expected one target for each fleet, found two that move the same fleet.\n"
            "Name the fleet of each target, as in FLEET:catch=5000; one without a name moves the first fleet."
        )
    return targets


def _parse_one(part: str, text: str, *, fleets: Sequence[str], points: Mapping[str, float]) -> Target:
    """`part` is one target of the whole `text`, which messages quote."""
    left, equals, value = part.rpartition("=")
    names, _, kind = left.rpartition(":")
    kind = kind.strip().lower()
    if not equals:
        raise InputError(f"Target {text!r}: expected KIND=VALUE, found {part.strip()!r}.\n{_FORM}")
    if kind not in KINDS:
        raise InputError(f"Target {text!r}: {kind!r} is no kind of target.\n{suggestion(kind, list(KINDS))}")
    number, moved = _value(value, text, kind=kind, points=points), _fleets(names.strip(), text, fleets)
    if kind == "catch_exact":
        return Target(kind="catch", value=number, fleets=moved, is_exact=True)
    if kind != "risk":
        return Target(kind=kind, value=number, fleets=moved)
    if not 0 < number < 1:
        raise InputError(f"Target {text!r}: expected a risk between 0 and 1, found {number:g}.\nWrite 5% as risk=0.05.")
    return Target(kind="ssb_next", value=_value("blim", text, kind="ssb", points=points), fleets=moved, risk=number)


def _value(written: str, text: str, *, kind: str, points: Mapping[str, float]) -> float:
    """The product of numbers and named points."""
    value = 1.0
    for factor in written.lower().split("*"):
        name = factor.strip()
        if name in _NAMES_BY_KIND[kind]:
            if name not in points:
                raise InputError(
                    f"Target {text!r} needs {name}, which is not set.\n"
                    f"Give --{name.replace('_', '-')}, or {name} under [stock] in the settings file."
                )
            value *= points[name]
            continue
        try:
            value *= float(name)
        except ValueError:
            allowed = " or ".join(["a number", *_NAMES_BY_KIND[kind]])
            raise InputError(f"Target {text!r}: expected {allowed}, found {name!r}.\n{_FORM}") from None
    if not (math.isfinite(value) and 0 <= value <= limits.LARGEST_VALUE):
        raise InputError(f"Target {text!r}: expected a finite value of 0 or more, found {value:g}.\n{_FORM}")
    return value


def _fleets(names: str, text: str, fleets: Sequence[str]) -> tuple[int, ...]:
    """Names or numbers from 1, joined by +. A fleet's own name wins over `all`, and may hold a + itself."""
    known = [fleet.lower() for fleet in fleets]
    if names.lower() in known:
        return (known.index(names.lower()),)
    if names.lower() == "all":
        return tuple(range(len(fleets)))
    if not names:
        return ()
    chosen = []
    for written in names.split("+"):
        name = written.strip().lower()
        if name.isdecimal() and 1 <= int(name) <= len(fleets):
            chosen.append(int(name) - 1)
        elif name in known:
            chosen.append(known.index(name))
        else:
            raise InputError(f"Target {text!r}: there is no fleet {name!r}.\n{suggestion(name, [*fleets, 'all'])}")
    return tuple(chosen)
