"""The rows of the ICES catch-scenario table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from icestools.core import bounds
from icestools.core.targets import Target, parse_targets
from icestools.errors import InputError, warn
from icestools.forecast.advice_rule import AdviceYear, RuleOutcome
from icestools.forecast.catch_limits import ChangeLimits, binding_limit
from icestools.forecast.options import AdviceOptions

MSY_APPROACH = "MSY approach"
_RANGE_POINTS = {"fmsy_lower": "FMSY lower", "fmsy_upper": "FMSY upper"}
_F_POINTS = {"fpa": "Fpa", "flim": "Flim"}
_BIOMASS_POINTS = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSY Btrigger"}
_NO_TRIGGER = "MSY Btrigger is not set, so F is not reduced for a low SSB."
_NO_UPPER_RANGE = "The upper end of the range is not advised while SSB is below MSY Btrigger."


@dataclass(frozen=True, eq=False, kw_only=True)
class AdviceRow:
    """A target for the advice year. `name` labels its scenario in the results, and `text` in the table.

    `is_basis` marks the advice itself. `range_end` is the key of the end of the FMSY range that the row rests on.
    `note` goes under the table, and `warning` is the part of it that the user is also warned of.
    """

    name: str
    text: str
    target: Target
    is_basis: bool = False
    range_end: str = ""
    note: str = ""
    warning: str = ""


def advice_rows(stock: AdviceYear, points: Mapping[str, float], options: AdviceOptions) -> list[AdviceRow]:
    """The standard catch scenarios that the points allow, with the advice first.

    Parameters
    ----------
    stock
        The stock at the start of the advice year.
    points
        By the keys of `core.targets`: F per year; biomass, TAC and advice in tonnes.
    options
        The basis of the advice, the limits on its change, and the changes of the TAC to show.

    Notes
    -----
    The advice is the F of `AdviceYear.apply_rule`. If the SSB that the rule rests on is below Blim, and that F would
    leave it there, the advice is the F that brings it to Blim, or zero catch if there is none. The FMSY range is
    reduced like FMSY, and its upper end is not advised below MSY Btrigger. The rows follow published ICES
    catch-scenario tables; docs/methods/advice.md lists them.
    """
    rows = _msy_rows(stock, points, range_is_basis=options.basis == "range")
    if options.limits:
        rows = _with_limits(rows, stock, points, options.limits)
    for row in rows:
        if row.name == MSY_APPROACH and row.warning:
            warn(f"{row.text}. {row.warning}")
    rows.append(AdviceRow(name="F = 0", text="F = 0", target=stock.closure))
    rows += [_f_row(name, points[key]) for key, name in _F_POINTS.items() if key in points]
    rows += _ssb_rows(stock, points)
    rows.append(_status_quo_row(stock))
    if "tac" in points:
        rows += _tac_rows(points["tac"], options.tac_changes, tac_year=stock.year - 1)
    return sorted(rows, key=lambda row: not row.is_basis)


def _f_row(name: str, f: float) -> AdviceRow:
    return AdviceRow(name=f"F = {name}", text=f"F = {name}", target=Target("fbar", f))


def _msy_rows(stock: AdviceYear, points: Mapping[str, float], range_is_basis: bool) -> list[AdviceRow]:
    if "fmsy" not in points:
        return _range_rows(stock, points, is_below_trigger=False, is_advised=False)
    trigger = points.get("btrigger", 0.0)
    outcome = stock.apply_rule(points["fmsy"], trigger)
    is_below_trigger = bounds.below(outcome.ssb, trigger)
    advice = _msy_approach(stock, points, outcome, text=_reduced("FMSY", stock) if is_below_trigger else "FMSY")
    rows = [advice]
    if is_below_trigger:
        rows.append(_f_row("FMSY", points["fmsy"]))
    # Where the advice is cut further to reach Blim, no part of the range is advised.
    is_advised = range_is_basis and advice.target.kind == "fbar"
    return rows + _range_rows(stock, points, is_below_trigger=is_below_trigger, is_advised=is_advised)


def _reduced(name: str, stock: AdviceYear) -> str:
    return f"{name} x SSB ({stock.rule_year}) / MSY Btrigger"


def _msy_approach(stock: AdviceYear, points: Mapping[str, float], outcome: RuleOutcome, text: str) -> AdviceRow:
    """The rule's F, which `text` names, or what takes its place below Blim."""
    blim, year = points.get("blim", 0.0), stock.ssb_year
    target = Target("fbar", outcome.f)
    note = "" if "btrigger" in points else _NO_TRIGGER
    starts_below = bounds.below(outcome.ssb, blim)  # The interim year may have been fished down to Blim exactly.
    ends_below = stock.ssb_left_by(target) < blim
    if starts_below and stock.ssb_left_by(Target("fbar", 0)) < blim:
        target, text = stock.closure, "zero catch"
        if stock.ssb_left_by(stock.closure) < blim:
            note = f"SSB is below Blim, and no catch option brings it to Blim in {year}."
        else:
            note = f"SSB is below Blim, and only cutting the other fleets too brings it to Blim in {year}."
    elif starts_below and ends_below:
        target, text = stock.ssb_target(blim), f"SSB ({year}) = Blim"
        note = f"SSB is below Blim, and the rule's F of {outcome.f:.3f} would leave it there in {year}."
    elif ends_below:
        note = f"{note} This advice takes SSB below Blim in {year}.".strip()
    return AdviceRow(
        name=MSY_APPROACH, text=f"{MSY_APPROACH}: {text}", target=target, is_basis=True, note=note, warning=note
    )


def _with_limits(
    rows: list[AdviceRow], stock: AdviceYear, points: Mapping[str, float], limits: ChangeLimits
) -> list[AdviceRow]:
    """Hold the advice within the limits, and add the user's targets that are held by them too.

    Where a limit binds, the advice without it follows as another scenario. The steps below Blim are never limited.
    """
    base = limits.base_catch(points)
    if "fmsy" not in points and not limits.options:
        raise InputError(
            "max_increase and max_decrease: expected advice to limit, found no FMSY.\n"
            "Give --fmsy, or a target of your own with --limited-option."
        )
    if limits.when == "above" and "btrigger" not in points:
        raise InputError(
            "limit_when: expected MSY Btrigger, below which the limits are suspended, found none.\n"
            "Give --btrigger, or --limit-when always."
        )
    limited = []
    for row in rows:
        if row.name != MSY_APPROACH:
            limited.append(row)
        elif row.target.kind != "fbar":
            limited.append(replace(row, note=f"{row.note} The limit on the change of catch does not apply."))
        else:
            limited.append(_limited(row, stock, points, limits, base=base))
            if limited[-1].target != row.target:
                name, text = f"{row.name}, not limited", f"{row.text}, not limited"
                limited.append(AdviceRow(name=name, text=text, target=row.target))
    for text in dict.fromkeys(" ".join(option.split()) for option in limits.options):
        row = AdviceRow(name=f"{text}, limited", text=text, target=_one_target(text, stock, points))
        held = _limited(row, stock, points, limits, base=base)
        limited.append(held if held is not row else replace(row, text=f"{text}, within the limits"))
    return limited


def _one_target(text: str, stock: AdviceYear, points: Mapping[str, float]) -> Target:
    target, *others = parse_targets(text, [fleet.name for fleet in stock.projector.inputs.fleets], points)
    if others or target.fleets:
        raise InputError(
            f"limited_option: expected one target for the whole fishery, found {text!r}.\nName no fleet in it."
        )
    return target


def _limited(
    row: AdviceRow, stock: AdviceYear, points: Mapping[str, float], limits: ChangeLimits, *, base: float
) -> AdviceRow:
    """The row itself if its catch is within the limits; else one that says how they bind, or why they do not."""
    limit = binding_limit(stock.catch_of(row.target), base, limits)
    if limit is None:
        return row
    change = f"{limits.base_name} ({stock.year - 1}) {_change_in_words(limit.percent)}"
    if limits.when == "above" and bounds.below(stock.rule_ssb_under(row.target), points["btrigger"]):
        return replace(row, note=f"{row.note} The limit of {change} is suspended below MSY Btrigger.".strip())
    target = Target("catch", limit.catch)
    notes = [] if "btrigger" in points or not row.is_basis else [_NO_TRIGGER]
    if stock.ssb_left_by(target) < points.get("blim", 0.0):
        notes.append(f"This catch leaves SSB below Blim in {stock.ssb_year}.")
    note = " ".join(notes)
    return replace(row, text=f"{row.text}, limited to {change}", target=target, note=note, warning=note)


def _change_in_words(percent: float) -> str:
    return f"{percent:+g}%" if percent else "unchanged"


def _range_rows(
    stock: AdviceYear, points: Mapping[str, float], *, is_below_trigger: bool, is_advised: bool
) -> list[AdviceRow]:
    rows = []
    for key, name in _RANGE_POINTS.items():
        if key not in points:
            continue
        is_barred = is_below_trigger and key == "fmsy_upper"
        note = _NO_UPPER_RANGE if is_barred else ""
        if is_below_trigger:
            reduced = AdviceRow(
                name=f"F = {name}, reduced",
                text=f"F = {_reduced(name, stock)}",
                target=Target("fbar", stock.apply_rule(points[key], points["btrigger"]).f),
                is_basis=is_advised and not is_barred,
                range_end=key,
                note=note,
            )
            rows.append(reduced)
        unreduced = AdviceRow(
            name=f"F = {name}",
            text=f"F = {name}",
            target=Target("fbar", points[key]),
            is_basis=is_advised and not is_below_trigger,
            range_end=key,
            note=note,
        )
        rows.append(unreduced)
    return rows


def _ssb_rows(stock: AdviceYear, points: Mapping[str, float]) -> list[AdviceRow]:
    year = stock.ssb_year
    rows = [
        AdviceRow(name=f"SSB = {name}", text=f"SSB ({year}) = {name}", target=stock.ssb_target(points[key]))
        for key, name in _BIOMASS_POINTS.items()
        if points.get(key)
    ]
    unchanged = stock.ssb_target(stock.stable_ssb())
    return [*rows, AdviceRow(name="SSB unchanged", text=f"SSB ({year}) = SSB ({year - 1})", target=unchanged)]


def _status_quo_row(stock: AdviceYear) -> AdviceRow:
    if not stock.interim:
        return AdviceRow(name="F status quo", text="F status quo", target=Target("fmult", 1))
    target = Target("fbar", stock.last_interim_fbar())
    return AdviceRow(name="F status quo", text=f"F = F ({stock.year - 1})", target=target)


def _tac_rows(tac: float, changes: Sequence[float], tac_year: int) -> list[AdviceRow]:
    # Every percentage of a zero TAC would be the same row.
    percentages = sorted({0, *changes}) if tac else [0]
    rows = []
    for percent in percentages:
        change = _change_in_words(percent)
        target = Target("catch", tac * (1 + percent / 100))
        rows.append(AdviceRow(name=f"TAC {change}", text=f"TAC ({tac_year}) {change}", target=target))
    return rows
