"""The sliders, a prediction and a cell, in Firefox."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest

CHAPTER = "chapters/vigilance/01-sir.html"
LEFT, RIGHT, ENTER, HOME = "\ue012", "\ue014", "\ue007", "\ue011"


class Marionette:
    """Firefox's own protocol. Mozilla's client for it would hold psutil and IPython back."""

    def __init__(self, connection):
        self.stream = connection.makefile("rwb")
        self._receive()
        self.call("NewSession")

    def _receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def call(self, command, **arguments):
        message = json.dumps([0, 1, f"WebDriver:{command}", arguments]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self._receive()
        assert not error, error
        return result.get("value")

    def find(self, selector):
        found = eventually(lambda: self.script("document.querySelector(arguments[0])", selector))
        (element,) = found.values()
        return element

    def script(self, expression, *arguments):
        return self.call("ExecuteScript", script=f"return {expression}", args=arguments)

    def type(self, selector, keys):
        self.call("ElementSendKeys", id=self.find(selector), text=keys)

    def wait_for_text(self, selector, text):
        eventually(lambda: text in self.call("GetElementText", id=self.find(selector)))


def eventually(check, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, "Firefox did not get there in time"
        time.sleep(0.2)
    return found


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program and not os.environ.get("CI"):
        pytest.skip("Firefox is not installed")
    assert program, "install firefox-esr"
    profile = tmp_path_factory.mktemp("firefox")
    # Whatever Firefox would fetch for itself goes to a proxy that is bound but not listening.
    with socket.socket() as nowhere:
        nowhere.bind(("127.0.0.1", 0))
        preferences = {
            "marionette.port": 0,
            "app.update.disabledForTesting": True,
            "datareporting.policy.dataSubmissionEnabled": False,
            "network.captive-portal-service.enabled": False,
            "network.connectivity-service.enabled": False,
            "network.dns.disabled": True,
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            "network.proxy.type": 1,
        }
        for scheme in ("http", "ssl"):
            preferences[f"network.proxy.{scheme}"] = "127.0.0.1"
            preferences[f"network.proxy.{scheme}_port"] = nowhere.getsockname()[1]
        lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in preferences.items())
        (profile / "user.js").write_text("\n".join(lines), encoding="utf-8")
        command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
        with subprocess.Popen(command, env=os.environ | {"HOME": str(profile)}) as process:
            try:
                file = profile / "MarionetteActivePort"
                port = int(eventually(lambda: file.exists() and file.read_bytes()))
                with socket.create_connection(("127.0.0.1", port), timeout=180) as connection:
                    yield Marionette(connection)
            finally:
                process.terminate()


@pytest.mark.parametrize("scheme", ["http", "file"])
def test_sliders_load_their_frames(firefox, site, html, scheme):
    firefox.call(
        "Navigate", url=f"{site}/{CHAPTER}" if scheme == "http" else (html / CHAPTER).as_uri()
    )
    figure = "[data-name=epidemic][data-ready]"
    firefox.type(f"{figure} [name=beta]", LEFT)
    firefox.type(f"{figure} [name=days]", HOME)
    firefox.wait_for_text(f"{figure} dd", "1.35")
    assert firefox.script(f"document.querySelector('{figure} .ec-line').getBBox().width") > 300


def test_a_prediction_takes_a_guess(firefox, site):
    firefox.call("Navigate", url=f"{site}/{CHAPTER}")
    lesson = firefox.find(".predict-lesson p")
    assert not firefox.call("IsElementDisplayed", id=lesson)
    firefox.type(".ec-pad", RIGHT * 20 + ENTER)
    firefox.wait_for_text(".ec-ask", "you drew 100%")
    assert firefox.call("IsElementDisplayed", id=lesson)


def test_a_cell_runs(firefox, site):
    firefox.call("Navigate", url=f"{site}/{CHAPTER}")
    firefox.find(".cell:has(.stream) .ec-run")
    firefox.script("document.querySelector('.cell:has(.stream):has(.ec-run)').id = 'tried'")
    cell = "#tried"
    printed = firefox.call("GetElementText", id=firefox.find(f"{cell} .stream"))
    firefox.type(f"{cell} .ec-run", ENTER)
    firefox.wait_for_text(f"{cell} .ec-outputs", printed)
    assert printed.startswith("formula 0.89")
