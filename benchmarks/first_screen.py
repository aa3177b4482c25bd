"""Server work for the first screen after a lever moves: the whole request, to its JSON."""

import itertools
import os
import tempfile

from benchmarks.report import median_seconds, report


def main() -> None:
    """Time requests whose results are not cached, beside one whose results are."""
    from housedash.runner import warm_up  # noqa: PLC0415 - after HOUSEDASH_HOME is set
    from housedash.web.app import create_app  # noqa: PLC0415

    client = create_app().server.test_client()
    warm_up.in_background().join()
    rates = (0.02 + step * 1e-4 for step in itertools.count())

    def request(query: str) -> None:
        message = {"page": "switching", "query": query, "actions": [], "theme": "light"}
        message |= {"visible": ["bifurcation", "irf", "simulation"], "drawn": {}}
        reply = client.post("/_workbench/live", json=message)
        assert reply.data.count(b'"figure":{') == 3, reply.data[:500]

    for label, start in (
        ("default", ""),
        ("baseline pinned", "baseline=pinned&"),
        ("Netherlands, limits on", "preset=NL&position_limits=true&"),
    ):
        fresh = median_seconds(lambda s=start: request(f"{s}interest_rate={next(rates)}"), 60)
        cached = median_seconds(lambda s=start: request(f"{s}interest_rate=0.04"), 60)
        baseline = f"from the cache {cached * 1e3:.1f} ms, ratio {fresh / cached:.1f}"
        report(f"First screen, {label}", f"{fresh * 1e3:.1f} ms", baseline, "40 ms", fresh <= 0.04)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["HOUSEDASH_HOME"] = home
        main()
