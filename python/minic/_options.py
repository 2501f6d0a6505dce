"""The options of the functions: the command's flags, with _ for -. Each has its type and its meaning here, once."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from typing import Annotated, Any, Literal, TypedDict, TypeVar, get_args

from ._results import Progress

File = str | os.PathLike[str]
Number = float | Decimal
Column = str | int
Numbers = Mapping[Any, Any] | Iterable[Any] | File
Items = Iterable[Any]
Seconds = float | str | timedelta


class Reading(TypedDict, total=False):
    """What the problem is."""

    weights: Annotated[Numbers | None, "what each element counts for, by name or in order"]
    needs: Annotated[Numbers | None, "what each element needs, as 2, 12.5 or '30%'"]
    unicost: Annotated[bool | None, "every set costs 1"]
    elements: Annotated[Items | File | None, "the elements to cover, in place of all"]
    radius: Annotated[Number | str | None, "cover what is no further, as 12 or '5km'; or 'least', with max_sets"]
    sites: Annotated[Any, "a table of the candidate sites, if they are not the places"]
    places: Annotated[Any, "a table of coordinates for the map, beside one of distances"]
    at_least: Annotated[Number | None, "a cell covers if its number is at least this"]
    distinguish: Annotated[bool | None, "rows are markers and columns samples: tell every two samples apart"]
    graph: Annotated[Literal["dominating", "vertex-cover"] | None, "the problem is a graph, and this is asked of it"]
    transpose: Annotated[bool | None, "swap the sets and the elements"]
    exactly: Annotated[bool | None, "no element gets more than it needs"]
    most: Annotated[Numbers | None, "the most that each element may get"]
    target: Annotated[Number | str | None, "the need of each element that has none of its own"]
    repeat: Annotated[int | Literal["any"] | None, "how often a set may be taken"]
    cap: Annotated[Mapping[str, Any] | Iterable[str] | None, "limits on totals of columns, as {'hours': 16}"]
    per_group: Annotated[Mapping[str, Any] | Iterable[str] | None, "limits on groups, as {'base': (1, 2)}"]
    amounts: Annotated[bool | None, "the cells say what each set gives each element"]
    format: Annotated[str | None, "the layout, if it is not to be detected"]
    set_column: Annotated[Column | None, "the column of the sets"]
    element_column: Annotated[Column | None, "that of the elements"]
    cost_column: Annotated[Column | None, "that of the costs"]
    weight_column: Annotated[Column | None, "that of the weights"]
    distance_column: Annotated[Column | None, "that of the distances"]
    amount_column: Annotated[Column | None, "that of the amounts"]
    include_column: Annotated[Column | None, "that whose marks force sets"]
    exclude_column: Annotated[Column | None, "that whose marks forbid sets"]
    ignore: Annotated[Items | None, "the names of rows or columns to leave out"]
    split: Annotated[str | None, "what stands between the names of a list in a cell"]
    header: Annotated[bool | str | None, "whether a file's table starts with a header"]
    separator: Annotated[str | None, "what stands between its cells"]
    decimal: Annotated[str | None, "its decimal mark"]
    sheet: Annotated[str | int | None, "the sheet of a workbook"]
    branches: Annotated[bool | None, "coverage counts branches as well as lines"]
    program: Annotated[str | None, "the 1978 program that a deck is for"]
    problem: Annotated[int | None, "which problem of a deck"]


class Asking(TypedDict, total=False):
    """What is asked of it."""

    budget: Annotated[Number | str | None, "cover the most weight that this cost can"]
    max_sets: Annotated[int | None, "cover the most weight that so many sets can"]
    cover: Annotated[Number | str | None, "cover so much of the weight, as '95%' or 1200, at the least cost"]
    times: Annotated[int | None, "every element needs so many sets"]
    must_cover: Annotated[Items | None, "elements to cover whatever else is missed"]
    include: Annotated[Items | None, "sets that the answer must have: names, or a mask"]
    exclude: Annotated[Items | None, "sets that it must not have"]
    skip_uncoverable: Annotated[bool | None, "cover all that can be covered"]
    lower_needs: Annotated[bool | None, "cover an element that too few sets hold as often as it can be"]
    verbose: Annotated[bool | None, "show the progress"]


class Searching(Asking, total=False):
    time_limit: Annotated[Seconds | None, "stop after so long, with the best so far"]
    gap: Annotated[Number | str | None, "how near the best is near enough, as 2 or '1%'"]
    threads: Annotated[int | None, "how many search; by default, one for each CPU"]
    seed: Annotated[int | None, "varies the random choices"]


class Saving(TypedDict, total=False):
    symmetry: Annotated[bool | File | None, "whether to look for it, or a file of permutations"]
    checkpoint: Annotated[File | None, "save the search here, and resume from it"]
    checkpoint_every: Annotated[Seconds | None, "the time between two saves"]


class Writing(TypedDict, total=False):
    output: Annotated[File | None, "also write the answer to this file, in the form that its name says"]
    save: Annotated[File | Iterable[File] | None, "the same, for several"]
    report: Annotated[File | None, "also write a page in HTML"]
    title: Annotated[str | None, "that page's title"]


class Solving(Searching, Saving, Writing, total=False):
    backup: Annotated[bool | None, "of the cheapest covers, one that covers the most weight twice"]
    keep: Annotated[Any, "of the best answers, or those within gap, one that differs least from this one"]
    order: Annotated[bool | None, "list the sets so that each next one adds the most weight for its cost"]
    explain: Annotated[bool | None, "say what each set is there for"]
    outline: Annotated[File | None, "GeoJSON to draw under the report's map"]
    proof: Annotated[File | None, "write here a proof that VeriPB checks against the model of write_opb"]
    start: Annotated[Any, "an answer to begin from"]
    progress: Annotated[Callable[[Progress], object] | None, "is called when the answer or the bound improves"]
    require_optimal: Annotated[bool | None, "raise StoppedError unless the answer is proved"]
    stats: Annotated[bool | None, "say what each engine did"]
    engines: Annotated[Iterable[str] | None, "run only these"]
    audit: Annotated[Any, "an optimal answer to check every step against"]
    cluster: Annotated[str | None, "the URL of a NATS server with workers"]
    cluster_replicas: Annotated[int | None, "on how many of its servers the search is kept"]
    cluster_creds: Annotated[File | None, "the credentials for it"]
    cluster_ca: Annotated[File | None, "the authority of its certificate"]
    cluster_cert: Annotated[File | None, "a certificate to show it"]
    cluster_key: Annotated[File | None, "that certificate's key"]


class SolveOptions(Solving, Reading, total=False):
    pass


class CurveOptions(Searching, Writing, Reading, total=False):
    points: Annotated[int | None, "try at most so many budgets"]


class AllOptions(Searching, Saving, Reading, total=False):
    limit: Annotated[int | None, "stop after so many covers"]
    irredundant: Annotated[bool | None, "every answer from which no set can be dropped, whatever its cost"]
    up_to_symmetry: Annotated[bool | None, "one of each class of symmetric covers"]


class ModelOptions(Asking, Reading, total=False):
    pass


class VerifyOptions(ModelOptions, total=False):
    answer_format: Annotated[str | None, "the form of an answer's file, if it is not to be detected"]


class LogicOptions(TypedDict, total=False):
    vars: Annotated[Iterable[str] | None, "the names of the inputs"]
    on: Annotated[Iterable[int] | None, "the minterms that are 1"]
    off: Annotated[Iterable[int] | None, "those that are 0"]
    dont_care: Annotated[Iterable[int] | None, "those that may be either"]
    expr: Annotated[Iterable[str] | None, "an expression for each output"]
    form: Annotated[str | None, "'pos' for a product of sums"]
    each_output: Annotated[bool | None, "minimise each output by itself"]
    prove_literals: Annotated[bool | None, "prove the fewest literals too"]
    inputs: Annotated[int | None, "how many columns of a truth table are inputs"]
    missing: Annotated[str | None, "what the rows that it lacks are"]
    sheet: Annotated[str | int | None, "the sheet of a workbook"]
    require_optimal: Annotated[bool | None, "raise StoppedError unless the answer is proved"]
    time_limit: Annotated[Seconds | None, "stop after so long, with the best so far"]
    threads: Annotated[int | None, "how many search"]
    seed: Annotated[int | None, "varies the random choices"]
    verbose: Annotated[bool | None, "show the progress"]


READING = frozenset(Reading.__annotations__) | {"costs"}
Function = TypeVar("Function", bound=Callable[..., Any])


def taking(options: type) -> Callable[[Function], Function]:
    """Spell a function's options out in its signature and its docstring, for help() and notebooks."""

    def spell_out(function: Function) -> Function:
        signature, described = inspect.signature(function), options.__annotations__.items()
        parameters = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        for name, hint in described:
            parameters.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=get_args(hint)[0])
            )
        lines = "".join(f"\n    {name}: {get_args(hint)[1]}" for name, hint in described)
        function.__doc__ = f"{inspect.cleandoc(function.__doc__ or '')}\n\nOptions:{lines}"
        function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        return function

    return spell_out
