import pytest

import minic

DUTIES = {"ab": "ab", "bc": "bc", "a": "a", "c": "c"}
DUTIES = {name: list(flights) for name, flights in DUTIES.items()}
PLOTS = [[4, 0], [1.5, 6], [4.5, 4]]


def test_exactly_and_most():
    costs = {"ab": 1, "bc": 1, "a": 2, "c": 3}
    assert minic.solve(DUTIES, costs).cost == 2
    assert minic.solve(DUTIES, costs, exactly=True).sets == ["bc", "a"]
    assert minic.solve(DUTIES, costs, most={"b": 1}).sets == ["bc", "a"]


def test_repeats_have_counts_that_verify_reads():
    question = {"needs": {"a": 2, "b": 5, "c": 3}, "repeat": "any"}
    result = minic.solve(DUTIES, **question)
    assert (result.sets, result.counts, result.cost) == (["ab", "bc"], [2, 3], 5)
    assert minic.verify(DUTIES, result, **question)
    assert not minic.verify(DUTIES, {"ab": 2, "bc": 2}, **question)


def test_caps_and_groups_from_a_frame(pd):
    table = pd.DataFrame({"cost": [1, 1, 2, 3], "base": list("NNSS"), "hours": [5, 6, 2, 1.5]}, index=list(DUTIES))
    assert minic.solve(DUTIES, table[["cost", "base"]], per_group={"base": 1}).sets == ["bc", "a"]
    assert minic.solve(DUTIES, table, cap={"hours": 7}, per_group={"base": (1, 2)}).sets == ["ab", "c"]
    with pytest.raises(minic.InfeasibleError, match="hours"):
        minic.solve(DUTIES, table, cap="hours=6")


def test_amounts_in_every_form(np, pd, sparse):
    nested = {row: dict(enumerate(cells)) for row, cells in enumerate(PLOTS)}
    for plots in [
        PLOTS,
        nested,
        np.array(PLOTS),
        sparse.csr_matrix(PLOTS),
        pd.DataFrame(PLOTS, columns=["oak", "fen"]),
    ]:
        assert minic.solve(plots, {0: 1, 1: 1, 2: 3}, amounts=True, target="40%").sets == [0, 1]
    assert minic.solve(PLOTS, amounts=True, needs={0: "45%", 1: 4}).sets == [2]
    with pytest.raises(minic.InputError, match="zero or more"):
        minic.solve([[-1]], amounts=True)
