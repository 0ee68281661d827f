"""Headless Chromium and Firefox behind one interface. Both speak WebDriver BiDi on 127.0.0.1."""

import base64
import contextlib
import json
import os
import re
import signal
import subprocess
import time
import urllib.request

import websocket

SECONDS = 60
KEYS = {"Escape": "\ue00c", "End": "\ue010", "Home": "\ue011",
        "Left": "\ue012", "Up": "\ue013", "Right": "\ue014", "Down": "\ue015"}
CHROMIUM_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                  "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
                  "--host-resolver-rules=MAP * ~NOTFOUND"]
FIREFOX_PREFERENCES = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
}


@contextlib.contextmanager
def started(command, folder, announcement):
    """Runs a program for the length of the block, and gives the port that it announces."""
    log = folder / "log"
    environment = {**os.environ, "HOME": str(folder), "TMPDIR": str(folder), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    with log.open("w") as out:
        process = subprocess.Popen(command, stdout=out, stderr=out, env=environment, start_new_session=True)
    try:
        deadline = time.monotonic() + SECONDS
        while not (found := re.search(announcement, log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{command[0]} did not start:\n{log.read_text()}")
            time.sleep(0.05)
        yield found[1]
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextlib.contextmanager
def chromium(folder):
    flags = [*CHROMIUM_FLAGS, f"--user-data-dir={folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    wishes = {"capabilities": {"alwaysMatch": {"webSocketUrl": True, "goog:chromeOptions": {"args": flags}}}}
    with started(["chromedriver", "--port=0"], folder, r"successfully on port (\d+)") as port:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{port}/session", json.dumps(wishes).encode(), SECONDS) as answer:
            address = json.load(answer)["value"]["capabilities"]["webSocketUrl"]
        yield Browser(address.replace("localhost", "127.0.0.1"), has_session=True)


@contextlib.contextmanager
def firefox(folder):
    (folder / "user.js").write_text("".join(
        f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in FIREFOX_PREFERENCES.items()))
    command = ["firefox-esr", "--headless", "--no-remote", "--profile", folder, "--remote-debugging-port=0", "about:blank"]
    with started(command, folder, r"BiDi listening on ws://127.0.0.1:(\d+)") as port:
        yield Browser(f"ws://127.0.0.1:{port}/session", has_session=False)


class Browser:
    """One tab. Its pointer, touch and keys are the browser's own input, not events made by a script."""

    def __init__(self, address, has_session):
        self.socket = websocket.create_connection(address, SECONDS, suppress_origin=True, http_no_proxy=["127.0.0.1"])
        self.calls = 0
        if not has_session:
            self.call("session.new", capabilities={})
        self.tab = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method, **parameters):
        self.calls += 1
        self.socket.send(json.dumps({"id": self.calls, "method": method, "params": parameters}))
        while (answer := json.loads(self.socket.recv())).get("id") != self.calls:
            pass
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['message']}")
        return answer["result"]

    def preload(self, script):
        self.call("script.addPreloadScript", functionDeclaration=f"() => {{ {script} }}")

    def resize(self, width, height):
        self.call("browsingContext.setViewport", context=self.tab, viewport={"width": width, "height": height})

    def visit(self, address):
        self.call("browsingContext.navigate", context=self.tab, url=address, wait="complete")

    def evaluate(self, expression):
        answer = self.call("script.evaluate", target={"context": self.tab}, awaitPromise=True,
                           expression=f"(async () => JSON.stringify((await ({expression})) ?? null))()")
        if answer["type"] != "success":
            raise RuntimeError(f"{expression}: {answer['exceptionDetails']['text']}")
        return json.loads(answer["result"]["value"])

    def point(self, x, y):
        self.use_pointer("mouse", x, y, [])

    def tap(self, x, y):
        self.use_pointer("touch", x, y, [{"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}])

    def use_pointer(self, kind, x, y, then):
        moves = [{"type": "pointerMove", "x": round(x), "y": round(y)}, *then]
        self.call("input.performActions", context=self.tab,
                  actions=[{"type": "pointer", "id": kind, "parameters": {"pointerType": kind}, "actions": moves}])

    def press(self, *keys):
        strokes = [{"type": stroke, "value": KEYS[key]} for key in keys for stroke in ("keyDown", "keyUp")]
        self.call("input.performActions", context=self.tab, actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def screenshot(self):
        return base64.b64decode(self.call("browsingContext.captureScreenshot", context=self.tab, origin="document")["data"])
