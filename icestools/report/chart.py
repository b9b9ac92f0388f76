"""The description of a figure, from which it is drawn. Missing values (NaN or None) leave gaps."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Line:
    """Marks with the same `series` share colour and line style; by default each takes the next.

    A `faint` line is thin and grey, like one simulation among many. A `solid` one is too short for its series' dashes.
    A `thin` one keeps its colour.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None
    faint: bool = False
    solid: bool = False
    thin: bool = False


@dataclass(frozen=True)
class Points:
    """`texts`, if any, stand beside the points. `small` points suit a long series. `hollow` ones are not filled."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None
    texts: Sequence[str] = ()
    small: bool = False
    hollow: bool = False


@dataclass(frozen=True)
class Bars:
    """The bars of a panel are stacked. Each takes up the smallest gap in `x`, but no more than `widest`."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None
    widest: float = 1


@dataclass(frozen=True)
class NamedBars:
    """A bar of length `x` for each of the `names`, from the top down. It has its panel to itself."""

    x: ArrayLike
    names: Sequence[str]
    label: str = ""


@dataclass(frozen=True)
class Waterfall:
    """From the top down: a bar for the first of `x`, a step for each of the others, and a bar for their sum.

    Each bar has one of the `names` and of the `texts`. It has its panel to itself.
    """

    x: ArrayLike
    names: Sequence[str]
    texts: Sequence[str]
    label: str = ""


@dataclass(frozen=True)
class Band:
    """A see-through interval; nested ones make a fan."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    series: int = 0


@dataclass(frozen=True)
class Whiskers:
    """The interval of each bar."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""


@dataclass(frozen=True)
class Bubbles:
    """Circles whose area shows `size` relative to the `largest`; negative ones are open.

    A legend shows the first `size`, so a key to the sizes is made of labelled bubbles that have no place.
    """

    x: ArrayLike
    y: ArrayLike
    size: ArrayLike
    largest: float
    label: str = ""


@dataclass(frozen=True)
class Level:
    """A reference line across the panel."""

    value: float
    label: str
    vertical: bool = False


@dataclass(frozen=True)
class Ring:
    """Singles out a point. Each `series` has its own outline, and two can lie on one point."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int = 0


@dataclass(frozen=True)
class Cells:
    """A heat map, with `values` and `texts` by (row, column) from the lower left. The texts are shown if they fit.

    All cells are of one size, whatever their names. Other marks are placed by column and row, counted from 0.
    The colours, which are those of the `series`, run between the `ends`, or else over all the values.
    """

    values: ArrayLike
    texts: Sequence[Sequence[str]]
    x_names: Sequence[str]
    y_names: Sequence[str]
    ends: ArrayLike = ()
    label: str = ""
    series: int = 0


@dataclass(frozen=True)
class Hatching:
    """Covers cells of a heat map with the pattern of its `series`."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int = 0


@dataclass(frozen=True)
class Frame:
    """Singles out a cell of a heat map, as a `Ring` does a point."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int = 0


Mark = (
    Line | Points | Bars | NamedBars | Band | Whiskers | Bubbles | Level | Ring | Cells | Hatching | Frame | Waterfall
)


@dataclass(frozen=True)
class Panel:
    """Axis labels carry their units. The y axis includes 0 unless `from_zero` is off, and is cut off at any `top`."""

    title: str
    x_label: str
    y_label: str
    marks: Sequence[Mark]
    from_zero: bool = True
    top: float | None = None


@dataclass(frozen=True)
class Chart:
    """`key` names its files. Panels stand two to a row, or are lower and stand in so many `columns`.

    The panels of a single column share their x axis. With `one_legend`, the panels share a legend under the figure.
    A `heading` says in the picture what the panels' titles do not, since a slide has no caption.
    `row_height`, in inches, replaces the usual one. With `one_scale`, all y axes are alike.
    """

    key: str
    caption: str
    panels: Sequence[Panel]
    columns: int | None = None
    one_legend: bool = False
    heading: str = ""
    row_height: float | None = None
    one_scale: bool = False
