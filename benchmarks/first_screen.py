"""Server work for each first screen after a lever moves: the whole request, to its JSON."""

import itertools
import os
import tempfile
from functools import partial

from benchmarks.report import median_seconds, report

# The page, what the link starts with, the lever that moves, and its first value.
CASES = (
    ("switching", "", "interest_rate", 0.02),
    ("switching", "baseline=pinned&", "interest_rate", 0.03),
    ("switching", "preset=NL&position_limits=true&", "interest_rate", 0.03),
    ("currency_union", "", "home_supply_elasticity", 2),
    ("animal_spirits", "", "loan_to_value", 0.5),
)


def main() -> None:
    """Time requests whose results are not cached, beside one whose results are."""
    from housedash.runner import warm_up  # noqa: PLC0415 - after HOUSEDASH_HOME is set
    from housedash.web.app import create_app  # noqa: PLC0415
    from housedash.web.pages import PAGES  # noqa: PLC0415

    client = create_app().server.test_client()

    def request(page: str, start: str, values: "itertools.count[float]") -> None:
        visible = [panel.name for panel in PAGES[page].panels[: PAGES[page].first_screen]]
        message = {
            "page": page,
            "query": f"{start}{next(values)}",
            "theme": "light",
            "dragging": True,
        }
        reply = client.post(
            "/_workbench/live", json=message | {"actions": [], "visible": visible, "drawn": {}}
        )
        assert reply.data.count(b'"figure":{') >= 2, reply.data[:500]

    for page, start, lever, value in CASES:
        warm_up.in_background(PAGES[page].model).join()
        fresh, cached = (
            median_seconds(
                partial(request, page, f"{start}{lever}=", itertools.count(value, step)), 60
            )
            for step in (1e-4, 0)
        )
        baseline = f"from the cache {cached * 1e3:.1f} ms, ratio {fresh / cached:.1f}"
        report(
            f"First screen, {page}?{start}",
            f"{fresh * 1e3:.1f} ms",
            baseline,
            "40 ms",
            fresh <= 0.04,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["HOUSEDASH_HOME"] = home
        main()
