import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.signal.windows import chebwin

from synth.files import ReadOptions, read_weights


@pytest.fixture(scope="session")
def samples():
    return {path.name: path.read_text() for path in (Path(__file__).parent / "samples").iterdir()}


@pytest.fixture(scope="session")
def assert_reads_as_chebyshev():
    """Checks a file against the array in every sample: 8 elements, -25 dB, steered to +20 degrees."""
    x = (np.arange(8) - 3.5) / 2
    with warnings.catch_warnings(action="ignore"):  # SciPy's caution is about spectral analysis.
        weights = chebwin(8, 25) * np.exp(-2j * np.pi * x * np.sin(np.radians(20)))

    def check(data, name=""):
        reading = read_weights(data, ReadOptions(frequency_hz=10e9 if "metres" in name else None))
        np.testing.assert_allclose(reading.positions, np.column_stack([x, 0 * x]), atol=5e-5)
        np.testing.assert_allclose(reading.weights, weights, atol=5e-5)
        return reading

    return check
