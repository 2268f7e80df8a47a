"""Identify the code that computes results, so that the queue never uses a result that other code stored."""

import hashlib
from importlib.metadata import version
from pathlib import Path

_SOLVING_LIBRARIES = ("numpy", "scipy", "clarabel", "cmaes")


def release_of(package: Path) -> str:
    """A hexadecimal digest of a package's Python files and of the versions of the numerical libraries.

    A version number would not do, because it stays the same while a checkout changes.
    """
    digest = hashlib.sha256(" ".join(map(version, _SOLVING_LIBRARIES)).encode())
    for file in sorted(package.rglob("*.py")):
        if file.is_file():  # An editor's lock file is a link to nothing.
            digest.update(file.read_bytes())
    return digest.hexdigest()


#: Read as the code is loaded, since the files may change under a running server.
RELEASE = release_of(Path(__file__).parents[2])
