"""A model as a reader hands it over: data only, in no file format.

An area is its index in `World.area_numbers`, and a time its index in `World.times`. An axis by area follows the
`areas` of the object that holds it. Names are spelt as the model declares them, and refer to things that exist.
"""
