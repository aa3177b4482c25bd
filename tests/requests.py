"""The requests that the browser sends, and reading their replies."""

import time


def post(client, query, *actions, lane="live", **more):
    request = {"page": "switching", "query": query, "actions": actions, "theme": "light"}
    return client.post(
        f"/_workbench/{lane}", json=request | {"visible": [], "drawn": {}} | more
    ).json


def action(name, /, **details):
    return {"action": name, **details}


def text_of(content):
    if isinstance(content, list):
        return " ".join(filter(None, map(text_of, content)))
    return text_of(content["props"].get("children")) if isinstance(content, dict) else content or ""


def until(condition, seconds=120):
    """Poll until the condition gives something, and return that."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found
