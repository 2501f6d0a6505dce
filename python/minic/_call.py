"""One call of the command: its files, its process, and its failures as exceptions."""

import contextlib
import os
import re
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ._amounts import write_amounts
from ._errors import InfeasibleError, InputError, MinicError, MinicWarning, StoppedError
from ._flags import flags_of
from ._frame import write_columns, write_frame
from ._matrix import write_matrix
from ._names import is_instance, is_path
from ._objects import columns_of, plain, require_known
from ._problem import Problem, write_collection
from ._process import Process

BAD_INPUT, BAD_USAGE, INFEASIBLE, STOPPED = 1, 2, 3, 4
MESSAGE_PART = re.compile(r'"(?:[^"\\]|\\.)*"|--[a-z][a-z-]*|\b(?:set|element)s?\b')


class Call(contextlib.ExitStack):
    """A context whose end removes the files and ends the process."""

    def __init__(self, options: dict[str, Any]) -> None:
        super().__init__()
        self.options = {option: value for option, value in options.items() if value is not None}
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="minic")))
        self.problem = Problem("")
        self.last: dict[str, Any] = {}

    def state(self, sets: Any) -> None:
        """Write the problem."""
        sets = plain(sets, self.options)
        if is_path(sets):
            os.stat(sets)  # a missing file is the exception that callers know
            self.problem = Problem(os.path.abspath(sets))
        elif is_instance(sets, "pandas", "DataFrame"):
            self.problem = write_frame(sets, self.folder, self.options)
        elif (columns := columns_of(sets)) is not None:
            self.problem = write_columns(columns, self.folder, self.options)
        elif self.options.get("amounts"):
            self.problem = write_amounts(sets, self.folder, self.options)
        elif hasattr(sets, "tocsr") or (is_instance(sets, "numpy", "ndarray") and sets.shape[1:]):
            self.problem = write_matrix(sets, self.folder, self.options)
        elif self.options.get("format") == "matrix" or self.options.keys() & {"radius", "at_least"}:
            require_known(sets)
            self._state_rows(sets)
        else:
            require_known(sets)
            self.problem = problem = write_collection(sets, self.folder, self.options)
            if self.options.get("transpose"):
                self.problem = Problem(problem.path, problem.elements, problem.sets, None, problem.set_order)

    def _state_rows(self, table: Any) -> None:
        """Write a matrix that is made of plain lists or dicts."""
        radius, held, universe = self.options.pop("radius", None), {}, dict[Any, None]()
        least = self.options.pop("at_least", None)
        for name, row in table.items() if hasattr(table, "items") else enumerate(table):
            cells = dict(row.items() if hasattr(row, "items") else enumerate(row))
            if least is not None:
                cells = {element: cell >= least for element, cell in cells.items()}
            if radius is None and any(cell not in (0, 1) for cell in cells.values()):
                raise InputError(f"expected only 0 and 1 for set {name!r}, found {row!r}")
            held[name] = [element for element, cell in cells.items() if (cell if radius is None else cell <= radius)]
            universe.update(dict.fromkeys(cells))
        if self.options.pop("transpose", False):
            held, universe = {e: [n for n in held if e in held[n]] for e in universe}, dict.fromkeys(held)
        self.problem = write_collection(held, self.folder, self.options, universe)
        self.problem.element_order = list(universe)

    def replies(self, command: str, *files: str) -> Iterator[dict[str, Any]]:
        """Start the command, and yield what it prints."""
        verbose = bool(self.options.get("verbose"))
        flags = flags_of(self.options, self.problem, self.folder) + ([] if verbose else ["--quiet"])
        self.process = Process([command, "--json", *flags, "--", *files], self.folder, verbose)
        self.callback(self.process.close)
        for reply in self.process.replies():
            self.last = reply
            yield reply

    def finish(self, *allowed: int) -> list[str]:
        """Raise the command's failure, if it had one. Otherwise issue its warnings, and return them."""
        code, said = self.process.wait()
        if code not in (0, *allowed):
            raise self._failure(code, said)
        if self.problem.path.endswith("table.csv") and self.problem.path.startswith(str(self.folder)):
            self._require_named_rows()
        notes = [self._reword(note) for note in self.last.get("warnings", [])]
        for note in notes:
            warnings.warn(note, MinicWarning, stacklevel=3)
        return notes

    def _require_named_rows(self) -> None:
        if re.search(r"(sets?|elements?) \(rows\)", self.last.get("read_as", "")):
            raise InputError("no column of the DataFrame names its rows; give it an index, or give set_column")

    def _failure(self, code: int, said: str) -> BaseException:
        lines = [line.removeprefix("minic: ") for line in said.splitlines() if not line.startswith("Run '")]
        message = self._reword("\n".join(lines)) or f"the minic command ended with the code {code}"
        if code == INFEASIBLE:
            return InfeasibleError(message, self.problem.elements.items(self.last.get("uncoverable", [])))
        if self.process.interrupted:
            return KeyboardInterrupt()
        if message.startswith("unknown flag"):
            return TypeError(message.replace("flag", "option", 1))
        return {BAD_INPUT: InputError, BAD_USAGE: InputError, STOPPED: StoppedError}.get(code, MinicError)(message)

    def _reword(self, message: str) -> str:
        """Put options in the place of flags, and the caller's rows and columns in that of their numbers."""
        names = self.problem.elements

        def part(match: re.Match[str]) -> str:
            nonlocal names
            if match[0].startswith("--"):
                return match[0][2:].replace("-", "_")
            if match[0].startswith('"'):
                return names.in_message(match[0])
            if not message.startswith(" hold", match.end()):
                names = self.problem.sets if match[0].startswith("set") else self.problem.elements
            return match[0]

        message = message.replace(f"{self.folder}{os.sep}", "")
        message = re.sub(r"(?m)^( +)minic \w+ .*? -- \S+", r"\1", message)  # of a command, only the new flags matter
        return MESSAGE_PART.sub(part, message)
