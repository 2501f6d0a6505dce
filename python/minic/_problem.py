"""A caller's problem, as a file for the command."""

import json
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._errors import InputError
from ._folder import Folder
from ._names import Labels, Names


@dataclass
class Problem:
    path: str
    sets: Names = field(default_factory=Names)
    elements: Names = field(default_factory=Names)
    # What a plain sequence of costs, or of weights, runs over; None where there is no evident order.
    set_order: Sequence[Any] | None = None
    element_order: Sequence[Any] | None = None
    # Gives `served_by` for the names of some sets, where the command has not got the distances.
    nearest: Callable[[list[str]], dict[Any, Any]] | None = None


def write_collection(collection: Any, folder: Folder, options: dict[str, Any], universe: Iterable[Any] = ()) -> Problem:
    """Write a mapping of iterables, or an iterable of them."""
    if not isinstance(collection, Iterable) or isinstance(collection, bytes):
        raise TypeError(f"expected a dict or a list of iterables, a matrix, a DataFrame or a path: {collection!r}")
    sets, elements, order, records = Labels(), Labels(), [], []
    whole = [elements.label(element) for element in universe]
    pairs = collection.items() if hasattr(collection, "items") else enumerate(collection)
    for name, members in pairs:
        held = members if type(members) in (list, set, tuple, frozenset, range) else _as_list(name, members)
        order.append(name)
        records.append({"name": sets.label(name), "elements": elements.labels(held)})
    if not whole and not isinstance(collection, Mapping) and "format" not in options and _is_like_a_matrix(records):
        raise InputError("these lists look like rows of 0 and 1; give format='matrix' if so, or else format='lists'")
    stated = {"sets": records} | ({"elements": whole} if whole else {})
    path = folder.put("sets.json", json.dumps(stated, separators=(",", ":"), check_circular=False))
    options["format"] = "json"
    return Problem(path, sets, elements, order)


def _as_list(name: Any, members: Any) -> list[Any]:
    if isinstance(members, (str, bytes)) or not isinstance(members, Iterable):
        raise InputError(f"expected the elements of set {name!r} as a list, a set or the like, found {members!r}")
    if isinstance(members, Mapping) and ("elements" in members or any(map(_is_amount, members.values()))):
        raise InputError(f"set {name!r} is a dict; give a list of elements, or else amounts=True or a radius")
    return list(members.tolist() if hasattr(members, "tolist") else members)


def _is_amount(value: object) -> bool:
    return isinstance(value, numbers.Number)


def _is_like_a_matrix(records: list[dict[str, Any]]) -> bool:
    """Rows of one length, of nothing but 0 and 1, with a repeat: as sets they would make no sense."""
    rows = [record["elements"] for record in records]
    marks = {"0", "1", "0.0", "1.0", "False", "True"}
    is_grid = all(len(row) == len(rows[0]) and marks.issuperset(row) for row in rows)
    return is_grid and any(len(set(row)) < len(row) for row in rows)
