"""What can go wrong."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Hint:
    """Options that would settle a doubt, and what they would mean."""

    meaning: str
    options: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.meaning}: " + ", ".join(f"{option}={value!r}" for option, value in self.options.items())


class MinicError(Exception):
    """The base of the package's exceptions."""


class InputError(MinicError, ValueError):
    """The problem or an option is not valid, or could be read in two ways. `hints` are those ways."""

    def __init__(self, message: str = "", hints: Iterable[Hint] = ()) -> None:
        self.hints = list(hints)
        super().__init__("\n  ".join([message, *map(str, self.hints)]))


class InfeasibleError(MinicError):
    """No cover exists, or the question has no answer. `elements` are those that too few sets hold."""

    def __init__(self, message: str, elements: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.elements = list(elements)


class StoppedError(MinicError):
    """The run ended before it had an answer, or before the end of a listing. It may have a `lower_bound`."""

    def __init__(self, message: str = "", lower_bound: float | None = None) -> None:
        super().__init__(message)
        self.lower_bound = lower_bound


class Interrupted(KeyboardInterrupt):
    """A Ctrl-C that is to end the program, or its loop. `result` is the answer that it came upon."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


class MinicWarning(UserWarning):
    """Something in the input was left out, or read in the likelier of two ways."""
