"""Guesses the legacy code page of a file from the words in it that are not ASCII.

A shop's file has few such words, often too few for statistics. So a code page wins if it gives
words of the trade; else if it gives sound spelling, with Windows-1252 ahead of the rest.
charset-normalizer decides the other cases.
"""

import re
from contextlib import suppress

CODE_PAGES = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp850": "code page 850 (MS-DOS Western European)",
    "mac_roman": "Mac Roman",
    "cp1254": "Windows-1254 (Turkish)",
    "iso8859_2": "ISO 8859-2 (Central European)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "gb18030": "GB 18030 (Simplified Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "Windows-949 (Korean)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp866": "code page 866 (MS-DOS Cyrillic)",
    "koi8_r": "KOI8-R (Cyrillic)",
}

# The letters beyond a to z of each language that a code page serves.
_WESTERN = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1254": ("çğıİöşüâ",),
    "iso8859_2": _CENTRAL,
}
_SIGNS = "€£¥§©®™°±²³µ¼½¾×÷ºª¿¡«»„“”‘’‚´–—…•·\xa0\xad"  # noqa: RUF001
_SIGNS_INSIDE_A_WORD = "’´–—·×\xa0\xad"  # noqa: RUF001

# Parts of the words for machines, orders and times in the languages of these code pages.
_WORDS_OF_THE_TRADE = (
    *("fräs", "säg", "rüst", "prüf", "härt", "stück", "fällig", "größe", "aufträg"),
    *("opérat", "durée", "pièce", "quantité", "échéance", "perç", "máquin", "ción", "ção"),
    *("fréz", "svař", "zakázk", "piła", "ilość", "cięci", "hegesztő", "fűrész"),
    *("tezgâh", "şlem", "sipariş", "taşlama"),
    *("токар", "фрез", "стан", "заказ", "сверл", "операц", "τόρν", "φρέζ", "μηχαν"),
    *(
        "车床",
        "铣床",
        "磨床",
        "钻床",
        "订单",
        "工序",
        "机器",
        "设备",
        "車床",
        "銑床",
        "訂單",
        "機器",
    ),
    *("旋盤", "フライス", "注文", "工程", "機械", "선반", "밀링", "주문", "공정", "기계"),
)

_MOST_WORDS = 500
# Bytes from "@" up may be the second half of an East Asian character.
_WORD = re.compile(rb"[@-~\x80-\xff]+")


def likeliest_code_page(content: bytes) -> str | None:
    words = [word for word in dict.fromkeys(_WORD.findall(content)) if not word.isascii()]
    sample = b" ".join(words[:_MOST_WORDS])
    readings = {}
    for code_page in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            content.decode(code_page)
            readings[code_page] = sample.decode(code_page, "replace")
    hits = {
        code_page: sum(word in text.lower() for word in _WORDS_OF_THE_TRADE)
        for code_page, text in readings.items()
    }
    most_hits = max(hits.values(), default=0)
    readings = {page: text for page, text in readings.items() if hits[page] == most_hits}
    shares = {
        code_page: _share_well_spelled(readings[code_page], alphabets)
        for code_page, alphabets in _ALPHABETS.items()
        if code_page in readings
    }
    best = max(shares, key=shares.__getitem__, default=None)
    if best and shares[best] >= 0.75:
        return best
    return _by_statistics(sample, list(readings)) or next(iter(readings), None)


def _share_well_spelled(sample: str, alphabets: tuple[str, ...]) -> float:
    words = sample.split(" ")
    return sum(_is_well_spelled(word, alphabets) for word in words) / len(words)


def _is_well_spelled(word: str, alphabets: tuple[str, ...]) -> bool:
    """Whether its accents belong to one language, and its signs stand where signs do."""
    letters = {char for char in word if not char.isascii() and char not in _SIGNS}
    if not any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets):
        return False
    inner = re.findall(r"(?<=[^\W\d_])[^\x00-\x7f](?=[^\W\d_])", word)
    if any(char in _SIGNS and char not in _SIGNS_INSIDE_A_WORD for char in inner):
        return False
    if any(char.isupper() for char in re.findall(r"(?<=[a-z])[^\x00-\x7f]", word)):
        return False
    # Other scripts show as long runs of accents, or as words of nothing else.
    longest_run = max(map(len, re.findall(r"[^\x00-\x7f]+", word)), default=0)
    return longest_run <= (3 if re.search("[A-Za-z]", word) else 1)


def _by_statistics(sample: bytes, candidates: list[str]) -> str | None:
    from charset_normalizer import from_bytes

    # Repeated, since it passes over the languages of a text that is very short.
    text = b" ".join([sample] * (1 + 200 // len(sample)))
    best = from_bytes(text, cp_isolation=candidates, preemptive_behaviour=False).best()
    names = best.could_be_from_charset if best else []
    return next((code_page for code_page in candidates if code_page in names), None)
