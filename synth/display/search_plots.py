"""The plots of a search's progress, and of a comparison."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from synth.display.panels import Panel, colour, faded, line, plain
from synth.display.text import heading
from synth.schema.types import Json

Entries = Sequence[Mapping[str, Any]]
_DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "2px,6px", "14px,3px"]
#: Most of a search's gain comes early, so an effort that grows this many times is drawn on a log scale.
_LOG_FROM = 30
#: Huge early penalties are cut off this far above the lowest cost.
_COST_SPAN_DB = 100


def convergence(best: Sequence[Sequence[float]], median: Sequence[Sequence[float]], name: str, unit: str) -> Panel:
    """Return the best and the median cost against effort, in the colour of the algorithm with this ``name``."""
    styles = [(best, "Best so far", 2.4, "solid"), (median, "Population median", 1.2, "dot")]
    traces = [
        line([x for x, _ in pairs], [y for _, y in pairs], label, colour(f"algorithm-{name}"), width, dash)
        for pairs, label, width, dash in styles
        if pairs
    ]
    return _costs("Convergence", traces, unit)


def quartile_curves(entries: Entries, optimum_db: float | None) -> Panel:
    """Return each entry's median cost against evaluations, in a band between its quartiles."""
    traces = []
    for entry, (color, dash) in zip(entries, _styles(entries), strict=True):
        if curve := entry["curve"]:
            x, group = curve["evaluations"], {"legendgroup": entry["label"]}
            band = {"fill": "toself", "fillcolor": faded(color, 0.18), "showlegend": False, "hoverinfo": "skip"}
            traces.append(line(x + x[::-1], curve["q1"] + curve["q3"][::-1], "", color, 0) | band | group)
            traces.append(line(x, curve["median"], entry["label"], color, 2, dash, **group))
    spent = [x for trace in traces for x in trace["x"]] or [1]
    return _costs("Median and quartiles", traces + _optimum_line(optimum_db, [min(spent), max(spent)]), "Evaluations")


def boxes(entries: Entries, optimum_db: float | None) -> Panel:
    """Return a box plot of each entry's final costs, with the optimum as a line if it is known."""
    points = {"boxpoints": "all", "pointpos": 0, "jitter": 0.5, "quartilemethod": "inclusive", "showlegend": False}
    traces: list[Json] = [
        {"type": "box", "x0": at, "y": entry["final_costs"], "name": plain(entry["label"]), **points}
        | {"line": {"color": color, "width": 1.5}, "fillcolor": faded(color, 0.15)}
        for at, (entry, (color, _)) in enumerate(zip(entries, _styles(entries), strict=True))
    ]
    ends = [-0.5, len(entries) - 0.5]
    ticks = {"tickvals": list(range(len(entries))), "ticktext": [plain(entry["label"]) for entry in entries]}
    optimum = [trace | {"showlegend": False} for trace in _optimum_line(optimum_db, ends)]
    xaxis = ticks | {"range": ends, "showgrid": False, "automargin": True}
    return Panel("Final costs", traces + optimum, xaxis, {"title_text": "Final cost (dB)"})


def target_shares(entries: Entries, target_db: float) -> Panel:
    """Return the share of each entry's runs that have reached the target, against evaluations."""
    traces = [
        line(curve["evaluations"], [100 * share for share in curve["share"]], entry["label"], color, 2, dash)
        | {"line_shape": "hv", "legendgroup": entry["label"], "showlegend": False}
        for entry, (color, dash) in zip(entries, _styles(entries), strict=True)
        if (curve := entry.get("target_curve"))
    ]
    yaxis = {"title_text": "Share of the runs (%)", "range": [-3, 103]}
    return Panel(f"Runs that have reached {target_db:.2f} dB", traces, {"title_text": "Evaluations"}, yaxis)


def best_run(pattern: Panel) -> Panel:
    """Return a pattern's panel with the best run's title, and left out of the legend, which lists the entries."""
    traces = [trace | {"showlegend": False} for trace in pattern.traces]
    return replace(pattern, title="The best run, over the array before it", traces=traces)


def _styles(entries: Entries) -> list[tuple[str, str]]:
    """An algorithm keeps its colour everywhere, so entries that share one differ in their dashes."""
    names = [entry["name"] for entry in entries]
    return [(colour(f"algorithm-{name}"), _DASHES[names[:at].count(name)]) for at, name in enumerate(names)]


def _optimum_line(optimum_db: float | None, ends: list[float]) -> list[Json]:
    if optimum_db is None:
        return []
    return [line(ends, [optimum_db] * 2, f"Best possible {optimum_db:.2f} dB", colour("ink"), 1.6, "dash")]


def _costs(title: str, traces: list[Json], unit: str) -> Panel:
    spent, costs = ([value for trace in traces for value in trace[axis]] or [1] for axis in "xy")
    is_log = max(spent) > _LOG_FROM * min(spent) > 0
    xaxis = {"title_text": f"{unit} (log scale)", "type": "log", "dtick": 1} if is_log else {"title_text": unit}
    span = [min(costs) - 1, min(max(costs) + 1, min(costs) + _COST_SPAN_DB)]
    return Panel(title, traces, xaxis, {"title_text": heading("cost"), "range": span})
