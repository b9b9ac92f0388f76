"""One module for each command: read the input, call the method, hand over figures and files.

The command line and the Python functions both run these, through `execution`.
"""

# Each name is a module here with a COMMAND. The summaries let --help start without loading them.
SUMMARIES = {
    "check": "Say how input files are understood, and what looks wrong.",
    "xsa": "Extended Survivors Analysis, with diagnostics and retrospective.",
    "vpa": "Untuned cohort analysis, exact VPA and separable VPA.",
    "rct3": "Predict recruitment from survey indices.",
    "prepare": "Write editable prediction inputs.",
    "sr": "Fit stock-recruit curves, and bootstrap their parameters.",
    "stf": "Short-term forecast: catch options and advice.",
    "ypr": "Yield and biomass per recruit, with F0.1, Fmax and F%SPR.",
    "mtp": "Stochastic medium-term projection; also runs AGEPRO files.",
    "hcr": "Evaluate harvest control rules; also runs Prost decks.",
    "eqsim": "Equilibrium simulation: FMSY, its range, and F at given risks.",
    "refpts": "The whole ICES procedure for reference points.",
    "multispecies": "The Bormicon model of stocks by area, age and length.",
}
