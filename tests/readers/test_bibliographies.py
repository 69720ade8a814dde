import io
import textwrap

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from permuterm.model.diagnostics import PermutermError

SILT = "Orvane, P.; Quill, B. | Silt in tidal creeks | Creek Studies | 2019 | 4 | 1 | 1-9 | article"
IN_FULL = SILT.replace("P.", "Petra").replace("B.", "Bram")
SLUICES = "Sluices | Water works | Creek Press | 2001 | 10-19 | chapter"
STYLES = {
    "Orvane, P., & Quill, B. (2019). Silt in tidal creeks. Creek Studies, 4(1), 1–9.": SILT,
    "Orvane, P. and Quill, B. (2019) ‘Silt in tidal creeks’, Creek Studies, 4(1), pp. 1–9.": SILT,
    "Orvane, P. and Quill, B., 2019. Silt in tidal creeks. Creek Studies, 4(1), pp.1-9.": SILT,
    "P. Orvane and B. Quill, “Silt in tidal creeks,” Creek Studies, vol. 4, no. 1, pp. 1–9, 2019.": SILT,
    "Orvane P, Quill B. Silt in tidal creeks. Creek Studies. 2019;4(1):1-9.": SILT.replace(".", ""),
    'Orvane, Petra, and Bram Quill. "Silt in tidal creeks." Creek Studies, vol. 4, no. 1, 2019, pp. 1-9.': (
        IN_FULL
    ),
    "Orvane, Petra, and Bram Quill. “Silt in tidal creeks.” Creek Studies 4.1 (2019): 1-9. Print.": IN_FULL,
    "Orvane, Petra, and Bram Quill. 2019. “Silt in tidal creeks.” Creek Studies 4 (1): 1–9.": IN_FULL,
    "Orvane, Petra, and Bram Quill. “Silt in tidal creeks.” Creek Studies 4, no. 1 (2019): 1–9.": IN_FULL,
    "Quill, B. (2001). Sluices. In R. Edwin & T. Hall (Eds.), Water works (pp. 10–19). Creek Press.": (
        f"Quill, B. | {SLUICES}"
    ),
    "Quill, Bram. “Sluices.” In Water works, edited by Rolf Edwin, 10–19. Ely: Creek Press, 2001.": (
        f"Quill, Bram | {SLUICES}"
    ),
    "Quill, Bram. “Sluices.” Water works, edited by Rolf Edwin, Creek Press, 2001, pp. 10-19.": (
        f"Quill, Bram | {SLUICES}"
    ),
    "Quill B. Sluices. In: Edwin R, Hall T, editors. Water works. Ely: Creek Press; 2001. p. 10-19.": (
        f"Quill, B | {SLUICES}"
    ),
    "Serra Pons, María Ana. The Fens, 1500–1800. Translated by Tom Hall. Ely: Creek Press, 1999.": (
        "Serra Pons, María Ana | The Fens, 1500–1800 | Creek Press | 1999 | book"
    ),
    "Quill, B. (2019b). Silt in the U.S. today (2nd ed.). Creek Press.": (
        "Quill, B. | Silt in the U.S. today | Creek Press | 2019 | book"
    ),
    "Quill B. Weirs and locks. 4th ed. St. Louis: Creek Press; 2002.": (
        "Quill, B | Weirs and locks | Creek Press | 2002 | book"
    ),
    "Tom Hall, Weirs, Locks, and Sluices (Ely: Creek Press, 1964).": (
        "Hall, Tom | Weirs, Locks, and Sluices | Creek Press | 1964 | book"
    ),
    "Quill, Bram. “Weirs of the Fen.” PhD diss., Fen University, 2003.": (
        "Quill, Bram | Weirs of the Fen | Fen University | 2003 | thesis"
    ),
    "van der Berg, J.-P., Jr. (2019). Is silt good? Ely, 1950–2000. Salt, Sea and Sand, 4, Article e104.": (
        "van der Berg, J.-P., Jr. | Is silt good? Ely, 1950–2000 | Salt, Sea and Sand | 2019 | 4"
        " | e104 | article"
    ),
    "Hall T 3rd, Quill BJ; Fen Study Group. Ague in E. coli carriers. N Engl J Mud. 2002;347(4):284-7.": (
        "Hall, T, 3rd; Quill, BJ; Fen Study Group | Ague in E. coli carriers | N Engl J Mud | 2002 | 347 | 4"
        " | 284-7 | article"
    ),
    "Hall, T. (2018). Ely viewed in 1900. Fen News. Retrieved March 1, 2021, from https://fen.example/a": (
        "Hall, T. | Ely viewed in 1900 | Fen News | 2018"
    ),
    "Hall T. Ague. Marea [Internet]. 2002 [cited 2021 Mar 1];4(1):1-9. Available from: https://fen.example": (
        "Hall, T | Ague | Marea | 2002 | 4 | 1 | 1-9 | article"
    ),
    "Fen Health Organization. (2018). “Mud” and its uses. Creek Press.": (
        "Fen Health Organization | “Mud” and its uses | Creek Press | 2018 | book"
    ),
}
LIST = [
    "Orvane, P., Sandoe, I., Hall, T., & Quill, B. (2019). Silt in tidal creeks. Creek Studies, 4(1), 1–9.",
    "Quill, B. (2001). Sluices. In R. Edwin & T. Hall (Eds.), Water works (pp. 10–19). Creek Press.",
    "———. (2020). Weirs and locks of the fen. Creek Studies, 5(2), 10–19. https://doi.org/10.5555/w.5",
    "Serra Pons, María. The Fens, 1500–1800. Translated by Tom Hall. New York: Creek Press, 1999.",
]


def summary(record):
    names = "; ".join(", ".join(filter(None, [n.family, n.given, n.suffix])) for n in record.authors)
    fields = ("title", "venue", "publisher", "year", "volume", "issue", "pages", "type")
    return " | ".join([names, *(str(value) for name in fields if (value := getattr(record, name)))])


def word_document(*paragraphs):
    """Asterisks enclose italics. A paragraph that begins with < is Word's own XML."""
    document, content = docx.Document(), io.BytesIO()
    for text in paragraphs:
        if text.startswith("<"):
            document.element.body.sectPr.addprevious(parse_xml(text.replace(">", f" {nsdecls('w')}>", 1)))
            continue
        paragraph = document.add_paragraph()
        for place, piece in enumerate(text.split("*")):
            for half in piece[:3], piece[3:]:  # Word cuts runs anywhere
                paragraph.add_run(half).italic = bool(place % 2)
    document.save(content)
    return content.getvalue()


@pytest.mark.parametrize("reference", STYLES)
def test_the_styles(read_text, reference):
    assert summary(read_text(reference).only) == STYLES[reference]


@pytest.mark.parametrize(
    "reference",
    [
        "Hall T. Ague. Creek Med. 2019 Mar 4;4(1):1-9. doi: 10.5555/A.1. PMID: 123.",
        "Hall, T. (2019, March 4). Ague. Creek Med, 4(1), 1-9. https://doi.org/10.5555/a.1 PMID: 123",
        "Hall, Tom. 2019. “Ague.” Creek Med 4 (1) (March 4): 1-9. doi:10.5555/a.1. PMID: 123.",
    ],
)
def test_dates_and_identifiers(read_text, reference):
    record = read_text(reference).only
    assert (record.title, record.year, record.month, record.day, record.issue) == ("Ague", 2019, 3, 4, "1")
    assert (record.doi, record.identifiers) == ("10.5555/a.1", ["pmid:123"])


def test_a_dash_repeats_all_the_authors_before(read_text):
    records = read_text(
        "Orvane, Petra, and Bram Quill. Silt. Creek Press, 2019.\n---. Weirs. Creek Press, 2020.\n"
        "———, and Tom Hall. Locks. Creek Press, 2021.\n"
    ).records
    assert [(record.title, [name.given for name in record.authors]) for record in records[1:]] == [
        ("Weirs", ["Petra", "Bram"]),
        ("Locks", ["Petra", "Bram", "Tom"]),
    ]


@pytest.mark.parametrize("width", [45, 60, 72, 80])
@pytest.mark.parametrize(
    ("label", "indent", "between"),
    [
        ("", "", "\n"),
        ("", "", "\n\n"),
        ("", "    ", "\n"),
        ("    ", "", "\n"),
        ("{}. ", "", "\n"),
        ("[{}] ", "    ", "\n"),
        ("* ", "  ", "\n"),
    ],
)
def test_wrapped_lines(read_text, width, label, indent, between):
    wrapped = [
        textwrap.fill(label.format(number) + text, width, subsequent_indent=indent, break_long_words=False)
        for number, text in enumerate(LIST, 1)
    ]
    result = read_text("Further reading\n" + between.join(wrapped))
    assert (result.records, result.warnings) == (read_text("\n".join(LIST)).records, [])
    assert len(result.records) == len(LIST)


def test_headings_and_remarks_are_no_records_and_doubts_are_named(read_text):
    remarks = ["Orvane (2019) argues that silt is good.", "Compiled by Tom Hall, March 2020."]
    doubtful = ["Reed beds of the fen. (2013, October 10). Fen News.", "Hall T, 2019, Creek Stud, V4, P1"]
    result = read_text("\n".join(["Articles", LIST[0], remarks[0], "2001", *LIST[1:], *doubtful, remarks[1]]))
    assert result.titles[len(LIST) :] == ["Reed beds of the fen"]
    assert [(warning.line, warning.message.split()[0]) for warning in result.warnings] == [
        (3, "passed"),
        (8, "“Reed"),
        (10, "passed"),
    ]
    assert result.warns("no author was found")
    assert [(rejection.line, rejection.message[:8]) for rejection in result.rejections] == [(9, "no title")]


def test_word_keeps_only_the_italics_within_a_title(read_text):
    result = read_text(
        word_document(
            "Works Cited",
            "Orvane, P. (2019). Silt on *Zostera marina*. Part two. *Creek Studies*, *4*(1), 1–9.",
            "",
            "Quill, B. (2020). *Weirs. Locks. Sluices*. Creek Press.\nHall, T. (2021). Reeds. *Marea*.",
            "see these for the fens, if time allows.",
        )
    )
    assert [(record.title, record.title_markup, record.venue) for record in result.records] == [
        ("Silt on Zostera marina. Part two", "Silt on <i>Zostera marina</i>. Part two", "Creek Studies"),
        ("Weirs. Locks. Sluices", None, None),
        ("Reeds", None, "Marea"),
    ]
    (warning,) = result.warnings
    assert warning.message.startswith("paragraph 5: passed over “see these")


def test_word_is_read_as_it_shows_in_fields_tables_and_tracked_changes(read_text):
    def run(text, properties=""):
        return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'

    runs = [
        run("Hall, T. (2021). CO"),
        run("2", '<w:vertAlign w:val="subscript"/>'),
        f"<w:moveFrom>{run(' moved')}</w:moveFrom><w:ins>{run(' in ')}</w:ins>",
        run("Fucus", '<w:rStyle w:val="Emphasis"/>'),
        run(" hidden", "<w:vanish/>"),
        run(". Marea, 4, 1-9. "),
        f"<w:hyperlink>{run('https://doi.org/10.5555/m.4')}</w:hyperlink>",
    ]
    cells = "".join(f"<w:tc><w:p>{each}</w:p></w:tc>" for each in (run("[1]"), "".join(runs)))
    field = f"<w:sdt><w:sdtContent><w:tbl><w:tr>{cells}</w:tr></w:tbl></w:sdtContent></w:sdt>"
    record = read_text(word_document(field)).only
    assert (record.title_markup, record.doi) == ("CO<sub>2</sub> in <i>Fucus</i>", "10.5555/m.4")


@pytest.mark.parametrize("separator", [",", ", ", ";", "\t"])
def test_a_table_with_no_column_of_titles_is_no_bibliography(read_text, separator):
    rows = [["Who", "Wording"], *([f"Hall {n}", f'"{text}"'] for n, text in enumerate(LIST))]
    with pytest.raises(PermutermError, match="no column of titles among Who, Wording"):
        read_text("\n".join(map(separator.join, rows)))


def test_prose_in_a_folder_is_skipped_though_it_cites(tmp_path, read_paths):
    prose = "These are the exports for the index. Ask Tom Hall before changing any of them."
    (tmp_path / "README").write_text(f"Exports\n\n{prose}\n\nReferences\n\n{LIST[0]}\n")
    (tmp_path / "paper.docx").write_bytes(word_document(*[prose] * 9, "References", *LIST))
    (tmp_path / "list.txt").write_text("\n".join(LIST))
    result = read_paths(tmp_path)
    assert len(result.records) == len(LIST)
    assert [warning.message[:8] for warning in result.warnings] == ["skipped:"] * 2
    assert result.warns("a Word document, but not mainly a list of references")


def test_other_word_processors_files_are_refused_by_name(read_text):
    with pytest.raises(PermutermError, match=r"an RTF document; .* save it as \.docx"):
        read_text(r"{\rtf1\ansi " + LIST[0] + "}")
