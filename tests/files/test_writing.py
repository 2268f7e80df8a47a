import csv
import io

import numpy as np
import pytest

from synth.files import cst_tsv, hfss_csv, read_weights, table_csv, weights_csv
from synth.schema.errors import InputError

WRITERS = {
    "plain.csv": weights_csv,
    "hfss-sources.csv": lambda positions, weights: hfss_csv(weights),
    "cst-array.tsv": lambda positions, weights: cst_tsv(positions, weights, 10e9),
}


def line(count, spacing=0.5):
    return np.column_stack([(np.arange(count) - (count - 1) / 2) * spacing, np.zeros(count)])


@pytest.mark.parametrize("name", WRITERS)
def test_writes_the_samples_form(samples, assert_reads_as_chebyshev, name):
    reading = read_weights(samples[name])
    text = WRITERS[name](reading.positions, reading.weights)
    assert text.splitlines()[-9] == samples[name].splitlines()[-9]
    assert_reads_as_chebyshev(text)


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("count", [2, 21, 2000])
def test_a_deep_null_survives(name, count):
    def steering(positions):
        return np.exp(2j * np.pi * positions[:, 0] * np.sin(np.radians(24)))

    towards_null = steering(line(count))
    weights = np.random.default_rng(1).uniform(0.2, 1, count)
    weights = weights - towards_null.conj() * (towards_null @ weights) / count
    reading = read_weights(WRITERS[name](line(count), weights))
    assert abs(steering(reading.positions) @ reading.weights) < 1e-8 * abs(reading.weights.sum())


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("weights", [[1], [0, 1, 0, 1], [1, np.exp(0.02j)], [-1, 1e-9, 1]])
def test_awkward_weights_return(name, weights):
    reading = read_weights(WRITERS[name](line(len(weights)), np.array(weights, dtype=complex)))
    np.testing.assert_allclose(reading.weights, weights, rtol=1e-10)


@pytest.mark.parametrize("name", ["plain.csv", "cst-array.tsv"])
@pytest.mark.parametrize("positions", [line(3, 0.05), line(3, 5), np.array([[1, 0], [0, 0.3], [-1, 0]])])
def test_positions_return(name, positions):
    np.testing.assert_allclose(read_weights(WRITERS[name](positions, np.ones(3))).positions, positions)


def test_cst_needs_a_frequency():
    with pytest.raises(InputError, match="frequency"):
        cst_tsv(line(2), np.ones(2), 0)


def test_table_text_is_inert_and_numbers_are_not():
    texts = ["=1+1", " @SUM(A1)", "-2+3", "a;=1", "a\r+1", 'say "x", then y']
    numbers = [-3, np.float64(-0.25), "-1.5", None, float("nan"), 0]
    assert list(csv.reader(io.StringIO(table_csv(texts, [numbers]), newline=""))) == [
        ["'=1+1", "' @SUM(A1)", "'-2+3", "a;'=1", "a\r'+1", 'say "x", then y'],
        ["-3", "-0.25", "-1.5", "", "", "0"],
    ]
