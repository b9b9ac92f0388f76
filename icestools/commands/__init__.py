"""One folder for each command: its settings, a short `run`, its description, its views and its result class.

`registry` lists them. The command line and the Python functions both run them through `execution`.
"""
