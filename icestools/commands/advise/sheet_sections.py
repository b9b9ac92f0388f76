"""An advice sheet before it has a format."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.report.document import Item
from icestools.report.views import Block

DRAFT = "DRAFT - not an ICES product"
DRAFT_NOTICE = f"{DRAFT}. It was written by icestools, and has not been reviewed or approved by ICES."
DEVELOPMENT = "Stock development over time"
STATUS = "Stock and exploitation status"
SCENARIOS = "Catch scenarios"
POINTS = "Reference points"
SUMMARY = "Summary of the assessment"
# In inches. It leaves room for the status on the first page.
GRAPH_ROW_HEIGHT = 2.0


@dataclass(frozen=True)
class Topic:
    """Tables and charts under a heading, and the run that they are from."""

    heading: str
    run_id: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Section:
    """A topic whose text is plain, and whose tables and figures are numbered."""

    heading: str
    run_id: str
    items: Sequence[Item]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """`cautions` stand right under the `advice`, and then a `pointer` to the warnings, if there are any."""

    title: str
    advice: str
    cautions: Sequence[str]
    pointer: str
    sections: Sequence[Section]
