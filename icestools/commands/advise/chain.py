"""Run the steps. Each is an ordinary run, in the subfolder of its command's name."""

from collections.abc import Mapping
from pathlib import Path

from icestools.commands import settings_file
from icestools.commands.advise.plan import Plan
from icestools.commands.advise.settings import DLS, GIVEN
from icestools.commands.base import Run, load
from icestools.commands.delivery import Delivery
from icestools.commands.execution import execute_step
from icestools.commands.result import Result
from icestools.errors import InputError, warn
from icestools.formats import stored_run
from icestools.runs import files
from icestools.runs.steps import StepFiles, StepOutput
from icestools.settings.model import DRAWN, FLAG, Entry, Settings
from icestools.settings.stock import BUILDS_ON, warn_of_marks
from icestools.wording import plural


def run_steps(run: Run, plan: Plan) -> dict[str, Result]:
    """The result of each step, by its command."""
    chain = _Chain(run)
    entries = dict(plan.entries)
    chain.step("check", [plan.input], entries)
    assessed = plan.input
    if plan.assessment != GIVEN:
        assessed = chain.step(plan.assessment, [plan.input], entries)
    uploaded = [assessed]
    if plan.assessment != DLS:
        if plan.assessment != GIVEN:
            entries = chain.settings_in(assessed)
        previous = {"stf.previous": Entry(plan.previous.as_posix(), FLAG)} if plan.previous else {}
        uploaded.append(chain.step("stf", [assessed], entries | previous))
    if plan.uploads:
        chain.step("sag", uploaded, entries)
    return chain.results


class _Chain:
    def __init__(self, run: Run) -> None:
        self.results: dict[str, Result] = {}
        self._run, self._source = run, files.current()
        self._folders: dict[Path, Mapping[str, bytes]] = {}
        # The marks of an input belong to no one step.
        warn_of_marks(run.settings)
        self._said = set(run.delivery.warnings)

    def step(self, name: str, inputs: list[Path], entries: Mapping[str, Entry]) -> Path:
        """Run a command, and return the folder by which later steps know it."""
        run = self._run
        delivery = Delivery(
            within=StepOutput(run.output, name) if run.output else None,
            templates=run.delivery.templates,
            command_line=run.delivery.command_line,
        )
        source = StepFiles(self._source, self._folders)
        try:
            finished = execute_step(load(name), inputs, entries=entries, source=source, delivery=delivery)
        except InputError as error:
            self._pass_on(name, delivery.warnings)
            raise InputError(
                f"The step {name} failed, so nothing was written.\n{error}{_where_to_set(name, error)}"
            ) from None
        result = self.results[name] = finished.result
        self._take_over(finished.run.settings)
        count = self._pass_on(name, list(result.warnings))
        if run.delivery.keep:
            run.delivery.say(f"{name:<5}  done" + (f", {count} {plural('warning', count)}" if count else ""))
        contents = dict(finished.run.files)
        if run.output is None:
            contents[stored_run.RESULTS] = stored_run.write_results(result).encode()
            contents[stored_run.DESCRIPTION] = stored_run.write_description(result).encode()
        run.files |= {f"{name}/{file}": data for file, data in contents.items()}
        folder = self._folder_of(name)
        self._folders[folder] = contents
        return folder

    def settings_in(self, folder: Path) -> dict[str, Entry]:
        """Those that an assessment hands on: the user's, with what it found out and without the files it replaces."""
        with files.using(StepFiles(self._source, self._folders)):
            return settings_file.for_input(folder, None)

    def _folder_of(self, name: str) -> Path:
        output = self._run.output
        if output is not None:
            # A rerun may be sent to the very place of an input that its log holds.
            inside = f"{self._source.full_name(output.folder / name)}/"
            if not any(held.startswith(inside) for held in self._source.held):
                return output.folder / name
        return Path(f"<{name} step>")

    def _take_over(self, of_step: Settings) -> None:
        """A step has judged the use of its own settings. A seed that it drew must be in the log of the whole."""
        settings = self._run.settings
        settings.read |= of_step.read | (of_step.declared.keys() & settings.declared.keys())
        settings.entries |= {name: entry for name, entry in of_step.entries.items() if entry.origin == DRAWN}

    def _pass_on(self, name: str, warnings: list[str]) -> int:
        """Returns how many no earlier step gave."""
        new = [warning for warning in warnings if warning not in self._said and not self._is_echo(warning)]
        self._said.update(new)
        for warning in new:
            warn(f"{name}: {warning}")
        return len(new)

    def _is_echo(self, warning: str) -> bool:
        """Whether it only repeats what an earlier step has said of its own fit."""
        return warning.startswith(BUILDS_ON) and any(result.run_id in warning for result in self.results.values())


def _where_to_set(name: str, error: InputError) -> str:
    """A step's message may name a flag of its own, which advise does not have."""
    words = {word.strip(".,;:()") for word in str(error).split()}
    own = {setting.flag for setting in load("advise").settings}
    named = [setting for setting in load(name).settings if setting.flag in words - own]
    if not named:
        return ""
    places = "; ".join(f"{setting.flag} is {setting.key} under [{setting.section}]" for setting in named)
    return f"\nFor advise, use icestools.toml: {places}."
