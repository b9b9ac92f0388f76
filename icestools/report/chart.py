"""The description of a figure, from which it is drawn. Missing values (NaN or None) leave gaps."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from icestools.frozen import frozen_value


@frozen_value
class Line:
    """Marks with the same `series` share colour and line style; by default each takes the next.

    A `faint` line is thin and grey, like one simulation among many.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None
    faint: bool = False


@frozen_value
class Points:
    """`texts`, if any, stand beside the points."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None
    texts: Sequence[str] = ()


@frozen_value
class Bars:
    """The bars of a panel are stacked."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    series: int | None = None


@frozen_value
class Band:
    """A see-through interval; nested ones make a fan."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    series: int = 0


@frozen_value
class Bubbles:
    """Circles whose area shows `size` relative to the `largest`; negative ones are open."""

    x: ArrayLike
    y: ArrayLike
    size: ArrayLike
    largest: float
    label: str = ""


@frozen_value
class Level:
    """A reference line across the panel."""

    value: float
    label: str
    vertical: bool = False


Mark = Line | Points | Bars | Band | Bubbles | Level


@frozen_value
class Panel:
    """Axis labels carry their units. The y axis includes 0 unless `from_zero` is off."""

    title: str
    x_label: str
    y_label: str
    marks: Sequence[Mark]
    from_zero: bool = True


@frozen_value
class Chart:
    """`key` names its files. Panels stand two to a row."""

    key: str
    caption: str
    panels: Sequence[Panel]
