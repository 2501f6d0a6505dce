"""Write this folder's tables, graphs and models with the real tools, and list them in cases.tsv.

The folders jacoco, nyc and c8 have a report for each of four runs of one small program,
and coverage.json is of four such tests.
"""

import networkx
import pandas
import polars
import pulp

HOLDS = {"ash": "pq", "birch": "qrs", "cedar": "st", "elm": "tu", "fir": "pu", "oak": "r"}
COSTS = dict(zip(HOLDS, [2, 3, 2, 4, 2.5, 9], strict=True))
CHEAPEST, FEWEST = 7.5, 3
cases: list[tuple[str, str, float]] = []


def case(name: str, cost: float, flags: str = "") -> str:
    cases.append((name, flags, cost))
    return name


def tables() -> None:
    rows = [(site, town, COSTS[site]) for site, towns in HOLDS.items() for town in towns]
    pairs = pandas.DataFrame(rows, columns=["site", "town", "cost"])
    marks = pandas.crosstab(pairs.site, pairs.town)
    for kind, frame, cost in [("pairs", pairs, CHEAPEST), ("marks", marks, FEWEST), ("bools", marks > 0, FEWEST)]:
        frame.to_csv(case(f"pandas-{kind}.csv", cost))
        frame.to_csv(case(f"pandas-{kind}-semicolons.csv", cost), sep=";", decimal=",")
        frame.to_excel(case(f"openpyxl-{kind}.xlsx", cost))
        frame.to_markdown(case(f"pandas-{kind}.md", cost))
        frame.to_string(case(f"pandas-{kind}.txt", cost))
        frame.to_html(case(f"pandas-{kind}.html", cost))
        for orient in ["records", "index", "split", "table"] if kind == "pairs" else ["index", "split"]:
            frame.to_json(case(f"pandas-{kind}-{orient}.json", cost), orient=orient)
    pairs.to_json(case("pandas-columns.json", CHEAPEST))
    pairs.to_json(case("pandas-lines.json", CHEAPEST), orient="records", lines=True)
    pairs.groupby("site").town.agg(list).to_csv(case("pandas-lists.csv", FEWEST))
    marks.stack().to_csv(case("pandas-stacked.csv", FEWEST))
    long = polars.DataFrame(rows, schema=["site", "town", "cost"], orient="row", strict=False)
    long.write_csv(case("polars.csv", CHEAPEST))
    long.write_json(case("polars.json", CHEAPEST))
    long.group_by("site", maintain_order=True).agg("town").write_ndjson(case("polars-lists.json", FEWEST))


def graphs() -> None:
    graph = networkx.petersen_graph()
    writers = "adjlist multiline_adjlist edgelist gml graphml gexf pajek graph6 sparse6"
    for kind in writers.split():
        getattr(networkx, f"write_{kind}")(graph, case(f"networkx.{kind}", 6, "--graph vertex-cover"))
    networkx.nx_pydot.write_dot(graph, case("networkx.dot", 6, "--graph vertex-cover"))
    networkx.to_pandas_edgelist(graph).to_csv(case("networkx-edges.csv", 6, "--graph vertex-cover"))
    networkx.to_pandas_adjacency(graph).to_csv(case("networkx-matrix.csv", 6, "--graph vertex-cover"))
    for kind in ["node_link", "adjacency", "cytoscape"]:
        data = getattr(networkx, f"{kind}_data")(graph)
        pandas.Series(data).to_json(case(f"networkx-{kind}.json", 6, "--graph vertex-cover"))
    networkx.set_edge_attributes(graph, 2.5, "weight")
    networkx.write_weighted_edgelist(graph, case("networkx.weighted", 6, "--graph vertex-cover"))
    networkx.write_edgelist(graph, case("networkx.attributes", 6, "--graph vertex-cover"))


def models() -> None:
    model = pulp.LpProblem("sites")
    chosen = {site: model.add_variable(site, cat="Binary") for site in HOLDS}
    model += pulp.lpSum(COSTS[site] * chosen[site] for site in HOLDS)
    for town in "pqrstu":
        model += pulp.lpSum(chosen[site] / 3 for site in HOLDS if town in HOLDS[site]) >= 1 / 3
    model.writeLP(case("pulp.lp", CHEAPEST))
    model.writeMPS(case("pulp.mps", CHEAPEST))


if __name__ == "__main__":
    tables()
    graphs()
    models()
    for name in ["jacoco", "nyc", "c8", "coverage.json"]:
        case(name, 3)
    pandas.DataFrame(cases).to_csv("cases.tsv", sep="\t", header=False, index=False)
