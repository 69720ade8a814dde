"""How long an editor waits for the proof after each kind of correction, in JOI under both presets.

    python benchmarks/proofing.py [--rounds N] [--max-pages N]

A wait is what the screen asks for in turn: storing the decision, the screen with its entries, and the picture
of the page. Each decision is new to the catalog, so no cache has its result. The peer is a whole build.
"""

import argparse
import json
import os
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from urllib.parse import urlencode

import psutil
from measure import CORPORA, PERMUTERM, measure
from serving import serving

from permuterm.api.catalog import add, init
from permuterm.api.settings import change_settings

TARGET = 2.0  # seconds
_PAGE = 3


class Wait(NamedTuple):
    wall: float
    cpu: float
    """Of the server."""


class Editor:
    """Makes the requests of the Proof screen."""

    def __init__(self, server: psutil.Popen, connection: HTTPConnection) -> None:
        self._server, self._connection = server, connection

    def entries(self, part: str) -> Any:
        shown = self._ask("GET", "/proof", part=part, page=_PAGE, format="json")
        return json.loads(shown)["result"]["entries"]

    def wait(self, route: str = "", part: str = "subject", page: int = _PAGE, **fields: str) -> Wait:
        """Post any change, and then fetch a page."""
        began, spent = time.perf_counter(), sum(self._server.cpu_times()[:2])
        if route:
            self._ask("POST", route, **fields)
        for screen in "/proof", "/preview":
            self._ask("GET", screen, part=part, page=page)
        return Wait(time.perf_counter() - began, sum(self._server.cpu_times()[:2]) - spent)

    def _ask(self, method: str, route: str, **fields: object) -> bytes:
        if method == "GET":
            self._connection.request(method, f"{route}?{urlencode(fields)}")
        else:
            form = {"Content-Type": "application/x-www-form-urlencoded"}
            self._connection.request(method, route, urlencode(fields), form)
        response = self._connection.getresponse()
        content = response.read()
        if response.status != 200:
            sys.exit(f"{method} {route} {fields} failed: {content.decode()}")
        return content


def corrections(editor: Editor, preset: str) -> Iterator[tuple[str, Wait]]:
    """One of each kind, each on an entry of the page as it then is."""

    def heading(number: int = 1) -> Any:
        entries = editor.entries("subject")
        return [each for each in entries if each["is_heading"] and each["items"]][number]

    def name(number: int = 1) -> str:
        return str(heading(number)["terms"][0]["name"])

    yield "strike", editor.wait("/decide", line=f"stop {name()}")
    yield "rename", editor.wait("/decide", line=f"print {name()} -> Renamed {name()}")
    yield "merge", editor.wait("/decide", line=f"correct {name()} -> {name(2)}")
    words = [word for word in heading()["items"][0]["title"].split() if word.isalpha()]
    yield "bind", editor.wait("/decide", line=f"bind {' '.join(words[:2])}")
    yield "cross-reference", editor.wait("/decide", line=f"see also {name()} -> {name(2)}")
    yield "undo", editor.wait("/undo")
    yield "redo", editor.wait("/redo")
    item = heading()["items"][0]
    yield (
        "correct a title",
        editor.wait("/edit", record=item["record"], change=f"title={item['title']} again"),
    )
    if preset == "journal":
        person = next(each["people"][0] for each in editor.entries("authors") if each["items"])
        line = f"rename person {person['name']} | Z{person['printed']}"
        yield "rename an author", editor.wait("/decide", "authors", line=line)
    else:
        cited = next(each["heading"] for each in editor.entries("citation") if each["items"])
        yield "rename a cited author", editor.wait("/decide", "citation", line=f"heading {cited} | Z{cited}")


def run(catalog: Path, preset: str, rounds: int) -> bool:
    waits = defaultdict(list)
    with serving(str(catalog)) as (server, address), closing(HTTPConnection(address, timeout=300)) as link:
        editor = Editor(server, link)
        opening = editor.wait()
        print(f"  {'opening the proof':<22} {opening.wall:.2f} s wall, {opening.cpu:.2f} s CPU", flush=True)
        for turn in range(1, rounds + 1):
            waits["turning a page"].append(editor.wait(page=_PAGE + turn))
            for kind, wait in corrections(editor, preset):
                waits[kind].append(wait)
    for kind, own in waits.items():
        walls, cpu = [each.wall for each in own], statistics.median(each.cpu for each in own)
        print(
            f"  {kind:<22} {statistics.median(walls):.2f} s wall (at most {max(walls):.2f}), {cpu:.2f} s CPU"
        )
    print(f"  {'a whole build':<22} {measure(*PERMUTERM, '-C', catalog, 'build')}", flush=True)
    return all(wait.wall < TARGET for own in waits.values() for wait in own)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--preset", choices=["sci", "journal"], help="default: both")
    parser.add_argument("--rounds", type=int, default=5, help="of each kind; the median is given")
    parser.add_argument("--max-pages", type=int, default=0, help="a page budget for the edition")
    options, met = parser.parse_args(), []
    for preset in [options.preset] if options.preset else ["sci", "journal"]:
        print(preset, flush=True)
        with TemporaryDirectory(prefix="permuterm-") as folder:
            catalog = init(folder)
            add(catalog, sorted(CORPORA.glob("wos-plain/joi-2015-part*")))
            change_settings(catalog, {"edition.preset": preset, "edition.max_pages": str(options.max_pages)})
            met.append(run(catalog, preset, options.rounds))
    print(f"Every page set again within {TARGET:g} s: {'yes' if all(met) else 'NO'}. {os.cpu_count()} cores.")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
