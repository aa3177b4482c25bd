"""What the page shows for a scenario, as what to paint into the elements of `layout`."""

import json
from collections.abc import Sequence
from copy import copy
from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.errors import HousedashError
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcomes
from housedash.runner.saved import Saved
from housedash.runner.scenario import BASELINE, Scenario
from housedash.web import controls, overlay
from housedash.web.charts.theme import Theme
from housedash.web.controls import Props, action_button, aria, data
from housedash.web.declarations import HEADLINE, SIDE_BY_SIDE, Drawing, Overlaid, Page, Scene, Tile


def to_json(content: object) -> bytes:
    """What is to be painted, or a reply that holds it, as the browser gets it."""
    return json.dumps(content, default=_element, allow_nan=False, separators=(",", ":")).encode()


def _element(component: Component) -> dict[str, Any]:
    """Many times quicker than Dash's `to_plotly_json`, and in the same order in every process."""
    props = {
        name: value
        for name, value in sorted(vars(component).items())
        if not name.startswith(("_", "available_"))
    }
    return {"type": type(component).__name__, "props": props}


class View:
    """One scenario on one page. Its parts are the headline and the panels."""

    def __init__(
        self,
        page: Page,
        scenario: Scenario,
        theme: Theme,
        outcomes: Outcomes,
        saved: Sequence[Saved] = (),
    ) -> None:
        self.page, self.scenario, self.theme, self.outcomes = page, scenario, theme, outcomes
        self.saved = [(each, outcomes.beside(each.scenario)) for each in saved]

    def at(self, scenario: Scenario) -> "View":
        """The view after a move of a slider, with the same data and overlaid results."""
        other = copy(self)
        other.scenario, other.outcomes = scenario, self.outcomes.at(scenario)
        return other

    @property
    def parts(self) -> tuple[str, ...]:
        """The page's parts, with those of the overlay if there is one."""
        headline, *panels = self.page.parts
        return headline, *(self.page.overlay_parts if self.saved else ()), *panels

    @property
    def experiments(self) -> list[str]:
        """The experiments behind all its parts, the headline's first."""
        return self._experiments_of(self.parts)

    @property
    def overlaid_experiments(self) -> list[str]:
        """Those that are also run on the saved scenarios."""
        return self._experiments_of(self.page.overlay_parts)

    def bench(self) -> Props:
        """What needs no result: the controls' marks, and what stands under the levers."""
        changes = [self._changes(), *self._switch_notes()]
        content = {"own": self.scenario.own_name, "changes": changes, "pin": self._pin()}
        painted = {
            name: {"children": children} for name, children in content.items() if self.page.presets
        }
        painted["overlay"] = data(empty=not self.saved)
        return controls.marks(self.page, self.scenario) | painted

    def stamp(self, part: str) -> str:
        """Equal for two views exactly if the part looks the same in both."""
        try:
            keys = " ".join(each.key(name)[:16] for each, name in self._sources(part))
        except HousedashError as error:  # Its data are missing.
            keys = str(error)
        names = [each.name for each, _ in self._saved_on(part)]
        if part == SIDE_BY_SIDE:  # It also lists settings on which no tile depends.
            names += [str(s.changes) for s in (self.scenario, *(e.scenario for e, _ in self.saved))]
        return " ".join([keys, str(self.scenario.pinned), self.theme.name, *names])

    def draw(self, part: str) -> dict[str, Any]:
        """A part's picture with its stamp. Raises `PendingError` if it must wait."""
        picture = self.picture(part)
        is_preview = picture["props"][f"card:{part}"]["data-preview"]
        return {"stamp": self.stamp(part) + " preview" * is_preview} | picture

    def picture(self, part: str) -> dict[str, Any]:
        """What to paint for a part, any figure, and how far its job has got.

        Where a result cannot be had, the reason stands in its place, and no stale numbers.
        """
        figure, is_preview, progress = None, False, None
        try:
            outcomes = [each.of(name) for each, name in self._sources(part)]
            progress = next((o.progress for o in outcomes if o.progress is not None), None)
            is_preview = any(outcome.is_preview for outcome in outcomes)
            props, figure = (self._headline(), None) if part == HEADLINE else self._panel(part)
        except PendingError:
            raise
        except HousedashError as error:
            props = self._failure(part, str(error))
        props[f"card:{part}"] = props.get(f"card:{part}", {}) | data(preview=is_preview)
        return {"progress": progress, "figure": figure, "props": props}

    def drawing(self, part: str) -> Drawing | None:
        """Draw any part but the headline. None means that there is nothing to show."""
        if part == SIDE_BY_SIDE:
            return overlay.side_by_side(self.page, self.scenario, self.outcomes, self.saved)
        panel = self.page.panel(part)
        result, baseline, *_ = self.outcomes.of(panel.experiment)
        settings = self.scenario.settings[panel.experiment]
        overlaid = tuple(
            Overlaid(each.name, outcomes.of(panel.experiment).result)
            for each, outcomes in self._saved_on(part)
        )
        return panel.draw(Scene(self.scenario, settings, result, baseline, self.theme, overlaid))

    def warnings(self, part: str) -> Sequence[str]:
        """The warnings that stand under any part but the headline."""
        if part != SIDE_BY_SIDE and (panel := self.page.panel(part)).shows_warnings:
            return self.outcomes.of(panel.experiment).result.warnings
        if part == (first := self.page.panels[0]).name:  # Doubts about data belong at the top.
            return self.outcomes.data_warnings(first.experiment)
        return ()

    def verdict(self) -> str:
        """The words that head the page."""
        page = self.page
        if not page.verdict:
            return self.outcomes.of(page.headline).result.verdict
        outcomes = {name: self.outcomes.of(name) for name in page.experiments_of(HEADLINE)}
        return page.verdict(self.scenario, outcomes)

    def _saved_on(self, part: str) -> list[tuple[Saved, Outcomes]]:
        return self.saved if part in self.page.overlay_parts else []

    def _experiments_of(self, parts: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(name for p in parts for name in self.page.experiments_of(p)))

    def _sources(self, part: str) -> list[tuple[Outcomes, str]]:
        """Each experiment that a part is drawn from, on each scenario that it shows."""
        others = [outcomes for _, outcomes in self._saved_on(part)]
        names = self.page.experiments_of(part)
        return [(each, name) for each in (self.outcomes, *others) for name in names]

    def _headline(self) -> Props:
        page, result = self.page, self.outcomes.of(self.page.headline).result
        props: Props = {
            "verdict": {"children": self.verdict()},
            "tiles": {"children": list(map(self._tile, page.tiles))},
            "explore": data(empty=False),
        }
        if page.next_step:
            props["pin"] = {"children": page.next_step(result)}
        for lever, name in page.edges.items():
            props |= controls.edge(self.scenario, lever, result.summary[name])
        return props

    def _panel(self, name: str) -> tuple[Props, Any]:
        drawing = self.drawing(name)
        props: Props = {f"card:{name}": data(empty=drawing is None, failed=False)}
        if not drawing:
            return props, None
        warnings = "".join(f"{warning} " for warning in self.warnings(name))
        is_chart = isinstance(drawing.body, dict)
        hint = [html.Span(f" {drawing.hint}", className="hint")] if drawing.hint else []
        props[f"title:{name}"] = {"children": drawing.title}
        props[f"note:{name}"] = {
            "children": [html.Span(warnings, className="warning"), drawing.note, *hint]
        }
        if not is_chart:
            props[f"body:{name}"] = {"children": drawing.body}
        elif drawing.height:
            props[f"body:{name}"] = {"style": f"min-height: {drawing.height}px"}
        return props, drawing.body if is_chart else None

    def _failure(self, part: str, reason: str) -> Props:
        if part == HEADLINE:
            emptied = ("tiles", "pin") if self.page.next_step else ("tiles",)
            props: Props = {"verdict": {"children": reason}, "explore": data(empty=True)}
            return props | {name: {"children": None} for name in emptied}
        return {
            f"card:{part}": data(empty=False, failed=True),
            f"title:{part}": {"children": "No result"},
            f"note:{part}": {"children": html.Span(reason, className="warning")},
        }

    def _tile(self, tile: Tile) -> Component:
        result, baseline, *_ = self.outcomes.of(tile.experiment)
        value: Any = result.summary[tile.name]
        caption, change = tile.caption_for(result), ""
        if baseline:
            before: Any = baseline.summary[tile.name]
            caption = f"baseline {tile.text(baseline)}" + f", {caption}" * tile.keeps_caption
            if None not in (value, before):
                change = tile.show_change(value - before).removeprefix(tile.show_change(0))
        return html.Div(
            [
                html.Span(tile.label, className="label"),
                html.Strong(tile.text(result)),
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

    def _switch_notes(self) -> list[Component]:
        """Say which switches a lever has turned on, and which changes have no effect."""
        scenario = self.scenario
        both = " in the baseline too" * (scenario.turned_on() == scenario.turned_on(BASELINE))
        notes = [
            f"Setting {scenario.field(lever).name_in_text} turned on "
            f"{scenario.field(switch).name_in_text}{both and ','}{both}."
            for lever, switch in scenario.parameters.switches().items()
            if switch in scenario.turned_on()
        ]
        notes += [
            f"{scenario.label(name)} has no effect unless \u201c{scenario.label(needed)}\u201d is "
            f"{scenario.field(needed).show(value)}."
            for name, needed, value in scenario.idle()
        ]
        return [html.P(html.Span(note, className="warning"), className="help") for note in notes]

    def _pin(self) -> list[Component]:
        if not self.scenario.pinned:
            return [action_button("Pin as baseline", {"action": "pin"}, className="primary")]
        return [
            action_button(
                "Pin this instead", {"action": "pin"}, disabled=not self.scenario.moved()
            ),
            action_button("Unpin", {"action": "unpin"}),
        ]
