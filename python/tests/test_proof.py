import shutil
import subprocess

import pytest

import minic


@pytest.mark.skipif(not shutil.which("veripb"), reason="needs VeriPB")
@pytest.mark.parametrize(
    ("question", "bounds"),
    [({}, "60 <= obj <= 60"), ({"budget": 45, "exclude": ["fitter"]}, "-2 <= obj <= -2")],
)
def test_veripb_accepts_the_proof(tmp_path, question, bounds):
    skills = {"welder": ["weld", "cut"], "fitter": ["cut", "wire"], "trainee": ["wire"]}
    model, proof = tmp_path / "crew.opb", tmp_path / "crew.pbp"
    minic.write_opb(skills, model, costs=[40, 45, 20], **question)
    assert minic.solve(skills, costs=[40, 45, 20], proof=proof, **question).status == "optimal"
    said = subprocess.run(["veripb", model, proof], capture_output=True, text=True, check=True)
    assert said.stdout.splitlines()[1:] == [f"s VERIFIED BOUNDS {bounds}"]
    assert not said.stderr
