"""A Gadget file as a stream of words, and the refusal of what is not supported."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from icestools.errors import InputError
from icestools.formats.bormicon import tokens as bormicon
from icestools.formats.bormicon.clock import Date
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

# By the keyword of the user guide, what older decks write for it.
_SPELLINGS = {
    "printfiles": ("printfile",),
    "[component]": ("[fleetcomponent]",),
    "maturestocksandratios": ("nameofmaturestocksandratio",),
    "newexponentiall50": ("exponentiall50", "expsuitfuncl50"),
    "epsilon": ("minimumprobability",),
    "lengthgivenstddev": ("lengthgivenvar",),
    "lengthcalcstddev": ("lengthcalcvar",),
    "lengthnostddev": ("lengthnovar",),
    "weightgivenstddev": ("weightgivenvar",),
    "weightnostddev": ("weightnovar",),
    "optimise": ("optimize",),
}
_FORMULA_PARTS = re.compile(r"[()]|[^()]+")


def unsupported(line: Line, what: str, way_out: str) -> InputError:
    """The refusal of something that Gadget can do."""
    return InputError(f"{line.where}: {what} is not supported.\n{way_out}")


class Tokens(bormicon.Tokens):
    """A keyword is one word, in any case. In a file with `formulas`, each parenthesis is a word of its own."""

    def __init__(self, path: Path, *, formulas: bool = False) -> None:
        self._has_formulas = formulas
        super().__init__(path)

    def _split(self, file: TextFile) -> tuple[list[tuple[Line, list[str]]], Style]:
        lines, style = super()._split(file)
        if self._has_formulas and ("(" in file.text or ")" in file.text):
            lines = [(line, [part for word in words for part in _FORMULA_PARTS.findall(word)]) for line, words in lines]
        return lines, style

    def _words_spelling(self, keyword: str) -> int:
        word = self.peek().lower()
        return int(word == keyword.lower() or word in _SPELLINGS.get(keyword, ()))

    def _advice_on_switches(self, value: float | None) -> str:
        if value is None and ("#" in self.last or self.last.startswith("(")):
            return "No switch or formula can stand here. A comment starts with a semicolon."
        return ""

    def date(self, what: str) -> Date:
        """A year and a step, which need not be simulated."""
        return Date(self.integer(f"the year of a row of {what}"), self.integer(f"the step of a row of {what}"))

    def new_name(self, what: str, taken: Collection[str]) -> str:
        name = self.word(f"the name of a {what}")
        if name.lower() in (other.lower() for other in taken):
            raise self.error(f"a name that no other {what} has", "Rename one of the two.")
        return name

    @contextmanager
    def row(self, columns: Sequence[str]) -> Iterator[None]:
        """Within this block a row is read. It may share a line with others or run over several, but not both."""
        start = self._next
        yield
        first, last = self._lines[start], self._lines[self._next - 1]
        if first is not last and self.peek() and self._lines[self._next] is last:
            way_out = "Add what is missing, or check that this is the right kind of file."
            raise first.error(f"{len(columns)} columns ({', '.join(columns)})", way_out)

    def unsupported(self, what: str, way_out: str) -> InputError:
        """A refusal at the line of the word taken last."""
        return unsupported(self.line, what, way_out)

    def choice(self, what: str, supported: Collection[str]) -> str:
        """The next word as `supported` spells it. Any other word is refused by name."""
        if self.at(*supported):
            return self.expect(*supported)
        word = self.word(f"the {what}")
        raise self.unsupported(f"{what} {word[:60]!r}", f"Use one of: {', '.join(supported)}.")

    def choice_after(self, keyword: str, supported: Collection[str]) -> str:
        return self.choice(self.expect(keyword), supported)

    def refuse(self, *keywords: str, way_out: str) -> None:
        """Refuse by name any of these keywords, if it comes next."""
        if self.at(*keywords):
            raise self.unsupported(self.expect(*keywords), way_out)

    def refuse_flag(self, keyword: str) -> None:
        """Take a flag that must be 0."""
        if self.flag(keyword):
            raise self.unsupported(f"{keyword} 1", f"Write '{keyword} 0' and remove its lines, or use Gadget itself.")


@contextmanager
def reading(path: Path, *, formulas: bool = False) -> Iterator[Tokens]:
    """The words of a file, none of which may be left over."""
    tokens = Tokens(path, formulas=formulas)
    yield tokens
    tokens.finish()
