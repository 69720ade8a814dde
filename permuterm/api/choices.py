"""The values that arguments and settings may take, for the options and forms that offer them."""

from permuterm.model.part_table import IndexName, Part
from permuterm.model.periods import Period
from permuterm.model.questions import KINDS, Question, Subject
from permuterm.model.record import TYPE_LETTERS
from permuterm.model.settings.edition import Profile
from permuterm.model.settings.toml_file import assignments

__all__ = [
    "KINDS",
    "TYPE_LETTERS",
    "IndexName",
    "Part",
    "Period",
    "Profile",
    "Question",
    "Subject",
    "assignments",
]
