"""The settings that a request for a preview or a build may change."""

from typing import Literal

from pydantic import BaseModel, Field

from permuterm.api.choices import Profile


class Look(BaseModel):
    """The settings that a request may change. No other: some name files, which would then be printed."""

    period: str | None = Field(None, description="2015Q1, 2015 or 2010-2014. Default: everything.")
    title: str | None = Field(None, max_length=1000, description="The title of the edition.")
    style: Literal["readable", "dense", "journal"] | None = Field(None, description="The look of the pages.")
    paper: str | None = Field(None, description="A4, Letter, 6x9in, 170x240mm...")
    profile: Profile | None = Field(None, description="What the PDF is for.")

    def settings(self) -> dict[str, object]:
        return {
            "edition.title": self.title or None,
            "edition.profile": self.profile,
            "layout.style": self.style,
            "layout.paper": self.paper or None,
        }
