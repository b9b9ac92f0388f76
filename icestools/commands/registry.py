"""The list of commands. Each is the folder of its name, which is loaded only when the command is called."""

from dataclasses import dataclass
from enum import StrEnum


class Stage(StrEnum):
    """The headings of `icestools --help`, in the order of the work."""

    DATA = "Data"
    ASSESSMENT = "Assessment"
    ADVICE = "Advice"
    SIMULATION = "Simulation"
    RUNS = "Runs"


@dataclass(frozen=True)
class Listing:
    stage: Stage
    summary: str


COMMANDS = {
    "check": Listing(Stage.DATA, "Say how input files are understood, and what looks wrong."),
    "prepare": Listing(Stage.DATA, "Write editable prediction inputs."),
    "sam": Listing(Stage.ASSESSMENT, "The state-space assessment model SAM, with intervals and diagnostics."),
    "xsa": Listing(Stage.ASSESSMENT, "Extended Survivors Analysis, with diagnostics and retrospective."),
    "ica": Listing(Stage.ASSESSMENT, "Integrated Catch at Age: a separable model with indices, and its covariance."),
    "vpa": Listing(Stage.ASSESSMENT, "Untuned cohort analysis, exact VPA and separable VPA."),
    "production": Listing(Stage.ASSESSMENT, "Production and depletion models, for stocks without ages."),
    "rct3": Listing(Stage.ASSESSMENT, "Predict recruitment from survey indices."),
    "sr": Listing(Stage.ASSESSMENT, "Fit stock-recruit curves, and bootstrap their parameters."),
    "advise": Listing(Stage.ADVICE, "From the data to a draft advice sheet: check, assessment, stf, sag."),
    "stf": Listing(Stage.ADVICE, "Short-term forecast: catch options and advice."),
    "dls": Listing(Stage.ADVICE, "Advice from an index and lengths: the ICES category 3 rules."),
    "sag": Listing(Stage.ADVICE, "The upload file of the ICES Stock Assessment Graphs."),
    "ypr": Listing(Stage.ADVICE, "Yield and biomass per recruit, with F0.1, Fmax and F%SPR."),
    "eqsim": Listing(Stage.ADVICE, "Equilibrium simulation: FMSY, its range, and F at given risks."),
    "refpts": Listing(Stage.ADVICE, "The whole ICES procedure for reference points."),
    "mtp": Listing(Stage.SIMULATION, "Stochastic medium-term projection; also runs AGEPRO files."),
    "hcr": Listing(Stage.SIMULATION, "Evaluate harvest control rules; also runs Prost decks."),
    "multispecies": Listing(Stage.SIMULATION, "The Bormicon model of stocks by area, age and length."),
}

# It is run and logged like the others, but reads no settings file, and no report can be made of it.
REPORT = "report"


def result_class_name(command: str) -> str:
    """The class in the command's result.py: `stf` returns an `StfResult`."""
    return f"{command.capitalize()}Result"
