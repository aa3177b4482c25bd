"""The OECD's house price indicators, fetched only when the user asks."""

import http.client
import os
import re
import ssl
import time
import urllib.error
import urllib.request
from contextlib import suppress
from datetime import date
from urllib.parse import urlsplit

import truststore

from housedash.core.errors import InputError, quote
from housedash.data.dataset import Dataset
from housedash.data.files.sheet import MAX_BYTES, too_large
from housedash.data.misread import replaces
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
_PROXY_ANSWERS = {
    407: "Your proxy wants a login, or refused the one given (HTTP 407). Set HTTPS_PROXY to "
    "http://USER:PASSWORD@HOST:PORT, and start housedash again. A proxy that takes only a Windows "
    "sign-in cannot be used.",
    403: "Your proxy does not allow this address (HTTP 403). Ask your IT department to allow it.",
}
_SERVER_ANSWERS = {
    429: "It allows few downloads an hour (HTTP 429, too many requests): try again later.",
    407: _PROXY_ANSWERS[407],
    403: "The request was refused (HTTP 403). The OECD refuses VPNs, and some offices block the "
    "address: leave the VPN, or ask your IT department.",
}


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
        opener = urllib.request.build_opener(urllib.request.HTTPSHandler(context=_tls_context()))
        with opener.open(request, timeout=seconds) as reply:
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
        raise InputError(_cause(error, address, seconds)) from None


def _tls_context() -> ssl.SSLContext:
    """Verify servers against the system's root certificates, and any in `SSL_CERT_FILE`.

    Python's default context does not ask the system to verify, and from 3.13 it refuses many
    companies' own roots over a detail of their form.
    """
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN  # The file may hold an intermediate.
    if roots := os.environ.get("SSL_CERT_FILE"):
        with suppress(OSError):  # The system's roots may do. If not, the message names the file.
            context.load_verify_locations(roots)
    return context


def _cause(error: Exception, address: str, seconds: float) -> str:
    """What went wrong, and what the user can do about it."""
    if isinstance(error, urllib.error.HTTPError):
        error.close()
        other = f"The server answered with an error (HTTP {error.code})."
        return _SERVER_ANSWERS.get(error.code, other)
    reason = error.reason if isinstance(error, urllib.error.URLError) else error
    # For an https address, http.client gives the proxy's status only in this text.
    if tunnel := re.match(r"Tunnel connection failed: (\d+)", str(reason)):
        other = (
            f"Your proxy could not reach the server (HTTP {tunnel[1]}). Try again later, or ask "
            "your IT department."
        )
        return _PROXY_ANSWERS.get(int(tunnel[1]), other)
    if isinstance(reason, ssl.SSLCertVerificationError):
        return _certificate_cause(reason)
    if isinstance(reason, TimeoutError):
        return f"It timed out after {seconds:g} s."
    if isinstance(reason, http.client.IncompleteRead | ConnectionResetError):
        return _CUT_OFF
    if isinstance(reason, ssl.SSLError):
        return (
            "A secure connection could not be set up. A proxy, a firewall or a network's sign-in "
            "page may be in the way: check HTTPS_PROXY, or ask your IT department."
        )
    # Never the error's whole text, which may quote the proxy's password.
    detail = getattr(reason, "strerror", None) or type(reason).__name__
    if _goes_through_proxy(address):
        return (
            f"There is no connection to your proxy ({detail}). Check its address in HTTPS_PROXY or "
            "in the system's settings: it should read http://HOST:PORT."
        )
    return f"There is no connection ({detail}): check the network, and HTTPS_PROXY for a proxy."


def _goes_through_proxy(address: str) -> bool:
    try:
        url = urlsplit(address)
    except ValueError:
        return False
    return url.scheme in urllib.request.getproxies() and not urllib.request.proxy_bypass(url.netloc)


def _certificate_cause(error: ssl.SSLCertVerificationError) -> str:
    detail = getattr(error, "verify_message", None) or "no reason was given"
    cause = f"The server's certificate could not be verified ({detail.rstrip('.')})."
    if re.search("expired|not yet valid|validity period", detail):
        return f"{cause} Check this computer's date. If it is right, tell your IT department."
    if re.search("mismatch|does not match", detail):
        return (
            f"{cause} Another server answered, such as a network's sign-in page. Sign in with a "
            "browser, or ask your IT department."
        )
    if roots := os.environ.get("SSL_CERT_FILE"):
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(roots)
        except OSError:
            return (
                f"{cause} SSL_CERT_FILE names {quote(roots, 200)}, which cannot be read as "
                "certificates in PEM format. Correct or remove it, and start housedash again."
            )
    return (
        f"{cause} If your office inspects secure traffic, ask your IT department for its root "
        "certificate as a PEM file, name that file in SSL_CERT_FILE, and start housedash again."
    )


def _understand(content: bytes) -> Reading:
    options = Options(name=NAME, source="OECD", vintage=f"download of {date.today()}")
    try:
        return read(content, NAME, options)
    except InputError as error:
        raise InputError(f"The reply is not the data, and may be an error page. {error}") from None


def _refuse_if_cut_off(content: bytes, dataset: Dataset, store: Store) -> None:
    """A reply that just stops may have stopped early: mid-line, or short of the last download."""
    earlier = (each for each in store.own() if each.origin.name == NAME)
    if not content.endswith(b"\n") or any(not replaces(dataset, each) for each in earlier):
        raise InputError(_CUT_OFF)
