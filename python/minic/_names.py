"""The command knows names, and callers know objects. These translate."""

import math
import numbers
import os
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from ._errors import InputError

LONGEST_LABEL = 200


def is_instance(value: object, module: str, name: str) -> bool:
    """Test for a class of a package without importing it: who has such an object has done so."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def number_text(value: Any, what: str, owner: object) -> str:
    """Return a number with all of its digits."""
    if type(value) is int and value >= 0:
        return str(value)
    is_number = isinstance(value, (numbers.Real, Decimal))
    if not is_number or not math.isfinite(value) or value < 0:
        raise InputError(f"expected a {what} of zero or more for {owner!r}, found {value!r}")
    if value == int(value):
        return str(int(value))
    return repr(float(value)) if isinstance(value, numbers.Rational) else str(value)


class Names:
    """The names in a file, which are the caller's too."""

    def label(self, item: Any) -> str:
        return str(item)

    def item(self, label: str) -> Any:
        return label

    def items(self, labels: Iterable[str]) -> list[Any]:
        return [self.item(label) for label in labels]

    def in_message(self, quoted: str) -> str:
        """Return what a message should show for a quoted name."""
        return quoted


class Labels(Names):
    """Gives each object a readable name of its own."""

    def __init__(self) -> None:
        self._labels: dict[Any, str] = {}
        self._items: dict[str, Any] = {}

    def label(self, item: Any) -> str:
        try:
            return self._labels.get(item) or self.assign(item, str(item))
        except TypeError:
            raise InputError(f"{item!r} cannot name a set or an element, since it is not hashable") from None

    def labels(self, items: Iterable[Any]) -> list[str]:
        known = self._labels
        try:
            return [known.get(item) or self.assign(item, str(item)) for item in items]
        except TypeError:
            return [self.label(item) for item in items]  # for its message

    def assign(self, item: Any, wish: str) -> str:
        if item != item:
            raise InputError(f"{item!r} cannot name a set or an element")
        if not wish or wish in self._items or wish != wish.strip() or not wish.isprintable() or wish[0] in "'\"":
            wish = f"<{item!a}>".replace("\n", " ")
        if len(wish) > LONGEST_LABEL or wish in self._items:
            wish = f"{wish[:LONGEST_LABEL]} #{len(self._items)}"
        while wish in self._items:
            wish += "+"
        self._items[wish] = item
        return self._labels.setdefault(item, wish)

    def adopt(self, item: Any, label: str) -> None:
        """Take over a name that the command has."""
        self._items[label], self._labels[item] = item, label

    def item(self, label: str) -> Any:
        return self._items.get(label, label)  # one that the command made, as by splitting a cell, is a string


class Numbers(Names):
    """The rows or the columns of a matrix, which the command numbers from 1."""

    def __init__(self, items: Sequence[Any], noun: str) -> None:
        self._items, self._noun = items, noun
        self._places: dict[Any, int] = {}

    def label(self, item: Any) -> str:
        self._places = self._places or {known: place for place, known in enumerate(self._items, 1)}
        if item not in self._places:
            raise InputError(f"there is no {self._noun} {item!r}")
        return str(self._places[item])

    def item(self, label: str) -> Any:
        return self._items[int(label) - 1]

    def in_message(self, quoted: str) -> str:
        label = quoted[1:-1]
        return repr(self.item(label)) if label.isdecimal() and 0 < int(label) <= len(self._items) else quoted
