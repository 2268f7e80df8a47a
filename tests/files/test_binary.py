"""NumPy's and MATLAB's files, as NumPy and SciPy write them, and workbooks' formulas."""

import io
import pickle
import struct
import zipfile
import zlib
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

from synth.files import ReadOptions, read_positions, read_weights
from synth.schema.errors import InputError

W = np.array([0.25j, 1, -0.5, 0.3 + 0.4j, 0.7, 0.1])
LINE = np.column_stack([np.arange(6) / 2 - 1.25, np.zeros(6)])
X, Y = np.meshgrid([0, 0.6, 1.2], [0, 0.7])
FLAT = np.column_stack([X.ravel(), Y.ravel()])
RAISED = np.column_stack([FLAT, np.arange(6) % 2 / 4])


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def npy(array):
    return written(lambda file: np.save(file, array))


WRITERS = {
    "npz": lambda variables: written(lambda file: np.savez(file, **variables)),
    "compressed npz": lambda variables: written(lambda file: np.savez_compressed(file, **variables)),
    "mat": lambda variables: written(lambda file: savemat(file, variables)),
    "mat of columns": lambda variables: written(
        lambda file: savemat(file, variables, do_compression=True, oned_as="column")
    ),
    "struct": lambda variables: written(lambda file: savemat(file, {"design": variables})),
}


def assert_reads(data, positions, weights, **options):
    reading = read_weights(data, ReadOptions(**options))
    np.testing.assert_allclose(reading.positions, positions, atol=1e-6)
    np.testing.assert_allclose(reading.weights, weights, atol=1e-6)


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize(
    ("variables", "positions", "weights"),
    [
        ({"w": W}, LINE, W),
        ({"anything": W.astype(np.complex64)}, LINE, W),
        ({"taper": np.array([1, 2, 4, 4, 2, 1], np.int16)}, LINE, np.array([1, 2, 4, 4, 2, 1]) / 4),
        ({"mask": np.abs(W) > 0.4}, LINE, np.abs(W) > 0.4),
        ({"amp": np.abs(W), "phase_rad": np.angle(W)}, LINE, W),
        ({"w_re": W.real, "w_im": W.imag, "N": 6, "d": 0.7}, LINE * 1.4, W),
        ({"positions": FLAT}, FLAT, 1),
        ({"pos": RAISED.T, "weights": W}, RAISED, W),
        ({"arr_0": FLAT, "arr_1": W}, FLAT, W),
        ({"X": X, "Y": Y, "W": W.reshape(X.shape)}, FLAT, W),
        ({"x": FLAT[:, 0] * 30, "y": FLAT[:, 1] * 30, "w": W, "unit": "mm", "fc": 299_792_458 / 0.03}, FLAT, W),
        ({"w": W, "theta": np.arange(-90, 91), "gain": np.ones(181), "AF": np.ones(181, complex)}, LINE, W),
    ],
    ids=lambda each: "+".join(each) if isinstance(each, dict) else "",
)
def test_variables(form, variables, positions, weights):
    assert_reads(WRITERS[form](variables), positions, weights)


def test_one_array():
    for array in (W, W[:, None], W[None], W.astype(">c16")):
        assert_reads(npy(array), LINE, W)
    assert_reads(npy(np.column_stack([FLAT, W])), FLAT, W)
    for array in (RAISED, RAISED.T, np.asfortranarray(RAISED)):
        assert_reads(npy(array), RAISED, 1, columns="x,y,z")
    assert read_positions(npy(RAISED)).positions.tolist() == RAISED.tolist()
    with pytest.raises(InputError, match="columns option"):
        read_weights(npy(FLAT))


def test_a_record_for_each_element():
    records = np.rec.fromarrays([*FLAT.T, W], names="x,y,weight")
    assert_reads(npy(records), FLAT, W)
    assert_reads(WRITERS["mat"]({"elements": records}), FLAT, W)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


def mat_of_zeros(count):
    packed = zlib.compress(bytes(count))
    return WRITERS["mat"]({})[:128] + struct.pack("<II", 15, len(packed)) + packed


REFUSALS = {
    "pickled array": (npy(np.array([Trap()], object)), "pickled"),
    "pickled member": (WRITERS["npz"]({"w": W, "more": np.array([Trap()], object)}), "pickled"),
    "pickle": (pickle.dumps(Trap()), "not .*text"),
    "v7.3": (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "-v7'"),
    "declared shape": (npy(W).replace(b"(6,), }" + b" " * 11, b"(600000000000,), }"), "too much"),
    "short array": (npy(W)[:-8], "damaged"),
    "short mat": (WRITERS["mat"]({"w": W})[:-8], "damaged"),
    "npz bomb": (WRITERS["compressed npz"]({"w": np.zeros(2_000_000)}), "too large"),
    "mat bomb": (mat_of_zeros(11_000_000), "too much"),
    "many elements": (npy(np.ones(5000)), "5,000 elements"),
    "many numbers": (npy(np.ones((1000, 1000), bool)), "limit of 100,000"),
    "not finite": (npy(np.array([1, np.nan])), "'nan'"),
    "two candidates": (WRITERS["mat"]({"w": W, "taper": np.abs(W), "amp": W}), "Both"),
    "unequal lengths": (WRITERS["mat"]({"w": W, "x": np.ones(5)}), r"'w' \(1 × 6\) and 'x' \(1 × 5\)"),
    "unknown name": (WRITERS["mat"]({"tau": np.abs(W)}), "columns option"),
    "a pattern": (WRITERS["npz"]({"theta": np.arange(-90, 91), "pattern": np.ones(181)}), "is a pattern"),
    "only text": (WRITERS["mat"]({"a": "b", "c": "d"}), "no array"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusals(name):
    data, message = REFUSALS[name]
    with pytest.raises(InputError, match=message):
        read_weights(data)


SOUND = [npy(W), *(write({"w": W, "pos": FLAT, "unit": "wavelength"}) for write in WRITERS.values())]


@given(st.sampled_from(SOUND), st.lists(st.tuples(st.floats(0, 0.999), st.integers(0, 255)), min_size=1, max_size=6))
def test_a_damaged_file_is_read_or_refused(sound, damage):
    data = bytearray(sound)
    for place, byte in damage:
        data[int(place * len(data))] = byte
    with suppress(InputError):
        reading = read_weights(bytes(data))
        assert np.isfinite(reading.positions).all()
        assert np.abs(reading.weights).max() == pytest.approx(1)


def test_a_formula_that_gave_an_empty_string_is_an_empty_cell():
    book = openpyxl.Workbook()
    for value in (0.5, 1, '=IF(B3="","",B3)'):
        book.active.append([value])
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(written(book.save))) as saved, zipfile.ZipFile(copy, "w") as as_excel:
        for name in saved.namelist():
            as_excel.writestr(name, saved.read(name).replace(b'<c r="A3">', b'<c r="A3" t="str">'))
    assert read_weights(copy.getvalue()).weights.tolist() == [0.5, 1]
