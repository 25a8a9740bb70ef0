"""The figures of `fuss reproduce`, drawn from its JSON. Only this module loads Matplotlib."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any, TypeAlias

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LogNorm
from matplotlib.figure import Figure

from fuss_spec.model.level_pairs import p_corrected

Data: TypeAlias = dict[str, Any]

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, SKY, RED, ORANGE, GREEN = "#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73"
GREY = "#777777"
HEAT_MAP_POINTS = 20
INVERSE_WIDTH_TICKS = (5, 10, 20, 40, 80, 160, 320)


def draw_all(findings: dict[str, Data], directory: Path) -> Iterator[Path]:
    """Save each figure that has data among these findings, and yield its path."""
    for name, (draw, sources) in FIGURES.items():
        data = [findings[source]["data"] for source in sources if source in findings]
        if data:
            path = directory / f"{name}.png"
            draw(*data).savefig(path, dpi=100, metadata={"Software": None})
            yield path


def panels(
    rows: int, columns: int, size: tuple[float, float], **options: Any
) -> tuple[Figure, Any]:
    """Return a figure and its axes, in the common style."""
    figure = Figure(size, layout="constrained")
    grid = figure.subplots(rows, columns, squeeze=False, **options)
    for axes in grid.flat:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, grid


def selection_effects(data: Data) -> Figure:
    """Return a figure after Figure 1's caption: a population before and after each scheme."""
    levels = data["levels"]
    before = np.array(data["before"])
    figure, grid = panels(len(data["after"]), 3, (9, 8), sharex=True)
    tallest = 1.05 * max(map(max, data["after"].values()))
    for row, (name, after) in zip(grid, data["after"].items(), strict=True):
        left, middle, right = row
        copies = after / before
        colour = BLUE if name == "FUSS" else RED
        left.bar(levels, before, color=GREY)
        left.set_ylabel(name, fontweight="bold")
        middle.plot(levels, copies, ".-", color=colour)
        middle.set_ylim(0, 1.1 * max(2, *copies))
        right.bar(levels, after, color=colour)
        for axes in (left, right):
            axes.set_ylim(0, tallest)
    titles = "Share before selection", "Expected copies of an individual", "Share after selection"
    for top, bottom, title in zip(grid[0], grid[-1], titles, strict=True):
        top.set_title(title)
        bottom.set_xlabel("fitness")
    return figure


def occupation(data: Data) -> Figure:
    """Return a figure of each level's share over time, under a tournament and under FUSS."""
    shown = [name for name in data["occupation"] if name.startswith(("tournament", "FUSS"))]
    figure, grid = panels(1, len(shown), (9, 3.6), sharey=True)
    for axes, name in zip(grid.flat, shown, strict=True):
        shares = np.array(data["occupation"][name]).T
        steps = data["census_every"] * np.arange(shares.shape[1])
        palette = colormaps["viridis"].resampled(len(shares))
        axes.stackplot(steps, shares, colors=palette(range(len(shares))))
        axes.set(title=name, xlabel="step", xlim=(0, 2000), ylim=(0, 1))
    grid[0, 0].set_ylabel("mean share of the population")
    key = ScalarMappable(BoundaryNorm(np.arange(len(shares) + 1) + 0.5, len(shares)), palette)
    figure.colorbar(key, ax=grid, label="fitness level", ticks=range(1, len(shares) + 1))
    return figure


def search_times(*sources: Data) -> Figure:
    """Return a figure of the mean T against 1/Δ, with a panel for each problem."""
    by_problem: dict[str, Data] = {}
    for data in sources:
        for name, points in data["series"].items():
            problem, _, selection = name.partition(", ")
            by_problem.setdefault(problem, {})[selection] = points
    figure, grid = panels(1, len(by_problem), (5.2 * len(by_problem), 5.4))
    for axes, (problem, series) in zip(grid.flat, by_problem.items(), strict=True):
        draw_problem(axes, series)
        axes.set(title=f"The {problem} example", xlabel="1/Δ (narrower features →)")
    grid[0, 0].set_ylabel("mean steps to the optimum, T")
    return figure


def draw_problem(axes: Axes, series: Data) -> None:
    """Draw every selection's times on one problem, on logarithmic axes."""
    axes.set(xscale="log", yscale="log")
    for name in sorted(series, key=lambda name: name.startswith("FUSS")):
        draw_series(axes, name, series[name])
    points = [point for points in series.values() for point in points]
    if any("exact" in point for point in points):
        axes.plot([], [], color="black", linewidth=1, label="exact mean")
    if any(point["mean"]["value"] is None for point in points):
        axes.plot([], [], "^", color="black", label="lower bound: runs hit the budget")
    _, right_end = axes.get_xlim()
    ticks = [tick for tick in INVERSE_WIDTH_TICKS if tick <= right_end]
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_xticks([], minor=True)
    axes.grid(alpha=0.25)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=2, frameon=False, fontsize=9)


def draw_series(axes: Axes, name: str, points: list[Data]) -> None:
    """Draw means with their intervals, on the exact curve if there is one."""
    colours = {"FUSS": BLUE, "FUSS, crossover": SKY, "tournament 2": ORANGE, "random search": GREY}
    colour = colours.get(name, GREEN if name.startswith("random") else RED)
    known = [point for point in points if point["mean"]["value"] is not None]
    values, errors = error_bars([point["mean"] for point in known])
    exact = "exact" in points[0]
    axes.errorbar(
        [point["inverse_delta"] for point in known],
        values,
        errors,
        fmt="o" if exact else "o:",
        color=colour,
        label=name,
    )
    if exact:
        curve = np.array([(point["inverse_delta"], point["exact"]) for point in points])
        axes.plot(*curve.T, color="black", linewidth=1, zorder=1)
    for point in points:
        if point not in known:
            axes.plot(point["inverse_delta"], point["mean"]["low"], "^", color=colour)


def error_bars(estimates: list[Data]) -> tuple[Any, Any]:
    """Return the values of these estimates, and how far their intervals reach down and up."""
    values = np.array([each["value"] for each in estimates])
    lows = np.array([each["low"] for each in estimates])
    highs = np.array([each["high"] for each in estimates])
    return values, (values - lows, highs - values)


def pair_heat_map(_: Data) -> Figure:
    """Return a figure of p(f, f′), from the model."""
    n = HEAT_MAP_POINTS
    figure, grid = panels(1, 1, (5.4, 4.4))
    points = range(n)
    table = [[float(p_corrected(n, i, j)) for j in points] for i in points]
    axes = grid[0, 0]
    image = axes.imshow(table, norm=LogNorm(), origin="lower")
    ticks = range(0, n, 4)
    axes.set(title=f"Correlated pairs on {n} levels", xticks=ticks, yticks=ticks)
    axes.set(xlabel="level of the second parent, f′", ylabel="level of the first parent, f")
    figure.colorbar(image, label="p(f, f′)")
    return figure


def tours(data: Data) -> Figure:
    """Return a figure of both sides' tours along the budget, and their ratio, for each size."""
    figure, grid = panels(2, len(data), (2.6 * len(data), 6), sharex="col")
    for (above, below), (cities, runs) in zip(grid.T, data.items(), strict=True):
        draw_lengths(above, runs)
        above.set(title=f"{cities} cities", xscale="log", ylim=(0, None))
        draw_ratios(below, runs["budgets"])
        below.set_xlabel("budget, in steps")
    grid[0, 0].set_ylabel("shortest tour")
    grid[1, 0].set_ylabel("tuned FUSS / tuned standard\n(above 1, FUSS loses)")
    keys = grid[0, 0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside upper center", ncols=4, frameon=False)
    return figure


def draw_lengths(axes: Axes, runs: Data) -> None:
    """Draw the tuned sides at each budget, and two fixed settings over the same steps."""
    budgets = [point["steps"] for point in runs["budgets"]]
    first = runs["steps"].index(budgets[0])
    for role, colour in [("pure", SKY), ("usual", ORANGE)]:
        name = runs["roles"][role]
        curve = runs["steps"][first:], runs["lengths"][name][first:]
        axes.plot(*curve, "--", color=colour, label=f"untuned: {name}")
    for side, name, colour in [("fuss", "FUSS", BLUE), ("rival", "standard selection", RED)]:
        lengths = [geometric_mean(point[side]["lengths"]) for point in runs["budgets"]]
        axes.plot(budgets, lengths, ".-", color=colour, label=f"{name}, tuned for each budget")


def draw_ratios(axes: Axes, points: list[Data]) -> None:
    """Draw the ratio of the tuned sides' lengths, with its interval."""
    values, errors = error_bars([point["ratio"] for point in points])
    steps = [point["steps"] for point in points]
    axes.axhline(1, color=GREY, linewidth=1)
    axes.errorbar(steps, values, errors, fmt=".-", color="black")


# Each figure's name, what draws it, and the experiments that it takes its data from.
FIGURES: dict[str, tuple[Callable[..., Figure], list[str]]] = {
    "selection-effects": (selection_effects, ["selection-effects"]),
    "occupation": (occupation, ["standard-takeover"]),
    "search-times": (
        search_times,
        ["exact-times", "standard-time", "fuss-time-3d", "fussx-time-3d"],
    ),
    "continuous-times": (search_times, ["continuous-example"]),
    "pair-probabilities": (pair_heat_map, ["pair-schemes"]),
    "tsp": (tours, ["tsp"]),
}
