"""The mark on a scenario whose target was out of reach. `missed` gives the reason, by scenario."""

from collections.abc import Mapping, Sequence

from icestools.report.table import Cell

MISSED = "!"


def missed_mark(is_missed: bool) -> str:
    return MISSED if is_missed else ""


def scenario_cell(missed: Mapping[str, str], scenario: str, text: str | None = None) -> Cell:
    """A scenario's name, marked if one of its targets was out of reach."""
    return Cell(text or scenario, mark=missed_mark(scenario in missed))


def missed_notes(missed: Mapping[str, str], scenarios: Sequence[str]) -> list[tuple[str, str]]:
    """One note for each reason, which names the first scenarios that share it."""
    sharing: dict[str, list[str]] = {}
    for scenario in scenarios:
        if scenario in missed:
            sharing.setdefault(missed[scenario], []).append(scenario)
    notes = []
    for reason, names in sharing.items():
        subject = ", ".join(names[:3]) or "In this run"
        if len(names) > 3:
            subject += " and others"
        notes.append((MISSED, f"{subject}: {reason}"))
    return notes
