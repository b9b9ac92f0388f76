"""`python -m icestools`, for machines where scripts are not on the PATH."""

from icestools.cli.main import program

if __name__ == "__main__":
    program()
