"""The functions. Their options are the command's flags, with _ for -."""

import math
import os
import time
from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any

from ._call import BAD_INPUT, Call
from ._errors import InputError, Interrupted, StoppedError
from ._flags import write_answer
from ._names import is_instance, is_path
from ._options import AllOptions, CurveOptions, LogicOptions, ModelOptions, SolveOptions, VerifyOptions, taking
from ._results import Cover, Curve, LogicResult, Result, Role, Service, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack


def result_of(call: Call, reply: dict[str, Any], warnings: list[str]) -> Result:
    sets, elements = call.problem.sets, call.problem.elements
    figures = "status cost lower_bound covered upper_bound total_weight read_as stats"
    roles = [Role(sets.item(r["set"]), elements.items(r["only"]), r["required"]) for r in reply.get("explanation", [])]
    served_by = {
        elements.item(s["element"]): Service(sets.item(s["set"]), s["distance"]) for s in reply.get("served_by", [])
    }
    if call.problem.nearest:
        served_by = call.problem.nearest(reply["sets"])
    return Result(
        **{name: reply[name] for name in figures.split()},
        sets=sets.items(reply["sets"]),
        missed=elements.items(dict.fromkeys(reply["missed"] + reply["uncoverable"])),
        counts=reply.get("counts"),
        budget=reply.get("budget"),
        explanation=roles if call.options.get("explain") else None,
        warnings=warnings,
        interrupted=call.interrupted,
        covered_twice=reply.get("covered_twice"),
        radius=reply.get("radius"),
        least_radius=reply.get("least_radius"),
        served_by=served_by if "served_by" in reply or call.problem.nearest else None,
    )


def with_copies(options: dict[str, Any]) -> dict[str, Any]:
    """Make a copy of the output, since the answer itself must come back."""
    if (output := options.pop("output", None)) is not None:
        others = options.get("save") or []
        options["save"] = [output, *([others] if is_path(others) else others)]
    return options


_last_interrupt = -math.inf


def unless_meant_to_end(result: Result) -> Result:
    """Raise a Ctrl-C that cut no search short, or that soon follows another: it is meant for the loop around."""
    global _last_interrupt
    if not result.interrupted:
        return result
    is_repeated, _last_interrupt = time.monotonic() - _last_interrupt < 2, time.monotonic()
    if result.status == "optimal" or is_repeated:
        raise Interrupted(result)
    return result


@taking(SolveOptions)
def solve(sets: Any, costs: Any = None, **options: "Unpack[SolveOptions]") -> Result:
    """Return the cheapest choice of sets that covers every element, or answer another question.

    `sets` is a dict of iterables, a list of them, a 0/1 array or sparse matrix with a row for each set, a
    DataFrame, or a path. `costs`, `weights` and `needs` are dicts by name, or sequences where there is an order.

    The columns of `cap` and `per_group` may be in `costs`, as a DataFrame whose index is the sets.
    With `amounts=True`, a matrix or a dict of dicts says what each set gives each element.
    The time limit and Ctrl-C return the best answer so far, whose status is "feasible".

    Raises InputError, InfeasibleError, or StoppedError if the time ends before there is any answer.
    """
    with Call(with_copies({"costs": costs, **options})) as call:
        call.state(sets)
        replies = list(call.replies("solve", call.problem.path))
        warnings = call.finish()
        return unless_meant_to_end(result_of(call, replies[0], warnings))


@taking(CurveOptions)
def curve(sets: Any, costs: Any = None, **options: "Unpack[CurveOptions]") -> Curve:
    """Return, for rising budgets, the most weight covered. Ctrl-C returns the points so far.

    It takes the arguments of `solve`, and `points`. With `max_sets` it goes by the number of sets.
    """
    with Call(with_copies({"costs": costs, **options})) as call:
        call.state(sets)
        replies = list(call.replies("curve", call.problem.path))
        warnings = call.finish()
        return Curve(result_of(call, reply, warnings) for reply in replies)


@taking(AllOptions)
def all_covers(sets: Any, costs: Any = None, **options: "Unpack[AllOptions]") -> Generator[Cover, None, None]:
    """Yield every best answer or, with `irredundant=True`, every one from which no set can be dropped.

    It takes the arguments of `solve` that state the problem and the question, and `limit`. With `gap` (2, or "5%")
    it yields all that are so near the best. If the time limit cuts the list short, it raises StoppedError after
    the last cover. Closing the generator ends the search.
    """
    with Call({"costs": costs, **options}) as call:
        call.state(sets)
        count = 0
        for reply in call.replies("all", call.problem.path):
            if "sets" in reply:
                count += 1
                chosen = call.problem.sets.items(reply["sets"])
                yield Cover(reply["cost"], chosen, reply.get("counts"), reply.get("covered"))
        call.finish()
        if call.interrupted:
            raise KeyboardInterrupt
        if call.last["status"] != "complete" and count != options.get("limit"):
            raise StoppedError(f"the time ended after {count} covers, and there may be more")


@taking(VerifyOptions)
def verify(sets: Any, chosen: Any, costs: Any = None, **options: "Unpack[VerifyOptions]") -> Verdict:
    """Check a result, an iterable of sets or an answer's file, with none of the solver's code.

    Give it the options that state the question, as they were given to `solve`.
    """
    with Call({"costs": costs, **options}) as call:
        call.state(sets)
        answer = write_answer(lambda text: call.folder.put("answer", text), chosen, call.problem.sets)
        replies = list(call.replies("verify", call.problem.path, answer))
        call.finish(*[BAD_INPUT] * len(replies))  # with a verdict, that code means "not valid"
        missed = call.problem.elements.items(call.last["uncovered"])
        return Verdict(call.last["valid"], call.last["cost"], call.last["covered"], call.last["total_weight"], missed)


@taking(ModelOptions)
def write_opb(sets: Any, path: str | os.PathLike[str], costs: Any = None, **options: "Unpack[ModelOptions]") -> None:
    """Write the model that a proof of `solve` is about.

    Give it the same objects and the same question. A Python set can change its order from one process to the next.
    """
    with Call({"costs": costs, "output": path, **options}) as call:
        call.state(sets)
        list(call.replies("convert", call.problem.path))
        call.finish()


@taking(LogicOptions)
def minimize_logic(function: Any = None, **options: "Unpack[LogicOptions]") -> LogicResult:
    """Return a switching function as a sum of the fewest terms or, with `form="pos"`, as a product of sums.

    The function is an expression such as "(a | c) & ~b", the path of a PLA or a truth table, or a DataFrame of one.
    Or leave it out, and give `vars`, `on` and `dont_care` as lists.
    """
    if options.keys() & {"all", "irredundant", "count", "table", "output"}:
        raise InputError("minimize_logic returns one sum; the command lists them, and writes files")
    with Call({k: v for k, v in options.items() if k != "dont_care" or not isinstance(v, Iterable) or v}) as call:
        files = []
        if is_instance(function, "pandas", "DataFrame"):
            files = [str(call.folder / "truth.csv")]
            function.to_csv(files[0], index=False)
        elif isinstance(function, str) and "." not in function and not os.path.isfile(function):
            call.options["expr"] = function
        elif is_path(function):
            files = [os.path.abspath(function)]
        elif function is not None:
            raise TypeError(f"expected an expression, a path or a DataFrame, found {function!r}")
        replies = list(call.replies("logic", *files))
        call.finish()
        fields = "status terms lower_bound literals literals_proved cubes equations"
        return LogicResult(**{name: replies[0][name] for name in fields.split()}, phase=replies[0].get("phase"))
