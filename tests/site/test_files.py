"""The site as files: its links, its text, and what a catalog can change."""

from urllib.parse import unquote, urlsplit

import pytest
from lxml import html

from permuterm.api.build import build
from permuterm.model.diagnostics import PermutermError
from permuterm.parts.part_types import ReportPart

LINES = "//*[@class='column']/*"
HTML_ONLY = ['edition.formats=["html"]']


def parsed(folder):
    return {
        path: html.fromstring(path.read_text(encoding="utf-8")) for path in sorted(folder.rglob("*.html"))
    }


@pytest.fixture(scope="module")
def documents(site):
    return parsed(site.folder)


def dead_links(documents):
    ids = {path: set(document.xpath("//@id")) for path, document in documents.items()}
    for path, document in documents.items():
        for address in document.xpath("//@href | //@src | //@action"):
            url = urlsplit(address)
            target = (path.parent / url.path).resolve() if url.path else path
            if url.scheme:
                alive = address.startswith(("https://doi.org/10.", "data:image/"))
            else:
                alive = (
                    address
                    and target.is_file()
                    and (not url.fragment or unquote(url.fragment) in ids[target])
                )
            if not alive:
                yield path.name, address


def of_part(documents, part, path):
    """What an XPath finds in the pages of a part, in printed order."""
    files = [file for file in documents if file.name.startswith(f"{part}-")]
    files.sort(key=lambda file: [*map(int, file.stem.split("-")[1:])])
    return [found for file in files for found in documents[file].xpath(path)]


def under_anchors(documents, part, path):
    """Each link that an XPath finds in a line, with the id of the entry that the line belongs to."""
    pairs, above = set(), None
    for line in of_part(documents, part, LINES):
        above = line.get("id") or above
        pairs |= {(above, anchor(link)) for link in line.xpath(path)}
    return pairs


def anchor(link):
    return link.get("href").partition("#")[2]


def test_no_link_is_dead_and_no_id_is_doubled(site, documents):
    assert len(site.edition.volumes) > 1
    assert not list(dead_links(documents))
    for document in documents.values():
        assert len(document.xpath("//@id")) == len(set(document.xpath("//@id")))
    linked = documents[site.folder / "index.html"].xpath("//@href")
    assert all(volume.file in linked for volume in site.edition.volumes)


def test_references_of_every_kind_have_live_links(citing_site):
    assert not list(dead_links(parsed(citing_site.folder)))


def test_every_locator_is_a_link_to_its_own_source_entry(site, documents):
    locators, heading = {}, None
    for line in of_part(documents, "source", f"{LINES}[@id]"):
        if line.tag == "h3":
            heading = line.findtext("b")
        elif line.tag == "p":
            locators[line.get("id")] = f"{heading} {line.findtext('b') or ''}".strip()
    assert len(locators) == site.edition.items
    right_parts = of_part(documents, "subject", "//*[@class='column']/*/span")
    assert right_parts and all(part.find("a") is not None for part in right_parts)
    for part in "subject", "citation", "corporate":
        links = of_part(documents, part, "//*[@class='column']//a[starts-with(@href, 'source-')]")
        short = [link for link in links if not locators[anchor(link)].startswith("STANDING")]  # it turns over
        assert short and all(link.text_content() == locators[anchor(link)] for link in short)


def test_a_source_entry_leads_back_to_all_that_leads_to_it(documents):
    for part in "subject", "citation":
        there = under_anchors(documents, part, ".//a[starts-with(@href, 'source-')]")
        back = under_anchors(documents, "source", f"self::div//a[starts-with(@href, '{part}-')]")
        assert there and there == {(entry, item) for item, entry in back}


def test_titles_and_names_stay_text(site, documents):
    for document in documents.values():
        assert not document.xpath("//img | //script[not(@src)] | //@*[starts-with(name(), 'on')]")
        assert "Shore <b>Science</b> & Co" in document.findtext(".//title")
    source = " ".join(line.text_content() for line in of_part(documents, "source", LINES))
    assert "<imgsrc=xonerror=alert(1)>{{7*7}}" in "".join(source.split())


def test_fonts_are_shipped_with_their_licence(site):
    fonts = site.folder / "assets/fonts"
    style = (site.folder / "assets/site.css").read_text(encoding="utf-8")
    assert "file:" not in style
    assert len([font for font in fonts.glob("*.woff") if f"fonts/{font.name}" in style]) >= 4
    assert "SIL OPEN FONT LICENSE" in (fonts / "LICENSE.txt").read_text(encoding="utf-8").upper()


@pytest.mark.parametrize("parts", ['["subject"]', '["source", "terms"]', '["citation", "roots"]'])
def test_any_choice_of_parts_gives_a_whole_site(small_catalog, monkeypatch, parts):
    report = (
        '<html><style>p { color: teal }</style><body><p><a href="anchor:0">First item</a></p></body></html>'
    )
    for name in "terms", "roots":
        monkeypatch.setattr(f"permuterm.parts.{name}.PART", ReportPart(html=lambda *_: report))
    edition = build(small_catalog, settings=[*HTML_ONLY, f"edition.parts={parts}"])
    assert not list(dead_links(parsed(edition.folder)))
    assert (edition.folder / "search.html").exists() == ("subject" in parts)
    for page in edition.folder.glob("pages/[tr]*s.html"):
        text = page.read_text(encoding="utf-8")
        assert "First item" in text and "color: teal" in text
        assert ('#a0">First item' in text) == ("source" in parts)


def test_a_catalog_overrides_templates_and_adds_assets(small_catalog):
    own = small_catalog / "templates/site"
    (own / "assets").mkdir(parents=True)
    (own / "assets/logo.svg").write_text("<svg/>", encoding="utf-8")
    (own / "custom.css").write_text("b.heading { color: teal }", encoding="utf-8")
    spans = "{% for style, linked in shapes %}<em>{{ text }}</em>{{ end }}{% endfor %}"
    (own / "spans.html").write_text(spans, encoding="utf-8")
    folder = build(small_catalog, settings=HTML_ONLY).folder
    assert "<em>KELP</em>" in (folder / "pages/subject-1-1.html").read_text(encoding="utf-8")
    assert (folder / "assets/site.css").read_text(encoding="utf-8").endswith("b.heading { color: teal }")
    assert (folder / "assets/logo.svg").is_file()


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("lines.html", "\n{{ nonsense }}", "'nonsense' is undefined"),
        ("spans.html", "{% for span in shapes %}{{ text }}{% endfor %}", "must write {{ end }} once"),
        ("lines.html", "{% for line in shapes %}<p>{{ left }}</p>{{ end }}{% endfor %}", "{{ right }}"),
    ],
)
def test_a_mistake_in_an_override_is_named(small_catalog, name, text, complaint):
    (small_catalog / "templates/site").mkdir(parents=True)
    (small_catalog / "templates/site" / name).write_text(text, encoding="utf-8")
    with pytest.raises(PermutermError) as raised:
        build(small_catalog, settings=HTML_ONLY)
    assert complaint in str(raised.value) and name in str(raised.value)


def test_files_are_the_same_bytes_whatever_the_number_of_jobs(small_catalog, monkeypatch):
    monkeypatch.setattr("permuterm.edition.build.POOL_FROM", 0)

    def files(jobs):
        folder = build(
            small_catalog, out=small_catalog / str(jobs), settings=[*HTML_ONLY, f"build.jobs={jobs}"]
        ).folder
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    assert files(1) == files(2)
