"""The Bormicon model: stocks by area, age and length that migrate, eat each other and are fished.

Start at `simulation` (the order of a step), `model_run` (one simulation and its outputs), `likelihood.scoring` and
`estimation`. "The manual" is the Bormicon manual of 1997. Where it is silent we follow Gadget, Bormicon's successor.

Lengths, weights and numbers are in the units of the model's files, and biomass is number x weight. Several parameter
sets are simulated at once, along the axis called "set".
"""
