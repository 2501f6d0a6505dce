"""Keyword options, as the command's flags."""

import csv
import functools
import io
import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import timedelta
from json.encoder import encode_basestring_ascii
from typing import Any

from ._errors import InputError
from ._folder import Folder
from ._names import Names, is_instance, is_path, number_text
from ._objects import unmask
from ._problem import Problem

SWITCH_WORDS = {"header": ("no", "yes"), "symmetry": ("off", "auto")}
REPEATABLE = ("ignore", "save", "expr")
Writer = Callable[[str], str]  # makes a file of a text, and returns its path


def flags_of(options: dict[str, Any], problem: Problem, folder: Folder) -> list[str]:
    flags = []
    for option, value in options.items():
        file = functools.partial(folder.put, option)
        if option == "costs" and is_instance(value, "pandas", "DataFrame"):
            values = [_write_set_table(file, value, problem.sets)]
        elif option in ("cap", "per_group"):
            values = _column_rules(value)
        elif option in ("costs", "weights", "needs", "most") and not is_path(value):
            names, order = (
                (problem.sets, problem.set_order) if option == "costs" else (problem.elements, problem.element_order)
            )
            values = [_write_amounts(file, option.removesuffix("s"), value, names, order)]
        elif option in ("include", "exclude", "must_cover"):
            is_of_elements = option == "must_cover"
            names, order = (
                (problem.elements, problem.element_order) if is_of_elements else (problem.sets, problem.set_order)
            )
            values = [
                "@" + _write_names(file, [value] if isinstance(value, str) else unmask(value, order, option), names)
            ]
        elif option == "elements" and not is_path(value):
            values = [_write_names(file, value, problem.elements)]
        elif option in ("start", "audit", "keep"):
            values = [write_answer(file, value, problem.sets)]
        elif option in SWITCH_WORDS and isinstance(value, bool):
            values = [SWITCH_WORDS[option][value]]
        elif is_path(value) or not isinstance(value, Iterable):
            values = [_text(value)]
        elif option in REPEATABLE:
            values = [_text(each) for each in value]
        else:
            values = [",".join(map(_text, value))]
        flags += [f"--{option.replace('_', '-')}={each}" for each in values]
    return flags


def options_of(flags: list[str]) -> dict[str, Any]:
    """Undo flags_of for a hint, in which each value is a word of its own."""
    options: dict[str, Any] = {}
    for flag, after in zip(flags, [*flags[1:], "--"], strict=True):
        if not flag.startswith("--"):
            continue
        option, value = flag[2:].replace("-", "_"), True if after.startswith("--") else after
        options[option] = [*options.get(option, []), value] if option in REPEATABLE else value
    return options


def _text(value: Any) -> str:
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _write_amounts(file: Writer, noun: str, amounts: Any, names: Names, order: Sequence[Any] | None) -> str:
    if hasattr(amounts, "items"):
        pairs = amounts.items()
    elif order is None:
        raise InputError(f"expected the {noun}s as a dict by name, since this problem gives them no order")
    elif len(amounts := amounts.tolist() if hasattr(amounts, "tolist") else list(amounts)) != len(order):
        raise InputError(f"expected {len(order)} {noun}s, found {len(amounts)}")
    else:
        pairs = zip(order, amounts, strict=True)
    members = (
        f"{encode_basestring_ascii(names.label(item))}:{_amount_text(amount, noun, item)}" for item, amount in pairs
    )
    return file("{\n" + ",\n".join(members) + "}")


def _amount_text(amount: Any, noun: str, owner: Any) -> str:
    if noun in ("need", "most") and isinstance(amount, str) and amount.endswith("%"):
        return json.dumps(amount)
    return number_text(amount, noun, owner)


def _column_rules(rules: Any) -> list[str]:
    """Return forms such as "base=1..2", from those or from a dict such as {"base": (1, 2)}."""
    if not isinstance(rules, Mapping):
        return [rules] if isinstance(rules, str) else list(rules)
    limits = {column: limit if isinstance(limit, (tuple, list)) else [limit] for column, limit in rules.items()}
    return [f"{column}={'..'.join(map(str, ends))}" for column, ends in limits.items()]


def _write_set_table(file: Writer, frame: Any, sets: Names) -> str:
    """Write a frame whose index is the sets."""
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = ([sets.label(item), *row] for item, row in zip(frame.index.tolist(), cells, strict=True))
    table = io.StringIO()
    csv.writer(table, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerows([["set", *frame.columns], *rows])
    return file(table.getvalue())


def _write_names(file: Writer, items: Iterable[Any], names: Names) -> str:
    # A JSON string is also a Go string, which is how the command takes a name that could be anything.
    return file("".join(json.dumps(names.label(item), ensure_ascii=False) + "\n" for item in items))


def write_answer(file: Writer, answer: Any, sets: Names) -> str:
    """Return a file with the sets of a result, an iterable or a dict of counts; a path is such a file already."""
    if is_path(answer):
        return _text(answer)
    stored: dict[str, Any] = {"sets": [sets.label(item) for item in getattr(answer, "sets", answer)]}
    counts = list(answer.values()) if isinstance(answer, Mapping) else getattr(answer, "counts", None)
    if counts and all(isinstance(count, numbers.Integral) for count in counts):
        stored["counts"] = [int(count) for count in counts]
    return file(json.dumps(stored))
