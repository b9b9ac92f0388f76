"""`python -m icestools`, for machines where scripts are not on the PATH."""

from icestools.cli.main import main

if __name__ == "__main__":
    main(prog_name="icestools")
