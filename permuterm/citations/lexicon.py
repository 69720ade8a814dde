"""The word lists by which references are read, folded to lower case without accents."""

from permuterm.model.names import wordset

ANONYMOUS_WORDS = frozenset(
    {"anon", "anonymous", "anonym", "anonyme", "anonimo", "no author", "no author name available", "unknown"}
)

# A name with one of these is an organization's.
BODY_WORDS = wordset(
    """academy acad administration agence agency alliance amer and assoc association associates authority
    bank board bureau center centers centre collaboration college comm commission committee company
    conference congress consortium cooperative corp corporation council ctr department departamento dept
    development directorate division european federal federation for force forum foundation fund
    gesellschaft gmbh government governo group grp health inc initiative inst institut institute institutes
    institution instituto int international investigators laboratories laboratory library ltd ministere
    ministerio ministry museum national nations natl network of office organisation organization panel
    parliament partnership press program programme project research secretariat serv service services
    societe society software statistics survey systems team technologies the trust union united univ
    universidad universitat universite university"""
)

# Common forenames that are seldom surnames. They tell "Pollock Kenneth H" from "Garcia Marquez G".
FORENAMES = wordset(
    """aaron adam adolf adrian alain alan albert alberto alejandro alessandro alex alexander alexandre
    alfred alice alison allan amanda amy ana andre andrea andreas andrew angela ann anna anne anthony
    antoine anton antonio arthur barbara barry benjamin bernard bernhard brian bruce bruno carl carlo carlos
    carol caroline catherine charles christian christina christine christoph christopher claire claude
    claudia colin craig cynthia dale dan daniel darryl david deborah denis dennis derek diana diane dieter
    donald donna dorothy douglas edith edmund eduardo edward edwin elisabeth elizabeth ellen emily emmanuel
    eric erik ernest ernst eugen eugene eva evelyn fernando francesco francis francisco francois frank franz
    fred frederic frederick friedrich gabriel gary geoffrey georg george georges gerald gerard gerhard
    gilles giorgio giovanni giuseppe glenn gordon graham gregory guillermo guy hannah hans harold harry
    heather heinrich heinz helen helmut henri henry herbert herman hermann howard hubert hugh hugo ian
    immanuel isaac ivan jack jacob jacques james jan jane janet jason javier jay jean jeff jeffrey jennifer
    jeremy jerome jerry jessica jim joan joao joel johan johann johannes john jon jonathan jorge jose josef
    joseph joshua juan judith julia julian julie jurgen karen karl katherine kathleen kathryn keith kenneth
    kevin klaus kurt larry laura lawrence leo leon leonard leslie linda lisa louis ludwig luigi luis lynn
    manfred manuel marc marcel marco margaret maria marie mario mark martha martin mary matthew maurice max
    michael michel michelle miguel nancy natalie nathan neil nicholas nicolas nicole nigel norman oliver
    otto pablo pamela paolo patricia patrick paul pedro peter philip philippe phillip pierre rachel rafael
    ralph randall raymond rebecca rene ricardo richard robert roberto robin rodney roger roland ronald roy
    rudolf ruth sally samuel sandra sara sarah scott sean sergio sharon shaun sigmund simon simone stanley
    stefan stephan stephanie stephen steve steven stuart susan terry theodor theodore thomas tim timothy
    todd tom ulrich victor vincent virginia vladimir walter warren wayne wendy werner wilhelm william
    wolfgang yves"""
)

# Abbreviations of a title leave these out.
MINOR_WORDS = wordset(
    """an and at by d das de dei del della der des di die do du el en et for from fuer fur im in l la las le
    les los of on part sect section ser series the to und van voor with y zur"""
)

# A source with one of these holds many works, so that its pages tell them apart.
SERIAL_WORDS = wordset(
    """abstr abstracts acta ann annals annu annual arch b bull bulletin c coll colloq commun communications
    conf conference congr congress encyclopedia ency gaz hdb handbook ieee int j jb jour journal lect lett
    letters m mag magazine meet meeting news newsl newsletter p proc proceedings q quarterly rev review
    revista revue s soc society stud studies symp symposium t times trans transactions worksh workshop z
    zeitschrift"""
)

MONTHS = (
    "jan(?:uary|vier|uar)?|feb(?:ruary|ruar)?|f[ée]v(?:rier|r)?|mar(?:ch|s|zo)?|märz|apr(?:il)?|avr(?:il)?|ma[yi]"
    "|jun[ei]?|juin|jul[yi]?|juil(?:let)?|aug(?:ust)?|août|sep(?:t|tember|tembre)?|o[ck]t(?:ober|obre)?"
    "|nov(?:ember|embre)?|d[eé][cz](?:ember|embre)?|spring|summer|autumn|fall|winter"
)
