"""Random inputs for the property tests."""

from typing import get_args

import numpy as np
from hypothesis import strategies as st

from synth.optimizers import PopulationMethod
from synth.problems.controls import Control

ALGORITHMS = [kind.tag() for kind in get_args(PopulationMethod)]
CONTROLS = [kind.tag() for kind in get_args(Control)]

nulls = st.lists(
    st.fixed_dictionaries(
        {"angle_deg": st.floats(-90, 90)}, optional={"depth_db": st.floats(-180, -3), "width_deg": st.floats(0, 30)}
    ),
    max_size=3,
)
elements = st.sampled_from(
    [{"kind": "isotropic"}, {"kind": "cosine"}, {"kind": "dipole"}, {"kind": "dipole", "axis": "y"}]
)
arrays = st.fixed_dictionaries(
    {"kind": st.sampled_from(["linear", "linear", "circular", "elliptical"]), "n": st.integers(2, 14)},
    optional={"spacing": st.floats(0.05, 2), "element": elements},
)
#: Each field is within its limits, but the combination may have no meaning.
specs = st.fixed_dictionaries(
    {
        "array": arrays,
        "control": st.fixed_dictionaries({"kind": st.sampled_from(CONTROLS)}, optional={"symmetric": st.booleans()}),
        "goal": st.fixed_dictionaries(
            {},
            optional={
                "pattern": st.sampled_from(["sum", "difference"]),
                "steer_deg": st.sampled_from([0, 90, -90]) | st.floats(-90, 90),
                "mainlobe_deg": st.floats(0.001, 200),
                "nulls": nulls,
                "coverage": st.sampled_from(["cuts", "cuts", "hemisphere", "azimuth"]),
                "cuts_deg": st.sampled_from([[0], [0], [90], [0, 90], [30, -45, 200]]),
                "cost": st.sampled_from(["peak", "peak", "chebyshev", "power", "gain"]),
                "hold": st.sampled_from(["none", "none", "hpbw", "fnbw"]),
            },
        ),
        "algorithm": st.sampled_from([*ALGORITHMS, "optimum"]).map(lambda name: {"name": name}),
        "evaluations": st.integers(1, 200),
    }
)


@st.composite
def ordinary_problems(draw):
    """An array and a goal such as a student would try. A few are still refused, say for a null in the beam."""
    kind = draw(st.sampled_from(["linear", "circular", "elliptical"]))
    array = {
        "kind": kind,
        "n": draw(st.sampled_from([12, 16, 9, 6, 20, 13, 8])),
        "spacing": draw(st.sampled_from([0.5, 0.4, 0.6, 0.3, 0.7, 1])),
        "element": draw(elements),
    }
    null = {"angle_deg": st.sampled_from([70, -55, 48, -80]), "depth_db": st.sampled_from([-60, -40, -100])}
    goal = {
        "pattern": draw(st.sampled_from(["sum", "difference"])),
        "steer_deg": draw(st.sampled_from([0, 30, -20, 10, 45, -60])),
        "nulls": draw(st.lists(st.fixed_dictionaries(null | {"width_deg": st.sampled_from([0, 3])}), max_size=1)),
        "mainlobe_factor": draw(st.sampled_from([1.5, 1.1, 1.3, 1.8, 2.2])),
    }
    if kind != "linear":
        planes = [{}, {"cuts_deg": [0, 90]}, {"coverage": "azimuth"}, {"cuts_deg": [30]}, {"coverage": "hemisphere"}]
        goal |= draw(st.sampled_from(planes))
    return {"array": array, "goal": goal}


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=6), inner, max_size=3),
    max_leaves=5,
)


def paths_in(data, prefix=()):
    items = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    return [path for key, value in items for path in [(*prefix, key), *paths_in(value, (*prefix, key))]]


@st.composite
def spoiled(draw, data):
    """A copy of good data with junk at one place."""
    path = draw(st.sampled_from(paths_in(data)))

    def copy(part, rest):
        if not rest:
            return draw(junk)
        changed = part.copy()
        changed[rest[0]] = copy(part[rest[0]], rest[1:])
        return changed

    return copy(data, path)


@st.composite
def planar_problems(draw):
    """A small array of any kind that is not a line, with a goal over the hemisphere."""
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    scattered = (np.mgrid[:5, :4, :1].reshape(3, -1).T + rng.uniform(-0.3, 0.3, (20, 3))) * 0.55
    sides = {"kind": "rectangular", "nx": draw(st.integers(4, 7)), "ny": draw(st.integers(4, 7))}
    arrays = [
        sides,
        sides | {"lattice": "triangular", "spacing": 0.55},
        sides | {"outline": "circle", "nx": 7, "ny": 7},
        {"kind": "concentric", "rings": draw(st.integers(2, 4))},
        {"kind": "custom", "positions": scattered[:, :2].tolist()},
        {"kind": "custom", "positions": (scattered * [1, 1, 4]).tolist()},
        {"kind": "elliptical", "n": draw(st.integers(12, 24))},
    ]
    steer, phi = draw(st.sampled_from([0, 20, -12, 33])), draw(st.sampled_from([0, 90, 37, 225]))
    goal = {
        "coverage": "hemisphere",
        "pattern": draw(st.sampled_from(["sum", "sum", "difference"])),
        "steer_deg": steer,
        "steer_phi_deg": phi,
        "mainlobe_deg": draw(st.sampled_from([60, 80, 45])),
        "nulls": draw(st.sampled_from([[], [{"angle_deg": 75, "phi_deg": phi + 100, "depth_db": -40}]])),
    }
    return {"array": draw(st.sampled_from(arrays)) | {"element": draw(elements)}, "goal": goal}
