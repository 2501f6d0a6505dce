"""A solver that stays open while its problem grows."""

import contextlib
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ._api import result_of, unless_meant_to_end, with_copies
from ._call import Call
from ._errors import InputError, MinicError
from ._names import Labels, number_text
from ._options import READING, SolveOptions, Solving, taking
from ._problem import Problem
from ._process import Process, borrow, give_back
from ._results import Relaxation, Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

ANY_REPEAT = 2**31 - 1
MoreElements = Callable[[list[Any]], Iterable[Iterable[Any]] | None]


class Solver:
    """Keeps a problem open while sets and elements are added, and solves each time from where it was.

    It starts empty, or from what `minic.solve` takes. Options that are no part of the problem, such as `threads`, are
    the defaults of each solve. `exactly` and `repeat` also hold for what is added later.
    Use it in a `with`, or close it.
    """

    @taking(SolveOptions)
    def __init__(self, sets: Any = None, costs: Any = None, **given: "Unpack[SolveOptions]") -> None:
        """Read the first problem, if there is one."""
        options: dict[str, Any] = {
            option: value for option, value in {"costs": costs, **given}.items() if value is not None
        }
        self._defaults = {option: value for option, value in options.items() if option not in READING}
        self._source = sets, {option: value for option, value in options.items() if option in READING}
        self._lock = threading.RLock()
        self._process: Process | None = None
        self._is_busy = self._is_closed = self._is_heavy = False
        self._set_labels, self._element_labels = Labels(), Labels()
        self._sets: list[Any] = []
        self._places: dict[Any, int] = {}
        self._elements: set[Any] = set()
        self._steps: list[dict[str, Any]] = []  # all are kept, for a process that takes the place of a dead one
        self._sent = 0
        if sets is None and (stray := self._source[1].keys() - {"exactly", "repeat"}):
            raise InputError(f"{min(stray)} is about the sets that a Solver starts from, and it has none")
        if sets is not None:
            self._adopt(*self._open())
        else:
            give_back(borrow())  # a process starts while the sets are added
        self._problem = Problem("", self._set_labels, self._element_labels, self._sets)
        self._add_rules(dict(self._source[1]))

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __del__(self) -> None:
        if getattr(self, "_process", None):
            self.close()

    def close(self) -> None:
        """Let go of its process."""
        with self._lock:
            process, self._process, self._is_closed = self._process, None, True
            if process and (self._is_busy or self._is_heavy):
                process.close()
            elif process:
                give_back(process)

    def _open(self) -> tuple[Problem, dict[str, Any]]:
        """Start a process on the first problem, and return that with its names."""
        self._process, self._sent = borrow(), 0
        with Call(self._source[1], self._process) as call:
            if self._source[0] is not None:
                call.state(self._source[0])
            call.solver = {"new": True}
            list(call.replies("open", call.problem.path))
            call.finish()
            return call.problem, call.last

    def _adopt(self, problem: Problem, names: dict[str, Any]) -> None:
        for label in names["sets"]:
            self._set_labels.adopt(problem.sets.item(label), label)
            self._note_set(problem.sets.item(label))
        for label in names["elements"]:
            self._element_labels.adopt(problem.elements.item(label), label)
            self._elements.add(problem.elements.item(label))

    def _note_set(self, name: Any) -> None:
        self._places[name] = len(self._sets)
        self._sets.append(name)

    def _place(self, name: Any) -> int:
        try:
            return self._places[name]
        except (KeyError, TypeError):
            raise InputError(f"no set is named {name!r}") from None

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        with self._lock:
            if self._is_closed:
                raise MinicError("the solver is closed")
            if self._is_busy:
                raise MinicError("the solver cannot be used from inside its own solve; return the elements instead")
            yield

    def add_set(self, name: Any, elements: Iterable[Any] | Mapping[Any, float] = (), cost: float = 1) -> None:
        """Add a set. Its elements may be new. As a dict, they say how much the set gives each."""
        with self._turn():
            label = self._set_labels.label(name)
            if name in self._places:
                raise InputError(f"expected a new set, found {name!r} again")
            held = _listed(elements, f"the elements of set {name!r}")
            step = {"set": label, "cost": float(number_text(cost, "cost", name))}
            step["elements"] = labels = [self._element_labels.label(element) for element in held]
            if isinstance(elements, Mapping):
                amounts = (float(number_text(elements[element], "amount", element)) for element in held)
                step["amounts"] = dict(zip(labels, amounts, strict=True))
            self._note_set(name)
            self._elements.update(held)
            self._steps.append(step)

    def add_element(self, name: Any, sets: Iterable[Any], need: float = 1) -> None:
        """Add an element, with the sets that hold it."""
        with self._turn():
            label = self._element_labels.label(name)
            if name in self._elements:
                raise InputError(f"expected a new element, found {name!r} again")
            places = map(self._place, _listed(sets, f"the sets of element {name!r}"))
            holders = [self._set_labels.label(self._sets[place]) for place in places]
            self._steps.append({"element": label, "sets": holders, "need": float(number_text(need, "need", name))})
            self._elements.add(name)

    def _add_rules(self, options: dict[str, Any]) -> None:
        """Take the rules that can be added out of some options."""
        exactly, repeat = bool(options.pop("exactly", False)), options.pop("repeat", None) or 0
        if repeat != "any" and not (isinstance(repeat, int) and 0 <= repeat <= 2**24):
            raise InputError(f"expected repeat to be a number of times such as 3, or 'any', found {repeat!r}")
        if exactly or repeat:
            self._steps.append({"exactly": exactly, "repeat": ANY_REPEAT if repeat == "any" else repeat})

    @contextlib.contextmanager
    def _call(self, options: dict[str, Any]) -> Iterator[Call]:
        with self._turn():
            self._add_rules(options)
            if stray := options.keys() & READING:
                raise TypeError(f"{min(stray)} is part of the problem; give it to Solver()")
            if not (self._process and self._process.is_alive()):
                if self._process:
                    self._process.close()
                self._open()
            with Call(options, self._process) as call:
                call.problem, call.solver = self._problem, {"steps": self._steps[self._sent :]}
                self._is_busy = True
                try:
                    yield call
                finally:
                    self._is_busy, self._is_heavy = False, self._is_heavy or call.is_long()
                    self._sent = call.steps_taken() or self._sent

    @taking(Solving)
    def solve(self, more_elements: MoreElements | None = None, **given: "Unpack[SolveOptions]") -> Result:
        """Solve the problem so far. It takes the options of `minic.solve` that are no part of the problem.

        `more_elements(chosen)` gets the names of any choice of sets, and returns elements that it misses, each as the
        sets that hold it. With none, it accepts the choice, and only an accepted choice is ever an answer. The elements
        stay, as do the rules `exactly` and `repeat`. All other options hold for this call alone.
        """

        def oracle(chosen: list[int]) -> list[list[int]]:
            assert more_elements
            found = more_elements([self._sets[place] for place in chosen])
            elements = _listed(() if found is None else found, "what more_elements returns")
            return [list(map(self._place, _listed(sets, "the sets of an element"))) for sets in elements]

        options = {option: value for option, value in {**self._defaults, **given}.items() if value is not None}
        with self._call(with_copies(options)) as call:
            assert call.solver
            call.solver["oracle"], call.oracle = more_elements is not None, oracle
            replies = list(call.replies("solve", ""))
            warnings = call.finish()
            return unless_meant_to_end(result_of(call, replies[0], warnings))

    def relax(self) -> Relaxation:
        """Return the cheapest cover by fractions of sets, with a price for each element."""
        with self._call({}) as call:
            list(call.replies("relax", ""))
            call.finish()
            if call.interrupted:
                raise KeyboardInterrupt
            prices = zip(self._element_labels.items(call.last["elements"]), call.last["prices"], strict=True)
            return Relaxation(
                call.last["cost"], dict(prices), dict(zip(self._sets, call.last["fractions"], strict=True))
            )


def _listed(items: Any, what: str) -> list[Any]:
    if isinstance(items, (str, bytes)) or not isinstance(items, Iterable):
        raise InputError(f"expected {what} as a list, a set or the like, found {items!r}")
    return list(items)
