"""The phrases of the library's messages that name commands, options and settings, and what a screen says.

In a phrase, {} stands for one word, such as a number or an id. Its wording may repeat that as {}.
"""

_IMPORTS = {
    "`permuterm status` shows what it holds": "the Catalog screen shows which years it holds",
    "`permuterm status` lists the imports": "the Catalog screen lists the imports",
    "see `permuterm add`": "add some on the Catalog screen",
    "add to it with `permuterm add`": "add to it on the Catalog screen",
    "name a catalog's folder (on the command line, with -C), or make one with `init`": (
        "see whether its folder has been moved or renamed"
    ),
    "as in --import last": "the Catalog screen has an Undo beside each import and correction",
    "`permuterm remove --import last` takes that back": "to take that back, undo this import under Catalog",
    "`permuterm remove --import {}` takes them out": "undo import {} under Catalog to take them out",
    "undo its import with `permuterm remove --import {}`": "undo import {} under Catalog",
    "leave out --strict": "untick “Store nothing” under Options",
    "again with --replace {} --replace last": (
        "again, and under “Take the place of” in Options tick them and the old file that they correct"
    ),
    "add the file with --replace and the import that corrected them": (
        "add the file again, and under “Take the place of” in Options tick the one that corrected them"
    ),
    "add the files again with --replace {}": "add the files again under Catalog, in place of import {}",
    "add the file again with --replace": "add the file again, in place of this import",
    "name it with --column title=HEADER": "choose the column that holds them",
    "name their column with --column title=HEADER": "choose the column that holds their titles",
    "add each quarter's with --issue": "add each quarter’s again with “File under one issue”",
    "add each quarter's records with an issue, as in --issue {}": (
        "add each quarter’s records again under Catalog, with “File under one issue” set as in {}"
    ),
    "left out of every --period; date them, or use --issue": (
        "in the index of all years, but of no one period; date them, or "
        "add them again with “File under one issue”"
    ),
    "add the file that has it in the same command": "add the file that has it together with this one",
    "--format jsonl exports it whole": "a JSON Lines export would have it whole",
    "add all its pages in one command, or fetch a whole journal with `permuterm harvest`": (
        "add all its pages together, or fetch a whole journal by its ISSN under Catalog"
    ),
}
_HARVESTS = {
    "`permuterm harvest --issn ISSN` fetches a journal's works": (
        "to fetch a journal’s works, give its ISSN under Catalog"
    ),
    "use `permuterm harvest --oai URL`": "fetch the journal by its ISSN under Catalog",
    "`permuterm harvest --oai URL` fetches the whole list": (
        "add the other pages too, or fetch the journal by its ISSN under Catalog"
    ),
    "run `permuterm harvest` again": "fetch the journal again",
    "run it again": "fetch the journal again",
    "name a journal with --issn or --oai": "give a journal’s ISSN",
    "try its other ISSN, or the other --source": "try its other ISSN, for print or online",
}
_RECORDS = {
    "`permuterm status` lists the corrections": "the Decisions screen lists the corrections",
    "`permuterm remove --restore {}` first": "first restore it, under “Withdrawn records” in Catalog",
    "`permuterm remove --restore {}` brings it back": "restore it under “Withdrawn records” to have it back",
    "`permuterm remove --correction {}` undoes that": "you can undo the correction under Decisions",
    "`permuterm remove {}` withdraws it": "to withdraw it, look it up and open its record",
    "`permuterm remove` withdraws a record": "to leave the record out, withdraw it instead",
    "`permuterm remove` takes out any that the catalog holds": (
        "look up any that the catalog holds, and withdraw them"
    ),
    "`permuterm edit {}` shows where each value came from": (
        "the screen for correcting it shows where each value came from"
    ),
    "`permuterm edit {}` shows it": "you can undo that one under Decisions",
    "`permuterm edit {}` lists them": "the screen for correcting it lists them",
    "name those that are to go with --source": "choose those that are to go",
    "give one with `permuterm edit`": "look it up, and correct its record to give one",
    "`permuterm join` them": "join them on the screen for correcting either",
    "give the id or DOI that `permuterm lookup` shows, or a code; imports need --import": (
        "find it under Look up, or give its DOI or article code"
    ),
}
_QUESTIONS = {
    "leave out --against": "clear “Compared with”",
    "`permuterm watch` lists what it does": "the Alerts screen lists what it does",
    "`permuterm watch` lists them": "the Alerts screen lists them",
    "write it as `cited` shows it": "write it as the Cited works screen shows it",
    "`permuterm lookup` suggests others": "the Look up screen suggests others",
    "`permuterm lookup` gives the": "the Look up screen gives the",
    "; `permuterm status` lists the periodicals": ", as any of its records shows it",
    "look for it with `permuterm cited`": "look for it under Cited works",
    "from `permuterm cited --variants`": "which you see by opening it under Cited works",
    "`permuterm review --undo` takes it back": "check the spelling; you can undo it under Decisions",
    'pip install "permuterm[meaning]"': "ask whoever installed Permuterm to add its “meaning” extra",
}
_EDITIONS = {
    "see edition.parts": "choose other parts under Settings",
    "edition.parts leaves out": "the choice of parts leaves out",
    "or fewer edition.parts": "or fewer parts, under Settings",
    "edition.preface names it": "write the preface again under Settings",
    "edition.volume_pages = {} leaves": "a volume of {} pages leaves",
    "set edition.tagged = true for": "set “tagged” in the catalog’s settings file to true for",
    'build one volume, with --period, or set entries.locator = "volume"': (
        "choose a period that holds one volume of the journal, or other “Locators” under Settings"
    ),
    'edition.json lists them, and words.furniture = "keep" indexes them': (
        "the edition’s warnings name them, and you can have them indexed under Settings"
    ),
    "edition.json lists them": "the edition’s warnings name them",
    "shorten its title, or raise words.max_terms": "look it up, and correct its record to shorten the title",
    "give an ISO 639 code, such as sv, or write templates/messages/{} in the catalog": (
        "choose another language under Settings"
    ),
    "move it, or choose another --out": "move it out of the catalog’s output folder",
    "choose another --out": "move it, since editions are kept in a folder of that name",
    "raise it, or use fewer --jobs": "raise it, or build a shorter period",
    "build again to resume, with fewer --jobs or a lower build.memory_limit": (
        "close other programs, and build again to resume"
    ),
    "`permuterm --debug serve` shows where": "please report it, with what you were doing",
}
PHRASES = _IMPORTS | _HARVESTS | _RECORDS | _QUESTIONS | _EDITIONS
