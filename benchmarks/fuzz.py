"""Feed damaged input to the parsers. Each input must give a result or a diagnostic, soon and in little room.

python benchmarks/fuzz.py [TARGET ...] [--seconds 150] [--seed 0]

The mutator is seeded and not guided by coverage, which cannot see inside a regular expression. It often
repeats a piece thousands of times, since that is what shows a pattern that backtracks. Needs POSIX timers.
"""

import argparse
import json
import random
import re
import resource
import runpy
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from permuterm.catalog.duplicates.title_comparison import ComparedTitle, only_slips, similarity, word_replaced
from permuterm.citations import work_decisions as work_decisions
from permuterm.citations.parsing.ibid import spelled_out
from permuterm.citations.parsing.parse import parse
from permuterm.citations.parsing.reference_sections import references_in
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.filing import letter_group
from permuterm.model.markup import plain_text
from permuterm.model.periods import Period
from permuterm.model.resources import shipped
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import load_settings, settings_text
from permuterm.model.title_markup import carried_over, styled_runs
from permuterm.names.author_headings import heading, heading_key, short_form
from permuterm.names.name_lists import load_name_lists
from permuterm.names.name_parsing import parse_name, tidy_name
from permuterm.names.name_splitting import split_names
from permuterm.readers import read
from permuterm.readers.fields.dates import order_of, parse_date, parse_month
from permuterm.readers.fields.typed_values import EDITABLE, typed_values
from permuterm.reports.alerts.profiles import ProfileFile
from permuterm.words import term_decisions as term_decisions
from permuterm.words.lexicon import Lexicon

LISTS = load_name_lists()

TESTS = Path(__file__).resolve().parents[1] / "tests"
_SAMPLES = runpy.run_path(str(TESTS / "readers" / "samples.py"))
SAMPLES = _SAMPLES["SAMPLES"] | {"bibliography": _SAMPLES["BIBLIOGRAPHY"], "macros": _SAMPLES["MACROS"]}
LATER_FIELDS = runpy.run_path(str(TESTS / "readers" / "test_later_fields.py"))["CASES"]
LONGEST = 60_000  # bytes in an input
TIME_LIMIT = 2.0  # seconds of CPU for an input
ROOM = 2 * 2**30  # bytes of address space

_ODDITIES = [
    *" \t\n\r\0\x1b\x85\xa0\u2028\ufeff\u0301,;:.|\"'`\\{}[]()<>@#%&$=~^_*/?!+-–—“”²½①٣İßǅﬁ中",
    *("0", "9" * 30, "1e+99", "1998", "et al.", " and ", "Jr.", "van ", "->", "ibid.", "&amp;", "<i>", "\\'"),
]
ODDITIES = [text.encode() for text in _ODDITIES] + [b"\xff\xfe", b"\xe9", b"\xc3", b"\xed\xa0\x80"]
DATES = """2015Q1|2010-2014|2015|03/04/2020|1998 Mar-Apr|Spring 2001|2020-01-31T10:00|43831|15-Mar-98
|12.3.1999|3rd quarter 2004|2020年3月|1,998|20200131|7.0"""
DECISIONS = {
    "terms.txt": "correct TUBERCOLOSIS -> TUBERCULOSIS\nbind birth control # why\nsee also cat -> dog\n"
    "never a -> b\nsemi-stop study\ndistinct AIDS\naccept IL-10\nlabel\treplace by\nrat\trats\n",
    "works.txt": "same Lind A, V4 | Lind A\nheading LIND A | LINDT A\nadd 1 | a \\| b\nextract x\n",
    "profiles.txt": "# note\n[Dr Lind]\nauthor Lind A\nwork Selye H, 1946\nwords birth control\n",
    "permuterm.toml": re.sub(r"(?m)^# (\w+ = )|^#.*\n", r"\1", settings_text()),
}

Seed = tuple[str, bytes]
"""The name of the file that an input is saved as, and its content."""


def exports(file: Path) -> None:
    for _ in read([file], Reporter()):
        pass


def names(file: Path) -> None:
    text = plain_text(_text(file))
    for name in [
        parse_name(text, LISTS),
        *split_names(text, LISTS),
        *split_names(text, LISTS, inverted=True),
    ]:
        if tidied := tidy_name(name, LISTS):
            letter_group(heading_key(heading(tidied, LISTS)) + short_form(tidied, LISTS))


def references(file: Path) -> None:
    text = _text(file)
    found = references_in(text, LISTS)[:20]
    for reference, previous in zip([text, *found], [*found, text], strict=True):
        parse(spelled_out(reference, previous, LISTS), LISTS)


def periods(file: Path) -> None:
    text = _text(file)
    order_of(text.split("\n"))
    assert {parse_date(text).month, parse_month(text)} <= {None, *range(1, 13)}
    period = Period.parse(text)
    assert Period.parse(str(period)) == period


def decisions(file: Path) -> None:
    if file.name == "works.txt":
        work_decisions.read_decisions(file)
    elif file.name == "profiles.txt":
        ProfileFile(file.parent.parent)
    elif file.name == "permuterm.toml":
        load_settings(file)
    else:
        Lexicon(Settings().words, file.parent, term_decisions.read_decisions(file.with_name("terms.txt")))


def edits(file: Path) -> None:
    """A value as `edit` reads it, and then as a title that is compared with another."""
    text = _text(file)
    for field in EDITABLE:
        with suppress(PermutermError):
            typed_values(field, text, LISTS)
    title = typed_values("title", text, LISTS)
    if markup := title["title_markup"]:
        assert "".join(run for run, _ in styled_runs(markup)) == title["title"]
        carried_over(markup, title["title"][::2])
    ours, theirs = (ComparedTitle.of(each) for each in (title["title"], title["title"][3:]))
    similarity(ours, theirs), only_slips(ours, theirs), word_replaced(ours, theirs)


def _text(file: Path) -> str:
    return file.read_bytes().decode(errors="replace")


def _exports(formats: str, *patterns: str) -> list[Seed]:
    cases = [path.read_bytes() for pattern in patterns for path in sorted((TESTS / "cases").glob(pattern))]
    return [("export", seed) for seed in [*cases, *(SAMPLES[name].encode() for name in formats.split())]]


def _texts(*texts: str) -> list[Seed]:
    return [("text", text.encode()) for text in texts]


def _references() -> list[Seed]:
    files = sorted((TESTS / "cases").glob("reference-*.jsonl"))
    records = [json.loads(line) for file in files for line in _text(file).splitlines()]
    cited = [text for record in records for text in record.get("references", ())]
    numbered = "\n".join(f"[{number}] {text}" for number, text in enumerate(cited[:5], 1))
    return _texts(*cited, "———. 1999. Dues.", "Ibid., 35, 12", *[f"Text.\nReferences\n{numbered}"] * 9)


def _editorial_files() -> list[Seed]:
    lists = [(path.name, path.read_bytes()[-600:]) for path in sorted(shipped("stoplists").glob("*.txt"))]
    return lists + [(name, text.encode()) for name, text in DECISIONS.items()] * 10


TARGETS: dict[str, tuple[Callable[[Path], None], list[Seed]]] = {
    "tagged": (exports, _exports("wos ris medline eric endnote refworks ads", "*.ris", "*.nbib")),
    "bibliographies": (exports, _exports("bibliography")),
    "macros": (exports, _exports("macros")),
    "tables": (exports, _exports("csv tsv", "*.csv")),
    "bibtex": (exports, _exports("bibtex", "*.bib")),
    "names": (
        names,
        _texts(
            "de Roth, Uwe, Jr.; Núñez P (57190); World Health Organization",
            "Ida K. Marlow, J.-E. van der Quist III and Dr. Bo Li (Eds.), et al.",
            "Marlow, I. K., O'Neil, B., & St. John, C.",
            "The Rev. Canon A. Blythe, F.S.A., Lt-Col. R. Ash OBE and Mr and Mrs Pugh with Bo Li MA PhD",
            "MARLOW IK, LI B*, v. d. Berg A1,2 <a@b.org>",
        ),
    ),
    "later-fields": (exports, [("export", text.encode()) for text, _ in LATER_FIELDS.values()]),
    "edits": (
        edits,
        _texts(
            r"CO<sub>2</sub> in <i>Fucus</i>, $^{14}$C, {\it TNF-α} and \textit{K\textsubscript{m}}",
            "Erratum: Tides (Annals (2003) 142 (310-317)).[Erratum appears in Ann. 2004 [added]] [Review]",
            "<mml:msub><mml:mi>H</mml:mi><mml:mn>2</mml:mn></mml:msub> (vol 3, pg 7, 2003)",
            "Lind, Anna (https://orcid.org/0000-0002-1825-0097); Roth, Uwe",
            "Peat | Ito, Ren | Oslo",
            "correction: 10.5555/a.1",
            "2015-03-31",
        ),
    ),
    "references": (references, _references()),
    "periods": (periods, _texts(*DATES.split("|"))),
    "decisions": (decisions, _editorial_files()),
}


def mutated(content: bytes, seeds: list[Seed], chance: random.Random) -> bytes:
    for _ in range(chance.choice((1, 1, 2, 3, 8))):
        start = chance.randint(0, len(content))
        end = start + chance.choice((0, 0, 1, 2, 5, 20, 200))
        other = chance.choice(seeds)[1]
        at = chance.randint(0, len(other))
        oddities = b"".join(chance.choices(ODDITIES, k=chance.randint(1, 3)))
        piece = chance.choice((b"", oddities, oddities, content[start:end], other[at : at + end - start]))
        times = chance.choices((1, 3, 40, 900, LONGEST // 2 // max(1, len(piece))), (70, 15, 10, 3, 2))[0]
        content = (content[:start] + piece * times + content[end:])[:LONGEST]
    return content


def fuzz(target: str, seconds: float, seed: int, folder: Path) -> int:
    """Run one target, and keep in `folder` the first input that fails at each place. Gives their number."""
    parser, seeds = TARGETS[target]
    chance, places, inputs, slowest = random.Random(seed), set(), 0, 0.0
    began = time.process_time()
    while (started := time.process_time()) - began < seconds:
        name, content = chance.choice(seeds)
        file = folder / "alerts" / name  # where profiles must lie; the others may lie anywhere
        file.write_bytes(mutated(content, seeds, chance))
        if (place := _failure(parser, file)) and place not in places:
            places.add(place)
            print(f"{place}\n    {file.replace(folder / f'{target}-{inputs}-{name}')}", flush=True)
        file.unlink(missing_ok=True)
        inputs, slowest = inputs + 1, max(slowest, time.process_time() - started)
    summary = f"{inputs:,} inputs, the slowest {slowest:.2f} s, {len(places)} findings"
    print(f"{target}: {started - began:.0f} s CPU, {summary}", flush=True)
    return len(places)


def _failure(parser: Callable[[Path], None], file: Path) -> str | None:
    signal.setitimer(signal.ITIMER_PROF, TIME_LIMIT)
    try:
        with suppress(PermutermError):
            parser(file)
    except Exception as error:  # noqa: BLE001 (any is a finding)
        frames = traceback.extract_tb(error.__traceback__)
        frame = next((each for each in reversed(frames) if "permuterm" in each.filename), frames[-1])
        return f"{type(error).__name__} in {frame.filename}, line {frame.lineno}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return None


def _out_of_time(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("targets", nargs="*", help=f"any of {', '.join(TARGETS)}; the default is all")
    options.add_argument("--seconds", type=float, default=150, help="of CPU, for each target")
    options.add_argument("--seed", type=int, default=0)
    given = options.parse_args()
    signal.signal(signal.SIGPROF, _out_of_time)
    resource.setrlimit(resource.RLIMIT_AS, (ROOM, ROOM))
    folder = Path(tempfile.mkdtemp(prefix="permuterm-fuzz-"))
    (folder / "alerts").mkdir()
    findings = sum(fuzz(target, given.seconds, given.seed, folder) for target in given.targets or TARGETS)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
    sys.exit(bool(findings))


if __name__ == "__main__":
    main()
