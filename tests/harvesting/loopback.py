"""A server on this machine that answers as Crossref, OpenAlex and OAI-PMH do, and fails on request."""

import json
import re
import threading
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

ISSN = "1234-5679"
_WORDS = "silt creek weir otter marsh heron sluice tide reed eel barge dyke peat sedge ferry osier"
WORDS = _WORDS.split()


@dataclass
class Paper:
    number: int
    changed: datetime
    title: str = ""
    pages: str = ""
    cites: list[int] = field(default_factory=list)
    deleted: bool = False

    def __post_init__(self):
        words = " ".join(WORDS[self.number >> shift & 15] for shift in (0, 4, 8, 12))
        self.title = self.title or f"{words.capitalize()} at station {self.number}"
        self.pages = self.pages or f"{10 * self.number + 1}-{10 * self.number + 9}"
        self.family, self.doi = f"{WORDS[self.number % 16].title()}son", f"10.5555/creek.{self.number}"

    def crossref(self):
        return {
            "DOI": self.doi.upper(),
            "type": "journal-article",
            "title": [self.title],
            "author": [{"family": self.family, "given": "Ada"}],
            "container-title": ["Creek Studies"],
            "issued": {"date-parts": [[2020, 1 + self.number % 12]]},
            "volume": "4",
            "page": self.pages,
            "reference": [{"key": f"r{n}", "DOI": f"10.5555/creek.{n}"} for n in self.cites],
        }

    def openalex(self):
        first, last = self.pages.split("-")
        return {
            "id": f"https://openalex.org/W{100000 + self.number}",
            "doi": f"https://doi.org/{self.doi}",
            "type": "article",
            "title": self.title,
            "authorships": [{"author": {"display_name": f"Ada {self.family}"}}],
            "primary_location": {"source": {"display_name": "Creek Studies"}},
            "publication_date": f"2020-{1 + self.number % 12:02}-02",
            "biblio": {"volume": "4", "first_page": first, "last_page": last},
            "referenced_works": [f"https://openalex.org/W{100000 + n}" for n in self.cites],
        }

    def oai(self):
        status = ' status="deleted"' if self.deleted else ""
        header = f"<header{status}><identifier>oai:creek.example:article/{self.number}</identifier></header>"
        metadata = (
            '<metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{escape(self.title)}</dc:title>'
            f"<dc:creator>{self.family}, Ada</dc:creator><dc:date>2020-03-02</dc:date>"
            f"<dc:source>Creek Studies; Vol. 4 No. 1 (2020); {self.pages}</dc:source></oai_dc:dc></metadata>"
        )
        return f"<record>{header}{'' if self.deleted else metadata}</record>"


@dataclass
class Request:
    path: str
    query: dict[str, str]
    headers: dict[str, str]


class Loopback:
    """`faults` has, by the number of a request, a function that answers in the server's place."""

    def __init__(self, papers=0):
        self.now = datetime(2026, 3, 1, tzinfo=UTC)
        self.papers = {n: Paper(n, self.now - timedelta(days=30)) for n in range(papers)}
        self.elsewhere = {}
        self.requests, self.faults, self.sent = [], {}, 0
        self.page_size, self.miscount, self.rate = 10, 0, "1000"
        self.formats, self.deletions, self.granularity = ["marcxml", "oai_dc"], "persistent", "YYYY-MM-DD"
        self.scrolls, self._scrolled = False, 0
        self.closing = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.loopback = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def a_week_later(self):
        self.now += timedelta(days=7)
        self.requests, self.faults, self.sent = [], {}, 0

    def publish(self, number, **fields):
        self.papers[number] = Paper(number, self.now - timedelta(days=2), **fields)

    def answer(self, request):
        if request.path.endswith("/oai"):
            root = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
            date = f"<responseDate>{self.now:%Y-%m-%dT%H:%M:%SZ}</responseDate>"
            return 200, f"{root}{date}{self._oai(request.query)}</OAI-PMH>"
        if "per_page" in request.query:
            return self._openalex(request.query)
        return self._crossref(request.path, request.query)

    def _page(self, papers, start, size):
        page = papers[start : start + size]
        self.sent += len(page)
        return page

    def _listed(self, since="", deleted=False):
        papers = (paper for paper in self.papers.values() if deleted or not paper.deleted)
        return [paper for paper in papers if not since or f"{paper.changed:%Y-%m-%d}" >= since[:10]]

    def _named(self, names):
        papers = (self.papers | self.elsewhere).values()
        return [paper for paper in papers if paper.doi in names or f"W{100000 + paper.number}" in names]

    def _crossref(self, path, query):
        filters = [each.split(":", 1) for each in query.get("filter", "").split(",") if each]
        size, cursor = min(int(query["rows"]), self.page_size), query.get("cursor", "*")
        if dois := [value for name, value in filters if name == "doi"]:
            papers, size = self._named(dois), int(query["rows"])
        elif path == f"/journals/{ISSN}/works":
            papers = self._listed(dict(filters).get("from-index-date", ""))
        elif path == "/works":
            papers = self._listed() if dict(filters)["issn"] == ISSN else []
        else:
            return 404, "Resource not found."
        start = 0 if cursor == "*" else self._scrolled if self.scrolls else int(cursor.removeprefix("+/="))
        self._scrolled = start + size
        message = {
            "items": [paper.crossref() for paper in self._page(papers, start, size)],
            "total-results": len(papers) + self.miscount,
            "items-per-page": size,
            "next-cursor": "same" if self.scrolls else f"+/={start + size}",
        }
        return 200, json.dumps({"status": "ok", "message": message}, indent=1)

    def _openalex(self, query):
        name, values = query["filter"].split(":", 1)
        listing = name == "primary_location.source.issn"
        papers = self._listed() if listing else self._named(values.split("|"))
        size = min(int(query["per_page"]), self.page_size) if listing else int(query["per_page"])
        start = int(query.get("cursor", "*").replace("*", "0"))
        works = [paper.openalex() for paper in self._page(papers, start, size)]
        meta = {"count": len(papers) + self.miscount, "next_cursor": str(start + size) if works else None}
        return 200, json.dumps({"meta": meta, "results": works})

    def _oai(self, query):
        if query["verb"] == "Identify":
            policy = f"<deletedRecord>{self.deletions}</deletedRecord>"
            return f"<Identify>{policy}<granularity>{self.granularity}</granularity></Identify>"
        if query["verb"] == "ListMetadataFormats":
            each = "<metadataFormat><metadataPrefix>{}</metadataPrefix></metadataFormat>"
            return f"<ListMetadataFormats>{''.join(map(each.format, self.formats))}</ListMetadataFormats>"
        if "resumptionToken" in query and len(query) > 2:
            return '<error code="badArgument">The token is exclusive</error>'
        if query.get("metadataPrefix", "oai_dc") != "oai_dc":
            return '<error code="cannotDisseminateFormat">Not this one</error>'
        if not re.fullmatch(r"\d+&[^&]*", query.get("resumptionToken", "0&")):
            return '<error code="badResumptionToken"/>'
        start, since = query.get("resumptionToken", f"0&{query.get('from', '')}").split("&")
        papers, end = self._listed(since, self.deletions != "no"), int(start) + self.page_size
        if not papers or query.get("set", "creek") != "creek":
            return '<error code="noRecordsMatch">None</error>'
        records = "\n".join(paper.oai() for paper in self._page(papers, int(start), self.page_size))
        token = f"{end}&amp;{since}" if end < len(papers) else ""
        size = f'completeListSize="{len(papers) + self.miscount}"'
        return f"<ListRecords>{records}<resumptionToken {size}>{token}</resumptionToken></ListRecords>"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.loopback, url = self.server.loopback, urlsplit(self.path)
        headers = {name.lower(): value for name, value in self.headers.items()}
        self.asked = Request(url.path, dict(parse_qsl(url.query)), headers)
        self.loopback.requests.append(self.asked)
        if fault := self.loopback.faults.get(len(self.loopback.requests)):
            fault(self)
        else:
            self.reply(*self.loopback.answer(self.asked))

    def reply(self, status, text, headers=None):
        body = text.encode() if isinstance(text, str) else text
        limits = {"x-rate-limit-limit": self.loopback.rate, "x-rate-limit-interval": "1s"}
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | limits | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def date_time_string(self, timestamp=None):
        return format_datetime(self.loopback.now, usegmt=True)

    def log_message(self, *arguments):
        pass


def answering(status, text="", headers=None):
    return lambda handler: handler.reply(status, text, headers)


def hanging(handler):
    handler.loopback.closing.wait(30)


def cut_off(handler):
    """The server makes its page, and the connection is lost halfway through it."""
    status, text = handler.loopback.answer(handler.asked)
    handler.reply(status, text[: len(text) // 2], {"Content-Length": len(text)})


def from_request(number, fault):
    return dict.fromkeys(range(number, number + 50), fault)
