"""The routes that show and keep the catalog's settings."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, Request, Response
from pydantic import ConfigDict, Field, create_model

from permuterm.api import settings as api
from permuterm.web.responses import CurrentRequest, Format, RequestContext, described
from permuterm.web.setting_controls import CONTROLS, Control

router = APIRouter(tags=["Building"])

_LONGEST_LINE = 1000  # characters


def _field(control: Control) -> Any:
    if control.kind == "list":
        return list[str], Field([], description=f"The setting {control.setting}. May be repeated.")
    if control.kind == "prose":
        return str, Field("", description=f"The text of the {control.name}.")
    return str, Field("", max_length=_LONGEST_LINE, description=f"The setting {control.setting}.")


SettingsForm = create_model(
    "SettingsForm",
    __config__=ConfigDict(extra="forbid"),
    **{name: _field(control) for name, control in CONTROLS.items()},
)


async def _names_sent(request: Request) -> set[str]:
    """A form's model cannot tell a field that was emptied from one that was left out."""
    return set(await request.form())


def offered_settings(context: RequestContext) -> dict[str, api.Setting]:
    """The settings that the workbench offers, by the names of their fields."""
    stored = api.settings(context.catalog, context.reporter)
    return {name: stored[control.setting] for name, control in CONTROLS.items()}


@router.get("/settings", responses=described(dict[str, api.Setting], "html", "xml"))
def settings(context: CurrentRequest, format: Format = "html") -> Response:
    """The settings that can be changed here, each with its value and the preset's default."""
    return context.answer(offered_settings(context), format, controls=CONTROLS)


@router.post("/settings", responses=described(dict[str, api.Setting]))
def change_settings(
    context: CurrentRequest,
    form: Annotated[SettingsForm, Form()],  # type: ignore[valid-type]
    sent: Annotated[set[str], Depends(_names_sent)],
) -> Response:
    """Save the settings that are sent. One that is given its preset's default follows the preset again."""
    typed = {control.setting: getattr(form, name) for name, control in CONTROLS.items() if name in sent}
    api.change_settings(context.catalog, typed)
    return context.answer(offered_settings(context))
