import pytest

import minic

MARKS = [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, 1, 1], [0, 0, 1, 1]]


def test_masks_pick_sets(np, pd):
    marks = np.array(MARKS)
    assert minic.solve(marks, include=np.array([False, False, False, True])).sets == [2, 3]
    assert minic.solve(marks, exclude=[False, False, True, False]).sets == [0, 1, 3]
    frame = pd.DataFrame(MARKS, index=list("abcd"))
    assert minic.solve(frame, exclude=pd.Series([True, False], index=["c", "a"])).sets == ["a", "b", "d"]
    with pytest.raises(minic.InputError, match="mask of 2"):
        minic.solve(marks, include=[True, False])


def test_edges_and_neighbours(np):
    star = [("hub", "a"), ("hub", "b"), ("hub", "c")]
    assert minic.solve(star, graph="vertex-cover").sets == ["hub"]
    assert minic.solve(np.array([[5, 1], [5, 2], [5, 3]]), graph="dominating").sets == [5]
    assert minic.solve([[1, 2], [0, 2], [0, 1]], graph="vertex-cover").cost == 2


def test_networkx():
    networkx = pytest.importorskip("networkx")
    petersen = networkx.petersen_graph()
    assert minic.solve(petersen.edges, graph="vertex-cover").cost == 6
    petersen.add_node("alone")
    assert minic.solve(petersen, graph="dominating").cost == 4
    with pytest.raises(minic.InputError, match="graph="):
        minic.solve(petersen)


def test_masked_and_narrow_numbers(np, pd):
    assert minic.solve(np.ma.masked_equal(np.eye(3), 0), radius=2).cost == 3
    near = np.array([[0, 0.1], [0.1, 0]], "f4")
    for cells in [near, pd.DataFrame(near, list("ab"), list("pq"))]:
        assert minic.solve(cells, radius=np.float64(0.1)).cost == 1
    assert minic.solve(np.array([[3, 1], [2, 2]]), at_least=2).sets == [1]


def test_a_multiindex_is_sets_and_elements(pd):
    trips = pd.DataFrame({"depot": list("aabbc"), "village": list("pqqrr"), "km": [1, 1, 1, 9, 1]})
    for indexed in [trips.set_index(["depot", "village"]), trips.set_index(["depot", "village"])["km"]]:
        assert minic.solve(indexed, radius=2).sets == ["a", "c"]


def test_polars():
    polars = pytest.importorskip("polars")
    assert minic.solve(polars.DataFrame({"set": [7, 7, 8, 9, 9], "element": list("pqqrs")})).sets == [7, 9]
    assert minic.solve(polars.DataFrame({"set": ["a", "b"], "element": [[1, 2], [2]]})).sets == ["a"]


def test_geometry_and_its_crs_count(np):
    geopandas = pytest.importorskip("geopandas")
    points = geopandas.points_from_xy(500_000 + 100 * np.arange(3), [5_800_000] * 3)
    tracts = geopandas.GeoDataFrame({"people": [1, 1, 9], "x": [0, 0, 0]}, geometry=points, crs=32633)
    for places, radius in [(tracts, 150), (tracts, "0.15km"), (tracts.to_crs(4326), "150m")]:
        assert minic.solve(places, radius=radius).sets == [1]
    best = minic.solve(tracts, sites=tracts.to_crs(4326), radius=50, weight_column="people", max_sets=1)
    assert (best.sets, best.covered) == ([2], 9)


def test_an_unknown_table_is_refused():
    class Table:
        columns = ("set", "element")

        def __iter__(self):
            return iter([["a"], ["b"]])

    with pytest.raises(TypeError, match="does not know"):
        minic.solve(Table())
