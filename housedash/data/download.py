"""The OECD's house price indicators, fetched only when the user asks."""

import http.client
import os
import time
import urllib.error
import urllib.request
from datetime import date

from housedash.core.errors import InputError
from housedash.data.dataset import Dataset
from housedash.data.files.sheet import MAX_BYTES, too_large
from housedash.data.options import Options
from housedash.data.reading import Reading, read
from housedash.data.store import Store

ADDRESS = (
    "https://sdmx.oecd.org/public/rest/data/OECD.ECO.MPD,DSD_AN_HOUSE_PRICES@DF_HOUSE_PRICES,1.0/"
    ".Q..?startPeriod=1970-Q1&format=csvfilewithlabels"
)
NAME = "oecd"
SECONDS = 180.0

_CUT_OFF = "The reply was cut off."


class DownloadError(InputError):
    """The download failed, and the store is as it was."""

    def __init__(self, cause: str) -> None:
        self.cause = f"The download from the OECD failed. {cause} Your stored data are unchanged."
        super().__init__(
            f"{self.cause} You can save the file with a browser and import it: {ADDRESS}"
        )


def update(store: Store, seconds: float = SECONDS) -> tuple[Dataset, Reading]:
    """Download the indicators, in place of the last download unless they hold less."""
    try:
        content, is_whole = _fetch(os.environ.get("HOUSEDASH_OECD_URL") or ADDRESS, seconds)
        reading = _understand(content)
        dataset = reading.dataset()
        if not is_whole:
            _refuse_if_cut_off(content, dataset, store)
    except InputError as error:
        raise DownloadError(str(error)) from None
    return store.add(dataset), reading


def _fetch(address: str, seconds: float) -> tuple[bytes, bool]:
    """The reply, and whether the server said where it ends."""
    deadline = time.monotonic() + seconds
    content = bytearray()
    try:
        request = urllib.request.Request(address, headers={"User-Agent": "housedash"})
        # A new opener reads the proxy settings as they are now.
        with urllib.request.build_opener().open(request, timeout=seconds) as reply:
            length = reply.headers.get("Content-Length", "")
            while chunk := reply.read1(1 << 16):
                content += chunk
                if len(content) > MAX_BYTES:
                    raise too_large("The reply is")
                if time.monotonic() > deadline:
                    raise TimeoutError
            if length.isdecimal() and len(content) < int(length):
                raise InputError(_CUT_OFF)
            return bytes(content), bool(length or reply.headers.get("Transfer-Encoding"))
    except InputError:
        raise
    except (OSError, http.client.HTTPException, ValueError) as error:
        raise InputError(_cause(error, seconds)) from None


def _cause(error: Exception, seconds: float) -> str:
    if isinstance(error, urllib.error.HTTPError):
        error.close()
        return {
            429: "It allows few downloads an hour (HTTP 429, too many requests): try again later.",
            403: "It refused the request (HTTP 403), as it does from VPNs.",
            407: "Your proxy wants a login (HTTP 407): put it in HTTPS_PROXY.",
        }.get(error.code, f"The server answered with an error (HTTP {error.code}).")
    reason = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(reason, TimeoutError):
        return f"It timed out after {seconds:g} s."
    if isinstance(reason, http.client.IncompleteRead | ConnectionResetError):
        return _CUT_OFF
    detail = getattr(reason, "strerror", None) or type(reason).__name__
    return f"There is no connection ({detail}): check the network, and HTTPS_PROXY for a proxy."


def _understand(content: bytes) -> Reading:
    options = Options(name=NAME, source="OECD", vintage=f"download of {date.today()}")
    try:
        return read(content, NAME, options)
    except InputError as error:
        raise InputError(f"The reply is not the data, and may be an error page. {error}") from None


def _refuse_if_cut_off(content: bytes, dataset: Dataset, store: Store) -> None:
    """A reply that just stops may have stopped early: mid-line, or short of the last download."""
    earlier = (each for each in store.own() if each.origin.name == NAME)
    if not content.endswith(b"\n") or any(not dataset.covers(each) for each in earlier):
        raise InputError(_CUT_OFF)
