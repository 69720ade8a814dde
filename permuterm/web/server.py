"""Running the workbench's HTTP server until Ctrl-C."""

import errno
import logging
import os
import socket
import threading
from asyncio import CancelledError
from collections.abc import Callable, Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from permuterm.api.lookup import lookup
from permuterm.api.messages import PermutermError
from permuterm.web.app import create_app
from permuterm.web.guard import MEGABYTE, Access
from permuterm.web.tasks import Tasks

PORT = 8642
_SPARE_PORTS = 20  # tried in turn if none is named, so that several catalogs can be open
_GRACE = 2  # seconds for the answers that are under way


def serve(
    catalog: Path,
    *,
    host: str,
    port: int | None,
    names: Sequence[str],
    read_only: bool,
    upload_limit: int,
    endpoint: str | None,
    debug: bool,
    ready: Callable[[str, Access], None],
) -> None:
    """Serve a catalog. `ready` is given the URL once the server listens. `upload_limit` is in megabytes."""
    if debug:
        os.environ["PERMUTERM_DEBUG"] = "1"  # for the processes that import and build
    with listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        named = [host] if host not in (address, "localhost") else []
        access = Access(address, (*names, *named), read_only, upload_limit * MEGABYTE)
        app = create_app(catalog, access, debug, endpoint)
        config = uvicorn.Config(
            app,
            http="h11",
            h11_max_incomplete_event_size=2 * MEGABYTE,  # a list of references comes in the address
            ws="none",
            log_level="warning",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_GRACE,
        )
        logging.getLogger("uvicorn.error").addFilter(_is_real_fault)
        threading.Thread(target=_warm_up, args=(catalog.absolute(),), daemon=True).start()
        with suppress(KeyboardInterrupt):
            ready(_url(address, port), access)
            _Server(config, app.state.workbench.tasks).run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, tasks: Tasks) -> None:
        super().__init__(config)
        self._tasks = tasks

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._tasks.close()  # first, so that a request that waits for an import can still be answered
        await super().shutdown(sockets)


def listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    ports = [port] if port is not None else range(PORT, PORT + _SPARE_PORTS)
    for each in ports:
        try:
            listener = socket.create_server((host, each), family=family)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                cause = (error.strerror or str(error)).partition(" (while")[0]
                raise PermutermError(
                    f"cannot listen on {host} ({cause})", hint="see --host and --port"
                ) from error
        else:
            # Connections inherit this. Without it, each answer's body waits 40 ms behind its headers.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise PermutermError(f"port {ports[0]} is in use", hint="choose another with --port")


def _url(address: str, port: int | None) -> str:
    host = "localhost" if ip_address(address).is_unspecified else address
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _warm_up(catalog: Path) -> None:
    """Have the index made while the editor is still reading the first screen."""
    with suppress(Exception):  # the first look-up will meet it too, and tell of it
        lookup(catalog, "index", limit=1)


def _is_real_fault(record: logging.LogRecord) -> bool:
    """A log filter that drops the errors of responses that Ctrl-C cut short."""
    cut_short = record.exc_info and isinstance(record.exc_info[1], CancelledError | KeyboardInterrupt)
    return not cut_short and "graceful shutdown" not in str(record.msg)
