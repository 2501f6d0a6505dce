import inspect
import re
import subprocess

import pytest

import minic
from minic._process import find_binary

np = pytest.importorskip("numpy")
pd = pytest.importorskip("pandas")

ROADS = np.array([[0, 4, 9, 7], [5, 1, 3, 8], [9, 6, 2, 0.5]])


@pytest.mark.parametrize(
    ("function", "command"), [(minic.solve, "solve"), (minic.curve, "curve"), (minic.all_covers, "all")]
)
def test_every_flag_is_a_named_parameter(function, command):
    usage = subprocess.run([find_binary(), command, "--help"], capture_output=True, text=True, check=True).stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([a-z-]+)", usage, re.MULTILINE)}
    missing = flags - inspect.signature(function).parameters.keys()
    assert missing <= {"help", "json", "output_format", "quiet", "count"} | ({"output"} if command == "all" else set())
    assert "time_limit: stop after" in function.__doc__


def test_the_nearest_site_serves(tmp_path):
    wanted = {0: (0, 0), 1: (0, 4), 2: (2, 2), 3: (2, 0.5)}
    assert minic.solve(ROADS, radius=7, include=[0, 2]).served_by == wanted
    assert minic.solve(ROADS, radius=7, include=[0, 2], output=tmp_path / "plan.xlsx").served_by == wanted
    least = minic.solve(pd.DataFrame(ROADS, index=list("abc")), radius="least", max_sets=2)
    assert (least.status, least.radius, least.sets) == ("optimal", 4, ["a", "c"])


def test_a_curve_is_written_and_returned(tmp_path):
    points = minic.curve(ROADS, radius=4, max_sets=2, output=tmp_path / "curve.xlsx")
    assert [point.covered for point in points] == [2, 4]
    assert (tmp_path / "curve.xlsx").read_bytes().startswith(b"PK")


def test_markers_backup_and_kept_suites():
    markers = pd.DataFrame({"x": [0, 0, 1], "y": [0, 1, None], "z": [1, 1, 1]}, index=["m1", "m2", "m3"])
    assert minic.solve(markers, distinguish=True).sets == ["m1", "m2"]
    assert minic.solve(markers.T, distinguish=True, transpose=True).sets == ["m1", "m2"]
    suite = {"a": [1, 2], "again": [1, 2], "b": [3], "wide": [2, 3]}
    assert minic.solve(suite, backup=True).covered_twice == 1
    with pytest.warns(minic.MinicWarning, match="gone"):
        assert minic.solve(suite, keep=["again", "b", "gone"], order=True).sets == ["again", "b"]


def test_hints_are_data(tmp_path):
    (tmp_path / "towns.csv").write_text("town,lat,lon\na,50,8\nb,51,9\n")
    with pytest.raises(minic.InputError, match="kilometres: radius='5km'") as raised:
        minic.solve(tmp_path / "towns.csv", radius=5)
    assert raised.value.hints[0] == minic.Hint("kilometres", {"radius": "5km"})
