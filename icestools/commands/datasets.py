"""The standard data sets that ship with the package."""

from pathlib import Path

from icestools.errors import UsageError, suggestion
from icestools.runs.output import Consent, Output

_PACKAGE = Path(__file__).resolve().parents[1]
# Inside the wheel when installed; beside the package in a checkout.
_IN_WHEEL = _PACKAGE / "standard_datasets"
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "standard_datasets"


def names() -> list[str]:
    return sorted(path.name for path in FOLDER.iterdir() if (path / "README.md").is_file())


def copy_dataset(name: str, folder: Path, consent: Consent) -> None:
    """Copy a data set, without any runs that were made in its folder."""
    if name not in names():
        raise UsageError(f"There is no data set {name!r}. {suggestion(name, names())}")
    source = FOLDER / name
    output = Output(folder, consent)
    paths = [path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file()]
    contents = {path.as_posix(): (source / path).read_bytes() for path in paths if "runs" not in path.parts}
    with output.staged(contents):
        for file_name, content in contents.items():
            output.write(file_name, content)
        output.publish()
