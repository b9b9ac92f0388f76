"""The two kinds of deck, Bormicon's and Gadget's, told apart by the content of the main file."""

from dataclasses import dataclass
from pathlib import Path

from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.formats.signatures import is_gadget
from icestools.formats.text.file import TextFile
from icestools.runs import files

ESTIMATES_FILE = "estimates.in"
PARAMETERS_FILE = "params.out"


@dataclass(frozen=True, eq=False)
class Deck:
    """`folder` is where the names in its files start from. Only the reader of its own kind is imported."""

    main: Path
    folder: Path
    is_gadget: bool

    @classmethod
    def at(cls, path: Path) -> "Deck":
        """`path` is the main file, or its folder."""
        disk = files.current()
        main = (disk.find(path, "main") or path / "main") if disk.is_folder(path) else path
        if not is_gadget(TextFile.read(main).text):
            return cls(main=main, folder=main.parent, is_gadget=False)
        from icestools.formats.gadget.main import model_folder

        return cls(main=main, folder=model_folder(main), is_gadget=True)

    @property
    def program(self) -> str:
        return "Gadget" if self.is_gadget else "Bormicon"

    @property
    def estimates_file(self) -> str:
        """The file of a run's folder from which an optimiser can go on."""
        return PARAMETERS_FILE if self.is_gadget else ESTIMATES_FILE

    def locate(self, path: Path) -> Path:
        """The file as named, or else in the model's folder, or else beside the main file."""
        disk = files.current()
        if disk.is_file(path):
            return path
        return disk.find(self.folder, path.as_posix()) or disk.find(self.main.parent, path.as_posix()) or path

    def read_model(self) -> Model:
        if self.is_gadget:
            from icestools.formats.gadget.main import read_model
        else:
            from icestools.formats.bormicon.main import read_model
        return read_model(self.main)

    def read_parameter_sets(self, path: Path, model: Model) -> ParameterSets:
        if self.is_gadget:
            from icestools.formats.gadget.parameters import read_parameter_sets
        else:
            from icestools.formats.bormicon.switches import read_parameter_sets
        return read_parameter_sets(self.locate(path), model.switches)
