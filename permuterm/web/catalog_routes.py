"""The routes that keep the catalog: status, columns, add and remove."""

from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, File, Form, HTTPException, Query, Response, UploadFile

from permuterm.api import catalog as catalog_api
from permuterm.api import served_imports as imports_api
from permuterm.api import status as status_api
from permuterm.api.arguments import columns_of
from permuterm.api.table_columns import FIELDS, TableSample, table_choices, table_samples
from permuterm.web import uploads
from permuterm.web.harvest_routes import latest_harvest
from permuterm.web.responses import CurrentRequest, Format, described
from permuterm.web.task_process import TaskRequest

router = APIRouter(tags=["Editing"])

_REPORT_ROWS = 500

Files = Annotated[list[UploadFile], File(description="Exports, or zip files of them.")]
Columns = Annotated[tuple[str, ...], Form(description="The header that holds a field, as title=Name.")]
Choices = Annotated[
    tuple[str, ...],
    Form(description="A table's choice, in JSON as /columns gives it. May be repeated."),
]


@router.get("/status", responses=described(status_api.Status, "html", "xml"))
def status(
    context: CurrentRequest,
    report: Annotated[
        int | None,
        Query(ge=0, description="Show the report of this import; 0 for the last that changed nothing."),
    ] = None,
    limit: Annotated[
        int, Query(ge=0, description="The most rows to show in each list of the report; 0 for all.")
    ] = _REPORT_ROWS,
    format: Format = "html",
) -> Response:
    """The catalog's records by year, its imports, and what its editions will lack."""
    found = status_api.status(context.catalog, brief=format == "html", reporter=context.reporter)
    if format != "html":
        return context.answer(found, format)
    return context.answer(
        found,
        format,
        imports=imports_api.import_list(context.catalog),
        report=None if report is None else imports_api.kept_report(context.catalog, report),
        limit=limit,
        harvest=latest_harvest(context, beside_report=True),
    )


@router.post("/columns", responses=described(list[TableSample], "html"))
def columns(
    context: CurrentRequest,
    files: Files,
    column: Columns = (),
    choice: Choices = (),
    format: Literal["json", "html"] = "json",
) -> Response:
    """The columns of the tables in some files, and what /add would read each as. Nothing is stored."""
    with uploads.saved(files) as (folder, names):
        paths = [folder / name for name in names]
        tables = table_samples(context.catalog, paths, columns_of(column), table_choices(choice))
    earlier = [each for each in imports_api.import_list(context.catalog) if set(each.files) & set(names)]
    return context.answer(tables, format, names=names, earlier=earlier, fields=FIELDS)


@router.post("/add", responses=described(catalog_api.Added, "html"))
def add(
    context: CurrentRequest,
    files: Files,
    issue: Annotated[str | None, Form(description="File the records under 2015Q1 or 2015.")] = None,
    replace: Annotated[
        tuple[str, ...],
        Form(description="An import, or its file as 3:papers.csv, whose place this takes. May be repeated."),
    ] = (),
    strict: Annotated[bool, Form(description="Store nothing if a record is rejected.")] = False,
    column: Columns = (),
    choice: Choices = (),
    format: Literal["json", "html"] = "json",
) -> Response:
    """Read exports into the catalog as one import, and tell what was read and what was rejected."""
    options: dict[str, object] = {
        "catalog": str(context.catalog),
        "issue": issue,
        "replace": list(filter(None, replace)),
        "strict": strict,
        "columns": columns_of(column),
        "choices": choice,
    }
    with uploads.saved(files) as (folder, names):
        request = TaskRequest("add", options | {"files": names}, str(folder))
        outcome = context.workbench.tasks.start(request).wait()
    context.reporter.warnings += outcome.warnings
    if outcome.error:
        return context.failure(outcome.error, 400 if outcome.misuse else 422)
    if outcome.result is None:
        raise HTTPException(503, "the workbench was stopped during the import")
    report = msgspec.convert(outcome.result, imports_api.ImportReport)
    return context.answer(report.added, format, report=report, limit=_REPORT_ROWS)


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
