"""One request, and the forms that its answer can take: a screen, JSON, XML, a file, or an error."""

import io
import logging
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Generic, Literal, TypeVar
from xml.etree.ElementTree import Element, SubElement, tostring

import msgspec
from fastapi import Depends, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from permuterm.api import serve as api
from permuterm.api.catalog_facts import period_is_empty
from permuterm.api.files import Row, write_rows
from permuterm.api.lookup_output import FORMATS, record_text
from permuterm.api.messages import Diagnostic, PermutermError, Reporter, UsageError
from permuterm.api.report_output import Resolution
from permuterm.web import screens
from permuterm.web.download_names import disposition, download_name
from permuterm.web.guard import DOCUMENT_POLICY, Access
from permuterm.web.screen_wording import SCREEN_HEADER, ScreenWording
from permuterm.web.stale_fallback import StaleFallback
from permuterm.web.task_process import diagnosis
from permuterm.web.tasks import Tasks

T = TypeVar("T")

Format = Literal["html", "json", "xml"]
Period = Annotated[str | None, Query(description="2015Q1, 2015 or 2010-2014. Default: everything.")]
Limit = Annotated[int, Query(ge=0, le=10**9, description="The most to give; 0 for all.")]

MEDIA_TYPES = {
    "html": "text/html",
    "csv": "text/csv",
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
    "atom": "application/atom+xml",
    "rss": "application/rss+xml",
} | {name: writer.media_type for name, writer in FORMATS.items()}
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLAINER = {"Not Found": "there is no such page", "Method Not Allowed": "this route is not for that method"}
_log = logging.getLogger("permuterm.web")


@dataclass(frozen=True)
class Workbench:
    """What the requests to one server share."""

    catalog: Path
    access: Access
    debug: bool = False
    tasks: Tasks = field(default_factory=Tasks)
    fallback: StaleFallback = field(default_factory=StaleFallback)


class Answer(BaseModel, Generic[T]):
    """The result of the library's function, and its warnings."""

    result: T
    warnings: list[Diagnostic]


class Failure(BaseModel):
    """What is wrong, where, and what to do about it. Nothing has changed."""

    error: Diagnostic
    warnings: list[Diagnostic]


def described(result: Any, *formats: str) -> dict[int | str, dict[str, Any]]:
    """A route's answers, for the OpenAPI description."""
    model = Answer[result]
    model.model_rebuild(
        _types_namespace={"Resolution": Resolution}
    )  # which `Status` names but does not import
    return {200: {"model": model, "content": {MEDIA_TYPES[format]: {} for format in formats}}}


class RequestContext:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.workbench: Workbench = request.app.state.workbench
        self.catalog = self.workbench.catalog
        self.reporter: Reporter = request.scope.setdefault("permuterm.reporter", Reporter())

    def answer(self, result: object, format: str = "json", **context: Any) -> Response:
        """A result in the form asked for. `context` is for the screen, the template named as the route is."""
        if format == "html":
            return self._screen(self._name, result=result, **context)
        return self._data({"result": result}, format)

    def file(
        self, content: bytes | str, format: str, suffix: str | None = None, save: bool = True
    ) -> Response:
        name = download_name(self._name, self.request.query_params) + (suffix or f".{format}")
        headers = {"Content-Disposition": disposition(name, save)}
        return Response(content, headers=headers | DOCUMENT_POLICY, media_type=MEDIA_TYPES[format])

    def csv(self, columns: Sequence[str], rows: Iterable[Row]) -> Response:
        write_rows(rows, text := io.StringIO(), "csv", columns)
        return self.file(text.getvalue(), "csv")

    def failure(self, diagnostic: Diagnostic, status: int) -> Response:
        """An error in the form asked for.

        A screen keeps its form, so that the editor can mend what was typed.
        """
        reading = self.request.method == "GET"
        format = self.request.query_params.get("format", "html" if reading else "json")
        if format not in ("json", "xml") and self._accepts_html:
            name = self._name if self._name in screens.WITH_FORMS else "error"
            return self._screen(name, status, error=self._local(diagnostic))
        return self._data({"error": self._local(diagnostic)}, "xml" if format == "xml" else "json", status)

    @property
    def wants_screen(self) -> bool:
        """Whether a browser, or a screen's script, has asked without naming a format."""
        from_browser = self._accepts_html or SCREEN_HEADER in self.request.headers
        return from_browser and "format" not in self.request.query_params

    @property
    def _accepts_html(self) -> bool:
        return "text/html" in self.request.headers.get("accept", "")

    @property
    def _name(self) -> str:
        return str(self.request.scope["path"]).strip("/")

    @property
    def _warnings(self) -> list[Diagnostic]:
        return list(dict.fromkeys(map(self._local, self.reporter.warnings)))

    def _local(self, diagnostic: Diagnostic) -> Diagnostic:
        """The diagnostic with its file named relative to the catalog, so that no path of the server shows."""
        path = Path(diagnostic.file or "")
        if not path.is_relative_to(self.catalog):
            return diagnostic
        return replace(diagnostic, file="/".join(path.relative_to(self.catalog).parts) or path.name)

    def _screen(self, name: str, status: int = 200, **context: Any) -> Response:
        try:
            overview, text = api.overview(self.catalog), record_text(self.catalog)
        except (PermutermError, OSError):
            if "error" not in context:
                raise
            overview, text = None, None
        frame = {
            "catalog": overview,
            "record_text": text,
            "access": self.workbench.access,
            "warnings": self._warnings,
            "wording": ScreenWording(self.catalog),
            "period_is_empty": self._period_is_empty,
        }
        page = screens.render(
            name, self.request.query_params, **{"result": None, "error": None} | frame | context
        )
        # Back must not show a screen as it was before a change.
        return HTMLResponse(page.encode(errors="replace"), status, {"Cache-Control": "no-store"})

    def _period_is_empty(self) -> bool:
        period = self.request.query_params.get("period")
        with suppress(PermutermError, OSError):  # the screen has that error to show already
            return bool(period and period_is_empty(self.catalog, period))
        return False

    def _data(self, content: dict[str, object], format: str, status: int = 200) -> Response:
        content |= {"warnings": self._warnings}
        if format == "json":
            for_screen = SCREEN_HEADER in self.request.headers
            data = ScreenWording(self.catalog).data(msgspec.to_builtins(content)) if for_screen else content
            return Response(msgspec.json.encode(data), status, media_type=MEDIA_TYPES[format])
        _fill(root := Element("answer"), msgspec.to_builtins(content))
        return Response(tostring(root, "utf-8", xml_declaration=True), status, media_type=MEDIA_TYPES[format])


async def _current_request(request: Request) -> RequestContext:
    return RequestContext(request)


CurrentRequest = Annotated[RequestContext, Depends(_current_request)]


def explain(request: Request, error: Exception) -> Response:
    """Any failure, as a message and a status."""
    context = RequestContext(request)
    if isinstance(error, HTTPException):
        return context.failure(Diagnostic(_PLAINER.get(error.detail, error.detail)), error.status_code)
    if isinstance(error, RequestValidationError):
        faults = (
            f"{fault['loc'][:2][-1]}: {fault['msg'][:1].lower()}{fault['msg'][1:]}"
            for fault in error.errors()
        )
        return context.failure(Diagnostic("; ".join(faults)), 400)
    if isinstance(error, PermutermError):
        return context.failure(error.diagnostic, 400 if isinstance(error, UsageError) else 422)
    _log.error(
        "%s: %s", request.scope["path"], diagnosis(error), exc_info=error if context.workbench.debug else None
    )
    return context.failure(diagnosis(error), 500)


def _fill(element: Element, value: object) -> None:
    """JSON as XML: a key is an element, a list holds <item>s, and null is left out."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if inner is not None:
                named = re.fullmatch("[a-z_]+", str(key))
                _fill(
                    SubElement(element, key) if named else SubElement(element, "item", key=_legal(key)), inner
                )
    elif isinstance(value, list | tuple):
        for inner in value:
            _fill(SubElement(element, "item"), inner)
    else:
        element.text = str(value).lower() if isinstance(value, bool) else _legal(value)


def _legal(value: object) -> str:
    return _NOT_XML.sub(" ", str(value))
