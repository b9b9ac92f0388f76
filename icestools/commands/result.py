"""What a command gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icestools.errors import UsageError, suggestion
from icestools.report.chart import Chart
from icestools.report.run_views import Views
from icestools.runs.stored import StoredRun
from icestools.wording import plural

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Result(StoredRun):
    """The result of a run. Each command's own class adds its tables, as DataFrames.

    `figures` holds every figure, and `to_frame()` gives them as the rows of results.csv. `warnings` are those of the
    run. `folder` is where it was written, if `out` was given, as seen from the run's `working_folder`. `files` holds,
    by name, what the command writes for the next one, so that the result can be that command's input.

    Each table is a new copy. To use an edited one, keep it in a variable and give that to the next command.
    """

    files: Mapping[str, bytes] = field(default_factory=dict)
    views: Views[Any] | None = None
    working_folder: Path = field(default_factory=Path.cwd)

    @classmethod
    def part_names(cls) -> list[str]:
        """The tables and single values that the command's own class adds."""
        classes = [each for each in reversed(cls.__mro__) if issubclass(each, Result) and each is not Result]
        members = {name: member for each in classes for name, member in vars(each).items()}
        return [name for name, member in members.items() if isinstance(member, property) and not name.startswith("_")]

    def to_frame(self) -> "pd.DataFrame":
        """The rows of results.csv."""
        frame = self.figures.to_frame()
        frame.insert(0, "run_id", self.run_id)
        return frame

    def plot(self, *names: str) -> list["Figure"]:
        """Draw the charts of the report, or only those named, as pyplot figures.

        A notebook shows them at once, and a script with `matplotlib.pyplot.show()`. Each figure's label is its name.
        """
        from icestools.report import document, drawing

        part = document.part(self._title, self.run_id, self.views.reported(self) if self.views else [])
        (numbered,) = document.document(None, [part]).parts
        charts = {item.name: item.block for item in numbered.items if isinstance(item.block, Chart)}
        known = list(charts)
        for name in names:
            if name not in known:
                way_out = suggestion(name, known) if known else "It has none at all."
                raise UsageError(f"This result has no chart {name!r}. {way_out}")
        return [drawing.pyplot_figure(charts[name], self.run_id, name) for name in names or known]

    @property
    def _title(self) -> str:
        return str(self.about.get("title", self.command))

    def __repr__(self) -> str:
        lines = [f"<{type(self).__name__}: {self._title}", f" run: {self.run_id}"]
        if self.part_names():
            lines.append(f" parts: {', '.join(self.part_names())}")
        if self.folder:
            lines.append(f" folder: {self.folder}")
        if self.warnings:
            lines.append(f" {len(self.warnings)} {plural('warning', len(self.warnings))}: see .warnings")
        return "\n".join(lines) + ">"

    def _repr_html_(self) -> str:
        """A notebook shows the tables that the command prints."""
        from icestools.report import document, templating

        part = document.part(self._title, self.run_id, self.views.printed(self) if self.views else [])
        return templating.render("notebook.html.j2", None, part=part, warnings=self.warnings, names=self.part_names())
