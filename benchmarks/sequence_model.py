"""The parser's patterns against a small sequence model, on the held-out halves of `parsing.py`.

    python benchmarks/sequence_model.py

The model is a conditional random field, trained on all of AnyStyle's core set but its held-out half. That set
was labelled by the AnyStyle project, and has the BSD 2-Clause licence.
"""

import re
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

import matching
import parsing
import pycrfsuite

from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import Reference
from permuterm.model.months import MONTHS
from permuterm.names.name_words import is_forename

LISTS = parsing.LISTS
TOKEN = re.compile(r"\w+|\S")
TRAINING = {"c1": 0.05, "c2": 0.05, "max_iterations": 120, "feature.possible_transitions": True}
REACH = 2  # tokens on each side


def traits(token):
    shape = re.sub(
        r"(.)\1+", r"\1\1", re.sub(r"\d", "9", re.sub(r"[^\W\dA-Z]", "a", re.sub("[A-Z]", "A", token)))
    )
    kinds = {
        "year": re.fullmatch(r"(1[5-9]|20)\d\d[a-z]?", token),
        "month": re.fullmatch(MONTHS, token, re.IGNORECASE),
        "forename": is_forename(token, LISTS),
        "serial": token.lower() in LISTS.serial_words,
    }
    return [f"word={token.lower()}", f"shape={shape}", *(kind for kind, so in kinds.items() if so)]


def features(tokens):
    own = list(map(traits, tokens))
    return [
        [
            *(
                f"{near - at}:{trait}"
                for near in range(max(at - REACH, 0), min(at + REACH + 1, len(own)))
                for trait in own[near]
            ),
            f"tenth={10 * at // len(own)}",
            f"opening={token[:3].lower()}",
            f"ending={token[-3:].lower()}",
        ]
        for at, token in enumerate(tokens)
    ]


def trained(path):
    trainer = pycrfsuite.Trainer(params=TRAINING, verbose=False)
    for sequence in ElementTree.parse(matching.LABELLED / "anystyle-core.xml").getroot():
        text = " ".join(field.text for field in sequence)
        if sequence.find("journal") is None or matching.half_of(text) == matching.TUNING:
            tagged = [(token, field.tag) for field in sequence for token in TOKEN.findall(field.text)]
            tokens, tags = zip(*tagged, strict=True)
            trainer.append(features(tokens), tags)
    trainer.train(str(path))
    tagger = pycrfsuite.Tagger()
    tagger.open(str(path))
    return tagger


def read_by(tagger, text):
    """The tagged fields, reduced to numbers just as the labels are, and to a first author by the parser."""
    tokens, labels = list(TOKEN.finditer(text)), defaultdict(str)
    tags = tagger.tag(features([token[0] for token in tokens]))
    for token, tag, end in zip(
        tokens, tags, [*(each.start() for each in tokens[1:]), len(text)], strict=True
    ):
        labels[tag] += text[token.start() : end]
    years, volume, page = parsing.numbers_in(labels)
    names = labels["author"] or labels["editor"]
    author = (
        take_authors(f"{names.strip()} (2000). A title follows", LISTS)[0] if names else Reference().author
    )
    return Reference(author, int(years[0]) if years else 0, "", volume, page)


def main():
    works = matching.cora().key
    print(
        f"{'held out':<20}{'references':>11}",
        *(f"{field:>8}" for field in (*parsing.FIELDS, "all four")),
        " a second",
    )
    with tempfile.TemporaryDirectory() as folder:
        tagger = trained(Path(folder, "model"))
        methods = {"patterns": lambda text: parse(text, LISTS), "model": lambda text: read_by(tagger, text)}
        for read in parsing.anystyle, parsing.cora, parsing.ads:
            cases = [
                case
                for case in read(matching.LABELLED)
                if matching.half_of(works.get(case[0], case[0])) == matching.HELD_OUT
            ]
            for name, method in methods.items():
                method(cases[0][0])  # patterns are compiled on first use
                start = time.process_time()
                references = [method(text) for text, _ in cases]
                rate = len(cases) / (time.process_time() - start)
                verdicts = [
                    parsing.judge(found, case[1]) for found, case in zip(references, cases, strict=True)
                ]
                right = [sum(each[field] for each in verdicts) for field in parsing.FIELDS]
                right.append(sum(all(each.values()) for each in verdicts))
                shares = (f"{count / len(cases):>8.1%}" for count in right)
                print(f"{read.__name__:<10}{name:<10}{len(cases):>11}", *shares, f"{rate:>9,.0f}")


if __name__ == "__main__":
    main()
