"""The routes that keep the catalog: status, add and remove."""

import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, File, Form, HTTPException, Response, UploadFile

from permuterm.api import catalog as catalog_api
from permuterm.api import status as status_api
from permuterm.api.arguments import columns_of
from permuterm.api.messages import writing_to
from permuterm.web.responses import CurrentRequest, Format, described
from permuterm.web.task_process import TaskRequest

router = APIRouter(tags=["Editing"])

_UNFIT = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows
_LONGEST_NAME = 200  # bytes


@router.get("/status", responses=described(status_api.Status, "html", "xml"))
def status(context: CurrentRequest, format: Format = "html") -> Response:
    """The catalog's records by year, its imports, and what its editions will lack."""
    return context.answer(
        status_api.status(context.catalog, brief=format == "html", reporter=context.reporter), format
    )


@router.post("/add", responses=described(catalog_api.Added, "html"))
def add(
    context: CurrentRequest,
    files: Annotated[list[UploadFile], File(description="Exports, or zip files of them.")],
    issue: Annotated[str | None, Form(description="File the records under 2015Q1 or 2015.")] = None,
    replace: Annotated[
        tuple[str, ...], Form(description="An import whose place this one takes. May be repeated.")
    ] = (),
    strict: Annotated[bool, Form(description="Store nothing if a record is rejected.")] = False,
    column: Annotated[
        tuple[str, ...], Form(description="The header that holds a field, as title=Name.")
    ] = (),
    format: Literal["json", "html"] = "json",
) -> Response:
    """Read exports into the catalog as one import, and tell what was read and what was rejected."""
    options: dict[str, object] = {
        "catalog": str(context.catalog),
        "issue": issue,
        "replace": list(filter(None, replace)),
        "strict": strict,
        "columns": columns_of(column),
    }
    with TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        names = [_saved(upload, Path(folder)) for upload in files if upload.filename]
        outcome = context.workbench.tasks.start(TaskRequest("add", options | {"files": names}, folder)).wait()
    context.reporter.warnings += outcome.warnings
    if outcome.error:
        return context.failure(outcome.error, 400 if outcome.misuse else 422)
    if outcome.result is None:
        raise HTTPException(503, "the workbench was stopped during the import")
    return context.answer(msgspec.convert(outcome.result, catalog_api.Added), format, names=names)


@router.post("/remove", responses=described(catalog_api.Removed))
def remove(
    context: CurrentRequest,
    record: Annotated[tuple[str, ...], Form(description="The id, DOI or code of a record to withdraw.")] = (),
    imports: Annotated[
        tuple[str, ...], Form(alias="import", description="The number of an import to undo.")
    ] = (),
    restore: Annotated[bool, Form(description="Bring withdrawn records back.")] = False,
    correction: Annotated[tuple[str, ...], Form(description="The number of a correction to undo.")] = (),
) -> Response:
    """Withdraw records from every edition, bring them back, or undo an import or a correction."""
    return context.answer(
        catalog_api.remove(
            context.catalog,
            record,
            imports=imports,
            corrections=correction,
            restore=restore,
            reporter=context.reporter,
        )
    )


def _saved(upload: UploadFile, folder: Path) -> str:
    """Save a file directly in `folder`, as nearly under its own name as is safe, and give that name."""
    name = _UNFIT.sub("_", re.split(r"[/\\]", upload.filename or "")[-1])
    name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore").strip(" .")
    if name in ("", "-") or _DEVICE.match(name):
        name = f"upload{name}"
    path, copies = folder / name, 1
    while path.exists():
        copies += 1
        path = (folder / name).with_stem(f"{Path(name).stem} ({copies})")
    with writing_to(f"a copy of {name} in {folder.parent}"), path.open("xb") as file:
        shutil.copyfileobj(upload.file, file)
    return path.name
