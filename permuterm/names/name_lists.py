"""The word lists by which references are read, folded to lower case without accents."""

from permuterm.names.author_headings import wordset

ANONYMOUS_WORDS = frozenset(
    {"anon", "anonymous", "anonym", "anonyme", "anonimo", "no author", "no author name available", "unknown"}
)

# A name with one of these is an organization's.
BODY_WORDS = wordset(
    """acad academy administration agence agency alliance amer and assoc associates association authority
    bank board bureau center centers centre collaboration college comm commission committee company
    conference congress consortium cooperative corp corporation council ctr departamento department dept
    development directorate division european federal federation for force forum foundation fund
    gesellschaft gmbh government governo group groupe grp health inc initiative inst institut institute
    institutes institution instituto int international investigators laboratories laboratory library ltd
    ministere ministerio ministry museum national nations natl network of office organisation organization
    panel parliament partnership press program programme project research secretariat serv service services
    societe society software statistics survey systems team technologies the trust union united univ
    universidad universitat universite university"""
)

# Common forenames that are seldom surnames. They tell "Pollock Kenneth H" from "Garcia Marquez G".
FORENAMES = wordset(
    """aaron abraham adam adolf adrian adriana agnes alain alan albert alberto alejandro aleksandr
    alessandro alex alexander alexandra alexandre alfred alfredo alice alison allan alvin amanda amy ana
    andre andrea andreas andres andrew angel angela ann anna anne annette anthony antoine anton antonio
    arnold arthur astrid barbara barry beatriz benjamin bernard bernhard beth betty bill bob bonnie bradley
    brenda brent brett brian bruce bruno bryan carl carlo carlos carmen carol caroline carolyn catherine
    cathy cecilia charles charlotte cheryl chris christian christina christine christoph christopher claire
    claude claudia clifford colin connie craig cristina curtis cynthia dale dan daniel darren darryl dave
    david deborah debra denis denise dennis derek diana diane dianne diego dieter dirk dmitri dominic
    dominique donald donna dorothy doug douglas duane dwight earl edith edmund eduardo edward edwin eileen
    elaine eleanor elena elisabeth elizabeth ellen emil emile emily emma emmanuel enrique eric erica erik
    erin ernest ernst esther eugen eugene eva evelyn fabio felipe felix fernando fiona francesco francis
    francisco francois frank franz fred frederic frederick friedrich fritz gabriel gail gary gavin gene
    geoffrey georg george georges georgia gerald gerard gerhard gilbert gilles giorgio giovanni giuseppe
    glenn gloria gordon graham greg gregory guillermo gunnar gustav gustavo guy hannah hans harold harry
    harvey heather hector heidi heinrich heinz helen helena helmut henri henrik henry herbert herman hermann
    hilary holly howard hubert hugh hugo ian igor immanuel ingrid irene irving isaac isabel isabelle ivan
    jack jacob jacques jaime james jan jane janet janice jason javier jay jean jeanne jeff jeffrey jennifer
    jens jeremy jerome jerry jessica jesus jill jim joachim joan joanne joao jocelyn joe joel johan johann
    johannes john jon jonathan jordi jorge jose josef joseph joshua joy joyce juan judith judy julia julian
    julie jurgen justin karen karl katherine kathleen kathryn kathy katie keith ken kenneth kent kevin
    kimberly kirsten klaus kristen kristin kurt kyle larry lars laura lauren laurence laurie lawrence leo
    leon leonard leonardo leslie lester linda lisa lori louis louise lucy ludwig luigi luis lynn malcolm
    manfred manuel marc marcel marcia marco marcos marcus margaret maria marianne marie marilyn mario marion
    mark markus marta martha martin marvin mary mathias matthew matthias maureen maurice max megan melanie
    melissa melvin michael michel michele michelle miguel mike milton miriam monica nancy natalie nathan
    neal neil nicholas nick nicolas nicole niels nigel nikolai norbert norman olga oliver olivier oscar
    oskar otto pablo pamela paolo patrice patricia patrick paul paula paulo pedro per peter philip philippe
    phillip pierre rachel rafael ralph ramon randall randy raymond rebecca renato rene ricardo richard rita
    robert roberto robin robyn rodney rodrigo roger roland ron ronald rosemary roy rudolf russell ruth ryan
    sabine sally samuel sandra sara sarah scott sean sebastian sergei sergio sharon shaun sheila shirley
    sidney sigmund silvia simon simone sophie stacey stanley stefan stefano stephan stephanie stephen steve
    steven stuart susan susanne suzanne sven sylvia ted teresa terry theodor theodore theresa thiago thierry
    thomas tim timothy tobias todd tom tony tracy trevor ulrich ursula valerie vera veronica victor victoria
    vincent virgil virginia vladimir walter warren wayne wendy werner wilhelm willard willem william
    wolfgang xavier yves"""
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
