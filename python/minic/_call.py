"""One call of the command: its files, its process, and its failures as exceptions."""

import os
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from ._amounts import write_amounts
from ._errors import Hint, InfeasibleError, InputError, MinicError, MinicWarning, StoppedError
from ._flags import flags_of, options_of
from ._folder import Folder
from ._frame import write_columns, write_frame, write_places
from ._markers import write_markers
from ._matrix import write_matrix
from ._names import is_instance, is_path
from ._objects import columns_of, plain, require_known
from ._problem import Problem, write_collection
from ._process import Process, borrow, give_back
from ._results import Progress

BAD_INPUT, BAD_USAGE, INFEASIBLE, STOPPED = 1, 2, 3, 4
MESSAGE_PART = re.compile(r'"(?:[^"\\]|\\.)*"|--[a-z][a-z-]*|\b(?:set|element)s?\b')


# After a longer call the process is ended, so that it gives back its memory. Starting another then hardly shows.
LONGEST_KEPT = 0.25
Oracle = Callable[[list[int]], list[list[int]]]


class Call:
    """A context whose end removes the files, and ends the process unless that is ready for another call."""

    def __init__(self, options: dict[str, Any], process: Process | None = None) -> None:
        self.options = {option: value for option, value in options.items() if value is not None}
        self.progress: Callable[[Progress], object] | None = self.options.pop("progress", None)
        self.folder = Folder()
        self.problem = Problem("")
        self.last: dict[str, Any] = {}
        self.interrupted = False
        self.solver: dict[str, Any] | None = None  # what a Solver adds to the call
        self.oracle: Oracle | None = None
        self._process, self._is_borrowed = process, process is None
        self._ending: dict[str, Any] | None = None
        self._fault: BaseException | None = None  # of one of the caller's functions
        self._began = time.monotonic()

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        self.folder.remove()
        if self._process is None:
            return
        is_spent = self.interrupted or self.is_long()
        if self._ending is None or (self._is_borrowed and (is_spent or self._ending["exit"] == STOPPED)):
            self._process.close()
        elif self._is_borrowed:
            give_back(self._process)

    def is_long(self) -> bool:
        return time.monotonic() - self._began > LONGEST_KEPT

    def steps_taken(self) -> int:
        """Return how many additions a solver's process has had in all, or 0 if it has not said."""
        return int((self._ending or {}).get("steps", 0))

    def state(self, sets: Any) -> None:
        """Write the problem."""
        sets = plain(sets, self.options)
        if is_path(sets):
            os.stat(sets)  # a missing file is the exception that callers know
            self.problem = Problem(os.path.abspath(sets))
        elif self.options.get("distinguish"):
            self.problem = write_markers(sets, self.folder, self.options)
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
        if is_instance(self.options.get("places"), "pandas", "DataFrame"):
            self.options["places"] = write_places(self.options["places"], self.folder)

    def _state_rows(self, table: Any) -> None:
        """Write a matrix that is made of plain lists or dicts."""
        if self.options.get("radius") == "least":
            raise InputError("the least radius needs a numpy array, a DataFrame or a file")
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
        """Run the command, and yield what it prints. One Ctrl-C asks for its best answer, and a second gives up."""
        flags = flags_of(self.options, self.problem, self.folder) + ([] if self.options.get("verbose") else ["--quiet"])
        call = {
            "args": [command, "--to=opb" if command == "convert" else "--json", *flags, "--", *files],
            "folder": os.getcwd(),
            "files": self.folder.files,
            "progress": self.progress is not None,
            "solver": self.solver,
        }
        self._process = process = self._process or borrow()
        process.send({"call": call})
        while self._ending is None:
            try:
                reply = self._next(process)
            except KeyboardInterrupt:
                if self.interrupted:
                    raise
                self.interrupted = True
                process.send({"stop": True})
                continue
            if reply is not None:
                self.last = reply
                yield reply

    def _next(self, process: Process) -> dict[str, Any] | None:
        """Return the next line if the command printed it, and else attend to it."""
        line = process.receive()
        if line is None:
            raise MinicError(process.last_words())
        if "exit" in line:
            self._ending = line
        elif "said" in line:
            sys.stderr.write(self.folder.hide(line["said"]))
        elif "chosen" in line or "progress" in line:
            self._call_back(process, line)
        else:
            return line
        return None

    def _call_back(self, process: Process, line: dict[str, Any]) -> None:
        """Call the caller's function. If that fails, the run is stopped first, so that the process stays of use."""
        if self._fault or self.interrupted:
            return
        try:
            if "chosen" in line and self.oracle:
                process.send({"elements": self.oracle(line["chosen"])})
            elif self.progress:
                self.progress(Progress(**line["progress"]))
        except KeyboardInterrupt:
            raise
        except BaseException as fault:  # finish raises it
            self._fault = fault
            process.send({"stop": True})

    def finish(self, *allowed: int) -> list[str]:
        """Raise the command's failure, if it had one. Otherwise issue its warnings, and return them."""
        assert self._ending
        if self._fault:
            raise self._fault
        if self._ending["exit"] not in (0, *allowed):
            raise self._failure(self._ending)
        if self.problem.path.endswith("table.csv") and self.folder.holds(self.problem.path):
            self._require_named_rows()
        notes = [self._reword(note) for note in self.last.get("warnings", [])]
        for note in notes:
            warnings.warn(note, MinicWarning, stacklevel=3)
        return notes

    def _require_named_rows(self) -> None:
        if re.search(r"(sets?|elements?) \(rows\)", self.last.get("read_as", "")):
            raise InputError("no column of the DataFrame names its rows; give it an index, or give set_column")

    def _failure(self, ending: dict[str, Any]) -> BaseException:
        code, message = ending["exit"], self._reword(ending["message"])
        if code == INFEASIBLE:
            return InfeasibleError(message, self.problem.elements.items(self.last.get("uncoverable", [])))
        if self.interrupted:
            return KeyboardInterrupt()
        if "unknown_flag" in ending:
            return TypeError(message.replace("flag", "option", 1))
        if code == STOPPED:
            return StoppedError(message, self.last.get("lower_bound"))
        if code not in (BAD_INPUT, BAD_USAGE):
            return MinicError(message)
        hints = [Hint(self._reword(hint["meaning"]), options_of(hint["flags"])) for hint in ending.get("hints", [])]
        return InputError(message, hints)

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

        message = self.folder.hide(message)
        return MESSAGE_PART.sub(part, message)
