"""The draft advice sheet, from the stored runs of the steps. It shows their figures, and works out none."""

import base64

from icestools.commands.advise.sheet_dls import dls_topics
from icestools.commands.advise.sheet_forecast import forecast_topics
from icestools.commands.advise.sheet_sections import DRAFT, DRAFT_NOTICE, Section, Sheet, Topic
from icestools.commands.advise.sheet_steps import Steps, advice_sentence, advised_catch, cautions, warnings_by_step
from icestools.errors import collecting_warnings
from icestools.report.chart import Chart
from icestools.report.document import Picture, document, part, plain
from icestools.report.fitting import SHORT_TABLE_ROWS, fit
from icestools.report.table import Statements
from icestools.report.templating import render

__all__ = ["Steps", "advice_sentence", "sheet_files"]


def sheet_files(steps: Steps) -> dict[str, bytes]:
    """advice.docx and advice.html, by name."""
    from icestools.commands.advise.sheet_word import word_file
    from icestools.report.drawing import draw

    sheet = advice_sheet(steps)
    pictures = {
        item.name: draw(item.block, section.run_id)
        for section in sheet.sections
        for item in section.items
        if isinstance(item.block, Chart)
    }
    return {"advice.docx": word_file(sheet, pictures), "advice.html": _html_file(sheet, pictures)}


def advice_sheet(steps: Steps) -> Sheet:
    """In the order of ICES advice, with the warnings and the runs at the end."""
    # A view leaves out the quantities that a run lacks, so looking for them is no cause for a warning.
    with collecting_warnings([]):
        topics = dls_topics(steps) if steps.is_category_3 else forecast_topics(steps)
    topics.append(Topic("Basis of the advice", steps.advice.run_id, _assumptions(steps)))
    warnings = warnings_by_step(steps)
    topics.append(Topic("Warnings", "", [Statements("", warnings or ["No step gave a warning."])]))
    topics.append(Topic("Sources", "", [_sources(steps)]))
    parts = [part(topic.heading, topic.run_id, topic.blocks) for topic in topics if topic.blocks]
    stock = str(steps.advice.about["title"]).partition(": ")[2]
    count = "1 warning" if len(warnings) == 1 else f"{len(warnings)} warnings"
    return Sheet(
        title=plain(f"Draft advice: {stock}"),
        advice=plain(advised_catch(steps)),
        cautions=[plain(caution) for caution in cautions(steps)],
        pointer=f"The steps gave {count}: see Warnings, at the end." if warnings else "",
        sections=[Section(each.title, each.run_id, each.items) for each in document(None, parts).parts],
    )


def _assumptions(steps: Steps) -> list[Statements]:
    """Those that the tables do not show are here too, such as the years of the mean weights, and the seed."""
    description = steps.dls().description if steps.is_category_3 else steps.forecast().description
    return [Statements("", description.assumptions)] if description.assumptions else []


def _sources(steps: Steps) -> Statements:
    lines = [f"{run.command}: run {run.run_id}" for run in steps.runs]
    if steps.assessment is None and not steps.is_category_3:
        lines.append("The assessment was made elsewhere.")
    return Statements("", lines)


def _html_file(sheet: Sheet, pictures: dict[str, Picture]) -> bytes:
    def embedded(name: str) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(pictures[name].svg).decode("ascii")

    return render(
        "advice.html.j2",
        None,
        sheet=sheet,
        pictures=pictures,
        embedded=embedded,
        fit=fit,
        draft=DRAFT,
        notice=DRAFT_NOTICE,
        short_rows=SHORT_TABLE_ROWS,
    ).encode("utf-8", "replace")
