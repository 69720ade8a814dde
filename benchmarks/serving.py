"""How fast the workbench answers look-ups in MED, with eight clients on loopback that never pause.

    python benchmarks/serving.py [CATALOG]

Queries are one, two or three words drawn from random titles, so common words come up the most.
None is asked twice. The peer is the same server giving a small file, which is what HTTP and the clients cost.
"""

import argparse
import json
import os
import random
import re
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from tempfile import TemporaryDirectory
from urllib.parse import urlencode, urlsplit

import psutil
from measure import CORPORA, PERMUTERM

from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.api.lookup import lookup

CLIENTS = 8
TARGET = 200  # milliseconds, at the 95th percentile


def queries(catalog: str) -> Iterator[str]:
    rng, titles, seen = random.Random(1), [row["title"] for row in export(catalog, "records")], set()
    for title in rng.sample(titles, len(titles)):
        words = re.findall(r"[^\W\d_]{4,}", title.lower())
        query = " ".join(rng.sample(words, min(len(words), rng.choice([1, 1, 2, 2, 3]))))
        if query and query not in seen:
            seen.add(query)
            yield query


@contextmanager
def serving(catalog: str) -> Iterator[tuple[psutil.Popen, str]]:
    command = [*PERMUTERM, "-C", catalog, "serve", "--port", "0"]
    with psutil.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            yield server, urlsplit(server.stdout.readline().strip()).netloc
        finally:
            server.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)


def client(address: str, paths: list[str]) -> list[tuple[float, bool]]:
    """The milliseconds that each answer took, and whether it was good."""
    timings = []
    with closing(HTTPConnection(address, timeout=300)) as connection:
        for path in paths:
            began = time.perf_counter()
            try:
                connection.request("GET", path)
                response = connection.getresponse()
                good = bool(response.read()) and response.status == 200
            except (OSError, HTTPException):
                connection.close()
                good = False
            timings.append((1000 * (time.perf_counter() - began), good))
    return timings


def load(name: str, server: psutil.Popen, address: str, paths: list[str]) -> bool:
    began, spent = time.perf_counter(), sum(server.cpu_times()[:2])
    with ThreadPoolExecutor(CLIENTS) as pool:
        shares = pool.map(lambda n: client(address, paths[n::CLIENTS]), range(CLIENTS))
        timings = [timing for share in shares for timing in share]
    rate, cpu = len(paths) / (time.perf_counter() - began), sum(server.cpu_times()[:2]) - spent
    cuts, errors = (
        statistics.quantiles((ms for ms, _ in timings), n=100),
        sum(not good for _, good in timings),
    )
    print(
        f"{name:<24} median {cuts[49]:4.0f} ms, 95th {cuts[94]:4.0f} ms, 99th {cuts[98]:4.0f} ms, "
        f"{rate:4.0f} a second, {1000 * cpu / len(paths):4.1f} ms of server CPU each, {errors} errors",
        flush=True,
    )
    return cuts[94] < TARGET and not errors


def build_state(address: str, method: str) -> str:
    with closing(HTTPConnection(address, timeout=300)) as connection:
        connection.request(method, "/build?format=json")
        return json.load(connection.getresponse())["result"]["state"]


def run(catalog: str, count: int, building: bool) -> bool:
    lookup(catalog, "index")  # makes the index, which the server then finds
    stream = queries(catalog)

    def paths(format: str, count: int = count) -> list[str]:
        return [f"/lookup?{urlencode({'q': next(stream), 'format': format})}" for _ in range(count)]

    with serving(catalog) as (server, address):
        client(address, paths("html", CLIENTS))
        load("a small file", server, address, ["/assets/icon.svg"] * count)
        met = [load(f"look-ups as {format}", server, address, paths(format)) for format in ("json", "html")]
        if building:
            build_state(address, "POST")
            load("as html, during a build", server, address, paths("html"))
            print(
                f"The build was then {build_state(address, 'GET')}, and is {build_state(address, 'DELETE')}."
            )
    return all(met)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("catalog", nargs="?", help="default: MED, imported into a temporary folder")
    parser.add_argument("--requests", type=int, default=1000, help="for each line of the report")
    parser.add_argument("--building", action="store_true", help="measure during a build too")
    options = parser.parse_args()
    with TemporaryDirectory(prefix="permuterm-") as folder:
        if not options.catalog:
            add(init(folder), sorted(CORPORA.glob("large-titles/pubmed-*")))
        met = run(options.catalog or folder, options.requests, options.building)
    print(f"Under {TARGET} ms with no errors: {'yes' if met else 'NO'}. {os.cpu_count()} cores.")
    sys.exit(not met)


if __name__ == "__main__":
    main()
