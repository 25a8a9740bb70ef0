"""Draws the README's picture of FUSS from the model: python docs/figures/draw_fuss.py"""

from fractions import Fraction
from itertools import accumulate, pairwise
from pathlib import Path

from fuss_spec import probabilities

FITNESS = [0, 1, 1, 3, 7]
EPS = 1
LOW = min(FITNESS) - Fraction(EPS, 2)
HIGH = max(FITNESS) + Fraction(EPS, 2)
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#a64d84"]

WIDTH = 760
HEIGHT = 196
# The interval is drawn between these two x, and its top is at this y.
LEFT = 140
RIGHT = 740
BAR = 104


def x_of(fitness):
    return round(LEFT + (RIGHT - LEFT) * (fitness - LOW) / (HIGH - LOW))


def text(x, y, words, anchor="middle", colour="#222"):
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def draw_level(value, start, end, chances, colour):
    """Yield a level's individuals, the targets that are nearest to it, and its share."""
    for row, chance in enumerate(chances):
        y = BAR - 18 - 24 * row
        yield f'<circle cx="{x_of(value)}" cy="{y}" r="8" fill="{colour}"/>'
        yield text(x_of(value) + 12, y + 5, chance, "start", colour)
    width = x_of(end) - x_of(start)
    yield f'<rect x="{x_of(start)}" y="{BAR}" width="{width}" height="26" fill="{colour}"/>'
    yield text(x_of((start + end) / 2), BAR + 18, sum(chances), colour="#fff")


def draw():
    """Return the picture as SVG."""
    chances_by_value = {value: [] for value in sorted(FITNESS)}
    for value, chance in zip(FITNESS, probabilities(FITNESS, eps=EPS), strict=True):
        chances_by_value[value].append(chance)
    # The target is uniform, so a level's share is also its part of the interval.
    lengths = [sum(chances) * (HIGH - LOW) for chances in chances_by_value.values()]
    stretches = pairwise(accumulate(lengths, initial=LOW))

    shapes = [f'<rect width="{WIDTH}" height="{HEIGHT}" rx="6" fill="#fff"/>']
    for value, (start, end), colour in zip(chances_by_value, stretches, COLOURS, strict=True):
        shapes += draw_level(value, start, end, chances_by_value[value], colour)
    for tick in range(min(FITNESS), max(FITNESS) + 1):
        shapes.append(text(x_of(tick), BAR + 46, tick))
    shapes += [
        text(WIDTH // 2, 26, "Draw a target uniformly, and select the nearest individual."),
        text(16, BAR - 13, "individuals", "start"),
        text(16, BAR + 18, "their targets", "start"),
        text(16, BAR + 46, "fitness", "start"),
        text(LEFT, BAR + 74, "↑ min − ε/2", "start"),
        text(RIGHT, BAR + 74, "max + ε/2 ↑", "end"),
        text((LEFT + RIGHT) // 2, BAR + 74, f"the interval of targets, with ε = {EPS}"),
    ]
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="15">'
    )
    return "\n".join([opening, *shapes, "</svg>\n"])


if __name__ == "__main__":
    Path(__file__).with_name("fuss.svg").write_text(draw(), encoding="utf-8")
