"""The draft advice sheet, from the stored runs of the steps. It shows their figures, and works out none."""

from icestools.commands.advise.sheet_steps import Steps, advice_sentence
from icestools.commands.dls import views as dls_views
from icestools.commands.stf import views as stf_views
from icestools.report.document import document, part
from icestools.report.table import Statements
from icestools.report.writing import report_files

__all__ = ["Steps", "advice_sentence", "sheet_files"]


def sheet_files(steps: Steps) -> dict[str, bytes]:
    """advice.docx and advice.html, by name."""
    blocks = dls_views.full(steps.dls()) if steps.is_category_3 else stf_views.full(steps.forecast())
    sheet = part("Draft advice", steps.advice.run_id, [Statements("Advice", [advice_sentence(steps)]), *blocks])
    files = dict(report_files(document(None, [sheet]), ["docx", "html"], None))
    return {f"advice.{extension}": files[f"report.{extension}"] for extension in ("docx", "html")}
