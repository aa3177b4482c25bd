"""A phone, and real touches on it: they go through Chromium's own handling of gestures."""

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def centre(element, across=0.5):
    """A point of an element, once that is in the middle of the screen."""
    element.evaluate("element => element.scrollIntoView({block: 'center'})")
    box = element.bounding_box()
    return box["x"] + across * box["width"], box["y"] + box["height"] / 2


def swipe(page, start, right=0, up=0, moves=8):
    """Put a finger down, move it, and lift it once it has come to rest."""
    session = page.context.new_cdp_session(page)

    def touch(kind, *points):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    x, y = start
    touch("touchStart", {"x": x, "y": y})
    for move in range(1, moves + 1):
        touch("touchMove", {"x": x + right * move / moves, "y": y - up * move / moves})
    page.wait_for_timeout(120)  # Or the page would glide on.
    touch("touchEnd")
    session.detach()
