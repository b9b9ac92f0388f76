"""What `icestools.refpts` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.refpts.description import RefptsDescription
from icestools.commands.refpts.rows import INTERVAL_STATISTICS, candidate_name
from icestools.commands.result import Result
from icestools.commands.shared.equilibrium import scan_table, shares_table
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_OLDER_POINTS = ("flow", "fmed", "fhigh", "gloss", "floss", "fcrash")


class RefptsResult(Result):
    """The ICES reference points of a stock, each with its basis. A point that is not defined is NaN."""

    @cached_property
    def _description(self) -> RefptsDescription:
        return from_plain(RefptsDescription, self.about)

    @property
    def points(self) -> "pd.DataFrame":
        """By point (blim, bpa, fmsy, ...): its value, in tonnes or as Fbar, and its technical basis."""
        import pandas as pd

        rows = [(key, self.figures.value(key), basis) for key, basis in self._description.basis.items()]
        return pd.DataFrame(rows, columns=["point", "value", "basis"]).set_index("point")

    @property
    def blim_candidates(self) -> "pd.DataFrame":
        """By stock type: the Blim that it gives (tonnes), the type in words, the basis, and whether it was chosen."""
        import pandas as pd

        rows = [
            (stock_type, self.figures.value("blim_candidate", name=candidate_name(stock_type)), words, basis, chosen)
            for stock_type, words, basis, chosen in self._description.candidates
        ]
        columns = ["stock_type", "blim", "description", "basis", "chosen"]
        return pd.DataFrame(rows, columns=columns).set_index("stock_type")

    @property
    def older_points(self) -> "pd.DataFrame":
        """By point: its value and bootstrap percentiles, as Fbar; `gloss` is in thousands of recruits a tonne."""
        import pandas as pd

        rows = {key: self.figures.array(key, statistic=["", *INTERVAL_STATISTICS]) for key in _OLDER_POINTS}
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["value", *INTERVAL_STATISTICS])
        return table.rename_axis("point")

    @property
    def curves(self) -> "pd.DataFrame":
        """By scan (fmsy, flim, fp05) and target F: medians in thousands and tonnes, and the risks (0 to 1)."""
        import pandas as pd

        tables = {name: scan_table(self.figures, targets, name) for name, targets in self._description.targets.items()}
        return pd.concat(tables, names=["scan"])

    @property
    def shares(self) -> "pd.DataFrame":
        """By stock-recruit model: its share of the parameter sets, from 0 to 1."""
        return shares_table(self.figures)
