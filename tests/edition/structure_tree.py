"""Reading a tagged PDF back as a screen reader would."""

from collections import defaultdict
from dataclasses import dataclass, field

import pdfplumber
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text
from pdfplumber.page import PDFPageAggregatorWithMarkedContent


@dataclass
class Node:
    tag: str
    entries: dict
    text: str = ""
    pages: set = field(default_factory=set)
    kids: list = field(default_factory=list)
    annotations: list = field(default_factory=list)

    def all(self, *tags):
        for kid in self.kids:
            if kid.tag in tags:
                yield kid
            yield from kid.all(*tags)

    @property
    def words(self):
        return " ".join(self.text.split())

    @property
    def alternative(self):
        return decode_text(self.entries["Alt"])


class _Marked(PDFPageAggregatorWithMarkedContent):
    """Gathers text by its page, form and mark. Artifacts have the mark None."""

    def __init__(self, resources):
        super().__init__(resources)
        self.texts, self.page, self.form, self.marks = defaultdict(str), None, None, []

    def begin_tag(self, tag, props=None):
        self.marks.append((props or {}).get("MCID"))

    def end_tag(self):
        self.marks.pop()

    def begin_figure(self, name, bbox, matrix):
        super().begin_figure(name, bbox, matrix)
        if name.startswith("Page"):
            self.form = resolve1(self.page.resources["XObject"])[name].objid

    def end_figure(self, name):
        super().end_figure(name)
        if name.startswith("Page"):
            self.form = None

    def render_char(self, *args):
        advance = super().render_char(*args)
        self.texts[self.page.pageid, self.form, self.marks[0]] += self.cur_item._objs[-1].get_text()
        return advance


def read_tags(path):
    """The Document element, and the text of all the artifacts."""
    with pdfplumber.open(path) as pdf:
        device = _Marked(pdf.rsrcmgr)
        for page in pdf.pages:
            device.page = page.page_obj
            pdfplumber.page.PDFPageInterpreter(pdf.rsrcmgr, device).process_page(page.page_obj)
        texts = device.texts
        root = _node(resolve1(resolve1(pdf.doc.catalog["StructTreeRoot"])["K"]), texts)
    assert all(mark is None for _, _, mark in texts), "some text is marked but belongs to no element"
    return root, " ".join(texts.values())


def _node(entries, texts):
    node = Node(entries["S"].name, entries)
    for kid in map(resolve1, entries["K"]):
        kid = {"MCID": kid, "Pg": entries["Pg"]} if isinstance(kid, int) else kid
        if "MCID" in kid:
            node.pages.add(kid["Pg"].objid)
            node.text += texts.pop(
                (kid["Pg"].objid, kid["Stm"].objid if "Stm" in kid else None, kid["MCID"]), ""
            )
        elif "Obj" in kid:
            node.annotations.append(resolve1(kid["Obj"]))
        else:
            node.kids.append(_node(kid, texts))
            node.text += node.kids[-1].text
            node.pages |= node.kids[-1].pages
    return node
