"""`--resume`: which saved blocks belong to a run, and what the user is told of them."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from icestools.commands.delivery import RUNS_FOLDER, Delivery
from icestools.errors import UsageError
from icestools.runs import toml_text
from icestools.runs.files import Files
from icestools.runs.termination import uninterrupted
from icestools.settings.model import DRAWN, Settings

if TYPE_CHECKING:
    from icestools.runs.saved_blocks import SavedBlocks
    from icestools.runs.unfinished import Unfinished


@dataclass(kw_only=True)
class Saving:
    """The saved blocks of one run. Modules are loaded as they are needed, since every command passes through here."""

    command: str
    paths: Sequence[Path]
    settings: Settings
    source: Files
    delivery: Delivery
    _stores: list["SavedBlocks"] = field(default_factory=list)
    _asked: Mapping[str, str] = field(default_factory=dict)
    _given_in_memory: frozenset[str] = frozenset()

    @contextmanager
    def keeping_if_stopped(self) -> Iterator[None]:
        """Around the whole run, since the blocks are needed until its folder is written."""
        self._asked, self._given_in_memory = self._setting_texts(), frozenset(self.source.held)
        if self.delivery.resume:
            self._refuse_functions()
            self._take_seed()
        try:
            yield
        except BaseException as error:
            is_finished = self.delivery.saved_in is not None
            self._close(is_finished=is_finished)
            if not is_finished and (way_on := self._way_on()):
                if isinstance(error, KeyboardInterrupt):
                    error.add_note(way_on)
                else:
                    self.delivery.say(way_on)
            raise
        self._close(is_finished=True)

    def store(self, tuples: Sequence[type]) -> "SavedBlocks | None":
        """For one pass over blocks, whose results hold these named `tuples`. Call it when all input has been read.

        None if the run writes nothing, or has a Python function.
        """
        from icestools.runs.saved_blocks import SavedBlocks

        delivery = self.delivery
        if delivery.functions or not (delivery.out or delivery.keep or delivery.resume):
            return None
        # What is worked out after this point must not count, since a long run finds its folder only later.
        settings = self._setting_texts() | {"pass over the blocks": str(len(self._stores) + 1)}
        # Files that the run made for itself, such as a fit of SAM, follow from the others.
        made = self.source.held.keys() - self._given_in_memory
        inputs = {name: data for name, data in self.source.seen.items() if name not in made}
        locate = partial(self._locate, settings, inputs)
        self._stores.append(SavedBlocks(locate, resume=delivery.resume, tuples=tuples, say=delivery.say))
        return self._stores[-1]

    @property
    def _home(self) -> Path:
        return self.delivery.out or RUNS_FOLDER

    @cached_property
    def _earlier(self) -> list["Unfinished"]:
        from icestools.runs.unfinished import unfinished_in

        return unfinished_in(self._home, self.command)

    @property
    def _asked_digest(self) -> str:
        from icestools.runs.fingerprint import without_run_ids

        return hashlib.sha256(without_run_ids(json.dumps(self._asked, sort_keys=True)).encode("ascii")).hexdigest()

    def _setting_texts(self) -> dict[str, str]:
        texts = {name: toml_text.value(entry.value) for name, entry in self.settings.entries.items()}
        return texts | {"INPUT": ", ".join(path.as_posix() for path in self.paths)}

    def _refuse_functions(self) -> None:
        if self.delivery.functions:
            raise UsageError(
                f"resume: {' and '.join(self.delivery.functions)} is a Python function, and nobody can tell whether it "
                "or what it uses has changed, so its blocks are not saved.\nRun without resume."
            )

    def _take_seed(self) -> None:
        """A run that was given no seed goes on with the one that the same command drew before."""
        same = next((run for run in self._earlier if run.asked == self._asked_digest), None)
        for name, seed in same.drawn.items() if same else ():
            if name in self.settings.declared and name.endswith(".seed"):
                self.settings.fix(self.settings.declared[name], seed, DRAWN)

    def _locate(self, settings: Mapping[str, str], inputs: Mapping[str, bytes]) -> "Unfinished":
        """The earlier run to go on with, or else a new one."""
        from icestools.runs import fingerprint, unfinished

        new = unfinished.Unfinished(
            folder=unfinished.new_folder(self._home, self.command),
            fingerprint=fingerprint.Fingerprint(
                software=fingerprint.software(),
                settings={name: fingerprint.without_run_ids(text) for name, text in settings.items()},
                inputs=fingerprint.input_checksums(inputs, self.source.folder),
            ),
            asked=self._asked_digest,
            drawn={name: entry.value for name, entry in self.settings.entries.items() if entry.origin == DRAWN},
        )
        if not self.delivery.resume:
            if same := next((run for run in self._earlier if run.asked == new.asked), None):
                self.delivery.say(f"This run starts afresh. With --resume it could go on from {same.folder}")
            return new
        if same := next((run for run in self._earlier if run.fingerprint == new.fingerprint), None):
            return same
        self.delivery.say(self._why_not_resumed(new))
        return new

    def _why_not_resumed(self, new: "Unfinished") -> str:
        if not self._earlier:
            return f"Nothing to resume in {self._home}, so the run starts from the beginning."

        def differences(run: "Unfinished") -> list[str]:
            # Two seeds that were both drawn differ only because something else does.
            seeds = {name: run.fingerprint.settings.get(name, "") for name in new.drawn if name in run.drawn}
            alike = replace(new.fingerprint, settings={**new.fingerprint.settings, **seeds})
            return alike.differences(run.fingerprint) or new.fingerprint.differences(run.fingerprint)

        nearest = min(self._earlier, key=lambda run: len(differences(run)))
        return (
            f"The blocks in {nearest.folder} are of another run: {'; '.join(differences(nearest)[:5])}.\n"
            "They are left as they are, and this run starts from the beginning."
        )

    def _close(self, *, is_finished: bool) -> None:
        with uninterrupted():
            for store in self._stores:
                store.close(is_finished=is_finished)

    def _way_on(self) -> str:
        """Empty if nothing is saved."""
        stores = [store for store in self._stores if store.saved]
        if not stores:
            return ""
        saved, count = sum(len(store.saved) for store in stores), sum(store.count for store in self._stores)
        return f"{saved} of {count} blocks are saved in {stores[0].run.folder}\n{self.delivery.how_to_resume}"
