"""Extrapolates benchmarks/ladders.json, for the grades, the table of docs/hardness.md and the figure docs/ladders.svg.

    python benchmarks/adversaries/growth.py

A rung's time is the least median of any adversary, and a straight line goes through the logarithms of those times.
"""

from dataclasses import dataclass
from math import floor, inf, log10
from pathlib import Path

import numpy as np
from ladders import LADDERS, measured, median_time
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import stats

from hardball.core.json_fields import Document
from hardball.formats.figures import PALETTE, save_figure
from hardball.instances import Entry
from hardball.instances.graded import OPEN_YEARS

FIGURE = Path(__file__).resolve().parents[2] / "docs" / "ladders.svg"
LEAST_RUNGS, LEAST_ANSWERS = 5, 3
"""An extrapolation needs this many rungs, on each of which one adversary answered this many times."""
CONFIDENCE = 0.95
YEAR = 3.15e7
MOST_YEARS = 10**6
"""A few rungs say nothing of the difference between this and more."""
MARKS = {"a second": 1, "an hour": 3600, "a year": YEAR, "a century": OPEN_YEARS * YEAR}


@dataclass(frozen=True)
class Growth:
    """The time on each rung, by the value of the dial."""

    seconds: dict[int, float]

    @staticmethod
    def of(rungs: list[Document]) -> "Growth":
        times = {}
        for rung in rungs:
            fastest = min(rung["seconds"].values(), key=median_time)
            if median_time(fastest) < inf and len(fastest) - fastest.count(None) >= LEAST_ANSWERS:
                times[rung["value"]] = median_time(fastest)
        if len(times) < LEAST_RUNGS:
            raise ValueError(f"an extrapolation needs {LEAST_RUNGS} measured rungs, and there are {len(times)}")
        return Growth(times)

    def expected(self, value: float, confidence: float = 0.5) -> float:
        """The seconds that the line passes with this confidence, by Student's t. At 0.5 it is the line itself."""
        values = np.array(list(self.seconds))
        line = stats.linregress(values, np.log(list(self.seconds.values())))
        error = line.stderr * np.sqrt(values.var() + (value - values.mean()) ** 2)
        return float(np.exp(line.intercept + line.slope * value - stats.t.ppf(confidence, len(values) - 2) * error))

    def first_open(self) -> int:
        """The least value of the dial at which an instance is open."""
        top = max(self.seconds)
        return next(v for v in range(top, 10 * top) if rounded_years(self.expected(v, CONFIDENCE)) > OPEN_YEARS)


def rounded_years(seconds: float) -> float:
    """Rounded down to one digit."""
    years = min(seconds / YEAR, MOST_YEARS)
    exponent = floor(log10(years))
    return float(f"{floor(years / 10**exponent)}e{exponent}")


def ladder_of(entry: Entry) -> str | None:
    """The ladder whose dial leads to the entry's settings."""
    for name, ladder in LADDERS.items():
        settings = ladder.fixed | {ladder.dial: entry.parameters.get(ladder.dial)}
        if (entry.family, entry.answer, entry.parameters) == (ladder.family, ladder.answer, settings):
            return name
    return None


def years_for(entry: Entry) -> float | None:
    """What ``Entry.years`` should be."""
    if (name := ladder_of(entry)) is None or entry.fastest is not None:
        return None
    return rounded_years(Growth.of(measured()[name]).expected(entry.parameters[LADDERS[name].dial], CONFIDENCE))


def row(name: str, rungs: list[Document]) -> str:
    ladder, growth = LADDERS[name], Growth.of(rungs)
    top, step = max(growth.seconds), ladder.values.step
    runs = next(rung["seconds"] for rung in rungs if rung["value"] == top)
    fastest = min(runs, key=lambda adversary: median_time(runs[adversary]))
    answered = len(runs[fastest]) - runs[fastest].count(None)
    cells = [
        f"`{name}`",
        f"{len(growth.seconds)}, {ladder.dial} = {min(growth.seconds)} to {top}",
        f"{float(f'{growth.seconds[top]:.1g}'):g} s, by `{fastest}`, {answered} of {len(runs[fastest])} answered",
        f"{growth.expected(top + step) / growth.expected(top):.1g}× for {ladder.dial} + {step}",
        f"{ladder.dial} = {growth.first_open()}",
    ]
    return f"| {' | '.join(cells)} |"


def draw(axes: Axes, name: str, growth: Growth) -> None:
    values = np.linspace(min(growth.seconds), growth.first_open())
    axes.plot(list(growth.seconds), list(growth.seconds.values()), "o", color=PALETTE[1], label="measured")
    for label, confidence, style in (("the line", 0.5, ":"), ("its cautious bound", CONFIDENCE, "-")):
        axes.plot(values, [growth.expected(v, confidence) for v in values], style, color=PALETTE[0], label=label)
    axes.set(title=name, xlabel=LADDERS[name].dial, yscale="log")
    axes.set_yticks(list(MARKS.values()), list(MARKS))
    axes.minorticks_off()
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.grid(alpha=0.4)


def main() -> None:
    figure, ladders = Figure(figsize=(10, 3.4), layout="constrained"), measured()
    print("| Ladder | Rungs | The top rung | Growth | Open from |\n|" + " --- |" * 5)
    for axes, name in zip(figure.subplots(1, len(LADDERS), sharey=True), LADDERS, strict=True):
        print(row(name, ladders[name]))
        draw(axes, name, Growth.of(ladders[name]))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    save_figure(figure, FIGURE)


if __name__ == "__main__":
    main()
