"""Bad or ambiguous input gets a message, never a guess or another exception."""

import io
import re
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.analysis import open_design
from synth.files import MAX_FILE_BYTES, ReadOptions, read_positions, read_weights
from synth.schema.errors import InputError

RESULT = '{"positions": [[0, 0]], "amplitudes": [%s], "phases_deg": [0]}'
REFUSALS = [
    ("", "no numbers"),
    ("hello", "Line 1: 'hello'"),
    ("1\nnan\n1", "Line 2: 'nan' is not a finite number"),
    ("inf\n1\n1", "Line 1: 'inf'"),
    ("#DIV/0!\n1\n1", "Line 1: '#DIV/0!'"),
    ("O.5\n1\n0.5", "Line 1: 'O.5'"),
    ("0.5x,1,0.5", "Line 1: '0.5x'"),
    ("abc,10\n1,20\n0.5,30", "Line 1"),
    ("1\n10²", "Line 2"),
    ("1\n1e999", "Line 2: '1e999' is too large"),
    ("0\n0", "Every weight is zero"),
    ("amp,phase\n1,10\n1\n1,30", "Line 3: '1' has 1 cell"),
    ("amp,phase\n1,10\n0,5,20", "Line 3.* has 3 cell"),
    ("n\tamp\tphase\n1\t\t10\n2\t1\t20", "Line 2: '' is an empty cell"),
    ("0.5,,0.5", "empty cell"),
    ("n,amp\n1,1\n2,1\nTotal,2", "Line 4: 'Total'"),
    ("n,amp\n1,1\n2,1\n4,1", "Line 4: '4' follows a gap"),
    ("x (m),z (mm),amp\n0,0,1\n0.5,0.1,1", "x and z columns are in different units"),
    ("1W\n1V", "Line 2: '1V' is not in the same unit"),
    ("Power\n1\n-1", "Line 3: '-1' is a negative power"),
    ("0,5\n1,5", "Line 1: '0,5'.*decimal option"),
    ("0,5;1.5", "decimal option"),
    ("500\t1,000\t500", "thousands.*decimal option"),
    ("amp,phase\n1,0\n1,1.57", "Line 3: '1.57'.*phase unit option"),
    ("amp,phase (π rad)\n1,0\n1,0.5", "phase unit option"),
    ("amp,phase\n-3,0\n2,90", "amplitude unit option"),
    ("0.6,0.8\n0.5,-0.2", "columns option"),
    ("amp,shift\n0.5,0\n1,90", "column 2.*columns option"),
    ("Taylor amplitude,Hann amplitude\n1,1\n1,0.5", "Both column 1.*columns option"),
    ("re,im,mag,phase\n1,0,1,0\n0,1,0.5,90", "Line 3.*disagree"),
    ("d (λ),amp,phase\n0,1,0\n0.7,1,90", "may be positions"),
    ("Amplitude\tPhase\n0.5\t\n\t30", "Line 2"),
    ("x (m),amp\n0,1\n0.1,1", "frequency option"),
    ("x,amp\n0,1\n0.06,1", "frequency option"),
    ("x (inch),amp\n0,1\n0.5,1", "length unit option"),
    ("x (λ),amp\n0,1\n1e9,1", "Element 2.*limit"),
    ("1\n" * 4097, "4,097 elements"),
    ("1\n" * (MAX_FILE_BYTES // 10), "at most 4,096 elements"),
    (b" " * (MAX_FILE_BYTES + 1), "5 MB"),
    (b"\x7fELF\x02\x01\x01", "not a text file"),
    (b"PK\x03\x04junk", "not a readable workbook"),
    ('{"array": {}}', "not a saved result"),
    ('{"positions":\n[', "not JSON: line 2"),
    ('{"a":' * 100_000, "nested too deeply"),
    (RESULT % "NaN", r"amplitudes\[0\]"),
    (RESULT % "true", r"amplitudes\[0\]"),
    (RESULT % ("9" * 400), r"amplitudes\[0\]"),
    (RESULT % ("9" * 5000), "not JSON"),
    (RESULT % "1, 1", "1 positions but 2 amplitudes"),
]


@pytest.mark.parametrize(("data", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_bad_file(data, message):
    with pytest.raises(InputError, match=message):
        read_weights(data)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1.5,2\n3,4", {"columns": "skip,amplitude,phase"}, "names 3 column"),
        ("x,amp\n0,1\n0.5,1", {"frequency_hz": 1e9}, "length unit option"),
        ("x (m),amp\n0,1\n0.015,1", {"frequency_hz": 10}, "in hertz"),
        ("x,amp\n-0.25,1\n0.25,1", {"half": "edge-first"}, "half option"),
        ("x,amp\n0,1\n0.5,1", {"half": "centre-first"}, "shared centre option"),
        ("1\n" * 2049, {"half": "edge-first"}, "4,098 elements"),
    ],
    ids=range(6),
)
def test_options_that_do_not_fit_the_file(text, options, message):
    with pytest.raises(InputError, match=message):
        read_weights(text, ReadOptions(**options))


@pytest.mark.parametrize(
    ("field", "values"),
    [
        ("spacing", [0.04, 5.1, float("nan"), "0.5", True, 10**5000]),
        ("frequency_hz", [0, -1, float("inf"), float("nan"), [1]]),
        ("wave_speed", [0, 4e8, "fast"]),
        ("columns", ["amp", "skip,index", "x,real", "phase,phase", "complex,phase", 3]),
        ("amplitude_unit", ["dBm", ["db"]]),
        ("phase_unit", ["turns"]),
        ("length_unit", ["inch"]),
        ("half", ["left"]),
        ("shared_centre", ["no", True]),
        ("decimal", [","]),
    ],
)
def test_bad_option(field, values):
    for value in values:
        with pytest.raises(InputError, match=field.replace("_", ".")):
            open_design(b"1,2\n3.5,4", **{field: value})


@pytest.mark.parametrize(("unit", "count"), [(b" ", 12_000_000), (b"<c/>", 1_000_000)])
def test_zip_bomb(unit, count):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as bomb:
        bomb.writestr("xl/worksheets/sheet1.xml", unit * count)
    with pytest.raises(InputError, match="too large"):
        read_weights(archive.getvalue())


@pytest.mark.parametrize(
    ("cells", "message"),
    [({"A1": 1, "XFD1048576": 1}, "too large"), ({"A1": 1, "A2": "=A1/2", "A3": 1}, "Line 2.*formula")],
)
def test_bad_workbook(cells, message):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for address, value in cells.items():
        book.active[address] = value
    book.save(saved)
    with pytest.raises(InputError, match=message):
        read_weights(saved.getvalue())


PIECES = [
    *',;\t\n\n\n "#-.0011259eijW{[]()=:}',
    "1e99",
    "1e-320",
    "dB",
    "deg",
    "nan",
    "x",
    "amp",
    "phase",
    "re,im",
    "y,z",
]
FRAGMENTS = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
OPTIONS = st.builds(
    ReadOptions,
    frequency_hz=st.sampled_from([None, 1e10]),
    columns=st.sampled_from([None, None, None, "x,amplitude", "real,imag", "x,y"]),
    amplitude_unit=st.sampled_from([None, "db", "power"]),
    half=st.sampled_from([None, "edge-first"]),
    decimal=st.sampled_from([None, "comma"]),
)


def assert_sound_or_refused(data, options):
    for read in (read_weights, read_positions):
        with suppress(InputError):
            assert_sound(read(data, options))


def assert_sound(reading):
    assert reading.positions.shape in [(len(reading.weights), width) for width in (2, 3)]
    assert np.isfinite(reading.positions).all()
    assert np.abs(reading.weights).max() == pytest.approx(1)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.binary() | st.text() | FRAGMENTS, OPTIONS)
def test_anything_is_read_or_refused(data, options):
    assert_sound_or_refused(data, options)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.data(), FRAGMENTS, OPTIONS)
def test_a_damaged_sample_is_read_or_refused(samples, data, damage, options):
    tokens = re.split(r"(\W)", samples[data.draw(st.sampled_from(sorted(samples)))])
    tokens[data.draw(st.integers(0, len(tokens) - 1))] = damage
    assert_sound_or_refused("".join(tokens), options)
