"""The explorable itself: a function, its controls, and the choice of rendering."""

import inspect
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from epiecon.errors import check_choice
from epiecon.explore import page, still
from epiecon.explore.controls import Control
from epiecon.explore.layout import Scene, lay_out
from epiecon.explore.view import Panel, View


class Explorable:
    """A figure with controls. Leave it on the last line of a cell to show it."""

    def __init__(self, draw: Callable[..., View], controls: dict[str, Control], alt: str) -> None:
        self.draw, self.controls, self.alt = draw, controls, alt
        self.name = draw.__name__.replace("_", "-")
        self.__doc__ = draw.__doc__

    @property
    def site_controls(self) -> dict[str, Control]:
        return {name: one for name, one in self.controls.items() if not one.notebook_only}

    def view(self, **settings: Any) -> View:
        """Solve at the given settings, with the other controls at their defaults."""
        for name in settings:
            check_choice("control", name, self.controls)
        defaults = {name: control.default for name, control in self.controls.items()}
        return self.draw(**(defaults | settings))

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

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        figure = still.paint(self.scene())
        text = {"text/plain": self.alt}
        if still.building_book():
            html = page.render(self, still.themed_svg(figure, self.alt))
            return text | {"text/html": html, "application/pdf": still.encoded(figure, "pdf")}
        from epiecon.explore.widget import live  # ipywidgets is slow to import

        bundle = live(self)._repr_mimebundle_()
        return bundle | text | {"image/png": still.encoded(figure, "png")}


def explorable(*, alt: str, **controls: Control) -> Callable[[Callable[..., View]], Explorable]:
    """Turn a function of the controls' values into an explorable. `alt` states the finding."""

    def decorate(draw: Callable[..., View]) -> Explorable:
        inspect.signature(draw).bind(**controls)
        return Explorable(draw, controls, alt)

    return decorate


def chart(*panels: Panel, alt: str) -> Explorable:
    """Make a figure with no controls, which still has hover values and follows the theme."""

    def fixed() -> View:
        return View(*panels)

    return Explorable(fixed, {}, alt)
