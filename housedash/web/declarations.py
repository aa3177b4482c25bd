"""What a model says about its page. All behaviour is generic, and lives beside this module."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from dash.development.base_component import Component

from housedash.core.fields import Value
from housedash.core.model import Model
from housedash.core.result import Result
from housedash.core.words import number
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import Scenario, key_of
from housedash.web.charts.theme import Theme

HEADLINE = "headline"  # The verdict and the tiles, as a part of the page beside its panels.
SIDE_BY_SIDE = "side_by_side"  # The tiles' numbers for each overlaid scenario.
Edits = Mapping[str, object]  # New values by scenario key; None restores the default.
Lists = Mapping[str, Mapping[Value, str]]  # By scenario key, the values to offer and their labels.


class Overlaid(NamedTuple):
    """A saved scenario's name, and its result."""

    name: str
    result: Result


@dataclass(frozen=True)
class Scene:
    """What a panel is drawn from. `baseline` is None unless one is pinned."""

    scenario: Scenario
    settings: Any
    result: Result
    baseline: Result | None
    theme: Theme
    overlaid: tuple[Overlaid, ...] = ()


@dataclass(frozen=True)
class Drawing:
    """A drawn panel: a Plotly figure or a table, under a title that says what it shows.

    The `note` goes wherever the panel goes. The `hint` says what the user can do with it, so it
    follows the note on the screen and is left out of briefs, images and printed pages.
    """

    title: str
    body: dict[str, Any] | Component
    note: str
    height: int | None = None  # In pixels, for a figure below the first screen.
    hint: str = ""


@dataclass(frozen=True)
class Button:
    """A button on a panel that edits the scenario."""

    label: str
    edits: Callable[[Scenario], Edits]


def set_at_click(*axes: str) -> Callable[[Scenario, Any, Any], Edits]:
    """A click that sets the levers which these settings put on the x and the y axis."""

    def edits(scenario: Scenario, *point: Any) -> Edits:
        pairs = zip(map(scenario.value, axes), point, strict=False)
        return {name: scenario.parameters.number(name).rounded(at) for name, at in pairs}

    return edits


def new_draw(experiment: str) -> Button:
    """The button that moves an experiment on to its next seed."""
    key = key_of(experiment, "seed")
    return Button("New draw", lambda scenario: {key: (scenario.value(key) + 1) % 1_000_000})


@dataclass(frozen=True, kw_only=True)
class Panel:
    """One card of the page.

    Attributes:
        draw: Gives None where there is nothing to show, which hides the card.
        tables: The result's tables behind it, which its CSV and its Python give.
        further_tables: Any that it has only with certain settings of its experiment.
        grids: Those of them that hold a row for each cell of a map. The workbook leaves them out.
        in_brief: False for a card that says nothing about the scenario, such as a replication.
        is_chart: Whether `draw` gives a figure and not a table.
        shows_warnings: Whether the result's warnings stand under it. One panel for each is enough.
        shape: A tall card takes two rows of the grid, and a wide one both columns.
        inline: The experiment's settings that show on the card itself.
        options: Those that show in its menu.
        on_click: What a click at (x, y) sets, or the address that it leads to.
        on_zoom: What a zoom to a span of x sets; the span is None when zooming out.
    """

    name: str
    experiment: str
    draw: Callable[[Scene], Drawing | None]
    tables: tuple[str, ...]
    further_tables: Callable[[Any], tuple[str, ...]] = lambda _: ()
    grids: tuple[str, ...] = ()
    in_brief: bool = True
    is_chart: bool = True
    shows_warnings: bool = False
    shape: Literal["plain", "tall", "wide"] = "plain"
    inline: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    buttons: tuple[Button, ...] = ()
    on_click: Callable[[Scenario, Any, Any], Edits | str] | None = None
    on_zoom: Callable[[Scenario, tuple[float, float] | None], Edits] | None = None

    def tables_in(self, scenario: Scenario) -> tuple[str, ...]:
        """The names of all the tables behind it in a scenario."""
        return *self.tables, *self.further_tables(scenario.settings[self.experiment])


@dataclass(frozen=True, kw_only=True)
class Tile:
    """A headline number, from the summary of an experiment.

    Attributes:
        caption: A few words on what it is, which may name summary values in braces, or a function
            of the summary. A pinned baseline's value replaces them.
        keeps_caption: Whether the caption stays beside the baseline's value.
        show: Writes the value.
        show_change: Writes its difference from the baseline's.
        absent: Stands in where the value does not exist.
    """

    label: str
    experiment: str
    name: str
    caption: str | Callable[[Mapping[str, Any]], str]
    show: Callable[[Any], str]
    show_change: Callable[[float], str] = str
    absent: str = ""
    keeps_caption: bool = False

    def caption_for(self, result: Result) -> str:
        """The caption under the value in a result."""
        if callable(self.caption):
            return self.caption(result.summary)
        return self.caption.format(**result.summary)

    def text(self, result: Result) -> str:
        """The value in a result, as it is shown."""
        value = result.summary[self.name]
        return self.absent if value is None else self.show(value)

    @classmethod
    def of_number(
        cls,
        label: str,
        experiment: str,
        name: str,
        caption: str,
        *,
        decimals: int,
        suffix: str = "",
        absent: str,
    ) -> "Tile":
        """A tile for a plain number, whose change is written in the same way."""
        return cls(
            label=label,
            experiment=experiment,
            name=name,
            caption=caption,
            absent=absent,
            show=lambda value: number(value, decimals) + suffix,
            show_change=lambda change: number(change, decimals, signed=True),
        )


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page. That of a model bears its name.

    Attributes:
        presets: What the presets are, such as "Country", and the name of the state with none. A
            page without this has no baseline either.
        sidebar: Stands above the levers, or alone if there are none.
        next_step: On a page without a baseline, the main button, from the headline's result.
        levers: The keys of the values that are always in view.
        absent: The shared levers that this model lacks, each with the reason.
        edges: For a lever, the headline's summary value past which its slider turns orange.
        question: The question that the page answers, in a line at the top of the sidebar.
        subtitle: What a reader must know about the model, above the levers.
        parent: The page that links here, in place of the menu.
        more: Further parameters, under headings.
        headline: The experiment whose verdict heads the page.
        verdict: Writes the headline in its place, from its outcome and the tiles', by experiment.
        states_effect: Whether the headline says what a change from the baseline does. If not,
            the brief opens with a sentence made from the tiles.
        first_screen: How many panels share the first screen.
        overlays: The panels on which saved scenarios are overlaid. They show only then.
        sidebar_after: How many of the levers stand above the sidebar.
        beneath: For a lever, the lists that stand in a row under it, each with a short label.
        lists: What those lists, and any others, offer in a scenario.
        remarks: By lever, what to say in a scenario in place of its sentence of help.
        completes: Adds to the user's edits whatever they imply on this page.
        evidence: The content of the Evidence tab, where that is not a paper's claims.
    """

    name: str
    title: str
    model: Model
    presets: tuple[str, str] | None = None
    sidebar: Callable[[], Component] | None = None
    next_step: Callable[[Result], Component] | None = None
    levers: tuple[str, ...] = ()
    absent: Mapping[str, str] = field(default_factory=dict)
    edges: Mapping[str, str] = field(default_factory=dict)
    parent: str | None = None
    question: str = ""
    subtitle: str = ""
    more: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    headline: str
    verdict: Callable[[Scenario, Mapping[str, Outcome]], str] | None = None
    states_effect: bool = False
    tiles: tuple[Tile, ...]
    panels: tuple[Panel, ...]
    first_screen: int = 3
    overlays: tuple[Panel, ...] = ()
    sidebar_after: int = 0
    beneath: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    lists: Callable[[Scenario], Lists] = lambda _: {}
    remarks: Callable[[Scenario], Mapping[str, str]] = lambda _: {}
    completes: Callable[[Scenario, Edits], Edits] = lambda _, edits: edits
    evidence: Callable[[], list[Component]] | None = None

    def controls(self) -> Iterator[tuple[str, bool]]:
        """The scenario key of each control, and whether it is shown in full and not inline."""
        for names in (self.levers, *self.more.values()):
            yield from ((name, True) for name in names)
        for keys in self.beneath.values():
            yield from ((key, False) for key in keys)
        for panel in self.panels:
            for name in (*panel.inline, *panel.options):
                yield key_of(panel.experiment, name), name in panel.options

    @property
    def parts(self) -> tuple[str, ...]:
        """The names of all that is drawn from results."""
        return HEADLINE, *(panel.name for panel in self.panels)

    @property
    def overlay_parts(self) -> tuple[str, ...]:
        """The further parts that show while saved scenarios are overlaid."""
        return (*(panel.name for panel in self.overlays), *(SIDE_BY_SIDE,) * bool(self.presets))

    def experiments_of(self, part: str) -> list[str]:
        """The experiments that a part is drawn from."""
        if part not in (HEADLINE, SIDE_BY_SIDE):
            return [self.panel(part).experiment]
        return list(dict.fromkeys([self.headline, *(tile.experiment for tile in self.tiles)]))

    def panel(self, name: str) -> Panel:
        """Look up a panel."""
        return next(panel for panel in (*self.panels, *self.overlays) if panel.name == name)
