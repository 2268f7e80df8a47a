"""The variables in NumPy's and MATLAB's own files. Nothing is unpickled, and no declared size is trusted.

SciPy's reader of .mat files is not used: it has no limit on what it inflates, and a damaged file can crash the process.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.lib import format as npy

from synth.files.refusals import MAX_CELLS, MAX_UNPACKED_BYTES, check_limit
from synth.files.tables.decoding import unzipped
from synth.schema.errors import InputError

_TOO_LARGE = "The file unpacks to too much. Save only the weights and the positions."
#: By the number that the MAT-file format gives each type.
_STORED_AS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_STORED_AS |= {16: "u1", 17: "u2", 18: "u4"}
_COMPRESSED = 15
_CELL, _STRUCT, _CHAR, _NUMERIC = 1, 2, 4, range(6, 16)
_COMPLEX_FLAG = 0x800
_DEEPEST = 8


def binary_variables(data: bytes) -> dict[str, object] | None:
    """Return the file's variables by name, or None if it is neither NumPy's nor MATLAB's.

    A variable is an array, a text, or a dict or list of those.
    """
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("This is an HDF5 file, as MATLAB writes with -v7.3. Save it with save(file, 'w', '-v7').")
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"\x93NUMPY"):
                return {"": _npy_array(data)}
            if data[124:128] in (b"\x00\x01IM", b"\x01\x00MI"):
                return _MatFile(data).variables()
            if data.startswith(b"PK\x03\x04") and b".npy" in data[:300]:
                return {name.removesuffix(".npy"): _npy_array(part) for name, part in unzipped(data).items()}
    except InputError:
        raise
    except Exception as error:  # Damage surfaces as any error of struct, zlib, zipfile or NumPy.
        raise InputError("The NumPy or MATLAB file is damaged. Save it again.") from error
    return None


def _npy_array(data: bytes) -> object:
    stream = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "The file holds pickled Python objects, which are never opened, since they can run code. "
            "Save plain arrays, as with np.savez(file, positions=p, weights=w)."
        )
    count = math.prod(shape)
    check_limit(count * max(dtype.itemsize, 1), MAX_UNPACKED_BYTES, _TOO_LARGE)
    array = np.frombuffer(data, dtype, count, stream.tell()).reshape(shape, order="F" if is_fortran else "C")
    return {name: _plain(array[name]) for name in dtype.names} if dtype.names else _plain(array)


def _plain(array: Any) -> object:
    if array.dtype.kind in "SU" and array.size <= MAX_CELLS:
        return array.astype(str).astype(object)
    return array if array.dtype.kind in "biufc" else None


class _MatFile:
    """Level 5, which MATLAB writes with -v6 and -v7. Sparse matrices, tables and objects come out as None."""

    def __init__(self, data: bytes) -> None:
        self._data = memoryview(data)[128:]
        self._order = "<" if data[126:128] == b"IM" else ">"
        self._bytes_inflated = self._parts_read = 0

    def variables(self) -> dict[str, object]:
        matrices = (
            next(self._parts(self._inflated(part)))[1] if kind == _COMPRESSED else part
            for kind, part in self._parts(self._data)
        )
        # MATLAB keeps the insides of objects in a matrix with no name.
        return {name: value for name, value in (self._matrix(matrix, 0) for matrix in matrices) if name}

    def _inflated(self, part: memoryview) -> memoryview:
        content = zlib.decompressobj().decompress(part, MAX_UNPACKED_BYTES - self._bytes_inflated + 1)
        self._bytes_inflated += len(content)
        check_limit(self._bytes_inflated, MAX_UNPACKED_BYTES, _TOO_LARGE)
        return memoryview(content)

    def _parts(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            self._parts_read += 1
            check_limit(self._parts_read, 2 * MAX_CELLS, _TOO_LARGE)
            kind, size = struct.unpack_from(f"{self._order}II", data, at)
            if kind >> 16:  # Up to four bytes share their tag's eight.
                kind, size, start, at = kind & 0xFFFF, kind >> 16, at + 4, at + 8
            else:
                start, at = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if start + size > len(data):
                raise ValueError("a part runs past the end")
            yield kind, data[start : start + size]

    def _numbers(self, parts: Iterator[tuple[int, memoryview]]) -> Any:
        kind, part = next(parts)
        return np.frombuffer(part, self._order + _STORED_AS[kind])

    def _matrix(self, data: memoryview, depth: int) -> tuple[str, object]:
        if not data or depth > _DEEPEST:
            return "", None
        parts = self._parts(data)
        flags = int(self._numbers(parts)[0])
        kind = flags & 0xFF
        # An opaque object has its name where the others have their shape.
        shape = [] if kind > _NUMERIC.stop else self._numbers(parts)[:32].tolist()
        name = bytes(next(parts)[1][:63]).decode("latin-1")
        if kind in _NUMERIC:
            values = self._numbers(parts)
            if flags & _COMPLEX_FLAG:
                # Stored as bytes, they would swell eightfold.
                check_limit(values.size, MAX_UNPACKED_BYTES // 16, _TOO_LARGE)
                values = values + 1j * self._numbers(parts).reshape(values.shape)
            return name, values.reshape(shape, order="F")
        if kind == _CHAR:
            return name, "".join(map(chr, self._numbers(parts)[:100])) if shape[0] == 1 else None
        if kind == _CELL:
            return name, [self._matrix(part, depth + 1)[1] for _, part in parts]
        if kind != _STRUCT:
            return name, None
        length, names = int(self._numbers(parts)[0]), bytes(next(parts)[1][:MAX_CELLS])
        fields = [names[at : at + length].split(b"\0")[0].decode("latin-1") for at in range(0, len(names), length)]
        values = [self._matrix(part, depth + 1)[1] for _, part in parts]
        step = len(fields) or 1
        items = [dict(zip(fields, values[at : at + step], strict=True)) for at in range(0, len(values), step)]
        return name, items[0] if len(items) == 1 else items
