"""Headless Chromium, driven over a pipe by its DevTools protocol."""

import base64
import json
import os
import re
import shutil
import signal
import subprocess
import time
import zlib
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
_FLAGS = (
    *("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--hide-scrollbars"),
    *("--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"),
)
_KEY_CODES = {"Tab": 9, "Enter": 13, "Escape": 27, " ": 32}
_KEY_CODES |= {"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}
_KEY_CODES |= {"PageUp": 33, "PageDown": 34, "End": 35, "Home": 36, "k": 75}
_TYPED = {" ": " ", "Enter": "\r"}
A4, LETTER, A4_SIDEWAYS = (8.27, 11.69), (8.5, 11), (11.69, 8.27)  # inches


class Tab:
    def __init__(self, process):
        self._process, self._unread, self._calls, self._session = process, b"", 0, {}
        self.events, self.is_phone, self.size = [], False, {}
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Log"):
            self.call(f"{domain}.enable")

    def send(self, method, **params):
        self._calls += 1
        message = {"id": self._calls, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()

    def call(self, method, **params):
        self.send(method, **params)
        while (answer := self._read()).get("id") != self._calls:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, path, width=1280, height=900, phone=False):
        """As on a first visit, with nothing stored. A phone has a touch screen, and obeys the page's viewport."""
        self._load("Page.navigate", url="about:blank")
        self.call("Storage.clearDataForOrigin", origin="file://", storageTypes="local_storage")
        self.is_phone = phone
        self.call("Emulation.setTouchEmulationEnabled", enabled=phone)
        self.resize(width, height)
        self.visit(path)

    def visit(self, path):
        self._load("Page.navigate", url=Path(path).absolute().as_uri())
        self.settle()

    def reload(self):
        self._load("Page.reload")
        self.settle()

    def resize(self, width, height):
        self.size = {"width": width, "height": height}
        self.call("Emulation.setDeviceMetricsOverride", **self.size, deviceScaleFactor=1, mobile=self.is_phone)
        self.settle()

    def turn(self):
        width, height = self.size["height"], self.size["width"]
        self.resize(width, height)
        self.wait_for(f"innerWidth == {width} && innerHeight == {height}")
        self.settle()

    def settle(self):
        """Until a frame is drawn, the pointer misses any block whose layout the browser has put off."""
        self.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector):
        """What each element that is on show says."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.evaluate(f"{found}.filter(e => e.checkVisibility()).map(e => e.innerText)")

    def drawn(self, selector):
        """What each element of an SVG says."""
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map(e => e.textContent)")

    def box(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")

    def hover(self, selector):
        self.settle()
        box = self.box(selector)
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=box["x"] + 5, y=box["y"] + 5)

    def middle(self, selector):
        """Where to point, once the last change is drawn."""
        self.settle()
        box = self.box(selector)
        return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}

    def click(self, selector, times=1):
        point = self.middle(selector)
        for count in range(1, times + 1):
            for kind in ("mousePressed", "mouseReleased"):
                self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=count, **point)

    def choose(self, selector):
        """With a finger on a phone, and otherwise with the mouse."""
        self.evaluate("clicked = false; addEventListener('click', () => { clicked = true }, {once: true})")
        (self.tap if self.is_phone else self.click)(selector)
        self.wait_for("clicked")
        self.settle()

    def wheel(self, selector, down):
        self.call("Input.dispatchMouseEvent", type="mouseWheel", deltaX=0, deltaY=down, **self.middle(selector))
        self.settle()

    def swipe(self, right=0, down=0):
        """From the middle of the screen. The finger rests before it lifts, so the page does not glide on.

        As in `tap`, it does not wait for the page between its moves.
        """
        x, y, now = self.size["width"] / 2, self.size["height"] / 2, time.time()
        for step, (kind, share) in enumerate([("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)]):
            points = [{"x": x + share * right, "y": y + share * down}]
            self.send("Input.dispatchTouchEvent", type=kind, touchPoints=points, timestamp=now - 2 + step / 2)
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[], timestamp=now)
        self.settle()

    def tap(self, selector):
        """The finger lifts without waiting for the page, or else a busy machine would make it a long press."""
        self.send("Input.dispatchTouchEvent", type="touchStart", touchPoints=[self.middle(selector)])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def press(self, *keys):
        """Each is a key's name, such as `ArrowRight` or `Shift+Tab`."""
        for key in keys:
            shift, _, name = key.rpartition("+")
            event = {"key": name, "windowsVirtualKeyCode": _KEY_CODES[name], "modifiers": 8 * bool(shift)}
            self.call("Input.dispatchKeyEvent", type="keyDown", text=_TYPED.get(name, ""), **event)
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def wait_for(self, condition):
        deadline = time.monotonic() + 20
        while not self.evaluate(f"Boolean({condition})"):
            assert time.monotonic() < deadline, condition
            time.sleep(0.02)

    def downloaded(self, path):
        deadline = time.monotonic() + 20
        while not (path.exists() and path.stat().st_size):
            assert time.monotonic() < deadline, path
            time.sleep(0.02)
        return path

    def save_figure(self, name, folder):
        """Follow the link in the figure or section that has this id, and give the root of the XML that is saved."""
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        link = f"document.querySelector('#{name} .save')"
        self.evaluate(f"{link}.scrollIntoView({{block: 'center'}})")
        self.choose(f"#{name} .save")
        return ElementTree.parse(self.downloaded(folder / self.evaluate(f"{link}.download"))).getroot()

    def pdf(self, paper=A4):
        width, height = paper
        return base64.b64decode(self.call("Page.printToPDF", paperWidth=width, paperHeight=height)["data"])

    def printed_pages(self, paper=A4):
        return len(re.findall(rb"/Type /Page\b", self.pdf(paper)))

    def sheets_of(self, selector, paper=A4):
        """For each element, the sheets that it is printed on. Each gets a colour, which is then sought in the PDF."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        paint = "e.style.cssText += `; background: rgb(255 0 ${at}); print-color-adjust: exact`"
        sheets = [set() for _ in self.evaluate(f"{found}.map((e, at) => {{ {paint} }})")]
        pdf = self.pdf(paper)
        for sheet, number in enumerate(re.findall(rb"/Contents (\d+) 0 R", pdf)):
            stream = re.search(rb"\n%b 0 obj\n.*?stream\n(.*?)\nendstream" % number, pdf, re.DOTALL)[1]
            for blue in re.findall(rb"\b1 0 ([\d.]+) rg", zlib.decompress(stream)):
                sheets[round(255 * float(blue))].add(sheet)
        return sheets

    def screenshot(self):
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])

    def _load(self, method, **params):
        self.events.clear()
        self.call(method, **params)
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self._read()

    def _read(self):
        while b"\0" not in self._unread:
            more = self._process.stdout.read1()
            assert more, "Chromium has gone"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        if "method" in (parsed := json.loads(message)):
            self.events.append(parsed)
        return parsed


def svg_text(root):
    """All that a saved figure shows, with a space between its lines."""
    return " ".join("".join(text.itertext()) for text in root.iter("{http://www.w3.org/2000/svg}text"))


@contextmanager
def browser_tab(folder):
    # Chromium reads from descriptor 3 and writes to 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *_FLAGS]
    command += ["--remote-debugging-pipe", f"--user-data-dir={folder}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            yield Tab(process)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
