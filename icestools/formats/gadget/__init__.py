"""The files of a Gadget 2 deck, read into the model description of `ecosystem`."""
