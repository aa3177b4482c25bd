"""What must hold of any result, and of all that a page draws from it."""

import json
import re

import numpy as np
from plotly.utils import PlotlyJSONEncoder

from housedash.web.charts.theme import THEMES
from housedash.web.declarations import Overlaid, Scene
from housedash.web.pages import PAGES

NOT_A_NUMBER = re.compile(r"\b(nan|inf|NaN|None(?! [a-z]))\b|\d{16}|(,\d{3}){5}")
_SHOWN = ("children", "text", "title", "name", "ticktext", "hovertemplate")


def check_words(*texts):
    for text in texts:
        assert not NOT_A_NUMBER.search(text), text


def check_result(result):
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.verdict.endswith(".")
    check_words(result.verdict, *result.warnings)
    for name, table in result.tables.items():
        assert len({len(values) for values in table.values()}) <= 1, name
        for column, values in table.items():
            assert values.dtype.kind != "f" or not np.isinf(values).any(), f"{name}.{column}"


def check_pages(scenario, experiment, result, other=None):
    """Draw each panel and tile of the experiment. `other` serves as baseline and as overlay."""
    theme, settings = THEMES["light"], scenario.settings[experiment]
    for page in (page for page in PAGES.values() if page.model is scenario.model):
        baseline = other if page.presets else None
        overlaid = (Overlaid("Saved", other),) if other else ()
        for panels, beside in ((page.panels, ()), (page.overlays, overlaid)):
            for panel in (panel for panel in panels if panel.experiment == experiment):
                drawing = panel.draw(Scene(scenario, settings, result, baseline, theme, beside))
                if drawing:
                    check_words(drawing.title, drawing.note, *_shown(drawing.body))
        for tile in (tile for tile in page.tiles if tile.experiment == experiment):
            check_words(tile.text(result), tile.caption_for(result))
            values = [each.summary[tile.name] for each in (result, baseline) if each]
            if len(values) == 2 and None not in values:
                check_words(tile.show_change(values[0] - values[1]))


def _shown(body):
    """The texts of a figure or a table, as the browser gets them."""
    texts = []

    def collect(entries):
        for value in map(entries.get, _SHOWN):
            texts.extend(value if isinstance(value, list) else [value])
        return entries

    json.loads(json.dumps(body, cls=PlotlyJSONEncoder), object_hook=collect)
    return [text for text in texts if isinstance(text, str)]
