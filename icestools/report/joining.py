"""Several runs as one document: a first page, a section for each run, and annexes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

from icestools.report.document import Document, Item, Line, Link, Part, Section, Topic, numbered, plain, title_of
from icestools.report.headlines import TOPICS
from icestools.report.repeats import HANDED_ON, covers
from icestools.report.sharing import assessments_first, with_shared_history
from icestools.report.table import WARNINGS, Statements, Table

# Where an item is: the place of its part, and its own place in that.
_Place = tuple[int, int]


def joined(title: str | None, parts: Sequence[Part]) -> Document:
    """Each table, figure and warning is shown once. Runs on one assessment share its history; all else must match."""
    parts = with_shared_history(parts)
    shown_at = _shown_at(parts)
    kept = [[place for place in _places(number, part) if place not in shown_at] for number, part in enumerate(parts)]
    runs = numbered(
        [
            replace(part, items=[part.items[index] for _, index in places])
            for part, places in zip(parts, kept, strict=True)
        ]
    )
    items = {
        place: item
        for places, run in zip(kept, runs, strict=True)
        for place, item in zip(places, run.items, strict=True)
        if not _is_warnings(item)
    }
    for (number, index), to in shown_at.items():
        # What any of its runs counts as a main result stays out of the annex.
        if not parts[number].items[index].in_annex:
            items[to] = replace(items[to], in_annex=False)
    items = _in_reading_order(items)
    names = _names(parts)
    sections: list[Section] = []
    annexes: list[Section] = []
    for number, (part, name) in enumerate(zip(parts, names, strict=True)):
        own = [item for (of_part, _), item in items.items() if of_part == number]
        pointers = [
            Line(part.items[place[1]].block.caption, [Link(items[to].label, items[to].anchor)])
            for place, to in shown_at.items()
            if place[0] == number
        ]
        pointers += _namesakes(number, items)
        if annexed := [item for item in own if item.in_annex]:
            label = f"Annex {_letters(len(annexes))}"
            annexes.append(Section(f"{label}. {name}", part.run_id, annexed, anchor=f"annex-{number + 1}"))
            pointers.append(Line("Diagnostics and long tables", [Link(label, annexes[-1].anchor)]))
        body = [item for item in own if not item.in_annex]
        sections.append(Section(f"{number + 1}. {name}", part.run_id, body, anchor=f"run-{number + 1}", see=pointers))
    return Document(
        title=plain(title) if title else title_of(parts),
        parts=runs,
        front=_front(parts),
        sections=[*sections, *annexes],
    )


def _places(number: int, part: Part) -> list[_Place]:
    return [(number, index) for index in range(len(part.items))]


def _is_warnings(item: Item) -> bool:
    return isinstance(item.block, Statements) and item.block.caption == WARNINGS


def _shown_at(parts: Sequence[Part]) -> dict[_Place, _Place]:
    """For each repeat, the first of the fullest tables or figures of other runs that show it."""
    blocks = {
        (number, index): item.block
        for number in assessments_first(parts)
        for index, item in enumerate(parts[number].items)
        if not isinstance(item.block, Statements)
    }
    shown_at: dict[_Place, _Place] = {}
    shown: list[_Place] = []
    for place, block in blocks.items():
        others = [other for other in shown if other[0] != place[0]]
        if cover := next((other for other in others if covers(blocks[other], block)), None):
            shown_at[place] = cover
            continue
        for lesser in [other for other in others if covers(block, blocks[other])]:
            shown.remove(lesser)
            shown_at = {repeat: place if to == lesser else to for repeat, to in shown_at.items()} | {lesser: place}
        shown.append(place)
    return dict(sorted(shown_at.items()))


def _in_reading_order(items: dict[_Place, Item]) -> dict[_Place, Item]:
    """Numbered again, with the annexes last. The names of the figures' files stay."""
    counts: Counter[str] = Counter()
    ordered = {}
    for place, item in sorted(items.items(), key=lambda pair: pair[1].in_annex):
        ordered[place] = item
        if not isinstance(item.block, Statements):
            kind = "Table" if isinstance(item.block, Table) else "Figure"
            counts[kind] += 1
            ordered[place] = replace(item, number=counts[kind], label=f"{kind} {counts[kind]}")
    return ordered


def _namesakes(number: int, items: dict[_Place, Item]) -> list[Line]:
    """A reader would take inputs or a history under an earlier run's caption for a repeat."""
    lines = []
    for (of_part, _), item in items.items():
        if of_part != number or isinstance(item.block, Statements) or item.block.key not in HANDED_ON:
            continue
        links = [
            Link(other.label, other.anchor)
            for (earlier, _), other in items.items()
            if earlier < number and other.block.caption == item.block.caption
        ]
        if links:
            lines.append(Line(f"{item.label} differs from what an earlier run has under that caption", links))
    return lines


def _letters(place: int) -> str:
    """A to Z, then AA."""
    rounds, letter = divmod(place, len(ascii_uppercase))
    return (_letters(rounds - 1) if rounds else "") + ascii_uppercase[letter]


def _names(parts: Sequence[Part]) -> list[str]:
    """Titles without the stock's name if all share it, and with the folder's if two would be alike."""
    has_one_stock = len({part.title.partition(": ")[2] for part in parts}) == 1
    titles = [part.title.partition(": ")[0] if has_one_stock else part.title for part in parts]
    return [
        f"{title} ({part.folder})" if part.folder and titles.count(title) > 1 else title
        for title, part in zip(titles, parts, strict=True)
    ]


def _front(parts: Sequence[Part]) -> list[Topic]:
    """Runs that say the same share a line. Where several could be meant, a result names its stock or folder."""
    said: dict[str, dict[str, list[int]]] = {topic: {} for topic in (*TOPICS, WARNINGS)}
    for number, part in enumerate(parts):
        stock = part.title.partition(": ")[2]
        has_other_stocks = any(other.title.partition(": ")[2] != stock for other in parts)
        has_rivals = sum(other.command == part.command for other in parts) > 1
        lead = ", ".join(filter(None, [stock if has_other_stocks else "", part.folder if has_rivals else ""]))
        for headline in part.headlines:
            text = plain(f"{lead}: {headline.text}" if lead else headline.text)
            said[headline.topic].setdefault(text, []).append(number + 1)
        for item in part.items:
            if isinstance(item.block, Statements) and _is_warnings(item):
                for warning in dict.fromkeys(item.block.items):
                    said[WARNINGS].setdefault(warning, []).append(number + 1)
    return [
        Topic(
            topic, [Line(text, [Link(f"section {n}", f"run-{n}") for n in numbers]) for text, numbers in lines.items()]
        )
        for topic, lines in said.items()
        if lines
    ]
