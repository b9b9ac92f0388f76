"""A model as a reader hands it over: data only, in no file format.

An area is its place in `World.area_numbers`, and a time its place in `World.times`. An axis by area follows the
`areas` of the object that holds it. Names are spelt as the model declares them, and refer to things that exist.
"""
