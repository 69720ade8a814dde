import pickle

import pytest

from permuterm.model.alphabets import alphabet_of

# Each heading in filing order, and after a colon its letter head.
FILED = {
    "en": "2:0–9 ÅKER:A ŁÓDŹ:L ZINC:Z ΆΛΦΑ:Α ΩΜΈΓΑ:Ω ЁЛКА:Е ЕЛЬ:Е ИВА:И ІВАН:І ЙОД:Й ЮГ:Ю 東京:CJK",
    "sv": "BERG:B ÉN:E IL-2:I IL-10:I ÜBER:Y ZETT:Z ZZZ:Z ÅKER:Å ÄLV:Ä ÖAR:Ö ØRN:Ö ЮГ:Ю",
    "da": "ABE:A ZINK:Z ÆBLE:Æ ØL:Ø ÅBEN:Å AARHUS:Å",
    "de": "ÄPFEL:A ARM:A STRAßE:S STRAST:S",
    "cs": "CUKR:C ČAJ:Č HRAD:H CHATA:CH ILEUM:I",
    "es": "NUBE:N ÑANDÚ:Ñ OLA:O",
    "et": "SUU:S ZOO:Z TULI:T ÕUN:Õ",
    "hu": "CUKOR:C CSAK:CS DZSEM:DZS",
    "pl": "LUZ:L ŁAD:Ł",
    "tr": "HIZ:H IŞIK:I İKLİM:İ",
    "ru": "2:0–9 АГЕЕВ:А ЯК:Я APPLE:A",
}


@pytest.mark.parametrize("language", FILED)
def test_each_language_has_its_own_order_and_letter_heads(language):
    alphabet, heads = alphabet_of(language), dict(each.split(":") for each in FILED[language].split())
    assert sorted(sorted(heads), key=alphabet.key) == list(heads)
    assert {heading: alphabet.group(heading) for heading in heads} == heads
    assert pickle.loads(pickle.dumps(alphabet)) is alphabet


def test_a_name_files_before_its_compounds():
    english = alphabet_of("en")
    authors = ["RUVAL", "RUVAL AB", "RUVAL Z", "RUVAL-ABEL B", "RUVAL ORTIGA A", "RUVALCABA A"]
    terms = ["MORE", "MORE, HANNAH", "MORE (TOWN)", "MORE GROUND"]
    assert (sorted(sorted(authors), key=english.author_key), sorted(terms, key=english.key)) == (
        authors,
        terms,
    )
