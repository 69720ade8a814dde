"""HTTP as a harvester needs it: paced, retried, and bounded in time and size."""

import os
import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import NamedTuple, TypeVar

import httpx2

from permuterm.model.diagnostics import PermutermError, Reporter, counted, shortened

T = TypeVar("T")

CONTACT_VARIABLE = "PERMUTERM_MAILTO"
LARGEST_REPLY = 128 * 2**20
_BACKING_OFF = (1, 2, 4, 8, 16)  # seconds before each further attempt
_LONGEST_WAIT = 600  # seconds
_REDIRECTS = 5
_WHOLE_REPLY = 5  # times the time-out, for a server that sends a little at a time
_RETRIED = (408, 429, 500, 502, 503, 504)
_AGAIN = "run `permuterm harvest` again to go on from here"


class Reply(NamedTuple):
    status: int
    body: bytes
    time: datetime
    """By the service's clock, if it says."""


class Unavailable(Exception):
    """Raised for a failure that may pass, with the seconds to wait if the service named them."""

    def __init__(self, cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.wait = wait


@dataclass(frozen=True)
class Access:
    """How one service is to be called."""

    name: str
    key: str = field(default="", repr=False)
    key_header: str = "Authorization"
    interval: float = 0
    """Seconds between requests, until its replies name a rate."""
    throttling: tuple[int, ...] = (429,)
    """The statuses by which it asks for a slower pace."""


class Client:
    """Sends one request at a time to one service."""

    def __init__(self, http: httpx2.Client, access: Access, reporter: Reporter) -> None:
        self._http, self._access, self._reporter = http, access, reporter
        self._interval, self._least_interval = access.interval, 0.0
        self._last_request = float("-inf")

    def get(self, url: str, parameters: Mapping[str, str], read: Callable[[Reply], T]) -> T:
        """What `read` makes of the reply. It may raise Unavailable, to have the request sent again."""
        address = httpx2.URL(url).copy_merge_params(parameters)
        pauses = iter(_BACKING_OFF)
        while True:
            try:
                return read(self._reply(address))
            except Unavailable as failure:
                pause = next(pauses, None)
                if failure.wait > _LONGEST_WAIT:
                    minutes = counted(round(failure.wait / 60), "minute")
                    raise self.error(
                        f"{failure}, and asks for a wait of {minutes}", f"then {_AGAIN}"
                    ) from None
                if pause is None:
                    raise self.error(f"{failure}, in {len(_BACKING_OFF) + 1} attempts", _AGAIN) from None
                with self._reporter.stage(f"Waiting: {self._access.name} {self._without_key(str(failure))}"):
                    sleep(max(pause, failure.wait))

    def error(self, cause: str, hint: str | None = None) -> PermutermError:
        """An error that begins with the service's name. A service may quote the key, so that is taken out."""
        return PermutermError(f"{self._access.name} {shortened(self._without_key(cause), 400)}", hint=hint)

    def _without_key(self, text: str) -> str:
        return " ".join((text.replace(self._access.key, "[key]") if self._access.key else text).split())

    def _reply(self, address: httpx2.URL) -> Reply:
        sleep(max(0, self._last_request + self._interval - time.monotonic()))
        self._last_request = time.monotonic()
        try:
            response = self._redirected(address)
            try:
                self._note_limits(response)
                return Reply(response.status_code, self._body(response), _time_of(response))
            finally:
                response.close()
        except httpx2.TimeoutException:
            raise Unavailable(f"at {address.host} did not answer in time") from None
        except (httpx2.HTTPError, httpx2.InvalidURL) as error:
            raise Unavailable(f"at {address.host} could not be reached ({error})") from None

    def _redirected(self, address: httpx2.URL) -> httpx2.Response:
        """The response at the end of any redirects. The key goes to no other server than the first."""
        url = address
        for _ in range(_REDIRECTS + 1):
            keyed = self._access.key and (url.scheme, url.netloc) == (address.scheme, address.netloc)
            headers = {self._access.key_header: f"Bearer {self._access.key}"} if keyed else {}
            response = self._http.send(self._http.build_request("GET", url, headers=headers), stream=True)
            if not response.next_request:
                return response
            response.close()
            url = response.next_request.url
        raise self.error(f"at {address.host} redirects more than {_REDIRECTS} times", "check the address")

    def _note_limits(self, response: httpx2.Response) -> None:
        """Slow to the pace that the service asks for, and raise Unavailable if it is to be asked again."""
        headers, status = response.headers, response.status_code
        rate = f"{headers.get('x-rate-limit-limit')}/{headers.get('x-rate-limit-interval')}"
        if found := re.fullmatch(r"([1-9]\d{0,8})/(\d{1,2})s", rate):
            self._interval = int(found[2]) / int(found[1])
        if status in self._access.throttling:
            self._least_interval = min(5, max(0.05, 2 * self._interval))
        self._interval = max(self._interval, self._least_interval)
        if status in (*_RETRIED, *self._access.throttling):
            raise Unavailable(f"answered {status} {response.reason_phrase}", _wait_asked(response))

    def _body(self, response: httpx2.Response) -> bytes:
        body, deadline = bytearray(), time.monotonic() + _WHOLE_REPLY * (self._http.timeout.read or 0)
        for block in response.iter_bytes():
            body += block
            if len(body) > LARGEST_REPLY:
                raise self.error(f"sent a reply longer than the limit of {LARGEST_REPLY // 2**20} MB")
            if time.monotonic() > deadline:
                raise Unavailable("sent its reply too slowly")
        return bytes(body)


def connect(timeout: float) -> httpx2.Client:
    """A connection pool that names this program, and its user if she has given an address."""
    contact = environment_value(CONTACT_VARIABLE)
    headers = {
        "User-Agent": f"Permuterm/{version('permuterm')}" + (f" (mailto:{contact})" if contact else "")
    }
    return httpx2.Client(headers=headers | ({"From": contact} if contact else {}), timeout=timeout)


def environment_value(variable: str) -> str:
    """A key or an address. One that no header could carry is refused here, where it need not be shown."""
    value = os.environ.get(variable, "").strip()
    if not re.fullmatch(r"[!-~]*", value):
        raise PermutermError(f"{variable} holds a space, or a character that is not ASCII")
    return value


def sleep(seconds: float) -> None:
    time.sleep(seconds)


def _time_of(response: httpx2.Response) -> datetime:
    return _http_date(response.headers.get("date", "")) or datetime.now(UTC)


def _http_date(text: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(text)
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None


def _wait_asked(response: httpx2.Response) -> float:
    """Retry-After, in seconds or as a date; or the time until OpenAlex renews a budget that is spent."""
    asked = response.headers.get("retry-after", "")
    if not asked and response.headers.get("x-ratelimit-remaining") == "0":
        asked = response.headers.get("x-ratelimit-reset", "")
    if re.fullmatch(r"[0-9]{1,9}(?:\.[0-9]+)?", asked):
        return float(asked)
    moment = _http_date(asked)
    return (moment - _time_of(response)).total_seconds() if moment else 0
