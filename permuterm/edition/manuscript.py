"""The manuscript: each part of an edition cut into blocks, and what the front matter will say of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
import pyarrow.compute as pc

from permuterm.edition.appendices import appendix_html
from permuterm.edition.memory import release_memory
from permuterm.edition.preface import preface
from permuterm.edition.scratch import Scratch
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.corporate import corporate_entries
from permuterm.indexes.lists import PeriodicalsBlock, corporate_blocks
from permuterm.indexes.terms import TitleTerms
from permuterm.model.diagnostics import Diagnostic, PermutermError, counted
from permuterm.model.settings.edition import Part
from permuterm.typeset.book import PARTS, REPORTS
from permuterm.typeset.design import Design
from permuterm.typeset.front import Facts

_LARGE = 20_000  # items; below this, releasing memory costs more than it is worth
_NAMED = 10  # titles named on the terminal; edition.json names them all
# Addresses and periodicals are so often lacking that their parts go without a warning.
_LACKING: dict[Part, str] = {
    "subject": "no title has a word that is not stopped",
    "citation": "no item lists its references",
    "terms": "no title has a word that is not stopped",
    "roots": "no item lists a reference with a year",
}


@dataclass
class Manuscript:
    blocks: dict[Part, int] = field(default_factory=dict)
    """How many blocks each index has, saved under `block_name`."""
    reports: dict[Part, str] = field(default_factory=dict)
    """The HTML of each report."""
    parts: list[Part] = field(default_factory=list)
    unnamed: list[str] = field(default_factory=list)
    """Warnings too many for the terminal."""


def block_name(part: Part, number: int) -> str:
    return f"block-{part}-{number}"


def write_manuscript(indexes: Compilation, design: Design, scratch: Scratch) -> Manuscript:
    manuscript, asked = Manuscript(), list(dict.fromkeys(indexes.scope.settings.edition.parts))
    # Unifying references needs the most memory, so it comes while nothing else is held.
    if "citation" in asked and indexes.has_references:
        _make_room(indexes)
        _ = indexes.works
    for part in asked:
        _make_room(indexes)
        if part in REPORTS:
            if html := appendix_html(part, indexes, design):
                manuscript.reports[part] = html
        else:
            with indexes.reporter.stage(f"Compiling the {PARTS[part].short}"):
                for number, block in enumerate(blocks_of(part, indexes)):
                    scratch.save(block_name(part, number), block)
                    manuscript.blocks[part] = number + 1
        if part in manuscript.blocks or part in manuscript.reports:
            manuscript.parts.append(part)
        elif part in _LACKING:
            hint = (
                "export them with their cited references, or see edition.parts"
                if part == "citation"
                else None
            )
            indexes.reporter.warn(Diagnostic(f"no {PARTS[part].short}: {_LACKING[part]}", hint=hint))
    _make_room(indexes)
    if not manuscript.parts:
        raise PermutermError("there is nothing to print", hint="see edition.parts")
    if "subject" in asked:
        manuscript.unnamed = _report_unindexed(indexes)
    if "source" not in asked and manuscript.blocks.keys() & {"subject", "citation", "corporate"}:
        indexes.reporter.warn(Diagnostic("edition.parts leaves out the Source Index, to which locators lead"))
    return manuscript


def _make_room(indexes: Compilation) -> None:
    if len(indexes.scope.rows) >= _LARGE:
        release_memory()


def facts(indexes: Compilation, manuscript: Manuscript, entries: int) -> Facts:
    scope, parts = indexes.scope, manuscript.parts
    figures = {"Source items": len(scope.rows), "Periodicals": len(scope.periodicals())}
    if "source" in parts:
        figures["Authors"] = indexes.source.author_count
    if "subject" in parts:
        figures |= {"Primary terms": int(indexes.terms.primary.sum()), "Subject entries": entries}
    if "citation" in parts:
        works = indexes.works
        figures["Items with references"] = int(
            np.count_nonzero(scope.items["references_held"].to_numpy()[scope.rows])
        )
        figures |= {"References": int(works.counted.sum()), "Cited works": len(works.works)}
        figures["References that could not be parsed"] = int(np.sum(~works.works["parsed"].to_numpy()))
    return Facts(
        figures=[(name, count) for name, count in figures.items() if count],
        types=pc.unique(scope.items["type"].take(scope.rows)).drop_null().to_pylist(),
        full_stop=indexes.terms.full_stop if "subject" in parts else [],
        semi_stop=_semi_stopped(indexes.terms) if "subject" in parts else [],
        preface=preface(scope),
        features=_features(indexes, parts),
    )


def _features(indexes: Compilation, parts: list[Part]) -> set[str]:
    """So that the key explains nothing that a reader will not meet."""
    scope = indexes.scope
    found = {"codes": scope.items["code"].take(scope.rows).null_count < len(scope.rows)}
    if "subject" in parts:
        items = np.bincount(indexes.terms.ranks)
        found["phrases"] = any("-" in term for term in indexes.terms.terms)
        found["third terms"] = np.count_nonzero(items >= scope.settings.economy.third_terms_from) > 1
    if "citation" in parts:
        works = indexes.works.works
        found["held works"] = bool(np.isin(works["item"].drop_null(), scope.rows).any())
        found["anonymous works"] = works["heading"].null_count > 0
    return {name for name, shown in found.items() if shown}


def _semi_stopped(terms: TitleTerms) -> list[str]:
    return [term for term in compress(terms.terms, ~terms.primary) if term[:2].isalpha() and len(term) > 1]


def blocks_of(part: Part, indexes: Compilation) -> Iterable[object]:
    match part:
        case "subject":
            return indexes.subject.blocks() if indexes.terms.primary.any() else []
        case "citation":
            return indexes.citation.blocks() if indexes.has_references and len(indexes.works.works) else []
        case "source":
            return indexes.source.blocks()
        case "corporate":
            return corporate_blocks(corporate_entries(indexes.scope), indexes.locators)
        case _:
            return [PeriodicalsBlock(covered)] if (covered := indexes.scope.periodicals()) else []


def _report_unindexed(indexes: Compilation) -> list[str]:
    items = indexes.subject.unindexed()
    titles = indexes.scope.items["title"].take(indexes.scope.rows[indexes.locators.order[items]]).to_pylist()
    warnings = [
        f"{indexes.subject.labels[item]}, “{title}”, has no primary term, so is not in the Subject Index"
        for item, title in zip(items.tolist(), titles, strict=True)
    ]
    for warning in warnings[:_NAMED]:
        indexes.reporter.warn(Diagnostic(warning))
    if len(warnings) > _NAMED:
        more = counted(len(warnings) - _NAMED, "more title has", "more titles have")
        indexes.reporter.warn(Diagnostic(f"{more} no primary term", hint="edition.json lists them"))
    return warnings[_NAMED:]
