"""The choices of a short-term forecast. The defaults are those of `icestools stf`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.forecast.catch_limits import ChangeLimits

STATUS_QUO = "fmult=1"


@dataclass(frozen=True, kw_only=True)
class AdviceOptions:
    """The choices of the ICES catch-scenario table.

    Attributes
    ----------
    basis
        "msy" advises the MSY approach alone, "range" the FMSY range too.
    rule_ssb
        The year whose SSB the MSY rule uses: "advice", "interim", or "auto" for the interim year in autumn spawners.
    target_ssb
        The year whose SSB the rows aim at: "final" or "advice".
    tac_changes
        The changes of last year's TAC that get a row, in percent.
    advice_lower, advice_upper
        Last year's advice at the ends of the FMSY range, in tonnes, if it differs from the point `advice`.
    limits
        How far the advised catch may move from last year's.
    """

    basis: str = "msy"
    rule_ssb: str = "auto"
    target_ssb: str = "final"
    tac_changes: Sequence[float] = (-25, -20, -15, -10, -5, 5, 10, 15, 20, 25)
    advice_lower: float | None = None
    advice_upper: float | None = None
    limits: ChangeLimits | None = None


@dataclass(frozen=True, kw_only=True)
class ForecastOptions:
    """The years and scenarios of a forecast. Targets are text, as `core.targets.parse_targets` reads it.

    Attributes
    ----------
    years
        The length of the forecast. The last year but one is the advice year; those before it are interim years.
    interim
        The target of every interim year, or targets by year.
    multipliers
        The grid of F multipliers in the advice year.
    grid_fleets
        The fleets that the grid moves, as "A+B" or "all"; by default the first.
    extra_targets
        More scenarios, each one target for the advice year.
    named_scenarios
        More scenarios, each a name and its targets by year.
    max_f
        The highest Fbar (per year) of the moved fleets that a catch or SSB target may lead to.
    points
        Reference points, TAC and last advice, by their keys in `core.targets`: F per year, the others in tonnes.
    advice
        With any point, the forecast gets the ICES advice rows, unless this is None.
    ssb_sd
        The s.d. of log SSB that gives P(SSB < Blim) in a forecast without noise.
    """

    years: int = 3
    interim: Mapping[int, str] | str = STATUS_QUO
    multipliers: Sequence[float] = tuple(tenths / 10 for tenths in range(21))
    grid_fleets: str | None = None
    extra_targets: Sequence[str] = ()
    named_scenarios: Sequence[tuple[str, Mapping[int, str]]] = ()
    max_f: float = 5.0
    points: Mapping[str, float] = field(default_factory=dict)
    advice: AdviceOptions | None = AdviceOptions()
    ssb_sd: float | None = None
