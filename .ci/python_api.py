"""Print what the Python package in a folder offers: a line for each name, base class, field and parameter."""

import dataclasses
import importlib
import inspect
import sys
from collections.abc import Iterator


def offers(name: str, thing: object) -> Iterator[str]:
    yield name
    if inspect.isclass(thing):
        yield from (f"{name} is a {base.__name__}" for base in thing.__mro__)
        yield from (f"{name}.{member}" for member in vars(thing) if not member.startswith("_"))
        if dataclasses.is_dataclass(thing):
            yield from (f"{name} field {i} is {field.name}" for i, field in enumerate(dataclasses.fields(thing)))
    elif inspect.isfunction(thing):
        for i, parameter in enumerate(inspect.signature(thing).parameters.values()):
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name} parameter {i} is {parameter.name}"
            elif parameter.kind is parameter.KEYWORD_ONLY:
                yield f"{name} takes {parameter.name}"


sys.path.insert(0, sys.argv[1])
package = importlib.import_module("minic")
for public in package.__all__:
    print(*offers(public, getattr(package, public)), sep="\n")
