"""A figure's controls as native form elements. Each one's value is the number of its stop."""

import json
from collections.abc import Mapping
from html import escape

from epiecon.explore.controls import MOST_BUTTONS, Control, Slider, Toggle

_ACTIONS = (
    '<div class="ec-actions">'
    '<button type="button" data-action="pin" aria-pressed="false">Pin to compare</button>'
    '<button type="button" data-action="reset">Reset</button>'
    '<button type="button" data-action="copy">Copy link</button>'
    '<span class="ec-status" role="status"></span></div>'
)


def render(controls: Mapping[str, Control]) -> str:
    """Give a form, which keeps its radio buttons apart from those of the page's other figures."""
    inputs = "".join(_control(name, control) for name, control in controls.items())
    return (
        f'<form class="ec-form" autocomplete="off"><div class="ec-controls">{inputs}</div>'
        f'<p class="ec-settings"></p><div class="ec-below"></div>{_ACTIONS}</form>'
    )


def _control(name: str, control: Control) -> str:
    label, index = escape(control.label), control.default_index
    facts = {"texts": control.texts} | (
        {"values": control.values} if isinstance(control, Slider) else {}
    )
    common = f'name="{name}" data-label="{label}"' + "".join(
        f' data-{key}="{escape(json.dumps(items, ensure_ascii=False))}"'
        for key, items in facts.items()
    )
    if isinstance(control, Toggle):
        box = f'<input type="checkbox" {common}{" checked" * index}>'
        return f'<label class="ec-toggle">{box}<span>{label}</span></label>'
    if len(control.values) <= MOST_BUTTONS:
        heading, texts = control.buttons()
        buttons = "".join(
            f'<label><input type="radio" name="{name}" value="{k}"{" checked" * (k == index)}>'
            f"<span>{escape(text)}</span></label>"
            for k, text in enumerate(texts)
        )
        return (
            f'<fieldset class="ec-buttons" role="radiogroup" aria-label="{escape(heading)}" '
            f'{common}><span aria-hidden="true">{escape(heading)}</span><div>{buttons}</div>'
            "</fieldset>"
        )
    if isinstance(control, Slider):
        last, longest = len(control.values) - 1, escape(max(control.texts, key=len))
        return (
            f'<label class="ec-slider" style="--ec-gaps:{last}"><span>{label}</span>'
            f'<b aria-hidden="true" data-longest="{longest}">{escape(control.texts[index])}</b>'
            f'<input type="range" {common} max="{last}" value="{index}"></label>'
        )
    options = "".join(
        f'<option value="{k}"{" selected" * (k == index)}>{escape(text)}</option>'
        for k, text in enumerate(control.texts)
    )
    return (
        f'<label class="ec-choice"><span>{label}</span><select {common}>{options}</select></label>'
    )
