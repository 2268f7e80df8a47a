import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.stats import mannwhitneyu

from synth.web.lessons import LESSONS, picture_named
from tests.promises.screen import numbers_in


def decibels(field):
    return 20 * np.log10(abs(field))


def chebyshev_width(count, level):
    """The half-power width of a half-wave Dolph-Chebyshev line, from its polynomial."""
    ratio = 10 ** (-level / 20)
    peak, half = (np.cosh(np.arccosh(field) / (count - 1)) for field in (ratio, ratio / np.sqrt(2)))
    return 2 * np.degrees(np.arcsin(2 / np.pi * np.arccos(half / peak)))


def filled_null(error_deg):
    """The level at 24° of the least-squares null there, once the second of eight elements is off."""
    x = np.arange(8) / 2
    towards = np.exp(2j * np.pi * x * np.sin(np.radians(24)))
    weights = 1 - towards.conj() * towards.mean()
    weights[1] *= np.exp(1j * np.radians(error_deg))
    peak = abs(np.exp(2j * np.pi * np.outer(np.linspace(-1, 1, 4001), x)) @ weights).max()
    return decibels(towards @ weights / peak)


def readouts():
    """A picture, a value of its slider, and the numbers that its readout must have."""
    step = np.pi * np.sin(np.radians(20))
    field = abs(np.sin(4 * step) / np.sin(step / 2))
    yield "phasors", 20, [20, np.degrees(step), field, decibels(field / 8)]
    yield "phasors", 30, [30, 90]
    yield "grating", 0.9, [0.9, 45, np.degrees(np.arcsin(np.sqrt(0.5) - 1 / 0.9))]
    yield "grating", 0.5, [0.5, 45, np.sqrt(0.5) - 2]
    width = chebyshev_width(20, -50)
    yield "taper", -50, [-50, width, 100 * (width / chebyshev_width(20, -20) - 1)]
    yield "null", 5, [8, 5, 24, filled_null(5)]
    found = picture_named("thinning")["frames"][10]
    yield "thinning", 40, [40, found["shot"]["metrics"]["sll_db"], 0, found["across_sll_db"], 90]
    ratio = np.tan(10 * np.pi * np.sin(np.radians(-1.5)))
    yield "monopulse", -1.5, [-1.5, ratio, np.degrees(ratio / (10 * np.pi))]
    # The next three are the figures that the exercises quote, which tests/web checks.
    yield "outline", 7, [208, 256, -17.3]
    yield "flat_top", 4, [4, -17.2]
    yield "coupling", 0, [0, 0, -38.9, -40]
    yield "population", 60, [60, picture_named("population")["frames"][30]["step"]]
    a, b = picture_named("seeds")["frames"][4]["costs"]
    yield "seeds", 5, [5, abs(np.median(a) - np.median(b)), mannwhitneyu(np.round(a, 2), np.round(b, 2)).pvalue]


def test_the_pictures_follow_their_formulas_and_a_lesson_starts_clean_with_its_exercise(visit):
    tab = visit("/learn")
    for name, value, expected in readouts():
        figure = tab.page.locator(f'[data-picture="{name}"]')
        figure.scroll_into_view_if_needed()
        expect(figure.locator("svg > g")).to_be_attached()
        before = figure.locator("figcaption").text_content()
        figure.get_by_role("slider").fill(str(value))
        expect(figure.locator("figcaption")).not_to_have_text(before)
        found = numbers_in(figure.locator("figcaption").text_content())
        for number, exact in zip(found, expected, strict=True):
            digits = len(f"{number:g}".partition(".")[2])
            assert number == pytest.approx(exact, abs=0.51 * 10**-digits), name
        assert "NaN" not in figure.inner_html()
    assert not tab.page.evaluate("Boolean(window.Plotly)")

    def set_up(lesson):
        tab.page.get_by_role("link", name=lesson.title).click()
        expect(tab.slot("step-text")).to_have_text(lesson.exercise)
        expect(tab.page.locator(".workbench")).to_be_visible()
        tab.ready()

    def turn(button, lesson):
        tab.press(button)
        expect(tab.page.locator(f"#{lesson.picture.name}-slider")).to_be_focused()

    coupling, moves = LESSONS[8:10]
    set_up(coupling)
    tab.press("Keep")
    expect(tab.slot("pattern")).to_contain_text("N = 8")
    turn("Previous step", coupling)
    set_up(coupling)
    expect(tab.slot("weight-table").locator("tbody tr")).to_have_count(8)
    expect(tab.slot("pattern")).not_to_contain_text("N = 8")
    turn("Next step", moves)
    set_up(moves)
    tab.run()
    expect(tab.slot("convergence")).to_be_in_viewport(ratio=0.99)
    turn("Previous step", moves)
    set_up(moves)
    tab.wait_until("preview")
    tab.page.reload()
    expect(tab.ready().slot("step-strip")).to_be_visible()
    expect(tab.control("Elements")).to_have_value("30")
    tab.press("Close the lecture")
    expect(tab.slot("step-strip")).to_be_hidden()
