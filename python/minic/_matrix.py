"""Arrays and sparse matrices, with a row for each set."""

import csv
import functools
import importlib
import numbers
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._folder import Folder
from ._names import Labels, Numbers
from ._problem import Problem, write_collection
from ._results import Service


def write_matrix(
    matrix: Any, folder: Folder, options: dict[str, Any], axes: Sequence[Sequence[Any]] | None = None
) -> Problem:
    """Write a matrix of 0 and 1 or, with a radius, of distances. The axes are its sets and its elements."""
    if len(matrix.shape) != 2:
        raise InputError(f"expected a matrix with a row for each set, found the shape {matrix.shape}")
    sets, elements = axes or [range(size) for size in matrix.shape]
    if options.pop("transpose", False):
        matrix, sets, elements = matrix.T, elements, sets
    if "at_least" in options:
        matrix = _at_least(matrix, options.pop("at_least"))
    radius, is_for_people = options.pop("radius", None), options.keys() & {"report", "save", "output", "places"}
    starts, columns, values = _entries(matrix, sys.float_info.max if radius == "least" else radius, sets, elements)
    if radius == "least" or (radius is not None and is_for_people):
        problem = _write_distances(starts, columns, values, folder / "distances.csv", sets, elements)
        options.update(radius=radius, format="pairs", set_column=1, element_column=2, distance_column=3, split="none")
    elif is_for_people:  # they need the names
        rows = {name: [elements[c] for c in columns[starts[i] : starts[i + 1]]] for i, name in enumerate(sets)}
        problem = write_collection(rows, folder, options, elements)
    else:
        problem = Problem(str(folder / "matrix"), Numbers(sets, "set"), Numbers(elements, "element"))
        _write_rail(Path(problem.path), starts, columns, len(elements))
        options["format"] = "rail"
        if radius is not None:
            problem.nearest = functools.partial(_nearest, starts, columns, values, sets, elements)
    problem.set_order, problem.element_order = sets, elements
    return problem


def _write_distances(
    starts: Any, columns: Any, values: Any, path: Path, sets: Sequence[Any], elements: Sequence[Any]
) -> Problem:
    """Write the pairs that are in reach, after rows that name every set and element."""
    set_labels, element_labels = Labels(), Labels()
    sites, places = set_labels.labels(sets), element_labels.labels(elements)
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["site", "place", "distance"])
        rows.writerows([site, "", ""] for site in sites)
        rows.writerows([site, place, "inf"] for site in sites[:1] for place in places)
        for i, site in enumerate(sites):
            own = slice(starts[i], starts[i + 1])
            rows.writerows([site, places[c], str(v)] for c, v in zip(columns[own].tolist(), values[own], strict=True))
    return Problem(str(path), set_labels, element_labels)


def _nearest(
    starts: Any, columns: Any, values: Any, sets: Sequence[Any], elements: Sequence[Any], labels: list[str]
) -> dict[Any, Service]:
    """Return the nearest of some sets, which are numbered from 1, for each element that they reach."""
    numpy = importlib.import_module("numpy")
    least, server = numpy.full(len(elements), numpy.inf), numpy.full(len(elements), -1)
    for row in (int(label) - 1 for label in labels):
        reached, distances = columns[starts[row] : starts[row + 1]], values[starts[row] : starts[row + 1]]
        is_nearer = distances < least[reached]
        least[reached[is_nearer]], server[reached[is_nearer]] = distances[is_nearer], row
    served = zip(elements, server.tolist(), least.tolist(), strict=True)
    return {element: Service(sets[row], distance) for element, row, distance in served if row >= 0}


def _at_least(scores: Any, least: Any) -> Any:
    if hasattr(scores, "tocsr") and least <= 0:
        scores = scores.toarray()
    return scores >= _like(scores, least)


def _like(cells: Any, number: Any) -> Any:
    """Return a number as a matrix would store it, so that a float32 of 0.1 equals 0.1."""
    if cells.dtype.kind != "f":
        return number
    return cells.dtype.type(min(number, float(importlib.import_module("numpy").finfo(cells.dtype).max)))


def _entries(matrix: Any, radius: Any, sets: Sequence[Any], elements: Sequence[Any]) -> tuple[Any, Any, Any]:
    """Return where each row starts, the columns that it covers, and their cells."""
    numpy = importlib.import_module("numpy")
    if radius is not None and not isinstance(radius, numbers.Real):
        raise InputError(f"expected a radius in the matrix's own unit, as a plain number, found {radius!r}")
    radius = radius if radius is None else _like(matrix, radius)
    if hasattr(matrix, "tocsr"):
        if not (rows := matrix.tocsr()).has_canonical_format:
            (rows := rows.copy()).sum_duplicates()
        starts, columns, values = rows.indptr, rows.indices, rows.data
    else:
        cells = numpy.asarray(matrix)
        if cells.dtype.kind not in "biuf":
            raise InputError(f"expected a matrix of numbers, found one of {cells.dtype}")
        places, columns = numpy.nonzero(cells if radius is None else cells <= radius)
        starts, values = numpy.searchsorted(places, numpy.arange(len(sets) + 1)), cells[places, columns]
    kept = values != 0 if radius is None else values <= radius
    if (wrong := numpy.flatnonzero(kept & (values != 1) if radius is None else values < 0)).size:
        at, expected = wrong[0], "0 or 1, or a radius," if radius is None else "a distance of zero or more"
        where = f"set {sets[numpy.searchsorted(starts, at, 'right') - 1]!r} and element {elements[columns[at]]!r}"
        raise InputError(f"expected {expected} for {where}, found {values[at]}")
    if kept.all():
        return starts, columns, values
    return numpy.concatenate(([0], numpy.cumsum(kept)))[starts], columns[kept], values[kept]


def _write_rail(path: Path, starts: Any, columns: Any, width: int) -> None:
    """Write every number by a lookup in a table of texts of one length, which is far faster than formatting each."""
    numpy = importlib.import_module("numpy")
    values, digits = numpy.arange(width + 2), len(str(width + 1))
    texts = numpy.full((len(values), digits + 1), ord(" "), numpy.uint8)
    for place in range(digits):
        texts[:, digits - 1 - place] = numpy.where(values >= 10**place, values // 10**place % 10 + ord("0"), ord(" "))
    texts[0, digits - 1] = ord("0")
    heads = numpy.stack([numpy.ones(len(starts) - 1, int), numpy.diff(starts)], axis=1).ravel()  # cost and count
    stream = numpy.insert(columns + 1, numpy.repeat(starts[:-1], 2), heads)
    with path.open("wb") as file:
        file.write(f"{width} {len(starts) - 1}\n".encode())
        for start in range(0, len(stream), 1 << 20):
            file.write(texts.take(stream[start : start + (1 << 20)], axis=0).tobytes())
