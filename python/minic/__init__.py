"""Find the cheapest choice of sets that covers every element, and prove it.

>>> import minic
>>> minic.solve({"a": [1, 2], "b": [2, 3], "c": [3]}, costs={"a": 2, "b": 5, "c": 1}).sets
['a', 'c']
"""

from ._api import all_covers, curve, minimize_logic, solve, verify, write_opb
from ._errors import Hint, InfeasibleError, InputError, Interrupted, MinicError, MinicWarning, StoppedError
from ._results import Cover, Curve, LogicResult, Progress, Relaxation, Result, Role, Service, Verdict
from ._solver import Solver

__all__ = [
    "Cover",
    "Curve",
    "Hint",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "LogicResult",
    "MinicError",
    "MinicWarning",
    "Progress",
    "Relaxation",
    "Result",
    "Role",
    "Service",
    "Solver",
    "StoppedError",
    "Verdict",
    "all_covers",
    "curve",
    "minimize_logic",
    "solve",
    "verify",
    "write_opb",
]
