"""Charts and tables of the economy before the boom."""

from collections.abc import Callable, Mapping

from housedash.core.words import number
from housedash.models.us_boom.moments import MOMENTS
from housedash.web.charts.figure import DASH, Axis, Figure
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table, with_baseline


def by_age(
    title: str, unit: str, columns: Mapping[str, str], top: float | None = None
) -> Callable[[Scene], Drawing]:
    """The drawing of up to three profiles, on an axis that ends at `top` or else fits them."""

    def draw(scene: Scene) -> Drawing:
        theme, is_share = scene.theme, unit.startswith("%")
        profiles = scene.result.tables["profiles"]
        before = scene.baseline.tables["profiles"] if scene.baseline else profiles
        series = [each[column] for each in (profiles, before) for column in columns]
        high = top or Axis.around_zero("", *series, least=0.001).high
        age = profiles["age"]
        figure = Figure(theme, Axis("Age", age[0], age[-1]), Axis(unit, 0, high, is_share))
        for (column, label), dash in zip(columns.items(), ("solid", DASH, "dot"), strict=False):
            if scene.baseline:
                figure.line(age, before[column], theme.baseline, width=1.4, dash=dash)
            figure.line(age, profiles[column], theme.accent, dash=dash, label=label)
        shown = {label: profiles[column] for column, label in columns.items()}
        figure.hover(age, "Age", shown, ".2%" if is_share else ".2f")
        return Drawing(title, figure.to_dict(), "")

    return draw


def moments(title: str, *, targeted: bool) -> Callable[[Scene], Drawing]:
    """The table of the paper's targeted moments, or of the others, beside ours."""

    def shown(value: float | None) -> str:
        return "" if value is None else number(value, 4 if 0 < abs(value) < 0.01 else 2)

    def draw(scene: Scene) -> Drawing:
        now, before = (
            rows_of(x.tables["moments"]) for x in (scene.result, scene.baseline or scene.result)
        )
        rows = [
            [
                MOMENTS[row["moment"]].label,
                shown(row["data"]),
                shown(row["slides"]),
                with_baseline(shown(row["ours"]), shown(old["ours"])),
            ]
            for row, old in zip(now, before, strict=True)
            if row["targeted"] == targeted
        ]
        note = "Data: the 1998 Survey of Consumer Finances, as the paper reports it."
        return Drawing(title, table(("", "Data", "Paper", "This model"), rows), note)

    return draw
