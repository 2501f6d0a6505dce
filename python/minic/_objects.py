"""Other libraries' objects, as those libraries mean them."""

import importlib
import math
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._errors import InputError, MinicWarning
from ._names import is_instance

METRES = {"km": 1000.0, "m": 1.0, "mi": 1609.344, "ft": 0.3048}


def plain(sets: Any, options: dict[str, Any]) -> Any:
    """Return a problem as one of the kinds that the writers know. The options may change to match."""
    if "graph" in options and (neighbours := _neighbours(sets)) is not None:
        return neighbours
    if is_instance(sets, "networkx", "Graph"):
        raise InputError("found a graph; give graph='dominating' or graph='vertex-cover'")
    if is_instance(sets, "geopandas", "GeoSeries"):
        sets = sets.to_frame()
    if is_instance(sets, "geopandas", "GeoDataFrame") and "radius" in options:
        return _places(sets, options)
    if is_instance(sets, "numpy.ma", "MaskedArray"):
        return _unmasked(sets, options)
    if is_instance(sets, "pandas", "Series") and sets.index.nlevels > 1 and sets.dtype.kind in "biuf":
        sets = sets.to_frame(sets.name or ("distance" if "radius" in options else "count"))
    if is_instance(sets, "pandas", "DataFrame"):
        return _flat(sets, options)
    return sets


def columns_of(table: Any) -> dict[str, list[Any]] | None:
    """Return the columns of a polars frame or an Arrow table, or None for anything else."""
    if is_instance(table, "polars", "LazyFrame"):
        table = table.collect()
    if is_instance(table, "polars", "DataFrame"):
        exact = [c.cast(str).cast(float) if str(c.dtype) == "Float32" else c for c in table.get_columns()]
        return {column.name: column.to_list() for column in exact}
    return dict(table.to_pydict()) if is_instance(table, "pyarrow", "Table") else None


def require_known(sets: Any) -> None:
    """Refuse a table or an array of a kind that iterating over would misread."""
    is_known = is_instance(sets, "pandas", "Series") or is_instance(sets, "polars", "Series")
    is_known = is_known or is_instance(sets, "numpy", "ndarray")
    if not is_known and any(hasattr(sets, sign) for sign in ("shape", "columns", "__array__", "vcount", "edges")):
        kind = f"{type(sets).__module__}.{type(sets).__qualname__}"
        raise TypeError(f"minic does not know a {kind}; give a dict, a list, a numpy array or a pandas DataFrame")


def unmask(items: Any, order: Sequence[Any] | None, option: str) -> Any:
    """Return the items that a boolean mask picks. Anything else is a list of items already."""
    values = items.tolist() if hasattr(items, "tolist") else list(items)
    if not values or not all(isinstance(value, bool) or is_instance(value, "numpy", "bool_") for value in values):
        return values
    if is_instance(items, "pandas", "Series"):
        order = items.index.tolist()
    if order is None or len(order) != len(values):
        size = "no order" if order is None else f"{len(order)} places"
        raise InputError(f"{option} is a mask of {len(values)}, and the problem has {size}; give the names")
    return [item for item, is_picked in zip(order, values, strict=True) if is_picked]


def _neighbours(graph: Any) -> dict[Any, list[Any]] | None:
    """Return each vertex's neighbours, if this is a graph of networkx or a list of edges."""
    if is_instance(graph, "networkx", "Graph"):
        return {vertex: list(graph.adj[vertex]) for vertex in graph}
    is_view = type(graph).__module__ == "networkx.classes.reportviews" and "Edge" in type(graph).__name__
    if is_instance(graph, "numpy", "ndarray") and graph.shape[1:] == (2,) and len(graph) != 2:
        graph = [tuple(edge) for edge in graph.tolist()]
    elif not is_view and not (isinstance(graph, (list, tuple, set, frozenset)) and _are_edges(list(graph))):
        return None
    neighbours: dict[Any, list[Any]] = {}
    for first, second, *_ in graph:
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, [])
    return neighbours


def _are_edges(rows: list[Any]) -> bool:
    """Tell pairs from the neighbours of the vertices 0, 1, 2, …, which name one another."""
    if not rows or not all(isinstance(row, (tuple, list, frozenset, set)) for row in rows):
        return False
    if all(isinstance(row, tuple) and len(row) == 3 and isinstance(row[2], Mapping) for row in rows):
        return True
    places = range(len(rows))
    are_mutual = all(other in places and vertex in rows[other] for vertex in places for other in rows[vertex])
    return all(len(row) == 2 for row in rows) and not are_mutual


def _unmasked(array: Any, options: dict[str, Any]) -> Any:
    if "radius" not in options:
        return array.filled(0)
    return (array if array.dtype.kind == "f" else array.astype(float)).filled(math.inf)


def _flat(frame: Any, options: dict[str, Any]) -> Any:
    """Return a frame with the digits that its float32 show, and with an index of sets and elements as columns."""
    if narrow := [heading for heading, dtype in frame.dtypes.items() if dtype.kind == "f" and dtype.itemsize < 8]:
        frame = frame.astype(dict.fromkeys(narrow, str)).astype(dict.fromkeys(narrow, float))
    if frame.index.nlevels == 2 and len(frame.columns) <= 2 and not options.get("amounts"):
        names = [name or role for name, role in zip(frame.index.names, ("set", "element"), strict=True)]
        if not options.keys() & {"set_column", "element_column"}:
            options.update(set_column=names[0], element_column=names[1])
        return frame.rename_axis(names).reset_index()
    if frame.index.nlevels > 1:
        return frame.set_axis(frame.index.to_flat_index(), axis=0)
    return frame


def _places(frame: Any, options: dict[str, Any]) -> Any:
    """Return a GeoDataFrame as a table of places, and do the same for the sites."""
    sites: Any = options.get("sites")
    if is_instance(sites, "geopandas", "GeoSeries"):
        sites = sites.to_frame()
    if is_instance(sites, "geopandas", "GeoDataFrame"):
        options["sites"] = _coordinates(sites.to_crs(frame.crs) if frame.crs and sites.crs else sites, options)
    if frame.crs and not frame.crs.is_geographic and isinstance(options["radius"], str):
        options["radius"] = _in_units(options["radius"], frame.crs.axis_info[0].unit_conversion_factor)
    return _coordinates(frame, options)


def _in_units(radius: str, metres_per_unit: float) -> Any:
    match = re.fullmatch(r"\s*([\d.]+)\s*(km|m|mi|ft)\s*", radius)
    return float(f"{float(match[1]) * METRES[match[2]] / metres_per_unit:.15g}") if match else radius


def _coordinates(frame: Any, options: dict[str, Any]) -> Any:
    is_geographic = bool(frame.crs and frame.crs.is_geographic)
    points = frame.geometry.to_crs(4326) if is_geographic else frame.geometry
    if (points.isna() | points.is_empty).any():
        raise InputError("expected a geometry in every row of the GeoDataFrame")
    if (points.geom_type != "Point").any():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that a centre in degrees is only about right
            points = points.centroid
        warnings.warn("took each shape's centroid for its place", MinicWarning, stacklevel=6)
    named = {value for option, value in options.items() if option.endswith("_column")} | _ruled_columns(options)
    is_kept = re.compile(r"costs?|weights?|locked[_ ](in|out)", re.IGNORECASE).fullmatch
    kept = [heading for heading in frame.columns if heading in named or is_kept(str(heading))]
    table = importlib.import_module("pandas").DataFrame(frame[kept])
    east, north = ("lon", "lat") if is_geographic else ("x", "y")
    return table.assign(**{east: points.x, north: points.y})


def _ruled_columns(options: dict[str, Any]) -> set[str]:
    rules: list[Iterable[Any]] = [options.get(option, ()) for option in ("cap", "per_group")]
    each = (rule for given in rules for rule in ([given] if isinstance(given, str) else given))
    return {rule.rpartition("=")[0] or rule for rule in each}
