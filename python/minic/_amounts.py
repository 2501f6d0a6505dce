"""Matrices and dicts of dicts whose numbers are what each set gives each element."""

import csv
import importlib
from collections.abc import Iterable, Sequence
from typing import Any

from ._errors import InputError
from ._folder import Folder
from ._names import Labels, number_text
from ._problem import Problem

Entries = Iterable[tuple[Any, Any, Any]]


def write_amounts(table: Any, folder: Folder, options: dict[str, Any]) -> Problem:
    """Write such a table, which has a row for each set, as pairs."""
    sets, elements, entries = _matrix_entries(table) if hasattr(table, "shape") else _nested_entries(table)
    if options.pop("transpose", False):
        sets, elements, entries = elements, sets, ((column, row, amount) for row, column, amount in entries)
    if not sets or not elements:
        raise InputError("expected some sets and some elements")
    problem = Problem(str(folder / "amounts.csv"), Labels(), Labels(), sets, elements)
    set_label, element_label = problem.sets.label, problem.elements.label
    with open(problem.path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(["set", "element", "amount"])
        # Amounts of 0 name every set and every element, in the caller's order.
        writer.writerows([set_label(item), element_label(elements[0]), "0"] for item in sets)
        writer.writerows([set_label(sets[0]), element_label(item), "0"] for item in elements)
        for row, column, amount in entries:
            writer.writerow([set_label(row), element_label(column), number_text(amount, "number", (row, column))])
    del options["amounts"]
    options.update(format="pairs", header=True, split="none", decimal=".", separator="comma")
    options.update(set_column="set", element_column="element", amount_column="amount")
    return problem


def _nested_entries(table: Any) -> tuple[Sequence[Any], Sequence[Any], Entries]:
    def pairs(collection: Any) -> Iterable[tuple[Any, Any]]:
        return list(collection.items() if hasattr(collection, "items") else enumerate(collection))

    rows = {name: dict(pairs(row)) for name, row in pairs(table)}
    entries = [(name, column, amount) for name, row in rows.items() for column, amount in row.items()]
    return list(rows), list(dict.fromkeys(column for _, column, _ in entries)), entries


def _matrix_entries(matrix: Any) -> tuple[Sequence[Any], Sequence[Any], Entries]:
    if len(matrix.shape) != 2:
        raise InputError(f"expected a matrix with a row for each set, found the shape {matrix.shape}")
    if hasattr(matrix, "tocoo"):
        (cells := matrix.tocoo(copy=True)).sum_duplicates()
        rows, columns, values = cells.row, cells.col, cells.data
    else:
        cells = importlib.import_module("numpy").asarray(matrix)
        rows, columns = cells.nonzero()
        values = cells[rows, columns]
    return range(matrix.shape[0]), range(matrix.shape[1]), zip(rows.tolist(), columns.tolist(), values, strict=True)
