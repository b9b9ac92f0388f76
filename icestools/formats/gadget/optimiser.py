"""The optimiser file of -opt: a section for each method, in the order in which they run."""

from pathlib import Path
from typing import NamedTuple

from icestools.formats.bormicon.tokens import ANY
from icestools.formats.gadget.tokens import Tokens

# By section, our name of the method.
_METHODS = {"[simann]": "annealing", "[hooke]": "hooke", "[bfgs]": "bfgs"}


class Keyword(NamedTuple):
    """`where` is "file, line n"."""

    value: float
    where: str


class Section(NamedTuple):
    """The `keywords` are in lower case, and need not be any that we know."""

    method: str
    keywords: dict[str, Keyword]


class OptimiserFile(NamedTuple):
    """The `seed` may stand anywhere, and holds for all `sections`."""

    sections: list[Section]
    seed: Keyword | None


def read_optimiser_file(path: Path) -> OptimiserFile:
    tokens = Tokens(path)
    sections: list[Section] = []
    seed = None
    while tokens.peek() or not sections:
        if tokens.accept("seed"):
            seed = Keyword(value=tokens.integer("seed", 0, 2**32), where=tokens.line.where)
        elif tokens.peek().startswith("["):
            sections.append(Section(method=_METHODS[tokens.choice("the optimiser", _METHODS)], keywords={}))
        elif not sections:
            raise tokens.unexpected(*_METHODS)
        else:
            _add_keyword(tokens, sections[-1].keywords)
    return OptimiserFile(sections=sections, seed=seed)


def _add_keyword(tokens: Tokens, keywords: dict[str, Keyword]) -> None:
    if tokens.at_number():
        raise tokens.unexpected("a keyword")
    keyword = tokens.word("a keyword").lower()
    if keyword in keywords:
        raise tokens.error("each keyword once in a section", "Remove the repeat.", f"{keyword} twice")
    keywords[keyword] = Keyword(value=tokens.number(keyword, ANY), where=tokens.line.where)
