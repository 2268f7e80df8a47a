import inspect
import json
import pickle

import numpy as np
import pytest

import synth
from tests.servers import ROOT

SPEC = {"array": {"n": 6}, "goal": {"nulls": [{"angle_deg": 50, "depth_db": -170, "width_deg": 20}]}, "evaluations": 60}
FILE = ROOT / "tests/files/samples/plain.csv"


@pytest.mark.parametrize(
    ("call", "code", "path"),
    [
        (lambda: synth.analyze(FILE, phase_units="rad"), "unknown_field", "phase_units"),
        (lambda: synth.analyze(FILE, frequency_hz=1e9), "unknown_field", "frequency_hz"),
        (lambda: synth.analyze(), "missing_field", "file"),
        (lambda: synth.analyze(FILE, 0.5, 1e9, "rad"), "wrong_length", ""),
        (lambda: synth.analyze([1, 2, 1]), "wrong_type", "file"),
        (lambda: synth.analyze(FILE, spacing="half"), "bad_weight_file", ""),
        (lambda: synth.analyze(FILE, half=np.ones(2)), "bad_weight_file", ""),
        (lambda: synth.run(SPEC, seed=3), "unknown_field", "seed"),
        (lambda: synth.run("spec.json"), "wrong_type", ""),
        (lambda: synth.run(SPEC, progress=True), "wrong_type", "progress"),
        (lambda: synth.compare(SPEC, seeds=3), "unknown_field", "seeds"),
        (lambda: synth.compare(SPEC, 3), "wrong_type", "algorithms"),
        (lambda: synth.compare(SPEC, ["ga", np.ones(2)]), "unknown_option", "entries[1].algorithm.name"),
        (lambda: synth.compare(SPEC, runs="3"), "wrong_type", "runs"),
        (lambda: synth.compare(SPEC, workers="2"), "wrong_type", "workers"),
        (lambda: synth.compare(SPEC, progress="bar"), "wrong_type", "progress"),
        (lambda: synth.reproduce(paper=1), "unknown_field", "paper"),
        (lambda: synth.reproduce(1), "wrong_type", "papers"),
        (lambda: synth.reproduce([1, "2"]), "wrong_type", "papers[1]"),
        (lambda: synth.reproduce(np.array([1, 6])), "out_of_range", "papers"),
        (lambda: synth.reproduce([1], workers=None), "wrong_type", "workers"),
        (lambda: synth.reproduce([1], progress=1), "wrong_type", "progress"),
    ],
)
def test_a_wrong_name_or_type_is_an_input_error(call, code, path):
    with pytest.raises(synth.InputError) as raised:
        call()
    assert (raised.value.code, raised.value.path) == (code, path)


def test_loose_arguments_that_have_a_meaning_are_taken():
    found = synth.compare(SPEC, iter(["ga", "de"]), np.int64(1), workers=0.0, progress=False)
    assert [entry["name"] for entry in found.entries] == ["ga", "de"]
    assert list(inspect.signature(synth.run).parameters) == ["spec", "algorithm", "progress"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: synth.run(SPEC),
        lambda: synth.run(SPEC).metrics,
        lambda: synth.analyze(FILE),
        lambda: synth.compare(SPEC, runs=1),
    ],
)
def test_a_record_reads_as_its_json(make):
    record = make()
    plain = record.to_dict()
    assert dict(record) == {**record} == json.loads(json.dumps(dict(record))) == plain
    assert (record.keys(), list(record.values()), record.items()) == (plain.keys(), list(plain.values()), plain.items())
    assert all(key in record and record.get(key, "absent") == value for key, value in plain.items())
    for unknown in ("costs", "to_dict", 0, None):
        assert (unknown in record, record.get(unknown), record.get(unknown, 7)) == (False, None, 7)
        with pytest.raises(KeyError):
            record[unknown]


def test_a_record_still_reads_as_a_model():
    result = synth.run(SPEC)
    fields = dict(result)
    assert (fields["metrics"].sll_db, fields["spec"].array.n) == (result.metrics.sll_db, 6)
    assert fields["misses"][0].code == result.misses[0].code
    assert synth.Result(**fields) == result
    assert synth.run(fields["spec"]).amplitudes == result.amplitudes
    assert [value for name, value in result if name == "metrics"] == [result.metrics]
    assert type(pickle.loads(pickle.dumps(result["metrics"]))) is dict
