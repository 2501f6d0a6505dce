import itertools

import pytest

import minic

PAIRS = list(itertools.combinations(range(5), 2))


def missed_pairs(chosen):
    return [pair for pair in PAIRS if not set(pair) & set(chosen)][:1]


@pytest.fixture
def solver():
    with minic.Solver(threads=1) as solver:
        for vertex in range(5):
            solver.add_set(vertex, cost=vertex + 1)
        yield solver


def test_elements_on_demand_stay_and_forced_sets_do_not(solver):
    result = solver.solve(more_elements=missed_pairs)
    assert (result.status, result.sets, result.lower_bound) == ("optimal", [0, 1, 2, 3], 10)
    assert solver.solve(more_elements=missed_pairs, exclude=[0]).sets == [1, 2, 3, 4]
    assert solver.solve().cost == 10
    solver.add_element("last", [4])
    assert solver.solve(more_elements=missed_pairs).sets == [0, 1, 2, 4]


def test_the_solver_outlives_faults(solver):
    def fail(_):
        raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        solver.solve(more_elements=fail)
    with pytest.raises(minic.InputError, match="no set is named 9"):
        solver.solve(more_elements=lambda _: [[9]])
    with pytest.raises(minic.InputError, match="is not missed"):
        solver.solve(more_elements=lambda _: [[0]])
    with pytest.raises(minic.MinicError, match="inside its own solve"):
        solver.solve(more_elements=lambda _: solver.add_set("x"))
    with pytest.raises(minic.InputError, match="found 0 again"):
        solver.add_set(0)
    assert solver.solve(more_elements=missed_pairs).cost == 10
    with pytest.raises(minic.InfeasibleError):
        solver.solve(more_elements=lambda _: [[]])


def test_ctrl_c_gives_the_best_accepted_answer(solver):
    accepted = []

    def until_the_second(chosen):
        if accepted:
            raise KeyboardInterrupt
        missed = [pair for pair in PAIRS if not set(pair) & set(chosen)]
        accepted.extend([] if missed else [chosen])
        return missed

    solver.add_set("dear", cost=9)
    solver.add_element("extra", ["dear", 4])
    solver.add_element("more", ["dear", 3])
    try:
        result = solver.solve(more_elements=until_the_second, start=["dear", 0, 1, 2, 3])
    except minic.Interrupted as interrupt:
        result = interrupt.result
    assert result.sets == accepted[0] and result.lower_bound <= 12


def test_a_solver_starts_from_a_problem():
    with minic.Solver({("a", 1): [1, 2], "b": [2, 3]}, costs=[2, 5]) as solver:
        solver.add_set("c", [3], cost=0.5)
        assert solver.solve().sets == [("a", 1), "c"]
        assert solver.solve(max_sets=1).covered == 2
        relaxed = solver.relax()
        assert relaxed.cost == 2.5 and relaxed.fractions == {("a", 1): 1, "b": 0, "c": 1} and relaxed.prices[3] == 0.5


def test_progress_is_reported():
    seen = []
    result = minic.solve({"a": [1, 2], "b": [2, 3], "c": [1, 3]}, progress=seen.append)
    assert seen[-1].cost == seen[-1].lower_bound == result.cost == 2
