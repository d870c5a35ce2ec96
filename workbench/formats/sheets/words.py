"""The words that cells hold, in English, German, French and Spanish."""

import re
import unicodedata
from functools import lru_cache

from workbench.formats.sheets.tables import AmbiguousCellError, Cell, CellError, cell_text
from workbench.model.fields import DAYS


def words_of(text: str) -> list[str]:
    """Lower case, without accents or punctuation. Also ä and ae come out the same."""
    plain = unicodedata.normalize("NFKD", text.replace("º", " ").replace("ª", " ")).casefold()
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e", "", plain))


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """What all spellings of a word or phrase have in common."""
    return "".join(words_of(text))


def loosely(name: str) -> str:
    """What ids have in common that differ only in case, spaces or a full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def meanings(spellings: dict[str, str]) -> dict[str, str]:
    """From the key of each spelling, and of the meaning itself, to the meaning."""
    return {
        key_of(word): meaning
        for meaning, words in spellings.items()
        for word in (meaning, *words.split(","))
    }


_FLAGS = meanings(
    {
        "yes": "y,true,1,x,ja,j,wahr,oui,o,vrai,sí,s,verdadero",
        "no": "n,false,0,nein,falsch,non,faux,falso",
    }
)
_STATUSES = meanings(
    {
        "open": "planned,released,waiting,queued,queue,in queue,ready,new,pending,to do,created,"
        "not started,scheduled,firm,firmed,overdue,late,REL,CRTD,offen,geplant,freigegeben,FREI,"
        "eröffnet,EROF,wartend,wartet,bereit,neu,angelegt,nicht begonnen,überfällig,ouvert,"
        "ouverte,planifié,planifiée,prévu,prévue,lancé,lancée,en attente,à faire,prêt,nouveau,"
        "non commencé,en retard,abierto,abierta,planificado,planificada,pendiente,liberado,"
        "liberada,en espera,nuevo,nueva,programado,programada,sin empezar,atrasado,atrasada",
        "running": "started,in progress,in process,in work,active,WIP,ongoing,in production,PCNF,"
        "läuft,laufend,in Arbeit,in Bearbeitung,begonnen,gestartet,angefangen,aktiv,TRÜC,"
        "en cours,démarré,démarrée,commencé,commencée,en curso,en proceso,en progreso,en marcha,"
        "en ejecución,iniciado,iniciada",
        "done": "finished,complete,completed,closed,CNF,TECO,cancelled,canceled,deleted,shipped,"
        "delivered,fertig,erledigt,abgeschlossen,beendet,fertiggemeldet,rückgemeldet,RÜCK,TABG,"
        "storniert,geliefert,terminé,terminée,fini,finie,fait,faite,clôturé,clôturée,soldé,soldée,"
        "achevé,achevée,annulé,annulée,livré,livrée,terminado,terminada,hecho,hecha,finalizado,"
        "finalizada,completado,completada,cerrado,cerrada,cancelado,cancelada,entregado,entregada",
    }
)
_DAYS = meanings(
    {
        "mon": "monday,mo,montag,lundi,lun,lu,lunes",
        "tue": "tuesday,tues,tu,di,die,dienstag,mardi,mar,ma,martes",
        "wed": "wednesday,we,mi,mit,mittwoch,mercredi,mer,me,miércoles,mié",
        "thu": "thursday,thur,thurs,th,do,don,donnerstag,jeudi,jeu,je,jueves,jue,ju",
        "fri": "friday,fr,fre,freitag,vendredi,ven,ve,viernes,vie,vi",
        "sat": "saturday,sa,sam,samstag,sonnabend,samedi,sábado,sáb",
        "sun": "sunday,su,so,son,sonntag,dimanche,dim,domingo,dom",
    }
)
_DAY_SETS = meanings(
    {
        "mon-sun": "all,daily,every day,all days,täglich,alle,jeden Tag,tous,tous les jours,"
        "quotidien,todos,todos los días,diario",
        "mon-fri": "weekdays,weekday,workdays,working days,wochentags,Wochentage,Arbeitstage,"
        "en semaine,jours ouvrés,laborables,días laborables,entre semana,M-F,L-V",
        "sat-sun": "weekend,weekends,Wochenende,fin de semana,fines de semana",
    }
)
_THROUGH = re.compile(r"\s*(?:[-–—]|\.\.)\s*|\s+(?:to|through|thru|bis|à|au|a|al)\s+", re.I)
_AND = re.compile(r"[,;/+&|]|\s+(?:and|und|et|y)\s+", re.I)
_ALL = set(meanings({"all": "all machines,alle,alle Maschinen,tous,toutes,todos,todas"}))
_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|sous)[- ]?)?(?:totals?|totaux|totales|sum|(?:gesamt|zwischen|end)?summe"
    r"|(?:ins)?gesamt|(?:gesamt|teil)?ergebnis|somme|suma)(?![\w-])"
    r"|.*\s(?:(?:sub)?total|ergebnis|summe)\W*$",
    re.I,
)
DITTO = frozenset(('"', "〃", "”", "ditto", "dito", "dto.", "idem"))
"""Marks that repeat the cell above."""
_NOTHING = frozenset(("", "-", "--", "---", "–", "—", "n/a", "N/A", "n.a.", "NULL", "null", "NaN"))


def is_nothing(text: str) -> bool:
    """True for the ways to say that a cell is empty."""
    return text in _NOTHING


def is_total(text: str) -> bool:
    return len(text) < 80 and not text.startswith('"') and _TOTAL.match(text) is not None


def is_all(text: str) -> bool:
    return text == "*" or key_of(text) in _ALL


def is_day(word: str) -> bool:
    return key_of(word) in _DAYS


def parse_flag(cell: Cell) -> bool:
    meaning = _FLAGS.get(key_of(cell_text(cell)))
    if meaning is None:
        raise CellError("is neither yes nor no.", "Write yes or no.")
    return meaning == "yes"


def parse_status(cell: Cell, own: dict[str, str]) -> str:
    """open, running or done. `own` has the meanings that a mapping gives, by key."""
    text = cell_text(cell)
    if meaning := own.get(key_of(text)) or _STATUSES.get(key_of(text)):
        return meaning
    # SAP lists every status that an operation has reached, in capitals: "CNF PRT REL".
    codes = {_STATUSES.get(key_of(code)) for code in text.split()} if text.isupper() else set()
    if {"REL", "FREI", "CRTD", "EROF"} & set(text.split()):
        return next(meaning for meaning in ("done", "running", "open") if meaning in codes)
    cure = "Write open, running or done, or give its meaning in a mapping."
    raise AmbiguousCellError("is not a known status.", cure)


def parse_days(cell: Cell) -> list[str]:
    text = re.sub(r"^(?:from|von|du|de)\s+", "", cell_text(cell), flags=re.I)
    if not re.search("[,;/+&]", text):
        text = _DAY_SETS.get(key_of(text), text)
    parts = [part for piece in _AND.split(text) for part in _THROUGH.sub("-", piece).split()]
    names = [[key_of(name) for name in part.split("-")] for part in parts]
    used, known = {name for ends in names for name in ends}, _DAYS
    # Di and Do are Sunday in French and Spanish, but Tuesday and Thursday in German.
    if used & {"lu", "ma", "me", "je", "ve", "ju", "vi"}:
        known = {**_DAYS, "di": "sun", "do": "sun"}
    elif used in ({"sa", "di"}, {"sa", "do"}):
        raise CellError("means other days in German than elsewhere.", "Write the days in full.")
    if not used or not used <= known.keys() or any(len(ends) > 2 for ends in names):
        raise CellError("is not a list of days.", "Write it like Mon-Fri, or Mon, Wed.")
    days = []
    for ends in names:
        first, last = DAYS.index(known[ends[0]]), DAYS.index(known[ends[-1]])
        days += [DAYS[(first + offset) % 7] for offset in range((last - first) % 7 + 1)]
    return days
