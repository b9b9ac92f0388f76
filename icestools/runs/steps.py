"""The input and output of a run that is one step of another."""

import contextlib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from icestools.runs.files import Files
from icestools.runs.output import Output


class StepOutput(Output):
    """A subfolder of the `whole`, which appears only when that does."""

    def __init__(self, whole: Output, name: str) -> None:
        super().__init__(whole.folder / name, consent=lambda folder, names: False)
        self._whole, self._prefix = whole, f"{name}/"

    @contextlib.contextmanager
    def staged(self, known_names: Collection[str] = ()) -> Iterator[None]:
        yield

    def path(self, name: str) -> Path:
        return self._whole.path(self._prefix + name)

    def write(self, name: str, content: bytes) -> None:
        self._whole.write(self._prefix + name, content)

    def append(self, name: str, *pieces: bytes) -> None:
        self._whole.append(self._prefix + name, *pieces)

    @property
    def names(self) -> list[str]:
        return list(self.checksums())

    def checksums(self) -> dict[str, str]:
        everything = self._whole.checksums().items()
        return {name.removeprefix(self._prefix): value for name, value in everything if name.startswith(self._prefix)}

    def publish(self, inputs: Collection[str] = ()) -> None:
        """The whole moves the files, and protects the inputs."""


class StepFiles(Files):
    """The files of the `whole`, and the folders that `earlier` steps made, which are not on disk yet.

    The step's log gets all that it reads, and that of the whole only what no step made. An earlier step's folder hides
    whatever an older run left in its place.
    """

    def __init__(self, whole: Files, earlier: Mapping[Path, Mapping[str, bytes]]) -> None:
        super().__init__()
        self.folder, self._whole = whole.folder, whole
        self._made = tuple(f"{self.full_name(folder)}/" for folder in earlier)
        for folder, contents in earlier.items():
            self.held |= {self.full_name(folder / name): data for name, data in contents.items()}

    def _is_own(self, path: Path) -> bool:
        name = self.full_name(path)
        return f"{name}/".startswith(self._made) or name in self.held or bool(self._names_held_in(path))

    def _load(self, path: Path) -> bytes:
        return super()._load(path) if self._is_own(path) else self._whole.read(path)

    def _has_file(self, path: Path) -> bool:
        return self.full_name(path) in self.held or (not self._is_own(path) and self._whole.is_file(path))

    def _has_folder(self, path: Path) -> bool:
        return bool(self._names_held_in(path)) or (not self._is_own(path) and self._whole.is_folder(path))

    def _listing(self, folder: Path) -> list[str]:
        is_made = f"{self.full_name(folder)}/".startswith(self._made)
        return self._names_held_in(folder) if is_made else self._whole.names_in(folder) or self._names_held_in(folder)

    def require_inside(self, path: Path) -> None:
        if not self._is_own(path):
            self._whole.require_inside(path)
