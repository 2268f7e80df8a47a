"""The pinned requirements must say what pyproject.toml says."""

import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = {"requirements.txt": [], "requirements-celery.txt": ["celery"], "requirements-dev.txt": ["celery", "dev"]}


def declared(file):
    extras = [line for extra in EXTRAS[file] for line in PROJECT["optional-dependencies"][extra]]
    return [Requirement(line) for line in PROJECT["dependencies"] + extras]


def pins(file):
    """Each pin, with the comment that says what needs it."""
    lines = [line.partition("#") for line in (ROOT / file).read_text(encoding="utf-8").splitlines()]
    return [(Requirement(pin.strip()), needed_by) for pin, _, needed_by in lines if pin.strip()]


def version(pin):
    (specifier,) = pin.specifier
    assert specifier.operator == "==", f"{pin} is not pinned"
    return specifier.version


@pytest.mark.parametrize("file", EXTRAS)
def test_the_direct_pins_are_the_declared_dependencies(file):
    direct = {pin.name for pin, needed_by in pins(file) if "pyproject.toml" in needed_by}
    assert direct == {canonicalize_name(requirement.name) for requirement in declared(file)}


@pytest.mark.parametrize("file", EXTRAS)
def test_each_pin_is_in_its_declared_range(file):
    ranges = {canonicalize_name(requirement.name): requirement.specifier for requirement in declared(file)}
    assert [str(pin) for pin, _ in pins(file) if version(pin) not in ranges.get(pin.name, [version(pin)])] == []


@pytest.mark.parametrize("file", ["requirements.txt", "requirements-celery.txt"])
def test_the_tests_run_on_the_versions_that_users_get(file):
    tested = {(pin.name, version(pin)) for pin, _ in pins("requirements-dev.txt")}
    assert {(pin.name, version(pin)) for pin, _ in pins(file)} <= tested


@pytest.mark.parametrize("file", EXTRAS)
def test_the_pins_name_no_host_or_local_path(file):
    assert not re.search(r"://|\s/\w", (ROOT / file).read_text(encoding="utf-8"))
