"""The book's colors. A name means the same thing in every figure."""

from epiecon.errors import check_choice

# (light theme, dark theme). Every hue can be read as text on its theme's paper.
HUES = {
    "blue": ("#1f66ad", "#6db3f2"),
    "red": ("#c23b2e", "#ff8a7a"),
    "green": ("#1c7a5a", "#5fcfa4"),
    "amber": ("#a36200", "#f0b44c"),
    "purple": ("#7a4bb0", "#c0a0f2"),
    "teal": ("#0b7585", "#5ccadb"),
    "gray": ("#67707a", "#a0aab5"),
    "ink": ("#222832", "#e3e8ee"),
    "pink": ("#b3247c", "#f78fcf"),
    "grid": ("#e3e6ea", "#2e3640"),
    "paper": ("#fffffe", "#14181e"),
}
ROLES = {
    "susceptible": "blue",
    "infected": "red",
    "recovered": "green",
    "dead": "ink",
    "vigilance": "purple",
    "benchmark": "gray",
    "equilibrium": "purple",
    "planner": "teal",
    "young": "teal",
    "old": "amber",
    "data": "ink",
    "guess": "pink",
}
# Heat maps keep one ramp in both themes, so that "darker is more" always holds.
RAMPS = {
    "sequential": ["#fbf6e9", "#f7e1b5", "#f2c088", "#e89a6f", "#d4766b", "#b05c74", "#86507d"],
    "diverging": ["#4785bd", "#86b3d9", "#c5dcec", "#f6f4ef", "#f5cdb8", "#e69a80", "#cc5f4e"],
}
DASHES = {"solid": (), "dashed": (6, 4), "dotted": (1.5, 3.5), "dashdot": (8, 3, 1.5, 3)}


def hue(name: str) -> str:
    """Resolve a role such as "infected" to its hue."""
    if name not in HUES and name not in ROLES:
        check_choice("color", name, [*HUES, *ROLES])
    return ROLES.get(name, name)


def color(name: str) -> str:
    """Give a hue or role as a Matplotlib color. On the page it follows the theme."""
    return HUES[hue(name)][0]


def stylesheet() -> str:
    """Define the palette as CSS variables, for the site's themes and JupyterLab's."""
    light, dark = (
        "".join(f"--ec-{name}:{pair[theme]};" for name, pair in HUES.items()) for theme in (0, 1)
    )
    # Paper is white, whatever the theme on the screen.
    return (
        f":root,.ec-raster-ink{{{light}}}\n"
        f"@media screen{{html[data-theme=dark],body[data-jp-theme-light=false]{{{dark}}}}}\n"
        f"@media screen and (prefers-color-scheme:dark){{html.ec-alone{{{dark}}}}}\n"
    )
