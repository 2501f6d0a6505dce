import contextlib
import os
import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import minic

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the tests look for processes in /proc")

# Nothing proves this soon. The checkpoint shows that the search has begun.
HARD = """
import random, sys, minic
draw = random.Random(1)
sets = [draw.sample(range(900), 20) for _ in range(3000)]
result = minic.solve(sets, threads=1, checkpoint=sys.argv[1], checkpoint_every=0.1)
print(result.status, minic.verify(sets, result).valid)
"""


def children(parent):
    """The processes of the command that a process has started, and that still run."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, its_parent = path.read_text(errors="replace").rpartition(")")[2].split()[:2]
            if state != "Z" and int(its_parent) == parent and b"serve" in path.with_name("cmdline").read_bytes():
                found.append(int(path.parent.name))
    return found


def is_running(process):
    with contextlib.suppress(OSError):
        return bool(Path(f"/proc/{process}/cmdline").read_bytes())
    return False


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(("sent", "printed"), [(signal.SIGINT, "feasible True\n"), (signal.SIGKILL, "")])
def test_no_process_is_left(tmp_path, sent, printed):
    saved = tmp_path / "saved"
    python = subprocess.Popen(
        [sys.executable, "-c", HARD, saved],
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": str(Path(minic.__file__).parents[1]), "TMPDIR": str(tmp_path)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background jobs ignore it
    )
    wait_until(saved.exists)
    (child,) = children(python.pid)
    python.send_signal(sent)
    assert python.communicate()[0] == printed
    wait_until(lambda: not is_running(child))


def test_a_listing_can_be_left():
    sets = [[element // 2] for element in range(80)]
    covers = minic.all_covers(sets, format="lists")
    assert len(next(covers)) == 40
    before = len(children(os.getpid()))
    covers.close()
    assert len(children(os.getpid())) == before - 1
    assert len(list(minic.all_covers(sets, limit=3))) == 3
    with pytest.raises(minic.StoppedError):
        sum(1 for _ in minic.all_covers(sets, time_limit=0.2))


def pair(size):
    return {"a": range(size), "b": [size]}


def test_threads_and_forks_get_their_own_answers():
    def covered(size):
        return minic.solve(pair(size)).covered

    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(covered, range(1, 200))) == list(range(2, 201))
    with minic.Solver(pair(3)) as solver, warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # of forking beside threads
        solver.add_set("c", [0, 1, 2, 3])
        if (child := os.fork()) == 0:
            try:
                os._exit(0 if covered(5) == 6 and solver.solve().sets == ["c"] else 1)
            finally:
                os._exit(2)
        assert os.waitpid(child, 0)[1] == 0
        assert covered(7) == 8 and solver.solve().sets == ["c"]


def test_a_dead_process_is_replaced():
    with minic.Solver(pair(3)) as solver:
        solver.add_set("c", [0, 1, 2, 3])
        assert solver.solve().sets == ["c"] and minic.solve(pair(2)).cost == 2
        for child in children(os.getpid()):
            os.kill(child, signal.SIGKILL)
        wait_until(lambda: not children(os.getpid()))
        time.sleep(0.1)  # for their last threads
        assert solver.solve().sets == ["c"] and minic.solve(pair(2)).cost == 2
