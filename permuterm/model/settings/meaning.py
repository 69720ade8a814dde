"""The [meaning] table: the model behind `lookup --meaning`."""

from typing import Annotated

from msgspec import Meta

from permuterm.model.settings.section import Section


class MeaningSettings(Section, frozen=True, kw_only=True):
    model: Annotated[
        str,
        Meta(
            min_length=1,
            description="A sentence-embedding model in ONNX: its name at Hugging Face, or a folder.",
        ),
    ] = "Xenova/all-MiniLM-L6-v2"
