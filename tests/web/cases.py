"""Records with variants to join and to part, and one with markup in every field."""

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
