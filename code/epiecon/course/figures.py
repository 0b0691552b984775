"""The instructor guide's map of the chapters."""

import textwrap
from typing import NamedTuple

from matplotlib.figure import Figure

from epiecon.explore import color, drawing


class Chapter(NamedTuple):
    title: str
    column: float
    row: float
    needs: tuple[int, ...] = ()


CHAPTERS = {
    1: Chapter("SIR", 2, 0),
    2: Chapter("The game", 2, 1, (1,)),
    3: Chapter("The law", 2, 2, (2,)),
    4: Chapter("Breakout", 0, 3, (3,)),
    5: Chapter("Herd immunity", 0, 4, (4,)),
    6: Chapter("Policy, waves", 0, 5, (5,)),
    7: Chapter("Hidden cases", 1, 3, (3,)),
    8: Chapter("Unequal losses", 3, 3, (3,)),
    9: Chapter("Who is infected", 3, 4, (8,)),
    10: Chapter("Cutoffs", 3, 1, (2,)),
    11: Chapter("Mandates", 3, 2, (10,)),
    12: Chapter("The planner", 3, 0, (1,)),
    13: Chapter("Discretizing", 4, 0, (12,)),
    14: Chapter("Externality", 4, 1, (12,)),
    15: Chapter("Young and old", 4, 2, (14,)),
    16: Chapter("Lockdowns", 4, 3, (15,)),
    17: Chapter("Estimating", 2, 3, (3,)),
    18: Chapter("Risk by age", 3, 5, (9, 17)),
    19: Chapter("Identification", 2, 5, (17, 18)),
    20: Chapter("Your own data", 1, 2, (3,)),
    21: Chapter("Five models, one epidemic: draws on every part above", 2, 6),
    22: Chapter("Endemic (after 3)", 0.8, 7),
    23: Chapter("Vaccines", 2, 7, (22,)),
    24: Chapter("Recession (after 14)", 3.2, 7),
}
# The last chapter of each part, and the part's color.
_PARTS = {7: "blue", 11: "amber", 16: "teal", 20: "purple", 21: "ink", 24: "green"}


@drawing(
    alt="Chapters 1 to 3 are the trunk. The dynamics, the unequal risks and the evidence branch "
    "from them, and Chapters 12 to 16 form a line of their own. Chapters 22 to 24 come last."
)
def dependencies() -> Figure:
    figure = Figure(figsize=(4, 5.3))
    axes = figure.add_subplot(xlim=(-0.5, 4.5), ylim=(7.5, -0.45))
    axes.set_axis_off()
    boxes = {}
    for number, chapter in CHAPTERS.items():
        hue = color(next(hue for last, hue in _PARTS.items() if number <= last))
        frame = {"boxstyle": "round,pad=0.2", "fc": "none", "ec": hue}
        look = {"ha": "center", "va": "center", "color": hue, "size": 8}
        title = textwrap.fill(chapter.title, 50 if number == 21 else 9, break_long_words=False)
        boxes[number] = axes.text(
            chapter.column, chapter.row, f"{number}\n{title}", look, bbox=frame
        )
    for number, chapter in CHAPTERS.items():
        for needed in chapter.needs:
            ends = {
                "patchA": boxes[needed].get_bbox_patch(),
                "patchB": boxes[number].get_bbox_patch(),
            }
            arrow = {"arrowstyle": "->", "color": color("gray"), **ends}
            axes.annotate("", chapter[1:3], CHAPTERS[needed][1:3], arrowprops=arrow)
    return figure
