"""Print what the scripts' unit tests need from Python: the declarations, real messages, and vectors of the physics.

python -m tests.js.from_python > vectors.json
"""

import base64
import json
from functools import reduce

import flask
import numpy as np

import synth
from synth.arrays.design import Design, weights_from
from synth.arrays.response import in_space
from synth.spec import load_spec
from synth.studies.landscape.landscapes import LANDSCAPES
from synth.web.messages.declared import declared
from synth.web.server.routes import api

RANDOM = np.random.default_rng(7)
GRID = [[x / 2, 0.6 * y] for x in range(6) for y in range(5)]
TILTED = [[0.6 * x, y, 0.8 * x] for x, y in GRID]
SCATTERED = RANDOM.uniform(-1, 1, (120, 3)) * [4, 3, 1.5] + 7
QUADRANT = {"theta_deg": [0, 30, 60, 90], "phi_deg": [0, 90], "gain_db": [[6, 5, 0, -20], [6, 3, -6, -30]]}
LOPSIDED = {"theta_deg": [0, 50, 95], "phi_deg": [0, 100, 250], "gain_db": [[0, -2, -9], [0, -5, -20], [0, -9, -14]]}
CYLINDER = np.array([[1.2 * np.cos(turn), 1.2 * np.sin(turn), z] for z in (0, 0.6) for turn in np.arange(11) / 1.8])
#: Rows, scattered places, two storeys and scattered heights each take another way through the map's sum.
DESIGNS = {
    "a long line": ([[0.7 * n, 0] for n in range(150)], {"kind": "isotropic"}),
    "a grid of cosine elements": (GRID, {"kind": "cosine", "power": 1.5}),
    "a grid with a table of gains": (GRID, {"kind": "table", **QUADRANT}),
    "coupled dipoles": ([[0.4 * n, 0] for n in range(7)], {"kind": "dipole", "axis": "y", "coupled": True}),
    "scattered dipoles": (SCATTERED[:, :2].tolist(), {"kind": "dipole", "axis": "x"}),
    "two storeys": ([[x + z, y + z, z] for x, y in GRID for z in (0, 0.3)], {"kind": "isotropic"}),
    "scattered heights": (SCATTERED.tolist(), {"kind": "isotropic"}),
    "a baffled grid": (GRID, {"kind": "isotropic", "baffled": True}),
    "coupled upright dipoles": ([[0.4 * n, 0] for n in range(7)], {"kind": "dipole", "axis": "z", "coupled": True}),
    "upright dipoles at scattered heights": (SCATTERED.tolist(), {"kind": "dipole", "axis": "z"}),
    "an arc that faces outward": (CYLINDER[:5, :2].tolist(), {"kind": "cosine", "power": 1.5, "facing": "outward"}),
    "a cylinder with a table of gains": (CYLINDER.tolist(), {"kind": "table", **LOPSIDED, "facing": "outward"}),
    "a tilted panel with a table of gains": (TILTED, {"kind": "table", **QUADRANT}, True),
    "a tilted panel of cosine elements": (TILTED, {"kind": "cosine"}, True),
    "a tilted panel of coupled dipoles": (TILTED, {"kind": "dipole", "axis": "y", "coupled": True}, True),
}
UPRIGHT = {"kind": "dipole", "axis": "z"}
OUTWARD_RING = {"kind": "circular", "element": {"kind": "cosine", "facing": "outward"}}
GOALS = {
    "an upright line": {"array": {"n": 10, "spacing": 0.7, "element": UPRIGHT}, "goal": {"steer_deg": 45}},
    "an outward ring": {"array": OUTWARD_RING, "goal": {"steer_deg": 100}},
    "a steered line": {"goal": {"steer_deg": 25}},
    "a line with a grating lobe": {"array": {"n": 10, "spacing": 0.7}, "goal": {"steer_deg": 45, "mainlobe_deg": 40}},
    "a flat top": {"goal": {"pattern": "shaped"}},
    "a ring's own plane": {"array": {"kind": "circular"}, "goal": {"coverage": "azimuth", "steer_deg": 350}},
    "a sparse grid": {
        "array": {"kind": "rectangular", "nx": 6, "ny": 6, "spacing": 0.9},
        "goal": {"steer_deg": 30, "steer_phi_deg": 10},
    },
}
BOTH = {"beam.steer_deg": -41, "array.spacing": 0.63}
#: The browser draws these edits before the server has answered.
MOVES = {
    "a tapered line": ("explore", {"taper": {"name": "chebyshev"}, "beam": {"steer_deg": 20}}, BOTH),
    "a difference pattern": ("explore", {"beam": {"pattern": "difference"}}, BOTH),
    "cosine elements": ("explore", {"array": {"element": {"kind": "cosine", "power": 2}}}, BOTH),
    "failed elements": ("explore", {"hardware": {"failed": [2, 5]}}, BOTH),
    "a grid": ("explore", {"array": {"kind": "rectangular"}}, {**BOTH, "beam.phi_deg": 30}),
    "a ring": (
        "explore",
        {"array": {"kind": "circular"}, "beam": {"plane": "azimuth"}},
        {**BOTH, "beam.steer_deg": 200},
    ),
    "an upright line": ("explore", {"array": {"element": UPRIGHT}}, BOTH),
    "an outward ring": ("explore", {"array": OUTWARD_RING}, {**BOTH, "beam.steer_deg": 200}),
    "an ellipse": ("explore", {"array": {"kind": "elliptical"}}, {"array.spacing": 0.4}),
    "a problem": ("synthesis", {}, {"goal.steer_deg": 33, "array.spacing": 0.41}),
    "a thinned grid": (
        "synthesis",
        {"array": {"kind": "rectangular"}, "control": {"kind": "thinning"}, "algorithm": {"name": "ga"}},
        {"goal.steer_deg": 20},
    ),
}
RASTER_HALF = 8

server = flask.Flask(__name__)
server.register_blueprint(api)


def call(route, **body):
    reply = server.test_client().post(f"/api/{route}", json=body).json
    assert "error" not in reply, reply
    return reply


def preview(page, draft):
    return call("preview", page=page, draft=draft, thorough=True)


def towards(theta_deg, phi_deg):
    theta, phi = np.radians(theta_deg), np.radians(phi_deg)
    return np.stack(np.broadcast_arrays(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)), -1)


def fields_of(positions, element, find=False):
    """A design as a browser is sent it, and its field in some directions, relative to its 0 dB."""
    amplitudes = np.r_[1, RANDOM.uniform(0.2, 1, len(positions) - 1)]
    phases = RANDOM.uniform(-180, 180, len(positions))
    weights = {"positions": positions, "amplitudes": amplitudes.tolist(), "phases_deg": phases.tolist()}
    draft = {"array": {"element": element}, "weights": weights, "beam": {"find": find}}
    shown = call("preview", page="explore", draft=draft)
    view, axes = shown["shot"], shown["turning"]["axes"] if find else np.eye(3)
    kind = load_spec({"array": {"kind": "circular", "element": element}}).array.element
    design = Design.at(in_space(positions), weights_from(amplitudes, phases), kind)

    def field(directions):
        return (np.sqrt(design.power(directions @ axes)) / view["peak"]).tolist()

    angles, azimuths = RANDOM.uniform(-89, 89, 40), RANDOM.uniform(0, 360, 40)
    u, v = np.reshape(np.meshgrid(*[np.linspace(-1, 1, 2 * RASTER_HALF + 1)] * 2), (2, -1))
    (in_view,) = np.nonzero(u**2 + v**2 < 1)
    grid = np.column_stack([u[in_view], v[in_view], np.sqrt(1 - u[in_view] ** 2 - v[in_view] ** 2)])
    return {
        "design": view,
        "sky": {"directions": towards(angles, azimuths).tolist(), "fields": field(towards(angles, azimuths))},
        "cut": {"phi_deg": 35, "angles": angles.tolist(), "fields": field(towards(angles, 35))},
        "horizontal": {"angles": angles.tolist(), "fields": field(towards(90, 90 - angles))},
        "raster": {"half": RASTER_HALF, "places": in_view.tolist(), "fields": field(grid)},
    }


def region_of(spec):
    """A problem as a browser is sent it, and whether sidelobes count at some angles of its beam's cut."""
    problem = load_spec(spec).problem()
    cut = problem.beam.cut
    angles = RANDOM.uniform(*((0, 360) if cut.closed else (-90, 90)), 200)
    directions = cut.directions(np.array([cut.coordinate(angle) for angle in angles]))
    region = problem.context.region
    counts = region.holds(directions) & ~region.leaves_out(directions)
    if problem.beam.shape:
        shape = problem.beam.shape
        counts = (angles < shape.from_deg - shape.transition_deg) | (angles > shape.to_deg + shape.transition_deg)
    return {"problem": preview("synthesis", spec)["scene"], "angles": angles.tolist(), "counts": counts.tolist()}


def landscape_point(name, point):
    landscape = LANDSCAPES[name]
    design = landscape.problem.design(landscape.genes(np.array([point]))[0])
    angles = np.degrees(np.arcsin(np.linspace(-1, 1, 801)))
    field = np.sqrt(design.power(towards(angles, 0)))
    return {"terrain": call("terrain", landscape=name), "point": point, "fields": (field / field.max()).tolist()}


def move_of(page, draft, changes):
    """A set-up and its preview, and the server's preview of the same set-up with other values."""
    moved = reduce(lambda draft, change: with_value(draft, *change), changes.items(), draft)
    return {
        "page": page,
        "draft": draft,
        "changes": changes,
        "before": preview(page, draft),
        "after": preview(page, moved),
    }


def with_value(draft, path, value):
    section, name = path.split(".")
    return {**draft, section: {**draft.get(section, {}), name: value}}


def opened(spec):
    """A finished run, as a page is sent it."""
    result = json.dumps(synth.run(spec).to_dict())
    return call("result", content=base64.b64encode(result.encode()).decode())


def everything():
    shaped = {"control": {"kind": "complex"}, "goal": {"pattern": "shaped"}}
    return {
        "declared": declared(),
        "fields": {name: fields_of(*case) for name, case in DESIGNS.items()},
        "regions": {name: region_of(spec) for name, spec in GOALS.items()},
        "moves": {name: move_of(*case) for name, case in MOVES.items()},
        "landscape": landscape_point("several", [0.3, 0.8]),
        "previews": {
            "synthesis": preview("synthesis", {}),
            "smaller": preview("synthesis", {"array": {"n": 10}}),
            "reseeded": preview("synthesis", {"seed": 2}),
            "explore": preview("explore", {"array": {"n": 10}, "beam": {"steer_deg": 30}}),
            "fromAxis": preview("explore", {"array": {"n": 10}, "beam": {"steer_deg": 30}, "angles_from": "axis"}),
            "compare": preview("compare", {}),
        },
        "runs": {
            "default": opened({}),
            "shapedOptimum": opened({**shaped, "algorithm": {"name": "optimum"}}),
            "shapedBadly": opened({**shaped, "evaluations": 100}),
        },
    }


if __name__ == "__main__":
    print(json.dumps(everything()))
