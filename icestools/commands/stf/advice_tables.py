"""The two tables of an ICES advice sheet: interim-year assumptions and catch scenarios."""

from dataclasses import replace

from icestools.commands.stf.option_tables import own_interim_mark, own_interim_notes
from icestools.report import rounding
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Subheading, Table, label
from icestools.report.views.missed import MISSED, missed_notes, scenario_cell
from icestools.report.views.points import points_sentence

_HOW = {
    "catch": "Catch constraint",
    "landings": "Landings constraint",
    "fbar": "Assumed F",
    "fmult": "Multiplier",
    "ssb": "SSB target",
    "ssb_next": "SSB target",
}
_UNREACHABLE = "#"


def _sentence(text: str) -> str:
    is_file_name = "." in text.partition(" ")[0].rstrip(".")
    return text if is_file_name else text[:1].upper() + text[1:]


def assumptions_table(result: RunData[Description]) -> Table:
    about, advice = result.about, result.about["advice"]
    *interim, year, final = about["years"]
    scenario, rounded = about["status_quo"], advice["rounding"]
    rows = []

    def add(variable: str, quantity: str, when: int, note: str) -> None:
        value = result.figures.value(quantity, scenario=scenario, year=when)
        cell = rounding.rate(value, rounded) if quantity == "f" else rounding.quantity(value, rounded)
        missed = quantity != "recruitment" and result.figures.value("target_missed", scenario=scenario, year=when) == 1
        rows.append([label(f"{variable} ({when})"), replace(cell, mark=MISSED * missed), label(note)])

    for when in interim:
        target = advice["interim"][str(when)]
        how = _HOW.get(target.rpartition("=")[0].rpartition(":")[2].strip().lower(), "Target")
        how = "Status quo F" if target.replace(" ", "") == "fmult=1" else f"{how}, {target}"
        add(f"F ages {about['fbar']}", "f", when, f"{how}; selection: {advice['selection']}")
    ssb_year = interim[-1] if advice["autumn"] and interim else year
    own_f = ssb_year == year and any(any(row) for row in about["inputs"]["pf"])
    add("SSB", "ssb", ssb_year, f"Forecast{', at spawning under status quo F' * own_f}; tonnes")
    for when in (*interim, year, final):
        note = f"{_sentence(advice['recruits'][str(when)])}; thousands"
        add(f"Recruitment age {about['inputs']['ages'][0]}", "recruitment", when, note)
    for when in interim:
        add("Total catch", "catch", when, "Forecast; tonnes")
        if any(fleet["discards"] for fleet in about["fleets"]):
            add("Projected landings", "landings", when, "Forecast; tonnes")
            add("Projected discards", "discards", when, "From the discard share of F at age; tonnes")
    notes = missed_notes(result.about["missed"], [scenario]) if any(row[1].mark for row in rows) else []
    caption = "Values in the forecast and for the interim year"
    return Table("advice_assumptions", caption, ["Variable", "Value", "Notes"], rows, notes)


def _columns(result: RunData[Description]) -> list[tuple[str, str, str | None, int]]:
    """Heading, quantity, fleet and year."""
    about = result.about
    year, final = about["years"][-2:]
    fleets, ages, points = about["fleets"], about["fbar"], about["points"]
    discards = any(fleet["discards"] for fleet in fleets)
    columns: list[tuple[str, str, str | None, int]] = [(f"Total\ncatch\n({year})", "catch", None, year)]
    if discards:
        columns += [(f"Projected\n{part}\n({year})", part, None, year) for part in ("landings", "discards")]
    columns += [(f"Catch of\n{fleet['name']}\n({year})", "catch", fleet["name"], year) for fleet in fleets[1:]]
    columns.append((f"F total\n({ages})\n({year})", "f", None, year))
    if discards:
        columns += [
            (f"F {part[:4]}.\n({ages})\n({year})", f"f_{part}", None, year) for part in ("landings", "discards")
        ]
    columns += [(f"SSB\n({when})", "ssb", None, when) for when in range(about["advice"]["ssb_year"], final + 1)]
    columns.append(("% SSB\nchange*", "ssb_change", None, year))
    if "tac" in points:
        columns.append(("% TAC\nchange**", "tac_change", None, year))
    if "advice" in points:
        columns.append(("% advice\nchange^", "advice_change", None, year))
    return columns


def scenarios_table(result: RunData[Description]) -> Table:
    about, advice = result.about, result.about["advice"]
    columns = _columns(result)
    own = [name for name in about["options"] if name not in about["grid"]]
    entries = advice["rows"] + [{"name": n, "text": n, "basis": False, "note": "", "blank": False} for n in own]
    marks = {note: "^" * count for count, note in enumerate(dict.fromkeys(e["note"] for e in entries if e["note"]), 2)}
    rows: list[list[Cell] | Subheading] = []
    for place, entry in enumerate(entries):
        if place == 0 or entry["basis"] != entries[place - 1]["basis"]:
            rows.append(Subheading("ICES advice basis" if entry["basis"] else "Other scenarios"))
        if entry["blank"]:
            rows.append([Cell(entry["text"], mark=_UNREACHABLE), *(Cell("") for _ in columns)])
            continue
        name = scenario_cell(result.about["missed"], entry["name"], entry["text"])
        cells = [replace(name, mark=name.mark + own_interim_mark(result, entry["name"]) + marks.get(entry["note"], ""))]
        for _, quantity, fleet, year in columns:
            value = result.figures.value(quantity, scenario=entry["name"], name=fleet, year=year)
            is_rate = quantity.startswith("f") or quantity.endswith("change")
            cells.append((rounding.rate if is_rate else rounding.quantity)(value, advice["rounding"]))
        rows.append(cells)
    shown = [entry["name"] for entry in entries if not entry["blank"]]
    notes = [*_base_notes(result), *((mark, note) for note, mark in marks.items())]
    if len(shown) < len(entries):
        notes.append(
            (
                _UNREACHABLE,
                f"Left blank: even with no catch by the managed fleet, SSB in {advice['ssb_year']} is lower.",
            )
        )
    notes += missed_notes(result.about["missed"], shown) + own_interim_notes(result, own)
    if len(about["fleets"]) > 1:
        others = ", ".join(fleet["name"] for fleet in about["fleets"][1:])
        notes.append(("", f"Catch, landings, discards and F include {others}; F = 0 closes every fleet."))
    notes += [("", sentence) for sentence in [points_sentence(result.stock)] if sentence]
    caption = f"Catch scenarios for {about['years'][-2]} (tonnes)"
    return Table("catch_scenarios", caption, ["Basis", *(column[0] for column in columns)], rows, notes)


def _base_notes(result: RunData[Description]) -> list[tuple[str, str]]:
    """What each percentage is relative to."""
    about, points = result.about, result.about["points"]
    year, final = about["years"][-2], about["advice"]["ssb_year"]
    ssb = result.figures.array("ssb", scenario=about["scenarios"], year=final - 1)
    base = (
        f"{rounding.quantity(ssb[0]).text} t" if ssb.max() - ssb.min() <= 1e-9 * ssb[0] else "that of the same scenario"
    )
    notes = [("*", f"SSB in {final} relative to SSB in {final - 1} ({base}).")]
    if "tac" in points:
        notes.append(("**", f"Total catch in {year} relative to the TAC for {year - 1} ({points['tac']:.10g} t)."))
    if "advice" in points:
        ends = "".join(
            f"; {value:.10g} t for the {key[5:]} range" for key, value in about["advice"]["own_advice"].items()
        )
        notes.append(
            ("^", f"Total catch in {year} relative to the advice for {year - 1} ({points['advice']:.10g} t{ends}).")
        )
    return notes
