"""Access control and security headers: the middleware that every request passes through."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MEGABYTE = 2**20

_UPLOADS = ("/add", "/columns")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?", re.ASCII)
_OWN = (
    "default-src 'none'; script-src 'self'; font-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": f"{_OWN}; style-src 'self'; img-src 'self' blob:; connect-src 'self'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-cache",
}
# Editions and plots carry their own styles, and have no business with the workbench's routes.
DOCUMENT_POLICY = {
    "Content-Security-Policy": (
        f"{_OWN}; style-src 'self' 'unsafe-inline'; img-src 'self' data:; object-src 'self'"
    )
}


@dataclass(frozen=True, slots=True)
class Access:
    address: str = "127.0.0.1"
    """The one that the server listens on."""
    names: tuple[str, ...] = ()
    """The host names by which it may be asked for, besides localhost."""
    read_only: bool = False
    upload_limit: int = 500 * MEGABYTE

    @property
    def writable(self) -> bool:
        """Whether writes are allowed.

        Nobody logs in, so only on loopback, and with no names that suggest a proxy.
        """
        return ip_address(self.address).is_loopback and not self.names and not self.read_only

    def answers_to(self, host: str) -> bool:
        """Whether a Host header is ours. Refusing other names stops DNS rebinding."""
        if not (found := _HOST.fullmatch(host.lower())):
            return False
        name = found[1] or found[2]
        try:
            return ip_address(name).is_loopback or not ip_address(self.address).is_loopback
        except ValueError:
            return name in ("localhost", *map(str.lower, self.names))


class Guard:
    """The middleware.

    `explain` turns any failure into a response, so that none reaches the server as a traceback.
    """

    def __init__(
        self, app: ASGIApp, access: Access, explain: Callable[[Request, Exception], Response]
    ) -> None:
        self._app, self._access, self._explain = app, access, explain

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers, begun = Headers(scope=scope), False

        async def send_secured(message: Message) -> None:
            nonlocal begun
            if message["type"] == "http.response.start":
                begun, outgoing = True, MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    outgoing.setdefault(name, value)
            await send(message)

        if not self._access.answers_to(
            headers.get("host", "")
        ):  # the refusal must reveal nothing of the catalog
            refusal = "The workbench does not answer to this host name; see `permuterm serve --help`.\n"
            await PlainTextResponse(refusal, 421)(scope, receive, send_secured)
            return
        scope["query_string"] = _without_blanks(scope["query_string"])
        try:
            if scope["method"] not in ("GET", "HEAD"):
                self._check_write(scope, headers)
                limit = self._access.upload_limit if scope["path"] in _UPLOADS else MEGABYTE
                receive = _limited(receive, headers, limit)
            await self._app(scope, receive, send_secured)
        except Exception as error:  # noqa: BLE001 (this is the last handler)
            response = self._explain(Request(scope), error)
            if not begun:
                await response(scope, receive, send_secured)

    def _check_write(self, scope: Scope, headers: Headers) -> None:
        """Refuse a write if the workbench is read-only, or a browser says that it comes from another site."""
        if not self._access.writable:
            raise HTTPException(403, "this workbench is read-only")
        own = f"{scope['scheme']}://{headers['host']}"
        if headers.get("origin", own) != own or headers.get("sec-fetch-site", "none") not in (
            "same-origin",
            "none",
        ):
            raise HTTPException(403, "a page of another site may not change the catalog")


def _limited(receive: Receive, headers: Headers, limit: int) -> Receive:
    """Refuse a long body by its stated length, or else as soon as it proves too long."""
    message = f"no more than {limit / MEGABYTE:,g} MB can be sent at once; nothing was stored"
    stated, received = headers.get("content-length", ""), 0
    if stated.isdecimal() and int(stated) > limit:
        raise HTTPException(413, message)

    async def counting() -> Message:
        nonlocal received
        part = await receive()
        received += len(part.get("body", b""))
        if received > limit:
            raise HTTPException(413, message)
        return part

    return counting


def _without_blanks(query: bytes) -> bytes:
    """The query string without its empty fields, which a form sends too and which mean the default."""
    return b"&".join(field for field in query.split(b"&") if field.partition(b"=")[2].strip(b"+"))
