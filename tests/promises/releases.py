"""What each release stored, and how to tell whether all of it is still there."""

import json
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
RELEASES = sorted(folder for folder in STORED.iterdir() if folder.is_dir())
RESULTS = [file for release in RELEASES for file in sorted((release / "results").iterdir())]


def for_releases_with(name):
    """Run a test for each release whose folder holds this file. An earlier release had no such thing to store."""
    releases = [release for release in RELEASES if (release / name).exists()]
    assert releases, f"No release has stored {name}."
    return pytest.mark.parametrize("release", releases, ids=lambda folder: folder.name)


each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
each_result = pytest.mark.parametrize("file", RESULTS, ids=lambda file: f"{file.parents[1].name}-{file.stem}")

#: Figures are exact to 0.01, and one that was rounded for a page may tip to the next digit.
FIGURE_TOLERANCE = 0.011
#: Below this level a null is rounding noise.
_NOISE_DB = -120


def load(file):
    return json.loads(file.read_text(encoding="utf-8"))


def is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def changes(stored, found, tolerance=0.0, path=""):
    """Each stored value that is lost or different. New fields are no change."""
    if isinstance(stored, dict) and isinstance(found, dict):
        pairs = {key: (value, found.get(key, "<missing>")) for key, value in stored.items()}
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        pairs = dict(enumerate(zip(stored, found, strict=True)))
    else:
        same = abs(stored - found) <= tolerance if is_number(stored) and is_number(found) else stored == found
        return [] if same else [f"{path}: {stored!r} became {found!r}"]
    return [change for key, pair in pairs.items() for change in changes(*pair, tolerance, f"{path}/{key}")]


def lost_fields(stored, found, path=""):
    """Each stored field that is gone or holds another type. Values are free, and any of them may be null."""
    if isinstance(stored, dict) and isinstance(found, dict):
        gone = [f"{path}/{key} is gone" for key in stored if key not in found]
        pairs = {key: (value, found[key]) for key, value in stored.items() if key in found}
    elif isinstance(stored, list) and isinstance(found, list):
        gone, pairs = [], dict(enumerate(zip(stored, found, strict=False)))
    else:
        alike = None in (stored, found) or type(stored) is type(found) or (is_number(stored) and is_number(found))
        return [] if alike else [f"{path} was a {type(stored).__name__} and is a {type(found).__name__}"]
    return gone + [fault for key, pair in pairs.items() for fault in lost_fields(*pair, f"{path}/{key}")]


def changed_design(stored, found):
    """How a result or an analysis differs from the stored one, where its figures were worked out again."""
    weights = {name: stored[name] for name in ("positions", "amplitudes")}
    # 180° and -180° are one phase.
    turns = [(new - old + 180) % 360 - 180 for old, new in zip(stored["phases_deg"], found["phases_deg"], strict=True)]
    faults = changes(weights, found, 1e-9) + changes([0] * len(turns), turns, 1e-6, "/phases_deg")
    for name in stored.keys() & {"metrics", "reference_metrics"}:
        faults += changes(_settled(stored[name]), _settled(found[name]), FIGURE_TOLERANCE, f"/{name}")
    return faults + lost_fields(stored, found)


def _settled(metrics):
    """The figures without what rounding decides: which of equal lobes is named, and how deep a perfect null is."""
    places = ("sll_deg", "worst_plane_deg", "worst_sidelobe_deg", "worst_sidelobe_phi_deg")
    figures = {name: value for name, value in metrics.items() if name not in places}
    figures["null_depths_db"] = [max(depth, _NOISE_DB) for depth in metrics["null_depths_db"]]
    if metrics["twin_lobe_deg"] is not None:
        figures["peak_deg"], figures["twin_lobe_deg"] = sorted([metrics["peak_deg"], metrics["twin_lobe_deg"]])
        figures["boresight_db"] = max(metrics["boresight_db"], _NOISE_DB)
    return figures
