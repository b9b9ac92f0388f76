"""The migration file."""

from typing import NamedTuple

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.stocks import Groups, Migration, MigrationTerm
from icestools.ecosystem.description.switches import Parameter
from icestools.ecosystem.processes.migration import migration_matrices
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.deck import Deck
from icestools.formats.bormicon.tokens import Tokens
from icestools.formats.text.file import Line

_TOLERANCE = 1.000001e-6


class _MatrixUse(NamedTuple):
    """A matrix's number and the line that uses it: the matrices themselves come last in the file."""

    number: int
    line: Line


class _Term(NamedTuple):
    """The areas are indexes in the stock's `livesonareas`."""

    matrix: _MatrixUse
    to_area: int
    from_area: int
    variable: Parameter
    coefficient: Parameter


class _Matrix(NamedTuple):
    position: int
    line: Line
    shares: Array


def read_migration(tokens: Tokens, deck: Deck, *, areas: tuple[int, ...], ages: range, by_age: bool) -> Migration:
    age_rows = _age_rows(tokens, ages) if by_age else (tuple(ages),)
    uses = deck.clock.rows(tokens, tokens.expect("matrixnumbers"), lambda: [_matrix_use(tokens) for _ in age_rows])
    terms = _terms(tokens, deck, areas)
    matrices = _matrices(tokens, len(areas))

    def position(use: _MatrixUse) -> int:
        if use.number not in matrices:
            expected = "the number of a matrix under migrationmatrices"
            raise use.line.error(expected, "Correct it, or add it.", str(use.number))
        return matrices[use.number].position

    migration = Migration(
        source=str(tokens.path),
        ages=age_rows,
        schedule={time: tuple(position(use) for use in row) for time, row in uses.items()},
        matrices=np.array([matrix.shares for matrix in matrices.values()]),
        terms=tuple(
            MigrationTerm(
                entry=(position(term.matrix), term.to_area, term.from_area),
                variable=term.variable,
                coefficient=term.coefficient,
            )
            for term in terms
        ),
    )
    with_terms = migration_matrices(migration, deck.parameters.switches.values[None])[0]
    area_numbers = [deck.area_numbers[area] for area in areas]
    for matrix in matrices.values():
        way_out = "Correct it: a column holds the shares that leave one area."
        _check_columns(matrix, area_numbers, when="", way_out=way_out)
        _check_columns(
            matrix._replace(shares=with_terms[matrix.position]),
            area_numbers,
            when=" once the coefficients are added",
            way_out="Correct them or the variables.",
        )
    return migration


def _matrix_use(tokens: Tokens) -> _MatrixUse:
    number = groups.label(tokens, "a matrix number")
    return _MatrixUse(number=number, line=tokens.line)


def _age_rows(tokens: Tokens, ages: range) -> Groups:
    tokens.expect("ages")
    rows = groups.by_line(tokens, lambda: groups.label(tokens, "an age", known=ages, listed_in="the stock"))
    listed = [age for row in rows for age in row]
    for age in ages:
        if listed.count(age) > 1:
            raise tokens.error("each age on one row at most", "Remove the repeat.", f"age {age} on several")
    return rows


def _terms(tokens: Tokens, deck: Deck, areas: tuple[int, ...]) -> list[_Term]:
    variables: dict[int, Parameter] = {}
    if tokens.accept("variables"):
        while tokens.at_number():
            number = groups.new_label(tokens, "a variable number", variables)
            variables[number] = deck.parameters.read(tokens, f"variable {number}")
    if not tokens.accept("coefficients"):
        return []
    terms = []
    while tokens.at_number():
        with tokens.one_line():
            matrix = _matrix_use(tokens)
            to_area = areas.index(deck.area(tokens, areas))
            from_area = areas.index(deck.area(tokens, areas))
            while tokens.peek():
                number = groups.label(tokens, "a variable", known=variables, listed_in="the list of variables")
                coefficient = deck.parameters.read(tokens, "a coefficient")
                terms.append(
                    _Term(
                        matrix=matrix,
                        to_area=to_area,
                        from_area=from_area,
                        variable=variables[number],
                        coefficient=coefficient,
                    )
                )
    return terms


def _matrices(tokens: Tokens, area_count: int) -> dict[int, _Matrix]:
    """By their numbers."""
    tokens.expect("migrationmatrices")
    matrices: dict[int, _Matrix] = {}
    while not matrices or tokens.at_number():
        number = groups.new_label(tokens, "a matrix number", matrices)
        line = tokens.line
        shares = tokens.array(f"matrix {number}", area_count, area_count, high=1)
        matrices[number] = _Matrix(position=len(matrices), line=line, shares=shares)
    return matrices


def _check_columns(matrix: _Matrix, area_numbers: list[int], *, when: str, way_out: str) -> None:
    for number, column in zip(area_numbers, matrix.shares.T, strict=True):
        if abs(column.sum() - 1) > _TOLERANCE or column.min() < -_TOLERANCE:
            found = f"{' + '.join(f'{share:.8g}' for share in column)} = {column.sum():.8g} for area {number}"
            raise matrix.line.error(f"a matrix with columns of shares from 0 to 1 that sum to 1{when}", way_out, found)
