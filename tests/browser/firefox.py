"""Drives a stock Firefox over Marionette, its built-in protocol. Playwright needs a patched one."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

TIMEOUT = 120
PREFERENCES = {
    "marionette.port": 0,
    # No name resolves, so only loopback can be reached.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "browser.startup.page": 0,
    "dom.ipc.processPrelaunch.enabled": False,
}


class Firefox:
    def __init__(self, port):
        self._connection = socket.create_connection(("127.0.0.1", port), TIMEOUT).makefile("rwb")
        self._receive()
        self.command("WebDriver:NewSession", timeouts={"script": 1000 * TIMEOUT})

    def _receive(self):
        length = b""
        while (character := self._connection.read(1)) != b":":
            assert character, "Firefox closed the connection."
            length += character
        return json.loads(self._connection.read(int(length)))

    def command(self, name, **parameters):
        message = json.dumps([0, 1, name, parameters]).encode()
        self._connection.write(b"%d:%s" % (len(message), message))
        self._connection.flush()
        _, _, error, result = self._receive()
        assert error is None, f"{name}: {error}"
        return result

    def goto(self, address):
        for url in ("about:blank", address):
            self.command("WebDriver:Navigate", url=url)

    def evaluate(self, expression):
        return self.command("WebDriver:ExecuteScript", script=f"return {expression}", args=[])["value"]

    def wait_for(self, expression):
        deadline = time.monotonic() + TIMEOUT
        while not self.evaluate(expression):
            assert time.monotonic() < deadline, f"{expression} never held.\n{self.evaluate('document.body.innerText')}"
            time.sleep(0.1)

    def type(self, selector, text):
        [element] = self.command("WebDriver:FindElement", using="css selector", value=selector)["value"].values()
        self.command("WebDriver:ElementClear", id=element)
        self.command("WebDriver:ElementSendKeys", id=element, text=text)


@contextmanager
def running_firefox(profile):
    program = os.environ.get("POIBIN_FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "Firefox was not found. Install it (on Debian: firefox-esr), or set POIBIN_FIREFOX to its path."
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with (profile / "log.txt").open("w") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, env=os.environ | {"HOME": str(profile)})
    try:
        yield Firefox(_announced_port(profile, process))
    finally:
        process.terminate()
        process.wait(TIMEOUT)


def _announced_port(profile, process):
    announcement = profile / "MarionetteActivePort"
    deadline = time.monotonic() + TIMEOUT
    while not (announcement.exists() and announcement.read_text()):
        assert process.poll() is None and time.monotonic() < deadline, (profile / "log.txt").read_text()
        time.sleep(0.1)
    return int(announcement.read_text())
