"""What the page shows for a scenario, as what to paint into the elements of `layout`."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.result import Result
from housedash.runner.cache import key_for
from housedash.runner.execute import compute
from housedash.runner.scenario import Scenario
from housedash.web import controls
from housedash.web.charts.theme import Theme
from housedash.web.controls import Props, action_button, aria
from housedash.web.declarations import Page, Panel, Scene, Tile


class View:
    """One scenario on one page. It computes only what is asked for, and that once."""

    def __init__(self, page: Page, scenario: Scenario, theme: Theme) -> None:
        self.page, self.scenario, self.theme = page, scenario, theme
        self._results: dict[str, tuple[Result, Result | None]] = {}

    def frame(self) -> Props:
        """All but the panels: verdict, tiles, the list of changes and the controls' marks."""
        children = {
            "verdict": self._outcome(self.page.headline)[0].verdict,
            "tiles": [self._tile(tile) for tile in self.page.tiles],
            "changes": self._changes(),
            "pin": self._pin(),
        }
        marks = controls.marks(self.page, self.scenario)
        return marks | {name: {"children": content} for name, content in children.items()}

    def stamp(self, panel: Panel) -> str:
        """Equal for two views exactly if the panel looks the same in both."""
        key = key_for(
            self.page.model.name, panel.experiment, self.scenario.inputs(panel.experiment)
        )
        return f"{key[:16]} {self.scenario.pinned} {self.theme.name}"

    def panel(self, panel: Panel) -> dict[str, Any]:
        """A drawn panel: its stamp, its figure if it has one, and the properties around it."""
        result, baseline = self._outcome(panel.experiment)
        settings = self.scenario.settings[panel.experiment]
        drawing = panel.draw(Scene(self.scenario, settings, result, baseline, self.theme))
        warnings = " ".join(result.warnings)
        note = (
            [html.Span(f"{warnings} ", className="warning"), drawing.note]
            if warnings
            else drawing.note
        )
        props: Props = {
            f"title:{panel.name}": {"children": drawing.title},
            f"note:{panel.name}": {"children": note},
        }
        if not panel.is_chart:
            props[f"body:{panel.name}"] = {"children": drawing.body}
        figure = drawing.body if panel.is_chart else None
        return {"stamp": self.stamp(panel), "figure": figure, "props": props}

    def _outcome(self, experiment: str) -> tuple[Result, Result | None]:
        if experiment not in self._results:
            model, scenario = self.page.model, self.scenario
            self._results[experiment] = (
                compute(model, experiment, scenario.inputs(experiment)),
                compute(model, experiment, scenario.baseline_inputs(experiment))
                if scenario.pinned
                else None,
            )
        return self._results[experiment]

    def _tile(self, tile: Tile) -> Component:
        result, baseline = self._outcome(tile.experiment)

        def shown(value: Any) -> str:
            return tile.absent if value is None else tile.show(value)

        value: Any = result.summary[tile.name]
        caption, change = tile.caption.format(**result.summary), ""
        if baseline:
            before: Any = baseline.summary[tile.name]
            caption = f"baseline {shown(before)}"
            if None not in (value, before) and tile.show_change(value - before) != tile.show_change(
                0
            ):
                change = tile.show_change(value - before)
        return html.Div(
            [
                html.Span(tile.label, className="label"),
                html.Strong(shown(value)),
                html.Span(change, className="change"),
                html.Span(caption, className="caption"),
            ],
            className="tile",
        )

    def _changes(self) -> Component:
        scenario = self.scenario
        reference = "baseline" if scenario.pinned else "preset"
        if not (names := scenario.moved()):
            hint = "Move a lever" if scenario.pinned else "Pin a baseline, then move a lever"
            return html.P(f"{hint} to compare.", className="help")
        items = []
        for name in names:
            field = scenario.field(name)
            before, after = (
                field.show(getattr(p, name)) for p in (scenario.baseline, scenario.parameters)
            )
            undo = action_button(
                "\N{MULTIPLICATION SIGN}",
                {"action": "undo", "key": name},
                title=f"Back to {before}",
                **aria(label=f"Undo {field.label}"),
            )
            move = html.Span(f"{before} \N{RIGHTWARDS ARROW} {after}", className="move")
            items.append(html.Li([html.Span(field.label), move, undo]))
        return html.Div([html.H2(f"Changed from the {reference}"), html.Ul(items)])

    def _pin(self) -> list[Component]:
        if not self.scenario.pinned:
            return [action_button("Pin as baseline", {"action": "pin"}, className="primary")]
        return [
            action_button(
                "Pin this instead", {"action": "pin"}, disabled=not self.scenario.moved()
            ),
            action_button("Unpin", {"action": "unpin"}),
        ]
