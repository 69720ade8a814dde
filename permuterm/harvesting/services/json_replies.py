"""Reading the JSON replies of Crossref and OpenAlex, without decoding the works in them."""

from collections.abc import Sequence
from typing import TypeVar

import msgspec

from permuterm.harvesting.client import Client, Reply, Unavailable
from permuterm.harvesting.services.service_types import CursorLost
from permuterm.model.diagnostics import PermutermError

T = TypeVar("T")


def decoded(content: bytes | msgspec.Raw, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(content, type=shape)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Unavailable(f"sent something else than a list of works ({error})") from None


def json_lines(works: Sequence[msgspec.Raw]) -> bytes:
    return b"".join(msgspec.json.format(work, indent=-1) + b"\n" for work in works)


def refusal(client: Client, reply: Reply, key_variable: str, past_the_start: bool) -> PermutermError:
    """The error for a reply that is no success, in the service's own words."""
    words = _message(reply.body)
    hint = f"check {key_variable}, or set it to a key" if reply.status in (401, 403) else None
    error = client.error(f"answered {reply.status}: {words}", hint)
    lost = past_the_start and reply.status in (400, 404)
    return CursorLost(error.diagnostic.message) if lost else error


def _message(body: bytes) -> str:
    try:
        message = msgspec.json.decode(body)["message"]
        return message if isinstance(message, str) else " ".join(each["message"] for each in message)
    except (ValueError, TypeError, LookupError, RecursionError, msgspec.DecodeError):
        return "a web page" if body.lstrip().startswith(b"<") else body[:2000].decode(errors="replace")
