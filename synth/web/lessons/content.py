"""The lessons of the Learn page. tests/web checks every figure that they quote."""

import threading
from dataclasses import dataclass
from functools import cache

from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.schema.validation import shown
from synth.web.lessons import pictures
from synth.web.messages.declared import PATHS


@dataclass(frozen=True)
class Picture:
    """A drawing and its one slider. assets/js/pages/learn.mjs finds the drawing's script by the name."""

    name: str
    #: What it shows, for someone who cannot see it.
    shows: str
    slider: str
    low: float
    high: float
    step: float
    start: float
    #: Without this, the script computes the picture from the lesson's formula.
    frames: pictures.FrameMaker | None = None

    @property
    def values(self) -> list[float]:
        """Every value that the slider can take, rising."""
        return [self.low + self.step * at for at in range(round((self.high - self.low) / self.step) + 1)]


@dataclass(frozen=True)
class Lesson:
    """One idea, with its formula in TeX, its picture, and an exercise that opens ``setup`` on ``page``."""

    title: str
    idea: str
    formula: str
    exercise: str
    page: str
    setup: Json
    picture: Picture
    #: The paths of the controls that the exercise needs, besides those that a lecture usually shows.
    controls: tuple[str, ...] = ()
    #: Links, each a text and a path.
    see_also: tuple[tuple[str, str], ...] = ()


LESSONS = [
    Lesson(
        "The array factor",
        "Every element sends the same wave, but from a different place. Far away the waves add as phasors: in "
        "step in one direction, and partly cancelling in all the others. Here $x_n$ is in wavelengths and "
        "$w_n$ is the element's complex weight.",
        r"AF(\theta) = \sum_{n=1}^{N} w_n \, e^{\,j 2\pi x_n \sin\theta}",
        "Drag Elements from 8 to 32. The beam becomes four times narrower, but the first sidelobe stays near "
        "−13 dB. More elements alone never lower it.",
        "explore",
        {"array": {"n": 8}},
        Picture(
            "phasors",
            "Eight phasors laid head to tail, and the pattern that the length of their sum traces.",
            "Direction θ",
            low=-30,
            high=30,
            step=0.5,
            start=8,
        ),
    ),
    Lesson(
        "Grating lobes",
        "If neighbours are a whole wavelength out of step, they are in step again, and the main beam has a "
        "full-size copy. No choice of weights removes it; only a smaller spacing $d$ or less steering does.",
        r"\sin\theta_g = \sin\theta_0 - \frac{1}{d}, \qquad d < \frac{1}{1 + |\sin\theta_0|}",
        "The beam points to 45° and its copy stands at −46.2°. Reduce Spacing: the copy's peak leaves the view "
        "at 0.586 wavelengths.",
        "explore",
        {"array": {"n": 10, "spacing": 0.7}, "beam": {"steer_deg": 45}},
        Picture(
            "grating",
            "Wavefronts leaving a line of elements, and its pattern in view and beyond the horizon.",
            "Spacing d",
            low=0.3,
            high=1,
            step=0.01,
            start=0.7,
        ),
    ),
    Lesson(
        "Sidelobes against beamwidth",
        "Feeding the ends less lowers the sidelobes, but the array then acts shorter and its beam widens. On a "
        "half-wave line the Dolph-Chebyshev taper is the best bargain there is: this is the lowest sidelobe level "
        "outside a region $W$ wide.",
        r"\mathrm{SLL} = -20 \log_{10} T_{N-1}\!\left(\frac{1}{\cos\left(\frac{\pi}{2}\sin\frac{W}{2}\right)}\right)",
        "Press Keep, then drag Design level from −20 to −60 dB. Those 40 dB cost a beam about 60 % wider.",
        "explore",
        {"array": {"n": 20}, "taper": {"name": "chebyshev", "sll_db": -20}},
        Picture(
            "taper",
            "The weights of a Dolph-Chebyshev taper, and its pattern over that of the −20 dB design.",
            "Design level",
            low=-60,
            high=-20,
            step=2,
            start=-40,
            frames=pictures.tapers,
        ),
    ),
    Lesson(
        "Nulls",
        "To reject an interferer, make the phasors cancel in its direction. That is one linear condition on the "
        "weights, so it costs little. But it is a delicate balance, and small errors fill the null in.",
        r"\sum_{n=1}^{N} w_n \, e^{\,j 2\pi x_n \sin\theta_k} = 0",
        "Press Run for a −100 dB null at 24°, made with phases alone. Then choose Open in Explore, unfold "
        "Hardware and set Phase bits to 5: more than half of its depth in dB is gone.",
        "synthesis",
        {
            "array": {"n": 28},
            "control": {"kind": "phase"},
            "goal": {"nulls": [{"angle_deg": 24, "depth_db": -100}]},
            "algorithm": {"name": "best"},
        },
        Picture(
            "null",
            "Eight phasors that close into a loop at the null, and the pattern round it.",
            "One element's phase error",
            low=0,
            high=30,
            step=0.5,
            start=10,
        ),
    ),
    Lesson(
        "Thinning",
        "Switching elements off makes a taper out of their density, with no attenuators. The choices are far "
        "too many to try, and the problem is not convex, so we search. A search improves only what it is asked about.",
        r"w_n \in \{0, 1\}, \qquad \binom{100}{50} \approx 10^{29}",
        "Press Run: the sidelobes in the plane φ = 0 fall below −17 dB. Then show any plane φ and drag it to "
        "90°. The gain was taken from the other planes.",
        "synthesis",
        {
            "array": {"kind": "elliptical", "n": 100, "spacing": 0.3},
            "control": {"kind": "thinning", "fill": [0.45, 0.55]},
            "algorithm": {"name": "ga"},
        },
        Picture(
            "thinning",
            "Which elements of an ellipse are on, and its pattern in two planes, as a search goes on.",
            "Generation",
            low=0,
            high=100,
            step=4,
            start=20,
            frames=pictures.thinnings,
        ),
    ),
    Lesson(
        "Monopulse",
        "Turn one half of the array by 180° and the beam splits, with a null on boresight. Near the null the "
        r"difference $\Delta$ grows in proportion to the angle, so one pulse tells a radar how far off a target is.",
        r"\frac{\Delta(\theta)}{\Sigma(\theta)} \approx j\,k_m \theta",
        "Note the slope, then change Taper from Uniform to Bayliss. The sidelobes fall to about −30 dB, and the "
        "slope at boresight falls too.",
        "explore",
        {"array": {"n": 40}, "beam": {"pattern": "difference"}},
        Picture(
            "monopulse",
            "The sum and difference beams, and their ratio against the target's angle.",
            "Target's angle",
            low=-2,
            high=2,
            step=0.05,
            start=0.8,
        ),
        controls=("taper.sll_db",),
    ),
    Lesson(
        "Planar arrays",
        "A grid is a line of lines, so its pattern is the product of two lines' patterns, one in "
        r"$u = \sin\theta\cos\phi$ and one in $v = \sin\theta\sin\phi$. Its high sidelobes lie on a cross, where one "
        "factor is at its peak. A round outline has fewer elements in its outer rows, which is a taper in every plane.",
        r"AF(u, v) = AF_x(u) \, AF_y(v)",
        "The highest sidelobes are a line's, at −13.1 dB. Set Outline to Circle: the cross turns into rings, the "
        "highest falls to −17.3 dB, and the directivity by 0.9 dB.",
        "explore",
        {"array": {"kind": "rectangular", "nx": 16, "ny": 16}},
        Picture(
            "outline",
            "A square grid that loses its corners, and its pattern over the whole sky.",
            "Cut the corners",
            low=0,
            high=7,
            step=1,
            start=0,
            frames=pictures.outlines,
        ),
        controls=("array.outline",),
    ),
    Lesson(
        "Shaped beams",
        "To serve a whole sector, a beam needs a flat top and steep sides. But an array $L$ wavelengths long cannot "
        r"draw detail finer than about $1/L$ in $\sin\theta$. So a mask allows a ripple $R$ on the top and a "
        "transition at each side, and whatever you take from those is paid for in sidelobes.",
        r"-R \le 20 \log_{10} \frac{|AF(\theta)|}{|AF|_\mathrm{max}} \le 0, \qquad \theta_1 \le \theta \le \theta_2",
        "Press Run: no weights can do better than −38.7 dB. Halve Transition to 4° and run again: the best is now "
        "−17.2 dB. Halving Ripple instead costs less than 3 dB.",
        "synthesis",
        {
            "array": {"n": 20},
            "control": {"kind": "complex"},
            "goal": {"pattern": "shaped", "shape": {"kind": "flat"}},
            "algorithm": {"name": "optimum"},
        },
        Picture(
            "flat_top",
            "The best flat-topped pattern in its mask.",
            "Transition",
            low=3,
            high=12,
            step=1,
            start=8,
            frames=pictures.flat_tops,
        ),
        controls=("goal.shape.ripple_db", "goal.shape.transition_deg"),
    ),
    Lesson(
        "Mutual coupling",
        "Each dipole induces a current in its neighbours. We set the sources' voltages, but the currents radiate, and "
        "the impedance matrix $Z$ and the sources' own impedance $Z_s$ stand between the two. The end elements have "
        "fewer neighbours than the rest, so the taper that radiates is not quite the one that was fed.",
        r"\mathbf{V} = (Z + Z_s)\,\mathbf{I}",
        "This taper is designed for −40 dB and steered to 30°. Switch on Mutual coupling: the sidelobes rise to "
        "−36.6 dB, and the beam falls short, at 29.3°. With Steer θ at 0 they rise by only 1.1 dB.",
        "explore",
        {
            "array": {"n": 8, "element": {"kind": "dipole", "axis": "y"}},
            "taper": {"name": "chebyshev", "sll_db": -40},
            "beam": {"steer_deg": 30},
        },
        Picture(
            "coupling",
            "Each dipole's voltage and current, and the pattern with coupling and without.",
            "Steer θ",
            low=0,
            high=30,
            step=2,
            start=30,
            frames=pictures.scans,
        ),
        controls=("array.element.coupled",),
    ),
    Lesson(
        "How the algorithms move",
        "A genetic algorithm mixes two parents. A swarm flies on, pulled towards the best places it has seen. "
        "Differential evolution steps along the difference between two members, so its steps shrink by "
        "themselves as the population closes in.",
        r"\mathbf{v} = \mathbf{x} + F(\mathbf{x}_\mathrm{best} - \mathbf{x}) + F(\mathbf{x}_a - \mathbf{x}_b)",
        "Press Run and watch the median meet the best. Then set Scale F to 0.2: they meet much sooner, but far "
        "above the optimum, because the population collapsed before it arrived.",
        "synthesis",
        {"array": {"n": 30}},
        Picture(
            "population",
            "Two genes of each member of a population with its next step, and how the steps shrink.",
            "Generation",
            low=0,
            high=100,
            step=2,
            start=10,
            frames=pictures.populations,
        ),
        controls=("algorithm.f",),
        see_also=(("Watch a population move on a map of the cost", "/landscape"),),
    ),
    Lesson(
        "Why one run proves nothing",
        "A search is random, so its result is a draw from a distribution. With one run each, some algorithm "
        "always wins. A rank test asks how often chance alone would sort the runs so neatly; with $n$ runs "
        "each, even a clean sweep has this probability.",
        r"p = 2 \Big/ \binom{2n}{n}",
        "Both entries here are the very same algorithm. Press Run: one wins the race, yet the answer over 11 "
        "seeds cannot tell them apart.",
        "compare",
        {
            "lineup": {"entries": [{"algorithm": {"name": "ga"}}, {"algorithm": {"name": "ga"}}]},
            "spec": {"array": {"n": 30}},
        },
        Picture(
            "seeds",
            "The final costs of two entries that are the same algorithm.",
            "Runs of each",
            low=1,
            high=15,
            step=1,
            start=1,
            frames=pictures.seeds,
        ),
        controls=("lineup.runs",),
    ),
]


def lesson_address(number: int) -> str:
    """The path and fragment that open the exercise of a lesson, counted from 1, as a step of the lessons' lecture."""
    # Each lesson has two steps there: its card, and then its exercise.
    return f"{PATHS[LESSONS[number - 1].page]}#lecture=lessons&step={2 * number}"


_COMPUTED = {lesson.picture.name: lesson for lesson in LESSONS if lesson.picture.frames}
#: A class opens the page together, and a picture can take a second or two. One request makes it, and the rest wait.
_TURNS = {name: threading.Lock() for name in _COMPUTED}


def picture_named(name: str) -> pictures.LessonPicture:
    """The frames of a lesson's picture, which are computed once. An unknown name raises InputError."""
    if name not in _COMPUTED:
        raise InputError(f"The server computes no picture called {shown(name)}.", code="bad_request", path="name")
    with _TURNS[name]:
        return _computed(name)


@cache
def _computed(name: str) -> pictures.LessonPicture:
    lesson = _COMPUTED[name]
    assert lesson.picture.frames
    return {"frames": lesson.picture.frames(lesson.setup, lesson.picture.values)}
