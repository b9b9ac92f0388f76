"""The marks of a doubtful fit that come with a side input, such as the curves of `sr` or the recruits of `rct3`."""

from pathlib import Path

from icestools.formats import stored_run
from icestools.runs import files
from icestools.settings.model import Entry, Settings
from icestools.settings.stock import AT_BOUND, BUILDS_ON, SAYS_AT_BOUND, SAYS_UNCONVERGED, UNCONVERGED

# By name, so that a run does not load the settings of other commands.
_FROM_RUNS = ("stock.stock_recruit", "inputs.rct3", "uncertainty.sr", "eqsim.sr_sets")


def inherit_marks(settings: Settings) -> None:
    """Those runs write no settings file, so their stored warnings say what they were built on."""
    disk = files.current()
    for name in _FROM_RUNS:
        entry = settings.entries.get(name)
        if name not in settings.declared or entry is None or not entry.value:
            continue
        path = Path(entry.value)
        description = (path if disk.is_folder(path) else path.parent) / stored_run.DESCRIPTION
        if not disk.is_file(description):
            continue
        said = [warning for warning in stored_run.read_warnings(description) if warning.startswith(BUILDS_ON)]
        for mark, phrase in ((UNCONVERGED, SAYS_UNCONVERGED), (AT_BOUND, SAYS_AT_BOUND)):
            if any(phrase in warning for warning in said):
                behind = f"the fit behind the setting {name.partition('.')[2]}"
                settings.entries.setdefault(mark.name, Entry(behind, str(description)))
