"""Alerts as a web page."""

from collections.abc import Sequence
from functools import partial

from permuterm.indexes.record_text import RecordText
from permuterm.model.identifiers import doi_url
from permuterm.reports.alerts.clippings import Alert
from permuterm.reports.alerts.feeds import byline
from permuterm.typeset.design import Design
from permuterm.typeset.templating import render


def alerts_html(alerts: Sequence[Alert], title: str, citing: RecordText, design: Design) -> str:
    return render(
        "reports/alerts.html",
        design,
        alerts=alerts,
        title=title,
        byline=partial(byline, citing),
        link=doi_url,
    )
