"""A page as its reader uses it."""

import csv
import json
import time

PATIENCE = 10


def number(text):
    return float(text.replace("−", "-"))


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.02)
    return found


class Page:
    def __init__(self, browser, folder, fragment="", size=(1280, 900)):
        self.browser, self.folder = browser, folder
        browser.visit("about:blank")
        browser.resize(*size)
        browser.point(0, 0)
        browser.visit((folder / "report.html").as_uri() + fragment)
        wait_for(lambda: self.js("!document.querySelector('[aria-busy]')"), "the page")
        self.settle()

    def js(self, expression, *values):
        return self.browser.evaluate(expression % tuple(map(json.dumps, values)))

    def settle(self):
        self.js("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def table(self, name):
        with (self.folder / name).open() as file:
            return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]

    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    def text(self, selector):
        return self.js("document.querySelector(%s).textContent", selector)

    def texts(self, title, selector):
        return self.js("[...titled(%s).querySelectorAll(%s)].map(element => element.textContent)", title, selector)

    def readout(self, title):
        return self.texts(title, ".readout")[0]

    def values(self, title):
        """Returns a chart's place and then its values, or a picture's value."""
        return self.texts(title, ".readout b")

    def pixel(self, title, across, up):
        self.js("titled(%s).scrollIntoView({ block: 'center' })", title)
        area = self.js("titled(%s).querySelector('.u-over').getBoundingClientRect()", title)
        return area["left"] + across * area["width"], area["bottom"] - up * area["height"]

    def point(self, title, across, up=0.5):
        self.browser.point(*self.pixel(title, across, up))
        self.settle()

    def tap(self, title, across, up=0.5):
        before = self.readout(title)
        self.browser.tap(*self.pixel(title, across, up))
        wait_for(lambda: self.readout(title) != before, "the tap")

    def press_on(self, title, *keys):
        self.js("titled(%s).querySelector('.plot').focus()", title)
        self.browser.press(*keys)

    def move(self, control, *keys):
        """Uses a control by keyboard, which leaves the pointer where it is."""
        for key in keys:
            before = self.text("#controls")
            self.js("document.getElementById(%s).focus({ preventScroll: true })", control)
            self.browser.press(key)
            wait_for(lambda: self.text("#controls") != before, f"{key} on {control}")

    def shows(self, selector, text):
        wait_for(lambda: text in self.text(selector), f"'{text}' in {selector}")

    def has_address(self, fragment):
        wait_for(lambda: self.js("location.hash") == fragment, f"the address {fragment}")

    def is_marked(self, boundary, across, up):
        """Returns whether the first picture has the colour that the legend gives a boundary near a point."""
        colour = self.js("[...document.querySelectorAll('#boundaries span')]"
                         ".find(entry => entry.textContent.startsWith(%s)).firstChild.style.backgroundColor", boundary)
        return colour in self.js("coloursAt('A', %s, %s, 4)", across, up)
