"""Names for downloaded files, which tell one report from another."""

import re
import zlib
from urllib.parse import quote

from starlette.datastructures import QueryParams

_UNNAMED = ("format", "limit", "offset")
_SELF_EVIDENT = ("q", "list", "table", "period", "name", "id", "record", "term", "part")
_LONGEST = 80  # characters


def download_name(route: str, query: QueryParams) -> str:
    """The route and what was asked of it, as in terms-pairs-2015 or terms-kelp-versus-eelgrass."""
    words = [route]
    for name, value in query.multi_items():
        if name not in _UNNAMED:
            words += [value] if name in _SELF_EVIDENT else [name] if value == "true" else [name, value]
    name = "-".join(re.findall(r"\w+", " ".join(words).replace("*", "_")))
    return name if len(name) <= _LONGEST else f"{name[:_LONGEST]}-{zlib.crc32(name.encode()):08x}"


def disposition(name: str, save: bool) -> str:
    """The Content-Disposition header (RFC 6266)."""
    parameter = f'filename="{name}"' if name.isascii() else f"filename*=UTF-8''{quote(name)}"
    return f"{'attachment' if save else 'inline'}; {parameter}"
