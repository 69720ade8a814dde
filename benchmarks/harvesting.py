"""A harvest of 20,000 records from a server on this machine: whole, killed and resumed, and then its changes.

    python benchmarks/harvesting.py [crossref|openalex|oai] [RECORDS]

Each record has 30 references. The peer is `add` of the same records from one file, which fetches nothing.
"""

import json
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from measure import PERMUTERM, measure

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tests.harvesting.loopback import ISSN, Loopback, hanging


def main(service: str = "crossref", records: str = "20000") -> None:
    server = Loopback(int(records))
    server.page_size = 500 if service == "crossref" else 100
    for paper in server.papers.values():
        paper.cites = [(31 * paper.number + 977 * n) % 200_000 for n in range(30)]
    by_issn = ["--issn", ISSN, "--source", service, "--endpoint", server.url]
    first = ["harvest", *(["--oai", f"{server.url}/oai"] if service == "oai" else by_issn)]
    with tempfile.TemporaryDirectory() as scratch:

        def catalog(name: str) -> list[object]:
            measure(*PERMUTERM, "init", Path(scratch, name))
            return [*PERMUTERM, "-C", Path(scratch, name)]

        def show(name: str, *command: object) -> None:
            run = measure(*command)
            print(f"{name}: {run}; {server.sent:,} records sent\n  {run.output.splitlines()[1][:100]}")

        file = Path(scratch, "works.jsonl")
        file.write_text("".join(json.dumps(paper.crossref()) + "\n" for paper in server.papers.values()))
        show("add", *catalog("added"), "add", file)
        show("Whole", *catalog("whole"), *first)

        command, halfway = catalog("resumed"), threading.Event()
        server.requests, server.sent = [], 0
        server.faults = {len(server.papers) // server.page_size // 2: lambda h: (halfway.set(), hanging(h))}
        with subprocess.Popen(list(map(str, [*command, *first]))) as process:
            halfway.wait()
            process.kill()
        show(f"Killed after {server.sent:,} and resumed", *command, "harvest")

        server.a_week_later()
        for number in range(10):
            server.publish(number, title=f"Corrected title number {number}")
            server.publish(len(server.papers))
        show("Ten new and ten corrected", *command, "harvest")


if __name__ == "__main__":
    main(*sys.argv[1:])
