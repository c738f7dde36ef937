"""A text file does not say which Latin code page it is in, so a doubt brings a question."""

import pytest

from xlrisk.reading import Question, ReadOptions, read_labelled, read_prices


def prices(folder, name, page):
    text = f"Date,{name},Alder\n2024-03-13,10,20\n2024-03-14,11,21\n"
    (folder / "a.csv").write_bytes(text.encode(page))
    return folder / "a.csv"


@pytest.mark.parametrize(
    ("page", "name"),
    [
        *(("cp1254", n) for n in ("İş Bankası", "Vakıfbank", "Şekerbank", "Doğan", "Işığı")),
        *(("cp1250", n) for n in ("Komerční banka", "Česká spořitelna", "Příští banka")),
        *(("cp1250", n) for n in ("Bank Śląski", "Bank Ochrony Środowiska", "Bank Spółdzielczy")),
        *(("cp1250", n) for n in ("Zagrebačka banka", "Jelzáloghitel Kezelő", "Banca Română")),
        ("cp1257", "Šiaulių bankas ir Klaipėdos"),
        ("cp852", "Bank Śląski"),
        ("cp857", "İş Bankası"),
    ],
)
def test_another_latin_page_is_asked_about_and_then_read(tmp_path, page, name):
    path = prices(tmp_path, name, page)
    with pytest.raises(Question) as asked:
        read_prices(path)
    assert asked.value.option == "encoding"
    assert page in asked.value.answers
    assert read_prices(path, options=ReadOptions(encoding=page)).table.columns[0] == name


def test_the_question_shows_a_word_in_each_page(tmp_path):
    (tmp_path / "shares.csv").write_bytes("Bank,Shares\nVakıfbank,5\nAlder,2\n".encode("cp1254"))
    with pytest.raises(Question, match=r'"Vakıfbank" in cp1254 \(Turkish\).*"Vakýfbank" in cp1252'):
        read_labelled(tmp_path / "shares.csv")


@pytest.mark.parametrize("page", ["cp1252", "mac-roman", "cp850"])
@pytest.mark.parametrize(
    "name",
    [
        "Société Générale de Crédit Foncière et Hypothèque à Genève",
        "Caisse d'Épargne Côte-d'Azur Intérêts Reçus Société",
        "Münchener Hypothekenbank für Württemberg und Köln",
        "Caja España de Inversión y Crédito Ibérica",
        "Caixa Geral de Depósitos e Participações São João Crédito",
        "Société Ringkjøbing og Møre Sparebank Crédit",
    ],
)
def test_western_text_needs_no_question(tmp_path, page, name):
    assert read_prices(prices(tmp_path, name, page)).table.columns[0] == name


@pytest.mark.parametrize("name", ["Poštová banka", "Pošta", "Türkiye Garanti", "Takarékbank"])
def test_nor_does_a_name_that_is_the_same_in_the_western_page(tmp_path, name):
    assert read_prices(prices(tmp_path, name, "cp1250")).table.columns[0] == name


def test_a_lone_capital_with_an_accent_stays_western(tmp_path):
    name = "Banque de l'Île"
    assert read_prices(prices(tmp_path, name, "cp1252")).table.columns[0] == name


def test_real_european_banks_in_the_western_page_need_no_question(data_folder, tmp_path):
    text = (data_folder / "supervision" / "eba_banks_2015.csv").read_text(encoding="utf-8")
    lines = [
        line
        for line in text.splitlines()
        if line == line.encode("cp1252", "ignore").decode("cp1252")
    ]
    assert sum(not line.isascii() for line in lines) >= 5
    (tmp_path / "eba.csv").write_bytes("\n".join(lines).encode("cp1252"))
    (tmp_path / "clean.csv").write_text("\n".join(lines), encoding="utf-8")
    assert read_labelled(tmp_path / "eba.csv").equals(read_labelled(tmp_path / "clean.csv"))
