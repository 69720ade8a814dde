"""The edition's version in the URLs of its assets, so that a browser's cache cannot mix two builds."""

import re
from pathlib import Path

from permuterm.writers.html.data_scripts import write_script

_LENGTH = 12
_IN_PAGE = re.compile(r"""<(?:script|link|img) [^<>]*?(?:src|href)="(?:\.\./)?assets/[^"?#]+(?=")""")
_IN_STYLE_SHEET = re.compile(r"url\('fonts/[^'?#]+(?=')")


def versioned(text: str, fingerprint: str) -> str:
    """A page or style sheet with the version added. No template does this, so a catalog's own get it too."""
    pattern = _IN_PAGE if text.lstrip().startswith("<") else _IN_STYLE_SHEET
    return pattern.sub(rf"\g<0>?v={version(fingerprint)}", text)


def write_version(assets: Path, fingerprint: str) -> None:
    """Write the script by which assets/site.js tells that a page came from the cache of an earlier build."""
    write_script(assets, "version", version(fingerprint))


def version(fingerprint: str) -> str:
    return fingerprint[:_LENGTH]
