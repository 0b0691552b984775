"""The explorable itself: a function, its controls, and the choice of rendering."""

import inspect
from collections.abc import Callable, Iterator
from copy import copy
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from epiecon.errors import ParameterError, check_choice
from epiecon.explore import page, still
from epiecon.explore.controls import Control
from epiecon.explore.guesses import Guess, veil
from epiecon.explore.layout import Scene, lay_out
from epiecon.explore.view import Panel, View


class Explorable:
    """A figure, with or without controls. Leave it on the last line of a cell to show it.

    In a notebook it is solved again at each move of a control. `save` writes it to a file.
    """

    def __init__(self, draw: Callable[..., View], controls: dict[str, Control], alt: str) -> None:
        self.draw, self.controls, self.alt = draw, controls, alt
        self.name = getattr(draw, "__name__", "figure").replace("_", "-")
        self.__doc__ = draw.__doc__
        self.guess: Guess | None = None

    @property
    def site_controls(self) -> dict[str, Control]:
        return {name: one for name, one in self.controls.items() if not one.notebook_only}

    def view(self, **settings: Any) -> View:
        """Solve at the given settings, with the other controls at their defaults."""
        for name in settings:
            check_choice("control", name, self.controls)
        defaults = {name: control.default for name, control in self.controls.items()}
        return self.draw(**(defaults | settings))

    def asking(self, guess: Guess) -> "Explorable":
        """Give this figure, veiled until its reader has made a guess about its opening view."""
        veil(self.scene(), guess)
        asks = copy(self)
        asks.guess = guess
        return asks

    def scene(self, **settings: Any) -> Scene:
        try:
            return lay_out(self.view(**settings))
        except Exception as error:
            error.add_note(f"while drawing {self.name} at {settings or 'its defaults'}")
            raise

    def site_scenes(self) -> Iterator[Scene]:
        """Solve every combination of the site's controls; the last control varies fastest."""
        controls = self.site_controls
        for values in product(*(control.values for control in controls.values())):
            yield self.scene(**dict(zip(controls, values, strict=True)))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the figure to a file, of the kind that its suffix names.

        An `.html` file holds every combination of the controls, so its sliders work anywhere,
        with no Python and no network. More than 20,000 combinations, or 10 MB of them, are
        refused. A `.png`, `.svg` or `.pdf` file is a still at the controls' defaults.
        """
        file = Path(path).expanduser()
        suffix = file.suffix.lower()
        check_choice(f"The suffix of {file.name!r}", suffix, [".html", ".png", ".svg", ".pdf"])
        if not file.parent.is_dir():
            raise FileNotFoundError(f"cannot save {file}: there is no folder {file.parent}")
        picture = still.paint(self.scene())
        if suffix == ".html":
            file.write_bytes(page.document(self, still.themed_svg(picture, self.alt)).encode())
        else:
            file.write_bytes(still.export(picture, suffix[1:]))

    def _repr_mimebundle_(self, **_: Any) -> Any:
        scene, text = self.scene(), {"text/plain": self.alt}
        if still.building_book():
            figure = still.paint(scene)
            html = page.render(self, still.themed_svg(figure, self.alt))
            return text | {"text/html": html, "application/pdf": still.encoded(figure, "pdf")}
        from epiecon.explore import widget  # ipywidgets is slow to import

        figure = still.paint(veil(scene, self.guess) if self.guess else scene)
        fallbacks = text | {"image/png": still.encoded(figure, "png")}
        data, metadata = widget.bundle(widget.live(self), fallbacks)
        return (data, metadata) if metadata else data


def explorable(*, alt: str, **controls: Control) -> Callable[[Callable[..., View]], Explorable]:
    """Turn a function that returns a `View` into a figure, with a control for each argument.

    Each keyword names an argument, and gives its `Slider`, `Choice` or `Toggle`. `alt` states
    the finding in a sentence, for a reader who cannot see the figure.

    >>> from epiecon.explore import Axis, Line, Slider
    >>> @explorable(alt="A steeper line.", slope=Slider("Slope", range(1, 21), default=5))
    ... def ramp(slope):
    ...     return View(Panel(Axis("x"), Axis("y", 0, 20), Line([0, 1], [0, slope])))
    >>> ramp.view(slope=2).panels[0].marks[0].y
    [0, 2]
    """

    def decorate(draw: Callable[..., View]) -> Explorable:
        inspect.signature(draw).bind(**controls)
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise ParameterError(
                    f"{name} must be a Slider, a Choice or a Toggle, not {control!r}"
                )
        return Explorable(draw, controls, alt)

    return decorate


def chart(*panels: Panel, alt: str) -> Explorable:
    """Make a figure with no controls, which still has hover values and follows the theme."""

    def fixed() -> View:
        return View(*panels)

    return Explorable(fixed, {}, alt)
