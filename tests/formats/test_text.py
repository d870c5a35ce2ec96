import pytest

from workbench.formats.text import decode
from workbench.model.errors import InputError

TABLE = "Order;Machine;Duration\r\n007;Fräse;5\r\n车床;Tour à bois 🛠;12\r\n"


def table_of(words):
    return "Order,Machine,Duration\n" + "".join(f"A,{word},5\n" for word in words.split("|"))


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_without_a_notice(encoding, mark):
    notices = []
    assert decode((mark + TABLE).encode(encoding), "orders.csv", notices.append) == TABLE
    assert notices == []


@pytest.mark.parametrize(
    "words",
    [
        "Drehbänke",
        "é",
        "Größe|Maß",
        "Peña|Müller|Søren|Frères",
        "Ø 20 mm|90°|5 µm|m²|12 €",
        "l’atelier – “Nord”",
        "ÉBAUCHE|Öfen",
        "Þór|Sigurður",
    ],
)
def test_a_few_western_words_are_read_as_windows_1252(words):
    text, notices = table_of(words), []
    assert decode(text.encode("cp1252"), "orders.csv", notices.append) == text
    assert len(notices) == 1
    assert "orders.csv" in notices[0] and "Windows-1252" in notices[0]


@pytest.mark.parametrize(
    ("code_page", "words"),
    [
        ("cp1250", "Soustružení|Svařování"),
        ("cp1250", "Łódź|Wrocław|Gdańsk"),
        ("cp850", "Müller|Köln|Drehbänke"),
        ("mac_roman", "Fräse"),
        ("cp1254", "Taşlama|Bağlama"),
        ("cp1251", "Токарный"),
        ("cp1251", "Шлифование|Покраска|Упаковка|Термообработка|Контроль качества"),
        ("cp1253", "Τόρνος|Φρέζα"),
        ("gb18030", "车床"),
        ("cp932", "旋盤|ボール盤"),
        ("cp949", "선반|밀링"),
        ("cp950", "車床|銑床"),
    ],
)
def test_other_code_pages_are_recognised(code_page, words):
    text, notices = table_of(words), []
    assert decode(text.encode(code_page), "orders.csv", notices.append) == text
    assert len(notices) == 1


def test_the_notice_shows_a_word_to_judge_the_guess_by():
    with pytest.warns(UserWarning, match='gives "Fräse"'):
        decode("Saw,Fräse".encode("cp1252"), "orders.csv")


def test_padding_at_the_end_is_dropped():
    assert decode(b"2 2\r\n\x1a\0\0", "old.txt") == "2 2\r\n"


@pytest.mark.parametrize(
    "content",
    [
        "Fräse\nSäge\n".encode() + "Prüfung\n".encode("cp1252"),
        "车床\n铣床\n磨床".encode()[:-1],
        "Saw\nMill\nLathe".encode("utf-16")[:-1],
    ],
)
def test_a_damaged_file_is_refused_at_its_line_and_not_garbled(content):
    with pytest.raises(InputError, match=r"orders\.csv: line 3: "):
        decode(content, "orders.csv")


def test_a_picture_is_not_text():
    with pytest.raises(InputError, match="not a text file"):
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "plan.png")
