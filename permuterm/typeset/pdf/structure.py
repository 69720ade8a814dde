"""The structure tree of a tagged PDF: what each piece of a page is, and the order in which all are read."""

from itertools import count

import pydyf

from permuterm.typeset.pdf.objects import Literal, Stream, add, string

BOOK_RANK, PART_RANK, LETTER_RANK, MAIN_HEADING_RANK = range(4)  # of headings, the highest first
LINK = b"/Type/Annot/Subtype/Link/F 4/Border[0 0 0]"
_DEEPEST = 6  # H6
_LEAF = 512  # keys in one node of the parent tree


class Element(pydyf.Object):  # type: ignore[misc]
    """A structure element. `entries` are further entries of its dictionary, such as /Alt."""

    def __init__(self, pdf: pydyf.PDF, parent: bytes, tag: bytes, entries: bytes = b"") -> None:
        super().__init__()
        self.pdf, self.parent, self.tag, self.entries = pdf, parent, tag, entries
        self.kids: list[bytes] = []
        self.page = b""
        """That of its first content."""
        self.text = ""
        """Of a link: what it says."""
        self.own = add(pdf, self)

    def child(self, tag: bytes, entries: bytes = b"") -> "Element":
        element = Element(self.pdf, self.own, tag, entries)
        self.kids.append(element.own)
        return element

    @property
    def data(self) -> bytes:
        page = self.page and b"/Pg " + self.page
        return b"<</S/%b/P %b%b/K[%b]%b>>" % (self.tag, self.parent, page, b" ".join(self.kids), self.entries)


class _Annotation(pydyf.Object):  # type: ignore[misc]
    """A link's place on a page. It is described by all that the link says, though that may turn over."""

    def __init__(self, link: Element, entries: bytes, key: int) -> None:
        super().__init__()
        self.link, self.entries, self.key = link, entries, key

    @property
    def data(self) -> bytes:
        contents = string(" ".join(self.link.text.split()))
        return b"<<%b%b/StructParent %d/Contents%b>>" % (LINK, self.entries, self.key, contents)


class Marks:
    """The marked content of a page, or of a form that is drawn on it."""

    def __init__(self, key: int, page: bytes, form: Stream | None = None) -> None:
        self.key, self.page, self.form = key, page, form
        self.owners: list[bytes] = []

    def add(self, owner: Element) -> int:
        """Give an element one more piece of content, and return the number to mark that with."""
        number, owner.page = len(self.owners), owner.page or self.page
        self.owners.append(owner.own)
        if self.form is None and owner.page == self.page:
            owner.kids.append(b"%d" % number)
        else:
            form = b"" if self.form is None else b"/Stm " + self.form.reference
            owner.kids.append(b"<</Type/MCR/Pg %b%b/MCID %d>>" % (self.page, form, number))
        return number

    def around(self, owner: Element, operators: bytes) -> bytes:
        return b"/%b<</MCID %d>>BDC\n%bEMC\n" % (owner.tag, self.add(owner), operators)


class Structure:
    """Elements are read in the order in which they are made. Pages are given by their references."""

    def __init__(self, pdf: pydyf.PDF, language: str) -> None:
        self._pdf, self._language, self._root = pdf, language, Literal()
        self.document = Element(pdf, add(pdf, self._root), b"Document")
        self._keys = count()
        self._parents: dict[int, Marks | bytes] = {}
        self._pages: dict[bytes, Marks] = {}
        self._annotations: dict[bytes, list[bytes]] = {}
        self._ranks: list[int] = []

    def heading(self, parent: Element, rank: int) -> Element:
        """A heading, one level under the last of a higher rank, so that no level is ever skipped."""
        while self._ranks and self._ranks[-1] >= rank:
            self._ranks.pop()
        self._ranks.append(rank)
        return parent.child(b"H%d" % min(len(self._ranks), _DEEPEST))

    def page_marks(self, page: bytes) -> Marks:
        if page not in self._pages:
            self._pages[page] = self._marks(page, None)
        return self._pages[page]

    def form_marks(self, page: bytes) -> Marks:
        """Those of a new form, whose stream is still to be filled."""
        form = Stream(b"")
        add(self._pdf, form)
        return self._marks(page, form)

    def annotate(self, link: Element, page: bytes, entries: bytes) -> None:
        key = next(self._keys)
        self._parents[key] = link.own
        annotation = add(self._pdf, _Annotation(link, entries, key))
        self._annotations.setdefault(page, []).append(annotation)
        link.kids.append(b"<</Type/OBJR/Pg %b/Obj %b>>" % (page, annotation))

    def describe_page(self, page: pydyf.Dictionary) -> None:
        page["StructParents"], page["Tabs"] = self.page_marks(page.reference).key, "/S"
        if annotations := self._annotations.pop(page.reference, None):
            page["Annots"] = add(self._pdf, Literal(b"[%b]" % b" ".join(annotations)))

    def finish(self) -> None:
        rows = [b"%d %b" % (key, self._parent(value)) for key, value in self._parents.items()]
        leaves = []
        for start in range(0, len(rows), _LEAF):
            some = rows[start : start + _LEAF]
            leaf = b"<</Limits[%d %d]/Nums[%b]>>" % (start, start + len(some) - 1, b" ".join(some))
            leaves.append(add(self._pdf, Literal(leaf)))
        tree = add(self._pdf, Literal(b"<</Kids[%b]>>" % b" ".join(leaves)))
        root = b"<</Type/StructTreeRoot/K %b/ParentTree %b/ParentTreeNextKey %d>>"
        self._root.content = root % (self.document.own, tree, len(rows))
        self._pdf.catalog.update(
            StructTreeRoot=self._root.reference, MarkInfo=b"<</Marked true>>", Lang=f"({self._language})"
        )

    def _marks(self, page: bytes, form: Stream | None) -> Marks:
        marks = Marks(next(self._keys), page, form)
        self._parents[marks.key] = marks
        return marks

    def _parent(self, value: Marks | bytes) -> bytes:
        if isinstance(value, bytes):
            return value
        return add(self._pdf, Literal(b"[%b]" % b" ".join(value.owners)))
