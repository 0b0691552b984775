"""A notebook form that takes a file to an estimate, and what the site shows in its place."""

from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as widgets

from epiecon.datasets.example import example_file
from epiecon.errors import ConvergenceError, DataError, ParameterError
from epiecon.estimation import IncidenceFit, fit_incidence
from epiecon.estimation.diagnostics import summary
from epiecon.estimation.figures.own_data import fit_chart
from epiecon.explore import Explorable, still
from epiecon.reading.cases import Reading, read
from epiecon.reading.options import Options

# Jupyter closes a connection whose message passes 10 MiB, before Python sees the file.
_INVITATION = "Upload a file of up to 10 MB, or type the path of a larger one."
_LOOK = {"style": {"description_width": "8em"}}


def _text(label: str, hint: str = "worked out from the file") -> widgets.Text:
    return widgets.Text(description=label, placeholder=hint, continuous_update=False, **_LOOK)


def _menu(label: str, options: dict[str, Any]) -> widgets.Dropdown:
    choices = [("work it out", None), *options.items()]
    return widgets.Dropdown(description=label, options=choices, **_LOOK)


class UploadForm:
    """Upload a file, and see its estimate. `cases` and `fit` hold the latest results, or None.

    The form opens on an example. Each field stands for the flag of `epiecon fit` of the same name.
    """

    def __init__(self) -> None:
        self.upload = widgets.FileUpload(description="Upload a file", multiple=False)
        self.path = _text("Or a path", "where the notebook runs")
        self.fields = {
            "region": _text("Region"),
            "count_column": _text("Count column"),
            "date_column": _text("Date column"),
            "cumulative": _menu(
                "Cumulative", {"yes: running totals": True, "no: new cases": False}
            ),
            "dayfirst": _menu("Day first", {"yes: 31/12": True, "no: 12/31": False}),
            "where": _text("Where", "column=value"),
            "duplicates": _menu("Duplicates", {name: name for name in ("sum", "first", "last")}),
            "missing": _menu("Missing", {name: name for name in ("unreported", "zero")}),
            "decimal": _menu("Decimal", {"point": ".", "comma": ","}),
            "weeks": _menu("Weeks", {"ISO": "iso", "MMWR": "mmwr"}),
            "encoding": _text("Encoding"),
            "sheet": _text("Sheet"),
        }
        self.settings = {
            "start": _text("Start", "YYYY-MM-DD"),
            "end": _text("End", "YYYY-MM-DD"),
            "window": widgets.BoundedIntText(14, min=1, max=365, description="Window", **_LOOK),
            "method": widgets.Dropdown(options=["ols", "poisson"], description="Method", **_LOOK),
        }
        self.message, self.details = widgets.HTML(), widgets.HTML()
        self.picture = widgets.Image(format="png", layout={"max_width": "min(100%, 48em)"})
        self.fit: IncidenceFit | None = None
        self._reading: Reading | None = None
        self._source: bytes | str = example_file()
        self._name = "an example"
        self._resetting = False
        self.fields["region"].value = "Norway"
        self.upload.observe(self._uploaded, "value")
        self.path.observe(self._typed, "value")
        for field in self.fields.values():
            field.observe(self._reread, "value")
        for setting in self.settings.values():
            setting.observe(self._refit, "value")
        self._reread()

    @property
    def cases(self) -> Any:
        return self._reading.cases if self._reading else None

    def _uploaded(self, change: Any) -> None:
        if change.new:
            self._open(bytes(change.new[0]["content"]), change.new[0]["name"])

    def _typed(self, change: Any) -> None:
        if path := change.new.strip():
            self._open(path, path)

    def _open(self, source: bytes | str, name: str) -> None:
        """Start afresh, since what was said of the last file may be untrue of this one."""
        self._source, self._name, self._resetting = source, name, True
        for field in (*self.fields.values(), self.settings["start"], self.settings["end"]):
            field.value = "" if isinstance(field, widgets.Text) else None
        if isinstance(source, bytes):
            self.path.value = ""
        self._resetting = False
        self._reread()

    def _reread(self, _: Any = None) -> None:
        if self._resetting:
            return
        self._reading = None
        self._show({"Reading…": []})
        given = _values(self.fields)
        if given["where"]:
            column, _, value = given["where"].partition("=")
            given["where"] = {column: value}
        try:
            self._reading = read(self._named_source(), Options(**given))
        except (DataError, ParameterError, OSError) as error:
            hint = "Each flag is a field above, or under “More options”."
            self._show({"The file cannot be read yet": [str(error), hint]})
        else:
            self._refit()

    def _named_source(self) -> str | BytesIO:
        """Give the reader an upload's name too, since it may say that the file holds deaths."""
        if isinstance(self._source, str):
            return self._source
        stream = BytesIO(self._source)
        stream.name = self._name
        return stream

    def _refit(self, _: Any = None) -> None:
        if self._resetting or self._reading is None:
            return
        cases, report, settings = self.cases, self._reading.report, _values(self.settings)
        account = {"Cautions": report.cautions, "How the file was read": report.notes}
        try:
            fit = fit_incidence(cases, **settings)
        except (DataError, ParameterError, ConvergenceError) as error:
            self._show({"No estimate": [str(error)]} | account)
        else:
            self._show(summary(cases, fit, settings["window"]) | account, fit)

    def _show(self, sections: dict[str, list[str]], fit: IncidenceFit | None = None) -> None:
        self.fit = fit
        first, *rest = sections.items()
        self.message.value = f"<p>File: {_plain(self._name)}</p>{_section(*first)}"
        self.details.value = "".join(_section(*section) for section in rest if section[1])
        self.picture.layout.display = None if fit else "none"
        if fit:
            self.picture.value = still.export(still.paint(self._chart(fit).scene()), "png")

    def _chart(self, fit: IncidenceFit) -> Explorable:
        return fit_chart(self.cases, fit)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if still.building_book() and self.fit:
            # The site has no Python behind it, so it shows the plot that the form opens on.
            return self._chart(self.fit)._repr_mimebundle_()
        fields = list(self.fields.values())
        common, rare = _row(*fields[:4], *self.settings.values()), _row(*fields[4:])
        form = [
            widgets.HTML(_INVITATION),
            _row(self.upload, self.path),
            common,
            widgets.Accordion([rare], titles=["More options"]),
            self.message,
            self.picture,
            self.details,
        ]
        text = {"text/plain": "An upload form: run this cell to use it."}
        return dict(widgets.VBox(form)._repr_mimebundle_()) | text


def _row(*children: widgets.Widget) -> widgets.Box:
    return widgets.Box(children, layout={"flex_flow": "row wrap"})


def _values(fields: dict[str, widgets.Widget]) -> dict[str, Any]:
    return {name: None if field.value == "" else field.value for name, field in fields.items()}


def _plain(text: str) -> str:
    return f'<span style="line-height:1.4">{escape(text)}</span>'


def _section(heading: str, lines: list[str]) -> str:
    return f"<b>{heading}</b><ul>{''.join(f'<li>{_plain(line)}</li>' for line in lines)}</ul>"
