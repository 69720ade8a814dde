"""Records with variants to join and to part, and one with markup in every field."""

from permuterm.catalog.corrections.correction_list import correction_status
from permuterm.catalog.decision_files import HEADERS, decisions_in
from permuterm.catalog.folder import Catalog

SELYE = "Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"
JOINED = "Selye H, 1946, J CLIN ENDOCR, V6, P117"
APART = "Selye H, 1950, GENERAL ADAPTATION SYNDROME"
DOUBTFUL = "Bors E, 1946, J CLIN ENDOCRINOL, V6, P117"
MARKUP = "<blink x=1>\"'&"

ODD_RECORDS = [
    {
        "title": "Stress in the heron",
        "authors": [{"family": "Conn", "given": "JW"}],
        "year": 2015,
        "references": [JOINED, APART, DOUBTFUL, "Roth U, 1931, REED | FERN, V2, P3"],
    },
    {
        "title": f"Cormorant {MARKUP} colonies",
        "authors": [{"family": f"Mark {MARKUP}", "given": "U"}],
        "venue": f"Bird {MARKUP}",
        "year": 2015,
        "keywords": [MARKUP],
        "addresses": [MARKUP],
        "references": [f"Quist {MARKUP}, 1920, BIRD {MARKUP}, V1, P1", SELYE],
    },
]


def decisions(catalog):
    """The lines of each decision file, and the corrections of records, in order."""
    opened = Catalog.open(catalog)
    lines = {subject: decisions_in(opened.decisions(subject)) for subject in HEADERS}
    return lines | {"records": [correction_status(each).text for each in opened.manifest.standing]}
