"""The stocks, fits and surveys that an R file holds, and the choice among them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from pathlib import Path

from icestools.errors import InputError, suggestion, warn
from icestools.formats.flr.quant import is_quant
from icestools.formats.r_data import RFile, RList, RValue, parse_r_file
from icestools.formats.sam_fit import is_sam_fit
from icestools.runs import files
from icestools.wording import listing

# What the scripts of stockassessment.org call the final fit.
_USUAL_SAM_NAME = "fit"


class Holds(StrEnum):
    """The value is the name that messages use."""

    STOCK = "an FLStock"
    SAM_FIT = "a SAM fit"
    FIT = "an FLR fit"
    INDICES = "FLIndices"
    INDEX = "an FLIndex"
    QUANT = "an FLQuant"
    OTHER = "another object"


@dataclass(frozen=True, eq=False, kw_only=True)
class RObject:
    """`place` has its name after those of the lists that it lies in. The lone object of an .rds has none."""

    place: tuple[str, ...]
    holds: Holds
    value: RValue

    @property
    def name(self) -> str:
        return "/".join(self.place)

    @property
    def is_top_level(self) -> bool:
        return len(self.place) <= 1


@dataclass(frozen=True, eq=False, kw_only=True)
class RContents:
    """The `objects` of the file at `path`. `named` is the NAME of a path that was written FILE:NAME."""

    path: Path
    objects: tuple[RObject, ...]
    named: str | None

    def all_of(self, *kinds: Holds) -> list[RObject]:
        return [found for found in self.objects if found.holds in kinds]

    def foremost(self, *kinds: Holds) -> list[RObject]:
        """Those at the top level; or else those in lists."""
        found = self.all_of(*kinds)
        return [one for one in found if one.is_top_level] or found

    def beside(self, stock: RObject, kind: Holds) -> list[RObject]:
        """Those in the same list as the stock; or else those at the top level."""
        found = self.all_of(kind)
        in_same_list = [one for one in found if one.place[:-1] == stock.place[:-1]]
        return in_same_list or [one for one in found if one.is_top_level]

    def find(self, name: str) -> RObject | None:
        """R's $ may stand for the /, and so may a point, since a file's name cannot hold a /."""
        for separator in "/$.":
            for found in self.objects:
                if separator.join(found.place) == name:
                    return found
        return None

    def pick(self, name: str | None, kinds: Sequence[Holds], how: str) -> RObject:
        """The object of that name, or else the only one of these kinds. `how` names one, as in '--object NAME'."""
        expected, choices = " or ".join(kinds), self.all_of(*kinds)
        if not choices:
            raise InputError(
                f"{self.path}: expected {expected}, found {self._in_words()}.\n"
                f"Give another file. `icestools check {self.path}` lists what this one holds."
            )
        if name is None:
            foremost = self.foremost(*kinds)
            if len(foremost) == 1:
                return foremost[0]
            usual = self.find(_USUAL_SAM_NAME)
            if usual and usual.is_top_level and all(one.holds is Holds.SAM_FIT for one in (usual, *foremost)):
                warn(
                    f"{self.path} holds several SAM fits: {names_of(foremost)}. The one named {usual.name} is used. "
                    f"To confirm it or take another, give {how}."
                )
                return usual
            raise InputError(
                f"{self.path}: expected {expected}, found {len(choices)} to choose from: {names_of(choices)}.\n"
                f"Choose one with {how}. `icestools check {self.path}` lists them all."
            )
        found = self.find(name)
        if found and found.holds in kinds:
            return found
        within = [one for one in choices if one.name.startswith(f"{name}/")]
        if within:
            problem, way_out = f"a list in {name!r}", f"Choose from: {names_of(within)}."
        elif found:
            problem, way_out = f"{described(found)} in {name!r}", f"Choose from: {names_of(choices)}."
        else:
            problem, way_out = f"nothing named {name!r}", _nearest(name, choices)
        raise InputError(f"{self.path}: expected {expected}, found {problem}.\n{way_out}")

    def _in_words(self) -> str:
        # What a list holds is told by the list, if that is an object itself.
        depth = min((len(found.place) for found in self.objects), default=0)
        top = [f"{described(found)} {found.name}".strip() for found in self.objects if len(found.place) == depth]
        return listing(top) or "none"


def read_contents(path: Path) -> RContents:
    file, named = files.split_sheet(path)
    objects: list[RObject] = []
    for name, value in _parsed(files.current().read(file), str(file)).objects.items():
        objects += _objects_in(value, (_printable(name),) if name else ())
    return RContents(path=file, objects=tuple(objects), named=named)


# A run asks for the same file as stock, as pairs and as surveys.
@lru_cache(maxsize=1)
def _parsed(data: bytes, name: str) -> RFile:
    return parse_r_file(data, name)


def names_of(objects: Sequence[RObject]) -> str:
    return listing([found.name for found in objects])


def class_of(value: RValue) -> str:
    """R's class, or nothing for a plain vector, list or function."""
    return _printable(value.classes[0]) if value.classes else ""


def described(found: RObject) -> str:
    return f"the {class_of(found.value) or 'object'}" if found.name else f"one {class_of(found.value) or 'object'}"


def _nearest(name: str, choices: Sequence[RObject]) -> str:
    if not choices[0].name:
        return "The file's one object has no name, so leave the name out."
    in_a_list = [found for found in choices if found.place[-1].lower() == name.lower()]
    if in_a_list:
        return f"Did you mean {in_a_list[0].name}?"
    nearest = suggestion(name, [found.name for found in choices])
    return nearest if nearest.endswith("?") else f"Choose from: {names_of(choices)}."


def _objects_in(value: RValue, place: tuple[str, ...]) -> Iterator[RObject]:
    """An object, or what a list holds. Other objects count only at the top level."""
    holds = _holds(value)
    inner: list[RObject] = []
    if isinstance(value, RList) and holds in (Holds.OTHER, Holds.INDICES):
        taken = set()
        for number, (name, item) in enumerate(value.named_items(), 1):
            # An item without a name of its own goes by its number.
            label = _printable(name) if name and name not in taken else str(number)
            taken.add(name)
            inner += [found for found in _objects_in(item, (*place, label)) if found.holds is not Holds.OTHER]
    if holds is not Holds.OTHER or not inner:
        yield RObject(place=place, holds=holds, value=value)
    yield from inner


def _holds(value: RValue) -> Holds:
    """FLR's classes have many heirs, whose names do not tell. Their slots do."""
    slots = value.attributes.keys()
    if is_sam_fit(value):
        return Holds.SAM_FIT
    if "FLStock" in value.classes or {"catch.n", "stock.n", "harvest", "m", "mat"} <= slots:
        return Holds.STOCK
    if {"stock.n", "harvest"} <= slots:
        return Holds.FIT
    if {"FLIndex", "FLIndexBiomass"} & set(value.classes):
        return Holds.INDEX
    if isinstance(value, RList) and value.items and all(_is_index(item) for item in value.items):
        return Holds.INDICES
    return Holds.QUANT if is_quant(value) else Holds.OTHER


def _is_index(value: RValue) -> bool:
    return not isinstance(value, RList) and _holds(value) is Holds.INDEX


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in name)
