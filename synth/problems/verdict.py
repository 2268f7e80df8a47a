"""Say in plain words what a design gained, what it cost, and which goals it missed."""

from synth.metrics.figures_of_merit import Metrics
from synth.schema.errors import Notice
from synth.schema.text import Text, joined


def summary(metrics: Metrics, reference: Metrics, misses: list[Notice], leaves_lobes_out: bool) -> str:
    """Return the verdict: the sidelobes, width and directivity against the ``reference``, and then what was missed."""
    subject, level, before = "Sidelobes", metrics.sll_db, reference.sll_db
    if leaves_lobes_out and metrics.other_sll_db != level:
        subject, level, before = "Grating lobes aside, sidelobes", metrics.other_sll_db, reference.other_sll_db
    if level is None:
        sentence = "No sidelobes are in view" if metrics.sll_db is None else "Only grating lobes are in view"
    elif before is None or abs(level - before) < 0.05:
        sentence = f"{subject} stand at {round(level, 1) + 0:.1f} dB"
    else:
        change = f"{'fell' if level < before else 'rose'} {abs(level - before):.1f} dB"
        sentence = f"{subject} {change} to {round(level, 1) + 0:.1f} dB"
    prices = []
    if metrics.ripple_db is not None:
        # The array before synthesis has no shape, so there is nothing to gain or to pay.
        sentence = f"{subject} stand at {round(level or 0, 1) + 0:.1f} dB"
        if all(miss.code != "ripple" for miss in misses):
            sentence += f", with a ripple of {metrics.ripple_db:.2f} dB"
        reference = Metrics()
    if metrics.hpbw_deg and reference.hpbw_deg:
        percent = round(100 * (metrics.hpbw_deg / reference.hpbw_deg - 1))
        width = f"{abs(percent)} % {'wider' if percent > 0 else 'narrower'}" if percent else "as wide"
        prices.append(f"a beam {width}")
    if metrics.directivity_dbi is not None and reference.directivity_dbi is not None:
        gain = round(metrics.directivity_dbi - reference.directivity_dbi, 1)
        prices.append(f"{abs(gain)} dB {'more' if gain > 0 else 'less'} directivity" if gain else "equal directivity")
    if prices:
        sentence += f", with {' and '.join(prices)}"
    worst = metrics.sll_all_planes_db
    if worst is not None and (metrics.sll_db is None or worst > metrics.sll_db + 1):
        sentence += f"; in other planes they reach {round(worst, 1) + 0:.1f} dB"
    if misses:
        return Text("{}. Missed: {}.", sentence, joined("; ", [miss.text for miss in misses]))
    return f"{sentence}{'; every null was met' if metrics.null_depths_db else ''}."
