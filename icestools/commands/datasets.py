"""The standard data sets that ship with the package."""

from pathlib import Path

from icestools.errors import UsageError, suggestion
from icestools.runs.output import Consent, Output

_PACKAGE = Path(__file__).resolve().parents[1]
# Inside the wheel when installed; beside the package in a checkout.
FOLDER = next(p for p in (_PACKAGE / "standard_datasets", _PACKAGE.parent / "standard_datasets") if p.is_dir())


def names() -> list[str]:
    return sorted(path.name for path in FOLDER.iterdir() if (path / "README.md").is_file())


def copy_dataset(name: str, folder: Path, consent: Consent) -> None:
    if name not in names():
        raise UsageError(f"There is no data set {name!r}. {suggestion(name, names())}")
    source = FOLDER / name
    output = Output(folder, consent)
    found = [path for path in sorted(source.rglob("*")) if path.is_file()]
    relative = [path.relative_to(source).as_posix() for path in found if "runs" not in path.relative_to(source).parts]
    with output.staged(relative):
        for file_name in relative:
            with output.open(file_name) as file:
                file.write((source / file_name).read_bytes())
        output.publish()
