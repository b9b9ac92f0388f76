"""`icestools advise`."""

from collections.abc import Mapping

from icestools.commands.advise import views
from icestools.commands.advise.chain import run_steps
from icestools.commands.advise.description import AdviseDescription, StepFacts
from icestools.commands.advise.plan import Plan, make_plan
from icestools.commands.advise.result import AdviseResult
from icestools.commands.advise.rows import add_rows
from icestools.commands.advise.settings import DLS, MODELS, SETTINGS
from icestools.commands.advise.sheet_steps import Steps, advice_sentence
from icestools.commands.base import Command, Run
from icestools.commands.result import Result
from icestools.report.run_views import Views
from icestools.settings import stock as s_stock


def _run(run: Run) -> AdviseDescription:
    plan = make_plan(run.path, run.settings)
    results = run_steps(run, plan)
    steps = _steps(plan, results)
    advice_year = add_rows(run.figures, steps)
    sheet, upload = [], ""
    if run.output:
        # Loaded only now: the libraries behind the sheet are slow to start.
        from icestools.commands.advise.sheet import sheet_files

        for name, content in sheet_files(steps).items():
            run.write(name, content)
            sheet.append(str(run.output.folder / name))
        if plan.uploads:
            upload = str(
                run.output.folder / "sag" / next(name for name in results["sag"].files if name.endswith(".xml"))
            )
    stock, notes = str(steps.advice.about["title"]).partition(": ")[2], list(plan.notes)
    if s_stock.NAME.name not in plan.entries:
        notes.append(f'The stock is called "{stock}", after the input. Set name under [stock].')
    return AdviseDescription(
        title=f"Advice: {stock}",
        assumptions=notes,
        sentence=advice_sentence(steps),
        advice_year=advice_year,
        steps=[StepFacts(command=name, run_id=result.run_id) for name, result in results.items()],
        sheet=sheet,
        upload=upload,
    )


def _steps(plan: Plan, results: Mapping[str, Result]) -> Steps:
    given = plan.given_run if plan.given_run and plan.given_run.command in (*MODELS, "vpa") else None
    return Steps(
        check=results["check"],
        assessment=results[plan.assessment] if plan.assessment in MODELS else given,
        advice=results[DLS if plan.assessment == DLS else "stf"],
        sag=results.get("sag"),
    )


COMMAND = Command(
    name="advise",
    help="Go from the data to a draft advice sheet, advice.docx and advice.html. The steps are check; sam, xsa or ica "
    "and then stf, or else dls; and sag. Each is an ordinary run in a subfolder, and takes its own section of "
    "icestools.toml. INPUT is the data, or an assessment made elsewhere: an R file, a Report.sso or a run folder.",
    examples=("advise last_year --out advice-2025", "advise --previous advice-2025 --out advice-2026"),
    example_data="annual_advice",
    default_input=".",
    settings=SETTINGS,
    run=_run,
    views=Views(description=AdviseDescription, main=views.main, full=views.full),
    result=AdviseResult,
    steps=("check", *MODELS, DLS, "stf", "sag"),
)
