"""How often the reference parser reads first author, year, volume and first page rightly.

    python benchmarks/parsing.py ../shared/corpora/labelled-references [--errors SET]

A field is right if it equals the label, or if both are empty. The sets are AnyStyle's journal articles, the
journal articles in Cora, and the arXiv references that ADS has labelled word by word. Each is split by work,
as in `matching.py`, and misreadings are listed from the tuning half only.
"""

import argparse
import html
import re
import time
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import matching

from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import normal_volume
from permuterm.names.author_headings import surname_key
from permuterm.names.name_lists import load_name_lists

LISTS = load_name_lists()

FIELDS = ("author", "year", "volume", "page")
ISSUE = re.compile(r"(?i)(?:\bn[or]?\b|n[°º]|\bheft|\bissue|\bnumber)\.? ?[\d/-]+|(?<=.)\([^)]*\)|^\(\d+\)")


def anystyle(folder):
    for sequence in ElementTree.parse(folder / "anystyle-core.xml").getroot():
        if sequence.find("journal") is not None:
            labels = {}
            for field in sequence:
                labels[field.tag] = f"{labels.get(field.tag, '')} {field.text}".strip()
            yield " ".join(field.text for field in sequence), labels


def cora(folder):
    text = (folder / "cora.xml").read_text(encoding="utf-8")
    found = {}
    for body in re.findall(r"<NEWREFERENCE[^>]*>[^<]*(.*?)</NEWREFERENCE>", text, re.DOTALL):
        labels = {
            tag: html.unescape(value.strip())
            for tag, value in re.findall(r"<(\w+)>(.*?)</\1>", body, re.DOTALL)
        }
        if "journal" in labels:
            labels["date"] = f"{labels.get('year', '')} {labels.get('date', '')}"
            found[" ".join(html.unescape(re.sub(r"</?\w+>", " ", body)).split())] = labels
    return found.items()


def ads(folder):
    text = (folder / "ads-arxiv-tokens.raw").read_text(encoding="utf-8")
    names = {
        "AUTHOR_LAST_NAME": "author",
        "AUTHOR_COLLABORATION": "author",
        "YEAR": "date",
        "VOLUME": "volume",
        "PAGE": "pages",
    }
    for reference, tokens in re.findall(r"^% --\d+\n% (.*)\n%\n((?:\w+\t.*\n)+)", text, re.MULTILINE):
        labels = {}
        for label, token in re.findall(r"(\w+)\t(.*)", tokens):
            labels.setdefault(names.get(label), token)
        yield reference, labels


def first_surnames(authors):
    """The labels mark the whole list of authors, so any run of its first name's words is accepted.

    A forename taken for the surname would pass; `forename_first` catches that where the order is plain.
    """
    first = re.split(r"[,;:&]| and | et | und ", authors.strip(" ,"), maxsplit=1)[0]
    words = [word for word in re.split(r"[ .]+", first) if len(word) > 1]
    return {surname_key("".join(words[a:b])) for a in range(len(words)) for b in range(a + 1, len(words) + 1)}


def forename_first(authors, surname):
    """Whether the label reads "Ivy K. Marlow" or "Ivy Marlow and", and `surname` is not Marlow."""
    found = re.match(r"[^\W\d_]{2,} (?:[A-Z]\. ?)+([^\W\d_][\w' -]+?)(?=[,.;]| and |$)", authors)
    found = found or (re.match(r"(\w+) \w*[a-z]\w* and ", authors) and re.match(r"\w+ (\w+)", authors))
    return (
        bool(found)
        and found[1].lower() not in LISTS.particles
        and not surname.endswith(surname_key(found[1].split()[-1]))
    )


def numbers_in(labels):
    """Year, volume and first page. Some labels put all three under `volume`: "2012;30(15):1750-54"."""
    volume, pages = labels.get("volume", ""), labels.get("pages", "")
    years = re.findall(r"1[5-9]\d\d|20\d\d", labels.get("date", ""))
    if dated := re.match(r"(\d{4}) ?;(.*)", volume):
        years, volume = [*years, dated[1]], dated[2]
    pages = pages or volume.partition(":")[2]
    volume = re.search(r"\d+|\b[IVXLC]+\b", ISSUE.sub("", volume.partition(":")[0]))
    return years, normal_volume(volume[0]) if volume else "", digits(pages) if re.search(r"\d", pages) else ""


def judge(reference, labels):
    authors = labels.get("author") or labels.get("editor") or ""
    surname = reference.author.surname
    named = surname in first_surnames(authors) and not forename_first(authors, surname)
    years, volume, page = numbers_in(labels)
    return {
        "author": named if any(map(str.isalpha, authors)) else not surname,
        "year": str(reference.year) in years if years else not reference.year,
        "volume": digits(reference.volume) == volume,
        "page": digits(reference.page) == page,
    }


def digits(text):
    found = re.search(r"\d+", text)
    return found[0] if found else text


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--errors", choices=["anystyle", "cora", "ads"], help="list the misreadings in one set"
    )
    arguments = parser.parse_args()
    print(f"{'set':<20}{'references':>11}", *(f"{field:>8}" for field in FIELDS), f"{'a second':>9}")
    works = matching.cora().key
    for read in anystyle, cora, ads:
        cases = list(read(arguments.folder))
        start = time.process_time()
        references = [parse(text, LISTS) for text, _ in cases]
        rate = len(cases) / (time.process_time() - start)
        right, sizes = Counter(), Counter()
        for (text, labels), reference in zip(cases, references, strict=True):
            verdicts = judge(reference, labels)
            half = matching.half_of(works.get(text, text))
            sizes.update([half, "whole"])
            right.update((part, field) for part in (half, "whole") for field in FIELDS if verdicts[field])
            listed = arguments.errors == read.__name__ and half == matching.TUNING
            if listed and (wrong := [f for f in FIELDS if not verdicts[f]]):
                print(
                    wrong,
                    reference.author.heading,
                    reference.year,
                    reference.volume,
                    reference.page,
                    "<-",
                    text,
                )
        for part in *matching.HALVES, "whole":
            print(
                f"{read.__name__:<10}{part:<10}{sizes[part]:>11}",
                *(f"{right[part, f] / sizes[part]:>8.1%}" for f in FIELDS),
                f"{rate:>9,.0f}" if part == "whole" else "",
            )


if __name__ == "__main__":
    main()
