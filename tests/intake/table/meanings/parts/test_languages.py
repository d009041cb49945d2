# ruff: noqa: RUF001
import pytest

from app.intake.table.vocabulary import LANGUAGES
from tests.intake.reading import read_list

# The code page; name, quantity, length in cm, width, material and grain; along, no, and the total.
LISTS = {
    "de": ("cp1252", "Teil;Stück;Länge (cm);Breite;Werkstoff;Maserung", "längs", "nein", "Summe"),
    "fr": ("cp1252", "Nom;Qté;Longueur en cm;Largeur;Matière;Fil", "oui", "non", "Total"),
    "en": ("cp1252", "Part;Qty;Length in cm;Width;Material;Grain", "with grain", "no", "Total"),
    "es": ("cp1252", "Nombre;Cant.;Largo (cm);Ancho;Material;Veta", "sí", "sin veta", "Suma"),
    "pt": ("cp1252", "Peça;Qtd;C (cm);L;Material;Veio", "sim", "não", "Soma"),
    "it": ("cp1252", "Pezzo;Q.tà;Lunghezza cm;Larghezza;Materiale;Venatura", "sì", "nessuna", "Totale"),
    "nl": ("cp1252", "Onderdeel;Aantal;Lengte (cm);Breedte;Materiaal;Nerf", "ja", "nee", "Totaal"),
    "sv": ("cp1252", "Benämning;Antal;Längd i cm;Bredd;Material;Ådring", "längs", "nej", "Summa"),
    "pl": ("cp1250", "Nazwa;Ilość [szt.];Długość [cm];Szerokość;Materiał;Słoje", "wzdłuż", "nie", "Razem"),
    "cs": ("cp1250", "Název;Počet;Délka (cm);Šířka;Materiál;Směr let", "ano", "ne", "Celkem"),
    "ru": ("cp1251", "Деталь;Кол-во, шт.;Длина, см;Ширина, мм;Материал;Текстура", "вдоль", "нет", "Итого:"),
    "uk": ("cp1251", "Назва;Кількість;Довжина (см);Ширина;Матеріал;Текстура", "так", "ні", "Разом"),
    "tr": ("cp1254", "PARÇA ADI;ADET;BOY (cm);EN;MALZEME;DAMAR", "evet", "hayır", "TOPLAM"),
    "zh": ("gbk", "名称;数量;长度（厘米）;宽度毫米;材质;纹理", "顺纹", "否", "合计"),
}


@pytest.mark.parametrize("language", [language.code for language in LANGUAGES])
@pytest.mark.parametrize("is_unicode", [True, False])
def test_a_list_is_read_in_each_language_and_its_code_page(language, is_unicode):
    code_page, header, along, no, total = LISTS[language]
    name = header.partition(";")[0] + "1"
    body = f"{header}\n{name};2;72,5;560;A;{along}\nb;3;50;300;B;{no}\n{total};5;122,5;;;"
    pool, warnings = read_list(body.encode("utf-8" if is_unicode else code_page))
    assert [(e.id, e.demand, e.length, e.width, e.material, e.rotate) for e in pool.elements] == [
        (name, 2, 725, 560, "A", False),
        ("b", 3, 500, 300, "B", True),
    ]
    assert any("`encoding`" in text for text in warnings) == (not is_unicode and not body.isascii())


def test_a_short_foreign_word_means_nothing_in_an_english_list():
    (part,) = read_list("length,width,qty,en,del,Comp\n700,400,1,a,b,c")[0].elements
    assert part.metadata == {"en": "a", "del": "b", "Comp": "c"}
