"""An explorable as ipywidgets, solved live and painted by the site's own script."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import anywidget
import ipywidgets
import traitlets

from epiecon.errors import ConvergenceError
from epiecon.explore import assets
from epiecon.explore.controls import Choice, Control, Slider
from epiecon.explore.guesses import veil
from epiecon.explore.packing import pack

if TYPE_CHECKING:
    from epiecon.explore.explorable import Explorable

_VIEW = "application/vnd.jupyter.widget-view+json"


class Canvas(anywidget.AnyWidget):
    _esm = assets.script("widget.js")
    _css = assets.stylesheet()
    frame = traitlets.Unicode().tag(sync=True)
    pinned = traitlets.Unicode().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)
    question = traitlets.Unicode().tag(sync=True)
    asking = traitlets.Bool().tag(sync=True)
    at_defaults = traitlets.Bool(True).tag(sync=True)


def bundle(box: ipywidgets.Box, fallbacks: dict[str, str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Give the data and metadata that show a figure's box. ipywidgets 7 has no method for it."""
    data, metadata = box.children[0]._repr_mimebundle_()
    # The canvas's metadata is what tells Colab how to load a custom widget.
    return fallbacks | {_VIEW: data[_VIEW] | {"model_id": box.model_id}}, metadata


def live(figure: Explorable) -> ipywidgets.VBox:
    scene = figure.scene()
    question = pack([veil(scene, figure.guess)]) if figure.guess else ""
    canvas = Canvas(alt=figure.alt, frame=pack([scene]), question=question)
    inputs = {name: _input(control) for name, control in figure.controls.items()}

    def solve(_: Any) -> None:
        settings = {name: widget.value for name, widget in inputs.items()}
        canvas.at_defaults = all(
            value == figure.controls[name].default for name, value in settings.items()
        )
        # An error raised in a callback would go to a log that the reader never opens.
        try:
            canvas.frame, canvas.problem = pack([figure.scene(**settings)]), ""
        except (ValueError, ConvergenceError) as error:
            canvas.problem = f"No figure at these settings: {error}"

    def toggle_pin(_: Any) -> None:
        canvas.pinned = canvas.frame if pin.value else ""

    def restore(_: Any) -> None:
        pin.value = False
        for name, widget in inputs.items():
            widget.value = figure.controls[name].default

    def wait_for_guess(_: Any) -> None:
        if canvas.asking:
            restore(None)
        for widget in (*inputs.values(), pin, reset):
            widget.disabled = canvas.asking

    pin = ipywidgets.ToggleButton(description="Pin to compare")
    reset = ipywidgets.Button(description="Reset")
    pin.observe(toggle_pin, "value")
    reset.on_click(restore)
    for widget in inputs.values():
        widget.observe(solve, "value")
    canvas.observe(wait_for_guess, "asking")
    canvas.asking = bool(question)
    controls = [*inputs.values(), ipywidgets.HBox([pin, reset])] if inputs else []
    return ipywidgets.VBox([canvas, *controls], layout={"max_width": "820px"})


def _input(control: Control) -> ipywidgets.ValueWidget:
    common = {
        "description": control.label,
        "value": control.default,
        "style": {"description_width": "16em"},
        "layout": {"width": "auto", "max_width": "640px"},
    }
    options = list(zip(control.texts, control.values, strict=True))
    if isinstance(control, Slider):
        return ipywidgets.SelectionSlider(options=options, **common)
    if isinstance(control, Choice):
        return ipywidgets.Dropdown(options=options, **common)
    return ipywidgets.Checkbox(**common)
