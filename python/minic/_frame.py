"""DataFrames. A matrix is taken as it is; any other table is left to the command to read."""

import csv
import itertools
import re
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._folder import Folder
from ._matrix import write_matrix
from ._names import Labels, is_instance
from ._objects import columns_of, plain
from ._problem import Problem

COLUMN_OPTIONS = {f"{role}_column" for role in ("set", "element", "cost", "distance", "weight", "amount")}
READING_OPTIONS = COLUMN_OPTIONS | {
    "ignore",
    "graph",
    "amounts",
    "cap",
    "per_group",
    "include_column",
    "exclude_column",
}
# A heading like these says that the columns are not simply the elements.
ROLE = re.compile(r"set|element|cost|price|weight|total|locked[_ ]?(in|out)", re.IGNORECASE)
COORDINATE = re.compile(r"(.*[_ .])?(x|y|lat|latitude|lon|long|lng|longitude|easting|northing)([_ .].*)?", re.I)


def write_frame(frame: Any, folder: Folder, options: dict[str, Any]) -> Problem:
    if _is_matrix(frame, options):
        if frame.index.has_duplicates or frame.columns.has_duplicates:
            raise InputError("the index or the columns of the DataFrame hold a name twice")
        return write_matrix(frame.to_numpy(float), folder, options, [frame.index.tolist(), frame.columns.tolist()])
    labels = Labels()
    problem = Problem(str(folder / "table.csv"), labels, labels)
    problem.set_order = problem.element_order = _write_table(frame, Path(problem.path), labels, options)
    if is_instance(sites := options.get("sites"), "pandas", "DataFrame"):
        options["sites"] = folder / "sites.csv"
        problem.set_order = _write_table(sites, options["sites"], labels, options)
    return problem


def write_places(frame: Any, folder: Folder) -> Path:
    """Write coordinates for a map."""
    options: dict[str, Any] = {"radius": 0}
    _write_table(plain(frame, options), folder / "places.csv", Labels(), options)
    return folder / "places.csv"


def write_columns(columns: dict[str, list[Any]], folder: Folder, options: dict[str, Any]) -> Problem:
    """Write a table that has no index. A cell that holds a list makes a row for each of its items."""
    labels = Labels()

    def text(cell: Any) -> str:
        if cell is None or cell != cell:
            return ""
        return (
            str(int(cell)) if isinstance(cell, bool) else str(cell) if isinstance(cell, float) else labels.label(cell)
        )

    def write(table: dict[str, list[Any]], path: Path) -> str:
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(map(labels.label, table))
            for row in zip(*table.values(), strict=True):
                choices = [(cell or [None]) if isinstance(cell, list) else [cell] for cell in row]
                writer.writerows(map(text, cells) for cells in itertools.product(*choices))
        return str(path)

    if (sites := columns_of(options.get("sites"))) is not None:
        options["sites"] = write(sites, folder / "sites.csv")
    options.setdefault("header", True)
    return Problem(write(columns, folder / "columns.csv"), labels, labels)


def _is_numeric(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _has_places(frame: Any) -> bool:
    return sum(COORDINATE.fullmatch(str(heading)) is not None for heading in frame.columns) >= 2


def _is_matrix(frame: Any, options: dict[str, Any]) -> bool:
    if not _is_numeric(frame) or options.keys() & READING_OPTIONS or options.get("format", "matrix") != "matrix":
        return False
    if any(ROLE.fullmatch(str(name)) for name in [*frame.columns, *frame.index]):
        return False
    if "at_least" in options:
        return True
    if "radius" not in options:
        return "format" in options or bool(frame.isin([0, 1]).all(axis=None))
    return "format" in options or not (_has_places(frame) or (len(frame.columns) == 3 and _has_counter(frame)))


def _has_counter(frame: Any) -> bool:
    """Tell whether the index only numbers the rows, as it does if nobody chose one."""
    return frame.index.name is None and frame.index.dtype.kind in "iu"


def _write_table(frame: Any, path: Path, labels: Labels, options: dict[str, Any]) -> list[Any] | None:
    """Write a frame as CSV. Return its index if each row is one set or place."""
    is_places = _has_places(frame) and "radius" in options
    order = frame.index.tolist() if is_places else None
    for heading in frame.columns[frame.dtypes == "object"]:
        if any(isinstance(cell, (list, set, frozenset)) or hasattr(cell, "__array__") for cell in frame[heading][:9]):
            frame = frame.explode(heading)
    headings = [labels.label(heading) for heading in frame.columns]
    is_matrix = _is_numeric(frame) and (len(headings) > 3 or "amounts" in options)
    is_matrix = is_matrix and not options.keys() & {"set_column", "element_column", "amount_column"}
    has_text = any(column.dtype.kind not in "biuf" and column.is_unique for _, column in frame.items())
    if _has_counter(frame) and (is_matrix or (is_places and not has_text and "set_column" not in options)):
        # Bare numbers would be taken for a counter, or for data.
        columns = [[labels.assign(row, f"row {row}") for row in frame.index.tolist()]]
    elif _has_counter(frame):
        columns = []
    else:
        columns = [[labels.label(row) for row in frame.index.tolist()]]
    if columns:
        headings.insert(0, str(frame.index.name or "name"))
    elif is_places:
        order = None
    columns += [_cells(column, labels, is_named=not columns) for _, column in frame.items()]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_MINIMAL).writerows([headings, *zip(*columns, strict=True)])
    return order


def _cells(column: Any, labels: Labels, is_named: bool) -> list[str]:
    """Return a column's cells. If it may hold names, its numbers too are remembered as objects."""
    values, is_missing = column.tolist(), column.isna().tolist()
    if column.dtype.kind == "b":
        return ["" if missing else str(int(value)) for value, missing in zip(values, is_missing, strict=True)]
    is_data = column.dtype.kind in "iuf" and not (is_named and (column.dropna() % 1 == 0).all())
    text = str if is_data else labels.label
    return ["" if missing else text(value) for value, missing in zip(values, is_missing, strict=True)]
