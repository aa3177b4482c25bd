"""The page, in the terms of someone who uses it."""

from playwright.sync_api import expect

expect.set_options(timeout=30_000)

MAIN_CHARTS = ("bifurcation", "irf", "simulation")


class Dashboard:
    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        self.verdict, self.changes = page.locator("#verdict"), page.locator("#changes li")
        self.message = page.get_by_role("alert")
        ours = (address, "blob:", "data:")
        self._listeners = {
            "pageerror": lambda error: self.faults.append(str(error)),
            "request": lambda asked: asked.url.startswith(ours) or self.faults.append(asked.url),
        }

    def open(self, link, charts=MAIN_CHARTS):
        for event, listener in self._listeners.items():
            self.page.on(event, listener)
        self.page.goto(self.address + link)
        for name in charts:
            expect(self.card(name).locator(".js-plotly-plot")).to_be_visible()

    def leave(self):
        """Put the tab back as it was found."""
        if self._listeners:
            self.page.unroute_all(behavior="ignoreErrors")
            self.page.mouse.up()
            self.page.evaluate("location.host && (localStorage.clear(), sessionStorage.clear())")
            self.page.goto("about:blank")
            self.page.context.clear_cookies()
        while self._listeners:
            self.page.remove_listener(*self._listeners.popitem())

    def card(self, name):
        return self.page.locator(f"[data-panel={name}]")

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def slider(self, label):
        return self.page.get_by_role("slider", name=label)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")

    def choose(self, label, option):
        self.page.get_by_role("button", name=f"{label}:").click()
        self.page.get_by_role("option", name=option).click()

    def shapes(self, name):
        """All that a chart has drawn, as the text of its SVG paths, or in a drag of its canvas."""
        canvas = self.card(name).locator("canvas:visible")
        if picture := canvas.evaluate_all("shown => shown[0]?.toDataURL()"):
            return picture
        paths = self.card(name).locator(".scatterlayer path, .shapelayer path")
        return paths.evaluate_all("paths => paths.map(path => path.getAttribute('d')).join()")

    def axis_range(self, name, axis):
        chart = self.card(name).locator(".js-plotly-plot")
        return chart.evaluate("(chart, axis) => chart.layout[axis].range", axis)

    def point(self, name, across, up=0.5):
        """The position on screen of a point of a chart's plotting area."""
        area = self.card(name).locator(".nsewdrag")
        self.card(name).scroll_into_view_if_needed()
        box = area.bounding_box()
        return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]

    def download(self, act):
        with self.page.expect_download() as download:
            act()
        return download.value.path()

    def export(self, name, kind):
        self.card(name).get_by_text("Export").click()
        self.card(name).get_by_role("button", name=kind).click()

    def open_file(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.press("Open")
        chooser.value.set_files(path)

    def until(self, condition):
        for _ in range(600):
            if condition():
                return
            self.page.wait_for_timeout(50)
        raise AssertionError("the page did not get there in 30 s")
