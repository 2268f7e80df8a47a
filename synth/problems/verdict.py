"""Say in plain words what a design gained, what it cost, and which goals it missed."""

from synth.arrays.metrics import Metrics
from synth.problems.cost import BORESIGHT_DB
from synth.problems.goal import Goal

_ROUNDING_DB = 0.01
#: With no sidelobe to compare it with, the main lobe has to fall this far by the region's edge.
_LOW_EDGE_DB = -10
#: A beam further from its aim than this share of its half-power width points elsewhere.
_AIM_SHARE = 0.05


def missed_goals(goal: Goal, metrics: Metrics, isotropic: bool) -> list[str]:
    missed = [
        f"the null at {null.angle_deg:g}° reaches {depth:.1f} dB, not {null.depth_db:g} dB"
        for null, depth in zip(goal.nulls, metrics.null_depths_db, strict=True)
        if depth > null.depth_db + _ROUNDING_DB
    ]
    if metrics.peak_deg is None:
        return [*missed, "there is no beam in this cut"]
    if goal.pattern == "sum":
        # An element pattern pulls a steered beam towards broadside whatever the weights.
        allowed = (_AIM_SHARE if isotropic else 0.5) * (metrics.hpbw_deg or 180)
        if goal.beam().offset_deg(metrics.peak_deg) > allowed:
            missed.append(f"the beam points to {metrics.peak_deg:.1f}°, not {goal.steer_deg:g}°")
    else:
        if metrics.boresight_db is not None and metrics.boresight_db > BORESIGHT_DB + _ROUNDING_DB:
            missed.append(f"the boresight null reaches {metrics.boresight_db:.1f} dB, not {BORESIGHT_DB:g} dB")
        if isotropic and metrics.twin_lobe_db is not None and metrics.twin_lobe_db < -1:
            missed.append(f"the twin lobes differ by {-metrics.twin_lobe_db:.1f} dB")
    if goal.hold != "none" and goal.hold_deg:
        width = metrics.hpbw_deg if goal.hold == "hpbw" else metrics.fnbw_deg
        if width is None or abs(width / goal.hold_deg - 1) > goal.tolerance + 1e-4:
            found = "undefined" if width is None else f"{width:.2f}°"
            missed.append(
                f"the {goal.hold.upper()} is {found}, not within {100 * goal.tolerance:g} % of {goal.hold_deg:g}°"
            )
    if metrics.grating_lobes_deg:
        missed.append(f"a grating lobe is in view at {metrics.grating_lobes_deg[0]:.1f}°")
    elif goal.cost == "peak" and metrics.region_level_db is not None:
        if metrics.sll_db is not None and metrics.sll_db > metrics.region_level_db + 1:
            missed.append(f"a sidelobe of {metrics.sll_db:.1f} dB stands inside the main-lobe region")
        elif metrics.region_level_db > (_LOW_EDGE_DB if metrics.sll_db is None else metrics.sll_db + 1):
            missed.append(f"the main lobe overflows its region, at {metrics.region_level_db:.1f} dB on the edge")
    return missed


def summary(metrics: Metrics, reference: Metrics, missed: list[str]) -> str:
    if metrics.sll_db is None:
        sentence = "No sidelobes are in view"
    elif reference.sll_db is None or abs(metrics.sll_db - reference.sll_db) < 0.05:
        sentence = f"Sidelobes stand at {metrics.sll_db:.1f} dB"
    else:
        change = metrics.sll_db - reference.sll_db
        sentence = f"Sidelobes {'fell' if change < 0 else 'rose'} {abs(change):.1f} dB to {metrics.sll_db:.1f} dB"
    prices = []
    if metrics.hpbw_deg and reference.hpbw_deg:
        percent = round(100 * (metrics.hpbw_deg / reference.hpbw_deg - 1))
        width = f"{abs(percent)} % {'wider' if percent > 0 else 'narrower'}" if percent else "as wide"
        prices.append(f"a beam {width}")
    if metrics.directivity_dbi is not None and reference.directivity_dbi is not None:
        change = round(metrics.directivity_dbi - reference.directivity_dbi, 1)
        prices.append(
            f"{abs(change)} dB {'more' if change > 0 else 'less'} directivity" if change else "equal directivity"
        )
    if prices:
        sentence += f", with {' and '.join(prices)}"
    worst = metrics.sll_all_planes_db
    if worst is not None and (metrics.sll_db is None or worst > metrics.sll_db + 1):
        sentence += f"; in other planes they reach {worst:.1f} dB"
    if missed:
        return f"{sentence}. Missed: {'; '.join(missed)}."
    return f"{sentence}{'; every null was met' if metrics.null_depths_db else ''}."
