"""Tables with a row for each marker and a column for each sample."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._folder import Folder
from ._names import Labels, is_instance
from ._objects import columns_of, require_known
from ._problem import Problem


def write_markers(table: Any, folder: Folder, options: dict[str, Any]) -> Problem:
    """Write a DataFrame, an array, or a dict or a list of rows. None and NaN are unknown."""
    markers, samples, rows = _parts(table)
    if options.pop("transpose", False):
        markers, samples, rows = samples, markers, zip(*rows, strict=True)
    labels, path = Labels(), folder / "markers.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["marker", *samples])
        writer.writerows([labels.label(marker), *_cells(row)] for marker, row in zip(markers, rows, strict=True))
    options["separator"] = "comma"
    return Problem(str(path), labels, set_order=markers)


def _parts(table: Any) -> tuple[list[Any], list[Any], Iterable[Iterable[Any]]]:
    if is_instance(table, "pandas", "DataFrame"):
        if table.index.name is None and table.index.dtype.kind in "iu" and _are_names(table.iloc[:, 0]):
            table = table.set_index(table.columns[0])
        return table.index.tolist(), table.columns.tolist(), table.astype(object).where(table.notna(), None).values
    if (columns := columns_of(table)) is not None:
        names, *cells = columns.values()
        return names, list(columns)[1:], zip(*cells, strict=True)
    require_known(table)
    rows = dict(table.items() if isinstance(table, Mapping) else enumerate(table))
    by_sample = [dict(row.items() if isinstance(row, Mapping) else enumerate(row)) for row in rows.values()]
    samples = list(dict.fromkeys(sample for row in by_sample for sample in row))
    return list(rows), samples, (map(row.get, samples) for row in by_sample)


def _are_names(column: Any) -> bool:
    """Tell a first column that names the markers, as read_csv leaves it, from a sample's."""
    return bool(column.dtype.kind not in "biuf" and column.is_unique)


def _cells(row: Iterable[Any]) -> Iterator[Any]:
    return ("" if cell is None or cell != cell else cell for cell in row)
