"""What the files of a deck share: its folder, time, areas, names and switches."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from icestools.ecosystem.description.lengths import LengthGroups
from icestools.errors import suggestion
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.clock import Clock
from icestools.formats.bormicon.parameters import ParameterReader
from icestools.formats.bormicon.tokens import Tokens
from icestools.runs import files


def named_path(tokens: Tokens, folder: Path, what: str) -> Path:
    """The file that the next word names."""
    written = tokens.word(f"a file name for {what}")
    path = files.current().find(folder, written)
    if path:
        return path
    hint = suggestion(written, files.current().names_in(folder))
    way_out = hint if hint.startswith("Did") else "Check the name, and that no word is missing or misspelt before it."
    raise tokens.error(f"a file in {folder} for {what}", way_out)


@contextmanager
def reading(path: Path) -> Iterator[Tokens]:
    """The words of a file, none of which may be left over."""
    tokens = Tokens(path)
    yield tokens
    tokens.finish()


def read_name(tokens: Tokens, what: str, known: Collection[str], taken: Collection[str] = ()) -> str:
    """One of the `known` names, in any case, that is not yet `taken`."""
    spellings = {known_name.lower(): known_name for known_name in known}
    word = tokens.word(f"the name of {what}")
    if word.lower() not in spellings:
        way_out = suggestion(word, list(spellings)) if known else "The deck has none: add one, or remove this."
        raise tokens.error(f"the name of {what}", way_out)
    if spellings[word.lower()] in taken:
        raise tokens.error("each name once in this list", "Remove the repeat.", f"{word} twice")
    return spellings[word.lower()]


def read_names(tokens: Tokens, what: str, known: Collection[str], until: str) -> tuple[str, ...]:
    found = [read_name(tokens, what, known)]
    while tokens.continues_until(until):
        found.append(read_name(tokens, f"{what}, or {until}", known, taken=found))
    return tuple(found)


@dataclass
class Deck:
    """`prey_lengths` fills as files are read, so a check that needs it waits in `deferred_checks`."""

    folder: Path
    clock: Clock
    area_numbers: tuple[int, ...]
    stock_names: Sequence[str]
    food_names: Sequence[str]
    parameters: ParameterReader = field(default_factory=ParameterReader)
    prey_lengths: dict[str, LengthGroups] = field(default_factory=dict)
    deferred_checks: list[Callable[[], None]] = field(default_factory=list)

    def path(self, tokens: Tokens, what: str) -> Path:
        return named_path(tokens, self.folder, what)

    def path_after(self, tokens: Tokens, keyword: str) -> Path:
        return self.path(tokens, tokens.expect(keyword))

    def area(self, tokens: Tokens, among: Sequence[int] | None = None) -> int:
        """An area's index in the world. `among` are the indexes of a `livesonareas`."""
        if among is None:
            number = groups.label(tokens, "an area", known=self.area_numbers, listed_in="the area file")
        else:
            known = [self.area_numbers[area] for area in among]
            number = groups.label(tokens, "an area", known=known, listed_in="livesonareas")
        return self.area_numbers.index(number)

    def areas(self, tokens: Tokens, keyword: str, among: Sequence[int] | None = None) -> tuple[int, ...]:
        tokens.expect(keyword)
        return groups.distinct(tokens, lambda: self.area(tokens, among))
