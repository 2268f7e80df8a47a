import shutil

from synth.web.plans.release import release_of


def test_a_release_is_its_code_wherever_that_lies(tmp_path):
    (tmp_path / "one/inner").mkdir(parents=True)
    (tmp_path / "one/inner/solver.py").write_text("STEP = 1")
    copy = shutil.copytree(tmp_path / "one", tmp_path / "two")
    assert release_of(copy) == release_of(tmp_path / "one")
    (copy / "inner/solver.py").write_text("STEP = 2")
    assert release_of(copy) != release_of(tmp_path / "one")
