"""The table of formats, and how a file's content picks one."""

from permuterm.readers import jsonl, wos
from permuterm.readers.source import Source


def reader_for(source: Source):
    return next((m.read for m in (jsonl, wos) if m.recognises(source)), None)
