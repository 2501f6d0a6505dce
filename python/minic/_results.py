"""What the functions return. A notebook shows each as a table."""

import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Status = Literal["optimal", "feasible"]
MOST_SHOWN = 50


def _table(rows: Iterable[Sequence[object]], headings: Sequence[str] = ()) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    cells = ("".join(f"<td>{html.escape(_shown(cell))}</td>" for cell in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    # The classes keep a notebook from taking dollar signs in names for mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{head and f"<tr>{head}</tr>"}{body}</table>'


def _shown(value: object) -> str:
    if isinstance(value, list):
        more = f" and {len(value) - MOST_SHOWN:,} more" if len(value) > MOST_SHOWN else ""
        return ", ".join(map(str, value[:MOST_SHOWN])) + more
    return f"{value:,}" if isinstance(value, (int, float)) else str(value)


def _fields_table(record: object, names: str) -> str:
    rows = ((name.replace("_", " "), getattr(record, name)) for name in names.split())
    return _table(row for row in rows if row[1] is not None and row[1] != [])


@dataclass(frozen=True)
class Role:
    """What a chosen set is there for."""

    set: Any
    only: list[Any]  #: the elements that would be missed without it
    required: bool  #: every answer must hold it


class Service(NamedTuple):
    """The chosen set that is nearest to an element. Between latitudes and longitudes, the distance is in kilometres."""

    set: Any
    distance: float


@dataclass(frozen=True)
class Result:
    """An answer. Only the status "optimal" is a proof."""

    status: Status
    cost: float
    lower_bound: float | None  #: on the cost; None under `budget` and `max_sets`
    sets: list[Any]
    covered: float  #: the weight of the covered elements
    upper_bound: float | None  #: on `covered`, under `budget` and `max_sets`
    total_weight: float
    missed: list[Any]
    budget: float | None = field(default=None, repr=False)  #: of a point of a curve
    explanation: list[Role] | None = field(default=None, repr=False)  #: with `explain=True`
    read_as: str = field(default="", repr=False, compare=False)
    warnings: list[str] = field(default_factory=list, repr=False, compare=False)
    stats: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    counts: list[int] | None = field(default=None, repr=False)  #: with `repeat`, how often each of `sets` is taken
    interrupted: bool = field(default=False, repr=False, compare=False)  #: Ctrl-C ended the search
    covered_twice: float | None = field(default=None, repr=False)  #: with `backup=True`
    radius: float | None = field(default=None, repr=False)  #: with `radius="least"`
    least_radius: float | None = field(default=None, repr=False)  #: one that none is below
    served_by: dict[Any, Service] | None = field(default=None, repr=False)  #: by element, if there are distances

    def _repr_html_(self) -> str:
        return _fields_table(self, "status cost lower_bound covered upper_bound total_weight radius sets counts missed")


@dataclass(frozen=True)
class Progress:
    """The state of a search. What it does not have yet, or what its question has not, is None."""

    seconds: float
    nodes: int
    cost: float | None = None
    lower_bound: float | None = None
    covered: float | None = None
    upper_bound: float | None = None


@dataclass(frozen=True)
class Relaxation:
    """The cheapest cover if fractions of sets may be taken. Its numbers are good to about six digits."""

    cost: float
    prices: dict[Any, float]  #: by element: what one more unit of its need would cost
    fractions: dict[Any, float]  #: by set: how much of it is taken


class Curve(list[Result]):
    """The best answers for rising budgets."""

    def _repr_html_(self) -> str:
        names = ["budget", "cost", "covered", "upper_bound", "status", "sets"]
        return _table(([getattr(point, name) for name in names] for point in self), names)


@dataclass(frozen=True)
class Cover:
    """One cover of a listing. Iterating over it gives its sets."""

    cost: float
    sets: list[Any]
    counts: list[int] | None = field(default=None, repr=False)  #: with `repeat`, how often each of `sets` is taken
    covered: float | None = field(default=None, repr=False)  #: the weight, under a budget or a share

    def __iter__(self) -> Iterator[Any]:
        return iter(self.sets)

    def __len__(self) -> int:
        return len(self.sets)


@dataclass(frozen=True)
class Verdict:
    """Whether some sets are an answer. It is true if they are."""

    valid: bool
    cost: float
    covered: float
    total_weight: float
    missed: list[Any]

    def __bool__(self) -> bool:
        return self.valid

    def _repr_html_(self) -> str:
        return _table([("valid", str(self.valid)), ("cost", self.cost), ("missed", self.missed)])


@dataclass(frozen=True)
class LogicResult:
    """A switching function with the fewest terms, if the status is "optimal"."""

    status: Status
    terms: int
    lower_bound: int
    literals: int
    literals_proved: bool
    cubes: list[str]  #: the rows of a PLA
    phase: str | None  #: has a 0 for each output whose complement the cubes give
    equations: str

    def _repr_html_(self) -> str:
        return _fields_table(self, "status terms lower_bound literals equations")
