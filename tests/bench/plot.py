"""Draws the main times as an SVG bar chart."""

from pathlib import Path
from typing import Sequence

from speed import SUFFIXES, WALK, Result

# The legend, the tasks that add up to the bar, and its colour.
BARS = (
    ("inversion + suffix-array parse", (SUFFIXES,), "#8c8c8c"),
    ("serial inversion alone", (WALK,), "#c8c8c8"),
    ("r2z build + convert", ("build, reversed", "convert, reversed"), "#7fb2dc"),
    ("r2z convert", ("convert, reversed",), "#0b5394"),
)
WIDTH, LEFT, BAR, GROUP, TOP = 760, 100, 16, 82, 64


def draw(results: Sequence[Result], path: Path) -> None:
    times = [
        [1e9 * sum(map(result.seconds, tasks)) / result.figures["n"] for _, tasks, _ in BARS]
        for result in results
    ]
    scale = (WIDTH - LEFT - 50) / max(max(values) for values in times)
    height = TOP + GROUP * len(results)
    shapes = [
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        '<text x="12" y="22" font-weight="bold">Nanoseconds a symbol (shorter is faster)</text>',
    ]
    x = 12
    for legend, _, colour in BARS:
        shapes += [
            f'<rect x="{x}" y="35" width="12" height="12" fill="{colour}"/>',
            f'<text x="{x + 17}" y="46">{legend}</text>',
        ]
        x += 36 + 7 * len(legend)
    for group, (result, values) in enumerate(zip(results, times)):
        top = TOP + GROUP * group
        shapes.append(
            f'<text x="{LEFT - 8}" y="{top + 2 * BAR + 4}" text-anchor="end">{result.name}</text>'
        )
        for bar, (value, (_, _, colour)) in enumerate(zip(values, BARS)):
            y, length = top + BAR * bar, value * scale
            shapes += [
                f'<rect x="{LEFT}" y="{y}" width="{length:.1f}" height="{BAR - 2}" '
                f'fill="{colour}"/>',
                f'<text x="{LEFT + length + 5:.1f}" y="{y + BAR - 4}">{value:.1f}</text>',
            ]
    path.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        'font-family="sans-serif" font-size="13">\n' + "\n".join(shapes) + "\n</svg>\n"
    )
