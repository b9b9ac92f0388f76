"""The migration file."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.marked import Marked
from icestools.ecosystem.description.stocks import Groups, Migration, MigrationTerm
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck
from icestools.formats.bormicon.tokens import Tokens
from icestools.formats.text.file import Line

_TOLERANCE = 1.000001e-6
# A matrix's number and the line that uses it: the matrices themselves come last in the file.
_Use = tuple[int, Line]


def read_migration(tokens: Tokens, deck: Deck, areas: tuple[int, ...], ages: range, by_age: bool) -> Migration:
    age_rows = _age_rows(tokens, ages) if by_age else (tuple(ages),)
    uses = deck.clock.rows(tokens, tokens.expect("matrixnumbers"), lambda: [_use(tokens) for _ in age_rows])
    additions = _additions(tokens, deck, areas)
    tokens.expect("migrationmatrices")
    places: dict[int, int] = {}
    lines: list[Line] = []
    given: list[Array] = []
    while not given or tokens.at_number():
        places[number := groups.new_label(tokens, "a matrix number", places)] = len(lines)
        lines.append(tokens.line)
        given.append(tokens.array(f"matrix {number}", len(areas), len(areas), high=1))

    def place(use: _Use) -> int:
        if use[0] not in places:
            raise use[1].error("the number of a matrix under migrationmatrices", "Correct it, or add it.", str(use[0]))
        return places[use[0]]

    schedule = {time: tuple(map(place, row)) for time, row in uses.items()}
    terms = tuple(MigrationTerm((place(use), *entry), variable, c) for use, entry, variable, c in additions)
    matrices, moved, values = np.array(given), np.array(given), deck.marks.switches.values[None]
    for term in terms:
        moved[term.place] += (term.variable.at(values) * term.coefficient.at(values)).item()
    numbers = [deck.area_numbers[area] for area in areas]
    for line, before, after in zip(lines, matrices, moved, strict=True):
        _check_columns(before, line, numbers, "", "Correct it: a column holds the shares that leave one area.")
        _check_columns(after, line, numbers, " once the coefficients are added", "Correct them or the variables.")
    return Migration(str(tokens.path), age_rows, schedule, matrices, terms)


def _use(tokens: Tokens) -> _Use:
    return groups.label(tokens, "a matrix number"), tokens.line


def _age_rows(tokens: Tokens, ages: range) -> Groups:
    tokens.expect("ages")
    rows = groups.rows(tokens, lambda: groups.label(tokens, "an age", ages, "the stock"))
    listed = [age for row in rows for age in row]
    if twice := [age for age in ages if listed.count(age) > 1]:
        raise tokens.error("each age on one row at most", "Remove the repeat.", f"age {twice[0]} on several")
    return rows


def _additions(
    tokens: Tokens, deck: Deck, areas: tuple[int, ...]
) -> list[tuple[_Use, tuple[int, int], Marked, Marked]]:
    """(matrix, (to, from), variable, coefficient) for each term."""
    variables: dict[int, Marked] = {}
    if tokens.has("variables"):
        while tokens.at_number():
            number = groups.new_label(tokens, "a variable number", variables)
            variables[number] = deck.marks.read(tokens, f"variable {number}")
    found = []
    if tokens.has("coefficients"):
        while tokens.at_number():
            with tokens.one_line():
                use = _use(tokens)
                entry = areas.index(deck.area(tokens, areas)), areas.index(deck.area(tokens, areas))
                while tokens.peek():
                    variable = variables[groups.label(tokens, "a variable", variables, "the list of variables")]
                    found.append((use, entry, variable, deck.marks.read(tokens, "a coefficient")))
    return found


def _check_columns(matrix: Array, line: Line, numbers: list[int], when: str, way_out: str) -> None:
    for number, column in zip(numbers, matrix.T, strict=True):
        if abs(column.sum() - 1) > _TOLERANCE or column.min() < -_TOLERANCE:
            found = f"{' + '.join(f'{share:.8g}' for share in column)} = {column.sum():.8g} for area {number}"
            raise line.error(f"a matrix with columns of shares from 0 to 1 that sum to 1{when}", way_out, found)
