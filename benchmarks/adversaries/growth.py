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
YEAR = 3.15e7
MOST_YEARS = 10**6
"""A few rungs say nothing of the difference between this and more."""
Times = dict[int, float]
MARKS = {"a second": 1, "an hour": 3600, "a year": YEAR, "a century": OPEN_YEARS * YEAR}


@dataclass(frozen=True)
class Growth:
    """Seconds by the value of the dial: for each adversary, and the least of them."""

    by_adversary: dict[str, Times]
    seconds: Times

    @staticmethod
    def of(rungs: list[Document]) -> "Growth":
        by_adversary: dict[str, Times] = {}
        least: Times = {}
        for rung in rungs:
            for adversary, runs in rung["seconds"].items():
                if (time := median_time(runs)) < inf and len(runs) - runs.count(None) >= LEAST_ANSWERS:
                    by_adversary.setdefault(adversary, {})[rung["value"]] = time
                    least[rung["value"]] = min(time, least.get(rung["value"], inf))
        if len(least) < LEAST_RUNGS:
            raise ValueError(f"an extrapolation needs {LEAST_RUNGS} measured rungs, and there are {len(least)}")
        return Growth(by_adversary, least)

    def cautious(self, value: float) -> float:
        """One standard error below the line, or the own line of a long climber if that is lower still."""
        own = [on_line(times, value) for times in self.by_adversary.values() if len(times) >= LEAST_RUNGS]
        return min([on_line(self.seconds, value, errors_below=1), *own])

    def first_open(self) -> int:
        """The least value of the dial at which this answer takes long enough."""
        top = max(self.seconds)
        return next(value for value in range(top, 10 * top) if self.cautious(value) >= OPEN_YEARS * YEAR)


def on_line(times: Times, value: float, errors_below: float = 0) -> float:
    """The seconds on the least-squares line through the logarithms, or so many of its standard errors below it."""
    values = np.array(list(times))
    line = stats.linregress(values, np.log(list(times.values())))
    error = line.stderr * np.sqrt(values.var() + (value - values.mean()) ** 2)
    return float(np.exp(line.intercept + line.slope * value - errors_below * error))


def rounded_years(seconds: float) -> float:
    """Rounded down to one digit."""
    years = min(seconds / YEAR, MOST_YEARS)
    exponent = floor(log10(years))
    return float(f"{floor(years / 10**exponent)}e{exponent}")


def years_for(entry: Entry) -> float | None:
    """What ``Entry.years`` should be. If a YES of this size is soon found, then failing to find one betrays a NO."""
    seconds = []
    for name, ladder in LADDERS.items():
        value = entry.parameters.get(ladder.dial)
        if (entry.family, entry.parameters) == (ladder.family, ladder.fixed | {ladder.dial: value}):
            seconds.append(Growth.of(measured()[name]).cautious(value))
    return rounded_years(min(seconds)) if seconds and entry.fastest is None else None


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
        f"{on_line(growth.seconds, top + step) / on_line(growth.seconds, top):.0f}× for {ladder.dial} + {step}",
        f"{ladder.dial} = {growth.first_open()}",
    ]
    return f"| {' | '.join(cells)} |"


def draw(axes: Axes, name: str, growth: Growth) -> None:
    values = np.linspace(min(growth.seconds), growth.first_open())
    axes.plot(list(growth.seconds), list(growth.seconds.values()), "o", color=PALETTE[1], label="measured")
    axes.plot(values, [on_line(growth.seconds, value) for value in values], ":", color=PALETTE[0], label="the line")
    axes.plot(values, list(map(growth.cautious, values)), color=PALETTE[0], label="the cautious time")
    axes.set(title=name, xlabel=LADDERS[name].dial, yscale="log")
    axes.set_yticks(list(MARKS.values()), list(MARKS))
    axes.minorticks_off()
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.grid(alpha=0.4)


def main() -> None:
    figure, ladders = Figure(figsize=(10, 3.4), layout="constrained"), measured()
    print("| Ladder | Rungs | The top rung | Growth | A century from |\n|" + " --- |" * 5)
    for axes, name in zip(figure.subplots(1, len(LADDERS), sharey=True), LADDERS, strict=True):
        print(row(name, ladders[name]))
        draw(axes, name, Growth.of(ladders[name]))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    save_figure(figure, FIGURE)


if __name__ == "__main__":
    main()
