"""What the page shows for a scenario, as what to paint into the elements of `layout`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.data.store import Store
from housedash.runner.cache import key_for
from housedash.runner.execute import compute, data_for, table_for
from housedash.runner.scenario import Scenario
from housedash.web import controls
from housedash.web.charts.theme import Theme
from housedash.web.controls import Props, action_button, aria, data
from housedash.web.declarations import Page, Panel, Scene, Tile


class View:
    """One scenario on one page. It computes only what is asked for, and that once.

    A draft, as during a drag, uses each experiment's quicker settings.
    """

    def __init__(
        self, page: Page, scenario: Scenario, theme: Theme, store: Store, is_draft: bool = False
    ) -> None:
        self.page, self.scenario, self.theme = page, scenario, theme
        self.is_draft = is_draft
        self._data = cache(lambda experiment: data_for(scenario, experiment, store))
        self._table = cache(lambda experiment: table_for(scenario, experiment, store))
        self._key = cache(self._input_key)
        self.outcome = cache(self._outcome)

    def frame(self) -> Props:
        """All but the panels: verdict, tiles, what stands under the levers, and their marks."""
        page, result = self.page, self.outcome(self.page.headline)[0]
        content: dict[str, Any] = {
            "verdict": result.verdict,
            "tiles": list(map(self._tile, page.tiles)),
        }
        if page.presets:
            content |= {
                "own": self.scenario.own_name,
                "changes": self._changes(),
                "pin": self._pin(),
            }
        elif page.next_step:
            content["pin"] = page.next_step(result)
        return self._framed(
            content,
            {lever: result.summary[name] for lever, name in page.edges.items()},
            is_blocked=False,
        )

    def blocked_frame(self, reason: str) -> Props:
        """The page when the headline cannot be computed: the reason, and no stale numbers."""
        content = {"verdict": reason, "tiles": None} | (
            {"pin": None} if self.page.next_step else {}
        )
        return self._framed(content, {}, is_blocked=True)

    def stamp(self, panel: Panel) -> str:
        """Equal for two views exactly if the panel looks the same in both."""
        return f"{self._key(panel.experiment)[:16]} {self.scenario.pinned} {self.theme.name}"

    def panel(self, panel: Panel) -> dict[str, Any]:
        """A drawn panel: its stamp, its figure if it has one, and what to paint around it."""
        name, (result, baseline) = panel.name, self.outcome(panel.experiment)
        settings = self.scenario.settings[panel.experiment]
        drawing = panel.draw(Scene(self.scenario, settings, result, baseline, self.theme))
        props: Props = {f"card:{name}": data(empty=drawing is None)}
        if drawing:
            warnings = "".join(f"{warning} " for warning in result.warnings if panel.shows_warnings)
            props[f"title:{name}"] = {"children": drawing.title}
            props[f"note:{name}"] = {
                "children": [html.Span(warnings, className="warning"), drawing.note]
            }
            if not panel.is_chart:
                props[f"body:{name}"] = {"children": drawing.body}
            elif drawing.height:
                props[f"body:{name}"] = {"style": f"min-height: {drawing.height}px"}
        figure = drawing.body if drawing and panel.is_chart else None
        return {"stamp": self.stamp(panel), "figure": figure, "props": props}

    def _framed(
        self, content: Mapping[str, Any], edges: Mapping[str, Any], is_blocked: bool
    ) -> Props:
        props = {name: {"children": children} for name, children in content.items()}
        return (
            props
            | controls.marks(self.page, self.scenario, edges)
            | {"explore": data(empty=is_blocked)}
        )

    def _completed(self, experiment: str, inputs: Inputs[Any, Any]) -> Inputs[Any, Any]:
        if self.is_draft:
            draft = self.page.model.experiments[experiment].draft
            inputs = replace(inputs, settings=inputs.settings.model_copy(update=draft))
        return replace(inputs, data=self._data(experiment), table=self._table(experiment))

    def _input_key(self, experiment: str) -> str:
        inputs = self._completed(experiment, self.scenario.inputs(experiment))
        return key_for(self.page.model.name, experiment, inputs)

    def _outcome(self, experiment: str) -> tuple[Result, Result | None]:
        """The scenario's result, and the baseline's if one is pinned."""

        def run(inputs: Inputs[Any, Any]) -> Result:
            return compute(self.page.model, experiment, self._completed(experiment, inputs))

        compares = self.scenario.pinned and self.page.presets
        baseline = run(self.scenario.baseline_inputs(experiment)) if compares else None
        return run(self.scenario.inputs(experiment)), baseline

    def _tile(self, tile: Tile) -> Component:
        result, baseline = self.outcome(tile.experiment)

        def shown(value: Any) -> str:
            return tile.absent if value is None else tile.show(value)

        value: Any = result.summary[tile.name]
        caption, change = tile.caption.format(**result.summary), ""
        if baseline:
            before: Any = baseline.summary[tile.name]
            caption = f"baseline {shown(before)}"
            if None not in (value, before):
                change = tile.show_change(value - before).removeprefix(tile.show_change(0))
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
        reference = "baseline" if scenario.pinned else "start"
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
