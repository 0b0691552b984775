"""An explorable as ipywidgets, solved live and painted by the site's own script."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import anywidget
import ipywidgets
import traitlets

from epiecon.errors import ConvergenceError
from epiecon.explore import palette
from epiecon.explore.controls import Choice, Control, Slider
from epiecon.explore.packing import pack

if TYPE_CHECKING:
    from epiecon.explore.explorable import Explorable

_STATIC = Path(__file__).parent / "static"


def _read(*names: str) -> str:
    return "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in names)


class Canvas(anywidget.AnyWidget):
    _esm = _read("unpack.js", "shapes.js", "hover.js", "chart.js", "widget.js")
    _css = palette.stylesheet() + _read("explorable.css")
    frame = traitlets.Unicode().tag(sync=True)
    pinned = traitlets.Unicode().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)


def live(figure: Explorable) -> ipywidgets.VBox:
    canvas = Canvas(alt=figure.alt, frame=pack([figure.scene()]))
    inputs = {name: _input(control) for name, control in figure.controls.items()}

    def solve(_: Any) -> None:
        settings = {name: widget.value for name, widget in inputs.items()}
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

    pin = ipywidgets.ToggleButton(description="Pin to compare")
    reset = ipywidgets.Button(description="Reset")
    pin.observe(toggle_pin, "value")
    reset.on_click(restore)
    for widget in inputs.values():
        widget.observe(solve, "value")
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
