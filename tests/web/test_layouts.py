"""The user's own layout on its whole way: the command line, the form, exports, links and the queue."""

import base64
import json

import numpy as np
import pytest

import synth
from synth.cli import main
from synth.files import read_weights
from synth.spec import Spec
from synth.web.forms.drafts import Draft
from synth.web.forms.setups import plan_for
from synth.web.server import links

#: Off centre, and not flat.
BOWL = [[3 + x, 1 + y, (x * x + y * y) / 4] for x in (-0.5, 0, 0.5) for y in (-0.5, 0, 0.5)]
#: As many digits as a layout can have.
LARGEST = (np.indices((64, 64, 1)).reshape(3, -1).T / 2 + np.random.default_rng(1).uniform(0, 0.1, (4096, 3))).tolist()


def encoded(text):
    return base64.b64encode(text.encode()).decode()


@pytest.fixture
def in_millimetres(tmp_path):
    """The bowl at 10 GHz, under a column of serial numbers."""
    file = tmp_path / "bowl.txt"
    np.savetxt(file, np.column_stack([np.arange(9) * 7 + 100, np.array(BOWL) * 29.9792458]))
    return file


FLAGS = ["--columns", "skip,x,y,z", "--length-unit", "mm", "--frequency", "10e9"]


def test_python_reads_a_layout(in_millimetres):
    layout = synth.read_layout(in_millimetres, 10e9, columns="skip,x,y,z", length_unit="mm")
    assert (layout.positions, layout.summary) == (BOWL, "9 elements over 1 × 1 × 0.125 λ, not flat.")
    with pytest.raises(synth.InputError, match="phase_unit is not an argument"):
        synth.read_layout(in_millimetres, phase_unit="rad")


@pytest.mark.parametrize("command", [["run"], ["compare", "--runs", "2", "--workers", "1"]])
def test_a_layout_takes_the_place_of_the_specs_array(command, in_millimetres, tmp_path, capsys):
    (tmp_path / "spec.json").write_text('{"array": {"n": 5, "element": {"kind": "cosine"}}, "evaluations": 100}')
    assert main([*command, str(tmp_path / "spec.json"), "--layout", str(in_millimetres), *FLAGS]) == 0
    printed = capsys.readouterr()
    array = json.loads(printed.out)["spec"]["array"]
    assert (array["kind"], array["positions"], array["element"]["kind"]) == ("custom", BOWL, "cosine")
    assert "Positions are in mm" in printed.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [([], "Give SPEC.json"), (["spec.json", "--frequency", "1e9"], "needs --layout"), (["--layout", "none"], "Cannot")],
)
def test_flags_that_give_no_array(arguments, cause, capsys):
    assert main(["run", *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_messages_name_controls_by_label(call):
    assert "Set “Frequency”" in call("layout", content=encoded("x (m)\n0\n1"))["error"]
    for positions in ([], [[0, 0], [0, 0]], [[0, 0], [1, "a"]], [[0, 0], [1]], [[0, 0]] * 4097):
        error = call("preview", page="synthesis", draft={"array": {"kind": "custom", "positions": positions}})["error"]
        assert "Positions" in error
        assert "array." not in error.replace("array. ", "")


def test_each_list_gets_its_own_kind_of_control():
    kinds = {
        field.path: field.kind
        for kind in ("concentric", "custom")
        for field in Draft(Spec, {"array": {"kind": kind}}).fields
    }
    assert [kinds[f"array.{name}"] for name in ("radii", "counts", "positions")] == ["numbers", "integers", "layout"]


@pytest.mark.parametrize("form", ["weights", "cst"])
@pytest.mark.parametrize(
    "positions", [BOWL, LARGEST, [[0, 0], [8, 0], [0, 9]], [[0, 0], [0.01, 0], [0, 0.01]]], ids=lambda each: len(each)
)
def test_an_export_reads_back(call, form, positions):
    amplitudes, phases = np.linspace(0.2, 1, len(positions)), np.linspace(-170, 170, len(positions))
    weights = {"positions": positions, "amplitudes": amplitudes.tolist(), "phases_deg": phases.tolist()}
    reading = read_weights(call("export", form=form, weights=weights)["text"])
    np.testing.assert_allclose(reading.positions, positions, atol=1e-9)
    np.testing.assert_allclose(reading.weights, amplitudes * np.exp(1j * np.radians(phases)), atol=1e-9)


def test_the_longest_link_loses_nothing_and_has_no_qr_code(call):
    weights = {"positions": LARGEST, "amplitudes": [x for x, _, _ in LARGEST], "phases_deg": [y for _, y, _ in LARGEST]}
    link = links.link_to("explore", {"array": {"kind": "custom", "positions": LARGEST}, "weights": weights})
    opened = links.open_token("explore", link.partition("#")[2])
    assert opened.array.positions == opened.weights.positions == LARGEST
    assert call("qr", url=link) == {"image": None}


def test_a_study_keeps_one_copy_of_its_layout():
    plan = plan_for("compare", {"spec": {"array": {"kind": "custom", "positions": BOWL}}})
    arrays = [task.payload["specs"][0]["array"] for task in plan.tasks if task.payload["do"] == "outcome"]
    assert (len(arrays), len(set(map(id, arrays))), arrays[0]["positions"]) == (30, 1, BOWL)


def test_an_off_centre_difference_pattern_is_compared_with_two_equal_halves(call):
    rows = [f"{10 + k / 2},{amplitude}" for k, amplitude in enumerate([-0.5, -1, -0.4, 0.4, 1, 0.5])]
    opened = call("weights", content=encoded("\n".join(["x,amplitude", *rows])))
    draft = {"weights": opened["weights"], "beam": opened["beam"]}
    reference = call("preview", page="explore", draft=draft)["reference"]
    weights = reference["amplitudes"] * np.exp(1j * np.radians(reference["phases_deg"]))
    np.testing.assert_allclose(weights / weights[-1], [-1, -1, -1, 1, 1, 1], atol=1e-6)


def test_a_saved_result_of_a_layout_opens_as_it_was(call):
    result = synth.run({"array": {"kind": "custom", "positions": BOWL}, "evaluations": 100}).to_dict()
    content = encoded(json.dumps(result))
    opened = call("result", content=content)["tracks"][0]["result"]
    assert opened["metrics"]["sll_db"] == pytest.approx(result["metrics"]["sll_db"], abs=1e-6)
    for positions in (opened["positions"], call("layout", content=content)["positions"]):
        np.testing.assert_allclose(positions, BOWL, atol=1e-9)
