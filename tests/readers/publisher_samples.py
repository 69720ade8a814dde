"""One invented paper as each publishing system writes it."""

ORCID = "0000-0002-1825-0097"


def ojs_article(title="Silt in tidal creeks", status=3, before="", inside=""):
    return f"""<article locale="en" status="{status}" current_publication_id="7" stage="production">{before}
<publication version="1" status="{status}" section_ref="ART" date_published="2019-04-02">
<id type="internal">7</id><id type="doi">10.5555/CS.1</id><title locale="en">{title}</title>
<authors><author seq="0"><givenname locale="en">Petra</givenname><familyname locale="en">Orvane</familyname>
</author></authors><pages>1 - 9</pages>{inside}</publication></article>\n"""


def ojs_issue(*articles, number=1, year=2019, published=1, title=""):
    return f"""<issue xmlns="http://pkp.sfu.ca" published="{published}"><issue_identification>
<volume>4</volume><number>{number}</number><year>{year}</year><title locale="en">{title}</title>
</issue_identification><date_published>2019-03-15</date_published>
<sections><section ref="ART"><abbrev locale="en">ART</abbrev><title locale="en">Articles</title></section>
<section ref="BR"><title locale="en">Book Reviews</title></section></sections>
<articles>{"".join(articles)}</articles></issue>\n"""


def deposit(body):
    return f'<doi_batch xmlns="http://www.crossref.org/schema/5.3.1"><head/><body>{body}</body></doi_batch>'


def crossref_journal(*articles, month="03"):
    return f"""<journal><journal_metadata><full_title>Creek Studies</full_title>
<abbrev_title>Creek Stud</abbrev_title><issn media_type="electronic">2345-6787</issn>
<issn media_type="print">1234-5679</issn><doi_data><doi>10.5555/cs</doi></doi_data></journal_metadata>
<journal_issue><publication_date media_type="online"><month>{month}</month><year>2019</year>
</publication_date><journal_volume><volume>4</volume></journal_volume><issue>1</issue></journal_issue>
{"".join(articles)}</journal>"""


def crossref_article(title="Silt in tidal creeks", inside=""):
    return f"""<journal_article><titles><title>{title}</title></titles><contributors>
<person_name sequence="first" contributor_role="author"><given_name>Petra</given_name>
<surname>Orvane</surname></person_name></contributors>
<publication_date media_type="online"><month>11</month><year>2018</year></publication_date>
<pages><first_page>1</first_page><last_page>9</last_page></pages>{inside}
<doi_data><doi>10.5555/cs.1</doi></doi_data></journal_article>\n"""


def oai_reply(*records, token=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>\n<?xml-stylesheet type="text/xsl" href="oai2.xsl" ?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request verb="ListRecords">x</request>
<ListRecords>{"".join(records)}{token}</ListRecords></OAI-PMH>\n"""


def oai_record(metadata, name="oai:ojs.example.org:article/12", after=""):
    header = f"<header><identifier>{name}</identifier></header>"
    return f"<record>{header}<metadata>{metadata}</metadata>{after}</record>\n"


def dublin_core(inside="", title="Silt in tidal creeks"):
    return f"<oai_dc:dc><dc:title>{title}</dc:title>{inside}</oai_dc:dc>"


DC = dublin_core(
    """<dc:creator>Orvane, Petra</dc:creator><dc:date>2019-03-15</dc:date>
<dc:identifier>10.5555/cs.1</dc:identifier><dc:source>Creek Studies; Vol. 4 No. 1 (2019); 1-9</dc:source>"""
)
DOAJ = """<language>eng</language><journalTitle>Creek Studies</journalTitle>
<publicationDate>2019-03-01</publicationDate><volume>4</volume><issue>1</issue><startPage>1</startPage>
<endPage>9</endPage><doi>10.5555/cs.1</doi><title language="spa">Limo</title>
<title language="eng">Silt in tidal creeks</title>
<authors><author><name>Petra Orvane</name><affiliationId>2</affiliationId></author></authors>
<affiliationsList><affiliationName affiliationId="1">Univ Kiel</affiliationName>
<affiliationName affiliationId="2">Univ Ely</affiliationName></affiliationsList>
<keywords language="spa"><keyword>limo</keyword></keywords>
<keywords language="eng"><keyword>silt; mud</keyword></keywords>"""
MODS = """<mods><titleInfo><title>Silt in tidal creeks</title></titleInfo>
<name type="personal"><namePart>Orvane, Petra</namePart><namePart type="date">1950-</namePart></name>
<identifier type="doi">10.5555/cs.1</identifier>
<relatedItem type="host"><titleInfo><title>Creek Studies</title></titleInfo>
<identifier type="oclc">16</identifier><originInfo><dateIssued>1990-</dateIssued></originInfo>
<part><detail type="volume"><number>4</number></detail><detail type="issue"><number>1</number></detail>
<extent unit="page"><start>1</start><end>9</end></extent><date>Mar. 2019</date></part></relatedItem></mods>"""
JATS = """<article><front><article-meta><article-id pub-id-type="doi">10.5555/cs.1</article-id>
<title-group><article-title>Silt in tidal creeks</article-title></title-group><contrib-group>
<contrib contrib-type="author"><name><surname>Orvane</surname><given-names>Petra</given-names></name>
</contrib><contrib contrib-type="jmanager"><name><surname>Edwin</surname></name></contrib></contrib-group>
<pub-date><month>3</month><year>2019</year></pub-date><volume>4</volume><issue>1</issue><fpage>1</fpage>
<lpage>9</lpage></article-meta></front></article>"""
MARCXML = """<record><leader>00000nab</leader>
<datafield tag="024"><subfield code="a">10.5555/cs.1</subfield></datafield>
<datafield tag="100"><subfield code="a">Orvane, Petra.</subfield></datafield>
<datafield tag="245"><subfield code="a">Silt in tidal creeks</subfield></datafield>
<datafield tag="773"><subfield code="g">Vol. 4, no. 1 (Mar. 2019), p. 1-9</subfield></datafield></record>"""

IN_OAI = {
    "oai_dc": DC,
    "jats": JATS,
    "marcxml": MARCXML,
    "mods": MODS,
    "oai_doaj": f"<oai_doaj:doajArticle>{DOAJ}</oai_doaj:doajArticle>",
    "unixref": f"<crossref>{crossref_journal(crossref_article())}</crossref>",
}
SAMPLES = {
    "ojs": ojs_issue(ojs_article()),
    "deposit": deposit(crossref_journal(crossref_article())),
    "unixref": f"<doi_records><doi_record>{IN_OAI['unixref']}</doi_record></doi_records>",
    "doaj": f"<records><record>{DOAJ}</record></records>",
    "mods": f"<modsCollection>{MODS}</modsCollection>",
    **{f"{name} in a reply": oai_reply(oai_record(metadata)) for name, metadata in IN_OAI.items()},
}
